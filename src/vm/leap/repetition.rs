//! Whether a run seems to have come back to where it was, by Brent's method on hashes.
//!
//! A false suspicion only ends a leap early. The search compares states exactly.

use crate::vm::bytecode::{Value, arithmetic};
use crate::vm::machine::Machine;
use rustc_hash::{FxBuildHasher, FxHasher};
use std::hash::{BuildHasher, Hash, Hasher};

#[derive(Clone, Copy)]
pub struct Repetition {
    looks: u64,
    /// The hashes of the activities and of the heap: at the start, so that a leap from within a cycle
    /// leads back to its own state, and at the last look whose number was a power of two.
    saved: [(u64, u64); 2],
}

impl From<&mut Machine<'_>> for Repetition {
    fn from(machine: &mut Machine<'_>) -> Repetition {
        Repetition { looks: 0, saved: [(activities_hash(machine), heap_hash(machine)); 2] }
    }
}

impl Repetition {
    pub fn is_suspected(&mut self, machine: &mut Machine<'_>) -> bool {
        self.looks += 1;
        let activities = activities_hash(machine);
        if self.saved.iter().any(|saved| saved.0 == activities && saved.1 == heap_hash(machine)) {
            return true;
        }
        if self.looks.is_power_of_two() {
            self.saved[1] = (activities, heap_hash(machine));
        }
        false
    }
}

fn activities_hash(machine: &mut Machine<'_>) -> u64 {
    // As in a state, from which the run has started.
    if machine.settings.reductions.dead {
        let ids: Vec<_> = machine.activities.ids().collect();
        ids.into_iter().for_each(|id| machine.activities[id].fill_dead_registers(machine.facts, Value::Null));
    }
    sum(machine.activities.iter().map(|activity| {
        let position =
            activity.frames.iter().fold(0, |hash, frame| FxBuildHasher.hash_one((hash, frame.function, frame.pc)));
        values_hash(position, &activity.registers)
    }))
}

fn heap_hash(machine: &mut Machine<'_>) -> u64 {
    machine.collect_garbage(None);
    let objects =
        (0..machine.heap.extent() as u32).map(|id| &machine.heap[id]).filter(|object| !object.slots.is_empty());
    sum(objects.map(|object| values_hash(object.site.0.into(), &object.slots)))
}

/// Ids are handed out in no fixed order.
fn sum(hashes: impl Iterator<Item = u64>) -> u64 {
    hashes.fold(0, |sum, hash| sum.wrapping_add(hash.wrapping_mul(hash >> 29 | 1)))
}

/// Blind to which objects the references name.
fn values_hash(seed: u64, values: &[Value]) -> u64 {
    let mut hasher = FxHasher::with_seed(seed as usize);
    for &value in values {
        match value {
            Value::Boolean(truth) => u64::from(truth) + 1,
            Value::Ref(_) => 3,
            _ => arithmetic::as_real(value)
                .map_or_else(|| arithmetic::as_integer(value).unwrap_or(0) as u64, f64::to_bits),
        }
        .hash(&mut hasher);
    }
    hasher.finish()
}
