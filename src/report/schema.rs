//! The parts that reports share, as JSON has them. Within one schema, fields are added but never changed or removed.

use crate::model::{Account, Effects, Kind, Mistake};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const SCHEMA: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Verified = 0,
    Violation = 1,
    Invalid = 2,
    Inconclusive = 3,
    Unsupported = 4,
}

impl Verdict {
    pub fn exit_code(self) -> u8 {
        self as u8
    }
}

/// What kept a search from being complete, other than a violation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stop {
    pub reason: StopReason,
    #[serde(flatten)]
    pub message: Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StopReason {
    MaxStates,
    MaxMemory,
    Timeout,
    Interrupt,
    ModelLimit,
    /// Another process of the search was lost, or never appeared.
    Peer,
    Unsupported,
    /// The solver of `prove` is missing or gave no answer.
    Solver,
    /// `prove` suspects a race that the explorer did not find.
    Unconfirmed,
    /// `simulate` has made all its runs.
    Runs,
    InternalError,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Warning {
    pub kind: WarningKind,
    #[serde(flatten)]
    pub message: Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum WarningKind {
    AssertionNeverRan,
    NoActivitySpawned,
    LittleRan,
    ExceptionNeverSeen,
}

impl WarningKind {
    pub fn name(self) -> &'static str {
        match self {
            WarningKind::AssertionNeverRan => "assertion-never-ran",
            WarningKind::NoActivitySpawned => "no-activity-spawned",
            WarningKind::LittleRan => "little-ran",
            WarningKind::ExceptionNeverSeen => "exception-never-seen",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Types {
    pub verdict: Typing,
    /// The type errors, or why the program is outside the fragment.
    pub messages: Vec<Message>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Typing {
    WellTyped,
    IllTyped,
    OutsideFragment,
}

/// A remark about the input. Its own place is that of its first label.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message {
    pub message: String,
    #[serde(flatten)]
    pub place: Option<Place>,
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Label {
    pub text: String,
    #[serde(flatten)]
    pub place: Place,
}

/// Lines and columns count from 1, and columns count characters. The end is just past the last one.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Violation {
    pub kind: Kind,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// The sizes at which `prove` found it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parameters: Option<BTreeMap<String, i64>>,
    pub marks: Vec<Mark>,
    pub waits: Vec<Wait>,
    /// Activities of which each waits for the next, and the last for the first.
    pub cycle: Vec<String>,
    pub notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hints: Vec<Hint>,
    pub trace: Vec<Step>,
    /// The index of the first step of the part of a livelock's trace that repeats.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loop_start: Option<usize>,
    /// The choices that drive the unreduced model along the trace, as (choice, times in a row).
    pub schedule: Vec<(u32, u32)>,
    /// The number of those choices before a livelock's loop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lead_in: Option<u64>,
    #[serde(default, skip_serializing_if = "Account::is_whole")]
    pub account: Account,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hint {
    pub mistake: Mistake,
    pub advice: String,
}

/// A place at fault.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mark {
    pub activity: String,
    #[serde(flatten)]
    pub place: Option<Place>,
    pub action: String,
    /// Its index in the trace. Absent if it is what the activity would do next.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Wait {
    pub activity: String,
    #[serde(flatten)]
    pub place: Option<Place>,
    pub reason: String,
    pub blockers: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    pub activity: String,
    #[serde(flatten)]
    pub place: Option<Place>,
    pub action: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<Link>,
    #[serde(flatten)]
    pub effects: Effects,
    /// It has no bearing on the failure.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub aside: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Link {
    Spawns(String),
    Joins(String),
    Arrives(String),
    Passes(String),
}

impl Link {
    pub fn spawned(&self) -> Option<&str> {
        if let Link::Spawns(child) = self { Some(child) } else { None }
    }
}

/// The options that define the model, as given on the command line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModelOptions {
    pub language: String,
    pub paths: Vec<String>,
    pub source_path: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub class_path: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timeouts: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub spurious_wakeups: bool,
    pub defines: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub main: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dialect: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ifdef: Vec<String>,
    pub arguments: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stdin: Option<String>,
    /// Unless it is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub places: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub processors: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rules: Option<String>,
    pub reduce: Vec<String>,
    pub ignore: Vec<Kind>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub file: String,
    /// Of the decoded text, so that neither encoding nor line ends change it.
    pub sha256: String,
}
