//! The operators and conversions of the primitive types. The compiler has checked the operands'
//! types; for any others the result is null.

use super::{BinaryOp, Primitive, UnaryOp, Value};

/// The number that an integer or a Char stands for.
#[inline]
pub fn as_integer(value: Value) -> Option<i128> {
    Some(match value {
        Value::Byte(value) => value.into(),
        Value::Short(value) => value.into(),
        Value::Int(value) => value.into(),
        Value::Long(value) => value.into(),
        Value::UByte(value) => value.into(),
        Value::UShort(value) | Value::Char(value) => value.into(),
        Value::UInt(value) => value.into(),
        Value::ULong(value) => value.into(),
        _ => return None,
    })
}

#[inline]
pub fn as_real(value: Value) -> Option<f64> {
    match value {
        Value::Float(value) => Some(value.into()),
        Value::Double(value) => Some(value),
        _ => None,
    }
}

/// Processors differ in the NaN that they compute, and a run must not.
#[inline]
pub fn canonical(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value }
}

#[inline]
fn canonical_single(value: f32) -> f32 {
    if value.is_nan() { f32::NAN } else { value }
}

/// The operators that integers and reals have in common, after those given.
macro_rules! ordered {
    ($op:expr, $left:expr, $right:expr, { $($arms:tt)* }) => {
        match $op {
            BinaryOp::Less => Value::Boolean($left < $right),
            BinaryOp::LessEqual => Value::Boolean($left <= $right),
            BinaryOp::Greater => Value::Boolean($left > $right),
            BinaryOp::GreaterEqual => Value::Boolean($left >= $right),
            $($arms)*
            _ => Value::Null,
        }
    };
}

macro_rules! integer_operation {
    ($make:path, $op:expr, $left:expr, $right:expr) => {
        ordered!($op, $left, $right, {
            BinaryOp::Add => $make($left.wrapping_add($right)),
            BinaryOp::Sub => $make($left.wrapping_sub($right)),
            BinaryOp::Mul => $make($left.wrapping_mul($right)),
            BinaryOp::Div | BinaryOp::Rem if $right == 0 => return None,
            BinaryOp::Div => $make($left.wrapping_div($right)),
            BinaryOp::Rem => $make($left.wrapping_rem($right)),
            BinaryOp::And => $make($left & $right),
            BinaryOp::Or => $make($left | $right),
            BinaryOp::Xor => $make($left ^ $right),
        })
    };
}

macro_rules! real_operation {
    ($make:expr, $op:expr, $left:expr, $right:expr) => {
        ordered!($op, $left, $right, {
            BinaryOp::Add => $make($left + $right),
            BinaryOp::Sub => $make($left - $right),
            BinaryOp::Mul => $make($left * $right),
            BinaryOp::Div => $make($left / $right),
            BinaryOp::Rem => $make($left % $right),
        })
    };
}

/// `None` for an integer division by zero.
#[inline]
pub fn binary(op: BinaryOp, left: Value, right: Value) -> Option<Value> {
    if matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UnsignedShr) {
        return Some(as_integer(right).map_or(Value::Null, |count| shift(op, left, count as u32)));
    }
    let (single, double) = (|value| Value::Float(canonical_single(value)), |value| Value::Double(canonical(value)));
    Some(match (left, right) {
        (Value::Long(left), Value::Long(right)) => integer_operation!(Value::Long, op, left, right),
        (Value::Int(left), Value::Int(right)) => integer_operation!(Value::Int, op, left, right),
        (Value::Short(left), Value::Short(right)) => integer_operation!(Value::Short, op, left, right),
        (Value::Byte(left), Value::Byte(right)) => integer_operation!(Value::Byte, op, left, right),
        (Value::ULong(left), Value::ULong(right)) => integer_operation!(Value::ULong, op, left, right),
        (Value::UInt(left), Value::UInt(right)) => integer_operation!(Value::UInt, op, left, right),
        (Value::UShort(left), Value::UShort(right)) => integer_operation!(Value::UShort, op, left, right),
        (Value::UByte(left), Value::UByte(right)) => integer_operation!(Value::UByte, op, left, right),
        (Value::Char(left), Value::Char(right)) => integer_operation!(Value::Char, op, left, right),
        (Value::Double(left), Value::Double(right)) => real_operation!(double, op, left, right),
        (Value::Float(left), Value::Float(right)) => real_operation!(single, op, left, right),
        (Value::Boolean(left), Value::Boolean(right)) => match op {
            BinaryOp::And => Value::Boolean(left & right),
            BinaryOp::Or => Value::Boolean(left | right),
            BinaryOp::Xor => Value::Boolean(left ^ right),
            _ => Value::Null,
        },
        _ => Value::Null,
    })
}

