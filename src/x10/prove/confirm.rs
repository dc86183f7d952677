//! Looks for a real race, by compiling the program for particular sizes and exploring it.

use super::analysis::{Analysis, Fate};
use super::solver::Limits;
use crate::frontend::{Checkable, LoadOptions, Loader, Loading, ProofAttempt};
use crate::model::Kind;
use crate::report::{ModelOptions, Report, Verdict, Violation};
use crate::search::Options;
use crate::source::{FileId, Files, SourceMap};
use std::collections::HashSet;
use std::time::Instant;

const MAX_SMALL_SUM: i64 = 9;
const MAX_SMALL_SIZES: usize = 128;

/// A program that can be loaded at any values of its parameters.
pub struct Family {
    pub parameters: Vec<String>,
    pub file: FileId,
    pub options: LoadOptions,
    pub load: Loader<dyn Checkable>,
}

pub enum Confirmation {
    Race(Box<Report>),
    /// With the number of sizes that were explored to the end.
    NotFound(usize),
}

/// Tries the solver's sizes, and then the small ones.
pub fn confirm(
    analysis: &Analysis,
    family: &Family,
    attempt: &ProofAttempt<'_>,
    limits: &Limits,
    sources: &mut SourceMap,
    files: &mut Files,
) -> Confirmation {
    let fates = analysis.candidates.iter().map(|candidate| &candidate.fate);
    let mut suggested: Vec<Vec<i64>> = fates
        .filter_map(|fate| if let Fate::Satisfiable(it) = fate { Some(it.parameters.clone()) } else { None })
        .collect();
    suggested.sort_by_key(|sizes| (sizes.iter().map(|&it| i128::from(it)).sum::<i128>(), sizes.clone()));
    let (mut tried, mut explored) = (HashSet::new(), 0);
    for group in [suggested, small_sizes(family.parameters.len())] {
        let deadline = limits.deadline.into_iter().fold(Instant::now() + attempt.query_timeout, Instant::min);
        for sizes in group {
            let left = deadline.saturating_duration_since(Instant::now());
            if left.is_zero() || limits.reached().is_some() || !tried.insert(sizes.clone()) {
                continue;
            }
            let options = Options {
                ignore: Kind::ALL.into_iter().filter(|&kind| kind != Kind::DataRace).collect(),
                max_states: Some(attempt.max_states),
                max_memory: attempt.max_memory,
                timeout: Some(left),
                monitor: limits.monitor.clone(),
                ..Options::default()
            };
            let mut sized = family.options.clone();
            let named = family.parameters.iter().cloned().zip(sizes);
            sized.defines.extend(named.clone().map(|(name, value)| (name, value.to_string())));
            // A value may be too large for its type.
            let Ok(program) = (family.load)(Loading { sources, files, file: family.file, options: &sized }) else {
                continue;
            };
            let outcome = program.explore(sources, &options);
            explored += usize::from(outcome.is_verified());
            if let Some(race) = outcome.counterexamples.first() {
                let race = Violation { parameters: Some(named.collect()), ..Violation::of(race, sources) };
                return Confirmation::Race(Box::new(Report {
                    states: outcome.states,
                    transitions: outcome.transitions,
                    depth: Some(outcome.depth),
                    assumptions: outcome.assumptions,
                    violations: vec![race],
                    model: Some(ModelOptions {
                        ignore: options.ignore,
                        defines: sized.defines.into_iter().collect(),
                        ..attempt.model.clone()
                    }),
                    ..Report::new(Verdict::Violation)
                }));
            }
        }
    }
    Confirmation::NotFound(explored)
}

/// Values for so many parameters, by their sum and then in lexicographic order.
fn small_sizes(count: usize) -> Vec<Vec<i64>> {
    let (mut sizes, mut level) = (Vec::new(), vec![vec![0; count]]);
    for _ in 0..=MAX_SMALL_SUM {
        level.sort();
        level.dedup();
        level.truncate(MAX_SMALL_SIZES - sizes.len());
        sizes.extend(level.iter().cloned());
        let raised = |smaller: &Vec<i64>, at: usize| [&smaller[..at], &[smaller[at] + 1], &smaller[at + 1..]].concat();
        level = level.iter().flat_map(|smaller| (0..count).map(move |at| raised(smaller, at))).collect();
    }
    sizes
}
