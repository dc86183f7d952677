//! The time that a program reads.
//!
//! Each activity has a time of its own, which its children start from and its finish gets back. So
//! a reading is no access and no choice, and does not depend on the schedule.

use super::{Activity, Assumption, Flow, Machine};
use crate::vm::bytecode::{Reg, Value};
use serde::{Deserialize, Serialize};

/// A reading takes this share of the time so far, within the limits, so that a loop soon gets to a far deadline.
const SHARE_OF_A_READING: u64 = 16;
const LONGEST_READING: u64 = 1000;
/// More sleeps between two readings are not added up, or a loop that polls and sleeps would never repeat.
const SLEEPS_COUNTED: u8 = 3;
/// What stands for the sleeps that were not added up, and for those of others during a wait.
const UNKNOWN_DELAY: u64 = 3_600_000;
/// So many readings after a poll give the same time, so that a loop of polls with a deadline repeats.
const READINGS_HELD: u8 = 4;
/// In nanoseconds, this still leaves room in a Long.
const END_OF_TIME: u64 = 1 << 42;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Time {
    pub millis: u64,
    /// Since the last reading.
    pub sleeps: u8,
    pub has_waited: bool,
    /// The readings that will take no time.
    pub held: u8,
}

impl Time {
    pub fn catch_up(&mut self, other: Time) {
        *self = Time { millis: self.millis.max(other.millis), sleeps: self.sleeps.max(other.sleeps), ..*self };
    }

    fn pass(&mut self, millis: u64) {
        self.millis = self.millis.saturating_add(millis).min(END_OF_TIME);
    }

    fn read(&mut self, wait_millis: u64) {
        let (sleeps, has_waited) = (std::mem::take(&mut self.sleeps), std::mem::take(&mut self.has_waited));
        if self.held > 0 && sleeps == 0 {
            return self.held -= 1;
        }
        let delay = if sleeps > SLEEPS_COUNTED { UNKNOWN_DELAY } else { wait_millis * u64::from(has_waited) };
        self.pass(delay + (self.millis / SHARE_OF_A_READING).clamp(1, LONGEST_READING));
    }

    fn sleep(&mut self, millis: u64) {
        self.pass(if self.sleeps < SLEEPS_COUNTED { millis } else { 0 });
        self.sleeps = (self.sleeps + 1).min(SLEEPS_COUNTED + 1);
    }
}

impl Machine<'_> {
    pub(super) fn read_time(&mut self, activity: &mut Activity) -> Flow<Value> {
        activity.time.read(self.facts.program.wait_millis.unwrap_or(0));
        self.step.guard.note_write(0);
        // A loop that waited for more would repeat only because the time stood still.
        if activity.time.millis == END_OF_TIME {
            return Err(self.bound(activity, "a time of more than 139 years".into()));
        }
        Ok(Value::Long(activity.time.millis as i64))
    }

    pub(super) fn pass_time(&mut self, activity: &mut Activity, src: Reg) {
        if let Value::Long(millis @ 1..) = activity.get(src)
            && self.facts.reads_time
        {
            activity.time.sleep(millis as u64);
            self.step.guard.note_write(0);
        }
    }

    /// Whoever the activity has waited for may have slept.
    pub(super) fn end_wait(&self, activity: &mut Activity) {
        match self.facts.program.wait_millis {
            _ if !self.facts.counts_sleeps || !self.facts.reads_time => {}
            Some(_) => activity.time.has_waited = true,
            None => activity.time.sleeps = SLEEPS_COUNTED + 1,
        }
    }

    pub(super) fn hold_time(&mut self, activity: &mut Activity) {
        let site = activity.site(self.facts);
        if self.facts.reads_time && !self.facts.is_impatient(site) {
            activity.time.held = READINGS_HELD;
            self.step.assumptions.insert(Assumption::HeldTime(site));
        }
    }
}
