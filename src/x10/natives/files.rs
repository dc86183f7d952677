//! The files that a checked program reads.
//!
//! Each path is looked at once and remembered, so every schedule and every replay sees the same
//! contents, and a reader's state is just a path and an offset. Nothing is ever written
//! to disk: the library keeps what a program writes in its own state.

use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use dashmap::DashMap;

use crate::vm::bytecode::Returned;

const MAX_BYTES: u64 = 64 << 20;

pub enum Entry {
    Missing,
    /// With its names in order.
    Directory(Vec<String>),
    File(Vec<u8>),
}

/// An `Err` says what is not modelled.
static SEEN: LazyLock<DashMap<String, Result<Entry, String>>> = LazyLock::new(DashMap::new);

pub fn inspect<T: Into<Returned>>(path: String, question: impl FnOnce(&Entry) -> Option<T>) -> Option<Returned> {
    let seen = SEEN.get(&path).unwrap_or_else(|| SEEN.entry(path.clone()).or_insert_with(|| load(&path)).downgrade());
    match &*seen {
        Ok(entry) => question(entry).map(Into::into),
        Err(reason) => Some(Returned::Unsupported(format!("reading `{path}`, which {reason}"))),
    }
}

fn load(path: &str) -> Result<Entry, String> {
    let Ok(metadata) = std::fs::metadata(path) else { return Ok(Entry::Missing) };
    if metadata.is_dir() {
        let entries = std::fs::read_dir(path).map_err(|error| format!("cannot be listed: {error}"))?;
        let mut names: Vec<_> = entries.flatten().map(|it| it.file_name().to_string_lossy().into_owned()).collect();
        names.sort();
        return Ok(Entry::Directory(names));
    } else if !metadata.is_file() {
        return Err("is not a regular file".to_owned());
    }
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    match read {
        Ok(size) if size as u64 <= MAX_BYTES => Ok(Entry::File(bytes)),
        Ok(_) => Err(format!("is larger than {} MiB", MAX_BYTES >> 20)),
        Err(error) => Err(format!("cannot be read: {error}")),
    }
}

impl Entry {
    pub fn bytes(&self) -> Option<&[u8]> {
        match self {
            Entry::File(bytes) => Some(bytes),
            Entry::Missing | Entry::Directory(_) => None,
        }
    }

    /// The names in a directory, each with a slash after it.
    pub fn listing(&self) -> Option<String> {
        let Entry::Directory(names) = self else { return None };
        Some(names.iter().flat_map(|name| [name, "/"]).collect())
    }
}

pub fn absolute(path: &str) -> String {
    std::env::current_dir().unwrap_or_default().join(path).display().to_string()
}

/// One name for each file, whether or not it is on the disk.
pub fn canonical(path: &str) -> String {
    let mut resolved = PathBuf::new();
    for part in Path::new(&absolute(path)).components() {
        match part {
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(part),
        }
        resolved = resolved.canonicalize().unwrap_or(resolved);
    }
    resolved.display().to_string()
}
