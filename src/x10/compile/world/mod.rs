//! The declarations of a program and of the library, loaded and resolved on demand.

mod bridges;
mod census;
mod constants;
mod declarations;
mod defines;
mod entry;
mod gates;
mod load;
mod members;
mod names;
mod real_names;
mod relations;
mod rules;
mod units;

pub use declarations::{Builtin, Capture, Class, Field, Method, Source, annotation};
pub use defines::{Overrides, Settable};
pub use members::{Candidate, spell};
pub use names::{Entry, Meaning, Scope, TypeName, is_constrained};
pub use rules::Fallback;
pub use units::Units;

use super::dialect::Evidence;
use super::request::SourceFinder;
use super::tree::Body;
use super::types::{ClassRef, FieldRef, MethodRef, PRIMITIVES, ParameterRef, Substitution, Type};
use crate::model::Statement;
use crate::source::{Diagnostic, FileId, SourceMap, Span};
use crate::x10::real_library;
use crate::x10::release::{Release, Releases};
use crate::x10::syntax::ast;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::{Index, IndexMut};
use std::rc::Rc;

/// The most members of a class, or locals in scope. Names are looked up one by one.
pub const MAX_NAMES: usize = 10_000;

/// Why something has no typed tree.
#[derive(Clone, Debug)]
pub enum Problem {
    /// The program is wrong.
    Error(Box<Diagnostic>),
    /// The program may be right, but needs this feature.
    Unsupported(Rc<str>),
}

pub type Checked<T> = Result<T, Problem>;

impl From<Diagnostic> for Problem {
    fn from(diagnostic: Diagnostic) -> Problem {
        Problem::Error(Box::new(diagnostic))
    }
}

pub fn error<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Diagnostic::at(span, message).into())
}

pub fn unsupported<T>(feature: impl Into<Rc<str>>) -> Checked<T> {
    Err(Problem::Unsupported(feature.into()))
}

/// Gives up if one of the types is not known.
pub fn require_known<'t>(types: impl IntoIterator<Item = &'t Type>) -> Checked<()> {
    types.into_iter().find_map(Type::unknown).map_or(Ok(()), unsupported)
}

/// Something that is worked out on first use, and that may turn out to depend on itself.
#[derive(Clone, Debug, Default)]
pub enum Lazy<T> {
    #[default]
    Pending,
    InProgress,
    Done(T),
}

pub struct File<'a> {
    pub unit: &'a ast::Unit,
    pub package: String,
    pub is_library: bool,
    /// Whose language it is written in.
    pub release: Release,
}

/// A declaration's type may have to be inferred from a body, whose checking asks about declarations in turn.
pub struct BodyChecker {
    pub check: fn(&mut World, MethodRef) -> Body,
    pub gives_value: fn(&ast::Block) -> bool,
}

pub struct World<'a> {
    pub sources: &'a mut SourceMap,
    finder: &'a mut dyn SourceFinder,
    units: &'a Units,
    bodies: BodyChecker,
    files: FxHashMap<FileId, File<'a>>,
    /// Top-level classes and type definitions, by qualified name.
    top_level: FxHashMap<String, Vec<TypeName<'a>>>,
    /// The qualified names whose files have been looked for.
    searched: FxHashSet<String>,
    classes: Vec<Class<'a>>,
    methods: Vec<Method<'a>>,
    fields: Vec<Field<'a>>,
    parameter_names: Vec<&'a str>,
    /// Whose library the program has, and whose language unless a file shows otherwise.
    pub release: Release,
    pub evidence: Evidence,
    counterparts: FxHashMap<ClassRef, Vec<(&'static real_library::Class, Releases)>>,
    /// By a class and the method of the library that it overrides.
    bridges: FxHashMap<(ClassRef, MethodRef), MethodRef>,
    /// Those of the method that each bridge calls.
    pub bridged_formals: FxHashMap<MethodRef, Rc<[Type]>>,
    /// Those of `--ifdef`.
    defined_names: Vec<String>,
    /// The locals and instance fields that `-D` could set, and the values that it gives to some.
    pub settables: Vec<Settable>,
    pub overrides: Overrides,
    /// The static fields that `-D` has set.
    pub defined_fields: Vec<FieldRef>,
    /// The body of the first file's statements.
    script: Option<MethodRef>,
    /// The pairs of subtype and supertype that the guards around the current body promise.
    pub bounds: Vec<(Type, Type)>,
    /// The type definitions that are being expanded, and how many the outermost has needed.
    expanding: Vec<Span>,
    expansions: usize,
    pub errors: Vec<Diagnostic>,
    pub assumptions: IndexSet<String>,
    /// The user's statements, by the places of their typed trees.
    pub statements: IndexMap<Span, Statement>,
}

