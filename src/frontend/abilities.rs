//! What can be asked of a loaded program, a trait for each thing that a language may lack.

use crate::model::TypeVerdict;
use crate::order::{Execution, Lines};
use crate::schedule::{Replayed, Sampling, Saved, Simulation};
use crate::search::{Budget, Options, Outcome};
use crate::source::{Diagnostic, SourceMap, Span};

/// A program without syntax or name errors.
pub trait Checkable {
    fn types(&self) -> TypeVerdict;

    fn explore(&self, sources: &SourceMap, options: &Options) -> Outcome;

    fn simulate(&self, sources: &SourceMap, sampling: Sampling, options: &Options) -> Simulation;

    fn replay(&self, sources: &SourceMap, saved: &Saved, budget: &Budget) -> Replayed;
}

/// For `hb`.
pub trait Ordered: Checkable {
    fn any_execution(&self, sources: &SourceMap, budget: &Budget) -> Execution;

    /// Where its actions start.
    fn statements(&self) -> Vec<Span>;

    /// Ends at a violation exactly if two activities can be about to run one of the lines each.
    fn side_by_side(&self, sources: &SourceMap, lines: Lines, options: &Options) -> Outcome;
}

/// For `outcomes`.
pub trait Observable: Checkable {
    fn scheduled_execution(&self, sources: &SourceMap, schedule: &[(u32, u32)], budget: &Budget) -> Execution;

    /// Whether each activity's observed variables end alike in all executions, if that can be told.
    fn has_fixed_owners(&self, sources: &SourceMap, budget: &Budget) -> Option<bool>;
}

/// For `check --fix`.
pub trait Fixable {
    /// The text of a well-typed repair, or the type errors that cannot be repaired.
    fn fix(&self) -> Result<String, Vec<Diagnostic>>;
}

/// For `check --annotate`.
pub trait Annotatable: Checkable {
    /// The text with what was inferred, or the type errors that prevent it.
    fn annotate(&self) -> Result<String, Vec<Diagnostic>>;
}
