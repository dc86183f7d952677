//! What is known about an activity at one instruction.

use super::ty::{Loss, Ty};
use crate::source::Span;
use crate::vm::bytecode::{Reg, Regs};

/// Finishes are numbered from the function's point of view: 1 is the innermost one when it was
/// called, and its own follow.
pub const OUTER_LEVEL: usize = 0;
pub const CALLERS_LEVEL: usize = 1;

/// A clock on which the activity is registered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Held {
    pub made: Span,
    /// Its position when the function was called.
    pub origin: Option<usize>,
    /// `None` while no other activity can hold it.
    pub sharing: Option<Sharing>,
}

/// The first `async` that put a second activity on a clock, and the finish that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sharing {
    pub level: usize,
    pub at: Span,
}

/// What may have happened in a finish so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Finish {
    /// An `async` whose child shares a clock with activities outside the finish.
    pub opened: Option<Span>,
    pub may_fail: bool,
}

impl Finish {
    /// Adds what happened in `other`, and says whether any of it is new.
    pub fn cover(&mut self, other: Finish) -> bool {
        let both = Finish { opened: self.opened.or(other.opened), may_fail: self.may_fail || other.may_fail };
        std::mem::replace(self, both) != both
    }
}

/// Paths that hold different clocks are kept apart. The rest is merged where paths meet.
#[derive(Clone, Debug)]
pub struct State {
    pub held: Vec<Held>,
    pub registers: Vec<Ty>,
    /// Never empty.
    pub finishes: Vec<Finish>,
    pub atomic_depth: u32,
    /// Set if only an exception from there leads here.
    pub thrown_at: Option<Span>,
}

impl State {
    pub fn get(&self, register: Reg) -> &Ty {
        &self.registers[usize::from(register)]
    }

    pub fn get_all(&self, registers: Regs) -> &[Ty] {
        &self.registers[usize::from(registers.first)..][..usize::from(registers.count)]
    }

    pub fn set(&mut self, register: Reg, ty: Ty) {
        self.registers[usize::from(register)] = ty;
    }

    pub fn level(&self) -> usize {
        self.finishes.len()
    }

    pub fn finish(&mut self) -> &mut Finish {
        self.finishes.last_mut().expect("the caller's finish is never left")
    }

    /// Follows the clocks to their new positions. Those without one were dropped `at` that place.
    pub fn move_clocks(&mut self, new_position: impl Fn(usize) -> Option<usize>, at: Span) {
        let new = |old| new_position(old).map_or(Ty::Lost(Loss::Dropped(at)), Ty::Held);
        self.registers.iter_mut().for_each(|ty| *ty = ty.renamed(&new));
    }

    /// Merges a path with the same clocks into this one, and says whether that changed it.
    pub fn cover(&mut self, other: &State) -> bool {
        debug_assert_eq!((self.level(), self.atomic_depth), (other.level(), other.atomic_depth));
        let mut changed = other.thrown_at.is_none() && self.thrown_at.take().is_some();
        self.registers.iter_mut().zip(&other.registers).for_each(|(own, other)| changed |= own.cover(other));
        self.finishes.iter_mut().zip(&other.finishes).for_each(|(own, other)| changed |= own.cover(*other));
        changed
    }
}
