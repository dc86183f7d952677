//! Drawings for Graphviz.

mod lanes;
mod order;
mod states;

pub use order::happens_before;
pub use states::state_graph;

use super::diagram::Diagram;
use super::schema::Violation;
use graphviz_rust::dot_structures::{Attribute, Edge, EdgeTy, Graph, Id, Node, NodeId, Stmt, Vertex};
use graphviz_rust::printer::PrinterContext;

/// A counterexample with a lane for each activity.
pub fn counterexample(violation: &Violation, full_trace: bool) -> String {
    lanes::draw(&Diagram::of(violation, full_trace))
}

const FONT: &str = "Courier";

fn digraph(name: &str, stmts: Vec<Stmt>) -> String {
    let graph = Graph::DiGraph { id: Id::Plain(name.to_string()), strict: false, stmts };
    graphviz_rust::print(graph, &mut PrinterContext::default()) + "\n"
}

/// Every value is quoted, and all that Graphviz would interpret in it is escaped. A line break stays one.
fn attributes(pairs: &[(&str, &str)]) -> Vec<Attribute> {
    let quoted = |value: &str| {
        let escaped = value.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
        Id::Escaped(format!("\"{escaped}\""))
    };
    pairs.iter().map(|(name, value)| Attribute(Id::Plain(name.to_string()), quoted(value))).collect()
}

fn node_id(index: usize) -> NodeId {
    NodeId(Id::Plain(format!("n{index}")), None)
}

fn node(index: usize, pairs: &[(&str, &str)]) -> Stmt {
    Node::new(node_id(index), attributes(pairs)).into()
}

fn edge(from: usize, to: usize, pairs: &[(&str, &str)]) -> Stmt {
    Edge { ty: EdgeTy::Pair(Vertex::N(node_id(from)), Vertex::N(node_id(to))), attributes: attributes(pairs) }.into()
}
