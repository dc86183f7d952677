mod crosscheck;
mod machine;
mod reductions;
mod syntax;
mod types;

use super::experiments::Mil;
use super::syntax::{Program, parse};
use crate::crosscheck::{Calculus, Random};
use crate::model::Rules;
use crate::source::{Diagnostic, FileId, SourceMap};
use proptest::prelude::*;
use rand::SeedableRng;

const PHILOSOPHERS: &str = include_str!("../../../../models/mil/philosophers.mil");

fn program(text: &str) -> Program {
    parse(FileId(0), text).unwrap_or_else(|error| panic!("{error:?} in\n{text}"))
}

/// The source text under each label of `error`.
fn labelled(text: &str, error: &Diagnostic) -> Vec<String> {
    let mut sources = SourceMap::default();
    sources.add("test.mil", text);
    error.labels.iter().map(|(span, _)| sources.text(*span).to_owned()).collect()
}

/// A random program that is well typed under these premises, or a near miss of one.
fn generated(rules: Rules, without: Option<&str>, is_near_miss: bool, seed: u64) -> Program {
    let (mil, mut random) = (Mil::new(rules, without, None), Random::seed_from_u64(seed));
    let program = mil.random(&mut random);
    if is_near_miss { mil.near_miss(&program, &mut random) } else { program }
}

fn any_rules() -> impl Strategy<Value = Rules> {
    prop_oneof![Just(Rules::Repaired), Just(Rules::Published)]
}

/// Seeded. `X10MC_CASES` overrides the number of cases.
fn cases(default: u32) -> ProptestConfig {
    let cases = std::env::var("X10MC_CASES").map_or(default, |count| count.parse().expect("X10MC_CASES is a number"));
    ProptestConfig {
        cases,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
