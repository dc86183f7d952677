//! The kinds of function: instantiated methods, nested bodies, and those that the compiler makes up.

use super::Linker;
use super::classes::leaks_this;
use super::emitter::{Emitter, Frame, Slot};
use crate::source::Span;
use crate::vm::bytecode::{ClassId, Function, FunctionId, Op, Primitive, Regs, Selector};
use crate::x10::compile::check::{primitive_binary, primitive_prefix};
use crate::x10::compile::tree::{Body, Closure, Constant, Expr, ExprKind, Local, LocalRef, Stmt, StmtKind};
use crate::x10::compile::types::{FieldRef, MethodRef, Substitution, Type};
use crate::x10::compile::world::spell;
use crate::x10::syntax::ast::MethodName;
use std::rc::Rc;

/// Generic code that calls itself at ever larger types is cut off at these limits.
const MAX_INSTANCE_SIZE: usize = 48;
const MAX_GENERIC_INSTANCES: usize = 20_000;

/// A method with types for all its parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Instance {
    pub method: MethodRef,
    pub owner: Type,
    pub type_arguments: Vec<Type>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Routine {
    Entry(MethodRef),
    Method(Instance),
    /// Initialises a static field.
    Static(FieldRef),
    /// A method of an interface such as `Arithmetic`, on a primitive.
    Operator(Primitive, Instance),
    Getter(FieldRef),
    /// The default `toString` of a struct or a primitive.
    Describe(Type),
    Copy(ClassId),
    Missing(ClassId, Selector),
}

pub enum Job {
    Routine(Routine),
    /// `frame` binds the captured locals to the first registers.
    Async {
        name: String,
        is_library: bool,
        frame: Frame,
        body: Rc<Stmt>,
    },
    /// The captured locals are the fields of the first argument.
    Closure {
        name: String,
        is_library: bool,
        frame: Frame,
        closure: Rc<Closure>,
        captures: Vec<LocalRef>,
    },
    /// Initialises these static fields at every place, and calls `main`.
    Broadcast {
        fields: Vec<FieldRef>,
        main: FunctionId,
    },
}

impl Linker<'_, '_> {
    pub fn translate(&mut self, job: Job) -> Function {
        match job {
            Job::Routine(routine) => self.routine(routine),
            Job::Broadcast { fields, main } => self.broadcast(&fields, main),
            Job::Async { name, is_library, frame, body } => {
                let mut emitter = Emitter::new(self, name, is_library, frame.slots.len(), body.span);
                emitter.frame = frame;
                emitter.statement(&body);
                emitter.finish_void(body.span)
            }
            Job::Closure { name, is_library, frame, closure, captures } => {
                let span = closure.body.span;
                let mut emitter = Emitter::new(self, name, is_library, closure.parameters.len() + 1, span);
                emitter.frame = frame;
                emitter.bind_parameters(&closure.parameters, 1);
                for (field, local) in captures.into_iter().enumerate() {
                    let dst = emitter.register();
                    emitter.emit(Op::GetField { dst, object: 0, field: field as u16 }, span);
                    emitter.frame.slots.push((local, Slot::Register(dst)));
                }
                emitter.statement(&closure.body);
                emitter.finish_void(span)
            }
        }
    }

    fn routine(&mut self, routine: Routine) -> Function {
        match routine {
            Routine::Entry(main) => self.entry(main),
            Routine::Method(instance) => self.method(&instance),
            Routine::Static(field) => self.static_initializer(field),
            Routine::Missing(class, selector) => self.missing(class, selector),
            Routine::Copy(class) => self.copier(class),
            Routine::Getter(field) => {
                let (owner, span) = (self.world.self_type(self.world[field].owner), self.world[field].span);
                let read =
                    |this: &[Expr]| Expr::new(ExprKind::Field(Box::new(this[0].clone()), field), Type::Void, span);
                self.made_up(self.world[field].name, vec![owner], span, read)
            }
            Routine::Operator(primitive, called) => {
                let (name, span) = (self.world[called.method].name, self.world[called.method].span);
                let formals = self.world.candidate(called.method, &called.owner).formals;
                let types = [Type::Primitive(primitive)].into_iter().chain(formals.iter().cloned()).collect();
                self.made_up(&spell(name), types, span, |operands| {
                    let value = match (name, operands) {
                        (MethodName::Binary(it), [left, right]) => {
                            primitive_binary(*it, left.clone(), right.clone(), span).ok()
                        }
                        (MethodName::Prefix(it), [operand]) => primitive_prefix(*it, operand, span),
                        _ => None,
                    };
                    value.unwrap_or_else(|| Expr::unsupported(format!("{} of {primitive:?}", spell(name)).into(), span))
                })
            }
            Routine::Describe(ty) => self.describer(ty),
        }
    }

