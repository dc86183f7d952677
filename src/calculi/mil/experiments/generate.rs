//! Random well-typed programs: `main` makes some locks, forks threads that go for them, and joins in.
//!
//! Each move is proposed at random and kept if the typing rules accept it. A thread loops back only
//! over code without a fork or an addition, so the programs have finitely many states.

use super::draft::{Draft, View};
use super::mutate::{self, toggle};
use super::{applied, finished, lock_name};
use crate::calculi::mil::syntax::{
    Atom, Binder, Bounds, MentionsLocks, Op, Operand, Program, Register, Signature, Slot, Type,
};
use crate::calculi::mil::types::Premises;
use crate::crosscheck::Random;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

const MAX_LOCKS: usize = 3;
/// How often a new block's type is not simply the current one.
const BOLDNESS: f64 = 0.15;

pub fn program(premises: Premises, random: &mut Random) -> Program {
    loop {
        let forks = if random.random_bool(0.1) { 2 } else { 1 };
        let mut generator = Generator { draft: Draft::new(premises), random, forks };
        if generator.main().is_some() {
            let program = finished(generator.draft.blocks);
            return if random.random_bool(0.5) { program } else { program.with_bounds(|_| None) };
        }
    }
}

struct Generator<'a> {
    draft: Draft,
    random: &'a mut Random,
    /// How many more threads there may be.
    forks: u32,
}

/// A move from the end of a block. It gives the block where the thread goes on, or `None` if the
/// rules refuse it.
type Move<'a> = fn(&mut Generator<'a>, usize) -> Option<usize>;

