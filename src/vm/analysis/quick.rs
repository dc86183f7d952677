//! A function's instructions in the form that the quick loop runs.
//!
//! The common ones have an arm each, and a constant or a comparison that only feeds the next
//! instruction is fused with that. A fused instruction either does all of its work or none.

use super::liveness::Liveness;
use super::operands::successors;
use crate::vm::bytecode::{BinaryOp, Function, FunctionId, Native, Op, Pc, Primitive, Reg, Regs, UnaryOp, Value};
use fixedbitset::FixedBitSet;

/// An index into `QuickCode::code`.
pub type Index = u32;

#[derive(Clone, Copy, Debug)]
pub enum Quick {
    /// As the `Op` at its place says.
    Other,
    Long {
        dst: Reg,
        value: i64,
    },
    Int {
        dst: Reg,
        value: i32,
    },
    Null {
        dst: Reg,
    },
    Double {
        dst: Reg,
        value: f64,
    },
    Boolean {
        dst: Reg,
        value: bool,
    },
    Move {
        dst: Reg,
        src: Reg,
    },
    Add {
        dst: Reg,
        left: Reg,
        right: Reg,
    },
    Sub {
        dst: Reg,
        left: Reg,
        right: Reg,
    },
    Mul {
        dst: Reg,
        left: Reg,
        right: Reg,
    },
    Binary {
        op: BinaryOp,
        dst: Reg,
        left: Reg,
        right: Reg,
    },
    /// The other operand of these is a Long too.
    AddLong {
        dst: Reg,
        left: Reg,
        right: i64,
    },
    MulLong {
        dst: Reg,
        left: Reg,
        right: i64,
    },
    BinaryLong {
        op: BinaryOp,
        dst: Reg,
        left: Reg,
        right: i64,
    },
    Linear(Linear),
    Negate {
        dst: Reg,
        src: Reg,
    },
    Convert {
        to: Primitive,
        dst: Reg,
        src: Reg,
    },
    OnDoubles {
        function: fn(f64, f64) -> f64,
        dst: Reg,
        first: Reg,
        last: Reg,
    },
    Call {
        dst: Reg,
        function: FunctionId,
        args: Regs,
    },
    Return {
        src: Option<Reg>,
    },
    AddInt {
        dst: Reg,
        left: Reg,
        right: i32,
    },
    BinaryInt {
        op: BinaryOp,
        dst: Reg,
        left: Reg,
        right: i32,
    },
    /// The same as `Linear`, on Ints.
    LinearInt(Linear),
    RailSize {
        dst: Reg,
        rail: Reg,
    },
    Equal {
        dst: Reg,
        left: Reg,
        right: Reg,
    },
    /// `is_back` if the jump starts another round of a loop.
    Jump {
        to: Index,
        is_back: bool,
    },
    JumpIf {
        condition: Reg,
        expected: bool,
        to: Index,
        is_back: bool,
    },
    /// Jumps if the order of two Longs is among `orders`, or else if the comparison gives `expected`.
    Branch {
        op: Option<BinaryOp>,
        expected: bool,
        orders: Orders,
        left: Reg,
        right: Reg,
        to: Index,
        is_back: bool,
    },
    /// On a Long or an Int.
    BranchLong {
        orders: Orders,
        is_int: bool,
        left: Reg,
        right: i32,
        to: Index,
        is_back: bool,
    },
    /// Adds one to a Long, and jumps back if it was below the limit.
    Count {
        counter: Reg,
        limit: Reg,
        to: Index,
    },
    NullCheck {
        src: Reg,
    },
    GetField {
        dst: Reg,
        object: Reg,
        field: u16,
    },
    SetField {
        object: Reg,
        field: u16,
        src: Reg,
    },
    GetElement {
        dst: Reg,
        rail: Reg,
        index: Reg,
    },
    SetElement {
        rail: Reg,
        index: Reg,
        src: Reg,
    },
}

