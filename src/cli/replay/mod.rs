//! `x10mc replay`.
//!
//! A schedule that no longer fails says little, since one more statement can shift it. So the
//! program is then searched, and only a complete search calls a failure gone.

mod saved;

use super::arguments::{seconds, size};
use super::explore::{explore_watched, report_of};
use super::input::{Input, sources_read};
use super::language::Program;
use super::pictures::PictureArguments;
use super::{CommandResult, Context, memory, refusal, watch};
use crate::model::{Account, Counterexample, Kind};
use crate::report::{Fate, Replay, Report, SavedFailure, Violation};
use crate::schedule::{Saved, Schedule};
use crate::search::{Budget, End, Options, Outcome};
use crate::source::{STANDARD_INPUT, SourceMap};
use crate::vm::Watching;
use clap::{Args, value_parser};
use saved::SavedReport;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Debug, Args)]
pub struct ReplayArguments {
    /// What `--format json` printed, or `-` for standard input
    #[arg(value_name = "REPORT")]
    report: PathBuf,

    /// Where the program is now [default: as in the report, or beside the report]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Where its package roots are now (X10); may be repeated
    #[arg(long, value_name = "DIR")]
    source_path: Vec<PathBuf>,

    /// Replay only this violation of the report, counted from 1
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    violation: Option<u32>,

    /// The time for the saved schedules, and for each search if they no longer fail
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    timeout: Duration,

    /// Give up beyond this much memory, such as 500M or 4GiB [default: half of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,

    #[command(flatten)]
    pictures: PictureArguments,
}

pub fn run(arguments: &ReplayArguments, context: &mut Context) -> CommandResult {
    if arguments.report == Path::new(STANDARD_INPUT) && arguments.paths.contains(&arguments.report) {
        return Err(refusal("the report and the program cannot both come from standard input"));
    }
    let saved = SavedReport::read(&arguments.report).map_err(|error| vec![error])?;
    let all = &saved.report.violations;
    let violations = match arguments.violation.map(|nth| nth as usize) {
        None => &all[..],
        Some(nth) => {
            all.get(nth - 1..nth).ok_or_else(|| refusal(format!("--violation {nth}: the report has {}", all.len())))?
        }
    };
    let (input, model) = saved.arguments(&arguments.paths, &arguments.source_path).map_err(|error| vec![error])?;
    let mut input = Input::read(&input, &model, context)?;
    input.settings.watching = saved.watching();
    let options = Options {
        ignore: saved.model.ignore.clone(),
        max_memory: arguments.max_memory.or_else(memory::default_limit),
        timeout: Some(arguments.timeout),
        uncompressed: !input.settings.reductions.compress,
        ..Options::default()
    };
    watch::interrupt_on_ctrl_c(&options.monitor);
    let mut program = input.load(context)?;
    arguments.pictures.check(None, context)?;
    arguments.pictures.spare(&arguments.report)?;

    let (mut outcome, mut failures) = follow_schedules(violations, &*program, &context.sources, &options);
    let is_searched = failures.iter().any(|failure| failure.fate == Fate::Unknown);
    if is_searched {
        if !matches!(std::mem::take(&mut input.settings.watching), Watching::Nothing) {
            program = input.load(context)?;
        }
        outcome = search(outcome, &mut failures, &*program, context, &options);
    }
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
    let mut report = Report {
        replay: Some(Replay { changed: saved.changed_sources(&sources_read(context)), failures }),
        ..report_of(&outcome, &options, &input, &*program, context)
    };
    report.depth = report.depth.filter(|_| is_searched);
    report.violations.iter_mut().for_each(|violation| violation.parameters = violations[0].parameters.clone());
    Ok(arguments.pictures.publish(report, context))
}

fn follow_schedules(
    violations: &[Violation],
    program: &dyn Program,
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

/// Settles the unknown fates: by a search for any violation, and then by one for each kind that
/// another violation has hidden.
fn search(
    replayed: Outcome,
    failures: &mut [SavedFailure],
    program: &dyn Program,
    context: &Context,
    options: &Options,
) -> Outcome {
    let mut whole = explore_watched(program, context, options);
    let has = |found: &[Counterexample], kind: Kind| found.iter().any(|found| found.finding.kind == kind);
    let mut found = std::mem::take(&mut whole.counterexamples);
    let is_hidden = !found.is_empty();
    for SavedFailure { kind, fate } in failures.iter_mut().filter(|failure| failure.fate == Fate::Unknown) {
        let mut is_complete = whole.end == End::Complete && !is_hidden;
        if is_hidden && !has(&found, *kind) {
            let others = Kind::ALL.into_iter().filter(|other| other != kind).collect();
            let narrow = explore_watched(program, context, &Options { ignore: others, ..options.clone() });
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

fn has_finding(known: &[Counterexample], new: &Counterexample) -> bool {
    known.iter().any(|known| known.finding == new.finding)
}
