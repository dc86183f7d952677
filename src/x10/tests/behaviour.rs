//! All that a search can tell about a program, and whether the reductions leave that as it is.

use super::programs::Sample;
use super::{Script, every_violation, kinds, settings};
use crate::model::{Counterexample, Coverage, Kind, Reductions};
use crate::search::{
    Breadth, Budget, End, Expansion, Fault, Limit, Options, PackedModel, Path, Portable, StateEdge, Successors, Table,
    explore_packed,
};
use crate::vm::Settings;
use crate::vm::analysis::Facts;
use crate::vm::machine::{Grain, Machine, Status};
use crate::vm::refining::at_sufficient_grain;
use crate::vm::successors::PackedProgram;
use crate::x10::compile::Request;
use indexmap::IndexSet;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use rustc_hash::FxBuildHasher;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

/// Without `por`, even the shortest stretch is leapt over.
pub const EVERY_LEAP: &str = "dead,folds,locks,signals,queues,retries,counters,claims";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sabotage {
    EveryAccessCommutes,
    ComparisonsAreDead,
    FirstStepOnly,
    RacesGoUnnoticed,
}

#[derive(Debug, Default, PartialEq)]
struct Seen {
    exit_codes: BTreeSet<i32>,
    /// With their places, and the results of `outcomes`.
    faults: BTreeSet<Fault>,
    /// At any grain. A search that goes on refines a false race away, but one that stops reports it.
    has_met_race: bool,
}

/// The steps that a search took. A livelock is found in them apart from the search's own way, and at less cost.
#[derive(Default)]
struct Steps {
    states: IndexSet<Vec<u32>, FxBuildHasher>,
    backwards: Vec<(u32, u32)>,
    ends: Vec<NodeIndex>,
}

impl Steps {
    fn add(&mut self, state: &[u32], out: &Expansion) {
        let from = self.states.insert_full(state.into()).0 as u32;
        let known = self.backwards.len();
        self.backwards.extend(out.successors().map(|(_, next)| (self.states.insert_full(next.into()).0 as u32, from)));
        self.ends.extend((self.backwards.len() == known).then_some(NodeIndex::from(from)));
    }

    fn has_livelock(self) -> bool {
        let graph = DiGraph::<(), ()>::from_edges(self.backwards);
        let mut search = Dfs::empty(&graph);
        search.stack = self.ends;
        std::iter::from_fn(|| search.next(&graph)).count() < self.states.len()
    }
}

/// Notes what the states of a search show.
struct Watched<'a, 'w> {
    packed: PackedProgram<'a>,
    seen: &'w Mutex<Seen>,
    steps: &'w Mutex<Steps>,
    sabotage: Option<Sabotage>,
}

impl Portable for Watched<'_, '_> {
    fn part_count(&self, table: Table) -> u32 {
        self.packed.part_count(table)
    }

    fn export(&self, table: Table, word: u32) -> Vec<u8> {
        self.packed.export(table, word)
    }

    fn import(&self, table: Table, part: &[u8]) -> u32 {
        self.packed.import(table, part)
    }

    fn content_hash(&self, table: Table, word: u32) -> u64 {
        self.packed.content_hash(table, word)
    }
}

impl<'a> Successors for Watched<'a, '_> {
    type Worker = <PackedProgram<'a> as Successors>::Worker;

    const MUST_END: bool = true;

    fn expand(&self, worker: &mut Self::Worker, state: &[u32], breadth: Breadth, budget: &Budget, out: &mut Expansion) {
        self.packed.expand(worker, state, breadth, budget, out);
        if self.sabotage == Some(Sabotage::RacesGoUnnoticed) {
            out.faults.retain(|(fault, _)| fault.kind != Kind::DataRace);
        }
        if self.sabotage == Some(Sabotage::FirstStepOnly) && out.faults.is_empty() {
            let first = out.successors().next().map(|(choice, words)| (choice, words.to_vec()));
            out.clear();
            first.into_iter().for_each(|(choice, first)| out.push(choice, |words| words.extend(first)));
        }
        self.steps.lock().unwrap().add(state, out);
        let mut seen = self.seen.lock().unwrap();
        if let [shared] = *state {
            seen.exit_codes.insert(self.packed.setup.store.shared.get(shared).1.exit_code);
        }
        seen.has_met_race |= out.faults.iter().any(|it| it.0.kind == Kind::DataRace);
        // Which accesses a race is found at depends on the grain.
        seen.faults.extend(out.faults.iter().map(|it| it.0.clone()).filter(|fault| fault.kind != Kind::DataRace));
    }

    fn worker(&self) -> Self::Worker {
        self.packed.worker()
    }

    fn initial(&self) -> Vec<u32> {
        self.packed.initial()
    }

    fn is_audited(&self) -> bool {
        self.packed.is_audited()
    }
}

