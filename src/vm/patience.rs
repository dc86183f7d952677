//! Further searches for programs with time-outs, in which some of those may expire at any time.

use super::analysis::{Facts, Site};
use super::machine::{Assumption, Grain};
use super::runner::Setup;
use super::settings::Settings;
use super::trace::after_loop;
use crate::model::Kind;
use crate::schedule::Schedule;
use crate::search::{Budget, End, Options, Outcome};
use crate::source::SourceMap;

/// A search for races may be so many times as large as the one before it.
const GROWTH: u64 = 20;
const LEAST_STATES: u64 = 20_000;

/// A loop that polls can always go on, so no time-out expires beside it. Gives the site of one that would in time.
pub fn starved_site(
    facts: &Facts<'_>,
    sources: &SourceMap,
    settings: &Settings,
    budget: &Budget,
    outcome: &Outcome,
) -> Option<Site> {
    let grain = Grain::FINEST;
    let livelocks = outcome.counterexamples.iter().filter(|found| found.finding.kind == Kind::Livelock);
    livelocks.filter(|_| facts.has_timeouts).find_map(|found| {
        let setup = Setup::new(facts, sources, settings, &grain);
        let mut machine = after_loop(&setup, &Schedule::of(&found.schedule), found.lead_in?, budget)?;
        let held = |it: &Assumption| if let Assumption::HeldTime(site) = *it { Some(site) } else { None };
        let polling = machine.step.assumptions.iter().find_map(held);
        polling.or_else(|| machine.next_to_expire(budget).map(|waiter| machine.activities[waiter].site(facts)))
    })
}

/// A time-out that expires last comes after every other step, though it orders nothing. These look for the races that this hides.
pub fn options_for_races(options: &Options, outcome: &Outcome) -> Options {
    let ignore = Kind::ALL.into_iter().filter(|kind| *kind != Kind::DataRace).collect();
    let max_states = Some(LEAST_STATES.max(GROWTH * outcome.states));
    Options { ignore, max_states, keep_going: false, most_results: None, ..options.clone() }
}

pub fn add_races(outcome: &mut Outcome, races: Outcome) {
    if !races.counterexamples.is_empty() {
        outcome.end = End::Violation;
        outcome.counterexamples = races.counterexamples;
        for found in &mut outcome.counterexamples {
            found.finding.notes.push("a time-out expires in this execution, and that orders nothing".into());
        }
    } else if races.end != End::Complete {
        outcome.assumptions.push("what is done before a time-out expires comes before what follows it".into());
    }
}
