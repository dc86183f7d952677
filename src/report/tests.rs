//! The renderers on reports made by hand, with no language involved.

use super::*;
use crate::model::{self, Counterexample, Finding, Kind, TypeVerdict};
use crate::search::{End, Limit, Options, Outcome};
use crate::source::{Diagnostic, FileId, SourceMap, Span};

const PROGRAM: &str = "finish {\n\tasync work();\n\tadvance();\n}\n";
const FIXTURE: &str = include_str!("../../tests/fixtures/report-schema-1.json");

fn sources() -> SourceMap {
    let mut sources = SourceMap::default();
    sources.add("a.x10", PROGRAM);
    sources
}

fn span(text: &str) -> Option<Span> {
    PROGRAM.find(text).map(|start| Span::new(FileId(0), start, start + text.len()))
}

fn step(activity: &str, action: &str, at: &str, link: model::Link) -> model::Step {
    model::Step { span: span(at), links: vec![link], ..model::Step::new(activity, action) }
}

/// main spawns `workers`, which pass one phase and then wait for main, while main waits for them.
fn deadlock(workers: usize) -> Counterexample {
    use model::Link::*;
    let names: Vec<String> = (1..=workers).map(|index| format!("worker {index}")).collect();
    let spawns = names.iter().map(|name| step("main", &format!("spawns {name}"), "async", Spawns(name.clone())));
    let arrivals = names.iter().map(|name| step(name, "resumes c", "advance()", Arrives("c, phase 1".into())));
    let passes = names.iter().map(|name| step(name, "advances c", "advance()", Passes("c, phase 1".into())));
    let wait = |activity: &str, reason: &str, at: &str, blockers: Vec<String>| model::Wait {
        activity: activity.into(),
        reason: reason.into(),
        span: span(at),
        blockers,
    };
    let mut waits = vec![wait("main", "waits at the finish", PROGRAM.trim_end(), names.clone())];
    waits.extend(names.iter().map(|name| wait(name, "waits for clock c", "advance()", vec!["main".into()])));
    Counterexample {
        finding: Finding { waits, ..Finding::new(Kind::Deadlock, "no activity can go on") },
        trace: spawns.chain(arrivals).chain(passes).collect(),
        loop_start: None,
        schedule: vec![(0, 3 * workers as u32)],
        lead_in: None,
        account: Default::default(),
    }
}

fn report(end: End, counterexamples: Vec<Counterexample>) -> Report {
    let outcome = Outcome {
        advice: None,
        doubt: None,
        end,
        counterexamples,
        states: 1200,
        transitions: 3100,
        depth: 7,
        assumptions: vec!["2 places".into()],
        obstacle: None,
        processes: Vec::new(),
        results: Vec::new(),
        coverage: None,
        graph: None,
    };
    let options = Options { max_states: Some(1200), ..Options::default() };
    Report::of_search(&outcome, &options, &TypeVerdict::WellTyped, &sources())
}

fn plain(report: &Report) -> String {
    text(report, &sources(), TextStyle::default())
}

/// One that uses every field of the schema.
fn full_report() -> Report {
    let sources = sources();
    let mut found = deadlock(1);
    found.trace[2].rule = Some("R-next".into());
    found.trace[2].links.push(model::Link::Joins("helper".into()));
    found.loop_start = Some(2);
    found.finding.rule = Some("E-act".into());
    found.finding.notes.push("a note".into());
    let mark =
        model::Mark { activity: "worker 1".into(), text: "resumes c".into(), span: span("advance"), step: Some(1) };
    found.finding.marks.push(mark);
    let error = Diagnostic::at(span("work").unwrap(), "no such method").note("a note");
    let model = ModelOptions {
        class_path: Vec::new(),
        timeouts: None,
        spurious_wakeups: false,
        dialect: None,
        ifdef: Vec::new(),
        stdin: None,
        seed: None,
        language: "x10".into(),
        paths: vec!["a.x10".into()],
        source_path: vec!["lib".into()],
        defines: [("N".into(), "3".into())].into(),
        main: Some("A".into()),
        arguments: vec!["first".into()],
        places: Some(2),
        processors: Some(3),
        rules: Some("repaired".into()),
        reduce: vec!["all".into()],
        ignore: vec![Kind::DataRace],
    };
    Report {
        version: "0.1.0".into(),
        errors: vec![Message::of(&error, &sources)],
        program: Some(PROGRAM.into()),
        model: Some(model),
        sources: vec![Source::of(sources.file(FileId(0)))],
        ..report(End::Limit(Limit::States), vec![found])
    }
}

#[test]
fn schema_1_is_written_and_read_as_in_its_fixture() {
    assert_eq!(full_report().to_json(), FIXTURE);
    assert_eq!(serde_json::from_str::<Report>(FIXTURE).unwrap(), full_report());
}

