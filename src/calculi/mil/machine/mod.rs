//! The abstract machine of section 3, as a model for the search.

mod audit;
mod canonical;
mod deadlock;
mod describe;
mod liveness;
mod narration;
mod rules;
pub mod state;

use super::syntax::{Incidental, Instruction, Op, Program};
use crate::model::{Coverage, Finding, Model, Reached, Reductions, Rules, Statement, Step};
use crate::search::{self, End, Limit, Options, Outcome};
use crate::source::Diagnostic;
use describe::Words;
use indexmap::IndexSet;
use liveness::Live;
use rules::Effect;
pub use rules::RULE_NAMES;
use state::{State, Thread, ThreadName};
use std::sync::atomic::{AtomicBool, Ordering};

/// A state with more threads, or more locks and tuples, is taken for a sign of growth without end.
const MAX_THREADS: usize = 1024;
const MAX_OBJECTS: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub rules: Rules,
    /// Without a number, there is one for every thread.
    pub processors: Option<usize>,
    pub reductions: Reductions,
}

pub struct Machine<'p> {
    program: &'p Program,
    settings: Settings,
    /// The instructions of all blocks, one after the other.
    lines: Vec<Line<'p>>,
    /// Where each block starts.
    entries: Vec<u32>,
    live: Vec<Live>,
    /// The distinct names that `newLock`s give.
    spellings: IndexSet<&'p str>,
    /// Set when a state could be neither shown deadlocked nor cleared.
    undecided: AtomicBool,
    /// By line.
    reached: Reached,
}

#[derive(Clone, Copy)]
struct Line<'p> {
    block: usize,
    instruction: &'p Instruction,
    /// For a `newLock`, its name among the spellings.
    spelling: u32,
}

/// Every thread has at most one step, so an action only says whose turn it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// By serial number, which survives the reordering of threads while a trace is built.
    Named(u32),
    /// By position, in a state whose threads have lost their names.
    At(usize),
    Halt,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, settings: Settings) -> Machine<'p> {
        let (mut lines, mut entries, mut spellings) = (Vec::new(), Vec::new(), IndexSet::new());
        for (block, code) in program.blocks.iter().enumerate() {
            entries.push(lines.len() as u32);
            for instruction in &code.body {
                let spelling = match &instruction.op {
                    Op::NewLock { binder, .. } => spellings.insert_full(binder.name.as_str()).0 as u32,
                    _ => 0,
                };
                lines.push(Line { block, instruction, spelling });
            }
        }
        let live = liveness::analyse(&lines, &entries);
        let (undecided, reached) = (AtomicBool::new(false), Reached::new(lines.len()));
        Machine { program, settings, lines, entries, live, spellings, undecided, reached }
    }

    pub fn explore(&self, options: &Options) -> Outcome {
        let mut outcome = search::explore_marking(self, Some(&self.reached), options);
        self.admit_doubt(&mut outcome);
        outcome
    }

    /// Of all executions so far. `done` takes no step, so it is no statement.
    pub fn coverage(&self) -> Coverage {
        let instructions = self.lines.iter().map(|line| line.instruction).enumerate();
        let steps = instructions.filter(|(_, instruction)| instruction.op != Op::Done);
        self.reached.coverage(
            steps.map(|(number, instruction)| (number, Statement { span: instruction.span.0, is_assertion: false })),
        )
    }

    /// A search is not complete if it met a state that may or may not be deadlocked.
    pub fn admit_doubt(&self, outcome: &mut Outcome) {
        if outcome.end == End::Complete && self.undecided.load(Ordering::Relaxed) {
            outcome.end = End::Limit(Limit::Model);
            outcome.obstacle = Some(Diagnostic::new(format!(
                "threads may be deadlocked, but one of them, run alone for up to {} steps, neither repeats nor unlocks",
                deadlock::SOLO_STEPS
            )));
        }
    }

    pub fn rule(&self, state: &State, action: Action) -> &'static str {
        self.resolve(state, action).map_or("R-halt", |(_, effect)| effect.rule())
    }

    /// Whether a thread is about to find a lock closed.
    pub fn is_contended(&self, state: &State) -> bool {
        state.threads.iter().any(|thread| matches!(self.reduce(state, thread), Ok(Effect::Tsl1 { .. })))
    }

    /// The block that `thread` is in, and the index of its next instruction there.
    pub fn position(&self, thread: &Thread) -> (usize, usize) {
        let block = self.line(thread).block;
        (block, (thread.pc - self.entries[block]) as usize)
    }

    /// The reduction `dead`.
    fn forget(&self, state: &mut State) {
        if self.settings.reductions.dead {
            state.threads.iter_mut().for_each(|thread| self.live[thread.pc as usize].forget(thread));
        }
    }

    fn line(&self, thread: &Thread) -> Line<'p> {
        self.lines[thread.pc as usize]
    }

    fn findings_with_names(&self, state: &State, actions: &[Action], names: &[String]) -> Vec<Finding> {
        let (words, mut findings) = (Words { machine: self, names }, Vec::new());
        if actions.len() < state.threads.len() {
            for thread in &state.threads {
                findings.extend(self.reduce(state, thread).err().map(|stuck| words.lock_error(state, thread, stuck)));
            }
        }
        findings.extend(self.deadlock(state).map(|cycle| words.deadlock_finding(state, &cycle)));
        findings
    }

    /// The thread that takes `action`, and its step. R-halt has neither.
    fn resolve(&self, state: &State, action: Action) -> Option<(usize, Effect)> {
        let index = match action {
            Action::Named(serial) => state.threads.iter().position(|thread| thread.name.0.serial == serial)?,
            Action::At(index) => index,
            Action::Halt => return None,
        };
        Some((index, self.reduce(state, &state.threads[index]).ok()?))
    }

    /// Whether a reduction in force lets this step stand for all. `docs/mil.md` has the argument.
    fn is_independent(&self, state: &State, index: usize, effect: &Effect) -> bool {
        let Reductions { merge, por, .. } = self.settings.reductions;
        match *effect {
            Effect::Schedule => merge && self.settings.processors.is_none(),
            Effect::Fork { .. }
            | Effect::NewLock { .. }
            | Effect::Malloc { .. }
            | Effect::Jump(_)
            | Effect::Move { .. }
            | Effect::Arith { .. }
            | Effect::BranchT(_)
            | Effect::BranchF => merge,
            Effect::Load { .. } | Effect::Store { .. } => por,
            Effect::Tsl0 { lock, .. } | Effect::Tsl1 { lock, .. } | Effect::Unlock(lock) => {
                por && !canonical::is_shared(state, index, lock)
            }
        }
    }
}

