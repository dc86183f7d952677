//! What the audit needs to compare states of clocks and phasers.

use super::canonical;
use super::machine::{Action, Machine};
use super::state::State;
use crate::calculi::audit::Auditable;
use crate::search::to_bytes;

impl Auditable for Machine<'_> {
    fn name_activities(&self, state: &mut State) {
        (0..).zip(&mut state.activities).for_each(|(name, activity)| activity.name = name);
    }

    fn name_next(&self, state: &mut State, name: u32) {
        state.set_next_name(name);
    }

    /// Two barriers that this does not tell apart stay in the order of their making.
    fn outline(&self, mut state: State) -> Vec<u8> {
        self.forget(&mut state);
        canonical::normalise_barriers(&mut state, false);
        let mut activities: Vec<u32> = (0..state.activities.len() as u32).collect();
        activities.sort_by_key(|&index| state.activities[index as usize].name);
        canonical::reorder_activities(&mut state, &activities);
        let mut barriers: Vec<u32> = (0..state.barriers.len() as u32).collect();
        let first_member = |barrier| state.members(barrier).next().map(|(member, _)| member.name);
        barriers.sort_by_key(|&barrier| (state.barriers[barrier as usize].site, first_member(barrier)));
        canonical::reorder_barriers(&mut state, &barriers);
        let names: Vec<u32> = state.activities.iter().map(|activity| activity.name).collect();
        to_bytes(&(names, state))
    }

    fn rule_of(&self, _: &State, action: &Action) -> &'static str {
        action.rule
    }
}