impl<'a> PackedModel for Watched<'a, '_> {
    type Cursor = <PackedProgram<'a> as PackedModel>::Cursor;

    /// Traces are costly, so only those of the default search are built, and none of a livelock.
    fn explain(&self, path: &Path, fault: &Fault, budget: &Budget) -> Result<Counterexample, String> {
        let is_default = self.packed.setup.settings.reductions == Reductions::ALL;
        if is_default && fault.kind != Kind::Livelock {
            self.packed.explain(path, fault, budget)
        } else {
            Ok(fault.untold())
        }
    }

    fn start(&self) -> Self::Cursor {
        self.packed.start()
    }

    fn follow(&self, cursor: &Self::Cursor, choice: u32, budget: &Budget) -> (Self::Cursor, StateEdge) {
        self.packed.follow(cursor, choice, budget)
    }

    fn summary(&self, cursor: &Self::Cursor) -> String {
        self.packed.summary(cursor)
    }
}

#[derive(Debug, PartialEq)]
struct Behaviour {
    end: End,
    kinds: BTreeSet<Kind>,
    seen: Seen,
    coverage: Option<Coverage>,
}

impl Behaviour {
    /// What it has that `other` lacks.
    fn beside(&self, other: &Behaviour) -> String {
        let exit_codes: Vec<_> = self.seen.exit_codes.difference(&other.seen.exit_codes).collect();
        let faults: Vec<_> = self.seen.faults.difference(&other.seen.faults).collect();
        let coverage = if self.coverage == other.coverage { "" } else { "another coverage" };
        let race = if self.seen.has_met_race { "meets a race" } else { "" };
        format!("{:?} {:?} {exit_codes:?} {faults:?} {coverage} {race}", self.end, self.kinds)
    }
}

/// A search that others are held against. A program with more states is set aside.
#[derive(Clone, Copy)]
pub struct Reference {
    pub reductions: &'static str,
    pub most_states: u64,
    /// Also sets aside, without a search, a program whose steps could be interleaved in far more ways.
    pub is_hasty: bool,
}

#[derive(Clone, Copy)]
pub struct Comparison<'c> {
    pub reference: Reference,
    /// Beside `all`. If there are any, the counts of `all` are checked too.
    pub others: &'c [&'c str],
    pub audit: bool,
    pub sabotage: Option<Sabotage>,
}

/// What the reference found.
pub struct Agreed {
    pub kinds: BTreeSet<Kind>,
    pub outcomes: usize,
    pub states: u64,
    /// A leap has crossed all of it.
    pub is_run_once: bool,
}

impl Sample {
    pub(super) fn compiled(&self) -> Script {
        // Counting a statement inside a branch keeps that from being a fold, so half of the programs count assertions alone.
        let counts_every_statement = self.text.len().is_multiple_of(2);
        let request = Request { watching: self.watching.clone(), counts_every_statement, ..Request::default() };
        Script::compiled(&self.text, request)
    }
}

impl Comparison<'_> {
    /// `None` if the program is too large. Racy programs must agree too, since a race makes its
    /// accesses choices.
    pub fn agrees(self, sample: &Sample) -> Result<Option<Agreed>, String> {
        self.agrees_on(sample, &sample.compiled())
    }

    pub fn agrees_on(self, sample: &Sample, script: &Script) -> Result<Option<Agreed>, String> {
        let Reference { reductions: reference, most_states, is_hasty } = self.reference;
        if is_hasty && ways_to_stop(sample, script) > 2 * most_states {
            return Ok(None);
        }
        let (expected, (states, _), has_doubt) = behaviour(sample, script, reference, most_states, false, None);
        match expected.end {
            // It has trusted a reducer, and the generator's do not all deserve that.
            _ if has_doubt => return Ok(None),
            End::Complete | End::Unsupported => {}
            End::Limit(Limit::States | Limit::Model) => return Ok(None),
            end => return Err(format!("with {reference}: {end:?}")),
        }
        let run = |reductions: &str, audit: bool| {
            let (found, counts, _) = behaviour(sample, script, reductions, 100 * most_states, audit, self.sabotage);
            // A search that meets something unsupported ends there.
            match found == expected || expected.end == End::Unsupported && found.end == End::Unsupported {
                true => Ok(counts),
                false => Err(format!(
                    "with {reductions}: {}\nwith {reference}: {}",
                    found.beside(&expected),
                    expected.beside(&found)
                )),
            }
        };
        let counts = run("all", self.audit)?;
        let leaps = if self.sabotage.is_none() { run(EVERY_LEAP, self.audit)?.0 } else { 0 };
        self.others.iter().try_for_each(|reductions| run(reductions, false).map(drop))?;
        if !self.others.is_empty() && run(&format!("por,symmetry,{EVERY_LEAP}"), false)? != counts {
            return Err("the cache or compression changes a count".into());
        }
        Ok(Some(Agreed {
            kinds: expected.kinds,
            outcomes: expected
                .seen
                .exit_codes
                .len()
                .max(expected.seen.faults.iter().filter(|it| it.result.is_some()).count()),
            states,
            is_run_once: leaps == 2,
        }))
    }
}

