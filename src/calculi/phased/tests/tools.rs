//! `--fix` and `--annotate`.

use super::super::term::{Form, Term, Verb};
use super::*;
use Dialect::{Clocks, Phasers};
use proptest::prelude::*;

#[test]
fn fix_inserts_what_is_missing_and_keeps_the_rest() {
    for (dialect, broken, mended) in [
        (Clocks, "let x = makeClock in next // wait", "let x = makeClock in resume x; next; drop x // wait"),
        (
            Clocks,
            "let x = makeClock in async x next; drop x",
            "let x = makeClock in async x (resume x; next; drop x); drop x",
        ),
        (Clocks, "makeClock; next", "(let unused = makeClock in drop unused); next"),
        (Clocks, "(let x = makeClock in ()); next", "(let x = makeClock in (); drop x); next"),
        (Clocks, "let x = makeClock in let x = () in x", "let x = makeClock in (let x = () in x); drop x"),
        (
            Clocks,
            "let x = makeClock in finish let y = () in y",
            "let x = makeClock in (finish let y = () in y); drop x",
        ),
        (Clocks, "while (*) let x = makeClock in ()", "while (*) let x = makeClock in (); drop x"),
        (Clocks, "let x = makeClock in if (*) drop x", "let x = makeClock in if (*) drop x else (drop x)"),
        (
            Clocks,
            "clocked finish let x = makeClock in next",
            "clocked finish let x = makeClock in resume x; next; drop x",
        ),
        (
            Phasers,
            "let p = newPhaser inf in advance p; skipAll",
            "let p = newPhaser inf in arrive p; advance p; arrive p; skipAll; drop p",
        ),
    ] {
        assert_eq!(load(dialect, Rules::Repaired, broken).fix().as_deref(), Ok(mended));
    }
}

#[test]
fn fix_reports_what_no_insertion_mends() {
    let errors = load(Clocks, Rules::Repaired, "let x = makeClock in resume x; resume x").fix().unwrap_err();
    let messages: Vec<_> = errors.iter().map(|error| error.message.as_str()).collect();
    assert_eq!(messages, ["this activity has already resumed clock `x` in this phase"]);
}

#[test]
fn annotate_shows_what_holds_after_each_line() {
    let text =
        "// a comment\nlet x = makeClock in (\n resume x;\n async x (\n  next;\n  drop x\n );\n finish\n  drop x)";
    let expected = "\
// a comment
let x = makeClock in (  // {x:clock(α)},{α},∅
 resume x;              // {x:clock(α)},{α},{α}
 async x (              // {x:clock(α)},{α},{α}
  next;                 // {x:clock(α)},{α},∅
  drop x                // {x:clock(α)},∅,∅
 );                     // {x:clock(α)},{α},{α}
 finish                 // {x:clock(α)},∅,∅ error: the program ends without dropping clock `x`
  drop x)               // {x:clock(α)},{α},{α} error: this activity does not hold clock `x`
";
    assert_eq!(load(Clocks, Rules::Repaired, text).annotate(), expected);
    let text = "let p = newPhaser 0 in let q = newPhaser inf in arrive p\ndrop p; drop q\n";
    assert!(load(Phasers, Rules::Repaired, text).annotate().contains("// {p:α1,q:α2},{α1:ar,α2:un inf}\n"));
}

/// Leaves out operations of the kinds that `--fix` inserts.
fn forget(term: &Term, random: &mut Random) -> Term {
    match term.form {
        Form::Use(Verb::Arrive | Verb::Drop, _) if random.random_bool(0.4) => Term::unit(),
        _ => term.map_children(|_, child| forget(child, random)),
    }
}

fn has_control(term: &Term) -> bool {
    matches!(term.form, Form::If { .. } | Form::While { .. } | Form::For { .. }) || term.children().any(has_control)
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn what_fix_prints_is_well_typed_and_left_alone(seed: u64) {
        for dialect in DIALECTS {
            let text = random_text(dialect, seed);
            let loaded = load(dialect, Rules::Repaired, &text);
            match loaded.fix() {
                Ok(mended) => {
                    prop_assert_eq!(mended == text, loaded.types() == TypeVerdict::WellTyped);
                    prop_assert_eq!(load(dialect, Rules::Repaired, &mended).types(), TypeVerdict::WellTyped);
                }
                Err(errors) => prop_assert!(!errors.is_empty() && loaded.types() != TypeVerdict::WellTyped),
            }
        }
    }

    /// With loops and branches, a forgotten operation can leave a mismatch that needs a wait too.
    #[test]
    fn fix_restores_any_straight_program_that_forgot_operations(seed: u64) {
        for dialect in DIALECTS {
            let mut random = Random::seed_from_u64(seed);
            let whole = super::super::generate::well_typed(dialect, &mut random);
            let text = super::super::printer::print(dialect, &forget(&whole, &mut random).into());
            prop_assert!(has_control(&whole) || load(dialect, Rules::Repaired, &text).fix().is_ok(), "{}", text);
        }
    }

    #[test]
    fn annotations_are_only_comments(seed: u64) {
        for dialect in DIALECTS {
            let annotated = load(dialect, Rules::Repaired, &random_text(dialect, seed)).annotate();
            let read_back = super::super::parser::parse(dialect, FileId(0), &annotated);
            prop_assert_eq!(read_back, Ok(random_program(dialect, seed)));
        }
    }
}
