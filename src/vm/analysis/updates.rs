//! Finds the loads and stores of `x += e` and `x -= e` whose old and new values go nowhere else.
//! On integers, two such updates commute. If `e` reads `x` too, that read is an access of its own.

use super::conduct::is_pure;
use super::handler_of;
use super::liveness::Liveness;
use super::operands::{inputs, result_register, successors};
use crate::vm::bytecode::{BinaryOp, Function, Op, Pc, Reg, Value};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

/// An update is compiled to a few instructions; looking further would only cost time.
const LONGEST_UPDATE: usize = 24;

pub fn find(function: &Function, code: &[Op], liveness: &Liveness) -> FixedBitSet {
    let mut entries = FixedBitSet::with_capacity(code.len() + 1);
    for (pc, op) in (0..).zip(code) {
        entries.extend(successors(op, pc).filter(|&next| next != pc + 1).map(|next| next as usize));
    }
    entries.extend(function.handlers.iter().map(|handler| handler.target as usize));
    let scan = Scan { function, code, liveness, addresses: addresses(code, &entries), entries };
    let mut updates = FixedBitSet::with_capacity(code.len());
    for load in 0..code.len() {
        // In `x += x` both loads fit the store, and only one is the old value that it adds to.
        if let Some(store) = scan.store_of(load).filter(|&store| !updates.contains(store)) {
            updates.extend([load, store]);
        }
    }
    updates
}

/// Equal symbols within one straight run of instructions are equal values.
#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Long(i64),
    Field(u16),
    ResultOf(usize),
    OnEntry(Reg),
}

/// For each instruction that reads or writes a field or an element, which one.
fn addresses(code: &[Op], entries: &FixedBitSet) -> Vec<Option<[Symbol; 2]>> {
    let mut symbols = FxHashMap::default();
    let address = |(pc, op): (usize, &Op)| {
        if entries.contains(pc) {
            symbols.clear();
        }
        let of = |register: Reg| symbols.get(&register).copied().unwrap_or(Symbol::OnEntry(register));
        let address = match *op {
            Op::GetField { object, field, .. } | Op::SetField { object, field, .. } => {
                Some([of(object), Symbol::Field(field)])
            }
            Op::GetElement { rail, index, .. } | Op::SetElement { rail, index, .. } => Some([of(rail), of(index)]),
            _ => None,
        };
        let result = match *op {
            Op::Const { value: Value::Long(value), .. } => Symbol::Long(value),
            Op::Move { src, .. } => of(src),
            _ => Symbol::ResultOf(pc),
        };
        symbols.extend(result_register(op).map(|register| (register, result)));
        if let Op::FinishJoin { .. } = op {
            symbols.clear();
        }
        address
    };
    code.iter().enumerate().map(address).collect()
}

struct Scan<'a> {
    function: &'a Function,
    code: &'a [Op],
    liveness: &'a Liveness,
    addresses: Vec<Option<[Symbol; 2]>>,
    /// Instructions that control can reach other than from the one before.
    entries: FixedBitSet,
}

impl Scan<'_> {
    fn store_of(&self, load: usize) -> Option<usize> {
        let (Op::GetField { dst: loaded, .. } | Op::GetElement { dst: loaded, .. }) = self.code[load] else {
            return None;
        };
        // The registers that hold the old value plus something that does not depend on it.
        let mut sums = FxHashSet::from_iter([loaded]);
        for (pc, op) in self.code.iter().enumerate().skip(load + 1).take(LONGEST_UPDATE) {
            let is_sum = |register: Reg| sums.contains(&register);
            let any_live = |at: Pc| sums.iter().any(|&register| self.liveness.before(at, register));
            let leaks_on_throw =
                !is_pure(op) && handler_of(&self.function.handlers, pc as Pc).is_some_and(|h| any_live(h.target));
            if self.entries.contains(pc) || leaks_on_throw {
                return None;
            }
            let mut reads_sum = false;
            inputs(op, |register| reads_sum |= is_sum(register));
            let gives_sum = match *op {
                Op::SetField { src, .. } | Op::SetElement { src, .. } => {
                    let is_back = self.addresses[pc] == self.addresses[load];
                    return (is_back && is_sum(src) && !any_live(pc as Pc + 1)).then_some(pc);
                }
                Op::Move { .. } => reads_sum,
                Op::Binary { op: BinaryOp::Add, left, right, .. } if is_sum(left) != is_sum(right) => true,
                Op::Binary { op: BinaryOp::Sub, left, right, .. } if is_sum(left) && !is_sum(right) => true,
                _ if reads_sum => return None,
                Op::Jump { target } if target as usize == pc + 1 => false,
                Op::Binary { .. } | Op::GetField { .. } | Op::GetElement { .. } | Op::RailSize { .. } => false,
                _ if is_pure(op) => false,
                _ => return None,
            };
            if let Some(register) = result_register(op) {
                _ = if gives_sum { sums.insert(register) } else { sums.remove(&register) };
            }
        }
        None
    }
}
