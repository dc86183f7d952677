//! Traces and hints speak Java.

use crate::common::{Scratch, json, x10mc};
use crate::program;
use rayon::prelude::*;

#[test]
fn each_usual_mistake_gets_its_hint() {
    HINTS.par_iter().for_each(|(model, mistake)| {
        let report = json(&["explore", &format!("models/java/{model}.java")]);
        let hints = report["violations"][0]["hints"].as_array().unwrap_or_else(|| panic!("{model} gets no hint"));
        assert_eq!(hints.iter().map(|hint| &hint["mistake"]).collect::<Vec<_>>(), [mistake], "{model}");
    });
}

const HINTS: [(&str, &str); 8] = [
    ("EarlyAdvance", "registered-too-late"),
    ("PartiesLeftBehind", "party-never-leaves"),
    ("PoolTooSmall", "pool-too-small"),
    ("PoolNeverShutDown", "pool-never-shut-down"),
    ("LostNotify", "lost-notify"),
    ("OneBarrierTooFew", "barrier-too-few"),
    ("OppositeLockOrder", "opposite-lock-order"),
    ("Sleepy", "relies-on-sleep"),
];

#[test]
fn the_readme_shows_what_is_printed() {
    let transcript =
        include_str!("../../README.md").split("```console\n$ x10mc ").nth(1).unwrap().split("```").next().unwrap();
    let (line, shown) = transcript.split_once('\n').unwrap();
    let printed = x10mc(&line.split(' ').collect::<Vec<_>>()).stdout;
    assert!(line.ends_with(".java") && printed.contains(shown), "{printed}");
}

#[test]
fn a_deadlock_at_a_barrier_says_its_parties_and_who_is_missing() {
    let printed = x10mc(&["explore", "models/java/ParentStaysRegistered.java"]).stdout;
    assert!(printed.contains("lacks 1 of its 4 parties, held up by main"), "{printed}");
    assert!(printed.contains("main waits for Thread-0 to end"), "{printed}");
}

#[test]
fn a_race_names_its_threads_its_element_and_their_calls() {
    let members = "static void bump(int[] cells, int i) {\ncells[i]++;\n}";
    let main = "int[] cells = new int[3];\nnew Thread(() -> bump(cells, 2), \"helper\").start();\nbump(cells, 2);";
    let printed = Scratch::with(&[("Main.java", program(members, main))]).x10mc(&["explore", "Main.java"]).stdout;
    for words in ["helper", "to cells[2]", "main is in Main.bump (Main.java:4), called from Main.main (Main.java:9)"] {
        assert!(printed.contains(words), "no `{words}` in {printed}");
    }
}
