//! A language, as the ways in which it can load a program.

use super::abilities::{Annotatable, Checkable, Fixable, Observable, Ordered};
use super::options::{CrosscheckOptions, LoadOptions, Particular};
use super::proving::Provable;
use crate::crosscheck::Crosscheck;
use crate::source::{Diagnostic, FileId, Files, SourceMap};
use std::path::Path;

/// A command that a language lacks has no loader, so it is refused before the program is parsed.
#[derive(Debug)]
pub struct Language {
    /// The name for `--lang`, which is also the extension of its files.
    pub name: &'static str,
    pub guest: Option<Guest>,
    /// Whether a path is a compiled program or a folder of this language, which its loader reads.
    pub takes_unread: fn(&Path) -> bool,
    pub options: &'static [Particular],
    /// The names that `--reduce` takes beside `all` and `none`.
    pub reductions: &'static [&'static str],
    pub load: Loader<dyn Checkable>,
    pub order: Option<Loader<dyn Ordered>>,
    pub outcomes: Option<Loader<dyn Observable>>,
    pub fix: Option<Loader<dyn Fixable>>,
    pub annotate: Option<Loader<dyn Annotatable>>,
    pub prove: Option<ProofLoader>,
    pub crosscheck: Option<fn(CrosscheckOptions<'_>) -> Box<dyn Crosscheck>>,
    pub library: Option<Census>,
}

/// Lists the library that the language has in a dialect.
type Census = fn(Option<&str>) -> Result<Vec<LibraryMember>, Diagnostic>;

/// A public member of a language's own library.
pub struct LibraryMember {
    pub class: &'static str,
    pub member: &'static str,
    pub is_native: bool,
    pub is_modelled: bool,
}

/// How a language's programs are recognised in files that have the extension of another.
#[derive(Debug)]
pub struct Guest {
    pub host: &'static str,
    pub recognises: fn(FileId, &str) -> bool,
}

pub type Loader<P> = fn(Loading<'_>) -> Result<Box<P>, Vec<Diagnostic>>;

/// Also takes the names of the parameters.
type ProofLoader = fn(Loading<'_>, &[String]) -> Result<Box<dyn Provable>, Vec<Diagnostic>>;

/// A program of which the first file has been read.
pub struct Loading<'a> {
    pub sources: &'a mut SourceMap,
    pub files: &'a mut Files,
    pub file: FileId,
    pub options: &'a LoadOptions,
}

impl Language {
    /// One that has only what every language has.
    pub const fn new(name: &'static str, reductions: &'static [&'static str], load: Loader<dyn Checkable>) -> Language {
        Language {
            name,
            guest: None,
            takes_unread: |_| false,
            options: &[],
            reductions,
            load,
            order: None,
            outcomes: None,
            fix: None,
            annotate: None,
            prove: None,
            crosscheck: None,
            library: None,
        }
    }

    pub fn accepts(&self, option: Particular) -> bool {
        self.options.contains(&option)
    }

    /// The refusal of a command or an option.
    pub fn lacks(&self, what: &str) -> Diagnostic {
        Diagnostic::new(format!("{what} does not apply to the language `{}`", self.name))
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Language) -> bool {
        self.name == other.name
    }
}
