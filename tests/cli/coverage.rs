//! `--coverage`, and the warnings of a verified run.

use crate::common::{Scratch, explore, json};
use serde_json::Value;

fn unreached_lines(report: &Value) -> Vec<u64> {
    report["coverage"]["unreached"].as_array().unwrap().iter().map(|place| place["line"].as_u64().unwrap()).collect()
}

/// The lines of `program` that end in `// never`.
fn marked_lines(program: &str) -> Vec<u64> {
    (1..).zip(program.lines()).filter(|(_, line)| line.ends_with("// never")).map(|(number, _)| number).collect()
}

fn warnings(report: &Value) -> Vec<&str> {
    report["warnings"].as_array().into_iter().flatten().map(|warning| warning["kind"].as_str().unwrap()).collect()
}

const X10: &str = "public class A {
    static val DEBUG = false;
    var x:Long = 1;
    def unused() {
        x = 0; // never
    }
    def twice[T](value:T) = [value, value];
    def run() {
        finish { async atomic x *= 2; async atomic x += 3; }
        if (x == 5) Console.OUT.println(twice(1));
        if (x == 8) Console.OUT.println(twice(true));
        if (x == 4)
            x = 0; // never
        if (DEBUG)
            Console.OUT.println(x); // never
        switch (x as Int) {
            case 1n: val y = 1; // never
            default: val z = 2;
        }
        try { for (var k:Long = 0; k < 2; k++) continue; } catch (e:Exception) {
            x = 0; // never
        } finally { x = 5; }
        val [p, q] = Point.make(1, 2);
        outer: while (true) do break outer; while (true);
        at (here) { val r = new Rail[Long](2, (i:Long) => i); }
    }
    public static def main(Rail[String]) { new A().run(); }
}";

#[test]
fn exactly_the_statements_that_no_schedule_reaches_are_listed() {
    let report = explore(X10, &["--coverage"]);
    assert_eq!((unreached_lines(&report), &report["coverage"]["complete"]), (marked_lines(X10), &true.into()));
    assert!(explore(X10, &[])["coverage"].is_null());
    let scratch = Scratch::with(&[("A.x10", X10)]);
    assert!(
        scratch.x10mc(&["explore", "A.x10", "--coverage"]).stdout.contains("  A.x10:15:13  Console.OUT.println(x);\n")
    );
}

#[test]
fn the_calculi_have_coverage_too() {
    let clocks = "async work();\nif (*) one() else other();\nfor (i = 0; i < 0; i++)\nidle() // never";
    assert_eq!(unreached_lines(&explore(clocks, &["--lang", "clocks", "--coverage"])), [4]);
    let mil = "main () {\n r1 := 1\n if r1 = 0 jump other\n done\n}\nother () {\n r2 := 2\n done\n}";
    assert_eq!(unreached_lines(&explore(mil, &["--lang", "mil", "--coverage"])), [7]);
}

#[test]
fn coverage_adds_up_over_processes_and_over_a_resumed_search() {
    let clocks = "for (i = 0; i < 3; i++) async (if (*) one() else other());\nif (*) last() else (); \nif (1 < 0)\nidle() // never";
    for (name, program) in [("A.x10", X10), ("a.clocks", clocks)] {
        let scratch = Scratch::with(&[(name, program)]);
        let run = |options: &[&str]| scratch.json(&[&["explore", name, "--coverage"], options].concat());
        assert_eq!(unreached_lines(&run(&["--local-cluster", "3"])), marked_lines(program));
        assert_eq!(run(&["--checkpoint", "saved", "--max-states", "2"])["coverage"]["complete"], false);
        assert_eq!(unreached_lines(&run(&["--resume", "saved"])), marked_lines(program));
    }
}

#[test]
fn a_search_that_stops_early_and_a_simulation_claim_nothing() {
    assert_eq!(json(&["explore", crate::DEADLOCK, "--coverage"])["coverage"]["complete"], false);
    assert_eq!(json(&["simulate", crate::SAFE, "--coverage"])["coverage"]["complete"], false);
}

#[test]
fn a_verified_run_warns_of_an_idle_assertion_and_of_no_activity() {
    let report = explore("var x:Long = 0;\nfinish async x = 1;\nif (x == 0)\n  assert x > 5;\nassert x == 1;", &[]);
    assert_eq!((warnings(&report), &report["warnings"][0]["line"]), (vec!["assertion-never-ran"], &4.into()));
    assert_eq!(report["verdict"], "verified");
    assert_eq!(warnings(&explore("val N = 0;\nfor (i in 1..N) async {}", &[])), ["no-activity-spawned"]);
    assert_eq!(warnings(&explore("finish work()", &["--lang", "phasers"])), ["no-activity-spawned"]);
    assert_eq!(warnings(&explore("main () {\n done\n}", &["--lang", "mil"])), ["no-activity-spawned"]);
}

#[test]
fn there_is_no_warning_without_cause() {
    assert_eq!(warnings(&explore("var x:Long = 0;\nfinish async x = 1;\nif (x == 0) assert false;", &[])), [""; 0]);
    assert_eq!(warnings(&explore("val x = 1;\nassert x == 2;\nassert x == 1;", &[])), [""; 0]);
    assert_eq!(warnings(&json(&["explore", "models/mil/philosophers-ordered.mil"])), [""; 0]);
}

#[test]
fn a_verified_run_that_leaves_early_says_how_little_ran() {
    let work = "val a = new Rail[Long](2); var sum:Long = 0;
        finish for (i in 0..1) async a(i) = i;
        for (value in a) sum += value;
        Console.OUT.println(sum);";
    let program = |body: String| format!("class A {{ public static def main(args:Rail[String]) {{\n{body} }} }}");
    let usage = program(format!("if (args.size == 0) {{ Console.ERR.println(\"usage\"); return; }}\n{work}"));
    let report = explore(&usage, &[]);
    assert_eq!(warnings(&report), ["no-activity-spawned", "little-ran"]);
    assert_eq!(report["warnings"][1]["message"], "an execution runs only 3 of the program's 12 statements");
    assert_eq!(warnings(&explore(&usage, &["--", "1"])), [""; 0]);

    let caught = program(format!("try {{ val n = Long.parse(args(0));\n{work} }} catch (Exception) {{ }}"));
    assert_eq!(warnings(&explore(&caught, &[])), ["no-activity-spawned", "little-ran"]);
}
