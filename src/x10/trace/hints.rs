//! Recognises common mistakes in a failed execution.

use super::ledger::RacingAccess;
use super::narrator::Narrator;
use crate::model::{Finding, Hint, Kind, Mistake};
use crate::x10::machine::{Activity, Machine, Membership, ObjectId, Status};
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
        (Kind::ClockError, _) => vec![unregistered_clock(finding)],
        _ => Vec::new(),
    };
    specific.into_iter().flatten().chain(narrator.sleeps.iter().map(|&step| adviser.sleep(step))).collect()
}

fn unregistered_clock(finding: &Finding) -> Option<Hint> {
    let advice = format!(
        "{} is not registered on that clock. Only the activity that makes a clock, and those that its members start \
         with `async clocked(...)`, may use it, and only until they drop it.",
        finding.marks.first()?.activity
    );
    finding.message.contains("does not hold").then(|| Hint::new(Mistake::UnregisteredClock, advice))
}

struct Adviser<'n, 's, 'a> {
    machine: &'n Machine<'n>,
    narrator: &'n Narrator<'s, 'a>,
}

impl Adviser<'_, '_, '_> {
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
            let remedy = "Drop the clock before the end of the finish, or write `clocked finish`, which does so.";
            Some(Hint::clock_held_at_finish(
                self.name(holder),
                self.narrator.clock_name(clock),
                self.name(child),
                remedy,
            ))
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
        let advice = format!(
            "{} advances {clock} first, and {} advances {other_clock} first, so each holds up the clock that another \
             waits for. Advance the clocks in the same order everywhere, or all at once with `Clock.advanceAll()`.",
            self.name(waiter),
            self.name(other)
        );
        Some(Hint::new(Mistake::OppositeClockOrder, advice))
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
            Some(plain_write(self.narrator.name(write.ordinal), &write.location, line, self.name(sleeper)))
        })
    }

    fn race_with_guard(&self, one: &RacingAccess, other: &RacingAccess) -> Option<Hint> {
        let (read, write) =
            [(one, other), (other, one)].into_iter().find(|(read, write)| read.is_in_guard && write.is_write)?;
        let activity = |access: &RacingAccess| self.narrator.steps[access.step].activity.as_str();
        Some(plain_write(activity(write), &write.location, self.line_of_step(write.step), activity(read)))
    }

    fn race_in_phase(&self, one: &RacingAccess, other: &RacingAccess) -> Option<Hint> {
        let common = |own: &Membership| Some((*own, *other.clocks.iter().find(|theirs| theirs.clock == own.clock)?));
        let (own, theirs) = one.clocks.iter().find_map(common)?;
        let clock = self.narrator.clock_name(own.clock);
        let named = |access: &RacingAccess| {
            format!("the {} on line {}", if access.is_write { "write" } else { "read" }, self.line_of_step(access.step))
        };
        if own.phase != theirs.phase {
            let late = if own.phase < theirs.phase { one } else { other };
            let advice = format!(
                "{} has already resumed {clock} at {}, so the other members need not wait for it. Resume after that access.",
                self.narrator.steps[late.step].activity,
                named(late)
            );
            return Some(Hint::new(Mistake::EarlyResume, advice));
        }
        let (one, other) =
            if self.line_of_step(other.step) < self.line_of_step(one.step) { (other, one) } else { (one, other) };
        // An update that all members make wants an atomic block, not an advance.
        let is_same_place = self.narrator.steps[one.step].span == self.narrator.steps[other.step].span;
        let is_same_line = self.line_of_step(one.step) == self.line_of_step(other.step);
        let advice = format!(
            "Both accesses fall in phase {} of {clock}, and only an advance orders its members. Put one between {} and {}.",
            own.phase,
            named(one),
            named(other)
        );
        (!is_same_place && (one.is_element || !is_same_line)).then(|| Hint::new(Mistake::MissingAdvance, advice))
    }

    fn sleep(&self, step: usize) -> Hint {
        let advice = format!(
            "{} sleeps on line {}, but sleeping orders nothing: the others may be slower still. To wait for them, use \
             `finish`, a clock or `when`.",
            self.narrator.steps[step].activity,
            self.line_of_step(step)
        );
        Hint { step: Some(step), ..Hint::new(Mistake::ReliesOnSleep, advice) }
    }
}

fn plain_write(writer: &str, location: &str, line: u32, waiter: &str) -> Hint {
    let advice = format!(
        "{writer} writes {location} on line {line} outside an atomic block, and the `when` of {waiter} looks again only \
         after one ends. Put the write inside `atomic`."
    );
    Hint::new(Mistake::PlainWriteToGuard, advice)
}
