//! The form in which the search sees a model: states as short vectors of words.

use super::{Budget, Portable, StateEdge};
use crate::model::{Account, Counterexample, Finding, Kind, Mark};
use crate::source::{Diagnostic, Span};
use serde::{Deserialize, Serialize};

/// A state is a non-empty vector of words below 2^31, usually ids of interned parts. Ids differ
/// between runs, so nothing but equality may depend on them: not the order of successors, not the
/// order of words. The first word should be the one that varies most.
pub trait Successors: Sync {
    /// Caches and buffers of one thread.
    type Worker: Send;

    /// Whether a state that can never end is a violation.
    const MUST_END: bool;

    fn worker(&self) -> Self::Worker;

    fn initial(&self) -> Vec<u32>;

    /// Once the budget is spent, successors may be missing, but every fault is real.
    fn expand(&self, worker: &mut Self::Worker, state: &[u32], breadth: Breadth, budget: &Budget, out: &mut Expansion);

    /// Whether `expand` tests the claims of its reductions. The search then tests its own.
    fn is_audited(&self) -> bool {
        false
    }
}

/// All that a search needs: beside the successors, how to store a state and how to tell of it.
pub trait PackedModel: Successors + Portable {
    /// A state together with the names that people know its parts by.
    type Cursor;

    /// Replays `path` on the unreduced model, and checks that it shows `fault`. It may use the overtime
    /// of the search's budget, and gives a shorter account if that does not suffice.
    fn explain(&self, path: &Path, fault: &Fault, budget: &Budget) -> Result<Counterexample, String>;

    fn start(&self) -> Self::Cursor;

    fn follow(&self, cursor: &Self::Cursor, choice: u32, budget: &Budget) -> (Self::Cursor, StateEdge);

    fn summary(&self, cursor: &Self::Cursor) -> String;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breadth {
    /// The model may leave out steps that can be put off.
    Reduced,
    /// The same, but it should spend no time on finding them. It takes at least the steps of `Reduced`.
    Hasty,
    Full,
}

/// The identity of a violation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Fault {
    pub kind: Kind,
    pub places: Vec<Span>,
    /// Makes this no violation, but something else that a path is wanted to.
    pub result: Option<Named>,
}

/// Values with their names.
pub type Named = Vec<Reading>;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Reading {
    pub name: String,
    pub text: String,
    /// Tells apart the values that have the same text.
    pub exact: String,
    /// Executions with this reading can still differ in what was sorted.
    pub sorted: Option<Sorted>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Sorted {
    /// The different values of variables that several activities have made.
    Variables,
    /// Those that a finish has gathered.
    Exceptions,
}

impl Fault {
    pub fn new(kind: Kind, mut places: Vec<Span>) -> Fault {
        places.sort();
        places.dedup();
        Fault { kind, places, result: None }
    }

    pub fn of(finding: &Finding) -> Fault {
        let marks = finding.marks.iter().map(|mark| mark.span);
        Fault::new(finding.kind, marks.chain(finding.waits.iter().map(|wait| wait.span)).flatten().collect())
    }

    /// All that can be said without an execution.
    pub fn untold(&self) -> Counterexample {
        let (message, deed) = match self.kind {
            Kind::DataRace => ("nothing orders two accesses to one location", "makes one of them"),
            Kind::ClockError => ("a clock or phaser is used against its rules", "uses it"),
            Kind::LockError => ("a lock is used against its rules", "uses it"),
            Kind::Assertion => ("an assertion fails", "fails it"),
            Kind::UncaughtException => ("an exception is never caught", "makes it"),
            Kind::Deadlock => ("activities wait for ever", "waits"),
            Kind::Livelock => ("the program can go on, but can never end", "goes on"),
            Kind::ExitCode => ("the program ends with a non-zero exit code", "sets it"),
        };
        let mark = |&span| Mark { activity: "an activity".into(), text: deed.into(), span: Some(span), step: None };
        let finding = Finding { marks: self.places.iter().map(mark).collect(), ..Finding::new(self.kind, message) };
        let (trace, loop_start, schedule, lead_in) = Default::default();
        Counterexample { finding, trace, loop_start, schedule, lead_in, account: Account::PlaceOnly }
    }

    /// Sorts after every violation.
    pub fn result(values: Named, places: Vec<Span>) -> Fault {
        Fault { result: Some(values), ..Fault::new(Kind::ExitCode, places) }
    }
}

/// Why a step could not be taken to its end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Obstacle {
    Unsupported(Diagnostic),
    Bound(Diagnostic),
    /// The audit found a claim of a reduction to be false. The message names the claim.
    Breach(Diagnostic),
}

