//! The report in SARIF 2.1.0, for code-scanning services and editors.

use super::document::Report;
use super::schema::{Message, Place, Step, StopReason, Typing, Verdict, Violation};
use super::story::{self, Row};
use super::words::printable;
use crate::model::Kind;
use indexmap::{IndexMap, IndexSet};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use std::path::Path;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ESCAPED_IN_A_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// Services refuse results with more.
const MOST_STEPS: usize = 1000;
const MOST_RELATED_PLACES: usize = 100;

pub fn sarif(report: &Report, full_trace: bool) -> String {
    let mut rules = IndexSet::new();
    let mut result = |rule: (&'static str, &'static str), level: &str, mut fields: Value| {
        fields["ruleId"] = json!(rule.0);
        fields["ruleIndex"] = json!(rules.insert_full(rule).0);
        fields["level"] = json!(level);
        // GitHub refuses a whole log for one result without a location.
        if fields["locations"].as_array().is_none_or(Vec::is_empty) {
            fields["locations"] = json!([location(start_of_program(report).as_ref(), None)]);
        }
        fields
    };
    let mut results = Vec::new();
    for violation in &report.violations {
        results.push(result(
            (violation.kind.name(), meaning(violation.kind)),
            "error",
            of_violation(violation, full_trace),
        ));
    }
    for types in report.types.iter().filter(|types| types.verdict == Typing::IllTyped) {
        // An ill-typed program that was run may be safe, so there its run decides.
        let level = if report.has_run() { "warning" } else { "error" };
        let rule = ("ill-typed", "The program breaks a rule of its type system.");
        results.extend(types.messages.iter().map(|message| result(rule, level, of_message(message))));
    }
    for warning in &report.warnings {
        let rule = (warning.kind.name(), "The verdict may say less than it seems to.");
        results.push(result(rule, "warning", of_message(&warning.message)));
    }
    for place in report.coverage.iter().flat_map(|coverage| &coverage.unreached) {
        let fields = json!({ "message": text("no explored schedule reaches this statement"), "locations": [location(Some(place), None)] });
        results.push(result(("unreached", "No explored schedule reaches a statement."), "note", fields));
    }

    let rules: Vec<_> =
        rules.iter().map(|(id, meaning)| json!({ "id": id, "shortDescription": { "text": meaning } })).collect();
    let log = json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "x10mc", "semanticVersion": report.version, "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "invocations": [invocation(report)],
            "results": results,
            "properties": { "verdict": report.verdict, "assumptions": report.assumptions },
        }],
    });
    format!("{log:#}\n")
}

fn start_of_program(report: &Report) -> Option<Place> {
    Some(Place { file: report.sources.first()?.file.clone(), line: 1, column: 1, end_line: 1, end_column: 1 })
}

/// Only a run that came to a verdict is successful, so that no results cannot be taken for a proof.
fn invocation(report: &Report) -> Value {
    let notification = |level: &str, message: &Message| {
        let mut fields = json!({ "level": level, "message": text(&with_notes(&message.message, &message.notes)) });
        message.place.iter().for_each(|place| fields["locations"] = json!([location(Some(place), None)]));
        fields
    };
    let errors = report.errors.iter().map(|error| notification("error", error));
    let stop = report.stopped.iter().map(|stop| {
        notification(if stop.reason == StopReason::InternalError { "error" } else { "warning" }, &stop.message)
    });
    let outside = report.types.iter().filter(|types| types.verdict == Typing::OutsideFragment);
    let outside = outside.flat_map(|types| &types.messages).map(|reason| notification("note", reason));
    let news = report
        .replay
        .iter()
        .flat_map(|replay| replay.news())
        .map(|news| json!({ "level": "note", "message": text(&news) }));
    json!({
        "executionSuccessful": matches!(report.verdict, Verdict::Verified | Verdict::Violation),
        "exitCode": report.verdict.exit_code(),
        "toolExecutionNotifications": errors.chain(stop).chain(outside).chain(news).collect::<Vec<_>>(),
    })
}

fn meaning(kind: Kind) -> &'static str {
    match kind {
        Kind::DataRace => "Nothing orders two accesses to one location, of which at least one is a write.",
        Kind::ClockError => "A clock or phaser is used against its rules.",
        Kind::LockError => "A lock is used against its rules.",
        Kind::Assertion => "An assertion fails.",
        Kind::UncaughtException => "An exception is never caught.",
        Kind::Deadlock => "Activities wait for ever.",
        Kind::Livelock => "The program can go on, but can never end.",
        Kind::ExitCode => "The program ends with a non-zero exit code.",
    }
}

fn of_message(message: &Message) -> Value {
    let remarks = message.labels.iter().map(|label| (Some(&label.place), label.text.clone()));
    with_places(&with_notes(&message.message, &message.notes), remarks)
}

