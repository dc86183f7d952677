//! How a register depends on the value that a section has loaded.

use super::shadow::Fold;
use crate::vm::bytecode::{BinaryOp, Extreme, Native, Op, Reg, UnaryOp, Value, arithmetic};
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    /// The value itself.
    Old,
    /// The value combined with others that do not depend on it. For a sum of reals, with just this one.
    Folded(Fold, Value),
    Test(Test),
}

/// A comparison of the value, on the left, with a constant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Test {
    /// `None` for `==`.
    op: Option<BinaryOp>,
    pub constant: Value,
    is_negated: bool,
}

impl Test {
    pub fn holds(self, value: Value) -> bool {
        let compare = |op| arithmetic::binary(op, value, self.constant) == Some(Value::Boolean(true));
        self.op.map_or(value == self.constant, compare) != self.is_negated
    }

    /// The test that this one has the result `truth`.
    pub fn giving(self, truth: bool) -> Test {
        if truth { self } else { self.negated() }
    }

    fn negated(self) -> Test {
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
            Term::Old => Some(Test { op: None, constant: Value::Boolean(true), is_negated: false }),
            Term::Test(test) => Some(test),
            Term::Folded(..) => None,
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
            Op::Equal { left, right, .. } => match (self, other(left, right)) {
                (_, Value::Ref(_) | Value::Literal(_)) => None,
                (Term::Old, constant) => Some(Term::Test(Test { op: None, constant, is_negated: false })),
                _ => None,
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
        let test = |op| (self == Term::Old).then_some(Term::Test(Test { op: Some(op), constant, is_negated: false }));
        match op {
            Add | Sub if is_real && self != Term::Old => None,
            Add => self.folded(Fold::Add, constant),
            Sub if is_left => self.folded(Fold::Add, constant),
            Mul if !is_real => self.folded(Fold::Mul, constant),
            And => self.folded(Fold::And, constant),
            Or => self.folded(Fold::Or, constant),
            Xor => self.folded(Fold::Xor, constant),
            Less => test(if is_left { Less } else { Greater }),
            LessEqual => test(if is_left { LessEqual } else { GreaterEqual }),
            Greater => test(if is_left { Greater } else { Less }),
            GreaterEqual => test(if is_left { GreaterEqual } else { LessEqual }),
            Sub | Mul | Div | Rem | Shl | Shr | UnsignedShr => None,
        }
    }

    fn folded(self, fold: Fold, constant: Value) -> Option<Term> {
        let fits = self == Term::Old || matches!(self, Term::Folded(earlier, _) if earlier == fold);
        fits.then_some(Term::Folded(fold, constant))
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
