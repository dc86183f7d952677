//! The parallel breadth-first search. It knows no language.

mod adapter;
mod budget;
mod checkpoint;
mod cluster;
mod dives;
mod engine;
mod graph;
mod intern;
mod levels;
mod livelock;
mod locking;
mod options;
mod outcome;
mod packed;
mod paths;
mod portable;
mod progress;
mod resting;
mod state_set;
#[cfg(test)]
mod tests;
mod trap;
mod tree;
mod workers;

pub use budget::Budget;
pub use checkpoint::{Checkpoints, Resumable};
pub use cluster::{Cluster, Refusal, THREAD_PREFIX};
pub use intern::Interner;
pub use options::{Monitor, Options};
pub use outcome::{End, Limit, Outcome, Process, StateEdge, StateGraph, StateNode};
pub use packed::{
    Breadth, Expansion, Fault, Obstacle, PackedModel, Path, Reading, Sorted, Starving, Successors, run_lengths,
};
pub use portable::{Portable, Subject, Table, from_bytes, to_bytes};
pub use trap::endless_path;
pub use workers::thread_pool;

use crate::model::{Model, Reached};
use engine::{Abandoned, Engine};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Explores every reachable state of `model`.
///
/// The verdict, the traces and the counts of a complete search are the same on every run and at
/// every thread count.
pub fn explore<M: Model>(model: &M, options: &Options) -> Outcome {
    explore_marking(model, None, options)
}

/// For a model that marks what it reaches.
pub fn explore_marking<M: Model>(model: &M, reached: Option<&Reached>, options: &Options) -> Outcome {
    explore_packed(&adapter::Adapter::new(model, reached), options, &Budget::new(options))
        .expect("a `Model` never asks for another search")
}

/// `None` if the model found itself too coarse, and has to be refined and searched again.
pub fn explore_packed<S: PackedModel>(model: &S, options: &Options, budget: &Budget) -> Option<Outcome> {
    let search = || match Engine::new(model, options, budget).run() {
        Ok(outcome) => Some(outcome),
        Err(Abandoned::TooCoarse) => None,
        Err(Abandoned::Lost) => Some(options.monitor.outcome_so_far(End::Limit(Limit::Peer))),
        Err(Abandoned::Failed(cause)) => Some(Outcome::new(End::Failed(cause))),
    };
    catch_unwind(AssertUnwindSafe(search)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Some(Outcome::new(End::Failed(format!("the model panicked: {}", text.unwrap_or("no message")))))
    })
}
