//! The clocks and phasers calculi. Each has a folder for its rules; they share syntax, control, most typing rules, and the tools
//! built on those. A clock or a phaser is called a barrier here.

mod annotate;
mod audit;
mod calculus;
mod canonical;
mod clocks;
mod code;
mod complaint;
mod describe;
mod enumerate;
mod fix;
mod generate;
mod language;
mod lexer;
mod lower;
mod machine;
mod model;
mod mutate;
mod narration;
mod parser;
mod phasers;
mod printer;
mod program;
mod semantics;
mod state;
mod term;
#[cfg(test)]
mod tests;
mod typing;

pub use language::{CLOCKS, PHASERS};
#[cfg(test)]
use {calculus::Phased, program::Loaded};

use term::Verb;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Clocks,
    Phasers,
}

impl Dialect {
    fn pick<T>(self, for_clocks: T, for_phasers: T) -> T {
        match self {
            Dialect::Clocks => for_clocks,
            Dialect::Phasers => for_phasers,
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
