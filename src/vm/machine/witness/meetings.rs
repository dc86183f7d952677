//! Barriers whose parties are counted, and the ends of threads. The library says what its steps mean for them.
//!
//! The arrivals of a phase commute. What the last of them goes on to do runs on a strand of the barrier's, which knows
//! what all arrivals knew, and those that pass the barrier come after that. Whatever else could make the order of
//! arrivals matter is a conflict of ordinary accesses, or is refused here.

use super::shadow::{Fold, Kind};
use super::{Past, Slot, unproved};
use crate::vm::analysis::result_register;
use crate::vm::bytecode::{Meeting, Op, Regs, ThreadOp, Value};
use crate::vm::machine::knowledge::{Knowledge, Pool};
use crate::vm::machine::races::Strand;
use crate::vm::machine::{Activity, ActivityId, Epoch, Flow, Machine, Presence, Status, reference};
use rustc_hash::FxHashMap;
use std::mem::{replace, take};

#[derive(Default)]
pub struct Meetings {
    /// By the births of the barriers and threads.
    barriers: FxHashMap<u64, Barrier>,
    mode: Mode,
    /// That of the last arrival, while it acts for the barrier.
    own_strand: Option<Strand>,
    pub has_timed_wait: bool,
    /// The program may end, and those that still wait are shown to wait under every schedule.
    pub is_closing: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Mode {
    #[default]
    Plain,
    Counting,
    Awaiting(u64),
}

#[derive(Default)]
struct Barrier {
    arrived: Pool,
    arrivals: i64,
    registrations: Vec<Registration>,
    strand: Strand,
    /// What the last advance knew.
    passed: Knowledge,
    /// The one before the last, and the last.
    advances: [Option<Epoch>; 2],
    sleepers: Vec<ActivityId>,
}

struct Registration {
    epoch: Epoch,
    parties: i64,
    /// The parties that the phase is sure to have before it, less the arrivals that need not come after it.
    owing: i64,
}

impl Meetings {
    pub fn is_completing(&self) -> bool {
        self.own_strand.is_some()
    }

    pub fn end_block(&mut self) {
        self.mode = Mode::Plain;
    }

    /// At a false guard. Says whether it waits for a barrier.
    pub fn park(&mut self, id: ActivityId) -> bool {
        let Mode::Awaiting(birth) = self.mode else { return false };
        self.barriers.entry(birth).or_default().sleepers.push(id);
        true
    }
}

impl Machine<'_> {
    pub(super) fn birth_of(&self, value: Value) -> u64 {
        reference(value).map_or(u64::MAX, |id| self.heap[id].birth)
    }

    /// Another thread could be in its place under another schedule.
    pub(super) fn is_stand_in(&self, activity: &Activity) -> bool {
        self.witness.meetings.is_completing() || self.witness.crew.has(self.birth_of(activity.thread))
    }

    /// `None` for an ordinary access.
    pub(super) fn access_in_meeting(&mut self, activity: &mut Activity, slot: Slot, value: Value) -> Option<Flow> {
        match self.witness.meetings.mode {
            Mode::Plain => None,
            Mode::Counting => Some(self.mark_write(activity, slot, Kind::Fold(Fold::Locking), value)),
            Mode::Awaiting(_) if activity.thread == Value::Ref(slot.0) => Some(self.mark_read(activity, slot)),
            Mode::Awaiting(_) => Some(Ok(())),
        }
    }

