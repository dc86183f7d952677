//! Text to tokens.

use crate::calculi::token::{Class, Token};
use crate::source::{Diagnostic, FileId, Span};

/// Longer symbols come before their prefixes.
const SYMBOLS: [&str; 24] = [
    "++", "<=", ">=", "==", "!=", "&&", "||", "(", ")", "{", "}", ";", ",", ":", "=", "<", ">", "+", "-", "*", "/",
    "%", "!", "∞",
];

/// The last token is of class `End`.
pub fn tokenize(file: FileId, text: &str) -> Result<Vec<Token<'_>>, Diagnostic> {
    let mut tokens = Vec::new();
    let (mut at, mut starts_line) = (0, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let error = |length, message: String| Diagnostic::at(Span::new(file, at, at + length), message);
        let (class, length) = if first.is_whitespace() {
            (None, run(char::is_whitespace))
        } else if rest.starts_with("//") {
            (None, run(|c| c != '\n'))
        } else if let Some(comment) = rest.strip_prefix("/*") {
            (None, comment.find("*/").ok_or_else(|| error(2, "this comment is never closed".into()))? + 4)
        } else if first.is_ascii_digit() {
            (Some(Class::Number), run(|c| c.is_ascii_digit()))
        } else if first.is_alphabetic() || first == '_' {
            (Some(Class::Word), run(|c| c.is_alphanumeric() || c == '_'))
        } else if let Some(symbol) = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
            (Some(Class::Symbol), symbol.len())
        } else {
            return Err(error(first.len_utf8(), format!("unexpected character `{}`", first.escape_debug())));
        };
        let text = &rest[..length];
        match class {
            Some(class) => {
                tokens.push(Token { class, text, span: Span::new(file, at, at + length), starts_line });
                starts_line = false;
            }
            None => starts_line |= text.contains('\n'),
        }
        at += length;
    }
    let end = tokens.last().map_or(0, |last| last.span.end as usize);
    tokens.push(Token { class: Class::End, text: "", span: Span::new(file, end, end), starts_line });
    Ok(tokens)
}
