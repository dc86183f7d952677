//! The search loop. It finishes one level before it starts the next, so what it finds does not
//! depend on how the threads share the work.

use super::state_set::{Block, Key, Members, StateSet, keys};
use super::tree::{Forest, Packer};
use super::{Breadth, Budget, End, Expansion, Fault, Limit, Obstacle, Options, Outcome, Path, Space};
use crate::model::Kind;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// A thread gathers this many blocks before it touches the shared sets.
const BATCH_BLOCKS: usize = 2048;
/// For this many levels, steps may be put off for an activity that never ends.
const LEVELS_OF_PATIENCE: usize = 1000;
const STACK_BYTES: usize = 64 << 20;

pub struct Engine<'a, S: Space> {
    pub space: &'a S,
    pub options: &'a Options,
    pub budget: &'a Budget,
    /// The states at each distance from the initial one. Traces are rebuilt from these, so no state
    /// needs a pointer to its parent.
    pub levels: Vec<Box<[Members]>>,
    /// All states of `levels`.
    pub closed: StateSet,
    pub threads: usize,
    next: StateSet,
    /// States expanded in full so that no step is put off for ever.
    reopened: StateSet,
    forest: Forest,
    workers: Vec<Mutex<Option<Worker<S>>>>,
    pool: OnceLock<Option<rayon::ThreadPool>>,
    /// Without a step to a level no deeper than its own, the graph has no cycle.
    has_step_back: AtomicBool,
}

pub struct Worker<S: Space> {
    inner: S::Worker,
    packer: Packer,
    pub expansion: Expansion,
    /// The last expansion's successors, each with its choice.
    pub successors: Vec<(u32, Key)>,
    batch: FxHashMap<Block, u64>,
    news: News,
}

/// What a level showed, apart from new states.
#[derive(Default)]
struct News {
    faults: BTreeMap<Fault, Vec<Key>>,
    obstacle: Option<Obstacle>,
    is_too_coarse: bool,
}

impl News {
    fn add_obstacle(&mut self, obstacle: Obstacle) {
        if self.obstacle.as_ref().is_none_or(|known| obstacle.rank() < known.rank()) {
            self.obstacle = Some(obstacle);
        }
    }
}

/// The states nearest to the initial one that show a fault.
pub struct Target {
    pub level: usize,
    pub states: Vec<Key>,
}

impl<'a, S: Space> Engine<'a, S> {
    pub fn new(space: &'a S, options: &'a Options, budget: &'a Budget) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = options.threads.unwrap_or_else(cores).max(1);
        Engine {
            space,
            options,
            budget,
            levels: Vec::new(),
            closed: StateSet::new(threads),
            threads,
            next: StateSet::new(threads),
            reopened: StateSet::new(threads),
            forest: Forest::new(!options.uncompressed),
            workers: (0..threads).map(|_| Mutex::new(None)).collect(),
            pool: OnceLock::new(),
            has_step_back: AtomicBool::new(false),
        }
    }

    pub fn run(mut self) -> Option<Outcome> {
        let monitor = &self.options.monitor;
        monitor.states.store(1, Relaxed);
        monitor.transitions.store(0, Relaxed);
        self.next.insert(self.with_worker(|worker| worker.packer.pack(&self.forest, 0, &self.space.initial())));

        let mut tally = Tally { states: 1.into(), transitions: 0.into() };
        let mut targets = BTreeMap::new();
        let mut outcome = Outcome::new(End::Complete);
        while outcome.end == End::Complete && self.close_level() {
            let level = self.levels.len() - 1;
            monitor.depth.store(level as u64, Relaxed);
            self.each_run(&self.levels[level], |worker, run| self.expand_run(worker, run, &tally));
            let news = self.gather_news();
            outcome.depth = level as u64;
            for (fault, states) in news.faults {
                if self.options.keep_going || targets.is_empty() {
                    targets.entry(fault).or_insert(Target { level, states });
                }
            }
            outcome.end = match (self.budget.spent(), news.obstacle) {
                _ if !self.options.keep_going && !targets.is_empty() => End::Violation,
                (Some(limit), _) => End::Limit(limit),
                _ if news.is_too_coarse => return None,
                (_, Some(Obstacle::Unsupported(why))) => outcome.blocked_by(why, End::Unsupported),
                (_, Some(Obstacle::Bound(why))) => outcome.blocked_by(why, End::Limit(Limit::Model)),
                _ if self.is_full(&tally) => End::Limit(Limit::States),
                _ => End::Complete,
            };
        }
        outcome.states = (*tally.states.get_mut()).min(self.options.max_states.unwrap_or(u64::MAX));
        outcome.transitions = *tally.transitions.get_mut();

        let mut paths = self.paths_to_faults(targets);
        if outcome.end == End::Complete && self.may_livelock() {
            let found = self.path_to_livelock();
            outcome.end = match (&found, self.budget.spent()) {
                (None, Some(limit)) => End::Limit(limit),
                _ => End::Complete,
            };
            paths.extend(found.map(|path| (Fault { kind: Kind::Livelock, places: Vec::new() }, path)));
        }
        self.explain_all(&paths, &mut outcome);
        outcome.graph = self.options.graph_states.map(|most| self.state_graph(most));
        Some(outcome)
    }

