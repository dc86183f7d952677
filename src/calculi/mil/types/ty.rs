//! Types as the checker sees them. A code type is its written signature with the locks that its
//! slots stand for, so nothing is ever substituted.

use super::premises::{Premise, Premises};
use crate::calculi::mil::syntax::{Register, Signature, Slot, Type};
use crate::source::Span;
use std::sync::Arc;

/// A singleton lock type: a slot of the block when a program is checked, a lock when a state is.
pub type Lock = usize;

#[derive(Clone, Debug)]
pub enum Ty<'p> {
    Int,
    /// The published `0` or `1`, before a use makes it an integer or a lock value. Copies share the number.
    Literal(usize),
    /// The result of a test that has not been branched on: the thread may hold the lock.
    Test(Lock),
    /// The result of a test that has been branched on.
    Spent(Lock),
    /// Not yet initialised, so good for nothing.
    Blank(Arc<Ty<'p>>),
    Tuple(Arc<[Ty<'p>]>, Lock),
    Code(Arc<Code<'p>>),
}

#[derive(Clone, Debug)]
pub struct Code<'p> {
    pub signature: &'p Signature,
    /// The slot of the signature's first binder.
    pub outer: Slot,
    /// The lock in each slot, as far as the binders have been applied.
    pub locks: Vec<Lock>,
}

/// What a block asks of the lock order. The annotated checker proves these; inference solves them.
#[derive(Clone, Debug)]
pub enum Demand<'p> {
    /// The thread goes for `greater` when it may hold `lesser`.
    Acquire { lesser: Lock, greater: Lock, premise: Premise, span: Span },
    /// The locks of `code` from slot `from` on lie within their bounds.
    Apply { code: Arc<Code<'p>>, from: Slot, span: Span },
    /// Two polymorphic types have the same bounds. Both were applied to the same `count` fresh locks.
    Agree { sides: [Code<'p>; 2], count: usize, span: Span },
    /// The bounds of this slot join the order.
    NewLock(Slot),
}

/// The registers' types and the permission: the paper's Γ and Λ.
#[derive(Clone, Debug, Default)]
pub struct Context<'p> {
    /// The lock in each slot.
    pub locks: Vec<Lock>,
    pub registers: Vec<(Register, Ty<'p>)>,
    /// Sorted.
    pub held: Vec<Lock>,
}

impl<'p> Ty<'p> {
    pub fn of(written: &'p Type, locks: &[Lock]) -> Ty<'p> {
        match written {
            Type::Int => Ty::Int,
            Type::LockValue(slot) => Ty::Test(locks[*slot]),
            Type::Tuple(cells, guard) => {
                Ty::Tuple(cells.iter().map(|cell| Ty::of(cell, locks)).collect(), locks[*guard])
            }
            Type::Code(signature) => Ty::Code(Arc::new(Code { signature, outer: locks.len(), locks: locks.to_vec() })),
        }
    }

    /// `<l>^l`
    pub fn lock(lock: Lock) -> Ty<'p> {
        Ty::Tuple(Arc::new([Ty::Test(lock)]), lock)
    }

    pub fn is_lock(&self) -> bool {
        matches!(self, Ty::Tuple(cells, guard) if matches!(cells[..], [Ty::Test(lock)] if lock == *guard))
    }

    pub fn is_lock_value(&self) -> bool {
        matches!(self.initialised(), Ty::Test(_))
    }

    pub fn initialised(&self) -> &Ty<'p> {
        if let Ty::Blank(ty) = self { ty } else { self }
    }
}

impl<'p> Code<'p> {
    /// How many binders are still to be applied.
    pub fn missing(&self) -> usize {
        self.outer + self.signature.binders.len() - self.locks.len()
    }

    /// The written bounds of the slots from `from` on, as (lesser, greater) slots.
    pub fn bounds(&self, from: Slot) -> impl Iterator<Item = (Slot, Slot)> {
        (from..self.locks.len()).flat_map(|slot| self.signature.binders[slot - self.outer].pairs(slot))
    }

    pub fn registers(&self) -> impl Iterator<Item = (Register, Ty<'p>)> {
        self.signature.registers.iter().map(|(register, ty)| (*register, Ty::of(ty, &self.locks)))
    }

    /// Sorted. A lock given for two required binders appears twice, unless the premises let it merge.
    pub fn requires(&self, premises: Premises) -> Vec<Lock> {
        let mut locks: Vec<Lock> = self.signature.requires.iter().map(|&slot| self.locks[slot]).collect();
        locks.sort_unstable();
        if !premises.has(Premise::DistinctLocks) {
            locks.dedup();
        }
        locks
    }
}

impl<'p> Context<'p> {
    pub fn register(&self, wanted: Register) -> Option<&Ty<'p>> {
        self.registers.iter().find(|(register, _)| *register == wanted).map(|(_, ty)| ty)
    }

    pub fn holds(&self, lock: Lock) -> bool {
        self.held.binary_search(&lock).is_ok()
    }

    /// The locks that were tested, with a register that has the result.
    pub fn tests(&self) -> impl Iterator<Item = (Register, Lock)> {
        self.registers
            .iter()
            .filter_map(|(register, ty)| if let Ty::Test(lock) = ty { Some((*register, *lock)) } else { None })
    }
}

/// Compares types up to the names of binders, leaving their bounds to `Demand::Agree`.
pub struct Comparison<'a, 'p> {
    pub premises: Premises,
    pub demands: &'a mut Vec<Demand<'p>>,
    pub span: Span,
}

impl<'p> Comparison<'_, 'p> {
    pub fn equal(&mut self, left: &Ty<'p>, right: &Ty<'p>) -> bool {
        self.equal_below(left, right, Lock::MAX)
    }

    /// Locks below `fresh` are free to stand for binders.
    fn equal_below(&mut self, left: &Ty<'p>, right: &Ty<'p>, fresh: Lock) -> bool {
        match (left, right) {
            (Ty::Int, Ty::Int) => true,
            (Ty::Test(left), Ty::Test(right)) => left == right,
            (Ty::Tuple(left, left_guard), Ty::Tuple(right, right_guard)) => {
                left_guard == right_guard
                    && left.len() == right.len()
                    && left.iter().zip(right.iter()).all(|(left, right)| self.equal_below(left, right, fresh))
            }
            (Ty::Code(left), Ty::Code(right)) if left.missing() == right.missing() => {
                let count = left.missing();
                let sides = [left, right].map(|side| {
                    let mut opened = Code::clone(side);
                    opened.locks.extend(fresh - count..fresh);
                    opened
                });
                let [left, right] = &sides;
                let is_equal = left.requires(self.premises) == right.requires(self.premises)
                    && left.signature.registers.len() == right.signature.registers.len()
                    && (left.registers().zip(right.registers()))
                        .all(|((r, left), (s, right))| r == s && self.equal_below(&left, &right, fresh - count));
                if is_equal && count > 0 {
                    self.demands.push(Demand::Agree { sides, count, span: self.span });
                }
                is_equal
            }
            _ => false,
        }
    }
}
