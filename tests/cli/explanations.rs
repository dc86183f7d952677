//! Minimised traces, what their steps change, and hints.

use crate::common::{explore, json, x10mc};
use serde_json::{Value, json};

fn trace(report: &Value) -> &[Value] {
    report["violations"][0]["trace"].as_array().unwrap_or_else(|| panic!("{report:#}"))
}

/// The steps that bear on the failure.
fn story(report: &Value) -> Vec<String> {
    let words = |step: &Value| format!("{} {}", step["activity"].as_str().unwrap(), step["action"].as_str().unwrap());
    trace(report).iter().filter(|step| step["aside"] != true).map(words).collect()
}

fn turns(report: &Value) -> usize {
    trace(report).chunk_by(|one, next| one["activity"] == next["activity"]).count()
}

fn mistakes(report: &Value) -> Vec<&str> {
    assert_eq!(report["verdict"], "violation", "{report:#}");
    report["violations"][0]["hints"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|hint| hint["mistake"].as_str().unwrap())
        .collect()
}

const LOST_UPDATE: &str = "var sum:Long = 0;
    finish for (i in 1..3) async for (k in 1..3) { var seen:Long = 0; atomic seen = sum; atomic sum = seen + 1; }
    assert sum == 9;";

#[test]
fn a_lost_update_has_one_interruption_however_it_was_found() {
    // main, one worker twice, the two others, and main again.
    for options in [&[][..], &["--reduce", "merge"], &["--reduce", "symmetry,dead"]] {
        assert_eq!(turns(&explore(LOST_UPDATE, options)), 6, "{options:?}");
    }
    let scratch = crate::common::Scratch::with(&[("a.x10", LOST_UPDATE)]);
    for seed in ["1", "2", "3"] {
        assert_eq!(turns(&scratch.json(&["simulate", "a.x10", "--seed", seed])), 6, "seed {seed}");
    }
}

#[test]
fn each_philosopher_of_mil_has_one_turn() {
    for command in ["explore", "simulate"] {
        let report = json(&[command, "models/mil/philosophers.mil"]);
        assert!(turns(&report) == 4 && trace(&report).len() < 30, "{command}: {:#?}", story(&report));
        assert_eq!(report["violations"][0]["cycle"].as_array().unwrap().len(), 3);
    }
}

#[test]
fn bystanders_are_folded_but_an_overwritten_write_is_not() {
    let program = "val a = new Rail[Long](100);
        finish for (i in 0..99) async atomic a(i == 7 || i == 9 ? 7 : i) = i;
        assert a(7) == 0;";
    let report = explore(program, &[]);
    let mut involved: Vec<_> = story(&report).iter().map(|step| step.split(' ').next().unwrap().to_owned()).collect();
    involved.sort();
    involved.dedup();
    assert_eq!(involved, ["async@2[7]", "async@2[9]", "main"]);
    assert!(story(&report).len() < 15 && trace(&report).len() > 300);
}

#[test]
fn an_activity_that_ended_with_the_lock_is_no_bystander() {
    let program = "import x10.util.concurrent.Lock;\nval lock = new Lock();\nfinish async lock.lock();\nlock.lock();";
    assert!(story(&explore(program, &[])).iter().any(|step| step.starts_with("async@3 calls Lock.lock")));
}

#[test]
fn activities_are_named_by_line_and_index_in_every_language() {
    let started = |report: &Value| -> Vec<Value> {
        trace(report).iter().map(|step| step["links"][0]["spawns"].clone()).filter(|name| !name.is_null()).collect()
    };
    let x10 =
        explore("val c = Clock.make();\nfinish for (i in 4..5) for (j in 1..1)\nasync clocked(c) c.advance();", &[]);
    assert_eq!(started(&x10), ["async@3[1]", "async@3[1]#2"]);
    let clocks = "let x = makeClock in (\nfinish (\nfor (i = 0; i < 2; i++) async x (resume x; next; drop x)); drop x)";
    assert_eq!(started(&explore(clocks, &["--lang", "clocks"])), ["finish@2", "async@3[0]", "async@3[1]"]);
    assert_eq!(started(&json(&["explore", "models/mil/philosophers.mil"])), ["hungry@11", "hungry@12", "hungry@13"]);
}

