//! Finds what a program can reach, and gives its classes, fields and functions their ids.
//!
//! A method is reached if it is called, and a virtual one if an object of a class that selects it is made too.

mod entry;
mod fields;
mod finish;
mod types;

pub use entry::Entry;
pub use fields::{Constructor, FieldKey};
pub use types::{Lambda, Marker, Type};

use super::classes::{Classes, Method, Trouble};
use super::descriptor::STRING;
use super::lower;
use super::places::Places;
use super::vocabulary::JavaVocabulary;
use crate::frontend::LoadOptions;
use crate::model::Statement;
use crate::source::{Diagnostic, Span};
use crate::vm::bytecode::{ClassId, FunctionId, Program, Selector, Static, StaticId};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::collections::{BTreeSet, VecDeque};

const MOST_FUNCTIONS: usize = 200_000;
const INSTRUCTIONS: &str = "x10mc/Instructions";
/// In the order of `Raise`.
const RAISERS: [&str; 7] =
    ["nullPointer", "divideByZero", "outOfBounds", "negativeSize", "impossible", "impossible", "initializerFailed"];

/// What a function does.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Routine {
    /// By its class and its index there.
    Method(String, usize),
    /// Makes the object that holds a class's static fields.
    Initializer(String),
    /// Makes the `Class` object for a descriptor.
    Mirror(String),
    /// A native method of `Object` or `Class`, by its name and its number of parameters, for objects of one type.
    Builtin(ClassId, String, u16),
    /// The method with this descriptor of a lambda.
    Lambda(ClassId, String),
    /// Stands for a method with so many parameters.
    Unsupported(String, u16),
    Main,
}

pub struct Linker<'l, 'p, 'a> {
    pub classes: &'l mut Classes<'a>,
    pub places: &'l mut Places<'p>,
    pub options: &'l LoadOptions,
    pub entry: &'l Entry<'a>,
    /// Where the library's code is shown if no code of the user's has called it.
    pub end_of_main: Span,
    /// What `Machine.isUsed` is true for, what it was asked about, and what `Machine.use` has named.
    pub features: &'l BTreeSet<String>,
    pub asked_features: BTreeSet<String>,
    pub used_features: BTreeSet<String>,
    pub program: Program,
    pub statements: IndexMap<(Span, bool), Statement, FxBuildHasher>,
    pub constructors: FxHashMap<FunctionId, Constructor>,
    routines: IndexSet<Routine, FxBuildHasher>,
    pending: VecDeque<FunctionId>,
    /// These depend on what else is reached.
    postponed: VecDeque<FunctionId>,
    statics: IndexSet<Routine, FxBuildHasher>,
    literals: IndexSet<Vec<u16>, FxBuildHasher>,
    types: IndexMap<Type, types::Known, FxBuildHasher>,
    lambdas: Vec<Lambda<'a>>,
    /// By the receiver's type, and the class and index of the method.
    selectors: IndexMap<(ClassId, String, usize), Method<'a>, FxBuildHasher>,
    fields: IndexMap<FieldKey, fields::Usage, FxBuildHasher>,
}

/// Links again for as long as that shows a feature to be used which the library has asked about.
pub fn link<'a>(
    classes: &mut Classes<'a>,
    places: &mut Places<'_>,
    entry: &Entry<'a>,
    options: &LoadOptions,
) -> Result<Program, Diagnostic> {
    let (mut features, end_of_main) = (BTreeSet::new(), entry.last_line(places));
    loop {
        let mut linker = Linker {
            classes: &mut *classes,
            places: &mut *places,
            options,
            entry,
            end_of_main,
            features: &features,
            asked_features: BTreeSet::new(),
            used_features: BTreeSet::new(),
            program: Program::empty(&JavaVocabulary),
            statements: Default::default(),
            constructors: Default::default(),
            routines: Default::default(),
            pending: Default::default(),
            postponed: Default::default(),
            statics: Default::default(),
            literals: Default::default(),
            types: Default::default(),
            lambdas: Default::default(),
            selectors: Default::default(),
            fields: Default::default(),
        };
        let invalid = |trouble| match trouble {
            Trouble::Invalid(diagnostic) => diagnostic,
            Trouble::Unsupported(what) => Diagnostic::new(format!("the Java library needs {what}")),
        };
        linker.reach_all().map_err(invalid)?;
        if linker.used_features.intersection(&linker.asked_features).all(|feature| features.contains(feature)) {
            return linker.finish().map_err(invalid);
        }
        let used = linker.used_features;
        features.extend(used);
    }
}

