//! Which statements the executions of a program got to.

use crate::source::Span;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Statement {
    pub span: Span,
    pub is_assertion: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    /// Each with whether it was reached.
    pub statements: Vec<(Statement, bool)>,
    pub has_spawned: bool,
    pub extent: Option<Extent>,
    /// Where the exceptions are made that a future keeps and nobody asks for.
    pub unasked: Vec<Span>,
    /// The waits whose time-outs have expired, by the language's own numbers.
    pub expired: Vec<u32>,
}

/// How much of a program one short execution runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub ran: usize,
    /// Of the methods that the program may call.
    pub statements: usize,
    pub last: Span,
}

/// A flag for each statement, by its number, that all threads share.
#[derive(Debug)]
pub struct Reached {
    /// The last is for the start of an activity.
    flags: Vec<AtomicBool>,
}

impl Reached {
    pub fn new(statements: usize) -> Reached {
        Reached { flags: (0..=statements).map(|_| AtomicBool::new(false)).collect() }
    }

    #[inline]
    pub fn mark(&self, number: usize) {
        // Writing each time would make the cores fight over the cache line.
        if !self.flags[number].load(Relaxed) {
            self.flags[number].store(true, Relaxed);
        }
    }

    pub fn mark_spawn(&self) {
        self.mark(self.flags.len() - 1);
    }

    /// What another process has to `mark` to know as much.
    pub fn marked(&self) -> Vec<usize> {
        (0..self.flags.len()).filter(|&number| self.flags[number].load(Relaxed)).collect()
    }

    pub fn coverage(&self, statements: impl Iterator<Item = (usize, Statement)>) -> Coverage {
        let is_marked = |number: usize| self.flags[number].load(Relaxed);
        let mut statements: Vec<_> = statements.map(|(number, statement)| (statement, is_marked(number))).collect();
        statements.sort();
        Coverage { statements, has_spawned: is_marked(self.flags.len() - 1), ..Coverage::default() }
    }
}
