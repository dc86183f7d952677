//! Minimised traces, replays and simulations of a [`Model`] that says who takes each step.

use super::{Allowance, Moment, Sampling, Saved, Schedule, Simulation, Stage, Stride, Walk, follow, minimise, sample};
use crate::model::{Account, Counterexample, Finding, Model, Namer, Step};
use crate::search::{Budget, Fault, Obstacle, Options, Outcome, to_bytes};
use crate::source::{Diagnostic, SourceMap, Span};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

const WAYS: u32 = 2;
/// A step copies the state, so it costs this much and more for each activity.
const WORK_OF_A_STEP: u64 = 4;

pub trait Concurrent: Model<State: Send, Action: Send> {
    /// The ordinal of the activity that takes `action`. One activity has at most two actions.
    fn actor(&self, state: &Self::State, action: &Self::Action) -> Option<u32>;

    /// How many activities were started, the first included.
    fn started(&self, state: &Self::State) -> u32;

    fn alive(&self, state: &Self::State) -> usize;

    /// The activity that `action` starts.
    fn birth(&self, state: &Self::State, action: &Self::Action) -> Option<Birth<'_>>;

    /// Like `describe`, with the step's effects and contacts. `names` has one for each ordinal.
    fn tell(&self, before: &Self::State, action: &Self::Action, after: &Self::State, names: &[String]) -> Step;

    /// Like `findings`, with hints.
    fn diagnose(&self, state: &Self::State, names: &[String]) -> Vec<Finding>;
}

pub struct Birth<'a> {
    /// Such as `async`.
    pub word: &'a str,
    pub span: Span,
    /// The counter of the loop around it.
    pub index: Option<i64>,
}

/// Replaces each trace of a search by a minimised one with all details. `budget` began with the search.
pub fn polish<M: Concurrent>(model: &M, sources: &SourceMap, outcome: &mut Outcome, budget: &Budget) {
    let last_chance = budget.overtime().overtime();
    for found in outcome.counterexamples.iter_mut().filter(|found| found.account.is_whole()) {
        let fault = Fault::of(&found.finding);
        let polished = match by_actors(model, &found.schedule, last_chance) {
            Some(schedule) => present(model, sources, &schedule, &fault, budget),
            None => last_chance.spent().map(|_| fault.untold()),
        };
        *found = polished.expect("a trace that the search has replayed can be told");
    }
}

/// The failures of the saved kind to which the saved schedule, or one near it, still leads.
pub fn replay<M: Concurrent>(model: &M, sources: &SourceMap, saved: &Saved, budget: &Budget) -> Vec<Counterexample> {
    let is_wanted = |finding: &Finding| finding.kind == saved.kind;
    let stage = || Rehearsal { scene: Scene::new(model), is_wanted, budget };
    let Some((stage, schedule)) = follow(stage, &saved.schedule) else { return Vec::new() };
    let Some(mut found) = narrate(model, sources, &schedule, budget.overtime().overtime()) else {
        let findings = stage.scene.findings().into_iter().filter(is_wanted);
        return findings.map(|finding| schedule.untold(&Fault::of(&finding), None)).collect();
    };
    found.retain(|found| is_wanted(&found.finding));
    match found.first() {
        Some(first) if schedule != saved.schedule => {
            Vec::from_iter(present(model, sources, &schedule, &Fault::of(&first.finding), budget))
        }
        _ => found,
    }
}

pub fn simulate<M: Concurrent>(model: &M, sources: &SourceMap, sampling: Sampling, options: &Options) -> Simulation {
    let start = || Stroll { scene: Scene::new(model), options, schedule: Schedule::default(), has_tossed: false };
    let budget = Budget::new(options);
    let report = |stroll: Stroll<'_, M>, outcome: &mut Outcome| {
        match (stroll.fault(), model.beyond_bound(&stroll.scene.state)) {
            (Some(fault), _) => {
                let found = present(model, sources, &stroll.schedule, &fault, &budget);
                outcome.end_with(found.ok_or_else(|| "its last state shows no such fault".into()));
            }
            (None, why) => outcome.end = outcome.blocked_by(Obstacle::Bound(Diagnostic::new(why?))),
        }
        Some(())
    };
    let sampled = sample(start, None, sampling, options, &budget);
    sampled.conclude(report).expect("a walk stops at a fault or a bound")
}

