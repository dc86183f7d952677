use super::super::{parser::parse, printer::print};
use super::*;
use Dialect::{Clocks, Phasers};
use proptest::prelude::*;

fn tree(dialect: Dialect, text: &str) -> Program {
    parse(dialect, FileId(0), text).unwrap_or_else(|error| panic!("{error:?} in {text}"))
}

#[test]
fn loose_text_reads_as_its_explicit_form() {
    for (dialect, loose, explicit) in [
        (Clocks, "let x = makeClock in a(); b()", "let x = makeClock in (a(); b())"),
        (Clocks, "let x = makeClock in (a()); b()", "let x = makeClock in (a(); b())"),
        (Clocks, "finish async (a()); b()", "(finish (async (a()))); b()"),
        (Clocks, "finish let x = makeClock in a(); b()", "finish (let x = makeClock in (a(); b()))"),
        (Clocks, "finish let x = makeClock in (a()); b()", "(finish (let x = makeClock in a())); b()"),
        (Clocks, "(a(); b(););", "a(); b()"),
        (Clocks, "a() // one\n /* two */ b()", "a(); b()"),
        (Clocks, "finish async e0; e_1\ne₂", "finish (async (e0())); e_1(); e₂()"),
        (Clocks, "async x y next", "async x, y (next)"),
        (Clocks, "async work()", "async (work())"),
        (Clocks, "let x = makeClock in async x()", "let x = makeClock in async x (())"),
        (Clocks, "let x = () in async x", "let x = () in async (x)"),
        (Clocks, "if (*) a(); else b()", "if (*) (a()) else (b())"),
        (Phasers, "async {x:∞,} ()", "async {x:inf} ()"),
        (Phasers, "for (j = 0; j<1+2*3; j++) ()", "for (int j = 0; j < (1 + (2 * 3)); j++) ()"),
        (Phasers, "param A = 1, B = 2 ()", "param A = 1; param B = 2; ()"),
    ] {
        assert_eq!(tree(dialect, loose), tree(dialect, explicit), "{loose}");
    }
}

#[test]
fn bad_input_is_refused_at_its_place() {
    let deep = "(".repeat(100_000);
    let long = format!("if (1{}) ()", "+1".repeat(100_000));
    let negated = format!("if ({}1) ()", "!".repeat(100_000));
    for (dialect, text, message, place) in [
        (Clocks, "", "expected an expression, found the end of the file", ""),
        (Clocks, "(next", "expected `;` or `)`", ""),
        (Clocks, "next next", "expected `;` or the end", "next"),
        (Clocks, "next /* ", "never closed", "/*"),
        (Clocks, "drop 3", "expected a variable or `()`", "3"),
        (Clocks, "drop é.", "unexpected character", "."),
        (Clocks, "drop y", "no variable `y`", "y"),
        (Clocks, "let in = () in ()", "expected a name", "in"),
        (Clocks, "awaitAll", "belongs to the phasers calculus", "awaitAll"),
        (Clocks, "clocked next", "`async` or `finish`", "next"),
        (Clocks, "clocked async ()", "outside any `clocked finish`", "clocked async ()"),
        (Clocks, "param N = 1, N = 2; ()", "declared twice", "N"),
        (Clocks, "for (int j=0; j<2; k++) ()", "expected `j`", "k"),
        (Clocks, "for (int j=0; j<n; j++) ()", "only numbers, parameters", "for (int j=0; j<n; j++) ()"),
        (Clocks, "if (1/(1-1)) ()", "other than zero", "if (1/(1-1)) ()"),
        (Clocks, &deep, "nested more than", "("),
        (Clocks, &long, "nested more than", "1"),
        (Clocks, &negated, "nested more than", "!"),
        (Phasers, "newPhaser 99999999999999999999", "numbers go up to", "99999999999999999999"),
        (Phasers, "newPhaser k", "no variable `k`", "k"),
        (Phasers, "async ()", "expected `{`", "("),
    ] {
        let error = Loaded::new(dialect, Rules::Repaired, FileId(0), text, &[]).err().expect("it is refused").remove(0);
        let span = error.labels[0].0;
        assert!(error.message.contains(message), "{}", error.message);
        assert_eq!(&text[span.start as usize..span.end as usize], place, "{message}");
    }
}

#[test]
fn parameters_are_declared_assumed_or_defined() {
    let steps = |text: &str, defines: &[(&str, &str)]| {
        let defines: Vec<_> = defines.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        let loaded = Loaded::new(Phasers, Rules::Repaired, FileId(0), text, &defines).ok()?;
        let outcome = loaded.explore(Reductions::NONE, &Options::default());
        Some((outcome.transitions, outcome.assumptions.len()))
    };
    let text = "for (int j=0; j<N; j++) if (j % 2 == 0) work()";
    assert_eq!(steps(text, &[]), Some((6, 1)));
    assert_eq!(steps(text, &[("N", "0")]), Some((1, 0)));
    assert_eq!(steps(&format!("param N = 3; {text}"), &[]), Some((9, 0)));
    assert_eq!(steps(&format!("param N = 3; {text}"), &[("N", "1")]), Some((4, 0)));
    for refused in [("M", "1"), ("N", "-1"), ("N", "two")] {
        assert_eq!(steps(text, &[refused]), None);
    }
}

#[test]
fn what_the_generator_never_makes_prints_and_parses_back() {
    for (dialect, text) in [
        (Clocks, "param N = 3; clocked finish (let x = makeClock in clocked async x (next); (a(); b()))"),
        (
            Clocks,
            "if (!(a || b) && 1 - (2 - 3) - 4 >= f()) (if (*) a()) else b(); (let x = (let y = () in y) in x); ()",
        ),
        (Phasers, "let n = inf in while (!done) async {} (newPhaser n; 3)"),
    ] {
        let program = tree(dialect, text);
        assert_eq!(tree(dialect, &print(dialect, &program)), program, "{text}");
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn printing_and_parsing_are_inverse(seed: u64) {
        for dialect in DIALECTS {
            let program = random_program(dialect, seed);
            prop_assert_eq!(tree(dialect, &print(dialect, &program)), program);
        }
    }

    #[test]
    fn damaged_text_never_panics(seed: u64, start in 0..200usize, length in 0..12usize) {
        for dialect in DIALECTS {
            let mut text = random_text(dialect, seed);
            text.replace_range(start.min(text.len())..(start + length).min(text.len()), "");
            match Loaded::new(dialect, Rules::Repaired, FileId(0), &text, &[]) {
                Ok(loaded) => prop_assert_eq!(loaded.annotate().lines().count(), text.lines().count()),
                Err(errors) => prop_assert!(errors[0].labels[0].0.end as usize <= text.len()),
            }
        }
    }
}
