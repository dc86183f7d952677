//! A stopped machine as a state.
//!
//! Structs are taken apart without `..` here, so that a new field cannot be left out of a state's
//! identity unnoticed.

use super::codec::{Name, Writer};
use super::numbering::{Numbering, UNNUMBERED, sort_exceptions};
use super::records::{Known, Records, tidy, unsettled};
use super::{ActivitySummary, Part, SharedSummary, Store, rank};
use crate::vm::bytecode::Value;
use crate::vm::machine::{
    Activity, ActivityId, Clock, Finish, Frame, Holding, Location, Machine, Membership, Object, ObjectId, Shape,
    Static, Status,
};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Holds buffers between uses.
#[derive(Default)]
pub struct Freezer {
    writer: Writer,
    numbering: Numbering,
    names: Names,
    is_live: Vec<bool>,
    /// The activities of the last state, in its order, with the ids of their parts.
    pub order: Vec<(ActivityId, u32)>,
}

/// Names objects while one activity is written.
#[derive(Default)]
struct Names {
    private_numbers: Vec<u32>,
    private: Vec<ObjectId>,
    roots: Vec<ObjectId>,
}

impl Names {
    #[inline]
    fn name(&mut self, numbering: &Numbering, id: ObjectId) -> Name {
        let number = numbering.numbers[id as usize];
        if number != UNNUMBERED {
            self.roots.push(number);
            return Name::Shared(number);
        }
        if self.private_numbers[id as usize] == UNNUMBERED {
            self.private_numbers[id as usize] = self.private.len() as u32;
            self.private.push(id);
        }
        Name::Private(self.private_numbers[id as usize])
    }

    fn reset(&mut self, extent: usize) {
        self.private.drain(..).for_each(|id| self.private_numbers[id as usize] = UNNUMBERED);
        self.private_numbers.resize(extent.max(self.private_numbers.len()), UNNUMBERED);
        self.roots.clear();
    }
}

impl Freezer {
    pub fn freeze(&mut self, machine: &mut Machine<'_>, store: &Store, words: &mut Vec<u32>) {
        self.order.clear();
        self.order.extend(machine.activities.ids().map(|id| (id, 0)));
        let is_live = tidy_up(machine, self.order.iter().map(|(id, _)| *id));
        self.numbering.renew(machine, &is_live);
        let Records { groups, mut known } = Records::of(machine, &self.numbering);
        // Like groups are in the order of their holders' ids, which a cached step would not renew.
        self.numbering.is_tied |= groups.windows(2).any(|pair| pair[0].accesses == pair[1].accesses);

        let groups_offset = self.write_shared_objects(machine);
        self.writer.count(groups.len());
        for group in &groups {
            self.writer.accesses(&group.accesses);
            self.writer.count(group.shelves.len());
            group
                .shelves
                .iter()
                .flat_map(|&(number, shelf)| [number, shelf as u32])
                .for_each(|word| self.writer.number(word));
        }
        words.push(self.intern_shared(machine, store, |skeleton| SharedSummary {
            exit_code: machine.exit_code,
            is_tied: self.numbering.is_tied,
            skeleton,
            groups: groups.into_iter().map(|group| group.accesses).collect(),
            groups_offset,
        }));

        for index in 0..self.order.len() {
            let id = self.order[index].0;
            self.order[index].1 =
                self.intern_activity(machine, store, &machine.activities[id], known.remove(&id).unwrap_or_default());
        }
        if machine.settings.reductions.symmetry {
            self.order.sort_by_cached_key(|&(_, part)| rank(store.activities.get(part)));
        }
        words.extend(self.order.iter().map(|(_, part)| part));
    }

    /// After a step of a machine from [`thaw_alone`](super::thaw_alone): the new shared part and
    /// the activity's, unless it ended. `None` if the step may have changed other parts as well.
    pub fn freeze_alone(
        &mut self,
        machine: &mut Machine<'_>,
        store: &Store,
        (old_bytes, old): &Part<SharedSummary>,
        knew_groups: bool,
    ) -> Option<(u32, Option<u32>)> {
        let id = machine.activities.ids().next();
        let is_paused = id.is_some_and(|id| machine.activities[id].status == Status::Paused);
        let has_synchronised = machine.step.has_synchronised;
        if machine.step.is_structural
            || machine.step.has_relinked
            || old.is_tied
            || is_paused
            || knew_groups
            || has_synchronised && !old.groups.is_empty()
        {
            return None;
        }
        self.numbering.keep(machine);
        // The groups were given the first strands.
        let is_own = |strand: u32| strand as usize > old.groups.len();
        let mut own: Vec<_> =
            unsettled(machine, &self.numbering).into_iter().filter(|r| is_own(r.0.strand)).map(|r| r.1).collect();
        if has_synchronised && !own.is_empty() {
            return None;
        }
        tidy(&mut own);
        self.is_live = tidy_up(machine, id.into_iter());

        let groups_offset = self.write_shared_objects(machine);
        self.writer.bytes.extend(&store.pieces.whole(old_bytes)[old.groups_offset..]);
        let groups = || old.groups.clone();
        let summary = |skeleton| SharedSummary {
            exit_code: machine.exit_code,
            is_tied: false,
            skeleton,
            groups: groups(),
            groups_offset,
        };
        let shared = self.intern_shared(machine, store, summary);
        let known = Known { own, groups: Vec::new() };
        Some((shared, id.map(|id| self.intern_activity(machine, store, &machine.activities[id], known))))
    }

