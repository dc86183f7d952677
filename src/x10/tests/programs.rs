//! Random scripts. Each ends by setting its exit code to a digest of all its shared variables, so
//! the exit codes are its final states.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::Union;

/// `$t` is the activity's own variable, `$x` a shared one, `$k` a small number and `$c` a clock.
const ATOMIC: &[&str] = &[
    "atomic $x++;",
    "atomic $x += $k;",
    "atomic $x -= $t;",
    "atomic $x = $k;",
    "atomic $x = $x * 2 + $k;",
    "atomic $t = $x;",
    "atomic $t = ++$x;",
    "atomic { $t = $x; $x = $t + 1; }",
    "atomic { if (o.a > 0) o.b++; }",
    "atomic r(o.a & 1) += 1;",
    "atomic assert $x != $k;",
    "atomic o.add($k);",
    "when ($x > 0) $x--;",
    "when ($x == 0) $x = 1;",
    "when ($x != $k) {}",
    "{ when ($x == 0) $x = 1; atomic o.b = o.b * 2 + $k; atomic $x = 0; }",
];
const PLAIN: &[&str] = &["p($i) = $k;", "$t = p($i);", "p($i) += $t;", "$t = p($i) + 1;", "o.c = $k;", "$t = o.c;"];
const CLOCKS: &[&str] = &[
    "Clock.advanceAll();",
    "Clock.advanceAll();",
    "Clock.advanceAll();",
    "$c.advance();",
    "$c.resume();",
    "$c.drop();",
    "Clock.resumeAll();",
];
const FAILING: &[&str] =
    &["assert $t != $k;", "if ($t == $k) throw new Exception();", "throw new Error();", "$t = 4 / $t;"];
const HEAP: &[&str] = &[
    "atomic o.next = new Node();",
    "atomic o.next = null;",
    "atomic { if (o.next != null) o.next.a += $k; }",
    "{ val n = new Node(); n.a = $t + 1; atomic { n.next = o.next; o.next = n; } }",
    "{ var n:Node = null; atomic n = o.next; if (n != null) $t = n.a; }",
    "{ var n:Node = null; atomic { n = o.next; o.next = null; } if (n != null) n.a++; }",
    "{ val n = new Node(); finish async atomic n.a++; $t = n.a; }",
];
const PLACES: &[&str] = &[
    "at (Place(1)) at (g.home) atomic g().a += $k;",
    "$t = at (Place(1)) p($i);",
    "at (Place(1)) Clock.advanceAll();",
    "at (Place(1)) async atomic Node.common.a++;",
    "at (here) p($i) = 7;",
    "at (Place(1)) { val e = Clock.make(); async clocked(e) Clock.advanceAll(); }",
];
const UNUSUAL: &[&str] = &[
    "$x = $k;",
    "$t = $x;",
    "$t = count.getAndIncrement();",
    "when (count.get() > 0) {}",
    "atomic { count.set($x); }",
    "{ lock.lock(); o.c++; lock.unlock(); }",
    "when (++o.b > 1) {}",
    "while ($t == 0) atomic $t = $x;",
    "atomic Node.common.a = Node.common.a * 2 + 1;",
    "$t = Node.contended;",
    "Console.OUT.println(\"t is \" + $t);",
    "atomic $c.drop();",
];

const DECLARATIONS: &str = "import x10.util.concurrent.*;
class Node {
    static val common = new Node();
    static val contended:Long = take();
    static def take():Long { atomic return common.a++; }
    var a:Long; var b:Long; var c:Long; var next:Node;
    def add(k:Long) { a += k; }
}
";

/// The kinds of statement of one program. Few at a time make them meet more often.
type Palette = Vec<&'static [&'static str]>;

fn simple(palette: &Palette, depth: u32) -> BoxedStrategy<String> {
    let form = Union::new(palette.iter().map(|forms| select(*forms)));
    (form, select(&["o.a", "o.a", "o.a", "o.b", "r(0)", "r(1)"][..]), 0..3u8, 0..2u8, select(&["c", "c", "c", "d"][..]))
        .prop_map(move |(form, x, k, i, c)| {
            let own = format!("t{depth}");
            form.replace("$x", x)
                .replace("$k", &k.to_string())
                .replace("$i", &i.to_string())
                .replace("$c", c)
                .replace("$t", &own)
        })
        .boxed()
}

