//! Every reduction against `--reduce none`, on random programs and on all small combinations of blocks.

use super::behaviour::{Comparison, Reference, Sabotage, audited};
use super::campaign::{campaign, number_from_environment, seeds};
use super::programs::{Sample, Size, nearly_confluent, of_blocks, random};
use super::{every_violation, settings};
use crate::model::{Reached, Reductions};
use crate::search::{Budget, End, Options, explore_packed};
use crate::vm::Settings;
use crate::vm::analysis::Facts;
use crate::vm::bytecode::{ClockOp, CollectOp, Op};
use crate::vm::refining::at_sufficient_grain;
use crate::x10::library;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};
use std::collections::BTreeSet;
use strum::VariantNames;

const NONE: Reference = Reference { reductions: "none", most_states: 1000, is_hasty: false };
const WITH_NONE: Comparison<'_> = Comparison { reference: NONE, others: &[], audit: true, sabotage: None };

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

fn samples(campaign: u64, size: Size) -> impl Iterator<Item = Sample> {
    seeds(campaign).map(move |seed| random(seed, size))
}

/// Each program is searched with all reductions, and one in four with one of them alone.
#[test]
fn random_programs_agree_with_none() {
    let cases = number_from_environment("X10MC_CASES", 400);
    let tally = campaign(cases, samples(1, Size::SMALL), |nth, sample| {
        let alone = Reductions::NAMES.get(nth % (4 * Reductions::NAMES.len())).copied();
        // Barriers and locks make the estimate too high, so some programs are tried in spite of it.
        let reference = Reference { is_hasty: nth % 10 != 0, ..NONE };
        Comparison { reference, others: alone.as_slice(), ..WITH_NONE }.agrees(sample)
    });
    // Programs that all fail, or that have nothing to choose, would agree too.
    assert!(tally.without_violation > cases / 4 && tally.with_several_outcomes > cases / 4, "{tally:?}");
}

/// Too large for `none`, so the reference is `merge`, which the test above vouches for.
#[test]
fn larger_programs_agree_with_merge() {
    let reference = Reference { reductions: "merge", most_states: 2000, is_hasty: false };
    campaign(number_from_environment("X10MC_CASES", 100), samples(2, Size::LARGE), |_, sample| {
        Comparison { reference, others: &["por"], ..WITH_NONE }.agrees(sample)
    });
}

#[test]
fn nearly_confluent_programs_agree_with_merge() {
    let (cases, reference) = (number_from_environment("X10MC_CASES", 600), Reference { reductions: "merge", ..NONE });
    let tally = campaign(cases, seeds(3).map(nearly_confluent), |_, sample| {
        Comparison { reference, ..WITH_NONE }.agrees(sample)
    });
    assert!(tally.run_once > cases / 4 && tally.compared - tally.run_once > cases / 4, "{tally:?}");
}

fn blocks() -> Vec<&'static str> {
    include_str!("blocks.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect()
}

#[test]
fn all_pairs_of_blocks_agree() {
    let blocks = &blocks();
    let pairs = (0..blocks.len()).flat_map(|a| (a..blocks.len()).map(move |b| of_blocks(&[blocks[a], blocks[b]])));
    let tally = campaign(u64::MAX, pairs, |_, sample| WITH_NONE.agrees(sample));
    assert_eq!(tally.set_aside, 0);
}

/// `X10MC_STRIDE=1` takes every triple.
#[test]
fn triples_of_blocks_agree() {
    let blocks = &blocks();
    let from = |first: usize| first..blocks.len();
    let triples = from(0).flat_map(|a| from(a).flat_map(move |b| from(b).map(move |c| [a, b, c].map(|at| blocks[at]))));
    let triples = triples.step_by(number_from_environment("X10MC_STRIDE", 61) as usize);
    let reference = Reference { most_states: 100_000, ..NONE };
    let tally = campaign(u64::MAX, triples.map(|triple| of_blocks(&triple)), |_, sample| {
        Comparison { reference, ..WITH_NONE }.agrees(sample)
    });
    assert_eq!(tally.set_aside, 0);
}

/// The names of the instructions that a search of `sample` runs, and of the synchronisers whose steps it takes.
fn executed(sample: &Sample) -> BTreeSet<String> {
    let (script, settings) = (sample.compiled(), Settings { watching: sample.watching.clone(), ..settings("merge") });
    let functions = script.program.functions.iter();
    let sites: Vec<_> = functions.flat_map(|function| function.code.iter().map(move |op| (function, op))).collect();
    let mut facts = Facts::new(&script.program, &settings.watching);
    facts.executed = Some(Reached::new(sites.len()));
    let options = Options { max_states: Some(200), ignore: crate::model::Kind::ALL.into(), ..every_violation() };
    at_sufficient_grain(&facts, &script.sources, &settings, &[], |packed| {
        explore_packed(&packed, &options, &Budget::unlimited())
    });
    let name = |site: usize| match sites[site] {
        (_, Op::Clock { op, .. }) => ["Clock".into(), <&str>::from(op).into()],
        (_, Op::Collect { op, .. }) => ["Collect".into(), <&str>::from(op).into()],
        (function, Op::PrimitiveEnter) => {
            ["PrimitiveEnter".into(), script.sources.file(function.spans[0].file).name.clone()]
        }
        (_, op) => [<&str>::from(op).into(), String::new()],
    };
    facts.executed.unwrap().marked().into_iter().flat_map(name).collect()
}

#[test]
fn the_random_programs_run_every_instruction_and_synchroniser() {
    let synchronisers = library::files().filter(|(_, text)| text.contains("@Primitive")).map(|(path, _)| path);
    let instructions =
        Op::VARIANTS.iter().chain(ClockOp::VARIANTS).chain(CollectOp::VARIANTS).map(|name| name.to_string());
    let mut missing: BTreeSet<String> = instructions.chain(synchronisers.map(|path| format!("/{path}"))).collect();
    // Java's random programs run these.
    missing.retain(|name| !["Thread", "Meet", "IsShared"].contains(&name.as_str()));
    for sample in samples(1, Size::SMALL).take(3000) {
        let executed = executed(&sample);
        missing.retain(|name| !executed.iter().any(|it| it == name || name.starts_with('/') && it.ends_with(name)));
        if missing.is_empty() {
            break;
        }
    }
    assert!(missing.is_empty(), "no program runs {missing:?}");
}

#[test]
fn a_broken_reduction_is_caught() {
    for sabotage in [Sabotage::EveryAccessCommutes, Sabotage::FirstStepOnly, Sabotage::RacesGoUnnoticed] {
        let broken = Comparison { audit: false, sabotage: Some(sabotage), ..WITH_NONE };
        let difference = samples(1, Size::SMALL).take(500).find_map(|sample| broken.agrees(&sample).err());
        assert!(difference.is_some_and(|why| why.starts_with("with all")), "{sabotage:?}");
    }
}

#[test]
fn the_audit_names_the_claim_that_a_broken_reduction_breaks() {
    let sample = of_blocks(&["atomic o.a = o.a * 2 + 1;", "atomic o.a = o.a == 0 ? 5 : 9;"]);
    assert_eq!(audited(&sample, 100, None), End::Complete);
    for (sabotage, claim) in
        [(Sabotage::EveryAccessCommutes, "por: a chosen step"), (Sabotage::ComparisonsAreDead, "dead: ")]
    {
        let end = audited(&sample, 100, Some(sabotage));
        assert!(matches!(&end, End::Failed(why) if why.contains(claim)), "{sabotage:?}: {end:?}");
    }
}
