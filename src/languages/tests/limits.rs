//! A timeout at every point of a run. The clock moves only when it is looked at, so no test waits.

use super::{Language, load};
use crate::frontend::Checkable;
use crate::model::{Account, Kind};
use crate::schedule::{Sampling, Saved, Schedule};
use crate::search::{Budget, End, Limit, Monitor, Options, Outcome};
use crate::source::SourceMap;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

const FAULTY: [(Language, Kind, &str); 7] = [
    (
        Language::X10,
        Kind::Assertion,
        "var x:Long = 0; finish for (i in 1..3) async for (k in 1..2) atomic x = x * 2 + i; assert x < 130;",
    ),
    (
        Language::X10,
        Kind::Assertion,
        "val a = new Rail[Long](1); finish async {} for (i in 1..30000) a(0)++; assert a(0) < 9;",
    ),
    (Language::X10, Kind::DataRace, "var x:Long = 0; finish for (i in 1..3) async { atomic x *= i; if (i > 1) x++; }"),
    (
        Language::X10,
        Kind::Deadlock,
        "val t = new Rail[Boolean](3);
        for (i in 0..2) async { when (!t(i)) t(i) = true; when (!t((i + 1) % 3)) {} atomic t(i) = false; }",
    ),
    (
        Language::X10,
        Kind::Livelock,
        "var x:Long = 0; finish for (i in 1..3) async { var n:Long = 0; while (n != 7) atomic { x = (x + i) % 3; n = x; } }",
    ),
    (
        Language::Clocks,
        Kind::Deadlock,
        "let x = makeClock in (async (a(); b()); finish async x (c(); resume x; next; drop x); drop x)",
    ),
    (Language::Mil, Kind::Deadlock, include_str!("../../../models/mil/philosophers.mil")),
];

/// The timeout comes after `looks` looks at the clock, and each overtime lasts for `spare` more.
fn ticking(looks: u32, spare: u32) -> Options {
    let tick = Duration::from_secs(1) / spare;
    let monitor = Arc::new(Monitor { tick: Some(tick), ..Monitor::default() });
    Options { timeout: Some(tick * looks), threads: Some(1), monitor, ..Options::default() }
}

/// Runs with ever later timeouts until one is not reached. Gives the accounts on the way.
fn sweep(program: &dyn Checkable, sources: &SourceMap, kind: Kind, run: impl Fn(&Options) -> Outcome) -> Vec<Account> {
    let mut accounts = Vec::new();
    for looks in std::iter::successors(Some(0), |looks| Some(looks + 1 + looks / 4)) {
        let outcome = run(&ticking(looks, 2));
        let [found] = &outcome.counterexamples[..] else {
            assert_eq!((outcome.end, accounts.len()), (End::Limit(Limit::Time), 0), "{kind:?} after {looks} looks");
            continue;
        };
        assert_eq!(found.finding.kind, kind);
        assert_eq!(found.trace.is_empty(), matches!(found.account, Account::PlaceOnly | Account::ScheduleOnly));
        if found.account != Account::PlaceOnly && accounts.last() != Some(&found.account) {
            let saved = Saved { kind, schedule: Schedule::of(&found.schedule), lead_in: found.lead_in };
            let replayed = program.replay(sources, &saved, &Budget::unlimited()).found;
            assert!(replayed.iter().any(|again| !again.trace.is_empty()), "{found:?}");
        }
        accounts.push(found.account);
        if found.account.is_whole() {
            break;
        }
    }
    accounts
}

#[test]
fn a_violation_that_was_found_is_reported_wherever_the_timeout_falls() {
    let mut accounts = Vec::new();
    for (language, kind, text) in FAULTY {
        for reductions in ["all", "none"] {
            let (program, sources, _) = load(language, text, reductions, Default::default());
            accounts.extend(sweep(&*program, &sources, kind, |options| program.explore(&sources, options)));
        }
    }
    assert!(accounts.contains(&Account::PlaceOnly) && accounts.contains(&Account::ScheduleOnly), "{accounts:?}");
}

#[test]
fn a_simulation_keeps_its_violation_too() {
    let sampling = Sampling { seed: 1, runs: 1000, depth: 3, max_steps: 300 };
    for (language, kind, text) in FAULTY {
        let (program, sources, _) = load(language, text, "all", Default::default());
        let accounts =
            sweep(&*program, &sources, kind, |options| program.simulate(&sources, sampling, options).outcome);
        assert!(accounts.len() > 1, "{text}");
    }
}

#[test]
fn a_trace_that_there_is_no_time_to_minimise_is_told_as_it_is() {
    let (language, _, text) = FAULTY[0];
    let (program, sources, _) = load(language, text, "all", Default::default());
    let whole = ticking(u32::MAX, 100);
    program.explore(&sources, &whole);
    let looks = whole.monitor.ticks.load(Relaxed) as u32;
    let found = |looks| program.explore(&sources, &ticking(looks, 10)).counterexamples.pop();
    let mut all = (0..looks).rev().step_by(5).filter_map(found);
    assert!(all.any(|found| found.account == Account::Unminimised && !found.trace.is_empty()));
}

#[test]
fn a_search_stops_inside_a_wide_state_and_keeps_what_it_found_there() {
    let crowd = |failing: i32| {
        format!("var x:Long = 0; finish for (n in 1..3000) async atomic {{ x = 2 * x + n; assert n > {failing}; }}")
    };
    for reductions in ["all", "merge", "merge,cache", "por"] {
        let (program, sources, _) = load(Language::X10, &crowd(0), reductions, Default::default());
        let outcome = program.explore(&sources, &ticking(200, 2));
        assert_eq!((&outcome.end, outcome.transitions), (&End::Limit(Limit::Time), 1), "{reductions}");
    }
    let unawaited = crowd(3000).replace("finish ", "");
    let (program, sources, _) = load(Language::X10, &unawaited, "merge", Default::default());
    let outcome = program.explore(&sources, &ticking(200, 2));
    assert_eq!((&outcome.end, outcome.transitions), (&End::Violation, 1));
}
