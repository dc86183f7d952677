//! A loop that asks a stand-in again and again might end in the real world.

use super::analysis::Facts;
use super::machine::{Assumption, Grain};
use super::runner::Setup;
use super::settings::Settings;
use super::trace::after_loop;
use crate::model::{Counterexample, Kind};
use crate::schedule::Schedule;
use crate::search::{Budget, End, Obstacle, Outcome};
use crate::source::{Diagnostic, SourceMap};

/// Takes back such livelocks. The search is then not complete.
pub fn excuse_livelocks(
    facts: &Facts<'_>,
    sources: &SourceMap,
    settings: &Settings,
    budget: &Budget,
    outcome: &mut Outcome,
) {
    let grain = Grain::FINEST;
    let excuse = |found: &Counterexample| {
        let lead_in =
            found.lead_in.filter(|_| found.finding.kind == Kind::Livelock && !facts.program.stand_ins.is_empty())?;
        let (setup, schedule) = (Setup::new(facts, sources, settings, &grain), Schedule::of(&found.schedule));
        let made = after_loop(&setup, &schedule, lead_in, budget.overtime().overtime())?.step.assumptions;
        let text = facts.program.stand_ins.iter().find(|&&text| made.contains(&Assumption::Literal(text)))?;
        let assumed = String::from_utf16_lossy(&facts.program.literals[*text as usize]);
        let why = Diagnostic::new(format!("a loop repeats for ever here, but perhaps only because {assumed}"));
        Some(found.finding.marks.iter().filter_map(|mark| mark.span).fold(why, |why, span| why.label(span, "")))
    };
    let mut reason = None;
    outcome.counterexamples.retain(|found| excuse(found).map(|why| reason = Some(why)).is_none());
    let has_ended =
        outcome.end == End::Complete || (outcome.end == End::Violation && outcome.counterexamples.is_empty());
    if let Some(why) = reason.filter(|_| has_ended) {
        outcome.end = outcome.blocked_by(Obstacle::Bound(why));
    }
}
