//! Partial-order reduction: picks a set of poised activities such that nothing the others can do,
//! while these stand still, conflicts with their steps.
//!
//! Standing still, they hold up their clocks and finishes. That stops whoever waits for those, and
//! cuts every other activity's future short at them.

use super::conflicts::{Futures, Scene};
use super::future::{Future, signature};
use super::lineup::Lineup;
use super::memo::Memo;
use super::moves::{Moves, Outcome};
use crate::search::Budget;
use crate::vm::machine::ObjectId;
use crate::vm::runner::Runner;

pub struct Selector {
    futures: Futures,
    closure: Closure,
    /// What the last choice was made from: the skeleton, and each mover's effect and enabledness.
    skeleton: Option<u32>,
    effects: Vec<(u32, bool)>,
    best: Vec<bool>,
    best_closure: Closure,
    is_partial: bool,
    has_endless_member: bool,
    /// For each mover, whether its closure is known to be no better than the best.
    is_poor: Vec<bool>,
}

#[derive(Clone, Copy)]
pub struct Selection<'s> {
    /// For each mover.
    pub includes: &'s [bool],
    pub has_endless_member: bool,
}

/// What a selection rests on.
pub struct Claims<'s> {
    /// For each mover.
    pub includes: &'s [bool],
    /// For each class.
    pub is_still: &'s [bool],
    pub futures: Vec<&'s Future>,
    pub barriers: &'s [ObjectId],
    pub moves: &'s Moves,
}

#[derive(Default)]
struct Closure {
    /// For each class, whether none of its activities can move.
    is_still: Vec<bool>,
    /// Indices of movers.
    members: Vec<usize>,
    barriers: Vec<ObjectId>,
}

impl Closure {
    fn reset(&mut self, classes: usize) {
        self.is_still.clear();
        self.is_still.resize(classes, false);
        self.members.clear();
        self.barriers.clear();
    }

    /// Stops the barriers that `class` holds up, and so whoever waits for them.
    fn hold(&mut self, class: usize, lineup: &Lineup<'_>) {
        let mut next = self.barriers.len();
        self.add_barriers(class, lineup);
        while let Some(&barrier) = self.barriers.get(next) {
            next += 1;
            for &waiter in &lineup.waiters {
                if lineup.classes[waiter].part.1.awaits.contains(&barrier)
                    && !std::mem::replace(&mut self.is_still[waiter], true)
                {
                    self.add_barriers(waiter, lineup);
                }
            }
        }
    }

    fn add_barriers(&mut self, class: usize, lineup: &Lineup<'_>) {
        for barrier in &lineup.classes[class].part.1.holds_up {
            if !self.barriers.contains(barrier) {
                self.barriers.push(*barrier);
            }
        }
    }

    /// Keeps `class` from moving, and returns the mover that had to join the set for that.
    fn stop(&mut self, class: usize, lineup: &Lineup<'_>) -> Option<usize> {
        let holder = if lineup.classes[class].mover.is_some() { Some(class) } else { poised_holder(class, lineup) };
        // Without a holder it waits for ever.
        self.is_still[holder.unwrap_or(class)] = true;
        self.hold(holder.unwrap_or(class), lineup);
        let mover = lineup.classes[holder?].mover.filter(|mover| !self.members.contains(mover))?;
        self.members.push(mover);
        Some(mover)
    }
}

/// A poised class that has to move before `waiter` can.
fn poised_holder(waiter: usize, lineup: &Lineup<'_>) -> Option<usize> {
    let mut barriers = lineup.classes[waiter].part.1.awaits.to_vec();
    let mut next = 0;
    while let Some(&barrier) = barriers.get(next) {
        next += 1;
        for (holder, twins) in
            lineup.classes.iter().enumerate().filter(|(_, twins)| twins.part.1.holds_up.contains(&barrier))
        {
            if twins.mover.is_some() {
                return Some(holder);
            }
            for awaited in &twins.part.1.awaits {
                if !barriers.contains(awaited) {
                    barriers.push(*awaited);
                }
            }
        }
    }
    None
}

impl Selector {
    pub fn new(memo: &Memo) -> Selector {
        let (closure, skeleton, effects, best, best_closure, is_partial, has_endless_member, is_poor) =
            Default::default();
        let futures = Futures::new(memo);
        Selector { futures, closure, skeleton, effects, best, best_closure, is_partial, has_endless_member, is_poor }
    }

    pub fn forget_choice(&mut self) {
        self.skeleton = None;
    }

