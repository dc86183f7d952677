//! From a syntax tree to [`Code`]: names, parameters and the `clocked` sugar are resolved.

use super::Dialect;
use super::code::{Code, Granted, Node, NodeId, Op, Operand, ROOT, Slot, Slots, Sum, Then, Value, ZERO};
use super::parser::MAX_NUMBER;
use super::term::{Atom, Form, Formula, Grant, Name, Operator, Place, Program, Term, Verb};
use crate::source::Diagnostic;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The value of a parameter that is neither declared nor defined, such as `N` in the papers.
const ASSUMED_VALUE: i64 = 2;

/// `defines` are the `-D NAME=VALUE` of the command line.
pub fn lower(dialect: Dialect, program: &Program, defines: &[(String, String)]) -> Result<Code, Vec<Diagnostic>> {
    let mut lowering = Lowering {
        nodes: vec![Node::default()],
        scope: Vec::new(),
        parameters: IndexMap::default(),
        implicit: Implicit::default(),
        errors: Vec::new(),
    };
    lowering.declare(program);
    defines.iter().for_each(|(name, value)| lowering.define(name, value));
    lowering.term(&program.body, ROOT, Then::End);
    let Lowering { mut nodes, parameters, errors, .. } = lowering;
    for parent in 0..nodes.len() {
        nodes[parent].op.children().for_each(|child| nodes[child as usize].parent = parent as NodeId);
    }
    let assumed = parameters.into_iter().filter(|(_, parameter)| parameter.is_assumed);
    let assumed = assumed.map(|(name, parameter)| (name.into(), parameter.value)).collect();
    if errors.is_empty() { Ok(Code { dialect, nodes, assumed }) } else { Err(errors) }
}

struct Lowering<'a> {
    nodes: Vec<Node>,
    scope: Vec<Variable<'a>>,
    parameters: IndexMap<&'a str, Constant, FxBuildHasher>,
    implicit: Implicit,
    errors: Vec<Diagnostic>,
}

struct Variable<'a> {
    name: &'a str,
    is_counter: bool,
}

struct Constant {
    value: i64,
    is_assumed: bool,
}

#[derive(Clone, Copy, Default)]
struct Implicit {
    /// The clock of the nearest `clocked finish`.
    clock: Option<Slot>,
    /// The current activity is registered with it.
    is_held: bool,
}

impl<'a> Lowering<'a> {
    fn declare(&mut self, program: &'a Program) {
        for parameter in &program.parameters {
            if self.parameter(&parameter.name).is_some() {
                self.fail(parameter.place, format!("the parameter `{}` is declared twice", parameter.name));
            }
            self.parameters.insert(&parameter.name, Constant { value: parameter.value, is_assumed: false });
        }
        self.declare_undeclared(&program.body);
    }

    /// An unbound, capitalised name is a parameter if it stands where only a number can.
    fn declare_undeclared(&mut self, term: &'a Term) {
        let bounds: Vec<&Atom> = match &term.form {
            Form::Make(bound) => bound.iter().collect(),
            Form::Async { grants, .. } => grants.iter().flat_map(|grant| &grant.bound).collect(),
            _ => Vec::new(),
        };
        for bound in bounds {
            if let Atom::Name(name, _) = bound {
                self.assume(name);
            }
        }
        match &term.form {
            Form::Let { name, bound, body } => {
                self.declare_undeclared(bound);
                self.within(name, false, |this| this.declare_undeclared(body));
            }
            Form::For { counter, start, condition, body } => {
                self.assume_all(start);
                self.within(counter, true, |this| {
                    this.assume_all(condition);
                    this.declare_undeclared(body);
                });
            }
            _ => term.children().for_each(|child| self.declare_undeclared(child)),
        }
    }

    fn assume_all(&mut self, formula: &'a Formula) {
        match formula {
            Formula::Name(name, _) => self.assume(name),
            Formula::Not(inner) => self.assume_all(inner),
            Formula::Binary(_, left, right) => [left, right].into_iter().for_each(|side| self.assume_all(side)),
            Formula::Any | Formula::Number(_) | Formula::Call(_) => {}
        }
    }

    fn assume(&mut self, name: &'a Name) {
        if name.starts_with(char::is_uppercase) && self.slot(name).is_none() && self.parameter(name).is_none() {
            self.parameters.insert(name, Constant { value: ASSUMED_VALUE, is_assumed: true });
        }
    }

    fn define(&mut self, name: &str, text: &str) {
        let value = text.trim().parse().ok().filter(|value| (0..=MAX_NUMBER).contains(value));
        match (self.parameters.get_mut(name), value) {
            (Some(parameter), Some(value)) => (parameter.value, parameter.is_assumed) = (value, false),
            (Some(_), None) => {
                let message = format!("-D {name}={text}: a parameter is a natural number up to {MAX_NUMBER}");
                self.errors.push(Diagnostic::new(message));
            }
            (None, _) => {
                let known: Vec<_> = self.parameters.keys().map(|name| format!("`{name}`")).collect();
                let known = if known.is_empty() { "none".into() } else { known.join(", ") };
                let error = Diagnostic::new(format!("-D {name}: the program has no parameter of this name"));
                self.errors.push(error.note(format!("its parameters: {known}")));
            }
        }
    }

