//! The abstract values and control states that a future is computed with.

use crate::vm::bytecode::{ClassId, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Abstract {
    Known(Value),
    /// An object that does not exist yet, and so is in no footprint of the present state.
    Fresh(ClassId),
    Any,
}

impl Abstract {
    /// Floating-point numbers are left out because their `==` is not identity.
    pub fn of(value: Value) -> Abstract {
        if matches!(value, Value::Float(_) | Value::Double(_)) { Abstract::Any } else { Abstract::Known(value) }
    }

    /// Says whether `self` changed.
    pub fn widen(&mut self, other: Abstract) -> bool {
        let is_new = *self != other && *self != Abstract::Any;
        if is_new {
            *self = Abstract::Any;
        }
        is_new
    }

    pub fn may_be_null(self) -> bool {
        matches!(self, Abstract::Any | Abstract::Known(Value::Null))
    }
}

/// What is known about an activity apart from its registers. Paths with different contexts are
/// followed apart. Masks have a bit for each barrier that the activity has now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context {
    /// The barriers whose present phase, or end, it must have waited for.
    pub passed: u64,
    /// The clocks that it must still hold.
    pub held: u64,
    /// The clocks that it can advance on once without their present phase ending.
    pub behind: u64,
    pub place: Option<u32>,
    pub is_in_guard: bool,
    /// It runs in a descendant, whose thread is not known.
    pub is_in_child: bool,
    /// The steady locations that the guard has read. They count unless it fails without more ado.
    pub steady_reads: u8,
    pub nesting: Nesting,
}

/// What a call leaves as it found it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Nesting {
    pub atomic_depth: u32,
    /// The finishes that it is in now and has not left.
    pub old_finishes: u32,
    pub new_finishes: u32,
}

impl Context {
    /// What holds for an instruction that may throw before its effect, which is `after`, or half way.
    pub fn on_throw(self, after: Context) -> Context {
        Context { held: self.held & after.held, behind: self.behind | after.behind, ..self }
    }

    pub fn advance(&mut self, clocks: u64) {
        self.passed |= clocks & self.held & !self.behind;
        self.behind &= !clocks;
    }
}

/// The ways out of a function.
#[derive(Clone, Default)]
pub struct Exits {
    pub returns: Vec<(Context, Abstract)>,
    pub throws: Vec<Context>,
}

impl Exits {
    pub fn add_return(&mut self, context: Context, value: Abstract) {
        match self.returns.iter_mut().find(|(known, _)| *known == context) {
            Some((_, known)) => _ = known.widen(value),
            None => self.returns.push((context, value)),
        }
    }

    pub fn add_throw(&mut self, context: Context) {
        if !self.throws.contains(&context) {
            self.throws.push(context);
        }
    }
}
