//! The files that a checked program reads.
//!
//! Each path is looked at once and remembered, so every schedule and every replay sees the same
//! contents, and a reader's state is just a path and an offset. Nothing is ever written.

use std::io::Read;
use std::sync::LazyLock;

use dashmap::DashMap;

use crate::vm::bytecode::Returned;

const MAX_BYTES: u64 = 64 << 20;

pub enum Entry {
    Missing,
    Directory,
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
        return Ok(Entry::Directory);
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
            Entry::Missing | Entry::Directory => None,
        }
    }

    /// From `offset` up to the next line feed.
    pub fn line(&self, offset: usize) -> Option<&[u8]> {
        self.bytes()?.get(offset..)?.split(|&byte| byte == b'\n').next()
    }
}
