//! Time, chance, files and the standard input make no faults of their own, and hide none.

use crate::IMPORTS;
use crate::common::{Scratch, explore};
use crate::waiting::shows;

#[test]
fn a_stand_in_neither_races_nor_orders() {
    for step in [
        "assert System.nanoTime() > 0;",
        "System.sleep(5); assert System.nanoTime() > 0;",
        "new Random().nextLong();",
        "new File(\"a\").openWrite().close();",
        "out.write(\"text\"); out.flush();",
    ] {
        let before = "val out = new File(\"b\").openWrite(); var x:Long = 0;";
        shows("", &format!("{before} async {{ {step} }} {step}"), &[]);
        shows("data-race", &format!("{before} async {{ x = 1; {step} }} {step} x = 2;"), &[]);
        shows("data-race", &format!("{before} async {{ {step} x = 2; }} x = 1; {step}"), &[]);
    }
}

#[test]
fn timing_adds_no_states() {
    let states = |now: &str| {
        let script = format!(
            "val start = {now}; var x:Long = 1; val spans = new Rail[Long](4);
             finish for (i in 0..3) async {{ val t = {now}; atomic x = 2 * x + i; spans(i) = {now} - t; }}
             Console.OUT.printf(\"%d\", {now} - start);"
        );
        let report = explore(&script, &[]);
        assert_eq!(report["verdict"], "verified", "{report:#}");
        report["states"].clone()
    };
    assert_eq!(states("System.nanoTime()"), states("0"));
}

const STOPWATCH: &str = "class Stopwatch {
    var since:Long = System.nanoTime(); var total:Long;
    static def now() = System.nanoTime();
    def start() { since = now(); }
    def stop() { add(now() - since); }
    def add(span:Long) { total += Math.abs(span); }
    def millis() = total / 1000000;
} val watch = new Stopwatch();";

#[test]
fn a_loop_that_times_its_rounds_still_repeats() {
    let rounds = "while (!done.get()) { watch.start(); watch.stop(); Console.OUT.printf(\"%d\", watch.millis()); }";
    shows("", &format!("{STOPWATCH} val done = new AtomicBoolean(); async done.set(true); {rounds}"), &[]);
}

#[test]
fn time_moves_on_wherever_it_can_steer() {
    for steering in [
        "while (watch.millis() < 50) { watch.start(); watch.stop(); }",
        "Console.OUT.println(100 / watch.millis());",
        "val spans = [watch.total]; assert spans(0) > 0;",
        "val span = () => watch.total; assert span() > 0;",
        "assert (at (Place(1)) watch.total) > 0;",
        "assert !(\"\" + watch.total).equals(\"0\");",
        "struct Span(n:Long) { } assert Span(watch.total) != Span(0);",
        "class Shown(w:Stopwatch) { public def toString() = \"\" + w.total; } assert (\"\" + new Shown(watch)).length() > 1;",
        "struct Stamp { val t = System.nanoTime(); } assert Stamp() != Stamp();",
        "class Late { val at0 = System.nanoTime(); val rate = 1 / at0; } new Late();",
        "class Rate { val rate = 1 / Stopwatch.now(); } new Rate();",
    ] {
        shows("", &format!("{STOPWATCH} watch.start(); watch.stop(); {steering}"), &[]);
    }
    shows(
        "",
        "class Clock0 { static def now() = System.nanoTime(); val rate = 1 / now(); } new Clock0(); Clock0.now();",
        &[],
    );
}

#[test]
fn a_loop_that_polls_and_sleeps_still_repeats() {
    let script = |other: &str| {
        format!(
            "val start = System.nanoTime(); val done = new AtomicBoolean();
             finish {{ async {{ {other} }} while (!done.get()) {{ System.sleep(10); Console.OUT.println(System.nanoTime()); }} }}
             assert System.nanoTime() > start;"
        )
    };
    shows("", &script("done.set(true);"), &[]);
    shows("livelock", &script(""), &[]);
}

#[test]
fn a_loop_that_waits_for_time_or_luck_ends() {
    shows("", "val end = System.nanoTime() + 2000000000; while (System.nanoTime() < end) { }", &[]);
    for release in ["2.6", "2.4", "2.1"] {
        shows("", "while (new Random().nextDouble() > 0.1) { }", &["--dialect", release]);
    }
}

#[test]
fn generators_differ_and_add_no_states() {
    let script = |generator: &str| {
        format!(
            "{IMPORTS} class A {{ static val one = new Random(); static val other = new Random(); }}
             val drawn = new HashSet[Long](), own = new Rail[Long](16);
             finish for (i in own.range()) async {{ finish async own(i) = {generator}.nextLong(); own(i) ^= {generator}.nextLong() / 2; }}
             for (value in own) drawn.add(value);
             assert drawn.size() == 16 && A.one.nextLong() != A.other.nextLong();"
        )
    };
    for release in ["2.6", "2.4"] {
        let [unseeded, seeded] = ["new Random()", "new Random(i + 1)"]
            .map(|it| explore(&script(it), &["--dialect", release, "--max-states", "1000"]));
        assert_eq!(
            (&unseeded["verdict"], &unseeded["states"]),
            (&"verified".into(), &seeded["states"]),
            "{unseeded:#}"
        );
    }
}

