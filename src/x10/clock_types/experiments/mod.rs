//! X10 as the cross-check sees it.

mod enumerate;
mod generate;
mod mutate;
mod printer;
mod sketch;

use super::Checker;
use crate::crosscheck::{Calculus, Examination, Flaw, Property, Random, RuleCounts, Vocabulary};
use crate::model::{Counterexample, Kind, Reductions, TypeVerdict};
use crate::search::Options;
use crate::source::{Diagnostic, FileId, SourceMap, Span};
use crate::vm::{Settings, bytecode, explore};
use crate::x10::compile::{NoOtherFiles, Request, compile};
use sketch::{Node, Scope};
use std::ops::ControlFlow;

const VOCABULARY: Vocabulary = Vocabulary {
    language: "x10",
    premises: &[
        "T-resume.held",
        "T-advance.held",
        "T-advance.alone",
        "T-drop.held",
        "T-drop.atomic",
        "T-phase.held",
        "T-async.held",
        "T-async.distinct",
        "T-finish.dropped",
        "T-finish.closed",
        "T-throw.handler",
    ],
    typing_rules: &[
        "T-make",
        "T-resume",
        "T-advance",
        "T-advanceAll",
        "T-drop",
        "T-phase",
        "T-async",
        "T-finish",
        "T-call",
        "T-throw",
    ],
    reduction_rules: &[],
    is_audited: false,
};

/// The violations that the types rule out.
const UNSAFE: [Kind; 2] = [Kind::ClockError, Kind::Deadlock];

/// Compiles a file, with the other files that it needs.
pub type Compiler = dyn Fn(&mut SourceMap, FileId) -> Result<bytecode::Program, Vec<Diagnostic>> + Sync;

pub struct X10 {
    without: Option<&'static str>,
    compiler: Box<Compiler>,
}

#[derive(Clone)]
pub enum Program {
    Sketch(Vec<Node>),
    Written { file: FileId, name: String, text: String },
}

impl X10 {
    pub fn new(without: Option<&'static str>, compiler: Box<Compiler>) -> X10 {
        X10 { without, compiler }
    }

    /// Each program has its own sources, to which the compiler adds the library's.
    fn compile(&self, program: &Program, sources: &mut SourceMap) -> Result<bytecode::Program, Vec<Diagnostic>> {
        let Program::Written { file, name, text } = program else {
            let request =
                Request { files: vec![sources.add("generated.x10", self.print(program))], ..Request::default() };
            return compile(sources, &mut NoOtherFiles, &request);
        };
        let own = sources.add(name, text);
        let compiled = (self.compiler)(sources, own);
        compiled.map_err(|errors| errors.into_iter().map(|error| relocate(error, sources, own, *file)).collect())
    }
}

/// Makes an error fit for sources that have only the file `own`, and have it as `file`.
fn relocate(mut error: Diagnostic, sources: &SourceMap, own: FileId, file: FileId) -> Diagnostic {
    for (span, text) in std::mem::take(&mut error.labels) {
        if span.file == own {
            error.labels.push((Span { file, ..span }, text));
        } else {
            let (line, column) = sources.line_and_column(span);
            error.notes.push(format!("at {}:{line}:{column} {text}", sources.file(span.file).name));
        }
    }
    if error.labels.is_empty() {
        error.notes.push(format!("in the program {}", sources.file(own).name));
    }
    error
}

impl Calculus for X10 {
    type Program = Program;

    fn vocabulary(&self) -> Vocabulary {
        VOCABULARY
    }

    fn parse(&self, sources: &SourceMap, file: FileId) -> Result<Program, Vec<Diagnostic>> {
        let source = sources.file(file);
        let program = Program::Written { file, name: source.name.clone(), text: source.text.clone() };
        self.compile(&program, &mut SourceMap::default()).map(|_| program)
    }

    fn print(&self, program: &Program) -> String {
        match program {
            Program::Sketch(main) => printer::print(main),
            Program::Written { text, .. } => text.clone(),
        }
    }

    fn size(&self, program: &Program) -> usize {
        match program {
            Program::Sketch(main) => sketch::size(main),
            Program::Written { text, .. } => text.lines().count(),
        }
    }

    fn enumerate(&self, size: usize, visit: &mut dyn FnMut(Program) -> ControlFlow<()>) -> ControlFlow<()> {
        enumerate::blocks(size, &Scope::default(), &mut |main| visit(Program::Sketch(main)))
    }

    fn random(&self, random: &mut Random) -> Program {
        Program::Sketch(generate::well_typed(random))
    }

    fn near_miss(&self, program: &Program, random: &mut Random) -> Program {
        match program {
            Program::Sketch(main) => Program::Sketch(mutate::near_miss(main, random)),
            Program::Written { .. } => program.clone(),
        }
    }

    fn shrink(&self, program: &Program) -> Vec<Program> {
        match program {
            Program::Sketch(main) => mutate::simpler(main).into_iter().map(Program::Sketch).collect(),
            Program::Written { file, name, text } => {
                let written = |text| Program::Written { file: *file, name: name.clone(), text };
                mutate::fewer_lines(text).into_iter().map(written).collect()
            }
        }
    }

    fn examine(&self, program: &Program, options: &Options) -> Result<Examination, Vec<Diagnostic>> {
        let mut sources = SourceMap::default();
        let compiled = self.compile(program, &mut sources)?;
        let mut checker = Checker::new(&compiled, self.without);
        let (types, mut rules) = (checker.run(), RuleCounts::default());
        checker.uses.iter().for_each(|&(rule, _)| rules.count(rule));

        let ignore = Kind::ALL.into_iter().filter(|kind| !UNSAFE.contains(kind)).collect();
        let settings = Settings {
            places: 2,
            arguments: Vec::new(),
            reductions: Reductions::ALL,
            audit: false,
            watching: Default::default(),
        };
        let outcome = explore(&compiled, &sources, &settings, &Options { ignore, ..options.clone() });
        let flaw = |found: &Counterexample| Flaw {
            property: if found.finding.kind == Kind::Deadlock { Property::Progress } else { Property::Safety },
            cause: found.finding.kind.name().into(),
            counterexample: found.clone(),
            sources: Some(sources),
        };
        let flaw = outcome.counterexamples.first().filter(|_| types == TypeVerdict::WellTyped).map(flaw);
        Ok(Examination { types, outcome, flaw, synchronises: false, rules })
    }
}
