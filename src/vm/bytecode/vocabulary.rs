//! How a language speaks of what the machine does.

use super::{Meeting, Value};
use crate::model::{Finding, Hint};

pub trait Vocabulary: Sync + std::fmt::Debug {
    fn phrases(&self) -> &'static Phrases;

    /// A primitive or null.
    fn literal(&self, value: Value) -> String;

    /// The name by which a user knows the class with this `Class::name`.
    fn short_name<'n>(&self, class: &'n str) -> &'n str;

    /// The element that the source text `access` names when its index is `index`, if the rail has a name there.
    fn element(&self, access: &str, index: usize) -> Option<String>;

    /// The variable that is given the value of the expression after the source text `before`.
    fn assigned_variable<'t>(&self, before: &'t str) -> Option<&'t str>;

    /// `None` if the language has no advice on it.
    fn hint(&self, diagnosis: Diagnosis<'_>) -> Option<Hint>;

    /// What an activity does in a step of the library function with this name, or else of its own code.
    fn step_in(&self, function: Option<&str>) -> String {
        format!("calls {}", function.unwrap_or("the library"))
    }

    /// The name of a thread that is started with the text `label`, after `earlier` others were.
    fn thread_name(&self, label: &str, _earlier: u32) -> String {
        label.into()
    }

    /// What a step that has just been taken has done at a barrier.
    fn meeting(&self, _role: Meeting, _objects: &dyn Objects, _barrier: Value) -> Option<String> {
        None
    }

    /// For a language with threads: says in its own terms who waits for what, and adds hints.
    fn explain(&self, _scene: &Scene<'_>, _finding: &mut Finding) {}
}

/// The end of a failed execution.
pub struct Scene<'s> {
    pub objects: &'s dyn Objects,
    /// In the order of their starts.
    pub participants: Vec<Participant<'s>>,
    /// The steps of the library, in their order.
    pub calls: Vec<Call<'s>>,
}

pub trait Objects {
    fn field(&self, object: Value, name: &str) -> Option<Value>;
}

#[derive(Default)]
pub struct Participant<'s> {
    pub name: &'s str,
    pub thread: Value,
    pub is_alive: bool,
    pub is_daemon: bool,
    /// The call in which it stands.
    pub next: Option<Call<'s>>,
}

#[derive(Clone, Copy)]
pub struct Call<'s> {
    /// Among the participants.
    pub caller: usize,
    pub function: &'s str,
    /// The first argument.
    pub receiver: Value,
    pub line: u32,
    /// In the trace.
    pub step: usize,
}

/// Each that starts with a verb follows the name of an activity.
pub struct Phrases {
    /// The keywords that label the edges of a state graph. Activities are named after the first.
    pub spawn: &'static str,
    pub block: &'static str,
    pub guarded_block: &'static str,

    pub runs_block: &'static str,
    pub passes_guard: &'static str,
    pub leaves_block: &'static str,
    pub awaits_guard: &'static str,
    pub awaits_lock: &'static str,

    pub reaches_join: &'static str,
    pub awaits_children: &'static str,
    pub joins: &'static str,
    /// Comes before the name of an exception.
    pub finish_holds_exception: &'static str,

    pub clock: &'static str,
    /// These come before clocks or their phases.
    pub resumes: &'static str,
    pub drops: &'static str,
    pub advances_to: &'static str,
    pub awaits_phase: &'static str,

    pub a_rail: &'static str,
    /// Names the feature, which is not supported.
    pub sets_shared_constant: &'static str,
    pub has_places: bool,
}

/// A pattern that the machine has seen in a failed execution. Activities and clocks have their names.
pub enum Diagnosis<'a> {
    /// `holder` holds up `clock` while its finish waits for `child`, which waits for the clock.
    ClockHeldAtFinish {
        holder: &'a str,
        clock: &'a str,
        child: &'a str,
    },
    /// Two activities of a ring, each with the clock that it waits for.
    OppositeClockOrder([(&'a str, &'a str); 2]),
    /// `writer` has changed what the guard of `waiter` reads, outside any block.
    PlainWriteToGuard {
        writer: &'a str,
        location: &'a str,
        line: u32,
        waiter: &'a str,
    },
    /// `activity` makes a racing access after it has resumed `clock`.
    EarlyResume {
        activity: &'a str,
        clock: &'a str,
        access: LineAccess,
    },
    /// Members of `clock` race within one phase. The access on the earlier line comes first.
    RaceInPhase {
        clock: &'a str,
        phase: u32,
        accesses: [LineAccess; 2],
    },
    /// `activity` has thrown the exception for a misused clock, with this message.
    ClockUse {
        activity: &'a str,
        message: &'a str,
    },
    Sleep {
        activity: &'a str,
        line: u32,
    },
}

#[derive(Clone, Copy)]
pub struct LineAccess {
    pub is_write: bool,
    pub line: u32,
}
