//! Lowers the JVM's stack code to the machine's registers.
//!
//! The operand stack exists only while lowering. An entry is a constant, or names the register that has its value:
//! a local's, or the one that belongs to its depth. So loads, constants and copies take no instructions of their own.

mod arithmetic;
mod arrays;
mod body;
mod builtins;
mod calls;
mod dynamic;
mod emitter;
mod fields;
mod instructions;
mod intrinsics;
mod routines;
mod stack;

pub use body::{lines, list_statements};
pub use routines::lower;

use super::classes::{Method, Trouble};
use super::link::Linker;
use crate::vm::bytecode::FunctionId;

/// Why the code after an instruction is not reached.
enum Stop {
    /// It jumps, returns or throws.
    Ends,
    Trouble(Trouble),
    /// The code breaks the JVM's rules.
    Malformed(&'static str),
}

impl From<Trouble> for Stop {
    fn from(trouble: Trouble) -> Stop {
        Stop::Trouble(trouble)
    }
}

type Flow<T = ()> = Result<T, Stop>;

fn unsupported<T>(what: impl Into<String>) -> Flow<T> {
    Err(Trouble::Unsupported(what.into()).into())
}

/// The work on one function.
struct Lowering<'k, 'l, 'p, 'a> {
    linker: &'k mut Linker<'l, 'p, 'a>,
    id: FunctionId,
    /// Absent if the linker writes the function.
    method: Option<Method<'a>>,
    out: emitter::Emitter,
    stack: stack::Stack,
    body: body::Body,
}
