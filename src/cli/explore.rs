//! `x10mc explore`.

use super::arguments::{InputArguments, ModelArguments, RunArguments, SearchArguments};
use super::cluster::{ClusterArguments, Share};
use super::input::{Input, sources_read};
use super::long_run::CheckpointArguments;
use super::pictures::PictureArguments;
use super::{CommandResult, Context, FIRST_PANIC, long_run, memory, pictures, refusal, watch};
use crate::frontend::Checkable;
use crate::report::{Coverage, ModelOptions, Report, dot};
use crate::search::{End, Options, Outcome};
use crate::source::STANDARD_INPUT;
use clap::{Args, value_parser};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
struct OutputArguments {
    #[command(flatten)]
    pictures: PictureArguments,

    /// List the statements that no schedule reaches
    #[arg(long)]
    coverage: bool,

    /// Draw the state graph for Graphviz
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,

    /// The most states that --graph draws
    #[arg(long, value_name = "N", default_value_t = 1000, requires = "graph", value_parser = value_parser!(u32).range(1..))]
    graph_states: u32,
}

#[derive(Debug, Args)]
pub struct ExploreArguments {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    model: ModelArguments,
    #[command(flatten)]
    search: SearchArguments,

    /// Test each claim of the reductions as the search relies on it
    #[arg(long, help_heading = "Search")]
    audit: bool,

    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    checkpoints: CheckpointArguments,
    #[command(flatten)]
    cluster: ClusterArguments,
}

pub fn run(arguments: &ExploreArguments, context: &mut Context) -> CommandResult {
    let ExploreArguments { input, model, search, audit, output, checkpoints, cluster } = arguments;
    let mut input = Input::read(input, model, context)?;
    input.options.counts_every_statement = output.coverage;
    input.options.audit = *audit;
    let mut options = Options {
        graph_states: output.graph.is_some().then_some(output.graph_states as usize),
        ..search_options(search, &input, cluster.processes_here())
    };
    watch::interrupt_on_ctrl_c(&options.monitor);
    let program = input.load(context)?;
    output.pictures.check(output.graph.as_ref(), context)?;
    let subject =
        long_run::subject(&model_options(&input, &options), &sources_read(context), &options, output.coverage);
    options.checkpoints = checkpoints.open(&subject, &context.console).map_err(refusal)?.map(Arc::new);
    let seat = cluster.seat(input.options.paths[0] == Path::new(STANDARD_INPUT)).map_err(refusal)?;

    let explore = |options: &Options| explore_watched(&*program, context, options);
    let outcome = match seat.map(|seat| seat.take_part(&subject, &options, explore)).transpose().map_err(refusal)? {
        None => explore(&options),
        Some(Share::Report(outcome)) => *outcome,
        Some(Share::Silent(verdict)) => return Ok(verdict),
    };
    if let Some(checkpoints) = &options.checkpoints {
        long_run::tell_about_last_save(checkpoints, &outcome.end, &context.console);
    }
    let mut report = report_of(&outcome, &options, &input, &*program, context);
    report.coverage = coverage_of(&outcome, output.coverage, context);
    if let Some(path) = &output.graph {
        let drawing = outcome.graph.as_ref().map(|graph| dot::state_graph(graph, &context.sources));
        pictures::note_failure(pictures::write_drawing(path, drawing, "state graph", context), &mut report, context);
    }
    Ok(output.pictures.publish(report, context))
}

pub fn coverage_of(outcome: &Outcome, is_wanted: bool, context: &Context) -> Option<Coverage> {
    let coverage = outcome.coverage.as_ref().filter(|_| is_wanted)?;
    Some(Coverage::of(coverage, outcome.end == End::Complete, &context.sources))
}

pub fn explore_watched(program: &dyn Checkable, context: &Context, options: &Options) -> Outcome {
    let mut outcome =
        watch::with_progress(&options.monitor, &context.console, || program.explore(&context.sources, options));
    admit_panic(&mut outcome);
    outcome
}

/// A panic on any thread voids whatever the others concluded.
pub fn admit_panic(outcome: &mut Outcome) {
    if let Some(panic) = FIRST_PANIC.get() {
        outcome.end = End::Failed(panic.clone());
    }
}

fn model_options(input: &Input, options: &Options) -> ModelOptions {
    ModelOptions { ignore: options.ignore.clone(), ..input.model_options() }
}

pub fn report_of(
    outcome: &Outcome,
    options: &Options,
    input: &Input,
    program: &dyn Checkable,
    context: &Context,
) -> Report {
    Report {
        model: Some(model_options(input, options)),
        sources: sources_read(context),
        ..Report::of_search(outcome, options, &program.types(), &context.sources)
    }
}

pub fn search_options(arguments: &SearchArguments, input: &Input, processes: u16) -> Options {
    Options {
        keep_going: arguments.keep_going,
        max_states: arguments.max_states,
        uncompressed: !input.options.reductions.compress,
        ..run_options(&arguments.run, processes)
    }
}

/// By default, `processes` share the machine evenly.
pub fn run_options(arguments: &RunArguments, processes: u16) -> Options {
    let mut ignore = arguments.ignore.clone();
    ignore.sort();
    ignore.dedup();
    let cores = std::thread::available_parallelism().ok();
    Options {
        threads: arguments.threads.map(usize::from).or(cores.map(|cores| cores.get().div_ceil(processes.into()))),
        ignore,
        max_memory: arguments.max_memory.or_else(|| Some(memory::default_limit()? / u64::from(processes))),
        timeout: arguments.timeout,
        ..Options::default()
    }
}
