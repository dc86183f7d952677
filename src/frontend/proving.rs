//! What `prove` asks of a language.

use crate::report::{ModelOptions, Report};
use crate::search::Monitor;
use crate::source::{Diagnostic, Files, SourceMap};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A program with some constants left open as parameters.
pub trait Provable {
    /// Reads the program again for each size at which it looks for a race.
    fn prove(
        self: Box<Self>,
        attempt: &ProofAttempt<'_>,
        sources: &mut SourceMap,
        files: &mut Files,
    ) -> Result<Report, Vec<Diagnostic>>;
}

pub struct ProofAttempt<'a> {
    /// The command of the SMT solver.
    pub solver: &'a str,
    pub query_timeout: Duration,
    pub deadline: Option<Instant>,
    pub monitor: Arc<Monitor>,
    /// Of each search for a race.
    pub max_states: u64,
    pub max_memory: Option<u64>,
    /// The report of a race adds its sizes to these, so that it can be replayed.
    pub model: ModelOptions,
    /// Is given the query of each candidate, before any race is looked for.
    pub keep_queries: &'a KeepQueries<'a>,
}

type KeepQueries<'a> = dyn Fn(&[&str]) -> Result<(), Diagnostic> + 'a;