impl<'a> Generator<'a> {
    const MOVES: [(Move<'a>, u32); 11] = [
        (Self::acquire, 10),
        (Self::release, 3),
        (Self::allocate, 2),
        (Self::access, 5),
        (Self::new_lock, 1),
        (Self::compare, 2),
        (Self::test, 2),
        (Self::settle, 2),
        (Self::pretend, 1),
        (Self::jump_indirectly, 1),
        (Self::stray, 4),
    ];

    fn main(&mut self) -> Option<()> {
        let mut block = 0;
        for _ in 0..*[1, 1, 2, 2, 2, 3].choose(self.random)? {
            self.new_lock(block)?;
        }
        if self.random.random_bool(0.3) {
            block = self.acquire(block)?;
            self.attempt(block, Self::allocate);
        }
        block = self.wander(block, 0..=1, &mut Vec::new());
        let worker = self.fork(block)?;
        if self.random.random_bool(0.25) && self.attempt(block, |g, block| g.call(block, worker)).is_some() {
            return Some(());
        }
        self.thread(block)
    }

    /// The rest of a thread, which starts by going for a lock.
    fn thread(&mut self, mut block: usize) -> Option<()> {
        if self.forks > 0 && self.random.random_bool(0.5) {
            self.attempt(block, Self::fork);
        }
        let mut loop_heads = if self.draft.blocks[block].body.is_empty() { vec![block] } else { Vec::new() };
        block = self.attempt(block, Self::acquire).unwrap_or(block);
        block = self.wander(block, 0..=4, &mut loop_heads);
        self.finish(block, &loop_heads)
    }

    fn wander(&mut self, mut block: usize, moves: std::ops::RangeInclusive<u32>, loop_heads: &mut Vec<usize>) -> usize {
        for _ in 0..self.random.random_range(moves) {
            let (chosen, _) = Self::MOVES.choose_weighted(self.random, |(_, weight)| *weight).expect("there are moves");
            let next = self.attempt(block, *chosen).unwrap_or(block);
            if self.draft.blocks[block].body.iter().any(|instruction| matches!(instruction.op, Op::Arith { .. })) {
                loop_heads.clear();
            }
            if next != block {
                loop_heads.push(next);
            }
            block = next;
        }
        block
    }

    /// Settles the thread's tests and locks, then ends it or loops. What cannot be settled is kept for ever.
    fn finish(&mut self, block: usize, loop_heads: &[usize]) -> Option<()> {
        for _ in 0..2 * MAX_LOCKS {
            if let Some(&head) = loop_heads.choose(self.random).filter(|_| self.random.random_bool(0.3))
                && self.draft.emit(block, Op::Jump(self.again(head))).is_some()
            {
                return Some(());
            }
            if self.draft.emit(block, Op::Done).is_some() {
                return Some(());
            }
            if let Some(critical) = self.attempt(block, Self::settle) {
                return self.finish(critical, loop_heads);
            } else if self.release(block).is_none() {
                break;
            }
        }
        let idle = self.transfer(block, self.draft.view(block).signature, Op::Jump)?;
        self.draft.emit(idle, Op::Jump(self.again(idle)))
    }

    /// Busy-waits, sleeps or tries once.
    fn acquire(&mut self, block: usize) -> Option<usize> {
        let is_fresh = self.draft.blocks[block].body.is_empty();
        let style = self.random.random_range(0..10);
        let wait = if is_fresh || style == 0 {
            block
        } else {
            self.transfer(block, self.draft.view(block).signature, Op::Jump)?
        };
        let (result, lock) = self.emit_test(wait)?;
        let critical = self.enter(wait, result, lock)?;
        match style {
            0 => self.finish(wait, &[])?,
            1..=3 => {
                self.draft.emit(wait, Op::Fork(self.again(wait))).and_then(|()| self.draft.emit(wait, Op::Done))?
            }
            _ => self.draft.emit(wait, Op::Jump(self.again(wait)))?,
        }
        Some(critical)
    }

    fn test(&mut self, block: usize) -> Option<usize> {
        self.emit_test(block).map(|_| block)
    }

    fn emit_test(&mut self, block: usize) -> Option<(Register, Slot)> {
        let view = self.draft.view(block);
        let open: Vec<_> =
            view.addresses().into_iter().filter(|(_, lock)| !view.signature.requires.contains(lock)).collect();
        open.sample(self.random, open.len()).find_map(|&(address, lock)| {
            let test = Op::TestSetLock { to: view.free, lock: Atom::Register(address).into() };
            self.draft.emit(block, test).map(|()| (view.free, lock))
        })
    }

    /// Branches on an earlier test.
    fn settle(&mut self, block: usize) -> Option<usize> {
        let (result, lock) = self.draft.view(block).test()?;
        let critical = self.enter(block, result, lock)?;
        self.finish(block, &[]).map(|()| critical)
    }

    /// Branches on a literal as if it were the result of a test.
    fn pretend(&mut self, block: usize) -> Option<usize> {
        let view = self.draft.view(block);
        let &(_, lock) = view.addresses().choose(self.random)?;
        self.draft.emit(block, Op::Move { to: view.free, value: Atom::Int(0).into() })?;
        let critical = self.enter(block, view.free, lock)?;
        self.finish(block, &[]).map(|()| critical)
    }

    fn enter(&mut self, block: usize, result: Register, lock: Slot) -> Option<usize> {
        let mut signature = self.draft.view(block).signature;
        signature.registers.retain(|(register, ty)| *register != result && *ty != Type::LockValue(lock));
        toggle(&mut signature.requires, lock);
        self.transfer(block, signature, |target| Op::Branch { left: result, right: Atom::Int(0).into(), target })
    }

    fn release(&mut self, block: usize) -> Option<usize> {
        let view = self.draft.view(block);
        let held = view.addresses().into_iter().filter(|(_, lock)| view.signature.requires.contains(lock));
        let (address, _) = held.choose(self.random)?;
        self.draft.emit(block, Op::Unlock(Atom::Register(address).into())).map(|()| block)
    }

    fn new_lock(&mut self, block: usize) -> Option<usize> {
        let view = self.draft.view(block);
        (0..8).filter(|_| view.locks() < MAX_LOCKS).find_map(|_| {
            let sides: Vec<u32> = (0..view.locks()).map(|_| self.random.random_range(0..10)).collect();
            let older =
                |side: std::ops::Range<u32>| (0..sides.len()).filter(|&slot| side.contains(&sides[slot])).collect();
            let binder = Binder::new(lock_name(view.locks()), Some(Bounds { lower: older(0..5), upper: older(4..9) }));
            self.draft.emit(block, Op::NewLock { binder, to: view.free }).map(|()| block)
        })
    }

    fn allocate(&mut self, block: usize) -> Option<usize> {
        let view = self.draft.view(block);
        let guard = *view.signature.requires.choose(self.random)?;
        let like = view.signature.registers.choose(self.random).filter(|_| self.random.random_bool(0.4));
        let cells = vec![like.map_or(Type::Int, |(_, ty)| ty.clone())];
        self.draft.emit(block, Op::Malloc { to: view.free, cells, guard })?;
        if self.random.random_bool(0.7) {
            let value = like.map_or(Atom::Int(2), |&(register, _)| Atom::Register(register)).into();
            self.draft.emit(block, Op::Store { tuple: view.free, cell: 1, value })?;
        }
        Some(block)
    }

    /// Stores to a tuple, loads from it, or both. A loaded integer is put to use.
    fn access(&mut self, block: usize) -> Option<usize> {
        let view = self.draft.view(block);
        let registers = view.signature.registers.iter().chain(&view.partial);
        let tuples: Vec<_> = registers.filter(|(_, ty)| matches!(ty, Type::Tuple(..))).collect();
        tuples.sample(self.random, tuples.len()).find_map(|&&(tuple, _)| {
            let store = Op::Store { tuple, cell: 1, value: mutate::operand(view.free, view.locks(), self.random) };
            if self.draft.emit(block, store).is_some() && self.random.random_bool(0.4) {
                return Some(block);
            }
            self.draft.emit(block, Op::Load { to: view.free, tuple: Atom::Register(tuple).into(), cell: 1 })?;
            if self.random.random_bool(0.5) {
                self.draft.emit(block, Op::Arith { to: view.free, left: view.free, right: Atom::Int(1).into() });
            }
            Some(block)
        })
    }

    /// Adds to an integer and branches on the sum.
    fn compare(&mut self, block: usize) -> Option<usize> {
        let view = self.draft.view(block);
        let left = view.holding(&Type::Int).unwrap_or(view.free);
        if left == view.free {
            self.draft.emit(block, Op::Move { to: left, value: Atom::Int(2).into() })?;
        }
        self.draft.emit(block, Op::Arith { to: left, left, right: Atom::Int(1).into() })?;
        let right = Operand::from(Atom::Int(self.random.random_range(2..=3)));
        let branch = |target| Op::Branch { left, right: right.clone(), target };
        let taken = self.transfer(block, self.draft.view(block).signature, branch)?;
        self.finish(block, &[]).map(|()| taken)
    }

    /// Puts a block, applied to some of its locks, in a register, and jumps to it here or a block later.
    fn jump_indirectly(&mut self, mut block: usize) -> Option<usize> {
        let View { signature, free, .. } = self.draft.view(block);
        let (early, all) = (self.random.random_range(0..=signature.binders.len()), signature.binders.len());
        let target = self.draft.open(signature);
        self.draft.emit(block, Op::Move { to: free, value: applied(target, early) })?;
        if self.random.random_bool(0.6) {
            block = self.transfer(block, self.draft.view(block).signature, Op::Jump)?;
        }
        let jump = Op::Jump(Operand { atom: Atom::Register(free), arguments: (early..all).collect() });
        self.draft.emit(block, jump).map(|()| target)
    }

    /// Any instruction that happens to be well typed.
    fn stray(&mut self, block: usize) -> Option<usize> {
        let view = self.draft.view(block);
        (0..4).find_map(|_| self.draft.emit(block, mutate::op(view.free, view.locks(), self.random))).map(|()| block)
    }

    /// Forks a whole thread, perhaps handing it locks, and gives its first block.
    fn fork(&mut self, block: usize) -> Option<usize> {
        self.forks = self.forks.checked_sub(1)?;
        let mut signature = self.draft.view(block).signature;
        signature.requires.retain(|_| self.random.random_bool(0.5));
        let worker = self.transfer(block, signature.clone(), Op::Fork).or_else(|| {
            signature.registers.retain(|(_, ty)| !matches!(ty, Type::LockValue(_)));
            self.transfer(block, signature, Op::Fork)
        })?;
        self.thread(worker).map(|()| worker)
    }

    /// Jumps to a finished block with any locks for arguments, moving registers to suit it.
    fn call(&mut self, block: usize, target: usize) -> Option<usize> {
        let (view, wanted) = (self.draft.view(block), self.draft.blocks[target].signature.clone());
        let slots: Vec<Slot> = (0..view.locks()).collect();
        let arguments: Vec<Slot> = slots.sample(self.random, wanted.binders.len()).copied().collect();
        if arguments.len() < wanted.binders.len() {
            return None;
        }
        for (to, ty) in &wanted.registers {
            let (view, ty) = (self.draft.view(block), ty.moved(&arguments, slots.len()));
            if view.signature.registers.contains(&(*to, ty.clone())) {
                continue;
            }
            let from = view.holding(&ty)?;
            self.draft.emit(block, Op::Move { to: view.free, value: Atom::Register(*to).into() });
            self.draft.emit(block, Op::Move { to: *to, value: Atom::Register(from).into() })?;
        }
        self.draft.emit(block, Op::Jump(Operand { atom: Atom::Label(target), arguments })).map(|()| target)
    }

    /// Opens a block of type `signature`, or now and then of a nearby type, and reaches it by `op`.
    fn transfer(&mut self, block: usize, signature: Signature, op: impl Fn(Operand) -> Op) -> Option<usize> {
        let reach = |generator: &mut Self, signature, arguments| {
            let target = generator.draft.open(signature);
            generator.draft.emit(block, op(Operand { atom: Atom::Label(target), arguments })).map(|()| target)
        };
        let arguments: Vec<Slot> = (0..signature.binders.len()).collect();
        let bold = self.random.random_bool(BOLDNESS).then(|| {
            self.attempt(block, |generator, block| {
                let (mut signature, mut arguments) = (signature.clone(), arguments.clone());
                generator.perturb(block, &mut signature, &mut arguments)?;
                reach(generator, signature, arguments)
            })
        });
        bold.flatten().or_else(|| self.attempt(block, |generator, _| reach(generator, signature, arguments)))
    }

    fn perturb(&mut self, block: usize, signature: &mut Signature, arguments: &mut Vec<Slot>) -> Option<()> {
        let view = self.draft.view(block);
        let lock = *arguments.choose(self.random)?;
        let (register, ty) = match self.random.random_range(0..6) {
            0 => view
                .test()
                .or(view.doubtful.choose(self.random).map(|&(register, of)| (register, of.unwrap_or(lock))))
                .map(|(register, lock)| (register, Type::LockValue(lock)))?,
            // A second name for a lock.
            1 if arguments.len() <= MAX_LOCKS => {
                let (alias, address) = (arguments.len(), view.holding(&Type::lock(lock))?);
                self.draft.emit(block, Op::Move { to: view.free, value: Atom::Register(address).into() })?;
                *signature = signature.moved(&Vec::from_iter(0..alias), alias + 1);
                signature.binders.push(Binder::new(lock_name(alias), Some(Bounds::default())));
                arguments.push(lock);
                if signature.requires.contains(&lock) {
                    signature.requires.push(alias);
                }
                (view.free, Type::lock(alias))
            }
            _ => {
                mutate::signature(signature, view.free, self.random);
                return Some(());
            }
        };
        mutate::give_type(signature, register, ty);
        Some(())
    }

    /// `block` applied to the locks that it was entered with.
    fn again(&self, block: usize) -> Operand {
        applied(block, self.draft.blocks[block].signature.binders.len())
    }

    /// Runs a move, and takes it back if it fails half-way.
    fn attempt(&mut self, block: usize, step: impl FnOnce(&mut Self, usize) -> Option<usize>) -> Option<usize> {
        let (blocks, length) = (self.draft.blocks.len(), self.draft.blocks[block].body.len());
        let next = step(self, block);
        if next.is_none() {
            self.draft.blocks.truncate(blocks);
            self.draft.blocks[block].body.truncate(length);
        }
        next
    }
}
