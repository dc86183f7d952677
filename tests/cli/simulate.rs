//! `x10mc simulate`.

use crate::common::{Scratch, json, kinds, x10mc};
use crate::{SAFE, first_error};
use serde_json::Value;

fn simulate(program: &str, options: &[&str]) -> Value {
    Scratch::with(&[("a.x10", program)]).json(&[&["simulate", "a.x10"], options].concat())
}

#[test]
fn it_never_says_verified() {
    for path in
        [SAFE, "models/bench/counter.x10", "models/clocks/stencil.clocks", "models/mil/philosophers-ordered.mil"]
    {
        let report = json(&["simulate", path, "--runs", "20", "--max-steps", "500"]);
        assert_eq!(
            (&report["verdict"], &report["stopped"]["reason"]),
            (&"inconclusive".into(), &"runs".into()),
            "{path}"
        );
    }
    let run = x10mc(&["simulate", "models/bench/counter.x10", "--runs", "7"]);
    assert!(run.stdout.contains("inconclusive: ") && run.stdout.contains("(7 runs, "), "{run:#?}");
}

#[test]
fn it_finds_the_deadlock_of_far_too_many_philosophers() {
    let report = json(&["simulate", "models/bench/philosophers_bug.x10", "-D", "N=100"]);
    assert_eq!(report["violations"][0]["cycle"].as_array().map(Vec::len), Some(100));
}

#[test]
fn the_seed_alone_decides_the_runs() {
    let run = |seed, threads| {
        json(&["simulate", "models/bench/mix_bug.x10", "-D", "N=3", "--seed", seed, "--threads", threads])
    };
    assert_eq!(kinds(&run("1", "1")), ["assertion"].into());
    assert_eq!(run("1", "1"), run("1", "4"));
    assert_ne!(run("1", "1")["simulation"]["steps"], run("2", "1")["simulation"]["steps"]);
}

#[test]
fn a_polling_loop_neither_starves_the_others_nor_counts_as_a_livelock() {
    let polling =
        "var on:Boolean = false;\nasync atomic on = true;\nvar seen:Boolean = false;\nwhile (!seen) atomic seen = on;";
    assert_eq!(simulate(polling, &["--runs", "50"])["simulation"]["cut_short"], 0);
    assert_eq!(simulate(polling, &["--runs", "50", "--max-steps", "3"])["verdict"], "inconclusive");
    assert_eq!(
        kinds(&simulate("async while (true) {}\nasync assert false;", &["--ignore", "livelock"])),
        ["assertion"].into()
    );
}

#[test]
fn a_guard_that_initialises_a_static_field_replays() {
    let program = "public class A {
        static val box = new Rail[Long](1);
        public static def main(Rail[String]) { async atomic box(0) = 1; when (box(0) == 1) assert false; }
    }";
    for seed in ["0", "1", "2", "3", "4", "5"] {
        assert_eq!(kinds(&simulate(program, &["--seed", seed])), ["assertion"].into());
    }
}

#[test]
fn limits_and_unsupported_features_end_it() {
    let endless = "var x:Long = 0;\nasync while (true) atomic x++;\nwhile (true) atomic x++;";
    assert_eq!(simulate(endless, &["--timeout", "0.2", "--runs", "1000000000"])["stopped"]["reason"], "timeout");
    assert_eq!(simulate(endless, &["--runs", "5", "--max-steps", "50"])["simulation"]["cut_short"], 5);
    assert_eq!(simulate("@Immediate { val x = 1; }", &[])["verdict"], "unsupported");
    assert!(first_error(&simulate("", &["--runs", "0"])).contains("--runs"));
}

#[test]
fn a_computation_without_end_is_cut_short_and_no_livelock() {
    let report = simulate("var i:Long = 0;\nwhile (i >= 0) i++;", &["--max-steps", "100"]);
    assert_eq!((&report["verdict"], &report["simulation"]["cut_short"]), (&"inconclusive".into(), &1.into()));
}
