//! MIL, the multithreaded assembly language of "Type Inference for Deadlock Detection in a
//! Multithreaded Polymorphic Typed Assembly Language". `docs/mil.md` lists the departures from it.

mod cycle;
mod experiments;
mod language;
mod machine;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

pub use language::MIL;
