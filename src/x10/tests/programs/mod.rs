//! Random scripts, and scripts of given activities. Each ends by setting its exit code to a digest
//! of its shared variables, so the exit codes are its final states.

mod grammar;

use crate::vm::Watching;
use grammar::Author;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;

/// A program has up to three of these. Themes in one entry come together.
const THEMES: &[&str] = &[
    "updates",
    "updates aliases rails",
    "updates variables",
    "updates reals",
    "guards",
    "guards variables",
    "guards effects",
    "guards effects aliases",
    "guards loops",
    "guards plain",
    "guards plain heap",
    "plain",
    "plain clocks",
    "clocks",
    "clocks two_clocks",
    "clocks handlers",
    "failing",
    "failing handlers nested",
    "nested",
    "calls aliases",
    "calls methods",
    "initialisers",
    "initialisers clocks",
    "heap",
    "rails",
    "places",
    "offers",
    "offers places",
    "atomics",
    "locks",
    "futures",
    "teams",
    "oddities aliases",
    "printing",
];

/// The name, the value, and the part in the digest. Each refers only to those before it.
const SHARED: &[(&str, &str, &str)] = &[
    ("o", "new Node()", "o.a + 11 * o.b + (o.next == null ? 0 : 53 + 59 * o.next.a) + o.small + Boxes.code(o.real)"),
    ("o2", "new Node()", "o2.a"),
    ("q", "$alias", "q.a + 11 * q.b"),
    ("r", "new Rail[Long](2)", "r(0) + 11 * r(1)"),
    ("p", "new Rail[Long](2)", "p(0) + 11 * p(1)"),
    ("seen", "new Rail[Long](8)", "$seen"),
    ("g", "GlobalRef(o)", "0"),
    ("count", "new AtomicLong(0)", "count.get()"),
    ("narrow", "new AtomicInteger(0n)", "narrow.get()"),
    ("flag", "new AtomicBoolean(false)", "0"),
    ("single", "new AtomicFloat(0.0f)", "0"),
    ("wide", "new AtomicDouble(0.0)", "Boxes.code(wide.get())"),
    ("pointer", "new AtomicReference[Node](null)", "(pointer.get() == null ? 0 : 1)"),
    ("lock", "new Lock()", "0"),
    ("other", "new Lock()", "0"),
    ("h", "new Tally()", "h.n + (h.on ? 23 : 0) + (h.any == true ? 29 : 0)"),
    ("token", "new Tally()", "token.n"),
    ("latch", "new Latch()", "0"),
    ("gate", "new IntLatch()", "0"),
    ("monitor", "new Monitor()", "0"),
    ("sum", "new Accumulator[Long](Reducible.SumReducer[Long]())", "sum()"),
];
const CLOCKS: [&str; 2] = ["c", "d"];

/// Each is put in front if the word before it is used.
const CLASSES: &[(&str, &str)] = &[
    ("Heavy", "class Heavy extends Node { def add(k:Long) { atomic b += k; } def get():Long = b; }"),
    ("Failure", "class Failure extends Exception { transient var detail:Long = 5; }"),
    ("Native", "class Native { static native def call():void; }"),
    (
        "Node",
        "class Node {
    var a:Long; var b:Long; var next:Node; var real:Double; var small:Int;
    def add(k:Long) { atomic a += k; }
    def get():Long = a;
    def depth(k:Long):Long = k <= 0 ? a : 1 + depth(k - 1);
    def ask(k:Long):Boolean { a = 1; return b == k; }
    def spins(k:Long):Boolean { val limit = a; var i:Long = 0; while (i != k) i = (i + limit) & 3; return b > 0; }
}",
    ),
    (
        "Tally",
        "class Tally {
    var n:Long; var on:Boolean; var any:Any;
    def raise(k:Long) { if (k > n) n = k; }
    def plus(a:Long, b:Long) = a + b;
    def isOver(k:Long) = n > k;
    def next():Long { atomic { return n++; } }
}",
    ),
    ("Team", "import x10.util.Team;"),
    ("Uncounted", "import x10.compiler.Uncounted;"),
];

