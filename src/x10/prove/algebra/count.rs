//! Counting in closed form: piecewise polynomials, and their sums over a loop.
//!
//! A sum splits on which bounds are the tightest, on each choice and on the remainder in each
//! quotient, until Faulhaber's formula applies. Every operation takes a `context` of facts, and its
//! result is right wherever those hold. `None` means that the result is too large or not finite.

use super::elimination::{implies, may_be_satisfiable};
use super::formula::Formula;
use super::poly::{Atom, Poly, Variable};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};
use std::collections::BTreeMap;

const MAX_PIECES: usize = 256;
const MAX_DEGREE: usize = 16;
const MAX_SIZE: usize = 4096;

/// A polynomial over a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub numerator: Poly,
    pub denominator: BigInt,
}

impl Fraction {
    fn new(numerator: Poly, denominator: BigInt) -> Fraction {
        let common = numerator.content().gcd(&denominator);
        Fraction { numerator: numerator.floor(&common), denominator: denominator / common }
    }

    fn whole(numerator: Poly) -> Fraction {
        Fraction { numerator, denominator: BigInt::one() }
    }

    fn plus(&self, other: &Fraction) -> Fraction {
        let (mine, others) = self.comparable_with(other);
        Fraction::new(mine.plus(&others), self.denominator.lcm(&other.denominator))
    }

    pub fn map(&self, change: impl Fn(&Poly) -> Poly) -> Fraction {
        Fraction::new(change(&self.numerator), self.denominator.clone())
    }

    /// The two numerators over one denominator.
    pub fn comparable_with(&self, other: &Fraction) -> (Poly, Poly) {
        let common = self.denominator.lcm(&other.denominator);
        (self.numerator.scaled(&(&common / &self.denominator)), other.numerator.scaled(&(&common / &other.denominator)))
    }

    /// The sum for `Summed` from `first` to `last`, where `last` is at least `first - 1`.
    fn sum(&self, first: &Poly, last: &Poly) -> Option<Fraction> {
        let mut total = Fraction::whole(Poly::default());
        // Newton's series: the sum of the k-th differences at `first`, each times (length choose k + 1).
        let (length, next) = (last.minus(first).offset(1), Poly::from(Variable::Summed).offset(1));
        let (mut difference, mut falling, mut denominator) =
            (self.numerator.clone(), Poly::number(1), self.denominator.clone());
        for order in 0..MAX_DEGREE as i64 {
            if difference.is_zero() {
                return Some(total);
            }
            falling = falling.times(&length.offset(-order));
            denominator *= order + 1;
            let term = difference.with(Variable::Summed, first).times(&falling);
            total = Some(total.plus(&Fraction::new(term, denominator.clone()))).filter(Fraction::is_manageable)?;
            difference = difference.with(Variable::Summed, &next).minus(&difference);
        }
        None
    }

    fn is_manageable(&self) -> bool {
        self.numerator.size() <= MAX_SIZE
    }
}

/// A value that counts where all its conditions are at least zero.
#[derive(Clone)]
struct Piece {
    conditions: Vec<Poly>,
    value: Fraction,
}

impl Piece {
    fn map(&self, change: impl Fn(&Poly) -> Poly) -> Piece {
        Piece { conditions: self.conditions.iter().map(&change).collect(), value: self.value.map(&change) }
    }

    fn only_if(mut self, conditions: impl IntoIterator<Item = Poly>) -> Piece {
        self.conditions.extend(conditions);
        self
    }

    /// Without the conditions that follow from the rest, or `None` if it never counts.
    fn simplified(mut self, context: &[Poly]) -> Option<Piece> {
        if !self.conditions.is_empty() && !may_be_satisfiable(context.iter().chain(&self.conditions)) {
            return None;
        }
        for position in (0..self.conditions.len()).rev() {
            let condition = self.conditions.remove(position);
            if !implies(context.iter().chain(&self.conditions), &condition) {
                self.conditions.push(condition);
            }
        }
        self.conditions.sort();
        Some(self)
    }

    /// Pieces with the same sum, in which `Summed` is no longer inside `enclosure`.
    fn opened(&self, enclosure: &Atom) -> Option<Vec<Piece>> {
        let Atom::Choice(operands) = enclosure else {
            let Atom::Floor(_, divisor) = enclosure else { return None };
            let multiple = Poly::from(Variable::Summed).scaled(divisor);
            let remainders = 0..divisor.to_usize().filter(|&it| it <= MAX_PIECES)?;
            return Some(
                remainders.map(|rest| self.map(|it| it.with(Variable::Summed, &multiple.offset(rest)))).collect(),
            );
        };
        let [test, then, otherwise] = &**operands;
        let taking = |value: &Poly| self.map(|it| it.rewrite(&|atom| (atom == enclosure).then(|| value.clone())));
        Some(vec![taking(then).only_if([test.clone()]), taking(otherwise).only_if([test.complement()])])
    }

