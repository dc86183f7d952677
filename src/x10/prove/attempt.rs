//! A proof from start to end: the kernel, the solver, and then the search for a real race.

use super::analysis::{Fate, analyze};
use super::confirm::{Confirmation, Family, confirm};
use super::describe;
use super::extract::{Refusal, extract};
use super::kernel::Kernel;
use super::solver::{Limits, Solver};
use crate::frontend::{Checkable, Loader, Loading, ProofAttempt, Provable};
use crate::report::{Message, Report, Stop, StopReason, Verdict};
use crate::source::{Diagnostic, Files, SourceMap};
use crate::x10::loading;

struct Extracted {
    kernel: Result<Kernel, Refusal>,
    family: Family,
}

/// `load_sized` loads the program once its parameters have values.
pub fn load(
    Loading { sources, files, file, options }: Loading<'_>,
    parameters: &[String],
    load_sized: Loader<dyn Checkable>,
) -> Result<Box<dyn Provable>, Vec<Diagnostic>> {
    let (mut finder, request) = loading::request(sources, files, file, options)?;
    let kernel = extract(sources, &mut finder, &request, parameters);
    let family = Family { parameters: parameters.to_vec(), file, options: options.clone(), load: load_sized };
    Ok(Box::new(Extracted { kernel, family }))
}

impl Provable for Extracted {
    fn prove(
        self: Box<Self>,
        attempt: &ProofAttempt<'_>,
        sources: &mut SourceMap,
        files: &mut Files,
    ) -> Result<Report, Vec<Diagnostic>> {
        match self.kernel {
            Ok(kernel) => decide(&kernel, &self.family, attempt, sources, files).map_err(|error| vec![error]),
            Err(Refusal::Invalid(errors)) => Err(errors),
            Err(Refusal::Unsupported(why)) => {
                Ok(stopped(Stop { reason: StopReason::Unsupported, message: Message::of(&why, sources) }))
            }
        }
    }
}

fn decide(
    kernel: &Kernel,
    family: &Family,
    attempt: &ProofAttempt<'_>,
    sources: &mut SourceMap,
    files: &mut Files,
) -> Result<Report, Diagnostic> {
    let parameters = &family.parameters;
    let limits = Limits { deadline: attempt.deadline, monitor: attempt.monitor.clone() };
    let solver = Solver { command: attempt.solver.into(), patience: attempt.query_timeout, limits };
    let analysis = match analyze(kernel, &solver) {
        Ok(analysis) => analysis,
        Err(limit) => return Ok(stopped(describe::limit_reached(limit, sources))),
    };
    (attempt.keep_queries)(&Vec::from_iter(analysis.candidates.iter().map(|candidate| candidate.query.as_str())))?;
    let report = if analysis.candidates.iter().all(|candidate| matches!(candidate.fate, Fate::Disproved)) {
        Report { assumptions: describe::assumptions(parameters, kernel), ..Report::new(Verdict::Verified) }
    } else {
        match (confirm(&analysis, family, attempt, &solver.limits, sources, files), solver.limits.reached()) {
            (Confirmation::Race(report), _) => *report,
            (_, Some(limit)) => stopped(describe::limit_reached(limit, sources)),
            (Confirmation::NotFound(explored), None) => {
                let each = analysis.candidates.iter();
                let obstacles =
                    each.filter_map(|it| describe::obstacle(it, parameters, attempt.solver, explored, sources));
                let foremost = obstacles.min_by_key(|stop| stop.reason != StopReason::Unsupported);
                stopped(foremost.expect("a candidate is not disproved"))
            }
        }
    };
    let proof = describe::proof(&analysis, parameters, report.violations.first(), sources);
    Ok(Report { proof: Some(proof), ..report })
}

fn stopped(stop: Stop) -> Report {
    let verdict = if stop.reason == StopReason::Unsupported { Verdict::Unsupported } else { Verdict::Inconclusive };
    Report { stopped: Some(stop), ..Report::new(verdict) }
}
