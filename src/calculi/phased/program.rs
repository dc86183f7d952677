//! One program read from a file, with all that the commands can ask of it.

use super::code::Code;
use super::code::Op;
use super::complaint::Complaint;
use super::machine::Action;
use super::machine::Machine;
use super::state::{Stage, State};
use super::typing::{Derivation, Switches, check_program};
use super::{Dialect, annotate, describe, fix, lower::lower, parser::parse, semantics};
use crate::calculi::audit;
use crate::model::{Reductions, Rules, TypeVerdict};
use crate::order::{self, Execution, Lines};
use crate::schedule::{Replayed, Sampling, Saved, Simulation, models};
use crate::search::{Budget, Options, Outcome, explore_marking};
use crate::source::{Diagnostic, FileId, SourceMap, Span};

/// Each round mends at least one place, and nested places one round after another.
const MAX_FIX_ROUNDS: usize = 1000;
const MAX_ERRORS: usize = 50;

pub fn is_expression(dialect: Dialect, file: FileId, text: &str) -> bool {
    parse(dialect, file, text).is_ok()
}

pub struct Loaded {
    pub(in crate::calculi) code: Code,
    switches: Switches,
    file: FileId,
    text: String,
    defines: Vec<(String, String)>,
}

impl Loaded {
    pub fn new(
        dialect: Dialect,
        rules: Rules,
        file: FileId,
        text: &str,
        defines: &[(String, String)],
    ) -> Result<Loaded, Vec<Diagnostic>> {
        let code = lower(dialect, &parse(dialect, file, text).map_err(|error| vec![error])?, defines)?;
        Ok(Loaded {
            code,
            switches: Switches { rules, without: None },
            file,
            text: text.into(),
            defines: defines.into(),
        })
    }

    pub fn types(&self) -> TypeVerdict {
        verdict(&self.code, &self.complaints())
    }

    pub fn explore(&self, reductions: Reductions, options: &Options) -> Outcome {
        let machine = self.machine(reductions);
        let mut outcome = explore_marking(&machine, Some(&machine.reached), options);
        self.add_circumstances(&machine, &mut outcome);
        outcome
    }

    /// The same search, with each claim of its reductions tested.
    pub fn audit(&self, reductions: Reductions, options: &Options) -> Outcome {
        let machine = self.machine(reductions);
        let mut outcome = audit::explore(&machine, &self.machine(reductions), Some(&machine.reached), options);
        self.add_circumstances(&machine, &mut outcome);
        outcome
    }

    pub fn polish(&self, reductions: Reductions, sources: &SourceMap, outcome: &mut Outcome, budget: &Budget) {
        models::polish(&self.machine(reductions), sources, outcome, budget);
    }

    pub fn simulate(
        &self,
        reductions: Reductions,
        sources: &SourceMap,
        sampling: Sampling,
        options: &Options,
    ) -> Simulation {
        let machine = self.machine(reductions);
        let mut simulation = models::simulate(&machine, sources, sampling, options);
        self.add_circumstances(&machine, &mut simulation.outcome);
        simulation
    }

    pub fn replay(&self, reductions: Reductions, sources: &SourceMap, saved: &Saved, budget: &Budget) -> Replayed {
        let found = models::replay(&self.machine(reductions), sources, saved, budget);
        Replayed { found, assumptions: self.assumptions() }
    }

    fn add_circumstances(&self, machine: &Machine<'_>, outcome: &mut Outcome) {
        outcome.assumptions = self.assumptions();
        outcome.coverage = Some(machine.reached.coverage(self.code.statements()));
    }

    fn assumptions(&self) -> Vec<String> {
        self.code.assumed.iter().map(|(name, value)| format!("{name} = {value} (set it with -D)")).collect()
    }

    /// Its actions are the opaque steps.
    pub fn execution(&self, budget: &Budget) -> Execution {
        let is_opaque = |state: &State, action: &Action| {
            let activity = &state.activities[action.actor(state)];
            matches!(self.code[activity.at].op, Op::Call) && activity.stage != Stage::Joining
        };
        let mut execution = order::execution_of(&self.machine(Reductions::NONE), is_opaque, budget);
        // As published, a child's phase is the clock's, which depends on how far the others are.
        let enrols = |op: &Op| matches!(op, Op::Async { grants, .. } if !grants.is_empty());
        execution.has_choices |= (self.code.dialect, self.switches.rules) == (Dialect::Clocks, Rules::Published)
            && self.code.nodes.iter().any(|node| enrols(&node.op));
        describe::link_earlier_drops(execution.events.iter_mut().map(|event| &mut event.step));
        execution
    }

    pub fn opaque_steps(&self) -> Vec<Span> {
        self.code.nodes.iter().filter(|node| matches!(node.op, Op::Call)).map(|node| node.place.span).collect()
    }

    pub fn side_by_side(&self, reductions: Reductions, lines: Lines, options: &Options) -> Outcome {
        let position = |machine: &Machine<'_>, state: &State, action: &Action| {
            let actor = action.actor(state);
            let node = &machine.code[state.activities[actor].at];
            matches!(node.op, Op::Call).then_some((actor, node.place.span))
        };
        order::side_by_side(&self.machine(reductions), position, lines, options)
    }

    pub fn annotate(&self) -> String {
        let wanted = Derivation { snapshots: Some(Vec::new()), ..Derivation::default() };
        annotate::annotate(&self.code, &self.text, check_program(&self.code, self.switches, wanted))
    }

    /// A well-typed text, or the errors of the original that no insertion mends.
    pub fn fix(&self) -> Result<String, Vec<Diagnostic>> {
        let mut mended = None;
        for _ in 0..MAX_FIX_ROUNDS {
            let current = mended.as_ref().unwrap_or(self);
            let complaints = current.complaints();
            if complaints.is_empty() {
                return Ok(current.text.clone());
            }
            let Some(text) = fix::mend(&current.code, &current.text, &complaints) else { break };
            let Ok(next) = Loaded::new(self.code.dialect, self.switches.rules, self.file, &text, &self.defines) else {
                break;
            };
            mended = Some(next);
        }
        let mut complaints = self.complaints();
        if complaints.iter().any(|complaint| complaint.mend.is_none()) {
            complaints.retain(|complaint| complaint.mend.is_none());
        }
        complaints.iter_mut().for_each(|complaint| complaint.mend = None);
        Err(diagnostics(&self.code, &complaints))
    }

    pub(in crate::calculi) fn machine(&self, reductions: Reductions) -> Machine<'_> {
        semantics::machine(&self.code, self.switches, reductions)
    }

    fn complaints(&self) -> Vec<Complaint> {
        check_program(&self.code, self.switches, Derivation::default()).complaints
    }
}

pub fn verdict(code: &Code, complaints: &[Complaint]) -> TypeVerdict {
    match complaints {
        [] => TypeVerdict::WellTyped,
        _ => TypeVerdict::IllTyped(diagnostics(code, complaints)),
    }
}

fn diagnostics(code: &Code, complaints: &[Complaint]) -> Vec<Diagnostic> {
    let mut shown: Vec<_> = complaints.iter().take(MAX_ERRORS).map(|complaint| complaint.diagnostic(code)).collect();
    if let Some(last) = shown.get_mut(MAX_ERRORS - 1).filter(|_| complaints.len() > MAX_ERRORS) {
        last.notes.push(format!("the first {MAX_ERRORS} of {} type errors are shown", complaints.len()));
    }
    shown
}
