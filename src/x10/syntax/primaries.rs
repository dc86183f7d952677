//! Literals, names, `new`, and the selections and calls that follow them.

use super::Parsed;
use super::ast::{BinaryOperator, Expr, ExprKind, Ident, IntegerSuffix, Literal, MethodName, New, Type, TypeKind};
use super::cursor::Parser;
use super::lexer::TokenKind;
use super::literals::integer_type;
use super::types::{Braces, expression_as_path, expression_as_type};
use super::user_statements::statement_keyword;
use crate::source::{Diagnostic, Span};

fn qualifier(target: &Expr) -> Parsed<Vec<Ident>> {
    expression_as_path(target).ok_or_else(|| Diagnostic::at(target.span, "expected the name of a class").into())
}

fn plain_type(path: Vec<Ident>, type_arguments: Vec<Type>, span: Span) -> Type {
    Type {
        kind: TypeKind::Named {
            path,
            outer_arguments: Vec::new(),
            type_arguments,
            arguments: Vec::new(),
            constraint: Vec::new(),
        },
        span,
    }
}

impl Parser<'_> {
    pub fn primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut expr = self.atom()?;
        loop {
            let kind = match self.current() {
                "." if self.at_user_statement() || self.at_outer_constructor_call() => return Ok(expr),
                "." if self.at_function_of_member() => self.function_of_member(expr)?,
                "." => self.selection(expr)?,
                _ if matches!(expr.kind, ExprKind::Super(_)) => return Err(self.expected("`.`")),
                "(" | "[" => self.call(expr)?,
                "{" if self.at_constraint_of_operand() => self.constrained(expr)?,
                _ => return Ok(expr),
            };
            self.deepen()?;
            expr = self.node(start, kind);
        }
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.current() {
            _ if self.at_identifier() => ExprKind::Name(self.identifier()?),
            "void" => ExprKind::Type(Box::new(self.ty()?)),
            "(" if self.at_function_type() => ExprKind::Type(Box::new(self.ty()?)),
            "(" => return self.parenthesized(),
            "[" => ExprKind::Rail(self.list("[", "]", Self::expression)?),
            "new" => self.creation(None)?,
            "operator" => self.operator_call(None)?,
            "" | "-" => ExprKind::Literal(self.literal()?),
            keyword => {
                let kind = match keyword {
                    "here" => ExprKind::Here,
                    "self" => ExprKind::SelfValue,
                    "this" => ExprKind::This(Vec::new()),
                    "super" => ExprKind::Super(Vec::new()),
                    "null" => ExprKind::Literal(Literal::Null),
                    "true" | "false" => ExprKind::Literal(Literal::Boolean(keyword == "true")),
                    _ => return Err(self.expected("an expression")),
                };
                self.advance();
                kind
            }
        };
        Ok(self.node(start, kind))
    }

    fn at_function_type(&self) -> bool {
        self.in_constraint && matches!(self.symbol(self.after(self.position)), "=>" | "{")
    }

    /// Whether a minus comes next that belongs to the signed number after it.
    pub fn at_negative_number(&self) -> bool {
        let TokenKind::Literal(literal) = &self.token(self.position + 1).kind else { return false };
        let is_signed = match **literal {
            Literal::Integer { suffix, .. } => integer_type(suffix).2,
            Literal::Float(_) | Literal::Double(_) => true,
            _ => false,
        };
        // A selection and a cast bind more tightly than the minus, but the least integer of a type
        // has no positive twin to cast.
        let is_least =
            matches!(**literal, Literal::Integer { value, suffix } if value == 1 << (integer_type(suffix).1 - 1));
        self.at("-") && is_signed && self.peek(2) != "." && (self.peek(2) != "as" || is_least)
    }

    fn literal(&mut self) -> Parsed<Literal> {
        let start = self.span();
        let is_negative = self.eat("-");
        let TokenKind::Literal(literal) = &self.token(self.position).kind else {
            return Err(self.expected("an expression"));
        };
        let literal = Literal::clone(literal);
        let span = self.advance();
        Ok(match literal {
            Literal::Float(value) if is_negative => Literal::Float(-value),
            Literal::Double(value) if is_negative => Literal::Double(-value),
            Literal::Integer { value, suffix } => {
                let (name, bits, is_signed) = integer_type(suffix);
                let is_bit_pattern = !is_signed || self.source(span).starts_with('0');
                let limit = if is_bit_pattern { 1 << bits } else { (1 << (bits - 1)) + i128::from(is_negative) };
                if value >= limit {
                    return Err(Diagnostic::at(self.since(start), format!("this number does not fit in {name}")).into());
                }
                if matches!(suffix, IntegerSuffix::Int | IntegerSuffix::UInt) {
                    self.new_syntax.get_or_insert(span);
                }
                Literal::Integer { value: if is_negative { -value } else { value }, suffix }
            }
            other => other,
        })
    }

    /// What follows a dot.
    fn selection(&mut self, target: Expr) -> Parsed<ExprKind> {
        self.advance();
        Ok(match self.current() {
            "new" => self.creation(Some(target))?,
            "operator" => self.operator_call(Some(Box::new(target)))?,
            _ if self.eat("this") => ExprKind::This(qualifier(&target)?),
            _ if self.eat("super") => ExprKind::Super(qualifier(&target)?),
            _ => ExprKind::Field { target: Box::new(target), name: self.identifier()? },
        })
    }

    /// `callee[T](a)`, or without arguments the type `callee[T]`.
    fn call(&mut self, callee: Expr) -> Parsed<ExprKind> {
        let indexing_note = |error: Box<Diagnostic>| error.note("an element is written with parentheses, as in `a(i)`");
        let is_call = self.at("(") || self.symbol(self.after(self.position)) == "(";
        let type_arguments = match self.type_arguments() {
            Err(error) if !is_call && error.notes.is_empty() => return Err(indexing_note(error).into()),
            other => other?,
        };
        // `f[T] { ... }` is a call whose only argument is the block.
        if is_call || (self.at("{") && !self.at_constraint_of_operand()) {
            let arguments = if is_call { self.arguments()? } else { Vec::new() };
            return Ok(ExprKind::Call { callee: Box::new(callee), type_arguments, arguments });
        }
        let path = qualifier(&callee).map_err(indexing_note)?;
        Ok(ExprKind::Type(Box::new(plain_type(path, type_arguments, self.since(callee.span)))))
    }

    fn at_constraint_of_operand(&self) -> bool {
        self.in_constraint || matches!(self.symbol(self.after(self.position)), "<:" | ":>" | "haszero" | "isref")
    }

    /// `T{c}` as an operand.
    fn constrained(&mut self, base: Expr) -> Parsed<ExprKind> {
        let mut ty = expression_as_type(base)?;
        let TypeKind::Named { constraint, .. } = &mut ty.kind else { return Err(self.expected("`,` or `}`")) };
        constraint.extend(self.constraint(Braces::Constraint)?);
        ty.span = self.since(ty.span);
        Ok(ExprKind::Type(Box::new(ty)))
    }

    /// `new C[T](a) { members }`
    fn creation(&mut self, outer: Option<Expr>) -> Parsed<ExprKind> {
        self.advance();
        let start = self.span();
        let class = plain_type(self.path()?, self.type_arguments()?, self.since(start));
        if self.at("[") && self.release.has_only_regions() {
            return self.typed_literal(class);
        }
        let arguments = self.arguments()?;
        let body = self.at("{").then(|| self.class_body()).transpose()?;
        Ok(ExprKind::New(Box::new(New { outer, class, arguments, body })))
    }

    /// `operator+(a)`, `operator()+(a)`, `operator()(i)`, `operator()=(i, v)`, `operator as[T](a)`,
    /// `operator[T](a)` or `operator for(a)`.
    fn operator_call(&mut self, target: Option<Box<Expr>>) -> Parsed<ExprKind> {
        self.advance();
        let name = if self.eat("(") {
            self.expect(")")?;
            match self.current() {
                "(" | "[" => MethodName::Apply,
                _ if self.eat("=") => MethodName::Set,
                _ => MethodName::InverseBinary(self.binary_operator()?),
            }
        } else if self.eat("as") {
            MethodName::ExplicitConversion
        } else if self.at("[") {
            MethodName::ImplicitConversion
        } else if let Some(keyword) = statement_keyword(self.current()) {
            self.advance();
            MethodName::Keyword(keyword)
        } else {
            MethodName::Binary(self.binary_operator()?)
        };
        let mut type_arguments = self.type_arguments()?;
        type_arguments.extend(self.type_arguments()?);
        Ok(ExprKind::OperatorCall { target, name, type_arguments, arguments: self.arguments()? })
    }

    pub fn binary_operator(&mut self) -> Parsed<BinaryOperator> {
        let operator = BinaryOperator::from_symbol(self.current()).ok_or_else(|| self.expected("an operator"))?;
        self.advance();
        Ok(operator)
    }
}
