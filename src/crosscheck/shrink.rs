//! From a program that refutes a theorem to a minimal one.

use super::{Calculus, Flaw, Property};
use crate::search::Options;

/// Flaws with the same key are reported together. Errors and deadlocks of one cause are one group,
/// since both make the type system unsound.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Group {
    pub is_safe: bool,
    pub cause: String,
}

impl Group {
    pub fn of(flaw: &Flaw) -> Group {
        Group { is_safe: flaw.property == Property::Preservation, cause: flaw.cause.clone() }
    }
}

/// Simplifies `program` until none of its simpler variants has a flaw of this group, or `stop` holds.
pub fn minimise<C: Calculus>(
    calculus: &C,
    mut program: C::Program,
    group: &Group,
    options: &Options,
    stop: impl Fn() -> bool,
) -> C::Program {
    let is_in_group = |variant: &C::Program| {
        let flaw = calculus.examine(variant, options).ok().and_then(|examination| examination.flaw);
        flaw.is_some_and(|flaw| Group::of(&flaw) == *group)
    };
    while let Some(simpler) = calculus.shrink(&program).into_iter().take_while(|_| !stop()).find(is_in_group) {
        program = simpler;
    }
    program
}
