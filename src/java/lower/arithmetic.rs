//! Operators, conversions, comparisons and the jumps that depend on them.

use super::stack::Kind;
use super::{Flow, Lowering};
use crate::vm::bytecode::{BinaryOp, Op, Primitive, UnaryOp, Value, arithmetic};

/// A switch with more cases is searched by halves.
const MOST_CASES_IN_A_ROW: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl Relation {
    /// The operator, or none for `==`, and the result for which the relation holds. NaN compares as `unordered` does with 0.
    fn test(self, unordered: i32) -> (Option<BinaryOp>, bool) {
        match self {
            Relation::Equal => (None, true),
            Relation::Unequal => (None, false),
            Relation::Less if unordered < 0 => (Some(BinaryOp::GreaterEqual), false),
            Relation::LessEqual if unordered < 0 => (Some(BinaryOp::Greater), false),
            Relation::Greater if unordered > 0 => (Some(BinaryOp::LessEqual), false),
            Relation::GreaterEqual if unordered > 0 => (Some(BinaryOp::Less), false),
            Relation::Less => (Some(BinaryOp::Less), true),
            Relation::LessEqual => (Some(BinaryOp::LessEqual), true),
            Relation::Greater => (Some(BinaryOp::Greater), true),
            Relation::GreaterEqual => (Some(BinaryOp::GreaterEqual), true),
        }
    }
}

fn primitive(kind: Kind) -> Primitive {
    match kind {
        Kind::Long => Primitive::Long,
        Kind::Float => Primitive::Float,
        Kind::Double => Primitive::Double,
        Kind::Truth => Primitive::Boolean,
        Kind::Int | Kind::Reference => Primitive::Int,
    }
}

impl Lowering<'_, '_, '_, '_> {
    pub(super) fn binary(&mut self, op: BinaryOp, kind: Kind) -> Flow {
        let is_shift = matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UnsignedShr);
        let is_logical = matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Xor);
        let are_truths = self.peek(0)?.kind == Kind::Truth && self.peek(1)?.kind == Kind::Truth;
        let kind = if is_logical && are_truths { Kind::Truth } else { kind };
        let is_mirrored = matches!(op, BinaryOp::Add | BinaryOp::Mul) && self.constant(1)?.is_some();
        let [left, right] = self.pop([kind, if is_shift { Kind::Int } else { kind }])?;
        // The quick loop fuses a constant on the right.
        let [left, right] = if is_mirrored { [right, left] } else { [left, right] };
        self.produce(kind, |dst| Op::Binary { op, dst, left, right })
    }

    pub(super) fn negate(&mut self, kind: Kind) -> Flow {
        let [src] = self.pop([kind])?;
        self.produce(kind, |dst| Op::Unary { op: UnaryOp::Negate, dst, src })
    }

    pub(super) fn convert(&mut self, from: Kind, to: Kind) -> Flow {
        if from == to {
            return Ok(());
        }
        self.convert_to(from, primitive(to), to)
    }

    /// The result is of `kind` to the JVM, whatever type the machine gives it.
    pub(super) fn convert_to(&mut self, from: Kind, to: Primitive, kind: Kind) -> Flow {
        self.coerce(0, from)?;
        if let Some(value) = self.constant(0)? {
            self.drop_entries(1);
            self.push(kind, super::stack::Place::Constant(arithmetic::convert(to, value)));
            return Ok(());
        }
        let [src] = self.pop([from])?;
        self.produce(kind, |dst| Op::Convert { to, dst, src })
    }

    pub(super) fn narrow(&mut self, to: Primitive) -> Flow {
        self.convert_to(Kind::Int, to, Kind::Int)?;
        self.convert_to(Kind::Int, Primitive::Int, Kind::Int)
    }

    pub(super) fn compare(&mut self, kind: Kind, unordered: i32) -> Flow {
        if kind == Kind::Long {
            return self.call_helper("compareLongs");
        }
        self.convert(kind, Kind::Double)?;
        self.rearrange(2, [1, 0].into_iter())?;
        self.convert(kind, Kind::Double)?;
        self.rearrange(2, [1, 0].into_iter())?;
        self.push_constant(Value::Int(unordered));
        self.call_helper("compareReals")
    }

    /// Jumps to the block at `offset` if the two top entries are in the relation.
    pub(super) fn branch(&mut self, relation: Relation, kind: Kind, unordered: i32, offset: u32) -> Flow {
        let (op, mut expected) = relation.test(unordered);
        let is_truth_test =
            op.is_none() && self.peek(1)?.kind == Kind::Truth && self.constant(0)? == Some(Value::Int(0));
        if self.constant(0)?.is_some() && self.constant(1)?.is_some() {
            self.coerce(0, kind).and_then(|()| self.coerce(1, kind))?;
            let (left, right) = (self.constant(1)?.unwrap_or_default(), self.constant(0)?.unwrap_or_default());
            let holds =
                op.map_or(left == right, |op| arithmetic::binary(op, left, right) == Some(Value::Boolean(true)));
            self.drop_entries(2);
            return if holds == expected { self.jump(offset) } else { Ok(()) };
        }
        self.flush(2)?;
        let condition = if is_truth_test {
            self.drop_entries(1);
            expected = !expected;
            self.pop([Kind::Truth])?[0]
        } else {
            self.coerce(1, kind).and_then(|()| self.coerce(0, kind))?;
            let (left, right) = (self.operand(1, kind)?, self.operand(0, kind)?);
            self.drop_entries(2);
            let dst = self.scratch(0)?;
            self.out.emit(op.map_or(Op::Equal { dst, left, right }, |op| Op::Binary { op, dst, left, right }));
            dst
        };
        let target = self.block(offset)?;
        self.out.emit(Op::JumpIf { condition, expected, target });
        Ok(())
    }

    /// Pops a key and jumps to the block of its case, if there is one.
    pub(super) fn switch(&mut self, mut cases: Vec<(i32, u32)>) -> Flow {
        self.flush(1)?;
        let [key] = self.pop([Kind::Int])?;
        cases.sort_unstable();
        let (test, default) = (self.scratch(1)?, self.out.label());
        let mut ranges = vec![(None, cases.as_slice())];
        while let Some((label, cases)) = ranges.pop() {
            label.into_iter().for_each(|label| self.out.bind(label));
            if cases.len() > MOST_CASES_IN_A_ROW {
                let ((lower, upper), target) = (cases.split_at(cases.len() / 2), self.out.label());
                self.out.emit(Op::Const { dst: test, value: Value::Int(upper[0].0) });
                self.out.emit(Op::Binary { op: BinaryOp::Less, dst: test, left: key, right: test });
                self.out.emit(Op::JumpIf { condition: test, expected: false, target });
                ranges.extend([(Some(target), upper), (None, lower)]);
                continue;
            }
            for &(case, offset) in cases {
                let target = self.block(offset)?;
                self.out.emit(Op::Const { dst: test, value: Value::Int(case) });
                self.out.emit(Op::Equal { dst: test, left: key, right: test });
                self.out.emit(Op::JumpIf { condition: test, expected: true, target });
            }
            self.out.emit(Op::Jump { target: default });
        }
        self.out.bind(default);
        Ok(())
    }
}
