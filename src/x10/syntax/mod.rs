//! X10 source text to syntax trees.
//!
//! The parser descends recursively and never backtracks: where the grammar needs to look past a
//! bracket, it jumps to the partner that the lexer found for it.

pub mod ast;
mod cursor;
mod declarations;
mod expressions;
mod lexer;
mod literals;
mod obsolete;
mod old_forms;
mod primaries;
mod statements;
#[cfg(test)]
mod tests;
mod types;
mod user_statements;

pub use obsolete::obsolete_form;

use super::release::Release;
use crate::source::{Diagnostic, FileId};

/// The greatest depth of a syntax tree. A pass that recurses over one grows its stack with `stacker`.
pub const MAX_DEPTH: usize = 1000;

pub const SYNTAX_ERROR: &str = "syntax error";

/// Boxed, so that the results which every rule passes up stay small.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Parses a whole file, or gives its first syntax error.
pub fn parse_as(file: FileId, text: &str, release: Release) -> Result<ast::Unit, Diagnostic> {
    let unit =
        lexer::tokenize(file, text, release).and_then(|tokens| cursor::Parser::new(text, tokens, release).unit());
    unit.map_err(|error| Diagnostic { message: format!("{SYNTAX_ERROR}: {}", error.message), ..*error })
}

#[cfg(test)]
pub fn parse(file: FileId, text: &str) -> Result<ast::Unit, Diagnostic> {
    parse_as(file, text, Release::NEWEST)
}
