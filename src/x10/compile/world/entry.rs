//! Checks the user's whole program, and settles its dialect and its entry point.

use super::load::dotted;
use super::{Scope, World};
use crate::source::{Diagnostic, FileId, Span};
use crate::x10::compile::request::Request;
use crate::x10::compile::types::{ClassRef, MethodRef};
use crate::x10::release::Release;
use crate::x10::syntax::ast::{self, MethodName};
use indexmap::IndexSet;
use std::path::Path;

const MAX_ERRORS: usize = 20;

fn is_main(method: &ast::Method) -> bool {
    matches!(&method.name, MethodName::Named(name) if name == "main") && method.formals.len() == 1
}

/// The name of the type that the first `main` takes.
fn main_formal(members: &[ast::Member]) -> Option<&str> {
    members.iter().find_map(|member| match member {
        ast::Member::Class(class) => main_formal(&class.members),
        ast::Member::Method(method) if is_main(method) => match &method.formals[0].declared.as_ref()?.ty.kind {
            ast::TypeKind::Named { path, .. } => path.last().map(|name| name.text.as_str()),
            _ => None,
        },
        _ => None,
    })
}

fn recognize(unit: &ast::Unit) -> Release {
    let is_old_import = |it: &ast::Import| {
        matches!(dotted(&it.path).as_str(), "x10.array.Region" | "x10.array.Dist" | "x10.array.Point")
    };
    let is_old = main_formal(&unit.members) == Some("Array") || unit.imports.iter().any(is_old_import);
    if is_old && unit.new_syntax.is_none() { Release::LAST_WITH_INTS } else { Release::NEWEST }
}

impl World<'_> {
    /// Gives the method at which the program starts.
    pub fn check_program(&mut self, request: &Request) -> Result<MethodRef, Vec<Diagnostic>> {
        let files: IndexSet<FileId> = request.files.iter().copied().collect();
        let units: Vec<_> = files.iter().filter_map(|&file| self.parse(file)).collect();
        self.verdict()?;
        let (Some(&first_file), Some(first)) = (files.first(), units.first()) else {
            return Err(vec![Diagnostic::new("there is no file to compile")]);
        };
        self.finder.set_main_package(&first.package.iter().map(|part| part.text.as_str()).collect::<Vec<_>>());
        self.release = request.releases.first().copied().unwrap_or_else(|| recognize(first));
        if self.release.counts_in_ints() {
            self.assumptions
                .insert("the program is X10 2.1 to 2.3, where plain integers are Ints (see --dialect)".into());
        }
        self.has_old_names = first.old_syntax.is_some();
        if self.has_old_names
            && !self.release.counts_in_ints()
            && request.releases.is_empty()
            && first.new_syntax.is_none()
        {
            self.assumptions
                .insert("plain integers are Longs, as since X10 2.4, despite some older syntax (see --dialect)".into());
        }
        let scripts: Vec<_> = files.iter().zip(units).map(|(&file, unit)| self.enter(file, unit, false)).collect();
        for &script in scripts.iter().flatten() {
            self.body(script);
        }
        self.check_classes(false);
        self.verdict()?;
        self.apply_defines(&request.defines, first_file);
        self.verdict()?;
        match (scripts[0], &request.main_class) {
            (Some(script), None) => Ok(script),
            (_, wanted) => self.find_main(first_file, wanted.as_deref()).map_err(|diagnostic| vec![diagnostic]),
        }
    }

    /// Whether a program that failed to compile deserves a second reading, as X10 2.3.
    pub fn may_be_legacy(&self, first_file: FileId) -> bool {
        let is_undated = self.files.get(&first_file).is_some_and(|file| file.unit.new_syntax.is_none());
        !self.release.counts_in_ints() && self.has_old_names && is_undated
    }

    /// Checks every class of the user's, or of the library, those that checking loads included.
    pub fn check_classes(&mut self, of_library: bool) {
        let mut files = Vec::new();
        let mut next = 0;
        while next < self.classes.len() {
            let class = ClassRef(next);
            next += 1;
            if self.is_library(class) != of_library {
                continue;
            }
            let file = self[class].scope.file();
            if !files.contains(&file) {
                files.push(file);
                for import in self.file(file).unit.imports.iter().filter(|import| !import.on_demand) {
                    if let Err(problem) = self.imported_types(&Scope::of_file(file), import) {
                        self.report(problem);
                    }
                }
            }
            self.check_class(class);
        }
    }

    /// The user's errors so far, in the order of the text.
    fn verdict(&mut self) -> Result<(), Vec<Diagnostic>> {
        let place = |error: &Diagnostic| error.labels.first().map(|(span, _)| *span);
        let in_library = |span: Span| self.files.get(&span.file).is_some_and(|file| file.is_library);
        let mut errors: Vec<_> = self.errors.iter().filter(|it| !place(it).is_some_and(in_library)).cloned().collect();
        errors.sort_by_key(place);
        errors.dedup_by(|one, other| place(one) == place(other) && (place(one).is_some() || one == other));
        if errors.len() > MAX_ERRORS {
            let more = errors.split_off(MAX_ERRORS).len();
            errors[MAX_ERRORS - 1].notes.push(format!("{more} more not shown"));
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    fn find_main(&mut self, file: FileId, wanted: Option<&str>) -> Result<MethodRef, Diagnostic> {
        let string = self.string();
        let mut mains = self.methods_since(0);
        mains.retain(|&it| self[it].is_static && self[it].syntax().is_some_and(is_main));
        mains.retain(|&it| !self.is_library(self[it].owner) && self[it].type_parameters.is_empty());
        mains.retain(|&it| {
            let formal = self.formals(it)[0].clone();
            let is_list = self.is_named(&formal, "x10.lang.Rail") || self.is_named(&formal, "x10.regionarray.Array");
            is_list && formal.parts().eq([&string])
        });
        let owner = |main: &MethodRef| &self[self[*main].owner];
        let names = |mains: &[MethodRef]| mains.iter().map(|it| owner(it).name.as_str()).collect::<Vec<_>>().join(", ");
        let mut chosen = mains.clone();
        let mut prefer = |test: &dyn Fn(&MethodRef) -> bool, is_required: bool| {
            if is_required || chosen.iter().any(test) {
                chosen.retain(test);
            }
        };
        let file_name = &self.sources.file(file).name;
        if let Some(wanted) = wanted {
            prefer(&|main| format!(".{}", owner(main).name).ends_with(&format!(".{wanted}")), true);
            prefer(&|main| owner(main).name == wanted, false);
        } else {
            prefer(&|main| self[*main].span.file == file, true);
            prefer(&|main| owner(main).enclosing.is_none(), false);
            prefer(&|main| Path::new(file_name).file_stem().is_some_and(|it| *it == *owner(main).simple_name), false);
        }
        match (chosen.as_slice(), wanted) {
            ([main], _) => Ok(*main),
            ([], _) => {
                let message = match wanted {
                    Some(class) => format!("--main {class}: no class of that name has a `main`"),
                    None => format!("{file_name} has no `main` and no statements"),
                };
                Err(Diagnostic::new(message).note(match mains.as_slice() {
                    [] => "a program starts at `public static def main(args:Rail[String])`".into(),
                    _ => format!("--main can choose among {}", names(&mains)),
                }))
            }
            _ => Err(Diagnostic::at(self[chosen[1]].span, "several classes have a `main`")
                .note(format!("choose one of {} with --main", names(&chosen)))),
        }
    }
}
