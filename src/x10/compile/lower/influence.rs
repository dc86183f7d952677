//! Which readings of the time, or of a worker's id, can only end up in printed text, and which seed a generator.
//!
//! Values are followed through the user's locals, fields, parameters and results, whatever the order
//! of statements, and members of one name count as one. Any other use may steer the program.

use super::Linker;
use crate::source::Span;
use crate::vm::bytecode::{BinaryOp, Primitive};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Call, Expr, ExprKind, LocalRef, Node, Stmt, StmtKind};
use crate::x10::compile::types::{FieldRef, MethodRef};
use crate::x10::compile::world::{World, spell};
use crate::x10::syntax::ast::ClassKind;
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

const CONSOLE: &str = "x10.io.ConsolePrinter";

/// Where a value can be.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Holder {
    Steering,
    /// That of a `Random`, which steers too.
    Seed,
    Nowhere,
    Reading(Span),
    Local(MethodRef, LocalRef),
    Parameter(String, usize),
    /// A field, or the result of a method.
    Member(String),
    Result(MethodRef),
}

struct Flows<'w, 'a> {
    world: &'w mut World<'a>,
    /// For each holder, those that it gets values from.
    origins: FxHashMap<Holder, Vec<Holder>>,
    /// The user's, each of which is walked once.
    methods: IndexSet<MethodRef>,
    current: MethodRef,
    readings: FxHashSet<Span>,
}

/// The most that a reading can do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Influence {
    None,
    Steers,
    Seeds,
}

impl Linker<'_, '_> {
    /// By the places of the calls.
    pub fn influences(&mut self, main: MethodRef) -> FxHashMap<Span, Influence> {
        let all = self.world.methods_since(0).into_iter();
        let methods = all.filter(|&method| !self.world.is_library(self.world[method].owner)).collect();
        let mut flows = Flows {
            world: self.world,
            origins: FxHashMap::default(),
            methods,
            current: main,
            readings: <_>::default(),
        };
        flows.walk_methods();
        let [seeding, steering] = [Holder::Seed, Holder::Steering].map(|end| flows.all_origins(end));
        let influence = |reading: Holder| match (seeding.contains(&reading), steering.contains(&reading)) {
            (true, _) => Influence::Seeds,
            (false, true) => Influence::Steers,
            (false, false) => Influence::None,
        };
        flows.readings.iter().map(|&span| (span, influence(Holder::Reading(span)))).collect()
    }
}

impl Flows<'_, '_> {
    fn name(&self, method: MethodRef) -> String {
        spell(self.world[method].name)
    }

    fn all_origins(&self, end: Holder) -> IndexSet<Holder> {
        let (mut all, mut next) = (IndexSet::from_iter([end]), 0);
        while let Some(holder) = all.get_index(next) {
            all.extend(self.origins.get(holder).cloned().unwrap_or_default());
            next += 1;
        }
        all
    }

    fn add(&mut self, into: &Holder, from: Holder) {
        self.origins.entry(into.clone()).or_default().push(from);
    }

    fn walk_methods(&mut self) {
        // The library may call a method that has the name of one of its own.
        let known = self.world.methods_since(0).into_iter();
        let called_back: FxHashSet<String> =
            known.filter(|&it| self.world.is_library(self.world[it].owner)).map(|it| self.name(it)).collect();
        let mut next = 0;
        while let Some(&method) = self.methods.get_index(next) {
            (next, self.current) = (next + 1, method);
            let Some(body) = self.world.body(method) else { continue };
            let (name, result) = (self.name(method), Holder::Result(method));
            if self.world[method].syntax().is_some() {
                let is_operator = !name.starts_with(char::is_alphabetic) || name.starts_with("operator");
                let escapes = is_operator || called_back.contains(&name);
                self.add(&if escapes { Holder::Steering } else { Holder::Member(name.clone()) }, result.clone());
            } else if self.world[self.world[method].owner].kind == ClassKind::Struct {
                // An initialiser, whose field counts in a comparison although nothing names it.
                self.add(&Holder::Steering, result.clone());
            }
            // From the last, since a call of a constructor leaves out `this`.
            for (index, &parameter) in body.parameters.iter().rev().enumerate() {
                self.add(&Holder::Local(method, parameter), Holder::Parameter(name.clone(), index));
            }
            self.statement(&body.block, &result);
        }
    }

    fn statement(&mut self, statement: &Stmt, result: &Holder) {
        deeper(|| match &statement.kind {
            StmtKind::Expr(value) => self.value(value, &Holder::Nowhere),
            StmtKind::Declare(local, Some(value)) => self.value(value, &Holder::Local(self.current, *local)),
            StmtKind::Return(Some(value)) => self.value(value, result),
            _ => self.parts(Node::Stmt(statement), &Holder::Steering, result),
        });
    }

