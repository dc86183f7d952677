//! Whether a run seems to have come back to where it was, by Brent's method on hashes.
//!
//! A false suspicion only hands the program to the search, which compares states exactly.

use crate::vm::bytecode::{Value, arithmetic};
use crate::vm::machine::Machine;
use rustc_hash::{FxBuildHasher, FxHasher};
use std::hash::{BuildHasher, Hash, Hasher};

#[derive(Default)]
pub struct Repetition {
    looks: u64,
    /// The hashes of the activities and of the heap, at the last look whose number was a power of two.
    saved: Option<(u64, u64)>,
}

impl Repetition {
    pub fn is_suspected(&mut self, machine: &mut Machine<'_>) -> bool {
        self.looks += 1;
        let activities = activities_hash(machine);
        if self.saved.is_some_and(|saved| saved.0 == activities && saved.1 == heap_hash(machine)) {
            return true;
        }
        if self.looks.is_power_of_two() {
            self.saved = Some((activities, heap_hash(machine)));
        }
        false
    }
}

fn activities_hash(machine: &Machine<'_>) -> u64 {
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
