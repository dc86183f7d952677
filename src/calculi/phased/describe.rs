//! Steps, errors and deadlocks in words.

use super::code::{Code, Op, Value};
use super::machine::{Action, Hitch, Machine, Status};
use super::state::{Activity, Stage, State, Tie};
use super::term::Verb;
use crate::model::{Finding, Kind, Link, Mark, Step, Wait};
use std::collections::BTreeMap;

const MAX_BLOCKERS: usize = 16;
const OF_PHASE: &str = ", phase ";

pub fn step(machine: &Machine, state: &State, action: &Action, names: &[String]) -> Step {
    let (code, me) = (machine.code, action.actor(state));
    let words = Words { code, state, activity: &state.activities[me], names };
    let (activity, node) = (words.activity, &code[words.activity.at]);
    let name = |number| name(names, number);
    let child = name(state.next_name());
    let mut links = Vec::new();
    let text = match &node.op {
        _ if activity.stage == Stage::Joining => {
            links.extend(state.governed(me).map(|governed| Link::Joins(name(governed.name))));
            "leaves the finish".into()
        }
        Op::Finish { .. } | Op::Async { .. } => {
            links.push(Link::Spawns(child.clone()));
            words.start(&node.op, &child)
        }
        Op::Make { .. } => format!("makes {}", words.barrier_at(activity.at, state.barriers.len())),
        Op::Use(verb, operand) => {
            let arrival = |tie: &Tie| match (verb, state.has_arrived(tie)) {
                (Verb::Drop, true) => Some(words.phase(tie, tie.phase + 1)),
                (_, true) => None,
                (_, false) => Some(words.phase(tie, tie.phase)),
            };
            links.extend(activity.view(activity.value(*operand)).and_then(arrival).map(Link::Arrives));
            words.operation()
        }
        Op::Await => {
            let awaited = |tie: &Tie| Some(words.phase(tie, tie.phase.checked_sub(tie.bound)?));
            links.extend(activity.views().filter_map(awaited).map(Link::Passes));
            format!("passes {}{}", code.dialect.pick("next", "awaitAll"), words.on(activity.views().map(Tie::value)))
        }
        Op::Value(operand) => format!("binds {}", words.value(activity.value(*operand))),
        Op::Call => format!("runs {}()", node.name),
        Op::Loop { start, .. } => match activity.variables.last() {
            _ if !action.holds => "leaves the loop".into(),
            Some(&counter) if start.is_some() => format!("runs the loop with {} = {}", node.name, words.value(counter)),
            _ => "runs the loop".into(),
        },
        Op::If { .. } => format!("finds the condition {}", action.holds),
        Op::Skip | Op::Let { .. } | Op::Sequence(_) => words.operation(),
    };
    Step { span: Some(node.place.span), rule: Some(action.rule.into()), links, ..Step::new(name(activity.name), text) }
}

/// A drop arrives at one phase and frees all later ones too. That matters to an activity that passes
/// a later one alone, because it has skipped the first or started with another bound.
pub fn link_earlier_drops<'s>(steps: impl Iterator<Item = &'s mut Step>) {
    let parts = |name: &str| {
        let (barrier, phase) = name.rsplit_once(OF_PHASE)?;
        Some((barrier.to_owned(), phase.parse::<u32>().ok()?))
    };
    let mut dropped = BTreeMap::<(String, u32), String>::new();
    for step in steps {
        for link in step.links.clone() {
            match link {
                Link::Arrives(name) if step.rule.as_deref() == Some("R-drop") => {
                    dropped.extend(parts(&name).map(|at| (at, name)))
                }
                Link::Passes(name) => {
                    let earlier = parts(&name).into_iter().flat_map(|at| dropped.range((at.0.clone(), 0)..at));
                    step.links.extend(earlier.map(|(_, name)| Link::Passes(name.clone())));
                }
                _ => {}
            }
        }
    }
}

pub fn error(machine: &Machine, state: &State, me: usize, rule: &str, hitch: Hitch, names: &[String]) -> Finding {
    let words = Words { code: machine.code, state, activity: &state.activities[me], names };
    let (activity, text) = (words.name(words.activity.name), words.hitch(hitch));
    let finding = Finding::new(Kind::ClockError, format!("{activity} {text}"));
    let span = Some(machine.code[words.activity.at].place.span);
    Finding { rule: Some(rule.into()), marks: vec![Mark { activity, text, span, step: None }], ..finding }
}

pub fn deadlock(machine: &Machine, state: &State, names: &[String]) -> Finding {
    let name = |number| name(names, number);
    let wait = |(me, activity): (usize, &Activity)| {
        let Status::Waits(hitch) = machine.status(state, me) else { return None };
        let listed = |others: &mut dyn Iterator<Item = &Activity>| {
            others.take(MAX_BLOCKERS).map(|other| name(other.name)).collect()
        };
        let blockers = match hitch {
            Hitch::Finish => listed(&mut state.governed(me).filter(|governed| !governed.is_halted())),
            Hitch::Members(barrier) => {
                let own = activity.tie(barrier)?;
                let slow = state.members(barrier).filter(|(_, tie)| machine.semantics.holds_up(tie, own));
                listed(&mut slow.map(|(member, _)| member))
            }
            _ => Vec::new(),
        };
        let reason = Words { code: machine.code, state, activity, names }.hitch(hitch);
        Some(Wait { activity: name(activity.name), reason, span: Some(machine.code[activity.at].place.span), blockers })
    };
    let waits: Vec<_> = state.activities.iter().enumerate().filter_map(wait).collect();
    let message = match waits.as_slice() {
        [only] => format!("{} {}", only.activity, only.reason),
        _ => format!("{} activities are stuck for ever", waits.len()),
    };
    Finding { waits, ..Finding::new(Kind::Deadlock, message) }
}

