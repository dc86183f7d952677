//! Recognises common mistakes in a failed execution. The program's language words the advice.

use super::ledger::RacingAccess;
use super::narrator::Narrator;
use crate::model::{Finding, Hint, Kind};
use crate::vm::bytecode::{Diagnosis, LineAccess};
use crate::vm::machine::{Activity, Machine, Membership, ObjectId, Status};
use rustc_hash::{FxHashMap, FxHashSet};

/// So that N waiting activities do not cost N².
const MOST_WAITERS_EXAMINED: usize = 256;

pub fn hints(machine: &Machine<'_>, narrator: &Narrator<'_, '_>, finding: &Finding) -> Vec<Hint> {
    let adviser = Adviser { machine, narrator };
    let specific = match (finding.kind, &narrator.racing[..]) {
        (Kind::Deadlock | Kind::Livelock, _) => {
            vec![
                adviser.clock_held_at_finish(),
                adviser.opposite_clock_order(),
                adviser.unheard_write(),
                adviser.opposite_lock_order(finding),
            ]
        }
        (Kind::DataRace, [earlier, later]) => {
            vec![adviser.race_with_guard(earlier, later).or_else(|| adviser.race_in_phase(earlier, later))]
        }
        (Kind::ClockError, _) => vec![adviser.clock_use(finding)],
        _ => Vec::new(),
    };
    specific.into_iter().chain(narrator.sleeps.iter().map(|&step| adviser.sleep(step))).flatten().collect()
}

struct Adviser<'n, 's, 'a> {
    machine: &'n Machine<'n>,
    narrator: &'n Narrator<'s, 'a>,
}

