//! Which functions can run during which, within one activity.

use super::Facts;
use crate::vm::bytecode::{FunctionId, Op};
use fixedbitset::FixedBitSet;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

/// The functions that `op` can start in its own activity.
pub fn callees(facts: &Facts<'_>, op: Op) -> Vec<FunctionId> {
    match op {
        Op::Call { function, .. } => vec![function],
        Op::CallVirtual { selector, .. } => facts.overrides(selector).to_vec(),
        Op::GetStatic { id, .. } => vec![facts.program.statics[id.0 as usize].initializer],
        _ => Vec::new(),
    }
}

/// By their ids, `functions` and all that they can lead to.
pub fn with_callees(facts: &Facts<'_>, functions: impl Iterator<Item = FunctionId>) -> FixedBitSet {
    reachable(&calls(facts), functions)
}

/// By their ids, `functions` and all that can lead to them.
pub fn with_callers(facts: &Facts<'_>, functions: impl Iterator<Item = FunctionId>) -> FixedBitSet {
    let mut graph = calls(facts);
    graph.reverse();
    reachable(&graph, functions)
}

/// By their ids, the functions that lead to a draw by way of calls and spawns. An initialiser draws nothing.
pub fn drawing(facts: &Facts<'_>) -> FixedBitSet {
    let mut graph = graph_of(facts, |op| match op {
        Op::Spawn { function, .. } => vec![function],
        Op::GetStatic { .. } => Vec::new(),
        _ => callees(facts, op),
    });
    graph.reverse();
    let functions = (0..).map(FunctionId).zip(&facts.program.functions);
    let own = functions.filter(|(_, function)| function.code.iter().any(|op| matches!(op, Op::Draw { .. })));
    reachable(&graph, own.map(|(id, _)| id))
}

fn calls(facts: &Facts<'_>) -> DiGraph<(), ()> {
    graph_of(facts, |op| callees(facts, op))
}

fn graph_of(facts: &Facts<'_>, targets: impl Fn(Op) -> Vec<FunctionId>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    facts.program.functions.iter().for_each(|_| _ = graph.add_node(()));
    for (caller, function) in (0..).zip(&facts.program.functions) {
        let callees = function.code.iter().flat_map(|&op| targets(op));
        graph.extend_with_edges(callees.map(|callee| (caller, callee.0)));
    }
    graph
}

fn reachable(graph: &DiGraph<(), ()>, starts: impl Iterator<Item = FunctionId>) -> FixedBitSet {
    let mut search = Dfs::empty(graph);
    search.stack.extend(starts.map(|function| NodeIndex::from(function.0)));
    std::iter::from_fn(|| search.next(graph)).map(NodeIndex::index).collect()
}
