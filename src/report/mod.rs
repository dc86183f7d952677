//! The result of a command as plain data, and its renderings. A renderer knows only the report and
//! the source texts.

mod bearing;
mod build;
mod coverage;
pub mod crosscheck;
mod diagram;
mod document;
pub mod dot;
mod excerpt;
pub mod html;
mod order;
pub mod proof;
mod runs;
mod sarif;
mod schema;
mod story;
pub mod svg;
#[cfg(test)]
mod tests;
mod text;
mod words;

pub use coverage::Coverage;
pub use document::Report;
pub use order::{FinalResult, Method, Order, Outcomes, Parallel};
pub use runs::{Fate, Replay, SavedFailure, Simulation};
pub use sarif::sarif;
pub use schema::*;
pub use text::{TextStyle, text};
pub use words::{counted, printable};
