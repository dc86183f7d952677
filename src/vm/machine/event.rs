//! What a machine tells a replay about the steps that it takes.

use super::{ActivityId, Heap, ObjectId};
use crate::model::Contact;
use crate::vm::analysis::Site;
use crate::vm::bytecode::{FunctionId, Meeting, Value};

#[derive(Clone, Debug)]
pub struct LogEntry {
    pub id: ActivityId,
    pub ordinal: u32,
    pub site: Site,
    pub is_atomic: bool,
    pub event: Event,
    /// Those in scope at the site, if they are watched.
    pub locals: Vec<(Local, Value)>,
    /// With those, for a thread.
    pub stack: Vec<Site>,
}

/// A variable of one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    pub depth: usize,
    pub function: FunctionId,
    /// Among the function's variables.
    pub index: usize,
}

/// A clock and one of its phases.
pub type Phase = (ObjectId, u32);

#[derive(Clone, Debug)]
pub enum Event {
    Spawned {
        id: ActivityId,
        ordinal: u32,
        label: Option<Value>,
        /// Its first argument.
        thread: Value,
        clocks: Vec<ObjectId>,
    },
    Ended {
        exception: Option<ObjectId>,
        finish: Option<ObjectId>,
        left: Vec<Phase>,
    },
    Threw(ObjectId),
    /// An exception was copied to another place.
    Copied {
        original: ObjectId,
        copy: ObjectId,
    },
    AwaitsFinish,
    Joined {
        finish: ObjectId,
    },
    Offered(Value),
    MadeClock(ObjectId),
    /// The phases are those that the step stopped holding up.
    Resumed(Vec<Phase>),
    Dropped(Phase),
    Advancing {
        resumed: Vec<Phase>,
        passed: Option<Vec<Phase>>,
    },
    EnteredBlock {
        is_when: bool,
    },
    GuardHeld,
    GuardFailed,
    LeftBlock,
    /// A step of a library synchroniser, with the function that the user called and its first argument.
    Primitive(Option<(FunctionId, Value)>),
    /// Within such a step, with the barrier or the thread.
    Met(Meeting, Value),
    Accessed {
        object: ObjectId,
        slot: usize,
        is_write: bool,
        value: Value,
        before: Value,
        is_alone: bool,
        is_in_library: bool,
    },
    /// The access just recorded races with the one in this visible step.
    Raced(u64),
    PublishedStatic(u32),
    ReadStatic(u32),
    Statement,
    Slept,
    Moved(u32),
    Printed(Value),
    SetExitCode(i32),
}

impl Event {
    /// What the event learns from other activities or tells them, apart from when they may go on.
    pub fn contact(&self, heap: &Heap) -> Option<Contact> {
        const EXCEPTIONS_AND_OFFERS: (u64, usize) = (u64::MAX, 0);
        let (location, is_write) = match *self {
            Event::Accessed { object, slot, is_write, .. } => ((heap[object].birth, slot), is_write),
            Event::Ended { exception: Some(_), .. } | Event::Offered(_) => (EXCEPTIONS_AND_OFFERS, true),
            Event::AwaitsFinish | Event::Joined { .. } => (EXCEPTIONS_AND_OFFERS, false),
            _ => return None,
        };
        Some(Contact { location, is_write })
    }
}
