//! An X10 program as a space to search.

mod audit;
mod future;
mod lineup;
mod moves;
mod portable;
mod stubborn;

use super::code::Code;
use super::machine::{Assumption, Grain, Halt, Machine, Refinement};
use super::state::{Freezer, Store, thaw};
use super::trace::{self, Cursor};
use super::{Settings, Watching};
use crate::model::{Counterexample, Kind};
use crate::search::{Breadth, Budget, Expansion, Fault, Path, Space, StateEdge};
use crate::source::SourceMap;
use dashmap::DashSet;
use lineup::Lineup;
use moves::{Moves, Outcome};

/// One search of a program, at one grain.
pub struct Setup<'a> {
    pub code: &'a Code<'a>,
    pub sources: &'a SourceMap,
    pub settings: &'a Settings,
    pub grain: &'a Grain,
    pub store: Store,
    /// What the grain turned out to lack.
    pub wanted: DashSet<Refinement>,
    pub assumptions: DashSet<Assumption>,
}

impl<'a> Setup<'a> {
    pub fn new(code: &'a Code<'a>, sources: &'a SourceMap, settings: &'a Settings, grain: &'a Grain) -> Setup<'a> {
        Setup {
            code,
            sources,
            settings,
            grain,
            store: Store::default(),
            wanted: DashSet::new(),
            assumptions: DashSet::new(),
        }
    }

    pub fn keep_assumptions(&self, machine: &Machine<'_>) {
        machine.step.assumptions.iter().for_each(|&assumption| _ = self.assumptions.insert(assumption));
    }
}

/// A choice is the position of a poised activity, or the number of activities to resume all that
/// are paused.
pub struct ProgramSpace<'a>(pub &'a Setup<'a>);

pub struct Worker<'a> {
    runner: Runner<'a>,
    lineup: Lineup<'a>,
    moves: Moves,
    selector: stubborn::Selector,
}

/// Takes steps on whole machines.
pub struct Runner<'a> {
    pub setup: &'a Setup<'a>,
    pub machine: Machine<'a>,
    pub freezer: Freezer,
}

impl<'a> Runner<'a> {
    pub fn new(setup: &'a Setup<'a>) -> Runner<'a> {
        Runner { setup, machine: Machine::new(setup.code, setup.settings, setup.grain), freezer: Freezer::default() }
    }

    pub fn thaw(&mut self, state: &[u32]) {
        thaw(&mut self.machine, &self.setup.store, state);
    }

    pub fn freeze(&mut self, words: &mut Vec<u32>) {
        self.freezer.freeze(&mut self.machine, &self.setup.store, words);
    }

    /// Runs a choice on the thawed machine until every activity has stopped.
    pub fn take(&mut self, choice: u32, budget: &Budget) -> Result<(), Halt> {
        let machine = &mut self.machine;
        if choice as usize == machine.activities.count() {
            machine.resume_paused();
        } else {
            machine.choose(choice, budget)?;
        }
        machine.run_ready(budget)
    }

    /// Says whether the choice was enabled.
    fn expand_choice(&mut self, state: &[u32], choice: u32, budget: &Budget, out: &mut Expansion) -> bool {
        if budget.poll() {
            return true;
        }
        self.thaw(state);
        let result = self.take(choice, budget);
        self.setup.keep_assumptions(&self.machine);
        let code = self.setup.code;
        out.faults.extend(self.machine.step.failures.iter().map(|failure| (failure.fault(code), Some(choice))));
        match result {
            Ok(()) if self.machine.step.is_stalled => return false,
            Ok(()) => out.push(choice, |words| self.freeze(words)),
            Err(halt @ (Halt::Race(_, refinement) | Halt::Refine(refinement))) => {
                if let Halt::Race(site, _) = halt {
                    out.faults.push((Fault::new(Kind::DataRace, vec![code.span(site)]), Some(choice)));
                }
                self.setup.wanted.insert(refinement);
                out.is_too_coarse = true;
            }
            Err(Halt::Obstacle(obstacle)) => out.obstacles.push(obstacle),
            Err(Halt::OutOfBudget) => {}
        }
        true
    }
}

