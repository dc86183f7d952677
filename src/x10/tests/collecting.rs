//! Collecting finish: when offers are folded, where, and in which orders.

use super::{Script, every_violation, kinds, shows};
use crate::model::Kind::*;
use crate::search::{End, Limit, Options, Outcome};

const RAIL_SUM: &str = "class Sum implements Reducible[Rail[Long]] { public def zero() = [0]; \
                        public operator this(a:Rail[Long], b:Rail[Long]) = [a(0) + b(0)]; }";
const REAL_SUM: &str = "Reducible.SumReducer[Double]()";

fn reducer(ty: &str, zero: &str, result: &str) -> String {
    format!(
        "new Reducible[{ty}]() {{ public def zero():{ty} = {zero}; public operator this(a:{ty}, b:{ty}):{ty} = {result}; }}"
    )
}

/// Twenty activities each offer `offered`, which may use `i`.
fn of_many(reducer: &str, offered: &str, then: &str) -> Outcome {
    let text = format!("val s = finish ({reducer}) {{ for (i in 1..20) async offer {offered}; }}; {then}");
    Script::new(&text).explore("all", &every_violation())
}

#[test]
fn the_reducer_runs_at_the_offer() {
    let with = |body: &str| format!("{RAIL_SUM} val buffer = [1]; val total = finish (new Sum()) {{ {body} }};");
    shows(&[DataRace], &with("async offer buffer; async buffer(0) = 2;"));
    shows(&[], &(with("offer buffer; buffer(0) = 5; offer buffer;") + "assert total(0) == 6;"));
    let dividing = reducer("Long", "0", "a + 1 / b");
    shows(
        &[],
        &format!(
            "val s = finish ({dividing}) {{ try {{ offer 0; }} catch (ArithmeticException) {{ offer 1; }} }}; assert s == 1;"
        ),
    );
}

#[test]
fn workers_start_from_one_zero() {
    let in_place = "class Sum implements Reducible[Rail[Long]] { public def zero() = [0]; \
                    public operator this(a:Rail[Long], b:Rail[Long]) { a(0) += b(0); return a; } }";
    shows(&[DataRace], &format!("{in_place} val s = finish (new Sum()) {{ async offer [1]; async offer [2]; }};"));
}

#[test]
fn handing_on_a_partial_result_is_no_race() {
    let greater = reducer("Rail[Long]", "[0]", "a(0) < b(0) ? b : a");
    let body = "async { one(0) = 7; offer one; } async { two(0) = 8; offer two; }";
    shows(&[], &format!("val one = [0]; val two = [0]; val s = finish ({greater}) {{ {body} }}; assert s(0) == 8;"));
    let parallel = "class Sum implements Reducible[Rail[Long]] { public def zero() = [0]; \
        public operator this(a:Rail[Long], b:Rail[Long]) { val c = [0]; finish async c(0) = a(0) + b(0); return c; } }";
    shows(
        &[],
        &format!("{parallel} val s = finish (new Sum()) {{ async offer [1]; async offer [2]; }}; assert s(0) == 3;"),
    );
    let prepared = "val all = new Rail[Rail[Long]](21, (Long) => [0]);";
    let body = "for (i in 1..20) async { all(i)(0) = i; offer all(i); }";
    let script = Script::new(&format!("{prepared} val s = finish ({greater}) {{ {body} }}; assert s(0) == 20;"));
    assert!(script.explore("all", &Options { max_states: Some(10), ..every_violation() }).is_verified());
}

#[test]
fn workers_are_merged_in_any_order_even_if_a_clock_orders_their_offers() {
    let joining = reducer("String", "\"\"", "a + b");
    let body =
        "val c = Clock.make(); async clocked(c) offer \"a\"; async clocked(c) { c.advance(); offer \"b\"; } c.drop();";
    shows(&[Assertion], &format!("val s = finish ({joining}) {{ {body} }}; assert s.equals(\"ab\");"));
}

#[test]
fn another_place_may_send_its_sums_in_several_batches() {
    let bracketing = reducer("String", "\"\"", "a.equals(\"\") ? b : \"(\" + a + b + \")\"");
    let body = "at (Place(1)) async offer \"a\"; at (Place(1)) async offer \"b\"; at (Place(1)) offer \"c\";";
    for end in ["((ab)c)", "(c(ab))", "((ca)b)"] {
        shows(&[Assertion], &format!("val s = finish ({bracketing}) {{ {body} }}; assert !s.equals(\"{end}\");"));
    }
}

#[test]
fn probes_on_one_type_say_nothing_of_offers_of_another() {
    let picking = reducer("Any", "true", "a == true ? b : a");
    shows(&[Assertion], &format!("val s = finish ({picking}) {{ async offer 1; async offer 2; }}; assert s == 1;"));
}

