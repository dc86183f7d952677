//! Sections that hand out work to workers who are all alike.
//!
//! If all who enter a section are in the same local state, its nth run does the same whoever runs it,
//! and so does the *task* that follows, up to that worker's next arrival. So the runs count as one
//! activity, which starts each task as another. A task is sure to come only after what every arrival
//! knew, and before the finishes and phases that its worker holds up.

use super::mutexes::Mutex;
use super::unproved;
use crate::vm::machine::knowledge::Knowledge;
use crate::vm::machine::races::Strand;
use crate::vm::machine::{Activity, Flow, Machine};
use rustc_hash::FxHashMap;

/// After so many arrivals in a row in new states, the workers are plainly not alike.
const MOST_LONE_ARRIVALS: u32 = 10_000;

#[derive(Default)]
pub struct Queues {
    /// By the local state of the workers, and the mutex that keeps the runs apart.
    indices: FxHashMap<Box<[u64]>, usize>,
    all: Vec<Queue>,
    /// The one whose section is running.
    serving: Option<usize>,
    lone_arrivals: u32,
    words: Vec<u64>,
}

struct Queue {
    /// What every arrival must know.
    common: Knowledge,
    strand: Strand,
    mutex: Mutex,
}

impl Queues {
    /// That of the queue whose section is running.
    pub fn mutex_in_use(&self) -> Option<Mutex> {
        self.serving.map(|index| self.all[index].mutex)
    }
}

impl Machine<'_> {
    pub(super) fn join_queue(&mut self, activity: &mut Activity, mutex: Mutex) -> Flow {
        self.abandon_folds(activity)?;
        let mut words = std::mem::take(&mut self.witness.queues.words);
        let Some(()) = self.write_continuation(activity, &mut words) else { return unproved() };
        words.push(mutex.word());
        let Queues { indices, all, lone_arrivals, .. } = &mut self.witness.queues;
        let known = indices.get(words.as_slice()).copied();
        *lone_arrivals = if known.is_some() { 0 } else { *lone_arrivals + 1 };
        let index = known.unwrap_or_else(|| {
            let common = activity.strand.released_knowledge();
            all.push(Queue { strand: Strand::knowing(common.clone()), common, mutex });
            indices.insert(words.as_slice().into(), all.len() - 1);
            all.len() - 1
        });
        if *lone_arrivals > MOST_LONE_ARRIVALS || !activity.strand.knowledge.includes(&all[index].common) {
            return unproved();
        }
        let mut ended = std::mem::replace(&mut activity.strand, std::mem::take(&mut all[index].strand));
        self.enlist(activity, &mut ended)?;
        for &finish in activity.governor.iter().chain(&activity.finishes) {
            ended.release(&mut self.finish_mut(finish).pool);
        }
        for &member in &activity.clocks {
            let clock = self.clock_mut(member.clock);
            ended.release(if clock.is_held_up_by(member) { &mut clock.current } else { &mut clock.next });
        }
        self.witness.forget_signals(activity.run.id);
        (self.witness.queues.serving, self.witness.queues.words) = (Some(index), words);
        Ok(())
    }

    /// At the end of an outermost section.
    pub(super) fn leave_queue(&mut self, activity: &mut Activity) -> Flow {
        let Some(index) = self.witness.queues.serving else { return Ok(()) };
        self.abandon_folds(activity)?;
        let task = activity.strand.fork();
        self.witness.queues.all[index].strand = std::mem::replace(&mut activity.strand, task);
        self.witness.queues.serving = None;
        Ok(())
    }
}