#[test]
fn only_a_complete_search_is_verified() {
    assert_eq!(report(End::Complete, vec![]).verdict, Verdict::Verified);
    assert_eq!(report(End::Complete, vec![deadlock(1)]).verdict, Verdict::Violation);
    assert_eq!(report(End::Unsupported, vec![]).verdict, Verdict::Unsupported);
    let limits = [Limit::States, Limit::Memory, Limit::Time, Limit::Interrupt, Limit::Model].map(End::Limit);
    for end in limits.into_iter().chain([End::Violation, End::Failed("a panic".into())]) {
        let report = report(end, vec![]);
        assert_eq!((report.verdict, report.stopped.is_some()), (Verdict::Inconclusive, true));
    }
}

#[test]
fn an_inconclusive_run_says_what_it_covered() {
    let expected = "\
warning: the search reached the limit of 1,200 states
 |
 = note: --max-states sets it

types: well-typed
assuming: 2 places
inconclusive: no violation in the part explored, which is complete to depth 7 (1,200 states, 3,100 transitions)
";
    assert_eq!(plain(&report(End::Limit(Limit::States), vec![])), expected);
}

#[test]
fn a_deadlock_shows_who_waits_where_and_for_whom() {
    let expected = "\
error[deadlock]: no activity can go on
 --> a.x10:1:1
  |
1 | finish {
  | ^^^^^^^^ main waits at the finish, held up by worker 1
2 |     async work();
3 |     advance();
  |     ^^^^^^^^^ worker 1 waits for clock c, held up by main
  |
  = note: each waits for the next: main -> worker 1 -> main

trace: 3 steps in a.x10
  1  main      line 2  spawns worker 1
  2  worker 1  line 3  resumes c
  3  worker 1  line 3  advances c

types: well-typed
assuming: 2 places
violation: deadlock (1,200 states, 3,100 transitions)
";
    assert_eq!(plain(&report(End::Violation, vec![deadlock(1)])), expected);
}

#[test]
fn thousands_of_steps_and_waiters_fit_on_a_page() {
    let report = report(End::Violation, vec![deadlock(5000)]);
    let folded = plain(&report);
    assert!(folded.lines().count() < 70, "{folded}");
    for wanted in ["each of worker 1, worker 2 and 4,998 others waits for clock c", "worker 1     line 3  advances c"] {
        assert!(folded.contains(wanted), "{folded}");
    }
    let full = text(&report, &sources(), TextStyle { full_trace: true, ..TextStyle::default() });
    assert_eq!(full.lines().filter(|line| line.contains("  line ")).count(), 15_000);
    let drawing = dot::counterexample(&report.violations[0], false);
    assert!(drawing.lines().count() < 200 && drawing.contains("like 4,996 others"), "{drawing}");
}

#[test]
fn folding_accounts_for_every_step_once() {
    let violation = Violation::of(&deadlock(30), &sources());
    for most in [0, 1, 5, 40, 89, 90, 91] {
        let covered =
            story::fold(&violation, most, |step| step.activity != "worker 7").into_iter().flat_map(|row| match row {
                story::Row::Step(index) => index..index + 1,
                story::Row::Gap(steps) => steps,
            });
        assert!(covered.eq(0..90), "at most {most}");
    }
}

#[test]
fn the_users_text_cannot_steer_a_terminal() {
    const HOSTILE: &str = "\u{1b}[2J\u{9b}\u{7}\r\u{202e}時";
    let mut sources = SourceMap::default();
    let everywhere = Some(Span::new(sources.add(HOSTILE, HOSTILE), 0, HOSTILE.len()));
    let hostile = || HOSTILE.to_string();
    let finding = Finding {
        rule: Some(hostile()),
        marks: vec![model::Mark { activity: hostile(), text: hostile(), span: everywhere, step: Some(0) }],
        waits: vec![model::Wait { activity: hostile(), reason: hostile(), span: None, blockers: vec![hostile()] }],
        notes: vec![hostile()],
        ..Finding::new(Kind::Assertion, HOSTILE)
    };
    let trace = vec![model::Step { span: everywhere, rule: Some(hostile()), ..model::Step::new(HOSTILE, HOSTILE) }];
    let violation = Violation::of(
        &Counterexample {
            finding,
            trace,
            loop_start: None,
            schedule: vec![],
            lead_in: None,
            account: Default::default(),
        },
        &sources,
    );
    let drawing = dot::counterexample(&violation, false);
    let report = Report { violations: vec![violation], assumptions: vec![hostile()], ..report(End::Violation, vec![]) };
    for shown in [text(&report, &sources, TextStyle::default()), drawing] {
        assert!(shown.contains('時') && !shown.contains(|c| c != '\n' && words::is_unprintable(c)), "{shown:?}");
    }
}
