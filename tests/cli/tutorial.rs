//! The tutorial, done as it is written.

use crate::common::Scratch;
use std::fs;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");
const FILE: &str = "average.x10";

#[test]
fn the_tutorial_goes_from_a_bug_to_a_proof() {
    let (scratch, mut exit_codes) = (Scratch::empty(), Vec::new());
    for block in TUTORIAL.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("x10", program) => fs::write(scratch.path(FILE), program).unwrap(),
            ("diff", edit) => {
                fs::write(scratch.path(FILE), edited(&String::from_utf8(scratch.read(FILE)).unwrap(), edit)).unwrap()
            }
            ("console", transcript) => {
                exit_codes.extend(transcript.split("$ x10mc ").skip(1).map(|exchange| run(&scratch, exchange)))
            }
            (other, _) => panic!("a block of `{other}` is not tested"),
        }
    }
    assert_eq!((exit_codes.first(), exit_codes.last()), (Some(&1), Some(&0)));
    assert!(scratch.read("bug.html").starts_with(b"<!DOCTYPE html>"));
}

fn edited(program: &str, edit: &str) -> String {
    let side = |other: char| {
        edit.lines().filter(|line| !line.starts_with(other)).map(|line| format!("{}\n", &line[1..])).collect::<String>()
    };
    assert!(program.contains(&side('+')), "the edit does not fit:\n{edit}");
    program.replace(&side('+'), &side('-'))
}

/// What the tutorial shows must be all that is printed, but for its lines of `[...]`.
fn run(scratch: &Scratch, exchange: &str) -> i32 {
    let (line, shown) = exchange.split_once('\n').unwrap();
    let (arguments, target) =
        line.split_once(" > ").map_or((line, None), |(arguments, target)| (arguments, Some(target)));
    let run = scratch.x10mc(&arguments.split(' ').collect::<Vec<_>>());
    target.into_iter().for_each(|target| fs::write(scratch.path(target), &run.stdout).unwrap());
    let printed = if target.is_some() { "" } else { &run.stdout };
    let pieces: Vec<&str> = shown.split("[...]\n").collect();
    let rest = pieces.iter().try_fold(printed, |rest, piece| Some(&rest[rest.find(piece)? + piece.len()..]));
    let has_same_ends = printed.starts_with(pieces[0]) && printed.ends_with(pieces[pieces.len() - 1]);
    assert!(
        rest.is_some() && has_same_ends && (pieces.len() > 1 || printed == shown),
        "{line} prints\n{printed}{}",
        run.stderr
    );
    run.code.unwrap()
}
