//! Whether all executions of a program have the same result, and if not, where two of them part.

use crate::frontend::Observable;
use crate::model::Kind;
use crate::order::first_difference;
use crate::report::{FinalResult, Mark, Outcomes};
use crate::search::{Budget, End, Options, Outcome, Reading, Sorted};
use crate::source::SourceMap;

/// `outcome` is that of a search with `options`, which collected results within `budget`.
pub fn judge(
    outcome: &Outcome,
    program: &dyn Observable,
    sources: &SourceMap,
    options: &Options,
    budget: &Budget,
) -> Outcomes {
    let executions = match &outcome.results[..] {
        [(_, one), (_, other), ..] if one.account.is_whole() && other.account.is_whole() => {
            Some([one, other].map(|found| program.scheduled_execution(sources, &found.schedule, budget.overtime())))
        }
        _ => None,
    };
    let executions = executions.filter(|both| both.iter().all(|execution| execution.is_whole));
    let difference = executions.as_ref().and_then(|[one, other]| first_difference(one, other, budget.overtime()));
    let determinate = is_determinate(outcome, options);
    let only_result = outcome.results.first().filter(|_| determinate == Some(true));
    let has_fixed_owners = || program.has_fixed_owners(sources, budget.overtime());
    let doubt =
        only_result.and_then(|(result, _)| outcome.doubt.clone().or_else(|| doubt_about(result, has_fixed_owners)));
    Outcomes {
        outcomes: FinalResult::of_all(&outcome.results, sources),
        determinate: determinate.filter(|_| doubt.is_none()),
        doubt,
        difference: difference.map(|touches| touches.map(|touch| Mark::of_touch(touch, sources))),
    }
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
