//! `x10mc prove`.

use super::arguments::{InputArguments, ModelArguments, seconds};
use super::input::{Input, sources_read};
use super::pictures::PictureArguments;
use super::{CommandResult, Context, memory, output, watch};
use crate::frontend::ProofAttempt;
use crate::report::proof::Proof;
use crate::source::Diagnostic;
use clap::{Args, value_parser};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

#[derive(Debug, Args)]
pub struct ProveArguments {
    /// The Long or Int constants that stand for every value from 0 up
    #[arg(long = "param", value_name = "NAME,...", value_delimiter = ',')]
    parameters: Vec<String>,

    /// The SMT solver, with any arguments; it is given the name of an SMT-LIB file
    #[arg(long, value_name = "COMMAND", default_value = "z3")]
    solver: String,

    /// Keep the query of each candidate, as DIR/candidate-N.smt2
    #[arg(long, value_name = "DIR")]
    emit_smt: Option<PathBuf>,

    /// Give up after this long in all
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// The time for each query, for the sizes that the solver suggests, and for the small sizes
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    query_timeout: Duration,

    /// The most states of each search for a race
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = value_parser!(u64).range(1..))]
    max_states: u64,

    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    pictures: PictureArguments,
}

pub fn run(arguments: &ProveArguments, context: &mut Context) -> CommandResult {
    let deadline = arguments.timeout.map(|timeout| Instant::now() + timeout);
    let input = Input::read(&arguments.input, &ModelArguments::default(), context)?;
    let load = input.offered(input.language.prove, "`prove`")?;
    let program = load(input.loading(context), &arguments.parameters)?;
    arguments.pictures.check(None, context)?;
    let attempt = ProofAttempt {
        solver: &arguments.solver,
        query_timeout: arguments.query_timeout,
        deadline,
        monitor: Arc::default(),
        max_states: arguments.max_states,
        max_memory: memory::default_limit(),
        model: input.model_options(),
        keep_queries: &|queries| arguments.emit_smt.as_ref().map_or(Ok(()), |folder| emit_queries(queries, folder)),
    };
    watch::interrupt_on_ctrl_c(&attempt.monitor);
    let mut report = program.prove(&attempt, &mut context.sources, &mut context.files)?;
    report.proof.get_or_insert_with(|| Proof { parameters: arguments.parameters.clone(), ..Proof::default() });
    report.model.get_or_insert(attempt.model);
    report.sources = sources_read(context);
    Ok(arguments.pictures.publish(report, context))
}

fn emit_queries(queries: &[&str], folder: &Path) -> Result<(), Diagnostic> {
    std::fs::create_dir_all(folder)
        .map_err(|reason| Diagnostic::new(format!("cannot make the folder {}: {reason}", folder.display())))?;
    for (query, number) in queries.iter().zip(1..) {
        output::write_whole(&folder.join(format!("candidate-{number}.smt2")), query)?;
    }
    Ok(())
}
