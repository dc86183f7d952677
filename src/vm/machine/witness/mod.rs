//! Watches one execution for a proof that all others do the same.
//!
//! Spawns, joins, phases and signals order steps in every execution; locks and blocks do not. If any
//! two accesses to a location are ordered in that way or commute, each activity reads the same values
//! under every schedule. Whatever falls outside that ends the watch with [`Halt::Unproved`], which
//! says nothing about the program. The arguments are in docs/one-run.md.

mod arms;
mod claims;
mod continuation;
mod counters;
mod crew;
mod folds;
mod meetings;
mod mutexes;
mod plans;
mod queues;
mod retries;
mod shadow;
mod signals;
mod terms;

pub use plans::Plan;
pub use shadow::Transitions;

use super::heap::ObjectId;
use super::knowledge::{Epoch, Knowledge};
use super::{Activity, ActivityId, Flow, Halt, Location, Machine};
use crate::vm::analysis::{Conduct, conduct};
use crate::vm::bytecode::{ClockOp, Op, Value};
use crate::vm::settings::Watching;
use mutexes::Held;
use rustc_hash::FxHashMap;
use shadow::{Fold, Kind, Manner, MarkId, Shadow};

/// What a step costs beside a round of a loop, so that a loop that synchronises pauses in good time.
const FUEL_OF_A_SYNCHRONISATION: i64 = 32;

#[derive(Default)]
pub struct Witness {
    pub is_on: bool,
    /// The steps that the search would have chosen the order of.
    pub choices: u64,
    /// Those that might avoid the conflict that has ended the watch, the likeliest first.
    pub better_plans: Vec<Plan>,
    /// An activity that cannot move may be one that would poll for ever.
    pub has_polled: bool,
    plan: Plan,
    shadow: Shadow,
    held: Held,
    folds: folds::Pending,
    signals: signals::Signals,
    queues: queues::Queues,
    crew: crew::Crew,
    pub meetings: meetings::Meetings,
    /// For each activity, the latest time of each strand that has signalled to it.
    heard: Vec<FxHashMap<u32, u32>>,
    has_heard: bool,
    exit_code: MarkId,
    output: MarkId,
}

/// When a write was made, and what a signal of it passes on.
#[derive(Clone)]
struct Moment {
    epoch: Epoch,
    knowledge: Option<Box<Knowledge>>,
}

/// An object and one of its slots.
type Slot = (ObjectId, usize);

impl Witness {
    /// Whether another activity may run before this one goes on.
    pub fn allows_switch(&self) -> bool {
        self.held.is_empty() && self.folds.is_empty() && !self.signals.is_polling && !self.meetings.is_completing()
    }

    pub fn is_following_values(&self) -> bool {
        !self.folds.is_empty()
    }

    /// Then any worker could be the one that runs a task, beside any other task.
    pub fn has_queues(&self) -> bool {
        self.is_on && !self.plan.queues.is_empty()
    }

    pub fn roots(&self) -> impl Iterator<Item = ObjectId> {
        self.folds.objects().chain(self.held.claimed_objects())
    }

    pub fn stop(&mut self) {
        if self.is_on {
            *self = Witness { shadow: std::mem::take(&mut self.shadow).emptied(), ..Witness::default() };
        }
    }

    /// For the plain accesses of `activity` that need nothing but a look-up.
    #[inline]
    pub fn transitions(&self, activity: &Activity) -> Option<Transitions<'_>> {
        let is_plain = self.is_on && self.held.is_empty() && activity.initializing.is_empty();
        self.shadow.transitions(activity.strand.open_epoch().filter(|_| is_plain)?)
    }

    /// An activity that is new, or starts afresh, has heard nothing.
    pub(super) fn forget_signals(&mut self, id: ActivityId) {
        self.heard.get_mut(id as usize).into_iter().for_each(|heard| *heard = FxHashMap::default());
    }
}

/// What an activity is sure to come after.
#[derive(Clone, Copy)]
struct Past<'a> {
    knowledge: &'a Knowledge,
    heard: Option<&'a FxHashMap<u32, u32>>,
}

