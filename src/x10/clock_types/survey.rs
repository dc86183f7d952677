//! What each function may do, by the call graph alone. Most of a program has nothing to do with
//! clocks, and this is what lets the checker pass over it.

use crate::vm::bytecode::{ClassId, ClockOp, Function, FunctionId, Op, Program, Selector, StaticId};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// Uses a clock, or does something that is outside the fragment.
const MATTERS: u8 = 1;
const SPAWNS: u8 = 2;
const LOCKS: u8 = 4;
/// Reads a static field whose initialiser may need that very field.
const CYCLES: u8 = 8;

pub struct Survey {
    pub makes_clocks: bool,
    /// Of each function and all that it can call or start.
    deeds: Vec<u8>,
    /// For each static field, how its initialiser could keep its readers waiting for ever.
    hazards: Vec<Option<&'static str>>,
    overrides: FxHashMap<Selector, Vec<FunctionId>>,
}

impl Survey {
    pub fn of(program: &Program) -> Survey {
        let mut overrides = FxHashMap::<_, Vec<_>>::default();
        for &(selector, function) in program.classes.iter().flat_map(|class| &class.methods) {
            overrides.entry(selector).or_default().push(function);
        }
        let mut graph = CallGraph::new(program, &overrides);
        let mut makes_clocks = false;
        for (index, function) in program.functions.iter().enumerate() {
            for op in &function.code {
                makes_clocks |= matches!(op, Op::Clock { op: ClockOp::Make, .. });
                let deeds = match *op {
                    Op::Unsupported { text } if program.pure_features.contains(&text) => continue,
                    Op::Clock { .. } | Op::WhenTest { .. } | Op::Unsupported { .. } => MATTERS,
                    Op::New { class, .. } if !function.is_library && is_clock_error(program, class) => MATTERS,
                    Op::Spawn { clocks, .. } if clocks.count > 0 => MATTERS | SPAWNS,
                    Op::Spawn { .. } => SPAWNS,
                    Op::AtomicEnter => LOCKS,
                    _ => continue,
                };
                graph.spread(NodeIndex::new(index), deeds);
            }
        }
        let hazards = graph.hazards(program);
        for (field, _) in program.statics.iter().zip(&hazards).filter(|(_, hazard)| hazard.is_some()) {
            graph.spread(node(field.initializer), MATTERS);
        }
        Survey { makes_clocks, deeds: graph.0.node_weights().copied().collect(), hazards, overrides }
    }

    /// Whether a call leaves the clocks alone and stays within the fragment, whatever its arguments.
    pub fn is_quiet(&self, function: FunctionId) -> bool {
        self.deeds[function.0 as usize] & MATTERS == 0
    }

    pub fn spawns(&self, function: FunctionId) -> bool {
        self.deeds[function.0 as usize] & SPAWNS != 0
    }

    pub fn hazard(&self, field: StaticId) -> Option<&'static str> {
        self.hazards[field.0 as usize]
    }

    pub fn overrides(&self, selector: Selector) -> &[FunctionId] {
        self.overrides.get(&selector).map_or(&[], Vec::as_slice)
    }
}

pub fn is_subtype(program: &Program, class: ClassId, supertype: ClassId) -> bool {
    program.classes[class.0 as usize].supertypes.contains(&supertype)
}

pub fn is_clock_error(program: &Program, class: ClassId) -> bool {
    is_subtype(program, class, program.exceptions.clock_use)
}

/// Whether the compiler calls this to copy, reduce or print a value, which may run the user's code.
pub fn runs_code_implicitly(function: &Function) -> bool {
    let is_helper = ["Support.", "Collector."].iter().any(|class| function.name.starts_with(class));
    function.copies.is_some() || function.is_library && is_helper
}

fn node(function: FunctionId) -> NodeIndex {
    NodeIndex::new(function.0 as usize)
}

/// The functions and then the selectors, with their deeds. Edges lead from callee to caller.
struct CallGraph(DiGraph<u8, ()>);

impl CallGraph {
    fn new(program: &Program, overrides: &FxHashMap<Selector, Vec<FunctionId>>) -> CallGraph {
        let mut graph = DiGraph::new();
        program.functions.iter().for_each(|_| _ = graph.add_node(0));
        let mut selectors = FxHashMap::default();
        for (&selector, functions) in overrides {
            let dispatch = *selectors.entry(selector).or_insert(graph.add_node(0));
            functions.iter().for_each(|&function| _ = graph.add_edge(node(function), dispatch, ()));
        }
        for (caller, function) in program.functions.iter().enumerate() {
            // An initialiser that fetches its value goes to another place, and reads the same field there.
            let fetches = |pc: usize, id: StaticId| {
                program.statics[id.0 as usize].initializer.0 as usize == caller
                    && matches!(function.code[..pc], [.., Op::SetPlace { is_return: false, .. }])
            };
            let callees = function.code.iter().enumerate().filter_map(|(pc, op)| match *op {
                Op::GetStatic { id, .. } if fetches(pc, id) => None,
                Op::Call { function, .. } | Op::Spawn { function, .. } => Some(node(function)),
                Op::GetStatic { id, .. } => Some(node(program.statics[id.0 as usize].initializer)),
                Op::CallVirtual { selector, .. } => selectors.get(&selector).copied(),
                _ => None,
            });
            callees.for_each(|callee| _ = graph.add_edge(callee, NodeIndex::new(caller), ()));
        }
        CallGraph(graph)
    }

    /// Lays `deeds` to `doer` and to everything that can reach it.
    fn spread(&mut self, doer: NodeIndex, deeds: u8) {
        let mut pending = vec![doer];
        while let Some(next) = pending.pop() {
            if self.0[next] & deeds != deeds {
                self.0[next] |= deeds;
                pending.extend(self.0.neighbors(next));
            }
        }
    }

    fn hazards(&mut self, program: &Program) -> Vec<Option<&'static str>> {
        if program.statics.is_empty() {
            return Vec::new();
        }
        let mut is_on_cycle = vec![false; self.0.node_count()];
        for cycle in kosaraju_scc(&self.0).iter().filter(|it| it.len() > 1 || self.0.contains_edge(it[0], it[0])) {
            cycle.iter().for_each(|member| is_on_cycle[member.index()] = true);
        }
        let initializers = || program.statics.iter().map(|field| node(field.initializer));
        initializers().filter(|it| is_on_cycle[it.index()]).for_each(|it| self.spread(it, CYCLES));
        let hazard = |initializer: NodeIndex| match self.0[initializer] {
            deeds if deeds & CYCLES != 0 => Some("may run into a cycle of initialisers"),
            deeds if deeds & MATTERS != 0 => Some("may use a clock, wait, or do something that is not modelled"),
            deeds if deeds & LOCKS != 0 => Some("may enter an atomic block"),
            _ => None,
        };
        initializers().map(hazard).collect()
    }
}