#[test]
fn a_small_run_of_a_finish_does_not_spoil_a_large_one() {
    let sum = "def sum(n:Long):Rail[Long] { return finish (new Sum()) { for (i in 1..n) async offer [i]; }; }";
    let script = Script::new(&format!("{RAIL_SUM} {sum} assert sum(2)(0) == 3 && sum(20)(0) == 210;"));
    assert!(script.explore("all", &Options { max_states: Some(1000), ..every_violation() }).is_verified());
}

#[test]
fn another_place_has_a_copy_of_the_reducer_and_sends_a_copy_home() {
    let class = "class Last implements Reducible[Box] { var calls:Long; public def zero():Box = null; \
                 public operator this(a:Box, b:Box):Box { calls++; return b; } } val last = new Last();";
    let finish = "val s = finish (last) { at (Place(1)) async { offer Kept.box; offer Kept.box; offer Kept.box; } };";
    let kept = "class Kept { static val box = new Box(); }";
    let checks = "s.x = 1; assert last.calls == 1 && (at (Place(1)) Kept.box.x) == 0;";
    shows(&[], &format!("{kept} {class} {finish} {checks}"));
}

#[test]
fn a_sum_of_reals_is_taken_in_every_order_and_grouping() {
    let sum = |body: &str, end: &str| format!("val s = finish ({REAL_SUM}) {{ {body} }}; assert s != {end};");
    for end in ["0.0", "1.0"] {
        shows(&[Assertion], &sum("async offer 1e16; async offer 1.0; async offer -1e16;", end));
        shows(&[Assertion], &sum("async offer 1e16; async { offer -1e16; offer 1.0; }", end));
        shows(&[Assertion], &sum("offer 1e16; async offer 1.0; at (Place(1)) async offer -1e16; offer 0.0;", "0.0"));
    }
    shows(&[], &sum("offer 1e16; offer 1.0; offer -1e16;", "1.0"));
}

#[test]
fn a_reducer_that_is_not_understood_is_checked_if_the_offers_are_few() {
    for (zero, result, one_end) in [("0", "3 * a + b", 5), ("0", "b", 2), ("0", "a - b", 3), ("1", "a + b", 5)] {
        let finish = format!("finish ({}) {{ async offer 1; async offer 2; }}", reducer("Long", zero, result));
        let expected: &[_] = if result == "a - b" { &[] } else { &[Assertion] };
        shows(expected, &format!("val s = {finish}; assert s == {one_end};"));
    }
}

#[test]
fn a_reducer_that_is_understood_needs_one_order_and_no_assumption() {
    let cases = [
        ("Reducible.SumReducer[Long]()".into(), "i", "210"),
        (REAL_SUM.into(), "i / 4.0", "52.5"),
        ("Reducible.MaxReducer[Double](0.0)".into(), "i / 10.0", "2.0"),
        ("Reducible.AndReducer()".into(), "i > 3", "false"),
        (reducer("Double", "9.0", "Math.min(a, b)"), "1.0 / i", "0.05"),
        (reducer("Long", "1", "b * a"), "i > 18 ? i : 1", "380"),
        (reducer("Int", "0n", "Math.max(a, b)"), "i as Int", "20n"),
    ];
    for (reducer, offered, end) in cases {
        let outcome = of_many(&reducer, offered, &format!("assert s == {end};"));
        assert!(outcome.is_verified() && outcome.states < 5, "{reducer}: {outcome:?}");
        assert_eq!(outcome.assumptions, ["2 places"], "{reducer}");
    }
}

#[test]
fn too_many_orders_of_reals_leave_the_verdict_open_if_the_result_matters() {
    let open = End::Limit(Limit::Model);
    assert_eq!(of_many(REAL_SUM, "0.1 * i", "assert s > 20.0;").end, open);
    assert_eq!(of_many(&reducer("Float", "0.0f", "a + b"), "1.0e6f * i + 1", "assert s > 0;").end, open);
    assert_eq!(of_many(&reducer("Double", "1.0", "a * b"), "0.1 * i", "assert s > 0;").end, open);
    assert_eq!(of_many("Reducible.MaxReducer[Double](0.0)", "0.0 / (i - 1)", "assert s != 1.0;").end, open);
    assert_eq!(of_many(&reducer("Rail[Double]", "[0.0]", "[a(0) + b(0)]"), "[0.1]", "assert s(0) > 0;").end, open);
    assert_eq!(of_many(&reducer("String", "\"\"", "a + b"), "\"\" + i", "assert s != null;").end, open);
    assert!(of_many(REAL_SUM, "0.1 * i", "Console.OUT.println(\"the sum is \" + s);").is_verified());
    assert_eq!(kinds(&of_many(REAL_SUM, "0.1 * i", "assert s > 22.0;")), [Assertion].into());
}

