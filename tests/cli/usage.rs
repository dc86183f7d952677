//! Options: each works or is refused.

use crate::common::{Scratch, explore, json, kinds, x10mc};
use crate::{DEADLOCK, RACE, SAFE, first_error};
use serde_json::json;

#[test]
fn a_usage_error_exits_2_and_is_json_when_asked() {
    let mistakes: [(&[&str], &str); 13] = [
        (&["explode", SAFE], "explode"),
        (&["explore"], "PATH"),
        (&["explore", SAFE, "--fast"], "--fast"),
        (&["explore", SAFE, "--threads", "0"], "--threads"),
        (&["explore", SAFE, "--places", "0"], "--places"),
        (&["explore", SAFE, "--timeout", "NaN"], "seconds"),
        (&["explore", SAFE, "--timeout", "1e300"], "seconds"),
        (&["explore", SAFE, "--max-memory", "lots"], "4GiB"),
        (&["explore", SAFE, "--ignore", "deadlock,races"], "races"),
        (&["explore", SAFE, "--reduce", "magic"], "magic"),
        (&["explore", RACE, "-D", "N"], "NAME=VALUE"),
        (&["explore", RACE, "-D", "N=2", "-D", "N=3"], "twice"),
        (&["explore", RACE, "-D", "Nope=2"], "Nope"),
    ];
    for (arguments, named) in mistakes {
        let run = x10mc(arguments);
        assert!(run.code == Some(2) && run.stdout.is_empty() && run.stderr.contains(named), "{run:#?}");
        for format in [&["--format", "json"][..], &["--format=json"]] {
            let report = x10mc(&[arguments, format].concat()).json();
            assert!(first_error(&report).contains(named), "{report:#}");
        }
    }
}

#[test]
fn an_option_of_another_language_is_refused() {
    let scratch = Scratch::with(&[("a.x10", "val x = 1;"), ("a.clocks", "()"), ("a.phasers", "()"), ("a.mil", "")]);
    let misuses: [&[&str]; 13] = [
        &["check", "a.mil", "--dialect", "2.2"],
        &["explore", "a.x10", "--processors", "2"],
        &["explore", "a.x10", "--rules", "repaired"],
        &["check", "a.x10", "--fix"],
        &["check", "a.x10", "--annotate"],
        &["check", "a.mil", "--fix"],
        &["explore", "a.mil", "--places", "2"],
        &["explore", "a.clocks", "--processors", "2"],
        &["explore", "a.clocks", "--source-path", "."],
        &["explore", "a.clocks", "--reduce", "cache"],
        &["explore", "a.phasers", "--main", "A"],
        &["explore", "a.phasers", "a.clocks"],
        &["explore", "a.phasers", "--", "argument"],
    ];
    for arguments in misuses {
        assert!(first_error(&scratch.json(arguments)).contains("does not apply"), "{arguments:?}");
    }
}

#[test]
fn the_language_follows_the_option_then_the_extension_then_the_text() {
    const CLOCKS: &str = "let x = makeClock in drop x";
    let scratch = Scratch::with(&[("a.x10", CLOCKS), ("b.x10", "val x = 1;"), ("c.CLOCKS", CLOCKS), ("d.txt", CLOCKS)]);
    let language = |arguments: &[&str]| scratch.json(&[&["explore"], arguments].concat())["model"]["language"].clone();
    assert_eq!(language(&["a.x10"]), "clocks");
    assert_eq!(language(&["b.x10"]), "x10");
    assert_eq!(language(&["c.CLOCKS"]), "clocks");
    assert_eq!(language(&["d.txt", "--lang", "clocks"]), "clocks");
    assert!(first_error(&scratch.json(&["explore", "d.txt"])).contains("cannot tell the language"));
    assert_eq!(scratch.json(&["explore", "a.x10", "--lang", "x10"])["verdict"], "invalid");
}

#[test]
fn constants_arguments_and_places_reach_the_program_and_the_report() {
    let program = r#"public class A {
        static val N = 1;
        public static def main(args:Rail[String]) {
            assert N == 7 && Place.numPlaces() == 3 && args.size == 2 && args(1).equals("--format");
        }
    }"#;
    let report = explore(program, &["-D", "N=7", "--places", "3", "--ignore", "livelock", "--", "a b", "--format"]);
    assert_eq!(report["verdict"], "verified");
    let expected = json!({
        "language": "x10", "paths": ["-"], "source_path": [], "defines": { "N": "7" }, "arguments": ["a b", "--format"],
        "places": 3, "reduce": ["all"], "ignore": ["livelock"],
    });
    assert_eq!(report["model"], expected);
    assert_eq!(kinds(&explore(program, &[])), ["assertion"].into());
}

#[test]
fn an_ignored_kind_is_an_assumption() {
    let report = json(&["explore", DEADLOCK, "--ignore", "deadlock"]);
    assert_eq!(report["verdict"], "verified");
    assert!(report["assumptions"].as_array().unwrap().contains(&json!("deadlock is ignored")));
}

#[test]
fn keep_going_reports_every_kind() {
    let program = "val x = new Cell[Long](0);
        finish { async atomic x.value = 1; async atomic if (x.value == 0) throw new Exception(); async atomic assert x.value == 0; }
        when (x.value == 2) {}";
    assert_eq!(kinds(&explore(program, &[])).len(), 1);
    assert_eq!(kinds(&explore(program, &["--keep-going"])), ["assertion", "deadlock", "uncaught-exception"].into());
}

#[test]
fn check_prints_the_repair_alone_on_standard_output() {
    let scratch = Scratch::with(&[("a.clocks", "let x = makeClock in work()\n")]);
    assert_eq!(scratch.x10mc(&["check", "a.clocks"]).code, Some(1));
    let repair = scratch.x10mc(&["check", "--fix", "a.clocks"]);
    assert_eq!((repair.code, repair.stderr.as_str()), (Some(0), "well-typed\n"));
    assert_eq!(scratch.json(&["check", "--fix", "a.clocks"])["program"], repair.stdout);
    let repaired = Scratch::with(&[("b.clocks", &repair.stdout)]);
    assert_eq!(repaired.json(&["check", "b.clocks"])["types"]["verdict"], "well-typed");
}
