//! From the paths and options of a command to the places where classes are found.

mod class_path;
mod javac;
mod jdk;
mod root;
mod text;

pub use class_path::{ClassPath, Origin};

use crate::frontend::Loading;
use crate::source::{Diagnostic, FileId, files_under};
use jdk::Jdk;
use root::Root;
use std::path::{Path, PathBuf};

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub fn is_compiled_or_folder(path: &Path) -> bool {
    match path.is_dir() {
        true => files_under(path, &["class", "java"]).is_ok_and(|found| !found.is_empty()),
        false => has_extension(path, "jar") || has_extension(path, "class"),
    }
}

pub fn class_path(loading: &mut Loading<'_>) -> Result<ClassPath, Vec<Diagnostic>> {
    let one = |error| vec![error];
    let options = loading.options;
    let jdk = Jdk::find().map_err(one)?;
    if let Some(folder) = options.source_path.iter().find(|folder| !folder.is_dir()) {
        return Err(one(Diagnostic::new(format!("--source-path {}: that is no folder", folder.display()))));
    }
    let (mut named, mut roots) = (Vec::new(), Vec::new());
    for (nth, path) in options.paths.iter().enumerate() {
        let is_source = !path.is_dir() && !is_compiled_or_folder(path);
        match sources_in(path, is_source).map_err(one)? {
            _ if nth == 0 && is_source => named.push(loading.file),
            Some(paths) => {
                for path in paths {
                    let file = loading.files.read(loading.sources, &path).map_err(one)?;
                    named.extend((!named.contains(&file)).then_some(file));
                }
            }
            None => roots.extend(Root::with_those_it_names(path, true).map_err(one)?),
        }
    }
    for path in options.class_path.iter().filter(|path| !path.as_os_str().is_empty()) {
        for path in expanded(path).map_err(one)? {
            roots.extend(Root::with_those_it_names(&path, false).map_err(one)?);
        }
    }
    let source_roots = source_roots(loading, &named);
    let compiled = match named.is_empty() {
        true if options.defines.is_empty() => Default::default(),
        true => return Err(one(Diagnostic::new("-D sets a constant of a source file, and none is given"))),
        false => javac::compile(&jdk, loading, &named, &source_roots, &roots)?,
    };
    ClassPath::new(jdk, compiled, roots, source_roots).map_err(one)
}

/// A folder stands for its sources only if it has no classes.
fn sources_in(path: &Path, is_source: bool) -> Result<Option<Vec<PathBuf>>, Diagnostic> {
    if is_source {
        return Ok(Some(vec![path.to_owned()]));
    }
    if !path.is_dir() || !files_under(path, &["class"])?.is_empty() {
        return Ok(None);
    }
    let sources = files_under(path, &["java"])?.into_iter();
    Ok(Some(sources.filter(|source| !source.ends_with("module-info.java")).collect()))
}

/// `lib/*` stands for the jars in `lib`.
fn expanded(path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let Some(folder) = path.parent().filter(|_| path.ends_with("*")) else { return Ok(vec![path.to_owned()]) };
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    Ok(files_under(folder, &["jar"])?.into_iter().filter(|jar| jar.parent() == Some(folder)).collect())
}

/// Those given, and the package root of each named file.
fn source_roots(loading: &Loading<'_>, named: &[FileId]) -> Vec<PathBuf> {
    let root_of = |&file: &FileId| {
        let file = loading.sources.file(file);
        let mut folder = Path::new(&file.name).parent().filter(|_| Path::new(&file.name).is_file())?.to_owned();
        for name in text::package(&file.text).iter().rev() {
            if !folder.ends_with(name) {
                folder = folder.join(".").canonicalize().ok().filter(|real| real.ends_with(name))?;
            }
            folder.pop();
        }
        Some(folder)
    };
    let all: indexmap::IndexSet<_> =
        loading.options.source_path.iter().cloned().chain(named.iter().filter_map(root_of)).collect();
    all.into_iter().collect()
}
