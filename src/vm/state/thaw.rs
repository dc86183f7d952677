//! A state as a machine that can go on. Shared objects get their numbers as ids, and activities
//! their positions.

use super::Store;
use super::codec::Reader;
use super::records::Shelf;
use crate::vm::analysis::Site;
use crate::vm::bytecode::{ClassId, FunctionId};
use crate::vm::machine::{
    Access, Activity, Clock, Epoch, Finish, Holding, LEAST_FUEL, Machine, Membership, Object, Shape, Stamp, Static,
    Status, Stuck, reference,
};

/// A pause costs in proportion to the size of the state, so a large state gets more fuel.
const FUEL_FOR_EACH_BYTE: i64 = 32;

pub fn thaw(machine: &mut Machine<'_>, store: &Store, state: &[u32]) {
    machine.clear();
    let shared = &*store.shared_bytes(state[0]);
    let groups = read_shared(machine, Reader(shared));
    for &part in &state[1..] {
        let bytes = &store.activities.get(part).0;
        let mut activity = read_activity(machine, Reader(bytes), &groups);
        activity.run.fuel = LEAST_FUEL + FUEL_FOR_EACH_BYTE * (shared.len() + bytes.len()) as i64;
        admit(machine, activity);
    }
}

/// One activity, with an absent one that holds up every clock and finish. What it does there, it
/// does in any state with this shared part where it wakes nobody.
pub fn thaw_alone(machine: &mut Machine<'_>, store: &Store, shared: u32, activity: u32) {
    thaw(machine, store, &[shared, activity]);
    machine.census.absent = 1;
    for id in 0..machine.heap.pinned {
        match &mut machine.heap[id].shape {
            Shape::Clock(clock) => clock.enrol(Membership { clock: id, phase: clock.phase, has_resumed: false }),
            Shape::Finish(finish) => finish.children += 1,
            _ => {}
        }
    }
}

/// Returns an epoch for each group.
fn read_shared(machine: &mut Machine<'_>, mut reader: Reader<'_>) -> Vec<Epoch> {
    let _is_tied = reader.flag();
    machine.exit_code = reader.number() as i32;
    machine.output.extend((0..reader.count()).map(|_| reader.number() as u16));
    machine.observed.extend((0..reader.count()).map(|_| reader.number()));
    while let header @ 1.. = reader.count() {
        machine.statics[(header >> 2) - 1] = match header & 3 {
            0 => Static::Initializing,
            1 => Static::Failed(reader.value(0)),
            _ => Static::Set(reader.value(0)),
        };
    }
    machine.heap.pinned = reader.number();
    for _ in 0..machine.heap.pinned {
        machine.heap.allocate(Object { is_shared: true, ..read_object(&mut reader, 0) });
    }
    let groups = reader.count();
    let read_group = |_| {
        let epoch = read_records(machine, &mut reader).expect("a group has an access");
        for _ in 0..reader.count() {
            let id = reader.number();
            match Shelf::ALL[reader.count()] {
                Shelf::PassedPhase => machine.clock_mut(id).passed.learn(epoch),
                Shelf::CurrentPhase => machine.clock_mut(id).current.learn(epoch),
                Shelf::NextPhase => machine.clock_mut(id).next.learn(epoch),
                Shelf::Finish => machine.finish_mut(id).pool.learn(epoch),
            }
        }
        epoch
    };
    (0..groups).map(read_group).collect()
}

fn read_records(machine: &mut Machine<'_>, reader: &mut Reader<'_>) -> Option<Epoch> {
    let count = reader.count();
    let epoch = (count > 0).then(|| machine.races.new_epoch())?;
    for _ in 0..count {
        let access @ Access { location, .. } = reader.access();
        let history = machine.heap[location.object].history_mut(location.index());
        // Not `record`, since the groups come in no order of time.
        if access == Access::plain(location, true) {
            history.write = Some(Stamp { epoch, step: 0 });
        } else {
            history.reads.push(Stamp { epoch, step: 0 });
        }
    }
    Some(epoch)
}

