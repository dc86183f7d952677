//! Splits a text into tokens.

use crate::calculi::token::{Class, Token};
use crate::source::{Diagnostic, FileId, Span};

const SYMBOLS: [&str; 18] =
    [":=", "::", ":", ";", ",", ".", "(", ")", "[", "]", "{", "}", "<", ">", "^", "?", "+", "="];

/// The paper's own signs.
const SIGNS: [(&str, Class, &str); 3] =
    [("∀", Class::Word, "forall"), ("⟨", Class::Symbol, "<"), ("⟩", Class::Symbol, ">")];

/// The tokens of `text`, the last of class `End`.
pub fn tokenize(file: FileId, text: &str) -> Result<Vec<Token<'_>>, Diagnostic> {
    let mut tokens = Vec::new();
    let (mut at, mut starts_line) = (0, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let span = |length| Span::new(file, at, at + length);
        let blank = if first.is_whitespace() {
            first.len_utf8()
        } else if rest.starts_with("--") || rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            4 + comment.find("*/").ok_or_else(|| Diagnostic::at(span(2), "this comment is never closed"))?
        } else {
            0
        };
        if blank > 0 {
            starts_line |= rest[..blank].contains('\n');
            at += blank;
            continue;
        }
        let (length, class, text) = token(rest, first).ok_or_else(|| {
            Diagnostic::at(span(first.len_utf8()), format!("unexpected character `{}`", first.escape_debug()))
        })?;
        tokens.push(Token { class, text, span: span(length), starts_line });
        starts_line = false;
        at += length;
    }
    let end = tokens.last().map_or(0, |token| token.span.end as usize);
    tokens.push(Token { class: Class::End, text: "", span: Span::new(file, end, end), starts_line: true });
    Ok(tokens)
}

/// The length, class and spelling of the token at the start of `rest`.
fn token(rest: &str, first: char) -> Option<(usize, Class, &str)> {
    let continues_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let run = |class| {
        let skip = first.len_utf8();
        let length = rest[skip..].find(|c| !continues_word(c)).map_or(rest.len(), |end| end + skip);
        (length, class, &rest[..length])
    };
    if first.is_alphabetic() || first == '_' {
        Some(run(Class::Word))
    } else if rest.strip_prefix('-').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
        Some(run(Class::Number))
    } else if let Some(symbol) = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
        Some((symbol.len(), Class::Symbol, symbol))
    } else {
        SIGNS.iter().find(|(sign, ..)| rest.starts_with(sign)).map(|&(sign, class, ascii)| (sign.len(), class, ascii))
    }
}
