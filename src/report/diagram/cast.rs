//! Which activities get a lane.

use crate::report::schema::Violation;
use crate::report::story::{culprits, spawn_steps};
use indexmap::IndexSet;

/// Up to this many activities all get lanes. Of more, those at fault and their ancestors do.
const MAX_LANES: usize = 13;
const MIN_LANES: usize = 5;

/// In the order of their first appearance.
pub fn cast(violation: &Violation, everyone: bool) -> IndexSet<&str> {
    let trace = &violation.trace;
    let spawned_at = spawn_steps(trace);
    let culprits = culprits(violation);
    let mut all: IndexSet<&str> = IndexSet::new();
    for step in trace.iter().filter(|step| everyone || !step.aside) {
        all.insert(&step.activity);
        all.extend(step.links.iter().filter_map(|link| link.spawned()));
    }
    all.extend(&culprits);
    let waiting = violation.waits.iter().map(|wait| wait.activity.as_str());
    all.extend(waiting.filter(|_| everyone || violation.waits.len() <= MAX_LANES));
    if everyone || all.len() <= MAX_LANES {
        return all;
    }

    let mut chosen: IndexSet<&str> = all.iter().take(1).chain(&culprits).copied().collect();
    chosen.truncate(MAX_LANES);
    let mut next = 0;
    while next < chosen.len() && chosen.len() < MAX_LANES {
        chosen.extend(spawned_at.get(chosen[next]).map(|&index| trace[index].activity.as_str()));
        next += 1;
    }
    // Unlike a race, a failure with one culprit has its cause in those that acted before it.
    let mut latest = trace.iter().rev().filter(|step| !step.aside).map(|step| step.activity.as_str());
    while let Some(activity) = latest.next().filter(|_| violation.marks.len() < 2 && chosen.len() < MIN_LANES) {
        chosen.insert(activity);
    }
    all.retain(|activity| chosen.contains(activity));
    all
}
