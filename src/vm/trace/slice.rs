//! Cuts from a schedule the steps that its last step does not depend on.

use super::Failing;
use super::replay::Replay;
use crate::model::Kind;
use crate::schedule::Schedule;
use crate::search::{Budget, Fault};
use crate::vm::machine::{Event, LogEntry, ObjectId, Phase};
use crate::vm::runner::Setup;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, VisitMap};
use rustc_hash::FxHashMap;

const MOST_STEPS_TO_SLICE: u64 = 4_000_000;

/// With a shorter schedule, if that still shows the fault. A race gets the places of both accesses.
pub fn shorten(setup: &Setup<'_>, failing: Failing, budget: &Budget) -> Result<Failing, String> {
    // These are faults of a whole state, in which every activity has its part.
    let is_of_state = matches!(failing.fault.kind, Kind::Deadlock | Kind::Livelock | Kind::ExitCode);
    if is_of_state || failing.schedule.steps() > MOST_STEPS_TO_SLICE {
        return Ok(failing);
    }
    let Failing { fault, schedule, lead_in } = failing;
    let mut causes = Causes::new(schedule.steps());
    let (fault, earlier_access) = check(setup, &schedule, &fault, Some(&mut causes), budget)?;
    let sliced = causes.slice(&schedule, earlier_access);
    let sliced = check(setup, &sliced, &fault, None, budget).ok().map(|(fault, _)| (fault, sliced));
    let (fault, schedule) = sliced.unwrap_or((fault, schedule));
    Ok(Failing { fault, schedule, lead_in })
}

/// The fault that the schedule shows. For a race, also the number of the step of the earlier access.
fn check(
    setup: &Setup<'_>,
    schedule: &Schedule,
    fault: &Fault,
    mut causes: Option<&mut Causes>,
    budget: &Budget,
) -> Result<(Fault, Option<u64>), String> {
    let mut replay = Replay::new(setup, fault.kind == Kind::DataRace, budget);
    for (index, ordinal) in schedule.choices().enumerate() {
        let step = NodeIndex::new(index);
        causes.iter_mut().for_each(|causes| causes.follow(step, Source::Activity(ordinal), true));
        replay.take(ordinal, |_, entry| causes.iter_mut().for_each(|causes| causes.add(step, entry)))?;
    }
    match (fault.kind, replay.race) {
        (Kind::DataRace, Some(race)) => Ok((race.fault(setup.facts), Some(race.earlier_step))),
        (Kind::DataRace, None) => Err("its last access races with none".into()),
        _ => replay.failure(fault).map(|_| (fault.clone(), None)).ok_or_else(|| "no such exception is thrown".into()),
    }
}

/// Something that steps learn from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Activity(u32),
    Slot(ObjectId, usize),
    Static(u32),
    Phase(Phase),
    Finish(ObjectId),
    OpenBlock(u32),
    LastBlock,
}

/// An edge leads from a step to one that it needs. The first nodes are the steps.
struct Causes {
    graph: DiGraph<(), ()>,
    latest: FxHashMap<Source, NodeIndex>,
    /// The step that started each activity but `main`.
    spawns: Vec<NodeIndex>,
    sleepers: rustc_hash::FxHashSet<u32>,
}

impl Causes {
    fn new(steps: u64) -> Causes {
        let mut graph = DiGraph::new();
        (0..steps).for_each(|_| _ = graph.add_node(()));
        Causes { graph, latest: FxHashMap::default(), spawns: Vec::new(), sleepers: Default::default() }
    }

    fn follow(&mut self, step: NodeIndex, source: Source, replaces: bool) {
        let earlier = if replaces { self.latest.insert(source, step) } else { self.latest.get(&source).copied() };
        earlier.into_iter().for_each(|earlier| _ = self.graph.add_edge(step, earlier, ()));
    }

    fn arrive(&mut self, step: NodeIndex, barriers: impl IntoIterator<Item = Source>) {
        for barrier in barriers {
            let node = *self.latest.entry(barrier).or_insert_with(|| self.graph.add_node(()));
            self.graph.add_edge(node, step, ());
        }
    }

    fn add(&mut self, step: NodeIndex, LogEntry { ordinal, event, .. }: &LogEntry) {
        let phases = |phases: &[Phase]| phases.iter().copied().map(Source::Phase).collect::<Vec<_>>();
        match event {
            Event::Spawned { ordinal: child, .. } => {
                self.latest.insert(Source::Activity(*child), step);
                self.spawns.push(step);
            }
            Event::Ended { finish, left, .. } => {
                self.arrive(step, phases(left).into_iter().chain(finish.map(Source::Finish)))
            }
            Event::Joined { finish, .. } => self.follow(step, Source::Finish(*finish), false),
            Event::Resumed(resumed) => self.arrive(step, phases(resumed)),
            Event::Dropped(left) => self.arrive(step, [Source::Phase(*left)]),
            Event::Advancing { resumed, passed } => {
                self.arrive(step, phases(resumed));
                passed.iter().flatten().for_each(|&phase| self.follow(step, Source::Phase(phase), false));
            }
            Event::EnteredBlock { .. } => {
                self.latest.insert(Source::OpenBlock(*ordinal), step);
                if self.sleepers.remove(ordinal) {
                    self.follow(step, Source::LastBlock, false);
                }
            }
            Event::LeftBlock | Event::GuardFailed => {
                // A block that is kept must end, or it would keep the lock.
                self.graph.add_edge(self.latest[&Source::OpenBlock(*ordinal)], step, ());
                _ = if let Event::LeftBlock = event {
                    self.latest.insert(Source::LastBlock, step).is_some()
                } else {
                    self.sleepers.insert(*ordinal)
                };
            }
            Event::Accessed { object, slot, is_write, .. } => {
                self.follow(step, Source::Slot(*object, *slot), *is_write)
            }
            Event::PublishedStatic(index) => _ = self.latest.insert(Source::Static(*index), step),
            Event::ReadStatic(index) => self.follow(step, Source::Static(*index), false),
            _ => {}
        }
    }

    fn slice(&self, schedule: &Schedule, earlier_access: Option<u64>) -> Schedule {
        let mut search = Dfs::empty(&self.graph);
        search
            .stack
            .extend(earlier_access.into_iter().chain([schedule.steps()]).map(|step| NodeIndex::new(step as usize - 1)));
        while search.next(&self.graph).is_some() {}
        let is_kept = |step: NodeIndex| search.discovered.is_visited(&step);
        let kept_so_far = self.spawns.iter().scan(0, |kept, &spawn| {
            *kept += u32::from(is_kept(spawn));
            Some(*kept)
        });
        let new_ordinals: Vec<u32> = std::iter::once(0).chain(kept_so_far).collect();
        let mut sliced = Schedule::default();
        for (_, ordinal) in schedule.choices().enumerate().filter(|(index, _)| is_kept(NodeIndex::new(*index))) {
            sliced.push(new_ordinals[ordinal as usize], 1);
        }
        sliced
    }
}