/// The type of the offers, how a number becomes one and back, and the reducer.
const REDUCERS: &[[&str; 4]] = &[
    ["Long", "x as Long", "x", "Reducible.SumReducer[Long]()"],
    ["Long", "x as Long", "x", "Reducible.MaxReducer[Long](0)"],
    ["Double", "x", "code(x)", "Reducible.SumReducer[Double]()"],
    [
        "Long",
        "x as Long",
        "x",
        "new Reducible[Long]() { public def zero() = 0; public operator this(a:Long, b:Long) = 3 * a + b; }",
    ],
    [
        "Rail[Long]",
        "[x as Long]",
        "x(0)",
        "new Reducible[Rail[Long]]() { public def zero():Rail[Long] = [0]; \
         public operator this(a:Rail[Long], b:Rail[Long]):Rail[Long] = a(0) < b(0) ? b : a; }",
    ],
];

#[derive(Clone, Copy)]
pub struct Size {
    /// Beside `main`, which may have statements of its own.
    pub activities: (usize, usize),
    pub statements: usize,
}

impl Size {
    /// Most have few enough states for `--reduce none`.
    pub const SMALL: Size = Size { activities: (2, 3), statements: 2 };
    pub const LARGE: Size = Size { activities: (3, 4), statements: 4 };
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub text: String,
    pub watching: Watching,
}

pub fn random(seed: u64, size: Size) -> Sample {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let count = random.random_range(1..=3);
    let themes: BTreeSet<_> = THEMES.sample(&mut random, count).flat_map(|entry| entry.split(' ')).collect();
    let watching = match random.random_range(0..20) {
        _ if themes.contains("printing") => Watching::Output,
        0 => Watching::Variables(["a", "x", "first"].map(String::from).into()),
        1 => Watching::Statements,
        _ => Watching::Nothing,
    };
    let width = random.random_range(size.activities.0..=size.activities.1);
    // Three activities in all at least, and in a small program few statements with four.
    let has_own_part = width == 2 || random.random_bool(0.25);
    let length = if width > 2 { size.statements - usize::from(random.random_bool(0.75)) } else { size.statements };
    let mut author = Author::new(random, themes, length);
    let mut parts: Vec<String> = (0..width).map(|_| author.expand("$activity")).collect();
    parts.extend(has_own_part.then(|| author.expand("$body")));
    Sample { text: assemble(&mut author, &parts), watching }
}

/// A program of `confluent.txt`.
pub fn nearly_confluent(seed: u64) -> Sample {
    let mut author = Author::new(ChaCha8Rng::seed_from_u64(seed), BTreeSet::new(), 1);
    let parts = [author.expand("$confluent")];
    let watching = if parts[0].contains("print") { Watching::Output } else { Watching::Nothing };
    author.witnesses = 8;
    Sample { text: assemble(&mut author, &parts), watching }
}

/// A script whose activities each run one of `blocks`. `$t` is a variable whose last value counts.
pub fn of_blocks(blocks: &[&str]) -> Sample {
    let mut author = Author::new(ChaCha8Rng::seed_from_u64(0), BTreeSet::new(), 1);
    let activity = |(nth, block): (usize, &&str)| {
        let clocked = if blocks.iter().any(|it| uses(it, "c") || uses(it, "Clock")) { "clocked(c)" } else { "" };
        let witness = if block.contains("$t") { format!("if ($t != 0) seen({nth}) = $t;") } else { String::new() };
        format!("async {clocked} {{ var $t:Long = 0; {block} {witness} }}").replace("$t", &format!("t{nth}"))
    };
    let parts: Vec<String> = blocks.iter().enumerate().map(activity).collect();
    author.witnesses = blocks.len();
    Sample { text: assemble(&mut author, &parts), watching: Watching::Nothing }
}

fn uses(text: &str, word: &str) -> bool {
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let is_whole = |at: usize| !text[..at].ends_with(is_in_word) && !text[at + word.len()..].starts_with(is_in_word);
    text.match_indices(word).any(|(at, _)| is_whole(at))
}

/// The initialisers and the method of the class `Shared` that `body` uses.
fn routines(author: &mut Author, body: &str) -> Vec<(&'static str, String)> {
    let mut routines = Vec::<(&str, String)>::new();
    for (name, left_out) in [("work", "methods"), ("first", "methods"), ("second", "initialisers")] {
        if uses(body, name) || routines.iter().any(|(_, text)| uses(text, name)) {
            let rule = if name == "work" { "$apart" } else { "$initialiser" };
            let text = author.without(&["variables", "offers", "methods", left_out], |author| author.expand(rule));
            routines.push((name, text));
        }
    }
    routines
}

