use crate::calculi::phased::Dialect::Phasers;
use crate::calculi::phased::state::State;
use crate::calculi::phased::tests::{check_table, load};
use crate::model::Rules::Repaired;
use crate::model::{Model, Reductions};
use crate::search::{End, Limit, Options};
use std::collections::HashSet;

#[test]
fn rules() {
    check_table(
        Phasers,
        Repaired,
        &[
            ("newPhaser 0", "T-program.drops", "deadlock"),
            ("let p = newPhaser () in drop p", "T-phaser.number", "deadlock"),
            ("let n = 1 in let p = newPhaser n in async {p:n} (drop p); drop p", "", "safe"),
            ("arrive 3", "T-arrive.held", "R-arrive"),
            ("let p = newPhaser 0 in arrive p; arrive p; drop p", "T-arrive.unarrived", "R-arrive"),
            ("let p = newPhaser 0 in drop p; drop p", "T-drop.held", "R-drop"),
            ("let p = newPhaser 0 in skipAll; drop p", "T-skip.arrived", "R-skip"),
            ("let p = newPhaser inf in awaitAll; drop p", "T-await.arrived", "deadlock"),
            ("let p = newPhaser 0 in finish async {p:0} (drop p); drop p", "T-bound-cons.held", "R-async"),
            (
                "let p = newPhaser 0 in let q = p in async {p:0, q:1} (drop p); drop p",
                "T-bound-cons.distinct",
                "deadlock",
            ),
            ("let p = newPhaser 0 in async {p:p} (drop p); drop p", "T-bound-cons.number", "deadlock"),
            ("let p = newPhaser 0 in arrive p; async {p:0} (awaitAll; drop p); drop p", "", "safe"),
            ("let p = newPhaser inf in arrive p; advance p; drop p", "", "safe"),
            ("let p = newPhaser inf in advance p; drop p", "T-advance.arrived", "R-advance"),
            ("let p = newPhaser 9 in arrive p; advance p; drop p", "T-advance.infinite", "R-advance"),
            ("let p = newPhaser inf in async {p:0} (drop p); drop p", "T-bound-cons.infinite", "safe"),
        ],
    );
}

/// The reachable states, by a plain walk.
fn states(text: &str) -> Vec<State> {
    let loaded = load(Phasers, Repaired, text);
    let machine = loaded.machine(Reductions::NONE);
    let (mut pending, mut seen, mut all) = (vec![machine.initial()], HashSet::new(), Vec::new());
    while let Some(mut state) = pending.pop() {
        machine.canonicalize(&mut state);
        if seen.insert(postcard::to_stdvec(&state).unwrap()) {
            pending.extend(machine.actions(&state).iter().map(|action| machine.apply(&state, action)));
            all.push(state);
        }
    }
    all
}

#[test]
fn a_traversal_task_leads_by_exactly_its_bound() {
    let search = include_str!("../../../../models/phasers/search.phasers");
    for bound in 1..=3 {
        let text = search.replace("param K = 2", &format!("param K = {bound}"));
        // The lead is over the phase of the phaser, in which an arrival counts as the next phase.
        let lead = |state: &State| {
            let views = || state.activities.iter().flat_map(|activity| &activity.ties);
            let traverser = views().filter(|view| view.bound == bound).max_by_key(|view| view.phase)?;
            let members = views().filter(|view| view.barrier == traverser.barrier);
            traverser.phase.checked_sub(members.map(|view| view.phase + u32::from(view.is_arrived)).min()?)
        };
        assert_eq!(states(&text).iter().filter_map(lead).max(), Some(bound));
    }
}

#[test]
fn phase_differences_must_agree_across_phasers() {
    let text = "let p = newPhaser 0 in let q = newPhaser 0 in async {p:0, q:0} (drop p; drop q); drop p; drop q";
    let mut state =
        states(text).into_iter().find(|state| state.members(0).count() + state.members(1).count() == 4).unwrap();
    let mut is_typable_after = |activity: usize, tie: usize, change: fn(&mut u32, &mut u32)| {
        let view = &mut state.activities[activity].ties[tie];
        change(&mut view.phase, &mut view.bound);
        super::differences::check(&state).is_ok()
    };
    assert!(!is_typable_after(0, 0, |phase, _| *phase += 1), "ahead on one phaser");
    assert!(is_typable_after(0, 1, |phase, _| *phase += 1), "ahead on both");
    assert!(is_typable_after(0, 1, |phase, bound| (*phase, *bound) = (5, u32::MAX)), "advanced");
    assert!(!is_typable_after(0, 1, |phase, _| *phase = 0), "behind, though with an infinite bound");
}

#[test]
fn endless_growth_is_inconclusive() {
    for text in [
        "let p = newPhaser 0 in async {p:0} (while (*) work(); drop p); while (*) (arrive p; skipAll); drop p",
        "let p = newPhaser 0 in while (true) async {p:0} (arrive p; awaitAll; drop p); drop p",
    ] {
        let outcome = load(Phasers, Repaired, text).explore(Reductions::ALL, &Options::default());
        assert_eq!(outcome.end, End::Limit(Limit::Model), "{text}");
    }
}
