//! `x10mc replay`.

use crate::common::{PROJECT, Run, Scratch, command, json, kinds};
use crate::first_error;
use serde_json::{Value, json};
use std::fs;

const OVERDRAFT: &str = "var balance:Long = 100;
finish for (i in 1..2) async {
    var enough:Boolean = false;
    atomic enough = balance >= 70;
    if (enough) atomic balance -= 70;
}
assert balance >= 0;
";

/// A folder with the program as a.x10 and its report as a.json.
fn saved(program: &str, arguments: &[&str]) -> (Scratch, Value) {
    let scratch = Scratch::with(&[("a.x10", program)]);
    let report = scratch.json(&[&arguments[..1], &["a.x10"], &arguments[1..]].concat());
    fs::write(scratch.path("a.json"), report.to_string()).unwrap();
    (scratch, report)
}

fn after_edit(old: &str, new: &str, options: &[&str]) -> (Value, String) {
    let (scratch, _) = saved(OVERDRAFT, &["explore"]);
    assert!(OVERDRAFT.contains(old));
    fs::write(scratch.path("a.x10"), OVERDRAFT.replace(old, new)).unwrap();
    let arguments = [&["replay", "a.json"], options].concat();
    let report = scratch.json(&arguments);
    assert_eq!(report["replay"]["changed"], json!(["a.x10"]));
    (report, scratch.x10mc(&arguments).stdout)
}

fn fate(report: &Value) -> &Value {
    &report["replay"]["failures"][0]["fate"]
}

#[test]
fn a_report_is_rendered_in_every_format_as_it_was() {
    let (scratch, _) = saved(OVERDRAFT, &["explore"]);
    let pictures = |name: &str| ["html", "svg", "dot"].map(|format| format!("--{format}={name}.{format}"));
    let run =
        |arguments: &[&str], name| scratch.x10mc(&[arguments, &pictures(name).each_ref().map(String::as_str)].concat());
    let (first, again) = (run(&["explore", "a.x10"], "first"), run(&["replay", "a.json"], "again"));
    assert_eq!(again.code, Some(1));
    assert_eq!(again.stdout.split("types:").next(), first.stdout.split("types:").next());
    assert!(
        again.stdout.contains("replay: the assertion remains, on the saved schedule")
            && !again.stdout.contains("changed")
    );
    assert_eq!(
        (scratch.read("again.svg"), scratch.read("again.dot")),
        (scratch.read("first.svg"), scratch.read("first.dot"))
    );
    assert!(String::from_utf8(scratch.read("again.html")).unwrap().contains("atomic balance -= 70;"));
    assert!(scratch.x10mc(&["replay", "a.json", "--format", "sarif"]).stdout.contains("codeFlows"));
}

#[test]
fn a_comment_moves_the_lines_and_keeps_the_schedule() {
    let (report, text) = after_edit("var balance", "// Pence.\nvar balance", &[]);
    assert_eq!((fate(&report), &report["violations"][0]["marks"][0]["line"]), (&json!("same-schedule"), &json!(8)));
    assert!(text.contains("a.x10 has changed since the report was saved"), "{text}");
}

#[test]
fn a_failure_that_needs_another_schedule_remains() {
    let (report, text) = after_edit("    var enough", "    for (k in 1..9) atomic balance += 0;\n    var enough", &[]);
    assert_eq!((fate(&report), kinds(&report)), (&json!("other-schedule"), ["assertion"].into()));
    assert!(text.contains("the assertion remains, on another schedule"), "{text}");
}

#[test]
fn a_failure_is_gone_only_after_a_complete_search() {
    let mend = ("if (enough) atomic balance", "atomic if (balance >= 70) balance");
    let (report, text) = after_edit(mend.0, mend.1, &[]);
    assert_eq!((fate(&report), &report["verdict"]), (&json!("gone"), &json!("verified")));
    assert!(text.contains("the assertion is gone") && report["states"].as_u64() > Some(1), "{text}");

    let (report, text) = after_edit("assert balance >= 0;", "while (true) atomic balance++;", &["--timeout", "0.3"]);
    assert_eq!((fate(&report), &report["verdict"]), (&json!("unknown"), &json!("inconclusive")));
    assert!(text.contains("but another may"), "{text}");
}

#[test]
fn a_new_failure_neither_hides_nor_stands_for_the_old_one() {
    let (report, _) = after_edit("assert balance >= 0;", "when (balance == 1) {}", &[]);
    assert_eq!((fate(&report), kinds(&report)), (&json!("gone"), ["deadlock"].into()));
    let (report, _) = after_edit("    var enough", "    for (k in 1..9) balance += 0;\n    var enough", &[]);
    assert_eq!(fate(&report), "other-schedule");
    assert!(kinds(&report).contains("assertion"));
}

#[test]
fn an_unsupported_feature_is_not_taken_for_a_deadlock() {
    let (scratch, _) = saved("var x:Long = 0;\nasync atomic x = 1;\nwhen (x == 2) {}", &["explore"]);
    fs::write(scratch.path("a.x10"), "var x:Long = 0;\nasync atomic x = 1;\n@Immediate { x = 2; }").unwrap();
    let report = scratch.json(&["replay", "a.json"]);
    assert_eq!((&report["verdict"], fate(&report)), (&json!("unsupported"), &json!("unknown")));
}

