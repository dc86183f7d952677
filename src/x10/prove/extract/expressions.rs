//! Expressions other than calls and creations.

use super::heap::Location;
use super::value::{Function, Value, arithmetic};
use super::{Extracted, Extractor, Position};
use crate::source::Span;
use crate::x10::bytecode::{BinaryOp, UnaryOp};
use crate::x10::compile::tree::{Constant, Expr, ExprKind};
use crate::x10::compile::types::{BOOLEAN, FieldRef, INT, LONG, Type, fits};
use crate::x10::prove::algebra::{Formula, Poly};
use crate::x10::prove::kernel::Slot;
use num_traits::ToPrimitive;
use std::rc::Rc;

pub fn constant(constant: Option<&Constant>) -> Value {
    if let Some(Constant::Scalar(scalar)) = constant { Value::of_scalar(*scalar) } else { Value::Opaque }
}

fn is_integer(ty: &Type) -> bool {
    *ty == LONG || *ty == INT
}

/// Forgets a number that is not one of this type, such as a constant that has overflowed.
fn as_type(value: Value, ty: &Type) -> Value {
    let (Some(number), Some(primitive)) = (value.number(), ty.primitive()) else { return value };
    let is_in_range = number.constant().is_none_or(|it| it.to_i128().is_some_and(|it| fits(primitive, it)));
    if is_integer(ty) && is_in_range { value } else { Value::Opaque }
}

impl Extractor<'_, '_> {
    pub fn value(&mut self, expr: &Expr) -> Extracted<Value> {
        Ok(as_type(self.deeper(expr.span, |it| it.evaluate(expr))?, &expr.ty))
    }

    /// With their places.
    pub fn values(&mut self, exprs: &[Expr]) -> Extracted<Vec<(Value, Span)>> {
        exprs.iter().map(|expr| Ok((self.value(expr)?, expr.span))).collect()
    }

    fn evaluate(&mut self, expr: &Expr) -> Extracted<Value> {
        let span = expr.span;
        Ok(match &expr.kind {
            ExprKind::Constant(known) => constant(Some(known)),
            ExprKind::Local(local) => self.local(*local, span)?,
            ExprKind::Static(field) => self.static_field(*field, span)?,
            ExprKind::Field(object, field) => {
                let object = self.value(object)?;
                self.field(&object, *field, span)?
            }
            ExprKind::SetLocal(local, value) => {
                let value = self.value(value)?;
                self.set_local(*local, &value, &expr.ty, span)?;
                value
            }
            ExprKind::SetField(object, field, value) => {
                if self.world[self.world[*field].owner].name == "x10.array.Array" {
                    return Err(self.outside(span, "an array that shares or changes its storage"));
                }
                let (object, value, ty) = (self.value(object)?, self.value(value)?, self.world.field_type(*field));
                self.write(&Location::scalar(&object, Slot::Field(*field), span), &value, &ty)?;
                value
            }
            ExprKind::Call(call) => self.call(call, &expr.ty, span)?,
            ExprKind::Apply(operands) => {
                let operands = self.values(operands)?;
                self.apply(&operands[0].0, operands[1..].iter().map(|(value, _)| value.clone()).collect(), span)?
            }
            ExprKind::New(new) => self.new_object(new, &expr.ty, span)?,
            ExprKind::Rail(elements) => {
                let elements = self.values(elements)?;
                let rail = self.allocate(&expr.ty, vec![Value::Number(Poly::number(elements.len()))], span);
                for (element, _) in &elements {
                    self.remember(&Location::scalar(&Value::Opaque, Slot::Elements, span), &rail, element);
                }
                Value::Object(rail)
            }
            ExprKind::Closure(closure) => Value::Closure(Rc::new(Function {
                closure: closure.clone(),
                around: self.frame.body.clone(),
                locals: self.frame.locals.clone(),
                is_library: self.frame.caller.is_some(),
            })),
            ExprKind::Unary(op, operand) => match (op, self.value(operand)?) {
                (UnaryOp::Negate, Value::Number(number)) => Value::Number(number.negated()),
                (UnaryOp::Not, Value::Truth(formula)) => Value::of_truth(formula.negated()),
                _ => Value::Opaque,
            },
            ExprKind::Binary(op, left, right) => match (op, self.value(left)?, self.value(right)?) {
                (_, Value::Number(one), Value::Number(other)) => arithmetic(*op, &one, &other, &self.position.facts),
                (BinaryOp::And, one, other) if expr.ty == BOOLEAN => {
                    Value::of_truth(Formula::all([one.truth(), other.truth()]))
                }
                (BinaryOp::Or, one, other) if expr.ty == BOOLEAN => {
                    Value::of_truth(Formula::any([one.truth(), other.truth()]))
                }
                _ => Value::Opaque,
            },
            ExprKind::Equal(left, right) => match (self.value(left)?, self.value(right)?) {
                (Value::Number(one), Value::Number(other)) if is_integer(&left.ty) && left.ty == right.ty => {
                    Value::Truth(Formula::equal(&one, &other))
                }
                (Value::Null, Value::Null) if left.ty.class().is_some() && right.ty == Type::Null => {
                    Value::Truth(if self.world.is_reference(&left.ty) { Formula::TRUE } else { Formula::Unknown })
                }
                _ => Value::Opaque,
            },
            ExprKind::Concat(left, right) => {
                self.printed(left)?;
                self.printed(right)?;
                Value::Opaque
            }
            ExprKind::Conditional(test, then, otherwise) => {
                let condition = self.value(test)?.truth();
                self.branch(&condition, test.span, &mut |it, side| it.value([then, otherwise][side]))?
            }
            ExprKind::Convert(operand) => self.value(operand)?,
            // A cast to a type parameter may convert a number.
            ExprKind::Cast(operand) => match self.value(operand)? {
                Value::Number(_) if matches!(expr.ty, Type::Parameter(_)) => Value::Opaque,
                value => value,
            },
            ExprKind::InstanceOf(operand, _) => self.value(operand).map(|_| Value::Opaque)?,
            ExprKind::TypeTest(_) => Value::Opaque,
            ExprKind::Sequence(statements, value) => {
                statements.iter().try_for_each(|statement| self.statement(statement, None))?;
                self.value(value)?
            }
            ExprKind::At(..) => return Err(self.outside(span, "a change of place")),
            ExprKind::Collect(..) => return Err(self.outside(span, "a collecting finish")),
            ExprKind::Unsupported(feature) => return Err(self.outside(span, feature)),
        })
    }

