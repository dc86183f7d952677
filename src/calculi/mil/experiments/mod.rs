//! MIL for the cross-check.

mod draft;
mod enumerate;
mod generate;
mod mutate;
mod shrink;

use super::machine::state::State;
use super::machine::{self, Action, Machine, Settings};
use super::syntax::{self, Atom, Block, Instruction, Operand, Program, Signature, Slot};
use super::types::{self, Premises, StateTyping, Typing};
use crate::crosscheck::{self, Audited, Calculus, Examination, Random, RuleCounts, Vocabulary};
use crate::model::{Reductions, Rules, TypeVerdict, Wrapped, Wrapper};
use crate::search::Options;
use crate::source::{Diagnostic, FileId, SourceMap};
use indexmap::IndexSet;
use std::ops::ControlFlow;

pub struct Mil {
    premises: Premises,
    settings: Settings,
}

impl Mil {
    /// `without` names a premise to drop.
    pub fn new(rules: Rules, without: Option<&str>, processors: Option<usize>) -> Mil {
        let premises = without.into_iter().fold(Premises::of(rules), Premises::without);
        Mil { premises, settings: Settings { rules, processors, reductions: Reductions::NONE } }
    }
}

impl Calculus for Mil {
    type Program = Program;

    fn vocabulary(&self) -> Vocabulary {
        Vocabulary {
            language: "mil",
            is_audited: true,
            premises: Premises::names(self.settings.rules),
            typing_rules: types::RULE_NAMES,
            reduction_rules: machine::RULE_NAMES,
        }
    }

    fn parse(&self, sources: &SourceMap, file: FileId) -> Result<Program, Vec<Diagnostic>> {
        syntax::parse(file, &sources.file(file).text).map_err(|error| vec![error])
    }

    fn print(&self, program: &Program) -> String {
        program.to_string()
    }

    fn size(&self, program: &Program) -> usize {
        program.blocks.iter().map(|block| block.body.len()).sum()
    }

    fn enumerate(&self, size: usize, visit: &mut dyn FnMut(Program) -> ControlFlow<()>) -> ControlFlow<()> {
        enumerate::programs(size, visit)
    }

    fn random(&self, random: &mut Random) -> Program {
        generate::program(self.premises, random)
    }

    fn near_miss(&self, program: &Program, random: &mut Random) -> Program {
        mutate::near_miss(program, random)
    }

    fn shrink(&self, program: &Program) -> Vec<Program> {
        shrink::variants(program, self.premises)
    }

    fn examine(&self, program: &Program, options: &Options) -> Result<Examination, Vec<Diagnostic>> {
        let typing = Typing::new(program, self.premises);
        let mut rules = RuleCounts::default();
        typing.applied.iter().for_each(|rule| rules.count(rule));
        let annotated = typing.annotated();
        let program = annotated.as_ref().unwrap_or(program);
        let model =
            Typed { machine: Machine::new(program, self.settings), typing: StateTyping::new(program, self.premises) };
        let verdict =
            annotated.as_ref().map_or_else(|errors| TypeVerdict::IllTyped(errors.clone()), |_| TypeVerdict::WellTyped);
        let mut examination = crosscheck::examine(&Wrapped(&model), verdict, rules, options);
        model.machine.admit_doubt(&mut examination.outcome);
        Ok(examination)
    }
}

/// The machine, with the typing of its states.
struct Typed<'p> {
    machine: Machine<'p>,
    typing: StateTyping<'p>,
}

impl<'a> Wrapper for Typed<'a> {
    type Inner = Machine<'a>;

    fn inner(&self) -> &Machine<'a> {
        &self.machine
    }
}

impl Audited for Wrapped<'_, Typed<'_>> {
    fn type_state(&self, state: &State) -> Result<(), String> {
        self.0.typing.check(&self.0.machine, state)
    }

    fn rule(&self, state: &State, action: &Action) -> &'static str {
        self.0.machine.rule(state, *action)
    }

    fn synchronises(&self, state: &State) -> bool {
        self.0.machine.is_contended(state)
    }
}

/// Made-up programs name a lock by its slot, and a block by its position.
fn lock_name(slot: Slot) -> String {
    char::from_u32('a' as u32 + slot as u32)
        .filter(char::is_ascii_lowercase)
        .map_or_else(|| format!("l{slot}"), String::from)
}

fn block_name(index: usize) -> String {
    if index == 0 { "main".to_owned() } else { format!("block{index}") }
}

fn empty_block(index: usize, signature: Signature) -> Block {
    Block { name: block_name(index), signature, body: Vec::new() }
}

/// The program of these blocks, of which the first is `main`, under such names.
fn finished(mut blocks: Vec<Block>) -> Program {
    for (index, block) in blocks.iter_mut().enumerate() {
        block.name = block_name(index);
        block.for_each_binder(&mut |binder, slot| binder.name = lock_name(slot));
    }
    Program::new(blocks, 0)
}

/// `block` applied to the first `count` locks in scope.
fn applied(block: usize, count: usize) -> Operand {
    Operand { atom: Atom::Label(block), arguments: (0..count).collect() }
}

/// The blocks that `instructions` mention, and so on from those, in the order that they are met.
fn reachable(blocks: &[Block], instructions: &[Instruction]) -> IndexSet<usize> {
    let labels = |instructions: &[Instruction]| -> Vec<usize> {
        let operands = instructions.iter().flat_map(|instruction| instruction.op.operands());
        operands.filter_map(Operand::label).collect()
    };
    let mut found: IndexSet<usize> = labels(instructions).into_iter().collect();
    let mut next = 0;
    while let Some(&block) = found.get_index(next) {
        found.extend(labels(&blocks[block].body));
        next += 1;
    }
    found
}
