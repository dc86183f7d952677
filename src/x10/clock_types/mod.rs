//! The type system of "Types for X10 Clocks", carried over to X10's bytecode.
//!
//! A well-typed program throws no `ClockUseException` and never deadlocks. The types are inferred:
//! each function is typed once for every way in which it is called. docs/x10-clock-types.md has the
//! rules and the argument for their soundness.

mod body;
mod calls;
mod experiments;
mod rules;
mod state;
mod survey;
#[cfg(test)]
mod tests;
mod ty;

pub use experiments::X10;

use crate::model::TypeVerdict;
use crate::source::{Diagnostic, Span};
use crate::vm::bytecode::Program;
use calls::{Call, Summary};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use survey::Survey;

/// Instructions and registers looked at, beyond which a program is outside the fragment.
const MOST_WORK: usize = 4_000_000;
const TOO_MUCH_WORK: &str = "the program uses its clocks in too many ways for the clock types to follow";
const MOST_ERRORS: usize = 20;

pub fn check(program: &Program) -> TypeVerdict {
    Checker::new(program, None).run()
}

struct Checker<'a> {
    program: &'a Program,
    survey: Survey,
    /// A premise that is not enforced.
    without: Option<&'static str>,
    summaries: FxHashMap<Call, Summary>,
    /// Recursion needs several passes over the program.
    pass: u32,
    needs_another_pass: bool,
    work: usize,
    errors: BTreeMap<(Span, &'static str), Diagnostic>,
    /// The first thing that could not be followed.
    obstacle: Option<Diagnostic>,
    /// Where each rule was applied.
    uses: FxHashSet<(&'static str, Span)>,
}

impl<'a> Checker<'a> {
    fn new(program: &'a Program, without: Option<&'static str>) -> Checker<'a> {
        Checker {
            program,
            survey: Survey::of(program),
            without,
            summaries: FxHashMap::default(),
            pass: 0,
            needs_another_pass: true,
            work: 0,
            errors: BTreeMap::new(),
            obstacle: None,
            uses: FxHashSet::default(),
        }
    }

    fn run(&mut self) -> TypeVerdict {
        while std::mem::take(&mut self.needs_another_pass) && self.work <= MOST_WORK {
            self.pass += 1;
            self.type_entry();
        }
        if self.work > MOST_WORK {
            self.give_up(Diagnostic::new(TOO_MUCH_WORK));
        }
        if !self.errors.is_empty() {
            return TypeVerdict::IllTyped(std::mem::take(&mut self.errors).into_values().take(MOST_ERRORS).collect());
        }
        self.obstacle.take().map_or(TypeVerdict::WellTyped, TypeVerdict::OutsideFragment)
    }

    fn give_up(&mut self, reason: Diagnostic) {
        self.obstacle.get_or_insert(reason);
    }
}
