//! Which registers can still affect the program's behaviour.
//!
//! This is strong liveness across calls: a value that only flows into dead registers, dead
//! parameters or printed text is dead too.

use super::conduct::is_pure;
use super::handler_of;
use super::operands::{each, inputs, result_register, successors};
use crate::vm::bytecode::{Function, FunctionId, Op, Pc, Program, Reg, Selector};
use rustc_hash::FxHashMap;

type Overrides = FxHashMap<Selector, Vec<FunctionId>>;

/// A row of bits for each instruction, and an empty one after the last.
#[derive(Default)]
pub struct Liveness {
    row_words: usize,
    rows: Vec<u64>,
}

impl Liveness {
    fn nothing_live(function: &Function) -> Liveness {
        let row_words = usize::from(function.registers.max(function.parameters)).div_ceil(64).max(1);
        Liveness { row_words, rows: vec![0; row_words * (function.code.len() + 1)] }
    }

    fn row(&self, pc: Pc) -> &[u64] {
        &self.rows[pc as usize * self.row_words..][..self.row_words]
    }

    pub fn before(&self, pc: Pc, register: Reg) -> bool {
        contains(self.row(pc), register)
    }

    pub fn without_dead_code(&self, code: &[Op]) -> Vec<Op> {
        let lean = |(pc, op): (Pc, &Op)| if is_dead(op, self.row(pc + 1)) { Op::Jump { target: pc + 1 } } else { *op };
        (0..).zip(code).map(lean).collect()
    }
}

fn contains(row: &[u64], register: Reg) -> bool {
    row.get(usize::from(register / 64)).is_some_and(|word| word >> (register % 64) & 1 == 1)
}

fn set(row: &mut [u64], register: Reg, live: bool) {
    let word = &mut row[usize::from(register / 64)];
    *word = *word & !(1 << (register % 64)) | u64::from(live) << (register % 64);
}

fn add(row: &mut [u64], other: &[u64]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

fn is_dead(op: &Op, live_after: &[u64]) -> bool {
    is_pure(op) && result_register(op).is_some_and(|result| !contains(live_after, result))
}

fn callees<'a>(op: &'a Op, overrides: &'a Overrides) -> &'a [FunctionId] {
    match op {
        Op::Call { function, .. } | Op::Spawn { function, .. } => std::slice::from_ref(function),
        Op::CallVirtual { selector, .. } => overrides.get(selector).map_or(&[], Vec::as_slice),
        _ => &[],
    }
}

pub fn analyse(program: &Program, overrides: &Overrides, is_output_state: bool) -> Vec<Liveness> {
    let mut callers = vec![Vec::new(); program.functions.len()];
    for (caller, function) in program.functions.iter().enumerate() {
        for callee in function.code.iter().flat_map(|op| callees(op, overrides)) {
            callers[callee.0 as usize].push(caller);
        }
    }
    let mut all: Vec<_> = program.functions.iter().map(Liveness::nothing_live).collect();
    let mut pending: indexmap::IndexSet<usize> = (0..all.len()).collect();
    while let Some(index) = pending.pop() {
        let parameters = all[index].row(0).to_vec();
        while sweep(&program.functions[index], index, &mut all, overrides, is_output_state) {}
        if all[index].row(0) != parameters {
            pending.extend(&callers[index]);
        }
    }
    all
}

/// One backward pass over a function; says whether anything became live.
fn sweep(
    function: &Function,
    index: usize,
    all: &mut [Liveness],
    overrides: &Overrides,
    is_output_state: bool,
) -> bool {
    let mut changed = false;
    let mut live = vec![0; all[index].row_words];
    let mut on_throw = live.clone();
    for (pc, op) in (0..function.code.len() as Pc).zip(&function.code).rev() {
        live.fill(0);
        successors(op, pc).for_each(|next| add(&mut live, all[index].row(next)));
        if !is_dead(op, &live) {
            result_register(op).into_iter().for_each(|result| set(&mut live, result, false));
            if let Op::FinishJoin { offers: Some((offers, _)), .. } = *op {
                set(&mut live, offers, false);
            }
            if let (Op::Print { src }, true) = (*op, is_output_state) {
                set(&mut live, src, true);
            }
            inputs(op, |input| set(&mut live, input, true));
        }
        if let Op::Call { args, .. } | Op::CallVirtual { args, .. } | Op::Spawn { args, .. } = *op {
            for (parameter, argument) in (0..).zip(each(args)) {
                if callees(op, overrides).iter().any(|callee| all[callee.0 as usize].before(0, parameter)) {
                    set(&mut live, argument, true);
                }
            }
        }
        if let Some(handler) = handler_of(&function.handlers, pc).filter(|_| !is_pure(op)) {
            on_throw.copy_from_slice(all[index].row(handler.target));
            set(&mut on_throw, handler.exception, false);
            add(&mut live, &on_throw);
        }
        let row = &mut all[index].rows[pc as usize * live.len()..][..live.len()];
        changed |= *row != *live;
        row.copy_from_slice(&live);
    }
    changed
}
