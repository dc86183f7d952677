//! The type system of section 4 and the inference of section 5.

mod annotate;
mod order;
mod premises;
mod rules;
mod solver;
mod states;
mod ty;

pub use order::Order;
pub use premises::Premises;
pub use rules::{Checker, RULE_NAMES};
pub use states::StateTyping;
pub use ty::Ty;

use super::syntax::Program;
use crate::model::TypeVerdict;
use crate::source::Diagnostic;
use premises::Premise;
use solver::Solver;
use ty::Demand;

/// Every block of a program, taken through the typing rules.
pub struct Typing<'p> {
    program: &'p Program,
    premises: Premises,
    demands: Vec<Vec<Demand<'p>>>,
    /// The first error of each block.
    errors: Vec<Diagnostic>,
    /// Every use of a typing rule.
    pub applied: Vec<&'static str>,
}

impl<'p> Typing<'p> {
    /// For a program without annotations, this is the paper's algorithm A.
    pub fn new(program: &'p Program, premises: Premises) -> Typing<'p> {
        let mut typing = Typing { program, premises, demands: Vec::new(), errors: Vec::new(), applied: Vec::new() };
        for block in &program.blocks {
            let mut checker = Checker::new(&program.blocks, block, premises, |slot| slot);
            let mut result = checker.run(&block.body);
            if program.is_annotated {
                // The demands were made before any other error, so they are reported first.
                result = Order::prove(block, &checker.demands, premises).and(result);
            }
            typing.errors.extend(result.err());
            typing.demands.push(checker.demands);
            typing.applied.append(&mut checker.applied);
        }
        typing
    }

    pub fn verdict(&self) -> TypeVerdict {
        self.solution().map_or_else(TypeVerdict::IllTyped, |_| TypeVerdict::WellTyped)
    }

    /// Algorithm W: the program with all its bounds.
    pub fn annotated(&self) -> Result<Program, Vec<Diagnostic>> {
        Ok(self.solution()?.map_or_else(|| self.program.clone(), |solver| annotate::annotate(self.program, &solver)))
    }

    /// `None` if there was nothing to infer.
    fn solution(&self) -> Result<Option<Solver<'_>>, Vec<Diagnostic>> {
        if !self.errors.is_empty() {
            Err(self.errors.clone())
        } else if self.program.is_annotated {
            Ok(None)
        } else {
            Solver::solve(self.program, &self.demands, self.premises).map(Some).map_err(|error| vec![error])
        }
    }
}

/// The note that names a broken premise.
fn broken(premise: Premise) -> String {
    let origin = if premise.is_repair() { ", which `--rules published` lacks" } else { "" };
    format!("this breaks premise `{}`{origin}", premise.name())
}