impl<'a> Past<'a> {
    fn of(activity: &'a Activity, heard: &'a [FxHashMap<u32, u32>]) -> Past<'a> {
        Past { knowledge: &activity.strand.knowledge, heard: heard.get(activity.run.id as usize) }
    }

    fn has(self, epoch: Epoch) -> bool {
        self.knowledge.covers(epoch)
            || self.heard.and_then(|heard| heard.get(&epoch.strand)).is_some_and(|&time| time >= epoch.time)
    }
}

fn unproved<T>() -> Flow<T> {
    Err(Halt::Unproved.into())
}

impl Machine<'_> {
    /// On a machine with one activity and no records.
    pub fn start_witness(&mut self, plan: &Plan) {
        (self.witness.is_on, self.witness.plan) = (true, plan.clone());
    }

    /// Whether an activity may wait for a write.
    fn may_signal(&self) -> bool {
        (self.facts.has_guards || self.witness.plan.follows_retries)
            && self.settings.reductions.signals
            && !self.witness.meetings.is_closing
    }

    /// Stands before each instruction that the quick loop leaves.
    #[inline(never)]
    pub(super) fn witness_instruction(&mut self, activity: &mut Activity, op: Op) -> Flow {
        self.follow_values(activity)?;
        if conduct(&op) < Conduct::Synchronises {
            return Ok(());
        }
        activity.run.fuel -= FUEL_OF_A_SYNCHRONISATION;
        match op {
            _ if self.witness.meetings.is_completing() && !self.is_allowed_in_completion(op) => unproved(),
            Op::Thread { op, .. } => self.witness_thread_op(activity, op),
            Op::Meet { role, args } => self.witness_meeting(activity, role, args),
            Op::EnsureNotAtomic => Ok(()),
            Op::ActivityToken { .. } => {
                self.witness.held.names_owner = true;
                Ok(())
            }
            Op::Locking { lock, takes } => self.announce_locking(activity, lock, takes),
            Op::AtomicEnter | Op::WhenEnter => self.witness_block(activity, op == Op::WhenEnter),
            Op::PrimitiveEnter => self.witness_primitive(activity),
            Op::WhenTest { condition, .. } => self.witness_guard(activity, condition),
            Op::AtomicExit if activity.atomic_depth > 1 => Ok(()),
            Op::AtomicExit | Op::PrimitiveExit => self.leave_section(activity),
            // With a mutex in hand, waiting could be a deadlock under another schedule.
            Op::FinishJoin { .. } | Op::Clock { op: ClockOp::Advance | ClockOp::AdvanceAll, .. }
                if !self.witness.held.is_empty() =>
            {
                unproved()
            }
            Op::SetExitCode { .. } => {
                self.abandon_folds(activity)?;
                self.witness_global(activity, Location::EXIT_CODE)
            }
            // These are no choices, or are refused by `witness_choice`.
            Op::Spawn { .. }
            | Op::FinishEnter
            | Op::FinishPlace { .. }
            | Op::FinishCatch { .. }
            | Op::FinishJoin { .. }
            | Op::CollectEnter { .. }
            | Op::Collect { .. }
            | Op::Clock { .. }
            | Op::ReadTime { .. }
            | Op::Draw { .. }
            | Op::PassTime { .. }
            | Op::SetPlace { .. } => self.abandon_folds(activity),
            _ => unproved(),
        }
    }

    /// Stands before a step whose order the search would choose.
    pub(super) fn witness_choice(&mut self, activity: &mut Activity) -> Flow {
        let has_company = self.activities.count() > 1;
        self.witness.choices += u64::from(has_company);
        match activity.op(self.facts) {
            // The search would let others run in the middle of the block, and list an assumption.
            Op::PrimitiveEnter | Op::SetExitCode { .. } | Op::Print { .. }
                if activity.atomic_depth > 0 && self.facts.has_clocks =>
            {
                unproved()
            }
            Op::Print { .. } if matches!(self.settings.watching, Watching::Output) => {
                self.witness_global(activity, Location::OUTPUT)
            }
            Op::AtomicEnter | Op::WhenEnter | Op::AtomicExit | Op::PrimitiveEnter | Op::SetExitCode { .. } => Ok(()),
            _ if self.watch.rounds.is_some_and(|rounds| rounds.is_between()) => Ok(()),
            _ => unproved(),
        }
    }

    /// `value` is the one that is read or written.
    pub(super) fn witness_access(&mut self, activity: &mut Activity, slot: Slot, is_write: bool, value: Value) -> Flow {
        if self.witness.held.is_locking() {
            return self.mark_write(activity, slot, Kind::Fold(Fold::Locking), value);
        }
        if let Some(flow) = self.access_in_meeting(activity, slot, value) {
            return flow;
        }
        if let Some(claim) = self.witness.held.claim_on(slot) {
            return self.use_claim(activity, claim, is_write.then_some(value));
        }
        if self.continue_fold(activity, slot, is_write)? {
            return Ok(());
        }
        match (is_write, self.witness.held.is_empty(), value) {
            (false, false, _) if self.begin_fold(activity, slot) => Ok(()),
            (false, ..) => self.mark_read(activity, slot),
            (true, true, _) => self.mark_write(activity, slot, Kind::Write, value),
            (true, false, _) if !self.settings.reductions.folds => self.mark_write(activity, slot, Kind::Write, value),
            (true, false, Value::Boolean(truth)) => {
                self.mark_write(activity, slot, Kind::Fold(if truth { Fold::Or } else { Fold::And }), value)
            }
            (true, false, _) => {
                let is_repeat = self.are_interchangeable(self.heap[slot.0].slots[slot.1], value);
                self.mark_write(activity, slot, Kind::Fold(if is_repeat { Fold::Repeat } else { Fold::Set }), value)
            }
        }
    }

    fn mark_read(&mut self, activity: &mut Activity, slot: Slot) -> Flow {
        let epoch = self.races.current_epoch(&mut activity.strand);
        self.mark(activity, slot, epoch, Manner::READ).map(drop)
    }

    /// Before `new` is stored.
    fn mark_write(&mut self, activity: &mut Activity, slot: Slot, kind: Kind, new: Value) -> Flow {
        let (moment, manner) = (self.moment(activity), Manner { kind, mutexes: self.witness.held.innermost() });
        self.mark_change(activity, slot, moment, manner, [self.heap[slot.0].slots[slot.1], new])
    }

    fn moment(&mut self, activity: &mut Activity) -> Moment {
        self.witness.held.note_write();
        let epoch = self.races.current_epoch(&mut activity.strand);
        let is_relayed = self.witness.plan.relays_signals && !self.witness.held.is_empty();
        Moment { epoch, knowledge: is_relayed.then(|| Box::new(activity.strand.knowledge.clone())) }
    }

    fn last_mark(&self, (id, index): Slot) -> MarkId {
        self.heap[id].marks.get(index).copied().unwrap_or_default()
    }

    /// Says whether the access comes after all earlier ones, rather than commuting with some.
    fn mark(&mut self, activity: &Activity, slot: Slot, epoch: Epoch, manner: Manner) -> Flow<bool> {
        if self.witness.shadow.is_crowded() {
            let Witness { shadow, exit_code, output, .. } = &mut self.witness;
            shadow.collect(self.heap.marks_mut().chain([exit_code, output]));
        }
        let (last, past) = (self.last_mark(slot), Past::of(activity, &self.witness.heard));
        let is_plain = self.witness.held.is_empty() && activity.strand.open_epoch() == Some(epoch);
        let Some((mark, is_after_all)) = self.witness.shadow.add(last, epoch, manner, past) else {
            return Err(self.conflict(Some(slot)));
        };
        if is_plain {
            self.witness.shadow.remember(epoch, manner.kind, last, mark);
        }
        *self.heap[slot.0].mark_mut(slot.1) = mark;
        Ok(is_after_all)
    }

    fn witness_global(&mut self, activity: &mut Activity, location: Location) -> Flow {
        let epoch = self.races.current_epoch(&mut activity.strand);
        let Witness { shadow, exit_code, output, heard, .. } = &mut self.witness;
        let last = if location == Location::OUTPUT { output } else { exit_code };
        let Some((mark, _)) = shadow.add(*last, epoch, Manner::WRITE, Past::of(activity, heard)) else {
            return Err(self.conflict(None));
        };
        *last = mark;
        Ok(())
    }
}
