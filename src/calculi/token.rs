//! What the lexers of the calculi share: tokens, and the blanks and comments between them.

use crate::source::{Diagnostic, FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Word,
    Number,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub class: Class,
    /// MIL gives a sign of its paper the ASCII spelling.
    pub text: &'a str,
    pub span: Span,
    pub starts_line: bool,
}

/// Given the rest of a text and its first character, the length, class and spelling of the token there.
type Recogniser = fn(&str, char) -> Option<(usize, Class, &str)>;

/// The tokens of `text`, the last of class `End`.
pub fn split<'t>(
    file: FileId,
    text: &'t str,
    line_comments: &[&str],
    token: Recogniser,
) -> Result<Vec<Token<'t>>, Diagnostic> {
    let mut tokens = Vec::new();
    let (mut at, mut starts_line) = (0, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let span = |length| Span::new(file, at, at + length);
        let blank = if first.is_whitespace() {
            first.len_utf8()
        } else if line_comments.iter().any(|opening| rest.starts_with(opening)) {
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
