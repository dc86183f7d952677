//! `async`, `finish`, `atomic`, `when` and `at`.

use super::Linker;
use super::emitter::{Cleanup, Emitter, Frame, Mark, Slot};
use super::routines::Job;
use crate::source::Span;
use crate::vm::bytecode::{ClassId, ClockOp, CollectOp, Handler, Op, Pc, Reg, Regs, Value};
use crate::x10::compile::tree::{Expr, LocalRef, Stmt, StmtKind};
use crate::x10::compile::types::Type;
use std::collections::BTreeSet;
use std::rc::Rc;

impl Emitter<'_, '_, '_> {
    pub fn spawn(&mut self, clocks: &[Expr], body: &Rc<Stmt>, is_counted: bool, span: Span) {
        let clocks = self.arguments(clocks);
        let (mut registers, mut slots) = (Vec::new(), Vec::new());
        for (parameter, local) in self.captured(body).into_iter().enumerate() {
            let (register, slot) = match self.slot(local) {
                Slot::Register(register) => (register, Slot::Register(parameter as Reg)),
                Slot::Cell(register) => (register, Slot::Cell(parameter as Reg)),
            };
            registers.push(register);
            slots.push((local, slot));
        }
        let function = self.linker.enqueue(Job::Async {
            name: self.function.name.clone(),
            is_library: self.function.is_library,
            frame: Frame { slots, ..self.frame.clone() },
            body: body.clone(),
        });
        let label = match self.loop_variable.and_then(|local| self.find_slot(local)) {
            Some(Slot::Register(register)) => Some(register),
            _ => None,
        };
        let args = self.gather(&registers, span);
        self.emit(Op::Spawn { function, args, clocks, label, is_counted }, span);
    }

    pub fn finish(&mut self, clock: Option<LocalRef>, body: &Stmt, span: Span) {
        self.emit(Op::FinishEnter, span);
        self.finish_body(span, |emitter| {
            let Some(local) = clock else { return emitter.statement(body) };
            let (clock, dst) = (emitter.register(), emitter.register());
            emitter.emit(Op::Clock { op: ClockOp::Make, dst: clock, clock }, span);
            emitter.bind(local, clock);
            let drop = Cleanup::Instruction(Op::Clock { op: ClockOp::Drop, dst, clock });
            emitter.protect(drop, span, |emitter| emitter.statement(body));
        });
        self.join(None, span);
    }

    pub fn finish_body(&mut self, span: Span, body: impl FnOnce(&mut Self)) {
        self.guarded(
            Some(Cleanup::Join),
            span,
            body,
            |_| {},
            |emitter, src| emitter.emit(Op::FinishCatch { src }, span),
        );
    }

    /// Waits for the innermost finish, and throws what it has gathered.
    pub fn join(&mut self, offers: Option<(Reg, ClassId)>, span: Span) {
        self.scoped(|emitter| {
            let (exceptions, done) = (emitter.register(), emitter.mark());
            emitter.emit(Op::FinishJoin { exceptions, offers }, span);
            emitter.jump_if_null(exceptions, true, done, span);
            emitter.call_helper(("Support", "gathered", &[]), &[exceptions], exceptions, span);
            emitter.emit(Op::Throw { src: exceptions }, span);
            emitter.place(done);
        });
    }

    pub fn collect(&mut self, reducer: &Expr, body: &Stmt, ty: Type, dst: Reg, span: Span) {
        let (collector, offers, any) = (self.fresh(reducer), self.register(), self.linker.world.any());
        let (rail, types) = (self.linker.world.rail_of(any), [ty]);
        let (class, combine) = (self.linker.live_class(&rail), self.linker.helper("Collector", "combine", &types));
        self.call_helper(("Collector", "make", &types), &[collector], collector, span);
        self.emit(Op::CollectEnter { collector, combine, is_primitive: types[0].primitive().is_some() }, span);
        self.finish_body(span, |emitter| emitter.statement(body));
        self.join(Some((offers, class)), span);
        self.call_helper(("Collector", "result", &types), &[offers], dst, span);
    }

    pub fn offer(&mut self, value: &Expr, span: Span) {
        let (src, reducer, partial, collects) = (self.operand(value), self.register(), self.register(), self.mark());
        self.emit(Op::Collect { op: CollectOp::Offer, dst: reducer, src }, span);
        self.jump_if_null(reducer, false, collects, span);
        self.call_helper(("Support", "offerRefused", &[]), &[], partial, span);
        self.emit(Op::Throw { src: partial }, span);
        self.place(collects);
        self.emit(Op::Collect { op: CollectOp::Partial, dst: partial, src }, span);
        self.call_helper(
            ("Collector", "combine", &[self.concrete(&value.ty)]),
            &[reducer, partial, src],
            partial,
            span,
        );
        self.emit(Op::Collect { op: CollectOp::SetPartial, dst: partial, src: partial }, span);
    }

    /// The reducer of a collecting finish goes along to another place, as a copy.
    fn bring_collector(&mut self, collector: Reg, span: Span) {
        let done = self.mark();
        self.jump_if_null(collector, true, done, span);
        self.call_helper(("Collector", "copy", &[]), &[collector], collector, span);
        self.emit(Op::Collect { op: CollectOp::SetCollector, dst: collector, src: collector }, span);
        self.place(done);
    }

    pub fn atomic(&mut self, is_primitive: bool, guard: Option<&Expr>, body: &Stmt, span: Span) {
        let (enter, exit) = match (is_primitive, guard) {
            (true, _) => (Op::PrimitiveEnter, Op::PrimitiveExit),
            (false, Some(_)) => (Op::WhenEnter, Op::AtomicExit),
            (false, None) => (Op::AtomicEnter, Op::AtomicExit),
        };
        let retry = self.mark();
        self.place(retry);
        self.emit(enter, span);
        self.protect(Cleanup::Instruction(exit), span, |emitter| {
            if let Some(guard) = guard {
                let condition = emitter.operand(guard);
                emitter.emit(Op::WhenTest { condition, retry: retry.0 }, span);
            }
            emitter.statement(body);
        });
    }

    /// The body runs in this same frame, on copies of the locals that it uses.
    pub fn at(&mut self, place: &Expr, body: &Stmt, ty: &Type, dst: Reg, span: Span) {
        let (place, home, end) = (self.fresh(place), self.register(), self.mark());
        self.emit(Op::EnsureNotAtomic, span);
        self.emit(Op::Here { dst: home }, span);
        self.copy_captured(body, place, end, span);
        let result = if *ty == Type::Void { dst } else { self.constant(Value::Null, span) };
        let collector = self.register();
        self.emit(Op::Collect { op: CollectOp::Collector, dst: collector, src: place }, span);
        self.emit(Op::SetPlace { src: place, is_return: false }, span);
        self.linker.send_home = Some(self.linker.helper("Support", "sentHome", &[]));
        self.protect(Cleanup::Instruction(Op::SetPlace { src: home, is_return: true }), span, |emitter| {
            emitter.bring_collector(collector, span);
            let run = |emitter: &mut Self| {
                let exit = emitter.exit();
                let outer = emitter.inner_exit.replace((result, exit));
                emitter.statement(body);
                emitter.inner_exit = outer;
                emitter.place(exit.mark);
            };
            emitter.catching(span, run, |emitter, src| {
                emitter.call_helper(("Support", "sentBack", &[]), &[src, home], src, span);
                emitter.emit(Op::Throw { src }, span);
            });
            if emitter.linker.needs_copy(ty) {
                emitter.call_helper(("Copier", "copyTo", std::slice::from_ref(ty)), &[result, home], result, span);
            }
        });
        self.copy_register(dst, result, span);
        self.place(end);
    }

    /// Rebinds the locals that `body` uses to their copies. Jumps to `end` if only an async fails by it.
    fn copy_captured(&mut self, body: &Stmt, place: Reg, end: Mark, span: Span) {
        let mut copies = Vec::new();
        for local in self.captured(body) {
            let entry = &self.frame.body.locals[local.0];
            if entry.is_uncopied {
                continue;
            }
            if entry.is_var && entry.is_shared {
                self.unsupported(&format!("reading the `var` {} both in an async and in an `at`", entry.name), span);
            }
            let (mut value, ty) = (self.read_local(local, span), self.local_type(local));
            if self.linker.needs_copy(&ty) {
                let copy = self.register();
                copies.push((std::mem::replace(&mut value, copy), ty, copy));
            }
            self.frame.slots.push((local, Slot::Register(value)));
        }
        if copies.is_empty() {
            return;
        }
        let copier = self.register();
        self.call_helper(("Copier", "make", &[]), &[place], copier, span);
        let copy_all = |emitter: &mut Self| {
            copies.iter().for_each(|(src, ty, dst)| emitter.copy_value(*src, ty, copier, *dst, span));
        };
        if !is_one_async(body) {
            return copy_all(self);
        }
        let unused = self.register();
        self.call_helper(("Copier", "forAsync", &[]), &[copier], unused, span);
        self.catching(span, copy_all, |emitter, failure| {
            emitter.call_helper(("Copier", "blame", &[]), &[copier, failure], failure, span);
            emitter.jump(end, span);
        });
    }
}

