//! `x10mc explore`.

use super::arguments::{ExploreArguments, OutputArguments, SearchArguments};
use super::cluster::Share;
use super::input::{Input, sources_read};
use super::language::Program;
use super::{CommandResult, Context, FIRST_PANIC, long_run, memory, output, refusal, watch};
use crate::report::{Message, ModelOptions, Report, Verdict, dot};
use crate::search::{End, Options, Outcome};
use crate::source::{Diagnostic, STANDARD_INPUT, SourceMap};
use std::path::Path;
use std::sync::Arc;

pub fn run(arguments: &ExploreArguments, context: &mut Context) -> CommandResult {
    let ExploreArguments { input, model, search, output, checkpoints, cluster } = arguments;
    let input = Input::read(input, model, context)?;
    let mut options = Options {
        graph_states: output.graph.is_some().then_some(output.graph_states as usize),
        ..search_options(search, &input, cluster.processes_here())
    };
    watch::interrupt_on_ctrl_c(&options.monitor);
    let program = input.load(context)?;
    let targets: Vec<_> = [&output.dot, &output.graph].into_iter().flatten().collect();
    output::check_targets(&targets, &context.files).map_err(|error| vec![error])?;
    let subject = long_run::subject(&model_options(&input, &options), &sources_read(context), &options);
    options.checkpoints = checkpoints.open(&subject, &context.console).map_err(refusal)?.map(Arc::new);
    let seat = cluster.seat(input.settings.paths[0] == Path::new(STANDARD_INPUT)).map_err(refusal)?;

    let explore = |options: &Options| explore_watched(&*program, &context.sources, options);
    let outcome = match seat.map(|seat| seat.take_part(&subject, &options, explore)).transpose().map_err(refusal)? {
        None => explore(&options),
        Some(Share::Report(outcome)) => *outcome,
        Some(Share::Silent(verdict)) => return Ok(verdict),
    };
    if let Some(checkpoints) = &options.checkpoints {
        long_run::tell_about_last_save(checkpoints, &outcome.end, &context.console);
    }
    let mut report = report_of(&outcome, &options, &input, &*program, context);
    if let Err(error) = write_drawings(output, &report, &outcome, context) {
        report.verdict = Verdict::Invalid;
        report.errors.push(Message::of(&error, &context.sources));
    }
    context.console.full_trace = output.full_trace;
    Ok(context.console.report(&report, &context.sources))
}

pub fn explore_watched(program: &dyn Program, sources: &SourceMap, options: &Options) -> Outcome {
    let mut outcome = watch::with_progress(&options.monitor, || program.explore(sources, options));
    if let Some(panic) = FIRST_PANIC.get() {
        outcome.end = End::Failed(panic.clone());
    }
    outcome
}

fn model_options(input: &Input, options: &Options) -> ModelOptions {
    ModelOptions { ignore: options.ignore.clone(), ..input.model_options() }
}

pub fn report_of(
    outcome: &Outcome,
    options: &Options,
    input: &Input,
    program: &dyn Program,
    context: &Context,
) -> Report {
    Report {
        model: Some(model_options(input, options)),
        sources: sources_read(context),
        ..Report::of_search(outcome, options, &program.types(&context.sources), &context.sources)
    }
}

/// By default, `processes` share the machine evenly.
pub fn search_options(arguments: &SearchArguments, input: &Input, processes: u16) -> Options {
    let mut ignore = arguments.ignore.clone();
    ignore.sort();
    ignore.dedup();
    let cores = std::thread::available_parallelism().ok();
    Options {
        threads: arguments.threads.map(usize::from).or(cores.map(|cores| cores.get().div_ceil(processes.into()))),
        keep_going: arguments.keep_going,
        ignore,
        max_states: arguments.max_states,
        max_memory: arguments.max_memory.or_else(|| Some(memory::default_limit()? / u64::from(processes))),
        timeout: arguments.timeout,
        uncompressed: !input.settings.reductions.compress,
        ..Options::default()
    }
}

fn write_drawings(
    arguments: &OutputArguments,
    report: &Report,
    outcome: &Outcome,
    context: &Context,
) -> Result<(), Diagnostic> {
    let trace = |_| report.violations.first().map(|violation| dot::counterexample(violation, arguments.full_trace));
    let graph = |_| outcome.graph.as_ref().map(|graph| dot::state_graph(graph, &context.sources));
    let drawings = [
        (&arguments.dot, arguments.dot.as_ref().and_then(trace), "counterexample"),
        (&arguments.graph, arguments.graph.as_ref().and_then(graph), "state graph"),
    ];
    for (path, drawing, subject) in drawings {
        match (path, drawing) {
            (Some(path), Some(text)) => output::write_whole(path, &text)?,
            (Some(path), None) => context.console.note(&format!("no {subject}, so {} was not written", path.display())),
            (None, _) => {}
        }
    }
    Ok(())
}
