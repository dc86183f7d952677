//! The search for two activities that are about to run one line each.
//!
//! The program's own search finds two that are poised at the lines. But an activity is about to run a
//! line inside an atomic block as soon as it has come to the block, if that run of the block gets to
//! the line, and only the future tells that. So while one activity is poised at a line, the search
//! also guesses another that is at a block, and follows it until it reaches the other line or leaves
//! the block. The guess is the last word of a state.

use super::analysis::call_graph::{callees, with_callers};
use super::analysis::{Facts, Site};
use super::bytecode::{Function, FunctionId, Op};
use super::machine::{Activity, Halt, Location, Status};
use super::runner::{Runner, Setup};
use super::successors::PackedProgram;
use crate::model::Counterexample;
use crate::order::Lines;
use crate::search::{Breadth, Budget, Expansion, Fault, PackedModel, Path, Portable, StateEdge, Successors, Table};
use rustc_hash::FxHashSet;

const NO_GUESS: u32 = 0;

/// That the activity at `position` is on its way to one of the lines.
#[derive(Clone, Copy)]
struct Guess {
    position: u32,
    line: usize,
}

impl Guess {
    fn word(self) -> u32 {
        1 + 2 * self.position + self.line as u32
    }

    fn of(word: u32) -> Option<Guess> {
        word.checked_sub(1).map(|code| Guess { position: code / 2, line: code as usize % 2 })
    }
}

pub struct Overlaps<'a> {
    program: PackedProgram<'a>,
    lines: Lines,
    /// For each line, the entries of the blocks that may run it.
    blocks: [FxHashSet<Site>; 2],
}

pub struct Worker<'a> {
    inner: <PackedProgram<'a> as Successors>::Worker,
    expansion: Expansion,
    runner: Runner<'a>,
}

impl<'a> Overlaps<'a> {
    pub fn new(program: PackedProgram<'a>, lines: Lines) -> Self {
        let blocks = [0, 1].map(|line| blocks_that_may_run(program.setup.facts, lines, line));
        Overlaps { program, lines, blocks }
    }

    fn setup(&self) -> &'a Setup<'a> {
        self.program.setup
    }

    fn is_poised_at(&self, part: u32, line: usize) -> bool {
        let activity = &self.setup().store.activities.get(part).1;
        activity.pending_access.is_some_and(|access| access.location == Location::PROBE)
            && self.lines.has(line, self.setup().facts.span(activity.site))
    }

    fn guesses(&self, runner: &mut Runner<'a>, state: &[u32]) -> Vec<Guess> {
        let mut guesses = Vec::new();
        for line in (0..2).filter(|&line| !self.blocks[line].is_empty()) {
            let rivals = (0..).zip(&state[1..]).filter(|(_, part)| self.is_poised_at(**part, 1 - line));
            let rivals: Vec<u32> = rivals.map(|(position, _)| position).take(2).collect();
            if rivals.is_empty() {
                continue;
            }
            runner.thaw(state);
            let may_run_it = |activity: &Activity| {
                let frame = activity.frame();
                activity.atomic_depth > 0
                    || self.blocks[line].contains(&self.setup().facts.site(frame.function, frame.pc))
            };
            let others = (0..state.len() as u32 - 1).filter(|&position| rivals != [position]);
            let candidates = others.filter(|&position| may_run_it(&runner.machine.activities[position]));
            guesses.extend(candidates.map(|position| Guess { position, line }));
        }
        guesses
    }

    /// Takes every step after which the guess can still come true.
    fn pursue(&self, runner: &mut Runner<'a>, state: &[u32], guess: Guess, budget: &Budget, out: &mut Expansion) {
        let statuses: Vec<_> =
            state[1..].iter().map(|&part| self.setup().store.activities.get(part).1.status).collect();
        let poised =
            (0..).zip(&statuses).filter(|(_, status)| **status == Status::Poised).map(|(position, _)| position);
        let resumption = statuses.contains(&Status::Paused).then_some(statuses.len() as u32);
        for choice in poised.chain(resumption).take_while(|_| !budget.poll()) {
            runner.thaw(state);
            // Left alone, it would stop neither at the line nor at its next block.
            runner.machine.census.absent = 1;
            runner.machine.watch.stops = Some(Vec::new());
            let result = runner.take(choice, budget);
            let machine = &mut runner.machine;
            machine.census.absent = 0;
            let has_moved = machine.watch.stops.iter().flatten().any(|stop| stop.id == guess.position);
            let followed = &machine.activities[guess.position];
            let has_left = has_moved && followed.atomic_depth == 0 && followed.status != Status::Sleeping;
            match result {
                Ok(()) if machine.step.is_stalled || has_left => {}
                Ok(()) => out.push(choice, |words| {
                    runner.freeze(words);
                    let position = runner.freezer.order.iter().position(|&(id, _)| id == guess.position);
                    words.push(Guess { position: position.expect("it has not ended") as u32, ..guess }.word());
                }),
                Err(Halt::Race(_, refinement) | Halt::Refine(refinement)) => {
                    self.setup().wanted.insert(refinement);
                    out.is_too_coarse = true;
                }
                Err(Halt::Obstacle(obstacle)) => out.obstacles.push(obstacle),
                Err(Halt::OutOfBudget | Halt::Unproved) => {}
            }
        }
    }
}

