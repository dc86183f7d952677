//! Clocks and phasers as the cross-check sees them.

use super::term::Program;
use super::typing::{Derivation, Switches, check_program};
use super::{Dialect, clocks, enumerate, generate, lower::lower, mutate, parser, phasers, printer, program, semantics};
use crate::crosscheck::{Calculus, Examination, Random, RuleCounts, Vocabulary, examine};
use crate::model::{Reductions, Rules};
use crate::search::Options;
use crate::source::{Diagnostic, FileId, SourceMap};
use std::ops::ControlFlow;

pub struct Phased {
    dialect: Dialect,
    switches: Switches,
}

impl Phased {
    pub fn new(dialect: Dialect, rules: Rules, without: Option<&'static str>) -> Phased {
        Phased { dialect, switches: Switches { rules, without } }
    }
}

impl Calculus for Phased {
    type Program = Program;

    fn vocabulary(&self) -> Vocabulary {
        self.dialect.pick(clocks::VOCABULARY, phasers::VOCABULARY)
    }

    fn parse(&self, sources: &SourceMap, file: FileId) -> Result<Program, Vec<Diagnostic>> {
        parser::parse(self.dialect, file, &sources.file(file).text).map_err(|error| vec![error])
    }

    fn print(&self, program: &Program) -> String {
        printer::print(self.dialect, program)
    }

    fn size(&self, program: &Program) -> usize {
        program.body.size()
    }

    fn enumerate(&self, size: usize, visit: &mut dyn FnMut(Program) -> ControlFlow<()>) -> ControlFlow<()> {
        enumerate::programs(self.dialect, size, &mut |body| visit(body.into()))
    }

    fn random(&self, random: &mut Random) -> Program {
        generate::well_typed(self.dialect, random).into()
    }

    fn near_miss(&self, program: &Program, random: &mut Random) -> Program {
        Program { parameters: program.parameters.clone(), body: mutate::near_miss(self.dialect, &program.body, random) }
    }

    fn shrink(&self, program: &Program) -> Vec<Program> {
        let variants = mutate::simpler(&program.body).into_iter();
        variants.map(|body| Program { parameters: program.parameters.clone(), body }).collect()
    }

    fn examine(&self, program: &Program, options: &Options) -> Result<Examination, Vec<Diagnostic>> {
        let code = lower(self.dialect, program, &[])?;
        let wanted = Derivation { uses: Some(RuleCounts::default()), ..Derivation::default() };
        let Derivation { complaints, uses, .. } = check_program(&code, self.switches, wanted);
        let types = program::verdict(&code, &complaints[..complaints.len().min(1)]);
        Ok(examine(
            &semantics::machine(&code, self.switches, Reductions::NONE),
            types,
            uses.unwrap_or_default(),
            options,
        ))
    }
}
