//! Digests the sources, so that builds can tell whether they may share states.
//! Watching the folder also rebuilds the crate when a file joins the embedded X10 library.

#[path = "build/digest.rs"]
mod digest;

fn main() -> std::io::Result<()> {
    let digests = digest::of_package(std::path::Path::new("."))?;
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-changed=Cargo.lock");
    println!("cargo::rustc-env=X10MC_SOURCE_DIGEST={:016x}", digests.whole);
    println!("cargo::rustc-env=X10MC_STATES_DIGEST={:016x}", digests.states);
    Ok(())
}
