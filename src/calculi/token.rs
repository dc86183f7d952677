//! What the lexers of the calculi make of a text.

use crate::source::Span;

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
