//! The list of languages.

#[cfg(test)]
mod tests;

use crate::frontend::{Guest, Language};
use crate::source::{Diagnostic, FileId, STANDARD_INPUT, SourceMap};
use crate::{calculi, java, x10};
use std::path::Path;

/// In the order of help and reports. Standard input counts as a file of the first.
pub static ALL: &[&Language] = &[&x10::X10, &java::JAVA, &calculi::CLOCKS, &calculi::PHASERS, &calculi::MIL];

pub fn named(name: &str) -> Option<&'static Language> {
    ALL.iter().copied().find(|language| language.name == name)
}

/// The language of `file`, read from `path`.
pub fn detect(path: &Path, sources: &SourceMap, file: FileId) -> Result<&'static Language, Diagnostic> {
    let by_extension = || named(&path.extension()?.to_str()?.to_ascii_lowercase());
    let host = if path == Path::new(STANDARD_INPUT) { Some(ALL[0]) } else { by_extension() };
    let host = host.ok_or_else(|| unknown_extension(path))?;
    let is_here = |guest: &Guest| guest.host == host.name && (guest.recognises)(file, &sources.file(file).text);
    Ok(ALL.iter().copied().find(|language| language.guest.as_ref().is_some_and(is_here)).unwrap_or(host))
}

fn unknown_extension(path: &Path) -> Diagnostic {
    let extensions: Vec<_> = ALL.iter().map(|language| format!(".{}", language.name)).collect();
    let (last, others) = extensions.split_last().expect("there is a language");
    Diagnostic::new(format!("cannot tell the language of {}", path.display()))
        .note(format!("end its name in {} or {last}, or give --lang", others.join(", ")))
}
