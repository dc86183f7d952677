//! Which of a release's public members our library models.

use super::{Meaning, Scope, World, spell};
use crate::frontend::LibraryMember;
use crate::source::Span;
use crate::x10::compile::types::{FieldRef, MethodRef, Type, primitive_named, widens};
use crate::x10::real_library::{self, Member};
use crate::x10::syntax::ast::{self, MethodName};

const PACKAGES: [&str; 7] = [
    "x10.array",
    "x10.io",
    "x10.lang",
    "x10.regionarray",
    "x10.util",
    "x10.util.concurrent",
    "x10.util.concurrent.atomic",
];

impl<'a> World<'a> {
    /// Every public member that a public class of the main packages declares.
    pub fn census(&mut self) -> Vec<LibraryMember> {
        let release = self.release;
        let mut classes: Vec<_> = real_library::classes().filter(|class| class.is_in(release)).collect();
        classes.retain(|it| PACKAGES.contains(&real_library::split(it.name).0) && !it.as_definition.contains(release));
        classes.sort_by_key(|class| class.name);
        let mut census = Vec::new();
        for class in classes {
            let ours = self.type_standing_for(class.name);
            for member in class.own_members().iter().filter(|it| it.releases.contains(release) && !it.is_protected) {
                census.push(LibraryMember {
                    class: class.name,
                    member: member.signature.trim_start_matches('.'),
                    is_native: member.is_native,
                    is_modelled: ours.as_ref().is_some_and(|ours| self.models(ours, member)),
                });
            }
        }
        census
    }

    fn type_standing_for(&mut self, qualified: &str) -> Option<Type> {
        let any = self.library_class("x10.lang.Any");
        let scope = Scope::of_file(self[any].scope.file());
        let (package, path) = real_library::split(qualified);
        let mut names = path.split('.');
        let mut found = self.library_types(package, names.next()?, self.release);
        for name in names {
            let name = ast::Ident { text: name.into(), span: Span::default() };
            let outer = Meaning::Types(Some(found).filter(|it| !it.is_empty())?);
            let Ok(Meaning::Types(nested)) = self.meaning_within(&scope, outer, &name) else { return None };
            found = nested;
        }
        let ty = self.qualifier_type(&scope, Some(found).filter(|it| !it.is_empty())?, Span::default()).ok()?;
        ty.unknown().is_none().then_some(ty)
    }

    fn models(&mut self, ty: &Type, real: &Member) -> bool {
        let Some(field) = real.name.strip_prefix('.') else {
            // A field may be read as `p()`.
            let has_defaults = ty.primitive().is_some() || self.is_named(ty, "x10.lang.Any");
            let methods = self.methods_like(ty, real);
            return self.is_built_in(ty, real)
                || real.name == "typeName"
                || (real.formals.is_empty() && self.find_field(ty, real.name).is_some_and(|(it, _)| self.is_open(it)))
                || methods.iter().any(|&it| {
                    !self.only_refuses(it) && (has_defaults || self[self[it].owner].name != "x10.lang.Any")
                });
        };
        let getters = self.methods_like(ty, &Member { name: field, ..real.clone() });
        self.find_field(ty, field).is_some_and(|(it, _)| self.is_open(it))
            || getters.iter().any(|&it| !self.only_refuses(it))
            || ty.class().is_some_and(|class| !self.member_types(class, field).is_empty())
    }

    fn is_open(&self, field: FieldRef) -> bool {
        self[field].modifiers.is_none_or(|it| !it.is_private)
    }

    /// Whether `ty` has a method with the formals of `real`.
    pub(super) fn declares(&mut self, ty: &Type, real: &Member) -> bool {
        self.is_built_in(ty, real) || !self.methods_like(ty, real).is_empty()
    }

    /// The compiler has the operators and conversions of the primitives, and the joining of strings.
    fn is_built_in(&self, ty: &Type, real: &Member) -> bool {
        (real.name.contains("operator") && ty.primitive().is_some())
            || (matches!(real.name, "operator+" | "operator()+this") && self.is_named(ty, "x10.lang.String"))
    }

    fn methods_like(&mut self, ty: &Type, real: &Member) -> Vec<MethodRef> {
        let mut real = real.clone();
        let mut methods = self.methods_spelt(ty, real.name);
        if methods.is_empty() && real.name == "set" && self.release.names_its_operators() {
            let first = real.formals.len().min(1);
            real.formals.rotate_left(first);
            methods = self.methods_spelt(ty, &spell(&MethodName::Set));
        }
        methods.retain(|&method| {
            let formals = self.formals(method);
            let mut pairs = formals.iter().zip(&real.formals);
            formals.len() == real.formals.len()
                && (pairs.clone().all(|(ours, real)| self.stands_for(ours, real))
                    || (pairs.all(|(ours, real)| self.takes(method, ours, real)) && self.gives(method, real.result)))
        });
        methods
    }

    /// Whether a formal of `method` takes a value of the type that the table names so.
    fn takes(&mut self, method: MethodRef, formal: &Type, real: &str) -> bool {
        match (formal, primitive_named(real)) {
            (Type::Parameter(own), _) if self[method].type_parameters.contains(own) => true,
            (Type::Primitive(wide), Some(narrow)) => widens(narrow, *wide),
            _ => self.is_named(formal, "x10.lang.Any") || self.stands_for(formal, real),
        }
    }

    /// A wider method does not stand in if its result is wider too.
    fn gives(&mut self, method: MethodRef, real: &str) -> bool {
        let result = self.result(method);
        result.primitive().is_none() || primitive_named(real).is_none() || self.stands_for(&result, real)
    }

    fn methods_spelt(&mut self, ty: &Type, name: &str) -> Vec<MethodRef> {
        if name == "this" {
            return self.constructors(ty).iter().filter_map(|it| it.method()).collect();
        }
        let classes: Vec<_> = self.supertypes(ty).iter().filter_map(|owner| self.class_of(owner)).collect();
        let methods = classes.iter().flat_map(|&class| &self[class].methods).copied();
        methods.filter(|&it| spell(self[it].name) == name && !self[it].has(|it| it.is_private)).collect()
    }

    /// Whether all that a method does is to end the run as unsupported.
    fn only_refuses(&self, method: MethodRef) -> bool {
        let Some(syntax) = self[method].syntax() else { return false };
        let Some(body) = &syntax.body else { return syntax.modifiers.is_native && self[method].builtin().is_none() };
        let text = self.sources.text(body.span).trim_start_matches(['{', ' ', '\n']);
        text.trim_start_matches("return ").starts_with("Machine.unsupported")
    }
}