impl Linker<'_, '_> {
    /// Spares a program what only places and collecting finishes need, if it has none.
    pub fn finish_concurrency(&mut self) {
        let functions = &mut self.program.functions;
        let ops = || functions.iter().flat_map(|function| &function.code);
        let collects = ops().any(|op| matches!(op, Op::CollectEnter { .. }));
        let spawned: BTreeSet<_> =
            ops().filter_map(|op| if let Op::Spawn { function, .. } = op { Some(*function) } else { None }).collect();
        for op in functions.iter_mut().flat_map(|function| &mut function.code).filter(|_| !collects) {
            if let Op::Collect { op: CollectOp::Collector, dst, .. } = *op {
                *op = Op::Const { dst, value: Value::Null };
            }
        }
        let Some(send_home) = self.send_home else { return };
        for id in spawned {
            let function = &mut functions[id.0 as usize];
            let (end, span) = (function.code.len() as Pc, *function.spans.last().expect("a function returns"));
            let call = Op::Call { dst: 0, function: send_home, args: Regs { first: 0, count: 2 } };
            function.code.extend([Op::FinishPlace { dst: 1 }, call, Op::Throw { src: 0 }]);
            function.spans.resize(function.code.len(), span);
            function.handlers.push(Handler { start: 0, end, target: end, exception: 0 });
            function.registers = function.registers.max(2);
        }
    }
}

fn is_one_async(statement: &Stmt) -> bool {
    match &statement.kind {
        StmtKind::Block(statements) => matches!(&statements[..], [only] if is_one_async(only)),
        kind => matches!(kind, StmtKind::Async { .. }),
    }
}
