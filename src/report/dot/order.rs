//! The happens-before order: a box for each activity, and a dashed line for each unordered conflict.

use super::{FONT, attributes, digraph, edge, node};
use crate::order::Manner;
use crate::report::order::Order;
use crate::report::words::{abridged, printable};
use graphviz_rust::dot_structures::{GraphAttributes, Id, Stmt, Subgraph};
use indexmap::IndexMap;

pub fn happens_before(order: &Order) -> String {
    let mut stmts: Vec<Stmt> = vec![
        GraphAttributes::Graph(attributes(&[("fontname", FONT), ("newrank", "true")])).into(),
        GraphAttributes::Node(attributes(&[
            ("fontname", FONT),
            ("shape", "box"),
            ("style", "filled"),
            ("fillcolor", "white"),
        ]))
        .into(),
        GraphAttributes::Edge(attributes(&[("fontname", FONT)])).into(),
    ];
    let mut lanes = IndexMap::<&str, Vec<Stmt>>::new();
    for (index, action) in order.actions.iter().enumerate() {
        let line = action.place.as_ref().map(|place| format!("{}: ", place.line)).unwrap_or_default();
        lanes
            .entry(&action.activity)
            .or_default()
            .push(node(index, &[("label", &format!("{line}{}", abridged(&action.action, 48)))]));
    }
    for (number, (activity, mut actions)) in lanes.into_iter().enumerate() {
        let style = [("label", &*printable(activity)), ("style", "filled"), ("color", "#f1f3f5")];
        actions.insert(0, GraphAttributes::Graph(attributes(&style)).into());
        stmts.push(Subgraph { id: Id::Plain(format!("cluster{number}")), stmts: actions }.into());
    }
    stmts.extend(order.edges.iter().map(|&[earlier, later]| edge(earlier, later, &[])));
    for conflict in &order.conflicts {
        let colour = if conflict.kind == Manner::Plain { "#c92a2a" } else { "#e67700" };
        let look =
            [("dir", "none"), ("style", "dashed"), ("constraint", "false"), ("color", colour), ("fontcolor", colour)];
        stmts.push(edge(
            conflict.actions[0],
            conflict.actions[1],
            &[&look[..], &[("xlabel", &printable(&conflict.location))]].concat(),
        ));
    }
    digraph("happens_before", stmts)
}
