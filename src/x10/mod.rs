//! X10: source text is parsed, typed and compiled to bytecode, which a machine runs.

pub mod bytecode;
pub mod clock_types;
mod code;
pub mod compile;
mod library;
mod machine;
mod natives;
mod overlap;
pub mod prove;
mod simulation;
mod space;
mod state;
pub mod syntax;
#[cfg(test)]
mod tests;
mod trace;

use crate::model::{Kind, Reductions};
use crate::order::{Execution, Lines};
use crate::schedule::{Replayed, Sampling, Saved, Simulation};
use crate::search::{Budget, End, Obstacle, Options, Outcome, explore_space};
use crate::source::{Diagnostic, SourceMap};
use bytecode::Program;
use code::Code;
use machine::{Assumption, Grain, MOST_ORDERED_OFFERERS};
use space::{ProgramSpace, Setup};
use std::collections::BTreeSet;

/// How a compiled program is run.
#[derive(Clone, Debug)]
pub struct Settings {
    pub places: u32,
    pub arguments: Vec<String>,
    pub reductions: Reductions,
    /// Test each claim of the reductions as the search relies on it.
    pub audit: bool,
    pub watching: Watching,
}

/// What is of interest beside violations.
#[derive(Clone, Debug, Default)]
pub enum Watching {
    #[default]
    Nothing,
    /// The printed text of each execution.
    Output,
    /// The final values of the variables with these names.
    Variables(Vec<String>),
    /// Where statements start.
    Statements,
    /// Whether two activities are ever about to start a statement on each of two lines.
    Lines(Lines),
}

impl Watching {
    pub fn variables(&self) -> &[String] {
        if let Watching::Variables(names) = self { names } else { &[] }
    }
}

/// The execution with this schedule, or any one.
pub fn execution(
    program: &Program,
    sources: &SourceMap,
    settings: &Settings,
    schedule: Option<&[(u32, u32)]>,
    budget: &Budget,
) -> Execution {
    let (code, grain) = (Code::new(program, &settings.watching), Grain::FINEST);
    let setup = Setup::new(&code, sources, settings, &grain);
    match schedule {
        Some(schedule) => trace::scheduled_execution(&setup, schedule, budget),
        None => trace::any_execution(&setup, budget),
    }
}

pub fn explore(program: &Program, sources: &SourceMap, settings: &Settings, options: &Options) -> Outcome {
    let budget = Budget::new(options);
    let options = Options { uncompressed: !settings.reductions.compress, ..options.clone() };
    at_sufficient_grain(&Code::new(program, &settings.watching), sources, settings, |space| {
        explore_space(&space, &options, &budget)
    })
}

/// Ends at a violation exactly if two activities can be about to run one of the lines each.
pub fn side_by_side(
    program: &Program,
    sources: &SourceMap,
    settings: &Settings,
    lines: Lines,
    options: &Options,
) -> Outcome {
    let settings = Settings { watching: Watching::Lines(lines), ..settings.clone() };
    let options = Options { ignore: Kind::ALL.into(), keep_going: false, ..options.clone() };
    let budget = Budget::new(&options);
    at_sufficient_grain(&Code::new(program, &settings.watching), sources, &settings, |space| {
        explore_space(&overlap::Overlaps::new(space, lines), &options, &budget)
    })
}

/// Whether each activity's observed variables end alike in all executions. `None` if there are too many to tell.
pub fn has_fixed_owners(program: &Program, sources: &SourceMap, settings: &Settings, budget: &Budget) -> Option<bool> {
    let settings = Settings { reductions: Reductions { symmetry: false, ..Reductions::ALL }, ..settings.clone() };
    let compare = |ProgramSpace(setup): ProgramSpace<'_>| trace::compare_owners(setup, budget).map(Outcome::new);
    match at_sufficient_grain(&Code::new(program, &settings.watching), sources, &settings, compare).end {
        End::Complete => Some(true),
        End::Violation => Some(false),
        _ => None,
    }
}