/// The count is taken modulo the width. Both back ends widen a Byte or a Short with its sign before
/// `>>>`, so for them it is the same as `>>`.
fn shift(op: BinaryOp, operand: Value, count: u32) -> Value {
    macro_rules! by_type {
        ($($name:ident)*) => {
            match (op, operand) {
                (BinaryOp::UnsignedShr, Value::Int(value)) => Value::Int((value as u32).wrapping_shr(count) as i32),
                (BinaryOp::UnsignedShr, Value::Long(value)) => Value::Long((value as u64).wrapping_shr(count) as i64),
                $((BinaryOp::Shl, Value::$name(value)) => Value::$name(value.wrapping_shl(count)),)*
                $((_, Value::$name(value)) => Value::$name(value.wrapping_shr(count)),)*
                _ => Value::Null,
            }
        };
    }
    by_type!(Byte Short Int Long UByte UShort UInt ULong)
}

#[inline]
pub fn unary(op: UnaryOp, operand: Value) -> Value {
    match (op, operand) {
        (UnaryOp::Not, Value::Boolean(value)) => Value::Boolean(!value),
        (UnaryOp::Negate, Value::Float(value)) => Value::Float(canonical_single(-value)),
        (UnaryOp::Negate, Value::Double(value)) => Value::Double(canonical(-value)),
        _ => as_integer(operand)
            .map_or(Value::Null, |value| like(operand, if op == UnaryOp::Not { !value } else { -value })),
    }
}

/// Rust's casts do what the report asks: an integer keeps its low bits, and a real is rounded
/// towards zero and then limited to the type's range.
macro_rules! cast {
    ($to:expr, $number:expr) => {
        match $to {
            Primitive::Boolean => Value::Null,
            Primitive::Char => Value::Char($number as u16),
            Primitive::Byte => Value::Byte($number as i8),
            Primitive::Short => Value::Short($number as i16),
            Primitive::Int => Value::Int($number as i32),
            Primitive::Long => Value::Long($number as i64),
            Primitive::UByte => Value::UByte($number as u8),
            Primitive::UShort => Value::UShort($number as u16),
            Primitive::UInt => Value::UInt($number as u32),
            Primitive::ULong => Value::ULong($number as u64),
            Primitive::Float => Value::Float(canonical_single($number as f32)),
            Primitive::Double => Value::Double(canonical($number as f64)),
        }
    };
}

/// `number` converted to the type of `model`.
#[inline]
pub fn like(model: Value, number: i128) -> Value {
    model.primitive().map_or(Value::Null, |to| cast!(to, number))
}

#[inline]
pub fn convert(to: Primitive, operand: Value) -> Value {
    match operand {
        _ if operand.primitive() == Some(to) => operand,
        Value::Boolean(truth) => cast!(to, i32::from(truth)),
        Value::Int(number) if to == Primitive::Boolean => Value::Boolean(number & 1 == 1),
        Value::Long(number) => cast!(to, number),
        Value::Int(number) => cast!(to, number),
        Value::Float(number) => cast!(to, number),
        Value::Double(number) => cast!(to, number),
        _ => as_integer(operand).map_or(Value::Null, |number| cast!(to, number)),
    }
}

/// The bits of an integer with zeros above them, and how many its type has.
pub fn bits(value: Value) -> Option<(u64, u32)> {
    let width = match value {
        Value::Byte(_) | Value::UByte(_) => 8,
        Value::Short(_) | Value::UShort(_) => 16,
        Value::Int(_) | Value::UInt(_) => 32,
        _ => 64,
    };
    Some((as_integer(value)? as u64 & (u64::MAX >> (64 - width)), width))
}
