//! The constraint solver of algorithm W.
//!
//! The paper's permission variables are the bounds of binders. Together, those of one signature are a
//! set of *needs*, pairs `l < m` of its slots. The solver finds the least sets: each block has a graph
//! of its locks, a path between two of its binders is a need, and a need is an edge wherever the
//! signature is applied. A solution exists when no graph has a cycle.
//!
//! Every edge, path and need is handled once, so for signatures of bounded length the time is linear.

use super::premises::{Premise, Premises};
use super::rules::Checked;
use super::ty::{Code, Demand};
use crate::calculi::mil::cycle::find_cycle;
use crate::calculi::mil::syntax::{Binder, Program, Signature, Slot};
use crate::source::{Diagnostic, Span};
use indexmap::IndexSet;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// A longer explanation would bury the cycle.
const MAX_LABELS: usize = 24;

pub struct Solver<'a> {
    program: &'a Program,
    premises: Premises,
    /// The node of each block's slot 0. Those of its other slots follow.
    pub(super) first_nodes: Vec<usize>,
    pub(super) graph: DiGraph<Node<'a>, Constraint>,
    edges: FxHashSet<(NodeIndex, NodeIndex)>,
    /// The last edge of a path from a binder of a signature to a lock, through `newLock`s only.
    paths: FxHashMap<(NodeIndex, NodeIndex), EdgeIndex>,
    pub(super) needs: Vec<Need<'a>>,
    known_needs: FxHashSet<(usize, Slot, Slot)>,
    /// By the id of a signature's first binder.
    uses: Vec<Vec<Use<'a>>>,
    pending_paths: VecDeque<(NodeIndex, EdgeIndex)>,
}

pub struct Node<'a> {
    pub binder: &'a Binder,
    block: usize,
    /// The binders of the signature with a path to this lock.
    reached_from: Vec<NodeIndex>,
}

pub struct Constraint {
    span: Span,
    cause: Cause,
}

#[derive(Clone, Copy)]
enum Cause {
    Acquired(Premise),
    Annotated,
    Applied { need: usize },
}

#[derive(Clone, Copy)]
pub struct Need<'a> {
    pub signature: &'a Signature,
    /// The slot of its first binder.
    pub outer: Slot,
    pub lesser: Slot,
    pub greater: Slot,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    Path(NodeIndex, NodeIndex),
    Annotated(Span),
    /// Copied from a type that this one must equal.
    Agreed {
        need: usize,
    },
}

/// A place where a signature's needs from slot `from` on take effect.
#[derive(Clone, Copy)]
struct Use<'a> {
    code: &'a Code<'a>,
    from: Slot,
    span: Span,
    /// The block whose locks it is applied to, or the type that it must equal.
    by: User<'a>,
}

#[derive(Clone, Copy)]
enum User<'a> {
    Block(usize),
    Equal(&'a Code<'a>),
}

