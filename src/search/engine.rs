//! The search loop. It finishes one level before it starts the next, so what it finds does not
//! depend on how threads and processes share the work.
//!
//! With checkpoints or other processes, a level is expanded in slices. Between two slices no state
//! is half done, so that is where a checkpoint is saved and successors are sent to their owners.

use super::cluster::{Lost, Partition};
use super::levels::Levels;
use super::paths::Located;
use super::progress::{Progress, Target};
use super::resting::Steps;
use super::state_set::StateSet;
use super::tree::Forest;
use super::workers::{BLOCKS_WORTH_SHARING, Workers};
use super::{Budget, End, Limit, Obstacle, Options, Outcome, PackedModel};
use crate::model::Kind;
use crate::source::Diagnostic;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

const FIRST_SLICE_BLOCKS: usize = 4;
const SLICE_TIME: Duration = Duration::from_millis(50);

pub struct Engine<'a, S: PackedModel> {
    pub model: &'a S,
    pub options: &'a Options,
    pub budget: &'a Budget,
    /// Traces are rebuilt from these, so no state needs a pointer to its parent.
    pub levels: Levels,
    pub next: StateSet,
    /// States expanded in full so that no step is put off for ever.
    pub reopened: StateSet,
    pub forest: Forest,
    pub progress: Progress,
    pub workers: Workers<S>,
    /// In a cluster, this process stores only the states that it owns.
    pub partition: Option<Partition<'a>>,
    slice_blocks: usize,
}

/// Why a search has no outcome of its own.
pub enum Abandoned {
    /// The model has to be refined and searched again.
    TooCoarse,
    Lost,
    Failed(String),
}

impl From<Lost> for Abandoned {
    fn from(_: Lost) -> Abandoned {
        Abandoned::Lost
    }
}

/// Where all processes together stand after a slice.
#[derive(Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
struct Standing {
    states: u64,
    transitions: u64,
    put_off: u64,
    has_work_left: bool,
    has_next_level: bool,
    has_step_back: bool,
    /// The index of a limit in `Limit::ALL`.
    spent: Option<usize>,
}

impl<'a, S: PackedModel> Engine<'a, S> {
    pub fn new(model: &'a S, options: &'a Options, budget: &'a Budget) -> Self {
        let workers = Workers::new(options.threads);
        let set = || StateSet::new(workers.threads);
        Engine {
            model,
            options,
            budget,
            levels: Levels::new(workers.threads),
            next: set(),
            reopened: set(),
            forest: Forest::new(!options.uncompressed),
            progress: Progress::default(),
            partition: options.cluster.as_deref().map(Partition::new),
            slice_blocks: if options.checkpoints.is_some() || options.cluster.is_some() {
                FIRST_SLICE_BLOCKS
            } else {
                usize::MAX
            },
            workers,
        }
    }

    pub fn run(mut self) -> Result<Outcome, Abandoned> {
        self.options.monitor.states.store(0, Relaxed);
        if !self.restore()? {
            self.store_initial_state();
            self.close_level();
            self.save();
        }
        let mut outcome = Outcome::new(End::Complete);
        let mut found_by_dive = None;
        let (standing, targets) = loop {
            let standing = self.expand_level()?;
            outcome.depth = self.levels.count() as u64 - 1;
            let mut targets = self.progress.targets.clone();
            let news = self.news_of_all()?;
            for (fault, states) in news.faults {
                if self.options.keep_going || targets.is_empty() {
                    targets.entry(fault).or_insert(Target { level: self.levels.count() - 1, states });
                }
            }
            let most_results = self.options.most_results.unwrap_or(usize::MAX);
            let mut results = 0;
            targets.retain(|fault, _| {
                results += usize::from(fault.result.is_some());
                fault.result.is_none() || results <= most_results
            });
            outcome.end = match (standing.spent, news.obstacle) {
                (_, Some(breach @ Obstacle::Breach(_))) => outcome.blocked_by(breach),
                _ if !self.options.keep_going && !targets.is_empty() => End::Violation,
                (Some(limit), _) => End::Limit(Limit::ALL[limit]),
                _ if news.is_too_coarse => return Err(Abandoned::TooCoarse),
                (_, Some(obstacle)) => outcome.blocked_by(obstacle),
                _ if results > most_results => {
                    let why = Diagnostic::new(format!("there are more than {most_results} outcomes"))
                        .note("--max-outcomes sets that");
                    outcome.blocked_by(Obstacle::Bound(why))
                }
                _ if self.is_beyond_max_states(standing.states) => End::Limit(Limit::States),
                _ => End::Complete,
            };
            if outcome.end == End::Complete && standing.has_next_level && self.is_first_process() {
                found_by_dive = self.dive_if_due(standing.states);
            }
            if outcome.end == End::Complete && standing.has_next_level && self.is_dive_due(standing.states) {
                match self.gather((found_by_dive.is_some(), self.spent_limit()))?[0] {
                    (true, _) => outcome.end = End::Violation,
                    // The level stays open, so a resumed search makes the whole dive.
                    (false, Some(limit)) => outcome.end = End::Limit(Limit::ALL[limit]),
                    (false, None) => {}
                }
            }
            if outcome.end != End::Complete || !standing.has_next_level {
                break (standing, targets);
            }
            self.progress.targets = targets;
            self.note_dive(standing.states);
            self.progress.resting.end_level(Steps { taken: standing.transitions, put_off: standing.put_off });
            self.close_level();
        };
        outcome.states = standing.states.min(self.options.max_states.unwrap_or(u64::MAX));
        outcome.transitions = standing.transitions;
        self.save();
        self.share_notes()?;

        if self.partition.is_some() {
            self.explain_all(self.paths_across_processes(targets)?, &mut outcome);
        } else {
            self.explain_all(self.paths_to_faults(targets), &mut outcome);
        }
        self.explain_all(found_by_dive.map(|(fault, path)| (fault, Some(path))), &mut outcome);
        let may_livelock = S::MUST_END && standing.has_step_back && !self.options.ignore.contains(&Kind::Livelock);
        if outcome.end == End::Complete && may_livelock {
            if self.partition.is_some() {
                return self.search_again_alone(outcome);
            }
            self.look_for_livelock(&mut outcome);
        }
        outcome.graph = self.options.graph_states.map(|most| self.state_graph(most));
        Ok(outcome)
    }