fn statement(palette: &Palette, depth: u32) -> BoxedStrategy<String> {
    let one = || simple(palette, depth);
    let flat = prop_oneof![
        12 => one(),
        2 => (0..3, one()).prop_map(move |(k, then)| format!("if (t{depth} == {k}) {{ {then} }}")),
        1 => one().prop_map(|body| format!("try {{ {body} }} catch (e:CheckedThrowable) {{}}")),
        1 => one().prop_map(|body| format!("for (j in 1..2) {{ {body} }}")),
    ];
    if depth != 1 {
        return flat.boxed();
    }
    let child = || activity(palette, 2, 1);
    prop_oneof![14 => flat, 1 => child(), 1 => child().prop_map(|child| format!("finish {{ {child} }}"))].boxed()
}

fn activity(palette: &Palette, depth: u32, longest: usize) -> BoxedStrategy<String> {
    let clocks: &[&str] = if palette.contains(&CLOCKS) {
        &["clocked(c)", "clocked(c)", "clocked(c)", "clocked(c, d)", "clocked(d)", ""]
    } else {
        &[""]
    };
    (select(clocks), vec(statement(palette, depth), 1..=longest), prop::bool::weighted(0.1))
        .prop_map(move |(clocks, body, has_twin)| {
            let twice = if has_twin { format!("for (i{depth} in 1..2) ") } else { String::new() };
            format!("{twice}async {clocks} {{ var t{depth}:Long = 0; {} }}", body.join(" "))
        })
        .boxed()
}

fn assemble(activities: &[String], mains: &[String], catches: bool) -> String {
    let mut body = format!("{}\n    {}", activities.join("\n    "), mains.join(" "));
    // Only what the body uses, which keeps the unreduced search small.
    let uses =
        |words: &[&str], text: &'static str| if words.iter().any(|word| body.contains(word)) { text } else { "" };
    let before = [
        uses(&["g."], "val g = GlobalRef(o);"),
        uses(&["count."], "val count = new AtomicLong(0);"),
        uses(&["lock.l"], "val lock = new Lock();"),
    ];
    let digest = [
        uses(&["o.a", "g()"], " + o.a"),
        uses(&["o.b"], " + 11 * o.b"),
        uses(&["o.c"], " + 101 * o.c"),
        uses(&["r("], " + 1009 * r(0) + 10007 * r(1)"),
        uses(&["p("], " + 100003 * p(0) + 1000003 * p(1)"),
        uses(&["o.next"], " + (o.next == null ? 0 : 53 + 59 * o.next.a)"),
        uses(&["common", "contended"], " + 307 * Node.common.a"),
    ];
    for clock in ["c", "d"] {
        let is_used = [format!(" {clock}."), format!("{clock})"), format!("({clock},")]
            .iter()
            .any(|word| format!(" {body}").contains(word));
        if is_used {
            body = format!("val {clock} = Clock.make();\n    {body}\n    if ({clock}.registered()) {clock}.drop();");
        }
    }
    let (open, close) = if catches {
        ("try ", " catch (all:MultipleExceptions) { first = all.exceptions(0) instanceof Error ? 5 : 3; }")
    } else {
        ("", "")
    };
    let finish = if catches {
        format!("{{ finish {{\n    var t0:Long = 0;\n    {body}\n}} }}")
    } else {
        format!("finish {{\n    var t0:Long = 0;\n    {body}\n}}")
    };
    format!(
        "{DECLARATIONS}val o = new Node(); val r = new Rail[Long](2); val p = new Rail[Long](2); var first:Long = 0; {}\n{open}{finish}{close}\nSystem.setExitCode((first * 7919{}) as Int);\n",
        before.concat(),
        digest.concat(),
    )
}

/// Up to `width` activities of up to `length` statements beside `main`.
pub fn program(width: usize, length: usize) -> impl Strategy<Value = String> {
    let extras = select(vec![PLAIN, PLAIN, CLOCKS, CLOCKS, CLOCKS, FAILING, HEAP, PLACES, UNUSUAL, ATOMIC]);
    (vec(extras, 0..=3), prop::bool::weighted(0.85)).prop_flat_map(move |(mut palette, has_atomic)| {
        palette.extend((has_atomic || palette.is_empty()).then_some(ATOMIC));
        let catches = prop::bool::weighted(if palette.contains(&FAILING) { 0.5 } else { 0.05 });
        (vec(activity(&palette, 1, length), 2..=width), vec(statement(&palette, 0), 0..=1), catches)
            .prop_map(|(activities, mains, catches)| assemble(&activities, &mains, catches))
    })
}
