//! `x10mc outcomes` and `x10mc hb`. Both explore, and take their verdict from that.

use super::arguments::{InputArguments, ModelArguments, SearchArguments};
use super::explore::{explore_watched, report_of, search_options};
use super::input::Input;
use super::language::{Particular, Program};
use super::{CommandResult, Context, output, refusal, watch};
use crate::model::Kind;
use crate::order::{Lines, Order, first_difference};
use crate::report::{self, FinalResult, Mark, Method, Outcomes, Parallel, Report, dot};
use crate::search::{Budget, End, Options, Outcome, Reading, Sorted};
use crate::vm::Watching;
use clap::{Args, value_parser};
use std::path::PathBuf;

#[derive(Debug, Args)]
pub struct OutcomesArguments {
    /// Compare the final values of these variables, fields or static fields instead of printed text
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    observe: Vec<String>,

    /// Give up beyond this many outcomes
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u32).range(1..))]
    max_outcomes: u32,

    #[command(flatten)]
    common: CommonArguments,
}

#[derive(Debug, Args)]
pub struct OrderArguments {
    /// Say whether two lines of the first file may happen in parallel
    #[arg(long, value_name = "LINE,LINE", value_parser = two_lines)]
    parallel: Option<[u32; 2]>,

    /// Draw the order for Graphviz
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,

    #[command(flatten)]
    common: CommonArguments,
}

#[derive(Debug, Args)]
struct CommonArguments {
    /// Show every outcome or action, and every step of a trace, as JSON always does
    #[arg(long)]
    full_trace: bool,

    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    model: ModelArguments,
    #[command(flatten)]
    search: SearchArguments,
}

fn two_lines(text: &str) -> Result<[u32; 2], &'static str> {
    let lines = text.split_once(',').and_then(|(a, b)| Some([a.trim().parse().ok()?, b.trim().parse().ok()?]));
    lines.ok_or("write two line numbers, such as 7,12")
}

pub fn outcomes(arguments: &OutcomesArguments, context: &mut Context) -> CommandResult {
    let mut input = Input::read(&arguments.common.input, &arguments.common.model, context)?;
    input.require(&[(Particular::Outcomes, true)])?;
    input.settings.watching =
        if arguments.observe.is_empty() { Watching::Output } else { Watching::Variables(arguments.observe.clone()) };
    let options = Options {
        keep_going: true,
        most_results: Some(arguments.max_outcomes as usize),
        ..search_options(&arguments.common.search, &input, 1)
    };
    watch::interrupt_on_ctrl_c(&options.monitor);
    let program = input.load(context)?;
    let sources = &context.sources;
    let budget = Budget::new(&options);
    let outcome = explore_watched(&*program, context, &options);

    let executions = match &outcome.results[..] {
        [(_, one), (_, other), ..] if one.account.is_whole() && other.account.is_whole() => {
            Some([one, other].map(|found| program.execution(sources, Some(&found.schedule), budget.overtime())))
        }
        _ => None,
    };
    let executions = executions.filter(|both| both.iter().all(|execution| execution.is_whole));
    let difference = executions.as_ref().and_then(|[one, other]| first_difference(one, other, budget.overtime()));
    let determinate = is_determinate(&outcome, &options);
    let only_result = outcome.results.first().filter(|_| determinate == Some(true));
    let has_fixed_owners = || program.has_fixed_owners(sources, budget.overtime());
    let doubt =
        only_result.and_then(|(result, _)| outcome.doubt.clone().or_else(|| doubt_about(result, has_fixed_owners)));
    let outcomes = Outcomes {
        outcomes: FinalResult::of_all(&outcome.results, sources),
        determinate: determinate.filter(|_| doubt.is_none()),
        doubt,
        difference: difference.map(|touches| touches.map(|touch| Mark::of_touch(touch, sources))),
    };
    let report = Report { outcomes: Some(outcomes), ..report_of(&outcome, &options, &input, &*program, context) };
    context.console.full_trace = arguments.common.full_trace;
    Ok(context.console.report(&report, &context.sources))
}

