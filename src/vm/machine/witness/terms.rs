//! How a register depends on the value that a section has loaded.

use super::shadow::Fold;
use crate::vm::bytecode::{BinaryOp, Extreme, Native, Op, Reg, UnaryOp, Value, arithmetic};
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    /// The value itself.
    Old,
    /// The value combined with others that do not depend on it. For a sum of integers that is their
    /// total, and for a sum of reals the only one.
    Folded(Fold, Value),
    /// An integer minus the value.
    TakenFrom(Value),
    Test(Test),
}

/// A comparison of the value, on the left, with a constant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Test {
    /// `None` for `==`.
    op: Option<BinaryOp>,
    pub constant: Value,
    is_negated: bool,
    /// The program compares a sum or a difference. That is the same only while the value is a [`small_integer`].
    pub is_shifted: bool,
}

impl Test {
    fn new(op: Option<BinaryOp>, constant: Value) -> Test {
        Test { op, constant, is_negated: false, is_shifted: false }
    }

    pub fn holds(self, value: Value) -> bool {
        let compare = |op| arithmetic::binary(op, value, self.constant) == Some(Value::Boolean(true));
        self.op.map_or(value == self.constant, compare) != self.is_negated
    }

    /// The test that this one has the result `truth`.
    pub fn giving(self, truth: bool) -> Test {
        if truth { self } else { self.negated() }
    }

    pub fn negated(self) -> Test {
        Test { is_negated: !self.is_negated, ..self }
    }

    /// The direction in which a value can move without making the test false.
    pub fn trend(self) -> Option<Ordering> {
        let rises = match (self.op, self.constant) {
            (Some(op), _) => matches!(op, BinaryOp::Greater | BinaryOp::GreaterEqual),
            (None, Value::Boolean(truth)) => truth,
            (None, _) => return None,
        };
        Some(if rises != self.is_negated { Ordering::Greater } else { Ordering::Less })
    }

    pub fn is_equality(self) -> bool {
        self.op.is_none() && !self.is_negated
    }
}

impl Term {
    /// As the condition of a branch.
    pub fn as_test(self) -> Option<Test> {
        match self {
            Term::Old => Some(Test::new(None, Value::Boolean(true))),
            Term::Test(test) => Some(test),
            Term::Folded(..) | Term::TakenFrom(_) => None,
        }
    }

    /// That of the result of `op`, whose operand `operand` has this term, and whose other does not depend on the value.
    pub fn through(self, op: Op, operand: Reg, get: impl Fn(Reg) -> Value) -> Option<Term> {
        let other = |left: Reg, right: Reg| get(if left == operand { right } else { left });
        match op {
            Op::Move { .. } => Some(self),
            Op::Unary { op: UnaryOp::Not, src, .. } if matches!(get(src), Value::Boolean(_)) => {
                Some(Term::Test(self.as_test()?.negated()))
            }
            Op::Equal { left, right, .. } => match other(left, right) {
                Value::Ref(_) | Value::Literal(_) => None,
                constant => self.compared(None, constant),
            },
            Op::Binary { op, left, right, .. } => self.through_binary(op, left == operand, other(left, right)),
            Op::Native { native: &Native { picks: Some(extreme), .. }, args, .. } if args.count == 2 => {
                let (fold, constant) = (
                    if extreme == Extreme::Greatest { Fold::Max } else { Fold::Min },
                    other(args.first, args.first + 1),
                );
                self.folded(fold, constant).filter(|_| is_ordinary(constant))
            }
            _ => None,
        }
    }

    fn through_binary(self, op: BinaryOp, is_left: bool, constant: Value) -> Option<Term> {
        use BinaryOp::*;
        let is_real = arithmetic::as_real(constant).is_some();
        let test = |op| self.compared(Some(if is_left { op } else { mirrored(op) }), constant);
        match op {
            Add | Sub if is_real && self != Term::Old => None,
            Add if is_real => self.folded(Fold::Add, constant),
            Sub if is_real && is_left => self.folded(Fold::Add, constant),
            Add => self.shifted(op, constant),
            Sub if is_left => self.shifted(op, constant),
            Sub if self == Term::Old && !is_real => Some(Term::TakenFrom(constant)),
            Mul if !is_real => self.folded(Fold::Mul, constant),
            And => self.folded(Fold::And, constant),
            Or => self.folded(Fold::Or, constant),
            Xor => self.folded(Fold::Xor, constant),
            Less | LessEqual | Greater | GreaterEqual => test(op),
            Sub | Mul | Div | Rem | Shl | Shr | UnsignedShr => None,
        }
    }

    fn shifted(self, op: BinaryOp, constant: Value) -> Option<Term> {
        let so_far = if let Term::Folded(Fold::Add, total) = self { total } else { arithmetic::like(constant, 0) };
        arithmetic::as_integer(constant)?;
        self.folded(Fold::Add, arithmetic::binary(op, so_far, constant)?)
    }

    /// With this term on the left.
    fn compared(self, op: Option<BinaryOp>, constant: Value) -> Option<Term> {
        let (op, minuend, subtrahend) = match self {
            Term::Old => return Some(Term::Test(Test::new(op, constant))),
            Term::Folded(Fold::Add, total) => (op, constant, total),
            Term::TakenFrom(minuend) => (op.map(mirrored), minuend, constant),
            Term::Folded(..) | Term::Test(_) => return None,
        };
        let bound = small_integer(minuend)? - small_integer(subtrahend)?;
        let test = Test { is_shifted: true, ..Test::new(op, arithmetic::like(minuend, bound.into())) };
        (minuend.primitive() == subtrahend.primitive()).then_some(Term::Test(test))
    }

    fn folded(self, fold: Fold, constant: Value) -> Option<Term> {
        let fits = self == Term::Old || matches!(self, Term::Folded(earlier, _) if earlier == fold);
        fits.then_some(Term::Folded(fold, constant))
    }
}

fn mirrored(comparison: BinaryOp) -> BinaryOp {
    match comparison {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::LessEqual => BinaryOp::GreaterEqual,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterEqual => BinaryOp::LessEqual,
        other => other,
    }
}

/// An `Int` or a `Long` that is so small that no sum of a few such wraps.
pub fn small_integer(value: Value) -> Option<i64> {
    match value {
        Value::Int(number) if number.unsigned_abs() < 1 << 29 => Some(number.into()),
        Value::Long(number) if number.unsigned_abs() < 1 << 59 => Some(number),
        _ => None,
    }
}

/// `None` unless they are numbers or truth values of one type, and ordinary.
pub fn compare(left: Value, right: Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Boolean(left), Value::Boolean(right)) => Some(left.cmp(&right)),
        _ if left.primitive() != right.primitive() || !is_ordinary(left) || !is_ordinary(right) => None,
        _ => match arithmetic::as_integer(left) {
            Some(left) => Some(left.cmp(&arithmetic::as_integer(right)?)),
            None => arithmetic::as_real(left)?.partial_cmp(&arithmetic::as_real(right)?),
        },
    }
}

/// Comparisons cannot place NaN or a negative zero.
pub fn is_ordinary(value: Value) -> bool {
    arithmetic::as_real(value).is_none_or(|real| !real.is_nan() && (real != 0.0 || real.is_sign_positive()))
}