/// The product, over the activities of one execution, of the places at which each can be while it has company.
fn ways_to_stop(sample: &Sample, script: &Script) -> u64 {
    const MOST_ROUNDS: usize = 100;
    let settings = Settings { watching: sample.watching.clone(), ..settings("none") };
    let (facts, grain, budget) = (Facts::new(&script.program, &settings.watching), Grain::FINEST, Budget::unlimited());
    let mut machine = Machine::new(&facts, &settings, &grain);
    machine.boot();
    let mut steps = BTreeMap::<u32, u64>::new();
    for _ in 0..MOST_ROUNDS {
        let is_caught_up = machine.catch_up(&budget).is_ok();
        let poised = machine.activities.iter().filter(|activity| activity.status == Status::Poised);
        let poised: Vec<_> = poised.map(|activity| activity.run).collect();
        if !is_caught_up || poised.is_empty() {
            break;
        }
        for run in poised {
            let (before, has_company) = (machine.step.visible_steps, machine.activities.count() > 1);
            if machine.single_step(run.id, &budget).is_err() {
                return 0;
            }
            *steps.entry(run.ordinal).or_insert(1) += u64::from(has_company && machine.step.visible_steps > before);
        }
    }
    steps.into_values().fold(1, u64::saturating_mul)
}

/// How the default search ends under the audit.
pub fn audited(sample: &Sample, most_states: u64, sabotage: Option<Sabotage>) -> End {
    behaviour(sample, &sample.compiled(), "all", most_states, true, sabotage).0.end
}

/// Also returns the counts of states and transitions, and whether orders of offers were left out.
fn behaviour(
    sample: &Sample,
    script: &Script,
    reductions: &str,
    max_states: u64,
    audit: bool,
    sabotage: Option<Sabotage>,
) -> (Behaviour, (u64, u64), bool) {
    let settings = Settings { audit, watching: sample.watching.clone(), ..settings(reductions) };
    let mut facts = Facts::new(&script.program, &settings.watching);
    match sabotage {
        Some(Sabotage::EveryAccessCommutes) => {
            facts.bodies.iter_mut().for_each(|it| it.take_every_access_for_an_update())
        }
        Some(Sabotage::ComparisonsAreDead) => facts.bodies.iter_mut().for_each(|it| it.skip_every_comparison()),
        _ => {}
    }
    let is_default = settings.reductions == Reductions::ALL;
    let ignore = if is_default { vec![Kind::ExitCode] } else { vec![Kind::ExitCode, Kind::Livelock] };
    let uncompressed = !settings.reductions.compress;
    let options = Options { ignore, uncompressed, max_states: Some(max_states), ..every_violation() };
    let (seen, mut steps) = (Mutex::default(), Mutex::default());
    let outcome = at_sufficient_grain(&facts, &script.sources, &settings, &[], |packed| {
        steps = Mutex::default();
        explore_packed(&Watched { packed, seen: &seen, steps: &steps, sabotage }, &options, &Budget::unlimited())
    });
    let (mut kinds, mut seen) = (kinds(&outcome), seen.into_inner().unwrap_or_default());
    // The races that a time-out hides are left to a second search, though records may show some in the first.
    if outcome.coverage.as_ref().is_some_and(|coverage| !coverage.expired.is_empty()) {
        kinds.remove(&Kind::DataRace);
        seen.has_met_race = false;
    }
    if !is_default && outcome.end == End::Complete && steps.into_inner().is_ok_and(Steps::has_livelock) {
        kinds.insert(Kind::Livelock);
    }
    (
        Behaviour { end: outcome.end, kinds, seen, coverage: outcome.coverage },
        (outcome.states, outcome.transitions),
        outcome.doubt.is_some(),
    )
}
