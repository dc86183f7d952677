//! The results of instructions on abstract values, and which of them may throw.

use super::analysis::{Analysis, bit};
use super::domain::{Abstract, Context};
use crate::vm::analysis::{Conduct, conduct};
use crate::vm::bytecode::arithmetic;
use crate::vm::bytecode::{BinaryOp, ClockOp, Op, Reg, Regs, ThreadOp, Value};
use crate::vm::machine::reference;
use Abstract::{Any, Fresh, Known};

impl Analysis<'_, '_> {
    /// Exceptions of called functions aside. An instruction that is not named here may throw.
    pub fn may_throw(&self, op: Op, context: Context, registers: &[Abstract]) -> bool {
        let get = |register: Reg| registers[usize::from(register)];
        let is_atomic = context.nesting.atomic_depth > 0;
        let is_held = |clock: Reg| self.clock_bit(get(clock)) & context.held != 0;
        match op {
            _ if conduct(&op) == Conduct::Computes => false,
            Op::Binary { right, .. } => {
                !matches!(get(right), Known(divisor) if arithmetic::binary(BinaryOp::Div, divisor, divisor).is_some())
            }
            Op::CallVirtual { args: Regs { first: src, .. }, .. }
            | Op::NullCheck { src }
            | Op::GetField { object: src, .. }
            | Op::SetField { object: src, .. }
            | Op::RailSize { rail: src, .. }
            | Op::TypeName { src, .. }
            | Op::FindIdentical { rail: src, .. }
            | Op::Clock { op: ClockOp::Registered, clock: src, .. } => get(src).may_be_null(),
            Op::GetElement { rail, index, .. } | Op::SetElement { rail, index, .. } => match (get(rail), get(index)) {
                (Known(Value::Ref(id)), Known(index)) => {
                    index.index().is_none_or(|index| index as usize >= self.machine.heap[id].slots.len())
                }
                _ => true,
            },
            Op::Spawn { clocks, .. } => is_atomic || !(clocks.first..clocks.first + clocks.count).all(is_held),
            Op::Clock { op: ClockOp::Make, .. } => false,
            Op::Clock { op: ClockOp::ResumeAll | ClockOp::AdvanceAll, .. } => is_atomic,
            Op::Clock { clock, .. } => is_atomic || !is_held(clock),
            Op::FinishEnter | Op::WhenEnter | Op::EnsureNotAtomic => is_atomic,
            Op::Native { .. }
            | Op::Jump { .. }
            | Op::JumpIf { .. }
            | Op::Call { .. }
            | Op::Return { .. }
            | Op::New { .. }
            | Op::IdentityHash { .. }
            | Op::GetStatic { .. }
            | Op::SetStatic { .. }
            | Op::FinishCatch { .. }
            | Op::FinishPlace { .. }
            | Op::Collect { .. }
            | Op::CollectEnter { .. }
            | Op::FinishJoin { .. }
            | Op::AtomicEnter
            | Op::WhenTest { .. }
            | Op::AtomicExit
            | Op::PrimitiveEnter
            | Op::PrimitiveExit
            | Op::ActivityToken { .. }
            | Op::Locking { .. }
            | Op::Thread { .. }
            | Op::Meet { .. }
            | Op::IsShared { .. }
            | Op::SetPlace { .. }
            | Op::Print { .. }
            | Op::Statement
            | Op::Reach { .. }
            | Op::Sleep
            | Op::ReadTime { .. }
            | Op::Draw { .. }
            | Op::PassTime { .. }
            | Op::SetExitCode { .. }
            | Op::Assume { .. }
            | Op::Unsupported { .. } => false,
            _ => true,
        }
    }

    /// The result of an instruction that is not named here is unknown.
    pub fn evaluate(&self, op: Op, context: Context, registers: &[Abstract]) -> Abstract {
        let machine = self.machine;
        let get = |register: Reg| registers[usize::from(register)];
        let known = |register: Reg| if let Known(value) = get(register) { Some(value) } else { None };
        let number = |register: Reg| known(register).filter(|value| value.primitive().is_some());
        let object = |register: Reg| known(register).and_then(reference);
        let value = || match op {
            Op::Const { value, .. } => Some(value),
            Op::Unary { op, src, .. } => Some(arithmetic::unary(op, number(src)?)),
            Op::Binary { op, left, right, .. } => arithmetic::binary(op, number(left)?, number(right)?),
            Op::Convert { to, src, .. } => Some(arithmetic::convert(to, number(src)?)),
            Op::Equal { left, right, .. } => Some(Value::Boolean(machine.are_equal(known(left)?, known(right)?))),
            Op::GetField { object: owner, field, .. } => {
                let (id, slot) = (object(owner)?, usize::from(field));
                // A constructor that is still running may yet write a private object's `val`.
                let is_final =
                    machine.heap[id].is_shared && slot < machine.heap[id].slots.len() && !machine.is_mutable(id, slot);
                is_final.then(|| machine.heap[id].slots[slot])
            }
            Op::RailSize { rail, .. } => Some(Value::Long(machine.heap[object(rail)?].slots.len() as i64)),
            Op::InstanceOf { src, class, .. } => {
                let actual =
                    if let Fresh(actual) = get(src) { Some(actual) } else { machine.class_of_value(known(src)?) };
                Some(Value::Boolean(actual.is_some_and(|actual| machine.facts.is_subtype(actual, class))))
            }
            Op::Thread { op: ThreadOp::Current | ThreadOp::Ending, .. } => {
                Some(self.thread).filter(|thread| *thread != Value::Null && !context.is_in_child)
            }
            Op::IsShared { src, .. } => machine.is_shared(known(src)?).then_some(Value::Boolean(true)),
            Op::Here { .. } => context.place.map(|place| Value::Long(place.into())),
            Op::PlaceCount { .. } => Some(Value::Long(machine.settings.places.into())),
            _ => None,
        };
        match op {
            Op::Move { src, .. } => get(src),
            Op::New { class, .. } | Op::NewRail { class, .. } => Fresh(class),
            Op::Clock { op: ClockOp::Make, .. } => Fresh(machine.facts.program.clock_class),
            _ => value().map_or(Any, Abstract::of),
        }
    }

    pub fn clock_bit(&self, clock: Abstract) -> u64 {
        self.barriers[..self.clock_count].iter().position(|&held| clock == Known(Value::Ref(held))).map_or(0, bit)
    }
}
