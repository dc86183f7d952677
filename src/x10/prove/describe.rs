//! From an analysis to its part of the report.

use super::analysis::{Analysis, Candidate, Fate, Participant, PhaseFunction};
use super::kernel::{Headroom, Kernel};
use super::solver::Silence;
use crate::report::proof::{self, Conflict, Proof, valuation};
use crate::report::{Message, Place, Stop, StopReason, Violation, counted};
use crate::search::Limit;
use crate::source::{Diagnostic, SourceMap};

pub fn assumptions(parameters: &[String], kernel: &Kernel) -> Vec<String> {
    let range = parameters.iter().map(|name| format!("{name} >= 0"));
    let overflow = kernel.headroom.map(|Headroom { exponent, has_unknown_lengths }| {
        let lengths = has_unknown_lengths.then_some("unknown lengths");
        let sizes: Vec<&str> = parameters.iter().map(String::as_str).chain(lengths).collect();
        let limit = format!("certain for {} up to 10^{exponent}", sizes.join(", "));
        format!("no Int or Long overflows in a size, loop bound, condition or subscript ({limit})")
    });
    let scope = "only data races count: exceptions, assertions and deadlocks are not checked";
    range.chain(overflow).chain(kernel.assumptions.iter().cloned()).chain([scope.into()]).collect()
}

pub fn proof(analysis: &Analysis, parameters: &[String], race: Option<&Violation>, sources: &SourceMap) -> Proof {
    let phase = |function: &PhaseFunction| proof::Phase {
        place: Place::of(function.statement, sources),
        clock: Place::of(function.clock, sources),
        iterators: function.iterators.clone(),
        first: function.first.clone(),
        last: function.last.clone(),
    };
    let mut candidates: Vec<_> = analysis.candidates.iter().map(|it| candidate(it, parameters, sources)).collect();
    let open = candidates.iter_mut().filter(|candidate| candidate.fate != proof::Fate::Disproved);
    if let Some(shown) =
        open.filter(|it| race.is_some_and(|race| shows(race, it))).min_by_key(|it| it.parameters.is_none())
    {
        shown.fate = proof::Fate::Confirmed;
    }
    Proof { parameters: parameters.to_vec(), phases: analysis.phases.iter().map(phase).collect(), candidates }
}

fn candidate(candidate: &Candidate, names: &[String], sources: &SourceMap) -> proof::Candidate {
    let (fate, witness) = match &candidate.fate {
        Fate::Disproved => (proof::Fate::Disproved, None),
        Fate::Satisfiable(witness) => (proof::Fate::Satisfiable, Some(witness)),
        Fate::Undecided(_) => (proof::Fate::Undecided, None),
    };
    let accesses = [0, 1].map(|side| {
        let access = &candidate.accesses[side];
        proof::Access {
            place: Place::of(access.span, sources),
            text: sources.text(access.span).into(),
            writes: access.is_write,
            vector: access.vector.clone(),
            instance: witness.map(|witness| witness.instances[side].clone()),
        }
    });
    proof::Candidate {
        kind: if accesses.iter().all(|access| access.writes) { Conflict::WriteWrite } else { Conflict::ReadWrite },
        fate,
        accesses,
        clock: candidate.clock.map(|clock| Place::of(clock, sources)),
        parameters: witness.map(|witness| names.iter().cloned().zip(witness.parameters.iter().copied()).collect()),
    }
}

/// Whether the race is between the candidate's two accesses, at its sizes if it has any.
fn shows(race: &Violation, candidate: &proof::Candidate) -> bool {
    let is_at = |mark: usize, access: &proof::Access| {
        let mark = race.marks.get(mark);
        mark.is_some_and(|it| {
            it.place.as_ref() == Some(&access.place) && it.action.starts_with("writes") == access.writes
        })
    };
    let [one, other] = &candidate.accesses;
    (candidate.parameters.is_none() || candidate.parameters == race.parameters)
        && ((is_at(0, one) && is_at(1, other)) || (is_at(0, other) && is_at(1, one)))
}

pub fn limit_reached(limit: Limit, sources: &SourceMap) -> Stop {
    let (reason, why) = match limit {
        Limit::Interrupt => (StopReason::Interrupt, Diagnostic::new("the proof was interrupted")),
        _ => (StopReason::Timeout, Diagnostic::new("the proof ran out of time").note("--timeout sets it")),
    };
    Stop { reason, message: Message::of(&why, sources) }
}

/// Why a candidate is neither disproved nor confirmed, if it is.
pub fn obstacle(
    candidate: &Candidate,
    parameters: &[String],
    solver: &str,
    explored: usize,
    sources: &SourceMap,
) -> Option<Stop> {
    let about = |message: String| {
        let label = |it: Diagnostic, access: &Participant| {
            it.label(access.span, if access.is_write { "this write" } else { "this read" })
        };
        candidate.accesses.iter().fold(Diagnostic::new(message), label)
    };
    let (reason, why) = match (&candidate.fate, &candidate.doubt) {
        (Fate::Disproved, _) => return None,
        (Fate::Undecided(Silence::Stopped(limit)), _) => return Some(limit_reached(*limit, sources)),
        (Fate::Satisfiable(_), Some(doubt)) => {
            (StopReason::Unsupported, doubt.clone().note("without knowing it, `prove` cannot rule out a race"))
        }
        (Fate::Satisfiable(witness), None) => {
            let sizes = valuation(parameters.iter().zip(&witness.parameters));
            let at = if sizes.is_empty() { sizes } else { format!(" at {sizes}") };
            let why = about(format!("these accesses may race{at}, but the explorer found no race"))
                .note("data, an exception or atomic blocks may keep them apart, or the search reached its limits");
            (StopReason::Unconfirmed, why)
        }
        (Fate::Undecided(Silence::Missing(cause)), _) => {
            let why = Diagnostic::new(format!("cannot run the solver `{solver}`: {cause}"))
                .note("install Z3 with `apt-get install z3`, `brew install z3` or `pip install z3-solver`")
                .note("--solver names another solver, or a z3 that is not on the PATH");
            (StopReason::Solver, why)
        }
        (Fate::Undecided(Silence::Failed(cause)), _) => {
            (StopReason::Solver, Diagnostic::new(format!("the solver `{solver}` failed: {cause}")))
        }
        (Fate::Undecided(Silence::Unknown), _) => {
            (StopReason::Solver, about(format!("the solver `{solver}` answered `unknown` for these accesses")))
        }
        (Fate::Undecided(Silence::TimedOut), _) => {
            let why = about(format!("the solver `{solver}` ran out of time for these accesses"));
            (StopReason::Solver, why.note("--query-timeout sets it"))
        }
    };
    let why = why.note(format!("{} explored in full, without a race", counted(explored as u64, "size")));
    Some(Stop { reason, message: Message::of(&why, sources) })
}
