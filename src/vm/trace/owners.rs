//! Whether the same activities end up with the same values, where a result only has them sorted.
//!
//! A state does not say who made a variable, so executions that differ in that can meet. This follows
//! each path of the reduced graph by itself, and learns the makers from a replay. It needs a search
//! without symmetry, whose paths then stand for all executions up to the order of independent steps.

use super::Cursor;
use super::replay::Replay;
use crate::schedule::Schedule;
use crate::search::{Breadth, Budget, End, Expansion, Limit, PackedModel, Reading, Successors};
use crate::vm::machine::Event;
use crate::vm::results::fields;
use crate::vm::runner::{Runner, Setup};
use crate::vm::successors::PackedProgram;
use rustc_hash::FxHashSet;

/// In visible steps and words of states. A single path may take more.
const MOST_WORK: u64 = 2_000_000;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Maker {
    /// By its way down the tree of spawns.
    Activity(Vec<u32>),
    /// Whoever runs it.
    Initializer { place: u32, field: u32 },
}

struct Fork {
    cursor: Cursor,
    schedule: Schedule,
    /// `None` until it is expanded.
    choices_left: Option<Vec<u32>>,
}

/// `Complete` if all executions agree, and `Violation` if two do not. `None` if the grain is too coarse.
pub fn compare_owners(setup: &Setup<'_>, budget: &Budget) -> Option<End> {
    let (packed, mut runner) = (PackedProgram::new(setup), Runner::new(setup));
    let (mut worker, mut expansion) = (packed.worker(), Expansion::default());
    let mut path = vec![Fork { cursor: packed.start(), schedule: Schedule::default(), choices_left: None }];
    let mut on_path = FxHashSet::from_iter([packed.initial()]);
    let (mut first, mut work, mut has_turned_back) = (None, 0, false);
    let given_up = Some(End::Limit(Limit::Model));
    while let Some(Fork { cursor, schedule, choices_left }) = path.last_mut() {
        if choices_left.is_none() {
            expansion.clear();
            packed.expand(&mut worker, &cursor.state, Breadth::Reduced, budget, &mut expansion);
            *choices_left = Some(expansion.successors().map(|(choice, _)| choice).collect());
            work += expansion.successors().map(|(_, state)| state.len() as u64).sum::<u64>();
            if expansion.is_too_coarse {
                return None;
            } else if !expansion.obstacles.is_empty() || budget.poll() {
                return given_up;
            } else if cursor.state.len() == 1 {
                let Some(owned) = owned_values(setup, schedule, budget, &mut work) else { return given_up };
                if *first.get_or_insert_with(|| owned.clone()) != owned {
                    return Some(End::Violation);
                }
            }
        }
        let Some(choice) = choices_left.as_mut().and_then(Vec::pop) else {
            on_path.remove(&cursor.state);
            path.pop();
            has_turned_back = true;
            continue;
        };
        let (mut cursor, mut schedule) = (cursor.clone(), schedule.clone());
        cursor.advance(&mut runner, choice, None, &mut schedule, budget);
        if budget.poll() || has_turned_back && work > MOST_WORK {
            return given_up;
        }
        // A way round a cycle makes no variable, since a state has all that were made.
        if on_path.insert(cursor.state.clone()) {
            path.push(Fork { cursor, schedule, choices_left: None });
        }
    }
    Some(End::Complete)
}

/// The values of each maker, in the order in which it made the variables.
fn owned_values(
    setup: &Setup<'_>,
    schedule: &Schedule,
    budget: &Budget,
    work: &mut u64,
) -> Option<Vec<(Maker, Vec<Reading>)>> {
    let mut replay = Replay::new(setup, false, budget);
    // For each ordinal, its way down the tree and the number of its children.
    let (mut lineages, mut makers) = (vec![(Vec::new(), 0)], Vec::new());
    for ordinal in schedule.choices() {
        let took = replay.take(ordinal, |_, entry| {
            if let Event::Spawned { .. } = entry.event {
                let (way, children) = &mut lineages[ordinal as usize];
                *children += 1;
                let child = [&way[..], &[*children]].concat();
                lineages.push((child, 0));
            }
        });
        took.ok()?;
        let machine = &replay.machine;
        if machine.observed.len() > makers.len() {
            let activity = replay.activity(ordinal);
            let initializer =
                activity.and_then(|it| Some(Maker::Initializer { place: it.place, field: *it.initializing.last()? }));
            makers.resize(
                machine.observed.len(),
                initializer.unwrap_or_else(|| Maker::Activity(lineages[ordinal as usize].0.clone())),
            );
        }
    }
    *work += replay.work();
    let machine = &replay.machine;
    let values = |&id| setup.settings.watching.variables().iter().flat_map(|name| fields(machine, id, name)).collect();
    let mut owned: Vec<(Maker, Vec<Reading>)> = makers.into_iter().zip(machine.observed.iter().map(values)).collect();
    owned.sort_by(|one, other| one.0.cmp(&other.0));
    Some(owned)
}
