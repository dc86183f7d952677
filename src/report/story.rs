//! What to show of a long counterexample: who matters, which steps, and which waiters are alike.

use super::schema::{Place, Step, Violation, Wait};
use super::words::{PlaceNames, counted};
use indexmap::{IndexMap, IndexSet};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

/// A line of a folded trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Row {
    Step(usize),
    Gap(Range<usize>),
}

pub fn places(violation: &Violation) -> impl Iterator<Item = &Place> {
    let steps = violation.trace.iter().map(|step| &step.place);
    let marks = violation.marks.iter().map(|mark| &mark.place);
    let waits = violation.waits.iter().map(|wait| &wait.place);
    steps.chain(marks).chain(waits).flatten()
}

pub fn place_names(violation: &Violation) -> PlaceNames<'_> {
    PlaceNames::starting_at(places(violation).next())
}

/// The waiters grouped by their place and reason, in the order of first appearance.
pub fn like_waiters(violation: &Violation) -> Vec<Vec<&Wait>> {
    let mut groups: IndexMap<_, Vec<&Wait>> = IndexMap::new();
    for wait in &violation.waits {
        groups.entry((&wait.place, &wait.reason)).or_default().push(wait);
    }
    groups.into_values().collect()
}

/// The activities at fault, the most telling first.
pub fn culprits(violation: &Violation) -> IndexSet<&str> {
    let marked = violation.marks.iter().map(|mark| mark.activity.as_str());
    let cycle = violation.cycle.iter().map(String::as_str);
    let waiting = like_waiters(violation).into_iter().map(|group| group[0].activity.as_str());
    let looping = violation.trace.iter().skip(violation.loop_start.unwrap_or(usize::MAX));
    marked.chain(cycle).chain(waiting).chain(looping.map(|step| step.activity.as_str())).collect()
}

/// The index of the step that started each activity.
pub fn spawn_steps(trace: &[Step]) -> HashMap<&str, usize> {
    let links = trace.iter().enumerate().flat_map(|(index, step)| step.links.iter().map(move |link| (link, index)));
    links.filter_map(|(link, index)| Some((link.spawned()?, index))).collect()
}

/// The longest trace that is shown whole.
pub fn most_steps(full_trace: bool) -> usize {
    if full_trace { usize::MAX } else { 100 }
}

/// The trace in about `most` steps that a rendering `has_room` for, with gaps for the rest. Unless
/// there is no limit, steps that have no bearing are left out.
pub fn fold(violation: &Violation, most: usize, has_room: impl Fn(&Step) -> bool) -> Vec<Row> {
    let trace = &violation.trace;
    let shown = |step: &Step| has_room(step) && (most == usize::MAX || !step.aside);
    let is_shown = |index: &usize| trace.get(*index).is_some_and(shown);
    let mut kept: BTreeSet<usize> = (0..trace.len()).filter(is_shown).collect();
    if kept.len() > most {
        kept = by_importance(violation).filter(is_shown).collect::<IndexSet<_>>().into_iter().take(most).collect();
    }
    let mut rows = Vec::new();
    let mut next = 0;
    for index in kept.into_iter().chain([trace.len()]) {
        match index - next {
            0 => {}
            1 if has_room(&trace[next]) => rows.push(Row::Step(next)),
            _ => rows.push(Row::Gap(next..index)),
        }
        rows.extend((index < trace.len()).then_some(Row::Step(index)));
        next = index + 1;
    }
    rows
}

/// Indices of the trace, some more than once, those that say most about the failure first.
fn by_importance(violation: &Violation) -> impl Iterator<Item = usize> {
    const LEADING_CULPRITS: usize = 12;
    const OPENING_STEPS: usize = 3;
    let trace = &violation.trace;
    let culprits: IndexSet<&str> = culprits(violation).into_iter().take(LEADING_CULPRITS).collect();
    let spawned_at = spawn_steps(trace);
    let spawns: Vec<usize> = culprits.iter().filter_map(|culprit| spawned_at.get(culprit).copied()).collect();

    // Each culprit's last step, then each one's last but one, and so on.
    let steps_of = |culprit| latest_first(trace, move |step| step.activity == culprit).enumerate();
    let mut theirs: Vec<(usize, usize)> = culprits.iter().copied().flat_map(steps_of).collect();
    theirs.sort();

    let marked = violation.marks.iter().filter_map(|mark| mark.step);
    marked
        .chain(violation.loop_start)
        .chain(trace.len().checked_sub(1))
        .chain(spawns)
        .chain(0..OPENING_STEPS)
        .chain(theirs.into_iter().map(|(_, index)| index))
        .chain(latest_first(trace, |_| true))
}

/// The indices of the `wanted` steps, as far back as the last few rounds of a loop.
fn latest_first(trace: &[Step], wanted: impl Fn(&Step) -> bool) -> impl Iterator<Item = usize> {
    const ROUNDS: usize = 3;
    let mut visits = HashMap::new();
    (0..trace.len()).rev().filter(move |&index| wanted(&trace[index])).take_while(move |&index| {
        let place = &trace[index].place;
        place.is_none() || *visits.entry(place).and_modify(|count| *count += 1).or_insert(1) <= ROUNDS
    })
}

/// Such as `9,990 steps of 3 activities`.
pub fn gap_summary(steps: &[Step]) -> String {
    let activities: HashSet<&str> = steps.iter().map(|step| step.activity.as_str()).collect();
    let whose = match activities.len() {
        1 => steps[0].activity.clone(),
        several => counted(several as u64, "activity"),
    };
    let bearing = if steps.iter().all(|step| step.aside) { ", with no bearing on the failure" } else { "" };
    format!("{} of {whose}{bearing}", counted(steps.len() as u64, "step"))
}
