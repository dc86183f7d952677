//! Syntax trees to bytecode.

use super::bytecode::Program;
use crate::source::{Diagnostic, FileId, SourceMap};

/// Finds source files on demand. The compiler itself opens no file.
pub trait SourceFinder {
    /// Adds to `sources` the file that should declare `class` in `package`, if there is one. The
    /// same file always gets the same id.
    fn find(&mut self, sources: &mut SourceMap, package: &[&str], class: &str) -> Result<Option<FileId>, Diagnostic>;

    /// Told the package of the first file before any `find`, since that fixes its package root.
    fn set_main_package(&mut self, package: &[&str]);
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The first holds `main`.
    pub files: Vec<FileId>,
    /// `-D NAME=VALUE`.
    pub defines: Vec<(String, String)>,
    /// `--main CLASS`.
    pub main_class: Option<String>,
}

pub fn compile(
    _sources: &mut SourceMap,
    _finder: &mut dyn SourceFinder,
    _request: &Request,
) -> Result<Program, Vec<Diagnostic>> {
    unimplemented!()
}
