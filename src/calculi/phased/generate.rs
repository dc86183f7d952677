//! Random programs that are well typed because each operation is chosen from those whose premises
//! hold. They are kept small, since every state of each is explored and typed.

use super::Dialect;
use super::term::{Atom, Form, Formula, Grant, Name, Operator, Term, Verb};
use crate::crosscheck::Random;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

const MAX_HELD: usize = 3;
const MAX_NESTING: usize = 3;
/// Roughly the number of states that a program would have if nothing ever waited.
const MAX_EXTENT: u64 = 1000;

/// The name of the variable that has `depth` others outside it.
pub fn variable(depth: usize) -> Name {
    const NAMES: [&str; 6] = ["x", "y", "z", "u", "v", "w"];
    NAMES.get(depth).map_or_else(|| format!("x{depth}").into(), |&name| name.into())
}

pub fn well_typed(dialect: Dialect, random: &mut Random) -> Term {
    loop {
        let spawns = random.random_range(1..=3);
        let mut generator = Generator { dialect, random, spawns };
        // A barrier, an activity to share it with and a phase to wait for come before chance has its turn.
        let mut plan = generator.free_moves(2, 4);
        for planned in [Move::Phase, Move::Spawn] {
            plan.insert(generator.random.random_range(0..=1), Some(planned));
        }
        plan.insert(0, Some(Move::Make));
        let program =
            generator.block(Scope { held: Vec::new(), depth: 0, nesting: 0, is_unbounded: false }, &plan, &[]);
        let (steps, others) = extent(&program);
        if steps.saturating_mul(others) <= MAX_EXTENT {
            return program;
        }
    }
}

/// The steps of `term`'s own activity, and the product of those of the activities that it starts.
fn extent(term: &Term) -> (u64, u64) {
    let add = |(steps, others): (u64, u64), (more, further): (u64, u64)| (steps + more, others.saturating_mul(further));
    let (steps, others) = term.children().map(extent).fold((0, 1), add);
    match term.form {
        Form::Let { .. } | Form::Sequence(_) => (steps, others),
        Form::Async { .. } => (1, others.saturating_mul(steps + 1)),
        Form::For { .. } => (2 * steps + 3, others.saturating_mul(others)),
        _ => (steps + 1, others),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    Make,
    Spawn,
    Arrive,
    Phase,
    Drop,
    Alias,
    Finish,
    Call,
    Branch,
    For,
    While,
    Skip,
    Advance,
}

#[derive(Clone, Copy)]
struct Held {
    /// The variable that it was first bound to, which identifies it.
    origin: usize,
    /// The variable to call it by.
    slot: usize,
    is_arrived: bool,
    is_infinite: bool,
}

impl Held {
    fn atom(&self) -> Atom {
        Atom::named(variable(self.slot))
    }

    fn apply(&mut self, verb: Verb) -> Term {
        self.is_arrived = verb == Verb::Arrive;
        Form::Use(verb, self.atom()).into()
    }
}

#[derive(Clone)]
struct Scope {
    held: Vec<Held>,
    depth: usize,
    nesting: usize,
    /// Inside a `while`, nothing may pile up: no activities, and no lead over the others.
    is_unbounded: bool,
}

struct Generator<'a> {
    dialect: Dialect,
    random: &'a mut Random,
    /// How many more `async`s the program may have.
    spawns: u32,
}

