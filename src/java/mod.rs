//! Java: class files, from the user's javac or as given, linked with a library and lowered to the machine's bytecode.

mod classes;
mod descriptor;
mod hints;
mod input;
mod language;
mod link;
mod lower;
mod natives;
mod places;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use language::JAVA;
