//! Finds the loads and stores of `x += e` and `x -= e` whose old and new values go nowhere else.
//! On integers, two such updates commute.

use super::handler_of;
use super::liveness::Liveness;
use super::operands::{inputs, is_pure, result_register};
use crate::x10::bytecode::{BinaryOp, Function, Op, Pc, Reg};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

/// An update is compiled to a few instructions; looking further would only cost time.
const LONGEST_UPDATE: usize = 24;

pub fn find(function: &Function, code: &[Op], liveness: &Liveness) -> FixedBitSet {
    let mut entries = FixedBitSet::with_capacity(code.len() + 1);
    for (pc, op) in (0..).zip(code) {
        match *op {
            Op::Jump { target } if target == pc + 1 => {}
            Op::Jump { target } | Op::JumpIf { target, .. } => entries.insert(target as usize),
            _ => {}
        }
    }
    entries.extend(function.handlers.iter().map(|handler| handler.target as usize));
    let scan = Scan { function, code, liveness, entries };
    let mut updates = FixedBitSet::with_capacity(code.len());
    for load in 0..code.len() {
        if let Some(store) = scan.store_of(load) {
            updates.extend([load, store]);
        }
    }
    updates
}

struct Scan<'a> {
    function: &'a Function,
    code: &'a [Op],
    liveness: &'a Liveness,
    /// Instructions that control can reach other than from the one before.
    entries: FixedBitSet,
}

impl Scan<'_> {
    fn store_of(&self, load: usize) -> Option<usize> {
        let (loaded, address) = match self.code[load] {
            Op::GetField { dst, object, .. } => (dst, [object, object]),
            Op::GetElement { dst, rail, index } => (dst, [rail, index]),
            _ => return None,
        };
        // The registers that hold the old value plus something that does not depend on it.
        let mut sums = FxHashSet::from_iter([loaded]);
        let mut written = Some(loaded);
        for (pc, op) in self.code.iter().enumerate().skip(load + 1).take(LONGEST_UPDATE) {
            let is_sum = |register: Reg| sums.contains(&register);
            let any_live = |at: Pc| sums.iter().any(|&register| self.liveness.before(at, register));
            let leaks_on_throw =
                !is_pure(op) && handler_of(&self.function.handlers, pc as Pc).is_some_and(|h| any_live(h.target));
            if self.entries.contains(pc)
                || leaks_on_throw
                || written.is_some_and(|register| address.contains(&register))
            {
                return None;
            }
            let mut reads_sum = false;
            inputs(op, |register| reads_sum |= is_sum(register));
            let gives_sum = match (*op, self.code[load]) {
                (Op::SetField { object, field, src }, Op::GetField { field: loaded_field, .. }) => {
                    let is_back = object == address[0] && field == loaded_field;
                    return (is_back && is_sum(src) && !any_live(pc as Pc + 1)).then_some(pc);
                }
                (Op::SetElement { rail, index, src }, Op::GetElement { .. }) => {
                    return ([rail, index] == address && is_sum(src) && !any_live(pc as Pc + 1)).then_some(pc);
                }
                (Op::Move { .. }, _) => reads_sum,
                (Op::Binary { op: BinaryOp::Add, left, right, .. }, _) if is_sum(left) != is_sum(right) => true,
                (Op::Binary { op: BinaryOp::Sub, left, right, .. }, _) if is_sum(left) && !is_sum(right) => true,
                _ if reads_sum => return None,
                (Op::Jump { target }, _) if target as usize == pc + 1 => false,
                (Op::Binary { .. } | Op::GetField { .. } | Op::GetElement { .. } | Op::RailSize { .. }, _) => false,
                _ if is_pure(op) => false,
                _ => return None,
            };
            written = result_register(op);
            if let Some(register) = written {
                _ = if gives_sum { sums.insert(register) } else { sums.remove(&register) };
            }
        }
        None
    }
}
