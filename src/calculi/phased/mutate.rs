//! Small changes to a program: mistakes for near misses, and simplifications for shrinking.

use super::Dialect;
use super::term::{Atom, Form, Formula, Grant, Name, Term, Verb};
use crate::crosscheck::Random;
use rand::RngExt;
use rand::seq::IndexedRandom;

/// Up to this size, shrinking also tries every two simplifications at once: an arrival and its wait,
/// say, can only go together.
const MAX_SIZE_FOR_PAIRS: usize = 16;
/// Each variant is a copy of the program, so beyond this size only large parts are tried.
const MAX_SIZE_FOR_DETAIL: usize = 256;

/// `program` with a mistake at one of its terms. It stays closed.
pub fn near_miss(dialect: Dialect, program: &Term, random: &mut Random) -> Term {
    let target = random.random_range(0..program.size());
    Mistakes { dialect, may_lead: dialect == Dialect::Phasers && !has_while(program), random, scope: Vec::new() }
        .at(program, target)
}

fn has_while(term: &Term) -> bool {
    matches!(term.form, Form::While { .. }) || term.children().any(has_while)
}

struct Mistakes<'a> {
    dialect: Dialect,
    /// An activity may be let run ahead. With a `while`, that could give infinitely many states.
    may_lead: bool,
    random: &'a mut Random,
    scope: Vec<Name>,
}

impl Mistakes<'_> {
    /// Spoils the term that has `target` others before it.
    fn at(&mut self, term: &Term, target: usize) -> Term {
        let Some(mut remaining) = target.checked_sub(usize::from(!matches!(term.form, Form::Sequence(_)))) else {
            return self.spoil(term);
        };
        term.map_children(|position, child| {
            let index = remaining;
            remaining = remaining.wrapping_sub(child.size());
            if index >= child.size() {
                return child.clone();
            }
            match (&term.form, position) {
                (Form::Let { name, .. }, 1) | (Form::For { counter: name, .. }, _) => self.scope.push(name.clone()),
                _ => {}
            }
            self.at(child, index)
        })
    }

    fn spoil(&mut self, term: &Term) -> Term {
        let copy = || term.clone();
        match self.random.random_range(0..16) {
            0..3 => Term::unit(),
            3 if term.children().next().is_none() => Term::sequence([copy(), copy()]),
            3..6 => Term::sequence([self.leaf(), copy()]),
            6..8 => Term::sequence([copy(), self.leaf()]),
            8 => Term::finish(copy()),
            9 => Form::If { condition: Formula::Any, then: copy().into(), otherwise: Some(self.leaf().into()) }.into(),
            10 if term.children().next().is_none() => {
                Form::While { condition: Formula::Any, body: copy().into() }.into()
            }
            11 => Form::If { condition: Formula::Any, then: copy().into(), otherwise: None }.into(),
            _ => self.alter(term),
        }
    }

    fn alter(&mut self, term: &Term) -> Term {
        let Form::Async { grants, body, .. } = &term.form else { return self.leaf() };
        let mut grants = grants.clone();
        let position = self.random.random_range(0..=grants.len());
        match (grants.get_mut(position), self.random.random_range(0..3)) {
            (None, _) => grants.push(Grant { barrier: self.variable(), bound: self.bound() }),
            (Some(_), 0) => drop(grants.remove(position)),
            (Some(grant), 1) => grant.barrier = self.variable(),
            (Some(grant), _) => grant.bound = self.bound(),
        }
        Term::spawn(grants, (**body).clone())
    }

    fn leaf(&mut self) -> Term {
        Term::from(match self.random.random_range(0..if self.may_lead { 10 } else { 8 }) {
            0 | 1 => Form::Use(Verb::Arrive, self.variable()),
            2 | 3 => Form::Use(Verb::Drop, self.variable()),
            4 => Form::Await,
            5 => Form::Make(self.bound()),
            6 | 7 => Form::Value(self.variable()),
            8 => Form::Skip,
            _ => Form::Use(Verb::Advance, self.variable()),
        })
    }

    fn variable(&mut self) -> Atom {
        self.scope.choose(self.random).cloned().map_or(Atom::Unit, Atom::named)
    }

    fn bound(&mut self) -> Option<Atom> {
        let bounds = [
            Atom::Number(0),
            Atom::Number(0),
            Atom::Number(1),
            Atom::Unit,
            if self.may_lead { Atom::Infinity } else { Atom::Number(2) },
        ];
        self.dialect.pick(None, bounds.choose(self.random).cloned())
    }
}

