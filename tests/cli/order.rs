//! `hb` and `outcomes`.

use crate::common::{Run, Scratch, command, graphviz, kinds};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use std::collections::BTreeSet;

fn run(name: &str, program: &str, options: &[&str]) -> Value {
    Run::with_input(&mut command([&["--format", "json", name, "-"], options].concat()), program.as_bytes()).json()
}

fn outputs(report: &Value) -> BTreeSet<&str> {
    report["outcomes"].as_array().unwrap().iter().map(|outcome| outcome["output"].as_str().unwrap()).collect()
}

fn lines_of(order: &Value, pairs: &Value) -> Vec<[u64; 2]> {
    let line = |index: &Value| order["actions"][index.as_u64().unwrap() as usize]["line"].as_u64().unwrap();
    pairs
        .as_array()
        .unwrap()
        .iter()
        .map(|pair| pair.get("actions").unwrap_or(pair))
        .map(|pair| [line(&pair[0]), line(&pair[1])])
        .collect()
}

const TWO_BLOCKS: &str = "var x:Long = 1;
finish {
    async atomic x += 1;
    async atomic {
        x *= 2;
    }
}
Console.OUT.println(x);";

#[test]
fn two_atomic_blocks_are_no_race_but_make_two_outcomes() {
    let report = run("outcomes", TWO_BLOCKS, &[]);
    assert_eq!((&report["verdict"], &report["determinate"]), (&json!("verified"), &json!(false)));
    assert_eq!(outputs(&report), BTreeSet::from(["3\n", "4\n"]));
    assert_eq!([0, 1].map(|side| report["difference"][side]["line"].as_u64().unwrap()), [5, 3]);

    let order = &run("hb", TWO_BLOCKS, &[])["order"];
    assert_eq!(lines_of(order, &order["edges"]), [[1, 3], [1, 4], [3, 8], [4, 8]]);
    assert_eq!(lines_of(order, &order["conflicts"]), [[3, 4]]);
    assert_eq!((&order["conflicts"][0]["kind"], &order["fixed"]), (&json!("atomic"), &json!(false)));
    assert_eq!(run("hb", TWO_BLOCKS, &["--parallel", "3,5"])["order"]["parallel"]["answer"], true);
}

#[test]
fn a_race_is_reported_beside_all_its_outcomes() {
    let report = run("outcomes", "var x:Long = 0; finish { async x++; async x++; }", &["--observe", "x"]);
    assert_eq!((kinds(&report), outputs(&report)), (["data-race"].into(), ["x = 1\n", "x = 2\n"].into()));
}

#[test]
fn locals_rails_fields_and_statics_can_be_observed() {
    let program = "class Sum { static val one = new Sum(); var total:Long; }
        val a = new Rail[Long](2); var n:Long = 3; n++;
        for (i in 0..1) async { a(i) = i + 1; atomic Sum.one.total += 5; Console.OUT.println(i); }";
    let report = run("outcomes", program, &["--observe", "a,n,total,Sum.one"]);
    assert_eq!(
        report["outcomes"][0]["observed"],
        json!({"a": "[1, 2]", "n": "4", "total": "10", "Sum.one": "Sum(total: 10)"})
    );
    assert_eq!(report["determinate"], true);
    assert_eq!(run("outcomes", program, &["--observe", "missing"])["verdict"], "invalid");
}

/// The outcomes and whether they are determinate, which no reduction may change.
fn observed(program: &str, names: &str) -> (Vec<String>, Value) {
    let [all, none] = ["all", "none"].map(|reductions| {
        let report = run("outcomes", program, &["--observe", names, "--places", "2", "--reduce", reductions]);
        assert_eq!(report["verdict"], "verified", "{report:#}");
        assert_eq!(report["determinate"].is_null(), report["doubt"].is_string(), "{report:#}");
        (outputs(&report).into_iter().map(|text| text.trim_end().to_owned()).collect(), report["determinate"].clone())
    });
    assert_eq!(all, none, "{program}");
    all
}

#[test]
fn values_that_change_places_are_another_outcome() {
    let swapped = (vec!["v = {1, 2}".into(), "v = {2, 1}".into()], json!(false));
    let two_objects = "class C { var v:Long; }
        val p = new C(), q = new C(); var next:Long = 1;
        finish { async atomic p.v = next++; async atomic q.v = next++; }";
    assert_eq!(observed(two_objects, "v"), swapped);
    let of_one_line = "class C { var v:Long; }
        val all = new Rail[C](2, (Long) => new C()); var next:Long = 1;
        finish for (c in all) async atomic c.v = next++;";
    assert_eq!(observed(of_one_line, "v"), swapped);
    let of_two_places = "class S { static val c = new Cell[Long](0); }
        var next:Long = 0;
        finish for (i in 1..2) async { var k:Long = 0; atomic k = next++; val p = k, n = i; at (Place(p)) S.c.value = n; }";
    let (results, determinate) = observed(of_two_places, "S.c");
    assert!(results.len() == 2 && results.iter().all(|text| text.contains("at place 1")), "{results:?}");
    assert_eq!(determinate, false);
}

