//! What reads and writes add to a future.

use super::analysis::Analysis;
use super::domain::{Abstract, Context, Exits};
use super::{ANY_ELEMENT, ANY_FIELD, ANY_OBJECT};
use crate::vm::bytecode::{FunctionId, Value};
use crate::vm::machine::{Access, Location, Refinement, Shape, Static, Use};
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

    /// For a program that numbers its fields. It has no barriers or atomic blocks that a call could pass or enter.
    pub fn summarise(&mut self, functions: &[FunctionId], context: Context) -> Exits {
        functions.iter().for_each(|&function| self.anywhere.add(self.machine.facts.summary(function)));
        Exits { returns: vec![(context, Any)], throws: vec![context] }
    }

    /// A field of an unknown object stands for that field of each shared one. No footprint has any other.
    pub fn note_accesses_anywhere(&mut self) {
        let (machine, mut all) = (self.machine, std::mem::take(&mut self.anywhere));
        all.add_initializers(machine.facts, |id| matches!(machine.statics[id.0 as usize], Static::Set(_)));
        let mut note = |is_made: bool, location: Location, is_write: bool| {
            self.found.extend(is_made.then_some((0, Some(Access::plain(location, is_write)))));
        };
        for object in (0..machine.heap.pinned).filter(|&id| matches!(machine.heap[id].shape, Shape::Fields)) {
            let fields = &machine.facts.program.classes[machine.heap[object].class.0 as usize].fields;
            for (slot, field) in (0..).zip(fields).filter(|&(slot, _)| machine.is_mutable(object, slot as usize)) {
                note(all.reads.contains(field.number.into()), Location { object, slot }, false);
                note(all.writes.contains(field.number.into()), Location { object, slot }, true);
            }
        }
        let has_any = !all.reads.is_clear() || !all.writes.is_clear();
        note(has_any, Location { object: Location::NEW_OBJECT, slot: ANY_FIELD }, true);
        note(all.reads_elements, Location { object: ANY_OBJECT, slot: ANY_ELEMENT }, false);
        note(all.writes_elements, Location { object: ANY_OBJECT, slot: ANY_ELEMENT }, true);
        note(all.prints, Location::OUTPUT, true);
        note(all.sets_exit_code, Location::EXIT_CODE, true);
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