#[test]
fn any_other_reducer_with_many_offers_is_trusted_and_the_report_says_so() {
    let outcome = of_many(&reducer("Rail[Long]", "[0]", "[a(0) + b(0)]"), "[i]", "assert s(0) == 210;");
    assert!(outcome.is_verified());
    assert!(outcome.assumptions[1].contains("associative and commutative"));
}

#[test]
fn activities_that_may_throw_at_another_place_still_commute() {
    let text = "class Box { var x:Long; } finish at (Place(1)) for (i in 1..12) { \
                val box = new Box(); for (j in 1..2) async { atomic box.x++; assert Math.sqrt(i) > 0; } }";
    let outcome = Script::new(text).explore("por", &every_violation());
    assert!(outcome.states < 100, "{}", outcome.states);
}

#[test]
fn copying_many_exceptions_does_not_look_at_their_order() {
    let text = "finish at (Place(1)) async finish for (i in 1..30)\nasync assert i < 0;";
    let outcome = Script::new(text).explore("all", &every_violation());
    assert!(outcome.states < 5);
    let mark = outcome.counterexamples[0].finding.marks[0].span.unwrap();
    assert!(text[mark.start as usize..].starts_with("assert"), "{mark:?}");
}

#[test]
fn copies_of_a_reducer_that_differ_are_refused_or_listed() {
    let local = reducer("Long", "here.id", "a + b");
    let script =
        Script::new(&format!("val s = finish ({local}) {{ at (Place(1)) {{ async offer 1; async offer 2; }} }};"));
    for reductions in ["all", "none"] {
        assert_eq!(script.explore(reductions, &every_violation()).end, End::Unsupported);
    }
    let scaled = "# Scaled implements Reducible[Long] { val by:Long = 1; public def zero() = 0; \
                  public operator this(a:Long, b:Long) = a + by * b; } val scaled = new Scaled();";
    for (kind, is_listed) in [("struct", false), ("class", true)] {
        let scaled = scaled.replace('#', kind);
        let text = format!("{scaled} val s = finish (scaled) {{ at (Place(1)) offer 1; at (Place(1)) offer 1; }};");
        let assumptions = Script::new(&text).explore("all", &every_violation()).assumptions;
        assert_eq!(assumptions.iter().any(|it| it.contains("which copy")), is_listed);
    }
}

#[test]
fn copies_of_a_reducer_differ_even_by_the_sign_of_a_zero() {
    let text = "struct Real(value:Double) { }
        class Sign { var of:Double = 0.0; static val local = new Sign(); }
        struct Last implements Reducible[Real] { public def zero() = Real(Sign.local.of);
            public operator this(a:Real, b:Real) = a; }
        at (Place(1)) Sign.local.of = 0.0;
        val s = finish (Last()) { at (Place(1)) Sign.local.of = #; at (Place(1)) offer Real(1.0); };";
    for (zero, is_listed) in [("0.0", false), ("-0.0", true)] {
        let assumptions = Script::new(&text.replace('#', zero)).explore("all", &every_violation()).assumptions;
        assert_eq!(assumptions.iter().any(|it| it.contains("which copy")), is_listed);
    }
}

#[test]
fn a_reducer_whose_copy_runs_the_users_code_stays_at_home() {
    let class = "import x10.io.*;
        class Fickle implements Reducible[Long], CustomSerialization {
            val f:(Long, Long)=>Long;
            def this() { f = (a:Long, b:Long) => a + b; }
            def this(Deserializer) { f = (a:Long, b:Long) => 2 * a + b; }
            public def serialize(Serializer) { }
            public def zero() = 0;
            public operator this(a:Long, b:Long) = f(a, b);
        }";
    for (place, end) in [(0, End::Complete), (1, End::Unsupported)] {
        let text = format!("{class} val s = finish (new Fickle()) {{ at (Place({place})) async offer 1; }};");
        assert_eq!(Script::new(&text).explore("all", &every_violation()).end, end);
    }
}

#[test]
fn a_copy_of_a_reducer_must_do_the_same_operation() {
    let class = "class Log { def note(a:Long) = a; }
        class Greater implements Reducible[Long] { transient val log = new Log(); public def zero() = 0;
        public operator this(a:Long, b:Long) = a < b ? b : log.note(a); }";
    let text =
        format!("{class} val s = finish (new Greater()) {{ at (Place(1)) {{ async offer 1; async offer 2; }} }};");
    assert_eq!(Script::new(&text).explore("all", &every_violation()).end, End::Unsupported);
}

#[test]
fn a_finish_that_never_ends_lists_its_trust_in_the_reducer() {
    let body = "async offer 1; async offer 2; while (true) { }";
    let text = format!("val s = finish ({}) {{ {body} }};", reducer("Long", "0", "3 * a + b"));
    let outcome = Script::new(&text).explore("all", &Options { ignore: vec![Livelock], ..every_violation() });
    assert!(outcome.assumptions.iter().any(|it| it.contains("nothing but give its result")), "{outcome:?}");
}
