use super::*;
use crate::calculi::mil::types::{Premises, Typing};
use crate::crosscheck::{Examination, Property};
use crate::model::TypeVerdict;
use crate::search::Options;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// The other premises imply what these give for safety.
const NOT_NEEDED: [&str; 6] =
    ["T-tsl.not-held", "T-critical.order", "T-malloc.data", "T-malloc.held", "T-store.data", "T-branch.int"];

fn examine(mil: &Mil, program: &Program) -> Examination {
    mil.examine(program, &Options { threads: Some(1), max_states: Some(20_000), ..Options::default() }).unwrap()
}

fn goes_wrong(mil: &Mil, program: &Program) -> bool {
    examine(mil, program).flaw.is_some_and(|flaw| flaw.property != Property::Preservation)
}

fn enumerated(size: usize) -> Vec<Program> {
    let mut programs = Vec::new();
    _ = Mil::new(Rules::Repaired, None, None).enumerate(size, &mut |program| {
        programs.push(program);
        ControlFlow::Continue(())
    });
    programs
}

#[test]
fn enumeration_gives_each_program_once() {
    let texts = |size| enumerated(size).iter().map(Program::to_string).collect::<Vec<_>>();
    assert_eq!(texts(1), ["main () {\n  done\n}\n", "main () {\n  jump main\n}\n"]);
    let all = texts(4);
    assert_eq!(all.iter().collect::<BTreeSet<_>>().len(), all.len());
    assert!(all.iter().map(|text| program(text)).eq(enumerated(4)));
}

#[test]
fn enumeration_refutes_the_published_rules_but_not_the_repaired() {
    let flaws = |rules| {
        enumerated(4).iter().filter(|small| examine(&Mil::new(rules, None, None), small).flaw.is_some()).count()
    };
    assert!(flaws(Rules::Published) > 0);
    assert_eq!(flaws(Rules::Repaired), 0);
}

#[test]
fn random_programs_are_well_typed_and_safe_and_most_contend() {
    let mut contending = 0;
    for seed in 0..400 {
        let mil = Mil::new(Rules::Repaired, NOT_NEEDED.get(seed % 12).copied(), [None, Some(2)][seed / 12 % 2]);
        let program = mil.random(&mut Random::seed_from_u64(seed as u64));
        let examination = examine(&mil, &program);
        assert!(
            examination.types == TypeVerdict::WellTyped && examination.flaw.is_none(),
            "{examination:?}\n{program}"
        );
        contending += usize::from(examination.synchronises);
    }
    assert!(contending > 250, "{contending}");
}

#[test]
fn every_other_premise_has_a_counterexample() {
    for premise in Premises::names(Rules::Repaired).iter().filter(|premise| !NOT_NEEDED.contains(premise)) {
        let mil = Mil::new(Rules::Repaired, Some(premise), None);
        let mut programs = (0..5_000).map(|seed| mil.random(&mut Random::seed_from_u64(seed)));
        let witness = programs.find(|program| goes_wrong(&mil, program)).expect(premise);
        assert_ne!(Typing::new(&witness, Premises::of(Rules::Repaired)).verdict(), TypeVerdict::WellTyped);
    }
}

#[test]
fn the_manual_accounts_for_every_premise() {
    let manual = include_str!("../../../../docs/mil.md");
    let (needed, not_needed) = manual.split_once("## Premises").unwrap().1.split_once("not needed").unwrap();
    for premise in Premises::names(Rules::Repaired) {
        let table = if NOT_NEEDED.contains(premise) { not_needed } else { needed };
        assert!(table.contains(&format!("| `{premise}` |")), "{premise}");
    }
}

#[test]
fn a_state_without_a_type_is_noticed_though_nothing_goes_wrong() {
    let text = "main () { l, r1 := newLock; r2 := testSetLock r1; r2 := 2; jump idle } idle () { jump idle }";
    let flaw = examine(&Mil::new(Rules::Published, None, None), &program(text)).flaw.unwrap();
    assert_eq!((flaw.property, flaw.cause.as_str()), (Property::Preservation, "R-move"));
}

#[test]
fn shrinking_finds_the_core_of_a_witness() {
    let mil = Mil::new(Rules::Published, None, None);
    let mut witness =
        program(&PHILOSOPHERS.replace("fork hungry[f3,f1]", "").replace("r3 := testSetLock r2", "r3 := 0"));
    assert!(goes_wrong(&mil, &witness));
    while let Some(simpler) = mil.shrink(&witness).into_iter().find(|variant| goes_wrong(&mil, variant)) {
        witness = simpler;
    }
    assert!(mil.size(&witness) <= 6, "{witness}");
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn simpler_variants_are_programs(rules in any_rules(), is_near_miss: bool, seed: u64) {
        for variant in Mil::new(rules, None, None).shrink(&generated(rules, None, is_near_miss, seed)) {
            prop_assert_eq!(program(&variant.to_string()), variant);
        }
    }
}
