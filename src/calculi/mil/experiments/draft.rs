//! A program under construction. The type checker itself vets each instruction as it is added, so a
//! draft is well typed under whatever premises are in force, and uses the freedom of a dropped one.

use super::{empty_block, lock_name};
use crate::calculi::mil::syntax::{Binder, Block, Bounds, MentionsLocks, Op, Register, Signature, Slot, Type};
use crate::calculi::mil::types::{Checker, Order, Premises, Ty};

pub struct Draft {
    pub blocks: Vec<Block>,
    premises: Premises,
}

/// What the typing rules know at the end of a block so far.
pub struct View {
    /// A type under which the same state could enter another block.
    pub signature: Signature,
    /// Registers that the published rules would also take for the result of a test.
    pub doubtful: Vec<(Register, Option<Slot>)>,
    /// Tuples with a cell yet to be initialised.
    pub partial: Vec<(Register, Type)>,
    /// A register that neither the block nor its type needs.
    pub free: Register,
}

impl Draft {
    pub fn new(premises: Premises) -> Draft {
        Draft { blocks: vec![empty_block(0, Signature::default())], premises }
    }

    pub fn open(&mut self, signature: Signature) -> usize {
        self.blocks.push(empty_block(self.blocks.len(), signature));
        self.blocks.len() - 1
    }

    /// Adds `op` to `block` if it is well typed there.
    pub fn emit(&mut self, block: usize, op: Op) -> Option<()> {
        self.blocks[block].body.push(op.into());
        let is_typed = self.check(block).is_some();
        if !is_typed {
            self.blocks[block].body.pop();
        }
        is_typed.then_some(())
    }

    fn check(&self, block: usize) -> Option<(Checker<'_>, Order<'_>)> {
        let block = &self.blocks[block];
        let mut checker = Checker::new(&self.blocks, block, self.premises, |slot| slot);
        checker.run(&block.body).ok()?;
        let order = Order::prove(block, &checker.demands, self.premises).ok()?;
        Some((checker, order))
    }

    pub fn view(&self, block: usize) -> View {
        let (Checker { context, .. }, mut order) = self.check(block).expect("a draft is well typed");
        let depth = context.locks.len();
        let binder = |slot: Slot| {
            let lower = (0..slot).filter(|&older| order.is_less(older, slot)).collect();
            let upper = (0..slot).filter(|&older| order.is_less(slot, older)).collect();
            Binder::new(lock_name(slot), Some(Bounds { lower, upper }))
        };
        let signature =
            Signature { binders: (0..depth).map(binder).collect(), requires: context.held, ..Signature::default() };
        let mut view = View { signature, doubtful: Vec::new(), partial: Vec::new(), free: 0 };
        for &(register, ref ty) in &context.registers {
            let written = write(ty, depth);
            let is_copy = ty.is_lock_value() && view.signature.registers.iter().any(|(_, other)| *other == written);
            match ty {
                Ty::Spent(lock) => view.doubtful.push((register, Some(*lock))),
                Ty::Blank(_) => {}
                Ty::Tuple(cells, _) if cells.iter().any(|cell| matches!(cell, Ty::Blank(_))) => {
                    view.partial.push((register, written))
                }
                _ if is_copy => {}
                _ => view.signature.registers.push((register, written)),
            }
            if matches!(ty, Ty::Literal(_)) {
                view.doubtful.push((register, None));
            }
        }
        let taken = [&view.signature.registers, &view.partial, &self.blocks[block].signature.registers];
        let is_free = |register: &Register| taken.iter().all(|used| used.iter().all(|(other, _)| other != register));
        view.free = (1..).find(is_free).expect("few registers are in use");
        view
    }
}

impl View {
    pub fn locks(&self) -> usize {
        self.signature.binders.len()
    }

    /// The registers that have a lock, with that lock.
    pub fn addresses(&self) -> Vec<(Register, Slot)> {
        let lock = |(register, ty): &(Register, Type)| match ty {
            Type::Tuple(_, guard) if *ty == Type::lock(*guard) => Some((*register, *guard)),
            _ => None,
        };
        self.signature.registers.iter().filter_map(lock).collect()
    }

    /// A register with the result of a test, and the lock tested.
    pub fn test(&self) -> Option<(Register, Slot)> {
        let mut registers = self.signature.registers.iter();
        registers
            .find_map(|(register, ty)| if let Type::LockValue(lock) = ty { Some((*register, *lock)) } else { None })
    }

    pub fn holding(&self, ty: &Type) -> Option<Register> {
        self.signature.registers.iter().find(|(_, other)| other == ty).map(|(register, _)| *register)
    }
}

/// `ty` as it is written in a scope of `depth` slots.
fn write(ty: &Ty, depth: usize) -> Type {
    match ty {
        Ty::Int | Ty::Literal(_) => Type::Int,
        Ty::Test(lock) | Ty::Spent(lock) => Type::LockValue(*lock),
        Ty::Blank(ty) => write(ty, depth),
        Ty::Tuple(cells, guard) => Type::Tuple(cells.iter().map(|cell| write(cell, depth)).collect(), *guard),
        Ty::Code(code) => {
            let mut signature = code.signature.moved(&code.locks, depth);
            signature.binders.drain(..code.locks.len() - code.outer);
            Type::Code(signature)
        }
    }
}
