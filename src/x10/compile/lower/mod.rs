//! Instantiates and translates whatever the entry point can reach.
//!
//! A virtual call reaches the implementations in the classes that reachable code makes, and those
//! may make more classes: rapid type analysis, run until nothing is added.

mod calls;
mod classes;
mod concurrency;
mod copying;
mod dispatch;
mod emitter;
mod expressions;
mod influence;
mod inlining;
mod routines;
mod statements;
mod statics;
mod surroundings;

use super::request::{Request, Surroundings};
use super::types::{ClassRef, FieldRef, MethodRef, PRIMITIVES, Type};
use super::world::World;
use crate::model::Statement;
use crate::source::Span;
use crate::vm::Watching;
use crate::vm::bytecode::{ClassId, ExceptionLayout, FunctionId, Program, Raise, Static, StaticId};
use crate::x10::syntax::ast::MethodName;
use crate::x10::vocabulary::X10Vocabulary;
use classes::Shape;
use dispatch::Dispatch;
use indexmap::{IndexMap, IndexSet};
use routines::{Instance, Job, Routine};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// The methods of `Support`, in the order of `Raise`.
const RAISERS: [&str; Raise::COUNT] =
    ["nullPointer", "divideByZero", "outOfBounds", "negativeSize", "clockUse", "illegalOperation", "initializerFailed"];

struct Linker<'w, 'a> {
    world: &'w mut World<'a>,
    watching: Watching,
    surroundings: Surroundings,
    /// Those to count, by the places of their typed trees.
    statements: IndexMap<Span, Statement>,
    program: Program,
    jobs: VecDeque<(FunctionId, Job)>,
    functions: FxHashMap<Routine, FunctionId>,
    generic_instances: usize,
    class_ids: FxHashMap<Type, ClassId>,
    cell_ids: FxHashMap<String, ClassId>,
    /// Indexed by `ClassId`.
    shapes: Vec<Shape>,
    /// The classes that have instances.
    live: IndexSet<ClassId>,
    /// The classes that something is tested against.
    tested: IndexSet<ClassId>,
    /// Indexed by `Selector`.
    selectors: IndexSet<Dispatch>,
    field_indices: FxHashMap<FieldRef, usize>,
    /// The classes whose construction lets `this` out before it has ended.
    leaky: FxHashSet<ClassRef>,
    statics: IndexSet<FieldRef>,
    literals: IndexSet<Vec<u16>>,
    /// Copies the exception of an async for its finish. Only a program with an `at` has it.
    send_home: Option<FunctionId>,
}

pub fn lower(world: &mut World, main: MethodRef, request: &Request) -> Program {
    let mut statements = world.statements.clone();
    statements.retain(|_, statement| request.counts_every_statement || statement.is_assertion);
    let mut linker = Linker {
        world,
        watching: request.watching.clone(),
        surroundings: request.surroundings.clone(),
        statements,
        program: Program::empty(&X10Vocabulary),
        jobs: VecDeque::new(),
        functions: FxHashMap::default(),
        generic_instances: 0,
        class_ids: FxHashMap::default(),
        cell_ids: FxHashMap::default(),
        shapes: Vec::new(),
        live: IndexSet::new(),
        tested: IndexSet::new(),
        selectors: IndexSet::new(),
        field_indices: FxHashMap::default(),
        leaky: FxHashSet::default(),
        statics: IndexSet::new(),
        literals: IndexSet::new(),
        send_home: None,
    };
    linker.add_roots(main);
    linker.initialize_early();
    linker.translate_all();
    linker.finish_classes();
    linker.finish_concurrency();
    linker.bind_sole_targets();
    linker.fix_idle_readings(main);
    linker.drop_unread_time();
    let Linker { program, literals, world, statements, .. } = linker;
    Program {
        statements: statements.into_values().collect(),
        sizes: world.sizes(request.files[0]),
        literals: literals.into_iter().collect(),
        assumptions: world.assumptions.iter().cloned().collect(),
        ..program
    }
}

