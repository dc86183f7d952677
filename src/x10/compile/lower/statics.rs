//! The initialisers of static fields.
//!
//! Since X10 2.2.3 each place runs one when it first needs the field. Before, the first place ran them all
//! ahead of `main`, and the others got copies.

use super::Linker;
use super::emitter::{Cleanup, Emitter, Mark};
use super::routines::Job;
use crate::source::Span;
use crate::vm::bytecode::{BinaryOp, Function, FunctionId, Op, Reg, Regs, StaticId, Value};
use crate::x10::compile::tree::{Call, Expr, ExprKind, Node};
use crate::x10::compile::types::{FieldRef, Substitution};

/// X10 stopped there, so the program was run at one place, or with a later release.
const UNCOPIED: &str = "a static field that cannot be copied is initialised at each place, as since X10 2.2.3";

impl Linker<'_, '_> {
    pub fn static_initializer(&mut self, field: FieldRef) -> Function {
        let (id, is_broadcast) = (self.static_id(field), self.is_broadcast(field));
        let entry = &self.world[field];
        let (span, initializer, is_library) = (entry.span, entry.initializer, self.world.is_library(entry.owner));
        let name = self.program.statics[id.0 as usize].name.clone();
        let mut emitter = Emitter::new(self, name.clone(), is_library, 0, span);
        let (value, done) = (emitter.register(), emitter.mark());
        emitter.catching(
            span,
            |emitter| {
                if is_broadcast {
                    let own = emitter.mark();
                    emitter.fetch_from_first_place(field, id, value, own, span);
                    emitter.jump(done, span);
                    emitter.place(own);
                }
                match initializer {
                    Some(initializer) => emitter.inline_initializer(initializer, Substitution::default(), None, value),
                    None => emitter.unsupported(&format!("the native field {name}"), span),
                }
            },
            |emitter, exception| {
                emitter.call_helper(("Support", "initializerThrew", &[]), &[exception], exception, span);
                emitter.emit(Op::SetStatic { id, src: exception, has_failed: true }, span);
                // The machine raises at the reader instead. To an analysis, that is the same.
                emitter.emit(Op::Throw { src: exception }, span);
            },
        );
        emitter.place(done);
        emitter.emit(Op::SetStatic { id, src: value, has_failed: false }, span);
        emitter.emit(Op::Return { src: Some(value) }, span);
        emitter.finish_void(span)
    }

    fn is_broadcast(&self, field: FieldRef) -> bool {
        let entry = &self.world[field];
        self.world.release.broadcasts_statics()
            && !self.world.is_library(entry.owner)
            && !entry.is_script_local()
            && !entry.has_annotation("PerProcess")
    }

    /// Puts the initialisers ahead of `main`, if the release does so.
    pub fn initialize_early(&mut self) {
        let mut fields = self.world.static_fields();
        fields.retain(|&field| self.is_broadcast(field) && self.world[field].initializer.is_some());
        for &field in &fields {
            // One that nothing reads may still be there for its effect.
            if self.calls_the_program(field) {
                self.static_id(field);
            }
        }
        self.translate_all();
        fields.retain(|field| self.statics.contains(field));
        if !fields.is_empty() {
            self.program.entry = self.enqueue(Job::Broadcast { fields, main: self.program.entry });
        }
    }

    fn calls_the_program(&mut self, field: FieldRef) -> bool {
        let Some(body) = self.world[field].initializer.map(|initializer| self.body(initializer)) else { return false };
        let is_own = |call: &Call| !self.world.is_library(self.world[call.method].owner);
        Node::Stmt(&body.block).any(&mut |node| match node {
            Node::Expr(Expr { kind: ExprKind::Call(call), .. }) => is_own(call),
            Node::Expr(Expr { kind: ExprKind::New(new), .. }) => new.constructor.iter().any(is_own),
            _ => false,
        })
    }

    pub fn broadcast(&mut self, fields: &[FieldRef], main: FunctionId) -> Function {
        let reads: Vec<_> = fields.iter().map(|&field| (self.static_id(field), self.world[field].span)).collect();
        let span = reads[0].1;
        let has_at = self.send_home.is_some();
        let mut emitter = Emitter::new(self, "main".into(), false, 1, span);
        let count = emitter.constant(Value::Long(1), span);
        if has_at {
            emitter.emit(Op::PlaceCount { dst: count }, span);
        }
        emitter.emit(Op::FinishEnter, span);
        emitter.finish_body(span, |emitter| {
            reads
                .into_iter()
                .for_each(|(id, span)| emitter.scoped(|emitter| emitter.read_at_each_place(id, count, span)));
        });
        emitter.join(None, span);
        emitter.emit(Op::Call { dst: 0, function: main, args: Regs { first: 0, count: 1 } }, span);
        emitter.finish_void(span)
    }
}

impl Emitter<'_, '_, '_> {
    fn read_at_each_place(&mut self, id: StaticId, count: Reg, span: Span) {
        let [first, place, one] = [0, 0, 1].map(|number| self.constant(Value::Long(number), span));
        let (dst, again) = (self.register(), self.mark());
        self.place(again);
        self.read_at(place, first, id, dst, |_| {}, span);
        self.emit(Op::Binary { op: BinaryOp::Add, dst: place, left: place, right: one }, span);
        self.emit(Op::Binary { op: BinaryOp::Less, dst, left: place, right: count }, span);
        self.jump_if(dst, true, again, span);
    }

    fn read_at(&mut self, place: Reg, home: Reg, id: StaticId, dst: Reg, then: impl FnOnce(&mut Self), span: Span) {
        self.emit(Op::SetPlace { src: place, is_return: false }, span);
        self.protect(Cleanup::Instruction(Op::SetPlace { src: home, is_return: true }), span, |emitter| {
            emitter.emit(Op::GetStatic { dst, id }, span);
            then(emitter);
        });
    }

    /// Jumps to `own` at the first place, and for what cannot be copied.
    fn fetch_from_first_place(&mut self, field: FieldRef, id: StaticId, dst: Reg, own: Mark, span: Span) {
        let (first, home) = (self.constant(Value::Long(0), span), self.register());
        let ty = self.linker.world.field_type(field);
        self.emit(Op::Here { dst: home }, span);
        self.emit(Op::Equal { dst, left: home, right: first }, span);
        self.jump_if(dst, true, own, span);
        let copy = |emitter: &mut Self| {
            if emitter.linker.needs_copy(&ty) {
                emitter.call_helper(("Copier", "copyTo", std::slice::from_ref(&ty)), &[dst, home], dst, span);
            }
        };
        self.catching(
            span,
            |emitter| emitter.read_at(first, home, id, dst, copy, span),
            |emitter, failure| {
                emitter.call_helper(("Support", "excuseUncopied", &[]), &[failure], failure, span);
                let text = emitter.linker.literal(UNCOPIED.encode_utf16().collect());
                emitter.emit(Op::Assume { text }, span);
                emitter.jump(own, span);
            },
        );
    }
}
