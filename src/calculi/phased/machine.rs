//! A program as a [`Model`]. The rules for `let`, loops, branches and opaque steps are here; each
//! paper's own rules come from its [`Semantics`].

use super::code::{Code, NodeId, Op, Operand, ROOT, Slots, Sum, Value};
use super::state::{Activity, INFINITE, Stage, State, Tie};
use super::term::Verb;
use super::typing::{self, Switches};
use super::{canonical, describe};
use crate::crosscheck::Audited;
use crate::model::{Finding, Model, Reached, Reductions, Step};

/// With a `while`, a search gives up when an activity is this many phases further ahead than its
/// bound allows, or when a loop has left this many activities or barriers behind.
const MAX_OVERRUN: u32 = 64;
const MAX_POPULATION: usize = 256;

/// The rules of one paper.
pub trait Semantics: Sync {
    /// What the activity `me` can do, when it is at an operation of the paper, at a join, or has ended.
    fn status(&self, code: &Code, state: &State, me: usize) -> Status;

    /// Applies the rule that `status` found to be ready. Gives the value of the operation, unless the
    /// activity is now joining.
    fn reduce(&self, code: &Code, state: &mut State, me: usize) -> Option<Value>;

    /// Whether the ready step of `me` commutes with all that the others can do without it, and
    /// takes no error from them.
    fn is_independent(&self, code: &Code, state: &State, me: usize) -> bool;

    /// Whether `waiter` cannot leave its phase because of `other`, a tie to the same barrier.
    fn holds_up(&self, other: &Tie, waiter: &Tie) -> bool;

    /// The part of a state's typing that is about the heap rather than about expressions.
    fn check_heap(&self, state: &State) -> Result<(), String>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The rule of this name applies.
    Ready(&'static str),
    /// It applies in two ways.
    Chooses(&'static str),
    Waits(Hitch),
    /// A run-time error, with the rule broken.
    Fails(&'static str, Hitch),
    Halted,
}

/// Why an activity has no step. The numbers are barriers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hitch {
    Members(u32),
    Finish,
    NotHeld(Value),
    Freed(u32),
    AlreadyArrived(u32),
    NotArrived(u32),
    StillHeld(u32),
    GrantedTwice(u32),
    FiniteBound(u32),
    NotABound,
}

#[derive(Clone, Copy, Debug)]
pub struct Action {
    index: usize,
    pub name: u32,
    /// For a loop or a branch, the value of its condition.
    pub holds: bool,
    pub rule: &'static str,
}

/// Indices change with the canonical form, and names do not.
impl PartialEq for Action {
    fn eq(&self, other: &Action) -> bool {
        (self.name, self.holds) == (other.name, other.holds)
    }
}

impl Action {
    /// The index of the acting activity. A stored state has no names, and a replayed one may have
    /// another order.
    pub fn actor(&self, state: &State) -> usize {
        let is_named = |activity: &Activity| activity.name == self.name;
        match state.activities.get(self.index) {
            Some(activity) if is_named(activity) => self.index,
            _ => state.activities.iter().position(is_named).expect("the acting activity exists"),
        }
    }
}

pub struct Machine<'a> {
    pub code: &'a Code,
    pub semantics: &'a dyn Semantics,
    /// By node.
    pub reached: Reached,
    switches: Switches,
    reductions: Reductions,
    live: Vec<Slots>,
    /// Some `while` can make a phase difference grow, or the number of activities or barriers.
    may_overrun: bool,
    may_multiply: bool,
}

impl<'a> Machine<'a> {
    pub fn new(code: &'a Code, switches: Switches, reductions: Reductions) -> Machine<'a> {
        let is_repeated = |test: fn(&Op) -> bool| {
            code.contains(ROOT, &|id| is_while(code, id) && code.contains(id, &|inner| test(&code[inner].op)))
        };
        Machine {
            code,
            semantics: code.dialect.semantics(switches.rules),
            reached: Reached::new(code.nodes.len()),
            switches,
            reductions,
            live: if reductions.dead { code.live_variables() } else { Vec::new() },
            may_overrun: is_repeated(|op| matches!(op, Op::Skip | Op::Use(Verb::Advance, _)))
                || (is_repeated(|op| matches!(op, Op::Await)) && code.nodes.iter().any(|node| has_infinity(&node.op))),
            may_multiply: is_repeated(|op| matches!(op, Op::Async { .. } | Op::Make { .. })),
        }
    }

    pub fn status(&self, state: &State, me: usize) -> Status {
        let activity = &state.activities[me];
        let test = |condition: &Option<Sum>, rule| {
            if condition.is_some() { Status::Ready(rule) } else { Status::Chooses(rule) }
        };
        match &self.code[activity.at].op {
            _ if activity.stage != Stage::Running => self.semantics.status(self.code, state, me),
            Op::Value(_) => Status::Ready(self.code.dialect.pick("R-let-val", "R-let")),
            Op::Call => Status::Ready("R-call"),
            Op::Loop { condition, .. } => test(condition, "R-loop"),
            Op::If { condition, .. } => test(condition, "R-if"),
            _ => self.semantics.status(self.code, state, me),
        }
    }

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

    /// The part of the canonical form that moves no activity past another.
    pub fn forget(&self, state: &mut State) {
        canonical::collect_activities(state);
        if self.reductions.dead {
            canonical::clear_dead_variables(state, &self.live);
        }
    }

    /// Whether the step of `me` neither reads nor writes a barrier that another activity can use.
    fn is_local(&self, state: &State, me: usize) -> bool {
        match &self.code[state.activities[me].at].op {
            Op::Async { grants, .. } => grants.is_empty(),
            Op::Use(..) | Op::Await | Op::Skip => false,
            Op::Value(_) | Op::Let { .. } | Op::Sequence(_) | Op::Call | Op::Loop { .. } | Op::If { .. } => true,
            Op::Make { .. } | Op::Finish { .. } => true,
        }
    }
}

fn has_infinity(op: &Op) -> bool {
    let infinity = Operand::Constant(Value::Infinity);
    match op {
        Op::Value(operand) | Op::Make { bound: operand } => *operand == infinity,
        Op::Async { grants, .. } => grants.iter().any(|grant| grant.bound == infinity),
        _ => false,
    }
}

fn is_while(code: &Code, id: NodeId) -> bool {
    matches!(code[id].op, Op::Loop { start: None, .. })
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
