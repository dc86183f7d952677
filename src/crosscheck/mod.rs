//! A type system against the explorer, on many programs. Nothing here knows a language.

mod calculus;
mod campaign;
mod examine;
mod shrink;
mod summary;

pub use calculus::{Audited, Calculus, Random, RuleCounts, Vocabulary};
pub use campaign::{Crosscheck, Plan};
pub use examine::{Examination, Flaw, Property, examine};
pub use summary::{Class, Counts, Example, Source, Summary, Witness};
