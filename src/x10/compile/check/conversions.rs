//! Implicit conversions and casts.

use super::Checker;
use super::overloads::Chosen;
use crate::source::{Diagnostic, Span};
use crate::vm::bytecode::{Primitive, Value};
use crate::x10::compile::tree::{Constant, Expr, ExprKind};
use crate::x10::compile::types::{INT, LONG, Type, fits, is_numeric, widens};
use crate::x10::compile::world::{Checked, Problem, error, require_known};
use crate::x10::syntax::ast::MethodName;

/// How far an argument is from a formal; overloading prefers the nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Distance {
    Subtype,
    Widening,
    /// A rail literal takes another element type.
    Retyping,
    Operator,
    /// Only in the old dialect: from our library's Long to the program's Int, or a constant that fits.
    Narrowing,
}

pub fn converted(value: Expr, to: Primitive) -> Expr {
    let (ty, span) = (Type::Primitive(to), value.span);
    if value.ty == ty { value } else { Expr::new(ExprKind::Convert(Box::new(value)), ty, span) }
}

impl Checker<'_, '_> {
    pub fn distance(&mut self, value: &Expr, to: &Type) -> Option<Distance> {
        if self.world.is_subtype(&value.ty, to) {
            return Some(Distance::Subtype);
        }
        if let (Type::Primitive(from), Type::Primitive(to)) = (&value.ty, to) {
            let narrows = self.is_legacy()
                && match value.kind {
                    ExprKind::Constant(Constant::Scalar(Value::Int(constant))) => fits(*to, constant.into()),
                    _ => value.ty == LONG && *to == Primitive::Int,
                };
            let narrows = narrows || self.changes_sign_alone(*from, *to);
            return if widens(*from, *to) { Some(Distance::Widening) } else { narrows.then_some(Distance::Narrowing) };
        }
        if let (ExprKind::Rail(elements), Some(element)) = (&value.kind, self.world.rail_element(to))
            && elements.iter().all(|it| self.distance(it, &element).is_some())
        {
            return Some(Distance::Retyping);
        }
        if self.conversion_operator(value, to, &MethodName::ImplicitConversion).is_some() {
            return Some(Distance::Operator);
        }
        self.legacy_adapter(value, to).map(|_| Distance::Narrowing)
    }

    /// Converts implicitly, or reports that it cannot be done.
    pub fn coerce(&mut self, value: Expr, to: &Type) -> Expr {
        let span = value.span;
        let coerced = self.try_coerce(value, to);
        self.or_unsupported(coerced, span)
    }

    fn try_coerce(&mut self, value: Expr, to: &Type) -> Checked<Expr> {
        let span = value.span;
        match (self.distance(&value, to), to.primitive()) {
            (Some(Distance::Subtype), _) => Ok(value),
            (Some(Distance::Widening | Distance::Narrowing), Some(to)) => {
                self.world.evidence.narrows |= value.ty == LONG && to == Primitive::Int;
                Ok(converted(value, to))
            }
            (Some(Distance::Retyping), _) => self.retype_rail(value, to, Self::try_coerce),
            (Some(Distance::Operator), _) => {
                match self.conversion_operator(&value, to, &MethodName::ImplicitConversion) {
                    Some(chosen) => self.invoke(chosen, None, &[value], span),
                    None => Ok(value),
                }
            }
            _ if matches!(value.kind, ExprKind::Unsupported(_)) => Ok(value),
            _ => {
                if let Some(adapter) = self.legacy_adapter(&value, to) {
                    return Ok(adapter);
                }
                require_known([&value.ty, to])?;
                if let Some(gap) = self.missing_conversion(to) {
                    return Err(gap);
                }
                let message = format!("expected {}, found {}", self.world.show(to), self.world.show(&value.ty));
                let mut diagnostic = Diagnostic::at(span, message);
                if (&value.ty, to) == (&LONG, &INT) {
                    let note = "an Int literal is written `1n`; for a program of X10 2.3 or earlier, use --dialect 2.3";
                    diagnostic = diagnostic.note(note);
                }
                Err(diagnostic.into())
            }
        }
    }

    fn missing_conversion(&mut self, to: &Type) -> Option<Problem> {
        to.class()?;
        self.world.missing_overload(to, &MethodName::ImplicitConversion, 1)
    }

    fn retype_rail(
        &mut self,
        rail: Expr,
        to: &Type,
        each: fn(&mut Self, Expr, &Type) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let (ExprKind::Rail(elements), Some(element)) = (rail.kind, self.world.rail_element(to)) else {
            return error(rail.span, "this is not a rail literal");
        };
        let elements = elements.into_iter().map(|it| each(self, it, &element)).collect::<Checked<_>>()?;
        Ok(Expr::new(ExprKind::Rail(elements), to.clone(), rail.span))
    }

    /// A user-defined conversion, declared by either of the two classes.
    fn conversion_operator(&mut self, value: &Expr, to: &Type, name: &MethodName) -> Option<Chosen> {
        let mut found = Vec::new();
        for owner in [to, &value.ty].into_iter().filter(|ty| ty.class().is_some()) {
            for candidate in self.world.find_methods(owner, name) {
                found.extend(self.converter(&candidate, value, to));
            }
        }
        self.most_specific(found).into_iter().next()
    }

    /// `value as to`, apart from constraints.
    pub fn cast(&mut self, value: Expr, to: &Type) -> Checked<Expr> {
        let (from, span) = (value.ty.clone(), value.span);
        require_known([&from, to])?;
        let checked = |value| Ok(Expr::new(ExprKind::Cast(Box::new(value)), to.clone(), span));
        match (&from, to) {
            (Type::Primitive(one), Type::Primitive(other)) => {
                let is_allowed = [*one, *other].iter().all(|&it| is_numeric(it) || it == Primitive::Char);
                if one == other || is_allowed {
                    return Ok(converted(value, *other));
                }
            }
            _ if self.world.is_subtype(&from, to) || self.world.is_subtype(to, &from) => return checked(value),
            _ if matches!(value.kind, ExprKind::Rail(_)) && self.world.rail_element(to).is_some() => {
                return self.retype_rail(value, to, Self::cast);
            }
            _ => {
                for name in [MethodName::ExplicitConversion, MethodName::ImplicitConversion] {
                    if let Some(chosen) = self.conversion_operator(&value, to, &name) {
                        return checked(self.invoke(chosen, None, &[value], span)?);
                    }
                }
                if let Some(adapter) = self.legacy_adapter(&value, to) {
                    return Ok(adapter);
                }
                if self.world.may_overlap(&from, to) {
                    return checked(value);
                }
            }
        }
        match self.missing_conversion(to) {
            Some(gap) => Err(gap),
            None => self.cannot(span, "cannot cast", &from, "to", to),
        }
    }

    pub fn cannot<T>(&self, span: Span, verb: &str, one: &Type, joint: &str, other: &Type) -> Checked<T> {
        error(span, format!("{verb} {} {joint} {}", self.world.show(one), self.world.show(other)))
    }
}
