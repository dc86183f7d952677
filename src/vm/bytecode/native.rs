//! Functions of a language's library that are written in Rust.

use super::Value;
use super::arithmetic::{as_integer, as_real};

/// It is pure and never throws: the library's code around it checks the arguments, or turns a null
/// result into an exception.
#[derive(Debug)]
pub struct Native {
    /// Unique in its language.
    pub name: &'static str,
    /// Whether the call cannot be unsupported, so that it may be skipped when its result is unused.
    pub is_total: bool,
    /// If it does nothing but give one of two numbers, which.
    pub picks: Option<Extreme>,
    /// The same on one Double, which is passed twice, or on two, without the cost of a general call.
    pub on_doubles: Option<fn(f64, f64) -> f64>,
    /// `None` for arguments of other types than the library passes.
    pub function: fn(Arguments<'_>) -> Option<Returned>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extreme {
    Least,
    Greatest,
}

impl PartialEq for Native {
    fn eq(&self, other: &Native) -> bool {
        self.name == other.name
    }
}

impl Native {
    pub fn call(&self, arguments: &[Argument<'_>]) -> Returned {
        (self.function)(Arguments(arguments))
            .unwrap_or_else(|| Returned::Unsupported(format!("the native function `{}` on these arguments", self.name)))
    }
}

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

/// Each accessor gives `None` for an argument of another type, which the library never passes.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(&'a [Argument<'a>]);

impl<'a> Arguments<'a> {
    pub fn any(self, index: usize) -> Option<Argument<'a>> {
        self.0.get(index).copied()
    }

    pub fn value(self, index: usize) -> Option<Value> {
        match self.any(index)? {
            Argument::Scalar(value) => Some(value),
            Argument::Text(_) => None,
        }
    }

    pub fn text(self, index: usize) -> Option<&'a [u16]> {
        match self.any(index)? {
            Argument::Text(text) => Some(text),
            Argument::Scalar(_) => None,
        }
    }

    pub fn string(self, index: usize) -> Option<String> {
        self.text(index).map(String::from_utf16_lossy)
    }

    pub fn integer(self, index: usize) -> Option<i128> {
        as_integer(self.value(index)?)
    }

    pub fn index(self, index: usize) -> Option<usize> {
        self.integer(index)?.try_into().ok()
    }

    pub fn real(self, index: usize) -> Option<f64> {
        as_real(self.value(index)?)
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
