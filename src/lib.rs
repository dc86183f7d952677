//! A model checker for clocked parallel programs.
//!
//! The `x10mc` command checks X10 programs and three calculi. The library checks a system of your
//! own: implement [`Model`] and call [`explore`].

mod calculi;
mod cli;
mod crosscheck;
mod model;
mod order;
mod report;
mod search;
mod source;
mod x10;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use model::{Counterexample, Finding, Kind, Link, Mark, Model, Step, Wait};
pub use search::{End, Limit, Options, Outcome, explore};
pub use source::Span;
