//! The parallel breadth-first search. It knows no language.

mod options;
mod outcome;

pub use options::{Monitor, Options};
pub use outcome::{End, Limit, Outcome, StateEdge, StateGraph, StateNode};

use crate::model::Model;

/// Explores every reachable state of `model`.
pub fn explore<M: Model>(_model: &M, _options: &Options) -> Outcome {
    unimplemented!()
}
