//! The commands and outputs beside `explore`'s text. The tests of the models have clusters, `--audit` and `replay`.

use crate::common::{Scratch, kinds};
use crate::program;
use std::collections::BTreeSet;

const LOST_UPDATE: &str = "Thread t = new Thread(() -> count = count + 1); t.start(); count = count + 1; t.join();";

fn scratch(main: &str) -> Scratch {
    Scratch::with(&[("Main.java", program("static volatile int count;", main))])
}

#[test]
fn outcomes_lists_what_is_printed_or_observed() {
    let scratch = scratch(&format!("{LOST_UPDATE} System.out.println(count);"));
    let results = |options: &[&str], key: &str| {
        let report = scratch.json(&[&["outcomes", "Main.java"], options].concat());
        let all = report["outcomes"].as_array().unwrap().iter();
        all.map(|outcome| outcome.pointer(key).unwrap().as_str().unwrap().to_owned()).collect::<BTreeSet<_>>()
    };
    assert_eq!(results(&[], "/output"), ["1\n".into(), "2\n".into()].into());
    assert_eq!(results(&["--observe", "count"], "/observed/count"), ["1".into(), "2".into()].into());
}

#[test]
fn a_daemon_may_print_any_part_of_its_text() {
    let main =
        "Thread t = new Thread(() -> { System.out.print(1); System.out.print(2); }); t.setDaemon(true); t.start();";
    assert_eq!(scratch(main).json(&["outcomes", "Main.java"])["outcomes"].as_array().unwrap().len(), 3);
}

#[test]
fn simulate_finds_a_bug_and_lets_time_outs_expire() {
    let main = format!("new CountDownLatch(1).await(1, TimeUnit.SECONDS); {LOST_UPDATE} assert count == 2;");
    assert_eq!(kinds(&scratch(&main).json(&["simulate", "Main.java"])), ["assertion"].into());
}

#[test]
fn a_report_replays_with_its_options() {
    let scratch = scratch(
        "CountDownLatch l = new CountDownLatch(1); new Thread(l::countDown).start(); assert l.await(1, TimeUnit.DAYS);",
    );
    let report = scratch.json(&["explore", "Main.java", "--timeouts", "any"]);
    std::fs::write(scratch.path("report.json"), report.to_string()).unwrap();
    assert_eq!(scratch.json(&["replay", "report.json"])["violations"], report["violations"]);
}

#[test]
fn coverage_lists_the_lines_that_no_schedule_reaches() {
    let report = scratch(&format!("{LOST_UPDATE}\nif (count == 1)\ncount = 5;\nif (count == 0)\ncount = 6;")).json(&[
        "explore",
        "Main.java",
        "--coverage",
    ]);
    let lines: Vec<_> =
        report["coverage"]["unreached"].as_array().unwrap().iter().map(|place| &place["line"]).collect();
    assert_eq!(lines, [9]);
}

#[test]
fn sarif_and_the_page_show_the_source() {
    let scratch = scratch(&format!("{LOST_UPDATE}\nassert count == 2;"));
    let run = scratch.x10mc(&["--format", "sarif", "explore", "Main.java", "--html", "page.html"]);
    let sarif: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let place = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!((&place["artifactLocation"]["uri"], &place["region"]["startLine"]), (&"Main.java".into(), &6.into()));
    assert!(String::from_utf8(scratch.read("page.html")).unwrap().contains("assert count == 2;"));
}

#[test]
fn a_checkpoint_resumes_only_the_same_program() {
    let main = |threads: u32| {
        format!("for (int i = 0; i < {threads}; i++) {{ int k = i; new Thread(() -> count = count + k).start(); }}")
    };
    let scratch = scratch(&main(5));
    let whole = scratch.json(&["explore", "Main.java"]);
    assert_eq!(
        scratch.json(&["explore", "Main.java", "--checkpoint", "saved", "--max-states", "50"])["verdict"],
        "inconclusive"
    );
    let resumed = scratch.json(&["explore", "Main.java", "--resume", "saved"]);
    assert_eq!((&resumed["verdict"], &resumed["states"]), (&"verified".into(), &whole["states"]));
    std::fs::write(scratch.path("Main.java"), program("static volatile int count;", &main(4))).unwrap();
    assert_eq!(scratch.json(&["explore", "Main.java", "--resume", "saved"])["verdict"], "invalid");
}