impl Adviser<'_, '_, '_> {
    fn advise(&self, diagnosis: Diagnosis<'_>) -> Option<Hint> {
        self.machine.vocabulary().hint(diagnosis)
    }

    fn clock_use(&self, finding: &Finding) -> Option<Hint> {
        self.advise(Diagnosis::ClockUse { activity: &finding.marks.first()?.activity, message: &finding.message })
    }

    fn name(&self, activity: &Activity) -> &str {
        self.narrator.name(activity.run.ordinal)
    }

    fn line_of_step(&self, step: usize) -> u32 {
        self.narrator.steps[step].span.map_or(0, |span| self.narrator.line(span))
    }

    fn with_status(&self, status: Status) -> impl Iterator<Item = &Activity> {
        self.machine.activities.iter().filter(move |activity| activity.status == status)
    }

    fn holds_up(&self, activity: &Activity, clock: ObjectId) -> bool {
        activity.clocks.iter().any(|&member| member.clock == clock && self.machine.clock(clock).is_held_up_by(member))
    }

    fn clock_held_at_finish(&self) -> Option<Hint> {
        let owners =
            self.machine.activities.iter().flat_map(|owner| owner.finishes.last().map(|&finish| (finish, owner)));
        let owners: FxHashMap<ObjectId, &Activity> = owners.collect();
        let owner_of = |activity: &&Activity| owners.get(&activity.governor?).copied();
        self.with_status(Status::AwaitsClock).take(MOST_WAITERS_EXAMINED).find_map(|child| {
            let mut joiners =
                std::iter::successors(owner_of(&child), owner_of).filter(|owner| owner.status == Status::AwaitsFinish);
            let (holder, clock) = joiners.find_map(|owner| {
                Some((owner, self.machine.awaited_clocks(child).find(|&clock| self.holds_up(owner, clock))?))
            })?;
            let (holder, clock, child) = (self.name(holder), self.narrator.clock_name(clock), self.name(child));
            self.advise(Diagnosis::ClockHeldAtFinish { holder, clock, child })
        })
    }

    /// A ring of activities, each waiting on a clock that the next holds up.
    fn opposite_clock_order(&self) -> Option<Hint> {
        let mut holders = FxHashMap::<ObjectId, &Activity>::default();
        for waiter in self.with_status(Status::AwaitsClock) {
            let owed = waiter.clocks.iter().filter(|member| self.holds_up(waiter, member.clock));
            owed.for_each(|member| _ = holders.entry(member.clock).or_insert(waiter));
        }
        let next = |waiter: &Activity| {
            self.machine.awaited_clocks(waiter).find_map(|clock| Some((clock, *holders.get(&clock)?)))
        };
        let mut seen = FxHashSet::default();
        let mut waiter = self.with_status(Status::AwaitsClock).find(|waiter| next(waiter).is_some())?;
        while seen.insert(waiter.run.ordinal) {
            waiter = next(waiter)?.1;
        }
        let (clock, other) = next(waiter)?;
        let (clock, other_clock) = (self.narrator.clock_name(clock), self.narrator.clock_name(next(other)?.0));
        self.advise(Diagnosis::OppositeClockOrder([(self.name(waiter), clock), (self.name(other), other_clock)]))
    }

    /// A ring of activities, each waiting at a guard or a lock that the next was the last to change.
    fn opposite_lock_order(&self, finding: &Finding) -> Option<Hint> {
        let blocked = self.with_status(Status::Sleeping).chain(self.with_status(Status::Poised));
        let blocked: FxHashSet<&str> = blocked.map(|activity| self.name(activity)).collect();
        let waits = finding.waits.iter().filter(|wait| blocked.contains(wait.activity.as_str()));
        let next: FxHashMap<&String, &String> =
            waits.filter_map(|wait| Some((&wait.activity, wait.blockers.first()?))).collect();
        let is_endless = |first: &String| {
            std::iter::successors(Some(first), |name| next.get(name).copied()).nth(next.len() + 1).is_some()
        };
        let waiters = finding.waits.iter().map(|wait| &wait.activity).filter(|name| next.contains_key(name));
        let has_ring = waiters.take(MOST_WAITERS_EXAMINED).any(is_endless);
        has_ring.then(Hint::opposite_lock_order)
    }

    fn unheard_write(&self) -> Option<Hint> {
        self.with_status(Status::Sleeping).find_map(|sleeper| {
            let write = self.narrator.ledger.unheard_write(sleeper.run.ordinal)?;
            let line = self.narrator.line(self.narrator.span(write.ordinal, write.site));
            let (writer, waiter) = (self.narrator.name(write.ordinal), self.name(sleeper));
            self.advise(Diagnosis::PlainWriteToGuard { writer, location: &write.location, line, waiter })
        })
    }

    fn race_with_guard(&self, one: &RacingAccess, other: &RacingAccess) -> Option<Hint> {
        let (read, write) =
            [(one, other), (other, one)].into_iter().find(|(read, write)| read.is_in_guard && write.is_write)?;
        let activity = |access: &RacingAccess| self.narrator.steps[access.step].activity.as_str();
        let (writer, line, waiter) = (activity(write), self.line_of_step(write.step), activity(read));
        self.advise(Diagnosis::PlainWriteToGuard { writer, location: &write.location, line, waiter })
    }

    fn race_in_phase(&self, one: &RacingAccess, other: &RacingAccess) -> Option<Hint> {
        let common = |own: &Membership| Some((*own, *other.clocks.iter().find(|theirs| theirs.clock == own.clock)?));
        let (own, theirs) = one.clocks.iter().find_map(common)?;
        let clock = self.narrator.clock_name(own.clock);
        let on_line =
            |access: &RacingAccess| LineAccess { is_write: access.is_write, line: self.line_of_step(access.step) };
        if own.phase != theirs.phase {
            let late = if own.phase < theirs.phase { one } else { other };
            let activity = &self.narrator.steps[late.step].activity;
            return self.advise(Diagnosis::EarlyResume { activity, clock, access: on_line(late) });
        }
        let (one, other) =
            if self.line_of_step(other.step) < self.line_of_step(one.step) { (other, one) } else { (one, other) };
        // An update that all members make wants an atomic block, not an advance.
        let is_same_place = self.narrator.steps[one.step].span == self.narrator.steps[other.step].span;
        let is_same_line = self.line_of_step(one.step) == self.line_of_step(other.step);
        let diagnosis = Diagnosis::RaceInPhase { clock, phase: own.phase, accesses: [one, other].map(on_line) };
        self.advise(diagnosis).filter(|_| !is_same_place && (one.is_element || !is_same_line))
    }

    fn sleep(&self, step: usize) -> Option<Hint> {
        let diagnosis =
            Diagnosis::Sleep { activity: &self.narrator.steps[step].activity, line: self.line_of_step(step) };
        Some(Hint { step: Some(step), ..self.advise(diagnosis)? })
    }
}
