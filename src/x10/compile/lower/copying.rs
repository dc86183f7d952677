//! The deep copy that `at` makes: one function for each class, which takes a value and a `Copier`.

use super::Linker;
use super::dispatch::Dispatch;
use super::emitter::{Cleanup, Emitter};
use super::routines::{Instance, Routine};
use crate::source::Span;
use crate::vm::bytecode::{ClassId, Function, Op, Reg, Regs};
use crate::x10::compile::types::{MethodRef, Type};
use crate::x10::syntax::ast::MethodName;

const ORIGINAL: Reg = 0;
const COPIER: Reg = 1;
/// A deeper struct is simply copied, which is never wrong.
const STRUCT_DEPTH_EXAMINED: usize = 8;

impl Linker<'_, '_> {
    /// False if a copy could not be told from the original.
    pub fn needs_copy(&mut self, ty: &Type) -> bool {
        self.needs_copy_within(ty, STRUCT_DEPTH_EXAMINED)
    }

    fn needs_copy_within(&mut self, ty: &Type, depth: usize) -> bool {
        match ty {
            Type::Void | Type::Null | Type::Primitive(_) => false,
            Type::Class(class, _) if self.world[*class].has_annotation("Uncopied") && self.world.is_library(*class) => {
                false
            }
            _ if depth == 0 || !self.is_struct(ty) || self.has_parent(ty, "x10.io.Unserializable") => true,
            _ => {
                self.has_parent(ty, "x10.io.CustomSerialization")
                    || self.world.instance_fields(ty).iter().any(|(field, ty)| {
                        let field = &self.world[*field];
                        field.is_transient()
                            || (!field.has_annotation("Uncopied") && self.needs_copy_within(ty, depth - 1))
                    })
            }
        }
    }

    pub fn has_parent(&mut self, ty: &Type, name: &str) -> bool {
        self.world.supertypes(ty).iter().any(|parent| self.world.is_named(parent, name))
    }

    pub fn copier(&mut self, class: ClassId) -> Function {
        let shape = &self.shapes[class.0 as usize];
        let (ty, closure) = (shape.ty.clone(), shape.closure.clone());
        let copier = self.world.library_class("x10.compiler.Copier");
        let (span, string) = (self.world[copier].span, self.world.string());
        self.program.classes[class.0 as usize].is_copied_by_field = closure.is_some()
            || !(self.has_parent(&ty, "x10.io.CustomSerialization")
                || self.has_parent(&ty, "x10.io.Unserializable")
                || self.world.instance_fields(&ty).iter().any(|(field, _)| self.world[*field].is_transient()));
        let mut emitter = Emitter::new(self, "the copy for at".into(), true, 2, span);
        emitter.function.copies = Some(class);
        let copy = emitter.register();
        if !emitter.linker.needs_copy(&ty) {
            emitter.copy_register(copy, ORIGINAL, span);
        } else if let Some(element) = emitter.linker.world.rail_element(&ty) {
            if class == emitter.linker.program.exception_rail_class {
                emitter.emit(Op::OpenRail { dst: copy, rail: ORIGINAL }, span);
                emitter.call_helper(("Copier", "rail", &[element]), &[copy, COPIER], copy, span);
                emitter.emit(Op::Copied { original: ORIGINAL, copy }, span);
            } else {
                emitter.call_helper(("Copier", "rail", &[element]), &[ORIGINAL, COPIER], copy, span);
            }
        } else if ty == string {
            emitter.call_helper(("Copier", "text", &[]), &[ORIGINAL, COPIER], copy, span);
        } else if emitter.linker.has_parent(&ty, "x10.io.Unserializable") {
            emitter.call_helper(("Copier", "refuse", &[]), &[ORIGINAL], copy, span);
        } else {
            let (done, has_identity) = (emitter.mark(), !emitter.linker.is_struct(&ty));
            if has_identity {
                emitter.call_helper(("Copier", "find", &[]), &[ORIGINAL, COPIER], copy, span);
                emitter.jump_if_null(copy, false, done, span);
            }
            match closure {
                Some(_) => emitter.emit(Op::New { dst: copy, class }, span),
                None => emitter.allocate(&ty, copy, false, span),
            }
            if emitter.linker.has_parent(&ty, "x10.lang.CheckedThrowable") {
                emitter.emit(Op::Copied { original: ORIGINAL, copy }, span);
            }
            if has_identity {
                emitter.call_helper(("Copier", "remember", &[]), &[ORIGINAL, COPIER, copy], copy, span);
            }
            match closure {
                Some(closure) => {
                    (0..).zip(&closure.captures).for_each(|(it, ty)| emitter.copy_field(it, Some(ty), copy, span))
                }
                None if emitter.linker.has_parent(&ty, "x10.io.CustomSerialization") => {
                    emitter.copy_custom(&ty, copy, span)
                }
                None => emitter.copy_fields(&ty, copy, span),
            }
            emitter.place(done);
        }
        emitter.emit(Op::Return { src: Some(copy) }, span);
        emitter.finish_void(span)
    }
}

