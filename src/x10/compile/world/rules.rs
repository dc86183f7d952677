//! The rules about a class as a whole.

use super::{Candidate, World, spell};
use crate::source::Diagnostic;
use crate::x10::compile::types::{ClassRef, FieldRef, MethodRef, Type};
use crate::x10::release::{Release, Releases};
use crate::x10::syntax::ast::{ClassKind, MethodName};
use rustc_hash::FxHashSet;

/// A static field with one of these is meant to be the same at every place.
const SPANS_PLACES: [&str; 5] = [
    "x10.lang.GlobalRef",
    "x10.lang.GlobalCell",
    "x10.lang.PlaceLocalHandle",
    "x10.regionarray.DistArray",
    "x10.regionarray.RemoteArray",
];

impl World<'_> {
    pub(super) fn check_class(&mut self, class: ClassRef) {
        self.header(class);
        if self[class].syntax.is_some_and(|syntax| !syntax.variances.is_empty()) && self.release.counts_in_ints() {
            self.doubt(self[class].span, Releases::matching("2.1"));
        }
        let mut names = FxHashSet::default();
        for field in self[class].fields.clone() {
            if !self[field].is_hidden() && !self[field].is_script_local() {
                if !names.insert(self[field].name) {
                    self.complain(self[field].span, format!("the field `{}` is declared twice", self[field].name));
                }
                self.check_field(field);
            }
        }
        for method in self.methods_of(class) {
            self.body(method);
        }
        self.bounds = self.promised_bounds(&self[class].scope.clone());
        for method in self[class].methods.clone() {
            self.check_method(method);
        }
        if !self[class].is_abstract() && self[class].primitive.is_none() {
            self.check_complete(class);
        }
        self.bounds.clear();
    }

    /// The declared methods, and those that stand for initialisers.
    fn methods_of(&self, class: ClassRef) -> Vec<MethodRef> {
        let fields = self[class].fields.iter().map(|&field| &self[field]).filter(|field| !field.is_script_local());
        let initializers = fields.flat_map(|field| [field.initializer, field.reinitializer]).flatten();
        initializers.chain(self[class].methods.iter().copied()).collect()
    }

    fn check_field(&mut self, field: FieldRef) {
        let ty = self.field_type(field);
        if self[field].is_static
            && self.release.counts_in_ints()
            && SPANS_PLACES.iter().any(|it| self.is_named(&ty, it))
        {
            self.doubt(self[field].span, Release::all().filter(|it| it.broadcasts_statics()).collect());
        }
        let entry = &self[field];
        let is_in_struct = self[entry.owner].kind == ClassKind::Struct && !entry.is_static;
        let (span, owner) = (entry.span, entry.owner);
        if entry.is_static && entry.is_var {
            self.complain(span, "a static field cannot be a `var`; keep the value in a `Cell`");
        } else if entry.is_static && entry.initializer.is_none() && !entry.has_annotation("Native") {
            self.complain(span, "a static field needs a value");
        } else if is_in_struct && entry.is_var {
            self.complain(span, "a field of a struct cannot be a `var`");
        } else if is_in_struct && self.embeds(&ty, owner, &mut Vec::new()) {
            self.complain(span, "a struct cannot contain itself");
        }
    }

    fn embeds(&mut self, ty: &Type, wanted: ClassRef, open: &mut Vec<ClassRef>) -> bool {
        let Some(class) = ty.class().filter(|it| self[*it].kind == ClassKind::Struct && !open.contains(it)) else {
            return false;
        };
        open.push(class);
        let fields = self.instance_fields(ty);
        let found = class == wanted
            || fields
                .iter()
                .any(|(field, ty)| !self[*field].has_annotation("Uncopied") && self.embeds(ty, wanted, open));
        open.pop();
        found
    }

    fn check_method(&mut self, method: MethodRef) {
        let (class, name, span) = (self[method].owner, self[method].name, self[method].span);
        let this = self.self_type(class);
        let own = self.candidate(method, &this);
        if own.formals.iter().any(|formal| formal.unknown().is_some()) {
            return;
        }
        let is_conversion = matches!(name, MethodName::ImplicitConversion | MethodName::ExplicitConversion);
        let first = self.own_methods(&this, name).into_iter().find(|other| other.has_signature_of(&own));
        if !is_conversion && first.is_some_and(|first| first.callee != own.callee) {
            self.complain(span, format!("`{}({})` is declared twice", spell(name), self.show_all(own.formals.iter())));
        }
        if self[method].is_abstract() && !self[class].is_abstract() {
            self.complain(span, format!("`{}` needs a body, since its class is not abstract", spell(name)));
        }
        if self[method].is_static || self[method].is_constructor() {
            return;
        }
        for parent in self.supertypes(&this).iter().skip(1) {
            for inherited in self.own_methods(parent, name) {
                if own.has_signature_of(&inherited) {
                    self.check_override(method, &inherited);
                }
            }
        }
    }

    fn check_override(&mut self, method: MethodRef, inherited: &Candidate) {
        let (name, span) = (spell(self[method].name), self[method].span);
        let expected = match (inherited.method(), &inherited.owner) {
            (Some(other), _) if self[other].is_static || self[other].has(|it| it.is_private) => return,
            (Some(other), owner) if self[other].has(|it| it.is_final) => {
                return self.complain(span, format!("`{name}` is final in `{}`", self.show(owner)));
            }
            (Some(other), owner) => {
                let own: Vec<Type> = self[method].type_parameters.iter().copied().map(Type::Parameter).collect();
                let result = self.result(other);
                self.substitution(owner).with(&inherited.type_parameters, &own).apply(&result)
            }
            (None, function) => function.parts().last().cloned().unwrap_or(Type::Void),
        };
        let result = self.result(method);
        let class_bounds = std::mem::take(&mut self.bounds);
        self.bounds = self.promised_bounds(&self[method].scope.clone());
        let is_excused = self.is_old_library_type(self[method].owner, &inherited.owner) && self.was(&expected, &result);
        if !is_excused && !self.is_subtype(&result, &expected) && result.unknown().or(expected.unknown()).is_none() {
            let (result, expected, owner) = (self.show(&result), self.show(&expected), self.show(&inherited.owner));
            self.complain(span, format!("`{name}` returns {result}, but in `{owner}` it returns {expected}"));
        }
        self.bounds = class_bounds;
    }

    /// The older library had Ints where ours has Longs, so an old class may not fit its parent.
    fn is_old_library_type(&self, class: ClassRef, parent: &Type) -> bool {
        self.file(self[class].scope.file()).release.counts_in_ints()
            && parent.class().is_some_and(|it| self.is_library(it))
    }

    /// A class that can have instances implements all that it inherits.
    fn check_complete(&mut self, class: ClassRef) {
        let this = self.self_type(class);
        let parents = self.supertypes(&this);
        if parents.iter().any(|parent| parent.unknown().is_some()) {
            return;
        }
        for parent in &parents[1..parents.len() - 1] {
            let mut wanted = Vec::new();
            match parent.class() {
                None => wanted.extend(self.own_methods(parent, &MethodName::Apply)),
                Some(owner) => {
                    for method in self[owner].methods.clone() {
                        if self[method].is_abstract() {
                            wanted.push(self.candidate(method, parent));
                        }
                    }
                }
            }
            for method in wanted {
                let name = method.method().map_or(&MethodName::Apply, |method| self[method].name);
                let is_given = self.implementation(&this, name, &method).is_some()
                    || self.bridge_for(&this, &method).is_some()
                    || self.default_implementation(&this, name, &method).is_some()
                    || method.formals.iter().any(|formal| formal.unknown().is_some());
                let has_apply = *name == MethodName::Apply
                    && !self.find_methods(&this, &MethodName::Named("apply".into())).is_empty();
                if is_given || (self.is_old_library_type(class, parent) && !has_apply) {
                    continue;
                }
                let signature = format!("{}({})", spell(name), self.show_all(method.formals.iter()));
                let message =
                    format!("`{}` does not implement `{signature}` of `{}`", self.show(&this), self.show(parent));
                let releases = if has_apply {
                    Release::all().filter(|it| it.names_its_operators()).collect()
                } else {
                    Releases::NONE
                };
                let problem =
                    self.dated(Diagnostic::at(self[class].span, message), "`apply` for that operator", releases);
                self.report(problem);
            }
        }
    }

    /// What stands in for a method that a class does not declare.
    pub fn default_implementation(&mut self, ty: &Type, name: &MethodName, wanted: &Candidate) -> Option<Fallback> {
        let MethodName::Named(name) = name else { return None };
        match (name.as_str(), &*wanted.formals) {
            ("toString", []) => Some(Fallback::OfAny("toString")),
            ("hashCode", []) => Some(Fallback::OfAny("hashCode")),
            ("typeName", []) => Some(Fallback::OfAny("typeName")),
            ("equals", [other]) if *other == self.any() || !self.is_reference(ty) => Some(Fallback::OfAny("equals")),
            (_, []) => {
                self.find_field(ty, name).map(|it| it.0).filter(|&it| self[it].is_property()).map(Fallback::Getter)
            }
            _ => None,
        }
    }
}

pub enum Fallback {
    /// One of the methods that every value has.
    OfAny(&'static str),
    /// A property implements the method of its name.
    Getter(FieldRef),
}
