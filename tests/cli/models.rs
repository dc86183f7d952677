//! Every file under models/ against the `expect:` lines in its comments, which models/README.md
//! describes. `MODELS=TEXT` narrows the run to the paths that contain that text.

use crate::common::{PROJECT, Scratch, VERDICTS, graphviz, json, kinds};
use rayon::prelude::*;
use serde_json::Value;
use std::collections::BTreeSet;
use std::panic;
use std::path::Path;
use walkdir::WalkDir;

const TYPE_VERDICTS: [&str; 3] = ["well-typed", "ill-typed", "outside-fragment"];
const STOP_REASONS: [&str; 4] = ["max-states", "max-memory", "timeout", "model-limit"];
/// `make soundness` audits each model in full.
const AUDITED_STATES: &str = "2000";
/// Those that `check` takes too. Each has a value.
const INPUT_OPTIONS: [&str; 5] = ["-D", "--rules", "--lang", "--source-path", "--main"];

#[test]
fn every_model_gets_its_expected_verdict() {
    let wanted = std::env::var("MODELS").unwrap_or_default();
    let mut runs = Vec::new();
    for entry in WalkDir::new(Path::new(PROJECT).join("models")).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        let name = path.strip_prefix(PROJECT).unwrap().to_str().unwrap().to_string();
        if path.is_dir() || name.ends_with(".md") || !name.contains(&wanted) {
            continue;
        }
        let lines = expect_lines(&std::fs::read_to_string(&path).unwrap());
        assert!(!lines.is_empty(), "{name} has no `expect:` line");
        runs.extend(lines.into_iter().filter(|line| line != "nothing").map(|line| (name.clone(), line)));
    }
    assert!(!runs.is_empty(), "no model's path contains `{wanted}`");
    let failed: Vec<_> =
        runs.par_iter().filter(|(name, line)| panic::catch_unwind(|| run(name, line)).is_err()).collect();
    assert!(failed.is_empty(), "{} of {} runs failed: {failed:#?}", failed.len(), runs.len());
}

fn expect_lines(text: &str) -> Vec<String> {
    let comments = text.lines().filter_map(|line| line.strip_prefix("//").or_else(|| line.strip_prefix("--")));
    comments.filter_map(|comment| Some(comment.trim().strip_prefix("expect:")?.trim().to_string())).collect()
}

fn run(name: &str, line: &str) {
    let words: Vec<&str> = line.split_whitespace().collect();
    let (expected, options) =
        words.split_at(words.iter().position(|word| word.starts_with('-')).unwrap_or(words.len()));
    let mut details: BTreeSet<&str> = expected[1..].iter().flat_map(|word| word.split(',')).collect();
    let types = TYPE_VERDICTS.into_iter().find(|word| details.remove(word));
    let stop_reason = STOP_REASONS.into_iter().find(|word| details.remove(word));
    assert!(VERDICTS.contains(&expected[0]), "{name}: `{}` is no verdict", expected[0]);

    let scratch = Scratch::empty();
    let drawing = scratch.path("trace.dot");
    let report = json(&[&["explore", name, "--dot", drawing.to_str().unwrap()], options].concat());
    let context = format!("{name}: {line}: {} {}", report["errors"], report["stopped"]);
    assert_eq!((report["verdict"].as_str(), kinds(&report)), (Some(expected[0]), details), "{context}");
    for processes in ["2", "4"] {
        let shared = json(&[&["explore", name, "--local-cluster", processes], options].concat());
        assert_eq!(
            (&shared["verdict"], kinds(&shared)),
            (&report["verdict"], kinds(&report)),
            "{context}: on {processes} processes"
        );
    }
    let bound: &[&str] = if line.contains("--max-states") { &[] } else { &["--max-states", AUDITED_STATES] };
    let audited = json(&[&["explore", name, "--audit"], bound, options].concat());
    let is_cut_short = audited["stopped"]["reason"] == "max-states";
    assert!(is_cut_short || audited["verdict"] == report["verdict"], "{context}: audited: {}", audited["stopped"]);
    assert_ne!(audited["stopped"]["reason"], "internal-error", "{context}: audited");
    if let Some(reason) = stop_reason {
        assert_eq!(report["stopped"]["reason"], reason, "{context}");
    }
    if expected[0] == "violation" {
        assert!(graphviz(&scratch.read("trace.dot")).contains("class=\"cluster\""), "{context}: no lane is drawn");
        replay(&report, &scratch, &context);
    }
    if let Some(types) = types {
        assert_eq!(report["types"]["verdict"], types, "{context}");
        let input_options = options.windows(2).filter(|pair| INPUT_OPTIONS.contains(&pair[0])).flatten();
        let check: Vec<&str> = ["check", name].iter().chain(input_options).copied().collect();
        assert_eq!(json(&check)["types"], report["types"], "{context}");
    }
}

fn replay(report: &Value, scratch: &Scratch, context: &str) {
    let [saved, dot, svg, html] =
        ["report.json", "again.dot", "again.svg", "again.html"].map(|name| scratch.path(name));
    std::fs::write(&saved, report.to_string()).unwrap();
    let [saved, dot, svg, html] = [&saved, &dot, &svg, &html].map(|path| path.to_str().unwrap());
    let replayed = json(&["replay", saved, "--dot", dot, "--svg", svg, "--html", html]);
    assert_eq!(replayed["violations"], report["violations"], "{context}");
    assert!(replayed["depth"].is_null(), "{context}: the replay needed a search");
    assert_eq!(scratch.read("again.dot"), scratch.read("trace.dot"), "{context}");
    assert!(scratch.read("again.svg").starts_with(b"<svg") && scratch.read("again.html").starts_with(b"<!DOCTYPE"));
}
