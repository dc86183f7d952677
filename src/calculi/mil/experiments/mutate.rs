//! Small random changes, made with no regard for types.

use super::finished;
use crate::calculi::mil::syntax::{Atom, Block, Op, Operand, Program, Register, Signature, Slot, Type};
use crate::crosscheck::Random;
use rand::RngExt;
use rand::seq::{IndexedMutRandom, IndexedRandom, IteratorRandom};

/// No generated program uses it, so a sum that goes there cannot feed itself.
const SPARE: Register = 0;

/// Forks are neither copied nor moved, nor parted from their `done`: that could make threads without end.
pub fn near_miss(program: &Program, random: &mut Random) -> Program {
    let mut blocks = program.blocks.clone();
    for _ in 0..16 {
        let index = random.random_range(0..blocks.len());
        let block = &mut blocks[index];
        let at = random.random_range(0..block.body.len());
        let is_new_lock = |op: &Op| matches!(op, Op::NewLock { .. });
        let is_plain = |op: &Op| !op.ends_block() && !is_new_lock(op) && !matches!(op, Op::Fork(_));
        let locks = block.signature.binders.len() + block.body[..at].iter().filter(|i| is_new_lock(&i.op)).count();
        let registers = (block.signature.registers.len() + 2) as Register;
        let here = block.body[at].clone();
        match random.random_range(0..9) {
            0 if is_plain(&here.op) => _ = block.body.remove(at),
            1 if is_plain(&here.op) => block.body.insert(at, here),
            2 if is_plain(&here.op) && is_plain(&block.body[at + 1].op) => block.body.swap(at, at + 1),
            3 if is_plain(&here.op) => block.body.insert(at, op(registers, locks, random).into()),
            4 if here.op.ends_block() => block.body[at].op = Op::Done,
            5 if index != program.main => signature(&mut block.signature, registers, random),
            6 => {
                _ = block.body[at]
                    .op
                    .operands_mut()
                    .choose(random)
                    .map(|operand| retarget(operand, registers, locks, random))
            }
            7 | 8 => _ = swap_locks(&mut blocks, random),
            _ => {}
        }
        if blocks != program.blocks {
            break;
        }
    }
    finished(blocks)
}

fn retarget(operand: &mut Operand, registers: Register, locks: usize, random: &mut Random) {
    match (operand.arguments.choose_mut(random), &mut operand.atom) {
        (Some(argument), _) => *argument = random.random_range(0..locks),
        (None, Atom::Register(register)) => *register = random.random_range(1..=registers),
        (None, Atom::Int(number)) => *number ^= 1,
        (None, _) => {}
    }
}

/// Makes the first fork of a block pass two locks the other way round, registers and all.
fn swap_locks(blocks: &mut [Block], random: &mut Random) -> Option<()> {
    let outlives_fork = |block: &Block| {
        block.body.windows(2).position(|pair| matches!(pair[0].op, Op::Fork(_)) && pair[1].op != Op::Done)
    };
    let (index, at) =
        blocks.iter().enumerate().filter_map(|(index, block)| Some((index, outlives_fork(block)?))).choose(random)?;
    let mut target = blocks[index].body[at].op.target()?.clone();
    let wanted = &blocks[target.label()?].signature.registers;
    let address = |slot: Slot| Some((slot, wanted.iter().find(|(_, ty)| *ty == Type::lock(slot))?.0));
    let addresses: Vec<_> = (0..target.arguments.len()).filter_map(address).collect();
    let [(one, first), (other, second)] = addresses.sample_array(random)?;
    target.arguments.swap(one, other);
    let swap = [(SPARE, first), (first, second), (second, SPARE)]
        .map(|(to, from)| Op::Move { to, value: Atom::Register(from).into() });
    let ops = swap.clone().into_iter().chain([Op::Fork(target)]).chain(swap);
    blocks[index].body.splice(at..=at, ops.map(Into::into));
    Some(())
}

/// Changes the permission, a register or a bound.
pub fn signature(signature: &mut Signature, registers: Register, random: &mut Random) {
    let Some(lock) = (0..signature.binders.len()).choose(random) else { return };
    let register = random.random_range(1..=registers);
    match random.random_range(0..5) {
        0 => toggle(&mut signature.requires, lock),
        1 => signature.registers.retain(|(other, _)| *other != register),
        2 | 3 => give_type(signature, register, ty(signature.binders.len(), random)),
        _ => {
            if let (Some(bounds), Some(older)) = (&mut signature.binders[lock].bounds, (0..lock).choose(random)) {
                toggle(if random.random_bool(0.5) { &mut bounds.lower } else { &mut bounds.upper }, older);
            }
        }
    }
}

pub fn give_type(signature: &mut Signature, register: Register, ty: Type) {
    signature.registers.retain(|(other, _)| *other != register);
    signature.registers.insert(signature.registers.partition_point(|(other, _)| *other < register), (register, ty));
}

pub fn toggle(set: &mut Vec<Slot>, slot: Slot) {
    match set.binary_search(&slot) {
        Ok(index) => _ = set.remove(index),
        Err(index) => set.insert(index, slot),
    }
}

/// An instruction that does not leave the block, over r1 to `registers` and the first `locks` slots.
pub fn op(registers: Register, locks: usize, random: &mut Random) -> Op {
    let (to, from) = (random.random_range(1..=registers), random.random_range(1..=registers));
    let (register, value) = (Operand::from(Atom::Register(from)), operand(registers, locks, random));
    match (random.random_range(0..8), (0..locks).choose(random)) {
        (0, _) => Op::Arith { to: SPARE, left: from, right: value },
        (1, _) => Op::Load { to, tuple: register, cell: 1 },
        (2, _) => Op::Store { tuple: from, cell: 1, value },
        (3, _) => Op::TestSetLock { to, lock: register },
        (4, _) => Op::Unlock(register),
        (5, Some(guard)) => Op::Malloc { to, cells: vec![ty(locks, random)], guard },
        _ => Op::Move { to, value },
    }
}

pub fn operand(registers: Register, locks: usize, random: &mut Random) -> Operand {
    match random.random_range(0..5) {
        0 => Atom::Uninitialised(Box::new(ty(locks, random))),
        1 | 2 => Atom::Int(random.random_range(0..=2)),
        _ => Atom::Register(random.random_range(1..=registers)),
    }
    .into()
}

fn ty(locks: usize, random: &mut Random) -> Type {
    match (random.random_range(0..5), (0..locks).choose(random)) {
        (0, Some(lock)) => Type::LockValue(lock),
        (1, Some(lock)) => Type::Tuple(vec![Type::Int], lock),
        (2 | 3, Some(lock)) => Type::lock(lock),
        _ => Type::Int,
    }
}
