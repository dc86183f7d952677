//! Files, pipes and colour.

use crate::common::{Run, Scratch, command};
use crate::{DEADLOCK, first_error};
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
