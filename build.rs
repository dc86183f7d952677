//! Rebuilds the crate when a file is added to the X10 library that it embeds.

fn main() {
    println!("cargo::rerun-if-changed=src/x10/library");
}