impl Linker<'_, '_> {
    fn translate_all(&mut self) {
        while !self.jobs.is_empty() {
            while let Some((id, job)) = self.jobs.pop_front() {
                self.program.functions[id.0 as usize] = self.translate(job);
            }
            self.link_methods();
        }
    }

    /// What the machine itself calls, makes and looks at.
    fn add_roots(&mut self, main: MethodRef) {
        self.program.entry = self.function(Routine::Entry(main));
        self.program.raisers = RAISERS.map(|name| self.helper("Support", name, &[]));
        self.program.primitive_classes = PRIMITIVES.map(|(primitive, _)| self.live_class(&Type::Primitive(primitive)));
        let (string, throwable) = (self.world.string(), self.world.throwable());
        let handle = self.world.library_type("x10.compiler.ClockHandle");
        let rails = [&string, &throwable].map(|element| self.world.rail_of(element.clone()));
        self.program.string_class = self.live_class(&string);
        self.program.clock_class = self.live_class(&handle);
        [self.program.argument_rail_class, self.program.exception_rail_class] = rails.map(|it| self.live_class(&it));

        let exceptions = ["AssertionError", "ClockUseException", "MultipleExceptions", "WrappedThrowable"];
        let exceptions = exceptions.map(|name| self.world.library_type(&format!("x10.lang.{name}")));
        let [assertion_error, clock_use, multiple, wrapped] = exceptions.each_ref().map(|ty| self.tested_class(ty));
        // Before X10 2.5, `exceptions` is a view of another field.
        let names: [&[&str]; 3] = [&["message"], &["cause"], &["exceptions", "gathered"]];
        let [message_field, cause_field, exceptions_field] = names.map(|names| {
            let found = names.iter().find_map(|name| self.world.find_field(&exceptions[2], name));
            let (field, _) = found.expect("the library declares this field");
            self.field_index(field) as u16
        });
        self.program.exceptions = ExceptionLayout {
            assertion_error,
            clock_use,
            multiple,
            wrapped,
            cause_field,
            message_field,
            exceptions_field,
        };
    }

    fn enqueue(&mut self, job: Job) -> FunctionId {
        let id = FunctionId(self.program.functions.len() as u32);
        self.program.functions.push(Default::default());
        self.jobs.push_back((id, job));
        id
    }

    fn function(&mut self, routine: Routine) -> FunctionId {
        if let Some(&id) = self.functions.get(&routine) {
            return id;
        }
        let id = self.enqueue(Job::Routine(routine.clone()));
        self.functions.insert(routine, id);
        id
    }

    /// A method of a class in `x10.compiler`.
    fn helper_routine(&mut self, class: &str, name: &str, type_arguments: &[Type]) -> Routine {
        let owner = self.world.library_type(&format!("x10.compiler.{class}"));
        let found = self.world.own_methods(&owner, &MethodName::Named(name.into()));
        let method = found.first().and_then(|it| it.method()).expect("the compiler's own classes have this method");
        Routine::Method(Instance { method, owner, type_arguments: type_arguments.to_vec() })
    }

    fn helper(&mut self, class: &str, name: &str, type_arguments: &[Type]) -> FunctionId {
        let routine = self.helper_routine(class, name, type_arguments);
        self.function(routine)
    }

    fn literal(&mut self, text: Vec<u16>) -> u32 {
        self.literals.insert_full(text).0 as u32
    }

    fn static_id(&mut self, field: FieldRef) -> StaticId {
        let (index, is_new) = self.statics.insert_full(field);
        if is_new {
            let name = format!("{}.{}", self.world[self.world[field].owner].simple_name, self.world[field].name);
            let initializer = self.function(Routine::Static(field));
            let entry = &self.world[field];
            let is_global = entry.has_annotation("Uncopied") && self.world.is_library(entry.owner);
            self.program.statics.push(Static { name, initializer, is_global, is_reentrant: false });
        }
        StaticId(index as u32)
    }
}
