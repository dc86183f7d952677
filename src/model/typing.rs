//! What a type system says about a program.

use crate::source::Diagnostic;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeVerdict {
    WellTyped,
    /// Its compiler has accepted it, and its language has no types for synchronisation.
    Untyped,
    IllTyped(Vec<Diagnostic>),
    /// The type system cannot follow the program, for this reason.
    OutsideFragment(Diagnostic),
}