/// From positions among the enabled actions, which is how the search has its choices.
fn by_actors<M: Concurrent>(model: &M, positions: &[(u32, u32)], budget: &Budget) -> Option<Schedule> {
    let (mut state, mut schedule) = (model.initial(), Schedule::default());
    for position in Schedule::of(positions).choices() {
        if budget.poll() {
            return None;
        }
        let actions = model.actions(&state);
        let (earlier, action) = (&actions[..position as usize], &actions[position as usize]);
        let actor = model.actor(&state, action)?;
        let way = earlier.iter().filter(|other| model.actor(&state, other) == Some(actor)).count();
        schedule.push(actor * WAYS + way as u32, 1);
        state = model.apply(&state, action);
    }
    Some(schedule)
}

/// Minimising may use the first overtime of `budget`, which leaves the second for telling.
fn present<M: Concurrent>(
    model: &M,
    sources: &SourceMap,
    schedule: &Schedule,
    fault: &Fault,
    budget: &Budget,
) -> Option<Counterexample> {
    let spare = budget.overtime();
    let is_wanted = |finding: &Finding| Fault::of(finding) == *fault;
    let stage = || Rehearsal { scene: Scene::new(model), is_wanted, budget: spare };
    let minimised = minimise(stage, &without_loops(model, schedule, spare)).or_else(|| minimise(stage, schedule));
    let account = if spare.spent().is_some() { Account::Unminimised } else { Account::Whole };
    let told = |schedule: &Schedule| {
        let Some(all) = narrate(model, sources, schedule, spare.overtime()) else {
            return Some(schedule.untold(fault, None));
        };
        let same_kind = all.into_iter().filter(|found| found.finding.kind == fault.kind);
        same_kind.min_by_key(|found| !is_wanted(&found.finding)).map(|found| Counterexample { account, ..found })
    };
    minimised.and_then(|minimised| told(&minimised.schedule)).or_else(|| told(schedule))
}

/// Cuts out whatever seems to lead back to an earlier state. The result may not fail any more.
fn without_loops<M: Concurrent>(model: &M, schedule: &Schedule, budget: &Budget) -> Schedule {
    let mut scene = Scene::new(model);
    let mut path = IndexMap::<u64, u32, FxBuildHasher>::default();
    for choice in schedule.choices().take_while(|_| !budget.poll()) {
        let (index, _) = path.insert_full(scene.fingerprint(), choice);
        path.truncate(index + 1);
        scene.take(choice / WAYS, choice % WAYS);
    }
    let mut shorter = Schedule::default();
    path.values().for_each(|&choice| shorter.push(choice, 1));
    shorter
}

/// Runs `schedule` without reductions. Gives a counterexample for each thing that is then wrong, or
/// `None` at a limit.
fn narrate<M: Concurrent>(
    model: &M,
    sources: &SourceMap,
    schedule: &Schedule,
    budget: &Budget,
) -> Option<Vec<Counterexample>> {
    let (mut state, mut trace) = (model.initial(), Vec::new());
    let (mut names, mut namer) = (vec!["main".to_owned()], Namer::default());
    for choice in schedule.choices() {
        if budget.poll() {
            return None;
        }
        let actions = model.actions(&state);
        let Some(action) = action_of(model, &state, &actions, choice / WAYS, choice % WAYS) else {
            return Some(Vec::new());
        };
        if let Some(Birth { word, span, index }) = model.birth(&state, action) {
            names.push(namer.activity(word, sources.line_and_column(span).0, index.map(|index| index.to_string())));
        }
        let after = model.apply(&state, action);
        trace.push(model.tell(&state, action, &after, &names));
        state = after;
    }
    let counterexample = |finding| Counterexample {
        finding,
        trace: trace.clone(),
        loop_start: None,
        schedule: schedule.runs().to_vec(),
        lead_in: None,
        account: Account::Whole,
    };
    let findings = model.diagnose(&state, &names);
    budget.reserve_report(trace.len() * findings.len()).then(|| findings.into_iter().map(counterexample).collect())
}

