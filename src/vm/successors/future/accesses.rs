//! What reads and writes add to a future.

use super::analysis::Analysis;
use super::domain::{Abstract, Context, Exits};
use super::{ANY_ELEMENT, ANY_OBJECT};
use crate::vm::bytecode::Value;
use crate::vm::machine::{Access, Location, Refinement, Use};
use Abstract::{Any, Fresh, Known};

impl Analysis<'_, '_> {
    pub fn note(&mut self, context: Context, access: Access) {
        self.found.insert((context.passed, Some(access)));
    }

    pub fn note_unruly(&mut self, context: Context) {
        self.found.insert((context.passed, None));
    }

    /// Stands before all that a guard does that could be noticed, and that other values might have spared it.
    pub fn count_steady_reads(&mut self, context: &mut Context) {
        let reads = std::mem::take(&mut context.steady_reads);
        for (_, steady) in self.steady.iter().enumerate().filter(|(index, _)| reads >> index & 1 == 1) {
            self.note(*context, Access::plain(steady.location, false));
        }
    }

    /// Almost any activity may throw. Following the copier on an unknown exception would make each
    /// that does so at another place conflict with everything, where it can only read rails of exceptions.
    pub fn copy_plain_exception(&mut self, mut context: Context) -> Exits {
        let (heap, class) = (&self.machine.heap, self.machine.facts.program.exception_rail_class);
        self.count_steady_reads(&mut context);
        if context.nesting.atomic_depth > 0 {
            self.note_unruly(context);
        }
        for object in (0..heap.pinned).filter(|&id| heap[id].class == class).chain([Location::NEW_OBJECT]) {
            self.note(context, Access::plain(Location { object, slot: ANY_ELEMENT }, false));
        }
        Exits { returns: vec![(context, Any)], throws: vec![context] }
    }

    /// `kind` is `Update` for either half of one. Gives the value of a steady location that is read.
    pub fn access(
        &mut self,
        owner: Abstract,
        slot: u32,
        kind: Use,
        is_write: bool,
        context: &mut Context,
    ) -> Option<Value> {
        let (machine, is_field) = (self.machine, slot < Location::FIRST_ELEMENT);
        let may_be_racy = machine.grain.refinements.iter().any(|refinement| match (*refinement, owner) {
            (_, Known(Value::Ref(id))) => *refinement == machine.racy(id, slot as usize),
            (Refinement::Racy { field, .. }, _) => field == is_field.then_some(slot as u16),
            _ => false,
        });
        if may_be_racy && context.nesting.atomic_depth > 0 {
            self.note_unruly(*context);
        }
        let location = match owner {
            Known(Value::Ref(id)) if machine.heap[id].is_shared => Some(Location { object: id, slot }),
            Any => Some(Location { object: ANY_OBJECT, slot: if is_field { slot } else { ANY_ELEMENT } }),
            Known(_) | Fresh(_) => None,
        };
        let steady = self.steady.iter().position(|steady| !is_write && Some(steady.location) == location);
        // An object that is private now may be shared by the time of the read, and then can race.
        let is_constant = matches!(owner, Known(Value::Ref(id))
            if is_field && (slot as usize) < machine.heap[id].slots.len() && !machine.is_mutable(id, slot as usize));
        match steady {
            Some(index) if context.is_in_guard && !may_be_racy => context.steady_reads |= 1 << index,
            _ if is_constant && !is_write => {}
            _ => {
                self.count_steady_reads(context);
                location.into_iter().for_each(|location| self.note(*context, Access { location, kind }));
            }
        }
        steady.map(|index| self.steady[index].value)
    }
}

pub fn element_slot(index: Abstract) -> u32 {
    match index {
        Known(Value::Long(index @ 0..0x7fff_ffff)) => Location::FIRST_ELEMENT + index as u32,
        Known(Value::Int(index @ 0..)) => Location::FIRST_ELEMENT + index as u32,
        Known(_) | Fresh(_) | Any => ANY_ELEMENT,
    }
}
