//! The step cache: what an activity does, by its own part and the shared part alone.

use super::future::Steady;
use super::lineup::Mover;
use crate::search::Budget;
use crate::vm::bytecode::Op;
use crate::vm::machine::{Access, Location, ObjectId, Seen, Status, Use};
use crate::vm::runner::Runner;
use crate::vm::state::thaw_alone;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Neighbours in a level have shared parts with near ids, so moves are kept in pages of those.
const PAGE: u32 = 64;
const MOST_PAGES: usize = 1 << 16;
const MOST_EFFECTS: usize = 1 << 16;
const MOST_STEADY: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outcome {
    #[default]
    NotTried,
    Disabled,
    /// Only a run of the whole machine gives the successor.
    Complex,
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

#[derive(Default)]
pub struct Moves {
    page_of: FxHashMap<(u32, u32), u32>,
    pages: Vec<[Move; PAGE as usize]>,
    effects: IndexSet<Effect, FxBuildHasher>,
}

impl Moves {
    /// Says whether everything was forgotten.
    #[inline]
    pub fn make_room(&mut self) -> bool {
        let is_full = self.pages.len() > MOST_PAGES || self.effects.len() > MOST_EFFECTS;
        if is_full {
            *self = Moves::default();
        }
        is_full
    }

    pub fn effect(&self, found: Move) -> &Effect {
        &self.effects[found.effect as usize]
    }

    /// Sets `mover.found` for `state`.
    #[inline]
    pub fn update(&mut self, mover: &mut Mover, runner: &mut Runner<'_>, state: &[u32], budget: &Budget) {
        let (shared, activity) = (state[0], state[1 + mover.position as usize]);
        let page = match mover.page {
            Some((number, page)) if number == shared / PAGE => page,
            _ => *self.page_of.entry((activity, shared / PAGE)).or_insert_with(|| {
                self.pages.push([Move::default(); PAGE as usize]);
                self.pages.len() as u32 - 1
            }),
        };
        mover.page = Some((shared / PAGE, page));
        mover.found = self.pages[page as usize][(shared % PAGE) as usize];
        if mover.found.outcome == Outcome::NotTried {
            let (outcome, next_shared, effect) = try_alone(runner, shared, activity, budget);
            mover.found = Move { outcome, shared: next_shared, effect: self.effects.insert_full(effect).0 as u32 };
            if runner.setup.settings.reductions.cache && budget.spent().is_none() {
                self.pages[page as usize][(shared % PAGE) as usize] = mover.found;
            }
        }
    }
}

#[cold]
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
            Op::AtomicEnter | Op::WhenEnter | Op::PrimitiveEnter | Op::SetExitCode { .. } | Op::Print { .. }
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
    match is_cacheable.then(|| runner.freezer.freeze_alone(machine, store, shared_part, knew_groups)).flatten() {
        None => (Outcome::Complex, shared, effect),
        Some((next_shared, next_activity)) => {
            effect.barriers = sorted(machine.step.barriers.iter().copied());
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
