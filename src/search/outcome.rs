//! What a search found.

use super::packed::{Named, Obstacle};
use crate::model::{Counterexample, Coverage, Kind};
use crate::source::{Diagnostic, Span};
use petgraph::graph::DiGraph;

/// The result of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Why it ended.
    pub end: End,
    /// The violations, each with a trace.
    pub counterexamples: Vec<Counterexample>,
    /// The distinct states reached.
    pub states: u64,
    /// The steps taken between them.
    pub transitions: u64,
    /// Every execution of up to this many steps was covered.
    pub depth: u64,
    /// What the model took for granted along the way.
    pub(crate) assumptions: Vec<String>,
    /// The feature or bound, with its place, behind `End::Unsupported` and `Limit::Model`.
    pub(crate) obstacle: Option<Diagnostic>,
    /// For a limit that the user has set: places and notes on what to do.
    pub(crate) advice: Option<Diagnostic>,
    /// Why there may be further results, although the search is complete.
    pub(crate) doubt: Option<String>,
    pub(crate) coverage: Option<Coverage>,
    pub(crate) graph: Option<StateGraph>,
    /// What the model wanted paths to, apart from violations.
    pub(crate) results: Vec<(Named, Counterexample)>,
    /// By rank, if there were several.
    pub(crate) processes: Vec<Process>,
}

/// What one process of a cluster used, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Process {
    pub bytes_sent: u64,
    pub peak_memory: Option<u64>,
}

impl Outcome {
    pub(crate) fn new(end: End) -> Outcome {
        Outcome {
            end,
            counterexamples: Vec::new(),
            states: 0,
            transitions: 0,
            depth: 0,
            assumptions: Vec::new(),
            obstacle: None,
            advice: None,
            doubt: None,
            coverage: None,
            graph: None,
            results: Vec::new(),
            processes: Vec::new(),
        }
    }

    /// Keeps what the obstacle says, and gives the end that it means.
    pub(crate) fn blocked_by(&mut self, obstacle: Obstacle) -> End {
        let (why, end) = match obstacle {
            Obstacle::Unsupported(why) => (why, End::Unsupported),
            Obstacle::Bound(why) => (why, End::Limit(Limit::Model)),
            Obstacle::Breach(why) => return End::Failed(format!("the audit found a false claim: {}", why.message)),
        };
        self.obstacle = Some(why);
        end
    }

    /// Ends at a violation, or as a fault of ours if that did not replay.
    pub(crate) fn end_with(&mut self, found: Result<Counterexample, String>) {
        self.end = match found {
            Ok(found) => {
                self.counterexamples.push(found);
                End::Violation
            }
            Err(why) => End::Failed(format!("a trace did not replay: {why}")),
        };
    }

    /// Whether the search was complete and found nothing.
    pub fn is_verified(&self) -> bool {
        self.end == End::Complete && self.counterexamples.is_empty()
    }
}

/// Why a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// Every reachable state was explored.
    Complete,
    /// It stopped at a violation.
    Violation,
    /// A limit cut it short.
    Limit(Limit),
    /// An execution reached a feature that is not modelled.
    Unsupported,
    /// The model panicked, or a trace did not replay.
    Failed(String),
}

/// What cut a search short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Options::max_states`](crate::Options::max_states).
    States,
    /// [`Options::max_memory`](crate::Options::max_memory).
    Memory,
    /// [`Options::timeout`](crate::Options::timeout).
    Time,
    /// The user interrupted it.
    Interrupt,
    /// A bound of the model, such as the depth of calls.
    Model,
    /// Another process of the search was lost.
    Peer,
}

impl Limit {
    pub(super) const ALL: [Limit; 6] =
        [Limit::States, Limit::Memory, Limit::Time, Limit::Interrupt, Limit::Model, Limit::Peer];
}

/// The explored states. Node 0 is the initial one; the order is the same on every run.
#[derive(Clone, Debug, Default)]
pub struct StateGraph {
    pub graph: DiGraph<StateNode, StateEdge>,
    /// Whether states beyond `Options::graph_states` were left out.
    pub truncated: bool,
}

#[derive(Clone, Debug, Default)]
pub struct StateNode {
    /// A few lines about the state; may be empty.
    pub summary: String,
    pub is_final: bool,
    /// Violations in the state or on a step from it.
    pub violations: Vec<Kind>,
}

#[derive(Clone, Debug, Default)]
pub struct StateEdge {
    pub action: String,
    pub span: Option<Span>,
}
