//! Types, constraints, annotations and formal parameters.

use super::Parsed;
use super::ast::{Annotation, Annotations, Declared, Expr, ExprKind, Formal, Ident, Type, TypeKind, Variance};
use super::cursor::Parser;
use crate::source::{Diagnostic, Span};

/// Whether braces after a type may be the body of the declaration instead of a constraint.
#[derive(Clone, Copy, PartialEq)]
pub enum Braces {
    Constraint,
    MaybeBody,
}

impl Parser<'_> {
    pub fn ty(&mut self) -> Parsed<Type> {
        self.type_before(Braces::Constraint)
    }

    pub fn type_before(&mut self, braces: Braces) -> Parsed<Type> {
        self.nested(|parser| {
            let start = parser.span();
            let kind = match parser.current() {
                "void" => {
                    parser.advance();
                    TypeKind::Void
                }
                "(" if parser.at_parenthesized_type() => {
                    parser.advance();
                    let inner = parser.ty()?;
                    parser.expect(")")?;
                    inner.kind
                }
                "(" | "[" => parser.function_type(braces)?,
                _ if parser.at_identifier() => parser.named_type(braces)?,
                _ => return Err(parser.expected("a type")),
            };
            let span = parser.since(start);
            parser.annotations()?;
            Ok(Type { kind, span })
        })
    }

    fn at_parenthesized_type(&self) -> bool {
        let mut next = self.after(self.position);
        if self.symbol(next) == "{" {
            next = self.after(next);
        }
        self.release.has_only_regions() && !matches!(self.symbol(next), "=>" | "offers")
    }

    /// `(x:T, U){guard} => V`
    fn function_type(&mut self, braces: Braces) -> Parsed<TypeKind> {
        if self.at("[") {
            return Err(Diagnostic::at(self.span(), "a function type cannot have type parameters").into());
        }
        let formals =
            self.list("(", ")", |parser| if parser.at_formal() { parser.formal() } else { parser.unnamed_formal() })?;
        let guard = self.constraint(Braces::Constraint)?;
        self.introduced_by("offers", Self::ty)?;
        self.expect("=>")?;
        Ok(TypeKind::Function { formals, guard, result: Box::new(self.type_before(braces)?) })
    }

    /// `a.B[T](x){c}`
    fn named_type(&mut self, braces: Braces) -> Parsed<TypeKind> {
        let (mut path, mut outer_arguments) = (Vec::new(), Vec::new());
        loop {
            path.extend(self.path()?);
            let type_arguments = self.type_arguments()?;
            let arguments = if self.at("(") { self.arguments()? } else { Vec::new() };
            let constraint = self.constraint(braces)?;
            if !self.eat(".") {
                return Ok(TypeKind::Named { path, outer_arguments, type_arguments, arguments, constraint });
            }
            outer_arguments.extend(type_arguments);
        }
    }

    pub fn type_arguments(&mut self) -> Parsed<Vec<Type>> {
        self.square_list(Self::ty)
    }

    /// `[T, U]`, or the old `[+T, -U]`.
    pub fn type_parameters(&mut self) -> Parsed<Vec<Ident>> {
        self.square_list(|parser| {
            if matches!(parser.current(), "+" | "-") {
                parser.advance();
            }
            parser.identifier()
        })
    }

    /// Those of the type parameters that come next, unless all are invariant.
    pub fn variances(&self) -> Vec<Variance> {
        let inside = self.position + 1..self.token(self.position).last;
        let variance = |name: usize| match self.symbol(name - 1) {
            "+" => Variance::Covariant,
            "-" => Variance::Contravariant,
            _ => Variance::Invariant,
        };
        let all: Vec<_> = inside.filter(|&index| self.at("[") && self.is_identifier(index)).map(variance).collect();
        if all.iter().all(|it| *it == Variance::Invariant) { Vec::new() } else { all }
    }

    /// `{a, b}`, if a constraint comes next.
    pub fn constraint(&mut self, braces: Braces) -> Parsed<Vec<Expr>> {
        if !self.at("{") || (braces == Braces::MaybeBody && self.at_body()) {
            return Ok(Vec::new());
        }
        let outer = std::mem::replace(&mut self.in_constraint, true);
        let conjuncts = self.list("{", "}", Self::expression);
        self.in_constraint = outer;
        conjuncts
    }

    /// Whether the braces that come next are a body. A constraint ends in an expression, and more of
    /// the declaration follows it.
    fn at_body(&self) -> bool {
        let close = self.token(self.position).last;
        let innermost_last = (self.position..close).rev().map(|index| self.symbol(index)).find(|&symbol| symbol != "}");
        match self.symbol(close + 1) {
            "=" | ":" | "<:" | "," | "." | "extends" | "implements" | "throws" | "offers" => false,
            // In a script, a block may follow an empty method.
            "{" if close == self.position + 1 => self.is_top_level(),
            "{" | ";" | "@" => matches!(innermost_last, Some(";" | "{")),
            _ => true,
        }
    }

    /// `: T` or `<: T`, if one comes next.
    pub fn declared(&mut self, braces: Braces) -> Parsed<Option<Declared>> {
        let is_bound = self.at("<:");
        if !self.eat(":") && !self.eat("<:") {
            return Ok(None);
        }
        Ok(Some(Declared { ty: self.type_before(braces)?, is_bound }))
    }

    pub fn annotations(&mut self) -> Parsed<Vec<Annotation>> {
        let mut annotations = Vec::new();
        while self.at("@") {
            let start = self.advance();
            let path = self.path()?;
            let type_arguments = self.type_arguments()?;
            let arguments = if self.at("(") && !self.at_closure() { self.arguments()? } else { Vec::new() };
            annotations.push(Annotation { path, type_arguments, arguments, span: self.since(start) });
        }
        Ok(annotations)
    }

    /// Whether a name with a type comes next: `x:`, `[i,j]:` or `p[i,j]:`.
    pub fn at_typed_name(&self) -> bool {
        let name_end = self.position + usize::from(self.at_identifier());
        let end = if self.symbol(name_end) == "[" { self.after(name_end) } else { name_end };
        end > self.position && matches!(self.symbol(end), ":" | "<:")
    }

    fn at_formal(&self) -> bool {
        matches!(self.current(), "val" | "var" | "final" | "clocked" | "@") || self.at_typed_name()
    }

    fn unnamed_formal(&mut self) -> Parsed<Formal> {
        let ty = self.ty()?;
        let span = ty.span;
        let declared = Some(Declared { ty, is_bound: false });
        Ok(Formal {
            annotations: Annotations::default(),
            is_var: false,
            name: None,
            components: Vec::new(),
            declared,
            span,
        })
    }

    /// A parameter. X10 lets its name be left out, but not its type.
    pub fn formal(&mut self) -> Parsed<Formal> {
        if !self.at_formal() {
            let formal = self.unnamed_formal()?;
            if self.at_identifier() {
                return Err(self.name_after_type(formal.span));
            }
            return Ok(formal);
        }
        let formal = self.variable()?;
        if formal.declared.is_none() { Err(self.expected("`:` and a type")) } else { Ok(formal) }
    }

    pub fn formals(&mut self) -> Parsed<Vec<Formal>> {
        self.list("(", ")", Self::formal)
    }

    /// The error for a declaration in the style of Java.
    pub fn name_after_type(&self, ty: Span) -> Box<Diagnostic> {
        let (name, ty) = (self.source(self.span()), self.source(ty));
        Diagnostic::at(self.span(), format!("unexpected name `{name}`"))
            .note(format!("a declaration gives the name before the type, as in `{name}:{ty}`"))
            .into()
    }

    /// `var p[i,j]:T`, where the keyword and the type may be missing.
    pub fn variable(&mut self) -> Parsed<Formal> {
        let annotations = self.modifiers()?.annotations;
        let is_var = !self.eat("val") && self.eat("var");
        self.declarator(annotations, is_var)
    }

    pub fn declarator(&mut self, annotations: Annotations, is_var: bool) -> Parsed<Formal> {
        let start = self.span();
        let name = if self.at("[") { None } else { Some(self.identifier()?) };
        let components = self.square_list(Self::identifier)?;
        let declared = self.declared(Braces::Constraint)?;
        Ok(Formal { annotations, is_var, name, components, declared, span: self.since(start) })
    }
}

/// The names of `a.b.c`.
pub fn expression_as_path(mut expr: &Expr) -> Option<Vec<Ident>> {
    let mut path = Vec::new();
    while let ExprKind::Field { target, name } = &expr.kind {
        path.push(name.clone());
        expr = target;
    }
    let ExprKind::Name(first) = &expr.kind else { return None };
    path.push(first.clone());
    path.reverse();
    Some(path)
}

/// Reads again as a type what was parsed as an expression, such as the left side of `<:`.
pub fn expression_as_type(expr: Expr) -> Parsed<Type> {
    let span = expr.span;
    let (name, type_arguments, arguments) = match expr.kind {
        ExprKind::Type(ty) => return Ok(*ty),
        ExprKind::Call { callee, type_arguments, arguments } => (*callee, type_arguments, arguments),
        _ => (expr, Vec::new(), Vec::new()),
    };
    let path = expression_as_path(&name).ok_or_else(|| Diagnostic::at(span, "expected a type, found an expression"))?;
    Ok(Type {
        kind: TypeKind::Named { path, outer_arguments: Vec::new(), type_arguments, arguments, constraint: Vec::new() },
        span,
    })
}
