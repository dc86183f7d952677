//! The typing of machine states, Figure 9.
//!
//! The figure asks for a register file type for each thread and an environment for the heap. The
//! former is the one that the block's own derivation has at the thread's instruction. The latter is
//! gathered on the way: a tuple has the type under which it is first reached, and the order of the
//! locks is the least one that all threads demand, which must have no cycle.

use super::order::agree;
use super::premises::{Premise, Premises};
use super::rules::Checker;
use super::ty::{Code, Comparison, Context, Demand, Lock, Ty};
use crate::calculi::mil::cycle::find_cycle;
use crate::calculi::mil::machine::Machine;
use crate::calculi::mil::machine::state::{Locks, State, Thread, Value};
use crate::calculi::mil::syntax::Program;
use crate::source::Span;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// From here on, numbers stand for the locks that a thread has yet to make.
const UNBORN: Lock = 1 << 30;

type Typed<T = ()> = Result<T, String>;

pub struct StateTyping<'p> {
    /// With all its bounds.
    program: &'p Program,
    premises: Premises,
    /// By instruction and scope, which are all that they depend on.
    derivations: Mutex<FxHashMap<(u32, Locks), Typed<Derivation<'p>>>>,
}

/// The typing of the instructions that a thread has left in its block.
struct Derivation<'p> {
    context: Context<'p>,
    order: Vec<(Lock, Lock)>,
    unborn: usize,
}

impl<'p> StateTyping<'p> {
    pub fn new(program: &'p Program, premises: Premises) -> StateTyping<'p> {
        StateTyping { program, premises, derivations: Mutex::default() }
    }

    pub fn check(&self, machine: &Machine, state: &State) -> Typed {
        well_formed(state)?;
        let mut derivations = self.derivations.lock().unwrap_or_else(PoisonError::into_inner);
        let mut heap = Heap { typing: self, state, tuples: vec![None; state.tuples.len()], demands: Vec::new() };
        let mut order = Vec::new();
        let mut lock_count = state.locks.len();
        for thread in &state.threads {
            let (block, index) = machine.position(thread);
            let in_block = |why: &String| format!("in block {}, {why}", self.program.blocks[block].name);
            let derivation = derivations.entry((thread.pc, thread.scope.clone()));
            let derivation =
                derivation.or_insert_with(|| self.derive(thread, block, index)).as_ref().map_err(in_block)?;
            heap.thread(thread, &derivation.context).map_err(|why| in_block(&why))?;
            let number = |lock: Lock| lock.checked_sub(UNBORN).map_or(lock, |unborn| lock_count + unborn);
            order.extend(derivation.order.iter().map(|&(lesser, greater)| (number(lesser), number(greater))));
            lock_count += derivation.unborn;
        }
        order.extend(demanded_order(&heap.demands)?);
        // Locks that happen to be numbered in order need no graph.
        let is_monotone = order.iter().all(|(l, g)| l < g) || order.iter().all(|(l, g)| l > g);
        let edges = order.iter().map(|&(lesser, greater)| (NodeIndex::new(lesser), NodeIndex::new(greater)));
        if !is_monotone && find_cycle(&DiGraph::<(), ()>::from_edges(edges)).is_some() {
            return Err("no strict order on the locks suits all threads".to_owned());
        }
        Ok(())
    }

    fn derive(&self, thread: &Thread, block: usize, index: usize) -> Typed<Derivation<'p>> {
        let block = &self.program.blocks[block];
        let born = thread.scope.len();
        let lock_in = |slot: usize| thread.scope.get(slot).map_or_else(|| UNBORN + slot - born, |&lock| lock as Lock);
        let mut checker = Checker::new(&self.program.blocks, block, self.premises, lock_in);
        checker.run(&block.body[..index]).map_err(|error| error.message)?;
        let context = checker.context.clone();
        checker.run(&block.body[index..]).map_err(|error| error.message)?;

        let stated = block.scope().enumerate().flat_map(|(slot, binder)| binder.pairs(slot));
        let mut order = demanded_order(&checker.demands)?;
        order.extend(stated.map(|(lesser, greater)| (lock_in(lesser), lock_in(greater))));
        order.sort_unstable();
        order.dedup();
        Ok(Derivation { context, order, unborn: checker.context.locks.len() - born })
    }
}

