//! Scopes, and the meaning of the names of types and packages.

use super::load::{dotted, qualify};
use super::{Checked, World, error, unsupported};
use crate::source::{Diagnostic, FileId, Span};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::types::{ClassRef, MAX_TYPE_SIZE, ParameterRef, Type, primitive_named};
use crate::x10::real_library;
use crate::x10::release::Release;
use crate::x10::syntax::ast::{self, TypeKind};
use std::rc::Rc;

#[derive(Clone)]
pub enum TypeName<'a> {
    Class(ClassRef),
    Alias(Type),
    Definition(&'a ast::TypeDef, Scope<'a>),
}

/// What a dotted name stands for so far.
pub enum Meaning<'a> {
    Package(String),
    /// Never empty. Types of one name differ in their numbers of arguments.
    Types(Vec<TypeName<'a>>),
}

pub enum Entry<'a> {
    File,
    Class(ClassRef),
    /// The instance and the type parameters beyond this point are out of reach.
    Static,
    Parameter(&'a str, ParameterRef),
    Name(&'a str, TypeName<'a>),
    Guard(&'a [ast::Expr]),
}

/// What is known of types at one point of a file.
#[derive(Clone)]
pub struct Scope<'a>(Rc<Level<'a>>);

struct Level<'a> {
    file: FileId,
    entry: Entry<'a>,
    parent: Option<Scope<'a>>,
}

impl TypeName<'_> {
    pub(super) fn unknown(name: &str) -> Self {
        TypeName::Alias(Type::Unknown(name.into()))
    }

    pub fn class(&self) -> Option<ClassRef> {
        match self {
            TypeName::Class(class) => Some(*class),
            _ => None,
        }
    }
}

impl<'a> Scope<'a> {
    pub(super) fn of_file(file: FileId) -> Scope<'a> {
        Scope(Rc::new(Level { file, entry: Entry::File, parent: None }))
    }

    pub fn with(&self, entry: Entry<'a>) -> Scope<'a> {
        Scope(Rc::new(Level { file: self.0.file, entry, parent: Some(self.clone()) }))
    }

    pub fn file(&self) -> FileId {
        self.0.file
    }

    /// This scope and those around it, from the innermost outwards.
    pub fn levels(&self) -> impl Iterator<Item = &Scope<'a>> {
        std::iter::successors(Some(self), |scope| scope.0.parent.as_ref())
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.levels().map(|scope| &scope.0.entry)
    }

    pub fn classes(&self) -> impl Iterator<Item = ClassRef> {
        self.entries().filter_map(|entry| if let Entry::Class(class) = entry { Some(*class) } else { None })
    }

    pub fn class(&self) -> Option<ClassRef> {
        self.classes().next()
    }

    pub fn has_instance(&self) -> bool {
        matches!(self.entries().find(|entry| matches!(entry, Entry::Class(_) | Entry::Static)), Some(Entry::Class(_)))
    }

    /// The type parameters within reach, from the outermost inwards.
    pub fn parameters(&self) -> Vec<ParameterRef> {
        let reachable = self.entries().take_while(|entry| !matches!(entry, Entry::Static));
        let mut parameters: Vec<_> =
            reachable.filter_map(|entry| if let Entry::Parameter(_, it) = entry { Some(*it) } else { None }).collect();
        parameters.reverse();
        parameters
    }
}

/// Whether a package belongs to X10 or its host, so that a name in it may exist unknown to us.
fn is_foreign(package: &str) -> bool {
    matches!(package.split('.').next(), Some("x10" | "java" | "javax"))
}

impl<'a> World<'a> {
    /// Reports what is wrong with a type, and gives an unknown one in its place.
    pub fn resolve(&mut self, scope: &Scope<'a>, syntax: &'a ast::Type) -> Type {
        let ty = deeper(|| self.try_resolve(scope, syntax));
        self.type_or_unknown(ty)
    }

