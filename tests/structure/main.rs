//! The shape of the source tree: what imports what, and what a checkpoint depends on.

#[path = "../../build/digest.rs"]
mod digest;
mod digests;
mod imports;
mod layers;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
