//! What a machine tells a replay about the steps that it takes.

use super::{ActivityId, ObjectId};
use crate::x10::bytecode::{FunctionId, Value};
use crate::x10::code::Site;

#[derive(Clone, Debug)]
pub struct Record {
    pub ordinal: u32,
    pub site: Site,
    pub is_atomic: bool,
    pub event: Event,
}

/// A clock and one of its phases.
pub type Phase = (ObjectId, u32);

#[derive(Clone, Debug)]
pub enum Event {
    Spawned {
        id: ActivityId,
        ordinal: u32,
        label: Option<Value>,
        clocks: Vec<ObjectId>,
    },
    Ended {
        exception: Option<ObjectId>,
        finish: Option<ObjectId>,
        left: Vec<Phase>,
    },
    Threw(ObjectId),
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
    GuardFailed,
    LeftBlock,
    /// A step of a library synchroniser, by the library function that the user called.
    Primitive(FunctionId),
    Accessed {
        object: ObjectId,
        slot: usize,
        is_write: bool,
        value: Value,
        is_alone: bool,
        is_in_library: bool,
    },
    /// The access just recorded races with the one in this visible step.
    Raced(u64),
    PublishedStatic(u32),
    ReadStatic(u32),
    Statement,
    Moved(u32),
    Printed(Value),
    SetExitCode(i32),
}
