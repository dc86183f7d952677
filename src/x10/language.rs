//! X10 as the commands see it.

use super::{clock_types, loading, prove};
use crate::crosscheck::Crosscheck;
use crate::frontend::Particular::{
    Arguments, Dialect, FurtherPaths, Ifdef, Main, Places, Seed, SourcePath, StandardInput,
};
use crate::frontend::{Compiler, CrosscheckOptions, Language, Loading};
use crate::model::TypeVerdict;
use crate::source::Diagnostic;
use crate::vm::bytecode::Program;

pub static X10: Language = Language {
    options: &[FurtherPaths, SourcePath, Main, Dialect, Ifdef, Arguments, Places, StandardInput, Seed],
    prove: Some(|loading, parameters| prove::load(loading, parameters, X10.load)),
    library: Some(loading::library),
    crosscheck: Some(crosscheck),
    ..Language::compiled_by::<X10Compiler>("x10")
};

struct X10Compiler;

impl Compiler for X10Compiler {
    fn compile(loading: Loading<'_>) -> Result<Program, Vec<Diagnostic>> {
        loading::compile_program(loading)
    }

    fn types(program: &Program) -> TypeVerdict {
        clock_types::check(program)
    }
}

fn crosscheck(options: CrosscheckOptions<'_>) -> Box<dyn Crosscheck> {
    let roots = options.source_path.to_vec();
    Box::new(clock_types::X10::new(
        options.without,
        Box::new(move |sources, file| loading::compile_file(sources, file, &roots)),
    ))
}