    fn parts(&mut self, node: Node<'_>, into: &Holder, result: &Holder) {
        for part in node.children() {
            match part {
                Node::Expr(value) => self.value(value, into),
                Node::Stmt(statement) => self.statement(statement, result),
            }
        }
    }

    fn value(&mut self, value: &Expr, into: &Holder) {
        deeper(|| match &value.kind {
            ExprKind::Local(local) => self.add(into, Holder::Local(self.current, *local)),
            ExprKind::Static(field) => self.read(*field, into),
            ExprKind::Field(object, field) => {
                self.value(object, &Holder::Steering);
                self.read(*field, into);
            }
            ExprKind::SetLocal(local, stored) => self.store(stored, Holder::Local(self.current, *local), into),
            ExprKind::SetField(object, field, stored) => {
                self.value(object, &Holder::Steering);
                self.store(stored, self.field(*field), into);
            }
            ExprKind::Call(call) => self.call(call, value.span, into),
            ExprKind::New(new) => {
                new.hidden.iter().for_each(|(field, stored)| self.value(stored, &self.field(*field)));
                new.constructor.iter().for_each(|call| self.call(call, value.span, &Holder::Nowhere));
            }
            ExprKind::Binary(BinaryOp::Div | BinaryOp::Rem, left, right)
                if !matches!(value.ty.primitive(), Some(Primitive::Float | Primitive::Double)) =>
            {
                self.value(left, into);
                self.value(right, &Holder::Steering);
            }
            ExprKind::Conditional(condition, then, otherwise) => {
                self.value(condition, &Holder::Steering);
                [then, otherwise].into_iter().for_each(|arm| self.value(arm, into));
            }
            ExprKind::At(..) => self.parts(Node::Expr(value), &Holder::Steering, into),
            ExprKind::Rail(_)
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Equal(..)
            | ExprKind::Concat(..)
            | ExprKind::Convert(_)
            | ExprKind::Cast(_)
            | ExprKind::Sequence(..) => self.parts(Node::Expr(value), into, &Holder::Steering),
            _ => self.parts(Node::Expr(value), &Holder::Steering, &Holder::Steering),
        });
    }

    fn store(&mut self, stored: &Expr, holder: Holder, into: &Holder) {
        self.value(stored, &holder);
        self.add(into, holder);
    }

    /// The fields of a struct count when it is compared.
    fn field(&self, field: FieldRef) -> Holder {
        let entry = &self.world[field];
        let is_opaque = self.world.is_library(entry.owner) || self.world[entry.owner].kind == ClassKind::Struct;
        if is_opaque { Holder::Steering } else { Holder::Member(entry.name.to_string()) }
    }

    fn read(&mut self, field: FieldRef, into: &Holder) {
        let (holder, entry) = (self.field(field), &self.world[field]);
        if !self.world.is_library(entry.owner) {
            for initializer in entry.initializer.into_iter().chain(entry.reinitializer) {
                self.methods.insert(initializer);
                self.add(&holder, Holder::Result(initializer));
            }
        }
        self.add(into, holder);
    }

    fn call(&mut self, call: &Call, span: Span, into: &Holder) {
        let (name, owner) = (self.name(call.method), self.world[call.method].owner);
        if !self.world.is_library(owner) {
            for (index, argument) in call.arguments.iter().rev().enumerate() {
                self.value(argument, &Holder::Parameter(name.clone(), index));
            }
            return self.add(into, Holder::Member(name));
        }
        let target = match (self.world[owner].simple_name.as_str(), name.as_str()) {
            ("System" | "Timer", "nanoTime" | "milliTime" | "currentTimeMillis") | ("Runtime", "workerId") => {
                self.readings.insert(span);
                return self.add(into, Holder::Reading(span));
            }
            ("ConsolePrinter" | "Runtime", "print" | "println" | "printf") => &Holder::Nowhere,
            // What another printer gets can be read back.
            ("Printer", "print" | "println" | "printf") if self.world.is_named(&call.arguments[0].ty, CONSOLE) => {
                &Holder::Nowhere
            }
            ("Math", "abs" | "max" | "min" | "round" | "sqrt") | ("String", "format" | "valueOf") | ("Legacy", _) => {
                into
            }
            ("Long" | "Int" | "Double", "toString") => into,
            ("Random", "this" | "setSeed" | "init") => &Holder::Seed,
            _ => &Holder::Steering,
        };
        call.arguments.iter().for_each(|argument| self.value(argument, target));
    }
}