impl<'a> Space for ProgramSpace<'a> {
    type Worker = Worker<'a>;
    type Cursor = Cursor;

    const MUST_END: bool = true;

    fn worker(&self) -> Worker<'a> {
        Worker {
            runner: Runner::new(self.0),
            lineup: Lineup::default(),
            moves: Moves::default(),
            selector: Default::default(),
        }
    }

    fn initial(&self) -> Vec<u32> {
        self.start().state
    }

    #[inline]
    fn expand(&self, worker: &mut Worker<'a>, state: &[u32], breadth: Breadth, budget: &Budget, out: &mut Expansion) {
        let Worker { runner, lineup, moves, selector } = worker;
        let reductions = self.0.settings.reductions;
        if moves.make_room() {
            (*lineup, *selector) = Default::default();
        }
        if !lineup.is_for(&state[1..]) {
            lineup.renew(self.0, &state[1..]);
            selector.forget_choice();
        }
        if !lineup.races.is_empty() {
            out.faults.extend(lineup.races.iter().map(|race| (race.clone(), None)));
        }

        let is_piecewise = lineup.is_regular && (reductions.cache || reductions.por);
        let mut chosen = None;
        if is_piecewise {
            lineup.movers.iter_mut().for_each(|mover| moves.update(mover, runner, state, budget));
            if reductions.por && breadth == Breadth::Reduced {
                chosen = selector.select(lineup, moves, runner, state, budget);
                out.is_partial = chosen.is_some();
                out.may_starve = chosen.is_some_and(|chosen| chosen.has_endless_member);
            }
        }
        let mut can_move = lineup.has_paused;
        for index in (0..lineup.movers.len()).filter(|&index| chosen.is_none_or(|chosen| chosen.includes[index])) {
            if budget.poll_in_round(index) || budget.spent().is_some() {
                return;
            }
            let (position, found) = (lineup.movers[index].position, lineup.movers[index].found);
            let is_cached = is_piecewise && reductions.cache && found.outcome != Outcome::Complex;
            match is_cached.then(|| lineup.after(index, moves, self.0)).flatten() {
                Some(_) if found.outcome == Outcome::Disabled => {}
                Some(activities) => {
                    can_move = true;
                    out.push(position, |words| {
                        words.push(found.shared);
                        words.extend_from_slice(activities);
                    });
                }
                None => can_move |= runner.expand_choice(state, position, budget, out),
            }
        }
        if lineup.has_paused {
            runner.expand_choice(state, state.len() as u32 - 1, budget, out);
        }
        if state.len() == 1 && matches!(self.0.settings.watching, Watching::Output | Watching::Variables(_)) {
            runner.thaw(state);
            out.faults.push((Fault::result(trace::result_of(&runner.machine), Vec::new()), None));
        }
        if !can_move && budget.spent().is_none() {
            out.faults.extend(lineup.final_fault(self.0, state[0]).map(|fault| (fault, None)));
        }
        if self.is_audited() {
            out.obstacles.extend(audit::breach(worker, state, budget, out));
        }
    }

    fn is_audited(&self) -> bool {
        self.0.settings.audit
    }

    fn explain(&self, path: &Path, fault: &Fault, budget: &Budget) -> Result<Counterexample, String> {
        trace::explain(self.0, path, fault, budget)
    }

    fn start(&self) -> Cursor {
        Cursor::start(&mut Runner::new(self.0))
    }

    fn follow(&self, cursor: &Cursor, choice: u32, budget: &Budget) -> (Cursor, StateEdge) {
        cursor.follow_edge(&mut Runner::new(self.0), choice, budget)
    }

    fn summary(&self, cursor: &Cursor) -> String {
        cursor.summary(&mut Runner::new(self.0))
    }
}
