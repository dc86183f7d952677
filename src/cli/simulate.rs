//! `x10mc simulate`.

use super::arguments::{InputArguments, ModelArguments, RunArguments};
use super::explore::{admit_panic, coverage_of, report_of, run_options};
use super::input::Input;
use super::pictures::PictureArguments;
use super::{CommandResult, Context, watch};
use crate::report::{self, Message, Report, Stop, StopReason, counted};
use crate::schedule::{Sampling, Simulation};
use crate::search::{End, Limit};
use clap::{Args, value_parser};

#[derive(Debug, Args)]
pub struct SimulateArguments {
    /// How many schedules to try
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u64).range(1..=1 << 48))]
    runs: u64,

    /// Aim at failures that need up to this many steps to come in the wrong order
    #[arg(long, value_name = "D", default_value_t = 3, value_parser = value_parser!(u32).range(1..=1000))]
    depth: u32,

    /// Cut a run short after this many scheduling decisions
    #[arg(long, value_name = "N", default_value_t = 100_000, value_parser = value_parser!(u64).range(1..=1 << 48))]
    max_steps: u64,

    /// List the statements that no run reaches
    #[arg(long)]
    coverage: bool,

    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    model: ModelArguments,
    #[command(flatten)]
    run: RunArguments,
    #[command(flatten)]
    pictures: PictureArguments,
}

pub fn run(arguments: &SimulateArguments, context: &mut Context) -> CommandResult {
    let &SimulateArguments { runs, depth, max_steps, coverage, .. } = arguments;
    let mut input = Input::read_with_any_seed(&arguments.input, &arguments.model, context)?;
    let seed = input.options.seed;
    input.options.counts_every_statement = coverage;
    let options = run_options(&arguments.run, 1);
    watch::interrupt_on_ctrl_c(&options.monitor);
    let program = input.load(context)?;
    arguments.pictures.check(None, context)?;

    let simulate = || program.simulate(&context.sources, Sampling { seed, runs, depth, max_steps }, &options);
    let Simulation { mut outcome, tally } = watch::with_progress(&options.monitor, &context.console, simulate);
    admit_panic(&mut outcome);
    let simulation =
        report::Simulation { seed, depth, max_steps, runs: tally.runs, steps: tally.steps, cut_short: tally.cut_short };
    let mut report = Report {
        depth: None,
        simulation: Some(simulation),
        coverage: coverage_of(&outcome, coverage, context),
        ..report_of(&outcome, &options, &input, &*program, context)
    };
    if outcome.end == End::Limit(Limit::Model) && outcome.obstacle.is_none() {
        let message = format!("no violation in {}", counted(tally.runs, "run"));
        report.stopped = Some(Stop { reason: StopReason::Runs, message: Message { message, ..Message::default() } });
        if tally.is_deterministic && runs > 1 {
            context.console.note("the first run left no order to choose, so every other would be the same");
        }
    }
    Ok(arguments.pictures.publish(report, context))
}
