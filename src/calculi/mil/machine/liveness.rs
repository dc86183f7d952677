//! Which registers can still matter at each instruction. Keeping too many is always safe.

use super::Line;
use super::state::{Thread, Value};
use crate::calculi::mil::syntax::{Atom, Op, Operand, Register};

/// Sets of registers, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Live {
    /// May be read.
    read: u64,
    /// May be read for more than an addition whose sum never matters, such as a count of retries.
    valued: u64,
}

impl Live {
    const ALL: Live = Live { read: u64::MAX, valued: u64::MAX };

    /// Blanks what cannot matter. An addition accepts a blank wherever it accepts an integer.
    pub fn forget(self, thread: &mut Thread) {
        for (register, value) in thread.registers.iter_mut().enumerate() {
            let needed = if matches!(value, Value::Int(_)) { self.valued } else { self.read };
            if needed >> register & 1 == 0 {
                *value = Value::Uninitialised;
            }
        }
    }

    fn union(self, other: Live) -> Live {
        Live { read: self.read | other.read, valued: self.valued | other.valued }
    }

    fn without(self, written: Register) -> Live {
        Live { read: self.read & !bit(written), valued: self.valued & !bit(written) }
    }

    fn using(self, registers: u64) -> Live {
        self.union(Live { read: registers, valued: registers })
    }
}

fn bit(register: Register) -> u64 {
    1 << register
}

fn read_by(operand: &Operand) -> u64 {
    if let Atom::Register(register) = operand.atom { bit(register) } else { 0 }
}

/// The least solution, by a backward worklist over instructions.
pub fn analyse(lines: &[Line], entries: &[u32]) -> Vec<Live> {
    let mut callers = vec![Vec::new(); entries.len()];
    for (pc, line) in lines.iter().enumerate() {
        if let Some(Operand { atom: Atom::Label(block), .. }) = line.instruction.op.target() {
            callers[*block].push(pc);
        }
    }
    let mut live = vec![Live::default(); lines.len()];
    let mut pending: Vec<usize> = (0..lines.len()).collect();
    while let Some(pc) = pending.pop() {
        let Line { block, instruction, .. } = lines[pc];
        let next = if instruction.op.ends_block() { Live::default() } else { live[pc + 1] };
        let after = match instruction.op.target().map(|target| &target.atom) {
            None => next,
            Some(Atom::Label(target)) => next.union(live[entries[*target] as usize]),
            Some(_) => Live::ALL,
        };
        let before = before(&instruction.op, after);
        if std::mem::replace(&mut live[pc], before) != before {
            if entries[block] as usize == pc { pending.extend(&callers[block]) } else { pending.push(pc - 1) }
        }
    }
    live
}

fn before(op: &Op, after: Live) -> Live {
    match op {
        Op::Arith { to, left, right } => {
            let read = bit(*left) | read_by(right);
            let matters = after.valued & bit(*to) != 0 || !right.arguments.is_empty();
            after.without(*to).union(Live { read, valued: if matters { read } else { 0 } })
        }
        Op::Move { to, value: from } | Op::Load { to, tuple: from, .. } | Op::TestSetLock { to, lock: from } => {
            after.without(*to).using(read_by(from))
        }
        Op::Malloc { to, .. } | Op::NewLock { to, .. } => after.without(*to),
        Op::Branch { left: register, right: operand, .. } | Op::Store { tuple: register, value: operand, .. } => {
            after.using(bit(*register) | read_by(operand))
        }
        Op::Unlock(lock) => after.using(read_by(lock)),
        Op::Fork(_) | Op::Jump(_) | Op::Done => after,
    }
}
