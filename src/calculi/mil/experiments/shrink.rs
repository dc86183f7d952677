//! Simpler variants of a program. An edit often leaves instructions elsewhere without a type, such as
//! the `unlock` of a lock that is no longer taken, so those are deleted with it.

use super::{finished, reachable};
use crate::calculi::mil::syntax::{Atom, Block, Bounds, Instruction, MentionsLocks, Op, Program, Slot};
use crate::calculi::mil::types::{Checker, Premises};
use std::collections::BTreeSet;

type Blocks = Vec<Block>;

pub fn variants(program: &Program, premises: Premises) -> Vec<Program> {
    let blocks = &program.blocks;
    let places = || blocks.iter().enumerate().flat_map(|(block, code)| (0..code.body.len()).map(move |at| (block, at)));
    let names: BTreeSet<&str> = blocks.iter().flat_map(Block::lock_names).collect();
    let registers: BTreeSet<_> = blocks.iter().flat_map(|block| &block.signature.registers).map(|(r, _)| *r).collect();

    let mut edits: Vec<Blocks> = Vec::new();
    for edit in [end_early, skip_test, bypass, delete, skip_move, inline] {
        edits.extend(places().filter_map(|(block, at)| edit(blocks.clone(), block, at)));
    }
    edits.extend(names.into_iter().map(|name| without_lock(blocks.clone(), name, 0..blocks.len())));
    for register in registers {
        let mut fewer = blocks.clone();
        fewer.iter_mut().for_each(|block| block.signature.registers.retain(|(other, _)| *other != register));
        edits.push(fewer);
    }
    edits.push(program.with_bounds(|_| None).blocks);
    edits.extend((0..program.binder_count).map(|id| {
        program
            .with_bounds(|binder| {
                binder.bounds.clone().map(|kept| if binder.id == id { Bounds::default() } else { kept })
            })
            .blocks
    }));
    for (index, block) in blocks.iter().enumerate() {
        edits.extend(block.scope().map(|binder| without_lock(blocks.clone(), &binder.name, index..index + 1)));
        edits.extend((0..block.signature.registers.len()).map(|at| {
            let mut fewer = blocks.clone();
            fewer[index].signature.registers.remove(at);
            fewer
        }));
    }
    let variants = edits.into_iter().map(|edited| prune(heal(edited, premises), program.main));
    let before = weight(program);
    variants.filter(|variant| weight(variant) < before).collect()
}

/// Falls with every variant, so shrinking ends.
fn weight(program: &Program) -> (usize, usize) {
    (program.blocks.iter().map(|block| block.body.len()).sum(), program.to_string().len())
}

fn end_early(mut blocks: Blocks, block: usize, at: usize) -> Option<Blocks> {
    blocks[block].body.splice(at.., [Op::Done.into()]);
    Some(blocks)
}

fn delete(mut blocks: Blocks, block: usize, at: usize) -> Option<Blocks> {
    let op = blocks[block].body.remove(at).op;
    (!op.ends_block() && !matches!(op, Op::NewLock { .. })).then_some(blocks)
}

/// Makes a lock in the register that it is moved to.
fn skip_move(mut blocks: Blocks, block: usize, at: usize) -> Option<Blocks> {
    let body = &mut blocks[block].body;
    let Op::Move { to: later, value } = body.remove(at).op else { return None };
    let first = body[..at].iter_mut().find_map(|instruction| match &mut instruction.op {
        Op::NewLock { to, .. } if value.atom == Atom::Register(*to) => Some(to),
        _ => None,
    });
    *first? = later;
    Some(blocks)
}

/// Goes straight to the target of a branch or a fork. If that entered a lock, nothing beyond requires it.
fn skip_test(mut blocks: Blocks, block: usize, at: usize) -> Option<Blocks> {
    let target = blocks[block].body[at].op.target()?.clone();
    let before = at.checked_sub(1).map(|before| &blocks[block].body[before].op);
    let tests = matches!((before, &blocks[block].body[at].op), (Some(Op::TestSetLock { .. }), Op::Branch { .. }));
    let required = |block: &Block| -> BTreeSet<String> {
        block.signature.requires.iter().map(|&slot| block.signature.binders[slot].name.clone()).collect()
    };
    let gained = &required(&blocks[target.label()?]) - &required(&blocks[block]);
    blocks[block].body.splice(at - usize::from(tests).., [Op::Jump(target).into()]);
    for beyond in reachable(&blocks, &blocks[block].body[at - usize::from(tests)..]).into_iter().filter(|_| tests) {
        let signature = &mut blocks[beyond].signature;
        signature.requires.retain(|&slot| !gained.contains(&signature.binders[slot].name));
    }
    Some(blocks)
}

