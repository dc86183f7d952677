//! X10's library as programs see it. The scripts beside this file assert X10's documented results.

mod array_history;
#[path = "../common/mod.rs"]
pub mod common;
mod history;
mod stand_ins;
mod uncounted;
mod waiting;

use common::{Scratch, explore, json, kinds};

macro_rules! scripts {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let report = json(&["explore", concat!("tests/library/", stringify!($name), ".x10"), "--timeout", "60"]);
            assert_eq!(report["verdict"], "verified", "{report:#}");
        }
    )*};
}

scripts!(numbers strings rails collections utilities places synchronisers arrays regions loops teams team_copies);
scripts!(polyhedra own_distributions);
scripts!(streams time options workers);

#[test]
fn a_team_combines_and_distributes_along_its_tree() {
    let report = json(&["explore", "tests/library/team_tree.x10", "--places", "4", "--timeout", "60"]);
    assert_eq!(report["verdict"], "verified", "{report:#}");
}

#[test]
fn a_team_splits_and_moves_parts_of_different_sizes() {
    let report = json(&["explore", "tests/library/team_parts.x10", "--places", "3", "--timeout", "60"]);
    assert_eq!(report["verdict"], "verified", "{report:#}");
}

#[test]
fn a_collective_orders_no_more_than_its_tree_does() {
    let peek = "if (here.id == 1) at (Place(2)) { val seen = rails()(0); }";
    for (kind, body) in [
        // A member may leave while its sibling is still being served.
        ("data-race", format!("Team.WORLD.bcast(Place(0), [1], 0, rails(), 0, 1); {peek}")),
        // Every member's target is written, and before the others have come.
        ("data-race", format!("{peek} Team.WORLD.reduce(Place(0), [1], 0, rails(), 0, 1, Team.ADD);")),
        ("assertion", "assert Team.WORLD.indexOfMax(here.id == 0 ? 0.0 : 1.0, here.id as Int) == 1n;".into()),
    ] {
        let script = format!(
            "{IMPORTS}val rails = PlaceLocalHandle.make[Rail[Long]](Place.places(), () => [0]);
             finish for (place in Place.places()) at (place) async {{ {body} }}"
        );
        let report = explore(&script, &["--places", "3"]);
        assert_eq!(Vec::from_iter(kinds(&report)), [kind], "{body}\n{report:#}");
    }
}

const IMPORTS: &str = "import x10.io.*; import x10.util.*; import x10.util.concurrent.*;\n";

fn assert_finds(kind: &str, script: &str) -> serde_json::Value {
    let report = explore(&format!("{IMPORTS}{script}"), &[]);
    assert_eq!(Vec::from_iter(kinds(&report)), [kind], "{script}\n{report:#}");
    report
}

#[test]
fn sharing_a_plain_class_races_at_the_users_line() {
    for (object, call) in [
        ("ArrayList[Long]()", "add(1)"),
        ("HashMap[Long, Long]()", "put(1, 2)"),
        ("HashSet[Long]()", "add(1)"),
        ("StringBuilder()", "add(1)"),
        ("Random(1)", "nextLong()"),
    ] {
        let report =
            assert_finds("data-race", &format!("val o = new {object};\nfinish {{ async o.{call}; o.{call}; }}"));
        assert_eq!(report["violations"][0]["marks"][0]["line"], 3, "{object}");
    }
}

/// `por` is left out: following the future of each exchange takes far longer than the few states that it saves.
#[test]
fn ghost_regions_are_exchanged() {
    let report = json(&["explore", "tests/library/ghosts.x10", "--reduce", "merge,symmetry,dead", "--timeout", "60"]);
    assert_eq!(report["verdict"], "verified", "{report:#}");
}

#[test]
fn misused_ghost_regions_are_caught() {
    for (kind, body) in [
        // The other place never sends.
        ("deadlock", "line.sendGhostsLocal(); line.waitForGhostsLocal();"),
        (
            "data-race",
            "finish for (place in Place.places()) at (place) async {
                 line.sendGhostsLocal(); val early = line(1 - here.id); line.waitForGhostsLocal();
             }",
        ),
    ] {
        let array = "val line = DistArray.make[Long](Dist.makeBlock(Region.make(0, 1)), 1, false);";
        assert_finds(kind, &format!("import x10.regionarray.*; {array} {body}"));
    }
}

