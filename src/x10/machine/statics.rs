//! Static fields: one for each place, initialised by its first reader.
//!
//! An initialiser that touches nothing shared gives the same result whoever runs it and whenever,
//! so it runs at once. One that does is *contended*: its start and end are choices.

use super::heap::{ObjectId, reference};
use super::{Activity, Event, Flow, Halt, Machine, Refinement, Status, stop};
use crate::x10::bytecode::{Raise, Reg, StaticId, Value};

#[derive(Clone, Copy, Debug)]
pub enum Static {
    Unset,
    Initializing,
    Failed,
    Set(Value),
}

impl Machine<'_> {
    pub fn static_index(&self, place: u32, id: StaticId) -> usize {
        place as usize * self.code.program.statics.len() + id.0 as usize
    }

    pub fn static_roots(&self) -> impl Iterator<Item = ObjectId> {
        let set = self
            .statics
            .iter()
            .filter_map(|field| if let Static::Set(value) = field { reference(*value) } else { None });
        set.chain(self.observed.iter().copied())
    }

    /// Stands before whatever an initialiser could use to affect, or be affected by, other activities.
    #[inline]
    pub(super) fn refuse_uncontended_initializer(&self, activity: &Activity) -> Flow {
        let refinements = activity.initializing.iter().map(|&id| Refinement::ContendedStatic(id));
        match { refinements }.find(|&refinement| !self.grain.has(refinement)) {
            Some(refinement) if !self.is_alone() => Err(Halt::Refine(refinement).into()),
            _ => Ok(()),
        }
    }

    fn static_gate(&mut self, activity: &mut Activity, id: StaticId) -> Flow {
        self.gate(activity, self.grain.merges && self.grain.has(Refinement::ContendedStatic(id.0)))
    }

    pub(super) fn get_static(&mut self, activity: &mut Activity, id: StaticId) -> Flow<Value> {
        let index = self.static_index(activity.place, id);
        let field = &self.code.program.statics[id.0 as usize];
        match self.statics[index] {
            Static::Set(value) => {
                if !self.is_alone() {
                    self.note(activity, || Event::ReadStatic(index as u32));
                }
                Ok(value)
            }
            Static::Failed => self.raise_about(activity, Raise::InitializerFailed, &field.name),
            Static::Initializing => {
                // Whoever waits here can wait in a cycle, or while it holds the lock.
                if !self.grain.has(Refinement::ContendedStatic(id.0)) && activity.atomic_depth > 0 {
                    return Err(Halt::Refine(Refinement::ContendedStatic(id.0)).into());
                }
                self.step.is_structural = true;
                self.census.static_waiters.push(activity.run.id);
                stop(activity, Status::AwaitsStatic)
            }
            Static::Unset => {
                self.static_gate(activity, id)?;
                self.statics[index] = Static::Initializing;
                self.step.is_structural = true;
                if self.grain.has(Refinement::ContendedStatic(id.0)) || self.watch.keeps_stalls {
                    self.step.guard.note_write(0);
                }
                activity.initializing.push(id.0);
                self.call_with(activity, field.initializer, &[])
            }
        }
    }

    pub(super) fn set_static(&mut self, activity: &mut Activity, id: StaticId, src: Option<Reg>) -> Flow {
        self.static_gate(activity, id)?;
        let index = self.static_index(activity.place, id);
        let value = src.map(|src| activity.get(src));
        value.into_iter().for_each(|value| self.heap.share(value));
        self.step.guard.note_publication(self.heap.births);
        self.statics[index] = value.map_or(Static::Failed, Static::Set);
        self.step.is_structural = true;
        activity.initializing.pop();
        self.note(activity, || Event::PublishedStatic(index as u32));
        std::mem::take(&mut self.census.static_waiters).into_iter().for_each(|waiter| self.wake(waiter));
        Ok(())
    }
}
