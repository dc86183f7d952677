//! Statements other than loops.

use super::heap::Location;
use super::value::Value;
use super::{Extracted, Extractor, Jump};
use crate::source::Span;
use crate::x10::compile::tree::{self, Expr, ExprKind, Label, LocalRef, Stmt, StmtKind};
use crate::x10::compile::types::Type;
use crate::x10::prove::algebra::Formula;
use crate::x10::prove::kernel::{ClockId, Node, Slot};

/// Holds what the method returns, so that branches merge it like any local.
pub const RESULT: LocalRef = LocalRef(usize::MAX);

/// The jump that would skip nothing if it came last in a statement.
pub type Tail = Option<Jump>;

/// The locals that are assigned anywhere in these parts.
pub fn assigned<'t>(parts: impl IntoIterator<Item = tree::Node<'t>>) -> Vec<LocalRef> {
    let mut locals = Vec::new();
    for part in parts {
        part.any(&mut |node| {
            if let tree::Node::Expr(Expr { kind: ExprKind::SetLocal(local, _), .. }) = node {
                locals.push(*local);
            }
            false
        });
    }
    locals
}

fn ends_in_jump(statement: &Stmt) -> bool {
    match &statement.kind {
        StmtKind::Block(statements) => statements.last().is_some_and(ends_in_jump),
        kind => matches!(kind, StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Return(_) | StmtKind::Throw(_)),
    }
}

impl Extractor<'_, '_> {
    pub fn statement(&mut self, statement: &Stmt, tail: Tail) -> Extracted<()> {
        let outer = self.position.statement;
        if self.frame.caller.is_none() {
            self.position.statement = statement.span;
        }
        self.deeper(statement.span, |it| it.run(statement, tail))?;
        self.position.statement = outer;
        Ok(())
    }

    fn run(&mut self, statement: &Stmt, tail: Tail) -> Extracted<()> {
        let span = statement.span;
        match &statement.kind {
            StmtKind::Block(statements) => {
                if !self.loop_over_space(statements)? {
                    self.block(statements, tail)?;
                }
            }
            // An exception is never caught, so it only removes accesses.
            StmtKind::Expr(expr) | StmtKind::Throw(expr) => _ = self.value(expr)?,
            StmtKind::Declare(local, value) => {
                let value = value.as_ref().map(|value| self.value(value)).transpose()?;
                self.declare(*local, value);
            }
            StmtKind::If(test, then, otherwise) => {
                let condition = self.value(test)?.truth();
                let otherwise = otherwise.as_deref().map_or(&[][..], std::slice::from_ref);
                self.either(&condition, test.span, [std::slice::from_ref(then), otherwise], tail)?;
            }
            StmtKind::Loop { label, condition, tests_first, body, update, .. } => {
                self.plain_loop(*label, condition, *tests_first, body, update, span)?;
            }
            StmtKind::Count { label, index, first, last, body } => {
                self.counted_loop(*label, *index, [first, last], body, span)?;
            }
            StmtKind::Switch { label, cases } => self.switch(statement, *label, cases)?,
            StmtKind::Labeled(label, body) => {
                if self.target(Jump::Break(*label), |it| it.statement(body, None))?.is_none() {
                    self.forget(&assigned([tree::Node::Stmt(body)]));
                }
            }
            StmtKind::Break(label) => self.jump(Jump::Break(*label), tail, span),
            StmtKind::Continue(label) => self.jump(Jump::Continue(*label), tail, span),
            StmtKind::Return(value) => {
                let value = value.as_ref().map_or(Ok(Value::Opaque), |value| self.value(value))?;
                self.frame.locals.insert(RESULT, value);
                self.jump(Jump::Return, tail, span);
            }
            StmtKind::Async { is_counted: false, .. } => return Err(self.outside(span, "an uncounted activity")),
            StmtKind::Async { clocks, body, is_counted: true } => self.spawn(clocks, body, span)?,
            StmtKind::Finish { clock: local, body } => {
                let clock = local.map(|local| {
                    self.used.clocks += 1;
                    self.frame.locals.insert(local, Value::Clock(ClockId(self.used.clocks)));
                    ClockId(self.used.clocks)
                });
                let body = Box::new(self.nested(|it| it.statement(body, tail))?.0);
                self.emit_concurrent(Node::Finish { clock, span: self.users(span), body }, span)?;
            }
            StmtKind::Atomic { guard, body, .. } => {
                let was_atomic = std::mem::replace(&mut self.position.is_atomic, true);
                if let Some(guard) = guard {
                    // It may be evaluated any number of times.
                    let changed = assigned([tree::Node::Expr(guard)]);
                    self.forget(&changed);
                    self.value(guard)?;
                    self.forget(&changed);
                }
                self.statement(body, tail)?;
                self.position.is_atomic = was_atomic;
            }
            StmtKind::InitializeFields(class) => {
                let this = self.local(self.frame.body.parameters[0], span)?;
                let is_certain = self.always_runs(&|it| std::ptr::eq(it, statement));
                self.initialize_fields(*class, &this, is_certain, span)?;
            }
            StmtKind::Try { .. } => return Err(self.outside(span, "catching exceptions")),
            StmtKind::Offer(_) => return Err(self.outside(span, "a collecting finish")),
        }
        Ok(())
    }

