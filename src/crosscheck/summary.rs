//! The results of a cross-check.

use super::{Examination, Flaw, Property, RuleCounts, Vocabulary};
use crate::model::TypeVerdict;
use crate::search::Limit;
use crate::source::SourceMap;
use serde::Serialize;

/// All that was found for one calculus.
#[derive(Clone, Debug)]
pub struct Summary {
    pub vocabulary: Vocabulary,
    pub counts: Vec<(Source, Counts)>,
    /// Each file by name.
    pub files: Vec<(String, Class)>,
    /// One for each cause.
    pub witnesses: Vec<Witness>,
    /// The smallest programs that are ill typed but safe.
    pub imprecise: Vec<Example>,
    /// The smallest programs whose search did not end.
    pub inconclusive: Vec<Example>,
    pub rules: RuleCounts,
    /// Why some programs were never looked at.
    pub stopped: Option<Limit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Files,
    Enumerated,
    Random,
}

/// How the two verdicts on a program compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Class {
    WellTypedSafe,
    IllTypedUnsafe,
    IllTypedSafe,
    WellTypedUnsafe,
    OutsideFragment,
    Inconclusive,
}

impl Class {
    pub(super) fn of(Examination { types, outcome, .. }: &Examination) -> Class {
        let is_unsafe = !outcome.counterexamples.is_empty();
        match types {
            TypeVerdict::OutsideFragment(_) | TypeVerdict::Untyped => Class::OutsideFragment,
            _ if !is_unsafe && !outcome.is_verified() => Class::Inconclusive,
            TypeVerdict::WellTyped if is_unsafe => Class::WellTypedUnsafe,
            TypeVerdict::WellTyped => Class::WellTypedSafe,
            TypeVerdict::IllTyped(_) if is_unsafe => Class::IllTypedUnsafe,
            TypeVerdict::IllTyped(_) => Class::IllTypedSafe,
        }
    }
}

/// Numbers of distinct programs, and of their states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Counts {
    pub programs: u64,
    pub well_typed_safe: u64,
    pub ill_typed_unsafe: u64,
    pub ill_typed_safe: u64,
    pub well_typed_unsafe: u64,
    pub outside_fragment: u64,
    pub inconclusive: u64,
    /// Those of `inconclusive` that are well typed.
    pub well_typed_inconclusive: u64,
    /// Those of `well_typed_unsafe` that deadlock.
    pub progress_failures: u64,
    /// Well-typed programs that reach an untypable state but no violation.
    pub preservation_failures: u64,
    /// Those of `well_typed_safe` in which an activity waits for another.
    pub synchronising: u64,
    pub states: u64,
}

impl Counts {
    pub fn merge(&mut self, other: &Counts) {
        *self = Counts {
            programs: self.programs + other.programs,
            well_typed_safe: self.well_typed_safe + other.well_typed_safe,
            ill_typed_unsafe: self.ill_typed_unsafe + other.ill_typed_unsafe,
            ill_typed_safe: self.ill_typed_safe + other.ill_typed_safe,
            well_typed_unsafe: self.well_typed_unsafe + other.well_typed_unsafe,
            outside_fragment: self.outside_fragment + other.outside_fragment,
            inconclusive: self.inconclusive + other.inconclusive,
            well_typed_inconclusive: self.well_typed_inconclusive + other.well_typed_inconclusive,
            progress_failures: self.progress_failures + other.progress_failures,
            preservation_failures: self.preservation_failures + other.preservation_failures,
            synchronising: self.synchronising + other.synchronising,
            states: self.states + other.states,
        };
    }

    pub(super) fn add(&mut self, examination: &Examination) {
        let class = Class::of(examination);
        let broken = examination.flaw.as_ref().map(|flaw| flaw.property);
        self.programs += 1;
        *match class {
            Class::WellTypedSafe => &mut self.well_typed_safe,
            Class::IllTypedUnsafe => &mut self.ill_typed_unsafe,
            Class::IllTypedSafe => &mut self.ill_typed_safe,
            Class::WellTypedUnsafe => &mut self.well_typed_unsafe,
            Class::OutsideFragment => &mut self.outside_fragment,
            Class::Inconclusive => &mut self.inconclusive,
        } += 1;
        self.well_typed_inconclusive +=
            u64::from(class == Class::Inconclusive && examination.types == TypeVerdict::WellTyped);
        self.progress_failures += u64::from(broken == Some(Property::Progress));
        self.preservation_failures += u64::from(broken == Some(Property::Preservation));
        self.synchronising += u64::from(class == Class::WellTypedSafe && examination.synchronises);
        self.states += examination.outcome.states;
    }
}

/// A minimal program that refutes a theorem.
#[derive(Clone, Debug)]
pub struct Witness {
    /// How many programs had a flaw of this cause.
    pub programs: u64,
    pub size: usize,
    /// A name for its file.
    pub name: String,
    pub text: String,
    /// Holds `text`, to which the flaw's trace refers.
    pub sources: SourceMap,
    pub flaw: Flaw,
}

#[derive(Clone, Debug, Serialize)]
pub struct Example {
    pub size: usize,
    pub program: String,
    /// The type error, or why the search did not end.
    pub reason: String,
}
