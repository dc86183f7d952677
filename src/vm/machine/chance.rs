//! The numbers that stand in for chance.
//!
//! Each activity draws from a *lineage* of its own, from which those of its children are split off. So
//! a draw is no access and no choice, and does not depend on the schedule. Only an activity that may
//! draw has a lineage, so the others stay alike.

use super::{Activity, Machine};
use crate::vm::bytecode::{FunctionId, Value};

pub const NO_LINEAGE: u64 = 0;
pub const FIRST_LINEAGE: u64 = 1;

/// Moves a lineage on, and gives the start of another.
fn split(lineage: &mut u64) -> u64 {
    let scrambled = |salt: u64| {
        let stirred = [30, 27].into_iter().fold(lineage.wrapping_add(salt), |bits, distance| {
            (bits ^ (bits >> distance)).wrapping_mul(0xbf58_476d_1ce4_e5b9)
        });
        (stirred ^ (stirred >> 31)).max(FIRST_LINEAGE)
    };
    let (own, other) = (scrambled(0x9e37_79b9_7f4a_7c15), scrambled(0x3c6e_f372_fe94_f82a));
    *lineage = own;
    other
}

impl Machine<'_> {
    /// Who runs an initialiser depends on the schedule, so that gets no number.
    pub(super) fn draw(&mut self, activity: &mut Activity) -> Value {
        if activity.lineage == NO_LINEAGE || !activity.initializing.is_empty() {
            return Value::Long(0);
        }
        self.step.guard.note_write(0);
        Value::Long(split(&mut activity.lineage) as i64)
    }

    pub(super) fn lineage_of_child(&self, parent: &mut Activity, body: FunctionId) -> u64 {
        let inherits = parent.lineage != NO_LINEAGE && self.facts.may_draw(body);
        if inherits { split(&mut parent.lineage) } else { NO_LINEAGE }
    }
}
