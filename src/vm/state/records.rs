//! The accesses that a later one could still race with, without their vector clocks.
//!
//! All that matters about such an access is who knows of it. Accesses with the same holders form a
//! group. A group that every agent knows of is dropped: whatever happens next is ordered after it.

use super::numbering::Numbering;
use crate::vm::machine::{Access, ActivityId, Epoch, Machine, ObjectId, Part, Shape, Status};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The part of a clock or a finish that knows of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shelf {
    PassedPhase,
    CurrentPhase,
    NextPhase,
    Finish,
}

impl Shelf {
    pub const ALL: [Shelf; 4] = [Shelf::PassedPhase, Shelf::CurrentPhase, Shelf::NextPhase, Shelf::Finish];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Holder {
    Activity(ActivityId),
    /// By its number.
    Object(u32, Shelf),
}

pub struct Group {
    pub accesses: Vec<Access>,
    pub shelves: Vec<(u32, Shelf)>,
}

/// What one activity knows.
#[derive(Default)]
pub struct Known {
    /// Nobody else knows of these.
    pub own: Vec<Access>,
    pub groups: Vec<u32>,
}

#[derive(Default)]
pub struct Records {
    pub groups: Vec<Group>,
    pub known: FxHashMap<ActivityId, Known>,
}

/// Sorted by epoch.
pub fn unsettled(machine: &Machine<'_>, numbering: &Numbering) -> Vec<(Epoch, Access)> {
    let mut found = Vec::new();
    for (number, &id) in (0..).zip(&numbering.objects) {
        for (slot, history) in machine.heap[id].history.iter().enumerate() {
            let stamps =
                history.write.iter().map(|stamp| (stamp, true)).chain(history.reads.iter().map(|stamp| (stamp, false)));
            for (stamp, is_write) in stamps.filter(|(stamp, _)| !machine.races.is_settled(stamp.epoch)) {
                let mut location = machine.location(id, slot);
                location.object = number;
                found.push((stamp.epoch, Access::plain(location, is_write)));
            }
        }
    }
    found.sort_unstable();
    found
}

/// Sorts, and drops each read beside a write of the same location.
pub fn tidy(accesses: &mut Vec<Access>) {
    accesses.sort_unstable_by_key(|access| (access.location, std::cmp::Reverse(access.kind)));
    accesses.dedup_by_key(|access| access.location);
}

impl Records {
    pub fn of(machine: &Machine<'_>, numbering: &Numbering) -> Records {
        let mut records = Records::default();
        let has_paused = machine.activities.iter().any(|activity| activity.status == Status::Paused);
        if machine.census.agents == 0 {
            return records;
        }
        let mut groups = Vec::new();
        for (holders, mut accesses) in by_holders(machine, numbering) {
            tidy(&mut accesses);
            let activities =
                holders.iter().filter_map(|holder| if let Holder::Activity(id) = holder { Some(*id) } else { None });
            let agents = activities.filter(|&id| !machine.activities[id].status.is_at_barrier()).count();
            // A poised activity keeps its own, so that its part does not depend on who else is poised.
            match holders[..] {
                _ if agents == machine.census.agents && (has_paused || holders.len() > 1) => {}
                [Holder::Activity(id)] => records.known.entry(id).or_default().own = accesses,
                _ => groups.push((accesses, holders)),
            }
        }
        groups.sort();
        for (index, (accesses, holders)) in (0..).zip(groups) {
            let mut shelves = Vec::new();
            for holder in holders {
                match holder {
                    Holder::Activity(id) => records.known.entry(id).or_default().groups.push(index),
                    Holder::Object(number, shelf) => shelves.push((number, shelf)),
                }
            }
            records.groups.push(Group { accesses, shelves });
        }
        records
    }
}

/// Lists of known epochs, each with those who hold it.
#[derive(Default)]
struct Sources<'a> {
    lists: Vec<(&'a [Epoch], Vec<Holder>)>,
    tables: FxHashMap<u64, usize>,
}

impl<'a> Sources<'a> {
    fn add(&mut self, holder: Holder, parts: impl Iterator<Item = Part<'a>>) {
        for (table, epochs) in parts.filter(|(_, epochs)| !epochs.is_empty()) {
            let next = self.lists.len();
            let index = table.map_or(next, |table| *self.tables.entry(table).or_insert(next));
            if index == next {
                self.lists.push((epochs, Vec::new()));
            }
            self.lists[index].1.push(holder);
        }
    }