    /// `None` if every enabled mover is needed.
    #[inline]
    pub fn select<'a>(
        &mut self,
        lineup: &Lineup<'a>,
        moves: &Moves,
        runner: &mut Runner<'a>,
        state: &[u32],
        budget: &Budget,
    ) -> Option<Selection<'_>> {
        let skeleton = runner.setup.store.shared.get(state[0]).1.skeleton;
        let effects = lineup.movers.iter().map(|mover| (mover.found.effect, mover.found.outcome != Outcome::Disabled));
        if self.skeleton != Some(skeleton) {
            self.futures.reset(lineup.classes.len());
        }
        if self.skeleton != Some(skeleton) || !effects.clone().eq(self.effects.iter().copied()) {
            self.skeleton = Some(skeleton);
            self.effects.clear();
            self.effects.extend(effects);
            self.choose(&mut Scene { lineup, moves, runner, state, skeleton, budget, is_thawed: false });
            // A choice that was cut short may not be the one that is made with more time.
            self.skeleton.take_if(|_| budget.spent().is_some());
        }
        self.is_partial.then_some(Selection { includes: &self.best, has_endless_member: self.has_endless_member })
    }

    /// Those of the last selection, which was made for `state`.
    pub fn claims<'s, 'a>(
        &'s mut self,
        lineup: &Lineup<'a>,
        moves: &'s Moves,
        runner: &mut Runner<'a>,
        state: &[u32],
        budget: &Budget,
    ) -> Claims<'s> {
        let skeleton = self.skeleton.expect("a selection was made");
        let mut scene = Scene { lineup, moves, runner, state, skeleton, budget, is_thawed: false };
        let futures = (0..lineup.classes.len())
            .map(|class| &moves.memo.futures.get(self.futures.id_of(class, &mut scene)).1)
            .collect();
        let Closure { is_still, barriers, .. } = &self.best_closure;
        Claims { includes: &self.best, is_still, futures, barriers, moves }
    }

    /// Tries each enabled mover as the seed of a set, and keeps the set with the fewest enabled.
    fn choose(&mut self, scene: &mut Scene<'_, '_>) {
        let movers = &scene.lineup.movers;
        let mut fewest = self.effects.iter().filter(|(_, is_enabled)| *is_enabled).count();
        self.is_partial = false;
        self.is_poor.clear();
        self.is_poor.resize(movers.len(), false);
        for seed in 0..movers.len() {
            if fewest <= 1 || !self.effects[seed].1 || scene.budget.spent().is_some() {
                continue;
            }
            self.is_poor[seed] = true;
            if let Some(enabled) = self.grow(seed, fewest, scene) {
                (fewest, self.is_partial) = (enabled, true);
                self.best.clear();
                self.best.resize(movers.len(), false);
                self.closure.members.iter().for_each(|&member| self.best[member] = true);
                std::mem::swap(&mut self.best_closure, &mut self.closure);
            }
        }
        let mut members = movers.iter().zip(&self.best).filter(|(_, is_member)| **is_member);
        self.has_endless_member =
            self.is_partial && members.any(|(mover, _)| !self.futures.of(mover.class, scene).can_end);
    }

    /// The number of enabled movers in the seed's closure, if that is below `to_beat`.
    fn grow(&mut self, seed: usize, to_beat: usize, scene: &mut Scene<'_, '_>) -> Option<usize> {
        let (lineup, closure) = (scene.lineup, &mut self.closure);
        let class = lineup.movers[seed].class;
        closure.reset(lineup.classes.len());
        closure.members.push(seed);
        // The seed's twins stay outside unless they conflict with it.
        closure.is_still[class] = lineup.classes[class].size == 1;
        closure.hold(class, lineup);
        let (mut enabled, mut next) = (1, 0);
        while let Some(&member) = closure.members.get(next) {
            next += 1;
            let found = lineup.movers[member].found;
            // The lowest bit meets an unruly future even if the footprint is empty.
            let bits = 1 | signature(scene.moves.effect(found).footprint.as_ref()?);
            for other in 0..lineup.classes.len() {
                if scene.budget.poll_in_round(other) {
                    return None;
                }
                if self.futures.signatures[other] & bits != 0
                    && !closure.is_still[other]
                    && self.futures.conflicts(other, (found, bits), &closure.barriers, scene)
                    && let Some(joined) = closure.stop(other, lineup)
                {
                    enabled += usize::from(self.effects[joined].1);
                    if enabled >= to_beat || self.is_poor[joined] {
                        return None;
                    }
                }
            }
        }
        Some(enabled)
    }
}
