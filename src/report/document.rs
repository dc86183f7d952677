//! The whole report as JSON has it. Within one schema, fields are added but never changed or removed.

use super::coverage::Coverage;
use super::order::{Order, Outcomes};
use super::proof::Proof;
use super::runs::{Replay, Simulation};
use super::schema::{Message, ModelOptions, Source, Stop, Types, Verdict, Violation, Warning};
use crate::search::Process;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Report {
    pub schema: u32,
    /// The version of x10mc that wrote the report.
    pub version: String,
    pub verdict: Verdict,
    pub states: u64,
    pub transitions: u64,
    /// How far from the start the breadth-first search is complete. Absent if nothing was explored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depth: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub types: Option<Types>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
    pub assumptions: Vec<String>,
    pub violations: Vec<Violation>,
    /// Why `verified` may say less than it seems to.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Warning>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coverage: Option<Coverage>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub simulation: Option<Simulation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replay: Option<Replay>,
    /// Why the input is invalid.
    pub errors: Vec<Message>,
    /// What `--fix` or `--annotate` printed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub program: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelOptions>,
    pub sources: Vec<Source>,
    #[serde(flatten)]
    pub outcomes: Option<Outcomes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Order>,
    /// By rank, for a search on several processes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub processes: Vec<Process>,
}

impl Report {
    /// Whether the program was run, and not only read.
    pub fn has_run(&self) -> bool {
        self.depth.is_some() || self.simulation.is_some() || self.replay.is_some()
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report has only strings for keys") + "\n"
    }
}