    fn may_livelock(&self) -> bool {
        S::MUST_END && self.has_step_back.load(Relaxed) && !self.options.ignore.contains(&Kind::Livelock)
    }

    fn explain_all(&self, paths: &[(Fault, Path)], outcome: &mut Outcome) {
        for (fault, path) in paths {
            match self.space.explain(path, fault) {
                Ok(counterexample) => outcome.counterexamples.push(counterexample),
                Err(why) => {
                    outcome.end = End::Failed(format!("the trace of a {} did not replay: {why}", fault.kind.name()))
                }
            }
        }
    }

    /// Makes the states found so far the newest level, and says whether there were any.
    fn close_level(&mut self) -> bool {
        let mut level = self.next.take();
        if level.is_empty() {
            return false;
        }
        // Sorted, neighbours share most of their parts, which the workers' caches rely on.
        match self.pool_for(level.len() / BATCH_BLOCKS) {
            Some(pool) => pool.install(|| {
                level.par_sort_unstable();
                level.par_iter().for_each(|&members| _ = self.closed.extend(members));
            }),
            None => {
                level.sort_unstable();
                level.iter().for_each(|&members| _ = self.closed.extend(members));
            }
        }
        self.levels.push(level.into());
        true
    }

    fn expand_run(&self, worker: &mut Worker<S>, run: &[Members], tally: &Tally) {
        let mut transitions = 0;
        for &members in run {
            if self.budget.poll() {
                break;
            }
            for key in keys(members) {
                self.expand(worker, key, Breadth::Reduced, self.budget);
                if worker.expansion.is_partial && self.could_put_off_for_ever(worker) {
                    self.reopened.insert(key);
                    self.expand(worker, key, Breadth::Full, self.budget);
                }
                transitions += worker.successors.len() as u64;
                for &(_, next) in &worker.successors {
                    *worker.batch.entry(next.block).or_insert(0) |= next.mask();
                }
                self.note_news(worker, key);
            }
            if worker.batch.len() >= BATCH_BLOCKS {
                self.flush(worker, tally);
            }
        }
        self.flush(worker, tally);
        self.options
            .monitor
            .transitions
            .store(tally.transitions.fetch_add(transitions, Relaxed) + transitions, Relaxed);
    }

    /// Around a cycle, or along a path that never ends.
    fn could_put_off_for_ever(&self, worker: &Worker<S>) -> bool {
        worker.expansion.may_starve && self.levels.len() > LEVELS_OF_PATIENCE
            || worker.successors.iter().all(|&(_, next)| self.closed.contains(next))
    }

    #[inline]
    fn note_news(&self, worker: &mut Worker<S>, key: Key) {
        let Worker { expansion, news, .. } = worker;
        news.is_too_coarse |= expansion.is_too_coarse;
        while let Some(obstacle) = expansion.obstacles.pop() {
            news.add_obstacle(obstacle);
        }
        while let Some((fault, _)) = expansion.faults.pop() {
            if !self.options.ignore.contains(&fault.kind) {
                news.faults.entry(fault).or_default().push(key);
            }
        }
    }

