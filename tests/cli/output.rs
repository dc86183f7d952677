//! Files, pipes and colour.

use crate::common::{Run, Scratch, command};
use crate::{DEADLOCK, first_error};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::process::Stdio;

const FAILING: &str = "assert false;";

#[test]
fn a_file_that_must_not_be_written_is_refused_before_the_search() {
    let scratch = Scratch::with(&[("a.x10", FAILING), ("folder/kept", "")]);
    let cases: [(&[&str], &str); 5] = [
        (&["--dot", "absent/a.dot"], "cannot write absent/a.dot"),
        (&["--dot", "folder"], "it is a folder"),
        (&["--dot", "absent/"], "it is a folder"),
        (&["--graph", "./a.x10"], "a source of the program"),
        (&["--dot", "same.dot", "--graph", "folder/../same.dot"], "two outputs"),
    ];
    for (options, reason) in cases {
        let report = scratch.json(&[&["explore", "a.x10"], options].concat());
        assert!(first_error(&report).contains(reason) && report["states"] == 0, "{report:#}");
    }
    assert_eq!(scratch.read("a.x10"), FAILING.as_bytes());
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn a_file_is_replaced_only_by_a_whole_drawing() {
    let scratch = Scratch::with(&[
        ("bad.x10", FAILING),
        ("good.x10", "assert true;"),
        ("broken.x10", "assert"),
        ("out.dot", "old"),
    ]);
    assert!(scratch.x10mc(&["explore", "good.x10", "--dot", "out.dot"]).stderr.contains("out.dot was not written"));
    assert_eq!(scratch.x10mc(&["explore", "broken.x10", "--dot", "out.dot"]).code, Some(2));
    assert_eq!(scratch.read("out.dot"), b"old");
    assert_eq!(scratch.x10mc(&["explore", "bad.x10", "--dot", "out.dot"]).code, Some(1));
    assert!(scratch.read("out.dot").starts_with(b"digraph"));
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 4);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let scratch = Scratch::with(&[("out.dot", "old")]);
    let with_tiny_files = r#"trap '' XFSZ; ulimit -f 1; exec "$@""#;
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        with_tiny_files,
        "sh",
        env!("CARGO_BIN_EXE_x10mc"),
        "explore",
        DEADLOCK,
        "--format",
        "json",
        "--dot",
    ]);
    let report = Run::of(shell.arg(scratch.path("out.dot"))).json();
    assert!(first_error(&report).contains("cannot write"));
    assert_eq!(report["violations"][0]["kind"], "deadlock");
    assert_eq!(scratch.read("out.dot"), b"old");
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_is_written_through() {
    let scratch = Scratch::with(&[("a.x10", FAILING), ("real.dot", "old")]);
    std::os::unix::fs::symlink("real.dot", scratch.path("link.dot")).unwrap();
    scratch.x10mc(&["explore", "a.x10", "--dot", "link.dot"]);
    assert!(scratch.path("link.dot").is_symlink() && scratch.read("real.dot").starts_with(b"digraph"));
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_exit_code() {
    for format in ["text", "json", "sarif"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(["explore", DEADLOCK, "--format", format]).stdout(writer).stderr(Stdio::piped()).output();
        assert_eq!(Run::from(output.unwrap()), Run { code: Some(1), stdout: String::new(), stderr: String::new() });
    }
}

#[test]
fn colour_needs_a_terminal_or_a_request_and_yields_to_no_color() {
    let is_coloured = |settings: &[(&str, &str)]| {
        Run::of(command(["explore", DEADLOCK]).envs(settings.iter().copied())).stdout.contains('\u{1b}')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn quiet_leaves_the_verdict_and_errors() {
    let scratch = Scratch::with(&[("bad.x10", FAILING), ("good.x10", "val x = 1;"), ("broken.x10", "assert")]);
    let quiet = |arguments: &[&str]| scratch.x10mc(&[arguments, &["--quiet"]].concat());
    let verdicts: [(&[&str], &str); 6] = [
        (&["explore", "bad.x10"], "violation: assertion"),
        (&["explore", "good.x10", "--svg", "none.svg"], "verified: "),
        (&["simulate", "good.x10"], "inconclusive: "),
        (&["outcomes", "good.x10"], "verified: "),
        (&["check", "good.x10"], "well-typed"),
        (&["crosscheck", "good.x10"], "verified: "),
    ];
    for (arguments, verdict) in verdicts {
        let run = quiet(arguments);
        assert!(
            run.stdout.starts_with(verdict) && run.stdout.lines().count() == 1 && run.stderr.is_empty(),
            "{run:#?}"
        );
    }
    assert_eq!(quiet(&["explore", "broken.x10"]), scratch.x10mc(&["explore", "broken.x10"]));
    assert_eq!(quiet(&["explore", "bad.x10", "--format", "json"]).json(), scratch.json(&["explore", "bad.x10"]));
}

/// GitHub refuses a whole log for one result without a location.
#[test]
fn every_sarif_result_has_a_location() {
    let long_livelock = "var x:Long = 0; finish async {} for (i in 1..150000) atomic x++; while (true) {}";
    let scratch = Scratch::with(&[
        ("idle.x10", "Console.OUT.println(1);\nval x = 1;\nif (x == 2) assert x > 2;"),
        ("exit.x10", "async System.setExitCode(3n);"),
        ("held.x10", "val c = Clock.make();\nfinish async clocked(c) c.advance();"),
        ("long.x10", long_livelock),
        ("idle.clocks", "work()"),
        ("held.phasers", "let x = newPhaser 0 in work()"),
    ]);
    let mut rules = BTreeSet::new();
    for arguments in [
        &["explore", "idle.x10", "--coverage"][..],
        &["outcomes", "idle.x10"],
        &["hb", "idle.clocks"],
        &["simulate", "exit.x10"],
        &["check", "held.x10"],
        &["explore", "held.phasers"],
        &["explore", "long.x10", "--max-memory", "60M"],
    ] {
        let log = scratch.x10mc(&[&["--format", "sarif"], arguments].concat()).stdout;
        let log: Value = serde_json::from_str(&log).unwrap();
        let results = log["runs"][0]["results"].as_array().unwrap();
        assert!(!results.is_empty(), "{arguments:?}");
        for result in results {
            let place = &result["locations"][0]["physicalLocation"];
            assert_eq!(place["artifactLocation"]["uri"], arguments[1], "{result:#}");
            assert!(place["region"]["startLine"].as_u64() > Some(0), "{result:#}");
            rules.insert(result["ruleId"].as_str().unwrap().to_owned());
        }
    }
    assert!(["no-activity-spawned", "livelock", "ill-typed", "unreached"].iter().all(|rule| rules.contains(*rule)));
}
