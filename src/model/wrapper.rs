//! A model that is another but for what is found in its states, and which steps are left out.

use super::{Finding, Model, Step};

/// Each method is the inner model's unless it is overridden.
pub trait Wrapper: Sync {
    type Inner: Model;

    fn inner(&self) -> &Self::Inner;

    fn findings(&self, state: &State<Self>, actions: &[Action<Self>]) -> Vec<Finding> {
        self.inner().findings(state, actions)
    }

    fn ample(&self, state: &State<Self>, actions: &[Action<Self>]) -> Option<Vec<usize>> {
        self.inner().ample(state, actions)
    }

    fn beyond_bound(&self, state: &State<Self>) -> Option<String> {
        self.inner().beyond_bound(state)
    }
}

type State<W> = <<W as Wrapper>::Inner as Model>::State;
type Action<W> = <<W as Wrapper>::Inner as Model>::Action;

/// A [`Wrapper`] as a [`Model`]. A blanket implementation would show in the public API.
pub struct Wrapped<'w, W>(pub &'w W);

impl<W: Wrapper> Model for Wrapped<'_, W> {
    type State = State<W>;
    type Action = Action<W>;

    fn initial(&self) -> Self::State {
        self.0.inner().initial()
    }

    fn actions(&self, state: &Self::State) -> Vec<Self::Action> {
        self.0.inner().actions(state)
    }

    fn apply(&self, state: &Self::State, action: &Self::Action) -> Self::State {
        self.0.inner().apply(state, action)
    }

    fn describe(&self, state: &Self::State, action: &Self::Action) -> Step {
        self.0.inner().describe(state, action)
    }

    fn canonicalize(&self, state: &mut Self::State) {
        self.0.inner().canonicalize(state);
    }

    fn findings(&self, state: &Self::State, actions: &[Self::Action]) -> Vec<Finding> {
        self.0.findings(state, actions)
    }

    fn ample(&self, state: &Self::State, actions: &[Self::Action]) -> Option<Vec<usize>> {
        self.0.ample(state, actions)
    }

    fn beyond_bound(&self, state: &Self::State) -> Option<String> {
        self.0.beyond_bound(state)
    }
}
