//! Every reduction against `--reduce none`, on random programs.

use super::programs::program;
use super::{Script, every_violation, kinds, settings};
use crate::model::{Counterexample, Kind};
use crate::search::{
    Breadth, Budget, End, Expansion, Fault, Limit, Options, Path, Portable, Space, StateEdge, Table, explore_space,
};
use crate::x10::at_sufficient_grain;
use crate::x10::code::Code;
use crate::x10::space::ProgramSpace;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};
use std::collections::BTreeSet;
use std::sync::Mutex;

/// A search, and its most states. A program that has more is set aside, and does not count as a case.
type Reference = (&'static str, u64);

#[derive(Clone, Copy, PartialEq)]
enum Sabotage {
    EveryAccessCommutes,
    FirstStepOnly,
    RacesGoUnnoticed,
}

/// Notes the exit codes of a space's final states.
struct Watched<'a, 'w> {
    space: ProgramSpace<'a>,
    exit_codes: &'w Mutex<BTreeSet<i32>>,
    sabotage: Option<Sabotage>,
}

impl Portable for Watched<'_, '_> {
    fn part_count(&self, table: Table) -> u32 {
        self.space.part_count(table)
    }

    fn export(&self, table: Table, word: u32) -> Vec<u8> {
        self.space.export(table, word)
    }

    fn import(&self, table: Table, part: &[u8]) -> u32 {
        self.space.import(table, part)
    }

    fn content_hash(&self, table: Table, word: u32) -> u64 {
        self.space.content_hash(table, word)
    }
}

impl<'a> Space for Watched<'a, '_> {
    type Worker = <ProgramSpace<'a> as Space>::Worker;
    type Cursor = <ProgramSpace<'a> as Space>::Cursor;

    const MUST_END: bool = true;

    fn expand(&self, worker: &mut Self::Worker, state: &[u32], breadth: Breadth, budget: &Budget, out: &mut Expansion) {
        if let [shared] = *state {
            self.exit_codes.lock().unwrap().insert(self.space.0.store.shared.get(shared).1.exit_code);
        }
        self.space.expand(worker, state, breadth, budget, out);
        if self.sabotage == Some(Sabotage::RacesGoUnnoticed) {
            out.faults.retain(|(fault, _)| fault.kind != Kind::DataRace);
        }
        let first = out.successors().next().map(|(choice, words)| (choice, words.to_vec()));
        if let (Some(Sabotage::FirstStepOnly), Some((choice, first)), true) =
            (self.sabotage, first, out.faults.is_empty())
        {
            out.clear();
            out.push(choice, |words| words.extend(first));
        }
    }

    fn worker(&self) -> Self::Worker {
        self.space.worker()
    }

    fn initial(&self) -> Vec<u32> {
        self.space.initial()
    }

    fn explain(&self, path: &Path, fault: &Fault, budget: &Budget) -> Result<Counterexample, String> {
        self.space.explain(path, fault, budget)
    }

    fn start(&self) -> Self::Cursor {
        self.space.start()
    }

    fn follow(&self, cursor: &Self::Cursor, choice: u32, budget: &Budget) -> (Self::Cursor, StateEdge) {
        self.space.follow(cursor, choice, budget)
    }

    fn summary(&self, cursor: &Self::Cursor) -> String {
        self.space.summary(cursor)
    }
}

#[derive(Debug, PartialEq)]
struct Behaviour {
    end: End,
    kinds: BTreeSet<Kind>,
    exit_codes: BTreeSet<i32>,
}

