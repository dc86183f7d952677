//! Whether one state, met outside a search, can ever end.

use super::livelock::shortest_path;
use super::{Breadth, Budget, Expansion, Path, Successors};
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxBuildHasher;

const OVERHEAD_WORDS: usize = 20;

/// A path from `start` into a loop, if it is certain that no execution from there ends. Gives up
/// when the states seen have more than `most_words` words in all, their overhead included.
pub fn endless_path<S: Successors>(model: &S, start: &[u32], most_words: usize, budget: &Budget) -> Option<Path> {
    let mut states = IndexSet::<Box<[u32]>, FxBuildHasher>::from_iter([start.into()]);
    let mut successors: Vec<Vec<(u32, u32)>> = Vec::new();
    let (mut worker, mut expansion, mut words) = (model.worker(), Expansion::default(), 0);
    while let Some(state) = states.get_index(successors.len()) {
        expansion.clear();
        model.expand(&mut worker, state, Breadth::Full, budget, &mut expansion);
        let mut next = Vec::new();
        for (choice, state) in expansion.successors() {
            let (index, is_new) = states.insert_full(state.into());
            words += if is_new { state.len() + OVERHEAD_WORDS } else { 0 };
            next.push((choice, index as u32));
        }
        let is_whole = expansion.obstacles.is_empty() && !expansion.is_too_coarse && !budget.poll();
        if next.is_empty() || !is_whole || words > most_words {
            return None;
        }
        successors.push(next);
    }

    let edges = (0..).zip(&successors).flat_map(|(from, next)| next.iter().map(move |&(_, to)| (from, to)));
    // Components come after all those that they lead to, so no step leaves the first.
    let entry = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges))[0].iter().min()?.index() as u32;
    let path = |from: u32| shortest_path(from, entry, |state| &successors[state as usize]);
    let lead_in = if entry == 0 { Vec::new() } else { path(0) };
    Some(Path { loop_start: Some(lead_in.len()), choices: [lead_in, path(entry)].concat() })
}
