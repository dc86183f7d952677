//! Looks down both arms of a branch that depends on a loaded value, since another schedule may take the other.
//!
//! An arm runs on a copy of the innermost frames. It may compute, call and read, and copy the value or
//! store it. One that follows an attempt may also pass from its block to the next. Anything else ends the
//! look without a result.

use super::Slot;
use super::folds::Load;
use super::mutexes::Mutex;
use super::retries::Attempt;
use super::shadow::Fold;
use super::terms::{Term, Test, is_ordinary};
use crate::vm::analysis::{inputs, result_register};
use crate::vm::bytecode::{Op, Primitive, Reg, ThreadOp, Value, arithmetic};
use crate::vm::machine::{Activity, Assumption, Frame, Machine, Refinement, Shape, Static, reference};
use smallvec::SmallVec;
use std::cmp::Ordering;

pub const MOST_FRAMES: usize = 4;
const MOST_INSTRUCTIONS: u32 = 96;
/// Equal to nothing that a register holds.
const UNKNOWN: Value = Value::Literal(u32::MAX);

/// A branch whose arms together are a fold.
pub struct Branching {
    pub fold: Fold,
    /// Those of the arm that is taken, after the branch itself.
    pub instructions: u32,
    /// The other shared locations that either arm reads.
    pub reads: SmallVec<[Slot; 2]>,
}

pub struct Arm {
    pub stack: Activity,
    pub slot: Slot,
    /// The registers that hold the loaded value, or in a retry anything that depends on it.
    copies: SmallVec<[usize; 3]>,
    /// What the location holds, unless that is the loaded value and no truth value.
    content: Option<Value>,
    pub reads: SmallVec<[Slot; 2]>,
    has_stored: bool,
    instructions: u32,
    /// The location still holds the value, or `content`.
    is_current: bool,
    is_in_block: bool,
    has_entered: bool,
    /// The mutex of the one block that it may still enter.
    next_block: Option<Mutex>,
    /// It may leave its block and jump back.
    is_retry: bool,
}

impl Arm {
    /// On the frames from `first` on, with none of the registers that depend on the load set.
    fn new(activity: &Activity, slot: Slot, first: usize, is_in_block: bool) -> Arm {
        let offset = activity.frames[first].base;
        let stack = Activity {
            frames: activity.frames[first..]
                .iter()
                .map(|frame| Frame { base: frame.base - offset, ..*frame })
                .collect(),
            registers: activity.registers[offset as usize..].to_vec(),
            place: activity.place,
            ..Activity::default()
        };
        let (copies, content, reads, has_stored, instructions, has_entered, next_block, is_retry) = Default::default();
        let is_current = is_in_block;
        Arm {
            stack,
            slot,
            copies,
            content,
            reads,
            has_stored,
            instructions,
            is_current,
            is_in_block,
            has_entered,
            next_block,
            is_retry,
        }
    }

    pub(super) fn without_the_value(activity: &Activity, load: &Load, first: usize, is_in_block: bool) -> Option<Arm> {
        let indices = load.terms.iter().map(|(at, _)| Some(at.checked_sub(activity.frames[first].base)? as usize));
        Some(Arm { copies: indices.collect::<Option<_>>()?, ..Arm::new(activity, load.slot, first, is_in_block) })
    }

    fn fork(&self) -> Arm {
        Arm { copies: self.copies.clone(), ..Arm::new(&self.stack, self.slot, 0, self.is_in_block) }
    }

    pub fn begin_retry(&mut self, block: Mutex) {
        (self.is_retry, self.is_current, self.next_block) = (true, false, Some(block));
    }

    pub fn is_in_later_block(&self) -> bool {
        self.is_in_block && self.has_entered
    }

    pub fn with_unknown_copies(&mut self) -> &Activity {
        self.copies.iter().for_each(|&copy| self.stack.registers[copy] = UNKNOWN);
        &self.stack
    }

    fn position(&self) -> impl Iterator<Item = (u32, u32)> {
        self.stack.frames.iter().map(|frame| (frame.function.0, frame.pc))
    }

    fn index(&self, register: Reg) -> usize {
        self.stack.frame().base as usize + usize::from(register)
    }

    fn get(&self, register: Reg) -> Option<Value> {
        (!self.copies.contains(&self.index(register))).then(|| self.stack.get(register))
    }

    pub fn set(&mut self, register: Reg, value: Option<Value>) {
        let index = self.index(register);
        self.copies.retain(|copy| *copy != index);
        self.copies.extend(value.is_none().then_some(index));
        self.stack.set(register, value.unwrap_or_default());
    }
}

