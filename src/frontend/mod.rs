//! What a language offers to the commands. Nothing here knows a language.

mod abilities;
mod compiled;
mod language;
mod options;
mod proving;

pub use abilities::{Annotatable, Checkable, Fixable, Observable, Ordered};
pub use compiled::Compiler;
pub use language::{Guest, Language, LibraryMember, Loader, Loading};
pub use options::{CrosscheckOptions, LoadOptions, Particular};
pub use proving::{ProofAttempt, Provable};
