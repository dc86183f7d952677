//! Turns what a replayed machine does into the steps of a trace.

mod accesses;
mod clocks;
mod threads;

use super::ledger::{Ledger, RacingAccess};
use crate::model::{Contact, Link, Namer, Step, Then};
use crate::source::Span;
use crate::vm::analysis::Site;
use crate::vm::bytecode::{Phrases, Value};
use crate::vm::machine::{Event, LogEntry, Machine, ObjectId};
use crate::vm::names::{exception_name, literal};
use crate::vm::runner::Setup;
use accesses::accessed_location;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub struct Narrator<'s, 'a> {
    pub setup: &'s Setup<'a>,
    phrases: &'static Phrases,
    pub steps: Vec<Step>,
    /// For each ordinal, its name and where it was started.
    activities: Vec<(String, Option<Site>)>,
    clocks: FxHashMap<ObjectId, String>,
    namer: Namer,
    ended_in: FxHashMap<ObjectId, Vec<u32>>,
    /// By an exception's birth, the step that first threw it.
    pub thrown: FxHashMap<u64, usize>,
    /// The steps that threw the causes of the exception that was thrown last.
    pub last_causes: Vec<usize>,
    pub exit_code_step: Option<usize>,
    /// Visible steps whose accesses get steps of their own.
    marked: Vec<u64>,
    /// Those accesses.
    pub racing: Vec<RacingAccess>,
    pub ledger: Ledger,
    /// Where activities have slept since their last steps. A sleep is told when its activity goes on.
    naps: FxHashMap<u32, Site>,
    /// The steps that tell of a sleep.
    pub sleeps: Vec<usize>,
    /// The latest reads of an activity without company, which are told only if their line throws.
    untold_reads: VecDeque<(u32, Site, String)>,
    open: Option<Open>,
    last_writers: FxHashMap<(u64, usize), u32>,
    /// For each ordinal, who had last written what its latest block read.
    pub writers_seen: FxHashMap<u32, Vec<u32>>,
    /// For the steps of threads that may be marked.
    pub stacks: FxHashMap<usize, Vec<Site>>,
    pub threads: threads::Threads,
}

/// The last step, while more can be folded into it.
struct Open {
    ordinal: u32,
    is_block: bool,
    items: usize,
    steps_in_a_row: usize,
}

impl<'s, 'a> Narrator<'s, 'a> {
    pub fn new(setup: &'s Setup<'a>) -> Self {
        Narrator {
            setup,
            phrases: setup.facts.program.vocabulary.phrases(),
            steps: Vec::new(),
            activities: vec![("main".into(), None)],
            clocks: FxHashMap::default(),
            namer: Namer::default(),
            ended_in: FxHashMap::default(),
            thrown: FxHashMap::default(),
            last_causes: Vec::new(),
            exit_code_step: None,
            marked: Vec::new(),
            racing: Vec::new(),
            ledger: Ledger::default(),
            naps: FxHashMap::default(),
            sleeps: Vec::new(),
            untold_reads: VecDeque::new(),
            open: None,
            last_writers: FxHashMap::default(),
            writers_seen: FxHashMap::default(),
            stacks: FxHashMap::default(),
            threads: Default::default(),
        }
    }

    pub fn mark_accesses(&mut self, earlier: u64, later: u64) {
        self.marked = vec![earlier, later];
    }

    /// The index of the next step, into which nothing earlier is folded.
    pub fn break_here(&mut self) -> usize {
        self.open = None;
        self.steps.len()
    }

    pub fn name(&self, ordinal: u32) -> &str {
        &self.activities[ordinal as usize].0
    }

    /// An activity that runs library code alone is shown where it was started.
    pub fn span(&self, ordinal: u32, site: Site) -> Span {
        let facts = self.setup.facts;
        facts.span(self.activities[ordinal as usize].1.filter(|_| facts.is_library(site)).unwrap_or(site))
    }

