//! Static fields: one for each place, initialised by its first reader.
//!
//! An initialiser that touches nothing shared and does not synchronise gives the same result whoever
//! runs it and whenever, so it runs at once. Any other is *contended*: its start and end are choices.

use super::heap::{ObjectId, reference};
use super::{Activity, Event, Flow, Halt, Machine, Refinement, Status, Stop, stop};
use crate::vm::analysis::{Conduct, conduct};
use crate::vm::bytecode::{Op, Raise, Reg, StaticId, Value};

#[derive(Clone, Copy, Debug)]
pub enum Static {
    Unset,
    Initializing,
    /// With an exception whose cause is what the initialiser threw.
    Failed(Value),
    Set(Value),
}

impl Machine<'_> {
    pub fn static_index(&self, place: u32, id: StaticId) -> usize {
        let statics = &self.facts.program.statics;
        id.0 as usize + if place == 0 || statics[id.0 as usize].is_global { 0 } else { place as usize * statics.len() }
    }

    pub fn static_roots(&self) -> impl Iterator<Item = ObjectId> {
        let set = self.statics.iter().filter_map(|field| match *field {
            Static::Set(value) | Static::Failed(value) => reference(value),
            Static::Unset | Static::Initializing => None,
        });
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

    /// Stands before each instruction of an initialiser. An access of a shared location is refused where it is made.
    #[cold]
    pub(super) fn screen_initializer(&self, activity: &Activity, op: &Op) -> Flow {
        let is_contended = |id: StaticId| self.grain.has(Refinement::ContendedStatic(id.0));
        let may_matter = matches!(*op, Op::GetStatic { id, .. } if is_contended(id));
        if may_matter || conduct(op) >= Conduct::Synchronises {
            self.refuse_uncontended_initializer(activity)
        } else {
            Ok(())
        }
    }

    fn static_gate(&mut self, activity: &mut Activity, id: StaticId) -> Flow {
        self.gate(activity, self.grain.merges && self.grain.has(Refinement::ContendedStatic(id.0)))
    }

    pub(super) fn get_static(&mut self, activity: &mut Activity, id: StaticId) -> Flow<Value> {
        let index = self.static_index(activity.place, id);
        let field = &self.facts.program.statics[id.0 as usize];
        match self.statics[index] {
            state @ (Static::Set(value) | Static::Failed(value)) => {
                if !self.is_alone() {
                    self.note(activity, || Event::ReadStatic(index as u32));
                }
                match state {
                    Static::Failed(_) => self.raise(activity, Raise::InitializerFailed, &[value]),
                    _ => Ok(value),
                }
            }
            Static::Initializing if field.is_reentrant && activity.initializing.contains(&id.0) => {
                // What an initialiser sees of another that is under way depends on which has started first.
                if activity.initializing.last() != Some(&id.0) {
                    self.refuse_uncontended_initializer(activity)?;
                }
                let frame = activity.frames.iter().find(|frame| frame.function == field.initializer);
                Ok(activity.registers[frame.expect("it runs the initialiser").base as usize])
            }
            Static::Initializing => {
                // Whoever waits here can wait in a cycle, or while it holds the lock.
                self.refuse_uncontended_initializer(activity)?;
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
                if self.grain.merges && self.grain.has(Refinement::ContendedStatic(id.0)) {
                    self.make_rivals_wait(activity.place, id);
                }
                activity.initializing.push(id.0);
                self.call_with(activity, field.initializer, &[])
            }
        }
    }

    /// Those that were poised to run the same initialiser have nothing left to choose.
    fn make_rivals_wait(&mut self, place: u32, id: StaticId) {
        let is_rival = |rival: &&Activity| {
            (rival.status, rival.place) == (Status::Poised, place)
                && matches!(rival.op(self.facts), Op::GetStatic { id: read, .. } if read == id)
        };
        let rivals: Vec<_> = self.activities.iter().filter(is_rival).map(|rival| rival.run.id).collect();
        rivals.iter().for_each(|&rival| self.activities[rival].status = Status::AwaitsStatic);
        self.census.static_waiters.extend(rivals);
    }

    pub(super) fn set_static(&mut self, activity: &mut Activity, id: StaticId, src: Reg, has_failed: bool) -> Flow {
        self.static_gate(activity, id)?;
        let index = self.static_index(activity.place, id);
        let value = activity.get(src);
        self.heap.share(value);
        self.step.guard.note_publication(self.heap.births);
        self.statics[index] = if has_failed { Static::Failed(value) } else { Static::Set(value) };
        self.step.is_structural = true;
        activity.initializing.pop();
        self.note(activity, || Event::PublishedStatic(index as u32));
        std::mem::take(&mut self.census.static_waiters).into_iter().for_each(|waiter| self.wake(waiter));
        if has_failed {
            // So the first reader fares as every later one does.
            activity.leave();
            return Err(Stop::Jumped);
        }
        Ok(())
    }
}