#[test]
fn a_step_lists_the_values_that_it_changes_and_no_others() {
    let program = "val a = new Rail[Long](2);
        async atomic { val old = a(0); a(0) = old + 5; a(1) = 0; }
        when (a(0) == 5) assert a(1) == 1;";
    let report = explore(program, &[]);
    let block = trace(&report).iter().find(|step| step["activity"] == "async@2").unwrap();
    assert_eq!(
        block["changes"],
        json!([{ "name": "old", "value": "0" }, { "name": "a(0)", "was": "0", "value": "5" }])
    );
}

#[test]
fn a_step_says_how_its_activity_stands_with_the_clocks() {
    let report =
        explore("val c = Clock.make();\nasync clocked(c) c.advance();\nc.advance();\nc.drop();\nassert false;", &[]);
    let of_main =
        trace(&report).iter().flat_map(|step| step["clocks"].as_array()).flatten().filter(|it| it["member"] == "main");
    let standings: Vec<_> = of_main.map(|change| change["standing"].clone()).collect();
    assert_eq!(standings[0], json!({ "phase": 1, "resumed": false }));
    assert_eq!(standings[standings.len() - 2..], [json!({ "phase": 2, "resumed": false }), Value::Null]);
}

#[test]
fn each_common_mistake_gets_its_hint() {
    let models: [(&[&str], &str); 13] = [
        (&["x10/held_clock.x10"], "clock-held-at-finish"),
        (&["x10/two_clocks.x10"], "opposite-clock-order"),
        (&["x10/lost_wakeup.x10"], "plain-write-to-guard"),
        (&["x10/lost_wakeup.x10", "--ignore", "data-race"], "plain-write-to-guard"),
        (&["x10/stencil.x10"], "missing-advance"),
        (&["x10/late_write.x10"], "early-resume"),
        (&["x10/sleepy.x10"], "relies-on-sleep"),
        (&["x10/unregistered.x10"], "unregistered-clock"),
        (&["bench/philosophers_bug.x10"], "opposite-lock-order"),
        (&["clocks/example6-finish-deadlock.clocks"], "clock-held-at-finish"),
        (&["phasers/listing1-missing-drop.phasers"], "missing-drop"),
        (&["phasers/listing2-missing-arrive.phasers"], "missing-resume"),
        (&["mil/philosophers.mil"], "opposite-lock-order"),
    ];
    for (arguments, mistake) in models {
        let path = format!("models/{}", arguments[0]);
        let arguments = [&["explore", &path], &arguments[1..]].concat();
        assert_eq!(mistakes(&json(&arguments)), [mistake], "{path}");
        assert!(x10mc(&arguments).stdout.contains("= help: "), "{path}");
    }
}

#[test]
fn a_hint_sees_through_calls_and_nesting() {
    let programs = [
        (
            "val c = Clock.make();\nfinish async clocked(c) { finish async clocked(c) c.advance(); }\nc.drop();",
            "clock-held-at-finish",
        ),
        (
            "import x10.util.concurrent.*;\nval flag = new AtomicBoolean(false);\nasync flag.set(true);\nwhen (flag.get()) {}",
            "plain-write-to-guard",
        ),
        ("def nap() { System.threadSleep(5); }\nvar x:Long = 0;\nasync x = 1;\nnap();\nval y = x;", "relies-on-sleep"),
        (
            "import x10.util.concurrent.*;\nval a = new Lock(), b = new Lock();
            async { a.lock(); b.lock(); b.unlock(); a.unlock(); }\nb.lock(); a.lock(); a.unlock(); b.unlock();",
            "opposite-lock-order",
        ),
    ];
    for (program, mistake) in programs {
        assert_eq!(mistakes(&explore(program, &[])), [mistake], "{program}");
    }
}

#[test]
fn a_mistake_that_was_not_made_gets_no_hint() {
    let programs = [
        // An advance would not mend this.
        "var sum:Long = 0;\nclocked finish for (i in 1..2) clocked async sum++;",
        // No clock could order these.
        "val a = new Rail[Long](1);\nasync a(0) = 1;\nval x = a(0);",
        // The guard has seen the write.
        "var x:Long = 0;\nfinish async x = 1;\nwhen (x == 2) {}",
        // The sleeper has no part in it.
        "var x:Long = 0;\nfinish async { System.sleep(1); atomic x = 1; }\nassert false;",
        // The sleep comes too late to be relied on.
        "var x:Long = 0;\nasync { x = 1; System.sleep(1); }\nx = 2;",
    ];
    for program in programs {
        assert_eq!(mistakes(&explore(program, &[])), [""; 0], "{program}");
    }
}