    /// Fills the node `id`.
    fn term(&mut self, term: &'a Term, id: NodeId, then: Then) {
        let place = term.place;
        let op = match &term.form {
            Form::Value(atom) => Op::Value(self.operand(atom)),
            Form::Let { name, bound: bound_term, body: body_term } => {
                let (bound, body) = self.reserve_two();
                self.term(bound_term, bound, Then::Bind(body));
                if matches!(bound_term.form, Form::Make(_)) {
                    self.nodes[bound as usize].name = name.clone();
                }
                self.within(name, false, |this| this.term(body_term, body, then));
                Op::Let { bound, body }
            }
            Form::Sequence(terms) => {
                let items = self.reserve(terms.len());
                for (item, term) in items.clone().zip(terms) {
                    self.term(term, item, if item + 1 == items.end { then } else { Then::Run(item + 1) });
                }
                Op::Sequence(items)
            }
            Form::Make(bound) => Op::Make { bound: bound.as_ref().map_or(ZERO, |bound| self.operand(bound)) },
            Form::Use(verb, atom) => Op::Use(*verb, self.operand(atom)),
            Form::Await => match self.implicit {
                Implicit { clock: Some(clock), is_held: true } => return self.resume_and_wait(clock, id, then, place),
                _ => Op::Await,
            },
            Form::Skip => Op::Skip,
            Form::Async { clocked, grants, body } => self.spawn(*clocked, grants, body, place),
            Form::Finish { clocked: true, body } => Op::Finish { body: self.with_new_clock(body, place) },
            Form::Finish { clocked: false, body } => Op::Finish { body: self.activity(body) },
            Form::Call(_) => Op::Call,
            Form::For { counter, start, condition, body } => {
                let start = Some(self.exact(start, place));
                self.within(counter, true, |this| Op::Loop {
                    start,
                    condition: Some(this.exact(condition, place)),
                    body: this.child(body, Then::Repeat(id)),
                })
            }
            Form::While { condition, body } => Op::Loop {
                start: None,
                condition: self.sum(condition, place),
                body: self.child(body, Then::Repeat(id)),
            },
            Form::If { condition, then: then_term, otherwise: else_term } => {
                let (first, otherwise) = self.reserve_two();
                self.term(then_term, first, then);
                match else_term {
                    Some(else_term) => self.term(else_term, otherwise, then),
                    None => self.imply(otherwise, Op::Value(Operand::Constant(Value::Unit)), then, place),
                }
                Op::If { condition: self.sum(condition, place), then: first, otherwise }
            }
        };
        let name = match &term.form {
            Form::Let { name, .. } | Form::For { counter: name, .. } | Form::Call(name) => name.clone(),
            _ => Name::default(),
        };
        self.fill(id, Node { op, then, name, place, ..Node::default() });
    }

