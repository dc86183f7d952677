//! Each reduction, and all together, against none.

use super::super::canonical;
use super::super::code::{Op, Slots};
use super::super::machine::{Action, Machine};
use super::super::state::{Activity, Stage, State, Tie};
use super::*;
use crate::calculi::audit;
use crate::model::{Finding, Kind, Model, Wrapped, Wrapper};
use crate::search::explore;
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::sync::Mutex;

/// Mistakes can make a program's states infinite. Such a program is no use as a reference.
const MAX_STATES: u64 = 2000;

/// A final state without the names and the variables that reductions may change.
type Ending = Vec<(u32, bool, Vec<(u32, u32, Tie)>)>;

#[derive(Debug, PartialEq)]
struct Behaviour {
    kinds: BTreeSet<Kind>,
    endings: BTreeSet<Ending>,
}

struct Recorder<'a> {
    machine: Machine<'a>,
    /// Takes every step to be independent, even a `next` that hides an error.
    is_broken: bool,
    endings: Mutex<BTreeSet<Ending>>,
}

impl<'a> Wrapper for Recorder<'a> {
    type Inner = Machine<'a>;

    fn inner(&self) -> &Machine<'a> {
        &self.machine
    }

    fn findings(&self, state: &State, actions: &[Action]) -> Vec<Finding> {
        if actions.is_empty() {
            self.endings.lock().unwrap().insert(ending(state.clone()));
        }
        self.machine.findings(state, actions)
    }

    fn ample(&self, state: &State, actions: &[Action]) -> Option<Vec<usize>> {
        let next = actions.iter().position(|action| self.is_broken && action.rule == "R-next");
        next.map(|position| vec![position]).or_else(|| self.machine.ample(state, actions))
    }

    fn beyond_bound(&self, _: &State) -> Option<String> {
        None
    }
}

fn ending(mut state: State) -> Ending {
    canonical::collect_activities(&mut state);
    canonical::normalise_barriers(&mut state, false);
    let anonymous = |activity: &Activity| {
        let tie = |tie: &Tie| (state.barrier(tie).site, state.barrier(tie).phase, Tie { barrier: 0, ..*tie });
        let mut ties: Vec<_> = activity.ties.iter().map(tie).collect();
        ties.sort();
        (activity.at, matches!(activity.stage, Stage::Running | Stage::Joining), ties)
    };
    let mut activities: Ending = state.activities.iter().map(anonymous).collect();
    activities.sort();
    activities
}

fn behaviour(loaded: &Loaded, reductions: Reductions, is_broken: bool, max_states: u64) -> Option<Behaviour> {
    let recorder = Recorder { machine: loaded.machine(reductions), is_broken, endings: Mutex::default() };
    let options = Options { threads: Some(1), keep_going: true, max_states: Some(max_states), ..Options::default() };
    let outcome = explore(&Wrapped(&recorder), &options);
    assert!(!matches!(outcome.end, End::Failed(_)), "{outcome:?}");
    let kinds = outcome.counterexamples.iter().map(|found| found.finding.kind).collect();
    (outcome.end == End::Complete).then(|| Behaviour { kinds, endings: recorder.endings.into_inner().unwrap() })
}

fn agree(dialect: Dialect, rules: Rules, seed: u64) -> Result<(), TestCaseError> {
    let text = random_text(dialect, seed);
    let loaded = load(dialect, rules, &text);
    let reference = behaviour(&loaded, Reductions::NONE, false, MAX_STATES);
    prop_assume!(reference.is_some());
    for name in ["merge", "por", "symmetry", "dead", "all"] {
        let reduced = behaviour(&loaded, name.parse().unwrap(), false, 10 * MAX_STATES);
        prop_assert_eq!(&reduced, &reference, "--reduce {} on\n{}", name, text);
    }
    let audited = loaded.audit(Reductions::ALL, &Options { keep_going: true, threads: Some(1), ..Options::default() });
    prop_assert_eq!(audited.end, End::Complete, "--audit on\n{}", text);
    Ok(())
}

