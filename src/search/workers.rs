//! The threads of a search, and what each does with its share of a level.

use super::engine::Engine;
use super::locking::lock;
use super::progress::News;
use super::state_set::{Block, Key, Members, keys};
use super::tree::Packer;
use super::{Breadth, Budget, Expansion, Limit, Obstacle, PackedModel, Starving};
use crate::source::Diagnostic;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, OnceLock};

/// A thread gathers this many blocks before it touches the shared sets.
const BATCH_BLOCKS: usize = 14_000;
/// For this many levels, steps may be put off for an activity that never ends.
const LEVELS_OF_PATIENCE: usize = 1000;
/// A look at the clock costs as much as a cached step.
const BLOCKS_BETWEEN_POLLS: usize = 8;
/// Fewer are sorted or stored on one thread.
pub const BLOCKS_WORTH_SHARING: usize = 1024;
/// So many blocks are fetched from memory together.
const BLOCKS_OF_A_FETCH: usize = 32;
const STACK_BYTES: usize = 64 << 20;

pub struct Workers<S: PackedModel> {
    pub threads: usize,
    /// Made when first needed, as is the pool, so that a tiny search stays cheap.
    slots: Vec<Mutex<Option<Box<Worker<S>>>>>,
    pool: OnceLock<Option<rayon::ThreadPool>>,
}

pub struct Worker<S: PackedModel> {
    inner: S::Worker,
    pub packer: Packer,
    pub expansion: Expansion,
    /// The last expansion's successors, each with its choice.
    pub successors: Vec<(u32, Key)>,
    pub batch: FxHashMap<Block, u64>,
    pub news: News,
    /// From expansions that were cut short. Those may differ after a resumption, so no checkpoint has this.
    pub last_news: News,
    pub transitions: u64,
    pub put_off: u64,
    /// Successors that other processes own, with their ranks.
    pub outgoing: Vec<(usize, Members)>,
    pub doubts: Vec<Doubt>,
}

/// A state whose reduced steps lead to nothing new, unless another process says so.
pub struct Doubt {
    pub state: Key,
    pub transitions: u64,
    pub foreign_successors: Vec<(usize, Key)>,
}

impl<S: PackedModel> Workers<S> {
    pub fn new(threads: Option<usize>) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = threads.unwrap_or_else(cores).max(1);
        Workers { threads, slots: (0..threads).map(|_| Mutex::new(None)).collect(), pool: OnceLock::new() }
    }

    pub fn each(&self, mut visit: impl FnMut(&mut Worker<S>)) {
        self.slots.iter().for_each(|slot| lock(slot).iter_mut().for_each(|worker| visit(worker)));
    }

    /// The threads, if there is work for more than one and the system grants them.
    pub fn pool_for(&self, tasks: usize) -> Option<&rayon::ThreadPool> {
        let build = || thread_pool(Some(self.threads)).ok();
        if self.threads > 1 && tasks > 1 { self.pool.get_or_init(build).as_ref() } else { None }
    }
}

