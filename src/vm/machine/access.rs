//! Reads and writes of fields and elements.

use super::heap::{ObjectId, Shape, reference};
use super::races::Stamp;
use super::{Activity, Event, Flow, Halt, Machine, Refinement};
use crate::vm::bytecode::{Op, Reg, Value};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Location {
    pub object: ObjectId,
    /// A field's index, or `FIRST_ELEMENT` plus an element's.
    pub slot: u32,
}

impl Location {
    pub const FIRST_ELEMENT: u32 = 1 << 16;
    /// Stands for all that a step made. Others can reach those before it, by running the initialiser
    /// of a static field themselves.
    pub const NEW_OBJECT: ObjectId = u32::MAX - 2;
    pub const EXIT_CODE: Location = Location { object: u32::MAX - 1, slot: Location::FIRST_ELEMENT - 1 };
    pub const OUTPUT: Location = Location { slot: Location::FIRST_ELEMENT - 2, ..Location::EXIT_CODE };
    pub const PROBE: Location = Location { slot: Location::FIRST_ELEMENT - 3, ..Location::EXIT_CODE };

    pub fn is_element(self) -> bool {
        self.slot >= Location::FIRST_ELEMENT
    }

    pub fn index(self) -> usize {
        (self.slot - if self.is_element() { Location::FIRST_ELEMENT } else { 0 }) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Use {
    Read,
    Write,
    /// An addition in an atomic block, whose old and new values go nowhere else.
    Update,
}

impl Use {
    pub fn conflicts_with(self, other: Use) -> bool {
        self != other || self == Use::Write
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Access {
    pub location: Location,
    pub kind: Use,
}

impl Access {
    pub fn plain(location: Location, is_write: bool) -> Access {
        Access { location, kind: if is_write { Use::Write } else { Use::Read } }
    }

    pub fn conflicts_with(self, other: Access) -> bool {
        self.location == other.location && self.kind.conflicts_with(other.kind)
    }
}

/// A step's accesses, without repeats.
#[derive(Default)]
pub struct Accesses {
    pub seen: Vec<Seen>,
    kinds: FxHashMap<Location, u8>,
}

pub struct Seen {
    pub access: Access,
    /// Otherwise it came after the atomic block or whatever else was chosen.
    pub is_in_choice: bool,
    /// Whether the step had not accessed the location before.
    pub is_first: bool,
    pub value_before: Value,
}

impl Machine<'_> {
    #[inline]
    pub(super) fn can_race(&self, id: ObjectId, slot: usize) -> bool {
        self.heap[id].is_shared && self.is_mutable(id, slot)
    }

    #[inline]
    pub fn is_mutable(&self, id: ObjectId, slot: usize) -> bool {
        let object = &self.heap[id];
        !matches!(object.shape, Shape::Fields) || self.facts.is_mutable(object.class, slot)
    }

    pub fn location(&self, object: ObjectId, slot: usize) -> Location {
        let first = if matches!(self.heap[object].shape, Shape::Fields) { 0 } else { Location::FIRST_ELEMENT };
        Location { object, slot: first + slot as u32 }
    }

    /// The refinement that makes accesses to this slot choices.
    pub fn racy(&self, id: ObjectId, slot: usize) -> Refinement {
        let object = &self.heap[id];
        Refinement::Racy { site: object.site, field: matches!(object.shape, Shape::Fields).then_some(slot as u16) }
    }

    /// The access that a poised activity is about to make, if that is its choice.
    pub fn pending_access(&self, activity: &Activity) -> Option<Access> {
        let (object, slot, is_write) = match activity.op(self.facts) {
            Op::GetField { object, field, .. } => (object, Value::Long(field.into()), false),
            Op::SetField { object, field, .. } => (object, Value::Long(field.into()), true),
            Op::GetElement { rail, index, .. } => (rail, activity.get(index), false),
            Op::SetElement { rail, index, .. } => (rail, activity.get(index), true),
            Op::Statement => return self.probe(activity),
            _ => return None,
        };
        let (object, slot) = (reference(activity.get(object))?, slot.index()?);
        Some(Access::plain(self.location(object, slot as usize), is_write))
    }

    pub(super) fn load(&mut self, activity: &mut Activity, id: ObjectId, slot: usize) -> Flow<Value> {
        if matches!(self.heap[id].shape, Shape::Bag) {
            return Err(Halt::Refine(Refinement::OrderedExceptions).into());
        }
        let value = self.heap[id].slots[slot];
        if self.can_race(id, slot) {
            self.access(activity, id, slot, false, value)?;
        }
        Ok(value)
    }

    pub(super) fn store(&mut self, activity: &mut Activity, id: ObjectId, slot: usize, src: Reg) -> Flow {
        if matches!(self.heap[id].shape, Shape::Bag) {
            return Err(Halt::Refine(Refinement::OrderedExceptions).into());
        }
        let (old, new) = (self.heap[id].slots[slot], activity.get(src));
        if self.heap[id].is_shared {
            // Races, futures and the numbering of objects all take such a field to be constant.
            if !self.is_mutable(id, slot) {
                return Err(self.unsupported(activity, self.phrases().sets_shared_constant.into()));
            }
            self.access(activity, id, slot, true, new)?;
            self.heap.share(new);
            self.step.has_relinked |= reference(old) != reference(new);
        }
        self.step.guard.note_write(self.heap[id].birth);
        self.heap[id].slots[slot] = new;
        Ok(())
    }

    fn access(&mut self, activity: &mut Activity, id: ObjectId, slot: usize, is_write: bool, value: Value) -> Flow {
        self.refuse_uncontended_initializer(activity)?;
        if self.witness.is_on {
            self.gate(activity, false)?;
            return self.witness_access(activity, (id, slot), is_write, value);
        }
        let is_choice = self.grain.has(self.racy(id, slot));
        let is_indivisible = activity.run.is_in_primitive || activity.atomic_depth > 0 && !activity.run.is_block_split;
        self.gate(activity, is_choice && self.grain.merges)?;
        if self.watch.accesses.is_some() {
            let frame = activity.frame();
            let is_integer = !matches!(value, Value::Float(_) | Value::Double(_));
            let is_update =
                is_indivisible && !is_choice && is_integer && self.facts.body(frame.function).is_update(frame.pc);
            let object = if id < self.heap.pinned { id } else { Location::NEW_OBJECT };
            let plain = Access::plain(Location { object, ..self.location(id, slot) }, is_write);
            self.watch_access(
                if is_update { Access { kind: Use::Update, ..plain } } else { plain },
                is_choice || is_indivisible,
                self.heap[id].slots[slot],
            );
        }
        if let Some(stalls) = &mut self.watch.stalls {
            stalls.note((id, slot), is_write, is_indivisible);
        }
        if self.watch.log.is_some() {
            let is_alone = self.is_alone();
            let is_in_library = self.facts.program.functions[activity.frame().function.0 as usize].is_library;
            let before = self.heap[id].slots[slot];
            self.note(activity, || Event::Accessed {
                object: id,
                slot,
                is_write,
                value,
                before,
                is_alone,
                is_in_library,
            });
        }

        if let Some(rival) =
            self.heap[id].history.get(slot).and_then(|history| self.races.rival(history, &activity.strand, is_write))
        {
            if !self.watch.observes_races {
                return Err(Halt::Race(activity.site(self.facts), self.racy(id, slot)).into());
            }
            self.note(activity, || Event::Raced(rival.step));
        }
        // A choice needs no record: the search also tries it after whatever it could race with.
        let is_eager = !is_choice && !is_indivisible && !self.is_alone();
        if is_eager || self.watch.observes_races && !activity.run.is_in_primitive {
            let stamp = Stamp { epoch: self.races.current_epoch(&mut activity.strand), step: self.step.visible_steps };
            self.heap[id].history_mut(slot).record(stamp, is_write);
        }
        Ok(())
    }

    pub(super) fn watch_access(&mut self, access: Access, is_in_choice: bool, value_before: Value) {
        let Some(Accesses { seen, kinds }) = &mut self.watch.accesses else { return };
        let (kinds, bit) =
            (kinds.entry(access.location).or_insert(0), 1 << (access.kind as u8 * 2 + u8::from(is_in_choice)));
        if *kinds & bit == 0 {
            seen.push(Seen { access, is_in_choice, is_first: *kinds == 0, value_before });
            *kinds |= bit;
        }
    }

    pub(super) fn set_exit_code(&mut self, activity: &mut Activity, src: Reg) -> Flow {
        self.gate(activity, true)?;
        let Value::Int(code) = activity.get(src) else { panic!("an exit code is an Int") };
        self.exit_code = code;
        self.step.guard.note_write(0);
        self.watch_access(Access::plain(Location::EXIT_CODE, true), true, Value::Null);
        self.note(activity, || Event::SetExitCode(code));
        Ok(())
    }
}
