//! Finds a reachable state from which no execution ends.
//!
//! One sweep from the deepest level up settles every state that can end by going deeper. Only the
//! rest is built as an explicit graph. A strongly connected part of it that no step leaves is a
//! livelock.

use super::engine::Engine;
use super::locking::lock;
use super::paths::Located;
use super::progress::Target;
use super::state_set::{Key, StateSet};
use super::workers::keys_within;
use super::{Budget, Fault, PackedModel, Path};
use crate::model::Kind;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::hash::Hash;
use std::sync::Mutex;

/// What the explicit graph and its components take, about.
const BYTES_OF_A_NODE: u64 = 100;
const BYTES_OF_AN_EDGE: u64 = 20;

struct Unsettled {
    state: Key,
    level: usize,
    successors: Vec<(u32, Key)>,
}

impl<S: PackedModel> Engine<'_, S> {
    /// `None` also when the budget runs out.
    pub fn find_livelock(&self) -> Option<Located> {
        let unsettled = self.unsettled_states()?;
        let steps: usize = unsettled.iter().map(|state| state.successors.len()).sum();
        if !self.budget.reserve(unsettled.len() as u64 * BYTES_OF_A_NODE + steps as u64 * BYTES_OF_AN_EDGE) {
            return None;
        }
        let index_of: FxHashMap<Key, usize> = unsettled.iter().enumerate().map(|(at, u)| (u.state, at)).collect();
        let trapped = trapped_states(&unsettled, &index_of, self.budget)?;
        let level = trapped.iter().map(|trap| trap.level).min()?;
        let states = trapped.iter().filter(|trap| trap.level == level).map(|trap| (trap.state, None)).collect();
        let path = self.shortest_paths(&[Target { level, states }]).remove(0).map(|(mut choices, entry)| {
            let loop_start = Some(choices.len());
            choices.extend(shortest_path(entry, entry, |state| &unsettled[index_of[&state]].successors));
            Path { choices, loop_start }
        });
        Some((Fault::new(Kind::Livelock, Vec::new()), path))
    }

    fn unsettled_states(&self) -> Option<Vec<Unsettled>> {
        let can_end = StateSet::new(self.workers.threads);
        let unsettled = Mutex::new(Vec::new());
        for (level, states) in self.levels.iter().enumerate().rev() {
            self.each_run(states, |worker, run| {
                for state in keys_within(run, self.budget) {
                    self.expand_again(worker, state, self.budget);
                    if worker.successors.is_empty() || worker.successors.iter().any(|&(_, next)| can_end.contains(next))
                    {
                        can_end.insert(state);
                    } else {
                        lock(&unsettled).push(Unsettled { state, level, successors: worker.successors.clone() });
                    }
                }
            });
        }
        self.budget.spent().is_none().then(|| std::mem::take(&mut *lock(&unsettled)))
    }
}

fn trapped_states<'a>(
    unsettled: &'a [Unsettled],
    index_of: &FxHashMap<Key, usize>,
    budget: &Budget,
) -> Option<Vec<&'a Unsettled>> {
    let mut graph = DiGraph::<(), ()>::new();
    unsettled.iter().for_each(|_| _ = graph.add_node(()));
    let outside = graph.add_node(());
    for (from, Unsettled { successors, .. }) in unsettled.iter().enumerate() {
        if budget.poll_in_round(from) {
            return None;
        }
        for (_, next) in successors {
            graph.add_edge(NodeIndex::new(from), index_of.get(next).map_or(outside, |&to| NodeIndex::new(to)), ());
        }
    }
    let is_closed = |part: &Vec<NodeIndex>| {
        let members: FxHashSet<_> = part.iter().collect();
        part.iter().all(|&node| node != outside && graph.neighbors(node).all(|next| members.contains(&next)))
    };
    Some(kosaraju_scc(&graph).into_iter().filter(is_closed).flatten().map(|node| &unsettled[node.index()]).collect())
}

/// The choices of a shortest path of at least one step, which must exist.
pub(super) fn shortest_path<'a, K: Copy + Eq + Hash + 'a>(
    from: K,
    to: K,
    successors: impl Fn(K) -> &'a Vec<(u32, K)>,
) -> Vec<u32> {
    let mut reached_by = FxHashMap::default();
    let mut queue = VecDeque::from([from]);
    while !reached_by.contains_key(&to) {
        let state = queue.pop_front().expect("there is a path");
        for &(choice, next) in successors(state) {
            reached_by.entry(next).or_insert_with(|| {
                queue.push_back(next);
                (state, choice)
            });
        }
    }
    let steps_back =
        std::iter::successors(Some(reached_by[&to]), |&(state, _)| (state != from).then(|| reached_by[&state]));
    let mut choices: Vec<u32> = steps_back.map(|(_, choice)| choice).collect();
    choices.reverse();
    choices
}
