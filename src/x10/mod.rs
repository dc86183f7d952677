//! X10: source text is parsed, typed and compiled to the machine's bytecode.

mod clock_types;
mod compile;
mod finder;
mod language;
mod library;
mod loading;
mod natives;
mod prove;
mod real_library;
mod release;
mod syntax;
#[cfg(test)]
pub mod tests;
mod vocabulary;

pub use language::X10;
