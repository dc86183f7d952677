//! Checks Peterson's mutual exclusion through the library, and then a variant with two lines swapped.
//!
//!     cargo run --example peterson

use serde::{Deserialize, Serialize};
use x10mc::{Finding, Kind, Model, Options, Outcome, Step, explore};

#[derive(Clone, Copy, PartialEq)]
enum Line {
    RaiseFlag,
    GiveWay,
    Enter,
    Leave,
}

/// Two threads that run these lines round and round.
struct Peterson([Line; 4]);

const CORRECT: Peterson = Peterson([Line::RaiseFlag, Line::GiveWay, Line::Enter, Line::Leave]);
const SWAPPED: Peterson = Peterson([Line::GiveWay, Line::RaiseFlag, Line::Enter, Line::Leave]);

#[derive(Clone, Default, Serialize, Deserialize)]
struct State {
    /// For each thread, the index of its next line.
    at: [usize; 2],
    flags: [bool; 2],
    turn: usize,
}

impl Model for Peterson {
    type State = State;
    /// The thread that moves.
    type Action = usize;

    fn initial(&self) -> State {
        State::default()
    }

    fn actions(&self, state: &State) -> Vec<usize> {
        let must_wait = |me: usize| self.0[state.at[me]] == Line::Enter && state.flags[1 - me] && state.turn != me;
        (0..2).filter(|&me| !must_wait(me)).collect()
    }

    fn apply(&self, state: &State, &me: &usize) -> State {
        let mut next = state.clone();
        match self.0[state.at[me]] {
            Line::RaiseFlag => next.flags[me] = true,
            Line::GiveWay => next.turn = 1 - me,
            Line::Enter => {}
            Line::Leave => next.flags[me] = false,
        }
        next.at[me] = (state.at[me] + 1) % self.0.len();
        next
    }

    fn findings(&self, state: &State, actions: &[usize]) -> Vec<Finding> {
        if state.at.iter().all(|&at| self.0[at] == Line::Leave) {
            vec![Finding::new(Kind::Assertion, "both threads are in the critical section")]
        } else if actions.is_empty() {
            vec![Finding::new(Kind::Deadlock, "each thread waits for the other")]
        } else {
            Vec::new()
        }
    }

    fn describe(&self, state: &State, &me: &usize) -> Step {
        let action = match self.0[state.at[me]] {
            Line::RaiseFlag => "raises its flag",
            Line::GiveWay => "gives the turn to the other",
            Line::Enter => "enters the critical section",
            Line::Leave => "leaves, and lowers its flag",
        };
        Step::new(format!("thread {me}"), action)
    }
}

fn summary(outcome: &Outcome) -> String {
    match outcome.counterexamples.first() {
        Some(found) => {
            let steps = found.trace.iter().map(|step| format!("\n  {} {}", step.activity, step.action));
            found.finding.message.clone() + &steps.collect::<String>()
        }
        None if outcome.is_verified() => format!("verified in {} states", outcome.states),
        None => format!("no verdict: {:?}", outcome.end),
    }
}

fn main() {
    for (name, model) in [("correct", CORRECT), ("swapped", SWAPPED)] {
        println!("{name}: {}", summary(&explore(&model, &Options::default())));
    }
}

#[test]
fn only_the_correct_order_excludes() {
    assert_eq!(summary(&explore(&CORRECT, &Options::default())), "verified in 20 states");
    let swapped = summary(&explore(&SWAPPED, &Options::default()));
    assert!(swapped.starts_with("both threads are in the critical section\n"), "{swapped}");
    assert_eq!(swapped.lines().count(), 1 + 6);
}
