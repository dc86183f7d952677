//! Runs many programs through [`Calculus::examine`]. Batches are examined in parallel and counted in
//! order, so the result does not depend on the number of threads.

use super::shrink::{Group, minimise};
use super::{Calculus, Class, Counts, Examination, Example, Random, RuleCounts, Source, Summary, Vocabulary, Witness};
use crate::model::TypeVerdict;
use crate::search::{Budget, End, Limit, Options};
use crate::source::{Diagnostic, FileId, SourceMap};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::ControlFlow;

const BATCH: usize = 512;
const EXAMPLES: usize = 5;
/// Shrinking stops at a local minimum, so several programs of each cause are tried.
const SHRUNK_PER_CAUSE: usize = 16;
const NEAR_MISS_SHARE: f64 = 0.25;
/// A generator that gives nothing new for this many batches has run dry.
const BARREN_BATCHES: u32 = 64;

/// Which programs to examine.
pub struct Plan<'a> {
    pub sources: &'a SourceMap,
    pub files: &'a [FileId],
    /// Every program up to this size.
    pub enumerate: Option<usize>,
    /// This many distinct random programs.
    pub random: Option<u64>,
    pub seed: u64,
    /// For the search of each program.
    pub limits: &'a Options,
    /// For the whole run.
    pub budget: &'a Budget,
    /// Called for each program examined.
    pub progress: &'a (dyn Fn() + Sync),
}

/// A [`Calculus`] whose type of programs is hidden.
pub trait Crosscheck: Sync {
    fn vocabulary(&self) -> Vocabulary;

    /// Carries out `plan` on the current thread pool. Fails on a file that is not a valid program.
    fn run(&self, plan: &Plan) -> Result<Summary, Vec<Diagnostic>>;
}

impl<C: Calculus> Crosscheck for C {
    fn vocabulary(&self) -> Vocabulary {
        Calculus::vocabulary(self)
    }

    fn run(&self, plan: &Plan) -> Result<Summary, Vec<Diagnostic>> {
        let mut campaign = Campaign {
            calculus: self,
            plan,
            options: Options { threads: Some(1), ..plan.limits.clone() },
            counts: Vec::new(),
            rules: RuleCounts::default(),
            imprecise: Smallest::new(EXAMPLES),
            inconclusive: Smallest::new(EXAMPLES),
            flawed: BTreeMap::new(),
            stopped: None,
        };
        let files = campaign.files()?;
        // Generated programs are small, and asking for the memory in use costs as much as one search.
        campaign.options.max_memory = None;
        if let Some(size) = plan.enumerate {
            campaign.enumerate(size);
        }
        if let Some(count) = plan.random {
            campaign.random(count);
        }
        Ok(campaign.summarise(files))
    }
}

struct Campaign<'a, C: Calculus> {
    calculus: &'a C,
    plan: &'a Plan<'a>,
    options: Options,
    counts: Vec<(Source, Counts)>,
    rules: RuleCounts,
    imprecise: Smallest<Example>,
    inconclusive: Smallest<Example>,
    flawed: BTreeMap<Group, Smallest<C::Program>>,
    stopped: Option<Limit>,
}

