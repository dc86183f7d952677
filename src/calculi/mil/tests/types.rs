use super::*;
use crate::calculi::mil::types::{Premises, Typing};
use crate::model::TypeVerdict;
use std::fmt::Write;

fn annotated(text: &str, rules: Rules) -> Result<String, Vec<Diagnostic>> {
    Typing::new(&program(text), Premises::of(rules)).annotated().map(|annotated| annotated.to_string())
}

fn first_error(text: &str) -> Diagnostic {
    annotated(text, Rules::Repaired).expect_err(text).swap_remove(0)
}

/// Inference succeeds, and what it prints passes without any.
fn assert_inferred(text: &str, rules: Rules) -> String {
    let printed = annotated(text, rules).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"));
    assert!(program(&printed).is_annotated, "{printed}");
    assert_eq!(annotated(&printed, rules), Ok(printed.clone()));
    assert_eq!(program(&printed).with_bounds(|_| None), program(text).with_bounds(|_| None));
    printed
}

#[test]
fn a_failed_inference_shows_the_cycle_and_where_it_comes_from() {
    let error = first_error(PHILOSOPHERS);
    assert_eq!(error.message, "no lock order exists: it would need f1 < f2 < f3 < f1");
    let places = [
        "fork hungry[f1,f2]",
        "fork hungry[f2,f3]",
        "fork hungry[f3,f1]",
        "if r3 = 0 jump oneFork[l,m]",
        "r3 := testSetLock r2",
    ];
    assert_eq!(labelled(PHILOSOPHERS, &error), places);
}

#[test]
fn inference_finds_the_annotations_of_section_2() {
    let printed = assert_inferred(include_str!("../../../../models/mil/philosophers-ordered.mil"), Rules::Repaired);
    for bounds in ["f1::({},{})", "f3::({f1},{})", "f2::({f1},{f3})", "hungry forall[l::({},{}),m::({l},{})]"] {
        assert!(printed.contains(bounds), "{bounds} in\n{printed}");
    }
}

#[test]
fn inference_reaches_inside_the_types_of_continuations() {
    let text = include_str!("../../../../models/mil/continuation.mil");
    let printed = assert_inferred(text, Rules::Repaired);
    assert!(printed.contains("r4:forall[k::({l},{})]"), "{printed}");
    let loosened = printed.replace("forall[k::({l},{})]", "forall[k::({},{})]");
    assert_eq!(first_error(&loosened).message, "the code passed here has other bounds than are expected");
    let crossed = text.replace("jump acquire[a,b]", "r3 := r1; r1 := r2; r2 := r3; r4 := second[b]; jump acquire[b,a]");
    assert_eq!(first_error(&crossed).message, "no lock order exists: it would need a < b < a");
}

#[test]
fn a_bound_that_cannot_be_written_fails_inference() {
    let text = "main () { a, r1 := newLock; r4 := f[a]; jump g }
        f forall[l,m::({l},{})].() { done }
        g (r4:forall[k].()) { done }";
    assert_eq!(first_error(text).message, "two code types must have the same bounds here, but cannot");
}

#[test]
fn written_bounds_constrain_the_rest() {
    let text = include_str!("../../../../models/mil/philosophers-ordered.mil");
    assert_inferred(&text.replace("f3, r5", "f3::({f1},{}), r5"), Rules::Repaired);
    let error = first_error(&text.replace("f3, r5", "f3::({},{f1}), r5"));
    assert!(error.message.starts_with("no lock order exists"), "{}", error.message);
}