    pub fn clock_name(&self, clock: ObjectId) -> &str {
        &self.clocks[&clock]
    }

    /// Gives its index.
    pub fn add_step(&mut self, ordinal: u32, site: Site, action: String, links: Vec<Link>) -> usize {
        self.open = None;
        self.untold_reads.clear();
        self.steps.push(Step { span: Some(self.span(ordinal, site)), links, ..Step::new(self.name(ordinal), action) });
        self.ledger.post(ordinal, &mut self.steps);
        self.steps.len() - 1
    }

    /// A call of the library has looked at this, and cannot go on.
    pub fn note_refusal(&mut self, ordinal: u32, contact: Contact) {
        self.writers_seen.entry(ordinal).or_default().extend(self.last_writers.get(&contact.location));
        self.ledger.add_contact(ordinal, contact);
    }

    pub fn into_steps(mut self) -> Vec<Step> {
        self.ledger.close(&mut self.steps);
        self.steps
    }

    pub fn line(&self, span: Span) -> u32 {
        self.setup.sources.line_and_column(span).0
    }

    pub fn tell(&mut self, machine: &Machine<'_>, entry: &LogEntry) {
        let LogEntry { ordinal, site, ref event, .. } = *entry;
        // What an activity does after the racing access is beside the point.
        if !self.marked.is_empty() && self.racing.len() == self.marked.len() {
            return;
        }
        let goes_on = !matches!(event, Event::Slept | Event::Ended { exception: None, .. });
        if goes_on && let Some(site) = self.naps.remove(&ordinal) {
            let step = self.add_step(ordinal, site, "sleeps".into(), Vec::new());
            self.sleeps.push(step);
        }
        let setup = self.setup;
        self.ledger.enter(machine, entry, || accessed_location(setup, machine, entry));
        let told = match event {
            Event::Spawned { label, clocks, thread, ordinal: child, .. } => {
                self.threads.note_start(machine, *child, *thread);
                Some(self.tell_spawn(machine, entry, *label, clocks))
            }
            Event::Ended { exception, finish, left } => {
                exception.iter().for_each(|&exception| self.tell_throw(machine, entry, exception));
                finish.iter().for_each(|&finish| self.ended_in.entry(finish).or_default().push(ordinal));
                let how = if exception.is_some() { "ends with the exception" } else { "ends" };
                let clocks = self.clock_names(left.iter().map(|phase| phase.0));
                Some((
                    if left.is_empty() { how.into() } else { format!("{how}, which {} {clocks}", self.phrases.drops) },
                    self.arrivals(left),
                ))
            }
            Event::Threw(exception) => return self.tell_throw(machine, entry, *exception),
            Event::Copied { original, copy } => {
                let step = self.thrown.get(&machine.heap[*original].birth).copied();
                return self.thrown.extend(step.map(|step| (machine.heap[*copy].birth, step)));
            }
            Event::AwaitsFinish => Some((self.phrases.reaches_join.into(), Vec::new())),
            Event::Joined { finish } => self.ended_in.remove(finish).map(|children| {
                (
                    self.phrases.joins.into(),
                    children.into_iter().map(|child| Link::Joins(self.name(child).into())).collect(),
                )
            }),
            Event::MadeClock(_) | Event::Resumed(_) | Event::Dropped(_) | Event::Advancing { .. } => {
                self.tell_clock(entry)
            }
            Event::EnteredBlock { is_when } => {
                return self.open_block(
                    entry,
                    if *is_when { self.phrases.passes_guard } else { self.phrases.runs_block }.into(),
                );
            }
            Event::Primitive(call) => {
                self.note_call(machine, entry, *call);
                let name = call.map(|(function, _)| machine.facts.program.functions[function.0 as usize].name.as_str());
                return self.open_block(entry, machine.vocabulary().step_in(name));
            }
            Event::Met(role, barrier) => return self.tell_meeting(machine, entry, *role, *barrier),
            Event::GuardFailed => return self.tell_false_guard(entry),
            Event::LeftBlock if self.open.take_if(|open| open.ordinal == ordinal && open.is_block).is_some() => {
                return self.ledger.post(ordinal, &mut self.steps);
            }
            Event::LeftBlock => Some((self.phrases.leaves_block.into(), Vec::new())),
            Event::Accessed { .. } => return self.tell_access(machine, entry),
            Event::Printed(value) => return self.tell_print(machine, entry, *value),
            Event::Offered(value) => return self.add_item(entry, format!("offers {}", literal(machine, *value))),
            Event::Moved(place) => Some((format!("moves to place {place}"), Vec::new())),
            Event::SetExitCode(code) => {
                self.exit_code_step = Some(self.steps.len());
                Some((format!("sets the exit code to {code}"), Vec::new()))
            }
            Event::Slept => {
                self.naps.insert(ordinal, site);
                None
            }
            Event::Raced(_)
            | Event::GuardHeld
            | Event::Statement
            | Event::PublishedStatic(_)
            | Event::ReadStatic(_) => None,
        };
        if let Some((action, links)) = told {
            let step = self.add_step(ordinal, site, action, links);
            let clocks = self.clock_changes(machine, entry);
            let effects = &mut self.steps[step].effects;
            (effects.clocks, effects.then) = (clocks, then(event));
            if let Event::Spawned { ordinal: child, .. } = event {
                self.ledger.note_start(*child, step);
            }
        }
    }

