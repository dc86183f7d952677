//! Makes states that behave alike coincide.

use super::code::{Slots, Value};
use super::state::{Activity, Stage, State};
use smallvec::SmallVec;

type Indices = SmallVec<[u32; 8]>;

/// Drops the activities that no rule will look at again.
pub fn collect_activities(state: &mut State) {
    let is_garbage = |activity: &Activity| {
        let has_awaited_value = activity.is_body && activity.owner.is_some();
        activity.is_halted() && activity.ties.is_empty() && !has_awaited_value
    };
    if state.activities.iter().any(is_garbage) {
        let kept = (0..).zip(&state.activities).filter(|(_, activity)| !is_garbage(activity));
        let order: Indices = kept.map(|(index, _)| index).collect();
        reorder_activities(state, &order);
    }
}

/// The reduction `dead`. `live` is indexed by node.
pub fn clear_dead_variables(state: &mut State, live: &[Slots]) {
    for activity in &mut state.activities {
        let live = live[activity.at as usize];
        let dead = (0..).zip(&mut activity.variables).filter(|(slot, _)| !live.contains(*slot));
        dead.for_each(|(_, variable)| *variable = Value::Unit);
    }
}

/// Drops the barriers that have no members, and counts phases from each barrier's slowest view.
/// With `symmetry`, barriers are also put in the order of the nodes that made them.
pub fn normalise_barriers(state: &mut State, symmetry: bool) {
    let mut slowest: SmallVec<[Option<u32>; 8]> = SmallVec::from_elem(None, state.barriers.len());
    for tie in state.activities.iter().flat_map(|activity| &activity.ties) {
        let phase = if tie.has_view { tie.phase } else { state.barrier(tie).phase };
        let slowest = &mut slowest[tie.barrier as usize];
        *slowest = Some(slowest.map_or(phase, |known| known.min(phase)));
    }
    if slowest.iter().any(|phase| phase.is_some_and(|phase| phase > 0)) {
        let lower = |phase: &mut u32, barrier: usize| *phase = phase.saturating_sub(slowest[barrier].unwrap_or(0));
        state.barriers.iter_mut().enumerate().for_each(|(index, barrier)| lower(&mut barrier.phase, index));
        let ties = state.activities.iter_mut().flat_map(|activity| &mut activity.ties);
        ties.for_each(|tie| lower(&mut tie.phase, tie.barrier as usize));
    }

    let mut order: Indices = (0..).zip(&slowest).filter_map(|(index, phase)| phase.map(|_| index)).collect();
    if symmetry {
        order.sort_by_key(|&index| state.barriers[index as usize].site);
    }
    if order.len() < state.barriers.len() || !order.is_sorted() {
        reorder_barriers(state, &order);
    }
}

/// The reduction `symmetry`. Any order would be sound; this one makes most permutations coincide.
pub fn sort_activities(state: &mut State) {
    fn key(activity: &Activity) -> impl Ord {
        let Activity { at, stage, is_body, variables, ties, owner: _, name: _ } = activity;
        (at, stage, is_body, ties, variables)
    }
    if !state.activities.is_sorted_by(|left, right| key(left) <= key(right)) {
        let mut order: Indices = (0..state.activities.len() as u32).collect();
        order.sort_by_key(|&index| key(&state.activities[index as usize]));
        reorder_activities(state, &order);
    }
}

pub fn reorder_activities(state: &mut State, order: &[u32]) {
    let new_index = invert(order, state.activities.len());
    let moved = |&index: &u32| {
        let activity = state.activities[index as usize].clone();
        Activity { owner: activity.owner.and_then(|owner| new_index[owner as usize]), ..activity }
    };
    state.activities = order.iter().map(moved).collect();
}

pub fn reorder_barriers(state: &mut State, order: &[u32]) {
    let new_index = invert(order, state.barriers.len());
    state.barriers = order.iter().map(|&index| state.barriers[index as usize]).collect();
    let rename = |value: &mut Value| {
        if let Value::Barrier(barrier) = *value {
            *value = new_index[barrier as usize].map_or(Value::Forgotten, Value::Barrier);
        }
    };
    for Activity { stage, variables, ties, at: _, owner: _, is_body: _, name: _ } in &mut state.activities {
        variables.iter_mut().for_each(rename);
        if let Stage::Ended(value) = stage {
            rename(value);
        }
        for tie in ties.iter_mut() {
            tie.barrier = new_index[tie.barrier as usize].expect("a barrier with a member is kept");
        }
        ties.sort_unstable();
    }
}

/// Where each of `count` indices stands in `order`.
fn invert(order: &[u32], count: usize) -> SmallVec<[Option<u32>; 8]> {
    let mut positions = SmallVec::from_elem(None, count);
    (0..).zip(order).for_each(|(position, &index)| positions[index as usize] = Some(position));
    positions
}
