//! What x10.lang, x10.io and x10.util did otherwise in older releases.

use crate::IMPORTS;
use crate::common::explore;
use crate::waiting::shows;

#[track_caller]
fn holds_in(releases: &[&str], script: &str) {
    for release in releases {
        let report = explore(&format!("{IMPORTS}{script}"), &["--dialect", release, "--timeout", "60"]);
        assert_eq!(report["verdict"], "verified", "{release}: {script}\n{report:#}");
    }
}

#[test]
fn random_was_a_mersenne_twister() {
    let script = |first: i32, skipped: u32, later: i32| {
        format!(
            "val r = new Random(1); r.setSeed(42); assert r.nextInt() == {first} as Int;
             for (var i:Long = 0; i < {skipped}; i++) r.random();
             assert r.nextInt() == {later} as Int;"
        )
    };
    holds_in(&["2.2.1", "2.4.3", "2.5.1"], &script(-917661824, 1498, -895950474));
    holds_in(&["2.1.0", "2.2.0"], &script(-1885579559, 622, 982332931));
}

#[test]
fn maps_gave_boxes() {
    let script = r#"
        val map = new HashMap[String, Long]();
        assert map.put("a", 0L) == null && map.put("a", 2L).value == 0L && map.remove("a")() == 2L;
        assert map.put("a", 3L) == null && map("b") == null && (at (here) map.get("a").value) == 3L;
        val set = new HashSet[String]();
        assert set.add("a") && !set.add("a") && (at (here) set.remove("a")) && set.remove("a") && !set.remove("a");"#;
    holds_in(&["2.1.2", "2.3.1", "2.4.3"], script);
}

#[test]
fn a_map_grew_only_once_it_was_full() {
    let script = |order: &str| {
        format!(
            r#"val map = new HashMap[Int, Int]();
               for (var key:Int = 3 as Int; key < 7; key++) map.put(key, key);
               var order:String = "";
               for (key in map.keySet()) order += key;
               assert order.equals("{order}") && !map.containsKey(9 as Int);"#
        )
    };
    holds_in(&["2.3.1"], &script("4563"));
    holds_in(&["2.4.0"], &script("3456"));
}