fn blocks_that_may_run(facts: &Facts<'_>, lines: Lines, line: usize) -> FxHashSet<Site> {
    let functions = || (0..).map(FunctionId).zip(&facts.program.functions);
    let starts_it =
        |function: &Function, pc: usize| function.code[pc] == Op::Statement && lines.has(line, function.spans[pc]);
    let homes = functions().filter(|(_, function)| (0..function.code.len()).any(|pc| starts_it(function, pc)));
    let leads_to_it = with_callers(facts, homes.map(|(id, _)| id));
    let mut entries = FxHashSet::default();
    for (id, function) in functions().filter(|(id, _)| leads_to_it.contains(id.0 as usize)) {
        let Function { code: ops, spans, .. } = function;
        let runs_it = |pc: usize| {
            starts_it(function, pc)
                || callees(facts, ops[pc]).iter().any(|callee| leads_to_it.contains(callee.0 as usize))
        };
        for entry in (0..ops.len()).filter(|&pc| matches!(ops[pc], Op::AtomicEnter | Op::WhenEnter)) {
            // A block's code lies before the last of its exits.
            let last_exit = (entry..ops.len()).rfind(|&pc| ops[pc] == Op::AtomicExit && spans[pc] == spans[entry]);
            if (entry..last_exit.unwrap_or(ops.len())).any(runs_it) {
                entries.insert(facts.site(id, entry as u32));
            }
        }
    }
    entries
}

impl<'a> Successors for Overlaps<'a> {
    type Worker = Worker<'a>;

    const MUST_END: bool = false;

    fn worker(&self) -> Worker<'a> {
        Worker { inner: self.program.worker(), expansion: Expansion::default(), runner: Runner::new(self.setup()) }
    }

    fn initial(&self) -> Vec<u32> {
        [self.program.initial(), vec![NO_GUESS]].concat()
    }

    fn expand(&self, worker: &mut Worker<'a>, state: &[u32], breadth: Breadth, budget: &Budget, out: &mut Expansion) {
        let Worker { inner, expansion, runner } = worker;
        let (&last, state) = state.split_last().expect("a state has a word for the guess");
        match Guess::of(last) {
            Some(guess) if self.is_poised_at(state[1 + guess.position as usize], guess.line) => {
                out.faults.push((Fault::result(Vec::new(), Vec::new()), None))
            }
            Some(guess) => self.pursue(runner, state, guess, budget, out),
            None => {
                let guesses = self.guesses(runner, state);
                // A guess is always new, so the search would not see that steps are put off around a cycle.
                let breadth = if guesses.is_empty() { breadth } else { Breadth::Full };
                expansion.clear();
                self.program.expand(inner, state, breadth, budget, expansion);
                out.take_over(expansion, NO_GUESS);
                for guess in guesses.into_iter().take_while(|_| !budget.poll()) {
                    out.push(u32::MAX, |words| words.extend(state.iter().chain([&guess.word()])));
                }
            }
        }
    }
}

impl PackedModel for Overlaps<'_> {
    type Cursor = ();

    /// Only the answer is wanted.
    fn explain(&self, _: &Path, fault: &Fault, _: &Budget) -> Result<Counterexample, String> {
        Ok(fault.untold())
    }

    fn start(&self) {}

    fn follow(&self, _: &(), _: u32, _: &Budget) -> ((), StateEdge) {
        Default::default()
    }

    fn summary(&self, _: &()) -> String {
        String::new()
    }
}

const IS_LOCAL: &str = "`hb` has neither checkpoints nor several processes";

impl Portable for Overlaps<'_> {
    fn part_count(&self, _: Table) -> u32 {
        unreachable!("{IS_LOCAL}")
    }

    fn export(&self, _: Table, _: u32) -> Vec<u8> {
        unreachable!("{IS_LOCAL}")
    }

    fn import(&self, _: Table, _: &[u8]) -> u32 {
        unreachable!("{IS_LOCAL}")
    }

    fn content_hash(&self, _: Table, _: u32) -> u64 {
        unreachable!("{IS_LOCAL}")
    }
}
