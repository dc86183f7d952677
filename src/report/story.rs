//! What to show of a long counterexample: who matters, which steps, and which waiters are alike.

use super::schema::{Step, Violation, Wait};
use super::words::counted;
use indexmap::{IndexMap, IndexSet};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

/// A line of a folded trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Row {
    Step(usize),
    Gap(Range<usize>),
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

/// The trace in at most `most` steps of the activities that are `shown`, with gaps for the rest.
pub fn fold(violation: &Violation, most: usize, shown: impl Fn(&str) -> bool) -> Vec<Row> {
    let trace = &violation.trace;
    let mut candidates =
        by_importance(violation).filter(|&index| trace.get(index).is_some_and(|step| shown(&step.activity)));
    let mut kept = BTreeSet::new();
    while let Some(index) = candidates.next().filter(|_| kept.len() < most) {
        kept.insert(index);
    }
    let mut rows = Vec::new();
    let mut next = 0;
    for index in kept.into_iter().chain([trace.len()]) {
        match index - next {
            0 => {}
            1 if shown(&trace[next].activity) => rows.push(Row::Step(next)),
            _ => rows.push(Row::Gap(next..index)),
        }
        rows.extend((index < trace.len()).then_some(Row::Step(index)));
        next = index + 1;
    }
    rows
}

/// Every index of the trace, some more than once, those that say most about the failure first.
fn by_importance(violation: &Violation) -> impl Iterator<Item = usize> {
    const LEADING_CULPRITS: usize = 12;
    const OPENING_STEPS: usize = 4;
    let trace = &violation.trace;
    let culprits: IndexSet<&str> = culprits(violation).into_iter().take(LEADING_CULPRITS).collect();
    let spawned_at = spawn_steps(trace);
    let spawns: Vec<usize> = culprits.iter().filter_map(|culprit| spawned_at.get(culprit).copied()).collect();

    // Each culprit's last step, then each one's last but one, and so on.
    let mut later_steps = vec![0; culprits.len()];
    let mut theirs = Vec::new();
    for (index, step) in trace.iter().enumerate().rev() {
        if let Some(culprit) = culprits.get_index_of(step.activity.as_str()) {
            theirs.push((later_steps[culprit], index));
            later_steps[culprit] += 1;
        }
    }
    theirs.sort_by_key(|&(later_steps, _)| later_steps);
    let (recent, earlier): (Vec<_>, Vec<_>) = theirs.into_iter().partition(|&(later_steps, _)| later_steps < 8);

    let marked = violation.marks.iter().filter_map(|mark| mark.step);
    marked
        .chain(violation.loop_start)
        .chain(trace.len().checked_sub(1))
        .chain(spawns)
        .chain(0..OPENING_STEPS)
        .chain(recent.into_iter().chain(earlier).map(|(_, index)| index))
        .chain((0..trace.len()).rev())
}

/// Such as `9,990 steps of 3 activities`.
pub fn gap_summary(steps: &[Step]) -> String {
    let activities: HashSet<&str> = steps.iter().map(|step| step.activity.as_str()).collect();
    let whose = match activities.len() {
        1 => steps[0].activity.clone(),
        several => counted(several as u64, "activity"),
    };
    format!("{} of {whose}", counted(steps.len() as u64, "step"))
}
