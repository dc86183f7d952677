//! X10 source text to syntax trees.

pub mod ast;

use crate::source::{Diagnostic, FileId};

/// The greatest depth of a syntax tree. A pass that recurses over one grows its stack with `stacker`.
pub const MAX_DEPTH: usize = 1000;

/// Parses a whole file, or gives its first syntax error.
pub fn parse(_file: FileId, _text: &str) -> Result<ast::Unit, Diagnostic> {
    unimplemented!()
}
