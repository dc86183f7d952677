//! The commands for any language that compiles to the machine's bytecode.

use super::abilities::{Checkable, Observable, Ordered};
use super::language::{Language, Loading};
use crate::model::{Reductions, TypeVerdict};
use crate::order::{Execution, Lines};
use crate::schedule::{Replayed, Sampling, Saved, Simulation};
use crate::search::{Budget, Options, Outcome};
use crate::source::{Diagnostic, SourceMap, Span};
use crate::vm::{self, bytecode};

pub trait Compiler {
    fn compile(loading: Loading<'_>) -> Result<bytecode::Program, Vec<Diagnostic>>;

    /// What the language's static rules say beyond those that `compile` enforces.
    fn types(program: &bytecode::Program) -> TypeVerdict;
}

impl Language {
    /// One that has all that the machine gives.
    pub const fn compiled_by<C: Compiler>(name: &'static str) -> Language {
        Language {
            order: Some(|loading| Ok(load::<C>(loading)?)),
            outcomes: Some(|loading| Ok(load::<C>(loading)?)),
            ..Language::new(name, &Reductions::NAMES, |loading| Ok(load::<C>(loading)?))
        }
    }
}

struct Compiled {
    program: bytecode::Program,
    settings: vm::Settings,
    types: fn(&bytecode::Program) -> TypeVerdict,
}

fn load<C: Compiler>(loading: Loading<'_>) -> Result<Box<Compiled>, Vec<Diagnostic>> {
    let options = loading.options;
    let program = C::compile(loading)?;
    refuse_unknown_variables(&program, options.watching.variables())?;
    let settings = vm::Settings {
        places: options.places,
        arguments: options.arguments.clone(),
        reductions: options.reductions,
        audit: options.audit,
        watching: options.watching.clone(),
    };
    Ok(Box::new(Compiled { program, settings, types: C::types }))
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

impl Checkable for Compiled {
    fn types(&self) -> TypeVerdict {
        (self.types)(&self.program)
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
}

impl Observable for Compiled {
    fn scheduled_execution(&self, sources: &SourceMap, schedule: &[(u32, u32)], budget: &Budget) -> Execution {
        vm::execution(&self.program, sources, &self.settings, Some(schedule), budget)
    }

    fn has_fixed_owners(&self, sources: &SourceMap, budget: &Budget) -> Option<bool> {
        vm::has_fixed_owners(&self.program, sources, &self.settings, budget)
    }
}

impl Ordered for Compiled {
    fn any_execution(&self, sources: &SourceMap, budget: &Budget) -> Execution {
        vm::execution(&self.program, sources, &self.settings, None, budget)
    }

    fn statements(&self) -> Vec<Span> {
        let instructions = self.program.functions.iter().flat_map(|function| function.code.iter().zip(&function.spans));
        instructions.filter(|(op, _)| **op == bytecode::Op::Statement).map(|(_, span)| *span).collect()
    }

    fn side_by_side(&self, sources: &SourceMap, lines: Lines, options: &Options) -> Outcome {
        vm::side_by_side(&self.program, sources, &self.settings, lines, options)
    }
}