impl<S: PackedModel> Engine<'_, S> {
    pub fn with_worker<T>(&self, work: impl FnOnce(&mut Worker<S>) -> T) -> T {
        let index = self.workers.pool.get().and_then(|pool| pool.as_ref()?.current_thread_index());
        work(lock(&self.workers.slots[index.unwrap_or(0)]).get_or_insert_with(|| {
            Box::new(Worker {
                inner: self.model.worker(),
                packer: Packer::new(),
                expansion: Expansion::default(),
                successors: Vec::new(),
                batch: FxHashMap::default(),
                news: News::default(),
                last_news: News::default(),
                transitions: 0,
                put_off: 0,
                outgoing: Vec::new(),
                doubts: Vec::new(),
            })
        }))
    }

    /// Shares blocks among the threads.
    pub fn each_run(&self, blocks: &[Members], visit: impl Fn(&mut Worker<S>, &[Members]) + Sync) {
        let visit_run = |run: &[Members]| {
            let _stop_the_others = StopOnPanic(self.budget);
            self.with_worker(|worker| visit(worker, run));
        };
        match self.workers.pool_for(blocks.len()) {
            Some(pool) => {
                let run_length = (blocks.len() / (self.workers.threads * 32)).clamp(1, 1024);
                pool.install(|| blocks.par_chunks(run_length).with_max_len(1).for_each(visit_run));
            }
            None => visit_run(blocks),
        }
    }

    /// Each thread flushes its own batch.
    pub fn flush_all(&self) {
        let flush = |slot: &Mutex<Option<Box<Worker<S>>>>| lock(slot).iter_mut().for_each(|worker| self.flush(worker));
        let mut blocks = 0;
        self.workers.each(|worker| blocks += worker.batch.len());
        match self.workers.pool_for(blocks / BLOCKS_WORTH_SHARING) {
            Some(pool) => _ = pool.broadcast(|thread| flush(&self.workers.slots[thread.index()])),
            None => self.workers.slots.iter().for_each(flush),
        }
    }

    /// Leaves successors in the worker's batch.
    pub fn expand_run(&self, worker: &mut Worker<S>, run: &[Members]) {
        let (before, breadth) = (worker.transitions, self.progress.resting.breadth());
        for members in blocks_within(run, self.budget) {
            for key in keys(members).take_while(|_| self.budget.spent().is_none()) {
                self.expand(worker, key, breadth, self.budget);
                worker.put_off += worker.expansion.put_off;
                if worker.expansion.is_partial
                    && self.budget.spent().is_none()
                    && self.could_put_off_for_ever(worker, key)
                {
                    self.reopen(worker, key);
                }
                if self.budget.spent().is_none() {
                    self.keep_expansion(worker, key);
                } else {
                    self.keep_faults(&mut worker.expansion, key, &mut worker.last_news);
                }
            }
            if worker.batch.len() >= BATCH_BLOCKS {
                self.flush(worker);
            }
        }
        self.options.monitor.transitions.fetch_add(worker.transitions - before, Relaxed);
    }

    /// Around a cycle, or along a path that never ends.
    fn could_put_off_for_ever(&self, worker: &mut Worker<S>, key: Key) -> bool {
        let is_overdue = match worker.expansion.starving {
            Starving::No => false,
            Starving::Perhaps => self.levels.count().is_multiple_of(LEVELS_OF_PATIENCE),
            Starving::Likely => self.levels.count() > LEVELS_OF_PATIENCE,
        };
        if is_overdue {
            return true;
        }
        match &self.partition {
            None => worker.successors.iter().all(|&(_, next)| self.levels.contains(next)),
            Some(partition) => self.leads_nowhere_new(partition, worker, key),
        }
    }

    pub fn reopen(&self, worker: &mut Worker<S>, key: Key) {
        self.reopened.insert(key);
        self.expand(worker, key, Breadth::Full, self.budget);
    }

    #[inline]
    pub fn keep_expansion(&self, worker: &mut Worker<S>, key: Key) {
        let Worker { expansion, successors, batch, news, transitions, .. } = worker;
        *transitions += successors.len() as u64;
        for &(_, next) in successors.iter() {
            *batch.entry(next.block).or_insert(0) |= next.mask();
        }
        news.is_too_coarse |= expansion.is_too_coarse;
        while let Some(obstacle) = expansion.obstacles.pop() {
            news.add_obstacle(obstacle);
        }
        if !expansion.faults.is_empty() {
            self.keep_faults(expansion, key, news);
        }
    }

    fn keep_faults(&self, expansion: &mut Expansion, key: Key, news: &mut News) {
        for (fault, choice) in expansion.faults.drain(..).filter(|(fault, _)| self.options.wants(fault)) {
            news.faults.entry(fault).or_default().push((key, choice));
        }
    }

    /// When the store is full the level is still checked to its end, to keep the verdict the same
    /// on every run, but its successors are dropped.
    pub fn flush(&self, worker: &mut Worker<S>) {
        let Worker { batch, packer, outgoing, .. } = worker;
        if batch.is_empty() || self.is_beyond_max_states(self.progress.states.load(Relaxed)) {
            return batch.clear();
        }
        let (mut added, mut seen_before) = (0, 0);
        let mut all = batch.drain();
        while let group @ [_, ..] =
            &SmallVec::<[_; BLOCKS_OF_A_FETCH]>::from_iter(all.by_ref().take(BLOCKS_OF_A_FETCH))[..]
        {
            self.levels.fetch(group);
            for &members in group {
                let (block, bits) = match &self.partition {
                    Some(partition) => self.keep_own(partition, packer, members, outgoing),
                    None => members,
                };
                let closed = self.levels.members(block);
                seen_before |= bits & closed;
                if bits & !closed != 0 {
                    added += u64::from(self.next.extend((block, bits & !closed)).count_ones());
                }
            }
        }
        if seen_before != 0 {
            self.progress.has_step_back.store(true, Relaxed);
        }
        self.progress.states.fetch_add(added, Relaxed);
        self.options.monitor.states.fetch_add(added, Relaxed);
    }

    #[inline]
    fn expand(&self, worker: &mut Worker<S>, key: Key, breadth: Breadth, budget: &Budget) {
        let Worker { inner, packer, expansion, successors, .. } = worker;
        expansion.clear();
        self.model.expand(inner, packer.unpack(&self.forest, key), breadth, budget, expansion);
        successors.clear();
        for (nth, (choice, state)) in expansion.successors().enumerate() {
            if budget.poll_in_round(nth) {
                break;
            }
            successors.push((choice, packer.pack(&self.forest, nth, state)));
        }
        let unpacks = |((_, state), &(_, key))| packer.unpack(&self.forest, key) == state;
        if self.model.is_audited() && !expansion.successors().zip(successors.iter()).all(unpacks) {
            let claim = Diagnostic::new("compress: a state unpacks to the words that were packed");
            expansion.obstacles.push(Obstacle::Breach(claim));
        }
    }

    /// Expands a state as the search did. If that has rested, further steps to stored states may come too.
    pub fn expand_again(&self, worker: &mut Worker<S>, key: Key, budget: &Budget) {
        let has_rested = self.progress.resting.has_rested;
        self.expand(worker, key, if has_rested { Breadth::Hasty } else { Breadth::Reduced }, budget);
        if worker.expansion.is_partial && self.reopened.contains(key) {
            self.expand(worker, key, Breadth::Full, budget);
        }
        if has_rested && self.partition.is_none() {
            worker.successors.retain(|&(_, next)| self.levels.contains(next) || self.next.contains(next));
        }
    }
}

/// The states of `run`, until the budget is spent.
pub fn keys_within(run: &[Members], budget: &Budget) -> impl Iterator<Item = Key> {
    blocks_within(run, budget).flat_map(keys).take_while(|_| budget.spent().is_none())
}

fn blocks_within(run: &[Members], budget: &Budget) -> impl Iterator<Item = Members> {
    run.chunks(BLOCKS_BETWEEN_POLLS).take_while(|_| !budget.poll()).flatten().copied()
}

/// By default, a thread for each core. Their stacks are as deep as the limits on nesting need.
pub fn thread_pool(threads: Option<usize>) -> Result<rayon::ThreadPool, rayon::ThreadPoolBuildError> {
    rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK_BYTES).build()
}

struct StopOnPanic<'a>(&'a Budget);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.spend(Limit::Interrupt);
        }
    }
}
