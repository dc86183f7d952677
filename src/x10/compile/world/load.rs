//! Brings in source files when one of their classes is first named.

use super::declarations::Role;
use super::{Field, File, MAX_NAMES, Scope, TypeName, World};
use crate::source::{FileId, Span};
use crate::x10::compile::types::{ClassRef, MethodRef};
use crate::x10::release::{Release, Releases};
use crate::x10::syntax::ast;
use crate::x10::{library, real_library};

pub fn qualify(prefix: &str, name: &str) -> String {
    if prefix.is_empty() { name.into() } else { format!("{prefix}.{name}") }
}

pub fn dotted(path: &[ast::Ident]) -> String {
    path.iter().map(|part| part.text.as_str()).collect::<Vec<_>>().join(".")
}

pub fn is_script(unit: &ast::Unit) -> bool {
    !unit.statements.is_empty()
        || unit.members.iter().any(|it| matches!(it, ast::Member::Field(_) | ast::Member::Method(_)))
}

impl<'a> World<'a> {
    pub(super) fn parse(&mut self, file: FileId, release: Release) -> Option<&'a ast::Unit> {
        match self.units.parse(self.sources, file, release) {
            Ok(unit) => Some(unit),
            Err(diagnostic) => {
                self.evidence.has_syntax_error |= !self.sources.file(file).name.starts_with("<library>");
                self.errors.push(diagnostic.clone());
                None
            }
        }
    }

    /// Declares what a file holds. Gives the method made of a script's statements.
    pub(super) fn enter(&mut self, id: FileId, unit: &'a ast::Unit, is_library: bool) -> Option<MethodRef> {
        let is_newer = is_library || (unit.new_syntax.is_some() && self.release.counts_in_ints());
        let release = if is_newer { Release::NEWEST } else { self.release };
        let package = dotted(&unit.package);
        self.files.insert(id, File { unit, package: package.clone(), is_library, release });
        self.evidence.has_new_syntax |= !is_library && unit.new_syntax.is_some();
        if let Some(sum) = unit.range_in_sum.filter(|_| release.counts_in_ints()) {
            self.doubt(sum, Releases::up_to(Release::of(1, 1)));
        }
        let scope = Scope::of_file(id);
        if is_script(unit) {
            return self.enter_script(unit, &scope);
        }
        for member in &unit.members {
            if !self.exists(id, &member.modifiers().annotations) {
                continue;
            }
            let (name, meaning) = match member {
                ast::Member::Class(class) => (&class.name, TypeName::Class(self.declare_class(class, &scope))),
                ast::Member::TypeDef(definition) => (&definition.name, TypeName::Definition(definition, scope.clone())),
                ast::Member::Field(_) | ast::Member::Method(_) => continue,
            };
            let known = self.top_level.entry(qualify(&package, &name.text)).or_default();
            let is_class = |meaning: &TypeName| matches!(meaning, TypeName::Class(_));
            // Files that are loaded on demand may each have a private helper of the same name.
            let earlier = known.iter().find_map(TypeName::class).filter(|_| is_class(&meaning));
            known.push(meaning);
            if earlier.is_some_and(|earlier| self[earlier].scope.file() == id) {
                self.complain(name.span, format!("`{}` is declared twice", name.text));
            }
        }
        None
    }

    /// A script is a class whose members are all static.
    fn enter_script(&mut self, unit: &'a ast::Unit, scope: &Scope<'a>) -> Option<MethodRef> {
        let span = unit.statements.first().map_or(Span::new(scope.file(), 0, 0), |first| first.head);
        let class = self.new_class("script", span, scope);
        for member in self.within_limit(&unit.members, span) {
            self.declare_member(class, member, true);
        }
        for statement in &unit.statements {
            let ast::StmtKind::Locals(locals) = &statement.kind else { continue };
            for ast::Local { formal, initializer } in locals {
                if !self.exists(scope.file(), &formal.annotations) {
                    continue;
                }
                let Some(name) = formal.name.as_ref().filter(|_| self[class].fields.len() < 2 * MAX_NAMES) else {
                    continue;
                };
                let field = Field::new(class, &name.text, name.span, Role::ScriptLocal);
                let value = initializer.as_ref().filter(|value| !formal.is_var && looks_constant(value));
                self.add_field(Field { declared: formal.declared.as_ref(), ..field }, value);
            }
        }
        (!unit.statements.is_empty()).then(|| self.new_script(class, &unit.statements))
    }

    /// The top-level classes and type definitions with this name.
    pub fn top_level(&mut self, package: &str, name: &str, for_library: bool) -> Vec<TypeName<'a>> {
        let qualified = qualify(package, name);
        if !self.top_level.contains_key(&qualified) && self.searched.insert(qualified.clone()) {
            if let Some(text) = library::source(&qualified) {
                let file = self.units.library_file(self.sources, &qualified, text);
                self.load(file, true);
            } else if !for_library && !real_library::releases_of(&qualified).contains(self.release) {
                let package: Vec<&str> = package.split('.').filter(|part| !part.is_empty()).collect();
                match self.finder.find(self.sources, &package, name) {
                    Ok(Some(file)) if !self.files.contains_key(&file) => self.load(file, false),
                    Ok(_) => {}
                    Err(diagnostic) => self.errors.push(diagnostic),
                }
            }
        }
        self.top_level.get(&qualified).cloned().unwrap_or_default()
    }

    fn load(&mut self, file: FileId, is_library: bool) {
        // A script beside the program declares nothing that others could name.
        let release = if is_library { Release::NEWEST } else { self.release };
        if let Some(unit) = self.parse(file, release).filter(|unit| !is_script(unit)) {
            self.enter(file, unit, is_library);
        }
    }

    /// One of the classes that the compiler itself relies on.
    pub fn library_class(&mut self, qualified: &str) -> ClassRef {
        let own = |world: &World, known: &[TypeName]| {
            known.iter().filter_map(TypeName::class).find(|&class| world.is_library(class))
        };
        if let Some(class) = self.top_level.get(qualified).and_then(|known| own(self, known)) {
            return class;
        }
        // The user may have declared a class of the same name.
        let theirs = self.top_level.remove(qualified).unwrap_or_default();
        let (package, name) = qualified.rsplit_once('.').unwrap_or_default();
        let ours = self.top_level(package, name, true);
        self.top_level.entry(qualified.into()).or_default().extend(theirs);
        own(self, &ours).unwrap_or_else(|| panic!("the library lacks {qualified}: {:?}", self.errors))
    }
}

/// Whether an expression has the form of a constant.
fn looks_constant(expr: &ast::Expr) -> bool {
    use ast::ExprKind::*;
    match &expr.kind {
        Literal(_) | Name(_) => true,
        Field { target: operand, .. } | Prefix { operand, .. } | Cast { operand, .. } => looks_constant(operand),
        Binary { left, right, .. } => looks_constant(left) && looks_constant(right),
        Conditional { condition, then, otherwise } => [condition, then, otherwise].iter().all(|it| looks_constant(it)),
        _ => false,
    }
}