fn of_violation(violation: &Violation, full_trace: bool) -> Value {
    let marks = violation.marks.iter().map(|mark| (mark.place.as_ref(), format!("{} {}", mark.activity, mark.action)));
    let waits = violation.waits.iter().map(|wait| (wait.place.as_ref(), format!("{} {}", wait.activity, wait.reason)));
    let last_step = violation.trace.last().map(|step| (step.place.as_ref(), String::new()));
    let remarks =
        marks.chain(waits).chain(last_step.filter(|_| violation.marks.is_empty() && violation.waits.is_empty()));
    let notes: Vec<String> =
        violation.notes.iter().chain(violation.hints.iter().map(|hint| &hint.advice)).cloned().collect();
    let mut fields = with_places(&with_notes(&violation.message, &notes), remarks);
    let threads = thread_flows(violation, full_trace);
    if !threads.is_empty() {
        fields["codeFlows"] = json!([{ "threadFlows": threads }]);
    }
    fields
}

/// The first place is the result's own, and the others are related to it.
fn with_places<'a>(message: &str, remarks: impl Iterator<Item = (Option<&'a Place>, String)>) -> Value {
    let placed = remarks.filter(|(place, _)| place.is_some()).take(1 + MOST_RELATED_PLACES);
    let mut places = placed.map(|(place, remark)| location(place, Some(&remark)));
    let own = Vec::from_iter(places.next());
    let numbered = |(id, mut place): (usize, Value)| {
        place["id"] = json!(id);
        place
    };
    json!({ "message": text(message), "locations": own, "relatedLocations": places.enumerate().map(numbered).collect::<Vec<_>>() })
}

/// A flow for each activity: its steps, and then where it waits or fails.
fn thread_flows(violation: &Violation, full_trace: bool) -> Vec<Value> {
    let mut flows = IndexMap::<&str, Vec<Value>>::new();
    let entry = |place: Option<&Place>, words: &str, importance: &str, order: usize| json!({ "location": location(place, Some(words)), "importance": importance, "executionOrder": order });
    let rows = if full_trace || violation.trace.len() <= MOST_STEPS {
        (0..violation.trace.len()).map(Row::Step).collect()
    } else {
        story::fold(violation, MOST_STEPS / 2, |_| true)
    };
    for index in rows.into_iter().filter_map(|row| if let Row::Step(index) = row { Some(index) } else { None }) {
        let Step { activity, place, action, aside, .. } = &violation.trace[index];
        let is_at_fault = violation.marks.iter().any(|mark| mark.step == Some(index));
        let importance = if is_at_fault {
            "essential"
        } else if *aside {
            "unimportant"
        } else {
            "important"
        };
        flows.entry(activity).or_default().push(entry(
            place.as_ref(),
            &format!("{activity} {action}"),
            importance,
            index + 1,
        ));
    }
    let culprits = story::culprits(violation);
    let marks = violation
        .marks
        .iter()
        .filter(|mark| mark.step.is_none())
        .map(|mark| (&mark.activity, &mark.place, &mark.action));
    let waits = violation.waits.iter().map(|wait| (&wait.activity, &wait.place, &wait.reason));
    for (activity, place, words) in marks.chain(waits).filter(|(activity, ..)| culprits.contains(activity.as_str())) {
        let last = entry(place.as_ref(), &format!("{activity} {words}"), "essential", violation.trace.len() + 1);
        flows.entry(activity).or_default().push(last);
    }
    flows
        .into_iter()
        .map(|(activity, locations)| json!({ "id": activity, "message": text(activity), "locations": locations }))
        .collect()
}

fn location(place: Option<&Place>, remark: Option<&str>) -> Value {
    let mut fields = json!({});
    if let Some(Place { file, line, column, end_line, end_column }) = place {
        fields["physicalLocation"] = json!({
            "artifactLocation": { "uri": uri(file) },
            "region": { "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column },
        });
    }
    remark.filter(|remark| !remark.is_empty()).into_iter().for_each(|remark| fields["message"] = text(remark));
    fields
}

fn uri(file: &str) -> String {
    let path = file.replace(std::path::MAIN_SEPARATOR, "/");
    match Path::new(file).is_absolute() {
        true => format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED_IN_A_PATH)),
        false => utf8_percent_encode(&path, ESCAPED_IN_A_PATH).to_string(),
    }
}

fn with_notes(message: &str, notes: &[String]) -> String {
    notes.iter().fold(message.to_owned(), |text, note| format!("{}. {note}", text.trim_end_matches('.')))
}

/// In a message, `[a](b)` would be a link and `{0}` a placeholder.
fn text(words: &str) -> Value {
    let escaped = printable(words).replace('{', "{{").replace('}', "}}");
    // Activities have brackets in their names, and most viewers would show the backslashes.
    let has_link = escaped.contains("](");
    json!({ "text": if has_link { escaped.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]") } else { escaped } })
}
