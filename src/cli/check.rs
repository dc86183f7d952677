//! `x10mc check`.

use super::arguments::{InputArguments, ModelArguments};
use super::input::{Input, sources_read};
use super::language::Particular;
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
    input.require(&[(Particular::Fix, arguments.fix), (Particular::Annotate, arguments.annotate)])?;
    let program = input.load(context)?;
    let sources = &context.sources;
    let printed =
        if arguments.fix { Some(program.fix(sources)) } else { arguments.annotate.then(|| program.annotate(sources)) };
    // The verdict is that of the program printed, so that a successful repair exits 0.
    let (types, text) = match printed {
        Some(Ok(text)) if arguments.fix => (TypeVerdict::WellTyped, Some(text)),
        Some(Err(errors)) => (TypeVerdict::IllTyped(errors), None),
        annotated => (program.types(sources), annotated.and_then(Result::ok)),
    };
    let report = Report {
        program: text,
        model: Some(input.model_options()),
        sources: sources_read(context),
        ..Report::of_check(&types, sources)
    };
    context.console.prints_program = arguments.fix || arguments.annotate;
    Ok(context.console.report(&report, sources))
}
