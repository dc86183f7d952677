//! Builds one function: its registers, jumps and handlers.

use super::Linker;
use crate::source::Span;
use crate::vm::bytecode::{Function, Handler, Op, Pc, Reg, Value, Variable};
use crate::x10::compile::tree::{Body, Label, LocalRef, Node, Stmt};
use crate::x10::compile::types::{FieldRef, Substitution, Type};
use std::rc::Rc;

/// Each way out of a `try` gets its own copy of the `finally`, so nesting can multiply code.
const MAX_INSTRUCTIONS: usize = 1 << 20;

/// Stands for a position in the code until all are known.
#[derive(Clone, Copy)]
pub struct Mark(pub Pc);

#[derive(Clone, Copy)]
pub enum Slot {
    Register(Reg),
    /// The register holds the cell of a shared local.
    Cell(Reg),
}

/// The body being translated, its types, and where its locals are.
#[derive(Clone)]
pub struct Frame {
    pub body: Rc<Body>,
    pub substitution: Substitution,
    pub slots: Vec<(LocalRef, Slot)>,
}

/// What has to happen on every way out of a construct.
#[derive(Clone)]
pub enum Cleanup {
    Finally(Rc<Stmt>),
    Instruction(Op),
    Join,
}

pub struct PendingCleanup {
    pub cleanup: Cleanup,
    pub span: Span,
    /// The handler around the construct.
    handler: Option<(Mark, Reg)>,
}

/// Where a jump leads, and how many cleanups are pending there.
#[derive(Clone, Copy)]
pub struct Exit {
    pub mark: Mark,
    pub depth: usize,
}

pub struct Emitter<'l, 'w, 'a> {
    pub linker: &'l mut Linker<'w, 'a>,
    pub function: Function,
    pub frame: Frame,
    /// A constructor returns `this`.
    pub is_constructor: bool,
    /// Each with whether it is for `continue`.
    pub exits: Vec<(Label, bool, Exit)>,
    /// Inside an `at` or an inlined method, where `return` leaves its value and goes.
    pub inner_exit: Option<(Reg, Exit)>,
    /// How many methods are being inlined into one another.
    pub inlining: usize,
    pub loop_variable: Option<LocalRef>,
    /// For `hb`: the statement being translated, and whether it has made a call so far.
    pub action: Option<(Span, bool)>,
    pub cleanups: Vec<PendingCleanup>,
    handler: Option<(Mark, Reg)>,
    /// The indices of the variables whose scopes have not ended.
    open_variables: Vec<usize>,
    marks: Vec<Pc>,
    last_placed: Pc,
    next_register: usize,
    /// The most registers that were in use at once.
    widest: usize,
    span: Span,
}

impl<'l, 'w, 'a> Emitter<'l, 'w, 'a> {
    pub fn new(linker: &'l mut Linker<'w, 'a>, name: String, is_library: bool, parameters: usize, span: Span) -> Self {
        let body = Rc::new(Body { locals: Vec::new(), parameters: Vec::new(), block: Stmt::block(Vec::new(), span) });
        Emitter {
            linker,
            function: Function { name, is_library, parameters: parameters as u16, ..Function::default() },
            frame: Frame { body, substitution: Substitution::default(), slots: Vec::new() },
            is_constructor: false,
            exits: Vec::new(),
            inner_exit: None,
            inlining: 0,
            loop_variable: None,
            action: None,
            cleanups: Vec::new(),
            handler: None,
            open_variables: Vec::new(),
            marks: Vec::new(),
            last_placed: 0,
            next_register: parameters,
            widest: parameters,
            span,
        }
    }

    pub fn enter(&mut self, body: &Rc<Body>, substitution: Substitution) {
        self.frame = Frame { body: body.clone(), substitution, slots: Vec::new() };
        self.bind_parameters(&body.parameters, 0);
    }

    pub fn bind_parameters(&mut self, parameters: &[LocalRef], first: usize) {
        for (index, &local) in parameters.iter().enumerate() {
            self.bind(local, (first + index) as Reg);
        }
    }

