use super::*;
use crate::calculi::mil::types::{Premises, Typing};

#[test]
fn the_papers_notations_are_one_language() {
    let ascii =
        "main () { done }\nf forall[l::({},{}),m::({l},{})].(r1:<l>^l, r2:<m>^m) requires {l,m} { jump f[l,m] }";
    let signs = "main(){done;} -- one\n/* two\n*/ f ∀[l:({},{})].∀ [m::({l},{})] (r2:⟨m⟩^m, r1:⟨l⟩^l) // three
        requires {m,l,m}\n{\n\n jump f[l][m]\n}";
    assert_eq!(program(ascii), program(signs));
}

#[test]
fn every_form_prints_as_it_is_written() {
    let text = "\
main () {
  l::({},{}), r1 := newLock
  m, r2 := newLock
  r3 := malloc [int,<<l>^l>^m,forall[k::({l},{m})].(r0:k) requires {l,k}]^l
  r4 := r3[2]
  r3[1] := -7
  r5 := r4 + ?int
  r6 := ?()[l]
  r63 := testSetLock r1
  if r63 = 0 jump main
  fork r6[l,m]
  unlock r1
  jump main
}
";
    assert_eq!(program(text).to_string(), text);
}

#[test]
fn errors_say_what_and_where() {
    for (text, message, place) in [
        ("", "the program has no block `main`", ""),
        ("main () { r1 := 1 }", "a block must end with `jump` or `done`", "}"),
        ("main () { done; r1 := 1 }", "expected `}`, found `r1`", "r1"),
        ("main () { r1 := 1 done }", "expected `;` or the end of the line, found `done`", "done"),
        ("main () { jump other }", "there is no block called `other`", "other"),
        ("main () { jump main[l] }", "no lock called `l` is in scope", "l"),
        ("main () { l::({l},{}), r1 := newLock; done }", "no lock called `l` is in scope", "l"),
        ("main () { l, r1 := newLock; l, r2 := newLock; done }", "a lock called `l` is already in scope", "l"),
        ("main () { r1 := newLock; done }", "the new lock needs a name", "newLock"),
        ("main () { done } main () { done }", "there are two blocks called `main`", "main"),
        ("main (r1:int) { done }", "`main` must have the type `()`", "main"),
        ("f (r1:int, r1:int) { done }", "r1 is given two types", "r1"),
        ("main () { r64 := 1; done }", "the last register is r63", "r64"),
        ("main () { r1 := r2[0]; done }", "the cells of a tuple count from 1", "0"),
        ("main () { r1 := 1 + 2; done }", "the left operand of `+` must be a register", "1"),
        ("main () { r1 := 9223372036854775808", "this is not a decimal number of 64 bits", "9223372036854775808"),
        ("main () { r1 := r2[", "expected a lock name, found the end of the file", ""),
        ("main () { § }", "unexpected character `§`", "§"),
        ("main () { /* done }", "this comment is never closed", "/*"),
        (&format!("main () {{ r1 := ?{}", "<".repeat(100_000)), "types nest at most 64 deep", "<"),
    ] {
        let error = parse(FileId(0), text).expect_err(text);
        assert_eq!((error.message.as_str(), labelled(text, &error)[0].as_str()), (message, place));
    }
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn printing_and_parsing_are_inverse(rules in any_rules(), is_near_miss: bool, seed: u64) {
        let original = generated(rules, None, is_near_miss, seed);
        prop_assert_eq!(program(&original.to_string()), original);
    }

    #[test]
    fn damaged_text_gets_an_error_in_place_or_a_verdict(seed: u64, from: prop::sample::Index, length in 0..12_usize, filler in "[ -~\n]{0,3}") {
        let mut text = generated(Rules::Published, None, false, seed).to_string();
        let from = from.index(text.len());
        text.replace_range(from..text.len().min(from + length), &filler);
        match parse(FileId(0), &text) {
            Err(error) => prop_assert!(!labelled(&text, &error).is_empty()),
            Ok(parsed) => {
                let errors = Typing::new(&parsed, Premises::of(Rules::Repaired)).annotated().err().unwrap_or_default();
                prop_assert!(errors.iter().all(|error| !labelled(&text, error).is_empty()));
            }
        }
    }
}
