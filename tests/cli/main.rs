//! The command line, from outside.

mod calculi_audit;
mod checkpoints;
mod cluster;
#[path = "../common/mod.rs"]
pub mod common;
mod coverage;
mod determinism;
mod drawings;
mod explanations;
mod help;
mod input;
mod limits;
mod models;
mod order;
mod output;
mod readme;
mod replay;
mod simulate;
mod tutorial;
mod usage;

const SAFE: &str = "models/x10/held_clock_fixed.x10";
const DEADLOCK: &str = "models/x10/held_clock.x10";
const RACE: &str = "models/x10/stencil.x10";

/// The first error of a report, which must be `invalid`.
fn first_error(report: &serde_json::Value) -> &str {
    assert_eq!(report["verdict"], "invalid", "{report:#}");
    report["errors"][0]["message"].as_str().expect("an invalid report says why")
}
