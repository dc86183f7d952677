//! `atomic`, `when`, and the indivisible steps of the library's synchronisers.
//!
//! A block is one step unless something inside it is a choice. Then it is *split*: it holds the
//! place's lock while others run, and its end is a choice too.

use super::{Activity, Event, Flow, Halt, Machine, Refinement, Status, stop};
use crate::vm::bytecode::{Op, Pc, Raise, Reg, Value};

/// The guard being evaluated, if any.
#[derive(Default)]
pub(super) struct Guard {
    /// Writes to objects born later are no effect of the guard.
    births: u64,
    has_effect: bool,
    visible_steps: u64,
    is_the_choice: bool,
}

impl Guard {
    #[inline]
    pub fn note_write(&mut self, birth: u64) {
        self.has_effect |= birth <= self.births;
    }

    pub fn has_effect(&self) -> bool {
        self.has_effect
    }

    /// An uncontended initialiser is no effect, but the objects that it made outlive the guard.
    pub fn note_publication(&mut self, births: u64) {
        self.births = births.saturating_sub(1);
    }
}

impl Machine<'_> {
    pub(super) fn ensure_not_atomic(&mut self, activity: &mut Activity) -> Flow {
        if activity.atomic_depth > 0 { self.raise(activity, Raise::IllegalOperation, &[]) } else { Ok(()) }
    }

    fn new_guard(&self) -> Guard {
        let (births, visible_steps) = (self.heap.births.saturating_sub(1), self.step.visible_steps);
        Guard { births, has_effect: false, visible_steps, is_the_choice: self.step.has_permit }
    }

    pub(super) fn enter_block(&mut self, activity: &mut Activity, is_when: bool) -> Flow {
        if is_when {
            self.ensure_not_atomic(activity)?;
        }
        if activity.atomic_depth == 0 {
            if self.census.locked_places.contains(&activity.place) {
                self.step.is_stalled |= self.step.has_permit;
                return stop(activity, Status::Poised);
            }
            let guard = self.new_guard();
            self.gate(activity, true)?;
            self.step.guard = guard;
            self.census.locked_places.push(activity.place);
            self.note(activity, || Event::EnteredBlock { is_when });
        }
        activity.atomic_depth += 1;
        Ok(())
    }

    pub(super) fn leave_block(&mut self, activity: &mut Activity) -> Flow {
        if activity.atomic_depth > 1 {
            activity.atomic_depth -= 1;
            return Ok(());
        }
        self.gate(activity, activity.run.is_block_split || !self.grain.merges)?;
        self.unlock(activity);
        self.step.has_ended_block = true;
        self.note(activity, || Event::LeftBlock);
        let activities = &mut self.activities;
        for sleeper in
            self.census.sleepers.extract_if(.., |&mut id| activities[id].place == activity.place).collect::<Vec<_>>()
        {
            activities[sleeper].status = Status::Poised;
        }
        Ok(())
    }

    fn unlock(&mut self, activity: &mut Activity) {
        (activity.atomic_depth, activity.run.is_block_split) = (0, false);
        self.census.locked_places.retain(|&place| place != activity.place);
    }

    pub(super) fn test_guard(&mut self, activity: &mut Activity, condition: Reg, retry: Pc) -> Flow {
        if let Some(has_held) = &mut self.step.timing.probe {
            *has_held = activity.get(condition) == Value::Boolean(true);
            return stop(activity, Status::Poised);
        }
        if activity.get(condition) == Value::Boolean(true) {
            self.note(activity, || Event::GuardHeld);
            let before = &self.facts.body(activity.frame().function).whole[..retry as usize];
            if !matches!(before.last(), Some(Op::Locking { .. })) {
                self.end_wait(activity);
            }
            return Ok(());
        }
        if std::mem::take(&mut activity.run.is_in_primitive) {
            return self.take_back_guard(activity, retry);
        }
        let (frame, is_split) = (activity.frame(), activity.run.is_block_split);
        if !self.grain.has(Refinement::Sleepers) {
            if is_split || self.step.guard.has_effect || self.facts.body(frame.function).guard_assigns(retry, frame.pc)
            {
                return Err(Halt::Refine(Refinement::Sleepers).into());
            }
            // While no false guard has an effect, only an atomic block or a racing write can make
            // this one true. Both are noticed, so sleeping is the same as not being enabled.
            self.unlock(activity);
            return self.take_back_guard(activity, retry);
        }
        self.gate(activity, is_split || !self.grain.merges)?;
        self.unlock(activity);
        self.note(activity, || Event::GuardFailed);
        activity.frame_mut().pc = retry;
        self.census.sleepers.push(activity.run.id);
        stop(activity, Status::Sleeping)
    }

    fn take_back_guard(&mut self, activity: &mut Activity, retry: Pc) -> Flow {
        self.step.visible_steps = self.step.guard.visible_steps;
        self.step.is_stalled |= self.step.guard.is_the_choice;
        self.step.timing.stalled = self.step.timing.left.filter(|_| self.step.guard.is_the_choice);
        activity.frame_mut().pc = retry;
        stop(activity, Status::Poised)
    }

    pub(super) fn enter_primitive(&mut self, activity: &mut Activity) -> Flow {
        if activity.run.is_in_primitive {
            return Err(self.unsupported(activity, "a step of the library within another".into()));
        }
        let guard = self.new_guard();
        self.gate(activity, true)?;
        // A `when` around this one must not be taken back as if it had done nothing.
        self.step.guard = Guard { has_effect: true, ..guard };
        activity.run.is_in_primitive = true;
        self.step.timing.left = None;
        let facts = self.facts;
        self.note(activity, || Event::Primitive(activity.library_call(facts)));
        Ok(())
    }
}