    /// After `freeze`: the number of each shared object that the machine was thawed with. `None` if
    /// the numbers depend on who uses the objects.
    pub fn new_numbers(&self, machine: &Machine<'_>) -> Option<&[u32]> {
        (!self.numbering.is_tied).then(|| &self.numbering.numbers[..machine.heap.pinned as usize])
    }

    /// After `freeze_alone`: whether the statics or the activity still reach a shared object.
    pub fn still_reaches(&self, object: ObjectId) -> bool {
        self.is_live[object as usize]
    }

    /// Returns the length written.
    fn write_shared_objects(&mut self, machine: &Machine<'_>) -> usize {
        let Freezer { writer, numbering, .. } = self;
        writer.bytes.clear();
        writer.number(numbering.is_tied);
        writer.number(machine.exit_code as u32);
        writer.count(machine.output.len());
        machine.output.iter().for_each(|&unit| writer.number(unit));
        writer.count(machine.observed.len());
        machine.observed.iter().for_each(|&id| writer.number(numbering.numbers[id as usize]));
        write_statics(writer, machine, numbering);
        writer.count(numbering.objects.len());
        for &id in &numbering.objects {
            write_object(writer, machine, &machine.heap[id], |id| Name::Shared(numbering.numbers[id as usize]));
        }
        writer.bytes.len()
    }

    fn intern_shared(&self, machine: &Machine<'_>, store: &Store, summary: impl FnOnce(u32) -> SharedSummary) -> u32 {
        store.intern_shared(&self.writer.bytes, || {
            let skeleton = if machine.settings.reductions.por { self.skeleton(machine) } else { Vec::new() };
            summary(store.skeletons.intern(skeleton.as_slice(), || (skeleton.as_slice().into(), ())))
        })
    }

    fn skeleton(&self, machine: &Machine<'_>) -> Vec<u8> {
        let mut writer = Writer::default();
        write_statics(&mut writer, machine, &self.numbering);
        for &id in &self.numbering.objects {
            let object = &machine.heap[id];
            [object.class.0, object.site.0].into_iter().for_each(|word| writer.number(word));
            match object.shape {
                Shape::Fields => {
                    for (_, &value) in
                        object.slots.iter().enumerate().filter(|(slot, _)| !machine.is_mutable(id, *slot))
                    {
                        writer.value(value, |id| Name::Shared(self.numbering.numbers[id as usize]));
                    }
                }
                Shape::Finish(_) => {}
                _ => writer.count(object.slots.len()),
            }
        }
        writer.bytes
    }

    fn intern_activity(&mut self, machine: &Machine<'_>, store: &Store, activity: &Activity, known: Known) -> u32 {
        self.write_activity(machine, activity, &known);
        let bytes = self.writer.bytes.as_slice();
        store.activities.intern(bytes, || (bytes.into(), self.summarise(machine, activity, known)))
    }

    fn write_activity(&mut self, machine: &Machine<'_>, activity: &Activity, known: &Known) {
        let Freezer { writer, numbering, names, .. } = self;
        let Activity {
            status,
            frames,
            registers,
            place,
            governor,
            finishes,
            clocks,
            remote_depth,
            clock_table,
            atomic_depth,
            token,
            thread,
            is_daemon,
            time,
            lineage,
            initializing,
            holdings,
            strand: _,
            run: _,
        } = activity;
        writer.bytes.clear();
        names.reset(machine.heap.extent());
        let mut write = |writer: &mut Writer, value: Value| writer.value(value, |id| names.name(numbering, id));

        [
            *status as u32,
            *place,
            *atomic_depth,
            *remote_depth,
            clock_table.map_or(0, |depth| depth + 1),
            frames.len() as u32,
        ]
        .into_iter()
        .for_each(|word| writer.number(word));
        frames
            .iter()
            .flat_map(|Frame { function, pc, base: _ }| [function.0, *pc])
            .for_each(|word| writer.number(word));
        registers
            .iter()
            .chain([token, &governor.map_or(Value::Null, Value::Ref)])
            .for_each(|&value| write(writer, value));
        if machine.facts.has_threads {
            write(writer, *thread);
            writer.number(*is_daemon);
        }
        if machine.facts.reads_time {
            writer.plain(time);
        }
        if machine.facts.draws() {
            writer.plain(lineage);
        }
        writer.count(finishes.len());
        finishes.iter().for_each(|&finish| write(writer, Value::Ref(finish)));
        writer.count(initializing.len());
        initializing.iter().for_each(|&id| writer.number(id));
        writer.count(holdings.len());
        for &Holding { finish, depth, partial } in holdings {
            [depth, partial.is_some().into()].into_iter().for_each(|word| writer.number(word));
            partial.into_iter().chain([Value::Ref(finish)]).for_each(|value| write(writer, value));
        }
        writer.count(clocks.len());
        for &Membership { clock, phase, has_resumed } in clocks {
            write(writer, Value::Ref(clock));
            writer.number(has_resumed);
            writer.number(machine.clock(clock).phase - phase);
        }
        writer.accesses(&known.own);
        writer.count(known.groups.len());
        known.groups.iter().for_each(|&group| writer.number(group));
        let mut written = 0;
        while let Some(&id) = names.private.get(written) {
            written += 1;
            write_object(writer, machine, &machine.heap[id], |id| names.name(numbering, id));
        }
    }