impl Obstacle {
    /// A total order, so that every run reports the same obstacle.
    pub(super) fn rank(&self) -> impl Ord + '_ {
        match self {
            Obstacle::Breach(why) => (0, &why.labels, &why.message),
            Obstacle::Unsupported(why) => (1, &why.labels, &why.message),
            Obstacle::Bound(why) => (2, &why.labels, &why.message),
        }
    }
}

/// Choices from the initial state.
#[derive(Clone, Debug, Default)]
pub struct Path {
    pub choices: Vec<u32>,
    /// The index from which the choices form a loop.
    pub loop_start: Option<usize>,
}

/// Whether steps were put off for an activity that never ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Starving {
    #[default]
    No,
    /// It is in the middle of a long computation.
    Perhaps,
    /// It has no way to end.
    Likely,
}

/// All that follows from one state.
#[derive(Debug, Default)]
pub struct Expansion {
    words: Vec<u32>,
    /// The choice that leads to each successor, and where its words end.
    successors: Vec<(u32, usize)>,
    /// Each with the choice that shows it, unless it lies in the state itself.
    pub faults: Vec<(Fault, Option<u32>)>,
    pub obstacles: Vec<Obstacle>,
    /// Some steps were put off.
    pub is_partial: bool,
    /// How many of those `Breadth::Hasty` would have taken.
    pub put_off: u64,
    pub starving: Starving,
    /// A step showed that the model leaves out interleavings that matter.
    pub is_too_coarse: bool,
}

impl Expansion {
    pub fn clear(&mut self) {
        let Expansion { words, successors, faults, obstacles, is_partial, put_off, starving, is_too_coarse } = self;
        words.clear();
        successors.clear();
        faults.clear();
        obstacles.clear();
        (*is_partial, *put_off, *starving, *is_too_coarse) = Default::default();
    }

    /// Adds the successor whose words `write` appends.
    #[inline]
    pub fn push(&mut self, choice: u32, write: impl FnOnce(&mut Vec<u32>)) {
        write(&mut self.words);
        self.successors.push((choice, self.words.len()));
    }

    /// For a model that adds a last word to the states of another: all that the other has found.
    pub fn take_over(&mut self, other: &mut Expansion, last_word: u32) {
        std::mem::swap(self, other);
        std::mem::swap(&mut self.words, &mut other.words);
        std::mem::swap(&mut self.successors, &mut other.successors);
        for (choice, state) in other.successors() {
            self.push(choice, |words| words.extend(state.iter().chain([&last_word])));
        }
    }

    pub fn last_successor(&self) -> Option<(u32, &[u32])> {
        let (&(choice, end), earlier) = self.successors.split_last()?;
        Some((choice, &self.words[earlier.last().map_or(0, |before| before.1)..end]))
    }

    #[inline]
    pub fn successors(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let mut start = 0;
        self.successors.iter().map(move |&(choice, end)| (choice, &self.words[std::mem::replace(&mut start, end)..end]))
    }
}

/// Choices as (choice, times in a row).
pub fn run_lengths(choices: &[u32]) -> Vec<(u32, u32)> {
    choices.chunk_by(u32::eq).map(|run| (run[0], run.len() as u32)).collect()
}