impl Emitter<'_, '_, '_> {
    pub fn copy_value(&mut self, src: Reg, ty: &Type, copier: Reg, dst: Reg, span: Span) {
        if !self.linker.needs_copy(ty) {
            return self.copy_register(dst, src, span);
        }
        self.scoped(|emitter| {
            let (args, done) = (Regs { first: emitter.register(), count: 2 }, emitter.mark());
            let second = emitter.register();
            emitter.copy_register(args.first, src, span);
            emitter.copy_register(second, copier, span);
            emitter.jump_if_null(args.first, true, done, span);
            let selector = emitter.linker.selector(Dispatch::Copy(ty.clone()));
            emitter.emit(Op::CallVirtual { dst: args.first, selector, args }, span);
            emitter.place(done);
            emitter.copy_register(dst, args.first, span);
        });
    }

    /// Without a type, the value is shared.
    fn copy_field(&mut self, field: u16, ty: Option<&Type>, copy: Reg, span: Span) {
        self.scoped(|emitter| {
            let value = emitter.register();
            emitter.emit(Op::GetField { dst: value, object: ORIGINAL, field }, span);
            ty.into_iter().for_each(|ty| emitter.copy_value(value, ty, COPIER, value, span));
            emitter.emit(Op::SetField { object: copy, field, src: value }, span);
        });
    }

    fn copy_fields(&mut self, ty: &Type, copy: Reg, span: Span) {
        let (value, mut recomputed) = (self.register(), Vec::new());
        for (field, field_type) in self.linker.world.instance_fields(ty) {
            let index = self.field(field);
            let entry = &self.linker.world[field];
            if entry.is_transient() {
                recomputed.extend(entry.reinitializer.map(|method| (method, entry.owner, index)));
                self.zero(&field_type, value, span);
                self.emit(Op::SetField { object: copy, field: index, src: value }, span);
            } else {
                let is_shared = entry.has_annotation("Uncopied") && self.linker.world.is_library(entry.owner);
                self.copy_field(index, Some(&field_type).filter(|_| !is_shared), copy, span);
            }
        }
        for (method, owner, field) in recomputed {
            let owner = self.linker.world.as_instance_of(ty, owner).unwrap_or(Type::Void);
            let function =
                self.linker.function(Routine::Method(Instance { method, owner, type_arguments: Vec::new() }));
            self.call_at_destination(
                method,
                Op::Call { dst: value, function, args: Regs { first: copy, count: 1 } },
                span,
            );
            self.emit(Op::SetField { object: copy, field, src: value }, span);
        }
    }

    /// `serialize` runs here, and the constructor that takes its result at the destination.
    fn copy_custom(&mut self, ty: &Type, copy: Reg, span: Span) {
        // What `serialize` hands to the constructor differs between releases.
        let copier = self.linker.world.library_type("x10.compiler.Copier");
        let checks = self.linker.world.own_methods(&copier, &MethodName::Named("checkAllRead".into()));
        let serialized = checks[0].formals[0].clone();
        let constructors = self.linker.world.constructors(ty);
        let found = constructors.iter().find(|it| *it.formals == [serialized.clone()]).and_then(|it| it.method());
        let Some(method) = found else {
            let [ty, serialized] = [ty, &serialized].map(|ty| self.linker.world.show(ty));
            let feature = format!("copying a {ty} without a constructor for a {serialized}");
            return self.unsupported(&feature, span);
        };
        let (object, values) = (self.register(), self.register());
        self.call_helper(("Copier", "serialize", std::slice::from_ref(ty)), &[ORIGINAL, COPIER], values, span);
        self.copy_register(object, copy, span);
        let function =
            self.linker.function(Routine::Method(Instance { method, owner: ty.clone(), type_arguments: Vec::new() }));
        self.call_at_destination(
            method,
            Op::Call { dst: object, function, args: Regs { first: object, count: 2 } },
            span,
        );
        self.call_helper(("Copier", "checkAllRead", &[]), &[values, COPIER], object, span);
    }

    fn call_at_destination(&mut self, method: MethodRef, call: Op, span: Span) {
        let (home, destination) = (self.register(), self.register());
        if !self.linker.world.is_library(self.linker.world[method].owner) {
            self.call_helper(("Copier", "beforeUsersCode", &[]), &[COPIER], destination, span);
        }
        self.emit(Op::Here { dst: home }, span);
        self.call_helper(("Copier", "destination", &[]), &[COPIER], destination, span);
        self.emit(Op::SetPlace { src: destination, is_return: false }, span);
        self.protect(Cleanup::Instruction(Op::SetPlace { src: home, is_return: true }), span, |emitter| {
            emitter.catching(
                span,
                |emitter| emitter.emit(call, span),
                |emitter, src| {
                    emitter.call_helper(("Copier", "failThere", &[]), &[COPIER], destination, span);
                    emitter.emit(Op::Throw { src }, span);
                },
            );
        });
    }
}
