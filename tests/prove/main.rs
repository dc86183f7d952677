//! `x10mc prove`, from outside. These tests need Z3, which `make test` installs.

#[path = "../common/mod.rs"]
pub mod common;
mod fragment;
mod generated;
mod generator;
mod kernels;
mod programs;
mod roots;
mod solver;
mod soundness;

use common::{Run, command};
use serde_json::Value;

/// The JSON report of proving an X10 program or script, with ample time unless `options` limit it.
fn prove(program: &str, options: &[&str]) -> Value {
    let ample: &[&str] = if options.contains(&"--query-timeout") { &[] } else { &["--query-timeout", "120"] };
    let arguments = [&["--format", "json", "prove", "-"], ample, options].concat();
    Run::with_input(&mut command(arguments), program.as_bytes()).json()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().expect("this field is a list")
}

fn kernel(name: &str) -> String {
    std::fs::read_to_string(format!("{}/models/{name}.x10", common::PROJECT)).expect("the model exists")
}

/// The sizes of the race in a report, which must have a trace.
fn race_sizes(report: &Value) -> &Value {
    let race = &report["violations"][0];
    assert_eq!(race["kind"], "data-race", "{report:#}");
    assert!(!items(&race["trace"]).is_empty());
    &race["parameters"]
}
