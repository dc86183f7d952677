//! The kernels in models/, as they are and with an advance removed.

use crate::common::{PROJECT, Scratch, json, x10mc};
use crate::{items, kernel, prove, race_sizes};
use serde_json::{Value, json};

const ADVANCE: &str = "Clock.advanceAll();";

/// Each kernel's text, with the verdict and options of its `prove:` line.
fn kernels() -> Vec<(String, String, Vec<String>)> {
    let files = std::fs::read_dir(format!("{PROJECT}/models/kernels")).unwrap();
    let texts = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap());
    let described = texts.map(|text| {
        let header =
            text.lines().find_map(|line| line.strip_prefix("// prove: ")).expect("a kernel has a `prove:` line");
        let mut words: Vec<String> = header.split(' ').map(String::from).collect();
        (text, words.remove(0), words)
    });
    let benchmark = (kernel("bench/jacobi"), "verified".into(), vec!["--param=N,T".into()]);
    described.chain([benchmark]).collect()
}

fn prove_with(text: &str, options: &[String]) -> Value {
    prove(text, &options.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn each_kernel_has_its_verdict() {
    let kernels = kernels();
    assert!(kernels.len() >= 8);
    for (text, verdict, options) in kernels {
        let report = prove_with(&text, &options);
        assert_eq!(report["verdict"], verdict, "{text}\n{report:#}");
        assert!(!items(&report["proof"]["candidates"]).is_empty(), "{text}");
    }
}

#[test]
fn removing_any_advance_gives_a_confirmed_race() {
    for (text, _, options) in kernels().into_iter().filter(|(_, verdict, _)| verdict == "verified") {
        assert!(text.contains(ADVANCE));
        for (at, _) in text.match_indices(ADVANCE) {
            let broken = format!("{};{}", &text[..at], &text[at + ADVANCE.len()..]);
            let report = prove_with(&broken, &options);
            assert!(race_sizes(&report).is_object());
            let confirmed = items(&report["proof"]["candidates"]).iter().filter(|it| it["fate"] == "confirmed");
            assert_eq!(confirmed.count(), 1, "{broken}\n{report:#}");
        }
    }
}

#[test]
fn phases_and_candidates_are_those_of_the_paper() {
    for (name, parameters, phases, candidates) in [
        ("jacobi", "N,T", &["2*t", "2*t + 1"][..], 4),
        ("gauss_seidel", "N,T", &["i + 2*t"], 2),
        ("qr", "N", &["(2*N*k + 2*i - k*k - k)/2"; 2], 8),
    ] {
        let proof = &prove(&kernel(&format!("kernels/{name}")), &["--param", parameters])["proof"];
        assert_eq!(items(&proof["phases"]).iter().map(|phase| &phase["first"]).collect::<Vec<_>>(), phases);
        assert_eq!(items(&proof["candidates"]).len(), candidates, "{name}");
    }
}

#[test]
fn qr_as_printed_races_at_two_and_explore_agrees() {
    let path = "models/kernels/qr_printed.x10";
    let scratch = Scratch::empty();
    let drawing = scratch.path("race.dot");
    let report = json(&["prove", path, "--param=N", "--query-timeout=120", "--dot", drawing.to_str().unwrap()]);
    assert_eq!(race_sizes(&report), &json!({"N": 2}));
    assert_eq!(report["model"]["defines"], json!({"N": "2"}));
    assert!(scratch.read("race.dot").starts_with(b"digraph"));
    assert_eq!(json(&["explore", path, "-D", "N=2"])["violations"][0]["trace"], report["violations"][0]["trace"]);
    assert_eq!(json(&["explore", path, "-D", "N=1"])["verdict"], "verified");
}

#[test]
fn the_manual_shows_the_real_output() {
    let manual = std::fs::read_to_string(format!("{PROJECT}/docs/prove.md")).unwrap();
    let (_, example) = manual.split_once("```console\n$ x10mc ").unwrap();
    let (arguments, shown) = example.split_once("```").unwrap().0.split_once('\n').unwrap();
    assert_eq!(x10mc(&arguments.split(' ').collect::<Vec<_>>()).stdout, shown);
}

#[test]
fn the_report_is_as_in_its_fixture() {
    let program = "val N = 3;\nval a = new Rail[Long](N);\nclocked finish for (i in 0..(N-1)) clocked async {\n\
        a(i) = 1;\nClock.advanceAll();\nif (i == 1) a(0) = a(1);\nif (i == 0) a(1) = 2;\n}\n";
    let fixture: Value = serde_json::from_str(include_str!("../fixtures/proof-schema-1.json")).unwrap();
    let report = prove(program, &["--param", "N"]);
    assert_eq!((&report["proof"], race_sizes(&report)), (&fixture["proof"], race_sizes(&fixture)));
}