/// Variants with fewer terms, fewer grants or lower bounds, the smallest first. Some are not closed.
pub fn simpler(program: &Term) -> Vec<Term> {
    let size = program.size();
    let mut variants = simplify(program, if size > MAX_SIZE_FOR_DETAIL { size / 16 } else { 0 });
    variants.sort_by_cached_key(Term::size);
    if size <= MAX_SIZE_FOR_PAIRS {
        let pairs: Vec<_> = variants.iter().flat_map(|variant| simplify(variant, 0)).collect();
        variants.extend(pairs);
    }
    variants
}

/// Leaves alone the parts that are smaller than `least`.
fn simplify(term: &Term, least: usize) -> Vec<Term> {
    if term.size() < least {
        return Vec::new();
    }
    let mut variants = match &term.form {
        Form::Value(Atom::Unit) => return Vec::new(),
        Form::Sequence(terms) => {
            let run = least.max(1);
            let without =
                |start: usize| Term::sequence(terms[..start].iter().chain(terms.iter().skip(start + run)).cloned());
            (0..terms.len()).step_by(run).map(without).collect()
        }
        Form::Let { name, bound, body } => {
            let alias = if let Form::Value(atom) = &bound.form { Some(atom) } else { None };
            vec![substitute(body, name, None), substitute(body, name, alias), (**bound).clone()]
        }
        Form::Make(Some(bound)) if *bound != Atom::Number(0) => vec![Form::Make(Some(Atom::Number(0))).into()],
        Form::Async { clocked: false, grants, body } => {
            let mut variants = vec![(**body).clone()];
            for (position, grant) in grants.iter().enumerate() {
                let with = |new: &[Grant]| [&grants[..position], new, &grants[position + 1..]].concat();
                variants.push(Term::spawn(with(&[]), (**body).clone()));
                if grant.bound.as_ref().is_some_and(|bound| *bound != Atom::Number(0)) {
                    let tightest = Grant { bound: Some(Atom::Number(0)), ..grant.clone() };
                    variants.push(Term::spawn(with(&[tightest]), (**body).clone()));
                }
            }
            variants
        }
        _ => term.children().cloned().collect(),
    };
    variants.push(Term::unit());
    for (position, child) in term.children().enumerate() {
        for variant in simplify(child, least) {
            variants
                .push(term.map_children(|other, old| if other == position { variant.clone() } else { old.clone() }));
        }
    }
    variants
}

/// Puts `replacement` for the variable `name`, or else removes the operations on it.
fn substitute(term: &Term, name: &Name, replacement: Option<&Atom>) -> Term {
    let replace = |atom: &Atom| match atom {
        Atom::Name(found, _) if found == name => replacement.cloned(),
        _ => Some(atom.clone()),
    };
    let mut result = term.map_children(|position, child| match (&term.form, position) {
        (Form::Let { name: inner, .. }, 1) if inner == name => child.clone(),
        _ => substitute(child, name, replacement),
    });
    match &mut result.form {
        Form::Value(atom) | Form::Use(_, atom) => match replace(atom) {
            Some(new) => *atom = new,
            None => return Term::unit(),
        },
        Form::Async { grants, .. } => {
            grants.retain_mut(|grant| replace(&grant.barrier).map(|new| grant.barrier = new).is_some());
        }
        _ => {}
    }
    result
}