macro_rules! table {
    ($reference:ident => $table:ident: $item:ident) => {
        impl<'a> Index<$reference> for World<'a> {
            type Output = $item<'a>;

            fn index(&self, reference: $reference) -> &$item<'a> {
                &self.$table[reference.0]
            }
        }

        impl<'a> IndexMut<$reference> for World<'a> {
            fn index_mut(&mut self, reference: $reference) -> &mut $item<'a> {
                &mut self.$table[reference.0]
            }
        }
    };
}

table!(ClassRef => classes: Class);
table!(MethodRef => methods: Method);
table!(FieldRef => fields: Field);

impl<'a> World<'a> {
    pub fn new(
        sources: &'a mut SourceMap,
        finder: &'a mut dyn SourceFinder,
        units: &'a Units,
        bodies: BodyChecker,
        release: Release,
    ) -> World<'a> {
        World {
            sources,
            finder,
            units,
            bodies,
            files: FxHashMap::default(),
            top_level: FxHashMap::default(),
            searched: FxHashSet::default(),
            classes: Vec::new(),
            methods: Vec::new(),
            fields: Vec::new(),
            parameter_names: Vec::new(),
            release,
            evidence: Evidence::default(),
            counterparts: FxHashMap::default(),
            bridges: FxHashMap::default(),
            bridged_formals: FxHashMap::default(),
            defined_names: Vec::new(),
            settables: Vec::new(),
            overrides: Overrides::default(),
            defined_fields: Vec::new(),
            script: None,
            bounds: Vec::new(),
            expanding: Vec::new(),
            expansions: 0,
            errors: Vec::new(),
            assumptions: IndexSet::new(),
            statements: IndexMap::new(),
        }
    }

    pub fn file(&self, id: FileId) -> &File<'a> {
        &self.files[&id]
    }

    pub fn method_count(&self) -> usize {
        self.methods.len()
    }

    /// The methods that have been declared since there were `count`.
    pub fn methods_since(&self, count: usize) -> Vec<MethodRef> {
        (count..self.methods.len()).map(MethodRef).collect()
    }

    pub fn is_library(&self, class: ClassRef) -> bool {
        self.file(self[class].scope.file()).is_library
    }

    /// Records an error, and names the feature that the faulty code stands for from here on. An
    /// error in the library is no fault of the user's, so it only makes that code unsupported.
    pub fn report(&mut self, problem: Problem) -> Rc<str> {
        match problem {
            Problem::Unsupported(feature) => feature,
            Problem::Error(diagnostic) => {
                let place = diagnostic.labels.first().map_or(String::new(), |(span, _)| {
                    format!("{}:{}: ", self.sources.file(span.file).name, self.sources.line_and_column(*span).0)
                });
                let feature = format!("library code that does not compile ({place}{})", diagnostic.message);
                self.errors.push(*diagnostic);
                feature.into()
            }
        }
    }

    pub fn complain(&mut self, span: Span, message: impl Into<String>) {
        self.errors.push(Diagnostic::at(span, message));
    }

    /// Takes back the errors found in a piece of text.
    pub fn retract_errors(&mut self, text: Span) {
        let is_inside = |span: &Span| span.file == text.file && (text.start..text.end).contains(&span.start);
        self.errors.retain(|error| !error.labels.first().is_some_and(|(span, _)| is_inside(span)));
    }

    pub fn type_or_unknown(&mut self, ty: Checked<Type>) -> Type {
        ty.unwrap_or_else(|problem| Type::Unknown(self.report(problem)))
    }

    /// The type of `this` in the class.
    pub fn self_type(&self, class: ClassRef) -> Type {
        match self[class].primitive {
            Some(primitive) => Type::Primitive(primitive),
            None => Type::Class(class, self[class].parameters.iter().copied().map(Type::Parameter).collect()),
        }
    }

    /// The class that declares the members of a type.
    pub fn class_of(&mut self, ty: &Type) -> Option<ClassRef> {
        match ty {
            Type::Primitive(primitive) => {
                Some(self.library_class(&format!("x10.lang.{}", PRIMITIVES[*primitive as usize].1)))
            }
            _ => ty.class(),
        }
    }

    /// From the parameters of a class to the arguments that it has in `ty`.
    pub fn substitution(&self, ty: &Type) -> Substitution {
        match ty {
            Type::Class(class, arguments) => Substitution::default().with(&self[*class].parameters, arguments),
            _ => Substitution::default(),
        }
    }

    pub fn library_type(&mut self, name: &str) -> Type {
        Type::plain(self.library_class(name))
    }

    pub fn any(&mut self) -> Type {
        self.library_type("x10.lang.Any")
    }

    pub fn string(&mut self) -> Type {
        self.library_type("x10.lang.String")
    }

    pub fn throwable(&mut self) -> Type {
        self.library_type("x10.lang.CheckedThrowable")
    }

    pub fn rail_of(&mut self, element: Type) -> Type {
        Type::Class(self.library_class("x10.lang.Rail"), Rc::new([element]))
    }

    /// Whether `ty` is an instance of the library class with this qualified name.
    pub fn is_named(&self, ty: &Type, name: &str) -> bool {
        ty.class().is_some_and(|class| self[class].name == name)
    }

    pub fn rail_element(&self, ty: &Type) -> Option<Type> {
        ty.parts().next().filter(|_| self.is_named(ty, "x10.lang.Rail")).cloned()
    }

    /// A type as messages show it.
    pub fn show(&self, ty: &Type) -> String {
        self.spell(ty, false)
    }

    pub fn show_all<'t>(&self, types: impl IntoIterator<Item = &'t Type>) -> String {
        types.into_iter().map(|ty| self.show(ty)).collect::<Vec<_>>().join(", ")
    }

    /// With `is_qualified`, as `typeName()` gives it.
    pub fn spell(&self, ty: &Type, is_qualified: bool) -> String {
        let list = |types: &[Type]| types.iter().map(|ty| self.spell(ty, is_qualified)).collect::<Vec<_>>().join(",");
        match ty {
            Type::Void => "void".into(),
            Type::Null => "null".into(),
            Type::Primitive(primitive) => {
                format!("{}{}", if is_qualified { "x10.lang." } else { "" }, PRIMITIVES[*primitive as usize].1)
            }
            Type::Class(class, arguments) => {
                let class = &self[*class];
                let name = if is_qualified { &class.name } else { &class.simple_name };
                match &arguments[class.inherited_parameters..] {
                    [] => name.clone(),
                    own => format!("{name}[{}]", list(own)),
                }
            }
            Type::Function(formals, result) => format!("({})=>{}", list(formals), self.spell(result, is_qualified)),
            Type::Parameter(parameter) => self.parameter_names[parameter.0].into(),
            Type::Unknown(feature) => feature.to_string(),
        }
    }

    fn new_parameters(&mut self, names: &'a [ast::Ident], scope: &mut Scope<'a>) -> Vec<ParameterRef> {
        let declare = |name: &'a ast::Ident| {
            let parameter = ParameterRef(self.parameter_names.len());
            self.parameter_names.push(&name.text);
            *scope = scope.with(Entry::Parameter(&name.text, parameter));
            parameter
        };
        names.iter().map(declare).collect()
    }
}
