//! A program as a [`Model`]. The rules for `let`, loops, branches and opaque steps are here; each
//! paper's own rules come from its [`Semantics`](super::machine::Semantics).

use super::code::{Op, Value};
use super::machine::{Action, Hitch, Machine, Status, is_while};
use super::state::{Activity, INFINITE, Stage, State, Tie};
use super::{canonical, describe, typing};
use crate::crosscheck::Audited;
use crate::model::{Finding, Model, Reductions, Step};

/// With a `while`, a search gives up when an activity is this many phases further ahead than its
/// bound allows, or when a loop has left this many activities or barriers behind.
const MAX_OVERRUN: u32 = 64;
const MAX_POPULATION: usize = 256;

impl Machine<'_> {
    pub fn findings_with_names(&self, state: &State, actions: &[Action], names: &[String]) -> Vec<Finding> {
        let idle = (0..state.activities.len()).filter(|me| actions.binary_search_by_key(me, |it| it.index).is_err());
        let errors = idle.filter_map(|me| match self.status(state, me) {
            Status::Fails(rule, hitch) => Some(describe::error(self, state, me, rule, hitch, names)),
            _ => None,
        });
        let mut findings: Vec<_> = errors.collect();
        if findings.is_empty() && actions.is_empty() && !state.activities.iter().all(Activity::is_halted) {
            findings.push(describe::deadlock(self, state, names));
        }
        findings
    }
}

impl Model for Machine<'_> {
    type State = State;
    type Action = Action;

    fn initial(&self) -> State {
        State::load(self.code)
    }

    fn actions(&self, state: &State) -> Vec<Action> {
        let mut actions = Vec::new();
        for (index, activity) in state.activities.iter().enumerate() {
            self.reached.mark(activity.at as usize);
            let action = |rule, holds| Action { index, name: activity.name, holds, rule };
            match (self.status(state, index), &self.code[activity.at].op) {
                (Status::Ready(rule), Op::Loop { condition: Some(sum), .. } | Op::If { condition: Some(sum), .. }) => {
                    actions.push(action(rule, sum.evaluate(&activity.variables) != 0));
                }
                (Status::Ready(rule), _) => actions.push(action(rule, true)),
                (Status::Chooses(rule), _) => actions.extend([action(rule, false), action(rule, true)]),
                (Status::Waits(_) | Status::Fails(..) | Status::Halted, _) => {}
            }
        }
        actions
    }

    fn apply(&self, state: &State, action: &Action) -> State {
        let (code, me) = (self.code, action.actor(state));
        let mut state = state.clone();
        let activity = &mut state.activities[me];
        if matches!(code[activity.at].op, Op::Async { .. }) {
            self.reached.mark_spawn();
        }
        match code[activity.at].op {
            Op::Value(operand) => activity.proceed(code, activity.value(operand)),
            Op::Loop { body, .. } if action.holds => activity.enter(code, body),
            Op::Loop { .. } | Op::Call => activity.proceed(code, Value::Unit),
            Op::If { then, otherwise, .. } => activity.enter(code, if action.holds { then } else { otherwise }),
            _ => match self.semantics.reduce(code, &mut state, me) {
                Some(value) => state.activities[me].proceed(code, value),
                None => state.activities[me].stage = Stage::Joining,
            },
        }
        state
    }

    fn findings(&self, state: &State, actions: &[Action]) -> Vec<Finding> {
        self.findings_with_names(state, actions, &[])
    }

    fn describe(&self, state: &State, action: &Action) -> Step {
        describe::step(self, state, action, &[])
    }

    fn canonicalize(&self, state: &mut State) {
        self.forget(state);
        canonical::normalise_barriers(state, self.reductions.symmetry);
        if self.reductions.symmetry {
            canonical::sort_activities(state);
        }
    }

    /// The steps of one activity, and of one without a choice if there is any. Where a `while` may
    /// loop without repeating a state, its head does not qualify, or it could put the others off for ever.
    fn ample(&self, state: &State, actions: &[Action]) -> Option<Vec<usize>> {
        let Reductions { merge, por, .. } = self.reductions;
        let may_grow = self.may_overrun || self.may_multiply;
        let qualifies = |me: usize| match self.is_local(state, me) {
            true => (merge || por) && !(may_grow && is_while(self.code, state.activities[me].at)),
            false => por && self.semantics.is_independent(self.code, state, me),
        };
        let by_actor = || actions.chunk_by(|left, right| left.index == right.index);
        let mut candidates = by_actor().filter(|own| own.len() == 1).chain(by_actor().filter(|own| own.len() > 1));
        let chosen = candidates.find(|own| qualifies(own[0].index))?[0].index;
        Some((0..actions.len()).filter(|&position| actions[position].index == chosen).collect())
    }

    fn beyond_bound(&self, state: &State) -> Option<String> {
        let noun = self.code.dialect.noun();
        let allowed = |tie: &Tie| if tie.bound == INFINITE { 0 } else { tie.bound };
        let overruns = |tie: &Tie| tie.phase.saturating_sub(allowed(tie)) > MAX_OVERRUN;
        if self.may_multiply && state.activities.len().max(state.barriers.len()) > MAX_POPULATION {
            Some(format!(
                "a `while` loop may go on for ever, and there are over {MAX_POPULATION} activities or {noun}s"
            ))
        } else if self.may_overrun && state.activities.iter().flat_map(Activity::views).any(overruns) {
            Some(format!("an activity has run over {MAX_OVERRUN} phases ahead, and a `while` loop may take it further"))
        } else {
            None
        }
    }
}

impl Audited for Machine<'_> {
    fn type_state(&self, state: &State) -> Result<(), String> {
        self.semantics.check_heap(state)?;
        typing::check_activities(self.code, self.switches, state)
    }

    fn rule(&self, _: &State, action: &Action) -> &'static str {
        action.rule
    }

    fn synchronises(&self, state: &State) -> bool {
        (0..state.activities.len()).any(|me| matches!(self.status(state, me), Status::Waits(Hitch::Members(_))))
    }
}
