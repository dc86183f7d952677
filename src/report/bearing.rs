//! Which steps of a trace bear on its failure.
//!
//! The activities at fault do, up to their last steps. So do the start of an activity that does, its
//! earlier steps, and every write to a location that such a step uses, whether it comes before or
//! after. A step that only lets others go on, such as the end of an activity, does not.

use super::schema::Violation;
use super::story::{culprits, spawn_steps};
use crate::model::{self, Kind, Then};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

/// So few steps of activities that are shown anyway are easier to read than a gap.
const LONGEST_TRIFLE: usize = 2;

/// Sets `aside` on the steps that have no bearing.
pub fn set_aside(violation: &mut Violation, told: &[model::Step]) {
    let culprits = culprits_and_blockers(violation);
    if culprits.is_empty() || told.iter().any(|step| step.contacts.is_none()) {
        return;
    }
    let spawned_at = spawn_steps(&violation.trace);
    let (mut last_steps, mut writers) = (HashMap::new(), HashMap::<_, Vec<usize>>::new());
    let contacts = |index: usize| told[index].contacts.iter().flatten();
    let mut previous = Vec::with_capacity(told.len());
    for (index, step) in told.iter().enumerate() {
        let activity = step.activity.as_str();
        previous.push(last_steps.insert(activity, index).or(spawned_at.get(activity).copied()));
        contacts(index)
            .filter(|contact| contact.is_write)
            .for_each(|write| writers.entry(write.location).or_default().push(index));
    }

    let last_sign = |activity: &&str| last_steps.get(activity).or(spawned_at.get(activity)).copied();
    let mut pending: Vec<usize> = culprits.iter().filter_map(last_sign).collect();
    match violation.kind {
        // Whoever has not ended might have been the one to end the loop.
        Kind::Livelock => {
            pending.extend(last_steps.values().filter(|&&last| told[last].effects.then != Some(Then::Ends)))
        }
        Kind::Deadlock => {}
        _ => pending.extend(told.len().checked_sub(1)),
    }
    let mut bears = vec![false; told.len()];
    let mut involved = culprits;
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut bears[index], true) {
            involved.insert(&told[index].activity);
            pending.extend(previous[index]);
            pending.extend(contacts(index).filter_map(|contact| writers.remove(&contact.location)).flatten());
        }
    }
    let starts_bystander = |index: usize| {
        let mut children = violation.trace[index].links.iter().filter_map(|link| link.spawned());
        children.any(|child| !involved.contains(child)) && !contacts(index).any(|contact| contact.is_write)
    };
    let mut aside: Vec<bool> = (0..told.len()).map(|index| !bears[index] || starts_bystander(index)).collect();
    let indices: Vec<usize> = (0..told.len()).collect();
    let is_familiar = |&index: &usize| involved.contains(told[index].activity.as_str()) && !starts_bystander(index);
    let runs = indices.chunk_by(|&one, &next| aside[one] == aside[next]);
    let trifles: Vec<_> = runs.filter(|run| run.len() <= LONGEST_TRIFLE && run.iter().all(is_familiar)).collect();
    trifles.into_iter().flatten().for_each(|&index| aside[index] = false);
    violation.trace.iter_mut().zip(aside).for_each(|(step, aside)| step.aside = aside);
}

/// With one activity that holds up each, and so on.
fn culprits_and_blockers(violation: &Violation) -> IndexSet<&str> {
    let blockers =
        violation.waits.iter().filter_map(|wait| Some((wait.activity.as_str(), wait.blockers.first()?.as_str())));
    let blockers: HashMap<&str, &str> = blockers.collect();
    let cycle: HashSet<&str> = violation.cycle.iter().map(String::as_str).collect();
    let (mut all, mut next) = (culprits(violation), 0);
    while let Some(&activity) = all.get_index(next) {
        all.extend(blockers.get(activity).filter(|_| !cycle.contains(activity)));
        next += 1;
    }
    all
}
