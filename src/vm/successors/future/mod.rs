//! What an activity and its descendants may yet access, and which barriers they must pass first.
//!
//! It is found by running the rest of the activity's code on abstract values. Registers and
//! immutable fields are known; whatever is read from a mutable location is not. The result may name
//! too much, never too little.

mod accesses;
mod analysis;
mod domain;
mod instructions;
mod values;

use crate::vm::bytecode::Value;
use crate::vm::machine::{Access, Activity, Location, Machine, ObjectId};
use domain::Abstract;
use std::hash::{Hash, Hasher};

const ANY_OBJECT: ObjectId = u32::MAX;
const ANY_ELEMENT: u32 = u32::MAX;
/// Only of `Location::NEW_OBJECT`.
const ANY_FIELD: u32 = Location::FIRST_ELEMENT - 1;

pub struct Future {
    stages: Vec<Stage>,
    /// Whether the activity has a way to end other than by an exception.
    pub can_end: bool,
    /// Of all its accesses. It is all ones if it has wildcards or is unruly.
    pub signature: u64,
}

/// What may happen once some barriers have been passed.
#[derive(Default)]
struct Stage {
    barriers: Vec<ObjectId>,
    /// Sorted.
    accesses: Vec<Access>,
    has_wildcards: bool,
    /// It may hold the lock while others run, or depend on being woken, or was too long to follow.
    is_unruly: bool,
}

/// A location that is taken to keep its value. A future found that way holds up to and including the
/// first write to the location, and leaves out the guards that the value keeps false.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Steady {
    location: Location,
    value: Value,
}

impl Steady {
    pub fn new(location: Location, value: Value) -> Option<Steady> {
        (Abstract::of(value) != Abstract::Any).then_some(Steady { location, value })
    }
}

/// Its value is no floating-point number.
impl Eq for Steady {}

impl Hash for Steady {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let bits = match self.value {
            Value::Null | Value::Float(_) | Value::Double(_) => 0,
            Value::Boolean(truth) => truth.into(),
            Value::Byte(number) => number as u64,
            Value::Short(number) => number as u64,
            Value::Int(number) => number as u64,
            Value::Long(number) => number as u64,
            Value::UByte(number) => number.into(),
            Value::Char(number) | Value::UShort(number) => number.into(),
            Value::UInt(number) | Value::Literal(number) | Value::Ref(number) => number.into(),
            Value::ULong(number) => number,
        };
        (self.location, bits).hash(hasher);
    }
}

/// A bit for each location; the lowest is left free. Sets that share no bit are disjoint.
pub fn signature(accesses: &[Access]) -> u64 {
    let bit = |Location { object, slot }: Location| {
        let slot = if object == Location::NEW_OBJECT { 0 } else { slot };
        2 << (object.wrapping_mul(23).wrapping_add(slot) % 63)
    };
    accesses.iter().fold(0, |all, access| all | bit(access.location))
}

impl Future {
    pub fn of(machine: &Machine<'_>, activity: &Activity, steady: &[Steady]) -> Future {
        analysis::analyse(machine, activity, steady)
    }

    /// Whether it can conflict with `footprint` without passing one of `barriers`.
    pub fn conflicts(&self, footprint: &[Access], barriers: &[ObjectId]) -> bool {
        let mut reachable =
            self.stages.iter().filter(|stage| !stage.barriers.iter().any(|passed| barriers.contains(passed)));
        reachable.any(|stage| stage.conflicts_with_any(footprint))
    }

    /// What `conflicts` says whatever the barriers are, unless it depends on them.
    pub fn conflicts_regardless(&self, footprint: &[Access]) -> Option<bool> {
        let conflicting = self.stages.iter().filter(|stage| stage.conflicts_with_any(footprint));
        match conflicting.map(|stage| stage.barriers.len()).min() {
            None => Some(false),
            Some(0) => Some(true),
            Some(_) => None,
        }
    }
}

impl Stage {
    fn conflicts_with_any(&self, footprint: &[Access]) -> bool {
        self.is_unruly || footprint.iter().any(|&access| self.conflicts(access))
    }

    fn conflicts(&self, access: Access) -> bool {
        let conflicts_at = |location: Location| {
            let first = self.accesses.partition_point(|other| other.location < location);
            let mut there = self.accesses[first..].iter().take_while(|other| other.location == location);
            there.any(|other| other.kind.conflicts_with(access.kind))
        };
        let Location { object, slot } = access.location;
        let slot = if access.location.is_element() { ANY_ELEMENT } else { slot };
        conflicts_at(access.location)
            || object == Location::NEW_OBJECT && conflicts_at(Location { object, slot: ANY_FIELD })
            || self.has_wildcards
                && (conflicts_at(Location { object, slot }) || conflicts_at(Location { object: ANY_OBJECT, slot }))
    }
}
