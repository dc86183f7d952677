//! The one place where programs are read from files and standard input.

use super::decode::decode;
use super::{Diagnostic, FileId, SourceMap};
use indexmap::IndexMap;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";

const MAX_FILE_MIB: u64 = 16;

/// The files read so far. One file is read once, under however many names.
#[derive(Debug, Default)]
pub struct Files {
    by_real_path: IndexMap<PathBuf, FileId>,
}

impl Files {
    /// As if `path` had been read as `file`.
    pub fn holding(path: &Path, file: FileId) -> Files {
        Files { by_real_path: [(real_path(path), file)].into() }
    }

    pub fn read(&mut self, sources: &mut SourceMap, path: &Path) -> Result<FileId, Diagnostic> {
        let from_input = path == Path::new(STANDARD_INPUT);
        let real_path = if from_input { path.to_owned() } else { real_path(path) };
        if let Some(&id) = self.by_real_path.get(&real_path) {
            return Ok(id);
        }
        let (name, text) = if from_input {
            ("<stdin>".to_string(), read_text(io::stdin()))
        } else if path.is_dir() {
            (path.display().to_string(), Err(io::Error::other("it is a folder; name the file of the program")))
        } else {
            (path.display().to_string(), File::open(path).and_then(read_text))
        };
        let text = text.map_err(|reason| unreadable(&name, reason))?;
        let id = sources.add(name, text);
        self.by_real_path.insert(real_path, id);
        Ok(id)
    }

    /// Counts what was read from `path` in another way as a file with this text, so that a change of it is noticed.
    pub fn add_digest(&mut self, sources: &mut SourceMap, path: &Path, digest: String) {
        self.by_real_path.entry(real_path(path)).or_insert_with(|| sources.add(path.display().to_string(), digest));
    }

    /// In the order of reading.
    pub fn ids(&self) -> impl Iterator<Item = FileId> {
        self.by_real_path.values().copied()
    }

    pub fn contains(&self, path: &Path) -> bool {
        self.by_real_path.contains_key(&real_path(path))
    }
}

/// The files at any depth in `folder` that have one of `extensions`, in the order of their names.
pub fn files_under(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut found = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry.map_err(|reason| unreadable(folder.display(), reason))?.into_path();
        if path.extension().is_some_and(|extension| extensions.iter().any(|wanted| extension == *wanted))
            && path.is_file()
        {
            found.push(path);
        }
    }
    Ok(found)
}

/// A pipe such as `/dev/fd/3` has no real path, but can still be read.
fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn read_text(reader: impl Read) -> io::Result<String> {
    let limit = MAX_FILE_MIB << 20;
    let mut bytes = Vec::new();
    if reader.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(io::Error::other(format!("it is larger than the limit of {MAX_FILE_MIB} MiB")));
    }
    decode(&bytes).map_err(io::Error::other)
}

fn unreadable(name: impl Display, reason: impl Display) -> Diagnostic {
    Diagnostic::new(format!("cannot read {name}: {reason}"))
}
