//! Tokens to a syntax tree, one function for each production of the grammar in docs/clocks.md.

use super::Dialect;
use super::lexer::tokenize;
use super::term::{Atom, Form, Formula, Grant, Name, Operator, Parameter, Place, Program, Term, Verb};
use crate::calculi::token::{Class, Token};
use crate::source::{Diagnostic, FileId, Span};

/// Later passes recurse over the tree on threads with small stacks.
const MAX_NESTING: usize = 256;
pub const MAX_NUMBER: i64 = 1_000_000_000;

const SHARED_KEYWORDS: [&str; 10] = ["let", "in", "async", "finish", "drop", "param", "for", "while", "if", "else"];
const CLOCK_KEYWORDS: [&str; 4] = ["makeClock", "resume", "next", "clocked"];
const PHASER_KEYWORDS: [&str; 6] = ["newPhaser", "arrive", "awaitAll", "skipAll", "advance", "inf"];

type Parsed<T> = Result<T, Diagnostic>;

pub fn parse(dialect: Dialect, file: FileId, text: &str) -> Parsed<Program> {
    let tokens = tokenize(file, text)?;
    Parser { dialect, tokens, at: 0, nesting: 0, scope: Vec::new(), last_let_end: None }.program()
}

struct Parser<'a> {
    dialect: Dialect,
    tokens: Vec<Token<'a>>,
    at: usize,
    nesting: usize,
    /// The variables in scope. They tell `async x ()` from `async work()`.
    scope: Vec<&'a str>,
    last_let_end: Option<u32>,
}

impl<'a> Parser<'a> {
    /// `param N = 3; e`
    fn program(&mut self) -> Parsed<Program> {
        let mut parameters = Vec::new();
        while self.eat("param") {
            loop {
                let name = self.name()?;
                self.expect("=")?;
                parameters.push(Parameter { name: owned(name), value: self.number()?, place: name.span.into() });
                if !self.eat(",") {
                    break;
                }
            }
            self.eat(";");
        }
        let body = self.sequence()?;
        match self.peek(0).class {
            Class::End => Ok(Program { parameters, body }),
            _ => Err(self.expected("`;` or the end of the program")),
        }
    }

    /// `a; b; c`. A line break does for a `;`.
    fn sequence(&mut self) -> Parsed<Term> {
        let start = self.peek(0).span;
        let mut terms = vec![self.term(false)?];
        let mut place = self.place_from(start);
        while (self.eat(";") || self.peek(0).starts_line) && self.starts_term(0) {
            terms.push(self.term(false)?);
            place = self.place_from(start);
        }
        terms.iter_mut().for_each(|term| term.place.takes_sequence = true);
        place.takes_sequence = true;
        Ok(if terms.len() == 1 { terms.remove(0) } else { Term { form: Form::Sequence(terms), place } })
    }

    /// The one term that `finish`, `async`, a loop or a branch takes.
    fn operand(&mut self) -> Parsed<Box<Term>> {
        self.term(true).map(Box::new)
    }

    fn term(&mut self, is_operand: bool) -> Parsed<Term> {
        self.nested(|parser| {
            if parser.at_group() {
                return parser.group();
            }
            let start = parser.peek(0).span;
            let form = parser.form(is_operand)?;
            let mut place = parser.place_from(start);
            if matches!(form, Form::Let { .. }) {
                parser.last_let_end = Some(place.span.end);
                place.ends_in_let = true;
            }
            Ok(Term { form, place })
        })
    }

    /// `(a; b)`
    fn group(&mut self) -> Parsed<Term> {
        let open = self.take();
        let inner = self.sequence()?;
        if self.eat(")") { Ok(inner) } else { Err(self.expected("`;` or `)`").label(open.span, "to close this")) }
    }

    fn form(&mut self, is_operand: bool) -> Parsed<Form> {
        let token = self.peek(0);
        if !self.starts_term(0) {
            return Err(self.expected("an expression"));
        }
        if !self.is_keyword(token) || token.text == "inf" {
            return self.call_or_value();
        }
        self.take();
        Ok(match token.text {
            "let" => self.binding(is_operand)?,
            "makeClock" => Form::Make(None),
            "newPhaser" => Form::Make(Some(self.atom()?)),
            "resume" | "arrive" => Form::Use(Verb::Arrive, self.atom()?),
            "drop" => Form::Use(Verb::Drop, self.atom()?),
            "advance" => Form::Use(Verb::Advance, self.atom()?),
            "next" | "awaitAll" => Form::Await,
            "skipAll" => Form::Skip,
            "for" => self.counted_loop()?,
            "while" => Form::While { condition: self.condition()?, body: self.operand()? },
            "if" => self.branch()?,
            "async" => self.spawn(false)?,
            "finish" => Form::Finish { clocked: false, body: self.operand()? },
            // Only `clocked` is left.
            _ if self.eat("async") => self.spawn(true)?,
            _ if self.eat("finish") => Form::Finish { clocked: true, body: self.operand()? },
            _ => return Err(self.expected("`async` or `finish`")),
        })
    }

