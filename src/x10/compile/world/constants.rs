//! Constant folding.

use super::{Lazy, World};
use crate::vm::bytecode::{Value, arithmetic};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Constant, Expr, ExprKind};
use crate::x10::compile::types::FieldRef;
use crate::x10::natives;

/// Constants can double a string at each step.
const MAX_FOLDED_TEXT: usize = 1 << 16;

impl World<'_> {
    /// The value of a static field, if it is known without running anything.
    pub fn constant(&mut self, field: FieldRef) -> Option<Constant> {
        match &self[field].constant {
            Lazy::Done(constant) => return constant.clone(),
            Lazy::InProgress => return None,
            Lazy::Pending => self[field].constant = Lazy::InProgress,
        }
        let body = self[field].initializer.map(|initializer| self.body(initializer));
        let constant = body.clone().flatten().and_then(|body| self.fold(body.value()?));
        self[field].constant = if matches!(body, Some(None)) { Lazy::Pending } else { Lazy::Done(constant.clone()) };
        constant
    }

    pub fn fold(&mut self, expr: &Expr) -> Option<Constant> {
        let value = match &expr.kind {
            ExprKind::Constant(constant) => return Some(constant.clone()),
            ExprKind::Static(field) => return self.constant(*field),
            ExprKind::Unary(op, operand) => arithmetic::unary(*op, self.fold_scalar(operand)?),
            ExprKind::Convert(operand) => arithmetic::convert(expr.ty.primitive()?, self.fold_scalar(operand)?),
            ExprKind::Binary(op, left, right) => {
                arithmetic::binary(*op, self.fold_scalar(left)?, self.fold_scalar(right)?)?
            }
            ExprKind::Equal(left, right) => Value::Boolean(self.fold_scalar(left)? == self.fold_scalar(right)?),
            ExprKind::Conditional(condition, then, otherwise) => {
                let holds = self.fold_scalar(condition)? == Value::Boolean(true);
                return deeper(|| self.fold(if holds { then } else { otherwise }));
            }
            ExprKind::Concat(left, right) => {
                let text = [self.fold_text(left)?, self.fold_text(right)?].concat();
                return (text.len() <= MAX_FOLDED_TEXT).then_some(Constant::Text(text));
            }
            _ => return None,
        };
        Some(Constant::Scalar(value))
    }

    pub fn fold_scalar(&mut self, expr: &Expr) -> Option<Value> {
        match deeper(|| self.fold(expr))? {
            Constant::Scalar(value) => Some(value),
            Constant::Text(_) => None,
        }
    }

    fn fold_text(&mut self, expr: &Expr) -> Option<Vec<u16>> {
        Some(match deeper(|| self.fold(expr))? {
            Constant::Scalar(Value::Char(unit)) => vec![unit],
            Constant::Scalar(value) => natives::to_text(value).encode_utf16().collect(),
            Constant::Text(text) => text,
        })
    }
}
