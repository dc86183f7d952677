//! Output files, written whole or not at all.

use crate::source::{Diagnostic, Files};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Refuses, before a long search and not after it, the paths that cannot or must not be written.
pub fn check_targets(paths: &[&PathBuf], inputs: &Files) -> Result<(), Diagnostic> {
    let mut targets = Vec::new();
    for path in paths.iter().filter(|path| !is_stream(path)) {
        let checked = resolve(path).and_then(|target| {
            if inputs.contains(&target) {
                return Err(io::Error::other("it is a source of the program"));
            }
            if targets.contains(&target) {
                return Err(io::Error::other("it is named for two outputs"));
            }
            draft_for(&target).map(|_| targets.push(target))
        });
        checked.map_err(|reason| unwritable(path, reason))?;
    }
    Ok(())
}

pub fn write_whole(path: &Path, text: &str) -> Result<(), Diagnostic> {
    let written = if is_stream(path) { fs::write(path, text) } else { replace(path, text) };
    written.or_else(
        |reason| if reason.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(unwritable(path, reason)) },
    )
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let target = resolve(path)?;
    let mut draft = draft_for(&target)?;
    draft.write_all(text.as_bytes())?;
    if let Ok(old) = fs::metadata(&target) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

/// A device or a pipe is written into, never replaced.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// The real path of a file that may not exist yet, so that a symbolic link is followed and kept.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let names_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) if !names_folder => {
            path.canonicalize().or_else(|_| Ok(folder.join(".").canonicalize()?.join(name)))
        }
        _ => Err(io::Error::other("it is a folder")),
    }
}

/// In the target's folder, since a rename is atomic only within one file system.
fn draft_for(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(target);
    // Unlike a plain temporary file, this gets the permissions of any other new file.
    tempfile::Builder::new().prefix(".x10mc").make_in(folder, |path| fs::File::create_new(path))
}

fn unwritable(path: &Path, reason: io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot write {}: {reason}", path.display()))
}
