//! Steps on clocks, and what they change about the members.

use super::Narrator;
use crate::model::{ClockChange, Link, Standing};
use crate::vm::bytecode::Phrases;
use crate::vm::machine::{Event, LogEntry, Machine, ObjectId, Phase};

impl Narrator<'_, '_> {
    pub(super) fn tell_clock(&mut self, entry: &LogEntry) -> Option<(String, Vec<Link>)> {
        let names = |phases: &[Phase]| self.clock_names(phases.iter().map(|phase| phase.0));
        let Phrases { clock: noun, resumes, drops, advances_to, awaits_phase, .. } = self.phrases;
        Some(match &entry.event {
            Event::MadeClock(clock) => {
                let span = self.span(entry.ordinal, entry.site);
                let before = &self.setup.sources.file(span.file).text[..span.start as usize];
                let name = self
                    .setup
                    .facts
                    .program
                    .vocabulary
                    .assigned_variable(before)
                    .map_or_else(|| format!("{noun}@{}", self.line(span)), |name| format!("{noun} {name}"));
                let name = self.namer.unique(name);
                self.clocks.insert(*clock, name.clone());
                (format!("makes {name}"), Vec::new())
            }
            Event::Resumed(resumed) if !resumed.is_empty() => {
                (format!("{resumes} {}", names(resumed)), self.arrivals(resumed))
            }
            Event::Dropped(left) => (format!("{drops} {}", names(&[*left])), self.arrivals(&[*left])),
            Event::Advancing { resumed, passed: None } if resumed.is_empty() => ((*awaits_phase).into(), Vec::new()),
            Event::Advancing { resumed, passed: None } => {
                (format!("{resumes} {} and waits", names(resumed)), self.arrivals(resumed))
            }
            Event::Advancing { resumed, passed: Some(passed) } if !passed.is_empty() => {
                let phases: Vec<_> = passed
                    .iter()
                    .map(|&(clock, phase)| format!("phase {} of {}", phase + 1, self.clock_name(clock)))
                    .collect();
                let passes = passed.iter().map(|&phase| Link::Passes(self.barrier(phase)));
                (
                    format!("{advances_to} {}", phases.join(" and ")),
                    self.arrivals(resumed).into_iter().chain(passes).collect(),
                )
            }
            _ => return None,
        })
    }

    pub(super) fn clock_changes(&self, machine: &Machine<'_>, entry: &LogEntry) -> Vec<ClockChange> {
        let clocks: Vec<ObjectId> = match &entry.event {
            Event::Spawned { clocks, .. } => clocks.clone(),
            Event::MadeClock(clock) | Event::Dropped((clock, _)) => vec![*clock],
            Event::Advancing { passed: Some(phases), .. }
            | Event::Advancing { resumed: phases, passed: None }
            | Event::Resumed(phases)
            | Event::Ended { left: phases, .. } => phases.iter().map(|phase| phase.0).collect(),
            _ => Vec::new(),
        };
        let (id, ordinal) = match entry.event {
            Event::Spawned { id, ordinal, .. } => (id, ordinal),
            _ => (entry.id, entry.ordinal),
        };
        let change = |clock: ObjectId| {
            let member = machine.activities[id].clocks.iter().find(|member| member.clock == clock);
            ClockChange {
                clock: self.clock_name(clock).into(),
                phase: machine.clock(clock).phase,
                member: self.name(ordinal).into(),
                standing: member.map(|member| Standing { phase: member.phase, resumed: member.has_resumed }),
            }
        };
        clocks.into_iter().map(change).collect()
    }

    fn barrier(&self, (clock, phase): Phase) -> String {
        format!("{}, phase {phase}", self.clock_name(clock))
    }

    pub(super) fn arrivals(&self, phases: &[Phase]) -> Vec<Link> {
        phases.iter().map(|&phase| Link::Arrives(self.barrier(phase))).collect()
    }

    pub(super) fn clock_names(&self, clocks: impl Iterator<Item = ObjectId>) -> String {
        clocks.map(|clock| self.clock_name(clock)).collect::<Vec<_>>().join(" and ")
    }
}
