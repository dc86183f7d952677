//! An execution as the statements that it runs and the locations that they touch.

use super::narrator::Narrator;
use super::replay::{Replay, Went};
use crate::model::Step;
use crate::order::{self, Execution, MOST_EVENTS, Manner, Touch};
use crate::search::Budget;
use crate::source::Span;
use crate::vm::machine::{Event, LogEntry, Machine};
use crate::vm::names::{location_name, shortened};
use crate::vm::runner::Setup;
use rustc_hash::FxHashMap;

/// So that a polling loop lets the others run.
const STEPS_OF_A_TURN: usize = 256;
const MOST_WORK: u64 = 2_000_000;
const WORK_OF_A_PAUSE: u64 = 1000;
const OUTPUT: (u64, usize) = (u64::MAX, 0);
const EXIT_CODE: (u64, usize) = (u64::MAX, 1);

/// The execution in which the activities take turns in the order of their starts.
pub fn any_execution(setup: &Setup<'_>, budget: &Budget) -> Execution {
    let (mut replay, mut chronicle) = (Replay::new(setup, false, budget), Chronicle::new(setup));
    let mut has_moved = true;
    while std::mem::take(&mut has_moved) {
        let mut ordinal = 0;
        while ordinal < replay.machine.census.started {
            for _ in 0..STEPS_OF_A_TURN {
                if chronicle.is_full() {
                    break;
                }
                let went = replay.run_on(ordinal, |machine, entry| chronicle.entry(machine, entry));
                has_moved |= went != Went::Nowhere;
                chronicle.work += if went == Went::OnLooping { WORK_OF_A_PAUSE } else { 1 };
                if went != Went::OneStep {
                    break;
                }
            }
            ordinal += 1;
        }
    }
    chronicle.execution.events.truncate(MOST_EVENTS);
    Execution { is_whole: replay.machine.may_end() && !chronicle.is_full(), ..chronicle.execution }
}

pub fn scheduled_execution(setup: &Setup<'_>, schedule: &[(u32, u32)], budget: &Budget) -> Execution {
    let (mut replay, mut chronicle) = (Replay::new(setup, false, budget), Chronicle::new(setup));
    let mut ordinals = schedule.iter().flat_map(|&(ordinal, count)| std::iter::repeat_n(ordinal, count as usize));
    let is_whole =
        ordinals.all(|ordinal| replay.take(ordinal, |machine, entry| chronicle.entry(machine, entry)).is_ok());
    Execution { is_whole, ..chronicle.execution }
}

struct Chronicle<'s, 'a> {
    narrator: Narrator<'s, 'a>,
    execution: Execution,
    /// For each ordinal, the event that it is in the middle of.
    current: FxHashMap<u32, usize>,
    touches: u64,
    /// In visible steps.
    work: u64,
}

impl<'s, 'a> Chronicle<'s, 'a> {
    fn new(setup: &'s Setup<'a>) -> Self {
        Chronicle {
            narrator: Narrator::new(setup),
            execution: Execution::default(),
            current: FxHashMap::default(),
            touches: 0,
            work: 0,
        }
    }

    fn is_full(&self) -> bool {
        self.execution.events.len() >= MOST_EVENTS || self.work >= MOST_WORK
    }

    fn entry(&mut self, machine: &Machine<'_>, entry: &LogEntry) {
        let (ordinal, span) = (entry.ordinal, self.narrator.span(entry.ordinal, entry.site));
        let manner = if entry.is_atomic { Manner::Atomic } else { Manner::Plain };
        match entry.event {
            Event::Statement => {
                let goes_on = |event: &usize| {
                    let own = self.execution.events[*event].step.span;
                    entry.is_atomic
                        || span.start == span.end
                            && own.is_some_and(|own| (own.file, own.start) == (span.file, span.start))
                };
                let current = self.current.get(&ordinal).copied().filter(goes_on);
                let event = current.unwrap_or_else(|| self.begin_action(ordinal, span));
                self.execution.events[event].statements.push(span);
            }
            Event::Accessed { object, slot, is_write, is_in_library, .. } => {
                let written_as = (!is_in_library).then(|| self.narrator.setup.sources.text(span));
                let name = location_name(machine, object, slot, written_as);
                self.touch(entry, (machine.heap[object].birth, slot), name, is_write, manner);
            }
            Event::Printed(_) => self.touch(entry, OUTPUT, "the output".into(), true, Manner::Output),
            Event::SetExitCode(_) => self.touch(entry, EXIT_CODE, "the exit code".into(), true, Manner::Output),
            // Who runs an initialiser, and the order of exceptions and offers, depend on the schedule.
            Event::PublishedStatic(_) | Event::Offered(_) | Event::Ended { exception: Some(_), .. } => {
                self.execution.has_choices |=
                    machine.activities.count() > 1 || matches!(entry.event, Event::Ended { .. });
            }
            _ => {}
        }
        let told = self.narrator.steps.len();
        self.narrator.tell(machine, entry);
        for step in self.narrator.steps[told..].iter().filter(|step| !step.links.is_empty()) {
            self.current.remove(&ordinal);
            let step = Step { span: None, ..step.clone() };
            self.execution.events.push(order::Event {
                step,
                is_action: false,
                statements: Vec::new(),
                touches: Vec::new(),
            });
        }
    }

    /// An action is called by its line's text.
    fn begin_action(&mut self, ordinal: u32, span: Span) -> usize {
        let sources = self.narrator.setup.sources;
        let line = sources.line_span(span.file, sources.line_and_column(span).0).unwrap_or(span);
        let text: Vec<u16> = sources.text(line).trim().encode_utf16().collect();
        let step = Step { span: Some(span), ..Step::new(self.narrator.name(ordinal), shortened(&text)) };
        self.execution.events.push(order::Event { step, is_action: true, statements: Vec::new(), touches: Vec::new() });
        self.current.insert(ordinal, self.execution.events.len() - 1);
        self.execution.events.len() - 1
    }

    fn touch(&mut self, entry: &LogEntry, location: (u64, usize), name: String, is_write: bool, manner: Manner) {
        let span = self.narrator.span(entry.ordinal, entry.site);
        let line = |span: Span| (span.file, self.narrator.setup.sources.line_and_column(span).0);
        // What a loop's condition or another line of a statement touches is an action of its own.
        let goes_on = |event: &usize| {
            entry.is_atomic || self.execution.events[*event].step.span.is_some_and(|own| line(own) == line(span))
        };
        let event = self
            .current
            .get(&entry.ordinal)
            .copied()
            .filter(goes_on)
            .unwrap_or_else(|| self.begin_action(entry.ordinal, span));
        self.touches += 1;
        self.execution.events[event].touches.push(Touch { location, name, is_write, manner, span, time: self.touches });
    }
}
