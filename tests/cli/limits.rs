//! A search that is cut short never looks like a proof.

use crate::common::{Scratch, command, explore, json, kinds};
use crate::first_error;
use serde_json::Value;
use std::time::{Duration, Instant};

/// Programs that never run out of new states.
const ENDLESS_LOOP: &str = "var i:Long = 0; while (i >= 0) i++;";
const ENDLESS_CALLS: &str = "def f(n:Long):Long = n == 0 ? 1 : f(n - 1) + f(n - 1); f(200);";
const ENDLESS_LIST: &str = "class Node(next:Node) {} var head:Node = null; while (true) head = new Node(head);";
const ENDLESS_INTERLEAVING: &str =
    "val x = new Cell[Long](0); finish for (id in 1..3) async while (true) atomic x.value = x.value * 31 + id;";

fn stop_reason(report: &Value) -> &str {
    assert_eq!(report["verdict"], "inconclusive", "{report:#}");
    report["stopped"]["reason"].as_str().unwrap()
}

#[test]
fn the_limit_on_states_exits_3_with_what_was_covered() {
    let report = explore(ENDLESS_INTERLEAVING, &["--max-states", "500"]);
    assert_eq!(stop_reason(&report), "max-states");
    assert!(report["states"].as_u64() >= Some(500) && report["depth"].as_u64() > Some(0), "{report:#}");
    for program in [ENDLESS_LOOP, ENDLESS_CALLS] {
        assert_eq!(stop_reason(&explore(program, &["--max-states", "5"])), "max-states", "{program}");
    }
}

#[test]
fn the_limit_on_states_is_exact() {
    let run = |options: &[&str]| json(&[&["explore", "models/bench/mix.x10", "-D", "N=2"], options].concat());
    let states = run(&[])["states"].as_u64().unwrap();
    assert_eq!(run(&["--max-states", &states.to_string()])["verdict"], "verified");
    assert_eq!(stop_reason(&run(&["--max-states", &(states - 1).to_string()])), "max-states");
}

#[test]
fn the_limit_on_time_exits_3() {
    for program in [ENDLESS_LOOP, ENDLESS_CALLS, ENDLESS_INTERLEAVING] {
        assert_eq!(stop_reason(&explore(program, &["--timeout", "0.2"])), "timeout", "{program}");
    }
}

#[test]
fn the_limit_on_memory_exits_3() {
    for program in [ENDLESS_LIST, ENDLESS_INTERLEAVING] {
        assert_eq!(stop_reason(&explore(program, &["--max-memory", "40M"])), "max-memory", "{program}");
    }
}

#[test]
fn the_limits_hold_for_the_calculi_too() {
    let workers = "async (a(); b(); c()); async (d(); e(); f()); async (g(); h(); i())";
    let report = explore(workers, &["--lang", "clocks", "--reduce", "none", "--max-states", "5"]);
    assert_eq!(stop_reason(&report), "max-states");
}

#[test]
fn an_activity_that_loops_does_not_hide_the_failure_of_another() {
    let report = explore(&format!("async {{ {ENDLESS_LOOP} }} async assert false;"), &["--max-states", "1000"]);
    assert_eq!(kinds(&report), ["assertion"].into());
}

#[test]
fn runaway_programs_meet_a_bound_of_the_model_at_their_place() {
    let runaways = [
        "def f(n:Long):Long = f(n + 1) + 1; f(0);",
        "val huge = new Rail[Long](1000000000000); huge(0) = 1;",
        r#"var text:String = "ab"; while (text.length() > 0) text = text + text;"#,
        "val c = Clock.make(); while (true) async clocked(c) Clock.advanceAll();",
    ];
    for program in runaways {
        let report = explore(program, &[]);
        assert_eq!(stop_reason(&report), "model-limit", "{program}");
        assert_eq!(report["stopped"]["line"], 1, "{report:#}");
    }
}

#[test]
fn deep_nesting_is_refused_without_overflowing_the_stack() {
    let nested = |open: &str, middle: &str, close: &str, depth| open.repeat(depth) + middle + &close.repeat(depth);
    let shapes = [
        ("x10", "val x = ", "(", "1", ")", ";"),
        ("x10", "val x = ", "- ", "1", "", ";"),
        ("x10", "", "{", "", "}", ""),
        ("x10", "", "if (true) ", "assert true;", "", ""),
        ("x10", "var x:", "Rail[", "Long", "]", ";"),
        ("clocks", "", "(", "work()", ")", ""),
        ("phasers", "", "finish ", "work()", "", ""),
    ];
    for (language, before, open, middle, close, after) in shapes {
        let run =
            |depth| explore(&format!("{before}{}{after}", nested(open, middle, close, depth)), &["--lang", language]);
        assert_eq!(run(50)["verdict"], "verified", "{open}");
        assert!(first_error(&run(200_000)).contains("nest"), "{open}");
    }
}