    fn store_initial_state(&mut self) {
        let key = self.with_worker(|worker| worker.packer.pack(&self.forest, 0, &self.model.initial()));
        self.with_worker(|worker| {
            worker.batch.insert(key.block, key.mask());
            self.flush(worker);
            worker.outgoing.clear();
        });
    }

    fn look_for_livelock(&self, outcome: &mut Outcome) {
        match (self.find_livelock(), self.budget.spent()) {
            (None, Some(limit)) => outcome.end = End::Limit(limit),
            (found, _) => self.explain_all(found, outcome),
        }
    }

    fn explain_all(&self, located: impl IntoIterator<Item = Located>, outcome: &mut Outcome) {
        let explain = |(fault, path): Located| {
            let found = path.map_or_else(|| Ok(fault.untold()), |path| self.model.explain(&path, &fault, self.budget));
            (fault, found)
        };
        for (fault, found) in BTreeMap::from_iter(located.into_iter().map(explain)) {
            match (found, fault.result) {
                (Ok(found), Some(values)) => outcome.results.push((values, found)),
                (Ok(found), None) => outcome.counterexamples.push(found),
                (Err(why), _) => {
                    outcome.end = End::Failed(format!("the trace of a {} did not replay: {why}", fault.kind.name()))
                }
            }
        }
    }

    /// Makes the states found so far the newest level.
    fn close_level(&mut self) {
        let pool = self.workers.pool_for(self.next.block_count() / BLOCKS_WORTH_SHARING);
        self.levels.push(pool, |level| {
            self.next.move_into(level);
            // Sorted, neighbours share most of their parts, which the workers' caches rely on.
            match pool {
                Some(pool) => pool.install(|| level.par_sort_unstable_by_key(|members| members.0.rank())),
                None => level.sort_unstable_by_key(|members| members.0.rank()),
            }
        });
        (self.progress.blocks_done, self.progress.news) = Default::default();
    }

    /// Expands what is left of the newest level, until the budget is spent.
    fn expand_level(&mut self) -> Result<Standing, Lost> {
        let depth = self.levels.count() - 1;
        self.options.monitor.depth.store(depth as u64, Relaxed);
        let Progress { blocks_done: mut start, mut transitions, mut put_off, .. } = self.progress;
        loop {
            let began = Instant::now();
            let end = self.levels.newest().len().min(start.saturating_add(self.slice_blocks));
            self.each_run(&self.levels.newest()[start..end], |worker, run| self.expand_run(worker, run));
            self.flush_all();
            self.fit_slices(end - start, began.elapsed());
            self.trade_successors()?;
            self.workers.each(|worker| {
                transitions = transitions.wrapping_add(std::mem::take(&mut worker.transitions));
                put_off += std::mem::take(&mut worker.put_off);
                self.progress.news.add(std::mem::take(&mut worker.news));
            });
            start = end;
            let standing = self.standing_of_all(transitions, put_off, end < self.levels.newest().len())?;
            if standing.spent.is_none() && !self.is_beyond_max_states(standing.states) {
                (self.progress.blocks_done, self.progress.transitions, self.progress.put_off) =
                    (end, transitions, put_off);
            }
            if standing.spent.is_some() {
                return Ok(standing);
            }
            if self.options.checkpoints.as_ref().is_some_and(|checkpoints| checkpoints.is_due()) {
                self.save();
            }
            if !standing.has_work_left {
                return Ok(standing);
            }
        }
    }

    fn fit_slices(&mut self, blocks: usize, took: Duration) {
        if blocks == self.slice_blocks && took < SLICE_TIME {
            self.slice_blocks *= 2;
        } else if self.slice_blocks != usize::MAX && took > 4 * SLICE_TIME {
            self.slice_blocks = (self.slice_blocks / 2).max(self.workers.threads);
        }
    }

    fn standing_of_all(&self, transitions: u64, put_off: u64, has_work_left: bool) -> Result<Standing, Lost> {
        let own = Standing {
            states: self.progress.states.load(Relaxed),
            transitions,
            put_off,
            has_work_left,
            has_next_level: !self.next.is_empty(),
            has_step_back: self.progress.has_step_back.load(Relaxed),
            spent: self.spent_limit(),
        };
        let all = self.gather(own)?.into_iter().fold(Standing::default(), |all, one| Standing {
            states: all.states + one.states,
            transitions: all.transitions + one.transitions,
            put_off: all.put_off + one.put_off,
            has_work_left: all.has_work_left || one.has_work_left,
            has_next_level: all.has_next_level || one.has_next_level,
            has_step_back: all.has_step_back || one.has_step_back,
            spent: all.spent.or(one.spent),
        });
        self.options.monitor.states.store(all.states, Relaxed);
        self.options.monitor.transitions.store(all.transitions, Relaxed);
        Ok(all)
    }

    /// As an index into `Limit::ALL`.
    fn spent_limit(&self) -> Option<usize> {
        self.budget.spent().and_then(|limit| Limit::ALL.iter().position(|known| *known == limit))
    }

    pub fn is_beyond_max_states(&self, states: u64) -> bool {
        self.options.max_states.is_some_and(|max| states > max)
    }
}
