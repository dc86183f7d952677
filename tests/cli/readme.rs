//! The README's examples are true.

use crate::common::{PROJECT, Scratch, x10mc};

const README: &str = include_str!("../../README.md");

#[test]
fn the_first_command_verifies_its_program() {
    let line = README.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let arguments: Vec<&str> = line.split_whitespace().take_while(|&word| word != "#").collect();
    let run = x10mc(&arguments);
    assert!(run.code == Some(0) && run.stdout.contains("verified: "), "{run:#?}");
}

#[test]
fn the_counterexample_is_what_the_command_prints() {
    let transcript = README.split("```console\n$ x10mc ").nth(2).unwrap().split("```").next().unwrap();
    let (line, shown) = transcript.split_once('\n').unwrap();
    let printed = x10mc(&line.split(' ').collect::<Vec<_>>()).stdout;
    assert!(!shown.is_empty() && printed.contains(shown), "{printed}");
}

#[test]
fn the_pictures_are_what_svg_draws() {
    for name in ["held_clock", "stencil"] {
        let scratch = Scratch::empty();
        x10mc(&["explore", &format!("models/x10/{name}.x10"), "--svg", scratch.path("a.svg").to_str().unwrap()]);
        assert_eq!(scratch.read("a.svg"), std::fs::read(format!("{PROJECT}/docs/{name}.svg")).unwrap(), "{name}");
    }
    assert!(README.contains("(docs/held_clock.svg)"));
}