impl<'a> Linker<'_, '_, 'a> {
    fn reach_all(&mut self) -> Result<(), Trouble> {
        let launch = self.classes.method("java/lang/Thread", "launch", "([Ljava/lang/String;)V")?;
        self.program.entry = self.method(&launch);
        for (nth, name) in RAISERS.into_iter().enumerate() {
            let raiser = self.helper(name)?;
            self.program.raisers[nth] = self.method(&raiser);
        }
        self.program.string_class = self.instantiate(Type::Named(STRING.into()))?;
        self.program.argument_rail_class = self.instantiate(Type::Named(format!("[L{STRING};")))?;
        lower::list_statements(self)?;
        while let Some(id) = self.pending.pop_front().or_else(|| self.postponed.pop_front()) {
            if self.routines.len() > MOST_FUNCTIONS {
                return Err(Trouble::Invalid(Diagnostic::new(format!(
                    "the program reaches more than {MOST_FUNCTIONS} methods"
                ))));
            }
            let routine = self.routines[id.0 as usize].clone();
            self.program.functions[id.0 as usize] = lower::lower(self, id, &routine)?;
        }
        Ok(())
    }

    /// The only method of this name that stands behind an instruction.
    pub fn helper(&mut self, name: &str) -> Result<Method<'a>, Trouble> {
        let found = self.classes.load(INSTRUCTIONS)?.methods().find(|method| method.name() == name);
        found.ok_or_else(|| Trouble::Unsupported(format!("{INSTRUCTIONS}.{name}")))
    }

    pub fn function(&mut self, routine: Routine) -> FunctionId {
        let is_postponed = matches!(&routine, Routine::Builtin(_, name, _) if name == "arrayType");
        let (index, is_new) = self.routines.insert_full(routine);
        if is_new {
            self.program.functions.push(Default::default());
            if is_postponed { &mut self.postponed } else { &mut self.pending }.push_back(FunctionId(index as u32));
        }
        FunctionId(index as u32)
    }

    pub fn method(&mut self, method: &Method<'a>) -> FunctionId {
        let method = method.patched();
        self.function(Routine::Method(method.class.name.clone(), method.index))
    }

    /// The static field of the machine whose value `routine` makes.
    pub fn made_once(&mut self, routine: Routine, name: String) -> StaticId {
        let (index, is_new) = self.statics.insert_full(routine.clone());
        if is_new {
            let initializer = self.function(routine);
            self.program.statics.push(Static { name, initializer, is_global: true, is_reentrant: true });
        }
        StaticId(index as u32)
    }

    pub fn literal(&mut self, text: Vec<u16>) -> u32 {
        self.literals.insert_full(text).0 as u32
    }

    pub fn text_of(&self, literal: u32) -> String {
        String::from_utf16_lossy(&self.literals[literal as usize])
    }

    pub fn statement(&mut self, span: Span, is_assertion: bool) -> u32 {
        self.statements.insert_full((span, is_assertion), Statement { span, is_assertion }).0 as u32
    }

    /// For calls of `method` on a receiver of this type. The narrower that is, the less is reached.
    pub fn selector(&mut self, receiver: Type, method: &Method<'a>) -> Result<Selector, Trouble> {
        let receiver = self.type_id(receiver);
        let key = (receiver, method.class.name.clone(), method.index);
        let (index, earlier) = self.selectors.insert_full(key, method.clone());
        let selector = Selector(index as u32);
        if earlier.is_none() {
            self.types[receiver.0 as usize].selectors.push(selector);
            for instance in self.types[receiver.0 as usize].instances.clone() {
                self.bind(instance, selector)?;
            }
        }
        Ok(selector)
    }
}