/// A lock is closed exactly when one thread holds it.
fn well_formed(state: &State) -> Typed {
    for (lock, cell) in (0..).zip(&state.locks) {
        let holders = state.threads.iter().filter(|thread| thread.holds(lock)).count();
        if holders != usize::from(cell.closed) {
            return Err(format!(
                "{holders} threads hold a lock that is {}",
                if cell.closed { "closed" } else { "open" }
            ));
        }
    }
    Ok(())
}

fn demanded_order(demands: &[Demand]) -> Typed<Vec<(Lock, Lock)>> {
    let mut order = Vec::new();
    for demand in demands {
        match demand {
            &Demand::Acquire { lesser, greater, .. } => order.push((lesser, greater)),
            Demand::Apply { code, from, .. } => {
                order.extend(code.bounds(*from).map(|(lesser, greater)| (code.locks[lesser], code.locks[greater])));
            }
            Demand::Agree { sides, count, span } => agree(sides, *count, *span).map_err(|error| error.message)?,
            Demand::NewLock(_) => {}
        }
    }
    Ok(order)
}

/// Checks the values of one state against types.
struct Heap<'a, 'p> {
    typing: &'a StateTyping<'p>,
    state: &'a State,
    tuples: Vec<Option<Arc<[Ty<'p>]>>>,
    demands: Vec<Demand<'p>>,
}

impl<'p> Heap<'_, 'p> {
    /// The thread holds what its type says, and each lock whose pending test gave 0.
    fn thread(&mut self, thread: &Thread, context: &Context<'p>) -> Typed {
        if let Some((register, _)) = context.registers.iter().find(|(r, ty)| !self.has_type(thread.register(*r), ty)) {
            return Err(format!("r{register} does not have the type that the code expects"));
        }
        let won = context.tests().filter(|&(register, _)| *thread.register(register) == Value::Int(0));
        let mut held: Locks =
            context.held.iter().copied().chain(won.map(|(_, lock)| lock)).map(|lock| lock as u32).collect();
        held.sort_unstable();
        held.dedup();
        if held == thread.held {
            Ok(())
        } else {
            Err("the thread does not hold the locks that its type says".to_owned())
        }
    }

    fn has_type(&mut self, value: &Value, ty: &Ty<'p>) -> bool {
        match (value, ty) {
            (_, Ty::Blank(_) | Ty::Spent(_))
            | (Value::Int(_) | Value::Uninitialised, Ty::Int)
            | (Value::Int(0 | 1), Ty::Literal(_) | Ty::Test(_)) => true,
            (Value::Uninitialised, _) => !self.typing.premises.has(Premise::Initialised),
            (&Value::Lock(lock), &Ty::Tuple(_, guard)) => ty.is_lock() && guard == lock as Lock,
            (&Value::Tuple(address), Ty::Tuple(cells, guard)) => {
                let tuple = &self.state.tuples[address as usize];
                let first = self.tuples[address as usize].get_or_insert_with(|| cells.clone()).clone();
                (tuple.guard as Lock, tuple.cells.len()) == (*guard, cells.len())
                    && first
                        .iter()
                        .zip(cells.iter())
                        .all(|(first, cell)| self.equal(first.initialised(), cell.initialised()))
                    && tuple.cells.iter().zip(cells.iter()).all(|(value, cell)| self.has_type(value, cell))
            }
            (Value::Code(closure), Ty::Code(_)) => {
                let signature = &self.typing.program.blocks[closure.block].signature;
                let locks = closure.arguments.iter().map(|&lock| lock as Lock).collect();
                let code = Arc::new(Code { signature, outer: 0, locks });
                self.demands.push(Demand::Apply { code: code.clone(), from: 0, span: Span::default() });
                self.equal(&Ty::Code(code), ty)
            }
            _ => false,
        }
    }

    fn equal(&mut self, left: &Ty<'p>, right: &Ty<'p>) -> bool {
        Comparison { premises: self.typing.premises, demands: &mut self.demands, span: Span::default() }
            .equal(left, right)
    }
}
