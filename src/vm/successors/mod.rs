//! The successors of a program's states, with the reductions that leave some out.

mod audit;
mod future;
mod leaps;
mod lineup;
mod moves;
mod portable;
mod stubborn;

use super::results::result_of;
use super::runner::{Runner, Setup};
use super::settings::Watching;
use crate::search::{Breadth, Budget, Expansion, Fault, Successors};
use lineup::Lineup;
use moves::{Moves, Outcome};

/// A choice is the position of a poised activity, or the number of activities to resume all that
/// are paused.
pub struct PackedProgram<'a>(pub &'a Setup<'a>);

pub struct Worker<'a> {
    runner: Runner<'a>,
    lineup: Lineup<'a>,
    moves: Moves,
    selector: stubborn::Selector,
}

impl<'a> Successors for PackedProgram<'a> {
    type Worker = Worker<'a>;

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
        let (mut runner, mut state) = (Runner::new(self.0), Vec::new());
        runner.machine.boot();
        runner.freeze(&mut state);
        state
    }

    #[inline]
    fn expand(&self, worker: &mut Worker<'a>, state: &[u32], breadth: Breadth, budget: &Budget, out: &mut Expansion) {
        let Worker { runner, lineup, moves, selector } = worker;
        if leaps::may_start_at(self.0, state) && leaps::expand(runner, state, budget, out) {
            return out
                .obstacles
                .extend(self.is_audited().then(|| audit::leap_breach(runner, state, budget, out)).flatten());
        }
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
            out.faults.push((Fault::result(result_of(&runner.machine), Vec::new()), None));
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
}
