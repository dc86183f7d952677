//! A model checker for clocked parallel programs.
//!
//! The `x10mc` command checks X10 programs and three calculi. The library checks a system of your
//! own: implement [`Model`] and call [`explore`]. `examples/peterson.rs` is a longer example.
//!
//! ```
//! use x10mc::{Finding, Kind, Model, Options, Step, explore};
//!
//! /// Two customers each look at the last ticket, and then take it.
//! struct Shop;
//!
//! impl Model for Shop {
//!     /// The tickets left, and the steps that each customer has taken.
//!     type State = (i8, [u8; 2]);
//!     /// Whose turn it is.
//!     type Action = usize;
//!
//!     fn initial(&self) -> Self::State {
//!         (1, [0, 0])
//!     }
//!
//!     fn actions(&self, &(tickets, steps): &Self::State) -> Vec<usize> {
//!         (0..2).filter(|&who| steps[who] == 1 || steps[who] == 0 && tickets > 0).collect()
//!     }
//!
//!     fn apply(&self, &(tickets, mut steps): &Self::State, &who: &usize) -> Self::State {
//!         steps[who] += 1;
//!         (tickets - i8::from(steps[who] == 2), steps)
//!     }
//!
//!     fn findings(&self, &(tickets, _): &Self::State, _: &[usize]) -> Vec<Finding> {
//!         Vec::from_iter((tickets < 0).then(|| Finding::new(Kind::Assertion, "a ticket is sold twice")))
//!     }
//!
//!     fn describe(&self, (_, steps): &Self::State, &who: &usize) -> Step {
//!         Step::new(["Ada", "Bob"][who], ["sees a ticket", "takes it"][usize::from(steps[who])])
//!     }
//! }
//!
//! let mut options = Options::default();
//! options.max_states = Some(1_000_000);
//! let outcome = explore(&Shop, &options);
//! assert!(!outcome.is_verified());
//! assert_eq!(outcome.counterexamples[0].trace.len(), 4);
//! ```
//!
//! Most structs here are `#[non_exhaustive]`, so that fields can be added. Make one with `new` or
//! `default`, and then set its fields.

#![warn(missing_docs)]

mod calculi;
mod cli;
mod crosscheck;
mod frontend;
mod inquiry;
mod java;
mod languages;
mod model;
mod order;
mod report;
mod schedule;
mod search;
mod source;
mod vm;
mod x10;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use model::{Counterexample, Finding, Kind, Link, Mark, Model, Step, Wait};
pub use search::{End, Limit, Options, Outcome, explore};