impl Machine<'_> {
    /// The slot that `op` reads or writes, unless it throws.
    pub(super) fn accessed_slot(&self, activity: &Activity, op: Op) -> Option<Slot> {
        let (owner, index) = match op {
            Op::GetField { object, field, .. } | Op::SetField { object, field, .. } => (object, i64::from(field)),
            Op::GetElement { rail, index, .. } | Op::SetElement { rail, index, .. } => {
                (rail, activity.get(index).index()?)
            }
            _ => return None,
        };
        let (id, index) = (reference(activity.get(owner))?, usize::try_from(index).ok()?);
        (index < self.heap[id].slots.len() && !matches!(self.heap[id].shape, Shape::Bag)).then_some((id, index))
    }

    pub(super) fn branching_fold(
        &self,
        activity: &Activity,
        load: &Load,
        condition: Reg,
        test: Test,
    ) -> Option<Branching> {
        if !self.settings.reductions.folds || test.is_shifted || !matches!(activity.op(self.facts), Op::JumpIf { .. }) {
            return None;
        }
        // A value whose block has ended has to be confirmed before anything is stored.
        let attempt = match load.is_fresh() {
            true => None,
            false => Some(
                load.attempt.as_deref().filter(|it| it.blocks == 0 && arithmetic::as_integer(load.old).is_some())?,
            ),
        };
        let first = attempt.map_or(activity.frames.len().saturating_sub(MOST_FRAMES), |attempt| attempt.first_frame);
        let arm = |truth: bool| {
            let arm = self.arm(activity, load, condition, (test, truth), first)?;
            Some(Arm { next_block: attempt.map(|attempt| attempt.block), ..arm })
        };
        let [mut holds, mut fails] = [arm(true)?, arm(false)?];
        self.advance_arm(&mut holds)?;
        self.advance_arm(&mut fails)?;
        // Jumps lead forward, so the arms meet if the one that is behind always goes on.
        loop {
            let order = holds.position().cmp(fails.position());
            if order == Ordering::Equal && self.have_met(&holds, &fails) {
                break;
            }
            let behind = if order == Ordering::Greater { &mut fails } else { &mut holds };
            if let Some(attempt) = attempt {
                self.confirm_in_arm(behind, attempt)?;
            }
            self.advance_arm(behind)?;
        }
        // Arms that store nothing may have met by chance, and then their reads would conflict in vain.
        if [&holds, &fails].iter().all(|arm| !arm.has_stored)
            && [&holds, &fails].iter().any(|arm| !arm.reads.is_empty())
        {
            return None;
        }
        let fold = match (self.holds_truths(load.slot), holds.content, fails.content) {
            (true, Some(Value::Boolean(one)), Some(Value::Boolean(other))) => {
                match if test.holds(Value::Boolean(true)) { (one, other) } else { (other, one) } {
                    (true, true) => Fold::Or,
                    (false, false) => Fold::And,
                    (true, false) => Fold::Keep,
                    (false, true) => Fold::Xor,
                }
            }
            // It replaces the value by the constant exactly if the value is on one side of that.
            (false, Some(stored), None) | (false, None, Some(stored))
                if !matches!(stored, Value::Boolean(_))
                    && is_ordinary(load.old)
                    && is_ordinary(stored)
                    && self.are_interchangeable(stored, test.constant) =>
            {
                if test.giving(holds.content.is_some()).trend()? == Ordering::Less { Fold::Max } else { Fold::Min }
            }
            _ => return None,
        };
        let instructions = if test.holds(load.old) { holds.instructions } else { fails.instructions } - 1;
        Some(Branching { fold, instructions, reads: holds.reads.into_iter().chain(fails.reads).collect() })
    }

    /// If the arm stands at a compare-and-set, it goes on as if that succeeds. The other case must be a retry.
    fn confirm_in_arm(&self, arm: &mut Arm, attempt: &Attempt) -> Option<()> {
        let op = self.facts.body(arm.stack.frame().function).lean[arm.stack.frame().pc as usize];
        if !arm.is_current && self.accessed_slot(&arm.stack, op) == Some(arm.slot) {
            let compared = self.comparison_after_load(&arm.stack, |register| arm.get(register).is_none())?;
            arm.reads.extend(self.retry_after_change(arm.fork(), attempt, compared)?);
            arm.is_current = arm.is_in_block;
        }
        Some(())
    }

    /// What has to hold of the value, if the guard is false otherwise, with no effect and without more ado.
    pub(super) fn awaited_test(&self, activity: &Activity, load: &Load, condition: Reg, test: Test) -> Option<Test> {
        let has_effect = !activity.run.is_in_primitive && self.step.guard.has_effect();
        let mutex = load.mutexes.of_block(self.settings.places);
        let may_wait = self.facts.has_guards && self.may_signal() && !self.grain.has(Refinement::Sleepers);
        if !may_wait
            || has_effect
            || mutex.is_none()
            || mutex != self.witness.held.innermost().of_block(self.settings.places)
        {
            return None;
        }
        let fails = |truth: bool| {
            let mut arm =
                self.arm(activity, load, condition, (test, truth), activity.frames.len().saturating_sub(MOST_FRAMES))?;
            loop {
                if let Op::WhenTest { condition, retry } = arm.stack.op(self.facts) {
                    let Frame { function, pc, .. } = *arm.stack.frame();
                    let is_plain =
                        arm.reads.is_empty() && !arm.has_stored && !self.facts.body(function).guard_assigns(retry, pc);
                    return (is_plain && arm.get(condition)? == Value::Boolean(false)).then_some(test.giving(!truth));
                }
                self.advance_arm(&mut arm)?;
            }
        };
        fails(false).or_else(|| fails(true))
    }

    /// By its type. A location of another type may hold a truth value now, and anything under another schedule.
    fn holds_truths(&self, (id, index): Slot) -> bool {
        let class = &self.facts.program.classes[self.heap[id].class.0 as usize];
        match self.heap[id].shape {
            Shape::Fields => matches!(class.fields[index].zero, Value::Boolean(_)),
            _ => class.element == Some(Primitive::Boolean),
        }
    }

    /// Stands at the branch, where the test has the result `truth`.
    pub(super) fn arm(
        &self,
        activity: &Activity,
        load: &Load,
        condition: Reg,
        (test, truth): (Test, bool),
        first: usize,
    ) -> Option<Arm> {
        // The result of the test tells a truth value.
        let content = match self.holds_truths(load.slot) {
            true => Some([true, false].map(Value::Boolean).into_iter().find(|&it| test.holds(it) == truth)?),
            false => None,
        };
        let mut arm =
            Arm { content, ..Arm::new(activity, load.slot, first, load.is_in_its_block(self.settings.places)) };
        arm.is_current = load.is_fresh();
        for &(at, term) in &load.terms {
            let index = at.checked_sub(activity.frames[first].base)? as usize;
            match (term, content) {
                _ if index == arm.index(condition) => arm.stack.registers[index] = Value::Boolean(truth),
                (Term::Old, None) => arm.copies.push(index),
                (Term::Old, Some(value)) => arm.stack.registers[index] = value,
                (Term::Test(other), Some(value)) => arm.stack.registers[index] = Value::Boolean(other.holds(value)),
                (Term::Test(other), None) if [test, test.negated()].contains(&other) => {
                    arm.stack.registers[index] = Value::Boolean(truth == (other == test));
                }
                _ => return None,
            }
        }
        Some(arm)
    }

    /// For arms at one position: whether nothing but the location tells them apart.
    fn have_met(&self, one: &Arm, other: &Arm) -> bool {
        (0..one.stack.frames.len()).all(|depth| {
            let (Frame { function, pc, .. }, is_top) = (one.stack.frames[depth], depth + 1 == one.stack.frames.len());
            let body = self.facts.body(function);
            one.stack.frame_registers(depth).zip(0..).all(|(index, register)| {
                !(if is_top { body.is_live(pc, register) } else { body.is_live_across(pc, register) })
                    || !one.copies.contains(&index)
                        && !other.copies.contains(&index)
                        && self.are_interchangeable(one.stack.registers[index], other.stack.registers[index])
            })
        })
    }

    pub(super) fn advance_arm(&self, arm: &mut Arm) -> Option<()> {
        let Frame { function, pc, .. } = *arm.stack.frame();
        let op = self.facts.body(function).lean[pc as usize];
        arm.instructions = Some(arm.instructions + 1).filter(|&count| count <= MOST_INSTRUCTIONS)?;
        let may_be_copy = match op {
            Op::Move { src, .. }
            | Op::SetField { src, .. }
            | Op::SetElement { src, .. }
            | Op::Return { src: Some(src) } => 1 - u32::from(arm.get(src).is_some()),
            Op::Call { args, .. } => args.count.into(),
            Op::CallVirtual { args, .. } => args.count.into(),
            Op::Equal { left, right, .. } if self.are_both_copies(arm, left, right) => 2,
            _ => 0,
        };
        let mut copies = 0;
        inputs(&op, |register| copies += u32::from(arm.get(register).is_none()));
        if copies > may_be_copy {
            return None;
        }
        let mut next = pc + 1;
        match op {
            Op::Const { dst, value } => arm.set(dst, Some(value)),
            Op::Move { dst, src } => arm.set(dst, arm.get(src)),
            Op::Unary { op, dst, src } => arm.set(dst, Some(arithmetic::unary(op, arm.get(src)?))),
            Op::Convert { to, dst, src } => arm.set(dst, Some(arithmetic::convert(to, arm.get(src)?))),
            Op::Binary { op, dst, left, right } => {
                arm.set(dst, Some(arithmetic::binary(op, arm.get(left)?, arm.get(right)?)?));
            }
            Op::Equal { dst, left, right } if self.are_both_copies(arm, left, right) => {
                arm.set(dst, Some(Value::Boolean(true)));
            }
            Op::Equal { dst, left, right } => {
                arm.set(dst, Some(Value::Boolean(self.are_equal(arm.get(left)?, arm.get(right)?))));
            }
            Op::NullCheck { src } if arm.get(src)? != Value::Null => {}
            Op::RailSize { dst, rail } => {
                arm.set(dst, Some(Value::Long(self.heap[reference(arm.get(rail)?)?].slots.len() as i64)));
            }
            Op::Jump { target } => next = target,
            Op::JumpIf { condition, expected, target } => {
                next = if arm.get(condition)? == Value::Boolean(expected) { target } else { next };
            }
            Op::GetField { dst, .. } | Op::GetElement { dst, .. } => match self.accessed_slot(&arm.stack, op)? {
                slot if slot == arm.slot => arm.set(dst, arm.is_current.then_some(arm.content)?),
                (id, index) => {
                    arm.reads.extend(self.can_race(id, index).then_some((id, index)));
                    arm.set(dst, Some(self.heap[id].slots[index]));
                }
            },
            Op::SetField { src, .. } | Op::SetElement { src, .. }
                if arm.is_current && self.accessed_slot(&arm.stack, op)? == arm.slot =>
            {
                (arm.content, arm.has_stored) = (arm.get(src), true);
            }
            Op::AtomicEnter | Op::PrimitiveEnter if !arm.is_in_block => {
                arm.next_block.take_if(|block| block.is_primitive() == (op == Op::PrimitiveEnter))?;
                (arm.is_in_block, arm.has_entered) = (true, true);
            }
            Op::AtomicExit | Op::PrimitiveExit if arm.is_in_block && (arm.is_retry || arm.has_entered) => {
                (arm.is_in_block, arm.is_current) = (false, false);
            }
            Op::GetStatic { dst, id } if arm.is_retry => {
                let Static::Set(value) = self.statics[self.static_index(arm.stack.place, id)] else { return None };
                arm.set(dst, Some(value));
            }
            Op::Sleep if arm.is_retry => {}
            Op::Thread { op: ThreadOp::HoldTime, .. } if arm.is_retry && !self.facts.reads_time => {}
            Op::Assume { text } if self.step.assumptions.contains(&Assumption::Literal(text)) => {}
            Op::Call { args, .. } | Op::CallVirtual { args, .. } => {
                let callee = match op {
                    Op::Call { function, .. } => function,
                    Op::CallVirtual { selector, .. } => {
                        self.facts.method(self.class_of_value(arm.get(args.first)?)?, selector)?
                    }
                    _ => return None,
                };
                let (passed, base) = (arm.stack.range(args), arm.stack.registers.len());
                let copies = arm.copies.clone().into_iter().filter(|copy| passed.contains(copy));
                arm.copies.extend(copies.map(|copy| copy - passed.start + base));
                arm.stack.registers.extend_from_within(passed);
                arm.stack.enter(self.facts, callee, base);
                return Some(());
            }
            Op::Return { src } if arm.stack.frames.len() > 1 => {
                let (result, base) = (src.map_or(Some(Value::Null), |src| arm.get(src)), arm.index(0));
                arm.copies.retain(|copy| *copy < base);
                arm.stack.leave();
                result_register(&arm.stack.op(self.facts)).into_iter().for_each(|dst| arm.set(dst, result));
                arm.stack.frame_mut().pc += 1;
                return Some(());
            }
            _ => return None,
        }
        arm.stack.frame_mut().pc = next;
        (next > pc || arm.is_retry).then_some(())
    }

    /// An integer equals itself.
    fn are_both_copies(&self, arm: &Arm, left: Reg, right: Reg) -> bool {
        let is_integer = arithmetic::as_integer(self.heap[arm.slot.0].slots[arm.slot.1]).is_some();
        arm.has_entered && arm.is_current && is_integer && arm.get(left).is_none() && arm.get(right).is_none()
    }
}
