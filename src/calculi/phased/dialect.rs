//! The two calculi, and the words in which they differ.

use super::term::Verb;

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

    pub(super) fn noun(self) -> &'static str {
        self.pick("clock", "phaser")
    }

    /// As in "has resumed clock `x`".
    pub(super) fn arrived(self) -> &'static str {
        self.pick("resumed", "arrived at")
    }

    pub(super) fn keyword(self, verb: Verb) -> &'static str {
        match verb {
            Verb::Arrive => self.pick("resume", "arrive"),
            Verb::Drop => "drop",
            Verb::Advance => "advance",
        }
    }
}