/// An activity with a single action takes it whatever the way.
fn action_of<'a, M: Concurrent>(
    model: &M,
    state: &M::State,
    actions: &'a [M::Action],
    ordinal: u32,
    way: u32,
) -> Option<&'a M::Action> {
    actions.iter().filter(|action| model.actor(state, action) == Some(ordinal)).take(way as usize + 1).last()
}

/// A state with its actions. It is kept canonical, or it would grow with its garbage.
struct Scene<'m, M: Model> {
    model: &'m M,
    state: M::State,
    actions: Vec<M::Action>,
}

impl<'m, M: Concurrent> Scene<'m, M> {
    fn new(model: &'m M) -> Self {
        Scene::at(model, model.initial())
    }

    fn at(model: &'m M, mut state: M::State) -> Self {
        model.canonicalize(&mut state);
        Scene { model, actions: model.actions(&state), state }
    }

    fn action(&self, ordinal: u32, way: u32) -> Option<&M::Action> {
        action_of(self.model, &self.state, &self.actions, ordinal, way)
    }

    fn take(&mut self, ordinal: u32, way: u32) -> bool {
        let Some(action) = self.action(ordinal, way) else { return false };
        *self = Scene::at(self.model, self.model.apply(&self.state, action));
        true
    }

    /// Unlike the state's bytes alone, this tells who is where.
    fn fingerprint(&self) -> u64 {
        let Scene { model, state, actions } = self;
        let actors: Vec<_> = actions.iter().map(|action| model.actor(state, action)).collect();
        FxBuildHasher.hash_one((to_bytes(state), actors, model.started(state)))
    }

    fn findings(&self) -> Vec<Finding> {
        self.model.findings(&self.state, &self.actions)
    }
}

struct Rehearsal<'m, M: Model, F> {
    scene: Scene<'m, M>,
    is_wanted: F,
    budget: &'m Budget,
}

impl<M: Concurrent, F: Fn(&Finding) -> bool> Stage for Rehearsal<'_, M, F> {
    const WAYS: u32 = WAYS;

    fn take(&mut self, ordinal: u32, way: u32, allowance: &mut Allowance) -> bool {
        let has_moved = self.scene.take(ordinal, way);
        let work = if has_moved { WORK_OF_A_STEP + self.scene.model.alive(&self.scene.state) as u64 } else { 1 };
        allowance.pay(if self.budget.poll() { u64::MAX } else { work });
        has_moved
    }

    fn started(&self) -> u32 {
        self.scene.model.started(&self.scene.state)
    }

    fn has_failed(&mut self, moment: Moment) -> bool {
        moment == Moment::AfterStep && self.scene.findings().iter().any(&self.is_wanted)
    }
}

struct Stroll<'m, M: Model> {
    scene: Scene<'m, M>,
    options: &'m Options,
    schedule: Schedule,
    has_tossed: bool,
}

impl<M: Concurrent> Stroll<'_, M> {
    fn fault(&self) -> Option<Fault> {
        self.scene.findings().iter().map(Fault::of).filter(|fault| self.options.wants(fault)).min()
    }
}

impl<M: Concurrent> Walk for Stroll<'_, M> {
    fn offer(&mut self, offer: impl FnMut(u32)) {
        let Scene { model, state, actions } = &self.scene;
        actions.iter().filter_map(|action| model.actor(state, action)).for_each(offer);
    }

    fn step(&mut self, ordinal: u32, coin: bool) -> Stride {
        let is_choice = self.scene.action(ordinal, 0) != self.scene.action(ordinal, 1);
        let way = u32::from(is_choice && coin);
        if !self.scene.take(ordinal, way) {
            return Stride::Blocked;
        }
        self.has_tossed |= is_choice;
        self.schedule.push(ordinal * WAYS + way, 1);
        let is_over = self.fault().is_some() || self.scene.model.beyond_bound(&self.scene.state).is_some();
        if is_over { Stride::Stopped } else { Stride::Took(1) }
    }

    fn fails_at_standstill(&mut self) -> bool {
        self.fault().is_some()
    }

    fn has_tossed(&self) -> bool {
        self.has_tossed
    }
}
