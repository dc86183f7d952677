use crate::calculi::phased::Dialect::Clocks;
use crate::calculi::phased::tests::{check_table, first_violation, load};
use crate::model::Rules::{Published, Repaired};
use crate::model::{Link, Reductions};
use crate::search::Options;

#[test]
fn repaired_rules() {
    check_table(
        Clocks,
        Repaired,
        &[
            ("makeClock", "T-program.drops", "E-act"),
            ("drop ()", "T-drop.held", "E-drop"),
            ("let x = makeClock in drop x; drop x", "T-drop.held", "E-drop"),
            ("let x = makeClock in drop x; resume x", "T-resume.held", "E-resume"),
            ("let x = makeClock in drop x; x", "T-value.held", "safe"),
            ("let x = makeClock in drop x; async x (drop x)", "T-clock-seq.held", "E-async"),
            ("let x = makeClock in resume x; resume x; drop x", "T-resume.unresumed", "E-resume"),
            ("let x = makeClock in next; drop x", "T-next.resumed", "E-next1"),
            ("let x = makeClock in async x (); drop x", "T-async.drops", "E-act"),
            ("let x = makeClock in async x x (drop x); drop x", "T-clock-seq.distinct", "safe"),
            ("let x = makeClock in finish (); drop x", "", "safe"),
            ("let x = makeClock in finish next; drop x", "", "safe"),
            ("let x = makeClock in finish resume x; drop x", "T-resume.held", "E-resume"),
            ("let x = makeClock in finish async x (drop x); drop x", "T-clock-seq.held", "safe"),
            (
                "let x = makeClock in finish finish async x (resume x; next; drop x); drop x",
                "T-clock-seq.held",
                "deadlock",
            ),
            ("finish makeClock", "T-finish.drops", "E-act"),
            ("let x = makeClock in let y = finish x in drop y", "T-value.held", "safe"),
            ("let x = makeClock in while (*) resume x; drop x", "T-loop.invariant", "E-resume"),
            ("let x = makeClock in for (int j=0; j<1; j++) resume x; drop x", "T-loop.invariant", "safe"),
            ("while (*) let x = makeClock in (resume x; next; drop x)", "", "safe"),
            ("let x = makeClock in if (*) drop x", "T-if.effect", "E-act"),
            ("let x = makeClock in let y = if (*) x else () in drop y", "T-if.type", "E-drop"),
            // Once the clock has moved on, R-resume discards a second `resume`.
            (
                "let x = makeClock in resume x; finish async x (next; drop x); resume x; drop x",
                "T-clock-seq.held T-next.resumed T-resume.unresumed",
                "safe",
            ),
        ],
    );
}

#[test]
fn published_rules() {
    check_table(
        Clocks,
        Published,
        &[
            ("makeClock", "", "E-act"),
            ("let x = makeClock in finish (); drop x", "", "E-act"),
            ("let x = makeClock in finish (drop x); drop x", "T-drop.held", "E-drop"),
            ("let x = makeClock in resume x; async x (next; drop x); async x (next; drop x); drop x", "", "E-next1"),
            ("let x = makeClock in async x (resume x; next; drop x); resume x; next; drop x", "", "safe"),
        ],
    );
}

#[test]
fn clocked_is_sugar() {
    check_table(
        Clocks,
        Repaired,
        &[
            ("clocked finish (clocked async (next; next); next)", "", "safe"),
            ("clocked finish (async next; finish next; clocked finish clocked async next)", "", "safe"),
            ("clocked finish async clocked async ()", "T-clock-seq.held", "E-async"),
            ("clocked finish finish clocked async next", "T-clock-seq.held", "deadlock"),
        ],
    );
    let size = |text| {
        let outcome = load(Clocks, Repaired, text).explore(Reductions::NONE, &Options::default());
        (outcome.states, outcome.transitions)
    };
    assert_eq!(
        size("clocked finish (clocked async (a(); next); next)"),
        size("finish let c = makeClock in (async c (a(); resume c; next; drop c); resume c; next; drop c)")
    );
}

#[test]
fn traces_name_rules_links_and_blockers() {
    let text = "let x = makeClock in resume x; next; finish (); finish async x (resume x; next; drop x)";
    let found = first_violation(&load(Clocks, Repaired, text)).unwrap();
    let steps: Vec<_> =
        found.trace.iter().map(|step| (step.rule.as_deref().unwrap(), step.links.first().cloned())).collect();
    assert_eq!(
        steps,
        [
            ("R-make", None),
            ("R-resume", Some(Link::Arrives("x, phase 0".into()))),
            ("R-next", Some(Link::Passes("x, phase 0".into()))),
            ("R-finish", Some(Link::Spawns("a2".into()))),
            ("R-join", Some(Link::Joins("a2".into()))),
            ("R-finish", Some(Link::Spawns("a3".into()))),
            ("R-async", Some(Link::Spawns("a4".into()))),
            ("R-resume", Some(Link::Arrives("x, phase 1".into()))),
        ]
    );
    let waits = found.finding.waits.iter().map(|wait| format!("{} {} {:?}", wait.activity, wait.reason, wait.blockers));
    assert_eq!(
        waits.collect::<Vec<_>>(),
        [r#"a1 waits for its finish to end ["a4"]"#, r#"a4 waits for clock x to leave phase 1 ["a1"]"#]
    );
}
