//! `explore --audit`: tests what the reductions claim, in each state that the search reaches.
//!
//! Activities are given names first, so that their steps can be matched between states whatever the
//! canonical form does to their order.

use crate::model::{Finding, Kind, Model, Reached, Wrapped, Wrapper};
use crate::search::{End, Options, Outcome, explore_marking};
use crate::source::Span;
use std::collections::BTreeSet;

const BREACH: &str = "the audit found a false claim: ";
/// The claims are about all that can follow a state. One run of that is followed this far.
const RUN_LENGTH: u32 = 8;
/// No state has this many activities.
const FIRST_NEW_NAME: u32 = 1 << 24;

pub trait Auditable: Model {
    /// Gives the activities distinct names, which their actions then go by.
    fn name_activities(&self, state: &mut Self::State);

    /// Sets the name of the next activity to start.
    fn name_next(&self, state: &mut Self::State, name: u32);

    /// The same for states that differ only in dead values, garbage and the order of their parts.
    fn outline(&self, state: Self::State) -> Vec<u8>;

    fn rule_of(&self, state: &Self::State, action: &Self::Action) -> &'static str;
}

/// Explores `searched`. The audit takes its own steps on `probe`, so that they count for no coverage.
pub fn explore<M, P>(searched: &M, probe: &P, reached: Option<&Reached>, options: &Options) -> Outcome
where
    M: Model,
    P: Auditable<State = M::State, Action = M::Action>,
{
    let mut outcome = explore_marking(&Wrapped(&Audit { searched, probe }), reached, options);
    if let Some(breach) = outcome.obstacle.take_if(|why| why.message.starts_with(BREACH)) {
        outcome.end = End::Failed(breach.message);
    }
    outcome
}

struct Audit<'a, M, P> {
    searched: &'a M,
    probe: &'a P,
}

/// The error is the claim that is false.
type Tested = Result<(), String>;

impl<M: Model, P: Auditable<State = M::State, Action = M::Action>> Audit<'_, M, P> {
    fn test(&self, stored: &M::State) -> Tested {
        let mut state = stored.clone();
        self.probe.name_activities(&mut state);
        let actions = self.probe.actions(&state);
        let chosen = self.searched.ample(&state, &actions).filter(|chosen| !chosen.is_empty());
        let is_taken = |index: &usize| chosen.as_ref().is_none_or(|chosen| chosen.contains(index));
        let taken: Vec<&M::Action> = (0..actions.len()).filter(is_taken).map(|index| &actions[index]).collect();
        for action in &taken {
            let rule = self.probe.rule_of(&state, action);
            self.test_canonical_form(self.after(&state, action, 0), action).map_err(|flaw| {
                format!("`dead` and `symmetry` hold a state after {rule} to be equivalent to one with {flaw}")
            })?;
            if chosen.is_some() {
                self.test_independence(&state, action, &taken)
                    .map_err(|flaw| format!("`merge` or `por` takes {rule} alone, but it {flaw}"))?;
            }
        }
        Ok(())
    }

    /// An activity that the step starts is named by `newcomer`, and not by the order of the steps.
    fn after(&self, state: &M::State, action: &M::Action, newcomer: u32) -> M::State {
        let mut state = state.clone();
        self.probe.name_next(&mut state, FIRST_NEW_NAME + newcomer);
        self.probe.apply(&state, action)
    }

    /// A deadlock has no marks, since the places at which its members wait may change.
    fn violations(&self, state: &M::State) -> BTreeSet<(Kind, Option<Span>)> {
        let place = |it: &Finding| it.marks.first().filter(|_| it.kind != Kind::Deadlock).and_then(|mark| mark.span);
        self.probe.findings(state, &self.probe.actions(state)).iter().map(|it| (it.kind, place(it))).collect()
    }

    /// `last` led to `original`. A value that was wrongly cleared shows only when it is read, so the two
    /// states are followed along one run, in which the same activity goes on for as long as it can.
    fn test_canonical_form(&self, mut original: M::State, last: &M::Action) -> Tested {
        let (mut canonical, mut latest) = (original.clone(), None);
        for length in 1..=RUN_LENGTH + 1 {
            self.searched.canonicalize(&mut canonical);
            if self.violations(&original) != self.violations(&canonical) {
                return Err("other violations".into());
            }
            let [mut steps, others] = [&original, &canonical].map(|state| self.probe.actions(state));
            if steps.len() != others.len() || steps.iter().any(|step| !others.contains(step)) {
                return Err("other steps".into());
            }
            for step in &steps {
                let result = |state| self.probe.outline(self.after(state, step, length));
                if result(&original) != result(&canonical) {
                    return Err(format!("another result of {}", self.probe.rule_of(&original, step)));
                }
            }
            if steps.is_empty() {
                break;
            }
            let same = steps.iter().position(|step| step == latest.as_ref().unwrap_or(last));
            let step = steps.swap_remove(same.unwrap_or(length as usize % steps.len()));
            (original, canonical) = (self.after(&original, &step, length), self.after(&canonical, &step, length));
            latest = Some(step);
        }
        Ok(())
    }

    fn test_independence(&self, start: &M::State, alone: &M::Action, taken: &[&M::Action]) -> Tested {
        let mut state = start.clone();
        for length in 1..=RUN_LENGTH + 1 {
            let mut put_off = self.probe.actions(&state);
            put_off.retain(|action| !taken.contains(&action));
            if put_off.is_empty() {
                break;
            }
            put_off.iter().try_for_each(|other| self.test_both_orders(&state, alone, other, length))?;
            state = self.after(&state, &put_off[length as usize % put_off.len()], length);
        }
        Ok(())
    }

    fn test_both_orders(&self, state: &M::State, alone: &M::Action, other: &M::Action, newcomer: u32) -> Tested {
        let rule = self.probe.rule_of(state, other);
        let (early, late) = (self.after(state, alone, 0), self.after(state, other, newcomer));
        if !self.probe.actions(&early).contains(other) {
            return Err(format!("does not commute with {rule}, which it disables"));
        }
        if !self.probe.actions(&late).contains(alone) {
            return Err(format!("does not commute with {rule}, which disables it"));
        }
        let (alone_first, alone_last) = (self.after(&early, other, newcomer), self.after(&late, alone, 0));
        if !self.violations(&late).is_subset(&self.violations(&alone_first)) {
            return Err(format!("hides a violation that follows {rule}"));
        }
        if self.probe.outline(alone_first) != self.probe.outline(alone_last) {
            return Err(format!("does not commute with {rule}: the two orders give different states"));
        }
        Ok(())
    }
}

impl<M: Model, P: Auditable<State = M::State, Action = M::Action>> Wrapper for Audit<'_, M, P> {
    type Inner = M;

    fn inner(&self) -> &M {
        self.searched
    }

    /// This is how a `Model` stops a search.
    fn beyond_bound(&self, state: &M::State) -> Option<String> {
        self.searched.beyond_bound(state).or_else(|| self.test(state).err().map(|claim| format!("{BREACH}{claim}")))
    }
}