    pub fn block(&mut self, statements: &[Stmt], tail: Tail) -> Extracted<()> {
        for (position, statement) in statements.iter().enumerate() {
            let rest = &statements[position + 1..];
            match &statement.kind {
                // After `if (c) continue;` the rest is the other side of the branch.
                StmtKind::If(test, then, None) if !rest.is_empty() && ends_in_jump(then) => {
                    self.position.statement = self.users(statement.span);
                    let (condition, then) = (self.value(test)?.truth(), std::slice::from_ref(&**then));
                    if condition.is_exact() && condition != Formula::FALSE {
                        return self.deeper(statement.span, |it| it.either(&condition, test.span, [then, rest], tail));
                    }
                    self.either(&condition, test.span, [then, &[]], None)?;
                }
                _ => self.statement(statement, tail.filter(|_| rest.is_empty()))?,
            }
        }
        Ok(())
    }

    fn either(&mut self, condition: &Formula, span: Span, sides: [&[Stmt]; 2], tail: Tail) -> Extracted<()> {
        self.branch(condition, span, &mut |it, side| it.block(sides[side], tail).map(|()| Value::Opaque)).map(drop)
    }

    fn jump(&mut self, jump: Jump, tail: Tail, span: Span) {
        if tail != Some(jump) {
            self.frame.jumps.push((jump, self.users(span)));
        }
    }

    /// Any of the cases may run.
    fn switch(&mut self, whole: &Stmt, label: Label, cases: &[(Option<Expr>, Stmt)]) -> Extracted<()> {
        let changed = assigned([tree::Node::Stmt(whole)]);
        for test in cases.iter().flat_map(|(test, _)| test) {
            // It is skipped if an earlier one holds.
            let run = &mut |it: &mut Self, side| if side == 0 { it.value(test) } else { Ok(Value::Opaque) };
            self.branch(&Formula::Unknown, whole.span, run)?;
            self.forget(&assigned([tree::Node::Expr(test)]));
        }
        self.target(Jump::Break(label), |it| {
            cases.iter().try_for_each(|(_, body)| {
                it.either(&Formula::Unknown, whole.span, [std::slice::from_ref(body), &[]], None)?;
                it.forget(&changed);
                Ok(())
            })
        })
        .map(drop)
    }

    fn spawn(&mut self, clocks: &[Expr], body: &Stmt, span: Span) -> Extracted<()> {
        let clock = match clocks.iter().map(|clock| self.value(clock)).collect::<Extracted<Vec<_>>>()?[..] {
            [] => None,
            [Value::Clock(clock)] => Some(clock),
            _ => return Err(self.outside(span, "an explicit clock")),
        };
        self.expose(self.sites_named_in(body));
        let (body, ()) = self.nested(|it| {
            it.position.is_atomic = false;
            it.statement(body, None)
        })?;
        self.emit_concurrent(Node::Async { clock, body: Box::new(body) }, span)
    }

    /// A static initialiser runs in whichever activity needs it first, so it has no place in the tree.
    pub fn emit_concurrent(&mut self, node: Node, span: Span) -> Extracted<()> {
        if self.position.initializing.is_some() {
            return Err(self.outside(span, "concurrency in a static initialiser"));
        }
        self.nodes.push(node);
        Ok(())
    }

    pub fn declare(&mut self, local: LocalRef, value: Option<Value>) {
        let declared = &self.frame.body.locals[local.0];
        let (is_var, is_shared, span) = (declared.is_var, declared.is_shared, declared.span);
        let mut bound = value.clone().unwrap_or(Value::Opaque);
        if is_var {
            self.expose(bound.sites());
        }
        if is_shared {
            let cell = self.allocate(&Type::Void, Vec::new(), span);
            if let Some(value) = value {
                self.remember(&Location::scalar(&Value::Opaque, Slot::Variable, span), &cell, &value);
            }
            bound = Value::Shared(cell);
        }
        self.frame.locals.insert(local, bound);
    }

    /// The object in which a shared local lives. It is unknown if a jump passed the declaration.
    fn cell(&self, local: LocalRef) -> Option<Value> {
        self.frame.body.locals[local.0].is_shared.then(|| match self.frame.locals.get(&local) {
            Some(Value::Shared(cell)) => Value::Object(cell.clone()),
            _ => Value::Opaque,
        })
    }

    pub fn local(&mut self, local: LocalRef, span: Span) -> Extracted<Value> {
        match self.cell(local) {
            Some(cell) => self.read(&Location::scalar(&cell, Slot::Variable, span)),
            None => Ok(self.frame.locals.get(&local).cloned().unwrap_or(Value::Opaque)),
        }
    }

    pub fn set_local(&mut self, local: LocalRef, value: &Value, ty: &Type, span: Span) -> Extracted<()> {
        match self.cell(local) {
            Some(cell) => self.write(&Location::scalar(&cell, Slot::Variable, span), value, ty)?,
            None => _ = self.frame.locals.insert(local, value.clone()),
        }
        Ok(())
    }

    pub fn forget(&mut self, locals: &[LocalRef]) {
        let private = locals.iter().filter(|local| !self.frame.body.locals[local.0].is_shared);
        self.frame.locals.extend(private.map(|&local| (local, Value::Opaque)));
    }
}
