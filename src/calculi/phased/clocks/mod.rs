//! The calculus of "Types for X10 Clocks". Its syntax and its type checker are in [`super::phased`].

#[cfg(test)]
mod counters;
mod rules;
#[cfg(test)]
mod tests;

pub use rules::Clocks;

use crate::crosscheck::Vocabulary;

pub const VOCABULARY: Vocabulary = Vocabulary {
    language: "clocks",
    is_audited: true,
    premises: &[
        "T-value.held",
        "T-resume.held",
        "T-resume.unresumed",
        "T-drop.held",
        "T-next.resumed",
        "T-clock-seq.held",
        "T-clock-seq.distinct",
        "T-async.inherits",
        "T-async.drops",
        "T-finish.isolated",
        "T-finish.drops",
        "T-program.drops",
        "T-loop.invariant",
        "T-if.effect",
        "T-if.type",
    ],
    typing_rules: &[
        "T-value",
        "T-make",
        "T-resume",
        "T-drop",
        "T-next",
        "T-async",
        "T-clock-seq",
        "T-finish",
        "T-let",
        "T-call",
        "T-loop",
        "T-if",
    ],
    reduction_rules: &[
        "R-make",
        "R-resume",
        "R-drop",
        "R-next",
        "R-async",
        "R-finish",
        "R-join",
        "R-let-val",
        "R-call",
        "R-loop",
        "R-if",
    ],
};
