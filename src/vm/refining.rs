//! Searches again until the grain is fine enough, and says what the last search took for granted.

use super::analysis::Facts;
use super::bytecode::Program;
use super::machine::{Assumption, Grain, MOST_ORDERED_OFFERERS};
use super::runner::Setup;
use super::settings::Settings;
use super::successors::PackedProgram;
use crate::model::Kind;
use crate::search::{End, Obstacle, Outcome};
use crate::source::{Diagnostic, SourceMap};
use std::collections::BTreeSet;

/// Searches at the coarsest grain, and again at a finer one for as long as the program needs it.
pub fn at_sufficient_grain(
    facts: &Facts<'_>,
    sources: &SourceMap,
    settings: &Settings,
    stops_at: &[Kind],
    mut search: impl FnMut(PackedProgram<'_>) -> Option<Outcome>,
) -> Outcome {
    let settings = &settings.suited_to(facts);
    let mut grain = Grain::coarsest(facts, settings);
    loop {
        let setup = Setup { stops_at: stops_at.into(), ..Setup::new(facts, sources, settings, &grain) };
        if let Some(mut outcome) = search(PackedProgram::new(&setup)) {
            outcome.assumptions = assumptions(&setup);
            admit_unexplored_orders(&setup, &mut outcome);
            outcome.coverage = Some(facts.reached.coverage(facts.program.statements.iter().copied().enumerate()));
            note_what_happened(&setup, &mut outcome);
            return outcome;
        }
        let (wanted, before) = (setup.wanted, grain.refinements.len());
        grain.refinements.extend(wanted);
        assert!(grain.refinements.len() > before, "a search that is too coarse names a new refinement");
    }
}

fn note_what_happened(setup: &Setup<'_>, outcome: &mut Outcome) {
    let made: BTreeSet<Assumption> = setup.assumptions.iter().map(|assumption| *assumption).collect();
    let Some(coverage) = &mut outcome.coverage else { return };
    for assumption in &made {
        match *assumption {
            Assumption::Kept(site) if !made.contains(&Assumption::Asked(site)) => {
                coverage.unasked.push(setup.facts.span(site))
            }
            Assumption::Expired(site) => coverage.expired.push(site.0),
            _ => {}
        }
    }
}

/// A search that took only some orders of offers, where the order is known to matter, is not complete.
fn admit_unexplored_orders(setup: &Setup<'_>, outcome: &mut Outcome) {
    let is_trusted = |it| setup.assumptions.contains(&it);
    if [Assumption::OffersCommute, Assumption::ReducerOnlyComputes, Assumption::AnyCopyOfReducer]
        .into_iter()
        .any(is_trusted)
    {
        outcome.doubt = Some("not every order of the offers to a collecting finish was explored".into());
    }
    let sites = setup.assumptions.iter().filter_map(|assumption| match *assumption {
        Assumption::SomeOrdersOnly(site) => Some(site),
        _ => None,
    });
    if let (Some(site), End::Complete) = (sites.min(), &outcome.end) {
        let message = format!(
            "the result of this finish may depend on the order of its offers, and more than {MOST_ORDERED_OFFERERS} \
             activities have too many orders"
        );
        let why = Diagnostic::at(setup.facts.span(site), message)
            .note("sums of reals round, and so do not associate; nothing went wrong in the orders that were taken")
            .note("let fewer activities offer, add their values up in a fixed order, or try orders with `simulate`");
        outcome.end = outcome.blocked_by(Obstacle::Bound(why));
    }
}

pub fn assumptions(setup: &Setup<'_>) -> Vec<String> {
    let (program, places) = (setup.facts.program, setup.settings.places);
    let made: BTreeSet<Assumption> = setup.assumptions.iter().map(|assumption| *assumption).collect();
    let places = format!("{places} place{}", if places == 1 { "" } else { "s" });
    let places = program.vocabulary.phrases().has_places.then_some(places);
    let made: indexmap::IndexSet<_> = made.into_iter().filter_map(|assumption| in_words(assumption, program)).collect();
    places.into_iter().chain(program.assumptions.iter().cloned()).chain(made).collect()
}

fn in_words(assumption: Assumption, program: &Program) -> Option<String> {
    Some(match assumption {
        Assumption::Literal(index) => String::from_utf16_lossy(&program.literals[index as usize]),
        Assumption::IdentityHashes => "identity hash codes are fixed".into(),
        Assumption::OffersCommute => "the reducer of a collecting finish is associative and commutative".into(),
        Assumption::ReducerOnlyComputes => "the reducer of a collecting finish does nothing but give its result".into(),
        Assumption::AnyCopyOfReducer => "it makes no difference which copy of a reducer reaches a place first".into(),
        Assumption::ClocksNeedNoLock => {
            "it makes no difference whether clock operations take the lock of atomic blocks".into()
        }
        Assumption::SomeOrdersOnly(_) => "the offers to a collecting finish come in the orders that were taken".into(),
        Assumption::TimeOutsComeLast => "a time-out expires only when nothing else can go on (--timeouts any)".into(),
        Assumption::HeldTime(_) => "no time passes for a thread that yields, while others can go on".into(),
        Assumption::Expired(_) | Assumption::Kept(_) | Assumption::Asked(_) => return None,
    })
}
