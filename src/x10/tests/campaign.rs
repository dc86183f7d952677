//! Runs a check on many programs, on all cores, and counts what they were like.

use super::behaviour::Agreed;
use super::programs::Sample;
use crate::model::Kind;
use crate::search::thread_pool;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// The cores wait for each other at the end of a batch, which a test that is bound to fail should reach soon.
const BATCH: usize = 240;

pub fn number_from_environment(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} is a number")))
}

/// The seeds of the programs of one campaign. `X10MC_SEED` picks another.
pub fn seeds(campaign: u64) -> std::ops::RangeFrom<u64> {
    (number_from_environment("X10MC_SEED", 0) << 40 | campaign << 32)..
}

#[derive(Debug, Default)]
pub struct Tally {
    pub compared: u64,
    pub set_aside: u64,
    pub without_violation: u64,
    pub with_several_outcomes: u64,
    pub kinds: BTreeMap<Kind, u64>,
    pub states: u64,
    pub run_once: u64,
}

/// Goes on until `wanted` programs have been compared or there are no more. Shows each that
/// differs, and fails once there are `X10MC_FAILURES` of them.
pub fn campaign(
    wanted: u64,
    mut samples: impl Iterator<Item = Sample>,
    check: impl Fn(usize, &Sample) -> Result<Option<Agreed>, String> + Sync,
) -> Tally {
    let (pool, mut tally, mut failures) = (thread_pool(None).unwrap(), Tally::default(), 0);
    let most_failures = number_from_environment("X10MC_FAILURES", 1);
    while tally.compared < wanted && failures < most_failures {
        let batch: Vec<Sample> = samples.by_ref().take(BATCH.min((wanted - tally.compared) as usize)).collect();
        if batch.is_empty() {
            break;
        }
        let checked = batch.par_iter().with_max_len(1).enumerate().map(|(nth, sample)| check(nth, sample));
        for (result, sample) in pool.install(|| checked.collect::<Vec<_>>()).into_iter().zip(batch) {
            match result {
                Ok(Some(agreed)) => tally.add(agreed),
                Ok(None) => tally.set_aside += 1,
                Err(why) => {
                    failures += 1;
                    eprintln!("{}{:?}\n{why}\n", sample.text, sample.watching);
                }
            }
        }
    }
    assert!(failures == 0, "{failures} differ, after {} that agree", tally.compared);
    println!("{tally}");
    tally
}

impl Tally {
    pub fn add(&mut self, Agreed { kinds, outcomes, states, is_run_once }: Agreed) {
        self.compared += 1;
        self.without_violation += u64::from(kinds.is_empty());
        self.with_several_outcomes += u64::from(outcomes > 1);
        self.states += states;
        self.run_once += u64::from(is_run_once);
        kinds.into_iter().for_each(|kind| *self.kinds.entry(kind).or_default() += 1);
    }
}

/// The cells of a row of results/soundness.md.
impl std::fmt::Display for Tally {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Tally { compared, set_aside, without_violation, with_several_outcomes, kinds, states, run_once } = self;
        let kinds: Vec<_> = kinds.iter().map(|(kind, count)| format!("{count} {}", kind.name())).collect();
        write!(
            out,
            "| {compared} | {set_aside} | {states} | {run_once} | {with_several_outcomes} | {without_violation} | {} |",
            kinds.join(", ")
        )
    }
}
