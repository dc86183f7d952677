//! Visits every binder and every mention of a lock, so that programs can be built and rewritten.

use super::{Atom, Binder, Block, Instruction, Op, Signature, Slot, Type};

type BinderVisitor<'a> = dyn FnMut(&mut Binder, Slot) + 'a;

impl Block {
    /// Visits each binder with its slot, those inside types too.
    pub fn for_each_binder(&mut self, visit: &mut BinderVisitor) {
        let mut depth = self.signature.binders.len();
        self.signature.for_each_binder(0, visit);
        for Instruction { op, .. } in &mut self.body {
            match op {
                Op::NewLock { binder, .. } => {
                    visit(binder, depth);
                    depth += 1;
                }
                Op::Malloc { cells, .. } => cells.iter_mut().for_each(|cell| cell.for_each_binder(depth, visit)),
                _ => {}
            }
            for operand in op.operands_mut() {
                if let Atom::Uninitialised(ty) = &mut operand.atom {
                    ty.for_each_binder(depth, visit);
                }
            }
        }
    }
}

impl Signature {
    fn for_each_binder(&mut self, outer: Slot, visit: &mut BinderVisitor) {
        self.binders.iter_mut().zip(outer..).for_each(|(binder, slot)| visit(binder, slot));
        self.registers.iter_mut().for_each(|(_, ty)| ty.for_each_binder(outer + self.binders.len(), visit));
    }
}

impl Type {
    fn for_each_binder(&mut self, outer: Slot, visit: &mut BinderVisitor) {
        match self {
            Type::Int | Type::LockValue(_) => {}
            Type::Tuple(cells, _) => cells.iter_mut().for_each(|cell| cell.for_each_binder(outer, visit)),
            Type::Code(signature) => signature.for_each_binder(outer, visit),
        }
    }
}

pub trait MentionsLocks: Clone {
    fn for_each_slot(&mut self, visit: &mut dyn FnMut(&mut Slot));

    fn mentions(&self, slot: Slot) -> bool {
        let mut found = false;
        self.clone().for_each_slot(&mut |other| found |= *other == slot);
        found
    }

    /// Moves from a scope of `locks.len()` slots to one of `depth`, in which slot `i` is `locks[i]`.
    fn moved(&self, locks: &[Slot], depth: usize) -> Self {
        let mut moved = self.clone();
        moved.for_each_slot(&mut |slot| {
            *slot = locks.get(*slot).copied().unwrap_or_else(|| depth + *slot - locks.len())
        });
        moved
    }
}

impl MentionsLocks for Binder {
    fn for_each_slot(&mut self, visit: &mut dyn FnMut(&mut Slot)) {
        self.bounds.iter_mut().for_each(|bounds| visit_set(&mut bounds.lower, visit));
        self.bounds.iter_mut().for_each(|bounds| visit_set(&mut bounds.upper, visit));
    }
}

impl MentionsLocks for Signature {
    fn for_each_slot(&mut self, visit: &mut dyn FnMut(&mut Slot)) {
        self.binders.iter_mut().for_each(|binder| binder.for_each_slot(visit));
        self.registers.iter_mut().for_each(|(_, ty)| ty.for_each_slot(visit));
        visit_set(&mut self.requires, visit);
    }
}

impl MentionsLocks for Type {
    fn for_each_slot(&mut self, visit: &mut dyn FnMut(&mut Slot)) {
        match self {
            Type::Int => {}
            Type::LockValue(slot) => visit(slot),
            Type::Tuple(cells, guard) => {
                cells.iter_mut().for_each(|cell| cell.for_each_slot(visit));
                visit(guard);
            }
            Type::Code(signature) => signature.for_each_slot(visit),
        }
    }
}

impl MentionsLocks for Op {
    fn for_each_slot(&mut self, visit: &mut dyn FnMut(&mut Slot)) {
        match self {
            Op::NewLock { binder, .. } => binder.for_each_slot(visit),
            Op::Malloc { cells, guard, .. } => {
                cells.iter_mut().for_each(|cell| cell.for_each_slot(visit));
                visit(guard);
            }
            _ => {}
        }
        for operand in self.operands_mut() {
            if let Atom::Uninitialised(ty) = &mut operand.atom {
                ty.for_each_slot(visit);
            }
            operand.arguments.iter_mut().for_each(&mut *visit);
        }
    }
}

/// Keeps the set sorted and without repeats, as the parser leaves it.
fn visit_set(set: &mut Vec<Slot>, visit: &mut dyn FnMut(&mut Slot)) {
    set.iter_mut().for_each(visit);
    set.sort_unstable();
    set.dedup();
}
