//! What is wrong at the end of a replay.

use super::narrator::Narrator;
use crate::model::{Finding, Kind, Mark, Wait};
use crate::vm::analysis::Site;
use crate::vm::bytecode::Op;
use crate::vm::machine::{Activity, Failure, Machine, ObjectId, Status};
use crate::vm::names::exception_name;
use rustc_hash::FxHashMap;

/// So that N waiting activities do not cost N².
const MOST_BLOCKERS: usize = 16;
const MOST_MARKS: usize = 4;

fn mark(narrator: &Narrator<'_, '_>, index: usize) -> Mark {
    let step = &narrator.steps[index];
    Mark { activity: step.activity.clone(), text: step.action.clone(), span: step.span, step: Some(index) }
}

pub fn race(narrator: &Narrator<'_, '_>) -> Result<Finding, String> {
    let [earlier, later] = &narrator.racing[..] else {
        return Err("its accesses are not made".into());
    };
    let marks = vec![mark(narrator, earlier.step), mark(narrator, later.step)];
    let location = &later.location;
    let message =
        format!("nothing orders the accesses of {} and {} to {location}", marks[0].activity, marks[1].activity);
    Ok(Finding { marks, ..Finding::new(Kind::DataRace, message) })
}

pub fn uncaught(machine: &Machine<'_>, narrator: &Narrator<'_, '_>, failure: Failure) -> Finding {
    let marks = narrator.thrown.get(&machine.heap[failure.exception].birth).map(|&step| mark(narrator, step));
    let message = format!("uncaught {}", exception_name(machine, failure.exception));
    Finding { marks: marks.into_iter().collect(), ..Finding::new(failure.kind, message) }
}

pub fn exit_code(machine: &Machine<'_>, narrator: &Narrator<'_, '_>) -> Result<Finding, String> {
    if !machine.may_end() || machine.exit_code == 0 {
        return Err("the program does not end with that exit code".into());
    }
    // A program that reports failure this way has usually caught an exception just before.
    let steps = narrator.exit_code_step.iter().chain(&narrator.last_causes).take(MOST_MARKS);
    let message = format!("the program ends with exit code {}", machine.exit_code);
    Ok(Finding { marks: steps.map(|&step| mark(narrator, step)).collect(), ..Finding::new(Kind::ExitCode, message) })
}

pub fn deadlock(machine: &Machine<'_>, narrator: &Narrator<'_, '_>) -> Finding {
    let waits = waits(machine, narrator, |_| true);
    let message = match waits.len() {
        1 => format!("{} waits for ever", waits[0].activity),
        count => format!("{count} activities wait for ever"),
    };
    Finding { waits, notes: held_exceptions(machine), ..Finding::new(Kind::Deadlock, message) }
}

/// `busy` are the activities that never rest, with their sites.
pub fn livelock(
    machine: &Machine<'_>,
    narrator: &mut Narrator<'_, '_>,
    loop_start: usize,
    busy: &[(u32, Site)],
) -> Finding {
    for &(ordinal, site) in busy {
        if narrator.steps[loop_start..].iter().all(|step| step.activity != narrator.name(ordinal)) {
            narrator.add_step(ordinal, site, "goes round a loop".into(), Vec::new());
        }
    }
    let mut first_steps = indexmap::IndexMap::<&str, usize>::new();
    for (index, step) in narrator.steps.iter().enumerate().skip(loop_start) {
        first_steps.entry(&step.activity).or_insert(index);
    }
    let marks = first_steps.values().take(MOST_MARKS).map(|&step| mark(narrator, step));
    let marks = marks.map(|mark| Mark { text: format!("{}, again and again", mark.text), ..mark }).collect();
    let is_left_waiting = |activity: &Activity| {
        activity.status.is_at_barrier() && !first_steps.contains_key(narrator.name(activity.run.ordinal))
    };
    let waits = waits(machine, narrator, is_left_waiting);
    Finding {
        marks,
        waits,
        notes: held_exceptions(machine),
        ..Finding::new(Kind::Livelock, "from here the program can never end")
    }
}

