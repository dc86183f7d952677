//! Expressions, from assignments down to casts.

use super::Parsed;
use super::ast::{BinaryOperator, Block, Closure, Expr, ExprKind, PrefixOperator};
use super::cursor::Parser;
use super::types::{Braces, expression_as_type};
use crate::source::{Diagnostic, Span};
use crate::x10::release::Release;

/// How tightly an infix or postfix operator binds. All of them group to the left.
fn precedence(symbol: &str, release: Release) -> Option<u8> {
    Some(match symbol {
        "||" => 1,
        "&&" => 2,
        "|" => 3,
        "^" => 4,
        "&" => 5,
        "~" | "!~" => 6,
        "==" | "!=" => 7,
        "<" | ">" | "<=" | ">=" => 8,
        "in" if release.has_only_regions() => 8,
        "instanceof" => 9,
        "->" if release.names_its_operators() => 1,
        ".." if release.names_its_operators() => 10,
        "<<" | ">>" | ">>>" | "->" | "<-" | "-<" | ">-" | "!" | "<>" | "><" => 11,
        "<:" | ":>" => 12,
        "haszero" | "isref" => 13,
        "+" | "-" => 14,
        "*" | "/" | "%" | "**" => 15,
        ".." => 16,
        _ => return None,
    })
}

fn step_operator(symbol: &str) -> Option<BinaryOperator> {
    match symbol {
        "++" => Some(BinaryOperator::Add),
        "--" => Some(BinaryOperator::Sub),
        _ => None,
    }
}

fn assignable(target: Expr) -> Parsed<Box<Expr>> {
    let error = Diagnostic::at(target.span, "only a variable, a field or an element can be assigned");
    match target.kind {
        ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::Call { .. } => Ok(Box::new(target)),
        ExprKind::Type(_) => Err(error.note("an element is written with parentheses, as in `a(i)`").into()),
        _ => Err(error.into()),
    }
}

/// The body `=> result`.
pub fn block_of(result: Expr) -> Block {
    Block { statements: Vec::new(), span: result.span, result: Some(Box::new(result)) }
}