    /// Evaluates what is turned into text, which must not run a `toString` that reads memory.
    pub fn printed(&mut self, expr: &Expr) -> Extracted<()> {
        let is_plain = matches!(self.value(expr)?, Value::Number(_))
            || matches!(expr.ty, Type::Primitive(_) | Type::Null)
            || expr.ty == self.world.string();
        if is_plain { Ok(()) } else { Err(self.outside(expr.span, "turning an object into text")) }
    }

    fn field(&mut self, object: &Value, field: FieldRef, span: Span) -> Extracted<Value> {
        let (owner, name) = (self.world[field].owner, self.world[field].name);
        let is_array = self.world.is_library(owner) && self.world[owner].name.starts_with("x10.array.Array");
        let dimension = name.strip_prefix("numElems_").and_then(|number| number.parse::<usize>().ok());
        if !(is_array || self.world[owner].name == "x10.lang.Rail") || (name != "size" && dimension.is_none()) {
            return self.read(&Location::scalar(object, Slot::Field(field), span));
        }
        self.with_object(object, span, &|it, object| {
            let extents = object.map_or(vec![Value::Opaque], |object| it.extents(object));
            Ok(match dimension {
                Some(dimension) => extents.get(dimension - 1).cloned().unwrap_or(Value::Opaque),
                None => extents
                    .into_iter()
                    .reduce(|size, extent| match (size, extent) {
                        (Value::Number(size), Value::Number(extent)) => arithmetic(BinaryOp::Mul, &size, &extent, &[]),
                        _ => Value::Opaque,
                    })
                    .unwrap_or(Value::Opaque),
            })
        })
    }

    /// An initialiser has ended before anyone gets its value, so its accesses to its own objects
    /// cannot race.
    fn static_field(&mut self, field: FieldRef, span: Span) -> Extracted<Value> {
        if let Some(known) = self.statics.get(&field) {
            return Ok(known.clone());
        }
        let Some(initializer) = self.world[field].initializer else { return Ok(Value::Opaque) };
        let (_, value) = self.nested(|it| {
            it.position = Position { initializing: Some(field), ..Position::default() };
            it.inline(initializer, Vec::new(), span)
        })?;
        self.statics.insert(field, value.clone());
        Ok(value)
    }
}
