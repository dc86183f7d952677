//! The clocks and phasers calculi. Each has a folder for its rules; they share syntax, control, most typing rules, and the tools
//! built on those. A clock or a phaser is called a barrier here.

mod annotate;
mod audit;
mod calculus;
mod canonical;
mod clocks;
mod code;
mod complaint;
mod describe;
mod dialect;
mod enumerate;
mod fix;
mod generate;
mod language;
mod lexer;
mod lower;
mod machine;
mod model;
mod mutate;
mod narration;
mod parser;
mod phasers;
mod printer;
mod program;
mod semantics;
mod state;
mod term;
#[cfg(test)]
mod tests;
mod typing;

pub use language::{CLOCKS, PHASERS};
#[cfg(test)]
use {calculus::Phased, program::Loaded};

use dialect::Dialect;
