//! Calls, the library's built-in methods, and the making of objects and closures.

use super::classes::{ClosureShape, zero_scalar};
use super::dispatch::Dispatch;
use super::emitter::{Emitter, Frame};
use super::routines::{Instance, Job, Routine};
use crate::source::Span;
use crate::vm::bytecode::{ClockOp, Op, Reg, Regs};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Call, Closure, Constant, Expr, ExprKind, New};
use crate::x10::compile::types::Type;
use crate::x10::compile::world::{Builtin, spell};
use crate::x10::natives;
use std::rc::Rc;

/// A struct can only be nested deeper by a generic one that contains itself.
const MAX_STRUCT_SIZE: usize = 256;

impl Emitter<'_, '_, '_> {
    fn instance(&self, call: &Call) -> Instance {
        let method = &self.linker.world[call.method];
        // A static method is the same whatever arguments its class has.
        let owner = if method.is_static { Type::plain(method.owner) } else { self.concrete(&call.owner) };
        Instance {
            method: call.method,
            owner,
            type_arguments: call.type_arguments.iter().map(|it| self.concrete(it)).collect(),
        }
    }

    pub fn call(&mut self, call: &Call, dst: Option<Reg>, span: Span) {
        let called = self.instance(call);
        let method = &self.linker.world[call.method];
        let receiver = call.arguments.first().filter(|_| !method.is_static);
        let is_fixed = !call.is_virtual || method.has(|it| it.is_private || it.is_final);
        let routine = match receiver.map(|receiver| self.concrete(&receiver.ty)) {
            _ if is_fixed && !method.is_abstract() => Some(Routine::Method(called)),
            Some(ty) if is_fixed || self.linker.world.is_exact(&ty) => self.linker.implementation(&ty, &called),
            _ => {
                let (args, selector) =
                    (self.arguments(&call.arguments), self.linker.selector(Dispatch::Method(called)));
                self.check_receiver(receiver, args.first, span);
                let dst = dst.unwrap_or_else(|| self.register());
                return self.emit(Op::CallVirtual { dst, selector, args }, span);
            }
        };
        let Some(routine) = routine else {
            return self
                .unsupported(&format!("calling {} on this value", spell(self.linker.world[call.method].name)), span);
        };
        let builtin = match &routine {
            Routine::Method(it) if self.linker.world.is_library(self.linker.world[it.method].owner) => {
                self.linker.world[it.method].builtin().map(|builtin| (builtin, it))
            }
            _ => None,
        };
        if let Some((Builtin::Intrinsic(name), instance)) = &builtin {
            return self.intrinsic_call(name, instance, &call.arguments, dst, span);
        }
        if let (Routine::Method(instance), None) = (&routine, &builtin)
            && let Some(body) = self.inlinable(instance)
        {
            let operands = self.operands(&call.arguments.iter().collect::<Vec<_>>());
            operands.first().into_iter().for_each(|&first| self.check_receiver(receiver, first, span));
            let dst = dst.unwrap_or_else(|| self.register());
            return self.inline(instance, body, &operands, dst);
        }
        let args = self.arguments(&call.arguments);
        self.check_receiver(receiver, args.first, span);
        let dst = dst.unwrap_or_else(|| self.register());
        match builtin {
            Some((builtin, instance)) => self.builtin_on(&builtin, instance, args, dst, span),
            None => {
                let function = self.linker.function(routine);
                self.emit(Op::Call { dst, function, args }, span);
            }
        }
    }

    fn check_receiver(&mut self, receiver: Option<&Expr>, src: Reg, span: Span) {
        let Some(receiver) = receiver else { return };
        let is_never_null = match &receiver.kind {
            ExprKind::Local(local) => self.frame.body.locals[local.0].name == "this",
            kind => matches!(kind, ExprKind::New(_) | ExprKind::Closure(_) | ExprKind::Constant(Constant::Text(_))),
        };
        if !is_never_null && self.linker.world.is_reference(&self.concrete(&receiver.ty)) {
            self.emit(Op::NullCheck { src }, span);
        }
    }

    pub fn apply(&mut self, operands: &[Expr], dst: Reg, span: Span) {
        let args = self.arguments(operands);
        self.check_receiver(operands.first(), args.first, span);
        let selector = self.linker.selector(Dispatch::Apply(self.concrete(&operands[0].ty)));
        self.emit(Op::CallVirtual { dst, selector, args }, span);
    }

    /// Calls a method of a class in `x10.compiler`, given with its type arguments.
    pub fn call_helper(
        &mut self,
        (class, name, types): (&str, &str, &[Type]),
        arguments: &[Reg],
        dst: Reg,
        span: Span,
    ) {
        let function = self.linker.helper(class, name, types);
        self.scoped(|emitter| {
            let args = emitter.gather(arguments, span);
            emitter.emit(Op::Call { dst, function, args }, span);
        });
    }

    pub fn builtin_on(&mut self, builtin: &Builtin, instance: &Instance, args: Regs, dst: Reg, span: Span) {
        match builtin {
            Builtin::Native(name) => match natives::named(name) {
                Some(native) => self.emit(Op::Native { dst, native, args }, span),
                None => self.unsupported(&format!("the native function {name}"), span),
            },
            Builtin::Intrinsic(name) => {
                let operands: Vec<Reg> = (0..args.count).map(|index| args.first + index).collect();
                self.intrinsic(name, instance, &operands, Some(dst), span);
            }
        }
    }

    fn intrinsic_call(&mut self, name: &str, instance: &Instance, arguments: &[Expr], dst: Option<Reg>, span: Span) {
        if let ("assume" | "standIn" | "unsupported" | "unsupportedValue", [message]) = (name, arguments)
            && let Some(Constant::Text(text)) = self.linker.world.fold(message)
        {
            let text = self.linker.literal(text);
            match name {
                "unsupportedValue" => self.linker.program.pure_features.push(text),
                "standIn" => self.linker.program.stand_ins.push(text),
                _ => {}
            }
            let goes_on = matches!(name, "assume" | "standIn");
            return self.emit(if goes_on { Op::Assume { text } } else { Op::Unsupported { text } }, span);
        }
        let operands = self.operands(&arguments.iter().collect::<Vec<_>>());
        self.intrinsic(name, instance, &operands, dst, span);
    }

    fn intrinsic(&mut self, name: &str, instance: &Instance, operands: &[Reg], wanted: Option<Reg>, span: Span) {
        let dst = wanted.unwrap_or_else(|| self.register());
        let op = match (name, operands, &instance.type_arguments[..]) {
            ("getElement", &[rail, index], _) => Op::GetElement { dst, rail, index },
            ("setElement", &[rail, index, src], _) => {
                self.emit(Op::SetElement { rail, index, src }, span);
                return wanted.into_iter().for_each(|dst| self.copy_register(dst, src, span));
            }
            ("newRail", &[size, fill], [element]) => {
                let ty = self.linker.world.rail_of(element.clone());
                Op::NewRail { dst, class: self.linker.live_class(&ty), size, fill }
            }
            ("zero", [], [ty]) => return self.zero(ty, dst, span),
            ("copyWith", &[value, copier], [ty]) => return self.copy_value(value, ty, copier, dst, span),
            ("findIdentical", &[rail, count, src], _) => Op::FindIdentical { dst, rail, count, src },
            ("print", &[src], _) => Op::Print { src },
            ("setExitCode", &[src], _) => Op::SetExitCode { src },
            ("sleep", [], _) => Op::Sleep,
            ("passTime", &[src], _) => Op::PassTime { src },
            ("milliTime", [], _) => return self.read_time(1, dst, span),
            ("nanoTime", [], _) => return self.read_time(1_000_000, dst, span),
            ("draw", [], _) => Op::Draw { dst },
            ("seed", [], _) => Op::Const { dst, value: self.linker.seed() },
            ("standardInput", [], _) => Op::Const { dst, value: self.linker.standard_input() },
            ("hereId", [], _) => Op::Here { dst },
            ("placeCount", [], _) => Op::PlaceCount { dst },
            ("ensureNotAtomic", [], _) => Op::EnsureNotAtomic,
            ("activityToken", [], _) => Op::ActivityToken { dst },
            ("takesLock" | "leavesLock", &[lock], _) => Op::Locking { lock, takes: name == "takesLock" },
            ("identityHash", &[src], _) => Op::IdentityHash { dst, src },
            ("typeName", &[src], _) => Op::TypeName { dst, src },
            ("clockMake", [], _) => Op::Clock { op: ClockOp::Make, dst, clock: dst },
            ("resumeAll", [], _) => Op::Clock { op: ClockOp::ResumeAll, dst, clock: dst },
            ("advanceAll", [], _) => Op::Clock { op: ClockOp::AdvanceAll, dst, clock: dst },
            ("clockPhase", &[clock], _) => Op::Clock { op: ClockOp::Phase, dst, clock },
            ("clockRegistered", &[clock], _) => Op::Clock { op: ClockOp::Registered, dst, clock },
            ("clockResume", &[clock], _) => Op::Clock { op: ClockOp::Resume, dst, clock },
            ("clockAdvance", &[clock], _) => Op::Clock { op: ClockOp::Advance, dst, clock },
            ("clockDrop", &[clock], _) => Op::Clock { op: ClockOp::Drop, dst, clock },
            _ => return self.unsupported(&format!("this use of the intrinsic {name}"), span),
        };
        self.emit(op, span);
    }

    pub fn zero(&mut self, ty: &Type, dst: Reg, span: Span) {
        if !self.linker.is_struct(ty) {
            self.emit(Op::Const { dst, value: zero_scalar(ty) }, span);
        } else if ty.size() > MAX_STRUCT_SIZE || self.is_too_large() {
            self.unsupported("a struct that contains itself", span);
        } else {
            deeper(|| self.allocate(ty, dst, true, span));
        }
    }

    /// A struct has no constant zero, so a field of such a type gets its zero by a store: every
    /// one with `is_blank`, and otherwise those that a constructor need not set.
    pub fn allocate(&mut self, ty: &Type, object: Reg, is_blank: bool, span: Span) {
        let class = self.linker.live_class(ty);
        self.emit(Op::New { dst: object, class }, span);
        for (field, ty) in self.linker.world.instance_fields(ty) {
            let entry = &self.linker.world[field];
            if self.linker.is_struct(&ty)
                && !entry.has_annotation("Uncopied")
                && (is_blank || entry.is_var || entry.is_transient())
            {
                self.scoped(|emitter| {
                    let (src, field) = (emitter.register(), emitter.field(field));
                    emitter.zero(&ty, src, span);
                    emitter.emit(Op::SetField { object, field, src }, span);
                });
            }
        }
    }

    pub fn new_object(&mut self, new: &New, ty: &Type, dst: Reg, span: Span) {
        let hidden: Vec<_> = new.hidden.iter().map(|(field, value)| (self.field(*field), self.fresh(value))).collect();
        let object = self.register();
        let arguments = new.constructor.as_ref().map_or(&[][..], |call| &call.arguments);
        arguments.iter().for_each(|argument| _ = self.fresh(argument));
        self.allocate(ty, object, false, span);
        for (field, src) in hidden {
            self.emit(Op::SetField { object, field, src }, span);
        }
        let is_anonymous = ty.class().is_some_and(|class| self.linker.world[class].syntax.is_none());
        if let Some(call) = &new.constructor {
            let function = self.linker.function(Routine::Method(self.instance(call)));
            let args = Regs { first: object, count: arguments.len() as u16 + 1 };
            self.emit(Op::Call { dst: if is_anonymous { object } else { dst }, function, args }, span);
        }
        if is_anonymous {
            self.initialize_fields(ty, object);
            self.copy_register(dst, object, span);
        }
    }

    /// Runs the initialisers of the fields that the class of `ty` itself declares.
    pub fn initialize_fields(&mut self, ty: &Type, object: Reg) {
        let src = self.register();
        for field in ty.class().map_or(Vec::new(), |class| self.linker.world[class].fields.clone()) {
            let entry = &self.linker.world[field];
            if let (Some(initializer), false, span) = (entry.initializer, entry.is_static, entry.span) {
                self.inline_initializer(initializer, self.linker.world.substitution(ty), Some(object), src);
                let field = self.field(field);
                self.emit(Op::SetField { object, field, src }, span);
            }
        }
    }

    pub fn closure(&mut self, closure: &Rc<Closure>, ty: Type, dst: Reg, span: Span) {
        let captures = self.captured(&closure.body);
        let apply = self.linker.enqueue(Job::Closure {
            name: format!("a closure in {}", self.function.name.trim_start_matches("a closure in ")),
            is_library: self.function.is_library,
            frame: Frame { slots: Vec::new(), ..self.frame.clone() },
            closure: closure.clone(),
            captures: captures.clone(),
        });
        let names = captures.iter().map(|local| self.frame.body.locals[local.0].name.clone()).collect();
        let shape = ClosureShape { apply, captures: captures.iter().map(|&local| self.local_type(local)).collect() };
        let (object, class) = (self.register(), self.linker.closure_class(ty, names, shape));
        self.emit(Op::New { dst: object, class }, span);
        for (field, local) in captures.into_iter().enumerate() {
            let src = self.read_local(local, span);
            self.emit(Op::SetField { object, field: field as u16, src }, span);
        }
        self.copy_register(dst, object, span);
    }
}