#[test]
fn a_loop_that_waits_for_the_outside_is_no_livelock() {
    for condition in ["!new File(\"go\").exists()", "new File(\"go\").size() < 9", "System.addPlaces(1) == 0"] {
        let report = explore(&format!("{IMPORTS}async {{ }} while ({condition}) System.sleep(10);"), &[]);
        assert_eq!(report["verdict"], "inconclusive", "{report:#}");
        assert!(report["stopped"]["message"].as_str().unwrap().contains("perhaps only because no "), "{report:#}");
    }
    shows("livelock", "val go = new AtomicBoolean(new File(\"go\").exists()); while (!go.get()) { }", &[]);
    shows("livelock", "val go = new File(\"go\").exists(); while (!go) { }", &[]);
}

#[test]
fn time_never_stands_still() {
    let report =
        explore("System.sleep(Long.MAX_VALUE); val t = System.nanoTime(); while (System.nanoTime() == t) { }", &[]);
    assert_eq!(report["verdict"], "inconclusive", "{report:#}");
}

#[test]
fn a_reader_may_come_before_a_writer_or_after() {
    let write = "val out = new File(\"a\").printer(); out.print(1); out.close();";
    shows("assertion", &format!("async {{ {write} }} assert new File(\"a\").size() == 1;"), &[]);
    shows("assertion", &format!("async {{ {write} }} assert new File(\"a\").size() == 0;"), &[]);
    shows("", &format!("finish at (Place(1)) async {{ {write} }} assert new File(\"a\").size() == 1;"), &[]);
}

#[test]
fn nothing_is_written_to_the_disk() {
    let script = r#"
        val old = new File("old.txt").openRead();
        val out = new File("old.txt").printer(true); out.println("two"); out.close();
        assert old.readLine().equals("one") && old.readLine().equals("two");
        assert new File("gone.txt").delete() && new File("new").mkdir();
        new File("new.txt").printer().close();
        assert ("" + new File(".").list()).equals("[a.x10,new,new.txt,old.txt]");"#;
    let scratch = Scratch::with(&[("old.txt", "one\n"), ("gone.txt", ""), ("a.x10", &format!("{IMPORTS}{script}"))]);
    let report = scratch.json(&["explore", "a.x10"]);
    assert_eq!(report["verdict"], "verified", "{report:#}");
    assert_eq!(scratch.read("old.txt"), b"one\n");
    assert!(scratch.path("gone.txt").exists() && !scratch.path("new").exists() && !scratch.path("new.txt").exists());
}

#[test]
fn the_seed_chooses_the_sequences_and_the_time() {
    for (release, value) in [("2.6", "new Random()"), ("2.4", "new Random()"), ("2.6", "new Random(System.nanoTime())")]
    {
        let script = format!("{IMPORTS}assert false : {value}.nextLong();");
        let drawn =
            |seed| explore(&script, &["--dialect", release, "--seed", seed])["violations"][0]["message"].clone();
        assert_eq!(drawn("1"), drawn("1"));
        assert!(drawn("0") != drawn("1") && drawn("1") != drawn("2"), "{value}");
    }
}

#[test]
fn a_report_and_a_checkpoint_keep_the_seed_and_the_standard_input() {
    let script = "var x:Long = Long.parse(Console.IN.readLine()); finish for (i in 1..4) async atomic x = 2 * x + i;
                  assert System.currentTimeMillis() < 5000 || !Console.IN.readLine().equals(\"stop\");";
    let scratch = Scratch::with(&[("a.x10", script), ("in", "7\nstop"), ("other", "7\ngo")]);
    let run = |options: &str| scratch.x10mc(&Vec::from_iter(format!("explore a.x10 {options}").split(' ')));
    let codes = ["--stdin in", "--stdin other --seed 5000", "--stdin none"].map(|options| run(options).code);
    assert_eq!(codes, [0, 0, 2].map(Some));

    let report = scratch.json(&["explore", "a.x10", "--stdin", "in", "--seed", "5000"]);
    assert_eq!((&report["model"]["stdin"], &report["model"]["seed"]), (&"in".into(), &5000.into()));
    std::fs::write(scratch.path("report.json"), report.to_string()).unwrap();
    assert_eq!(scratch.x10mc(&["replay", "report.json"]).code, Some(1));

    run("--stdin other --seed 1 --max-states 5 --checkpoint saved");
    for (options, differing) in [("--stdin in --seed 1", "--stdin"), ("--stdin other", "--seed")] {
        let refused = run(&format!("{options} --resume saved"));
        assert!(refused.code == Some(2) && refused.stderr.contains(differing), "{}", refused.stderr);
    }
    assert_eq!(run("--stdin other --seed 1 --resume saved").code, Some(0));
}

#[test]
fn generators_that_activities_seed_from_the_time_differ() {
    let draws =
        "val own = new Rail[Long](2); finish for (i in 0..1) async own(i) = new Random(System.nanoTime()).nextLong();";
    shows("", &format!("{draws} assert own(0) != own(1);"), &[]);
}

#[test]
fn a_time_that_is_printed_to_be_read_back_moves_on() {
    let script = "val text = new StringWriter(), out = new Printer(text); out.print(System.nanoTime()); out.flush();";
    shows("", &format!("{script} assert Long.parse(text.result()) > 0;"), &[]);
}

#[test]
fn an_interval_takes_a_millisecond_and_workers_that_time_themselves_stay_alike() {
    let interval =
        |work: &str| format!("val t = System.nanoTime(); {work} assert (System.nanoTime() - t) / 1000000 > 0;");
    for work in ["", "new Random(t);"] {
        shows("", &format!("finish for (1..3) async {{ {} }}", interval(work)), &[]);
    }
    let sum = "var total:Long = 0;
        finish for (1..16) async { val t = System.nanoTime(); val spent = System.nanoTime() - t; atomic total = 3 * total + spent; }
        assert total > 0;";
    assert_eq!(explore(sum, &["--max-states", "100"])["verdict"], "verified");
}