    fn spawn(&mut self, clocked: bool, written: &'a [Grant], body_term: &'a Term, place: Place) -> Op {
        let granted = |Grant { barrier, bound }: &'a Grant| Granted {
            barrier: self.operand(barrier),
            bound: bound.as_ref().map_or(ZERO, |bound| self.operand(bound)),
        };
        let mut grants: Vec<_> = written.iter().map(granted).collect();
        match self.implicit.clock {
            Some(clock) if clocked => {
                grants.push(Granted { barrier: Operand::Variable(clock), bound: ZERO });
                let body = self.reserve(1).start;
                self.then_drop(clock, body_term, body, place);
                Op::Async { grants, body }
            }
            _ => {
                if clocked {
                    self.fail(place, "`clocked async` stands outside any `clocked finish`".into());
                }
                Op::Async { grants, body: self.activity(body_term) }
            }
        }
    }

    /// The body of an activity that does not hold the implicit clock.
    fn activity(&mut self, body: &'a Term) -> NodeId {
        let was_held = std::mem::replace(&mut self.implicit.is_held, false);
        let body = self.child(body, Then::End);
        self.implicit.is_held = was_held;
        body
    }

    /// `let c = makeClock in (body; drop c)`
    fn with_new_clock(&mut self, body_term: &'a Term, place: Place) -> NodeId {
        let binding = self.reserve(1).start;
        let (bound, body) = self.reserve_two();
        self.imply(bound, Op::Make { bound: ZERO }, Then::Bind(body), place);
        let clock = self.scope.len() as Slot;
        self.within("", false, |this| this.then_drop(clock, body_term, body, place));
        self.imply(binding, Op::Let { bound, body }, Then::End, body_term.place);
        binding
    }

    /// `body; drop c`
    fn then_drop(&mut self, clock: Slot, body_term: &'a Term, id: NodeId, place: Place) {
        let (body, drop) = self.reserve_two();
        let outer = std::mem::replace(&mut self.implicit, Implicit { clock: Some(clock), is_held: true });
        self.term(body_term, body, Then::Run(drop));
        self.implicit = outer;
        self.imply(drop, Op::Use(Verb::Drop, Operand::Variable(clock)), Then::End, place);
        self.imply(id, Op::Sequence(body..drop + 1), Then::End, body_term.place);
    }

    /// `resume c; next`, since the implicit clock has no name to resume it by.
    fn resume_and_wait(&mut self, clock: Slot, id: NodeId, then: Then, place: Place) {
        let (resume, wait) = self.reserve_two();
        self.imply(resume, Op::Use(Verb::Arrive, Operand::Variable(clock)), Then::Run(wait), place);
        self.imply(wait, Op::Await, then, place);
        self.imply(id, Op::Sequence(resume..wait + 1), then, place);
    }

    fn operand(&mut self, atom: &Atom) -> Operand {
        Operand::Constant(match atom {
            Atom::Unit => Value::Unit,
            Atom::Number(number) => Value::Number(*number),
            Atom::Infinity => Value::Infinity,
            Atom::Name(name, place) => match (self.slot(name), self.parameter(name)) {
                (Some(slot), _) => return Operand::Variable(slot),
                (None, Some(value)) => Value::Number(value),
                (None, None) => {
                    self.fail(*place, format!("there is no variable `{name}` in scope"));
                    Value::Unit
                }
            },
        })
    }

    fn exact(&mut self, formula: &Formula, place: Place) -> Sum {
        self.sum(formula, place).unwrap_or_else(|| {
            self.fail(place, "the head of a `for` may use only numbers, parameters and loop counters".into());
            Sum::Number(0)
        })
    }

    /// `None` for a free choice.
    fn sum(&mut self, formula: &Formula, place: Place) -> Option<Sum> {
        let (operator, left, right) = match formula {
            Formula::Any | Formula::Call(_) => return None,
            Formula::Number(number) => return Some(Sum::Number(*number)),
            Formula::Name(name, _) => {
                return match self.slot(name) {
                    Some(slot) => self.scope[slot as usize].is_counter.then_some(Sum::Counter(slot)),
                    None => self.parameter(name).map(Sum::Number),
                };
            }
            Formula::Not(inner) => (Operator::Equal, self.sum(inner, place)?, Sum::Number(0)),
            Formula::Binary(operator, left, right) => (*operator, self.sum(left, place)?, self.sum(right, place)?),
        };
        let divides = matches!(operator, Operator::Divide | Operator::Remainder);
        if divides && !matches!(right, Sum::Number(divisor) if divisor != 0) {
            self.fail(place, "a divisor must be a constant other than zero".into());
            return Some(left);
        }
        Some(match (left, right) {
            (Sum::Number(left), Sum::Number(right)) => Sum::Number(operator.apply(left, right)),
            (left, right) => Sum::Binary(operator, left.into(), right.into()),
        })
    }

    fn child(&mut self, term: &'a Term, then: Then) -> NodeId {
        let id = self.reserve(1).start;
        self.term(term, id, then);
        id
    }

    fn imply(&mut self, id: NodeId, op: Op, then: Then, place: Place) {
        self.fill(id, Node { op, then, place, is_implied: true, ..Node::default() });
    }

    fn fill(&mut self, id: NodeId, node: Node) {
        let depth = self.scope.len() as Slot;
        let own = match &node.op {
            Op::Value(operand) | Op::Make { bound: operand } | Op::Use(_, operand) => operand.reads(),
            Op::Async { grants, .. } => {
                grants.iter().map(|grant| grant.barrier.reads() | grant.bound.reads()).collect()
            }
            Op::Loop { start, condition, .. } => start.iter().chain(condition).map(Sum::reads).collect(),
            Op::If { condition, .. } => condition.iter().map(Sum::reads).collect(),
            Op::Let { .. } | Op::Sequence(_) | Op::Await | Op::Skip | Op::Finish { .. } | Op::Call => Slots::default(),
        };
        let below: Slots = node.op.children().map(|child| self.nodes[child as usize].reads).collect();
        self.nodes[id as usize] = Node { depth, reads: (own | below).below(depth), ..node };
    }

    fn reserve(&mut self, count: usize) -> std::ops::Range<NodeId> {
        let start = self.nodes.len();
        self.nodes.resize_with(start + count, Node::default);
        start as NodeId..self.nodes.len() as NodeId
    }

    fn reserve_two(&mut self) -> (NodeId, NodeId) {
        let first = self.reserve(2).start;
        (first, first + 1)
    }

    fn within<T>(&mut self, name: &'a str, is_counter: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.push(Variable { name, is_counter });
        let result = work(self);
        self.scope.pop();
        result
    }

    fn slot(&self, name: &str) -> Option<Slot> {
        self.scope.iter().rposition(|variable| variable.name == name).map(|slot| slot as Slot)
    }

    fn parameter(&self, name: &str) -> Option<i64> {
        self.parameters.get(name).map(|parameter| parameter.value)
    }

    fn fail(&mut self, place: Place, message: String) {
        self.errors.push(Diagnostic::at(place.span, message));
    }
}