    /// `work()`, `e1` or `x`
    fn call_or_value(&mut self) -> Parsed<Form> {
        let token = self.peek(0);
        if self.at_call() {
            self.at += 3;
            return Ok(Form::Call(owned(token)));
        }
        if self.at_placeholder() {
            self.take();
            return Ok(Form::Call(owned(token)));
        }
        let foreign: &[&str] = self.dialect.pick(&PHASER_KEYWORDS, &CLOCK_KEYWORDS);
        if foreign.contains(&token.text) && !self.scope.contains(&token.text) {
            let (other, this) = self.dialect.pick(("phasers", "clocks"), ("clocks", "phasers"));
            let message = format!("`{}` belongs to the {other} calculus", token.text);
            return Err(Diagnostic::at(token.span, message).note(format!("this file is read as `--lang {this}`")));
        }
        self.atom().map(Form::Value)
    }

    /// `let x = a in b`. As an operand, `let x = a in (b)` ends at that parenthesis.
    fn binding(&mut self, is_operand: bool) -> Parsed<Form> {
        let name = self.name()?;
        self.expect("=")?;
        let bound = self.sequence()?.into();
        self.expect("in")?;
        self.scope.push(name.text);
        let is_one_term = is_operand && (self.at_group() || self.peek(0).text == "let");
        let body = if is_one_term { self.operand()? } else { self.sequence()?.into() };
        self.scope.pop();
        Ok(Form::Let { name: owned(name), bound, body })
    }

    /// `async x, y e` or `async {x:0, y:2} e`
    fn spawn(&mut self, clocked: bool) -> Parsed<Form> {
        let mut grants = Vec::new();
        match self.dialect {
            Dialect::Clocks => {
                while self.at_granted_clock() {
                    grants.push(Grant { barrier: self.atom()?, bound: None });
                    self.eat(",");
                }
            }
            Dialect::Phasers => {
                self.expect("{")?;
                while !self.eat("}") {
                    let barrier = self.atom()?;
                    self.expect(":")?;
                    grants.push(Grant { barrier, bound: Some(self.atom()?) });
                    if !self.eat(",") && self.peek(0).text != "}" {
                        return Err(self.expected("`,` or `}`"));
                    }
                }
            }
        }
        Ok(Form::Async { clocked, grants, body: self.operand()? })
    }

    fn at_granted_clock(&self) -> bool {
        let token = self.peek(0);
        let is_step = self.at_placeholder() || (self.at_call() && token.span.end == self.peek(1).span.start);
        let is_followed = self.peek(1).text == "," || self.starts_term(1);
        self.is_name(token) && is_followed && (self.scope.contains(&token.text) || !is_step)
    }

    /// `for (int j=0; j<N; j++) e`
    fn counted_loop(&mut self) -> Parsed<Form> {
        self.expect("(")?;
        if self.peek(1).text != "=" {
            self.expect("int")?;
        }
        let counter = self.name()?;
        self.expect("=")?;
        let start = self.formula(0)?;
        self.expect(";")?;
        let condition = self.formula(0)?;
        [";", counter.text, "++", ")"].into_iter().try_for_each(|text| self.expect(text))?;
        self.scope.push(counter.text);
        let body = self.operand()?;
        self.scope.pop();
        Ok(Form::For { counter: owned(counter), start, condition, body })
    }

    /// `if (*) a else b`
    fn branch(&mut self) -> Parsed<Form> {
        let (condition, then) = (self.condition()?, self.operand()?);
        if self.peek(1).text == "else" {
            self.eat(";");
        }
        let otherwise = if self.eat("else") { Some(self.operand()?) } else { None };
        Ok(Form::If { condition, then, otherwise })
    }

    fn condition(&mut self) -> Parsed<Formula> {
        self.expect("(")?;
        let formula = self.formula(0)?;
        self.expect(")")?;
        Ok(formula)
    }

    /// Takes the operators that bind tighter than `floor`.
    fn formula(&mut self, floor: u8) -> Parsed<Formula> {
        let outer = self.nesting;
        let mut left = self.nested(Self::factor)?;
        while let Some(&(operator, _, precedence)) =
            Operator::TABLE.iter().find(|&&(_, text, precedence)| text == self.peek(0).text && precedence > floor)
        {
            self.take();
            // Each operator makes the tree deeper.
            self.nesting += 1;
            left = Formula::Binary(operator, left.into(), self.formula(precedence)?.into());
        }
        self.nesting = outer;
        Ok(left)
    }

