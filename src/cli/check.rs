//! `x10mc check`.

use super::arguments::{InputArguments, ModelArguments};
use super::input::{Input, sources_read};
use super::{CommandResult, Context};
use crate::model::TypeVerdict;
use crate::report::Report;
use clap::Args;

#[derive(Debug, Args)]
pub struct CheckArguments {
    /// Print the program with the missing resume, arrive and drop operations (clocks, phasers)
    #[arg(long, conflicts_with = "annotate")]
    fix: bool,

    /// Print the program with its inferred types or lock order (calculi)
    #[arg(long)]
    annotate: bool,

    #[command(flatten)]
    input: InputArguments,
}

pub fn run(arguments: &CheckArguments, context: &mut Context) -> CommandResult {
    let input = Input::read(&arguments.input, &ModelArguments::default(), context)?;
    let (types, text) = if arguments.fix {
        let load = input.offered(input.language.fix, "--fix")?;
        // The verdict is that of the program printed, so that a successful repair exits 0.
        match load(input.loading(context))?.fix() {
            Ok(text) => (TypeVerdict::WellTyped, Some(text)),
            Err(errors) => (TypeVerdict::IllTyped(errors), None),
        }
    } else if arguments.annotate {
        let load = input.offered(input.language.annotate, "--annotate")?;
        let program = load(input.loading(context))?;
        match program.annotate() {
            Ok(text) => (program.types(), Some(text)),
            Err(errors) => (TypeVerdict::IllTyped(errors), None),
        }
    } else {
        (input.load(context)?.types(), None)
    };
    let sources = &context.sources;
    let report = Report {
        program: text,
        model: Some(input.model_options()),
        sources: sources_read(context),
        ..Report::of_check(&types, sources)
    };
    context.console.prints_program = arguments.fix || arguments.annotate;
    Ok(context.console.report(&report, sources))
}