    /// Makes `register`, which holds its first value, the home of a local.
    pub fn bind(&mut self, local: LocalRef, register: Reg) {
        let body = self.frame.body.clone();
        let entry = &body.locals[local.0];
        // The machine finds an observed variable by its cell.
        let is_observed = !self.function.is_library && self.linker.watching.variables().contains(&entry.name);
        if !entry.is_shared && !is_observed {
            if !self.function.is_library && !entry.name.is_empty() {
                let scope = self.function.code.len() as Pc..Pc::MAX;
                self.open_variables.push(self.function.variables.len());
                self.function.variables.push(Variable { name: entry.name.clone(), register, scope, shown_as: None });
            }
            return self.frame.slots.push((local, Slot::Register(register)));
        }
        let (cell, class) = (self.register(), self.linker.cell_class(&entry.name));
        self.emit(Op::New { dst: cell, class }, entry.span);
        self.emit(Op::SetField { object: cell, field: 0, src: register }, entry.span);
        self.frame.slots.push((local, Slot::Cell(cell)));
    }

    pub fn find_slot(&self, local: LocalRef) -> Option<Slot> {
        self.frame.slots.iter().rfind(|(own, _)| *own == local).map(|(_, slot)| *slot)
    }

    pub fn slot(&self, local: LocalRef) -> Slot {
        self.find_slot(local).expect("a local is declared before it is used")
    }

    /// The locals that `code` uses and that are declared around it.
    pub fn captured(&self, code: &Stmt) -> Vec<LocalRef> {
        let mut locals = Node::Stmt(code).mentioned_locals();
        locals.retain(|&local| self.find_slot(local).is_some());
        locals
    }

    pub fn concrete(&self, ty: &Type) -> Type {
        self.frame.substitution.apply(ty)
    }

    pub fn local_type(&self, local: LocalRef) -> Type {
        self.concrete(&self.frame.body.locals[local.0].ty)
    }

    /// A register that is free until the enclosing `scoped` ends.
    pub fn register(&mut self) -> Reg {
        self.next_register += 1;
        self.widest = self.widest.max(self.next_register);
        (self.next_register - 1) as Reg
    }

    /// The index of a field. One that does not fit makes the function unsupported.
    pub fn field(&mut self, field: FieldRef) -> u16 {
        u16::try_from(self.linker.field_index(field)).unwrap_or_else(|_| {
            self.widest = usize::MAX;
            0
        })
    }

    pub fn scoped<T>(&mut self, emit: impl FnOnce(&mut Self) -> T) -> T {
        let (registers, slots, variables) = (self.next_register, self.frame.slots.len(), self.open_variables.len());
        let result = emit(self);
        for index in self.open_variables.drain(variables..) {
            self.function.variables[index].scope.end = self.function.code.len() as Pc;
        }
        self.next_register = registers;
        self.frame.slots.truncate(slots);
        result
    }

    pub fn emit(&mut self, op: Op, span: Span) {
        self.resume_action(op);
        let pc = self.function.code.len() as Pc;
        if let Some((Mark(target), exception)) = self.handler {
            match self.function.handlers.last_mut() {
                Some(last) if (last.target, last.end) == (target, pc) => last.end += 1,
                _ => self.function.handlers.push(Handler { start: pc, end: pc + 1, target, exception }),
            }
        }
        self.function.code.push(op);
        self.function.spans.push(span);
    }

    /// Takes back the last instruction if it is `op` and nothing refers to the position after it.
    pub fn retract(&mut self, op: Op) {
        let end = self.function.code.len() as Pc;
        if self.function.code.last() == Some(&op) && self.handler.is_none() && self.last_placed != end {
            self.function.code.pop();
            self.function.spans.pop();
        }
    }

    pub fn is_too_large(&self) -> bool {
        self.function.code.len() > MAX_INSTRUCTIONS || self.widest > usize::from(u16::MAX)
    }

    pub fn constant(&mut self, value: Value, span: Span) -> Reg {
        let dst = self.register();
        self.emit(Op::Const { dst, value }, span);
        dst
    }

    pub fn text(&mut self, text: &str, span: Span) -> Reg {
        let index = self.linker.literal(text.encode_utf16().collect());
        self.constant(Value::Literal(index), span)
    }

    pub fn copy_register(&mut self, dst: Reg, src: Reg, span: Span) {
        if dst != src {
            self.emit(Op::Move { dst, src }, span);
        }
    }

    pub fn unsupported(&mut self, feature: &str, span: Span) {
        let text = self.linker.literal(feature.encode_utf16().collect());
        self.emit(Op::Unsupported { text }, span);
    }

    pub fn mark(&mut self) -> Mark {
        self.marks.push(0);
        Mark(self.marks.len() as Pc - 1)
    }

    pub fn place(&mut self, mark: Mark) {
        self.last_placed = self.function.code.len() as Pc;
        self.marks[mark.0 as usize] = self.last_placed;
    }

