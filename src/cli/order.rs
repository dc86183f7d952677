//! `x10mc outcomes` and `x10mc hb`. Both explore, and take their verdict from that.

use super::arguments::{InputArguments, ModelArguments, SearchArguments};
use super::explore::{explore_watched, report_of, search_options};
use super::input::Input;
use super::{CommandResult, Context, output, watch};
use crate::inquiry::determinacy;
use crate::inquiry::parallel::Question;
use crate::order::Order;
use crate::report::{self, Report, dot};
use crate::search::{Budget, Options};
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
    let load = input.offered(input.language.outcomes, "`outcomes`")?;
    input.options.watching =
        if arguments.observe.is_empty() { Watching::Output } else { Watching::Variables(arguments.observe.clone()) };
    let options = Options {
        keep_going: true,
        most_results: Some(arguments.max_outcomes as usize),
        ..search_options(&arguments.common.search, &input, 1)
    };
    watch::interrupt_on_ctrl_c(&options.monitor);
    let program = load(input.loading(context))?;
    let sources = &context.sources;
    let budget = Budget::new(&options);
    let outcome = explore_watched(&*program, context, &options);

    let outcomes = determinacy::judge(&outcome, &*program, sources, &options, &budget);
    let report = Report { outcomes: Some(outcomes), ..report_of(&outcome, &options, &input, &*program, context) };
    context.console.full_trace = arguments.common.full_trace;
    Ok(context.console.report(&report, &context.sources))
}

pub fn happens_before(arguments: &OrderArguments, context: &mut Context) -> CommandResult {
    let mut input = Input::read(&arguments.common.input, &arguments.common.model, context)?;
    let load = input.offered(input.language.order, "`hb`")?;
    input.options.watching = Watching::Statements;
    let options = search_options(&arguments.common.search, &input, 1);
    watch::interrupt_on_ctrl_c(&options.monitor);
    let program = load(input.loading(context))?;
    output::check_targets(&Vec::from_iter(&arguments.dot), &context.files).map_err(|error| vec![error])?;
    let sources = &context.sources;
    let ask = |numbers| Question::about(numbers, &*program, sources, input.file).map_err(|error| vec![error]);
    let question = arguments.parallel.map(ask).transpose()?;

    let budget = Budget::new(&options);
    let mut outcome = explore_watched(&*program, context, &options);
    let execution = program.any_execution(sources, budget.overtime());
    let order = Order::of(&execution);
    let parallel = question.map(|question| {
        let options = Options { timeout: budget.overtime().time_left(), ..options.clone() };
        question.answer(&order, &mut outcome, |lines| {
            watch::with_progress(&options.monitor, &context.console, || program.side_by_side(sources, lines, &options))
        })
    });
    let order = report::Order::of(&order, parallel, sources);
    if let Some(path) = &arguments.dot {
        output::write_whole(path, &dot::happens_before(&order)).map_err(|error| vec![error])?;
    }
    let report = Report { order: Some(order), ..report_of(&outcome, &options, &input, &*program, context) };
    context.console.full_trace = arguments.common.full_trace;
    Ok(context.console.report(&report, &context.sources))
}
