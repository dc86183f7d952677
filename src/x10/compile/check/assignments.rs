//! `=`, `+=` and `++` on locals, fields and elements.

use super::Checker;
use super::conversions::converted;
use super::variables::{Boundary, Qualifier, Variable};
use crate::source::Span;
use crate::vm::bytecode::Primitive;
use crate::x10::compile::tree::{Expr, ExprKind, LocalRef, Stmt};
use crate::x10::compile::types::{FieldRef, Type, is_numeric, number};
use crate::x10::compile::world::{Checked, Meaning, error};
use crate::x10::syntax::ast::{self, BinaryOperator, MethodName};

enum Destination {
    Local(LocalRef),
    Field(Expr, FieldRef, Type),
    /// The receiver is missing for a static `operator this(i)=(v)`.
    Element(Type, Option<Expr>, Vec<Expr>),
}

impl<'a> Checker<'_, 'a> {
    pub fn assign(
        &mut self,
        operator: Option<BinaryOperator>,
        target: &'a ast::Expr,
        value: &'a ast::Expr,
        span: Span,
    ) -> Checked<Expr> {
        let destination = self.destination(target);
        let value = self.value(value);
        let Some(operator) = operator else { return self.store(destination?, value, target.span) };
        let mut prelude = Vec::new();
        let destination = self.settle(destination?, &mut prelude);
        let old = self.load(&destination, target.span)?;
        // As in Java, `i += 1` narrows its result to the type of `i`.
        let narrow = old.ty.primitive().filter(|&it| is_numeric(it) && value.ty.primitive().is_some_and(is_numeric));
        let new = self.binary(operator, old, value, span)?;
        let new = match narrow {
            Some(primitive) => converted(new, primitive),
            None => new,
        };
        Ok(self.store(destination, new, target.span)?.after(prelude))
    }

    pub fn step(
        &mut self,
        operator: BinaryOperator,
        is_prefix: bool,
        target: &'a ast::Expr,
        span: Span,
    ) -> Checked<Expr> {
        let mut prelude = Vec::new();
        let destination = self.destination(target)?;
        let destination = self.settle(destination, &mut prelude);
        let mut old = self.load(&destination, target.span)?;
        if !is_prefix {
            old = self.stable(old, &mut prelude);
        }
        let one = number(old.ty.primitive().filter(|&it| is_numeric(it)).unwrap_or(Primitive::Int), 1);
        let new = self.binary(operator, old.clone(), Expr::scalar(one, span), span)?;
        let stored = self.store(destination, new, target.span)?;
        if is_prefix {
            return Ok(stored.after(prelude));
        }
        prelude.push(stored.into_statement());
        Ok(old.after(prelude))
    }

    fn destination(&mut self, target: &'a ast::Expr) -> Checked<Destination> {
        let span = target.span;
        if let ast::ExprKind::Call { callee, arguments, .. } = &target.kind {
            let (ty, receiver) = match self.qualifier(callee)? {
                Qualifier::Value(value) | Qualifier::Super(value) => (value.ty.clone(), Some(value)),
                Qualifier::Name(Meaning::Types(names)) => (self.world.qualifier_type(&self.scope, names, span)?, None),
                Qualifier::Name(package) => return Err(self.not_a_value(package, callee.span)),
            };
            return Ok(Destination::Element(ty, receiver, self.values(arguments)));
        }
        match self.place(target)? {
            Variable::Local(visible) => self.reach(visible, true, span).map(Destination::Local),
            Variable::Field(object, field, ty) if self.world[field].is_var || self.may_initialize(&object, field) => {
                Ok(Destination::Field(object, field, ty))
            }
            Variable::Field(_, field, _) | Variable::Static(field) => {
                error(span, format!("`{}` is a `val` and cannot be assigned", self.world[field].name))
            }
            Variable::Computed(_) => error(span, "a property cannot be assigned"),
        }
    }

    /// A constructor gives values to the `val` fields of its own class that have none yet.
    fn may_initialize(&self, object: &Expr, field: FieldRef) -> bool {
        let field = &self.world[field];
        self.world[self.method].is_constructor()
            && matches!(object.kind, ExprKind::Local(local) if Some(local) == self.this)
            && field.owner == self.class
            && field.initializer.is_none()
            && !field.is_hidden()
            && self.boundaries.iter().all(|it| matches!(it, Boundary::Async | Boundary::Finish))
    }

    /// Evaluates the parts of a destination once, so that it can be both read and written.
    fn settle(&mut self, destination: Destination, prelude: &mut Vec<Stmt>) -> Destination {
        match destination {
            Destination::Local(_) => destination,
            Destination::Field(object, field, ty) => Destination::Field(self.stable(object, prelude), field, ty),
            Destination::Element(ty, receiver, indices) => {
                let receiver = receiver.map(|receiver| self.stable(receiver, prelude));
                Destination::Element(ty, receiver, indices.into_iter().map(|it| self.stable(it, prelude)).collect())
            }
        }
    }

    fn load(&mut self, destination: &Destination, span: Span) -> Checked<Expr> {
        match destination {
            Destination::Local(local) => Ok(self.read(*local, span)),
            Destination::Field(object, field, ty) => {
                Ok(Expr::new(ExprKind::Field(Box::new(object.clone()), *field), ty.clone(), span))
            }
            Destination::Element(_, Some(receiver), indices) => self.apply(receiver.clone(), &[], indices, span),
            Destination::Element(ty, None, indices) => self.call_static(ty, &MethodName::Apply, &[], indices, span),
        }
    }

    fn store(&mut self, destination: Destination, value: Expr, span: Span) -> Checked<Expr> {
        match destination {
            Destination::Local(local) => {
                let ty = self.locals[local.0].ty.clone();
                let value = self.coerce(value, &ty);
                let declared = self.visible.iter().rfind(|it| it.local == local).and_then(|it| it.declared);
                Ok(Expr::new(ExprKind::SetLocal(local, Box::new(self.constrained(value, declared))), ty, span))
            }
            Destination::Field(object, field, ty) => {
                let value = self.coerce(value, &ty);
                let value = self.constrained_by_field(value, field);
                Ok(Expr::new(ExprKind::SetField(Box::new(object), field, Box::new(value)), ty, span))
            }
            Destination::Element(ty, Some(receiver), indices) if self.sets_by_name(&ty) => {
                let mut prelude = Vec::new();
                let receiver = self.stable(receiver, &mut prelude);
                let mut arguments: Vec<_> = indices.into_iter().map(|it| self.stable(it, &mut prelude)).collect();
                arguments.insert(0, value);
                Ok(self.call_named(receiver, "set", &arguments, span)?.after(prelude))
            }
            Destination::Element(ty, receiver, mut arguments) => {
                arguments.push(value);
                match receiver {
                    Some(receiver) => self.call_method(receiver, &MethodName::Set, &[], &arguments, span),
                    None => self.call_static(&ty, &MethodName::Set, &[], &arguments, span),
                }
            }
        }
    }
}
