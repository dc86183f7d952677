//! What the audit needs to compare states of MIL.

use super::state::State;
use super::{Action, Machine, canonical};
use crate::calculi::audit::{self, Auditable};
use crate::search::{Options, Outcome, to_bytes};

impl Machine<'_> {
    /// Like `explore`, with each claim of the reductions tested.
    pub fn audit(&self, options: &Options) -> Outcome {
        let mut outcome =
            audit::explore(self, &Machine::new(self.program, self.settings), Some(&self.reached), options);
        self.admit_doubt(&mut outcome);
        outcome
    }
}

impl Auditable for Machine<'_> {
    fn name_activities(&self, state: &mut State) {
        (1..).zip(&mut state.threads).for_each(|(serial, thread)| thread.name.0.serial = serial);
    }

    fn name_next(&self, state: &mut State, name: u32) {
        state.births.0.threads = name - 1;
    }

    fn outline(&self, mut state: State) -> Vec<u8> {
        self.forget(&mut state);
        state.threads.sort_by_key(|thread| thread.name.0.serial);
        canonical::collect_garbage(&mut state, 0);
        let names: Vec<u32> = state.threads.iter().map(|thread| thread.name.0.serial).collect();
        to_bytes(&(names, state))
    }

    fn rule_of(&self, state: &State, action: &Action) -> &'static str {
        self.rule(state, *action)
    }
}
