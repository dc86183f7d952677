//! Violations and the executions that lead to them.

use super::{Contact, Effects, Hint};
use crate::source::Span;
use serde::{Deserialize, Serialize};

/// The kinds of violation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// Two unordered accesses to one location, one of them a write and one of them plain.
    DataRace,
    /// A clock or phaser was used against its rules.
    ClockError,
    /// A lock was used against its rules.
    LockError,
    /// An assertion failed.
    Assertion,
    /// An exception was never caught.
    UncaughtException,
    /// Activities wait for ever.
    Deadlock,
    /// The program can go on, but can never end.
    Livelock,
    /// The program ended with a non-zero exit code.
    ExitCode,
}

impl Kind {
    pub(crate) const ALL: [Kind; 8] = [
        Kind::DataRace,
        Kind::ClockError,
        Kind::LockError,
        Kind::Assertion,
        Kind::UncaughtException,
        Kind::Deadlock,
        Kind::Livelock,
        Kind::ExitCode,
    ];

    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Kind::DataRace => "data-race",
            Kind::ClockError => "clock-error",
            Kind::LockError => "lock-error",
            Kind::Assertion => "assertion",
            Kind::UncaughtException => "uncaught-exception",
            Kind::Deadlock => "deadlock",
            Kind::Livelock => "livelock",
            Kind::ExitCode => "exit-code",
        }
    }
}

/// One step of one activity.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// A name that no other activity of the execution has.
    pub activity: String,
    /// What the activity does.
    pub action: String,
    /// Where it does it.
    pub(crate) span: Option<Span>,
    /// The reduction rule applied, in a calculus.
    pub rule: Option<String>,
    /// How the step is ordered with other activities.
    pub links: Vec<Link>,
    pub(crate) effects: Effects,
    /// Absent if they are not known. Then no step of the trace is taken to be beside the point.
    pub(crate) contacts: Option<Vec<Contact>>,
}

impl Step {
    /// A step without a rule or links.
    pub fn new(activity: impl Into<String>, action: impl Into<String>) -> Step {
        Step { activity: activity.into(), action: action.into(), ..Step::default() }
    }
}

/// An ordering between a step and other activities.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Link {
    /// The step starts the activity of this name.
    Spawns(String),
    /// The step follows the end of the activity of this name.
    Joins(String),
    /// The step stops holding up the barrier of this name, such as `c, phase 1`.
    Arrives(String),
    /// The step follows every arrival at the barrier of this name.
    Passes(String),
}

/// What is wrong in a state. A search reports one finding of each kind, at most.
// In the built-in languages, findings whose marks and waits have different places are distinct too.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The kind of violation.
    pub kind: Kind,
    /// One line that says what is wrong.
    pub message: String,
    /// The rule broken, in a calculus.
    pub rule: Option<String>,
    /// The places at fault, such as the two accesses of a race.
    pub marks: Vec<Mark>,
    /// The activities that cannot go on.
    pub waits: Vec<Wait>,
    /// Further remarks.
    pub notes: Vec<String>,
    pub(crate) hints: Vec<Hint>,
}

impl Finding {
    /// A finding with nothing but its message.
    pub fn new(kind: Kind, message: impl Into<String>) -> Finding {
        let (marks, waits, notes, hints) = Default::default();
        Finding { kind, message: message.into(), rule: None, marks, waits, notes, hints }
    }
}

/// A place at fault.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// The activity at that place.
    pub activity: String,
    /// What it does there.
    pub text: String,
    /// The place.
    pub(crate) span: Option<Span>,
    /// The index of that step in the trace. Without one, the fault lies in what the activity would
    /// do after its last step.
    pub step: Option<usize>,
}

/// An activity that cannot go on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wait {
    /// Who waits.
    pub activity: String,
    /// For what, such as `waits for clock c to leave phase 1`.
    pub reason: String,
    /// Where.
    pub(crate) span: Option<Span>,
    /// The activities that would have to act first, where they are known.
    pub blockers: Vec<String>,
}

/// A violation with an execution that was replayed to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// What is wrong at the end of the trace.
    pub finding: Finding,
    /// The steps from the initial state. If a limit on time or memory left no room to find them,
    /// there are none, and the finding gives only its kind.
    pub trace: Vec<Step>,
    /// For a livelock, the index of the first step of the part that repeats.
    pub(crate) loop_start: Option<usize>,
    /// The choices that drive the unreduced model along the trace, as (choice, times in a row).
    pub(crate) schedule: Vec<(u32, u32)>,
    /// For a livelock, the number of those choices before its loop.
    pub(crate) lead_in: Option<u64>,
    pub(crate) account: Account,
}

/// How much a limit left of a counterexample.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Account {
    #[default]
    Whole,
    Unminimised,
    ScheduleOnly,
    PlaceOnly,
}

impl Account {
    pub fn is_whole(&self) -> bool {
        *self == Account::Whole
    }

    /// What is missing, in words.
    pub fn note(self) -> Option<&'static str> {
        match self {
            Account::Whole => None,
            Account::Unminimised => Some("a limit was reached before the trace was minimised"),
            Account::ScheduleOnly => Some(
                "a limit was reached before the trace was built; `--format json` has the schedule for `x10mc replay`",
            ),
            Account::PlaceOnly => Some("a limit was reached before the way here was found, so there is no trace"),
        }
    }
}
