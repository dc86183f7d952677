//! The explored states as a graph for people to look at.

use super::engine::Engine;
use super::{PackedModel, StateGraph, StateNode};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

impl<S: PackedModel> Engine<'_, S> {
    /// The `most` states nearest to the initial one, or as many as a limit leaves room for.
    pub fn state_graph(&self, most: usize) -> StateGraph {
        let budget = self.budget.overtime();
        let mut drawn = StateGraph::default();
        let initial = self.initial_key();
        let mut nodes = FxHashMap::from_iter([(initial, drawn.graph.add_node(StateNode::default()))]);
        let mut queue = VecDeque::from([(initial, self.model.start())]);
        while let Some((state, cursor)) = queue.pop_front() {
            let from = nodes[&state];
            let successors = self.with_worker(|worker| {
                self.expand_again(worker, state, budget);
                let mut violations: Vec<_> = worker.expansion.faults.iter().map(|(fault, _)| fault.kind).collect();
                violations.retain(|kind| !self.options.ignore.contains(kind));
                violations.sort();
                violations.dedup();
                let is_final =
                    worker.successors.is_empty() && worker.expansion.obstacles.is_empty() && budget.spent().is_none();
                drawn.graph[from] = StateNode { summary: self.model.summary(&cursor), is_final, violations };
                worker.successors.clone()
            });
            for (choice, next) in successors {
                if !nodes.contains_key(&next) && (nodes.len() >= most || !self.levels.contains(next)) {
                    drawn.truncated = true;
                    continue;
                }
                let (next_cursor, edge) = self.model.follow(&cursor, choice, budget);
                if budget.poll() {
                    break;
                }
                let to = *nodes.entry(next).or_insert_with(|| {
                    queue.push_back((next, next_cursor));
                    drawn.graph.add_node(StateNode::default())
                });
                drawn.graph.add_edge(from, to, edge);
            }
            if budget.poll() {
                drawn.truncated = true;
                break;
            }
        }
        drawn
    }
}