#[test]
fn sorted_values_are_determinate_only_if_each_activity_keeps_its_own() {
    let workers = |count: u32, value: &str| {
        format!(
            "class C {{ var v:Long; }} var mix:Long = 0; var next:Long = 1;
            finish for (i in 1..{count}) async atomic {{ mix = 2 * mix + i; new C().v = {value}; }}"
        )
    };
    assert_eq!(observed(&workers(3, "i"), "v"), (vec!["v = {1, 2, 3}".into()], json!(true)));
    assert_eq!(observed(&workers(3, "next++"), "v"), (vec!["v = {1, 2, 3}".into()], Value::Null));
    assert_eq!(observed(&workers(3, "7"), "v").1, true);
    let twins = "var next:Long = 1; finish for (i in 1..2) async { var ticket:Long = 0; atomic ticket = next++; }";
    let text = Run::with_input(&mut command(["outcomes", "-", "--observe", "ticket"]), twins.as_bytes()).stdout;
    assert!(text.contains("is open") && text.contains("which activity has which depends on the schedule"), "{text}");
    let crowd = run("outcomes", "finish for (i in 1..300) async { val own = i; }", &["--observe", "own"]);
    assert_eq!(crowd["determinate"], true);
}

#[test]
fn different_values_with_one_text_are_different_outcomes() {
    let last_of = |ty: &str, one: &str, other: &str| {
        format!("var x:{ty} = null; finish {{ async atomic x = {one}; async atomic x = {other}; }}")
    };
    for program in [
        last_of("Any", "1", "1n"),
        last_of("Any", "1", "'1'"),
        last_of("Any", "new Rail[Long](0)", "new Rail[Int](0)"),
        last_of("() => Long", "() => 1", "() => 2"),
        last_of("String", r#""" + Char.chr(55296n)"#, r#""" + Char.chr(55297n)"#),
    ] {
        let (results, determinate) = observed(&program, "x");
        assert_eq!((results.len(), determinate), (2, json!(false)), "{program}");
    }
    let gathered = r#"var x:Exception = null;
        try { finish { async throw new Exception("a"); async throw new Exception("b"); } } catch (e:Exception) { x = e; }"#;
    for reductions in ["all", "none"] {
        assert_ne!(run("outcomes", gathered, &["--observe", "x", "--reduce", reductions])["determinate"], true);
    }
}

#[test]
fn a_cut_short_or_deadlocking_search_is_never_determinate() {
    let printing = "for (i in 1..4) async Console.OUT.print(i);";
    assert_eq!(outputs(&run("outcomes", printing, &[])).len(), 24);
    let report = run("outcomes", printing, &["--max-outcomes", "5"]);
    assert_eq!((&report["verdict"], outputs(&report).len()), (&json!("inconclusive"), 5));
    assert_eq!(run("outcomes", printing, &["--max-states", "3"])["determinate"], Value::Null);
    let failing = "val r = new Rail[Long](1); async atomic r(0) = 1; atomic assert r(0) == 0;";
    assert_eq!(run("outcomes", failing, &[])["determinate"], Value::Null);
    let missed = "val r = new Rail[Long](1); async atomic r(0) = 1; when (r(0) == 0) {}";
    assert_eq!(run("outcomes", missed, &[])["determinate"], false);
}

#[test]
fn phases_order_lines() {
    let program = "val a = new Rail[Long](2);
        clocked finish for (i in 0..1) clocked async {
            a(i) = i;
            Clock.advanceAll();
            val other = a(1 - i);
        }";
    let answer = |lines| run("hb", program, &["--parallel", lines])["order"]["parallel"].clone();
    assert_eq!(answer("3,5"), json!({"lines": [3, 5], "answer": false, "by": "order"}));
    assert_eq!(answer("3,3")["answer"], true);
    for lines in ["3,6", "3,99", "3"] {
        assert_eq!(run("hb", program, &["--parallel", lines])["verdict"], "invalid");
    }
}

#[test]
fn where_control_flow_depends_on_the_schedule_the_exploration_answers() {
    let program = "val r = new Rail[Long](3);
        async {
            r(1) = 1;
            atomic r(0) = 1;
            r(2) = 1;
        }
        var seen:Long = 0;
        atomic seen = r(0);
        if (seen == 1)
            seen = r(1);";
    for (lines, expected) in [("3,10", false), ("5,10", true)] {
        let parallel = &run("hb", program, &["--parallel", lines])["order"]["parallel"];
        assert_eq!((&parallel["answer"], &parallel["by"]), (&json!(expected), &json!("exploration")), "{lines}");
    }
}

#[test]
fn opaque_steps_of_the_calculi_are_actions() {
    let program = |step: &str| {
        format!(
            "let x = makeClock in (\nasync x (a(); resume x; next;\n{step}; drop x);\nc(); resume x; next;\nd(); drop x)"
        )
    };
    let order = &run("hb", &program("b()"), &["--lang", "clocks"])["order"];
    let edges: BTreeSet<_> = lines_of(order, &order["edges"]).into_iter().collect();
    assert_eq!(edges, [[2, 3], [2, 5], [4, 3], [4, 5]].into());
    for (lines, expected) in [("3,4", false), ("3,5", true)] {
        let parallel =
            &run("hb", &program("if (*) b() else ()"), &["--lang", "clocks", "--parallel", lines])["order"]["parallel"];
        assert_eq!((&parallel["answer"], &parallel["by"]), (&json!(expected), &json!("exploration")));
    }
}

fn may_be_parallel(program: &str, lines: &str, options: &[&str]) -> bool {
    let answers = ["all", "none"].map(|reductions| {
        let report = run("hb", program, &[&["--parallel", lines, "--reduce", reductions], options].concat());
        report["order"]["parallel"]["answer"].as_bool().unwrap()
    });
    assert_eq!(answers[0], answers[1], "{lines} in\n{program}");
    answers[0]
}

#[test]
fn a_line_inside_a_block_counts_for_the_runs_of_the_block_that_reach_it() {
    let once = "var x:Long = 0; var y:Long = 0;
        finish for (i in 1..2) async {
            atomic x++;
            if (i == 1) atomic {
                y++;
            }
        }";
    assert!(!may_be_parallel(once, "5,5", &[]) && may_be_parallel(once, "4,5", &[]));
    let called = "class C { var n:Long; def bump() {
            n++;
        } }
        val c = new C();
        finish {
            async atomic c.bump();
            async atomic c.bump();
        }";
    assert!(may_be_parallel(called, "2,2", &[]));
    let first_only = "var x:Long = 0;\nfinish for (i in 1..3) async atomic if (x == 0)\nx = i;";
    assert!(!may_be_parallel(first_only, "3,3", &[]));
}