    /// Resolves type arguments, whose constraints are lost from here on.
    pub fn resolve_all(&mut self, scope: &Scope<'a>, types: &'a [ast::Type]) -> Vec<Type> {
        if !self.file(scope.file()).is_library && types.iter().any(is_constrained) {
            self.assumptions.insert("constraints inside type arguments hold".into());
        }
        types.iter().map(|ty| self.resolve_value_type(scope, ty)).collect()
    }

    pub fn resolve_value_type(&mut self, scope: &Scope<'a>, syntax: &'a ast::Type) -> Type {
        match self.resolve(scope, syntax) {
            Type::Void => self.type_or_unknown(error(syntax.span, "only a result can be `void`")),
            ty => ty,
        }
    }

    pub fn resolve_formal(&mut self, scope: &Scope<'a>, formal: &'a ast::Formal) -> Type {
        match &formal.declared {
            Some(declared) => self.resolve_value_type(scope, &declared.ty),
            None if !formal.components.is_empty() => self.library_type("x10.lang.Point"),
            None => self.type_or_unknown(error(formal.span, "this parameter needs a type")),
        }
    }

    fn try_resolve(&mut self, scope: &Scope<'a>, syntax: &'a ast::Type) -> Checked<Type> {
        match &syntax.kind {
            TypeKind::Void => Ok(Type::Void),
            TypeKind::Function { formals, result, .. } => {
                let formals = formals.iter().map(|formal| self.resolve_formal(scope, formal)).collect();
                Ok(Type::Function(formals, Rc::new(self.resolve(scope, result))))
            }
            TypeKind::Named { path, outer_arguments, type_arguments, arguments, .. } => {
                let names = self.find_types(scope, path, type_arguments.len(), arguments.len())?;
                let (outer, own) = (self.resolve_all(scope, outer_arguments), self.resolve_all(scope, type_arguments));
                if let TypeName::Class(class) = names[0]
                    && (outer.len(), outer.len() + own.len())
                        == (self[class].inherited_parameters, self[class].parameters.len())
                    && !outer.is_empty()
                {
                    return Ok(Type::Class(class, outer.into_iter().chain(own).collect()));
                }
                let ty = self.instantiate(scope, &names[0], own.clone(), syntax.span)?;
                for other in names[1..].iter().filter(|_| !arguments.is_empty()) {
                    if self.instantiate(scope, other, own.clone(), syntax.span)? != ty {
                        return unsupported("type definitions that differ only in the types of their value arguments");
                    }
                }
                Ok(ty)
            }
        }
    }