fn read_object(reader: &mut Reader<'_>, first_private: u32) -> Object {
    let (class, site) = (ClassId(reader.number()), Site(reader.number()));
    let shape = match reader.number() {
        0 => Shape::Fields,
        1 => Shape::Rail,
        2 => Shape::Bag,
        3 => Shape::Text((0..reader.count()).map(|_| reader.number() as u16).collect()),
        4 => {
            let (phase, stuck) = (reader.number(), [Stuck::Never, Stuck::InNextPhase, Stuck::Now][reader.count()]);
            Shape::Clock(Box::new(Clock { phase, stuck, ..Clock::default() }))
        }
        _ => Shape::Finish(Box::new(Finish {
            place: reader.number(),
            exceptions: reader.count(),
            collection: reader.plain(),
            time: reader.plain(),
            ..Finish::default()
        })),
    };
    Object::new(class, site, shape, (0..reader.count()).map(|_| reader.value(first_private)).collect())
}

fn read_activity(machine: &mut Machine<'_>, mut reader: Reader<'_>, groups: &[Epoch]) -> Activity {
    let first_private = machine.heap.extent() as u32;
    let object = |reader: &mut Reader<'_>| reference(reader.value(first_private));
    let mut activity = Activity {
        status: Status::ALL[reader.count()],
        place: reader.number(),
        atomic_depth: reader.number(),
        remote_depth: reader.number(),
        clock_table: reader.number().checked_sub(1),
        ..Activity::default()
    };
    for _ in 0..reader.count() {
        activity.enter(machine.facts, FunctionId(reader.number()), activity.registers.len());
        activity.frame_mut().pc = reader.number();
    }
    activity.registers.iter_mut().chain([&mut activity.token]).for_each(|value| *value = reader.value(first_private));
    activity.governor = object(&mut reader);
    if machine.facts.has_threads {
        (activity.thread, activity.is_daemon) = (reader.value(first_private), reader.flag());
    }
    if machine.facts.reads_time {
        activity.time = reader.plain();
    }
    if machine.facts.draws() {
        activity.lineage = reader.plain();
    }
    activity.finishes = (0..reader.count()).filter_map(|_| object(&mut reader)).collect();
    activity.initializing = (0..reader.count()).map(|_| reader.number()).collect();
    for _ in 0..reader.count() {
        let (depth, partial) = (reader.number(), reader.flag().then(|| reader.value(first_private)));
        activity.holdings.push(Holding { depth, partial, finish: object(&mut reader).expect("a finish is an object") });
    }
    for _ in 0..reader.count() {
        let clock = object(&mut reader).expect("a clock is an object");
        // Until its clock has been read, `phase` holds how far it is behind.
        activity.clocks.push(Membership { clock, has_resumed: reader.flag(), phase: reader.number() });
    }
    let own = read_records(machine, &mut reader);
    (0..reader.count())
        .map(|_| groups[reader.count()])
        .chain(own)
        .for_each(|epoch| activity.strand.knowledge.learn(epoch));
    while !reader.0.is_empty() {
        machine.heap.allocate(read_object(&mut reader, first_private));
    }
    activity.clocks.iter_mut().for_each(|member| member.phase = machine.clock(member.clock).phase - member.phase);
    activity
}

/// Adds an activity to the machine and to every count and list that it belongs in.
fn admit(machine: &mut Machine<'_>, mut activity: Activity) {
    let id = machine.activities.count() as u32;
    activity.clocks.iter().for_each(|&member| machine.clock_mut(member.clock).enrol(member));
    if let Some(finish) = activity.governor {
        machine.finish_mut(finish).children += 1;
    }
    if activity.atomic_depth > 0 {
        activity.run.is_block_split = true;
        machine.census.locked_places.push(activity.place);
    }
    match activity.status {
        Status::Sleeping => machine.census.sleepers.push(id),
        Status::AwaitsStatic => machine.census.static_waiters.push(id),
        Status::AwaitsFinish => {
            machine.finish_mut(activity.innermost_finish().expect("it waits in a finish")).waiter = Some(id)
        }
        Status::AwaitsClock => {
            let clock = machine.awaited_clocks(&activity).next().expect("it waits for a clock");
            machine.clock_mut(clock).waiters.push(id);
        }
        _ => {}
    }
    machine.census.agents += usize::from(!activity.status.is_at_barrier());
    machine.activities.push(activity);
}
