//! What has become of the failures of a saved report.
//!
//! A schedule that no longer fails says little, since one more statement can shift it. So the
//! program is then searched, and only a complete search calls a failure gone.

use crate::frontend::Checkable;
use crate::model::{Account, Counterexample, Kind};
use crate::report::{Fate, SavedFailure, Violation};
use crate::schedule::{Saved, Schedule};
use crate::search::{Budget, End, Options, Outcome};
use crate::source::SourceMap;

/// A failure that its schedule no longer shows is left unknown.
pub fn follow_schedules(
    violations: &[Violation],
    program: &dyn Checkable,
    sources: &SourceMap,
    options: &Options,
) -> (Outcome, Vec<SavedFailure>) {
    let (mut outcome, mut failures, budget) = (Outcome::new(End::Violation), Vec::new(), Budget::new(options));
    for violation in violations {
        let saved =
            Saved { kind: violation.kind, schedule: Schedule::of(&violation.schedule), lead_in: violation.lead_in };
        let replayed = program.replay(sources, &saved, &budget);
        let unlikeness = |found: &Counterexample| {
            let found = Violation::of(found, sources);
            (found.marks != violation.marks, found.message != violation.message)
        };
        let found = replayed.found.into_iter().min_by_key(unlikeness);
        let fate = if found.is_some() { Fate::OtherSchedule } else { Fate::Unknown };
        failures.push(SavedFailure { kind: violation.kind, fate });
        let is_repeat = |found: &Counterexample| {
            found.schedule != violation.schedule && has_finding(&outcome.counterexamples, found)
        };
        outcome.counterexamples.extend(found.filter(|found| !is_repeat(found)));
        let is_new = |assumption: &String| !outcome.assumptions.contains(assumption);
        outcome.assumptions.extend(replayed.assumptions.into_iter().filter(is_new).collect::<Vec<_>>());
    }
    (outcome, failures)
}

/// Decides the unknown fates: by a search for any violation, and then by one for each kind that
/// another violation has hidden.
pub fn search(
    replayed: Outcome,
    failures: &mut [SavedFailure],
    options: &Options,
    explore: impl Fn(&Options) -> Outcome,
) -> Outcome {
    let mut whole = explore(options);
    let has = |found: &[Counterexample], kind: Kind| found.iter().any(|found| found.finding.kind == kind);
    let mut found = std::mem::take(&mut whole.counterexamples);
    let is_hidden = !found.is_empty();
    for SavedFailure { kind, fate } in failures.iter_mut().filter(|failure| failure.fate == Fate::Unknown) {
        let mut is_complete = whole.end == End::Complete && !is_hidden;
        if is_hidden && !has(&found, *kind) {
            let others = Kind::ALL.into_iter().filter(|other| other != kind).collect();
            let narrow = explore(&Options { ignore: others, ..options.clone() });
            is_complete = narrow.is_verified();
            found.splice(..0, narrow.counterexamples);
        }
        *fate = match has(&found, *kind) {
            true => Fate::OtherSchedule,
            false if is_complete => Fate::Gone,
            false => Fate::Unknown,
        };
    }
    found.retain(|new| !has_finding(&replayed.counterexamples, new));
    Outcome { counterexamples: [replayed.counterexamples, found].concat(), ..whole }
}

/// Tells apart the failures that remain on the very schedule that was saved.
pub fn note_same_schedules(failures: &mut [SavedFailure], violations: &[Violation], outcome: &Outcome) {
    for (failure, violation) in failures.iter_mut().zip(violations) {
        let is_same = |found: &Counterexample| {
            found.finding.kind == violation.kind
                && found.schedule == violation.schedule
                && found.account != Account::PlaceOnly
        };
        if outcome.counterexamples.iter().any(is_same) {
            failure.fate = Fate::SameSchedule;
        }
    }
}

fn has_finding(known: &[Counterexample], new: &Counterexample) -> bool {
    known.iter().any(|known| known.finding == new.finding)
}
