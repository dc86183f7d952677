//! Simulation, replay and coverage against the search, on random programs.

use super::agreement::{expect_agreement, runner};
use super::programs::program;
use super::{Script, every_violation, kinds, settings};
use crate::model::{Counterexample, Kind};
use crate::schedule::{Sampling, Saved, Schedule};
use crate::search::{Budget, End, Limit, Options, Outcome};
use crate::x10::compile::Request;
use crate::x10::{replay, simulate};
use proptest::prelude::*;

fn search(script: &Script, reductions: &str, ignore: &[Kind]) -> Outcome {
    script.explore(reductions, &Options { ignore: ignore.into(), max_states: Some(1500), ..every_violation() })
}

fn replays_as_it_was(script: &Script, found: &Counterexample) -> Result<(), TestCaseError> {
    let saved = Saved { kind: found.finding.kind, schedule: Schedule::of(&found.schedule), lead_in: found.lead_in };
    let replayed = replay(&script.program, &script.sources, &settings("all"), &saved, &Budget::unlimited()).found;
    prop_assert!(replayed.contains(found), "{:#?} replays as {:#?}", found, replayed);
    Ok(())
}

#[test]
fn every_counterexample_replays_as_it_was() {
    let check = |text: String| {
        let script = Script::new(&text);
        search(&script, "all", &[]).counterexamples.iter().try_for_each(|found| replays_as_it_was(&script, found))
    };
    expect_agreement(runner(4, 200).run(&program(3, 4), check));
}

#[test]
fn a_simulation_finds_only_what_the_search_does() {
    let (found, possible) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    let check = |text: String| {
        let script = Script::new(&text);
        let whole = search(&script, "all", &[]);
        prop_assume!(whole.end == End::Complete);
        for kind in Kind::ALL {
            let ignore = Kind::ALL.into_iter().filter(|&other| other != kind).collect();
            let sampling = Sampling { seed: 1, runs: 60, depth: 3, max_steps: 300 };
            let options = Options { ignore, threads: Some(1), ..Options::default() };
            let outcome = simulate(&script.program, &script.sources, &settings("all"), sampling, &options).outcome;
            prop_assert!(
                matches!(outcome.end, End::Violation | End::Limit(Limit::Model)),
                "{:?}: {:?}",
                kind,
                outcome.end
            );
            prop_assert!(kinds(&outcome).is_subset(&kinds(&whole)), "a false {:?}", kind);
            outcome.counterexamples.iter().try_for_each(|found| replays_as_it_was(&script, found))?;
            found.set(found.get() + outcome.counterexamples.len());
        }
        possible.set(possible.get() + kinds(&whole).len());
        Ok(())
    };
    expect_agreement(runner(5, 100).run(&program(3, 4), check));
    assert!(found.get() * 100 >= possible.get() * 95, "{found:?} of {possible:?}");
}

#[test]
fn reductions_leave_the_coverage_as_it_is() {
    let check = |text: String| {
        let script = Script::compiled(&text, Request { counts_every_statement: true, ..Request::default() });
        let expected = search(&script, "none", &Kind::ALL);
        prop_assume!(expected.end == End::Complete);
        let reduced = search(&script, "all", &Kind::ALL);
        prop_assert_eq!(reduced.coverage, expected.coverage);
        Ok(())
    };
    expect_agreement(runner(6, 150).run(&program(2, 3), check));
}
