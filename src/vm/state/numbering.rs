//! Numbers the live shared objects by a traversal.
//!
//! The traversal starts from the statics, then from the other objects in an order that depends on
//! their unchanging parts alone. So a step that changes no reference keeps every number, and can be
//! cached. Only objects that look alike are told apart by the activities that use them.

use super::codec::{Name, Writer};
use crate::vm::bytecode::Value;
use crate::vm::machine::{Activity, Machine, ObjectId, Refinement, Shape, reference};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

pub const UNNUMBERED: u32 = u32::MAX;

#[derive(Default)]
pub struct Numbering {
    /// For each id.
    pub numbers: Vec<u32>,
    /// For each number.
    pub objects: Vec<ObjectId>,
    pub is_tied: bool,
}

impl Numbering {
    /// The numbering that the machine was thawed with.
    pub fn keep(&mut self, machine: &Machine<'_>) {
        self.objects.clear();
        self.objects.extend(0..machine.heap.pinned);
        self.numbers.clone_from(&self.objects);
        self.numbers.resize(machine.heap.extent(), UNNUMBERED);
        self.is_tied = false;
    }

    pub fn renew(&mut self, machine: &Machine<'_>, is_live: &[bool]) {
        self.objects.clear();
        self.numbers.clear();
        self.numbers.resize(is_live.len(), UNNUMBERED);
        self.is_tied = false;
        machine.static_roots().for_each(|root| self.traverse(machine, root));

        let is_left = |id: &ObjectId| is_live[*id as usize] && machine.heap[*id].is_shared && !self.has(*id);
        let left: Vec<ObjectId> = (0..is_live.len() as ObjectId).filter(is_left).collect();
        let mut is_referred_to = vec![false; is_live.len()];
        left.iter().flat_map(|&id| machine.heap[id].references()).for_each(|id| is_referred_to[id as usize] = true);
        let mut usage = None;
        self.traverse_from(
            machine,
            left.iter().copied().filter(|&id| !is_referred_to[id as usize]).collect(),
            &mut usage,
        );
        // What is left hangs from cycles.
        self.traverse_from(machine, left.into_iter().filter(|&id| !self.has(id)).collect(), &mut usage);
    }

    fn has(&self, id: ObjectId) -> bool {
        self.numbers[id as usize] != UNNUMBERED
    }

    fn traverse_from(
        &mut self,
        machine: &Machine<'_>,
        starts: Vec<ObjectId>,
        usage: &mut Option<FxHashMap<ObjectId, u64>>,
    ) {
        let mut writer = Writer::default();
        let mut key = |id: ObjectId, with_mutable: bool| contents_hash(machine, id, with_mutable, &mut writer);
        let mut starts: Vec<_> = starts.into_iter().map(|id| ((machine.heap[id].site, key(id, false)), id)).collect();
        starts.sort_unstable();
        for alike in starts.chunk_by_mut(|a, b| a.0 == b.0) {
            if alike.iter().filter(|(_, id)| !self.has(*id)).count() > 1 {
                self.is_tied = true;
                let usage = usage.get_or_insert_with(|| usage_hashes(machine));
                alike.sort_by_cached_key(|&(_, id)| (usage.get(&id).copied(), key(id, true)));
            }
            alike.iter().for_each(|&(_, id)| self.traverse(machine, id));
        }
    }

    fn traverse(&mut self, machine: &Machine<'_>, start: ObjectId) {
        let mut next = self.objects.len();
        self.add(start);
        while let Some(&id) = self.objects.get(next) {
            next += 1;
            machine.heap[id].references().for_each(|child| self.add(child));
        }
    }

    fn add(&mut self, id: ObjectId) {
        if !self.has(id) {
            self.numbers[id as usize] = self.objects.len() as u32;
            self.objects.push(id);
        }
    }
}

/// Blind to which objects the references name.
fn contents_hash(machine: &Machine<'_>, id: ObjectId, with_mutable: bool, writer: &mut Writer) -> u64 {
    let object = &machine.heap[id];
    writer.bytes.clear();
    if with_mutable || matches!(object.shape, Shape::Fields) {
        let slots = object.slots.iter().enumerate().filter(|(slot, _)| with_mutable || !machine.is_mutable(id, *slot));
        slots.for_each(|(_, &value)| writer.value(value, |_| Name::Shared(0)));
    }
    FxBuildHasher.hash_one((object.class, object.slots.len(), machine.text(Value::Ref(id)), &writer.bytes))
}

/// For each shared object that activities refer to, a hash of who does and how.
fn usage_hashes(machine: &Machine<'_>) -> FxHashMap<ObjectId, u64> {
    let mut usage = FxHashMap::<ObjectId, u64>::default();
    let mut seen = FxHashSet::default();
    let mut writer = Writer::default();
    for (position, activity) in machine.activities.iter().enumerate() {
        let user =
            if machine.settings.reductions.symmetry { local_hash(activity, &mut writer) } else { position as u64 };
        let mut pending: Vec<_> = activity.roots().collect();
        let mut nth = 0u64;
        while let Some(id) = pending.pop() {
            nth += 1;
            if machine.heap[id].is_shared {
                let sum = usage.entry(id).or_default();
                let hash = FxBuildHasher.hash_one((user, nth));
                // Squared, since sums of a linear hash collide when users are swapped.
                *sum = sum.wrapping_add(hash.wrapping_mul(hash >> 29 | 1));
            } else if seen.insert(id) {
                pending.extend(machine.heap[id].references());
            }
        }
    }
    usage
}

fn local_hash(activity: &Activity, writer: &mut Writer) -> u64 {
    writer.bytes.clear();
    activity.frames.iter().flat_map(|frame| [frame.function.0, frame.pc]).for_each(|word| writer.number(word));
    activity.registers.iter().for_each(|&value| writer.value(value, |_| Name::Shared(0)));
    FxBuildHasher.hash_one((activity.place, &writer.bytes))
}

/// Puts exceptions whose order the program has not looked at in an order of their own.
pub fn sort_exceptions(machine: &mut Machine<'_>, is_live: &[bool]) {
    if machine.grain.has(Refinement::OrderedExceptions) {
        return;
    }
    let message_field = usize::from(machine.facts.program.exceptions.message_field);
    for id in (0..is_live.len() as ObjectId).filter(|&id| is_live[id as usize]) {
        let count = match &machine.heap[id].shape {
            Shape::Finish(finish) if finish.exceptions > 1 => finish.exceptions,
            Shape::Bag => machine.heap[id].slots.len(),
            _ => continue,
        };
        let mut slots = std::mem::take(&mut machine.heap[id].slots);
        slots[..count].sort_by_key(|&exception| {
            let exception = &machine.heap[reference(exception).expect("an exception is an object")];
            (exception.class, exception.site, machine.text(exception.slots[message_field]))
        });
        machine.heap[id].slots = slots;
    }
}
