//! The X10 language, by example.
//!
//! - Each program in `holds` asserts what it computes, and must be verified.
//! - Each in `rejected` marks every faulty line with `// ERROR: part of the message`.
//! - Each in `stops` marks one line with `// UNSUPPORTED: feature` or `// VIOLATION: kind`.

#[path = "../common/mod.rs"]
pub mod common;
mod options;
mod releases;

use serde_json::Value;
use std::fs;

struct Case {
    path: String,
    text: String,
    report: Value,
}

impl Case {
    /// The lines with this marker, each with the text after it.
    fn marked(&self, marker: &str) -> Vec<(u64, &str)> {
        let marker = format!("// {marker}: ");
        (1..).zip(self.text.lines()).filter_map(|(number, line)| Some((number, line.split_once(&marker)?.1))).collect()
    }
}

/// Fails with the reports of all the cases that `is_right` refuses.
fn check_folder(folder: &str, is_right: impl Fn(&Case) -> bool) {
    let entries = fs::read_dir(format!("{}/tests/language/{folder}", common::PROJECT)).unwrap();
    let cases: Vec<Case> = entries
        .map(|entry| {
            let path = entry.unwrap().path().display().to_string();
            let report = common::json(&["explore", &path, "--source-path", "tests/language/path"]);
            Case { text: fs::read_to_string(&path).unwrap(), path, report }
        })
        .collect();
    let wrong: String =
        cases.iter().filter(|case| !is_right(case)).map(|it| format!("{}\n{}\n", it.path, it.report)).collect();
    assert!(!cases.is_empty() && wrong.is_empty(), "{wrong}");
}

fn is_at(found: &Value, (line, text): (u64, &str)) -> bool {
    found["line"] == line && found["message"].as_str().is_some_and(|message| message.contains(text))
}

#[test]
fn programs_compute_what_they_assert() {
    check_folder("holds", |case| case.report["verdict"] == "verified" && case.text.contains("assert"));
}

#[test]
fn exactly_the_marked_lines_are_rejected() {
    check_folder("rejected", |case| {
        let (marked, errors) = (case.marked("ERROR"), case.report["errors"].as_array().cloned().unwrap_or_default());
        case.report["verdict"] == "invalid"
            && errors.len() == marked.len()
            && errors.iter().zip(marked).all(|(error, marked)| is_at(error, marked))
    });
}

#[test]
fn runs_stop_at_the_marked_line() {
    check_folder("stops", |case| match (&case.marked("UNSUPPORTED")[..], &case.marked("VIOLATION")[..]) {
        (&[marked], []) => case.report["verdict"] == "unsupported" && is_at(&case.report["stopped"], marked),
        ([], &[(line, kind)]) => {
            let trace = case.report["violations"][0]["trace"].as_array();
            common::kinds(&case.report) == [kind].into()
                && trace.is_some_and(|it| it.iter().any(|it| it["line"] == line))
        }
        _ => false,
    });
}
