//! The state graph in DOT.

use super::{FONT, attributes, digraph, edge, node};
use crate::report::diagram::palette;
use crate::report::schema::Place;
use crate::report::words::{PlaceNames, counted, wrapped};
use crate::search::{StateEdge, StateGraph, StateNode};
use crate::source::SourceMap;
use graphviz_rust::dot_structures::{GraphAttributes, Stmt};
use petgraph::visit::{EdgeRef, IntoNodeReferences};

pub fn state_graph(states: &StateGraph, sources: &SourceMap) -> String {
    let graph = &states.graph;
    let first_place = graph.edge_weights().find_map(|step| step.span).map(|span| Place::of(span, sources));
    let places = PlaceNames::starting_at(first_place.as_ref());
    let count = counted(graph.node_count() as u64, "state") + &places.in_home();
    let title = if states.truncated { format!("{count}, nearest to the start; there are more") } else { count };
    let mut statements: Vec<Stmt> = vec![
        GraphAttributes::Graph(attributes(&[("label", &title), ("labelloc", "t"), ("fontname", FONT)])).into(),
        GraphAttributes::Node(attributes(&[
            ("shape", "box"),
            ("style", "rounded,filled"),
            ("fontname", FONT),
            ("fontsize", "10"),
        ]))
        .into(),
        GraphAttributes::Edge(attributes(&[("color", palette::GREY), ("fontname", FONT), ("fontsize", "9")])).into(),
    ];
    statements.extend(graph.node_references().map(|(id, state)| state_node(id.index(), state)));
    statements.extend(graph.edge_references().map(|step| {
        edge(step.source().index(), step.target().index(), &[("label", &step_label(step.weight(), places, sources))])
    }));
    digraph("states", statements)
}

fn state_node(index: usize, state: &StateNode) -> Stmt {
    let mut lines = vec![if index == 0 { "start".to_string() } else { index.to_string() }];
    lines.extend(state.summary.lines().take(16).flat_map(|line| wrapped(line, 60, 2)));
    lines.extend(state.violations.iter().map(|kind| kind.name().to_string()));
    let (border, fill) = match (state.violations.is_empty(), state.is_final) {
        (false, _) => (palette::RED, palette::PALE_RED),
        (true, true) => (palette::GREEN, palette::PALE_GREEN),
        (true, false) => (palette::GREY, palette::WHITE),
    };
    let borders = if state.is_final { "2" } else { "1" };
    node(index, &[("label", &lines.join("\n")), ("color", border), ("fillcolor", fill), ("peripheries", borders)])
}

fn step_label(step: &StateEdge, places: PlaceNames, sources: &SourceMap) -> String {
    let mut lines = wrapped(&step.action, 32, 3);
    lines.extend(step.span.map(|span| places.of(&Place::of(span, sources))));
    // Graphviz sets a label right against its edge.
    lines.iter().map(|line| format!(" {line} ")).collect::<Vec<_>>().join("\n")
}