/// Without a name of its own, an activity is a1, a2 and so on, as in the papers.
fn name(names: &[String], number: u32) -> String {
    names.get(number as usize).cloned().unwrap_or_else(|| format!("a{}", number + 1))
}

pub struct Words<'a> {
    pub code: &'a Code,
    pub state: &'a State,
    pub activity: &'a Activity,
    pub names: &'a [String],
}

impl Words<'_> {
    pub fn name(&self, number: u32) -> String {
        name(self.names, number)
    }

    fn hitch(&self, hitch: Hitch) -> String {
        let (dialect, operation) = (self.code.dialect, self.operation());
        let named = |barrier| self.value(Value::Barrier(barrier));
        match hitch {
            Hitch::Members(barrier) => {
                let awaited = self.activity.tie(barrier).map_or(0, |tie| tie.phase.saturating_sub(tie.bound));
                format!("waits for {} to leave phase {awaited}", named(barrier))
            }
            Hitch::Finish => "waits for its finish to end".into(),
            Hitch::NotHeld(value @ (Value::Barrier(_) | Value::Forgotten)) => match self.code[self.activity.at].op {
                Op::Use(..) => format!("{operation}, which it does not hold"),
                _ => format!("{operation} on {}, which it does not hold", self.value(value)),
            },
            Hitch::NotHeld(value) => format!("uses {} as a {}", self.value(value), dialect.noun()),
            Hitch::Freed(barrier) => format!("uses {}, which is no longer in the heap", named(barrier)),
            Hitch::AlreadyArrived(_) => format!("{operation} twice in one phase"),
            Hitch::NotArrived(barrier) => format!("{operation} but has not {} {}", dialect.arrived(), named(barrier)),
            Hitch::StillHeld(barrier) => format!("{operation} without dropping {}", named(barrier)),
            Hitch::GrantedTwice(barrier) => format!("{operation} with two bounds for {}", named(barrier)),
            Hitch::FiniteBound(_) => format!("{operation}, on which its bound is finite"),
            Hitch::NotABound => "gives a bound that is not a number".into(),
        }
    }

    fn operation(&self) -> String {
        let dialect = self.code.dialect;
        match &self.code[self.activity.at].op {
            _ if matches!(self.activity.stage, Stage::Ended(_)) => "has ended".into(),
            Op::Use(verb, operand) => {
                let verb = match verb {
                    Verb::Arrive => dialect.pick("resumes", "arrives at"),
                    Verb::Drop => "drops",
                    Verb::Advance => "advances",
                };
                format!("{verb} {}", self.value(self.activity.value(*operand)))
            }
            Op::Await => dialect.pick("reaches next", "reaches awaitAll").into(),
            Op::Skip => "skips a phase".into(),
            _ => "starts an activity".into(),
        }
    }

    fn start(&self, op: &Op, child: &str) -> String {
        let Op::Async { grants, .. } = op else { return format!("enters a finish, whose body is {child}") };
        format!("starts {child}{}", self.on(grants.iter().map(|grant| self.activity.value(grant.barrier))))
    }

    /// ` on clock x, clock y`, or nothing.
    fn on(&self, barriers: impl Iterator<Item = Value>) -> String {
        let names: Vec<_> = barriers.map(|barrier| self.value(barrier)).collect();
        if names.is_empty() { String::new() } else { format!(" on {}", names.join(", ")) }
    }

    pub fn value(&self, value: Value) -> String {
        match value {
            Value::Unit => "()".into(),
            Value::Number(number) => number.to_string(),
            Value::Infinity => "inf".into(),
            Value::Barrier(index) => self.barrier_at(self.state.barriers[index as usize].site, index as usize),
            Value::Forgotten => format!("a dropped {}", self.code.dialect.noun()),
        }
    }

    fn barrier_at(&self, site: u32, index: usize) -> String {
        format!("{} {}", self.code.dialect.noun(), self.label(site, index))
    }

    /// `x`, or `x#2` for the second barrier of that name.
    fn label(&self, site: u32, index: usize) -> String {
        let written = |site| match &*self.code[site].name {
            "" if self.code[site].is_implied => "(implicit)",
            "" => "(unnamed)",
            name => name,
        };
        match self.state.barriers[..index].iter().filter(|earlier| written(earlier.site) == written(site)).count() {
            0 => written(site).into(),
            namesakes => format!("{}#{}", written(site), namesakes + 1),
        }
    }

    fn phase(&self, tie: &Tie, phase: u32) -> String {
        format!("{}{OF_PHASE}{phase}", self.label(self.state.barrier(tie).site, tie.barrier as usize))
    }
}