#[test]
fn each_error_names_its_premise() {
    let targets = "main () { done }
        plain () { done }
        locked forall[l].(r1:<l>^l) requires {l} { unlock r1; done }
        twice forall[l,m].() requires {l,m} { jump twice[l,m] }
        number (r9:int) { done }
        tested forall[m].(r4:m) { jump tested[m] }
        rising forall[l,m::({l},{})].() { done }
        falling forall[l,m::({},{l})].() { done }
        both forall[l,m].(r9:int) requires {l,m} { jump both[l,m] }";
    let targets = program(targets).with_bounds(|binder| Some(binder.bounds.clone().unwrap_or_default()));
    for (body, premise) in [
        ("done", "T-done.released"),
        ("fork locked[m]; done", "T-fork.held"),
        ("fork number; done", "T-fork.registers"),
        ("r4 := testSetLock r2; fork tested[m]; done", "T-fork.no-test"),
        ("r4 := testSetLock r3; done", "T-tsl.lock"),
        ("r4 := testSetLock r1; done", "T-tsl.not-held"),
        ("r4 := testSetLock r2; r5 := testSetLock r2; done", "T-tsl.order"),
        ("n::({},{}), r5 := newLock; r4 := testSetLock r5; done", "T-tsl.order"),
        ("r4 := testSetLock r2; r4 := 1; done", "T-tsl.kept"),
        ("r4 := testSetLock r2; jump locked[l]", "T-tsl.kept"),
        ("unlock r3; done", "T-unlock.lock"),
        ("unlock r2; done", "T-unlock.held"),
        ("r4 := 0; if r4 = 0 jump twice[l,m]; done", "T-critical.lock-value"),
        ("r4 := testSetLock r2; if r4 = 0 jump locked[l]; done", "T-critical.permission"),
        ("r4 := testSetLock r2; if r4 = 0 jump both[l,m]; done", "T-critical.registers"),
        (
            "r4 := testSetLock r2; r5 := r4; if r4 = 0 jump twice[l,m]; if r5 = 0 jump twice[l,m]; done",
            "T-critical.once",
        ),
        ("r4 := malloc [l]^l; done", "T-malloc.data"),
        ("r4 := malloc [int]^m; done", "T-malloc.held"),
        ("r4 := r1[1]; done", "T-load.data"),
        ("unlock r1; r4 := r3[1]; done", "T-load.held"),
        ("r3[1] := r1; done", "T-store.type"),
        ("r1[1] := 0; done", "T-store.data"),
        ("unlock r1; r3[1] := 0; done", "T-store.held"),
        ("r4 := r1 + 1; done", "T-arith.int"),
        ("if r1 = 1 jump locked[l]; done", "T-branch.int"),
        ("r4 := 1; if r4 = 1 jump plain; done", "T-branch.permission"),
        ("unlock r1; r4 := 1; if r4 = 1 jump number; done", "T-branch.registers"),
        ("jump plain", "T-jump.permission"),
        ("unlock r1; jump number", "T-jump.registers"),
        ("r4 := rising[m,l]; done", "T-valApp.lower"),
        ("r4 := falling[l,m]; done", "T-valApp.upper"),
        ("jump twice[l,l]", "T-valApp.distinct"),
        ("n::({m},{l}), r4 := newLock; done", "T-newLock.interval"),
    ] {
        let text = format!(
            "{targets} f forall[l::({{}},{{}}),m::({{l}},{{}})].(r1:<l>^l, r2:<m>^m, r3:<int>^l) requires {{l}} {{ {body} }}"
        );
        let error = first_error(&text);
        assert!(error.notes[0].contains(&format!("`{premise}`")), "{body}: {error:?}");
    }
}

#[test]
fn a_cell_is_read_only_after_it_was_written() {
    let text = include_str!("../../../../models/mil/fresh-locks.mil").replace("r2[2] := r1", "");
    assert_eq!(first_error(&text).message, "expected a lock, found an uninitialised `<l>^l`");
    assert_inferred(&text, Rules::Published);
}

#[test]
fn a_published_literal_is_an_integer_or_a_lock_value_but_not_both() {
    let text = include_str!("../../../../models/mil/holes/forged-entry.mil");
    assert!(annotated(&text.replace("r3 := 0", "r3 := 0; r4 := r3; r4 := r4 + 1"), Rules::Published).is_err());
}

/// A block of `parameters` binders and some new locks, which demands `lesser < greater` for each pair.
fn ordering(parameters: usize, locks: usize, pairs: &[(usize, usize)]) -> String {
    let binders: Vec<_> = (0..parameters).map(|slot| format!("k{slot}")).collect();
    let mut text = format!(
        "main () {{ done }} rising forall[l,m::({{l}},{{}})].() {{ done }} f forall[{}].() {{\n",
        binders.join(",")
    );
    (parameters..locks).for_each(|slot| _ = writeln!(text, "k{slot}, r1 := newLock"));
    pairs.iter().for_each(|(lesser, greater)| _ = writeln!(text, "fork rising[k{lesser},k{greater}]"));
    text + "done }"
}

#[test]
fn a_long_cycle_is_cut_short_in_the_message() {
    let ring: Vec<_> = (0..5000).map(|slot| (slot, (slot + 1) % 5000)).collect();
    assert_inferred(&ordering(0, 5000, &ring[1..]), Rules::Repaired);
    let error = first_error(&ordering(0, 5000, &ring));
    assert!(error.message.ends_with("k23 < ... < k0") && error.labels.len() < 30, "{error:?}");
}

proptest! {
    #![proptest_config(cases(300))]

    /// The paper proves that inference is sound and conjectures that it is complete.
    #[test]
    fn what_is_typable_with_bounds_is_inferred_without(seed: u64) {
        let erased = generated(Rules::Repaired, None, false, seed).with_bounds(|_| None);
        assert_inferred(&erased.to_string(), Rules::Repaired);
    }

    #[test]
    fn what_annotate_prints_passes_the_annotated_checker(rules in any_rules(), is_near_miss: bool, seed: u64) {
        let erased = generated(Rules::Published, None, is_near_miss, seed).with_bounds(|_| None);
        if Typing::new(&erased, Premises::of(rules)).verdict() == TypeVerdict::WellTyped {
            assert_inferred(&erased.to_string(), rules);
        }
    }

    #[test]
    fn the_solver_succeeds_exactly_without_a_cycle(parameters in 0..=8_usize, pairs in prop::collection::vec((0..8_usize, 0..8_usize), 0..10)) {
        let mut less = [[false; 8]; 8];
        pairs.iter().for_each(|&(lesser, greater)| less[lesser][greater] = true);
        for (via, from, to) in (0..512).map(|n| (n / 64, n / 8 % 8, n % 8)) {
            less[from][to] |= less[from][via] && less[via][to];
        }
        let text = ordering(parameters, 8, &pairs);
        if (0..8).any(|slot| less[slot][slot]) {
            prop_assert!(first_error(&text).message.starts_with("no lock order exists"));
        } else {
            assert_inferred(&text, Rules::Repaired);
        }
    }
}