    /// The sum over every value of `Summed`, which is inside no quotient or choice.
    fn sum(&self, context: &[Poly]) -> Option<Vec<Piece>> {
        let (mut firsts, mut lasts, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for condition in &self.conditions {
            let slope = condition.slope(Variable::Summed)?.constant()?;
            let rest = condition.with(Variable::Summed, &Poly::default());
            match slope {
                _ if slope.is_positive() => firsts.push(rest.floor(&slope).negated()),
                _ if slope.is_negative() => lasts.push(rest.floor(&-slope)),
                _ => others.push(rest),
            }
        }
        if firsts.is_empty() || lasts.is_empty() {
            return None;
        }
        // Among equal bounds the earliest is taken, so that the cases are disjoint.
        let is_greatest = |bounds: &[Poly], chosen: usize| -> Vec<Poly> {
            let margin = |(at, other)| bounds[chosen].minus(other).offset(-i64::from(at < chosen));
            bounds.iter().enumerate().map(margin).collect()
        };
        let negated_lasts: Vec<Poly> = lasts.iter().map(Poly::negated).collect();
        let mut pieces = Vec::new();
        for (lower, first) in firsts.iter().enumerate() {
            for (upper, last) in lasts.iter().enumerate() {
                let conditions =
                    [others.clone(), is_greatest(&firsts, lower), is_greatest(&negated_lasts, upper)].concat();
                let span = last.minus(first);
                if may_be_satisfiable(context.iter().chain(&conditions).chain([&span])) {
                    pieces.push(Piece { conditions, value: self.value.sum(first, last)? }.only_if([span.offset(1)]));
                }
            }
        }
        Some(pieces)
    }
}

/// The sum of the values whose conditions are all at least zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Count(BTreeMap<Vec<Poly>, Fraction>);

impl Count {
    pub fn one() -> Count {
        Count([(Vec::new(), Fraction::whole(Poly::number(1)))].into())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    fn pieces(&self) -> impl Iterator<Item = Piece> {
        self.0.iter().map(|(conditions, value)| Piece { conditions: conditions.clone(), value: value.clone() })
    }

    fn with_pieces(mut self, pieces: impl IntoIterator<Item = Piece>) -> Option<Count> {
        for Piece { conditions, value } in pieces {
            let sum = self.0.remove(&conditions).map_or(value.clone(), |known| known.plus(&value));
            if !sum.numerator.is_zero() {
                self.0.insert(conditions, sum);
            }
        }
        (self.0.len() <= MAX_PIECES).then_some(self)
    }

    pub fn plus(self, other: &Count) -> Option<Count> {
        self.with_pieces(other.pieces())
    }

    /// Zero wherever the condition, which must be exact, does not hold.
    pub fn only_if(&self, condition: &Formula, context: &[Poly]) -> Option<Count> {
        if self.is_zero() {
            return Some(Count::default());
        }
        let cases = condition.cases()?;
        let pieces = self.pieces().flat_map(|piece| cases.iter().map(move |case| piece.clone().only_if(case.clone())));
        Count::default().with_pieces(pieces.filter_map(|piece| piece.simplified(context)))
    }

    /// The sum for `index` from `first`, and below `end` if there is one.
    pub fn sum(&self, index: Variable, first: &Poly, end: Option<&Poly>, context: &[Poly]) -> Option<Count> {
        let summed = Poly::from(Variable::Summed);
        let range = [Some(summed.minus(first)), end.map(|end| summed.minus(end).complement())];
        let within = |piece: Piece| piece.map(|it| it.with(index, &summed)).only_if(range.iter().flatten().cloned());
        let mut pending: Vec<Piece> = self.pieces().map(within).collect();
        let mut total = Count::default();
        for _ in 0..4 * MAX_PIECES {
            let Some(piece) = pending.pop() else { return Some(total) };
            let Some(piece) = piece.simplified(context) else { continue };
            let mut parts = piece.conditions.iter().chain([&piece.value.numerator]);
            match parts.find_map(|part| part.enclosure_of(Variable::Summed)) {
                Some(enclosure) => pending.extend(piece.opened(enclosure)?),
                None => {
                    total =
                        total.with_pieces(piece.sum(context)?.into_iter().filter_map(|it| it.simplified(context)))?
                }
            }
        }
        None
    }

    /// As one expression.
    pub fn closed_form(&self) -> Fraction {
        self.pieces().fold(Fraction::whole(Poly::default()), |sum, Piece { conditions, value }| {
            let guard = |value: Poly, test: &Poly| Poly::choice(test.clone(), value, Poly::default());
            sum.plus(&value.map(|numerator| conditions.iter().rev().fold(numerator.clone(), guard)))
        })
    }
}