impl Parser<'_> {
    pub fn node(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            let start = parser.span();
            let left = parser.conditional()?;
            // The comparisons that end in `=` were taken as operators already.
            let Some(operator) = parser.current().strip_suffix('=') else { return Ok(left) };
            let target = assignable(left)?;
            parser.deepen()?;
            parser.advance();
            let value = Box::new(parser.expression()?);
            Ok(parser.node(start, ExprKind::Assign { operator: BinaryOperator::from_symbol(operator), target, value }))
        })
    }

    /// `(e)`
    pub fn parenthesized(&mut self) -> Parsed<Expr> {
        self.expect("(")?;
        let inner = self.expression()?;
        self.expect(")")?;
        Ok(inner)
    }

    /// `(a, b)`
    pub fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.list("(", ")", Self::expression)
    }

    fn conditional(&mut self) -> Parsed<Expr> {
        self.annotations()?;
        let start = self.span();
        match self.current() {
            "(" if self.at_closure() && !self.in_constraint => return self.closure(),
            "at" | "finish" => return self.at_or_finish_expression(),
            _ => {}
        }
        let condition = self.binary(0)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        self.deepen()?;
        let then = Box::new(self.expression()?);
        self.expect(":")?;
        let otherwise = Box::new(self.nested(Self::conditional)?);
        Ok(self.node(start, ExprKind::Conditional { condition: Box::new(condition), then, otherwise }))
    }

    /// Whether the parenthesis that comes next holds formals.
    pub fn at_closure(&self) -> bool {
        if self.peek(1) == ")" || self.first_inside(self.position, &[":", "?"]) == Some(":") {
            return true;
        }
        // Formals without names, as in `(Long){guard}:T => e`, show only by the arrow.
        let mut index = self.after(self.position);
        if self.symbol(index) == "{" {
            index = self.after(index);
        }
        if self.symbol(index) == ":" && (self.is_identifier(index + 1) || self.symbol(index + 1) == "void") {
            index += 2;
            while self.is_identifier(index) || matches!(self.symbol(index), "." | "[" | "(" | "{") {
                index = self.after(index);
            }
        }
        self.symbol(index) == "=>"
    }

    /// `(x:T){guard}:U => body`
    fn closure(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let formals = self.formals()?;
        let guard = self.constraint(Braces::Constraint)?;
        let result = self.declared(Braces::Constraint)?;
        self.introduced_by("offers", Self::ty)?;
        self.expect("=>")?;
        let body = self.closure_body()?;
        Ok(self.node(start, ExprKind::Closure(Box::new(Closure { formals, guard, result, body }))))
    }

    fn closure_body(&mut self) -> Parsed<Block> {
        self.annotations()?;
        if self.at("{") { self.block_with_result() } else { self.expression().map(block_of) }
    }

    /// `at (p) e` or `finish (r) { ... }`
    fn at_or_finish_expression(&mut self) -> Parsed<Expr> {
        let is_at = self.at("at");
        let start = self.advance();
        let operand = Box::new(self.parenthesized()?);
        let head = self.since(start);
        let kind = if is_at {
            ExprKind::At { place: operand, body: self.closure_body()?, head }
        } else {
            ExprKind::Collect { reducer: operand, body: self.block()?, head }
        };
        Ok(self.node(start, kind))
    }

    /// Operators that bind more tightly than `floor`.
    fn binary(&mut self, floor: u8) -> Parsed<Expr> {
        let start = self.span();
        let mut left = self.prefixed()?;
        while let Some(level) = precedence(self.current(), self.release).filter(|&level| level > floor) {
            let symbol = self.current();
            self.deepen()?;
            self.advance();
            let kind = match BinaryOperator::from_symbol(symbol) {
                Some(operator) => {
                    let right_start = self.span();
                    let right = Box::new(self.nested(|parser| parser.binary(level))?);
                    let is_bare_range = |operand: &Expr, start: Span| {
                        matches!(operand.kind, ExprKind::Binary { operator: BinaryOperator::Range, .. })
                            && operand.span.start == start.start
                    };
                    if matches!(symbol, "+" | "-")
                        && (is_bare_range(&left, start) || is_bare_range(&right, right_start))
                    {
                        self.range_in_sum = self.range_in_sum.or(Some(self.since(start)));
                    }
                    ExprKind::Binary { operator, left: Box::new(left), right }
                }
                None if symbol == "in" => {
                    let set = self.nested(|parser| parser.binary(level))?;
                    self.membership(left, set)?
                }
                None => self.type_test(symbol, left)?,
            };
            left = self.node(start, kind);
        }
        Ok(left)
    }

    fn type_test(&mut self, symbol: &str, left: Expr) -> Parsed<ExprKind> {
        if symbol == "instanceof" {
            return Ok(ExprKind::InstanceOf { operand: Box::new(left), ty: Box::new(self.ty()?) });
        }
        let left = Box::new(expression_as_type(left)?);
        Ok(match symbol {
            "haszero" => ExprKind::HasZero(left),
            "isref" => ExprKind::IsRef(left),
            "<:" => ExprKind::Subtype { sub: left, sup: Box::new(self.ty()?) },
            _ => ExprKind::Subtype { sub: Box::new(self.ty()?), sup: left },
        })
    }

    fn prefixed(&mut self) -> Parsed<Expr> {
        self.annotations()?;
        let start = self.span();
        let kind = if let Some(operator) = step_operator(self.current()) {
            self.advance();
            ExprKind::Step { operator, is_prefix: true, target: assignable(self.nested(Self::prefixed)?)? }
        } else if let Some(operator) =
            PrefixOperator::from_symbol(self.current()).filter(|_| !self.at_negative_number())
        {
            self.advance();
            ExprKind::Prefix { operator, operand: Box::new(self.nested(Self::prefixed)?) }
        } else {
            return self.postfixed();
        };
        Ok(self.node(start, kind))
    }

    /// `e as T`, `e++`
    fn postfixed(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut operand = self.primary()?;
        loop {
            let kind = if self.eat("as") {
                ExprKind::Cast { operand: Box::new(operand), ty: Box::new(self.ty()?) }
            } else if let Some(operator) = step_operator(self.current()) {
                self.advance();
                ExprKind::Step { operator, is_prefix: false, target: assignable(operand)? }
            } else {
                return Ok(operand);
            };
            self.deepen()?;
            operand = self.node(start, kind);
        }
    }
}