    fn of(machine: &'a Machine<'_>, numbering: &Numbering) -> Sources<'a> {
        let mut sources = Sources::default();
        let mut trailed = rustc_hash::FxHashSet::<ObjectId>::default();
        for activity in machine.activities.iter() {
            sources.add(Holder::Activity(activity.run.id), activity.strand.knowledge.parts());
            let behind = activity.clocks.iter().filter(|member| member.phase < machine.clock(member.clock).phase);
            trailed.extend(behind.map(|member| member.clock));
        }
        for (number, &id) in (0..).zip(&numbering.objects) {
            match &machine.heap[id].shape {
                Shape::Finish(finish) => sources.add(Holder::Object(number, Shelf::Finish), finish.pool.parts()),
                Shape::Clock(clock) => {
                    if trailed.contains(&id) {
                        sources.add(Holder::Object(number, Shelf::PassedPhase), clock.passed.parts());
                    }
                    sources.add(Holder::Object(number, Shelf::CurrentPhase), clock.current.parts());
                    sources.add(Holder::Object(number, Shelf::NextPhase), clock.next.parts());
                }
                _ => {}
            }
        }
        sources
    }
}

fn by_holders(machine: &Machine<'_>, numbering: &Numbering) -> BTreeMap<Vec<Holder>, Vec<Access>> {
    let unsettled = unsettled(machine, numbering);
    if unsettled.is_empty() {
        return BTreeMap::new();
    }
    let epochs: Vec<_> = unsettled.chunk_by(|a, b| a.0 == b.0).collect();
    let sources = Sources::of(machine, numbering);
    let mut sources_of = vec![Vec::new(); epochs.len()];
    for (source, (known, _)) in sources.lists.iter().enumerate() {
        for &latest in *known {
            let end = epochs.partition_point(|accesses| accesses[0].0 <= latest);
            for epoch in (0..end).rev().take_while(|&epoch| epochs[epoch][0].0.strand == latest.strand) {
                if sources_of[epoch].last() != Some(&source) {
                    sources_of[epoch].push(source);
                }
            }
        }
    }
    let mut by_sources = FxHashMap::<Vec<usize>, Vec<Access>>::default();
    for (accesses, sources) in epochs.into_iter().zip(sources_of) {
        by_sources.entry(sources).or_default().extend(accesses.iter().map(|(_, access)| *access));
    }
    let mut by_holders = BTreeMap::<Vec<Holder>, Vec<Access>>::new();
    for (indices, accesses) in by_sources {
        let mut all: Vec<Holder> = indices.iter().flat_map(|&source| &sources.lists[source].1).copied().collect();
        all.sort_unstable();
        all.dedup();
        // An activity that waits for a phase will learn all that the phase knows.
        let will_learn = |id: ActivityId| {
            let on_shelf = |clock: ObjectId| Holder::Object(numbering.numbers[clock as usize], Shelf::CurrentPhase);
            let activity = &machine.activities[id];
            activity.status == Status::AwaitsClock
                && machine.awaited_clocks(activity).any(|clock| all.binary_search(&on_shelf(clock)).is_ok())
        };
        let holders =
            all.iter().copied().filter(|holder| !matches!(holder, Holder::Activity(id) if will_learn(*id))).collect();
        by_holders.entry(holders).or_default().extend(accesses);
    }
    by_holders
}
