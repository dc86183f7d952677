//! The step cache: what an activity does, by its own part and the shared part alone.

use super::cache::{Cache, join};
use super::future::Steady;
use super::lineup::Mover;
use super::memo::Memo;
use crate::search::Budget;
use crate::vm::bytecode::{Op, ThreadOp};
use crate::vm::machine::{Access, Location, ObjectId, Seen, Status, Use};
use crate::vm::runner::Runner;
use crate::vm::state::thaw_alone;
use std::sync::Arc;

const MOST_STEADY: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Outcome {
    Disabled,
    /// Only a run of the whole machine gives the successor.
    #[default]
    Complex,
    /// It needs no other activity, but may change the numbers of shared objects or their records.
    Renumbers,
    Ends,
    /// The id of the activity's new part.
    Becomes(u32),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Move {
    pub outcome: Outcome,
    /// The id of the new shared part.
    pub shared: u32,
    pub effect: u32,
}

/// How a move bears on the other activities.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Effect {
    /// What its choice accesses, and the accesses that it settles. `None` if its order can matter
    /// in other ways too.
    pub footprint: Option<Vec<Access>>,
    /// Locations of the footprint that guards read, which keep these values while it stands still.
    pub steady: Vec<Steady>,
    /// All that it accesses.
    pub touched: Vec<Access>,
    /// It wakes somebody unless another activity holds up each of these.
    pub barriers: Vec<ObjectId>,
    /// It leaves garbage unless another activity refers to each of these.
    pub lost: Vec<ObjectId>,
}

pub struct Moves {
    pub memo: Arc<Memo>,
    known: Cache,
}

impl Moves {
    pub fn new(memo: Arc<Memo>) -> Moves {
        Moves { known: memo.moves.clone(), memo }
    }

    #[inline]
    pub fn effect(&self, found: Move) -> &Effect {
        &self.memo.effects.get(found.effect).0
    }

    /// Sets `mover.found` for `state`.
    #[inline]
    pub fn update(&mut self, mover: &mut Mover, runner: &mut Runner<'_>, state: &[u32], budget: &Budget) {
        let parts = [state[1 + mover.position as usize], state[0]];
        let known = self.known.get(parts).unwrap_or_else(|| self.find(parts, runner, budget));
        let (outcome, effect) = self.memo.changes.get((known >> 32) as u32).0;
        mover.found = Move { outcome, shared: known as u32, effect };
    }

    #[cold]
    fn find(&self, parts @ [activity, shared]: [u32; 2], runner: &mut Runner<'_>, budget: &Budget) -> u64 {
        let (outcome, next_shared, effect) = try_alone(runner, shared, activity, budget);
        let change = (outcome, self.memo.effects.intern_owned(effect));
        let found = join([self.memo.changes.intern(&change, || (change, ())), next_shared]);
        self.memo.note_growth();
        if runner.setup.settings.reductions.cache && budget.spent().is_none() {
            self.known.insert(parts, found);
        }
        found
    }
}

fn try_alone(runner: &mut Runner<'_>, shared: u32, activity: u32, budget: &Budget) -> (Outcome, u32, Effect) {
    if budget.poll() {
        return (Outcome::Complex, shared, Effect::default());
    }
    let store = &runner.setup.store;
    let (shared_part, (_, before)) = (store.shared.get(shared), store.activities.get(activity));
    let machine = &mut runner.machine;
    thaw_alone(machine, store, shared, activity);
    let is_plain_choice = before.pending_access.is_some_and(|access| access.location != Location::PROBE)
        || matches!(
            machine.activities[0].op(machine.facts),
            Op::AtomicEnter
                | Op::WhenEnter
                | Op::PrimitiveEnter
                | Op::SetExitCode { .. }
                | Op::Print { .. }
                | Op::Thread { op: ThreadOp::Halt, .. }
        );
    machine.watch.accesses = Some(Default::default());
    if machine.choose(0, budget).is_err() {
        return (Outcome::Complex, shared, Effect::default());
    }
    runner.setup.keep_assumptions(&runner.machine);

    let machine = &mut runner.machine;
    let accesses = machine.watch.accesses.take().unwrap_or_default().seen;
    let is_unfinished =
        machine.activities.iter().any(|after| after.atomic_depth > 0 || after.status == Status::Sleeping);
    let groups = before.known_groups.iter().flat_map(|&group| &shared_part.1.groups[group as usize]);
    let settled = sorted(before.records.iter().chain(groups).copied());
    let in_choice = accesses.iter().filter(|seen| seen.is_in_choice);
    let footprint = (is_plain_choice && !is_unfinished)
        .then(|| sorted(in_choice.clone().map(|seen| seen.access).chain(settled.iter().copied())));
    // The first access of each location saw its value before the step.
    let is_steady = |&&Seen { access: Access { location, kind }, is_first, .. }: &&Seen| {
        let is_in_guard = machine.facts.may_be_in_guard((!location.is_element()).then_some(location.slot as u16));
        // Others may update what this step updates, and a failing guard races with a record.
        let is_exclusive = kind != Use::Update && settled.iter().all(|record| record.location != location);
        is_first && is_in_guard && is_exclusive && location.object < machine.heap.pinned
    };
    let steady = in_choice
        .filter(is_steady)
        .filter_map(|seen| Steady::new(seen.access.location, seen.value_before))
        .take(MOST_STEADY)
        .collect();
    let touched =
        sorted(accesses.iter().map(|Seen { access, .. }| Access::plain(access.location, access.kind != Use::Read)));
    let mut effect = Effect { footprint, steady, touched, ..Effect::default() };
    if machine.step.is_stalled {
        return (Outcome::Disabled, shared, effect);
    }
    let is_cacheable = machine.step.failures.is_empty() && machine.settings.reductions.cache;
    let knew_groups = !before.known_groups.is_empty();
    let has_paused = machine.activities.iter().any(|after| after.status == Status::Paused);
    // What a clock knows of the phase that has passed depends on who is still behind.
    let may_use_clock = machine.step.has_synchronised && machine.facts.has_clocks;
    let needs_no_other = !machine.step.is_structural && !has_paused && !may_use_clock && !is_unfinished;
    effect.barriers = sorted(machine.step.barriers.iter().copied());
    match is_cacheable.then(|| runner.freezer.freeze_alone(machine, store, shared_part, knew_groups)).flatten() {
        None if is_cacheable && needs_no_other => (Outcome::Renumbers, shared, effect),
        None => (Outcome::Complex, shared, effect),
        Some((next_shared, next_activity)) => {
            effect.lost = before.roots.iter().copied().filter(|&root| !runner.freezer.still_reaches(root)).collect();
            (next_activity.map_or(Outcome::Ends, Outcome::Becomes), next_shared, effect)
        }
    }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}
