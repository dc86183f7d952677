//! Helpers for the tests of both calculi, and the tests of what they share.

mod generated;
mod reductions;
mod syntax;
mod tools;

use super::term::Program;
use super::{Dialect, Loaded, Phased};
use crate::crosscheck::{Calculus, Random};
use crate::model::{Counterexample, Reductions, Rules, TypeVerdict};
use crate::search::{End, Options};
use crate::source::FileId;
use proptest::test_runner::{Config, RngSeed};
use rand::{RngExt, SeedableRng};

const DIALECTS: [Dialect; 2] = [Dialect::Clocks, Dialect::Phasers];

/// `X10MC_CASES` overrides the number of cases.
pub fn config(cases: u32) -> Config {
    let cases = std::env::var("X10MC_CASES").map_or(cases, |text| text.parse().expect("X10MC_CASES is a number"));
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..Config::default() }
}

pub fn load(dialect: Dialect, rules: Rules, text: &str) -> Loaded {
    Loaded::new(dialect, rules, FileId(0), text, &[]).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"))
}

/// A generated program with up to two mistakes.
fn random_program(dialect: Dialect, seed: u64) -> Program {
    let (calculus, mut random) = (Phased::new(dialect, Rules::Repaired, None), Random::seed_from_u64(seed));
    let program = calculus.random(&mut random);
    (0..random.random_range(0..3)).fold(program, |program, _| calculus.near_miss(&program, &mut random))
}

pub fn random_text(dialect: Dialect, seed: u64) -> String {
    super::printer::print(dialect, &random_program(dialect, seed))
}

/// The premises that `loaded` breaks, in order.
pub fn broken_premises(loaded: &Loaded) -> Vec<String> {
    let TypeVerdict::IllTyped(errors) = loaded.types() else { return Vec::new() };
    let notes = errors.iter().flat_map(|error| &error.notes);
    notes.filter_map(|note| note.strip_prefix("this breaks ")).map(String::from).collect()
}

pub fn first_violation(loaded: &Loaded) -> Option<Counterexample> {
    let mut outcome = loaded.explore(Reductions::NONE, &Options { threads: Some(1), ..Options::default() });
    assert!(matches!(outcome.end, End::Complete | End::Violation), "{outcome:?}");
    outcome.counterexamples.pop()
}

/// Checks rows of a program, the premises that it breaks, and what exploring it gives: `safe`,
/// `deadlock`, or the rule of its error.
pub fn check_table(dialect: Dialect, rules: Rules, rows: &[(&str, &str, &str)]) {
    for &(text, premises, expected) in rows {
        let loaded = load(dialect, rules, text);
        let found =
            first_violation(&loaded).map(|found| found.finding.rule.unwrap_or(found.finding.kind.name().into()));
        assert_eq!(
            (&*broken_premises(&loaded).join(" "), found.as_deref().unwrap_or("safe")),
            (premises, expected),
            "{text}"
        );
    }
}
