//! All that a call of each function may access, whatever its arguments. It needs the numbers of the program's fields.

use super::Facts;
use super::call_graph::callees;
use crate::vm::bytecode::{Field, Function, FunctionId, Op, StaticId};
use fixedbitset::FixedBitSet;
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

#[derive(Clone, Default)]
pub struct Summary {
    /// By their numbers.
    pub reads: FixedBitSet,
    pub writes: FixedBitSet,
    /// What their initialisers access is not included, since they may have run already.
    statics: FixedBitSet,
    pub reads_elements: bool,
    pub writes_elements: bool,
    pub prints: bool,
    pub sets_exit_code: bool,
}

impl Summary {
    pub fn add(&mut self, other: &Summary) {
        let Summary { reads, writes, statics, reads_elements, writes_elements, prints, sets_exit_code } = other;
        self.reads.union_with(reads);
        self.writes.union_with(writes);
        self.statics.union_with(statics);
        self.reads_elements |= reads_elements;
        self.writes_elements |= writes_elements;
        self.prints |= prints;
        self.sets_exit_code |= sets_exit_code;
    }

    pub fn add_field(&mut self, number: u16, is_write: bool) {
        if is_write { &mut self.writes } else { &mut self.reads }.grow_and_insert(number.into());
    }

    pub fn add_initializers(&mut self, facts: &Facts<'_>, has_run: impl Fn(StaticId) -> bool) {
        let mut added = FixedBitSet::new();
        while let Some(id) = self.statics.difference(&added).next() {
            added.grow_and_insert(id);
            if !has_run(StaticId(id as u32)) {
                self.add(facts.summary(facts.program.statics[id].initializer));
            }
        }
    }

    fn own(function: &Function) -> Summary {
        let mut summary = Summary::default();
        for (op, number) in function.code.iter().zip(&function.field_numbers) {
            match *op {
                Op::GetField { .. } | Op::SetField { .. } if *number == Field::UNSHARED => {}
                Op::GetField { .. } => summary.add_field(*number, false),
                Op::SetField { .. } => summary.add_field(*number, true),
                Op::GetElement { .. } => summary.reads_elements = true,
                Op::SetElement { .. } => summary.writes_elements = true,
                Op::Print { .. } => summary.prints = true,
                Op::SetExitCode { .. } => summary.sets_exit_code = true,
                Op::GetStatic { id, .. } => summary.statics.grow_and_insert(id.0 as usize),
                _ => {}
            }
        }
        summary
    }
}

/// By the functions' ids. What a function's children do counts as its own.
pub fn summaries(facts: &Facts<'_>) -> Vec<Summary> {
    let mut graph = DiGraph::<(), ()>::new();
    facts.program.functions.iter().for_each(|_| _ = graph.add_node(()));
    for (caller, function) in (0..).zip(&facts.program.functions) {
        let targets = |&op: &Op| match op {
            Op::Spawn { function, .. } => vec![function],
            Op::GetStatic { .. } => Vec::new(),
            _ => callees(facts, op),
        };
        graph.extend_with_edges(function.code.iter().flat_map(targets).map(|FunctionId(callee)| (caller, callee)));
    }
    let mut all: Vec<_> = facts.program.functions.iter().map(Summary::own).collect();
    // Callees come first.
    for cycle in tarjan_scc(&graph) {
        let mut sum = Summary::default();
        let members = cycle.iter().flat_map(|&member| graph.neighbors(member).chain([member]));
        members.for_each(|member| sum.add(&all[member.index()]));
        cycle.iter().for_each(|member| all[member.index()] = sum.clone());
    }
    all
}
