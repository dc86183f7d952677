//! Text to tokens, with every bracket matched to its partner.

use super::ast::Literal;
use super::{Parsed, literals};
use crate::source::{Diagnostic, FileId, Span};
use crate::x10::release::Release;

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    Identifier,
    /// A keyword or punctuation.
    Symbol,
    /// An integer's range is not checked yet, since that depends on a minus before it.
    Literal(Box<Literal>),
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    /// The text of a `Symbol`; otherwise empty.
    pub symbol: &'a str,
    pub span: Span,
    /// The index of the bracket that closes this one; for any other token, its own index.
    pub last: usize,
}

#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "abstract" | "as" | "assert" | "async" | "at" | "ateach" | "atomic" | "break" | "case" | "catch" | "class"
        | "clocked" | "continue" | "def" | "default" | "do" | "else" | "extends" | "false" | "final" | "finally"
        | "finish" | "for" | "haszero" | "here" | "if" | "implements" | "import" | "in" | "instanceof" | "interface"
        | "isref" | "native" | "new" | "null" | "offer" | "offers" | "operator" | "package" | "private" | "property"
        | "protected" | "public" | "return" | "self" | "static" | "struct" | "super" | "switch" | "this" | "throw"
        | "throws" | "transient" | "true" | "try" | "type" | "val" | "var" | "void" | "when" | "while"
    )
}

/// The length of the longest punctuation at the start of `rest`.
#[rustfmt::skip]
fn punctuation_length(rest: &[u8]) -> Option<usize> {
    (1..=rest.len().min(4)).rev().find(|&length| {
        matches!(
            &rest[..length],
            b">>>="
            | b">>>" | b"<<=" | b">>=" | b"..=" | b"->=" | b"**=" | b"<-=" | b"-<=" | b">-=" | b"<>=" | b"><="
            | b"--" | b"++" | b"-=" | b"+=" | b"*=" | b"/=" | b"%=" | b"&=" | b"|=" | b"^=" | b"~=" | b"==" | b"!="
            | b"<=" | b">=" | b"&&" | b"||" | b"<<" | b">>" | b".." | b"->" | b"=>" | b"<:" | b":>" | b"**" | b"!~"
            | b"<-" | b"-<" | b">-" | b"<>" | b"><"
            | [b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'.' | b':' | b';' | b'?' | b'@' | b'+' | b'-' | b'*'
                | b'/' | b'%' | b'&' | b'|' | b'^' | b'~' | b'!' | b'<' | b'>' | b'=']
        )
    })
}

/// X10 takes every character beyond ASCII for a letter.
pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

/// The tokens of `text`, the last of which is `End`.
pub fn tokenize(file: FileId, text: &str, release: Release) -> Parsed<Vec<Token<'_>>> {
    let mut tokens: Vec<Token<'_>> = Vec::with_capacity(text.len() / 5);
    let mut start = skip_blanks(file, text, 0)?;
    while start < text.len() {
        let (kind, length) = scan(&text[start..]).map_err(|fault| {
            Diagnostic::at(Span::new(file, start + fault.range.start, start + fault.range.end), fault.message)
        })?;
        let is_later = |symbol| matches!(symbol, "<-" | "-<" | ">-" | "**" | "!~" | "<>" | "><");
        let is_two = release.has_only_regions() && kind == TokenKind::Symbol && is_later(&text[start..start + length]);
        let end = start + if is_two { 1 } else { length };
        let symbol = if kind == TokenKind::Symbol { &text[start..end] } else { "" };
        tokens.push(Token { kind, symbol, span: Span::new(file, start, end), last: tokens.len() });
        start = skip_blanks(file, text, end)?;
    }
    let end = tokens.last().map_or(0, |token| token.span.end as usize);
    tokens.push(Token { kind: TokenKind::End, symbol: "", span: Span::new(file, end, end), last: tokens.len() });
    if release.names_its_operators() {
        free_keywords(&mut tokens);
    }
    match_brackets(&mut tokens)?;
    Ok(tokens)
}

/// The parser of X10 2.1.0 took a keyword for a name where nothing else made sense.
fn free_keywords(tokens: &mut [Token<'_>]) {
    for index in 1..tokens.len().saturating_sub(1) {
        let (word, next) = (tokens[index].symbol, &tokens[index + 1]);
        let is_selected = tokens[index - 1].symbol == "." && !matches!(word, "this" | "super" | "new");
        let declares_nothing = word == "val" && next.kind == TokenKind::Symbol && !matches!(next.symbol, "[" | "val");
        if is_keyword(word) && (is_selected || declares_nothing) {
            (tokens[index].kind, tokens[index].symbol) = (TokenKind::Identifier, "");
        }
    }
}

fn skip_blanks(file: FileId, text: &str, mut at: usize) -> Parsed<usize> {
    loop {
        at += match &text.as_bytes()[at..] {
            [b' ' | b'\t' | b'\n' | b'\r' | b'\x0c', ..] => 1,
            [b'/', b'/', ..] => text[at..].find('\n').unwrap_or(text.len() - at),
            [b'/', b'*', ..] => match text[at + 2..].find("*/") {
                Some(length) => length + 4,
                None => return Err(Diagnostic::at(Span::new(file, at, at + 2), "this comment is never closed").into()),
            },
            _ => return Ok(at),
        };
    }
}

/// The kind and length of the token that `rest` starts with.
fn scan(rest: &str) -> Result<(TokenKind, usize), literals::Fault> {
    let bytes = rest.as_bytes();
    let literal = |(literal, length)| (TokenKind::Literal(Box::new(literal)), length);
    match bytes {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => literals::number(rest).map(literal),
        [b'"', ..] => literals::string(rest).map(literal),
        [b'\'', ..] => literals::character(rest).map(literal),
        [b'`', ..] => literals::quoted(rest, "name").map(|(_, length)| (TokenKind::Identifier, length)),
        [first, ..] if is_word_byte(*first) => {
            let length = bytes.iter().take_while(|&&byte| is_word_byte(byte)).count();
            Ok((if is_keyword(&rest[..length]) { TokenKind::Symbol } else { TokenKind::Identifier }, length))
        }
        _ => punctuation_length(bytes).map(|length| (TokenKind::Symbol, length)).ok_or_else(|| {
            let shown =
                if bytes[0].is_ascii_graphic() { rest[..1].to_owned() } else { bytes[0].escape_ascii().to_string() };
            literals::Fault { range: 0..1, message: format!("unexpected character `{shown}`") }
        }),
    }
}

fn match_brackets(tokens: &mut [Token<'_>]) -> Parsed<()> {
    let mut open: Vec<usize> = Vec::new();
    for index in 0..tokens.len() {
        let Token { symbol, span, .. } = tokens[index];
        match symbol {
            "(" | "[" | "{" => open.push(index),
            ")" | "]" | "}" => {
                let Some(opener) = open.pop() else {
                    return Err(Diagnostic::at(span, format!("this `{symbol}` closes nothing")).into());
                };
                let opener = &mut tokens[opener];
                if !matches!((opener.symbol, symbol), ("(", ")") | ("[", "]") | ("{", "}")) {
                    let error = Diagnostic::at(span, format!("this `{symbol}` does not match `{}`", opener.symbol));
                    return Err(error.label(opener.span, "still open").into());
                }
                opener.last = index;
            }
            _ => {}
        }
    }
    match open.last().map(|&index| &tokens[index]) {
        Some(token) => Err(Diagnostic::at(token.span, format!("this `{}` is never closed", token.symbol)).into()),
        None => Ok(()),
    }
}
