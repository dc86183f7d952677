//! Whether two lines may happen in parallel.

use crate::frontend::Ordered;
use crate::order::{Lines, Order};
use crate::report::{Method, Parallel};
use crate::search::{End, Outcome};
use crate::source::{Diagnostic, FileId, SourceMap};

/// Two lines, on each of which a statement starts.
pub struct Question {
    numbers: [u32; 2],
    lines: Lines,
}

impl Question {
    pub fn about(
        numbers: [u32; 2],
        program: &dyn Ordered,
        sources: &SourceMap,
        file: FileId,
    ) -> Result<Question, Diagnostic> {
        let statements = program.statements();
        let line = |number: u32| match sources.line_span(file, number) {
            None => Err(Diagnostic::new(format!("the file has no line {number}"))),
            Some(span) if statements.iter().any(|&statement| Lines([span; 2]).has(0, statement)) => Ok(span),
            Some(_) => Err(Diagnostic::new(format!("no statement that the program can reach starts on line {number}"))),
        };
        Ok(Question { numbers, lines: Lines([line(numbers[0])?, line(numbers[1])?]) })
    }

    /// By `order` if every execution has it, and otherwise by a search. A search that cannot tell
    /// makes `outcome` end as it did.
    pub fn answer(
        self,
        order: &Order<'_>,
        outcome: &mut Outcome,
        side_by_side: impl FnOnce(Lines) -> Outcome,
    ) -> Parallel {
        if order.is_the_only_one() {
            return Parallel { lines: self.numbers, answer: Some(order.has_unordered(self.lines)), by: Method::Order };
        }
        let search = side_by_side(self.lines);
        let is_met = search.end == End::Violation;
        let answer = (is_met || search.end == End::Complete).then_some(is_met);
        if answer.is_none() {
            (outcome.end, outcome.obstacle) = (search.end, search.obstacle);
        }
        Parallel { lines: self.numbers, answer, by: Method::Exploration }
    }
}