pub fn simulate(
    program: &Program,
    sources: &SourceMap,
    settings: &Settings,
    sampling: Sampling,
    options: &Options,
) -> Simulation {
    simulation::simulate(&Code::new(program, &settings.watching), sources, settings, sampling, options)
}

pub fn replay(program: &Program, sources: &SourceMap, settings: &Settings, saved: &Saved, budget: &Budget) -> Replayed {
    let (code, grain) = (Code::new(program, &settings.watching), Grain::FINEST);
    let setup = Setup::new(&code, sources, settings, &grain);
    Replayed { found: trace::replay_saved(&setup, saved, budget), assumptions: assumptions(&setup) }
}

/// Searches at the coarsest grain, and again at a finer one for as long as the program needs it.
fn at_sufficient_grain(
    code: &Code<'_>,
    sources: &SourceMap,
    settings: &Settings,
    mut search: impl FnMut(ProgramSpace<'_>) -> Option<Outcome>,
) -> Outcome {
    let mut grain = Grain::coarsest(code, settings);
    loop {
        let setup = Setup::new(code, sources, settings, &grain);
        if let Some(mut outcome) = search(ProgramSpace(&setup)) {
            outcome.assumptions = assumptions(&setup);
            admit_unexplored_orders(&setup, &mut outcome);
            outcome.coverage = Some(code.reached.coverage(code.program.statements.iter().copied().enumerate()));
            return outcome;
        }
        let (wanted, before) = (setup.wanted, grain.refinements.len());
        grain.refinements.extend(wanted);
        assert!(grain.refinements.len() > before, "a search that is too coarse names a new refinement");
    }
}

/// A search that took only some orders of offers, where the order is known to matter, is not complete.
fn admit_unexplored_orders(setup: &Setup<'_>, outcome: &mut Outcome) {
    let is_trusted = |it| setup.assumptions.contains(&it);
    if [Assumption::OffersCommute, Assumption::ReducerOnlyComputes, Assumption::AnyCopyOfReducer]
        .into_iter()
        .any(is_trusted)
    {
        outcome.doubt = Some("not every order of the offers to a collecting finish was explored".into());
    }
    let sites = setup.assumptions.iter().filter_map(|assumption| match *assumption {
        Assumption::SomeOrdersOnly(site) => Some(site),
        _ => None,
    });
    if let (Some(site), End::Complete) = (sites.min(), &outcome.end) {
        let message = format!(
            "the result of this finish may depend on the order of its offers, and more than {MOST_ORDERED_OFFERERS} \
             activities have too many orders"
        );
        let why = Diagnostic::at(setup.code.span(site), message)
            .note("sums of reals round, and so do not associate; nothing went wrong in the orders that were taken")
            .note("let fewer activities offer, add their values up in a fixed order, or try orders with `simulate`");
        outcome.end = outcome.blocked_by(Obstacle::Bound(why));
    }
}

fn assumptions(setup: &Setup<'_>) -> Vec<String> {
    let (program, places) = (setup.code.program, setup.settings.places);
    let made: BTreeSet<Assumption> = setup.assumptions.iter().map(|assumption| *assumption).collect();
    let places = format!("{places} place{}", if places == 1 { "" } else { "s" });
    let made = made.into_iter().map(|assumption| in_words(assumption, program));
    std::iter::once(places).chain(program.assumptions.iter().cloned()).chain(made).collect()
}

fn in_words(assumption: Assumption, program: &Program) -> String {
    match assumption {
        Assumption::Literal(index) => String::from_utf16_lossy(&program.literals[index as usize]),
        Assumption::IdentityHashes => "identity hash codes are fixed".into(),
        Assumption::OffersCommute => "the reducer of a collecting finish is associative and commutative".into(),
        Assumption::ReducerOnlyComputes => "the reducer of a collecting finish does nothing but give its result".into(),
        Assumption::AnyCopyOfReducer => "it makes no difference which copy of a reducer reaches a place first".into(),
        Assumption::SomeOrdersOnly(_) => "the offers to a collecting finish come in the orders that were taken".into(),
    }
}
