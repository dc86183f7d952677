//! A canonical state that still knows which activity is which.

use crate::model::Kind;
use crate::schedule::Schedule;
use crate::search::{Budget, Fault, StateEdge};
use crate::vm::analysis::Site;
use crate::vm::bytecode::Op;
use crate::vm::leap::LEAP;
use crate::vm::machine::{Halt, Status, Stopover, reference};
use crate::vm::names::{literal, location_name};
use crate::vm::runner::{Runner, Setup};
use crate::vm::state::ActivitySummary;

const MOST_LINES_OF_A_KIND: usize = 8;

#[derive(Clone)]
pub struct Cursor {
    pub state: Vec<u32>,
    /// For each activity of the state.
    ordinals: Vec<u32>,
    started: u32,
}

impl Cursor {
    pub fn start(runner: &mut Runner<'_>) -> Cursor {
        runner.machine.boot();
        Cursor::of(runner)
    }

    pub fn of(runner: &mut Runner<'_>) -> Cursor {
        let mut state = Vec::new();
        runner.freeze(&mut state);
        let ordinals = runner.freezer.order.iter().map(|&(id, _)| runner.machine.activities[id].run.ordinal).collect();
        Cursor { state, ordinals, started: runner.machine.census.started }
    }

    fn thaw(&self, runner: &mut Runner<'_>) {
        runner.thaw(&self.state);
        runner.machine.census.started = self.started;
        (0..).zip(&self.ordinals).for_each(|(id, &ordinal)| runner.machine.activities[id].run.ordinal = ordinal);
    }

    /// Takes a choice and adds its steps to `schedule`, up to `fault` if it shows that. Says whether
    /// it did.
    pub fn advance(
        &mut self,
        runner: &mut Runner<'_>,
        choice: u32,
        fault: Option<&Fault>,
        schedule: &mut Schedule,
        budget: &Budget,
    ) -> bool {
        let leap = (choice == LEAP).then(|| runner.find_leap(&self.state, budget));
        self.thaw(runner);
        runner.machine.watch.stops = Some(Vec::new());
        let result = match leap {
            Some(leap) => leap.map_or(Err(Halt::OutOfBudget), |leap| leap.run(&mut runner.machine, budget)),
            None => runner.take(choice, budget),
        };
        let (step, facts) = (&runner.machine.step, runner.setup.facts);
        let is_wanted = |kind: Kind, site: Site| {
            fault.is_some_and(|fault| fault.kind == kind && fault.places == [facts.span(site)])
        };
        let end = match result {
            Err(Halt::Race(site, _)) if is_wanted(Kind::DataRace, site) => Some(step.visible_steps),
            _ => step
                .failures
                .iter()
                .find(|failure| is_wanted(failure.kind, failure.site))
                .map(|failure| failure.visible_steps),
        };
        let mut taken = 0;
        for &Stopover { ordinal, visible_steps, .. } in runner.machine.watch.stops.iter().flatten() {
            let until = visible_steps.unwrap_or(taken).min(end.unwrap_or(u64::MAX));
            schedule.push(ordinal, until - std::mem::replace(&mut taken, until));
        }
        if result.is_ok() {
            *self = Cursor::of(runner);
        }
        end.is_some()
    }

    fn activities<'s>(&self, setup: &'s Setup<'_>) -> impl Iterator<Item = (u32, &'s ActivitySummary)> {
        self.ordinals
            .iter()
            .zip(&self.state[1..])
            .map(|(&ordinal, &part)| (ordinal, &setup.store.activities.get(part).1))
    }

    /// Two activities that are poised at the conflicting accesses of `race`.
    pub fn poised_rivals(&self, setup: &Setup<'_>, race: &Fault) -> Option<[u32; 2]> {
        let pending = self
            .activities(setup)
            .filter_map(|(ordinal, at)| Some((ordinal, at.pending_access?, setup.facts.span(at.site))));
        let pending: Vec<_> = pending.collect();
        let at = |place| pending.iter().filter(move |(_, _, span)| Some(span) == place);
        at(race.places.first()).find_map(|first| {
            let second =
                at(race.places.last()).find(|second| second.0 != first.0 && second.1.conflicts_with(first.1))?;
            Some([first.0, second.0])
        })
    }

    pub fn follow_edge(&self, runner: &mut Runner<'_>, choice: u32, budget: &Budget) -> (Cursor, StateEdge) {
        self.thaw(runner);
        let edge = match self.ordinals.get(choice as usize) {
            None => StateEdge { action: "runs on".into(), span: None },
            Some(&ordinal) => {
                let (activity, facts) = (&runner.machine.activities[choice], runner.setup.facts);
                let phrases = runner.machine.phrases();
                let step = match activity.op(facts) {
                    Op::AtomicEnter => phrases.block,
                    Op::WhenEnter => phrases.guarded_block,
                    Op::GetField { .. } | Op::GetElement { .. } => "reads",
                    Op::SetField { .. } | Op::SetElement { .. } => "writes",
                    Op::Spawn { .. } => phrases.spawn,
                    Op::Return { .. } | Op::Throw { .. } => "ends",
                    _ => "synchronises",
                };
                StateEdge {
                    action: format!("{}: {step}", short_name(ordinal)),
                    span: Some(facts.span(activity.site(facts))),
                }
            }
        };
        let mut next = self.clone();
        next.advance(runner, choice, None, &mut Schedule::default(), budget);
        (next, edge)
    }

    /// Where the activities are, and the shared numbers and truth values.
    pub fn summary(&self, runner: &mut Runner<'_>) -> String {
        self.thaw(runner);
        let (machine, setup) = (&runner.machine, runner.setup);
        let mut activities: Vec<_> = self.activities(setup).collect();
        activities.sort_by_key(|(ordinal, _)| *ordinal);
        let places = activities.into_iter().map(|(ordinal, at)| {
            let verb = if matches!(at.status, Status::Poised | Status::Paused) { "is" } else { "waits" };
            format!(
                "{} {verb} at line {}",
                short_name(ordinal),
                setup.sources.line_and_column(setup.facts.span(at.site)).0
            )
        });
        let slots =
            (0..machine.heap.pinned).flat_map(|id| (0..machine.heap[id].slots.len()).map(move |slot| (id, slot)));
        let values = slots
            .filter(|&(id, slot)| machine.is_mutable(id, slot) && reference(machine.heap[id].slots[slot]).is_none())
            .map(|(id, slot)| {
                format!(
                    "{} = {}",
                    location_name(machine, id, slot, None),
                    literal(machine, machine.heap[id].slots[slot])
                )
            });
        [first_lines(places), first_lines(values)].concat().join("\n")
    }
}

fn short_name(ordinal: u32) -> String {
    if ordinal == 0 { "main".into() } else { format!("activity {ordinal}") }
}

fn first_lines(mut lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut first: Vec<_> = lines.by_ref().take(MOST_LINES_OF_A_KIND).collect();
    first.extend(lines.next().map(|_| "…".to_owned()));
    first
}
