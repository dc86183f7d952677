//! Random schedules by priorities, after "A Randomized Scheduler with Probabilistic Guarantees of
//! Finding Bugs".
//!
//! Each activity gets a random priority, the highest that can move does, and at `depth - 1` random
//! steps the mover drops below all first priorities. Two things are added. A run that outlasts the
//! first demotes movers at random, or a polling loop would keep the others out. And every fourth run
//! does so from its start, for failures that need many activities to be interrupted.

use crate::search::{Budget, End, Limit, Options, Outcome, thread_pool};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use std::collections::BinaryHeap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

const FIRST_PRIORITIES: std::ops::Range<u64> = 1 << 62..1 << 63;
const CHANGED_PRIORITIES: u64 = 1 << 61;
/// Beyond its horizon, a run demotes the mover at one step in this many.
const PATIENCE: u32 = 16;
const HORIZON_OF_THE_FIRST_RUN: u64 = 1000;
const SHORTEST_ENDLESS_RUN: u64 = 128;
const LARGEST_BATCH: u64 = 256;

#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    pub seed: u64,
    pub runs: u64,
    /// One more than the number of priority changes in a run.
    pub depth: u32,
    pub max_steps: u64,
}

/// One execution that a scheduler steers. Activities are known by their ordinals.
pub trait Walk {
    /// Names at least the activities that can move, and that were not named since they last tried to.
    fn offer(&mut self, offer: impl FnMut(u32));

    /// `coin` decides among the activity's own alternatives.
    fn step(&mut self, ordinal: u32, coin: bool) -> Stride;

    /// Whether the program has gone wrong, now that no activity can move.
    fn fails_at_standstill(&mut self) -> bool;

    /// Whether a coin has decided anything.
    fn has_tossed(&self) -> bool {
        false
    }
}

pub enum Stride {
    Blocked,
    /// It counts as this many steps.
    Took(u64),
    /// The walk has met something to report.
    Stopped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    Finished,
    CutShort,
    Stopped,
    OutOfBudget,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub runs: u64,
    pub steps: u64,
    pub cut_short: u64,
    /// The first run left the scheduler nothing to decide.
    pub is_deterministic: bool,
}

pub struct Simulation {
    /// Never complete. When the runs are over, it ends at `Limit::Model` without an obstacle.
    pub outcome: Outcome,
    pub tally: Tally,
}

pub struct Sampled<W> {
    tally: Tally,
    /// The walk of the last run, if that stopped.
    stopped: Option<W>,
    limit: Option<Limit>,
}

impl<W> Sampled<W> {
    /// `report` says in the outcome what a walk stopped at, or gives up the simulation.
    pub fn conclude(self, report: impl FnOnce(W, &mut Outcome) -> Option<()>) -> Option<Simulation> {
        let mut outcome = Outcome::new(End::Limit(self.limit.unwrap_or(Limit::Model)));
        if let Some(walk) = self.stopped {
            report(walk, &mut outcome)?;
        }
        Some(Simulation { outcome, tally: self.tally })
    }
}

#[derive(Clone, Copy)]
struct Plan {
    run: u64,
    /// The priority changes lie within this many steps.
    horizon: u64,
    most_steps: u64,
}

struct Summary {
    ending: Ending,
    steps: u64,
    had_choice: bool,
}

/// The result does not depend on the number of threads. `examine` says whether to stop at the first
/// run that is cut short. If so, a short beginning of it that `examine` accepts too is the result.
pub fn sample<W: Walk + Send>(
    start: impl Fn() -> W + Sync,
    mut examine: Option<fn(&mut W) -> bool>,
    sampling: Sampling,
    options: &Options,
    budget: &Budget,
) -> Sampled<W> {
    let walk = |plan: Plan| {
        let mut walk = start();
        let summary = Scheduler::new(sampling, plan).steer(&mut walk, budget);
        (walk, summary)
    };
    // The earliest run that stopped is kept, since a limit may leave no time to make it again.
    let earliest = Mutex::new(None::<(u64, W)>);
    let earliest = || earliest.lock().unwrap_or_else(PoisonError::into_inner);
    let summarise = |&plan: &Plan| {
        let (walk, summary) = walk(plan);
        if summary.ending == Ending::Stopped {
            let mut earliest = earliest();
            if earliest.as_ref().is_none_or(|(run, _)| plan.run < *run) {
                *earliest = Some((plan.run, walk));
            }
        }
        summary
    };
    let take_earliest = || earliest().take().map(|(_, walk)| walk);
    let pool = thread_pool(options.threads);
    let summaries = |plans: &[Plan]| -> Vec<Summary> {
        match &pool {
            Ok(pool) => pool.install(|| plans.par_iter().map(summarise).collect()),
            Err(_) => plans.iter().map(summarise).collect(),
        }
    };
    let mut tally = Tally::default();
    let mut plans = vec![Plan { run: 0, horizon: HORIZON_OF_THE_FIRST_RUN, most_steps: sampling.max_steps }];
    let mut first_length = None;
    while !plans.is_empty() {
        for (&plan, summary) in plans.iter().zip(summaries(&plans)) {
            if summary.ending == Ending::OutOfBudget {
                return Sampled { tally, stopped: take_earliest(), limit: budget.spent() };
            }
            tally.runs += 1;
            tally.steps += summary.steps;
            options.monitor.runs.store(tally.runs, Relaxed);
            options.monitor.transitions.store(tally.steps, Relaxed);
            let stopped = match summary.ending {
                Ending::Stopped => take_earliest(),
                Ending::CutShort => examine.take().and_then(|examine| {
                    let examined = |most_steps| {
                        let mut walk = walk(Plan { most_steps, ..plan }).0;
                        (budget.spent().is_none() && examine(&mut walk)).then_some(walk)
                    };
                    let mut lengths = (0..plan.most_steps.ilog2()).map(|power| 1 << power);
                    examined(plan.most_steps).map(|whole| lengths.find_map(examined).unwrap_or(whole))
                }),
                _ => None,
            };
            if stopped.is_some() {
                return Sampled { tally, stopped, limit: budget.spent() };
            }
            tally.cut_short += u64::from(summary.ending == Ending::CutShort);
            if plan.run == 0 {
                tally.is_deterministic = !summary.had_choice;
                first_length = (summary.ending == Ending::Finished).then_some(summary.steps);
            }
        }
        let batch = if tally.is_deterministic { 0 } else { (tally.runs + 1).min(LARGEST_BATCH) };
        let runs = tally.runs..sampling.runs.min(tally.runs + batch);
        plans = runs.map(|run| later_plan(run, first_length, sampling.max_steps)).collect();
    }
    Sampled { tally, stopped: None, limit: None }
}