/// `dst = scaled * factor + added + offset` on Longs, which is what most indices are.
#[derive(Clone, Copy, Debug)]
pub struct Linear {
    pub dst: Reg,
    pub scaled: Reg,
    pub factor: i32,
    pub added: Reg,
    pub offset: i32,
}

impl Linear {
    /// One in a single register has that as both.
    fn of(instruction: Quick) -> Option<Linear> {
        let (dst, left, factor, offset) = match instruction {
            Quick::Linear(linear) | Quick::LinearInt(linear) => return Some(linear),
            Quick::AddInt { dst, left, right } => (dst, left, 0, right.into()),
            Quick::BinaryInt { op: BinaryOp::Mul, dst, left, right } => (dst, left, i64::from(right) - 1, 0),
            Quick::AddLong { dst, left, right } => (dst, left, 0, right),
            Quick::MulLong { dst, left, right } => (dst, left, right.checked_sub(1)?, 0),
            _ => return None,
        };
        Some(Linear {
            dst,
            scaled: left,
            factor: factor.try_into().ok()?,
            added: left,
            offset: offset.try_into().ok()?,
        })
    }

    /// This and then `next`, without the register between them.
    fn then(self, next: Quick) -> Option<Linear> {
        let whole_factor = self.factor.checked_add(1).filter(|_| self.scaled == self.added);
        match next {
            Quick::AddInt { dst, left, right } => self.then(Quick::AddLong { dst, left, right: right.into() }),
            Quick::BinaryInt { op: BinaryOp::Mul, dst, left, right } => {
                self.then(Quick::MulLong { dst, left, right: right.into() })
            }
            Quick::AddLong { dst, left, right } if left == self.dst => {
                Some(Linear { dst, offset: self.offset.checked_add(right.try_into().ok()?)?, ..self })
            }
            Quick::MulLong { dst, left, right } if left == self.dst => {
                let times = |number: i32| number.checked_mul(right.try_into().ok()?);
                Some(Linear { dst, factor: times(whole_factor?)?.checked_sub(1)?, offset: times(self.offset)?, ..self })
            }
            Quick::Add { dst, left, right } if (left == self.dst) != (right == self.dst) => {
                Some(Linear { dst, factor: whole_factor?, added: if left == self.dst { right } else { left }, ..self })
            }
            _ => None,
        }
    }
}

/// A bit each for less, equal and greater.
#[derive(Clone, Copy, Debug)]
pub struct Orders(u8);

impl Orders {
    /// Those for which `op`, or `==` without one, gives `expected`.
    fn giving(op: Option<BinaryOp>, expected: bool) -> Option<Orders> {
        let bits = match op {
            None => 0b010,
            Some(BinaryOp::Less) => 0b001,
            Some(BinaryOp::LessEqual) => 0b011,
            Some(BinaryOp::Greater) => 0b100,
            Some(BinaryOp::GreaterEqual) => 0b110,
            Some(_) => return None,
        };
        Some(Orders(if expected { bits } else { !bits }))
    }

    #[inline(always)]
    pub fn has(self, left: i64, right: i64) -> bool {
        self.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 == 1
    }
}

pub struct QuickCode {
    pub code: Vec<Quick>,
    /// For each of those, the first instruction that it stands for.
    pub pcs: Vec<Pc>,
    /// For each instruction, where the quick loop starts. Out of range within a fused one.
    pub starts: Vec<Index>,
}

