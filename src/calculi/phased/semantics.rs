//! The machine with the rules of a program's dialect.

use super::code::Code;
use super::machine::{Machine, Semantics};
use super::typing::Switches;
use super::{Dialect, clocks, phasers};
use crate::model::{Reductions, Rules};

pub fn machine(code: &Code, switches: Switches, reductions: Reductions) -> Machine<'_> {
    let semantics: &'static dyn Semantics = match (code.dialect, switches.rules) {
        (Dialect::Clocks, Rules::Repaired) => &clocks::Clocks(Rules::Repaired),
        (Dialect::Clocks, Rules::Published) => &clocks::Clocks(Rules::Published),
        (Dialect::Phasers, _) => &phasers::Phasers,
    };
    Machine::new(code, semantics, switches, reductions)
}