#[test]
fn the_old_parser_of_options_leaves_what_it_does_not_know() {
    let script = r#"
        val words = ["-n", "010", "file", "--quiet", "-x", "--", "-v"];
        val options = new OptionsParser(words, [Option("q", "quiet", ""), Option("v", null, "")], [Option("n", "num", "")]);
        assert options("--num", 1) == 10 && options("-q") && !options("-v") && options("-e", 0.5) == 0.5;
        assert options.filteredArgs().size == 3 && options.filteredArgs()(2).equals("-v");
        try { new OptionsParser(["-n"], null, [Option("n", "num", "")]); assert false; } catch (e:OptionsParser.Err) { }"#;
    holds_in(&["2.1.2", "2.2.0", "2.3.1"], script);
    let cluster = r#"val o = new OptionsParser(["-qn", "4"], [Option("q", "quiet", "")], [Option("n", "num", "")]);"#;
    holds_in(&["2.2.0"], &format!(r#"{cluster} assert !o("-q");"#));
    holds_in(&["2.2.1"], &format!(r#"{cluster} assert o("-q") && o("-n", 0) == 4 && o.usage().indexOf("--num") > 0;"#));
}

#[test]
fn exceptions_had_other_parents() {
    let is_runtime = "(new NullPointerException() as Any) instanceof RuntimeException";
    holds_in(
        &["2.1.2", "2.2.1"],
        &format!("assert {is_runtime} && !((new IOException() as Any) instanceof RuntimeException);"),
    );
    holds_in(&["2.2.3"], &format!("assert !({is_runtime});"));
    let first = |test: &str| {
        format!(
            "try {{ finish async finish throw new Error(); assert false; }}
             catch (all:MultipleExceptions) {{ val first = all.exceptions(0); {test} }}"
        )
    };
    let both = "try { finish { async finish { async throw new Error(); throw new Error(); } throw new Error(); } }
                catch (all:MultipleExceptions) { for (each in all.exceptions.values()) assert each instanceof Error; }";
    holds_in(&["2.1.0"], both);
    let inner = "val inner = (first as MultipleExceptions).exceptions(0);";
    holds_in(&["2.2.3", "2.5.0"], &first(&format!("{inner} assert inner instanceof Error;")));
    holds_in(
        &["2.3.1", "2.4.3"],
        &first(&format!("{inner} val e:Exception = inner; assert e instanceof WrappedThrowable;")),
    );
}

#[test]
fn serialisation_handed_over_one_value() {
    let script = |data: &str, made: &str, read: &str| {
        format!(
            "class Counter implements CustomSerialization {{
                 var n:Int;
                 def this() {{ }}
                 def this(data:{data}) {{ n = ({read} as Int) + 1; }}
                 public def serialize():{data} = {made};
             }}
             val counter = new Counter();
             assert (at (Place(1)) counter.n) == 1;"
        )
    };
    holds_in(&["2.1.0"], &script("Any", "n", "data"));
    holds_in(&["2.1.2", "2.3.1"], &script("SerialData", "new SerialData(n, null)", "data.data"));
    holds_in(
        &["2.2.3"],
        "val n = new AtomicInteger(4); assert (at (Place(1)) n.incrementAndGet()) == 5 && n.get() == 4;",
    );
}

#[test]
fn a_line_kept_its_end_in_2_1() {
    let script = r#"val out = new File("a").printer(); out.print("one\ntwo"); out.close();
                    var seen:String = ""; for (line in new File("a").lines()) seen += "<" + line + ">";"#;
    holds_in(&["2.1.2"], &format!(r#"{script} assert seen.equals("<one\n>");"#));
    holds_in(&["2.2.0"], &format!(r#"{script} assert seen.equals("<one><two>");"#));
}

#[test]
fn the_members_of_a_team_named_their_roles() {
    let script = "
        val team = Team([Place(1), Place(0)]);
        finish for (place in Place.places()) at (place) async {
            val role = 1 - here.id;
            val values = [here.id, 10];
            team.bcast(role, 0, values, 0, values, 1, 1);
            team.barrier(role);
            assert values(1) == 1 && team.allreduce(role, 2.0 + here.id, Team.MUL) == 6.0;
            assert Team.WORLD.indexOfMax(here.id, 1.0 * here.id, 7 + here.id) == 8;
        }";
    holds_in(&["2.2.3", "2.3.1"], script);
}

#[test]
fn the_builders_and_helpers_of_arrays() {
    let script = "
        val built = new ArrayBuilder[Int]().add(3).add(1).insert(1, [9, 2]).result();
        ArrayUtils.sort(built);
        assert built(3) == 9 && ArrayUtils.binarySearch(built, 3) == 2;
        val list = new ArrayList[Int](); list.add(5); list.add(6);
        assert list.toArray()(1) == 6 && list.moveSectionToArray(0, 0)(0) == 5 && list.size() == 1;
        val chunk = new GrowableIndexedMemoryChunk[Int](); chunk.add(4); chunk.insert(0, list.toIndexedMemoryChunk());
        assert chunk.length() == 2 && chunk.toArray()(0) == 6;
        val sign:Int = Math.signum(-2.5);
        assert sign == -1 && here.isHost() && here.children().size == 0;
        val local = new WorkerLocalHandle[Int](7);
        local(8);
        assert local() == 8 && (at (Place(1)) local()) == 7;";
    holds_in(&["2.3.1"], script);
}

#[test]
fn the_counters_of_messages_add_up() {
    for (release, class) in [("2.2.1", "Runtime"), ("2.3.1", "GlobalCounters")] {
        let difference = format!("{class}.getX10RTStats().msg - {class}.X10RTMessageStats(1, 2, 3, 4)");
        holds_in(&[release], &format!(r#"assert ({difference}).toString().equals("[out:-1/-2 in:-3/-4]");"#));
    }
}

#[test]
fn the_writers_of_2_1_were_global() {
    let script = r#"
        val text = new GlobalStringWriter(), bytes = new ByteRailWriter();
        at (Place(1)) { text.writeChar('a'); bytes.write(7 as Byte); }
        assert text.result().equals("a") && bytes.toRail()(0) == 7 as Byte;
        val grown = new GrowableRail[Int](); grown.add(4); grown.setLength(3);
        assert grown.length() == 3 && grown.toArray()(0) == 4;"#;
    holds_in(&["2.1.2"], script);
}

#[test]
fn the_first_place_initialised_the_statics_and_sent_copies() {
    let script = |home: u32| {
        format!(
            "class A {{ static val home = here.id; static val list = new ArrayList[Int](); static val ref = GlobalRef(list); }}
             finish for (p in Place.places()) async at (p) A.list.add(p.id as Int);
             at (Place(1)) {{ assert A.home == {home} && A.ref.home.id == {home} && A.list.size() == 1; }}"
        )
    };
    holds_in(&["2.1.2", "2.2.2"], &script(0));
    holds_in(&["2.2.3", "2.6.2"], &script(1));
}

#[test]
fn a_finish_threw_a_single_exception_as_it_was() {
    let script =
        |caught: &str| format!("try {{ finish async throw new Error(); assert false; }} catch (e:{caught}) {{ }}");
    holds_in(&["2.1.0"], &script("Error"));
    holds_in(&["2.1.1"], &script("MultipleExceptions"));
}

#[test]
fn a_complex_number_over_zero_was_no_number() {
    holds_in(&["2.4.0"], "assert (Complex(1.0, 1.0) / Complex.ZERO).isNaN();");
    holds_in(&["2.4.1"], "assert (Complex(1.0, 1.0) / Complex.ZERO).isInfinite();");
}

#[test]
fn statics_were_initialised_before_main() {
    let script = |first: u32| {
        format!(
            "class A {{ static val data = new Cell[Int](1 as Int); static val first = data(); }}
             A.data() = 2 as Int; assert A.first == {first};"
        )
    };
    holds_in(&["2.2.2"], &script(1));
    holds_in(&["2.2.3"], &script(2));
    let block = "class A { static val data = new Cell[Int](1); static val unread = fill(); static def fill() { data() = 7; return true; } }";
    holds_in(&["2.1.2"], &format!("{block} assert A.data() == 7;"));
}

#[test]
fn coordinates_and_indices_were_ints() {
    let script = r#"
        val p = Point.make(1, 2), r = (0..3) * (0..4);
        val coordinate:(Int)=>Int = p;
        assert new Array[Int](2, p)(1) == 2 && new Array[Int](2, r.max())(1) == 4 && coordinate(0) == 1;
        val list = new ArrayList[String](); list.add("a");
        val indices:List[Int] = list.indices(), text:Ordered[String] = "a";
        assert indices(0) == 0 && text < "b";"#;
    holds_in(&["2.2.3"], script);
}

#[test]
fn each_static_was_sent_at_once_and_all_were_finished_before_main() {
    let class =
        "class A { static val table = new Cell[Int](0); static val lock = new Lock(); static val loaded = load();
                 static def load() { async table() = 4; return true; } }";
    holds_in(
        &["2.2.2"],
        &format!("{class} assert A.table() == 4; at (Place(1)) {{ A.lock.lock(); assert A.table() == 0; }}"),
    );
    let report = explore("class A { static val n = new Cell[Int](0); } at (here) A.n() = 1;", &["--dialect", "2.2.2"]);
    assert_eq!(report["types"]["verdict"], "well-typed", "{report:#}");
}

#[test]
fn the_first_printer_took_no_lock() {
    let script = r#"val out = new Printer(new StringWriter()); finish { async out.print("a"); async out.print("b"); }"#;
    shows("data-race", script, &["--dialect", "2.1.0"]);
    shows("", script, &["--dialect", "2.1.1"]);
}

#[test]
fn a_failure_while_a_static_is_sent_is_not_excused() {
    let script = "class C implements CustomSerialization {
            def this() { } def this(SerialData) { assert false; } public def serialize() = new SerialData(0, null);
            static val only = new C();
        }
        at (Place(1)) assert C.only != null;";
    shows("uncaught-exception", script, &["--dialect", "2.2.2"]);
}