    fn factor(&mut self) -> Parsed<Formula> {
        let token = self.peek(0);
        if self.at_call() {
            self.at += 3;
            return Ok(Formula::Call(owned(token)));
        }
        match token.text {
            "(" => self.condition(),
            _ if token.class == Class::Number => self.number().map(Formula::Number),
            _ if self.eat("*") => Ok(Formula::Any),
            _ if self.eat("!") => Ok(Formula::Not(self.nested(Self::factor)?.into())),
            _ if self.eat("true") => Ok(Formula::Number(1)),
            _ if self.eat("false") => Ok(Formula::Number(0)),
            _ if self.is_name(token) => Ok(Formula::Name(owned(self.take()), token.span.into())),
            _ => Err(self.expected("a number, a name or `*`")),
        }
    }

    /// `x`, `()`, and for phasers `2` and `inf`
    fn atom(&mut self) -> Parsed<Atom> {
        let token = self.peek(0);
        if self.is_name(token) {
            return Ok(Atom::Name(owned(self.take()), token.span.into()));
        }
        if token.text == "(" && self.peek(1).text == ")" {
            self.at += 2;
            return Ok(Atom::Unit);
        }
        match token.text {
            _ if self.dialect == Dialect::Clocks => Err(self.expected("a variable or `()`")),
            _ if token.class == Class::Number => self.number().map(Atom::Number),
            _ if self.eat("inf") || self.eat("∞") => Ok(Atom::Infinity),
            _ => Err(self.expected("a variable, a number, `inf` or `()`")),
        }
    }

    fn number(&mut self) -> Parsed<i64> {
        if self.peek(0).class != Class::Number {
            return Err(self.expected("a natural number"));
        }
        let token = self.take();
        let number = token.text.parse().ok().filter(|&number| number <= MAX_NUMBER);
        number.ok_or_else(|| Diagnostic::at(token.span, format!("numbers go up to {MAX_NUMBER}")))
    }

    fn name(&mut self) -> Parsed<Token<'a>> {
        if self.is_name(self.peek(0)) { Ok(self.take()) } else { Err(self.expected("a name")) }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Diagnostic::at(self.peek(0).span, format!("this is nested more than {MAX_NESTING} deep")));
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    fn starts_term(&self, ahead: usize) -> bool {
        let token = self.peek(ahead);
        match token.class {
            Class::Word => !["in", "else", "param"].contains(&token.text),
            Class::Number => true,
            Class::Symbol | Class::End => ["(", "∞"].contains(&token.text),
        }
    }

    fn at_group(&self) -> bool {
        self.peek(0).text == "(" && self.peek(1).text != ")"
    }

    fn at_call(&self) -> bool {
        self.is_name(self.peek(0)) && self.peek(1).text == "(" && !self.peek(1).starts_line && self.peek(2).text == ")"
    }

    /// The papers write `e1`, `e2` and so on for any expression.
    fn at_placeholder(&self) -> bool {
        let text = self.peek(0).text;
        let index = text.strip_prefix("e_").or(text.strip_prefix('e')).unwrap_or("");
        !index.is_empty() && index.chars().all(char::is_numeric) && !self.scope.contains(&text)
    }

    fn is_keyword(&self, token: Token) -> bool {
        let own: &[&str] = self.dialect.pick(&CLOCK_KEYWORDS, &PHASER_KEYWORDS);
        SHARED_KEYWORDS.contains(&token.text) || own.contains(&token.text)
    }

    fn is_name(&self, token: Token) -> bool {
        token.class == Class::Word && !self.is_keyword(token)
    }

    /// From `start` to the last token taken, less a trailing `;`.
    fn place_from(&self, start: Span) -> Place {
        let last = self.tokens[..self.at].iter().rfind(|token| token.text != ";").map_or(start, |token| token.span);
        Place { span: start.to(last), takes_sequence: false, ends_in_let: self.last_let_end == Some(last.end) }
    }

    fn peek(&self, ahead: usize) -> Token<'a> {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn take(&mut self) -> Token<'a> {
        self.at += 1;
        self.tokens[self.at - 1]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek(0).text == text;
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let token = self.peek(0);
        let found = if token.class == Class::End { "the end of the file".into() } else { format!("`{}`", token.text) };
        Diagnostic::at(token.span, format!("expected {what}, found {found}"))
    }
}

fn owned(token: Token) -> Name {
    token.text.to_owned().into()
}
