//! The calculus of "Coordinating Phased Activities while Maintaining Progress". Its syntax and its
//! type checker are in [`super::phased`].

mod differences;
mod rules;
#[cfg(test)]
mod tests;

pub use rules::Phasers;

use crate::crosscheck::Vocabulary;

pub const VOCABULARY: Vocabulary = Vocabulary {
    language: "phasers",
    is_audited: true,
    premises: &[
        "T-val.held",
        "T-phaser.number",
        "T-arrive.held",
        "T-arrive.unarrived",
        "T-drop.held",
        "T-await.arrived",
        "T-skip.arrived",
        "T-advance.held",
        "T-advance.arrived",
        "T-advance.infinite",
        "T-bound-cons.held",
        "T-bound-cons.distinct",
        "T-bound-cons.number",
        "T-bound-cons.infinite",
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
        "T-val",
        "T-phaser",
        "T-arrive",
        "T-drop",
        "T-await",
        "T-skip",
        "T-advance",
        "T-async",
        "T-bound-cons",
        "T-finish",
        "T-let",
        "T-call",
        "T-loop",
        "T-if",
    ],
    reduction_rules: &[
        "R-phaser",
        "R-arrive",
        "R-drop",
        "R-await",
        "R-skip",
        "R-advance",
        "R-async",
        "R-finish",
        "R-join",
        "R-let",
        "R-call",
        "R-loop",
        "R-if",
    ],
};
