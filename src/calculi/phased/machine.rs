//! What each activity of a program can do next, and why not if it cannot.

use super::canonical;
use super::code::{Code, NodeId, Op, Operand, ROOT, Slots, Sum, Value};
use super::state::{Activity, Stage, State, Tie};
use super::term::Verb;
use super::typing::Switches;
use crate::model::{Reached, Reductions};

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
    pub(super) index: usize,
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
    pub(super) switches: Switches,
    pub(super) reductions: Reductions,
    live: Vec<Slots>,
    /// Some `while` can make a phase difference grow, or the number of activities or barriers.
    pub(super) may_overrun: bool,
    pub(super) may_multiply: bool,
}

impl<'a> Machine<'a> {
    pub fn new(
        code: &'a Code,
        semantics: &'static dyn Semantics,
        switches: Switches,
        reductions: Reductions,
    ) -> Machine<'a> {
        let is_repeated = |test: fn(&Op) -> bool| {
            code.contains(ROOT, &|id| is_while(code, id) && code.contains(id, &|inner| test(&code[inner].op)))
        };
        Machine {
            code,
            semantics,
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

    /// The part of the canonical form that moves no activity past another.
    pub fn forget(&self, state: &mut State) {
        canonical::collect_activities(state);
        if self.reductions.dead {
            canonical::clear_dead_variables(state, &self.live);
        }
    }

    /// Whether the step of `me` neither reads nor writes a barrier that another activity can use.
    pub(super) fn is_local(&self, state: &State, me: usize) -> bool {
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

pub(super) fn is_while(code: &Code, id: NodeId) -> bool {
    matches!(code[id].op, Op::Loop { start: None, .. })
}