/// A program that did not end in the first run gets runs of all lengths, the same time for each.
fn later_plan(run: u64, first_length: Option<u64>, max_steps: u64) -> Plan {
    match first_length {
        Some(length) => Plan { run, horizon: length, most_steps: max_steps },
        None => {
            let most_steps = SHORTEST_ENDLESS_RUN.saturating_mul(1 << run.trailing_zeros()).min(max_steps);
            Plan { run, horizon: most_steps / 2, most_steps }
        }
    }
}

struct Scheduler {
    plan: Plan,
    random: ChaCha8Rng,
    /// For each ordinal, its priority and whether it is in `offered`.
    activities: Vec<(u64, bool)>,
    offered: BinaryHeap<(u64, u32)>,
    /// The steps at which the mover gets another priority, the earliest last.
    changes: Vec<(u64, u64)>,
    /// Within the horizon, the mover is demoted at one step in this many.
    restlessness: Option<u32>,
    lowest: u64,
}

impl Scheduler {
    fn new(sampling: Sampling, plan: Plan) -> Scheduler {
        let mut random = ChaCha8Rng::seed_from_u64(sampling.seed);
        random.set_stream(plan.run);
        let change = |nth: u32| (random.random_range(1..=plan.horizon.max(1)), CHANGED_PRIORITIES + u64::from(nth));
        let mut changes: Vec<_> = (1..sampling.depth).map(change).collect();
        changes.sort_by_key(|&change| std::cmp::Reverse(change));
        let restlessness = (plan.run % 4 == 3).then_some(1 << (plan.run / 4 % 6));
        let (activities, offered) = Default::default();
        Scheduler { plan, random, activities, offered, changes, restlessness, lowest: CHANGED_PRIORITIES }
    }

    fn steer(&mut self, walk: &mut impl Walk, budget: &Budget) -> Summary {
        let (mut steps, mut attempts, mut had_choice) = (0, 0, false);
        if budget.poll() {
            return Summary { ending: Ending::OutOfBudget, steps, had_choice };
        }
        walk.offer(|ordinal| self.admit(ordinal));
        let ending = loop {
            had_choice |= self.offered.len() > 1;
            let Some((_, ordinal)) = self.offered.pop() else {
                break if walk.fails_at_standstill() { Ending::Stopped } else { Ending::Finished };
            };
            if steps >= self.plan.most_steps {
                break Ending::CutShort;
            }
            self.activities[ordinal as usize].1 = false;
            let stride = walk.step(ordinal, self.random.random());
            attempts += 1;
            match stride {
                Stride::Stopped => {
                    steps += 1;
                    break Ending::Stopped;
                }
                _ if budget.spent().is_some() || budget.poll_in_round(attempts) => break Ending::OutOfBudget,
                Stride::Blocked => continue,
                Stride::Took(weight) => steps += weight,
            }
            self.reconsider(ordinal, steps);
            walk.offer(|ordinal| self.admit(ordinal));
        };
        Summary { ending, steps, had_choice: had_choice || walk.has_tossed() }
    }

    fn admit(&mut self, ordinal: u32) {
        while self.activities.len() <= ordinal as usize {
            self.activities.push((self.random.random_range(FIRST_PRIORITIES), false));
        }
        let (priority, is_offered) = &mut self.activities[ordinal as usize];
        if !std::mem::replace(is_offered, true) {
            self.offered.push((*priority, ordinal));
        }
    }

    /// Lowers the priority of the activity that has just moved, if that is due.
    fn reconsider(&mut self, mover: u32, steps: u64) {
        let priority = &mut self.activities[mover as usize].0;
        while let Some((_, changed)) = self.changes.pop_if(|(step, _)| *step <= steps) {
            *priority = changed.min(*priority);
        }
        let odds = self.restlessness.or((steps > self.plan.horizon).then_some(PATIENCE));
        if odds.is_some_and(|odds| self.random.random_ratio(1, odds)) {
            self.lowest -= 1;
            *priority = self.lowest;
        }
    }
}
