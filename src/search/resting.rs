//! Stops looking for steps to put off while that saves little.
//!
//! It goes by the counts of whole levels, so every run decides alike. Taking more steps is always sound.

use super::Breadth;
use serde::{Deserialize, Serialize};

/// Looking costs little in a smaller level.
const FEWEST_TRANSITIONS: u64 = 1 << 14;
/// Looking pays if it puts off one step for so many that are taken.
const TAKEN_FOR_ONE_PUT_OFF: u64 = 4;
const LEVELS_OF_A_REST: u32 = 11;

/// Of all levels so far.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Steps {
    pub taken: u64,
    pub put_off: u64,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Resting {
    before_level: Steps,
    levels_left: u32,
    pub has_rested: bool,
}

impl Resting {
    pub fn breadth(&self) -> Breadth {
        if self.levels_left > 0 { Breadth::Hasty } else { Breadth::Reduced }
    }

    pub fn end_level(&mut self, steps: Steps) {
        let before = std::mem::replace(&mut self.before_level, steps);
        let (taken, put_off) = (steps.taken - before.taken, steps.put_off - before.put_off);
        if self.levels_left > 0 {
            self.levels_left -= 1;
        } else if taken >= FEWEST_TRANSITIONS && put_off * TAKEN_FOR_ONE_PUT_OFF < taken {
            (self.levels_left, self.has_rested) = (LEVELS_OF_A_REST, true);
        }
    }
}