    pub(super) fn witness_thread_op(&mut self, activity: &mut Activity, op: ThreadOp) -> Flow {
        match op {
            // A lock needs only to know whether its owner is the same thread.
            ThreadOp::Current if self.witness.held.is_locking() || !self.is_stand_in(activity) => Ok(()),
            ThreadOp::Ending => {
                self.abandon_folds(activity)?;
                self.leave_tasks(activity);
                Ok(())
            }
            ThreadOp::Expires if !self.facts.is_impatient(activity.site(self.facts)) => Ok(()),
            ThreadOp::Halt if self.witness.held.is_empty() => self.abandon_folds(activity),
            ThreadOp::HoldTime if !self.facts.reads_time => Ok(()),
            ThreadOp::HoldTime => self.abandon_folds(activity),
            ThreadOp::Adopt | ThreadOp::BecomeDaemon | ThreadOp::Keeps | ThreadOp::Asks => Ok(()),
            ThreadOp::Current | ThreadOp::Expires | ThreadOp::Halt => unproved(),
        }
    }

    /// What the last arrival does for its barrier must not depend on which thread that is, or leave a mark on it.
    pub(super) fn is_allowed_in_completion(&self, op: Op) -> bool {
        match op {
            Op::PassTime { .. } | Op::Thread { op: ThreadOp::HoldTime, .. } => !self.facts.reads_time,
            Op::Locking { .. }
            | Op::PrimitiveEnter
            | Op::WhenTest { .. }
            | Op::PrimitiveExit
            | Op::Thread { op: ThreadOp::Current, .. }
            | Op::Meet { role: Meeting::Advances, .. } => true,
            _ => false,
        }
    }

    pub(super) fn witness_meeting(&mut self, activity: &mut Activity, role: Meeting, args: Regs) -> Flow {
        self.abandon_folds(activity)?;
        let operand = |nth: u16| if nth < args.count { activity.get(args.first + nth) } else { Value::Null };
        let [barrier, second, third] = [0, 1, 2].map(operand);
        let birth = self.birth_of(barrier);
        // With a mutex in hand, another arrival's action or another's end might never come.
        let is_free = self.witness.held.only().is_some() && !self.is_stand_in(activity);
        match (role, second, third) {
            (Meeting::Counts, ..) if is_free => self.witness.meetings.mode = Mode::Counting,
            (Meeting::Awaits, ..) if self.witness.meetings.is_closing => {}
            (Meeting::Awaits, ..) if is_free => self.witness.meetings.mode = Mode::Awaiting(birth),
            (Meeting::Registers, Value::Int(parties), Value::Int(unarrived)) => {
                return self.register(activity, birth, parties.into(), unarrived.into());
            }
            (Meeting::Arrives, ..) => return self.arrive_at(activity, birth),
            (Meeting::Completes, ..) => self.complete(activity, birth),
            // A lock that the action keeps would belong to whichever thread has run it.
            (Meeting::Advances, ..) if self.witness.held.only().is_some() => self.advance_barrier(activity, birth),
            (Meeting::Passes, Value::Boolean(is_next), _) => return self.pass(activity, birth, is_next),
            (Meeting::Ends, ..) => {
                let known = self.ready.len();
                self.wake_at(birth);
                if self.leave_tasks(activity) {
                    // The other workers get to the queue first, so that the joiner knows of them all.
                    let joiners = self.ready.len() - known;
                    self.ready.rotate_right(joiners);
                } else {
                    self.publish(activity, birth);
                }
            }
            (Meeting::Joins, ..) if self.witness.crew.has(birth) => self.join_worker(activity, birth),
            (Meeting::Joins, ..) => return self.pass(activity, birth, true),
            (Meeting::RevealsOrder, ..) if !self.is_result_used(activity) => {}
            _ => return unproved(),
        }
        Ok(())
    }

    fn register(&mut self, activity: &mut Activity, birth: u64, parties: i64, unarrived: i64) -> Flow {
        let epoch = self.races.current_epoch(&mut activity.strand);
        let past = Past::of(activity, &self.witness.heard);
        let barrier = self.witness.meetings.barriers.entry(birth).or_default();
        let unknown = barrier.registrations.iter().filter(|earlier| !past.has(earlier.epoch));
        let owing = unarrived - unknown.map(|earlier| earlier.parties).sum::<i64>();
        barrier.registrations.push(Registration { epoch, parties, owing });
        if owing <= 0 && barrier.arrivals > 0 { unproved() } else { Ok(()) }
    }

