//! Counts how often an activity that started alone has joined all that it started since.
//!
//! That follows from its own steps, so the end of its nth *round* is a point in every execution.

use super::{Activity, Flow, Machine, Status, reference, stop};
use crate::vm::bytecode::Value;

/// What a round costs, so that a loop of them pauses in good time.
const FUEL_OF_A_ROUND: i64 = 64;

/// The activity is the first of its machine.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rounds {
    pub ended: u64,
    /// The fewest finishes that it was inside when it started an activity of this round.
    depth: Option<usize>,
    /// It has just joined the last thread.
    is_over: bool,
}

impl Rounds {
    pub fn is_between(self) -> bool {
        self.depth.is_none()
    }
}

impl Machine<'_> {
    pub(super) fn note_spawn_in_round(&mut self, parent: &Activity, is_counted: bool, thread: Value) {
        let Some(Rounds { depth, .. }) = &mut self.watch.rounds else { return };
        if !is_counted {
            // No finish takes the child in.
            *depth = Some(0);
            self.watch.unjoined.extend(reference(thread).map(|id| self.heap[id].birth));
        } else if parent.run.id == 0 {
            *depth = Some(parent.finishes.len().min(depth.unwrap_or(usize::MAX)));
        }
    }

    pub(super) fn note_join_in_round(&mut self, joiner: &Activity, thread: Value) {
        if let (Some(rounds), Some(id), 0) = (&mut self.watch.rounds, reference(thread), joiner.run.id) {
            rounds.is_over = self.watch.unjoined.remove(&self.heap[id].birth) && self.watch.unjoined.is_empty();
        }
    }

    /// Another activity may get the id of the first, and must not end its round.
    pub(super) fn note_end_in_round(&mut self, activity: &Activity) {
        self.watch.unjoined.extend((activity.run.id == 0 && self.watch.rounds.is_some()).then_some(u64::MAX));
    }

    /// After a primitive block.
    pub(super) fn end_round_of_threads(&mut self, activity: &mut Activity) -> Flow {
        if self.watch.rounds.is_some_and(|rounds| rounds.is_over) { self.next_round(activity) } else { Ok(()) }
    }

    /// After a join. At the end of a round, the activity pauses before its next instruction.
    pub(super) fn end_round(&mut self, activity: &mut Activity) -> Flow {
        let depth = self.watch.rounds.and_then(|rounds| rounds.depth).filter(|_| activity.run.id == 0);
        if depth.is_some_and(|it| activity.finishes.len() < it) { self.next_round(activity) } else { Ok(()) }
    }

    fn next_round(&mut self, activity: &mut Activity) -> Flow {
        self.watch.rounds = self.watch.rounds.map(|rounds| Rounds { ended: rounds.ended + 1, ..Rounds::default() });
        activity.run.fuel -= FUEL_OF_A_ROUND;
        activity.frame_mut().pc += 1;
        stop(activity, Status::Paused)
    }
}
