//! `x10mc prove`.

mod arguments;
mod confirm;
mod describe;

pub use arguments::ProveArguments;

use super::arguments::ModelArguments;
use super::input::{Input, sources_read};
use super::language::{self, Language};
use super::{CommandResult, Context, output, refusal, watch};
use crate::report::proof::Proof;
use crate::report::{Message, Report, Stop, StopReason, Verdict};
use crate::source::Diagnostic;
use crate::x10::prove::{self, Analysis, Fate, Kernel, Limits, Refusal, Solver};
use confirm::Confirmation;
use std::path::Path;
use std::time::Instant;

pub fn run(arguments: &ProveArguments, context: &mut Context) -> CommandResult {
    let limits = Limits { deadline: arguments.timeout.map(|timeout| Instant::now() + timeout), ..Limits::default() };
    let input = Input::read(&arguments.input, &ModelArguments::default(), context)?;
    if input.language != Language::X10 {
        return Err(refusal(format!("`prove` does not apply to the language `{}`", input.language.name())));
    }
    let (mut finder, request) =
        language::x10::request(&mut context.sources, &mut context.files, input.file, &input.settings)?;
    let extracted = prove::extract(&mut context.sources, &mut finder, &request, &arguments.parameters);
    arguments.pictures.check(None, context)?;
    watch::interrupt_on_ctrl_c(&limits.monitor);
    let mut report = match extracted {
        Ok(kernel) => attempt(&kernel, &input, arguments, limits, context).map_err(|error| vec![error])?,
        Err(Refusal::Invalid(errors)) => return Err(errors),
        Err(Refusal::Unsupported(why)) => {
            stopped(Stop { reason: StopReason::Unsupported, message: Message::of(&why, &context.sources) })
        }
    };
    report.proof.get_or_insert_with(|| Proof { parameters: arguments.parameters.clone(), ..Proof::default() });
    report.model.get_or_insert_with(|| input.model_options());
    report.sources = sources_read(context);
    Ok(arguments.pictures.publish(report, context))
}

fn stopped(stop: Stop) -> Report {
    let verdict = if stop.reason == StopReason::Unsupported { Verdict::Unsupported } else { Verdict::Inconclusive };
    Report { stopped: Some(stop), ..Report::new(verdict) }
}

fn attempt(
    kernel: &Kernel,
    input: &Input,
    arguments: &ProveArguments,
    limits: Limits,
    context: &mut Context,
) -> Result<Report, Diagnostic> {
    let solver = Solver { command: arguments.solver.clone(), patience: arguments.query_timeout, limits };
    let analysis = match prove::analyze(kernel, &solver) {
        Ok(analysis) => analysis,
        Err(limit) => return Ok(stopped(describe::limit_reached(limit, &context.sources))),
    };
    if let Some(folder) = &arguments.emit_smt {
        emit_queries(&analysis, folder)?;
    }
    let report = if analysis.candidates.iter().all(|candidate| matches!(candidate.fate, Fate::Disproved)) {
        Report { assumptions: describe::assumptions(&arguments.parameters, kernel), ..Report::new(Verdict::Verified) }
    } else {
        match (confirm::confirm(&analysis, input, arguments, &solver.limits, context), solver.limits.reached()) {
            (Confirmation::Race(report), _) => *report,
            (_, Some(limit)) => stopped(describe::limit_reached(limit, &context.sources)),
            (Confirmation::NotFound(explored), None) => {
                let each = analysis.candidates.iter();
                let obstacles = each.filter_map(|it| describe::obstacle(it, arguments, explored, &context.sources));
                let foremost = obstacles.min_by_key(|stop| stop.reason != StopReason::Unsupported);
                stopped(foremost.expect("a candidate is not disproved"))
            }
        }
    };
    let proof = describe::proof(&analysis, &arguments.parameters, report.violations.first(), &context.sources);
    Ok(Report { proof: Some(proof), ..report })
}

fn emit_queries(analysis: &Analysis, folder: &Path) -> Result<(), Diagnostic> {
    std::fs::create_dir_all(folder)
        .map_err(|reason| Diagnostic::new(format!("cannot make the folder {}: {reason}", folder.display())))?;
    for (candidate, number) in analysis.candidates.iter().zip(1..) {
        output::write_whole(&folder.join(format!("candidate-{number}.smt2")), &candidate.query)?;
    }
    Ok(())
}
