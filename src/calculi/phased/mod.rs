//! What the clocks and phasers calculi share: syntax, control, most typing rules, and the tools
//! built on those. A clock or a phaser is called a barrier here.

mod annotate;
mod audit;
mod calculus;
mod canonical;
pub(super) mod code;
mod complaint;
mod describe;
mod enumerate;
mod fix;
mod generate;
mod language;
mod lexer;
mod lower;
pub(super) mod machine;
mod model;
mod mutate;
mod narration;
mod parser;
mod printer;
mod program;
pub(super) mod state;
pub(super) mod term;
#[cfg(test)]
pub(super) mod tests;
mod typing;

pub use language::{CLOCKS, PHASERS};
#[cfg(test)]
pub use {calculus::Phased, program::Loaded};

use super::{clocks, phasers};
use crate::model::Rules;
use machine::Semantics;
use term::Verb;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Clocks,
    Phasers,
}

impl Dialect {
    pub(super) fn pick<T>(self, for_clocks: T, for_phasers: T) -> T {
        match self {
            Dialect::Clocks => for_clocks,
            Dialect::Phasers => for_phasers,
        }
    }

    fn semantics(self, rules: Rules) -> &'static dyn Semantics {
        match (self, rules) {
            (Dialect::Clocks, Rules::Repaired) => &clocks::Clocks(Rules::Repaired),
            (Dialect::Clocks, Rules::Published) => &clocks::Clocks(Rules::Published),
            (Dialect::Phasers, _) => &phasers::Phasers,
        }
    }

    fn noun(self) -> &'static str {
        self.pick("clock", "phaser")
    }

    /// As in "has resumed clock `x`".
    fn arrived(self) -> &'static str {
        self.pick("resumed", "arrived at")
    }

    fn keyword(self, verb: Verb) -> &'static str {
        match verb {
            Verb::Arrive => self.pick("resume", "arrive"),
            Verb::Drop => "drop",
            Verb::Advance => "advance",
        }
    }
}
