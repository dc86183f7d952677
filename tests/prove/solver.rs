//! The options, and solvers that are missing or of no help.

use crate::common::{Scratch, json};
use crate::{items, kernel, prove, race_sizes};
use serde_json::{Value, json};
use std::process::Command;

const MISSING: &str = "--solver=no-such-solver";

/// Proves Gauss-Seidel with a shell script for a solver.
fn with_solver(script: &str, options: &[&str]) -> Value {
    let scratch = Scratch::with(&[("solver.sh", script), ("kernel.x10", &kernel("kernels/gauss_seidel"))]);
    scratch.json(&[&["prove", "kernel.x10", "--param=N", "--solver=sh solver.sh"], options].concat())
}

#[test]
fn without_a_solver_small_sizes_are_tried() {
    assert_eq!(race_sizes(&prove(&kernel("kernels/qr_printed"), &["--param=N", MISSING])), &json!({"N": 2}));
    let report = prove(&kernel("kernels/jacobi"), &["--param=N", MISSING]);
    assert_eq!((&report["verdict"], &report["stopped"]["reason"]), (&json!("inconclusive"), &json!("solver")));
    let notes = report["stopped"]["notes"].to_string();
    assert!(notes.contains("install Z3") && notes.contains("10 sizes"), "{notes}");
}

#[test]
fn only_unsat_proves() {
    for (script, options, expected) in [
        ("echo unknown", &[][..], "answered `unknown`"),
        ("exit 1", &[], "gave no answer"),
        ("echo '(error \"no\")'; echo unsat", &[], "it said `(error"),
        ("echo sat; echo '((N 1'", &[], "gave no answer"),
        ("exec sleep 60", &["--query-timeout=0.2"], "ran out of time for"),
        ("exec sleep 60", &["--timeout=0.2"], "the proof ran out of time"),
    ] {
        let report = with_solver(script, options);
        assert_eq!(report["verdict"], "inconclusive", "{script}");
        assert!(report["stopped"]["message"].as_str().unwrap().contains(expected), "{script}: {report:#}");
    }
}

#[test]
fn a_solver_that_takes_one_query_at_a_time_will_do() {
    assert_eq!(with_solver("grep -q push \"$1\" || z3 \"$1\"", &["--query-timeout=120"])["verdict"], "verified");
}

#[test]
fn the_emitted_queries_stand_alone() {
    let scratch = Scratch::empty();
    let folder = scratch.path("queries");
    let report = prove(&kernel("bench/jacobi_bug"), &["--param=N,T", "--emit-smt", folder.to_str().unwrap()]);
    let candidates = items(&report["proof"]["candidates"]);
    assert!(!candidates.is_empty());
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), candidates.len());
    for (candidate, number) in candidates.iter().zip(1..) {
        let output = Command::new("z3").arg(folder.join(format!("candidate-{number}.smt2"))).output().unwrap();
        assert_eq!(
            String::from_utf8_lossy(&output.stdout),
            if candidate["fate"] == "disproved" { "unsat\n" } else { "sat\n" }
        );
    }
}

#[test]
fn parameters_must_be_integer_constants() {
    let program = "val N = 2; val X = 0.5; Console.OUT.println(N * X);";
    for (options, expected) in [
        (&["--param=M"][..], "--param M: the program has no constant"),
        (&["--param=X"], "must be a Long or an Int"),
        (&["--param=N,N"], "already a parameter"),
        (&["--param=N", "-DN=3"], "set by -D"),
    ] {
        let report = prove(program, options);
        assert!(report["errors"][0]["message"].as_str().unwrap().contains(expected), "{report:#}");
    }
    assert_eq!(json(&["prove", "models/mil/counter.mil"])["verdict"], "invalid");
}

#[test]
fn other_constants_follow_the_parameters_and_defines() {
    let program = "val N = 1; val K = 30; val M = 2 * N - K; var x:Long = 0; finish for (i in 1..M) async x = i;";
    assert_eq!(race_sizes(&prove(program, &["--param=N"])), &json!({"N": 16}));
    assert_eq!(race_sizes(&prove(program, &["--param=N", "-DK=5"])), &json!({"N": 4}));
    assert_eq!(prove(program, &["--param=N", "-DM=1"])["verdict"], "verified");
}
