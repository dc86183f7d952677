//! Digests the sources. Stored and exchanged states mean the same only to builds that agree on it.
//! Watching the folder also rebuilds the crate when a file joins the embedded X10 library.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    let mut digest = DefaultHasher::new();
    add(Path::new("src"), &mut digest)?;
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-env=X10MC_SOURCE_DIGEST={:016x}", digest.finish());
    Ok(())
}

fn add(path: &Path, digest: &mut DefaultHasher) -> io::Result<()> {
    if path.is_dir() {
        let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        entries.iter().try_for_each(|entry| add(entry, digest))?;
    } else if path.extension().is_some_and(|extension| extension == "rs" || extension == "x10") {
        fs::read(path)?.hash(digest);
    }
    Ok(())
}
