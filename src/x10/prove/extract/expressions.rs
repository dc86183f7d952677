//! Expressions other than calls and creations.

use super::heap::Location;
use super::value::{Function, Value, arithmetic};
use super::{Extracted, Extractor, Position};
use crate::source::Span;
use crate::vm::bytecode::{BinaryOp, UnaryOp};
use crate::x10::compile::tree::{Constant, Expr, ExprKind, StmtKind};
use crate::x10::compile::types::{BOOLEAN, FieldRef, INT, LONG, Type, fits};
use crate::x10::prove::algebra::{Formula, Poly};
use crate::x10::prove::kernel::Slot;
use num_traits::ToPrimitive;
use std::rc::Rc;

pub fn constant(constant: Option<&Constant>) -> Value {
    if let Some(Constant::Scalar(scalar)) = constant { Value::of_scalar(*scalar) } else { Value::Opaque }
}

/// In bits, for the types whose values are followed.
pub fn width(ty: &Type) -> Option<u32> {
    [(INT, 32), (LONG, 64)].into_iter().find(|(it, _)| it == ty).map(|(_, bits)| bits)
}

fn is_integer(ty: &Type) -> bool {
    width(ty).is_some()
}

/// Forgets a number that is not one of this type, such as a constant that has overflowed.
fn as_type(value: Value, ty: &Type) -> Value {
    let (Some(number), Some(primitive)) = (value.number(), ty.primitive()) else { return value };
    let is_in_range = number.constant().is_none_or(|it| it.to_i128().is_some_and(|it| fits(primitive, it)));
    if is_integer(ty) && is_in_range { value } else { Value::Opaque }
}

impl Extractor<'_, '_> {
    pub fn value(&mut self, expr: &Expr) -> Extracted<Value> {
        let value = self.lent(expr)?;
        self.expose(value.sites());
        Ok(value)
    }

    /// A value that is not exposed yet. Whoever keeps it, other than in a `val` parameter, exposes it.
    fn lent(&mut self, expr: &Expr) -> Extracted<Value> {
        Ok(as_type(self.deeper(expr.span, |it| it.evaluate(expr))?, &expr.ty))
    }

    /// Lent, and with their places.
    pub fn arguments(&mut self, exprs: &[Expr]) -> Extracted<Vec<(Value, Span)>> {
        exprs.iter().map(|expr| Ok((self.lent(expr)?, expr.span))).collect()
    }

    /// The result of an operation that wraps around where it leaves the expression's type.
    fn wrapping(&mut self, result: Value, expr: &Expr) -> Value {
        let (Some(number), Some(bits)) = (result.number(), width(&expr.ty)) else { return result };
        if self.fits(vec![number.clone()], bits, expr.span) { result } else { Value::Opaque }
    }

    /// False if the product may need more bits at a small size.
    pub fn fits(&mut self, factors: Vec<Poly>, bits: u32, span: Span) -> bool {
        let origin = (span, self.users(span));
        let fits = !self.overflowing.contains(&origin);
        if fits {
            self.ranges.note(factors, bits, origin);
        }
        fits
    }

    fn evaluate(&mut self, expr: &Expr) -> Extracted<Value> {
        let span = expr.span;
        Ok(match &expr.kind {
            ExprKind::Constant(known) => constant(Some(known)),
            ExprKind::Local(local) => self.local(*local, span)?,
            ExprKind::Static(field) => self.static_field(*field, span)?,
            ExprKind::Field(object, field) => {
                let object = self.lent(object)?;
                self.field(&object, *field, span)?
            }
            ExprKind::SetLocal(local, value) => {
                let value = self.value(value)?;
                self.set_local(*local, &value, &expr.ty, span)?;
                value
            }
            ExprKind::SetField(object, field, value) => {
                if self.library_name(self.world[*field].owner) == "x10.array.Array" {
                    return Err(self.outside(span, "an array that shares or changes its storage"));
                }
                let (object, value, ty) = (self.lent(object)?, self.value(value)?, self.world.field_type(*field));
                let is_certain = self.world[*field].is_var
                    || self.always_runs(&|it| matches!(&it.kind, StmtKind::Expr(it) if std::ptr::eq(it, expr)));
                let known = if is_certain { &value } else { &Value::Opaque };
                self.write(&Location::scalar(&object, Slot::Field(*field), span), known, &ty)?;
                value
            }
            ExprKind::Call(call) => self.call(call, &expr.ty, span)?,
            ExprKind::Apply(operands) => {
                let operands = self.arguments(operands)?;
                self.apply(&operands[0].0, operands[1..].iter().map(|(value, _)| value.clone()).collect(), span)?
            }
            ExprKind::New(new) => self.new_object(new, &expr.ty, span)?,
            ExprKind::Rail(elements) => {
                let elements = self.arguments(elements)?;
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
                sites: self.sites_named_in(&closure.body),
                is_library: self.frame.caller.is_some(),
            })),
            ExprKind::Unary(op, operand) => match (op, self.value(operand)?) {
                (UnaryOp::Negate, Value::Number(number)) => self.wrapping(Value::Number(number.negated()), expr),
                (UnaryOp::Not, Value::Truth(formula)) => Value::of_truth(formula.negated()),
                _ => Value::Opaque,
            },
            ExprKind::Binary(op, left, right) => match (op, self.value(left)?, self.value(right)?) {
                (_, Value::Number(one), Value::Number(other)) => {
                    let result = arithmetic(*op, &one, &other, &self.position.facts);
                    let only_shrinks = matches!(op, BinaryOp::Rem | BinaryOp::And | BinaryOp::Shr);
                    if only_shrinks { result } else { self.wrapping(result, expr) }
                }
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
                (Value::Null, Value::Null) => Value::Truth(Formula::TRUE),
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
            // A cast from or to a type parameter may convert a number.
            ExprKind::Convert(operand) | ExprKind::Cast(operand) => match self.value(operand)? {
                Value::Number(_) if matches!(expr.ty, Type::Parameter(_)) => Value::Opaque,
                value if expr.ty == INT => self.wrapping(value, expr),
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
        let is_array = self.library_name(owner).starts_with("x10.array.Array");
        let dimension = name.strip_prefix("numElems_").and_then(|number| number.parse::<usize>().ok());
        if !(is_array || self.library_name(owner) == "x10.lang.Rail") || (name != "size" && dimension.is_none()) {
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
        let Some(initializer) = self.world[field].initializer else { return Err(self.outside(span, "a native field")) };
        let (_, value) = self.nested(|it| {
            it.position = Position { initializing: Some(field), ..Position::default() };
            it.inline(initializer, Vec::new(), span)
        })?;
        self.statics.insert(field, value.clone());
        Ok(value)
    }
}