/// Declares only what is used, which keeps the unreduced search small.
fn assemble(author: &mut Author, parts: &[String]) -> String {
    let body = parts.join("\n    ");
    let routines = routines(author, &body);
    let mut used = routines.iter().fold(body.clone(), |used, (_, text)| used + text);
    let mut shared = Vec::new();
    let witnesses = (0..author.witnesses).fold("0".into(), |all: String, nth| format!("7 * ({all}) + seen({nth})"));
    for &(name, value, digest) in SHARED.iter().rev() {
        if uses(&used, name) {
            let value = author.expand(value);
            let is_used = |term: &&str| ["real", "small"].iter().all(|field| !uses(term, field) || uses(&used, field));
            let digest = digest.split(" + ").filter(is_used).collect::<Vec<_>>().join(" + ");
            used += &format!(" {value} ");
            shared.insert(0, (name, value, digest.replace("$seen", &witnesses)));
        }
    }
    let clocks = CLOCKS.into_iter().filter(|clock| uses(&used, clock));
    let clocks: Vec<_> = clocks.map(|clock| (clock, "Clock.make()".to_string(), String::new())).collect();

    // Routines reach the shared things through static fields.
    let declare = |things: &[(&str, String, String)], text: &str| -> String {
        let value = |name: &str, value: &str| if routines.is_empty() { value.into() } else { format!("Shared.{name}") };
        let things = things.iter().filter(|(name, ..)| uses(text, name));
        things.map(|(name, own, _)| format!("val {name} = {}; ", value(name, own))).collect()
    };
    let mut members = Vec::new();
    for (name, text) in &routines {
        let text = format!("{}{}{text}", declare(&shared, text), declare(&clocks, text));
        members.push(match *name {
            "work" => format!("static def work() {{ {text} }}"),
            _ => format!("static val {name}:Long = {name}Value(); static def {name}Value():Long {{ if (true) {{ {text} }} return 1; }}"),
        });
    }
    let statics = shared.iter().chain(&clocks).filter(|_| !routines.is_empty());
    members.extend(statics.map(|(name, value, _)| format!("static val {name} = {value};")));

    let [ty, pack, unpack, reducer] = *REDUCERS.choose(&mut author.random).unwrap();
    let drops: String = clocks.iter().map(|(name, ..)| format!("if ({name}.registered()) {name}.drop(); ")).collect();
    let block = format!("{{\n    {}\n    {body}\n    {drops}\n}}", declare(&clocks, &used));
    let finish = match uses(&body, "offer") {
        true => format!("val all:{ty} = finish ({reducer}) {block};\nresult = Boxes.back(all);"),
        false => format!("finish {block}"),
    };
    let handler = match author.themes.contains("places") || author.themes.contains("failing") {
        true => {
            "catch (all:MultipleExceptions) { val e = all.exceptions(0); \
                 result = e instanceof Failure ? (e as Failure).detail : e instanceof Error ? 7 : 3; throw all; }"
        }
        false => "",
    };
    let digest =
        shared.iter().fold("result + 13 * x + 17 * y".into(), |all: String, it| format!("101 * ({all}) + {}", it.2));
    let main = format!(
        "{}var x:Long = 0; var y:Long = 0; var result:Long = 0;\ntry {{ {finish} }} {handler}\nfinally {{ System.setExitCode(({digest}) as Int); }}\n",
        declare(&shared, &used),
    );
    let mut text = format!("class Shared {{\n    {}\n}}\n{main}", members.join("\n    "));
    if uses(&text, "Boxes") {
        text.insert_str(
            0,
            &format!(
                "class Boxes {{ static def of(x:Double):{ty} = {pack}; static def back(x:{ty}):Long = {unpack}; \
             static def code(x:Double):Long = (x % 1009.0) as Long; }}\n"
            ),
        );
    }
    for (word, declaration) in CLASSES {
        if uses(&text, word) {
            text.insert_str(0, &format!("{declaration}\n"));
        }
    }
    format!("import x10.util.concurrent.*;\n{text}")
}
