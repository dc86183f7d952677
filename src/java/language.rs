//! Java as the commands see it.

use super::classes::Classes;
use super::input::{self, ClassPath};
use super::link::{self, Entry};
use super::places::Places;
use crate::frontend::Particular as Takes;
use crate::frontend::{Compiler, Language, Loading};
use crate::model::TypeVerdict;
use crate::source::Diagnostic;
use crate::vm::bytecode::Program;

pub static JAVA: Language = Language {
    options: &[
        Takes::FurtherPaths,
        Takes::SourcePath,
        Takes::ClassPath,
        Takes::Main,
        Takes::Arguments,
        Takes::Processors,
        Takes::StandardInput,
        Takes::Seed,
        Takes::Timeouts,
        Takes::SpuriousWakeups,
    ],
    // `hb` knows only the order of spawns, finishes and clocks.
    order: None,
    takes_unread: input::is_compiled_or_folder,
    ..Language::compiled_by::<JavaCompiler>("java")
};

struct JavaCompiler;

impl Compiler for JavaCompiler {
    fn compile(mut loading: Loading<'_>) -> Result<Program, Vec<Diagnostic>> {
        let class_path = input::class_path(&mut loading)?;
        link_program(&class_path, loading).map_err(|error| vec![error])
    }

    fn types(_: &Program) -> TypeVerdict {
        TypeVerdict::Untyped
    }
}

fn link_program(class_path: &ClassPath, loading: Loading<'_>) -> Result<Program, Diagnostic> {
    let Loading { sources, files, options, .. } = loading;
    let bytes = boxcar::Vec::new();
    let mut classes = Classes::new(class_path, &bytes);
    let entry = Entry::find(&mut classes, options.main_class.as_deref())?;
    let program = link::link(&mut classes, &mut Places::new(class_path, sources, files), &entry, options)?;
    class_path.vouch_for_what_was_read(sources, files)?;
    Ok(program)
}
