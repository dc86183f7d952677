//! `prove` against `explore`, on seeded random kernels and programs.

use crate::common::explore;
use crate::generator::{Line, kernel};
use crate::programs::{productions, program};
use crate::{items, prove};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

const RAIL: &str = "val a = new Rail[Long](200);";
const SIZES: &str = "for (N in 0..3) for (T in 0..3)";
const NOT_RACES: &str = "--ignore=clock-error,lock-error,assertion,uncaught-exception,deadlock,livelock,exit-code";

/// `X10MC_CASES` overrides their number, and `X10MC_SEED` picks other ones.
fn seeds(cases: u64) -> std::ops::Range<u64> {
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().expect("a setting is a number"));
    let first = setting("X10MC_SEED", 0) << 32;
    first..first + setting("X10MC_CASES", cases)
}

/// Asserts each phase function against the counter of its clock, at every small size.
fn counting_program(lines: &[Line], phases: &[Value]) -> String {
    let mut text: Vec<String> = lines.iter().map(|line| line.counting.clone()).collect();
    for phase in phases {
        let first = phase["first"].as_str().unwrap_or_else(|| panic!("no closed form: {phase:#}"));
        text[phase["line"].as_u64().unwrap() as usize - 1] +=
            &format!("assert clock{} == {first};", phase["clock"]["line"]);
    }
    let floor = "def floorDiv(n:Long, d:Long) = (n - (n % d + d) % d) / d;";
    format!("{floor} {SIZES} {{ {} }}", text.join("\n"))
}

#[test]
fn phases_are_the_counted_advances_and_verified_kernels_have_no_race() {
    let (mut proofs, mut races) = (0, 0);
    for seed in seeds(60) {
        let lines = kernel(seed);
        let body = lines.iter().map(|line| &line.parallel[..]).collect::<Vec<_>>().join("\n");
        let program = format!("val N = 0; val T = 0; {RAIL}{body}");
        let report = prove(&program, &["--param=N,T", "--query-timeout", "3"]);
        assert!(
            report["verdict"] != "invalid" && report["verdict"] != "unsupported",
            "seed {seed}\n{program}\n{report:#}"
        );

        let counting = counting_program(&lines, items(&report["proof"]["phases"]));
        let counted = explore(&counting, &[]);
        assert_eq!(counted["verdict"], "verified", "seed {seed}\n{counting}\n{:#}", counted["violations"][0]["marks"]);

        if report["verdict"] == "verified" {
            let explored = explore(&format!("{SIZES} {{ {RAIL} {body} }}"), &[]);
            assert_eq!(explored["verdict"], "verified", "seed {seed}\n{program}");
            proofs += usize::from(!items(&report["proof"]["candidates"]).is_empty());
        }
        races += usize::from(report["verdict"] == "violation");
    }
    println!("{proofs} proofs that needed the clocks, {races} races");
    assert!(proofs.min(races) >= seeds(60).count() / 15, "the generator is lopsided");
}

/// The least of some small sizes at which the explorer finds a race.
fn first_race(text: &str) -> Option<u32> {
    (0..=3).find(|size| {
        let explored = explore(text, &[&format!("-DN={size}"), NOT_RACES, "--threads=1"]);
        assert!(explored["verdict"] == "verified" || explored["verdict"] == "violation", "{text}\n{explored:#}");
        explored["verdict"] == "violation"
    })
}

#[test]
fn verified_programs_have_no_race() {
    let (mut verdicts, mut wrong) = (BTreeMap::<String, usize>::new(), Vec::new());
    for seed in seeds(150) {
        let text = program(seed).text;
        // A `violation` is the explorer's own, so little is spent on looking for one.
        let report = prove(&text, &["--param=N", "--max-states=200"]);
        let verdict = report["verdict"].as_str().unwrap();
        assert_ne!(verdict, "invalid", "seed {seed}\n{text}\n{report:#}");
        *verdicts.entry(verdict.into()).or_default() += 1;
        if verdict == "verified" {
            wrong.extend(first_race(&text).map(|size| format!("seed {seed} races at N={size}:\n{text}")));
        }
    }
    let said: Vec<_> = verdicts.iter().map(|(verdict, count)| format!("{count} {verdict}")).collect();
    println!("`prove`: {} programs; {}", seeds(150).count(), said.join(", "));
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
    let is_common = |verdict| verdicts.get(verdict).copied().unwrap_or(0) >= seeds(150).count() / 10;
    assert!(is_common("verified") && is_common("violation"), "the generator is lopsided");
}

#[test]
fn every_production_is_reached() {
    let reached: BTreeSet<&str> = (0..5000).flat_map(|seed| program(seed).productions).collect();
    assert_eq!(productions().filter(|it| !reached.contains(it)).collect::<Vec<_>>(), [""; 0]);
}
