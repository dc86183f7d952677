//! Writes a solution into the program, as bounds that the annotated checker accepts.

use super::solver::{Need, Solver};
use crate::calculi::mil::syntax::{Bounds, Program, Slot};
use petgraph::algo::toposort;
use petgraph::graph::NodeIndex;
use std::collections::{BTreeMap, BTreeSet};

pub fn annotate(program: &Program, solver: &Solver) -> Program {
    let mut bounds = vec![Bounds::default(); program.binder_count];
    for &Need { signature, outer, lesser, greater, .. } in &solver.needs {
        let later = &mut bounds[signature.binders[lesser.max(greater) - outer].id];
        if lesser < greater { later.lower.push(lesser) } else { later.upper.push(greater) }
    }
    let mut ranks = vec![0; solver.graph.node_count()];
    for (rank, node) in toposort(&solver.graph, None).expect("a solution has no cycle").into_iter().enumerate() {
        ranks[node.index()] = rank;
    }
    for (block, &first) in program.blocks.iter().zip(&solver.first_nodes) {
        let nodes = (first..first + block.scope().count()).map(NodeIndex::new);
        let above = nodes.map(|node| solver.graph.neighbors(node).map(|above| solver.slot(above)).collect());
        let mut locks = Locks::new(above.collect());
        let parameters = block.signature.binders.len();
        let is_closed = (0..parameters).all(|slot| locks.neighbours(slot).all(|other| other < parameters));
        let created = if is_closed { locks.chain(parameters, &ranks[first..]) } else { locks.eliminate(parameters) };
        for (binder, created) in block.scope().skip(parameters).zip(created) {
            bounds[binder.id] = created;
        }
    }
    program.with_bounds(|binder| {
        let (found, written) = (std::mem::take(&mut bounds[binder.id]), binder.bounds.clone().unwrap_or_default());
        let union =
            |some: Vec<Slot>, more: Vec<Slot>| BTreeSet::from_iter(some.into_iter().chain(more)).into_iter().collect();
        Some(Bounds { lower: union(found.lower, written.lower), upper: union(found.upper, written.upper) })
    })
}

/// The constraints among the locks of one block. A `newLock` can only name older locks, and whatever
/// it goes between must be in order already; both methods see to that.
struct Locks {
    above: Vec<BTreeSet<Slot>>,
    below: Vec<BTreeSet<Slot>>,
}

impl Locks {
    fn new(above: Vec<BTreeSet<Slot>>) -> Locks {
        let mut below = vec![BTreeSet::new(); above.len()];
        for (lesser, greaters) in above.iter().enumerate() {
            greaters.iter().for_each(|&greater| _ = below[greater].insert(lesser));
        }
        Locks { above, below }
    }

    fn neighbours(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        self.above[slot].iter().chain(&self.below[slot]).copied()
    }

    /// For new locks that are unrelated to the block's binders: puts those with any constraint in one
    /// chain, so that each has two bounds at most.
    fn chain(&self, parameters: usize, ranks: &[usize]) -> Vec<Bounds> {
        let mut older = BTreeMap::new();
        let place = |slot: Slot| {
            if self.neighbours(slot).next().is_none() {
                return Bounds::default();
            }
            let lower = older.range(..ranks[slot]).next_back().map(|(_, &lesser)| lesser).into_iter().collect();
            let upper = older.range(ranks[slot]..).next().map(|(_, &greater)| greater).into_iter().collect();
            older.insert(ranks[slot], slot);
            Bounds { lower, upper }
        };
        (parameters..self.above.len()).map(place).collect()
    }

    /// A chain could ask more of the block's binders than was solved for. So this takes the locks out,
    /// youngest first, and orders directly what each one stood between.
    fn eliminate(&mut self, parameters: usize) -> Vec<Bounds> {
        let slots = parameters..self.above.len();
        let remove = |slot: Slot| {
            let lower: Vec<Slot> = self.below[slot].range(..slot).copied().collect();
            let upper: Vec<Slot> = self.above[slot].range(..slot).copied().collect();
            lower.iter().for_each(|&lesser| self.above[lesser].extend(&upper));
            upper.iter().for_each(|&greater| self.below[greater].extend(&lower));
            Bounds { lower, upper }
        };
        let mut created: Vec<Bounds> = slots.rev().map(remove).collect();
        created.reverse();
        created
    }
}
