//! Counts how often an activity that started alone has joined all that it started since.
//!
//! That follows from its own steps, so the end of its nth *round* is a point in every execution.

use super::{Activity, Flow, Machine, Status, stop};

/// What a round costs, so that a loop of them pauses in good time.
const FUEL_OF_A_ROUND: i64 = 64;

/// The activity is the first of its machine.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rounds {
    pub ended: u64,
    /// The fewest finishes that it was inside when it started an activity of this round.
    depth: Option<usize>,
}

impl Rounds {
    pub fn is_between(self) -> bool {
        self.depth.is_none()
    }
}

impl Machine<'_> {
    pub(super) fn note_spawn_in_round(&mut self, parent: &Activity, is_counted: bool) {
        let Some(Rounds { depth, .. }) = &mut self.watch.rounds else { return };
        if !is_counted {
            // No join takes the child in, so the round never ends.
            *depth = Some(0);
        } else if parent.run.id == 0 {
            *depth = Some(parent.finishes.len().min(depth.unwrap_or(usize::MAX)));
        }
    }

    /// After a join. At the end of a round, the activity pauses before its next instruction.
    pub(super) fn end_round(&mut self, activity: &mut Activity) -> Flow {
        match &mut self.watch.rounds {
            Some(rounds) if activity.run.id == 0 && rounds.depth.is_some_and(|it| activity.finishes.len() < it) => {
                *rounds = Rounds { ended: rounds.ended + 1, depth: None };
                activity.run.fuel -= FUEL_OF_A_ROUND;
                activity.frame_mut().pc += 1;
                stop(activity, Status::Paused)
            }
            _ => Ok(()),
        }
    }
}
