//! Every reduction against the plain machine.

use super::*;
use crate::calculi::audit;
use crate::calculi::mil::machine::Action;
use crate::calculi::mil::machine::state::State;
use crate::calculi::mil::machine::{Machine, Settings};
use crate::model::{Finding, Kind, Model, Reductions, Wrapped, Wrapper};
use crate::search::{End, Options, explore};
use std::collections::BTreeSet;
use std::sync::Mutex;

#[derive(Debug, Default, PartialEq)]
struct Behaviour {
    kinds: BTreeSet<Kind>,
    /// Each as its threads: their instruction, whether they are in the pool, and how many locks they hold.
    final_states: BTreeSet<Vec<(u32, bool, usize)>>,
    /// Most programs have one final state. Which rule each instruction can take tells them apart better.
    steps: BTreeSet<(u32, &'static str)>,
}

struct Watched<'a> {
    machine: Machine<'a>,
    /// A rule whose steps are wrongly taken for independent.
    sabotage: Option<&'static str>,
    seen: Mutex<Behaviour>,
}

impl<'a> Wrapper for Watched<'a> {
    type Inner = Machine<'a>;

    fn inner(&self) -> &Machine<'a> {
        &self.machine
    }

    fn findings(&self, state: &State, actions: &[Action]) -> Vec<Finding> {
        let mut seen = self.seen.lock().unwrap();
        if actions.is_empty() {
            let mut threads: Vec<_> =
                state.threads.iter().map(|thread| (thread.pc, thread.pooled, thread.held.len())).collect();
            threads.sort_unstable();
            seen.final_states.insert(threads);
        }
        for &action in actions {
            if let Action::At(thread) = action {
                seen.steps.insert((state.threads[thread].pc, self.machine.rule(state, action)));
            }
        }
        self.machine.findings(state, actions)
    }

    fn ample(&self, state: &State, actions: &[Action]) -> Option<Vec<usize>> {
        let wrong = actions.iter().position(|&action| Some(self.machine.rule(state, action)) == self.sabotage);
        wrong.map(|index| vec![index]).or_else(|| self.machine.ample(state, actions))
    }

    fn beyond_bound(&self, _: &State) -> Option<String> {
        None
    }
}

/// `None` if there are more than `max_states`.
fn behaviour(
    program: &Program,
    settings: Settings,
    sabotage: Option<&'static str>,
    max_states: u64,
) -> Option<Behaviour> {
    let watched = Watched { machine: Machine::new(program, settings), sabotage, seen: Mutex::default() };
    let outcome = explore(
        &Wrapped(&watched),
        &Options { threads: Some(1), keep_going: true, max_states: Some(max_states), ..Options::default() },
    );
    assert!(!matches!(outcome.end, End::Failed(_)), "{:?} with {settings:?} on\n{program}", outcome.end);
    let kinds = outcome.counterexamples.iter().map(|found| found.finding.kind).collect();
    (outcome.end == End::Complete).then(|| Behaviour { kinds, ..watched.seen.into_inner().unwrap() })
}

const PLAIN_STATES: u64 = 5_000;

fn plain(rules: Rules, processors: Option<usize>) -> Settings {
    Settings { rules, processors, reductions: Reductions::NONE }
}

/// Programs that are safe, that misuse locks, and that take them in any order.
fn subject(rules: Rules, is_near_miss: bool, seed: u64) -> Program {
    let without = [None, Some("T-critical.order"), Some("T-newLock.interval")][(seed % 3) as usize];
    program(&generated(rules, without, is_near_miss, seed).to_string())
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: u32::MAX, ..cases(150) })]

    #[test]
    fn each_reduction_and_all_agree_with_none(rules in any_rules(), is_near_miss: bool, seed: u64, processors in prop::option::of(1..=2_usize)) {
        let (program, plain) = (subject(rules, is_near_miss, seed), plain(rules, processors));
        let expected = behaviour(&program, plain, None, PLAIN_STATES);
        prop_assume!(expected.is_some());
        for list in ["merge", "por", "symmetry", "dead", "all"] {
            let reduced = Settings { reductions: list.parse().unwrap(), ..plain };
            prop_assert_eq!(&behaviour(&program, reduced, None, 10 * PLAIN_STATES), &expected, "--reduce {} on\n{}", list, program);
        }
        let machine = Machine::new(&program, Settings { reductions: Reductions::ALL, ..plain });
        let end = machine.audit(&Options { keep_going: true, threads: Some(1), ..Options::default() }).end;
        prop_assert!(!matches!(end, End::Failed(_)), "{:?} with {:?} on\n{}", end, plain, program);
    }
}

#[test]
fn a_broken_reduction_is_caught() {
    let plain = plain(Rules::Repaired, None);
    for rule in ["R-tsl0", "R-unlock"] {
        let is_caught = |seed| {
            let program = subject(Rules::Repaired, false, seed);
            let [whole, broken] = [None, Some(rule)].map(|sabotage| behaviour(&program, plain, sabotage, PLAIN_STATES));
            whole.is_some() && whole != broken
        };
        assert!((0..100).any(is_caught), "{rule}");
    }
}

#[test]
fn the_audit_catches_steps_that_do_not_commute() {
    let program = program(include_str!("../../../../models/mil/philosophers-ordered.mil"));
    let machine = || Machine::new(&program, plain(Rules::Repaired, None));
    for rule in ["R-tsl0", "R-unlock"] {
        let broken = Watched { machine: machine(), sabotage: Some(rule), seen: Mutex::default() };
        let end = audit::explore(&Wrapped(&broken), &machine(), None, &Options::default()).end;
        assert!(matches!(&end, End::Failed(why) if why.contains(rule) && why.contains("commute")), "{end:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: u32::MAX, ..cases(150) })]

    #[test]
    fn simulation_and_replay_agree_with_the_search(rules in any_rules(), is_near_miss: bool, seed: u64) {
        let text = subject(rules, is_near_miss, seed).to_string();
        let (program, settings) = (program(&text), Settings { reductions: Reductions::ALL, ..plain(rules, None) });
        prop_assume!(crate::schedule::agreement::check(&Machine::new(&program, settings), &text));
    }
}
