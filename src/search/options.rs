//! What a search is asked to do.

use super::{Checkpoints, Cluster, End, Fault, Outcome};
use crate::model::Kind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// Settings of a search. The default has no limits and stops at the first violation.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The number of threads; by default one for each core.
    pub threads: Option<usize>,
    /// Go on after a violation, and report every distinct one.
    pub keep_going: bool,
    /// Kinds of violation that are not reported.
    pub ignore: Vec<Kind>,
    /// Give up beyond this many states.
    pub max_states: Option<u64>,
    /// Give up when the process holds more bytes than this.
    pub max_memory: Option<u64>,
    /// Give up after this long. Building the traces may take a little longer; see [`Counterexample::trace`](crate::Counterexample::trace).
    pub timeout: Option<Duration>,
    /// Keep the state graph, up to this many states nearest to the initial one.
    pub(crate) graph_states: Option<usize>,
    /// Store each state's words whole instead of sharing their parts.
    pub(crate) uncompressed: bool,
    pub(crate) most_results: Option<usize>,
    pub(crate) checkpoints: Option<Arc<Checkpoints>>,
    pub(crate) cluster: Option<Arc<Cluster>>,
    pub(crate) monitor: Arc<Monitor>,
}

impl Options {
    pub(crate) fn wants(&self, fault: &Fault) -> bool {
        fault.result.is_some() || !self.ignore.contains(&fault.kind)
    }
}

/// How another thread watches a search and stops it.
#[derive(Debug, Default)]
pub struct Monitor {
    pub states: AtomicU64,
    pub transitions: AtomicU64,
    pub depth: AtomicU64,
    /// Calls, rounds of loops and other instructions that were run, roughly.
    pub work: AtomicU64,
    /// Of a simulation, whose steps count as transitions.
    pub runs: AtomicU64,
    pub interrupt: AtomicBool,
    /// Replaces the clock by one that moves this far at each look, so that a limit falls at a chosen point.
    #[cfg(test)]
    pub tick: Option<Duration>,
    #[cfg(test)]
    pub ticks: AtomicU64,
}

impl Monitor {
    pub fn outcome_so_far(&self, end: End) -> Outcome {
        let [states, transitions, depth] =
            [&self.states, &self.transitions, &self.depth].map(|count| count.load(Relaxed));
        Outcome { states, transitions, depth, ..Outcome::new(end) }
    }
}