    fn tell_spawn(
        &mut self,
        machine: &Machine<'_>,
        entry: &LogEntry,
        label: Option<Value>,
        clocks: &[ObjectId],
    ) -> (String, Vec<Link>) {
        let line = self.line(self.span(entry.ordinal, entry.site));
        let index = label.filter(|label| label.primitive().is_some()).map(|label| literal(machine, label));
        let name = match label.and_then(|label| machine.text(label)).filter(|_| machine.facts.has_threads) {
            Some(label) => self.name_thread(machine, label),
            None => self.namer.activity(self.phrases.spawn, line, index),
        };
        let origin = if self.setup.facts.is_library(entry.site) {
            self.activities[entry.ordinal as usize].1
        } else {
            Some(entry.site)
        };
        self.activities.push((name.clone(), origin));
        let enrolment =
            if clocks.is_empty() { String::new() } else { format!(" on {}", self.clock_names(clocks.iter().copied())) };
        (format!("starts {name}{enrolment}"), vec![Link::Spawns(name)])
    }

    fn tell_throw(&mut self, machine: &Machine<'_>, entry: &LogEntry, exception: ObjectId) {
        let birth = machine.heap[exception].birth;
        if !self.thrown.contains_key(&birth) {
            let line = |(ordinal, site): (u32, Site)| (ordinal, self.line(self.span(ordinal, site)));
            let reads =
                self.untold_reads.iter().filter(|read| line((read.0, read.1)) == line((entry.ordinal, entry.site)));
            let reads: Vec<&str> = reads.map(|(_, _, action)| action.as_str()).collect();
            if !reads.is_empty() {
                self.add_step(entry.ordinal, entry.site, reads.join(", "), Vec::new());
            }
            self.thrown.insert(birth, self.steps.len());
            self.stacks.insert(self.steps.len(), entry.stack.clone());
            self.add_step(
                entry.ordinal,
                entry.site,
                format!("throws {}", exception_name(machine, exception)),
                Vec::new(),
            );
            let causes = machine.causes(exception).into_iter();
            self.last_causes =
                causes.filter_map(|cause| self.thrown.get(&machine.heap[cause].birth).copied()).collect();
        }
    }
}

fn then(event: &Event) -> Option<Then> {
    match event {
        Event::Ended { .. } => Some(Then::Ends),
        Event::AwaitsFinish | Event::Advancing { passed: None, .. } => Some(Then::Waits),
        _ => None,
    }
}
