//! What lies inside the fragment and what does not. Each program has a twin or a reason to race.

use crate::{prove, race_sizes};
use serde_json::Value;

const PRELUDE: &str = "import x10.array.*;
    val N = 1;
    class Box { var n:Long; var rail:Rail[Long]; def touch() { } }
    class Counter extends Box { def touch() { n++; } }
    def next() { Clock.advanceAll(); }
    val a = new Rail[Long](4 * N + 4);
    val b = new Rail[Long](4 * N + 4);\n";

fn report(body: &str) -> Value {
    prove(&format!("{PRELUDE}{body}"), &["--param=N"])
}

/// With `safe` in place of `#` the program is proved, and with `racy` it races first at this size.
fn twins(body: &str, safe: &str, racy: &str, size: i64) {
    let proved = report(&body.replace('#', safe));
    assert_eq!(proved["verdict"], "verified", "{body}\n{proved:#}");
    let refuted = report(&body.replace('#', racy));
    assert_eq!(race_sizes(&refuted)["N"], size, "{body}");
    assert!(crate::items(&refuted["proof"]["candidates"]).iter().any(|it| it["fate"] == "confirmed"), "{refuted:#}");
}

fn stops(body: &str, reason: &str, naming: &str) {
    let report = report(body);
    assert_eq!(report["stopped"]["reason"], reason, "{body}\n{report:#}");
    assert!(report["stopped"]["message"].as_str().unwrap().contains(naming), "{body}\n{report:#}");
}

#[test]
fn aliases_are_followed() {
    twins("val c = #; finish for (i in 1..N) async a(i) = c(i+1);", "b", "a", 2);
    twins("val c = N > 20 ? # : b; finish for (i in 1..N) async a(i) = c(i+1);", "b", "a", 21);
    twins("val o = new Box(); o.rail = #; finish for (i in 1..N) async a(i) = o.rail(i+1);", "b", "a", 2);
    twins("val f = (r:Rail[Long], i:Long) => r(i+1); finish for (i in 1..N) async a(i) = f(#, i);", "b", "a", 2);
    twins("static val s = new Rail[Long](N + 2); finish for (i in 1..N) async #(i) = s(i+1);", "a", "s", 2);
    twins(
        "val m = new Array_2[Long](2, N + 2); val r = #; finish for (i in 1..N) async m(0, i) = r(i+1);",
        "a",
        "m.raw()",
        2,
    );
    twins(
        "clocked finish for (i in 1..N) clocked async for (t in 0..N) {
            val from = t % 2 == 0 ? a : b; val to = t % 2 == # ? b : a; to(i) = from(i+1); next(); }",
        "0",
        "1",
        2,
    );
}

#[test]
fn a_reference_that_is_assigned_again_is_not_trusted() {
    let rows = "val m = new Rail[Rail[Long]](N + 2); for (i in 0..(N+1)) m(i) = new Rail[Long](1);";
    let work = "finish for (i in 1..N) async m(i)(0) = i;";
    twins(&format!("{rows} # {work}"), "", "m(1) = m(N);", 2);
    twins(&format!("{rows} for (t in 0..1) {{ {work} # }}"), "", "m(1) = m(N);", 2);
    twins(
        &format!("{rows} var k:Any = m; for (t in 0..1) {{ {work} # k = m; }}"),
        "",
        "(k as Rail[Rail[Long]])(1) = m(N);",
        2,
    );
    twins(&format!("val m = new Rail[Rail[Long]](N + 1, #); {work}"), "(i:Long) => new Rail[Long](1)", "a", 2);
    twins(
        "val m = new Array_2[Box](N, 2, (i:Long, j:Long) => new Box()); finish for (i in 0..(N-1)) async m(#, 1).n++;",
        "i",
        "i / 2",
        2,
    );
}

#[test]
fn scalars_and_fields_are_locations() {
    twins("var x:Long = 0; finish for (i in 1..N) async #;", "a(i) = x", "x = i", 2);
    twins("var x:Long = 0; finish for (i in 1..N) async { atomic x++; # a(i) = x; }", "atomic", "", 2);
    twins("for (i in 1..N) { var x:Long = 0; finish { async x = 1; # } }", "", "x = 2;", 1);
    twins("val o:Box = new #(); finish for (i in 1..N) async o.touch();", "Box", "Counter", 2);
    twins("val o = new Counter(); finish for (i in 1..N) async (#).touch();", "new Counter()", "o", 2);
}

#[test]
fn subscripts_may_be_linearised_or_rounded() {
    let grid = "val m = new Rail[Long]((N + 2) * (N + 2)); finish for (i in 0..N) async for (j in 0..#) m(i * (N + 2) + j) = 1;";
    twins(grid, "(N+1)", "(N+2)", 1);
    twins("finish for (i in 0..N) async a(#) = 1;", "3 * i / 2", "2 * i / 3", 1);
    twins("finish for (i in 0..1) async a(1 + (i + #) / 2) = N;", "1", "-1", 0);
    twins("finish for (p in 0..N) async for (i in (3*p)..Math.min(3*p + #, 4*N)) a(i) = p;", "2", "3", 1);
    twins("finish for (p in 0..1) async for (var i:Long = N + p; i >= 0; i -= #) a(i) = p;", "2", "1", 0);
    // An access out of range throws instead.
    twins("finish for (i in 0..N) async a(#) = 1;", "-1", "0", 1);
}