    /// When the store is full the level is still checked to its end, to keep the verdict the same
    /// on every run, but its successors are dropped.
    fn flush(&self, worker: &mut Worker<S>, tally: &Tally) {
        if self.is_full(tally) {
            return worker.batch.clear();
        }
        let (mut added, mut seen_before) = (0, 0);
        for (block, bits) in worker.batch.drain() {
            let closed = self.closed.members(block);
            seen_before |= bits & closed;
            if bits & !closed != 0 {
                added += u64::from(self.next.extend((block, bits & !closed)).count_ones());
            }
        }
        if seen_before != 0 {
            self.has_step_back.store(true, Relaxed);
        }
        self.options.monitor.states.store(tally.states.fetch_add(added, Relaxed) + added, Relaxed);
    }

    fn is_full(&self, tally: &Tally) -> bool {
        self.options.max_states.is_some_and(|max| tally.states.load(Relaxed) > max)
    }

    fn gather_news(&self) -> News {
        let mut all = News::default();
        for slot in &self.workers {
            let Some(news) = lock(slot).as_mut().map(|worker| std::mem::take(&mut worker.news)) else { continue };
            all.is_too_coarse |= news.is_too_coarse;
            news.obstacle.into_iter().for_each(|obstacle| all.add_obstacle(obstacle));
            for (fault, states) in news.faults {
                all.faults.entry(fault).or_default().extend(states);
            }
        }
        all
    }

    #[inline]
    fn expand(&self, worker: &mut Worker<S>, key: Key, breadth: Breadth, budget: &Budget) {
        let Worker { inner, packer, expansion, successors, .. } = worker;
        expansion.clear();
        self.space.expand(inner, packer.unpack(&self.forest, key), breadth, budget, expansion);
        successors.clear();
        for (nth, (choice, state)) in expansion.successors().enumerate() {
            successors.push((choice, packer.pack(&self.forest, nth, state)));
        }
    }

    /// Expands a state as the search did.
    pub fn expand_again(&self, worker: &mut Worker<S>, key: Key, budget: &Budget) {
        self.expand(worker, key, Breadth::Reduced, budget);
        if worker.expansion.is_partial && self.reopened.contains(key) {
            self.expand(worker, key, Breadth::Full, budget);
        }
    }

    pub fn initial_key(&self) -> Key {
        keys(self.levels[0][0]).next().expect("the first level holds the initial state")
    }

    /// Shares a level among the threads.
    pub fn each_run(&self, level: &[Members], visit: impl Fn(&mut Worker<S>, &[Members]) + Sync) {
        let visit_run = |run: &[Members]| {
            let _stop_the_others = StopOnPanic(self.budget);
            self.with_worker(|worker| visit(worker, run));
        };
        match self.pool_for(level.len()) {
            Some(pool) => {
                let run_length = (level.len() / (self.threads * 32)).clamp(1, 1024);
                pool.install(|| level.par_chunks(run_length).with_max_len(1).for_each(visit_run));
            }
            None => visit_run(level),
        }
    }

    pub fn with_worker<T>(&self, work: impl FnOnce(&mut Worker<S>) -> T) -> T {
        let index = self.pool.get().and_then(|pool| pool.as_ref()?.current_thread_index());
        work(lock(&self.workers[index.unwrap_or(0)]).get_or_insert_with(|| Worker {
            inner: self.space.worker(),
            packer: Packer::new(),
            expansion: Expansion::default(),
            successors: Vec::new(),
            batch: FxHashMap::default(),
            news: News::default(),
        }))
    }

    /// The threads, if there is work for more than one and the system grants them.
    fn pool_for(&self, tasks: usize) -> Option<&rayon::ThreadPool> {
        let build = || rayon::ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK_BYTES).build().ok();
        if self.threads > 1 && tasks > 1 { self.pool.get_or_init(build).as_ref() } else { None }
    }
}

/// Kept apart from the monitor, which several searches may share.
struct Tally {
    states: AtomicU64,
    transitions: AtomicU64,
}

struct StopOnPanic<'a>(&'a Budget);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.spend(Limit::Interrupt);
        }
    }
}

/// A poisoned lock means that a panic is already on its way to the caller.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
