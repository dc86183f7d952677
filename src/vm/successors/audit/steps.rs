//! The claims about a single step: those of `cache`, `symmetry`, `dead` and `merge`.

use super::trial::{Trial, Went};
use super::{Expanded, Upheld};
use crate::search::Expansion;
use crate::vm::bytecode::Op;
use crate::vm::machine::{ActivityId, Variation};
use crate::vm::runner::Runner;
use crate::vm::state::{Detail, likeness};

const CACHED_STEP: &str = "cache: a remembered step gives what the whole machine gives";
const STORED_STATE: &str = "symmetry: a stored state is the machine that was stored, with its activities permuted";
const DEAD_VALUE: &str = "dead: the value of a dead register changes nothing";
const EAGER_ORDER: &str = "merge: the steps that are not choices give the same in any order";
const FALSE_GUARD: &str = "merge: only the end of an atomic block can make a false guard true";

const MOST_WAITERS: usize = 4;

impl Expanded<'_, '_> {
    pub(super) fn audit_steps(&self, out: &Expansion) -> Upheld {
        let movers = self.taken.iter().map(|&mover| self.lineup.movers[mover].position);
        let resumption = self.lineup.has_paused.then_some(self.state.len() as u32 - 1);
        let (mut runner, waiters) = (Runner::new(self.setup), self.waiters());
        for choice in movers.chain(resumption).take_while(|_| !self.budget.poll()) {
            self.run_again(&mut runner, choice, out)?;
            let mut usual = Trial::new(self, Variation::Usual);
            if usual.begin(choice) == Went::Through {
                if !usual.machine.step.has_ended_block && !waiters.is_empty() {
                    self.stay_asleep(&waiters, choice)?;
                }
                self.vary(choice, &mut usual)?;
            }
        }
        Ok(())
    }

    fn run_again(&self, runner: &mut Runner<'_>, choice: u32, out: &Expansion) -> Upheld {
        let claimed = out.successors().find(|successor| successor.0 == choice).map(|(_, words)| words);
        runner.thaw(self.state);
        let result = runner.take(choice, self.budget);
        let step = &runner.machine.step;
        let is_reported = |fault| out.faults.contains(&(fault, Some(choice)));
        let has_its_faults = step.failures.iter().all(|failure| is_reported(failure.fault(self.setup.facts)));
        self.require(has_its_faults, CACHED_STEP, &[choice])?;
        if result.is_err() || step.is_stalled {
            let is_noted = result.is_ok() || out.is_too_coarse || !out.obstacles.is_empty();
            return self.require(claimed.is_none() && is_noted, CACHED_STEP, &[choice]);
        }
        let mut words = Vec::new();
        runner.freeze(&mut words);
        self.require(claimed == Some(&words), CACHED_STEP, &[choice])?;

        let order: Vec<ActivityId> = runner.freezer.order.iter().map(|(id, _)| *id).collect();
        let stored = likeness(&mut runner.machine, &order, Detail::Records);
        runner.thaw(&words);
        let positions: Vec<ActivityId> = runner.machine.activities.ids().collect();
        self.require(likeness(&mut runner.machine, &positions, Detail::Records) == stored, STORED_STATE, &[choice])
    }

    fn vary(&self, choice: u32, usual: &mut Trial<'_, '_>) -> Upheld {
        let (merges, clears) = (self.setup.grain.merges, self.setup.settings.reductions.dead);
        let variations = [
            (merges, Variation::ChildrenFirst, EAGER_ORDER),
            (merges, Variation::LastFirst, EAGER_ORDER),
            (clears, Variation::Junk(false), DEAD_VALUE),
            (clears, Variation::Junk(true), DEAD_VALUE),
        ];
        for (_, variation, claim) in variations.into_iter().filter(|(is_claimed, ..)| *is_claimed) {
            let mut varied = Trial::new(self, variation);
            let holds = match varied.begin(choice) {
                Went::Through => varied.agrees_with(usual),
                Went::Nowhere | Went::Wrong => false,
                Went::OnLooping | Went::Beyond => true,
            };
            self.require(holds, claim, &[choice])?;
        }
        Ok(())
    }

    /// Some of those that would sleep in a `when`, and are taken to be not enabled instead.
    fn waiters(&self) -> Vec<u32> {
        let mut trial = Trial::new(self, Variation::Usual);
        let machine = &trial.machine;
        let is_at_when = |position: &u32| machine.activities[*position].op(machine.facts) == Op::WhenEnter;
        let movers = self.lineup.movers.iter().map(|mover| mover.position);
        let mut waiters: Vec<u32> = movers.filter(is_at_when).take(MOST_WAITERS).collect();
        let is_unlocked = machine.census.locked_places.is_empty();
        waiters.retain(|&waiter| {
            let is_waiting = is_unlocked && trial.begin(waiter) == Went::Nowhere;
            trial = Trial::new(self, Variation::Usual);
            is_waiting
        });
        waiters
    }

    fn stay_asleep(&self, waiters: &[u32], choice: u32) -> Upheld {
        let mut after = Trial::new(self, Variation::Usual);
        after.begin(choice);
        for &waiter in waiters {
            match after.take(waiter.into()) {
                Went::Nowhere => {}
                went => return self.require(went != Went::Through, FALSE_GUARD, &[waiter, choice]),
            }
        }
        Ok(())
    }
}