    pub fn jump(&mut self, mark: Mark, span: Span) {
        self.emit(Op::Jump { target: mark.0 }, span);
    }

    pub fn jump_if(&mut self, condition: Reg, expected: bool, mark: Mark, span: Span) {
        self.emit(Op::JumpIf { condition, expected, target: mark.0 }, span);
    }

    pub fn jump_if_null(&mut self, value: Reg, expected: bool, mark: Mark, span: Span) {
        self.scoped(|emitter| {
            let test = emitter.constant(Value::Null, span);
            emitter.emit(Op::Equal { dst: test, left: value, right: test }, span);
            emitter.jump_if(test, expected, mark, span);
        });
    }

    pub fn exit(&mut self) -> Exit {
        Exit { mark: self.mark(), depth: self.cleanups.len() }
    }

    /// `handler` gets the register of whatever `body` throws. Both go on after the two.
    pub fn catching(&mut self, span: Span, body: impl FnOnce(&mut Self), handler: impl FnOnce(&mut Self, Reg)) {
        self.guarded(None, span, body, |_| {}, handler);
    }

    /// Runs the cleanup however `body` ends.
    pub fn protect(&mut self, cleanup: Cleanup, span: Span, body: impl FnOnce(&mut Self)) {
        self.guarded(
            Some(cleanup.clone()),
            span,
            body,
            |emitter| emitter.clean_up(&cleanup, span),
            |emitter, src| {
                emitter.clean_up(&cleanup, span);
                emitter.emit(Op::Throw { src }, span);
            },
        );
    }

    /// A jump out of `body` runs `cleanup`, its normal end `after`, and an exception `handler`.
    pub fn guarded(
        &mut self,
        cleanup: Option<Cleanup>,
        span: Span,
        body: impl FnOnce(&mut Self),
        after: impl FnOnce(&mut Self),
        handler: impl FnOnce(&mut Self, Reg),
    ) {
        self.scoped(|emitter| {
            let (target, done, exception) = (emitter.mark(), emitter.mark(), emitter.register());
            let (outer, depth) = (emitter.handler.replace((target, exception)), emitter.cleanups.len());
            emitter.cleanups.extend(cleanup.map(|cleanup| PendingCleanup { cleanup, span, handler: outer }));
            emitter.scoped(body);
            emitter.cleanups.truncate(depth);
            emitter.handler = outer;
            after(emitter);
            emitter.jump(done, span);
            emitter.place(target);
            handler(emitter, exception);
            emitter.place(done);
        });
    }

    /// Runs the cleanups beyond `depth`, each outside its own construct, and then `leave`.
    pub fn unwind(&mut self, depth: usize, leave: Op, span: Span) {
        let (handler, mut left) = (self.handler, Vec::new());
        while self.cleanups.len() > depth
            && let Some(pending) = self.cleanups.pop()
        {
            self.handler = pending.handler;
            self.clean_up(&pending.cleanup, pending.span);
            left.push(pending);
        }
        self.emit(leave, span);
        self.cleanups.extend(left.into_iter().rev());
        self.handler = handler;
    }

    fn clean_up(&mut self, cleanup: &Cleanup, span: Span) {
        match cleanup {
            Cleanup::Finally(statement) => self.statement(statement),
            Cleanup::Instruction(op) => self.emit(*op, span),
            Cleanup::Join => self.join(None, span),
        }
    }

    /// Ends the function with a return that gives no value, or in a constructor `this`.
    pub fn finish_void(mut self, span: Span) -> Function {
        if self.is_too_large() {
            let Function { name, is_library, parameters, .. } = self.function;
            let mut emitter = Emitter::new(self.linker, name, is_library, parameters.into(), self.span);
            emitter.unsupported("a method or class of this size", self.span);
            return emitter.finish_void(span);
        }
        self.emit(Op::Return { src: self.is_constructor.then_some(0) }, span);
        let handler_targets = self.function.handlers.iter_mut().map(|handler| &mut handler.target);
        let jump_targets = self.function.code.iter_mut().filter_map(|op| match op {
            Op::Jump { target } | Op::JumpIf { target, .. } | Op::WhenTest { retry: target, .. } => Some(target),
            _ => None,
        });
        handler_targets.chain(jump_targets).for_each(|target| *target = self.marks[*target as usize]);
        Function { registers: self.widest as u16, ..self.function }
    }
}
