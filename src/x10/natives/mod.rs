//! Pure operations on numbers and strings, shared by the machine and by constant folding.
//!
//! Where X10's two back ends differ, these follow the one for Java.

mod arithmetic;
mod files;
mod format;
mod numerals;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use arithmetic::{as_real, binary, convert, unary};
pub use numerals::to_text;

use super::bytecode::Value;

/// An argument of a native function: never a reference.
#[derive(Clone, Copy, Debug)]
pub enum Argument<'a> {
    /// A primitive or null.
    Scalar(Value),
    Text(&'a [u16]),
}

#[derive(Clone, Debug, PartialEq)]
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
    pub fn named(name: &str) -> Option<NativeId> {
        table::NATIVES.iter().position(|native| native.name == name).map(|index| NativeId(index as u16))
    }

    pub fn call(self, arguments: &[Argument<'_>]) -> Returned {
        let native = self.entry();
        (native.function)(Arguments(arguments)).unwrap_or_else(|| {
            Returned::Unsupported(format!("the native function `{}` on these arguments", native.name))
        })
    }

    /// Whether the call cannot be unsupported, so that it may be skipped when its result is unused.
    pub fn is_total(self) -> bool {
        self.entry().is_total
    }

    fn entry(self) -> &'static table::Native {
        &table::NATIVES[usize::from(self.0)]
    }
}

/// Each accessor gives `None` for an argument of another type, which the library never passes.
#[derive(Clone, Copy)]
struct Arguments<'a>(&'a [Argument<'a>]);

impl<'a> Arguments<'a> {
    fn any(self, index: usize) -> Option<Argument<'a>> {
        self.0.get(index).copied()
    }

    fn value(self, index: usize) -> Option<Value> {
        match self.any(index)? {
            Argument::Scalar(value) => Some(value),
            Argument::Text(_) => None,
        }
    }

    fn text(self, index: usize) -> Option<&'a [u16]> {
        match self.any(index)? {
            Argument::Text(text) => Some(text),
            Argument::Scalar(_) => None,
        }
    }

    fn string(self, index: usize) -> Option<String> {
        self.text(index).map(String::from_utf16_lossy)
    }

    fn integer(self, index: usize) -> Option<i128> {
        arithmetic::as_integer(self.value(index)?)
    }

    fn index(self, index: usize) -> Option<usize> {
        self.integer(index)?.try_into().ok()
    }

    fn real(self, index: usize) -> Option<f64> {
        arithmetic::as_real(self.value(index)?)
    }
}

impl From<Value> for Returned {
    fn from(value: Value) -> Returned {
        Returned::Scalar(value)
    }
}

impl From<bool> for Returned {
    fn from(value: bool) -> Returned {
        Value::Boolean(value).into()
    }
}

impl From<i32> for Returned {
    fn from(value: i32) -> Returned {
        Value::Int(value).into()
    }
}

impl From<String> for Returned {
    fn from(text: String) -> Returned {
        Returned::Text(text.encode_utf16().collect())
    }
}

impl From<&[u16]> for Returned {
    fn from(text: &[u16]) -> Returned {
        Returned::Text(text.to_vec())
    }
}

impl<T: Into<Returned>> From<Option<T>> for Returned {
    fn from(result: Option<T>) -> Returned {
        result.map_or(Returned::Scalar(Value::Null), Into::into)
    }
}