impl<C: Calculus> Campaign<'_, C> {
    fn files(&mut self) -> Result<Vec<(String, Class)>, Vec<Diagnostic>> {
        let Plan { sources, files, .. } = *self.plan;
        let programs = files.iter().map(|&file| self.calculus.parse(sources, file)).collect::<Result<Vec<_>, _>>()?;
        let mut classes = Vec::new();
        for ((program, examination), &file) in programs.iter().zip(self.examine_all(&programs)).zip(files) {
            let Some(examination) = examination.transpose()? else { continue };
            classes.push((sources.file(file).name.clone(), Class::of(&examination)));
            self.record(Source::Files, program, &examination);
        }
        Ok(classes)
    }

    fn enumerate(&mut self, largest: usize) {
        let calculus = self.calculus;
        let mut batch = Vec::new();
        _ = (1..=largest).try_for_each(|size| {
            calculus.enumerate(size, &mut |program| {
                batch.push(program);
                if batch.len() == BATCH {
                    self.generated(Source::Enumerated, &std::mem::take(&mut batch));
                }
                if self.stopped.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })
        });
        self.generated(Source::Enumerated, &batch);
    }

    fn random(&mut self, mut wanted: u64) {
        // Two programs with one hash would count as one, so the count of distinct ones is never too high.
        let mut seen = FxHashSet::default();
        let (mut drawn, mut barren) = (0, 0);
        while wanted > 0 && self.stopped.is_none() {
            let draws = wanted.min(BATCH as u64);
            let batch: Vec<_> = (drawn..drawn + draws).into_par_iter().map(|index| self.draw(index)).collect();
            drawn += draws;
            let fresh = batch.into_iter().filter_map(|(hash, program)| seen.insert(hash).then_some(program));
            let valid = self.generated(Source::Random, &fresh.collect::<Vec<_>>());
            wanted -= valid;
            barren = if valid == 0 { barren + 1 } else { 0 };
            if barren == BARREN_BATCHES {
                self.stopped = Some(Limit::Model);
            }
        }
    }

    /// The random program of this number, with the hash of its text.
    fn draw(&self, index: u64) -> (u64, C::Program) {
        let mut random = Random::seed_from_u64(self.plan.seed);
        random.set_stream(index);
        let mut program = self.calculus.random(&mut random);
        if random.random_bool(NEAR_MISS_SHARE) {
            program = self.calculus.near_miss(&program, &mut random);
        }
        let mut hasher = DefaultHasher::new();
        self.calculus.print(&program).hash(&mut hasher);
        (hasher.finish(), program)
    }

    /// Examines and records the valid programs of a batch, and returns their number.
    fn generated(&mut self, source: Source, programs: &[C::Program]) -> u64 {
        let mut valid = 0;
        for (program, examination) in programs.iter().zip(self.examine_all(programs)) {
            if let Some(Ok(examination)) = examination {
                self.record(source, program, &examination);
                valid += 1;
            }
        }
        valid
    }

    /// `None` for the programs that were left when the budget ran out.
    fn examine_all(&mut self, programs: &[C::Program]) -> Vec<Option<Result<Examination, Vec<Diagnostic>>>> {
        let examine = |program| (!self.plan.budget.poll()).then(|| self.calculus.examine(program, &self.options));
        let examinations = programs.par_iter().map(examine).collect();
        self.stopped = self.plan.budget.spent();
        examinations
    }

    fn record(&mut self, source: Source, program: &C::Program, examination: &Examination) {
        if self.counts.last().is_none_or(|(last, _)| *last != source) {
            self.counts.push((source, Counts::default()));
        }
        if let Some((_, counts)) = self.counts.last_mut() {
            counts.add(examination);
        }
        self.rules.merge(&examination.rules);
        (self.plan.progress)();

        let size = self.calculus.size(program);
        let example = |reason| Example { size, program: self.calculus.print(program), reason };
        match (Class::of(examination), &examination.types) {
            (Class::IllTypedSafe, TypeVerdict::IllTyped(errors)) => self
                .imprecise
                .offer(size, || example(errors.first().map(|error| error.message.clone()).unwrap_or_default())),
            (Class::Inconclusive, _) => self.inconclusive.offer(size, || example(why_unfinished(examination))),
            _ => {}
        }
        if let Some(flaw) = &examination.flaw {
            let group = self.flawed.entry(Group::of(flaw)).or_insert_with(|| Smallest::new(SHRUNK_PER_CAUSE));
            group.offer(size, || program.clone());
        }
    }

    fn summarise(self, files: Vec<(String, Class)>) -> Summary {
        let witnesses = self.flawed.iter().filter_map(|(group, programs)| self.witness(group, programs)).collect();
        Summary {
            vocabulary: self.calculus.vocabulary(),
            counts: self.counts,
            files,
            witnesses,
            imprecise: self.imprecise.kept.into_iter().map(|(_, example)| example).collect(),
            inconclusive: self.inconclusive.kept.into_iter().map(|(_, example)| example).collect(),
            rules: self.rules,
            stopped: self.stopped,
        }
    }

    fn witness(&self, group: &Group, programs: &Smallest<C::Program>) -> Option<Witness> {
        let calculus = self.calculus;
        let shrunk = programs.kept.par_iter().map(|(_, program)| {
            let program = minimise(calculus, program.clone(), group, &self.options, || self.plan.budget.poll());
            (calculus.size(&program), calculus.print(&program))
        });
        let (size, text) = shrunk.min_by_key(|(size, text)| (*size, text.len()))?;

        // Read back from its text, the program has places for its trace to point at.
        let words = group.cause.split(|c: char| !c.is_ascii_alphanumeric()).collect::<Vec<_>>().join("-");
        let flavour = if group.is_safe { "untypable" } else { "unsound" };
        let name = format!("{flavour}-{words}.{}", calculus.vocabulary().language);
        let mut sources = SourceMap::default();
        let file = sources.add(name.clone(), text.clone());
        let unhurried = Options { threads: Some(1), max_states: self.options.max_states, ..Options::default() };
        let mut flaw = calculus.examine(&calculus.parse(&sources, file).ok()?, &unhurried).ok()?.flaw?;
        let sources = flaw.sources.take().unwrap_or(sources);
        Some(Witness { programs: programs.offered, size, name, text, sources, flaw })
    }
}

fn why_unfinished(Examination { outcome, .. }: &Examination) -> String {
    match (&outcome.obstacle, &outcome.end) {
        (Some(obstacle), _) => obstacle.message.clone(),
        (_, End::Failed(why)) => why.clone(),
        _ => format!("a limit stopped the search after {} states", outcome.states),
    }
}

/// The first few of the smallest items offered.
struct Smallest<T> {
    room: usize,
    offered: u64,
    kept: Vec<(usize, T)>,
}

impl<T> Smallest<T> {
    fn new(room: usize) -> Self {
        Smallest { room, offered: 0, kept: Vec::new() }
    }

    fn offer(&mut self, size: usize, item: impl FnOnce() -> T) {
        self.offered += 1;
        let place = self.kept.partition_point(|(kept, _)| *kept <= size);
        if place < self.room {
            self.kept.insert(place, (size, item()));
            self.kept.truncate(self.room);
        }
    }
}
