//! `x10mc crosscheck`, as a user runs it.

#[path = "../common/mod.rs"]
pub mod common;

use common::{Scratch, graphviz, json, x10mc};
use serde_json::Value;

const LANGUAGES: [&str; 2] = ["clocks", "phasers"];

/// The premises whose loss gives no counterexample. docs/crosscheck.md says why.
const NOT_FOR_SAFETY: [&str; 3] = ["T-value.held", "T-val.held", "T-clock-seq.distinct"];

fn crosscheck(options: &str) -> Value {
    json(&[&["crosscheck"][..], &options.split(' ').collect::<Vec<_>>()].concat())
}

fn items(list: &Value) -> &[Value] {
    list.as_array().expect("it is a list")
}

fn text(value: &Value) -> &str {
    value.as_str().expect("it is text")
}

fn number(value: &Value) -> u64 {
    value.as_u64().expect("it is a number")
}

#[test]
fn the_repaired_type_systems_are_sound_and_every_rule_is_exercised() {
    for language in LANGUAGES {
        let report = crosscheck(&format!("--lang {language} --enumerate 3 --random 600 --seed 1"));
        assert_eq!(report["verdict"], "verified", "{:#}", report["violations"]);
        let section = &report["languages"][0];
        let random = &section["sources"][1];
        let classes = ["well_typed_safe", "ill_typed_unsafe", "ill_typed_safe"].map(|class| number(&random[class]));
        assert!(classes.iter().sum::<u64>() == 600 && !classes.contains(&0), "{random}");
        assert!(2 * number(&random["synchronising"]) > classes[0], "{random}");
        assert!(items(&section["imprecise"]).is_sorted_by_key(|example| number(&example["size"])));
        for rule in items(&section["typing_rules"]).iter().chain(items(&section["reduction_rules"])) {
            assert!(number(&rule["uses"]) > 0, "{rule}");
        }
    }
}

#[test]
fn the_three_faults_of_the_published_clock_rules_are_found_shrunk_and_saved() {
    let scratch = Scratch::empty();
    let report = scratch.json(&["crosscheck", "--lang=clocks", "--rules=published", "--random=500", "--witnesses=out"]);
    let witnesses = items(&report["violations"]);
    let found: Vec<_> =
        witnesses.iter().map(|it| (text(&it["cause"]), text(&it["rule"]), number(&it["size"]))).collect();
    assert_eq!(found, [("R-async", "E-next1", 10), ("R-finish", "E-act", 5), ("initial state", "E-act", 1)]);
    for witness in witnesses {
        let (source, picture) = (text(&witness["saved"][0]), text(&witness["saved"][1]));
        let published = scratch.json(&["explore", source, "--rules=published"]);
        assert_eq!((text(&published["verdict"]), text(&published["types"]["verdict"])), ("violation", "well-typed"));
        assert_eq!(scratch.json(&["crosscheck", source])["verdict"], "verified");
        assert!(graphviz(&scratch.read(picture)).contains("a1"));
    }
}

#[test]
fn dropping_a_premise_is_noticed() {
    for language in LANGUAGES.into_iter().chain(["x10"]) {
        let listed = crosscheck(&format!("--lang {language} --enumerate 1"));
        for premise in items(&listed["languages"][0]["premises"]).iter().map(text) {
            let witness = format!("results/crosscheck/{language}/without/{premise}.{language}");
            if NOT_FOR_SAFETY.contains(&premise) {
                let report = crosscheck(&format!("--lang {language} --without {premise} --random 200"));
                assert_eq!(report["verdict"], "verified", "{premise}");
            } else {
                assert_eq!(
                    crosscheck(&format!("{witness} --without {premise}"))["counts"]["well_typed_unsafe"],
                    1,
                    "{premise}"
                );
                assert_eq!(crosscheck(&witness)["counts"]["ill_typed_unsafe"], 1, "{premise}");
            }
        }
    }
    assert_eq!(
        crosscheck("--without T-await.arrived --lang phasers --random 200")["violations"][0]["property"],
        "progress"
    );
}

