//! Clocks, with the counters that a runtime keeps.
//!
//! Clock operations commute: whatever their order, the same phases end, each after the same
//! arrivals. So none of them is a choice.

use super::heap::{ObjectId, Shape};
use super::knowledge::{Knowledge, Pool};
use super::{Activity, ActivityId, Event, Flow, Machine, Phase, Status, stop};
use crate::vm::bytecode::{ClockOp, Op, Raise, Reg, Regs, Value};
use smallvec::SmallVec;
use std::mem::take;

#[derive(Debug, Default)]
pub struct Clock {
    pub phase: u32,
    pub stuck: Stuck,
    pub members: u32,
    /// The members that hold up the current phase.
    pub holding: u32,
    pub waiters: Vec<ActivityId>,
    /// What happens before the end of the previous, the current and the next phase.
    pub passed: Knowledge,
    pub current: Pool,
    pub next: Pool,
}

/// A member that will never arrive is left behind by listing a clock twice, by a list of clocks
/// that fails half way, by a drop inside an atomic block, and by an `at` that loses a clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stuck {
    #[default]
    Never,
    InNextPhase,
    Now,
}

#[derive(Clone, Copy, Debug)]
pub struct Membership {
    pub clock: ObjectId,
    /// The clock's phase, or the one before if the member has resumed.
    pub phase: u32,
    pub has_resumed: bool,
}

impl Membership {
    /// The phase that cannot end without this member.
    fn owed_phase(self) -> u32 {
        self.phase + u32::from(self.has_resumed)
    }
}

impl Clock {
    pub fn is_held_up_by(&self, member: Membership) -> bool {
        member.owed_phase() == self.phase
    }

    pub fn enrol(&mut self, member: Membership) {
        self.members += 1;
        self.holding += u32::from(self.is_held_up_by(member));
    }

    /// Takes an enrolled member off the counters, as one that will never arrive.
    fn abandon(&mut self, member: Membership) {
        let is_holding = self.is_held_up_by(member);
        self.stuck = self.stuck.max(if is_holding { Stuck::Now } else { Stuck::InNextPhase });
        self.members -= 1;
        self.holding -= u32::from(is_holding);
    }
}