    fn summarise(&self, machine: &Machine<'_>, activity: &Activity, known: Known) -> ActivitySummary {
        let number = |id: ObjectId| Some(self.numbering.numbers[id as usize]).filter(|&number| number != UNNUMBERED);
        let mut roots = self.names.roots.clone();
        roots.sort_unstable();
        roots.dedup();
        let owed = activity.clocks.iter().filter(|&&member| machine.clock(member.clock).is_held_up_by(member));
        let mut pending_access = machine.pending_access(activity).filter(|_| activity.status == Status::Poised);
        if let Some(access) = pending_access.as_mut().filter(|access| access.location != Location::PROBE) {
            access.location.object = self.numbering.numbers[access.location.object as usize];
        }
        ActivitySummary {
            hash: FxBuildHasher.hash_one(&self.writer.bytes),
            status: activity.status,
            site: activity.site(machine.facts),
            holds_lock: activity.atomic_depth > 0,
            presence: machine.presence(activity),
            roots,
            holds_up: owed.map(|member| member.clock).chain(activity.governor).filter_map(number).collect(),
            awaits: match activity.status {
                Status::AwaitsClock => machine.awaited_clocks(activity).filter_map(number).collect(),
                Status::AwaitsFinish => activity.innermost_finish().and_then(number).into_iter().collect(),
                _ => Default::default(),
            },
            records: known.own,
            known_groups: known.groups,
            pending_access,
        }
    }
}

/// Clears what cannot matter, and says which objects are still reachable.
fn tidy_up(machine: &mut Machine<'_>, activities: impl Iterator<Item = ActivityId>) -> Vec<bool> {
    if machine.settings.reductions.dead {
        activities.for_each(|id| machine.activities[id].fill_dead_registers(machine.facts, Value::Null));
    }
    let is_live = machine
        .heap
        .reachable(machine.activities.iter().flat_map(Activity::roots).chain(machine.static_roots()).collect());
    sort_exceptions(machine, &is_live);
    is_live
}

fn write_statics(writer: &mut Writer, machine: &Machine<'_>, numbering: &Numbering) {
    for (position, field) in (1u64..).zip(&machine.statics) {
        match *field {
            Static::Unset => {}
            Static::Initializing => writer.number(position << 2),
            Static::Failed(value) | Static::Set(value) => {
                writer.number(position << 2 | if let Static::Failed(_) = field { 1 } else { 2 });
                writer.value(value, |id| Name::Shared(numbering.numbers[id as usize]));
            }
        }
    }
    writer.number(0u8);
}

fn write_object(writer: &mut Writer, machine: &Machine<'_>, object: &Object, mut name: impl FnMut(ObjectId) -> Name) {
    let Object { class, site, is_shared: _, shape, slots, history: _, marks: _, birth: _ } = object;
    writer.number(class.0);
    writer.number(site.0);
    match shape {
        Shape::Fields => writer.number(0u8),
        Shape::Rail => writer.number(1u8),
        Shape::Bag => writer.number(2u8),
        Shape::Text(text) => {
            writer.number(3u8);
            writer.count(text.len());
            text.iter().for_each(|&unit| writer.number(unit));
        }
        // The counters follow from the activities, and the knowledge is in the groups.
        Shape::Clock(clock) => {
            let Clock { phase, stuck, members: _, holding: _, waiters: _, passed: _, current: _, next: _ } = **clock;
            writer.number(4u8);
            writer.number(if machine.facts.reads_phases { phase } else { 1 });
            writer.number(stuck as u8);
        }
        Shape::Finish(finish) => {
            let Finish { place, ref collection, exceptions, time, children: _, waiter: _, pool: _, spare_epochs: _ } =
                **finish;
            writer.number(5u8);
            writer.number(place);
            writer.count(exceptions);
            writer.plain(collection);
            writer.plain(&time);
        }
    }
    writer.count(slots.len());
    slots.iter().for_each(|&value| writer.value(value, &mut name));
}