#[test]
fn a_statement_goes_on_after_its_call() {
    let program =
        "class C { var n:Long; def start():Long { async\nn = 2;\nreturn 1; } }\nval c = new C();\nc.n = c.start();";
    assert!(may_be_parallel(program, "2,5", &[]));
}

#[test]
fn only_the_opaque_steps_of_a_line_count() {
    let program = "let x = makeClock in (
        async x (resume x; next;
            consume();
            drop x);
        produce(); resume x; next;
        drop x)";
    assert!(!may_be_parallel(program, "3,5", &["--lang", "clocks"]));
}

#[test]
fn a_drop_comes_before_every_later_phase() {
    let program = "let x = newPhaser 0 in (async {x:0} (early(); drop x);
        arrive x; skipAll; arrive x; awaitAll; late(); drop x)";
    assert!(!may_be_parallel(program, "1,2", &["--lang", "phasers"]));
}

#[test]
fn an_endless_program_gives_the_start_of_an_execution() {
    let report = run("hb", "async while (true) {}\nval x = new Rail[Long](1);", &[]);
    assert_eq!((kinds(&report), &report["order"]["whole"]), (["livelock"].into(), &json!(false)));
}

#[test]
fn the_drawing_passes_through_graphviz() {
    let scratch = Scratch::with(&[("p.x10", TWO_BLOCKS.replace("println(x)", r#"println("\"<\\" + x)"#))]);
    assert_eq!(scratch.x10mc(&["hb", "p.x10", "--dot", "order.dot"]).code, Some(0));
    assert!(graphviz(&scratch.read("order.dot")).contains("stroke-dasharray"));
}

/// Clocked activities and plain ones, with `leaf` for each statement.
fn kernel(leaf: impl Strategy<Value = String> + Clone + 'static) -> impl Strategy<Value = String> {
    let statement = prop_oneof![
        4 => leaf.clone(),
        2 => Just("Clock.advanceAll();".to_owned()),
        1 => Just("Clock.resumeAll();".to_owned()),
        1 => leaf.clone().prop_map(|leaf| format!("async {leaf}")),
        1 => (leaf.clone(), leaf.clone()).prop_map(|(a, b)| format!("finish {{ async {a}\n{b} }}")),
    ];
    (vec(vec(statement, 1..=3), 2), leaf).prop_map(|(activities, last)| {
        let activities: String =
            activities.iter().map(|body| format!("clocked async {{\n{}\n}}\n", body.join("\n"))).collect();
        format!("val a = new Rail[Long](6);\nclocked finish {{\n{activities}}}\n{last}")
    })
}

/// Every sequence of the printing actions' lines that the edges allow.
fn linear_extensions(order: &Value) -> BTreeSet<String> {
    let actions = order["actions"].as_array().unwrap();
    let edges: Vec<[usize; 2]> = serde_json::from_value(order["edges"].clone()).unwrap();
    let mut partial = BTreeSet::from([(0u64, String::new())]);
    for _ in actions {
        let extend = |(done, text): &(u64, String)| {
            let is_ready =
                |&next: &usize| done >> next & 1 == 0 && edges.iter().all(|&[a, b]| b != next || done >> a & 1 == 1);
            let printed = |next: usize| {
                if actions[next]["action"].to_string().contains("print") {
                    format!("{}\n", actions[next]["line"])
                } else {
                    String::new()
                }
            };
            (0..actions.len())
                .filter(is_ready)
                .map(|next| (done | 1 << next, text.clone() + &printed(next)))
                .collect::<Vec<_>>()
        };
        partial = partial.iter().flat_map(extend).collect();
    }
    partial.into_iter().map(|(_, text)| text).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_executions_are_the_linear_extensions(template in kernel(Just("Console.OUT.println(LINE);".to_owned()))) {
        prop_assume!(template.matches("LINE").count() <= 7);
        let program: String = (1..).zip(template.lines()).map(|(number, line)| line.replace("LINE", &format!("{number}")) + "\n").collect();
        let executions: BTreeSet<String> = outputs(&run("outcomes", &program, &[])).into_iter().map(str::to_owned).collect();
        prop_assert_eq!(linear_extensions(&run("hb", &program, &[])["order"]), executions);
    }

    #[test]
    fn without_an_unordered_conflict_there_is_one_outcome(
        program in kernel((0..6u8, 0..6u8, any::<bool>()).prop_map(|(to, from, is_atomic)| {
            format!("{}a({to}) = 2 * a({from}) + {to} + 1;", if is_atomic { "atomic " } else { "" })
        })),
    ) {
        prop_assume!(run("hb", &program, &[])["order"]["conflicts"] == json!([]));
        let report = run("outcomes", &program, &["--observe", "a", "--reduce", "dead"]);
        prop_assert_eq!((&report["verdict"], &report["determinate"]), (&json!("verified"), &json!(true)));
    }
}

#[test]
fn a_sum_of_reals_has_an_outcome_for_each_way_that_it_rounds() {
    let sum = |offers: &str| {
        format!("val s = finish (Reducible.SumReducer[Double]()) {{ {offers} }}; Console.OUT.println(s);")
    };
    let three = "async offer 1e16; async offer 1.0; async offer -1e16;";
    for reductions in ["all", "none"] {
        let report = run("outcomes", &sum(three), &["--reduce", reductions]);
        assert_eq!((outputs(&report), &report["determinate"]), (["0.0\n", "1.0\n"].into(), &json!(false)));
    }
    let many = run("outcomes", &sum(&format!("{three} for (i in 1..30) async offer 0.0;")), &[]);
    assert_eq!((&many["verdict"], &many["determinate"]), (&json!("inconclusive"), &Value::Null));
    assert_eq!(run("outcomes", &sum("for (i in 1..30) async offer 0.5 * i;"), &[])["determinate"], true);
}

#[test]
fn a_reducer_that_is_trusted_leaves_determinacy_open() {
    let program =
        "class Last implements Reducible[Long] { public def zero() = 0; public operator this(a:Long, b:Long) = b; }
        val s = finish (new Last()) { for (i in 1..30) async offer i; }; Console.OUT.println(s);";
    let report = run("outcomes", program, &[]);
    assert_eq!((&report["verdict"], &report["determinate"]), (&json!("verified"), &Value::Null));
    assert!(report["doubt"].as_str().unwrap().contains("order of the offers"));
}