/// Sends whatever goes to `block` on to a target that `block` has.
fn bypass(mut blocks: Blocks, block: usize, at: usize) -> Option<Blocks> {
    let onward = blocks[block].body[at].op.target()?.clone();
    let arity = blocks[block].signature.binders.len();
    if onward.label()? == block || onward.arguments.iter().any(|&slot| slot >= arity) {
        return None;
    }
    for operand in instructions(&mut blocks).flat_map(|instruction| instruction.op.operands_mut()) {
        if operand.label() == Some(block) && operand.arguments.len() == arity {
            operand.atom = onward.atom.clone();
            operand.arguments = onward.arguments.iter().map(|&slot| operand.arguments[slot]).collect();
        }
    }
    Some(blocks)
}

/// Replaces a jump by the block that it goes to.
fn inline(mut blocks: Blocks, block: usize, at: usize) -> Option<Blocks> {
    let Op::Jump(target) = blocks[block].body[at].op.clone() else { return None };
    let (callee, depth) = (&blocks[target.label()?], blocks[block].scope().count());
    if target.arguments.len() != callee.signature.binders.len() {
        return None;
    }
    let body: Vec<Instruction> =
        callee.body.iter().map(|instruction| instruction.op.moved(&target.arguments, depth).into()).collect();
    blocks[block].body.splice(at.., body);
    Some(blocks)
}

/// Takes the lock called `name` out of some blocks, with all that mentions it.
fn without_lock(mut blocks: Blocks, name: &str, among: std::ops::Range<usize>) -> Blocks {
    let slot_in = |index: usize| blocks[index].scope().position(|binder| binder.name == name).map(|slot| (index, slot));
    let doomed: Vec<(usize, Slot)> = among.filter_map(slot_in).collect();
    for &(index, slot) in &doomed {
        for operand in instructions(&mut blocks).flat_map(|instruction| instruction.op.operands_mut()) {
            if operand.label() == Some(index) && slot < operand.arguments.len() {
                operand.arguments.remove(slot);
            }
        }
    }
    doomed.into_iter().for_each(|(index, slot)| remove_slot(&mut blocks[index], slot, name));
    blocks
}

fn remove_slot(Block { signature, body, .. }: &mut Block, slot: Slot, name: &str) {
    let created = body.iter().position(|i| matches!(&i.op, Op::NewLock { binder, .. } if binder.name == name));
    let unbind = |bounds: &mut Option<Bounds>| {
        bounds
            .iter_mut()
            .flat_map(|bounds| [&mut bounds.lower, &mut bounds.upper])
            .for_each(|set| set.retain(|&s| s != slot));
    };
    let close_gap = &mut |other: &mut Slot| *other -= usize::from(*other > slot);
    let later = match created {
        Some(at) => body.drain(at..).skip(1).collect(),
        None => {
            signature.binders.remove(slot);
            signature.binders.iter_mut().for_each(|binder| unbind(&mut binder.bounds));
            signature.registers.retain(|(_, ty)| !ty.mentions(slot));
            signature.requires.retain(|&other| other != slot);
            signature.for_each_slot(close_gap);
            std::mem::take(body)
        }
    };
    for mut instruction in later {
        if let Op::NewLock { binder, .. } = &mut instruction.op {
            unbind(&mut binder.bounds);
        }
        if !instruction.op.mentions(slot) {
            instruction.op.for_each_slot(close_gap);
            body.push(instruction);
        } else if instruction.op.ends_block() {
            body.push(Op::Done.into());
        }
    }
}

/// Deletes the instructions that have no type, as far as that helps.
fn heal(mut blocks: Blocks, premises: Premises) -> Blocks {
    for block in 0..blocks.len() {
        loop {
            let mut checker = Checker::new(&blocks, &blocks[block], premises, |slot| slot);
            let Some(at) = blocks[block].body.chunks(1).position(|one| checker.run(one).is_err()) else { break };
            match blocks[block].body[at].op {
                Op::NewLock { .. } | Op::Jump(_) | Op::Done => break,
                _ => blocks[block].body.remove(at),
            };
        }
    }
    blocks
}

/// Drops the blocks that nothing leads to, and puts `main` first.
fn prune(blocks: Blocks, main: usize) -> Program {
    let order = reachable(&blocks, &[Op::Jump(Atom::Label(main).into()).into()]);
    let mut kept: Blocks = order.iter().map(|&block| blocks[block].clone()).collect();
    for operand in instructions(&mut kept).flat_map(|instruction| instruction.op.operands_mut()) {
        if let Atom::Label(block) = &mut operand.atom {
            *block = order.get_index_of(block).expect("what a kept block mentions is kept");
        }
    }
    finished(kept)
}

fn instructions(blocks: &mut [Block]) -> impl Iterator<Item = &mut Instruction> {
    blocks.iter_mut().flat_map(|block| &mut block.body)
}
