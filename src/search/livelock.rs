//! Finds a reachable state from which no execution ends.
//!
//! One sweep from the deepest level up marks every state that can end by going deeper, or by a
//! short walk. Only the rest is built as an explicit graph. A strongly connected part of it that no
//! step leaves is a livelock. Those parts are the same whichever states were marked.

use super::engine::Engine;
use super::locking::lock;
use super::paths::Located;
use super::progress::Target;
use super::state_set::{Key, StateSet};
use super::workers::{Worker, keys_within};
use super::{Budget, Fault, PackedModel, Path};
use crate::model::Kind;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::hash::Hash;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// What the explicit graph and its components take, about.
const BYTES_OF_A_NODE: u64 = 100;
const BYTES_OF_AN_EDGE: u64 = 20;
const LONGEST_WALK: usize = 256;
/// Walks stop once those that failed have taken a step for every so many states.
const STATES_FOR_A_VAIN_STEP: u64 = 4;

struct Undecided {
    state: Key,
    level: usize,
    successors: Vec<(u32, Key)>,
}

impl<S: PackedModel> Engine<'_, S> {
    /// `None` also when the budget runs out.
    pub fn find_livelock(&self) -> Option<Located> {
        let undecided = self.undecided_states()?;
        let steps: usize = undecided.iter().map(|state| state.successors.len()).sum();
        if !self.budget.reserve(undecided.len() as u64 * BYTES_OF_A_NODE + steps as u64 * BYTES_OF_AN_EDGE) {
            return None;
        }
        let index_of: FxHashMap<Key, usize> = undecided.iter().enumerate().map(|(at, u)| (u.state, at)).collect();
        let trapped = trapped_states(&undecided, &index_of, self.budget)?;
        let level = trapped.iter().map(|trap| trap.level).min()?;
        let states = trapped.iter().filter(|trap| trap.level == level).map(|trap| (trap.state, None)).collect();
        let path = self.shortest_paths(&[Target { level, states }]).remove(0).map(|(mut choices, entry)| {
            let loop_start = Some(choices.len());
            choices.extend(shortest_path(entry, entry, |state| &undecided[index_of[&state]].successors));
            Path { choices, loop_start }
        });
        Some((Fault::new(Kind::Livelock, Vec::new()), path))
    }

    fn undecided_states(&self) -> Option<Vec<Undecided>> {
        let can_end = StateSet::new(self.workers.threads);
        let undecided = Mutex::new(Vec::new());
        let (vain_steps, most_vain_steps) =
            (AtomicU64::new(0), self.progress.states.load(Relaxed) / STATES_FOR_A_VAIN_STEP);
        for level in (0..self.levels.count()).rev() {
            self.each_run(&self.levels.to_vec(level), |worker, run| {
                let mut walk = Vec::new();
                for state in keys_within(run, self.budget).filter(|&state| !can_end.contains(state)) {
                    if self.is_next_to_end(worker, state, &can_end) {
                        can_end.insert(state);
                        continue;
                    }
                    let successors = worker.successors.clone();
                    walk.clear();
                    walk.push(state);
                    if vain_steps.load(Relaxed) < most_vain_steps && self.walk_to_end(worker, &mut walk, &can_end) {
                        walk.iter().for_each(|&passed| can_end.insert(passed));
                    } else {
                        vain_steps.fetch_add(walk.len() as u64 - 1, Relaxed);
                        lock(&undecided).push(Undecided { state, level, successors });
                    }
                }
            });
        }
        self.budget.spent().is_none().then(|| std::mem::take(&mut *lock(&undecided)))
    }

    /// Expands `state`.
    fn is_next_to_end(&self, worker: &mut Worker<S>, state: Key, can_end: &StateSet) -> bool {
        self.expand_again(worker, state, self.budget);
        worker.successors.is_empty() || worker.successors.iter().any(|&(_, next)| can_end.contains(next))
    }

    /// Goes on from the last state of `walk`, which `worker` has just expanded, and passes none twice.
    fn walk_to_end(&self, worker: &mut Worker<S>, walk: &mut Vec<Key>, can_end: &StateSet) -> bool {
        while walk.len() < LONGEST_WALK
            && let Some(&(_, next)) = worker.successors.iter().find(|(_, next)| !walk.contains(next))
        {
            walk.push(next);
            if self.is_next_to_end(worker, next, can_end) {
                return true;
            }
        }
        false
    }
}

fn trapped_states<'a>(
    undecided: &'a [Undecided],
    index_of: &FxHashMap<Key, usize>,
    budget: &Budget,
) -> Option<Vec<&'a Undecided>> {
    let mut graph = DiGraph::<(), ()>::new();
    undecided.iter().for_each(|_| _ = graph.add_node(()));
    let outside = graph.add_node(());
    for (from, Undecided { successors, .. }) in undecided.iter().enumerate() {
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
    Some(kosaraju_scc(&graph).into_iter().filter(is_closed).flatten().map(|node| &undecided[node.index()]).collect())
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