/// Also returns the counts of states and transitions.
fn behaviour(
    script: &Script,
    code: &Code<'_>,
    reductions: &str,
    max_states: u64,
    sabotage: Option<Sabotage>,
) -> (Behaviour, (u64, u64)) {
    let settings = settings(reductions);
    let (ignore, uncompressed) = (vec![Kind::ExitCode], !settings.reductions.compress);
    let options = Options { ignore, uncompressed, max_states: Some(max_states), ..every_violation() };
    let exit_codes = Mutex::new(BTreeSet::new());
    let outcome = at_sufficient_grain(code, &script.sources, &settings, |space| {
        explore_space(&Watched { space, exit_codes: &exit_codes, sabotage }, &options, &Budget::unlimited())
    });
    let found = Behaviour { kinds: kinds(&outcome), end: outcome.end, exit_codes: exit_codes.into_inner().unwrap() };
    (found, (outcome.states, outcome.transitions))
}

/// Racy programs must agree too, since a race makes its accesses choices.
fn agrees(
    text: &str,
    (reference, most_states): Reference,
    others: &[&str],
    sabotage: Option<Sabotage>,
) -> Result<(), TestCaseError> {
    let script = Script::new(text);
    let mut code = Code::new(&script.program, &Default::default());
    let (expected, _) = behaviour(&script, &code, reference, most_states, None);
    prop_assume!(expected.end != End::Limit(Limit::States));
    prop_assert_eq!(&expected.end, &End::Complete);
    if sabotage == Some(Sabotage::EveryAccessCommutes) {
        code.bodies.iter_mut().for_each(|body| body.take_every_access_for_an_update());
    }
    let run = |reductions| behaviour(&script, &code, reductions, 100 * most_states, sabotage);
    for reductions in others {
        prop_assert_eq!(&run(reductions).0, &expected, "with {}", reductions);
    }
    let (all, counts) = run("all");
    prop_assert_eq!(&all, &expected, "with all");
    if sabotage.is_none() {
        prop_assert_eq!(run("por,symmetry,dead").1, counts, "the cache and compression change no count");
    }
    Ok(())
}

/// `X10MC_CASES` and `X10MC_SEED` override these.
pub fn runner(seed: u64, cases: u32) -> TestRunner {
    let cases = std::env::var("X10MC_CASES").map_or(cases, |text| text.parse().expect("X10MC_CASES is a number"));
    let seed = std::env::var("X10MC_SEED").map_or(seed, |text| text.parse().expect("X10MC_SEED is a number"));
    let config = ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        max_global_rejects: u32::MAX,
        ..ProptestConfig::default()
    };
    TestRunner::new(ProptestConfig { failure_persistence: None, max_shrink_iters: 400, ..config })
}

pub fn expect_agreement(result: Result<(), TestError<String>>) {
    match result {
        Err(TestError::Fail(why, program)) => panic!("{why}\n{program}"),
        other => other.unwrap(),
    }
}

#[test]
fn each_reduction_agrees_with_none() {
    let check = |text: String| agrees(&text, ("none", 1500), &crate::model::Reductions::NAMES, None);
    expect_agreement(runner(1, 150).run(&program(2, 3), check));
}

/// Cheap enough to be run a hundred thousand times.
#[test]
fn each_reduction_agrees_on_small_programs() {
    let check = |text: String| agrees(&text, ("none", 300), &crate::model::Reductions::NAMES, None);
    expect_agreement(runner(3, 150).run(&program(2, 2), check));
}

/// Too large for `none`, so the reference is `merge`, which the test above vouches for.
#[test]
fn larger_programs_agree_with_merge() {
    let check = |text: String| agrees(&text, ("merge,dead", 1500), &["por", "merge,symmetry,cache"], None);
    expect_agreement(runner(2, 150).run(&program(4, 4), check));
}

#[test]
fn a_broken_reduction_is_caught() {
    for sabotage in [Sabotage::EveryAccessCommutes, Sabotage::FirstStepOnly, Sabotage::RacesGoUnnoticed] {
        let mut runner =
            TestRunner::new(ProptestConfig { cases: 2000, max_shrink_iters: 0, ..runner(1, 0).config().clone() });
        let result = runner.run(&program(2, 3), |text| agrees(&text, ("none", 1500), &[], Some(sabotage)));
        assert!(matches!(result, Err(TestError::Fail(why, _)) if why.message().contains("with all")));
    }
}
