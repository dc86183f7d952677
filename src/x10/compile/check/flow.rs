//! Where control can go, and which locals have values when it gets there.

use crate::source::Span;
use crate::vm::bytecode::{UnaryOp, Value};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Body, Expr, ExprKind, Label, LocalRef, Node, Stmt, StmtKind};
use crate::x10::compile::types::FieldRef;
use crate::x10::compile::world::World;
use crate::x10::syntax::ast;
use std::collections::BTreeSet;

/// Whether a body returns a value anywhere.
pub fn gives_value(block: &ast::Block) -> bool {
    use ast::StmtKind::*;
    let mut pending: Vec<&ast::Stmt> = block.statements.iter().collect();
    while let Some(statement) = pending.pop() {
        match &statement.kind {
            Return(Some(_)) => return true,
            Block(block) => pending.extend(&block.statements),
            If { then, otherwise, .. } => pending.extend([&**then].into_iter().chain(otherwise.as_deref())),
            Switch { cases, .. } => pending.extend(cases.iter().flat_map(|case| &case.statements)),
            Try { body, catches, finally } => {
                let blocks = [body].into_iter().chain(catches.iter().map(|catch| &catch.body)).chain(finally);
                pending.extend(blocks.flat_map(|block| &block.statements));
            }
            While { body, .. }
            | DoWhile { body, .. }
            | For { body, .. }
            | ForIn { body, .. }
            | Labeled { body, .. }
            | Finish { body, .. }
            | Atomic(body)
            | When { body, .. } => pending.push(body),
            _ => {}
        }
    }
    block.result.is_some()
}

/// Whether a constructor sets a field anywhere, or has the excuse that it may never end.
pub fn may_set(body: &Stmt, field: FieldRef) -> bool {
    Node::Stmt(body).any(&mut |node| match node {
        Node::Stmt(statement) => matches!(statement.kind, StmtKind::Throw(_)),
        Node::Expr(Expr { kind: ExprKind::SetField(_, set, _), .. }) => *set == field,
        Node::Expr(expr) => matches!(expr.kind, ExprKind::Unsupported(_)),
    })
}

pub fn can_complete(world: &mut World, statement: &Stmt) -> bool {
    Flow::new(world).statement(statement, Some(Unassigned::default())).is_some()
}

/// Reports the reads of locals that may have no value yet, and `val`s that may get a second one.
pub fn check_assignments(world: &mut World, body: &Body) {
    let mut flow = Flow::new(world);
    flow.statement(&body.block, Some(Unassigned::default()));
    for (local, span, is_read) in flow.faults {
        let local = &body.locals[local.0];
        match is_read {
            true => world.complain(span, format!("`{}` may not have a value here", local.name)),
            false if local.is_var => {}
            false => world.complain(span, format!("the `val` `{}` may already have its value here", local.name)),
        }
    }
}

/// Of the locals declared without a value, those that may still lack one and those that may not.
#[derive(Clone, Default)]
struct Unassigned {
    maybe: BTreeSet<LocalRef>,
    maybe_not: BTreeSet<LocalRef>,
    /// Assigned by an async that the innermost finish waits for.
    promised: BTreeSet<LocalRef>,
}

/// `None` where control cannot be.
type State = Option<Unassigned>;

fn merge(one: State, other: State) -> State {
    match (one, other) {
        (Some(mut one), Some(other)) => {
            one.maybe.extend(other.maybe);
            one.maybe_not.extend(other.maybe_not);
            one.promised.retain(|local| other.promised.contains(local));
            Some(one)
        }
        (one, other) => one.or(other),
    }
}

struct Flow<'w, 'a> {
    world: &'w mut World<'a>,
    /// The pending jumps: to which label, whether by `continue`, and in what state.
    jumps: Vec<(Label, bool, State)>,
    /// Each with whether it is a read.
    faults: Vec<(LocalRef, Span, bool)>,
}

impl<'w, 'a> Flow<'w, 'a> {
    fn new(world: &'w mut World<'a>) -> Self {
        Flow { world, jumps: Vec::new(), faults: Vec::new() }
    }

    fn arrivals(&mut self, label: Label, is_continue: bool, state: State) -> State {
        let jumps = self.jumps.extract_if(.., |jump| (jump.0, jump.1) == (label, is_continue));
        jumps.fold(state, |state, jump| merge(state, jump.2))
    }

    fn children(&mut self, node: Node, state: State) -> State {
        node.children().into_iter().fold(state, |state, child| match child {
            Node::Stmt(statement) => self.statement(statement, state),
            Node::Expr(expr) => self.expression(expr, state),
        })
    }

