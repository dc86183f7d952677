//! The locals and instance fields that `-D` can set.

use super::Checker;
use crate::source::Span;
use crate::vm::bytecode::Value;
use crate::x10::compile::tree::{Constant, Expr, ExprKind};
use crate::x10::compile::world::{Settable, spell};

impl Checker<'_, '_> {
    /// The initial value of a variable: `value`, unless that is a constant for which `-D` gives another.
    pub fn settable(&mut self, name: &str, span: Span, value: Expr) -> Expr {
        let has_literals = value.ty.primitive().is_some() || value.ty == self.world.string();
        if self.is_library() || !has_literals || !self.is_constant(&value) {
            return value;
        }
        let (class, method) = (&self.world[self.class].name, spell(self.world[self.method].name));
        let path = if method.is_empty() { format!("{class}.{name}") } else { format!("{class}.{method}.{name}") };
        let value = match self.world.overrides.get(&span) {
            Some(constant) => Expr { kind: ExprKind::Constant(constant.clone()), ..value },
            None => value,
        };
        let size = match value.kind {
            ExprKind::Constant(Constant::Scalar(Value::Int(size))) => Some(size.into()),
            ExprKind::Constant(Constant::Scalar(Value::Long(size))) => Some(size.into()),
            _ => None,
        };
        self.world.settables.push(Settable { path, span, ty: value.ty.clone(), size });
        value
    }

    /// Judges by form, since folding would ask for the types of fields that may still be inferred.
    fn is_constant(&self, value: &Expr) -> bool {
        let mut pending = vec![value];
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Constant(_) | ExprKind::Static(_) => {}
                ExprKind::Local(local) if !self.locals[local.0].is_var => {
                    if !self.world.settables.iter().rev().any(|it| it.span == self.locals[local.0].span) {
                        return false;
                    }
                }
                ExprKind::Unary(_, operand) | ExprKind::Convert(operand) => pending.push(operand),
                ExprKind::Binary(_, left, right) | ExprKind::Concat(left, right) => pending.extend([&**left, right]),
                _ => return false,
            }
        }
        true
    }
}