impl Generator<'_> {
    /// Makes the moves of `plan`, with a random one for each `None`, and ends holding exactly `goal`.
    fn block(&mut self, mut scope: Scope, plan: &[Option<Move>], goal: &[Held]) -> Term {
        let mut terms = Vec::new();
        for (position, planned) in plan.iter().enumerate() {
            let chosen = match *planned {
                Some(planned) if self.weight(planned, &scope, goal) > 0 => planned,
                _ => self.choose(&scope, goal),
            };
            if let Some(bound) = self.play(chosen, &mut scope, goal, &mut terms) {
                let name = variable(scope.depth);
                scope.depth += 1;
                terms.push(Term::binding(name, bound, self.block(scope, &plan[position + 1..], goal)));
                return Term::sequence(terms);
            }
        }
        self.reach(&mut scope, goal, &mut terms);
        Term::sequence(terms)
    }

    fn choose(&mut self, scope: &Scope, goal: &[Held]) -> Move {
        use Move::*;
        let moves = [Make, Spawn, Arrive, Phase, Drop, Alias, Finish, Call, Branch, For, While, Skip, Advance];
        let weighted = moves.map(|candidate| (candidate, self.weight(candidate, scope, goal)));
        weighted.choose_weighted(self.random, |(_, weight)| *weight).map_or(Call, |(chosen, _)| *chosen)
    }

    /// Zero if the move's premises do not hold.
    fn weight(&self, candidate: Move, scope: &Scope, goal: &[Held]) -> u32 {
        let any = |test: &dyn Fn(&Held) -> bool| scope.held.iter().any(test);
        let (holds, may_nest) = (!scope.held.is_empty(), scope.nesting < MAX_NESTING);
        let may_lead = self.dialect == Dialect::Phasers && !scope.is_unbounded;
        let (weight, is_possible) = match candidate {
            Move::Make => (if holds { 6 } else { 30 }, scope.held.len() < MAX_HELD),
            Move::Spawn => (14, self.spawns > 0 && !scope.is_unbounded),
            Move::Arrive => (8, any(&|held| !held.is_arrived)),
            Move::Phase => (14, holds),
            Move::Drop => (3, any(&|held| !is_among(held, goal))),
            Move::Alias => (2, holds),
            Move::Finish => (2, may_nest),
            Move::Call => (1, true),
            Move::Branch => (2, may_nest),
            Move::For => (1, may_nest),
            Move::While => (2, may_nest && !any(&|held| held.is_infinite)),
            Move::Skip => (3, may_lead && holds),
            Move::Advance => (12, may_lead && any(&|held| held.is_infinite)),
        };
        weight * u32::from(is_possible)
    }

    /// Appends the move to `terms`, or gives the term that a new variable is to be bound to.
    fn play(&mut self, chosen: Move, scope: &mut Scope, goal: &[Held], terms: &mut Vec<Term>) -> Option<Term> {
        match chosen {
            Move::Make => {
                let bound = self.bound(false, scope);
                let is_infinite = bound == Some(Atom::Infinity);
                scope.held.push(Held { origin: scope.depth, slot: scope.depth, is_arrived: false, is_infinite });
                return Some(Form::Make(bound).into());
            }
            Move::Alias => {
                let position = self.pick(scope, |_| true);
                let value = Form::Value(scope.held[position].atom());
                scope.held[position].slot = scope.depth;
                return Some(value.into());
            }
            Move::Arrive => {
                let position = self.pick(scope, |held| !held.is_arrived);
                terms.push(scope.held[position].apply(Verb::Arrive));
            }
            Move::Drop => {
                let position = self.pick(scope, |held| !is_among(held, goal));
                terms.push(scope.held.remove(position).apply(Verb::Drop));
            }
            Move::Advance => {
                let position = self.pick(scope, |held| held.is_infinite);
                let held = &mut scope.held[position];
                terms.extend((!held.is_arrived).then(|| held.apply(Verb::Arrive)));
                terms.push(held.apply(Verb::Advance));
            }
            Move::Phase => self.end_phase(scope, Form::Await, terms),
            Move::Skip => self.end_phase(scope, Form::Skip, terms),
            Move::Call => terms.push(Form::Call("work".into()).into()),
            Move::Spawn => terms.push(self.spawn(scope)),
            Move::Finish => terms.push(Term::finish(self.inner(Scope { held: Vec::new(), ..*scope }, 3, &[]))),
            Move::Branch => terms.push(self.branch(scope, goal)),
            Move::For => terms.push(self.counted_loop(scope)),
            Move::While => {
                let body = self.inner(Scope { is_unbounded: true, ..scope.clone() }, 2, &scope.held).into();
                terms.push(Form::While { condition: Formula::Any, body }.into());
            }
        }
        None
    }

    fn spawn(&mut self, scope: &Scope) -> Term {
        self.spawns -= 1;
        let mut held: Vec<_> = scope.held.iter().copied().filter(|_| self.random.random_bool(0.9)).collect();
        held.sort_by_key(|held| held.slot);
        let grant = |held: &mut Held| {
            let bound = self.bound(held.is_infinite, scope);
            held.is_infinite = bound == Some(Atom::Infinity);
            Grant { barrier: held.atom(), bound }
        };
        let grants = held.iter_mut().map(grant).collect();
        Term::spawn(grants, self.inner(Scope { held, ..*scope }, 3, &[]))
    }

    fn branch(&mut self, scope: &mut Scope, goal: &[Held]) -> Term {
        let mut after = scope.held.clone();
        after.retain(|held| is_among(held, goal) || self.random.random_bool(0.8));
        after.iter_mut().for_each(|held| held.is_arrived = self.random.random_bool(0.3));
        let [then, otherwise] = [(); 2].map(|()| Box::new(self.inner(scope.clone(), 1, &after)));
        scope.held = after;
        Form::If { condition: Formula::Any, then, otherwise: Some(otherwise) }.into()
    }

    fn counted_loop(&mut self, scope: &Scope) -> Term {
        let counter = variable(scope.depth);
        let limit = Formula::Number(2).into();
        let condition =
            Formula::Binary(Operator::Less, Formula::Name(counter.clone(), Default::default()).into(), limit);
        // Each `async` in the body runs twice, and so costs double.
        let odd = self.spawns % 2;
        self.spawns /= 2;
        let body = self.inner(Scope { depth: scope.depth + 1, ..scope.clone() }, 2, &scope.held).into();
        self.spawns = self.spawns * 2 + odd;
        Form::For { counter, start: Formula::Number(0), condition, body }.into()
    }

    fn inner(&mut self, scope: Scope, most_moves: usize, goal: &[Held]) -> Term {
        let plan = self.free_moves(1, most_moves);
        self.block(Scope { nesting: scope.nesting + 1, ..scope }, &plan, goal)
    }

    fn free_moves(&mut self, least: usize, most: usize) -> Vec<Option<Move>> {
        vec![None; self.random.random_range(least..=most)]
    }

    fn reach(&mut self, scope: &mut Scope, goal: &[Held], terms: &mut Vec<Term>) {
        scope.held.shuffle(self.random);
        terms.extend(scope.held.extract_if(.., |held| !is_among(held, goal)).map(|mut held| held.apply(Verb::Drop)));
        let wants_arrived = |held: &Held| goal.iter().any(|wanted| wanted.origin == held.origin && wanted.is_arrived);
        if scope.held.iter().any(|held| held.is_arrived && !wants_arrived(held)) {
            self.end_phase(scope, Form::Await, terms);
        }
        let missing = scope.held.iter_mut().filter(|held| !held.is_arrived && wants_arrived(held));
        terms.extend(missing.map(|held| held.apply(Verb::Arrive)));
    }

    fn end_phase(&mut self, scope: &mut Scope, operation: Form, terms: &mut Vec<Term>) {
        scope.held.shuffle(self.random);
        terms.extend(scope.held.iter_mut().filter(|held| !held.is_arrived).map(|held| held.apply(Verb::Arrive)));
        terms.push(operation.into());
        scope.held.iter_mut().for_each(|held| held.is_arrived = false);
    }

    fn bound(&mut self, must_be_infinite: bool, scope: &Scope) -> Option<Atom> {
        let bound = match self.random.random_range(0..20) {
            _ if must_be_infinite => Atom::Infinity,
            0..2 if !scope.is_unbounded => Atom::Infinity,
            2 => Atom::Number(2),
            3..7 => Atom::Number(1),
            _ => Atom::Number(0),
        };
        self.dialect.pick(None, Some(bound))
    }

    /// The position of a held barrier that passes `test`. The move's weight says that there is one.
    fn pick(&mut self, scope: &Scope, test: impl Fn(&Held) -> bool) -> usize {
        let positions: Vec<_> = (0..scope.held.len()).filter(|&position| test(&scope.held[position])).collect();
        positions[self.random.random_range(0..positions.len())]
    }
}

fn is_among(held: &Held, others: &[Held]) -> bool {
    others.iter().any(|other| other.origin == held.origin)
}