impl Machine<'_> {
    pub fn clock(&self, id: ObjectId) -> &Clock {
        let Shape::Clock(clock) = &self.heap[id].shape else { panic!("not a clock") };
        clock
    }

    pub fn clock_mut(&mut self, id: ObjectId) -> &mut Clock {
        let Shape::Clock(clock) = &mut self.heap[id].shape else { panic!("not a clock") };
        clock
    }

    /// The clocks that an activity in an advance still waits for.
    pub fn awaited_clocks(&self, activity: &Activity) -> impl Iterator<Item = ObjectId> {
        let only = match activity.op(self.facts) {
            Op::Clock { op: ClockOp::Advance, clock, .. } => Some(activity.get(clock)),
            _ => None,
        };
        let is_awaited = move |member: &&Membership| {
            only.is_none_or(|only| only == Value::Ref(member.clock)) && member.phase == self.clock(member.clock).phase
        };
        activity.clocks.iter().filter(is_awaited).map(|member| member.clock)
    }

    pub(super) fn clock_op(&mut self, activity: &mut Activity, op: ClockOp, dst: Reg, clock: Reg) -> Flow {
        if activity.clock_table.is_none() {
            activity.clock_table = Some(activity.remote_depth);
            self.step.guard.note_write(0);
        }
        match op {
            ClockOp::Make => {
                let state = Clock { phase: 1, members: 1, holding: 1, ..Clock::default() };
                let clock =
                    self.allocate(activity, self.facts.program.clock_class, Shape::Clock(Box::new(state)), Vec::new());
                activity.clocks.push(Membership { clock, phase: 1, has_resumed: false });
                activity.set(dst, Value::Ref(clock));
                self.step.guard.note_write(0);
                self.note(activity, || Event::MadeClock(clock));
            }
            ClockOp::Registered => {
                let clock = self.object(activity, clock)?;
                activity.set(dst, Value::Boolean(activity.clocks.iter().any(|member| member.clock == clock)));
            }
            ClockOp::Phase => {
                let index = self.membership(activity, clock, "phase")?;
                activity.set(dst, Value::Int(activity.clocks[index].phase as i32));
            }
            ClockOp::Resume => {
                let index = self.membership(activity, clock, "resume")?;
                self.resume(activity, index..index + 1)?;
            }
            ClockOp::ResumeAll if activity.clocks.is_empty() => {}
            ClockOp::ResumeAll => self.resume(activity, 0..activity.clocks.len())?,
            ClockOp::Advance => {
                let index = self.membership(activity, clock, "advance")?;
                self.advance(activity, index..index + 1)?;
            }
            ClockOp::AdvanceAll => self.advance(activity, 0..activity.clocks.len())?,
            ClockOp::Drop => {
                let index = self.membership(activity, clock, "drop")?;
                self.drop_clock(activity, index)?;
            }
        }
        Ok(())
    }

    fn membership(&mut self, activity: &mut Activity, clock: Reg, operation: &str) -> Flow<usize> {
        let clock = self.object(activity, clock)?;
        match activity.clocks.iter().position(|member| member.clock == clock) {
            Some(index) => Ok(index),
            None => self.raise_about(activity, Raise::ClockUse, operation),
        }
    }

    fn resume(&mut self, activity: &mut Activity, members: std::ops::Range<usize>) -> Flow {
        self.ensure_not_atomic(activity)?;
        self.gate(activity, false)?;
        let resumed = self.resume_each(activity, members);
        self.note(activity, || Event::Resumed(resumed.to_vec()));
        Ok(())
    }

    fn resume_each(&mut self, activity: &mut Activity, members: std::ops::Range<usize>) -> SmallVec<[Phase; 2]> {
        let mut resumed = SmallVec::new();
        for index in members {
            let member = activity.clocks[index];
            if !member.has_resumed {
                activity.clocks[index].has_resumed = true;
                resumed.push(self.arrive(activity, member));
            }
        }
        resumed
    }

    fn advance(&mut self, activity: &mut Activity, members: std::ops::Range<usize>) -> Flow {
        self.ensure_not_atomic(activity)?;
        self.gate(activity, false)?;
        let resumed = self.resume_each(activity, members.clone());
        if let Some(clock) = { self.awaited_clocks(activity).next() } {
            self.note(activity, || Event::Advancing { resumed: resumed.to_vec(), passed: None });
            self.clock_mut(clock).waiters.push(activity.run.id);
            return stop(activity, Status::AwaitsClock);
        }
        let passed = || activity.clocks[members.clone()].iter().map(|member| (member.clock, member.phase)).collect();
        self.note(activity, || Event::Advancing { resumed: resumed.to_vec(), passed: Some(passed()) });
        self.end_wait(activity);
        for member in &mut activity.clocks[members] {
            (member.phase, member.has_resumed) = (member.phase + 1, false);
            let Shape::Clock(clock) = &self.heap[member.clock].shape else { panic!("not a clock") };
            self.races.tables.join(&mut activity.strand.knowledge, &clock.passed);
            self.step.has_synchronised = true;
        }
        Ok(())
    }

    pub(super) fn drop_clock(&mut self, activity: &mut Activity, index: usize) -> Flow {
        self.gate(activity, false)?;
        let member = activity.clocks.remove(index);
        if activity.atomic_depth > 0 {
            // The runtime forgets the clock before it finds out that it may not tell it.
            self.abandon(member);
            return self.ensure_not_atomic(activity);
        }
        let left = self.leave(activity, member);
        self.note(activity, || Event::Dropped(left));
        Ok(())
    }

    /// The runtime brings an activity's table of clocks back from another place only if it took one
    /// along. Clocks in a table made there are neither kept nor dropped.
    pub(super) fn lose_clocks_made_away(&mut self, activity: &mut Activity) {
        if activity.clock_table.take_if(|depth| *depth == activity.remote_depth).is_some() {
            take(&mut activity.clocks).into_iter().for_each(|member| self.abandon(member));
        }
    }

    fn abandon(&mut self, member: Membership) {
        self.step.is_structural = true;
        self.step.guard.note_write(0);
        self.clock_mut(member.clock).abandon(member);
    }

    pub(super) fn leave(&mut self, activity: &mut Activity, member: Membership) -> Phase {
        self.clock_mut(member.clock).members -= 1;
        self.arrive(activity, member)
    }

    /// Stops `member` from holding up the phase that it owes.
    fn arrive(&mut self, activity: &mut Activity, member: Membership) -> Phase {
        let Shape::Clock(clock) = &mut self.heap[member.clock].shape else { panic!("not a clock") };
        self.step.has_synchronised = true;
        if !clock.is_held_up_by(member) {
            activity.strand.release(&mut clock.next);
            return (member.clock, member.owed_phase());
        }
        activity.strand.release(&mut clock.current);
        clock.holding -= 1;
        if clock.holding == 0 && clock.stuck != Stuck::Now {
            clock.phase += 1;
            clock.holding = clock.members;
            clock.stuck = if clock.stuck == Stuck::Never { Stuck::Never } else { Stuck::Now };
            clock.passed = self.races.tables.seal(std::mem::replace(&mut clock.current, take(&mut clock.next)));
            take(&mut clock.waiters).into_iter().for_each(|waiter| self.wake(waiter));
        }
        self.note_barrier(member.clock);
        (member.clock, member.owed_phase())
    }

    /// Enrols a child on `clocks`, as its parent is.
    pub(super) fn enrol_child(&mut self, parent: &mut Activity, clocks: Regs) -> Flow<SmallVec<[Membership; 2]>> {
        if clocks.count > 0 {
            parent.clock_table.get_or_insert(parent.remote_depth);
        }
        let mut enrolled = SmallVec::<[Membership; 2]>::new();
        for register in clocks.first..clocks.first + clocks.count {
            let member = match self.membership(parent, register, "async clocked") {
                Ok(index) => parent.clocks[index],
                Err(raised) => {
                    enrolled.into_iter().for_each(|member| self.abandon(member));
                    return Err(raised);
                }
            };
            self.heap.share(Value::Ref(member.clock));
            self.clock_mut(member.clock).enrol(member);
            if enrolled.iter().any(|earlier| earlier.clock == member.clock) {
                self.abandon(member);
            } else {
                enrolled.push(member);
            }
        }
        Ok(enrolled)
    }
}
