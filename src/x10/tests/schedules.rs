//! Simulation and replay against the search, on random programs.

use super::agreement::{expect_agreement, runner};
use super::programs::{Size, random};
use super::{Script, every_violation, kinds, settings};
use crate::model::{Counterexample, Kind};
use crate::schedule::{Sampling, Saved, Schedule};
use crate::search::{Budget, End, Limit, Options, Outcome};
use crate::vm::{replay, simulate};
use proptest::prelude::*;

fn program() -> impl Strategy<Value = String> {
    any::<u64>().no_shrink().prop_map(|seed| random(seed, Size::SMALL).text)
}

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
    expect_agreement(runner(4, 200).run(&program(), check));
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
    expect_agreement(runner(5, 100).run(&program(), check));
    assert!(found.get() * 100 >= possible.get() * 95, "{found:?} of {possible:?}");
}
