//! Text to tokens.

use crate::calculi::token::{self, Class, Token};
use crate::source::{Diagnostic, FileId};

/// Longer symbols come before their prefixes.
const SYMBOLS: [&str; 24] = [
    "++", "<=", ">=", "==", "!=", "&&", "||", "(", ")", "{", "}", ";", ",", ":", "=", "<", ">", "+", "-", "*", "/",
    "%", "!", "∞",
];

/// The last token is of class `End`.
pub fn tokenize(file: FileId, text: &str) -> Result<Vec<Token<'_>>, Diagnostic> {
    token::split(file, text, &["//"], token)
}

fn token(rest: &str, first: char) -> Option<(usize, Class, &str)> {
    let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
    let (class, length) = if first.is_ascii_digit() {
        (Class::Number, run(|c| c.is_ascii_digit()))
    } else if first.is_alphabetic() || first == '_' {
        (Class::Word, run(|c| c.is_alphanumeric() || c == '_'))
    } else {
        (Class::Symbol, SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol))?.len())
    };
    Some((length, class, &rest[..length]))
}
