//! The threads that have come to a queue.
//!
//! Any of them may have run any task, so the end of one tells its joiner nothing. Whoever has joined them all
//! comes after every task, and no further thread may come to a queue unless it comes after that.

use super::{Past, unproved};
use crate::vm::bytecode::Value;
use crate::vm::machine::knowledge::Pool;
use crate::vm::machine::races::Strand;
use crate::vm::machine::{Activity, Epoch, Flow, Machine};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::take;

/// Threads go by their births.
#[derive(Default)]
pub struct Crew {
    workers: FxHashSet<u64>,
    ended: FxHashSet<u64>,
    tasks: Pool,
    /// For each joiner, the workers that it has joined.
    joined: FxHashMap<u64, FxHashSet<u64>>,
    /// When the crew before this one had been joined.
    dismissed: Option<Epoch>,
}

impl Crew {
    pub fn has(&self, thread: u64) -> bool {
        self.workers.contains(&thread)
    }

    pub fn has_partly_ended(&self) -> bool {
        !self.ended.is_empty() && self.ended.len() < self.workers.len()
    }
}

impl Machine<'_> {
    /// At an arrival, before the task that has `ended` is forgotten.
    pub(super) fn enlist(&mut self, activity: &Activity, ended: &mut Strand) -> Flow {
        if activity.thread == Value::Null {
            return Ok(());
        }
        let (thread, crew) = (self.birth_of(activity.thread), &mut self.witness.crew);
        let past = Past { knowledge: &ended.knowledge, heard: None };
        if crew.workers.insert(thread) && crew.dismissed.is_some_and(|epoch| !past.has(epoch)) {
            return unproved();
        }
        ended.release(&mut crew.tasks);
        Ok(())
    }

    /// What a worker does to its own thread comes after no task. Says whether it is one.
    pub(super) fn leave_tasks(&mut self, activity: &mut Activity) -> bool {
        let thread = self.birth_of(activity.thread);
        let is_worker = self.witness.crew.has(thread);
        if is_worker {
            self.witness.crew.ended.insert(thread);
            take(&mut activity.strand).release(&mut self.witness.crew.tasks);
            self.witness.forget_signals(activity.run.id);
        }
        is_worker
    }

    pub(super) fn join_worker(&mut self, activity: &mut Activity, worker: u64) {
        let (joiner, crew) = (self.birth_of(activity.thread), &mut self.witness.crew);
        let joined = crew.joined.entry(joiner).or_default();
        joined.insert(worker);
        if joined.len() == crew.workers.len() {
            let tasks = self.races.tables.seal(take(&mut crew.tasks));
            self.races.tables.join(&mut activity.strand.knowledge, &tasks);
            activity.strand.close();
            *crew = Crew { dismissed: Some(self.races.current_epoch(&mut activity.strand)), ..Crew::default() };
        }
    }

    /// Under another schedule, the worker that was joined might be the one that waits for its joiner.
    pub(super) fn may_wait_for_a_joiner(&self, activity: &Activity) -> bool {
        !self.witness.crew.joined.is_empty() && self.witness.crew.has(self.birth_of(activity.thread))
    }
}