#[test]
fn the_reports_of_other_commands_replay() {
    let racy = "val N = 2;\nval a = new Rail[Long](N + 1);\nfinish for (i in 0..(N - 1)) async a(i) = a(i + 1);";
    let printing = "finish for (i in 1..2) async Console.OUT.println(i);\nassert false;";
    let commands: [(&str, &[&str]); 4] =
        [(OVERDRAFT, &["simulate"]), (printing, &["outcomes"]), (racy, &["hb"]), (racy, &["prove", "--param", "N"])];
    for (program, arguments) in commands {
        let (scratch, report) = saved(program, arguments);
        let replayed = scratch.json(&["replay", "a.json"]);
        assert_eq!(
            (&replayed["violations"], fate(&replayed)),
            (&report["violations"], &json!("same-schedule")),
            "{arguments:?}"
        );
    }
}

#[test]
fn one_of_several_violations_can_be_chosen() {
    let (scratch, report) = saved("var x:Long = 0;\nasync x = 1;\nassert x == 0;", &["explore", "--keep-going"]);
    assert_eq!(scratch.json(&["replay", "a.json", "--violation", "2"])["violations"], json!([report["violations"][1]]));
    assert!(first_error(&scratch.json(&["replay", "a.json", "--violation", "9"])).contains("the report has"));
}

#[test]
fn the_program_is_found_beside_the_report_or_where_it_is_named() {
    let report = json(&["explore", crate::DEADLOCK]).to_string();
    let program = fs::read_to_string(format!("{PROJECT}/{}", crate::DEADLOCK)).unwrap();
    let scratch = Scratch::with(&[("mail/a.json", &report), ("mail/held_clock.x10", &program), ("b.json", &report)]);
    assert_eq!(scratch.json(&["replay", "mail/a.json"])["replay"]["changed"], json!([]));
    assert!(first_error(&scratch.json(&["replay", "b.json"])).contains("cannot read models/x10/held_clock.x10"));
    assert_eq!(fate(&scratch.json(&["replay", "b.json", "mail/held_clock.x10"])), "same-schedule");
    assert_eq!(
        fate(&Run::with_input(&mut command(["replay", "-", "--format=json"]), report.as_bytes()).json()),
        "same-schedule"
    );
}

#[test]
fn a_report_that_a_windows_shell_saved_is_read() {
    let (scratch, report) = saved(OVERDRAFT, &["explore"]);
    let text = format!("\u{feff}{report:#}").replace('\n', "\r\n");
    for bytes in [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        fs::write(scratch.path("a.json"), bytes).unwrap();
        assert_eq!(fate(&scratch.json(&["replay", "a.json"])), "same-schedule");
    }
}

#[test]
fn a_bad_report_is_refused_with_the_reason() {
    let (scratch, report) = saved(OVERDRAFT, &["explore"]);
    let with = |pointer: &str, value: Value| {
        let mut report = report.clone();
        *report.pointer_mut(pointer).unwrap() = value;
        report.to_string()
    };
    let cases = [
        (String::new(), "no report of x10mc"),
        (report.to_string()[..200].to_owned(), "line 1 column 200"),
        ("[".repeat(100_000), "no report of x10mc"),
        (with("/schema", json!(2)), "schema 2"),
        (with("/violations", json!([])), "no counterexample"),
        (with("/model/paths", json!([])), "model.paths"),
        (with("/model/paths", json!(["-"])), "standard input"),
        (with("/model/places", json!(0)), "model.places"),
        (with("/model/language", json!("cobol")), "model.language"),
        (with("/model/reduce", json!(["magic"])), "model.reduce"),
    ];
    for (text, reason) in cases {
        fs::write(scratch.path("bad.json"), text).unwrap();
        let refusal = scratch.json(&["replay", "bad.json"]);
        assert!(first_error(&refusal).contains(reason), "{refusal:#}");
    }
    assert!(first_error(&scratch.json(&["replay", "a.json", "--html", "./a.json"])).contains("the report to replay"));

    fs::write(scratch.path("odd.json"), with("/violations/0/schedule", json!([[u32::MAX, u32::MAX], [0, u32::MAX]])))
        .unwrap();
    assert_eq!(fate(&scratch.json(&["replay", "odd.json"])), "other-schedule");
}

/// These were saved by the first release, and are never rewritten.
#[test]
fn saved_reports_of_schema_1_still_replay() {
    let reports =
        fs::read_dir(format!("{PROJECT}/tests/fixtures/replay-schema-1")).unwrap().map(|entry| entry.unwrap().path());
    let reports: Vec<_> =
        reports.filter(|path| path.extension().is_some_and(|extension| extension == "json")).collect();
    assert_eq!(reports.len(), 5);
    for path in reports {
        let (old, new) =
            (serde_json::from_slice(&fs::read(&path).unwrap()).unwrap(), json(&["replay", path.to_str().unwrap()]));
        assert_eq!(
            (kinds(&new), &new["replay"]["changed"], fate(&new)),
            (kinds(&old), &json!([]), &json!("same-schedule"))
        );
    }
}
