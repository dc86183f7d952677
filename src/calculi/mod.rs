//! The three calculi, each a [`Model`](crate::Model) with a type system.

mod audit;
mod mil;
mod phased;
mod token;

pub use mil::MIL;
pub use phased::{CLOCKS, PHASERS};