#[test]
fn a_feature_that_is_not_modelled_exits_4_only_when_reached() {
    let program = "class A { static native def f():void; }\nval CALL = true;\nif (CALL) A.f();";
    let report = explore(program, &[]);
    assert_eq!((&report["verdict"], &report["stopped"]["reason"]), (&"unsupported".into(), &"unsupported".into()));
    assert_eq!(report["stopped"]["file"], "<stdin>");
    assert_eq!(explore(program, &["-D", "CALL=false"])["verdict"], "verified");
}

/// Linux shows when the process has begun to catch the signal, so the test need not guess.
#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_exits_3_with_a_report() {
    use std::process::{Command, Stdio};
    let catches_sigint = |pid: u32| {
        let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0
    };
    for program in [ENDLESS_LOOP, ENDLESS_CALLS, ENDLESS_INTERLEAVING] {
        let scratch = Scratch::with(&[("a.x10", program)]);
        let mut explore = command(["explore", "--format", "json", "--timeout", "60"]);
        let mut child = explore.arg(scratch.path("a.x10")).stdout(Stdio::piped()).spawn().unwrap();
        // At least once, so that the search is usually under way.
        loop {
            std::thread::sleep(std::time::Duration::from_millis(200));
            assert_eq!(child.try_wait().unwrap(), None, "{program}");
            if catches_sigint(child.id()) {
                break;
            }
        }
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
        let report = crate::common::Run::from(child.wait_with_output().unwrap()).json();
        assert_eq!(stop_reason(&report), "interrupt", "{program}");
    }
}

/// Expanding that state takes many minutes and gigabytes.
#[test]
fn the_limits_hold_inside_one_wide_state() {
    for reductions in ["all", "none"] {
        for (option, value, reason) in [("--timeout", "1", "timeout"), ("--max-memory", "60M", "max-memory")] {
            let started = Instant::now();
            let report =
                json(&["explore", "tests/fixtures/limits/wide_state.x10", "--reduce", reductions, option, value]);
            assert_eq!(stop_reason(&report), reason);
            assert!(started.elapsed() < Duration::from_secs(90), "{reductions} {option}");
        }
    }
}

#[test]
fn a_trace_beyond_the_limit_leaves_a_violation_with_a_schedule_that_replays() {
    // Of more steps than the memory has room for, and none that can be cut.
    let program = "var x:Long = 0;\nfor (i in 1..150000) atomic x++;\nasync {}\nfinish async assert x == 0;";
    let scratch = Scratch::with(&[("long.x10", program)]);
    let limited =
        |options: &[&str]| scratch.x10mc(&[&["explore", "long.x10", "--max-memory", "60M"], options].concat());
    let saved = limited(&["--format", "json", "--html", "a.html", "--svg", "a.svg", "--dot", "a.dot"]);
    let found = &saved.json()["violations"][0];
    assert_eq!((&found["kind"], &found["account"]), (&"assertion".into(), &"schedule-only".into()));
    assert_eq!((&found["marks"][0]["line"], &found["trace"]), (&4.into(), &Value::Array(Vec::new())));
    assert!(limited(&[]).stdout.contains("a limit was reached before the trace was built"));

    std::fs::write(scratch.path("saved.json"), saved.stdout).unwrap();
    let replayed = scratch.json(&["replay", "saved.json", "--max-memory", "60M", "--timeout", "600"]);
    assert_eq!(replayed["replay"]["failures"][0]["fate"], "same-schedule");
}

/// Whether the search gets as far as the assertion depends on the machine.
#[test]
fn the_timeout_holds_while_a_long_trace_is_built() {
    let started = Instant::now();
    let report = json(&["explore", "tests/fixtures/limits/long_run.x10", "--timeout", "8"]);
    assert!(kinds(&report) == ["assertion"].into() || stop_reason(&report) == "timeout");
    assert!(started.elapsed() < Duration::from_secs(40));
}
