//! The result of a command as plain data, and its renderings. A renderer knows only the report and
//! the source texts.

mod build;
mod diagram;
pub mod dot;
mod excerpt;
mod order;
pub mod proof;
mod schema;
mod story;
#[cfg(test)]
mod tests;
mod text;
mod words;

pub use order::{FinalResult, Method, Order, Outcomes, Parallel};
pub use schema::*;
pub use text::{TextStyle, text};
pub use words::{counted, printable};