#[test]
fn iteration_spaces_are_nests_of_loops() {
    let grid = "val m = new Array_2[Long](N, N + 1);";
    twins(&format!("{grid} finish for ([i, j] in m.indices()) async m(i, #) = 1;"), "j", "0", 1);
    twins(&format!("{grid} finish for (p in m.indices()) async m(p) = m(#);"), "p", "p(0), 0", 1);
    let late = "clocked async { for ([i, j] in (1..N)*(2..4)) next(); a(0) = 1; }";
    twins(&format!("clocked finish {{ {late} for (t in 1..#) next(); a(0) = 2; }}"), "14", "15", 5);
    let scan = "clocked async for ([i, j] in (1..N)*(2..4)) { if (i == 2 && j == 2) a(0) = 1; next(); }";
    twins(&format!("clocked finish {{ {scan} for (t in 1..#) next(); a(0) = 2; }}"), "2", "3", 2);
}

#[test]
fn activities_without_the_clock_span_phases() {
    twins("clocked finish { clocked async { # async a(0) = 1; next(); } next(); a(0) = 2; }", "finish", "", 0);
    twins("clocked finish { clocked async { a(0) = 1; } # async a(0) = 2; }", "next();", "", 0);
    twins("clocked finish { # async { next(); a(0) = 1; } a(0) = 2; }", "clocked", "", 0);
}

#[test]
fn an_advance_counts_on_every_clock_held() {
    twins(
        "clocked finish { clocked async { next(); a(0) = 1; } clocked finish { next(); # } a(0) = 2; }",
        "next();",
        "",
        0,
    );
    twins("clocked finish { clocked async { next(); a(0) = 1; } clocked finish { # } a(0) = 2; }", "", "next();", 0);
    twins("finish for (p in 0..#) async clocked finish { clocked async a(0) = 1; next(); a(0) = 2; }", "0", "N", 1);
}

#[test]
fn jumps_and_exceptions() {
    let stencil = |body: &str| format!("clocked finish for (i in 1..N) clocked async for (t in 0..N) {{ {body} }}");
    twins(&stencil("assert b(i) == 0; if (b(i) > t) break; a(i) = 1; next(); val x = a(i+1); #"), "next();", "", 2);
    twins(&stencil("if (#) continue; a(t) = i; next();"), "i != 1", "i > 2", 2);
    twins(&stencil("if (b(i) == 0 && i == 1) # a(i) = 1; next(); val x = a(i+1); next();"), "", "next();", 2);
    twins(&stencil("if (b(i) == 0) { a(i) = 1; next(); } else { next(); } val x = a(i+1); #"), "next();", "", 2);
    twins(
        "clocked finish for (i in 1..N) clocked async while (a(i) < 2) { a(i)++; next(); val x = a(i+1); # }",
        "next();",
        "",
        2,
    );
    twins(
        "def f(r:Rail[Long], i:Long) { if (i > #) return; r(0) = i; } finish for (i in 1..N) async f(a, i);",
        "1",
        "2",
        2,
    );
    twins("if (N > #) throw new Exception(\"too large\"); finish for (i in 1..N) async a(0) = i;", "1", "2", 2);
    // Were the jump ignored, activity 1 would be counted as two phases later than the others.
    for jump in ["continue", "break"] {
        let body = format!(
            "if (N == 2) clocked finish for (i in 1..N) clocked async {{
                for (t in 0..0) {{ if (b(i) == i - 1) {jump}; next(); next(); }}
                if (i == 1) {{ next(); next(); }}
                a(0) = i;
            }}"
        );
        assert_eq!(race_sizes(&report(&body))["N"], 2, "{jump}");
    }
}

#[test]
fn what_is_not_affine_matters_only_in_a_candidate() {
    twins(
        "for (i in 0..N) a(i * i % 3) = 1; finish for (i in 1..N) async { Console.OUT.println(\"\" + i); #(i) = b(a(i) % 1 + 1); }",
        "a",
        "b",
        2,
    );
    stops("val c = new Rail[Long](N * N + 1); finish for (i in 0..N) async c(i * i) = 1;", "unsupported", "`i * i`");
    stops("for (i in 0..N) b(i) = i; finish for (i in 0..N) async a(b(i)) = 1;", "unsupported", "`b(i)`");
    stops("finish for (i in 0..N) async for (j in 0..b(i)) a(i + j) = 1;", "unsupported", "`b(i)`");
    stops(
        "clocked finish { clocked async { if (b(0) == 0) next(); a(0) = 1; } a(0) = 2; }",
        "unsupported",
        "the number of advances",
    );
}

#[test]
fn a_suspicion_is_not_a_violation() {
    stops("finish for (i in 0..N) async if (b(i) > 0) a(0) = 1;", "unconfirmed", "may race at N=1");
}

#[test]
fn other_constructs_are_unsupported() {
    stops("val c = Clock.make(); c.drop();", "unsupported", "`Clock.make()`");
    stops("clocked finish { Clock.resumeAll(); }", "unsupported", "`Clock.resumeAll()`");
    stops("try { a(0) = 1; } catch (e:Exception) { }", "unsupported", "`try");
    stops("def f(n:Long):Long = n < 1 ? 0 : f(n - 1); a(0) = f(N);", "unsupported", "`f(n - 1)`");
    stops("at (here) a(0) = 1;", "unsupported", "`at");
    stops("Console.OUT.println(a);", "unsupported", "println(a)");
    stops("val m = Array_2.makeView[Long](a, 4, N + 1);", "unsupported", "makeView");
    stops("static val s = new Rail[Long](1); static val t = s(0)++; a(0) = t;", "unsupported", "`s(0)`");
    let doubling: String = (0..40).map(|n| format!("def f{n}() {{ f{m}(); f{m}(); }}", m = n + 1)).collect();
    stops(&format!("{doubling} def f40() {{ }} f0();"), "unsupported", "outside the fragment");
}
