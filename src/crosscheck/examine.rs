//! Safety, progress and preservation for one program.

use super::{Audited, RuleCounts};
use crate::model::{Counterexample, Finding, Kind, TypeVerdict, Wrapped, Wrapper};
use crate::search::{Options, Outcome, explore};
use crate::source::SourceMap;
use std::sync::{Mutex, PoisonError};

/// What the type system and the explorer say about one program.
#[derive(Clone, Debug)]
pub struct Examination {
    pub types: TypeVerdict,
    pub outcome: Outcome,
    /// How the program refutes a theorem. Only a well-typed program can.
    pub flaw: Option<Flaw>,
    /// In some state an activity had to wait for another.
    pub synchronises: bool,
    /// Uses of typing rules in the program, and of reduction rules in its state graph.
    pub rules: RuleCounts,
}

/// What is promised of a well-typed program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Property {
    /// It reaches no run-time error.
    Safety,
    /// It reaches no deadlock.
    Progress,
    /// It reaches only typable, well-formed states.
    Preservation,
}

impl Property {
    pub fn name(self) -> &'static str {
        match self {
            Property::Safety => "safety",
            Property::Progress => "progress",
            Property::Preservation => "preservation",
        }
    }
}

/// A broken promise.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub property: Property,
    /// The rule that first led to an untypable state, `initial state` if there never was a typable
    /// one, or else the rule that the last state breaks.
    pub cause: String,
    pub counterexample: Counterexample,
    /// What the trace refers to, if that is more than the program's own text.
    pub sources: Option<SourceMap>,
}

/// Explores `model`, and types its every state if `types` says that it is well typed. `rules` holds
/// the typing rules that were used for that verdict.
pub fn examine<M: Audited>(model: &M, types: TypeVerdict, rules: RuleCounts, options: &Options) -> Examination {
    let is_well_typed = types == TypeVerdict::WellTyped;
    let notes = Notes { rules, synchronises: false, is_preserved: is_well_typed };
    let observed = Observed { model, notes: Some(Mutex::new(notes)) };
    let outcome = explore(&Wrapped(&observed), options);
    let notes = observed.notes.and_then(|notes| notes.into_inner().ok()).unwrap_or_default();

    let flaw = |property, counterexample: Counterexample| Flaw {
        property,
        cause: cause_of(model, &counterexample),
        counterexample,
        sources: None,
    };
    let flaw = match outcome.counterexamples.first() {
        _ if !is_well_typed => None,
        Some(found) if found.finding.kind == Kind::Deadlock => Some(flaw(Property::Progress, found.clone())),
        Some(found) => Some(flaw(Property::Safety, found.clone())),
        None if notes.is_preserved => None,
        None => {
            let untypable = explore(&Wrapped(&Observed { model, notes: None }), options).counterexamples.pop();
            untypable.map(|found| flaw(Property::Preservation, found))
        }
    };
    Examination { types, outcome, flaw, synchronises: notes.synchronises, rules: notes.rules }
}

fn cause_of<M: Audited>(model: &M, counterexample: &Counterexample) -> String {
    let mut state = model.initial();
    if model.type_state(&state).is_err() {
        return "initial state".into();
    }
    for choice in counterexample.schedule.iter().flat_map(|&(choice, times)| (0..times).map(move |_| choice)) {
        let action = model.actions(&state).swap_remove(choice as usize);
        let rule = model.rule(&state, &action);
        state = model.apply(&state, &action);
        if model.type_state(&state).is_err() {
            return rule.into();
        }
    }
    let finding = &counterexample.finding;
    finding.rule.clone().unwrap_or_else(|| finding.kind.name().into())
}

#[derive(Default)]
struct Notes {
    rules: RuleCounts,
    synchronises: bool,
    is_preserved: bool,
}

/// `model` without its partial-order reduction, so that every state is seen.
struct Observed<'a, M> {
    model: &'a M,
    /// Without notes, the untypable states are the only findings.
    notes: Option<Mutex<Notes>>,
}

impl<M: Audited> Wrapper for Observed<'_, M> {
    type Inner = M;

    fn inner(&self) -> &M {
        self.model
    }

    fn findings(&self, state: &M::State, actions: &[M::Action]) -> Vec<Finding> {
        let Some(notes) = &self.notes else {
            let untypable = |why| Finding::new(Kind::Assertion, format!("the state is not typable: {why}"));
            return self.model.type_state(state).err().map(untypable).into_iter().collect();
        };
        let mut notes = notes.lock().unwrap_or_else(PoisonError::into_inner);
        actions.iter().for_each(|action| notes.rules.count(self.model.rule(state, action)));
        notes.synchronises = notes.synchronises || self.model.synchronises(state);
        notes.is_preserved = notes.is_preserved && self.model.type_state(state).is_ok();
        self.model.findings(state, actions)
    }

    fn ample(&self, _: &M::State, _: &[M::Action]) -> Option<Vec<usize>> {
        None
    }
}
