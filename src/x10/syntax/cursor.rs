//! The parser's position, its look-ahead, and the helpers that every rule uses.

use super::ast::Ident;
use super::lexer::{Token, TokenKind, is_keyword};
use super::{MAX_DEPTH, Parsed, literals};
use crate::source::{Diagnostic, Span};
use crate::x10::release::Release;

pub struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    pub release: Release,
    pub position: usize,
    /// The depth of the node being parsed.
    depth: usize,
    /// The depth of the deepest node below it so far.
    peak: usize,
    /// Inside a constraint, braces after a name are a constraint too.
    pub in_constraint: bool,
    /// The first token in the body of the latest constructor.
    pub constructor_start: Option<usize>,
    pub old_syntax: Option<Span>,
    pub new_syntax: Option<Span>,
    pub range_in_sum: Option<Span>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, tokens: Vec<Token<'a>>, release: Release) -> Parser<'a> {
        Parser {
            text,
            tokens,
            release,
            position: 0,
            depth: 0,
            peak: 0,
            in_constraint: false,
            constructor_start: None,
            old_syntax: None,
            new_syntax: None,
            range_in_sum: None,
        }
    }

    pub fn token(&self, index: usize) -> &Token<'a> {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub fn symbol(&self, index: usize) -> &'a str {
        self.token(index).symbol
    }

    pub fn is_identifier(&self, index: usize) -> bool {
        self.token(index).kind == TokenKind::Identifier
    }

    /// The index after the token at `index`, or after the whole bracket that it opens.
    pub fn after(&self, index: usize) -> usize {
        self.token(index).last + 1
    }

    /// The first of `wanted` directly inside the bracket that opens at `open`.
    pub fn first_inside(&self, open: usize, wanted: &[&str]) -> Option<&'a str> {
        std::iter::successors(Some(open + 1), |&index| Some(self.after(index)))
            .take_while(|&index| index < self.token(open).last)
            .map(|index| self.symbol(index))
            .find(|symbol| wanted.contains(symbol))
    }

    pub fn current(&self) -> &'a str {
        self.peek(0)
    }

    pub fn peek(&self, ahead: usize) -> &'a str {
        self.symbol(self.position + ahead)
    }

    pub fn at(&self, symbol: &str) -> bool {
        self.current() == symbol
    }

    pub fn at_identifier(&self) -> bool {
        self.is_identifier(self.position)
    }

    pub fn at_end(&self) -> bool {
        self.token(self.position).kind == TokenKind::End
    }

    pub fn is_top_level(&self) -> bool {
        self.depth == 0
    }

    pub fn span(&self) -> Span {
        self.token(self.position).span
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }

    fn previous_span(&self) -> Span {
        self.token(self.position.saturating_sub(1)).span
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    pub fn advance(&mut self) -> Span {
        self.position += 1;
        self.previous_span()
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.at(symbol);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if self.eat(symbol) {
            return Ok(());
        }
        let previous = self.previous_span();
        if symbol == ";" && self.source(Span { start: previous.end, ..self.span() }).contains('\n') {
            // A semicolon is missed where the line ends, not where the next one starts.
            let error = Diagnostic::new(format!("expected `;`, found {}", self.describe_current()));
            return Err(error.label(previous, "add `;` after this").into());
        }
        Err(self.expected(&format!("`{symbol}`")))
    }

    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        Diagnostic::at(self.span(), format!("expected {what}, found {}", self.describe_current())).into()
    }

    fn describe_current(&self) -> String {
        let text = self.source(self.span());
        match self.token(self.position).kind {
            TokenKind::End => "the end of the file".to_owned(),
            TokenKind::Literal(_) if text.starts_with('"') => "a string".to_owned(),
            TokenKind::Symbol if is_keyword(text) => format!("the keyword `{text}`"),
            _ => format!("`{text}`"),
        }
    }

    pub fn identifier(&mut self) -> Parsed<Ident> {
        if !self.at_identifier() {
            return Err(self.expected("a name"));
        }
        let span = self.advance();
        let source = self.source(span);
        let unquoted = source.starts_with('`').then(|| literals::quoted(source, "name").ok()).flatten();
        let text = unquoted.map_or_else(|| source.to_owned(), |(units, _)| String::from_utf16_lossy(&units));
        Ok(Ident { text, span })
    }

    /// `a.b.c`.
    pub fn path(&mut self) -> Parsed<Vec<Ident>> {
        let mut path = vec![self.identifier()?];
        while self.at(".") && self.is_identifier(self.position + 1) {
            self.advance();
            path.push(self.identifier()?);
        }
        Ok(path)
    }

    /// One or more items with commas between them.
    pub fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items between brackets.
    pub fn list<T>(&mut self, open: &str, close: &str, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(open)?;
        let items = if self.at(close) { Vec::new() } else { self.separated(item)? };
        if self.eat(close) { Ok(items) } else { Err(self.expected(&format!("`,` or `{close}`"))) }
    }

    /// The items of a `[...]` if one comes next; it may not be empty.
    pub fn square_list<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        match (self.current(), self.peek(1)) {
            ("[", "]") => {
                let brackets = self.span().to(self.token(self.position + 1).span);
                Err(Diagnostic::at(brackets, "these brackets are empty").note("an array of `T` is a `Rail[T]`").into())
            }
            ("[", _) => self.list("[", "]", item),
            _ => Ok(Vec::new()),
        }
    }

    /// What `rule` parses after `symbol`, if that comes next.
    pub fn introduced_by<T>(&mut self, symbol: &str, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.eat(symbol).then(|| rule(self)).transpose()
    }

    /// Parses a child node. Every recursion of the grammar goes through here.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer_peak = std::mem::replace(&mut self.peak, self.depth);
        self.depth += 1;
        self.deepen()?;
        let node = stacker::maybe_grow(128 << 10, 2 << 20, || rule(self));
        self.depth -= 1;
        self.peak = self.peak.max(outer_peak);
        node
    }

    /// Notes that what was parsed of this node becomes a child, as the left side of an operator does.
    pub fn deepen(&mut self) -> Parsed<()> {
        self.peak += 1;
        if self.peak <= MAX_DEPTH {
            return Ok(());
        }
        let error = Diagnostic::at(self.span(), format!("the code is nested more than {MAX_DEPTH} levels deep"));
        Err(error.note("each link of a chain of operators, calls or `else if` counts as a level").into())
    }
}
