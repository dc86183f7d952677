//! The candidates of a kernel, and what the solver says about each.

use super::algebra::{Formula, Names, Variable};
use super::candidates;
use super::kernel::{self, Kernel, Located, Node};
use super::phases::{Counter, Last, Phase};
use super::solver::{Answer, Query, Silence, Solver};
use super::witness::{self, Search};
use crate::search::Limit;
use crate::source::{Diagnostic, Span};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

pub struct Analysis {
    pub phases: Vec<PhaseFunction>,
    pub candidates: Vec<Candidate>,
}

/// The phase of a statement, as an expression in its iterators and the parameters.
#[derive(PartialEq, Eq, Hash)]
pub struct PhaseFunction {
    pub statement: Span,
    /// The `clocked finish`.
    pub clock: Span,
    pub iterators: Vec<String>,
    /// `None` where there is no bound. The two are equal if the activity holds the clock.
    pub first: Option<String>,
    pub last: Option<String>,
}

/// Two accesses that would race if there were no clocks.
pub struct Candidate {
    pub accesses: [Participant; 2],
    /// The governing `clocked finish`.
    pub clock: Option<Span>,
    /// An SMT-LIB script that is unsatisfiable if they never race.
    pub query: String,
    /// What is outside the fragment, and so left unconstrained in the query.
    pub doubt: Option<Diagnostic>,
    pub fate: Fate,
}

pub struct Participant {
    pub span: Span,
    pub is_write: bool,
    pub vector: Vec<String>,
}

pub enum Fate {
    Disproved,
    Satisfiable(Witness),
    Undecided(Silence),
}

pub struct Witness {
    pub parameters: Vec<i64>,
    /// The values of the iterators of each access.
    pub instances: [Vec<(String, i64)>; 2],
}

pub fn analyze(kernel: &Kernel, solver: &Solver) -> Result<Analysis, Limit> {
    let (names, accesses) = (&kernel.names, kernel.accesses());
    let go_on = || solver.limits.reached().map_or(Ok(()), Err);
    let (mut counter, mut phases, mut functions) = (Counter::default(), FxHashMap::default(), IndexSet::new());
    for (number, located) in accesses.iter().enumerate() {
        for depth in 0..located.path.len() {
            if let Node::Finish { clock: Some(_), span, .. } = located.path[depth].node {
                go_on()?;
                let phase = counter.phase(located, depth);
                functions.insert(PhaseFunction::of(located, *span, &phase, names));
                phases.insert((number, depth), (phase, *span));
            }
        }
    }

    let (mut candidates, mut searches) = (Vec::new(), Vec::new());
    for (first, one) in accesses.iter().enumerate() {
        for (second, other) in accesses.iter().enumerate().skip(first) {
            for conflict in candidates::conflicts(one, other) {
                go_on()?;
                let governed = conflict.clock.map(|depth| (&phases[&(first, depth)], &phases[&(second, depth)].0));
                let meet = governed.map(|((mine, _), others)| mine.meets(others));
                let formula = Formula::all([conflict.condition].into_iter().chain(meet)).factored();
                let uncounted = governed.and_then(|((mine, _), others)| mine.doubt().or(others.doubt()));
                candidates.push(Candidate {
                    accesses: [one, other].map(|located| Participant::of(located, names)),
                    clock: governed.map(|((_, clock), _)| *clock),
                    query: Query::new(&formula, &[], names).script(),
                    doubt: uncounted.or_else(|| doubt(one)).or_else(|| doubt(other)).cloned(),
                    fate: Fate::Undecided(Silence::Unknown),
                });
                searches.push(Search { formula, wanted: unknowns(one, other, names), values: Vec::new() });
            }
        }
    }
    for (candidate, fate) in candidates.iter_mut().zip(decide(searches, names, solver)) {
        candidate.fate = fate;
    }
    Ok(Analysis { phases: functions.into_iter().collect(), candidates })
}

fn doubt<'k>(located: &Located<'k>) -> Option<&'k Diagnostic> {
    located.access.doubt.as_ref().or_else(|| located.path.iter().find_map(|step| step.as_loop()?.doubt.as_ref()))
}

fn unknowns(one: &Located, other: &Located, names: &Names) -> Vec<Variable> {
    let primed = other.indices().map(|it| if let Variable::Index(index) = it { Variable::Primed(index) } else { it });
    (0..names.parameters.len()).map(Variable::Parameter).chain(one.indices()).chain(primed).collect()
}

fn decide(searches: Vec<Search>, names: &Names, solver: &Solver) -> Vec<Fate> {
    let queries: Vec<Query> = searches.iter().map(|it| Query::new(&it.formula, &it.wanted, names)).collect();
    let (answers, mut satisfiable) = (solver.ask(&queries), Vec::new());
    for (search, answer) in searches.into_iter().zip(&answers) {
        if let Answer::Satisfiable(values) = answer {
            satisfiable.push(Search { values: values.clone(), ..search });
        }
    }
    witness::minimize(&mut satisfiable, names, solver);
    let mut witnesses = satisfiable.iter().map(|search| Witness::of(search, names));
    let fate = |answer| match answer {
        Answer::Unsatisfiable => Fate::Disproved,
        Answer::Satisfiable(_) => Fate::Satisfiable(witnesses.next().expect("each satisfiable query has a search")),
        Answer::Unanswered(silence) => Fate::Undecided(silence),
    };
    answers.into_iter().map(fate).collect()
}

impl Witness {
    fn of(search: &Search, names: &Names) -> Witness {
        let mut witness = Witness { parameters: Vec::new(), instances: Default::default() };
        for (&variable, &value) in search.wanted.iter().zip(&search.values) {
            match variable {
                Variable::Parameter(_) => witness.parameters.push(value),
                Variable::Index(_) => witness.instances[0].push((names.of(variable).into(), value)),
                _ => witness.instances[1].push((names.of(variable).into(), value)),
            }
        }
        witness
    }
}

impl PhaseFunction {
    fn of(located: &Located, clock: Span, phase: &Phase, names: &Names) -> PhaseFunction {
        let first = phase.first.as_ref().ok().map(|it| names.x10(it));
        let last = match &phase.last {
            Last::Same => first.clone(),
            Last::Joined(last) => last.as_ref().ok().map(|it| names.x10(it)),
            Last::Unbounded => None,
        };
        let iterators = located.indices().map(|index| names.of(index).into()).collect();
        PhaseFunction { statement: located.access.statement, clock, iterators, first, last }
    }
}

impl Participant {
    fn of(located: &Located, names: &Names) -> Participant {
        let entry = |step: &kernel::Step| match step.node {
            Node::Loop(rounds) => names.of(rounds.index).into(),
            Node::Async { .. } => "async".into(),
            Node::Finish { .. } => "finish".into(),
            _ => step.part.to_string(),
        };
        let vector = located.path.iter().map(entry).collect();
        Participant { span: located.access.span, is_write: located.access.is_write, vector }
    }
}
