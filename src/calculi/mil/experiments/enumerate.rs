//! Every program of the locking fragment. A block has up to two locks, the first in r1 and the second
//! in r2, and passes them on in that order; r3 takes tests and the literal 0. Blocks are numbered as
//! they are first mentioned, so no two programs are the same up to renaming.

use super::{applied, empty_block, lock_name};
use crate::calculi::mil::syntax::{Atom, Binder, Block, Op, Operand, Program, Register, Signature, Type};
use std::ops::ControlFlow;

const LOCKS: usize = 2;
const RESULT: Register = 3;

pub fn programs(size: usize, visit: &mut dyn FnMut(Program) -> ControlFlow<()>) -> ControlFlow<()> {
    Enumerator { blocks: vec![empty_block(0, Signature::default())], visit }.extend(0, size)
}

struct Enumerator<'a> {
    blocks: Vec<Block>,
    visit: &'a mut dyn FnMut(Program) -> ControlFlow<()>,
}

impl Enumerator<'_> {
    /// All ways to finish `block` and those after it with `left` instructions.
    fn extend(&mut self, block: usize, left: usize) -> ControlFlow<()> {
        let unfinished = self.blocks.len() - block;
        if unfinished == 0 && left == 0 && !forks_without_end(&self.blocks) {
            return (self.visit)(Program::new(self.blocks.clone(), 0));
        } else if unfinished == 0 || left < unfinished {
            return ControlFlow::Continue(());
        }
        let locks = self.blocks[block].scope().count();
        let mut ops = vec![Op::Done, Op::Move { to: RESULT, value: Atom::Int(0).into() }];
        if locks < LOCKS {
            ops.push(Op::NewLock { binder: Binder::new(lock_name(locks), None), to: locks as Register + 1 });
        }
        for register in 1..=locks as Register {
            let lock = Operand::from(Atom::Register(register));
            ops.extend([Op::TestSetLock { to: RESULT, lock: lock.clone() }, Op::Unlock(lock)]);
        }
        let arities = self.blocks.iter().map(|known| known.signature.binders.len()).enumerate();
        ops.extend(
            arities.filter(|&(_, arity)| arity <= locks).flat_map(|(known, arity)| transfers(applied(known, arity))),
        );
        ops.into_iter().try_for_each(|op| self.after(op, block, left))?;

        for signature in (0..=locks).flat_map(signatures) {
            let target = applied(self.blocks.len(), signature.binders.len());
            self.blocks.push(empty_block(self.blocks.len(), signature));
            transfers(target).into_iter().try_for_each(|op| self.after(op, block, left))?;
            self.blocks.pop();
        }
        ControlFlow::Continue(())
    }

    fn after(&mut self, op: Op, block: usize, left: usize) -> ControlFlow<()> {
        let next = block + usize::from(op.ends_block());
        self.blocks[block].body.push(op.into());
        self.extend(next, left - 1)?;
        self.blocks[block].body.pop();
        ControlFlow::Continue(())
    }
}

fn transfers(target: Operand) -> [Op; 3] {
    let branch = Op::Branch { left: RESULT, right: Atom::Int(0).into(), target: target.clone() };
    [Op::Jump(target.clone()), Op::Fork(target), branch]
}

/// Any of the locks may be required, and r3 may be the result of testing one.
fn signatures(locks: usize) -> impl Iterator<Item = Signature> {
    let choices = (0..1_usize << locks).flat_map(move |required| (0..=locks).map(move |tested| (required, tested)));
    choices.map(move |(required, tested)| {
        let addresses = (0..locks).map(|slot| (slot as Register + 1, Type::lock(slot)));
        Signature {
            binders: (0..locks).map(|slot| Binder::new(lock_name(slot), None)).collect(),
            registers: addresses.chain(tested.checked_sub(1).map(|slot| (RESULT, Type::LockValue(slot)))).collect(),
            requires: (0..locks).filter(|slot| required >> slot & 1 == 1).collect(),
        }
    })
}

/// Whether a `fork` that is not followed by `done` can lead back to itself. Such a program may have
/// any number of threads, and so no search of it would end.
fn forks_without_end(blocks: &[Block]) -> bool {
    blocks.iter().enumerate().any(|(home, block)| {
        let forks = block.body.windows(2).position(|pair| matches!(pair[0].op, Op::Fork(_)) && pair[1].op != Op::Done);
        forks.is_some_and(|fork| super::reachable(blocks, &block.body[fork..]).contains(&home))
    })
}
