//! `prove` against `explore`, on seeded random kernels. `KERNELS` sets how many.

use crate::common::explore;
use crate::generator::{Line, kernel};
use crate::{items, prove};
use serde_json::Value;

const RAIL: &str = "val a = new Rail[Long](200);";
const SIZES: &str = "for (N in 0..3) for (T in 0..3)";

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("KERNELS").map_or(60, |count| count.parse().expect("KERNELS is a number"))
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
    for seed in seeds() {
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
    assert!(proofs.min(races) >= seeds().count() / 15, "the generator is lopsided");
}
