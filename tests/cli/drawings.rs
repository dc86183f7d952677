//! DOT, as Graphviz reads it, and SVG.

use crate::common::{Run, Scratch, command, graphviz, json};
use crate::{DEADLOCK, RACE};
use serde_json::Value;

/// The report, and the SVG of what `option` draws.
fn drawn(option: &str, arguments: &[&str]) -> (Value, String) {
    let scratch = Scratch::empty();
    let path = scratch.path("out.dot");
    let report = json(&[&["explore", option, path.to_str().unwrap()], arguments].concat());
    (report, graphviz(&scratch.read("out.dot")))
}

fn count(svg: &str, class: &str) -> usize {
    svg.matches(&format!("class=\"{class}\"")).count()
}

fn arrows(svg: &str, relation: &str) -> usize {
    svg.matches(&format!("xlink:title=\"{relation}\"")).count()
}

#[test]
fn a_deadlock_has_its_lanes_and_its_cycle() {
    let (report, svg) = drawn("--dot", &[DEADLOCK]);
    assert_eq!(report["violations"][0]["cycle"].as_array().unwrap().len(), 2);
    assert_eq!((count(&svg, "cluster"), arrows(&svg, "spawn"), arrows(&svg, "waits for")), (2, 1, 2));
}

#[test]
fn a_race_joins_its_two_accesses() {
    let (report, svg) = drawn("--dot", &[RACE]);
    let marks = report["violations"][0]["marks"].as_array().unwrap();
    assert!(marks.len() == 2 && marks[0]["activity"] != marks[1]["activity"], "{report:#}");
    assert_eq!((count(&svg, "cluster"), arrows(&svg, "spawn"), arrows(&svg, "race")), (3, 2, 1));
}

#[test]
fn svg_needs_no_other_program_and_shows_what_dot_does() {
    let scratch = Scratch::empty();
    let run = Run::of(command(["explore", DEADLOCK, "--svg"]).arg(scratch.path("a.svg")).env("PATH", ""));
    let (own, (_, theirs)) = (String::from_utf8(scratch.read("a.svg")).unwrap(), drawn("--dot", &[DEADLOCK]));
    assert_eq!(run.code, Some(1));
    assert_eq!(
        ["lane", "card", "arrow"].map(|class| count(&own, class)),
        ["cluster", "node", "edge"].map(|class| count(&theirs, class))
    );
}

#[test]
fn joins_and_phases_have_their_arrows() {
    let scratch =
        Scratch::with(&[("a.x10", "clocked finish for (i in 1..2) clocked async Clock.advanceAll();\nassert false;")]);
    let (_, svg) = drawn("--dot", &[scratch.path("a.x10").to_str().unwrap(), "--full-trace"]);
    assert_eq!(arrows(&svg, "join"), 2);
    assert!(arrows(&svg, "phase") >= 4, "{svg}");
}

#[test]
fn thousands_of_steps_are_folded_unless_all_are_asked_for() {
    let scratch = Scratch::with(&[(
        "a.x10",
        "clocked finish for (i in 1..20) clocked async for (t in 1..50) Clock.advanceAll();\nassert false;",
    )]);
    let path = scratch.path("a.x10");
    let (report, folded) = drawn("--dot", &[path.to_str().unwrap()]);
    let steps = report["violations"][0]["trace"].as_array().unwrap().len();
    assert!(steps > 1000 && count(&folded, "node") < 150, "{steps} steps, {} nodes", count(&folded, "node"));
    let (_, full) = drawn("--dot", &[path.to_str().unwrap(), "--full-trace"]);
    assert!(count(&full, "node") > steps && count(&full, "cluster") == 21);
}

#[test]
fn the_state_graph_has_every_state_up_to_its_limit() {
    let mix = ["models/bench/mix.x10", "-D", "N=2", "-D", "K=2"];
    let (report, svg) = drawn("--graph", &mix);
    assert_eq!((&report["states"], &report["transitions"]), (&count(&svg, "node").into(), &count(&svg, "edge").into()));
    let (report, svg) = drawn("--graph", &[&mix[..], &["--graph-states", "3"]].concat());
    assert!(report["verdict"] == "verified" && count(&svg, "node") == 3 && svg.contains("there are more"));
}

#[cfg(unix)]
#[test]
fn the_users_text_stays_text() {
    let name = "a\"\\N<b>\n\u{1b}.x10";
    let program = r#"finish async throw new Exception("\"];\\N\\l<b>&amp;{|}\n\u001b[2J時計\\");"#;
    let scratch = Scratch::with(&[(name, program)]);
    let report = scratch.json(&["explore", name, "--dot", "trace.dot", "--graph", "states.dot"]);
    assert!(report["violations"][0]["message"].as_str().unwrap().contains("\"];\\N\\l<b>&amp;{|}\n\u{1b}[2J時計\\"));
    assert_eq!(report["sources"][0]["file"], name);

    let svg = graphviz(&scratch.read("trace.dot"));
    assert!(svg.contains(r"&quot;];\N\l&lt;b&gt;&amp;amp;{|}\n\u{1b}[2J時計\"), "{svg}");
    assert!(svg.contains(r"a&quot;\N&lt;b&gt;\n\u{1b}.x10"), "{svg}");
    assert!(!graphviz(&scratch.read("states.dot")).contains("<b>"));
    let text = scratch.x10mc(&["explore", name]).stdout;
    assert!(text.contains("時計") && !text.contains('\u{1b}'), "{text}");
}