/// An exception often explains why the others wait in vain.
fn held_exceptions(machine: &Machine<'_>) -> Vec<String> {
    let finishes = machine.activities.iter().flat_map(|activity| &activity.finishes);
    let held = finishes.flat_map(|&finish| machine.heap[finish].references().take(machine.finish(finish).exceptions));
    let causes = held.flat_map(|exception| machine.causes(exception)).take(MOST_MARKS);
    causes
        .map(|cause| format!("{}: {}", machine.phrases().finish_holds_exception, exception_name(machine, cause)))
        .collect()
}

fn waits(machine: &Machine<'_>, narrator: &Narrator<'_, '_>, include: impl Fn(&Activity) -> bool) -> Vec<Wait> {
    let mut activities: Vec<&Activity> = machine.activities.iter().collect();
    activities.sort_by_key(|activity| activity.run.ordinal);
    let name = |activity: &Activity| narrator.name(activity.run.ordinal).to_owned();
    let mut holders = FxHashMap::<ObjectId, Vec<String>>::default();
    for activity in &activities {
        let owed = activity.clocks.iter().filter(|&&member| machine.clock(member.clock).is_held_up_by(member));
        for barrier in owed.map(|member| member.clock).chain(activity.governor) {
            let names = holders.entry(barrier).or_default();
            names.extend((names.len() < MOST_BLOCKERS).then(|| name(activity)));
        }
    }
    let holders_of = |barriers: &[ObjectId]| {
        barriers.iter().filter_map(|barrier| holders.get(barrier)).flatten().cloned().collect::<Vec<_>>()
    };
    let those = |is_blocker: &dyn Fn(&Activity) -> bool| {
        activities.iter().filter(|other| is_blocker(other)).map(|other| name(other)).collect()
    };
    // Whoever made a guard false is the one to expect to make it true.
    let last_writers = |activity: &Activity| {
        let writers = narrator.writers_seen.get(&activity.run.ordinal).map_or(&[][..], Vec::as_slice);
        let is_other_and_alive = |ordinal: &&u32| {
            **ordinal != activity.run.ordinal
                && activities.binary_search_by_key(*ordinal, |other| other.run.ordinal).is_ok()
        };
        let writers: indexmap::IndexSet<_> = writers.iter().filter(is_other_and_alive).collect();
        writers.into_iter().take(MOST_BLOCKERS).map(|&ordinal| narrator.name(ordinal).to_owned()).collect()
    };

    let wait = |activity: &&Activity| {
        let (reason, blockers) = match (activity.status, activity.op(machine.facts)) {
            (Status::AwaitsClock, _) => {
                let clocks: Vec<_> = machine.awaited_clocks(activity).collect();
                let phase = |&clock: &ObjectId| {
                    format!("{} to leave phase {}", narrator.clock_name(clock), machine.clock(clock).phase)
                };
                let blockers = holders_of(&clocks);
                let why = if blockers.is_empty() { ", which counts a member that will never arrive" } else { "" };
                (format!("waits for {}{why}", clocks.iter().map(phase).collect::<Vec<_>>().join(" and ")), blockers)
            }
            (Status::AwaitsFinish, _) => {
                (machine.phrases().awaits_children.into(), holders_of(activity.innermost_finish().as_slice()))
            }
            (Status::Sleeping, _) => (machine.phrases().awaits_guard.into(), last_writers(activity)),
            (_, Op::GetStatic { id, .. }) => {
                let field = &machine.facts.program.statics[id.0 as usize].name;
                (format!("waits for {field} to be initialised"), those(&|other| other.initializing.contains(&id.0)))
            }
            (_, Op::AtomicEnter | Op::WhenEnter) => (
                machine.phrases().awaits_lock.into(),
                those(&|other| other.atomic_depth > 0 && other.place == activity.place),
            ),
            _ => ("is blocked in this call".into(), last_writers(activity)),
        };
        Wait {
            activity: name(activity),
            reason,
            span: Some(narrator.span(activity.run.ordinal, activity.site(machine.facts))),
            blockers,
        }
    };
    activities.iter().filter(|activity| include(activity)).map(wait).collect()
}
