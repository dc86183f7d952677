//! The successors of a program's states, with the reductions that leave some out.

mod audit;
mod cache;
mod conflicts;
mod future;
mod leaps;
mod lineup;
mod memo;
mod moves;
mod portable;
mod renumbering;
mod stubborn;

use super::leap::ENDING;
use super::results::result_of;
use super::runner::{Runner, Setup};
use crate::search::{Breadth, Budget, Expansion, Fault, Starving, Successors};
use lineup::{Fit, Lineup};
use memo::CurrentMemo;
use moves::{Moves, Outcome};
use renumbering::Renumberings;
use stubborn::Selector;

/// A choice is the position of a poised activity, or the number of activities to resume all that
/// are paused.
pub struct PackedProgram<'a> {
    pub setup: &'a Setup<'a>,
    memo: CurrentMemo,
}

impl<'a> PackedProgram<'a> {
    pub fn new(setup: &'a Setup<'a>) -> PackedProgram<'a> {
        PackedProgram { setup, memo: CurrentMemo::default() }
    }
}

pub struct Worker<'a> {
    runner: Runner<'a>,
    lineup: Lineup<'a>,
    moves: Moves,
    renumberings: Renumberings,
    selector: Selector,
}

impl<'a> Successors for PackedProgram<'a> {
    type Worker = Worker<'a>;

    const MUST_END: bool = true;

    fn worker(&self) -> Worker<'a> {
        let memo = self.memo.get();
        Worker {
            runner: Runner::new(self.setup),
            lineup: Lineup::default(),
            selector: Selector::new(&memo),
            moves: Moves::new(memo),
            renumberings: Renumberings::default(),
        }
    }

    fn initial(&self) -> Vec<u32> {
        let (mut runner, mut state) = (Runner::new(self.setup), Vec::new());
        runner.machine.boot();
        runner.freeze(&mut state);
        state
    }

    #[inline]
    fn expand(&self, worker: &mut Worker<'a>, state: &[u32], breadth: Breadth, budget: &Budget, out: &mut Expansion) {
        if worker.moves.memo.is_full() {
            *worker = self.worker();
        }
        let Worker { runner, lineup, moves, renumberings, selector } = worker;
        // A look for a trap asks for every step, and must not run for long.
        if breadth != Breadth::Full
            && leaps::may_start_at(self.setup, state)
            && leaps::expand(runner, state, budget, out)
        {
            let breach = self.is_audited().then(|| audit::leap_breach(runner, state, budget, out));
            return out.obstacles.extend(breach.flatten());
        }
        let reductions = self.setup.settings.reductions;
        if !lineup.is_for(&state[1..]) {
            lineup.renew(self.setup, &state[1..]);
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
                let left_out = chosen.iter().flat_map(|chosen| chosen.includes.iter().zip(&lineup.movers));
                out.put_off = left_out
                    .filter(|(is_in, mover)| !**is_in && mover.found.outcome != Outcome::Disabled)
                    .count() as u64;
                if chosen.is_some_and(|chosen| chosen.has_endless_member) {
                    out.starving = Starving::Likely;
                }
            }
        }
        // What paused activities have left to do commutes with every choice.
        let only_resumes = lineup.has_paused && reductions.por && breadth != Breadth::Full;
        if only_resumes && !lineup.movers.is_empty() {
            (out.is_partial, out.starving) = (true, Starving::Perhaps);
        }
        let mut can_move = lineup.has_paused;
        for index in (0..if only_resumes { 0 } else { lineup.movers.len() })
            .filter(|&index| chosen.is_none_or(|chosen| chosen.includes[index]))
        {
            if budget.poll_in_round(index) || budget.spent().is_some() {
                return;
            }
            let (position, found) = (lineup.movers[index].position, lineup.movers[index].found);
            let is_cached = is_piecewise && reductions.cache && found.outcome != Outcome::Complex;
            match if is_cached { lineup.fit(index, moves, self.setup) } else { Fit::Not } {
                Fit::Exactly if found.outcome == Outcome::Disabled => {}
                Fit::Exactly => {
                    can_move = true;
                    out.push(position, |words| {
                        words.push(found.shared);
                        lineup.write_after(index, words);
                    });
                }
                Fit::Renumbers => {
                    can_move = true;
                    renumberings.expand_choice(lineup, runner, state, position, budget, out);
                }
                Fit::Not => can_move |= runner.expand_choice(state, position, budget, out),
            }
        }
        if lineup.has_paused {
            runner.expand_choice(state, state.len() as u32 - 1, budget, out);
        }
        // A step that is made alone cannot know that no other activity can move.
        if !can_move && is_piecewise && reductions.cache && self.setup.facts.has_timeouts {
            for mover in &lineup.movers {
                can_move |= runner.expand_choice(state, mover.position, budget, out);
            }
        }
        if lineup.may_end {
            can_move |= runner.expand_choice(state, ENDING, budget, out);
        }
        if state.len() == 1 && self.setup.settings.watching.has_results() {
            runner.thaw(state);
            out.faults.push((Fault::result(result_of(&runner.machine), Vec::new()), None));
        }
        if !can_move && budget.spent().is_none() {
            out.faults.extend(lineup.final_fault(self.setup, state[0]).map(|fault| (fault, None)));
        }
        if self.is_audited() {
            out.obstacles.extend(audit::breach(worker, state, budget, out));
        }
    }

    fn is_audited(&self) -> bool {
        self.setup.settings.audit
    }
}
