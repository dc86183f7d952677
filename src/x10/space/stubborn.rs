//! Partial-order reduction: picks a set of poised activities such that nothing the others can do,
//! while these stand still, conflicts with their steps.
//!
//! Standing still, they hold up their clocks and finishes. That stops whoever waits for those, and
//! cuts every other activity's future short at them.

use super::Runner;
use super::future::Future;
use super::lineup::Lineup;
use super::moves::{Moves, Outcome};
use crate::x10::machine::ObjectId;
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MOST_FUTURES: usize = 1 << 16;

#[derive(Default)]
pub struct Selector {
    futures: Futures,
    closure: Closure,
    /// What the last choice was made from: the skeleton, and each mover's effect and enabledness.
    inputs: Option<u32>,
    effects: Vec<(u32, bool)>,
    best: Vec<bool>,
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

#[derive(Default)]
struct Futures {
    known: FxHashMap<(u32, u32), Arc<Future>>,
    /// For each class of the lineup.
    current: Vec<Option<Arc<Future>>>,
    is_thawed: bool,
}

impl Futures {
    fn get(
        &mut self,
        class: usize,
        lineup: &Lineup<'_>,
        runner: &mut Runner<'_>,
        state: &[u32],
        skeleton: u32,
    ) -> &Future {
        self.current[class].get_or_insert_with(|| {
            if self.known.len() > MOST_FUTURES {
                self.known.clear();
            }
            let class = &lineup.classes[class];
            let future = self.known.entry((class.id, skeleton)).or_insert_with(|| {
                if !std::mem::replace(&mut self.is_thawed, true) {
                    runner.thaw(state);
                }
                Arc::new(Future::of(&runner.machine, &runner.machine.activities[class.position]))
            });
            future.clone()
        })
    }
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
            for (waiter, twins) in lineup.classes.iter().enumerate() {
                if twins.part.1.awaits.contains(&barrier) && !std::mem::replace(&mut self.is_still[waiter], true) {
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
    pub fn forget_choice(&mut self) {
        self.inputs = None;
    }

    /// `None` if every enabled mover is needed.
    #[inline]
    pub fn select(
        &mut self,
        lineup: &Lineup<'_>,
        moves: &Moves,
        runner: &mut Runner<'_>,
        state: &[u32],
    ) -> Option<Selection<'_>> {
        let skeleton = runner.setup.store.shared.get(state[0]).1.skeleton;
        let effects = lineup.movers.iter().map(|mover| (mover.found.effect, mover.found.outcome != Outcome::Disabled));
        if self.inputs != Some(skeleton) {
            self.futures.current.clear();
            self.futures.current.resize(lineup.classes.len(), None);
        }
        if self.inputs != Some(skeleton) || !effects.clone().eq(self.effects.iter().copied()) {
            self.inputs = Some(skeleton);
            self.effects.clear();
            self.effects.extend(effects);
            self.futures.is_thawed = false;
            self.choose(lineup, moves, runner, state, skeleton);
            let mut members = lineup.movers.iter().zip(&self.best).filter(|(_, is_member)| **is_member);
            self.has_endless_member = self.is_partial
                && members.any(|(mover, _)| !self.futures.get(mover.class, lineup, runner, state, skeleton).can_end);
        }
        self.is_partial.then_some(Selection { includes: &self.best, has_endless_member: self.has_endless_member })
    }

    fn choose(&mut self, lineup: &Lineup<'_>, moves: &Moves, runner: &mut Runner<'_>, state: &[u32], skeleton: u32) {
        let mut fewest = self.effects.iter().filter(|(_, is_enabled)| *is_enabled).count();
        self.is_partial = false;
        self.is_poor.clear();
        self.is_poor.resize(lineup.movers.len(), false);
        for seed in 0..lineup.movers.len() {
            if fewest <= 1 {
                return;
            }
            if !self.effects[seed].1 {
                continue;
            }
            let Selector { futures, closure, effects, is_poor, .. } = self;
            let mut enabled = 1;
            let mut grow = || {
                let class = lineup.movers[seed].class;
                closure.reset(lineup.classes.len());
                closure.members.push(seed);
                // The seed's twins stay outside unless they conflict with it.
                closure.is_still[class] = lineup.classes[class].size == 1;
                closure.hold(class, lineup);
                let mut next = 0;
                while let Some(&member) = closure.members.get(next) {
                    next += 1;
                    let footprint = moves.effect(lineup.movers[member].found).footprint.as_deref()?;
                    for other in 0..lineup.classes.len() {
                        if !closure.is_still[other]
                            && futures
                                .get(other, lineup, runner, state, skeleton)
                                .conflicts(footprint, &closure.barriers)
                            && let Some(joined) = closure.stop(other, lineup)
                        {
                            enabled += usize::from(effects[joined].1);
                            if enabled >= fewest || is_poor[joined] {
                                return None;
                            }
                        }
                    }
                }
                Some(())
            };
            if grow().is_some() {
                (fewest, self.is_partial) = (enabled, true);
                self.best.clear();
                self.best.resize(lineup.movers.len(), false);
                self.closure.members.iter().for_each(|&member| self.best[member] = true);
            } else {
                self.is_poor[seed] = true;
            }
        }
    }
}