impl QuickCode {
    /// Without `liveness` every register is written, so nothing is fused.
    pub fn new(function: &Function, ops: &[Op], liveness: Option<&Liveness>) -> QuickCode {
        let mut is_target = FixedBitSet::with_capacity(ops.len() + 1);
        for (pc, op) in (0..).zip(ops) {
            is_target.extend(successors(op, pc).filter(|&next| next != pc + 1).map(|next| next as usize));
        }
        is_target.extend(function.handlers.iter().map(|handler| handler.target as usize));
        let mut quick = QuickCode { code: Vec::new(), pcs: Vec::new(), starts: vec![Index::MAX; ops.len()] };
        let (mut pc, mut end) = (0, 0);
        while pc < ops.len() {
            quick.starts[pc] = quick.code.len() as Index;
            if ops[pc] == (Op::Jump { target: pc as Pc + 1 }) {
                pc += 1;
                continue;
            }
            let straight = (pc + 1..ops.len()).take(3).take_while(|&next| !is_target.contains(next)).count();
            let fused = liveness.and_then(|liveness| fuse(&ops[pc..=pc + straight], pc as Pc, liveness));
            let (instruction, length) = fused.unwrap_or_else(|| (single(ops[pc], pc as Pc), 1));
            let before = quick
                .code
                .last()
                .and_then(|&before| Linear::of(before))
                .filter(|_| end == pc && !is_target.contains(pc));
            end = pc + length;
            let is_private = |(before, both): &(Linear, Linear)| {
                before.dst == both.dst || liveness.is_some_and(|it| !it.before(end as Pc, before.dst))
            };
            match before.and_then(|before| Some((before, before.then(instruction)?))).filter(is_private) {
                Some((_, both)) => {
                    let last = quick.code.last_mut().expect("it is fused with one");
                    let is_int = matches!(last, Quick::LinearInt(_) | Quick::AddInt { .. } | Quick::BinaryInt { .. });
                    *last = if is_int { Quick::LinearInt(both) } else { Quick::Linear(both) };
                    quick.starts[pc] = Index::MAX;
                }
                None => {
                    quick.code.push(instruction);
                    quick.pcs.push(pc as Pc);
                }
            }
            pc += length;
        }
        for instruction in &mut quick.code {
            if let Quick::Jump { to, .. }
            | Quick::JumpIf { to, .. }
            | Quick::Branch { to, .. }
            | Quick::BranchLong { to, .. }
            | Quick::Count { to, .. } = instruction
            {
                *to = quick.starts[*to as usize];
            }
        }
        quick
    }
}

/// Its jumps still name instructions.
fn single(op: Op, pc: Pc) -> Quick {
    match op {
        Op::Const { dst, value: Value::Long(value) } => Quick::Long { dst, value },
        Op::Const { dst, value: Value::Int(value) } => Quick::Int { dst, value },
        Op::Const { dst, value: Value::Null } => Quick::Null { dst },
        Op::RailSize { dst, rail } => Quick::RailSize { dst, rail },
        Op::Const { dst, value: Value::Double(value) } => Quick::Double { dst, value },
        Op::Const { dst, value: Value::Boolean(value) } => Quick::Boolean { dst, value },
        Op::Move { dst, src } => Quick::Move { dst, src },
        Op::Binary { op: BinaryOp::Add, dst, left, right } => Quick::Add { dst, left, right },
        Op::Binary { op: BinaryOp::Sub, dst, left, right } => Quick::Sub { dst, left, right },
        Op::Binary { op: BinaryOp::Mul, dst, left, right } => Quick::Mul { dst, left, right },
        Op::Binary { op, dst, left, right } => Quick::Binary { op, dst, left, right },
        Op::Equal { dst, left, right } => Quick::Equal { dst, left, right },
        Op::Jump { target } => Quick::Jump { to: target, is_back: target <= pc },
        Op::JumpIf { condition, expected, target } => {
            Quick::JumpIf { condition, expected, to: target, is_back: target <= pc }
        }
        Op::Unary { op: UnaryOp::Negate, dst, src } => Quick::Negate { dst, src },
        Op::Convert { to, dst, src } => Quick::Convert { to, dst, src },
        Op::Native { dst, native: &Native { on_doubles: Some(function), .. }, args: Regs { first, count } } => {
            Quick::OnDoubles { function, dst, first, last: first + count - 1 }
        }
        Op::Call { dst, function, args } => Quick::Call { dst, function, args },
        Op::Return { src } => Quick::Return { src },
        Op::NullCheck { src } => Quick::NullCheck { src },
        Op::GetField { dst, object, field } => Quick::GetField { dst, object, field },
        Op::SetField { object, field, src } => Quick::SetField { object, field, src },
        Op::GetElement { dst, rail, index } => Quick::GetElement { dst, rail, index },
        Op::SetElement { rail, index, src } => Quick::SetElement { rail, index, src },
        _ => Quick::Other,
    }
}