#[test]
fn an_untypable_state_is_noticed_even_if_nothing_goes_wrong() {
    let program = "let x = makeClock in resume x; async x (async x (drop x); drop x); next; drop x";
    let doomed = "let x = makeClock in resume x; async x (async x (if (false) (next; drop x) else drop x); drop x); next; drop x";
    let scratch = Scratch::with(&[("fine.clocks", program), ("odd.clocks", doomed)]);
    assert_eq!(scratch.json(&["crosscheck", "fine.clocks", "--rules=published"])["verdict"], "verified");
    let report = scratch.json(&["crosscheck", ".", "--rules=published"]);
    assert_eq!(
        (&report["counts"]["preservation_failures"], &report["counts"]["well_typed_unsafe"]),
        (&1.into(), &0.into())
    );
    let witness = &report["violations"][0];
    assert_eq!((text(&witness["property"]), text(&witness["cause"])), ("preservation", "R-async"));
}

#[test]
fn the_seed_alone_decides_the_result() {
    let run = |options: &str| {
        let arguments = format!("crosscheck --lang clocks --rules published --random 150 {options}");
        x10mc(&arguments.split(' ').collect::<Vec<_>>())
    };
    let first = run("--seed 7 --threads 1");
    assert!(first.stdout.contains("Witness against safety, cause R-finish"), "{first:?}");
    assert_eq!(run("--seed 7 --threads 4"), first);
    assert_ne!(run("--seed 8").stdout.replace("seed 8", "seed 7"), first.stdout);
}

#[test]
fn files_are_classed_one_by_one() {
    let report = crosscheck("models/clocks models/phasers/listing1-missing-drop.phasers models/clocks/overview.clocks");
    let class = |language: usize, name: &str| {
        let files = items(&report["languages"][language]["files"]).iter();
        files.filter(|file| text(&file["file"]).contains(name)).map(|file| text(&file["class"])).collect::<Vec<_>>()
    };
    assert_eq!(class(0, "overview"), ["well-typed-safe"]);
    assert_eq!(class(0, "example6"), ["ill-typed-unsafe"]);
    assert_eq!(class(1, "listing1"), ["ill-typed-unsafe"]);
}

#[test]
fn a_run_cut_short_is_inconclusive() {
    assert_eq!(crosscheck("--lang clocks --enumerate 64 --timeout 0.05")["stopped"]["reason"], "timeout");
    for options in ["--lang clocks --random 20 --max-states 2", "models/phasers/runaway.phasers"] {
        let report = crosscheck(options);
        assert_eq!(report["verdict"], "inconclusive");
        assert!(!items(&report["languages"][0]["inconclusive"]).is_empty());
    }
}

#[test]
fn x10_finds_its_imports_and_says_what_is_not_checked() {
    let scratch = Scratch::with(&[
        ("twice.x10", "import lib.Leaver;\nval c = Clock.make();\nLeaver.leave(c);\nLeaver.leave(c);\n"),
        ("root/lib/Leaver.x10", "package lib; public class Leaver { public static def leave(c:Clock) { c.drop(); } }"),
    ]);
    assert_eq!(scratch.json(&["crosscheck", "twice.x10"])["verdict"], "invalid");
    let report = scratch.json(&["crosscheck", "twice.x10", "--source-path=root"]);
    let section = &report["languages"][0];
    assert_eq!(section["files"][0]["class"], "ill-typed-unsafe");
    assert_eq!(section["not_checked"], serde_json::json!(["preservation", "synchronising"]));
    let report = scratch.json(&["crosscheck", "twice.x10", "--source-path=root", "--without=T-drop.held"]);
    assert_eq!(report["violations"][0]["cause"], "clock-error");
}

#[test]
fn bad_requests_are_refused() {
    let scratch = Scratch::with(&[("bad.clocks", "drop x"), ("empty/notes.txt", ""), ("taken", "")]);
    for (options, message) in [
        ("", "required"),
        ("bad.clocks", "no variable `x`"),
        ("missing.clocks", "missing.clocks"),
        ("empty", "holds no program"),
        ("--enumerate 2 --seed 1", "required"),
        ("--enumerate 2 --without T-nothing", "no premise of this name"),
        ("bad.clocks --without T-await.arrived", "no premise of this name"),
        ("--enumerate 2 --lang clocks --processors 2", "applies to none"),
        ("--enumerate 2 --witnesses taken", "cannot write taken"),
    ] {
        let report = scratch.json(&[&["crosscheck"][..], &options.split_whitespace().collect::<Vec<_>>()].concat());
        assert_eq!(report["verdict"], "invalid", "{options}");
        assert!(text(&report["errors"][0]["message"]).contains(message), "{options}: {}", report["errors"]);
    }
}
