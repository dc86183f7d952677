//! What the compiler is asked to compile, and how it gets further files.

use crate::source::{Diagnostic, FileId, SourceMap};
use crate::x10::release::Releases;

/// Finds source files on demand. The compiler itself opens no file.
pub trait SourceFinder {
    /// Adds to `sources` the file that should declare `class` in `package`, if there is one. The
    /// same file always gets the same id.
    fn find(&mut self, sources: &mut SourceMap, package: &[&str], class: &str) -> Result<Option<FileId>, Diagnostic>;

    /// Told the package of the first file before any `find`, since that fixes its package root.
    fn set_main_package(&mut self, package: &[&str]);
}

/// For a program that is one file.
pub struct NoOtherFiles;

impl SourceFinder for NoOtherFiles {
    fn find(&mut self, _: &mut SourceMap, _: &[&str], _: &str) -> Result<Option<FileId>, Diagnostic> {
        Ok(None)
    }

    fn set_main_package(&mut self, _: &[&str]) {}
}

/// What a program gets from outside, beside its arguments and files.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    /// `--seed`.
    pub seed: u64,
    /// `--stdin FILE`.
    pub standard_input: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The first holds `main`.
    pub files: Vec<FileId>,
    /// `-D NAME=VALUE`.
    pub defines: Vec<(String, String)>,
    /// `--main CLASS`.
    pub main_class: Option<String>,
    /// The releases that `--dialect` names.
    pub releases: Option<Releases>,
    /// `--ifdef NAME`.
    pub defined_names: Vec<String>,
    pub surroundings: Surroundings,
    pub watching: crate::vm::Watching,
    /// Otherwise coverage is kept of assertions alone.
    pub counts_every_statement: bool,
}