    fn arrive_at(&mut self, activity: &mut Activity, birth: u64) -> Flow {
        let past = Past::of(activity, &self.witness.heard);
        let barrier = self.witness.meetings.barriers.entry(birth).or_default();
        for registration in barrier.registrations.iter_mut().filter(|it| !past.has(it.epoch)) {
            registration.owing -= 1;
            if registration.owing <= 0 {
                return unproved();
            }
        }
        barrier.arrivals += 1;
        activity.strand.release(&mut barrier.arrived);
        self.witness.meetings.mode = Mode::Plain;
        Ok(())
    }

    fn complete(&mut self, activity: &mut Activity, birth: u64) {
        let barrier = self.witness.meetings.barriers.entry(birth).or_default();
        let mut strand = take(&mut barrier.strand);
        strand.release(&mut barrier.arrived);
        strand.knowledge = self.races.tables.seal(take(&mut barrier.arrived));
        (barrier.arrivals, barrier.registrations) = (0, Vec::new());
        self.witness.meetings.own_strand = Some(replace(&mut activity.strand, strand));
    }

    fn advance_barrier(&mut self, activity: &mut Activity, birth: u64) {
        self.publish(activity, birth);
        let own = self.witness.meetings.own_strand.take().unwrap_or_default();
        self.witness.meetings.barriers.entry(birth).or_default().strand = replace(&mut activity.strand, own);
        self.wake_at(birth);
    }

    fn publish(&mut self, activity: &mut Activity, birth: u64) {
        let epoch = self.races.current_epoch(&mut activity.strand);
        activity.strand.close();
        let barrier = self.witness.meetings.barriers.entry(birth).or_default();
        (barrier.passed, barrier.advances) = (activity.strand.knowledge.clone(), [barrier.advances[1], Some(epoch)]);
    }

    fn wake_at(&mut self, birth: u64) {
        let sleepers = take(&mut self.witness.meetings.barriers.entry(birth).or_default().sleepers);
        sleepers.into_iter().for_each(|sleeper| self.wake(sleeper));
    }

    /// A waiter that did not know of the advance before the last might have gone on without either.
    fn pass(&mut self, activity: &mut Activity, birth: u64, is_next: bool) -> Flow {
        self.witness.meetings.mode = Mode::Plain;
        let Some(barrier) = self.witness.meetings.barriers.get(&birth).filter(|_| is_next) else { return Ok(()) };
        if barrier.advances[0].is_some_and(|earlier| !Past::of(activity, &self.witness.heard).has(earlier)) {
            return unproved();
        }
        self.races.tables.join(&mut activity.strand.knowledge, &barrier.passed);
        Ok(())
    }

    /// That of the running function. A caller that only returns it leaves the question to its own caller.
    fn is_result_used(&self, activity: &Activity) -> bool {
        for caller in activity.frames.iter().rev().skip(1) {
            let (body, next) = (self.facts.body(caller.function), caller.pc + 1);
            let Some(dst) = result_register(&body.whole[caller.pc as usize]) else { return true };
            if body.whole.get(next as usize) != Some(&Op::Return { src: Some(dst) }) {
                return body.is_live(next, dst);
            }
        }
        false
    }

    /// Lets all that wait test their guards once more, with ordinary reads. Says whether that can settle the proof.
    pub fn close_witness(&mut self) -> bool {
        self.witness.meetings.is_closing = true;
        let waits = |it: &&Activity| it.status == Status::Poised && self.presence(it) != Presence::Halting;
        let waiters: Vec<_> = self.activities.iter().filter(waits).map(|waiter| waiter.run.id).collect();
        waiters.into_iter().for_each(|waiter| self.wake(waiter));
        // A worker that has ended might be the one that is left waiting.
        !self.witness.crew.has_partly_ended()
    }
}
