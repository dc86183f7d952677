//! What `java` prints is among our outcomes.

use super::batch::{Batch, in_batches};
use super::grammar::Grammar;
use crate::model::Kind;
use crate::search::{End, Options};
use crate::vm::{Settings, Watching, explore};
use crate::x10::tests::settings;
use std::collections::{BTreeMap, BTreeSet};

const RUNS_OF_A_CONCURRENT_PROGRAM: u32 = 40;

/// For each program that was run, how many outcomes we find and how many the JVM showed.
fn compare(mut batch: Batch, runs: u32) -> Vec<Option<(usize, usize)>> {
    let options = Options {
        keep_going: true,
        threads: Some(1),
        most_results: Some(10_000),
        max_states: Some(5000),
        ..Options::default()
    };
    let found = batch.each(
        |_| Watching::Output,
        |generated, script, watching| {
            let outcome =
                explore(&script.program, &script.sources, &Settings { watching, ..settings("all") }, &options);
            let is_whole =
                outcome.end == End::Complete && outcome.coverage.as_ref().is_some_and(|it| it.expired.is_empty());
            assert!(
                matches!(outcome.end, End::Complete | End::Limit(_)),
                "{:?} {:?}\n{}",
                outcome.end,
                outcome.obstacle,
                generated.text
            );
            // A race allows more than interleavings, and the rest would stop the JVM or leave it hanging.
            let is_wild = |kind| [Kind::DataRace, Kind::Deadlock, Kind::Livelock].contains(&kind);
            let is_tame = !outcome.counterexamples.iter().any(|found| is_wild(found.finding.kind));
            let can_repeat = runs == 1
                || !["System.exit", "setDaemon", "getState", "Thread().getName", "static class"]
                    .iter()
                    .any(|it| generated.text.contains(it));
            let results: BTreeSet<String> = outcome.results.iter().map(|(result, _)| result[0].text.clone()).collect();
            (is_whole && is_tame && can_repeat).then(|| (generated.class.clone(), (results, generated.text.clone())))
        },
    );
    let (set_aside, ours) =
        (found.iter().filter(|it| it.is_none()).count(), BTreeMap::from_iter(found.into_iter().flatten()));
    let real = batch.run_for_real(runs, ours.keys().map(String::as_str));
    for (class, result) in &real {
        let (results, text) = &ours[class];
        assert!(results.contains(result), "java printed\n{result}\nand we\n{results:#?}\n{text}");
    }
    let counts =
        ours.iter().map(|(class, (results, _))| Some((results.len(), real.iter().filter(|it| it.0 == *class).count())));
    counts.chain(std::iter::repeat_n(None, set_aside)).collect()
}

/// Prints the cells of a row of results/java-soundness.md. Gives how many were set aside, and how many had several outcomes.
fn campaign(grammar: Grammar, number: u64, wanted: u64, runs: u32) -> (u64, u64) {
    let (mut compared, mut set_aside, mut with_several, mut outcomes, mut seen) = (0, 0, 0, 0, 0);
    in_batches(
        &grammar,
        number,
        wanted,
        |batch| compare(batch, runs),
        |counts| {
            let Some((ours, real)) = counts else {
                set_aside += 1;
                return false;
            };
            assert!(real > 0, "java has run every program");
            (compared, with_several, outcomes, seen) =
                (compared + 1, with_several + u64::from(ours > 1), outcomes + ours, seen + real);
            true
        },
    );
    println!("| {compared} | {set_aside} | {with_several} | {outcomes} | {seen} |");
    (set_aside, with_several)
}

#[test]
fn sequential_programs_print_what_java_prints() {
    assert_eq!(campaign(Grammar::sequential(), 11, 40, 1), (0, 0));
}

#[test]
fn real_runs_of_concurrent_programs_are_among_the_outcomes() {
    assert!(campaign(Grammar::concurrent(), 12, 40, RUNS_OF_A_CONCURRENT_PROGRAM).1 > 0);
}
