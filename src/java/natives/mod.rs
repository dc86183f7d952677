//! The functions on numbers and strings that Java's library has in Rust.

mod decimal;
mod numerals;
mod reals;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use numerals::to_text;

use crate::vm::bytecode::Native;

pub fn named(name: &str) -> Option<&'static Native> {
    table::NATIVES.iter().find(|native| native.name == name)
}