/// An execution that never ends has a result of its own. One that fails may, since not all need to.
fn is_determinate(outcome: &Outcome, options: &Options) -> Option<bool> {
    let never_ends = |kind: &Kind| matches!(kind, Kind::Deadlock | Kind::Livelock);
    if outcome.results.len() > 1 || outcome.counterexamples.iter().any(|found| never_ends(&found.finding.kind)) {
        return Some(false);
    }
    let mut kinds = outcome.counterexamples.iter().map(|found| &found.finding.kind).chain(&options.ignore);
    (outcome.end == End::Complete && kinds.all(|kind| *kind == Kind::DataRace)).then_some(true)
}

/// Why executions that all have this result may differ nonetheless.
fn doubt_about(result: &[Reading], has_fixed_owners: impl FnOnce() -> Option<bool>) -> Option<String> {
    let Reading { name, sorted, .. } = result.iter().max_by_key(|reading| reading.sorted)?;
    let why = match (*sorted)? {
        Sorted::Exceptions => {
            return Some(format!("`{name}` holds exceptions whose order was not explored; --reduce none explores it"));
        }
        Sorted::Variables => match has_fixed_owners() {
            Some(true) => return None,
            Some(false) => "which activity has which depends on the schedule",
            None => "there are too many executions to see whether each activity always has the same",
        },
    };
    Some(format!("the values of `{name}` are sorted, and {why}; observe a Rail or an object that holds them"))
}

pub fn happens_before(arguments: &OrderArguments, context: &mut Context) -> CommandResult {
    let mut input = Input::read(&arguments.common.input, &arguments.common.model, context)?;
    input.require(&[(Particular::Order, true)])?;
    input.settings.watching = Watching::Statements;
    let options = search_options(&arguments.common.search, &input, 1);
    watch::interrupt_on_ctrl_c(&options.monitor);
    let program = input.load(context)?;
    output::check_targets(&Vec::from_iter(&arguments.dot), &context.files).map_err(|error| vec![error])?;
    let sources = &context.sources;
    let line = |number: u32| {
        let span =
            sources.line_span(input.file, number).ok_or_else(|| refusal(format!("the file has no line {number}")))?;
        let has_statement = program.statements().into_iter().any(|statement| Lines([span; 2]).has(0, statement));
        if has_statement {
            Ok(span)
        } else {
            Err(refusal(format!("no statement that the program can reach starts on line {number}")))
        }
    };
    let asked = arguments.parallel.map(|[a, b]| Ok::<_, Vec<_>>(([a, b], Lines([line(a)?, line(b)?])))).transpose()?;

    let budget = Budget::new(&options);
    let mut outcome = explore_watched(&*program, context, &options);
    let execution = program.execution(sources, None, budget.overtime());
    let order = Order::of(&execution);
    let parallel = asked.map(|(numbers, lines)| {
        let options = Options { timeout: budget.overtime().time_left(), ..options.clone() };
        let (answer, by) = may_be_parallel(&order, lines, &*program, context, &options, &mut outcome);
        Parallel { lines: numbers, answer, by }
    });
    let order = report::Order::of(&order, parallel, sources);
    if let Some(path) = &arguments.dot {
        output::write_whole(path, &dot::happens_before(&order)).map_err(|error| vec![error])?;
    }
    let report = Report { order: Some(order), ..report_of(&outcome, &options, &input, &*program, context) };
    context.console.full_trace = arguments.common.full_trace;
    Ok(context.console.report(&report, &context.sources))
}

/// A search that cannot tell makes `outcome` end as it did.
fn may_be_parallel(
    order: &Order<'_>,
    lines: Lines,
    program: &dyn Program,
    Context { sources, console, .. }: &Context,
    options: &Options,
    outcome: &mut Outcome,
) -> (Option<bool>, Method) {
    if order.is_the_only_one() {
        return (Some(order.has_unordered(lines)), Method::Order);
    }
    let search = watch::with_progress(&options.monitor, console, || program.side_by_side(sources, lines, options));
    let is_met = search.end == End::Violation;
    let answer = (is_met || search.end == End::Complete).then_some(is_met);
    if answer.is_none() {
        (outcome.end, outcome.obstacle) = (search.end, search.obstacle);
    }
    (answer, Method::Exploration)
}