    fn statement(&mut self, statement: &Stmt, state: State) -> State {
        deeper(|| match &statement.kind {
            StmtKind::Declare(local, None) => state.map(|mut state| {
                state.maybe.insert(*local);
                state.maybe_not.remove(local);
                state
            }),
            StmtKind::If(condition, then, otherwise) => {
                let (yes, no) = self.condition(condition, state);
                let no = otherwise.iter().fold(no, |state, otherwise| self.statement(otherwise, state));
                merge(self.statement(then, yes), no)
            }
            StmtKind::Loop { label, condition, tests_first, body, update, .. } => {
                let (yes, mut no) = if *tests_first { self.condition(condition, state) } else { (state, None) };
                let end = self.statement(body, yes);
                let end = self.arrivals(*label, true, end);
                let end = update.iter().fold(end, |state, update| self.statement(update, state));
                no = merge(no, self.condition(condition, end).1);
                self.arrivals(*label, false, no)
            }
            StmtKind::Count { label, first, last, body, .. } => {
                let state = [first, last].into_iter().fold(state, |state, bound| self.expression(bound, state));
                let end = merge(self.statement(body, state.clone()), state);
                let end = self.arrivals(*label, true, end);
                self.arrivals(*label, false, end)
            }
            StmtKind::Switch { label, cases } => {
                let end = cases.iter().fold(None, |end, (_, body)| self.statement(body, merge(end, state.clone())));
                let skipped = state.filter(|_| cases.iter().all(|(test, _)| test.is_some()));
                self.arrivals(*label, false, merge(end, skipped))
            }
            StmtKind::Labeled(label, body) => {
                let end = self.statement(body, state);
                self.arrivals(*label, false, end)
            }
            StmtKind::Break(label) | StmtKind::Continue(label) => {
                self.jumps.push((*label, matches!(statement.kind, StmtKind::Continue(_)), state));
                None
            }
            StmtKind::Return(_) | StmtKind::Throw(_) => self.children(Node::Stmt(statement), state).and(None),
            StmtKind::Try { body, catches, finally } => {
                let first_jump = self.jumps.len();
                let end = self.statement(body, state.clone());
                // X10 knows which statements can throw, so it may see a value where Java would not.
                let state = state.map(|mut state| {
                    if let Some(end) = &end {
                        state.maybe.retain(|local| end.maybe.contains(local));
                    }
                    state
                });
                let end =
                    catches.iter().fold(end, |end, (_, handler)| merge(end, self.statement(handler, state.clone())));
                let Some(finally) = finally else { return end };
                let last_jump = self.jumps.len();
                let after = self.statement(finally, state.clone());
                let through = |end: State| {
                    let (before, after, mut end) = (state.as_ref()?, after.as_ref()?, end?);
                    end.maybe.retain(|local| after.maybe.contains(local) || !before.maybe.contains(local));
                    Some(end)
                };
                self.jumps[first_jump..last_jump].iter_mut().for_each(|jump| jump.2 = through(jump.2.take()));
                through(end)
            }
            StmtKind::Async { clocks, body, .. } => {
                let mut state = clocks.iter().fold(state, |state, clock| self.expression(clock, state));
                let end = self.statement(body, state.clone());
                if let Some(state) = &mut state {
                    let still = |it: &LocalRef| {
                        end.as_ref().is_some_and(|end| end.maybe.contains(it) && !end.promised.contains(it))
                    };
                    state.promised.extend(state.maybe.iter().filter(|local| !still(local)));
                    state.maybe_not.extend(end.into_iter().flat_map(|end| end.maybe_not));
                }
                state
            }
            StmtKind::Finish { body, .. } => self.finish(body, state),
            _ => self.children(Node::Stmt(statement), state),
        })
    }

    fn finish(&mut self, body: &Stmt, mut state: State) -> State {
        let outer = state.as_mut().map(|state| std::mem::take(&mut state.promised)).unwrap_or_default();
        let mut end = self.statement(body, state)?;
        let kept = std::mem::replace(&mut end.promised, outer);
        end.maybe.retain(|local| !kept.contains(local));
        Some(end)
    }

    /// The states in which a condition comes out true and false.
    fn condition(&mut self, condition: &Expr, state: State) -> (State, State) {
        match &condition.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => {
                let (yes, no) = deeper(|| self.condition(operand, state));
                (no, yes)
            }
            ExprKind::Conditional(test, then, otherwise) => deeper(|| {
                let (yes, no) = self.condition(test, state);
                let (one, other) = (self.condition(then, yes), self.condition(otherwise, no));
                (merge(one.0, other.0), merge(one.1, other.1))
            }),
            _ => match (self.world.fold_scalar(condition), self.expression(condition, state)) {
                (Some(Value::Boolean(true)), state) => (state, None),
                (Some(Value::Boolean(false)), state) => (None, state),
                (_, state) => (state.clone(), state),
            },
        }
    }

    fn expression(&mut self, expr: &Expr, state: State) -> State {
        deeper(|| match &expr.kind {
            ExprKind::Local(local) => {
                if state.as_ref()?.maybe.contains(local) {
                    self.faults.push((*local, expr.span, true));
                }
                state
            }
            ExprKind::SetLocal(local, value) => {
                let mut state = self.expression(value, state)?;
                state.maybe.remove(local);
                if !state.maybe_not.insert(*local) {
                    self.faults.push((*local, expr.span, false));
                }
                Some(state)
            }
            ExprKind::Conditional(condition, then, otherwise) => {
                let (yes, no) = self.condition(condition, state);
                merge(self.expression(then, yes), self.expression(otherwise, no))
            }
            ExprKind::Closure(closure) => {
                self.statement(&closure.body, state.clone());
                state
            }
            ExprKind::At(place, body) => {
                let state = self.expression(place, state);
                self.statement(body, state.clone());
                state
            }
            ExprKind::Collect(reducer, body) => {
                let state = self.expression(reducer, state);
                self.finish(body, state)
            }
            // Whatever the faulty code would have done, nothing after it is to blame.
            ExprKind::Unsupported(_) => None,
            _ => self.children(Node::Expr(expr), state),
        })
    }
}
