//! `hb --parallel` on every pair of lines of random programs, against an oracle that shares no code
//! with the compiler, the machines or the search.

mod oracle;
mod programs;

use super::{Language, load_with};
use crate::order::{Lines, Order};
use crate::search::{Budget, End, Options};
use crate::vm::Watching;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeMap;

const MOST_STATES: usize = 4000;
const REDUCTIONS: [&str; 4] = ["all", "merge,dead", "all", "dead,symmetry"];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} is a number")))
}

/// `X10MC_CASES` and `X10MC_SEED` override the number of programs and the seed. With `--nocapture`
/// the counts are shown.
fn agrees_with_the_oracle(language: Language, cases: u64) {
    let mut random = ChaCha8Rng::seed_from_u64(setting("X10MC_SEED", 1));
    let (cases, mut done, mut answers) = (setting("X10MC_CASES", cases), 0, BTreeMap::<_, u64>::new());
    let options = Options { threads: Some(1), ..Options::default() };
    while done < cases {
        let (text, plan) = programs::generate(language, &mut random);
        let Some(expected) = oracle::parallel_lines(&plan, MOST_STATES) else { continue };
        // Without merging, the small steps of a calculus make millions of states.
        let choices = if language == Language::X10 { &REDUCTIONS[..] } else { &REDUCTIONS[..2] };
        let reductions = choices[done as usize % choices.len()];
        let (program, sources, file) =
            load_with(language.frontend().order.unwrap(), &text, reductions, Watching::Statements);
        let execution = program.any_execution(&sources, &Budget::unlimited());
        let order = Order::of(&execution);
        let (statements, is_fixed) = (program.statements(), order.is_the_only_one());
        let span = |line| sources.line_span(file, line).unwrap();
        let is_offered = |line: &u32| statements.iter().any(|&statement| Lines([span(*line); 2]).has(0, statement));
        let offered: Vec<u32> = (1..=text.lines().count() as u32).filter(is_offered).collect();
        assert!(expected.iter().flatten().all(|line| offered.contains(line)), "{offered:?} in\n{text}");
        for (nth, &a) in offered.iter().enumerate() {
            for &b in &offered[nth..] {
                let (lines, expected) = (Lines([span(a), span(b)]), expected.contains(&[a, b]));
                let search = program.side_by_side(&sources, lines, &options);
                assert!(matches!(search.end, End::Complete | End::Violation), "{:?} in\n{text}", search.end);
                let by_order = is_fixed.then(|| ("order", order.has_unordered(lines)));
                for (way, answer) in by_order.into_iter().chain([("exploration", search.end == End::Violation)]) {
                    assert_eq!(answer, expected, "lines {a} and {b} by {way}, with {reductions}, in\n{text}");
                    *answers.entry((way, answer)).or_default() += 1;
                }
            }
        }
        done += 1;
    }
    let said = |((way, answer), count): (&(&str, bool), &u64)| {
        format!("{count} {} by {way}", if *answer { "may" } else { "never" })
    };
    let said: Vec<_> = answers.iter().map(said).collect();
    println!("`hb`, {}: {cases} programs; {}", language.frontend().name, said.join(", "));
    assert_eq!(answers.len(), 4, "each way gives both answers");
}

#[test]
fn x10_agrees() {
    agrees_with_the_oracle(Language::X10, 24);
}

#[test]
fn clocks_agree() {
    agrees_with_the_oracle(Language::Clocks, 100);
}

#[test]
fn phasers_agree() {
    agrees_with_the_oracle(Language::Phasers, 100);
}