impl<'a> Solver<'a> {
    /// Solves the demands of all blocks. Bounds that are written count as constraints.
    pub fn solve(program: &'a Program, demands: &'a [Vec<Demand<'a>>], premises: Premises) -> Checked<Solver<'a>> {
        let mut solver = Solver {
            program,
            premises,
            first_nodes: Vec::new(),
            graph: DiGraph::new(),
            edges: FxHashSet::default(),
            paths: FxHashMap::default(),
            needs: Vec::new(),
            known_needs: FxHashSet::default(),
            uses: vec![Vec::new(); program.binder_count],
            pending_paths: VecDeque::new(),
        };
        demands.iter().enumerate().for_each(|(block, demands)| solver.add_block(block, demands));
        let mut spread = 0;
        loop {
            while let Some((start, edge)) = solver.pending_paths.pop_front() {
                solver.extend_path(start, edge);
            }
            if spread == solver.needs.len() {
                break;
            }
            solver.spread(spread)?;
            spread += 1;
        }
        match find_cycle(&solver.graph) {
            Some(cycle) => Err(solver.explain(&cycle)),
            None => Ok(solver),
        }
    }

    fn add_block(&mut self, block: usize, demands: &'a [Demand<'a>]) {
        self.first_nodes.push(self.graph.node_count());
        for (slot, binder) in self.program.blocks[block].scope().enumerate() {
            let node = self.graph.add_node(Node { binder, block, reached_from: Vec::new() });
            if self.is_parameter(node) {
                self.graph[node].reached_from.push(node);
            }
            binder.pairs(slot).for_each(|pair| self.add_edge(block, pair, binder.span.0, Cause::Annotated));
        }
        for demand in demands {
            match demand {
                &Demand::Acquire { lesser, greater, premise, span } => {
                    self.add_edge(block, (lesser, greater), span, Cause::Acquired(premise));
                }
                Demand::Apply { code, from, span } => {
                    self.add_use(Use { code, from: *from, span: *span, by: User::Block(block) });
                }
                Demand::Agree { sides: [left, right], count, span } => {
                    for (code, other) in [(left, right), (right, left)] {
                        self.add_use(Use { code, from: code.locks.len() - count, span: *span, by: User::Equal(other) });
                    }
                }
                Demand::NewLock(_) => {}
            }
        }
    }

    fn add_use(&mut self, used: Use<'a>) {
        let Code { signature, outer, .. } = *used.code;
        let uses = &mut self.uses[signature.binders[0].id];
        uses.push(used);
        if uses.len() == 1 {
            for (binder, slot) in signature.binders.iter().zip(outer..) {
                for (lesser, greater) in binder.pairs(slot) {
                    self.add_need(Need { signature, outer, lesser, greater, origin: Origin::Annotated(binder.span.0) });
                }
            }
        }
    }

    fn add_edge(&mut self, block: usize, (lesser, greater): (Slot, Slot), span: Span, cause: Cause) {
        let [from, to] = [lesser, greater].map(|slot| NodeIndex::new(self.first_nodes[block] + slot));
        if self.edges.insert((from, to)) {
            let edge = self.graph.add_edge(from, to, Constraint { span, cause });
            self.pending_paths.extend(self.graph[from].reached_from.iter().map(|&start| (start, edge)));
        }
    }

    fn extend_path(&mut self, start: NodeIndex, edge: EdgeIndex) {
        let (_, end) = self.ends(edge);
        if start == end || self.paths.contains_key(&(start, end)) {
            return;
        }
        self.paths.insert((start, end), edge);
        if self.is_parameter(end) {
            let signature = &self.program.blocks[self.graph[end].block].signature;
            let (lesser, greater) = (self.slot(start), self.slot(end));
            self.add_need(Need { signature, outer: 0, lesser, greater, origin: Origin::Path(start, end) });
        } else {
            self.graph[end].reached_from.push(start);
            self.pending_paths.extend(self.graph.edges(end).map(|next| (start, next.id())));
        }
    }

    fn add_need(&mut self, need: Need<'a>) {
        if self.known_needs.insert((need.signature.binders[0].id, need.lesser, need.greater)) {
            self.needs.push(need);
        }
    }

    /// Carries a need to every use of its signature.
    fn spread(&mut self, need: usize) -> Checked {
        let Need { signature, lesser, greater, .. } = self.needs[need];
        let key = signature.binders[0].id;
        for index in 0..self.uses[key].len() {
            let Use { code, from, span, by } = self.uses[key][index];
            if !(from..code.locks.len()).contains(&lesser.max(greater)) {
                continue;
            }
            let locks = (code.locks[lesser], code.locks[greater]);
            match by {
                User::Block(block) if self.premises.checks_bound(lesser, greater) => {
                    self.add_edge(block, locks, span, Cause::Applied { need });
                }
                User::Block(_) => {}
                User::Equal(other) => {
                    let slot_of = |lock| other.locks.iter().position(|&known| known == lock);
                    let (lesser, greater) = slot_of(locks.0).zip(slot_of(locks.1)).ok_or_else(|| {
                        Diagnostic::at(span, "two code types must have the same bounds here, but cannot")
                            .label(other.signature.binders[0].span.0, "a bound needs a lock that is not in scope here")
                    })?;
                    let Code { signature, outer, .. } = *other;
                    self.add_need(Need { signature, outer, lesser, greater, origin: Origin::Agreed { need } });
                }
            }
        }
        Ok(())
    }

    pub(super) fn slot(&self, node: NodeIndex) -> Slot {
        node.index() - self.first_nodes[self.graph[node].block]
    }

    fn is_parameter(&self, node: NodeIndex) -> bool {
        self.slot(node) < self.program.blocks[self.graph[node].block].signature.binders.len()
    }

    fn ends(&self, edge: EdgeIndex) -> (NodeIndex, NodeIndex) {
        let edge = &self.graph.raw_edges()[edge.index()];
        (edge.source(), edge.target())
    }

    /// The constraints of `cycle`, then those that they come from, each at its place.
    fn explain(&self, cycle: &[EdgeIndex]) -> Diagnostic {
        let name = |node: NodeIndex| self.graph[node].binder.name.as_str();
        let mut chain: Vec<_> = cycle.iter().map(|&edge| name(self.ends(edge).0)).collect();
        let first = chain[0];
        if chain.len() > MAX_LABELS {
            chain.splice(MAX_LABELS.., ["..."]);
        }
        let mut error = Diagnostic::new(format!("no lock order exists: it would need {} < {first}", chain.join(" < ")));
        let mut shown: IndexSet<EdgeIndex> = cycle.iter().copied().collect();
        let mut next = 0;
        while let Some(&edge) = shown.get_index(next).filter(|_| next < MAX_LABELS) {
            let (lesser, greater) = self.ends(edge);
            let (lesser, greater, Constraint { span, cause }) = (name(lesser), name(greater), &self.graph[edge]);
            let why = match *cause {
                Cause::Acquired(Premise::TslOrder) => format!("{greater} is tested when {lesser} may be held"),
                Cause::Acquired(_) => format!("{greater} is entered while {lesser} is held"),
                Cause::Annotated => "the annotation says so".to_owned(),
                Cause::Applied { need } => self.trace(need, &mut shown, &mut error),
            };
            // The cycle's own places come first, ahead of any that `trace` adds.
            error.labels.insert(next, (*span, format!("{lesser} < {greater}, because {why}")));
            next += 1;
        }
        if shown.len() > next {
            error = error.note(format!("only the first {MAX_LABELS} constraints are shown"));
        }
        error.note("threads that take these locks in a cycle can deadlock")
    }

    /// Why `need` is one. Adds the constraints behind it to `shown`.
    fn trace(&self, need: usize, shown: &mut IndexSet<EdgeIndex>, error: &mut Diagnostic) -> String {
        let mut origin = self.needs[need].origin;
        loop {
            match origin {
                Origin::Agreed { need } => origin = self.needs[need].origin,
                Origin::Annotated(span) => {
                    let label = (span, "the bound is stated here".to_owned());
                    if !error.labels.contains(&label) {
                        error.labels.push(label);
                    }
                    return "the code has such a bound".to_owned();
                }
                Origin::Path(start, end) => {
                    let mut node = end;
                    while node != start {
                        let edge = self.paths[&(start, node)];
                        shown.insert(edge);
                        node = self.ends(edge).0;
                    }
                    let (start, end) = (&self.graph[start], &self.graph[end]);
                    let block = &self.program.blocks[start.block].name;
                    return format!("{block} needs {} < {}", start.binder.name, end.binder.name);
                }
            }
        }
    }
}
