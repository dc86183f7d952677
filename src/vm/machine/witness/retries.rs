//! Loops that poll a location, or that try a compare-and-set until it succeeds.
//!
//! An *attempt* starts with a load in a block that has had no effect. If it has had no effect when it fails, and then comes back
//! to that load in the same local state, it might as well not have been made. So a poll is a guard, and a
//! load that a compare-and-set confirms was made in that step.

use super::arms::{Arm, MOST_FRAMES};
use super::folds::Load;
use super::mutexes::{Mutex, Mutexes};
use super::terms::{Term, Test};
use super::{Slot, unproved};
use crate::vm::analysis::{Conduct, conduct, result_register};
use crate::vm::bytecode::{Op, Pc, Reg, Value, arithmetic};
use crate::vm::machine::{Activity, Flow, Machine, Static, Status, stop};
use smallvec::SmallVec;

const MOST_INSTRUCTIONS_OF_AN_ATTEMPT: u32 = 64;

pub struct Attempt {
    /// The depth of the outermost frame in `state`.
    pub first_frame: usize,
    /// The live registers at the load.
    state: Vec<u64>,
    pub block: Mutex,
    pub mutexes: Mutexes,
    /// Those that were entered since the load.
    pub blocks: u32,
    instructions: u32,
}

impl Attempt {
    /// Says whether it is still without effect after `op`.
    pub fn goes_on_through(&mut self, machine: &Machine<'_>, activity: &Activity, op: Op) -> bool {
        self.instructions += 1;
        let has_no_effect = match op {
            Op::AtomicEnter | Op::PrimitiveEnter => {
                self.blocks += 1;
                true
            }
            Op::Return { .. } => activity.frames.len() > self.first_frame + 1,
            Op::GetStatic { id, .. } => {
                matches!(machine.statics[machine.static_index(activity.place, id)], Static::Set(_))
            }
            Op::AtomicExit
            | Op::PrimitiveExit
            | Op::Jump { .. }
            | Op::JumpIf { .. }
            | Op::Call { .. }
            | Op::CallVirtual { .. }
            | Op::Binary { .. }
            | Op::NullCheck { .. }
            | Op::RailSize { .. }
            | Op::GetField { .. }
            | Op::GetElement { .. }
            | Op::Assume { .. } => true,
            _ => conduct(&op) == Conduct::Computes,
        };
        has_no_effect && self.instructions <= MOST_INSTRUCTIONS_OF_AN_ATTEMPT
    }
}

/// Only then can others move between two attempts.
fn is_in_one_block(activity: &Activity) -> bool {
    activity.atomic_depth + u32::from(activity.run.is_in_primitive) == 1
}

impl Machine<'_> {
    /// At a load in a section.
    pub(super) fn begin_attempt(&self, activity: &Activity) -> Option<Box<Attempt>> {
        // The run of a queue has to be one step, and a failed attempt would split it.
        let may_split = || !self.witness.held.has_acted_in_block() && self.witness.queues.mutex_in_use().is_none();
        if !self.witness.plan.follows_retries || !is_in_one_block(activity) || !may_split() {
            return None;
        }
        let (mutexes, first_frame) = (self.witness.held.innermost(), activity.frames.len().saturating_sub(MOST_FRAMES));
        let (block, state) = (mutexes.of_block(self.settings.places)?, self.live_registers(activity, first_frame));
        Some(Box::new(Attempt { first_frame, state, block, mutexes, blocks: 0, instructions: 0 }))
    }

    /// Whether the arm comes back to the load of `attempt` without an effect, after leaving its block.
    fn starts_again(&self, arm: &mut Arm, attempt: &Attempt) -> bool {
        arm.begin_retry(attempt.block);
        loop {
            let op = self.facts.body(arm.stack.frame().function).lean[arm.stack.frame().pc as usize];
            if self.accessed_slot(&arm.stack, op) == Some(arm.slot) {
                return arm.is_in_later_block() && self.live_registers(arm.with_unknown_copies(), 0) == attempt.state;
            }
            if self.advance_arm(arm).is_none() {
                return false;
            }
        }
    }

    /// For a load at the top of `stack` that is at once compared with the earlier value: where the
    /// comparison is, and the register of its result.
    pub(super) fn comparison_after_load(&self, stack: &Activity, is_old: impl Fn(Reg) -> bool) -> Option<(Pc, Reg)> {
        let (code, pc) = (&self.facts.body(stack.frame().function).lean, stack.frame().pc);
        let loaded = result_register(&code[pc as usize])?;
        let Op::Equal { dst, left, right } = code[pc as usize + 1] else { return None };
        let other = if left == loaded { right } else { left };
        ([left, right].contains(&loaded) && other != loaded && is_old(other)).then_some((pc + 1, dst))
    }

    /// For an arm that stands at such a load: what it reads on its way to the next attempt, if the values differ.
    pub(super) fn retry_after_change(
        &self,
        mut arm: Arm,
        attempt: &Attempt,
        compared: (Pc, Reg),
    ) -> Option<SmallVec<[Slot; 2]>> {
        arm.set(result_register(&arm.stack.op(self.facts))?, None);
        arm.set(compared.1, Some(Value::Boolean(false)));
        arm.stack.frame_mut().pc = compared.0 + 1;
        self.starts_again(&mut arm, attempt).then_some(arm.reads)
    }

    /// At a second load of the slot, in a later block. Says whether `load` now counts as made here.
    pub(super) fn confirm_load(&mut self, activity: &mut Activity, load: &mut Load) -> Flow<bool> {
        let (mutexes, base) = (self.witness.held.innermost(), activity.frame().base);
        let is_next_block = |attempt: &Attempt| attempt.blocks == 1 && attempt.mutexes == mutexes;
        let attempt = load.attempt.take().filter(|attempt| is_next_block(attempt) && is_in_one_block(activity));
        let reads = attempt.filter(|_| arithmetic::as_integer(load.old).is_some()).and_then(|attempt| {
            let compared =
                self.comparison_after_load(activity, |it| load.term(base + u32::from(it)) == Some(Term::Old))?;
            self.retry_after_change(
                Arm::without_the_value(activity, load, attempt.first_frame, true)?,
                &attempt,
                compared,
            )
        });
        let Some(reads) = reads else { return Ok(false) };
        self.abandon_folds(activity)?;
        reads.into_iter().try_for_each(|slot| self.mark_read(activity, slot))?;
        load.mutexes = mutexes;
        Ok(true)
    }

    /// What has to hold of the value, if the activity polls again otherwise; and what it reads on the way.
    pub(super) fn polled_test(
        &self,
        activity: &Activity,
        load: &Load,
        condition: Reg,
        test: Test,
    ) -> Option<(Test, SmallVec<[Slot; 2]>)> {
        let attempt = load.attempt.as_deref().filter(|attempt| attempt.blocks == 0)?;
        let retries = |truth: bool| {
            let mut arm = self.arm(activity, load, condition, (test, truth), attempt.first_frame)?;
            self.starts_again(&mut arm, attempt).then(|| (test.giving(!truth), arm.reads))
        };
        retries(false).or_else(|| retries(true))
    }

    /// Before a block. An activity whose poll has failed waits here until the location is written.
    pub(super) fn rest_from_polling(&mut self, activity: &mut Activity) -> Flow {
        if !self.witness.signals.is_polling {
            return Ok(());
        }
        if !self.witness.held.is_empty() {
            return unproved();
        }
        self.abandon_folds(activity)?;
        self.park(activity)?;
        (self.witness.signals.is_polling, self.witness.has_polled) = (false, true);
        stop(activity, Status::Poised)
    }
}
