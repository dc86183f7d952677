//! What a language offers to the search. Nothing here knows a language or a search.

mod coverage;
mod effects;
mod evidence;
mod hints;
mod names;
mod reductions;
mod rules;
mod typing;
mod wrapper;

pub use coverage::{Coverage, Extent, Reached, Statement};
pub use effects::{Change, ClockChange, Contact, Effects, LockChange, Standing, Then};
pub use evidence::{Account, Counterexample, Finding, Kind, Link, Mark, Step, Wait};
pub use hints::{Hint, Mistake};
pub use names::Namer;
pub use reductions::Reductions;
pub use rules::Rules;
pub use typing::TypeVerdict;
pub use wrapper::{Wrapped, Wrapper};

use serde::{Serialize, de::DeserializeOwned};

/// A transition system to explore. Every method must be deterministic.
pub trait Model: Sync {
    /// Two states are the same when they serialise to the same bytes after
    /// [`canonicalize`](Model::canonicalize). Fields that only serve descriptions, such as the
    /// names of activities, belong under `#[serde(skip)]`; they are intact whenever a trace is
    /// built, and must not affect the order of the actions or what they do.
    type State: Clone + Serialize + DeserializeOwned;

    /// One enabled step. Canonicalising a state must not change which actions it has: traces are
    /// replayed by looking for equal actions in states that were never canonicalised.
    type Action: PartialEq;

    /// The state that every execution starts from.
    fn initial(&self) -> Self::State;

    /// The enabled steps. A state without any is final.
    fn actions(&self, state: &Self::State) -> Vec<Self::Action>;

    /// The state after `action`.
    fn apply(&self, state: &Self::State, action: &Self::Action) -> Self::State;

    /// What is wrong in `state`, whose enabled steps are `actions`. The model reports its own
    /// deadlocks, since only it can tell a finished state from a stuck one.
    fn findings(&self, state: &Self::State, actions: &[Self::Action]) -> Vec<Finding>;

    /// `action` in words, for a trace.
    fn describe(&self, state: &Self::State, action: &Self::Action) -> Step;

    /// Replaces `state` by an equivalent one, so that more states coincide.
    fn canonicalize(&self, _state: &mut Self::State) {}

    /// The indices of a non-empty subset of `actions` that is enough to explore from `state`: its
    /// steps commute with all that can happen without them, and hide no finding. The search sees to
    /// it that the other steps are not put off for ever around a cycle.
    fn ample(&self, _state: &Self::State, _actions: &[Self::Action]) -> Option<Vec<usize>> {
        None
    }

    /// Why the search should give up at `state`, as inconclusive: the model has grown past a bound
    /// of its own, and may have infinitely many states.
    fn beyond_bound(&self, _state: &Self::State) -> Option<String> {
        None
    }
}