    /// The types of this name that suit the numbers of type and value arguments, or else the nearest.
    pub fn find_types(
        &mut self,
        scope: &Scope<'a>,
        path: &[ast::Ident],
        types: usize,
        values: usize,
    ) -> Checked<Vec<TypeName<'a>>> {
        let span = path[0].span.to(path[path.len() - 1].span);
        let mut meaning = self.meaning(scope, &path[0], Some((types, values)))?;
        for name in &path[1..] {
            meaning = self.meaning_within(scope, meaning, name)?;
        }
        match meaning {
            Meaning::Types(mut names) if self.has_fit(&names, Some((types, values))) => {
                names.retain(|name| self.suits(name, types, values));
                Ok(names)
            }
            Meaning::Types(names) => Ok(vec![self.best_fit(names, types, values)]),
            Meaning::Package(name) if self.is_unknown_to_us(scope, &name) => unsupported(name),
            Meaning::Package(name) => match self.foreign_import(scope).filter(|_| !is_foreign(&name)) {
                Some(package) => unsupported(format!("{name}, which may come from {package}")),
                None => {
                    Err(self.absent_class(scope, &name, Diagnostic::at(span, format!("cannot find the type `{name}`"))))
                }
            },
        }
    }

    /// Whether a qualified name may exist in X10 or its host, although no release that we know had it.
    pub fn is_unknown_to_us(&self, scope: &Scope<'a>, name: &str) -> bool {
        let (package, path) = real_library::split(name);
        let class = qualify(package, path.split('.').next().unwrap_or_default());
        // The annotations came and went without changing what a program does.
        let is_undated = package.starts_with("x10.compiler") || real_library::releases_of(&class).is_empty();
        is_foreign(name) && (is_undated || self.file(scope.file()).is_library)
    }

    /// A package imported whole whose classes we do not know.
    pub fn foreign_import(&self, scope: &Scope<'a>) -> Option<String> {
        let imports = self.file(scope.file()).unit.imports.iter().filter(|import| import.on_demand);
        imports.map(|import| dotted(&import.path)).find(|name| is_foreign(name) && !real_library::has_package(name))
    }

    fn suits(&self, name: &TypeName, types: usize, values: usize) -> bool {
        match name {
            TypeName::Class(class) => {
                values == 0 && self[*class].parameters.len() - self[*class].inherited_parameters == types
            }
            TypeName::Alias(_) => true,
            TypeName::Definition(syntax, _) => syntax.type_parameters.len() == types && syntax.formals.len() == values,
        }
    }

    pub fn best_fit(&self, mut names: Vec<TypeName<'a>>, types: usize, values: usize) -> TypeName<'a> {
        let exact = names.iter().position(|name| self.suits(name, types, values));
        names.swap_remove(exact.or_else(|| names.iter().position(|name| name.class().is_some())).unwrap_or(0))
    }

    /// What a simple name means when it is no variable. With `arity`, a type that takes other
    /// numbers of arguments does not hide one further out.
    pub fn meaning(
        &mut self,
        scope: &Scope<'a>,
        name: &ast::Ident,
        arity: Option<(usize, usize)>,
    ) -> Checked<Meaning<'a>> {
        let mut found = Vec::new();
        let mut is_static = false;
        for entry in scope.entries() {
            match entry {
                Entry::Static => is_static = true,
                Entry::Parameter(own, _) if *own == name.text && is_static => {
                    return error(name.span, format!("the type parameter `{own}` cannot be used in a static member"));
                }
                Entry::Parameter(own, it) if *own == name.text => found.push(TypeName::Alias(Type::Parameter(*it))),
                Entry::Name(own, meaning) if *own == name.text => found.push(meaning.clone()),
                Entry::Class(class) => found.extend(self.member_types(*class, &name.text)),
                Entry::File => {
                    found.extend(self.file_types(scope, name, arity)?);
                }
                _ => {}
            }
            if self.has_fit(&found, arity) {
                break;
            }
        }
        Ok(if found.is_empty() { Meaning::Package(name.text.clone()) } else { Meaning::Types(found) })
    }

    fn has_fit(&self, found: &[TypeName], arity: Option<(usize, usize)>) -> bool {
        found.iter().any(|name| arity.is_none_or(|(types, values)| self.suits(name, types, values)))
    }

    pub fn meaning_within(&mut self, scope: &Scope<'a>, outer: Meaning<'a>, name: &ast::Ident) -> Checked<Meaning<'a>> {
        match outer {
            Meaning::Package(package) => {
                let found = self.package_types(scope, &package, &name.text);
                if !found.is_empty() && package.starts_with("x10.") {
                    self.doubt(name.span, real_library::releases_of(&qualify(&package, &name.text)));
                }
                Ok(if found.is_empty() {
                    Meaning::Package(qualify(&package, &name.text))
                } else {
                    Meaning::Types(found)
                })
            }
            Meaning::Types(names) => {
                let outer = self.qualifier_type(scope, names, name.span)?;
                match outer.class().map(|class| self.member_types(class, &name.text)) {
                    Some(found) if !found.is_empty() => Ok(Meaning::Types(found)),
                    _ => Err(self.missing_member(&outer, &name.text, "type", name.span)),
                }
            }
        }
    }

    /// The type whose static members follow a name. A generic class needs no arguments there.
    pub fn qualifier_type(&mut self, scope: &Scope<'a>, names: Vec<TypeName<'a>>, span: Span) -> Checked<Type> {
        match self.best_fit(names, 0, 0) {
            TypeName::Class(class) => Ok(self.self_type(class)),
            name => self.instantiate(scope, &name, Vec::new(), span),
        }
    }

    pub(super) fn member_types(&mut self, class: ClassRef, name: &str) -> Vec<TypeName<'a>> {
        let mut pending = vec![class];
        let mut next = 0;
        while let Some(&class) = pending.get(next) {
            let own = self[class].member_types.iter().filter(|(own, _)| *own == name);
            let found: Vec<_> = own.map(|(_, meaning)| meaning.clone()).collect();
            if !found.is_empty() {
                return found;
            }
            let header = self.header(class);
            for parent in header.superclass.iter().chain(&header.interfaces).filter_map(Type::class) {
                if !pending.contains(&parent) {
                    pending.push(parent);
                }
            }
            next += 1;
        }
        Vec::new()
    }

    fn package_types(&mut self, scope: &Scope<'a>, package: &str, name: &str) -> Vec<TypeName<'a>> {
        let file = self.file(scope.file());
        let (is_library, release) = (file.is_library, file.release);
        if !package.starts_with("x10.") {
            return self.top_level(package, name, is_library);
        }
        let own = if is_library && primitive_named(name).is_none() {
            self.top_level(package, name, true)
        } else {
            Vec::new()
        };
        if own.is_empty() { self.library_types(package, name, release) } else { own }
    }

    /// Looks through single imports, the file's own package, whole imports and `x10.lang`.
    fn file_types(
        &mut self,
        scope: &Scope<'a>,
        name: &ast::Ident,
        arity: Option<(usize, usize)>,
    ) -> Checked<Vec<TypeName<'a>>> {
        let (span, name) = (name.span, name.text.as_str());
        let file = self.file(scope.file());
        let (imports, package) = (&file.unit.imports, file.package.clone());
        let mut found = Vec::new();
        for import in imports.iter().filter(|it| !it.on_demand && it.path.last().is_some_and(|it| it.text == name)) {
            found.extend(self.imported_types(scope, import)?);
        }
        if !self.has_fit(&found, arity) {
            let mut own = self.package_types(scope, &package, name);
            own.sort_by_key(|name| name.class().is_none_or(|class| self[class].scope.file() != scope.file()));
            found.extend(own);
        }
        let mut wholes = Vec::new();
        for import in imports.iter().filter(|import| import.on_demand) {
            if self.has_fit(&found, arity) {
                break;
            }
            match self.imported(scope, import)? {
                Meaning::Package(package) if self.was_elsewhere(scope, &package, name) => wholes.push(package),
                Meaning::Package(package) => found.extend(self.package_types(scope, &package, name)),
                Meaning::Types(outer) => {
                    for class in outer.iter().filter_map(TypeName::class) {
                        found.extend(self.member_types(class, name));
                    }
                }
            }
        }
        let is_old = self.file(scope.file()).release.counts_in_ints();
        for package in ["x10.lang", "x10.array"].into_iter().take(1 + usize::from(is_old)) {
            if self.was_elsewhere(scope, package, name) {
                wholes.push(package.into());
            } else if !self.has_fit(&found, arity) {
                found.extend(self.package_types(scope, package, name));
            }
        }
        // A class of another release hides nothing, but is better than none.
        for package in wholes {
            if found.is_empty() {
                found = self.package_types(scope, &package, name);
                if !found.is_empty() {
                    // `Void` was the compiler's own, so the table lacks it.
                    let listed = real_library::releases_of(&qualify(&package, name));
                    self.doubt(span, if name == "Void" { Release::OLDEST.into() } else { listed });
                }
            }
        }
        Ok(found)
    }

    /// Whether `package` is one of X10's, and has no such class in the release of a user's file.
    fn was_elsewhere(&self, scope: &Scope<'a>, package: &str, name: &str) -> bool {
        let file = self.file(scope.file());
        let is_unknown = |real: &real_library::Class| !real.is_in(file.release);
        !file.is_library
            && package.starts_with("x10.")
            && real_library::class(&qualify(package, name)).is_none_or(is_unknown)
            && real_library::has_package(package)
    }

    fn imported(&mut self, scope: &Scope<'a>, import: &ast::Import) -> Checked<Meaning<'a>> {
        let root = Meaning::Package(String::new());
        import.path.iter().try_fold(root, |outer, name| self.meaning_within(scope, outer, name))
    }

    pub(super) fn imported_types(&mut self, scope: &Scope<'a>, import: &ast::Import) -> Checked<Vec<TypeName<'a>>> {
        match self.imported(scope, import)? {
            Meaning::Types(names) => Ok(names),
            Meaning::Package(name) if self.is_unknown_to_us(scope, &name) => Ok(vec![TypeName::unknown(&name)]),
            Meaning::Package(name) if is_foreign(&name) => {
                Err(self.absent_class(scope, &name, Diagnostic::at(import.span, format!("cannot find `{name}`"))))
            }
            Meaning::Package(name) => Err(Diagnostic::at(import.span, format!("cannot find `{name}`"))
                .note("--source-path names a folder in which to look for packages")
                .into()),
        }
    }

    pub fn instantiate(
        &mut self,
        scope: &Scope<'a>,
        name: &TypeName<'a>,
        arguments: Vec<Type>,
        span: Span,
    ) -> Checked<Type> {
        let expect = |name: &str, count: usize| match arguments.len() {
            given if given == count => Ok(()),
            given => error(span, format!("`{name}` takes {count} type argument{}, not {given}", plural(count))),
        };
        match name {
            TypeName::Alias(ty @ Type::Unknown(_)) => Ok(ty.clone()),
            TypeName::Alias(ty) => expect(&self.show(ty), 0).map(|()| ty.clone()),
            TypeName::Class(class) => {
                let entry = &self[*class];
                expect(&entry.simple_name, entry.parameters.len() - entry.inherited_parameters)?;
                if let Some(primitive) = entry.primitive {
                    return Ok(Type::Primitive(primitive));
                }
                let inherited = self.inherited_arguments(scope, *class)?;
                Ok(Type::Class(*class, inherited.into_iter().chain(arguments).collect()))
            }
            TypeName::Definition(syntax, around) => {
                expect(&syntax.name.text, syntax.type_parameters.len())?;
                self.expansions = if self.expanding.is_empty() { 0 } else { self.expansions + 1 };
                if self.expanding.contains(&syntax.span) {
                    return error(syntax.name.span, format!("the type `{}` is defined by itself", syntax.name.text));
                }
                if self.expansions > MAX_TYPE_SIZE {
                    return error(span, "this type is too large");
                }
                self.expanding.push(syntax.span);
                let ty = self.resolve(&World::definition_scope(syntax, around, arguments), &syntax.body);
                self.expanding.pop();
                if ty.size() > MAX_TYPE_SIZE { error(span, "this type is too large") } else { Ok(ty) }
            }
        }
    }

    /// The type arguments that an inner or local class takes over from the place where it is named.
    pub fn inherited_arguments(&mut self, scope: &Scope<'a>, class: ClassRef) -> Checked<Vec<Type>> {
        let inherited = self[class].parameters[..self[class].inherited_parameters].to_vec();
        let as_types = || inherited.iter().copied().map(Type::Parameter);
        if inherited.is_empty() || scope.parameters().starts_with(&inherited) {
            return Ok(as_types().collect());
        }
        for around in scope.classes() {
            let this = self.self_type(around);
            if let Some(outer) = self[class].enclosing.and_then(|enclosing| self.as_instance_of(&this, enclosing)) {
                let substitution = self.substitution(&outer);
                return Ok(as_types().map(|ty| substitution.apply(&ty)).collect());
            }
        }
        unsupported(format!("naming {} outside its generic enclosing class", self[class].name))
    }

    /// The scope of a type definition's body.
    pub fn definition_scope(syntax: &'a ast::TypeDef, around: &Scope<'a>, arguments: Vec<Type>) -> Scope<'a> {
        let bound = syntax.type_parameters.iter().zip(arguments);
        bound.fold(around.clone(), |scope, (name, ty)| scope.with(Entry::Name(&name.text, TypeName::Alias(ty))))
    }
}

pub fn is_constrained(ty: &ast::Type) -> bool {
    matches!(&ty.kind, TypeKind::Named { arguments, constraint, .. } if !arguments.is_empty() || !constraint.is_empty())
}

fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}
