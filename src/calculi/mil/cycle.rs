//! Finds a cycle, for deadlocks and for lock orders that cannot be met.

use petgraph::algo::{astar, toposort};
use petgraph::graph::{DiGraph, EdgeIndex};
use petgraph::visit::{Dfs, EdgeRef, Walker};
use rustc_hash::FxHashSet;

/// The edges of a cycle in order, starting with the oldest of them. Takes near-linear time.
pub fn find_cycle<N, E>(graph: &DiGraph<N, E>) -> Option<Vec<EdgeIndex>> {
    let start = toposort(graph, None).err()?.node_id();
    let reached: FxHashSet<_> = Dfs::new(graph, start).iter(graph).collect();
    let closing = graph.edges_directed(start, petgraph::Incoming).map(|edge| edge.source());
    let closing: FxHashSet<_> = closing.filter(|node| reached.contains(node)).collect();
    let (_, mut nodes) = astar(graph, start, |node| closing.contains(&node), |_| 1, |_| 0)?;
    nodes.push(start);
    let oldest = |pair: &[_]| graph.edges_connecting(pair[0], pair[1]).map(|edge| edge.id()).min();
    let mut edges: Vec<_> = nodes.windows(2).map(oldest).collect::<Option<_>>()?;
    let first = (0..edges.len()).min_by_key(|&index| edges[index])?;
    edges.rotate_left(first);
    Some(edges)
}