proptest! {
    #![proptest_config(Config { max_global_rejects: u32::MAX, ..config(200) })]

    #[test]
    fn reductions_agree_on_clocks(seed: u64, rules in prop_oneof![3 => Just(Rules::Repaired), 1 => Just(Rules::Published)]) {
        agree(Dialect::Clocks, rules, seed)?;
    }

    #[test]
    fn reductions_agree_on_phasers(seed: u64) {
        agree(Dialect::Phasers, Rules::Repaired, seed)?;
    }
}

#[test]
fn a_broken_reduction_is_caught() {
    let is_caught = |seed| {
        let loaded = load(Dialect::Clocks, Rules::Repaired, &random_text(Dialect::Clocks, seed));
        let Some(reference) = behaviour(&loaded, Reductions::NONE, false, MAX_STATES) else { return false };
        behaviour(&loaded, Reductions::ALL, true, MAX_STATES).is_some_and(|broken| broken != reference)
    };
    assert!((0..20_000).any(is_caught));
}

#[test]
fn the_audit_catches_a_step_that_hides_an_error() {
    let text = "let x = makeClock in async x (resume x; work(); resume x; next; drop x); resume x; next; drop x";
    let loaded = load(Dialect::Clocks, Rules::Repaired, text);
    let machine = || loaded.machine(Reductions::NONE);
    let broken = Recorder { machine: machine(), is_broken: true, endings: Mutex::default() };
    let end =
        audit::explore(&Wrapped(&broken), &machine(), None, &Options { keep_going: true, ..Options::default() }).end;
    assert!(matches!(&end, End::Failed(why) if why.contains("R-next") && why.contains("hides")), "{end:?}");
}

#[test]
fn the_audit_catches_a_live_variable_that_is_cleared() {
    let mut loaded = load(Dialect::Clocks, Rules::Repaired, "let x = makeClock in work(); drop x");
    assert!(loaded.audit(Reductions::ALL, &Options::default()).is_verified());
    loaded
        .code
        .nodes
        .iter_mut()
        .filter(|node| matches!(node.op, Op::Use(..)))
        .for_each(|it| it.reads = Slots::default());
    let end = loaded.audit(Reductions::ALL, &Options::default()).end;
    assert!(matches!(&end, End::Failed(why) if why.contains("`dead`")), "{end:?}");
}

#[test]
fn each_reduction_saves_states() {
    let text = "let x = makeClock in for (int j=0; j<3; j++) async x (work(); resume x; next; drop x); drop x";
    let loaded = load(Dialect::Clocks, Rules::Repaired, text);
    let states = |list: &str| loaded.explore(list.parse().unwrap(), &Options::default()).states;
    let counts = ["none", "dead", "dead,symmetry", "merge", "por", "all"].map(states);
    assert_eq!(counts, [134, 122, 60, 65, 22, 22]);
}

#[test]
fn a_loop_that_never_repeats_a_state_hides_no_error() {
    let text = "let p = newPhaser 0 in async {p:0} (arrive p; arrive p); while (true) (arrive p; skipAll)";
    let outcome = load(Dialect::Phasers, Rules::Repaired, text).explore(Reductions::ALL, &Options::default());
    assert_eq!(outcome.counterexamples[0].finding.kind, Kind::ClockError);
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: u32::MAX, ..config(150) })]

    #[test]
    fn simulation_replay_and_coverage_agree_with_the_search(dialect in prop::sample::select(&DIALECTS[..]), seed: u64) {
        let text = random_text(dialect, seed);
        let loaded = load(dialect, Rules::Repaired, &text);
        prop_assume!(crate::schedule::agreement::check(&loaded.machine(Reductions::ALL), &text));
        let options = Options { threads: Some(1), keep_going: true, max_states: Some(MAX_STATES), ..Options::default() };
        let [plain, reduced] = [Reductions::NONE, Reductions::ALL].map(|reductions| loaded.explore(reductions, &options));
        prop_assert!(plain.end != End::Complete || plain.coverage == reduced.coverage, "{}", text);
    }
}
