//! The functions on numbers, strings and files that X10's library has in Rust.
//!
//! Where X10's two back ends differ, these follow the one for Java.

mod files;
mod format;
mod numerals;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use numerals::to_text;

use crate::vm::bytecode::Native;

pub fn named(name: &str) -> Option<&'static Native> {
    table::NATIVES.iter().find(|native| native.name == name)
}
