//! The machine that runs compiled programs, and the searches on it. It knows no language.

mod advice;
pub mod analysis;
pub mod bytecode;
mod extent;
mod last_resort;
mod leap;
pub mod machine;
mod names;
mod overlap;
pub mod refining;
mod results;
pub mod runner;
mod settings;
mod simulation;
mod stand_ins;
mod state;
pub mod successors;
mod trace;

pub use settings::{Settings, Watching};

use crate::model::{Kind, Reductions};
use crate::order::{Execution, Lines};
use crate::schedule::{Replayed, Sampling, Saved, Simulation};
use crate::search::{Budget, End, Options, Outcome, explore_packed};
use crate::source::SourceMap;
use analysis::Facts;
use bytecode::Program;
use machine::Grain;
use refining::{assumptions, at_sufficient_grain};
use runner::Setup;
use successors::PackedProgram;

/// The execution with this schedule, or any one.
pub fn execution(
    program: &Program,
    sources: &SourceMap,
    settings: &Settings,
    schedule: Option<&[(u32, u32)]>,
    budget: &Budget,
) -> Execution {
    let (facts, grain) = (Facts::new(program, &settings.watching), Grain::FINEST);
    let setup = Setup::new(&facts, sources, settings, &grain);
    match schedule {
        Some(schedule) => trace::scheduled_execution(&setup, schedule, budget),
        None => trace::any_execution(&setup, budget),
    }
}

pub fn explore(program: &Program, sources: &SourceMap, settings: &Settings, options: &Options) -> Outcome {
    let own = Options { uncompressed: !settings.reductions.compress, ..last_resort::leaving_a_share(options) };
    let budget = Budget::new(&own);
    let ends_search = |kind: &Kind| !options.keep_going && !options.ignore.contains(kind);
    let stops_at: Vec<Kind> = Kind::ALL.into_iter().filter(ends_search).collect();
    let facts = Facts::new(program, &settings.watching);
    let mut outcome = at_sufficient_grain(&facts, sources, settings, &stops_at, |packed| {
        let mut outcome = explore_packed(&packed, &own, &budget)?;
        last_resort::try_last_resorts(packed.setup, options, &mut outcome);
        Some(outcome)
    });
    stand_ins::excuse_livelocks(&facts, sources, settings, &budget, &mut outcome);
    if let (true, Some(coverage)) = (outcome.is_verified(), &mut outcome.coverage) {
        coverage.extent = extent::extent(&facts, settings, coverage.has_spawned, &budget);
    }
    outcome
}

/// Ends at a violation exactly if two activities can be about to run one of the lines each.
pub fn side_by_side(
    program: &Program,
    sources: &SourceMap,
    settings: &Settings,
    lines: Lines,
    options: &Options,
) -> Outcome {
    let settings = Settings {
        watching: Watching::Lines(lines),
        reductions: settings.reductions.without_leaps(),
        ..settings.clone()
    };
    let options = Options { ignore: Kind::ALL.into(), keep_going: false, ..options.clone() };
    let budget = Budget::new(&options);
    at_sufficient_grain(&Facts::new(program, &settings.watching), sources, &settings, &[], |packed| {
        explore_packed(&overlap::Overlaps::new(packed, lines), &options, &budget)
    })
}

/// Whether each activity's observed variables end alike in all executions. `None` if there are too many to tell.
pub fn has_fixed_owners(program: &Program, sources: &SourceMap, settings: &Settings, budget: &Budget) -> Option<bool> {
    let settings = Settings { reductions: Reductions { symmetry: false, ..Reductions::ALL }, ..settings.clone() };
    let compare =
        |PackedProgram { setup, .. }: PackedProgram<'_>| trace::compare_owners(setup, budget).map(Outcome::new);
    match at_sufficient_grain(&Facts::new(program, &settings.watching), sources, &settings, &[], compare).end {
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
    simulation::simulate(&Facts::new(program, &settings.watching), sources, settings, sampling, options)
}

pub fn replay(program: &Program, sources: &SourceMap, settings: &Settings, saved: &Saved, budget: &Budget) -> Replayed {
    let (facts, grain) = (Facts::new(program, &settings.watching), Grain::FINEST);
    let setup = Setup::new(&facts, sources, settings, &grain);
    Replayed { found: trace::replay_saved(&setup, saved, budget), assumptions: assumptions(&setup) }
}