/// An instruction for the first few of `ops`, which start at `pc` and have no other entry, and their number.
fn fuse(ops: &[Op], pc: Pc, liveness: &Liveness) -> Option<(Quick, usize)> {
    let is_dead_after = |length: usize, register: Reg| {
        successors(&ops[length - 1], pc + length as Pc - 1).all(|next| !liveness.before(next, register))
    };
    let comparison = |op: Op| match op {
        Op::Binary { op, dst, left, right } => Some((Some(op), dst, left, right)),
        Op::Equal { dst, left, right } => Some((None, dst, left, right)),
        _ => None,
    };
    if let [
        Op::Binary { op: BinaryOp::Less, dst: test, left: counter, right: limit },
        Op::Const { dst: one, value: Value::Long(1) },
        Op::Binary { op: BinaryOp::Add, dst, left, right },
        Op::JumpIf { condition, expected: true, target },
    ] = *ops
        && (dst, left, right, condition) == (counter, counter, one, test)
        && ![counter, one].contains(&test)
        && one != counter
        && target <= pc
        && [test, one].iter().all(|&register| is_dead_after(4, register))
    {
        return Some((Quick::Count { counter, limit, to: target }, 4));
    }
    if let [Op::Const { dst: constant, value }, second, Op::JumpIf { condition, expected, target }, ..] = *ops
        && let Some((op, test, left, right)) = comparison(second)
        && (op.is_some() || matches!(value, Value::Int(_)))
        && let (Some(orders), Some(Ok(value))) = (Orders::giving(op, expected), value.index().map(i32::try_from))
        && (right, condition) == (constant, test)
        && left != constant
        && [test, constant].iter().all(|&register| is_dead_after(3, register))
    {
        return Some((
            Quick::BranchLong {
                orders,
                is_int: matches!(ops[0], Op::Const { value: Value::Int(_), .. }),
                left,
                right: value,
                to: target,
                is_back: target <= pc + 2,
            },
            3,
        ));
    }
    if let [first, Op::JumpIf { condition, expected, target }, ..] = *ops
        && let Some((op, test, left, right)) = comparison(first)
        && let Some(orders) = Orders::giving(op, expected)
        && condition == test
        && is_dead_after(2, test)
    {
        return Some((Quick::Branch { op, expected, orders, left, right, to: target, is_back: target <= pc + 1 }, 2));
    }
    let [Op::Const { dst: constant, value }, Op::Binary { op, dst, left, right }, ..] = *ops else { return None };
    let is_limit = op == BinaryOp::Less && matches!(ops, [_, _, Op::Const { .. }, _]);
    if right != constant || left == constant || is_limit || dst != constant && !is_dead_after(2, constant) {
        return None;
    }
    let fused = match (op, value) {
        (BinaryOp::Add, Value::Long(right)) => Quick::AddLong { dst, left, right },
        (BinaryOp::Sub, Value::Long(right)) => Quick::AddLong { dst, left, right: right.wrapping_neg() },
        (BinaryOp::Mul, Value::Long(right)) => Quick::MulLong { dst, left, right },
        (_, Value::Long(right)) => Quick::BinaryLong { op, dst, left, right },
        (BinaryOp::Add, Value::Int(right)) => Quick::AddInt { dst, left, right },
        (BinaryOp::Sub, Value::Int(right)) => Quick::AddInt { dst, left, right: right.wrapping_neg() },
        (_, Value::Int(right)) => Quick::BinaryInt { op, dst, left, right },
        _ => return None,
    };
    Some((fused, 2))
}