impl Model for Machine<'_> {
    type State = State;
    type Action = Action;

    fn initial(&self) -> State {
        let name = Incidental(ThreadName { serial: 1, first_block: self.program.main });
        let main = Thread { pc: self.entries[self.program.main], name, ..Thread::default() };
        let mut state = State { threads: vec![main], ..State::default() };
        state.births.0.threads = 1;
        self.retire(&mut state, 0);
        state
    }

    fn actions(&self, state: &State) -> Vec<Action> {
        if self.r_halt(state) {
            return vec![Action::Halt];
        }
        state.threads.iter().filter(|thread| !thread.pooled).for_each(|thread| self.reached.mark(thread.pc as usize));
        let has_idle_processor = self.r_schedule(state);
        let can_move =
            |thread: &Thread| if thread.pooled { has_idle_processor } else { self.reduce(state, thread).is_ok() };
        let movers = state.threads.iter().enumerate().filter(|(_, thread)| can_move(thread));
        let action = |(index, thread): (usize, &Thread)| match thread.name.0.serial {
            0 => Action::At(index),
            serial => Action::Named(serial),
        };
        movers.map(action).collect()
    }

    fn apply(&self, state: &State, action: &Action) -> State {
        let mut next = state.clone();
        match self.resolve(state, *action) {
            Some((index, effect)) => {
                if matches!(effect, Effect::Fork { .. }) {
                    self.reached.mark_spawn();
                }
                self.perform(&mut next, index, effect)
            }
            None => next.halted = true,
        }
        next
    }

    fn findings(&self, state: &State, actions: &[Action]) -> Vec<Finding> {
        self.findings_with_names(state, actions, &[])
    }

    fn describe(&self, state: &State, action: &Action) -> Step {
        match self.resolve(state, *action) {
            Some((index, effect)) => Words { machine: self, names: &[] }.step(state, &state.threads[index], &effect),
            None => Step { rule: Some("R-halt".to_owned()), ..Step::new("machine", "halts") },
        }
    }

    fn canonicalize(&self, state: &mut State) {
        self.forget(state);
        if self.settings.reductions.symmetry {
            canonical::order_threads(state);
        }
        canonical::collect_garbage(state, 0);
    }

    fn beyond_bound(&self, state: &State) -> Option<String> {
        if state.threads.len() > MAX_THREADS {
            return Some(format!("more than {MAX_THREADS} threads are alive at once"));
        }
        (state.locks.len() + state.tuples.len() > MAX_OBJECTS)
            .then(|| format!("more than {MAX_OBJECTS} locks and tuples are in use at once"))
    }

    fn ample(&self, state: &State, actions: &[Action]) -> Option<Vec<usize>> {
        let is_independent = |action: &Action| {
            self.resolve(state, *action).is_some_and(|(index, effect)| self.is_independent(state, index, &effect))
        };
        if actions.len() < 2 {
            return None;
        }
        actions.iter().position(is_independent).map(|index| vec![index])
    }
}