#[test]
fn misused_synchronisers_are_caught() {
    for (kind, script) in [
        ("deadlock", "new Latch().await();"),
        (
            "deadlock",
            "val a = new Lock(), b = new Lock();
             finish { async { a.lock(); b.lock(); b.unlock(); a.unlock(); } b.lock(); a.lock(); a.unlock(); b.unlock(); }",
        ),
        ("deadlock", "val m = new Monitor(); finish { async { m.lock(); m.release(); } m.lock(); m.await(); m.unlock(); }"),
        ("deadlock", "val b = new AtomicBoolean(); finish { async b.set(true); when (b.get()) { } }"),
        ("deadlock", "Team.WORLD.barrier();"),
        ("assertion", "val n = new AtomicLong(); finish for (1..2) async n.set(n.get() + 1); assert n.get() == 2;"),
        ("data-race", "val c = new Cell[Long](0); finish for (1..2) async { val l = new Lock(); l.lock(); c.value++; l.unlock(); }"),
        ("data-race", "finish for (1..2) async Team(Place.places());"),
        (
            "data-race",
            "val far = at (Place(1)) GlobalRail([1]); val r = [0];
             finish { Rail.asyncCopy(far, 0, r, 0, 1); r(0) = 2; }",
        ),
        ("data-race", "val c = new Cell[Long](0); x10.util.foreach.Block.for (i:Long in 1..4) { c.value += i; }"),
        ("uncaught-exception", "new Lock().unlock();"),
        ("uncaught-exception", "val g = GlobalRef(new Empty()); at (Place(1)) g();"),
    ] {
        assert_finds(kind, script);
    }
}

#[test]
fn what_is_fixed_is_listed_among_the_assumptions() {
    for (script, word) in [
        ("System.nanoTime();", "time"),
        ("new Random();", "--seed"),
        ("new File(\"a\").exists();", "memory"),
        ("new SPMDBarrier(9n);", "thread"),
        ("new WorkerLocalStorage[Long, Long]().get(1);", "share a worker"),
        ("new Exception().getStackTrace();", "stack"),
        ("System.getenv(\"A\");", "environment"),
        ("new Lock().lock();", "thread"),
        ("new Lock().getHoldCount();", "Java"),
        ("new AtomicBoolean().getAndSet(true);", "Java"),
        ("Team(new SparsePlaceGroup(here)).barrier();", "MPI"),
        ("Place.places().broadcastFlat(() => { });", "broadcastFlat"),
        (
            "val all = Place.places();
             PlaceLocalHandle.destroy(all, PlaceLocalHandle.make[Empty](all, () => new Empty()));",
            "destroy",
        ),
        ("x10.util.foreach.Basic.for (i:Long in 1..2) { }", "NTHREADS"),
        ("@x10.compiler.Pragma(x10.compiler.Pragma.FINISH_LOCAL) finish { }", "@Pragma"),
    ] {
        let report = explore(&format!("{IMPORTS}{script}"), &[]);
        assert!(report["assumptions"].to_string().contains(word), "{report:#}");
        assert!(!explore("val x = 1;", &[])["assumptions"].to_string().contains(word));
    }
}

#[test]
fn what_is_not_modelled_is_unsupported() {
    for script in [
        "new File(\"a\").lastModified();",
        "finish for (1..3) async assert x10.xrx.Runtime.workerId() >= 0n;",
        "Console.IN.readLine();",
        "new Latch().lock();",
        "val s = new Serializer(); new Deserializer(s); new Deserializer(s);",
        "val far = at (Place(1)) GlobalRail([1]); atomic Rail.asyncCopy([1], 0, far, 0, 1);",
        "Console.OUT.printf(\"%d\", 1.5);",
        "x10.xrx.Runtime.execForRead(\"true\");",
    ] {
        assert_eq!(explore(&format!("{IMPORTS}{script}"), &[])["verdict"], "unsupported", "{script}");
    }
}

#[test]
fn the_old_dialect_has_boxed_maps_and_ranges_as_regions() {
    let script = r#"
        val map:Map[String, Int] = new HashMap[String, Int]();
        assert map.put("a", 1) == null && map.put("a", 2).value == 1 && map.get("a")() == 2 && map.get("b") == null;
        for (entry:Map.Entry[String, Int] in map.entries()) assert entry.getValue() == 2;
        assert map.remove("a")() == 2 && !map.containsKey("a");
        val square = (0..3) * (0..3);
        assert (square && (2..5) * (3..5)).size() == 2 && ((0..3) -> here).region.size() == 4;
        val ids = DistArray.make[Int](Dist.makeBlock(square), (p:Point) => here.id);
        assert ids.reduce((a:Int, b:Int) => a + b, 0) == 8 && here.next().id == Place.MAX_PLACES - 1;"#;
    let report = explore(&format!("{IMPORTS}{script}"), &["--dialect", "2.2"]);
    assert_eq!(report["verdict"], "verified", "{report:#}");
}

#[test]
fn text_files_can_be_read() {
    let script = r#"
        var seen:String = "";
        for (line in new File("in.txt").lines()) seen += "<" + line + ">";
        assert seen.equals("<1><é><><last>");
        val reader = new File("in.txt").openRead();
        assert reader.readChar() == '1' && reader.readLine().equals("") && reader.available() == 8;
        assert !new File("none").exists() && new File(".").isDirectory();
        try { new File("none").openRead(); assert false; } catch (e:FileNotFoundException) { }"#;
    let scratch = Scratch::with(&[("in.txt", "1\né\n\nlast"), ("read.x10", &format!("{IMPORTS}{script}"))]);
    let report = scratch.json(&["explore", "read.x10"]);
    assert_eq!(report["verdict"], "verified", "{report:#}");
}
