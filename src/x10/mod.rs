//! X10: source text is parsed, typed and compiled to the machine's bytecode.

pub mod clock_types;
pub mod compile;
mod library;
mod natives;
pub mod prove;
pub mod syntax;
#[cfg(test)]
mod tests;
mod vocabulary;
