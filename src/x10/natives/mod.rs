//! Pure operations on numbers and strings, shared by the machine and by constant folding.

use super::bytecode::{BinaryOp, Primitive, UnaryOp, Value};

/// An argument of a native function: never a reference.
#[derive(Clone, Copy, Debug)]
pub enum Argument<'a> {
    /// A primitive or null.
    Scalar(Value),
    Text(&'a [u16]),
}

#[derive(Clone, Debug)]
pub enum Returned {
    Scalar(Value),
    Text(Vec<u16>),
    /// The arguments ask for something that is not modelled.
    Unsupported(String),
}

/// A function of the library that is written in Rust. It never throws: the X10 code around it
/// checks the arguments, or turns a null result into an exception.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NativeId(u16);

impl NativeId {
    pub fn named(_name: &str) -> Option<NativeId> {
        unimplemented!()
    }

    pub fn call(self, _arguments: &[Argument<'_>]) -> Returned {
        unimplemented!()
    }

    /// Whether the call cannot be unsupported, so that it may be skipped when its result is unused.
    pub fn is_total(self) -> bool {
        unimplemented!()
    }
}

/// `None` for an integer division by zero.
pub fn binary(_op: BinaryOp, _left: Value, _right: Value) -> Option<Value> {
    unimplemented!()
}

pub fn unary(_op: UnaryOp, _operand: Value) -> Value {
    unimplemented!()
}

pub fn convert(_to: Primitive, _operand: Value) -> Value {
    unimplemented!()
}

/// A primitive or null as X10 prints it.
pub fn to_text(_value: Value) -> String {
    unimplemented!()
}
