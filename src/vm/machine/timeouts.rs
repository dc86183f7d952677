//! Waits with a time-out.
//!
//! One expires when no activity can move and no other has less time left. At an *impatient* site it may expire at any time.

use super::{Activity, ActivityId, Assumption, Halt, LEAST_FUEL, Machine, Status};
use crate::search::Budget;
use crate::vm::bytecode::{Op, Reg, Value};

/// A replay leaves activities where their last visible steps took them, and they may compute for long before they wait.
const MOST_PAUSES_BEFORE_A_WAIT: usize = 2000;

#[derive(Default)]
pub(super) struct Timing {
    /// That of the guard being evaluated.
    pub left: Option<TimeLeft>,
    /// That of the chosen activity, whose guard was false.
    pub stalled: Option<TimeLeft>,
    is_expiring: bool,
    /// The guard is only looked at. This says whether it held.
    pub probe: Option<bool>,
}

#[derive(Clone, Copy)]
pub(super) struct TimeLeft {
    register: Reg,
    nanos: i64,
}

enum Prospect {
    Moves,
    Waits(Option<TimeLeft>),
}

impl Machine<'_> {
    pub(super) fn expires(&mut self, activity: &Activity, register: Reg) -> bool {
        let site = activity.site(self.facts);
        if self.facts.is_impatient(site) {
            return true;
        }
        self.step.assumptions.insert(Assumption::TimeOutsComeLast);
        if let Value::Long(nanos) = activity.get(register) {
            self.step.timing.left = Some(TimeLeft { register, nanos });
        }
        let expires = std::mem::take(&mut self.step.timing.is_expiring);
        self.step.assumptions.extend(expires.then_some(Assumption::Expired(site)));
        expires
    }

    /// Runs `id`, which has a permit, and again with its time-out if that is due.
    pub(super) fn run_or_expire(&mut self, id: ActivityId, budget: &Budget) -> Result<(), Halt> {
        self.step.timing.stalled = None;
        self.run(id, budget)?;
        let Some(own) = self.step.timing.stalled.filter(|_| self.census.absent == 0) else { return Ok(()) };
        let Some(waiters) = self.standstill(budget)? else { return Ok(()) };
        if waiters.iter().any(|(_, left)| left.nanos < own.nanos) {
            return Ok(());
        }
        for (waiter, TimeLeft { register, nanos }) in waiters {
            self.activities[waiter].set(register, Value::Long(nanos - own.nanos));
        }
        (self.step.is_stalled, self.step.has_permit, self.step.timing.is_expiring) = (false, true, true);
        self.run(id, budget)
    }

    /// Whether the last chosen activity could not move, but has a time-out.
    pub fn has_stalled_for_a_time(&self) -> bool {
        self.step.is_stalled && self.step.timing.stalled.is_some()
    }

    /// Those that wait with a time-out, unless an activity can move.
    fn standstill(&mut self, budget: &Budget) -> Result<Option<Vec<(ActivityId, TimeLeft)>>, Halt> {
        for _ in 0..if self.watch.log.is_some() { MOST_PAUSES_BEFORE_A_WAIT } else { 0 } {
            if self.activities.iter().all(|it| !matches!(it.status, Status::Running | Status::Paused)) {
                break;
            }
            self.catch_up(budget)?;
        }
        let mut waiters = Vec::new();
        for id in self.activities.ids().collect::<Vec<_>>() {
            match self.prospect(id, budget) {
                Prospect::Moves => return Ok(None),
                Prospect::Waits(left) => waiters.extend(left.map(|left| (id, left))),
            }
        }
        Ok(Some(waiters))
    }

    /// Of those that wait with a time-out, one with the least time left.
    pub fn next_to_expire(&mut self, budget: &Budget) -> Option<ActivityId> {
        let ids: Vec<_> = self.activities.ids().collect();
        let left =
            |id| if let Prospect::Waits(left) = self.prospect(id, budget) { Some((left?.nanos, id)) } else { None };
        ids.into_iter().filter_map(left).min().map(|(_, id)| id)
    }

    /// Leaves no trace.
    fn prospect(&mut self, id: ActivityId, budget: &Budget) -> Prospect {
        let activity = &self.activities[id];
        let (code, pc) = (self.facts.body(activity.frame().function).whole, activity.frame().pc);
        let is_guarded = || code.iter().any(|op| matches!(*op, Op::WhenTest { retry, .. } if retry == pc));
        match activity.status {
            Status::AwaitsStatic => return Prospect::Waits(None),
            _ if self.presence(activity) == super::Presence::Halting => return Prospect::Waits(None),
            Status::Poised if code[pc as usize] == Op::PrimitiveEnter && is_guarded() => {}
            _ => return Prospect::Moves,
        }
        let mut double = activity.clone();
        double.frame_mut().pc += 1;
        (double.run.is_in_primitive, double.run.fuel) = (true, LEAST_FUEL);
        let (step, watch) = (std::mem::take(&mut self.step), std::mem::take(&mut self.watch));
        self.step.timing.probe = Some(true);
        let is_false = self.interpret(&mut double, budget).is_ok() && self.step.timing.probe == Some(false);
        let left = self.step.timing.left;
        (self.step, self.watch) = (step, watch);
        if is_false { Prospect::Waits(left) } else { Prospect::Moves }
    }
}
