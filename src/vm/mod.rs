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
mod patience;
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
    let (mut facts, grain) = (Facts::new(program, &settings.watching), Grain::FINEST);
    facts.impatient.extend(schedule.map(|_| None));
    let setup = Setup::new(&facts, sources, settings, &grain);
    match schedule {
        Some(schedule) => trace::scheduled_execution(&setup, schedule, budget),
        None => trace::any_execution(&setup, budget),
    }
}

pub fn explore(program: &Program, sources: &SourceMap, settings: &Settings, options: &Options) -> Outcome {
    let own = Options { uncompressed: !settings.reductions.compress, ..last_resort::leaving_a_share(options) };
    let budget = Budget::new(&own);
    let mut facts = Facts::new(program, &settings.watching);
    let search = |facts: &Facts<'_>, own: &Options, budget: &Budget, last_resorts: Option<&Options>| {
        let ends_search = |kind: &Kind| !own.keep_going && !own.ignore.contains(kind);
        let stops_at: Vec<Kind> = Kind::ALL.into_iter().filter(ends_search).collect();
        at_sufficient_grain(facts, sources, settings, &stops_at, |packed| {
            let mut outcome = explore_packed(&packed, own, budget)?;
            last_resorts.into_iter().for_each(|it| last_resort::try_last_resorts(packed.setup, it, &mut outcome));
            Some(outcome)
        })
    };
    let mut outcome = search(&facts, &own, &budget, Some(options));
    let local = Options { checkpoints: None, cluster: None, ..own };
    while let Some(site) = patience::starved_site(&facts, sources, settings, &budget, &outcome) {
        facts.impatient.insert(Some(site));
        outcome = search(&facts, &local, &budget, None);
        outcome.assumptions.push("beside a loop that polls, a time-out may expire at any time".into());
    }
    let expired = outcome.coverage.iter().flat_map(|coverage| &coverage.expired);
    let expired: Vec<_> = expired.map(|&site| Some(analysis::Site(site))).collect();
    if outcome.is_verified()
        && !expired.is_empty()
        && !local.ignore.contains(&Kind::DataRace)
        && local.most_results.is_none()
    {
        facts.impatient.extend(expired);
        let for_races = patience::options_for_races(&local, &outcome);
        let races = search(&facts, &for_races, &Budget::new(&for_races), None);
        patience::add_races(&mut outcome, races);
    }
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
    let (mut facts, grain) = (Facts::new(program, &settings.watching), Grain::FINEST);
    let attempt = |facts: &Facts<'_>| {
        let setup = Setup::new(facts, sources, settings, &grain);
        Replayed { found: trace::replay_saved(&setup, saved, budget), assumptions: assumptions(&setup) }
    };
    let replayed = attempt(&facts);
    if !replayed.found.is_empty() || !facts.has_timeouts {
        return replayed;
    }
    // The search may have let a time-out expire early.
    facts.impatient.insert(None);
    attempt(&facts)
}
