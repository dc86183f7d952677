//! Programs that race for a reason that is easy to overlook, each beside a twin that is proved.

use crate::{items, prove, race_sizes};
use serde_json::Value;

fn report(body: &str) -> Value {
    prove(&format!("import x10.array.*; val N = 1; val a = new Rail[Long](9);\n{body}"), &["--param=N"])
}

/// With `safe` in place of `#` the program is proved, and with any of `racy` a race is found.
fn twins(body: &str, safe: &str, racy: &[&str]) {
    let proved = report(&body.replace('#', safe));
    assert_eq!(proved["verdict"], "verified", "{body}\n{proved:#}");
    for racy in racy {
        let refuted = report(&body.replace('#', racy));
        assert_eq!(refuted["verdict"], "violation", "{body} with {racy}\n{refuted:#}");
        assert!(race_sizes(&refuted).is_object());
    }
}

fn refusal(body: &str) -> String {
    let report = report(body);
    assert_eq!(report["verdict"], "unsupported", "{body}\n{report:#}");
    report["stopped"].to_string()
}

#[test]
fn a_zero_is_not_null() {
    let zeros = ["Zero.get[Long]()", "Zero.get[Place]()"];
    twins("val z:Any = #; finish for (i in 1..N) async { if (z != null) a(0) = i; }", "null", &zeros);

    let tasks = "interface Task { def run(r:Rail[Long]):void; }
        struct Write implements Task { public def run(r:Rail[Long]) { r(0) = 1; } }
        class Idle implements Task { public def run(r:Rail[Long]) { } }
        val tasks = new Rail[Task](2, #); tasks(1) = new Idle();
        finish for (i in 0..N) async tasks(0).run(a);";
    assert_eq!(report(&tasks.replace('#', "null as Task"))["verdict"], "verified");
    assert!(refusal(&tasks.replace('#', "Zero.get[Write]() as Task")).contains("target is not known"));
}

#[test]
fn a_val_field_races_if_its_object_escapes_first() {
    let program = "class Board { var posted:Item; var ask:()=>Long; def take(item:Item) { atomic posted = item; } }
        class Item { val k:Long; def this(board:Board) { # } def post(board:Board) { board.take(this); } def idle() { } }
        val board = new Board();
        finish {
            async new Item(board);
            async { var seen:Item; atomic seen = board.posted; if (seen != null) a(0) = seen.k; }
        }";
    let racy = [
        "atomic board.posted = this; k = N;",
        "post(board); k = N;",
        "val later = () => { board.take(this); }; later(); k = N;",
        "var me:Item = null; for (t in 0..0) me = this; board.take(me); k = N;",
        "finish { async board.take(this); k = N; }",
        "for (t in 0..1) { k = t; board.take(this); }",
    ];
    twins(program, "idle(); k = N; post(board);", &racy);
}

#[test]
fn a_val_field_is_known_only_if_it_is_always_assigned() {
    let program = "class Item { val k:Long; def this() { # } }
        val item = new Item(); finish for (i in 0..N) async a(i * item.k) = 1;";
    let racy = ["if (N > 1) k = 1;", "if (N == 1) return; k = 1;", "for (t in 2..N) k = 1;"];
    twins(program, "if (N > 7) throw new Exception(); k = 1;", &racy);
}

#[test]
fn a_constructor_may_lend_its_object() {
    let program = "class Grid { val n:Long; val from:Rail[Long]; val to:Rail[Long];
            def this() { n = N + 2; from = new Rail[Long](n, (i:Long) => i * n); to = make(); }
            private def make() = new Rail[Long](n); }
        val grid = new Grid(); finish for (i in 0..N) async grid.#(i) = grid.from(i + 1);";
    twins(program, "to", &["from"]);
}

#[test]
fn what_overflows_at_a_small_size_is_not_believed() {
    let wraps = "(N as Int + 1n) * 65536n * 65536n";
    twins("val b = new Rail[Long](4n - #); finish for (i in 0..1) async b(0) = i;", "(N as Int + 4n)", &[wraps]);
    twins("finish for (i in 0..N) async if (# == 0n) a(0) = i;", "(N as Int + 1n) * 65536n", &[wraps]);
    twins("finish for (i in #..0) async a(0) = i;", "(N as Int)", &[&format!("({wraps} - 1n)")]);
    let subscripts = ["i * 4294967296 * 4294967296", "(i * 4294967296) as Int", "narrow[Long](i * 4294967296)"];
    twins("def narrow[T](x:T) = x as Int; finish for (i in 0..N) async a(#) = 1;", "i as Int", &subscripts);
    twins("finish for (i in 0..N) async if (-(# + i / 2) < 0) a(0) = 1;", "-N", &["Long.MIN_VALUE"]);
    let steps = "finish for (var j:Int = Int.MAX_VALUE - 1n; j != Int.MIN_VALUE + 2n; j++)";
    twins(&format!("{steps} {{ val k = j; async if (k < 0n) #; }}"), "atomic a(0) = 1", &["a(0) = 1"]);
    let unknown_start = "a(1) = Long.MAX_VALUE; finish for (i in (a(1) - 1)..a(1)) async if (# < i) a(0) = 1;";
    twins(unknown_start, "i", &["i + 2"]);

    assert!(refusal("finish for (i in 0..N) async a(i * 65537 * 4294967296 * 65537) = 1;").contains("may overflow"));
    assert!(refusal("val m = new Array_2[Long](N * 4294967296, 4294967296);").contains("size may overflow"));
}

#[test]
fn the_report_says_up_to_which_size_nothing_overflows() {
    let limit = |body: &str| {
        let report = report(body);
        assert_eq!(report["verdict"], "verified", "{body}");
        let mut assumptions = items(&report["assumptions"]).iter().filter_map(Value::as_str);
        assumptions.find_map(|it| Some(it.split_once("certain for ")?.1.to_string()))
    };
    assert_eq!(limit("finish for (i in 0..N) async a(i) = 1;"), None);
    assert_eq!(limit("finish for (i in 0..N) async a(i + 1) = 1;").unwrap(), "N up to 10^18)");
    assert_eq!(limit("finish for (i in 0..N) async a((i + N * N) as Int) = 1;").unwrap(), "N up to 10^4)");
    assert_eq!(limit("finish for (i in 0..a(0)) async a(i + 1) = 1;").unwrap(), "N, unknown lengths up to 10^18)");
}

#[test]
fn the_test_of_a_case_may_be_skipped() {
    let program = "def next():Int { Clock.advanceAll(); return 1n; }
        clocked finish { clocked async { # a(0) = 1; } a(0) = 2; }";
    twins(program, "next();", &["switch (0n) { case 0n: break; case next(): break; }"]);
}

#[test]
fn a_failed_initialiser_runs_the_text_of_its_exception() {
    let program = "static val log = new Rail[Long](1);
        class Failure extends Exception { public def toString() { log(0) = 1; return \"\"; } }
        def fail():Long { throw new Failure(); }
        static val broken = fail();
        finish { async { val seen = broken; } log(0) = 2; }";
    assert!(refusal(program).contains("`new Failure()`"));
}

#[test]
fn the_assumptions_of_the_library_are_listed() {
    let report = report("val b = Unsafe.allocRailUninitialized[Long](N); finish for (i in 0..N) async b(i) = 1;");
    assert!(items(&report["assumptions"]).contains(&"uninitialised rails hold zeros".into()), "{report:#}");
}

#[test]
fn a_class_can_implement_one_interface_twice() {
    for parents in ["Sink[Double], Sink[Long]", "Sink[Long], Sink[Double]"] {
        let classes = format!(
            "interface Sink[T] {{ def put(v:T):void; }}
            class Both implements {parents} {{
                var last:Long; public def put(v:Double):void {{ }} public def put(v:Long):void {{ last = v; }}
            }}"
        );
        twins(
            &format!("{classes} val s:Sink[#] = new Both(); finish for (i in 1..N) async s.put(i);"),
            "Double",
            &["Long"],
        );
    }
}

#[test]
fn a_constant_of_a_script_may_be_none_at_another_size() {
    let body = "class C { var f:Long; } static val o = new C(); async o.f = 1; val K = N > 0 ? 1 : o.f;";
    assert_ne!(report(body)["verdict"], "verified");
}
