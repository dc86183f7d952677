//! Checks the user's whole program, and finds its entry point.

use super::load::is_script;
use super::{File, Lazy, Scope, World};
use crate::source::{Diagnostic, FileId, Span};
use crate::x10::compile::dialect::Reading;
use crate::x10::compile::request::Request;
use crate::x10::compile::tree::{Body, Expr, Local, LocalRef};
use crate::x10::compile::types::{ClassRef, MethodRef};
use crate::x10::release::{Release, Releases};
use crate::x10::syntax::ast::{self, MethodName};
use crate::x10::syntax::{SYNTAX_ERROR, obsolete_form};
use indexmap::IndexSet;
use std::path::Path;
use std::rc::Rc;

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

fn abridged(mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    if errors.len() > MAX_ERRORS {
        let more = errors.split_off(MAX_ERRORS).len();
        errors[MAX_ERRORS - 1].notes.push(format!("{more} more not shown"));
    }
    errors
}

impl World<'_> {
    /// Checks the program as one of this world's release. Gives up once it has more than `budget` errors.
    pub fn read(&mut self, request: &Request, budget: usize) -> Reading {
        self.defined_names = request.defined_names.clone();
        let files: IndexSet<FileId> = request.files.iter().copied().collect();
        let units: Vec<_> = files.iter().filter_map(|&file| self.parse(file, self.release)).collect();
        if let Some(first) = units.first().filter(|_| units.len() == files.len()) {
            self.evidence.is_script = is_script(first);
            self.evidence.has_old_main = main_formal(&first.members) == Some("Array");
            self.evidence.has_old_syntax = first.old_syntax.is_some();
            self.evidence.starts_new = first.new_syntax.is_some();
            let is_too_new = self.evidence.has_old_main && !self.evidence.starts_new && !self.release.counts_in_ints();
            if !is_too_new || request.releases.is_some() {
                self.finder.set_main_package(&first.package.iter().map(|part| part.text.as_str()).collect::<Vec<_>>());
                self.state_release(request);
                let scripts: Vec<_> = files.iter().zip(units).map(|(&id, unit)| self.enter(id, unit, false)).collect();
                for &script in scripts.iter().flatten() {
                    self.body(script);
                }
                self.script = scripts[0];
                self.check_classes(false, budget);
            }
        }
        let mut errors = self.user_errors();
        if self.evidence.has_syntax_error {
            // The others may all follow from a file that could not be read.
            errors.retain(|error| error.message.starts_with(SYNTAX_ERROR));
        }
        Reading { release: self.release, errors, evidence: std::mem::take(&mut self.evidence) }
    }

    fn state_release(&mut self, request: &Request) {
        let (release, evidence) = (self.release, &self.evidence);
        let may_be_old = evidence.has_old_syntax && !evidence.starts_new && request.releases.is_none();
        let assumption = match release.counts_in_ints() {
            true => format!("the program is X10 {release}, and as in all of X10 2.1 to 2.3 plain integers are Ints"),
            false if release != Release::NEWEST => format!("the program is X10 {release}"),
            false if may_be_old => "plain integers are Longs, as since X10 2.4, despite some older syntax".into(),
            false => return,
        };
        self.assumptions.insert(format!("{assumption} (see --dialect)"));
    }

    /// The errors of a program that fits no release. One of X10 2.0 instead gets a `main` that is unsupported.
    pub fn refuse(&mut self, best: Reading, request: &Request) -> Result<MethodRef, Vec<Diagnostic>> {
        let place = |error: &Diagnostic| error.labels.first().map(|(span, _)| *span);
        let files: IndexSet<FileId> = best.errors.iter().filter_map(place).map(|span| span.file).collect();
        let form = files.iter().find_map(|&file| obsolete_form(file, &self.sources.file(file).text));
        let name =
            best.dated_errors().find(|(_, releases)| *releases == Releases::OBSOLETE && !best.evidence.starts_new);
        let name =
            name.and_then(|(error, _)| place(error)).map(|span| (span, format!("`{}`", self.sources.text(span))));
        // These also parse as calls.
        let is_keyword = |span: &Span| matches!(self.sources.text(*span), "foreach" | "await" | "future");
        let keyword =
            best.errors.iter().filter(|it| it.message.starts_with("cannot find")).filter_map(place).find(is_keyword);
        let keyword =
            keyword.filter(|_| !best.evidence.starts_new).map(|it| (it, format!("`{}`", self.sources.text(it))));
        let form = form.filter(|_| best.evidence.has_syntax_error).map(|(span, form)| (span, form.into()));
        let sign = form.or(name).or(keyword);
        if let Some((span, sign)) = sign.filter(|_| !best.evidence.is_script) {
            return Ok(self.unsupported_main(format!("X10 2.0 or older, which had {sign}"), span));
        }
        let mut errors = best.errors;
        if best.release != Release::NEWEST && request.releases.is_none() {
            errors[0]
                .notes
                .push(format!("the program is read as X10 {}, which it fits best (see --dialect)", best.release));
        }
        Err(abridged(errors))
    }

    fn unsupported_main(&mut self, feature: String, span: Span) -> MethodRef {
        let any = self.library_class("x10.lang.Any");
        let unit = self.file(self[any].scope.file()).unit;
        self.files.insert(span.file, File { unit, package: String::new(), is_library: false, release: self.release });
        let class = self.new_class("script", span, &Scope::of_file(span.file));
        let main = self.new_script(class, &[]);
        let arguments = Local {
            name: String::new(),
            ty: self.formals(main)[0].clone(),
            is_var: false,
            is_shared: false,
            is_uncopied: false,
            span,
        };
        let block = Expr::unsupported(feature.into(), span).into_statement();
        self[main].body = Lazy::Done(Rc::new(Body { locals: vec![arguments], parameters: vec![LocalRef(0)], block }));
        self.assumptions.clear();
        self.statements.clear();
        main
    }

    /// The method at which the program starts.
    pub fn entry_point(&mut self, request: &Request) -> Result<MethodRef, Vec<Diagnostic>> {
        let Some(&first_file) = request.files.first() else {
            return Err(vec![Diagnostic::new("there is no file to compile")]);
        };
        let is_tested = |name: &&String| {
            let mut files = self.files.iter().filter(|(_, file)| !file.is_library);
            files.any(|(&id, _)| self.sources.file(id).text.contains(&format!("\"{name}\"")))
        };
        if let Some(name) = request.defined_names.iter().find(|name| !is_tested(name)) {
            return Err(vec![Diagnostic::new(format!("--ifdef {name}: the program never tests that name"))]);
        }
        match (self.script, &request.main_class) {
            (Some(script), None) => Ok(script),
            (_, wanted) => self.find_main(first_file, wanted.as_deref()).map_err(|diagnostic| vec![diagnostic]),
        }
    }

    /// Checks every class of the user's, or of the library, those that checking loads included.
    pub fn check_classes(&mut self, of_library: bool, budget: usize) {
        let mut files = Vec::new();
        let mut next = 0;
        while next < self.classes.len() && (self.errors.len() <= budget || self.user_errors().len() <= budget) {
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
    fn user_errors(&self) -> Vec<Diagnostic> {
        let place = |error: &Diagnostic| error.labels.first().map(|(span, _)| *span);
        let in_library = |span: Span| self.files.get(&span.file).is_some_and(|file| file.is_library);
        let mut errors: Vec<_> = self.errors.iter().filter(|it| !place(it).is_some_and(in_library)).cloned().collect();
        errors.sort_by_key(place);
        errors.dedup_by(|one, other| place(one) == place(other) && (place(one).is_some() || one == other));
        errors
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