    /// A function that returns an expression over its parameters.
    fn made_up(&mut self, name: &str, types: Vec<Type>, span: Span, value: impl FnOnce(&[Expr]) -> Expr) -> Function {
        let parameters: Vec<LocalRef> = (0..types.len()).map(LocalRef).collect();
        let reads: Vec<Expr> =
            parameters.iter().map(|&it| Expr::new(ExprKind::Local(it), types[it.0].clone(), span)).collect();
        let local = |ty| Local { name: String::new(), ty, is_var: false, is_shared: false, is_uncopied: false, span };
        let block = Stmt::new(StmtKind::Return(Some(value(&reads))), span);
        let body = Rc::new(Body { locals: types.into_iter().map(local).collect(), parameters, block });
        let mut emitter = Emitter::new(self, name.into(), true, reads.len(), span);
        emitter.enter(&body, Substitution::default());
        emitter.statement(&body.block);
        emitter.finish_void(span)
    }

    fn describer(&mut self, ty: Type) -> Function {
        let string = self.world.string();
        let span = self.world.class_of(&ty).map_or(Span::default(), |class| self.world[class].span);
        let text = |text: String| {
            Expr::new(ExprKind::Constant(Constant::Text(text.encode_utf16().collect())), string.clone(), span)
        };
        let concat = |left, right| Expr::new(ExprKind::Concat(Box::new(left), Box::new(right)), string.clone(), span);
        let title = format!("struct {}:", self.world.spell(&ty, true));
        let fields = self.world.instance_fields(&ty);
        let fields: Vec<_> = fields.into_iter().map(|(field, ty)| (self.world[field].name, field, ty)).collect();
        self.made_up("toString", vec![ty.clone()], span, |this| match ty {
            Type::Primitive(_) => concat(text(String::new()), this[0].clone()),
            _ => fields.into_iter().fold(text(title), |before, (name, field, ty)| {
                let value = Expr::new(ExprKind::Field(Box::new(this[0].clone()), field), ty, span);
                concat(concat(before, text(format!(" {name}="))), value)
            }),
        })
    }

    fn entry(&mut self, main: MethodRef) -> Function {
        let owner = self.world.self_type(self.world[main].owner);
        let instance = Instance { method: main, owner, type_arguments: Vec::new() };
        let formal = self.world.formals(main)[0].clone();
        if self.world.rail_element(&formal).is_some() {
            return self.method(&instance);
        }
        let (string, span) = (self.world.string(), self.world[main].span);
        let functions = [self.helper("Legacy", "array", &[string]), self.function(Routine::Method(instance))];
        let mut emitter = Emitter::new(self, "main".into(), false, 1, span);
        for function in functions {
            emitter.emit(Op::Call { dst: 0, function, args: Regs { first: 0, count: 1 } }, span);
        }
        emitter.finish_void(span)
    }

    pub fn substitution(&self, instance: &Instance) -> Substitution {
        self.world
            .substitution(&instance.owner)
            .with(&self.world[instance.method].type_parameters, &instance.type_arguments)
    }

    /// The checked body of a method. Checking is over by now, so none is in progress.
    pub fn body(&mut self, method: MethodRef) -> Rc<Body> {
        let body = self.world.body(method).expect("no body is being checked while others are lowered");
        let entry = &self.world[method];
        let constructs = entry.is_constructor() || (entry.syntax().is_none() && !entry.is_static);
        if constructs && leaks_this(self.world, &body) {
            self.leaky.insert(entry.owner);
        }
        body
    }

    fn method(&mut self, instance: &Instance) -> Function {
        let count = self.world.formals(instance.method).len() + usize::from(!self.world[instance.method].is_static);
        let entry = &self.world[instance.method];
        let (span, is_library, builtin) = (entry.span, self.world.is_library(entry.owner), entry.builtin());
        let name = match spell(entry.name) {
            name if name.is_empty() => "main".into(),
            name => format!("{}.{name}", self.world[entry.owner].simple_name),
        };
        let size: usize = instance.owner.parts().chain(&instance.type_arguments).map(Type::size).sum();
        self.generic_instances += usize::from(size > 0);
        let is_cut_off = size > MAX_INSTANCE_SIZE || (size > 0 && self.generic_instances > MAX_GENERIC_INSTANCES);
        let mut emitter = Emitter::new(self, name, is_library, count, span);
        if is_cut_off {
            emitter.unsupported("generic code that instantiates itself at ever larger types", span);
        } else if let Some(builtin) = builtin.filter(|_| is_library) {
            let dst = emitter.register();
            emitter.builtin_on(&builtin, instance, Regs { first: 0, count: count as u16 }, dst, span);
            let src = (emitter.linker.world.result(instance.method) != Type::Void).then_some(dst);
            emitter.emit(Op::Return { src }, span);
        } else {
            let body = emitter.linker.body(instance.method);
            emitter.enter(&body, emitter.linker.substitution(instance));
            emitter.is_constructor = emitter.linker.world[instance.method].is_constructor();
            emitter.statement(&body.block);
        }
        emitter.finish_void(span)
    }
}
