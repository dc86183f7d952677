//! The order of a [`Model`]'s steps, which their links give.

use super::{Event, Execution, Lines, MOST_EVENTS};
use crate::model::{Finding, Kind, Model, Step, Wrapped, Wrapper};
use crate::search::{Budget, Options, Outcome, explore};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// Takes the step that was taken least often, so that each branch is tried and each loop is left.
pub fn execution_of<M: Model>(
    model: &M,
    is_action: impl Fn(&M::State, &M::Action) -> bool,
    budget: &Budget,
) -> Execution {
    let mut execution = Execution::default();
    let mut times_taken = FxHashMap::default();
    let mut state = model.initial();
    while execution.events.len() < MOST_EVENTS && !budget.poll() {
        let actions = model.actions(&state);
        let steps: Vec<Step> = actions.iter().map(|action| model.describe(&state, action)).collect();
        execution.has_choices |= FxHashSet::from_iter(steps.iter().map(|step| &step.activity)).len() < steps.len();
        let identity = |step: &Step| (step.activity.clone(), step.span, step.action.clone());
        let Some((action, step)) =
            actions.iter().zip(steps).min_by_key(|(_, step)| times_taken.get(&identity(step)).copied())
        else {
            execution.is_whole = model.findings(&state, &actions).is_empty();
            break;
        };
        *times_taken.entry(identity(&step)).or_insert(0u32) += 1;
        let (is_action, statements) = (is_action(&state, action), Vec::from_iter(step.span));
        execution.events.push(Event { step, is_action, statements, touches: Vec::new() });
        state = model.apply(&state, action);
    }
    execution
}

/// Looks for a state in which two activities can take a step, one on each line. That is then the
/// outcome's only counterexample.
pub fn side_by_side<M: Model<Action: Clone>>(
    model: &M,
    position: Position<M>,
    lines: Lines,
    options: &Options,
) -> Outcome {
    explore(
        &Wrapped(&Probed { model, position, lines }),
        &Options { ignore: Vec::new(), keep_going: false, ..options.clone() },
    )
}

/// Which activity of the state takes an action, and where in the source, if it counts as one.
pub type Position<M> = fn(&M, &<M as Model>::State, &<M as Model>::Action) -> Option<(usize, Span)>;

struct Probed<'m, M: Model> {
    model: &'m M,
    position: Position<M>,
    lines: Lines,
}

impl<M: Model<Action: Clone>> Wrapper for Probed<'_, M> {
    type Inner = M;

    fn inner(&self) -> &M {
        self.model
    }

    fn findings(&self, state: &M::State, actions: &[M::Action]) -> Vec<Finding> {
        let spans: Vec<_> = actions.iter().filter_map(|action| (self.position)(self.model, state, action)).collect();
        let on = |which: usize| spans.iter().filter(move |(_, span)| self.lines.has(which, *span));
        let is_met = on(0).any(|(first, _)| on(1).any(|(second, _)| first != second));
        is_met.then(|| Finding::new(Kind::DataRace, "both lines are about to run")).into_iter().collect()
    }

    /// Only a step on one of the lines can part two activities that are there, so those are never taken alone.
    fn ample(&self, state: &M::State, actions: &[M::Action]) -> Option<Vec<usize>> {
        let is_watched = |action: &M::Action| {
            (self.position)(self.model, state, action)
                .is_some_and(|(_, span)| (0..2).any(|which| self.lines.has(which, span)))
        };
        let (indices, others): (Vec<usize>, Vec<M::Action>) =
            actions.iter().cloned().enumerate().filter(|(_, action)| !is_watched(action)).unzip();
        Some(self.model.ample(state, &others)?.into_iter().map(|chosen| indices[chosen]).collect())
    }
}
