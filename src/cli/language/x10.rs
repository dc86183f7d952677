//! X10 behind the seam.

use super::finder::Finder;
use super::{Program, Settings};
use crate::model::TypeVerdict;
use crate::order::{Execution, Lines};
use crate::schedule::{Replayed, Sampling, Saved, Simulation};
use crate::search::{Budget, Options, Outcome};
use crate::source::{Diagnostic, FileId, Files, SourceMap, Span};
use crate::vm::{self, bytecode};
use crate::x10::{clock_types, compile};
use std::path::PathBuf;

struct Compiled {
    program: bytecode::Program,
    settings: vm::Settings,
}

pub fn load(
    sources: &mut SourceMap,
    files: &mut Files,
    file: FileId,
    settings: &Settings,
) -> Result<Box<dyn Program>, Vec<Diagnostic>> {
    let (mut finder, request) = request(sources, files, file, settings)?;
    let program = compile::compile(sources, &mut finder, &request)?;
    refuse_unknown_variables(&program, settings.watching.variables())?;
    let Settings { places, reductions, .. } = *settings;
    let settings = vm::Settings {
        places,
        arguments: settings.arguments.clone(),
        reductions,
        audit: settings.audit,
        watching: settings.watching.clone(),
    };
    Ok(Box::new(Compiled { program, settings }))
}

/// What the compiler needs to read the program.
pub fn request<'f>(
    sources: &mut SourceMap,
    files: &'f mut Files,
    file: FileId,
    settings: &Settings,
) -> Result<(Finder<'f>, compile::Request), Vec<Diagnostic>> {
    let (folders, further): (Vec<_>, Vec<_>) = settings.paths[1..].iter().cloned().partition(|path| path.is_dir());
    let mut named = vec![file];
    for path in further {
        let id = files.read(sources, &path).map_err(|error| vec![error])?;
        if !named.contains(&id) {
            named.push(id);
        }
    }
    let finder =
        Finder::new(files, &settings.paths[0], &folders, &settings.source_path).map_err(|error| vec![error])?;
    let dialect = settings.dialect.as_deref().map(compile::Dialect::of_version);
    let request = compile::Request {
        files: named,
        defines: settings.defines.clone(),
        main_class: settings.main_class.clone(),
        dialect,
        watching: settings.watching.clone(),
        counts_every_statement: settings.counts_every_statement,
    };
    Ok((finder, request))
}

/// Compiles a file that is already in `sources`, and finds what it needs as `load` does.
pub fn compile_file(
    sources: &mut SourceMap,
    file: FileId,
    source_path: &[PathBuf],
) -> Result<bytecode::Program, Vec<Diagnostic>> {
    let path = PathBuf::from(&sources.file(file).name);
    let mut files = Files::holding(&path, file);
    let mut finder = Finder::new(&mut files, &path, &[], source_path).map_err(|error| vec![error])?;
    compile::compile(sources, &mut finder, &compile::Request { files: vec![file], ..Default::default() })
}

fn refuse_unknown_variables(program: &bytecode::Program, names: &[String]) -> Result<(), Vec<Diagnostic>> {
    let fields = || program.classes.iter().filter(|class| !class.is_struct).flat_map(|class| &class.fields);
    let is_known = |name: &str| {
        fields().any(|field| field.name == name) || program.statics.iter().any(|field| field.is_called(name))
    };
    match names.iter().find(|name| !is_known(name)) {
        Some(name) => Err(vec![
            Diagnostic::new(format!("--observe {name}: the program uses no variable of that name"))
                .note("constants and the fields of structs cannot be observed"),
        ]),
        None => Ok(()),
    }
}

impl Program for Compiled {
    fn types(&self, _sources: &SourceMap) -> TypeVerdict {
        clock_types::check(&self.program)
    }

    fn explore(&self, sources: &SourceMap, options: &Options) -> Outcome {
        vm::explore(&self.program, sources, &self.settings, options)
    }

    fn simulate(&self, sources: &SourceMap, sampling: Sampling, options: &Options) -> Simulation {
        vm::simulate(&self.program, sources, &self.settings, sampling, options)
    }

    fn replay(&self, sources: &SourceMap, saved: &Saved, budget: &Budget) -> Replayed {
        vm::replay(&self.program, sources, &self.settings, saved, budget)
    }

    fn execution(&self, sources: &SourceMap, schedule: Option<&[(u32, u32)]>, budget: &Budget) -> Execution {
        vm::execution(&self.program, sources, &self.settings, schedule, budget)
    }

    fn has_fixed_owners(&self, sources: &SourceMap, budget: &Budget) -> Option<bool> {
        vm::has_fixed_owners(&self.program, sources, &self.settings, budget)
    }

    fn statements(&self) -> Vec<Span> {
        let instructions = self.program.functions.iter().flat_map(|function| function.code.iter().zip(&function.spans));
        instructions.filter(|(op, _)| **op == bytecode::Op::Statement).map(|(_, span)| *span).collect()
    }

    fn side_by_side(&self, sources: &SourceMap, lines: Lines, options: &Options) -> Outcome {
        vm::side_by_side(&self.program, sources, &self.settings, lines, options)
    }
}
