//! `x10mc replay`.

mod saved;

use super::arguments::{seconds, size};
use super::explore::{explore_watched, report_of};
use super::input::{Input, sources_read};
use super::pictures::PictureArguments;
use super::{CommandResult, Context, memory, refusal, watch};
use crate::inquiry::replay;
use crate::report::{Fate, Replay, Report};
use crate::search::Options;
use crate::source::STANDARD_INPUT;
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
    input.options.watching = saved.watching();
    let options = Options {
        ignore: saved.model.ignore.clone(),
        max_memory: arguments.max_memory.or_else(memory::default_limit),
        timeout: Some(arguments.timeout),
        uncompressed: !input.options.reductions.compress,
        ..Options::default()
    };
    watch::interrupt_on_ctrl_c(&options.monitor);
    let mut program = input.load(context)?;
    arguments.pictures.check(None, context)?;
    arguments.pictures.spare(&arguments.report)?;

    let (mut outcome, mut failures) = replay::follow_schedules(violations, &*program, &context.sources, &options);
    let is_searched = failures.iter().any(|failure| failure.fate == Fate::Unknown);
    if is_searched {
        if !matches!(std::mem::take(&mut input.options.watching), Watching::Nothing) {
            program = input.load(context)?;
        }
        outcome =
            replay::search(outcome, &mut failures, &options, |options| explore_watched(&*program, context, options));
    }
    replay::note_same_schedules(&mut failures, violations, &outcome);
    let mut report = Report {
        replay: Some(Replay { changed: saved.changed_sources(&sources_read(context)), failures }),
        ..report_of(&outcome, &options, &input, &*program, context)
    };
    report.depth = report.depth.filter(|_| is_searched);
    report.violations.iter_mut().for_each(|violation| violation.parameters = violations[0].parameters.clone());
    Ok(arguments.pictures.publish(report, context))
}
