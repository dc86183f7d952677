//! Sequential statements.

use super::classes::zero_scalar;
use super::emitter::{Cleanup, Emitter, Exit};
use crate::source::Span;
use crate::vm::Watching;
use crate::vm::bytecode::{BinaryOp, Op, Pc, Primitive};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Expr, Label, LocalRef, Stmt, StmtKind};
use crate::x10::compile::types::number;

impl Emitter<'_, '_, '_> {
    pub fn statement(&mut self, statement: &Stmt) {
        let is_action = match &statement.kind {
            StmtKind::Declare(local, value) => value.is_some() && !self.frame.body.locals[local.0].name.is_empty(),
            StmtKind::Expr(_) | StmtKind::If(..) | StmtKind::Return(_) | StmtKind::Throw(_) => true,
            StmtKind::Atomic { .. } | StmtKind::Offer(_) => true,
            _ => false,
        };
        // A `switch` declares the locals of its cases ahead, under their places.
        if !self.function.is_library
            && !matches!(statement.kind, StmtKind::Declare(_, None))
            && let Some(own) = self.linker.world.statements.get(&statement.span)
        {
            self.function.statements.push((self.function.code.len() as Pc, own.span));
            if let Some(index) = self.linker.statements.get_index_of(&statement.span) {
                self.emit(Op::Reach { statement: index as u32 }, statement.span);
            }
        }
        let is_watched = is_action && !self.function.is_library && matches!(self.linker.watching, Watching::Statements);
        if is_watched {
            self.emit(Op::Statement, statement.span);
        }
        let may_go_on = is_watched && !matches!(statement.kind, StmtKind::Atomic { .. });
        let outer = std::mem::replace(&mut self.action, may_go_on.then_some((statement.span, false)));
        self.part_of_statement(statement);
        self.action = outer;
    }

    /// A call can synchronise, so what a statement accesses or calls after one is an action of its
    /// own. An empty span tells that from the statement's start.
    pub fn resume_action(&mut self, next: Op) {
        let Some((span, has_called)) = self.action else { return };
        let is_call = matches!(next, Op::Call { .. } | Op::CallVirtual { .. } | Op::GetStatic { .. });
        let is_access =
            matches!(next, Op::GetField { .. } | Op::SetField { .. } | Op::GetElement { .. } | Op::SetElement { .. });
        if has_called && (is_call || is_access) {
            self.emit(Op::Statement, Span { end: span.start, ..span });
        }
        let may_synchronise = is_call || matches!(next, Op::FinishJoin { .. } | Op::SetPlace { .. });
        self.action = Some((span, has_called || may_synchronise));
    }

    /// A declaration lasts to the end of the enclosing `scoped`.
    pub fn part_of_statement(&mut self, statement: &Stmt) {
        if let StmtKind::Declare(local, value) = &statement.kind {
            let dst = self.register();
            match value {
                Some(value) => self.evaluate(value, dst),
                None => self.emit(Op::Const { dst, value: zero_scalar(&self.local_type(*local)) }, statement.span),
            }
            self.bind(*local, dst);
        } else if !self.is_too_large() {
            deeper(|| self.scoped(|emitter| emitter.compound(statement)));
        }
    }

    fn compound(&mut self, statement: &Stmt) {
        let span = statement.span;
        match &statement.kind {
            StmtKind::Declare(..) => self.statement(statement),
            StmtKind::Block(statements) => statements.iter().for_each(|statement| self.statement(statement)),
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::If(condition, then, otherwise) => {
                let otherwise = otherwise.as_deref().map(|otherwise| |emitter: &mut Self| emitter.statement(otherwise));
                self.either(condition, |emitter| emitter.statement(then), otherwise);
            }
            StmtKind::Loop { label, variable, condition, tests_first, body, update } => {
                let (top, test) = (self.mark(), self.mark());
                if *tests_first {
                    self.jump(test, span);
                }
                self.place(top);
                let end = self.round(*label, *variable, body);
                update.iter().for_each(|update| self.statement(update));
                self.place(test);
                self.branch(condition, true, top);
                self.place(end.mark);
            }
            StmtKind::Count { label, index, first, last, body } => {
                self.count(*label, *index, [first, last], body, span)
            }
            StmtKind::Switch { label, cases } => self.breakable(*label, |emitter, end| {
                let entries: Vec<_> = cases.iter().map(|_| emitter.mark()).collect();
                let mut default = end.mark;
                for ((test, _), &entry) in cases.iter().zip(&entries) {
                    match test {
                        Some(test) => emitter.branch(test, true, entry),
                        None => default = entry,
                    }
                }
                emitter.jump(default, span);
                for ((_, body), entry) in cases.iter().zip(entries) {
                    emitter.place(entry);
                    emitter.statement(body);
                }
            }),
            StmtKind::Labeled(label, body) => self.breakable(*label, |emitter, _| emitter.statement(body)),
            StmtKind::Break(label) | StmtKind::Continue(label) => {
                let wanted = (*label, matches!(statement.kind, StmtKind::Continue(_)));
                let (.., exit) = *self.exits.iter().rfind(|it| (it.0, it.1) == wanted).expect("the label is in scope");
                self.unwind(exit.depth, Op::Jump { target: exit.mark.0 }, span);
            }
            StmtKind::Return(value) => self.return_statement(value.as_ref(), span),
            StmtKind::Throw(exception) => {
                let src = self.operand(exception);
                self.emit(Op::Throw { src }, span);
            }
            StmtKind::Try { body, catches, finally: None } => self.try_catch(body, catches, span),
            StmtKind::Try { body, catches, finally: Some(finally) } => {
                self.protect(Cleanup::Finally(finally.clone()), span, |emitter| emitter.try_catch(body, catches, span));
            }
            StmtKind::Async { clocks, body, is_counted } => self.spawn(clocks, body, *is_counted, span),
            StmtKind::Finish { clock, body } => self.finish(*clock, body, span),
            StmtKind::Atomic { is_primitive, guard, body } => self.atomic(*is_primitive, guard.as_ref(), body, span),
            StmtKind::Offer(value) => self.offer(value, span),
            StmtKind::InitializeFields(class) => {
                let ty = self.concrete(&self.linker.world.self_type(*class));
                self.initialize_fields(&ty, 0);
            }
        }
    }

    /// Only the branch that a constant condition picks is translated.
    pub fn either(
        &mut self,
        condition: &Expr,
        then: impl FnOnce(&mut Self),
        otherwise: Option<impl FnOnce(&mut Self)>,
    ) {
        match (self.known_truth(condition), otherwise) {
            (Some(true), _) => then(self),
            (Some(false), otherwise) => otherwise.into_iter().for_each(|otherwise| otherwise(self)),
            (None, otherwise) => {
                let (second, end) = (self.mark(), self.mark());
                self.branch(condition, false, second);
                then(self);
                if otherwise.is_some() {
                    self.jump(end, condition.span);
                }
                self.place(second);
                otherwise.into_iter().for_each(|otherwise| otherwise(self));
                self.place(end);
            }
        }
    }

    fn breakable(&mut self, label: Label, body: impl FnOnce(&mut Self, Exit)) {
        let end = self.exit();
        self.exits.push((label, false, end));
        body(self, end);
        self.exits.pop();
        self.place(end.mark);
    }

    /// The body of a loop. Gives the exit of `break`, which the caller places.
    fn round(&mut self, label: Label, variable: Option<LocalRef>, body: &Stmt) -> Exit {
        let (next, end, outer) = (self.exit(), self.exit(), self.loop_variable);
        self.exits.extend([(label, true, next), (label, false, end)]);
        self.loop_variable = variable.or(outer);
        self.statement(body);
        self.loop_variable = outer;
        self.exits.truncate(self.exits.len() - 2);
        self.place(next.mark);
        end
    }

    /// Tests before it steps, so that a range may end at the largest value of its type.
    fn count(&mut self, label: Label, index: LocalRef, [first, last]: [&Expr; 2], body: &Stmt, span: Span) {
        let (counter, limit, test, one) = (self.register(), self.register(), self.register(), self.register());
        let (top, skip) = (self.mark(), self.mark());
        self.evaluate(first, counter);
        self.evaluate(last, limit);
        self.emit(Op::Binary { op: BinaryOp::Greater, dst: test, left: counter, right: limit }, span);
        self.jump_if(test, true, skip, span);
        self.bind(index, counter);
        self.place(top);
        let end = self.round(label, Some(index), body);
        // A constant limit is loaded afresh, so that it is no part of the states within the loop.
        if let Some(value) = self.linker.world.fold_scalar(last) {
            self.emit(Op::Const { dst: limit, value }, span);
        }
        self.emit(Op::Binary { op: BinaryOp::Less, dst: test, left: counter, right: limit }, span);
        let value = number(first.ty.primitive().unwrap_or(Primitive::Long), 1);
        self.emit(Op::Const { dst: one, value }, span);
        self.emit(Op::Binary { op: BinaryOp::Add, dst: counter, left: counter, right: one }, span);
        self.jump_if(test, true, top, span);
        self.place(skip);
        self.place(end.mark);
    }

    fn return_statement(&mut self, value: Option<&Expr>, span: Span) {
        if let Some((result, exit)) = self.inner_exit {
            value.into_iter().for_each(|value| self.evaluate(value, result));
            return self.unwind(exit.depth, Op::Jump { target: exit.mark.0 }, span);
        }
        // A `finally` may change the variable that is being returned.
        let src = value.map(|value| if self.cleanups.is_empty() { self.operand(value) } else { self.fresh(value) });
        self.unwind(0, Op::Return { src: src.or(self.is_constructor.then_some(0)) }, span);
    }

    fn try_catch(&mut self, body: &Stmt, catches: &[(LocalRef, Stmt)], span: Span) {
        if catches.is_empty() {
            return self.statement(body);
        }
        self.catching(
            span,
            |emitter| emitter.statement(body),
            |emitter, exception| {
                let (done, test) = (emitter.mark(), emitter.register());
                for (local, handler) in catches {
                    let (next, class) = (emitter.mark(), emitter.linker.tested_class(&emitter.local_type(*local)));
                    emitter.emit(Op::InstanceOf { dst: test, src: exception, class }, span);
                    emitter.jump_if(test, false, next, span);
                    emitter.scoped(|emitter| {
                        emitter.bind(*local, exception);
                        emitter.statement(handler);
                    });
                    emitter.jump(done, span);
                    emitter.place(next);
                }
                emitter.emit(Op::Throw { src: exception }, span);
                emitter.place(done);
            },
        );
    }
}
