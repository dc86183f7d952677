//! Polynomials with integer coefficients, over variables, rounded quotients and choices.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variable {
    Parameter(usize),
    /// The index of a loop.
    Index(usize),
    /// That index in the second of two instances.
    Primed(usize),
    /// What a sum runs over. It never occurs in a result.
    Summed,
    /// A name for a factor, in a query.
    Factor(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    Variable(Variable),
    /// A quotient by a positive number, rounded down.
    Floor(Rc<Poly>, BigInt),
    /// The second if the first is at least zero, and otherwise the third.
    Choice(Rc<[Poly; 3]>),
}

/// The sorted factors of each term, with a coefficient other than zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Poly(BTreeMap<Vec<Atom>, BigInt>);

impl Atom {
    fn operands(&self) -> &[Poly] {
        match self {
            Atom::Variable(_) => &[],
            Atom::Floor(dividend, _) => std::slice::from_ref(dividend),
            Atom::Choice(operands) => &operands[..],
        }
    }

    fn mentions(&self, test: &dyn Fn(Variable) -> bool) -> bool {
        match self {
            Atom::Variable(variable) => test(*variable),
            _ => self.operands().iter().any(|operand| operand.mentions(test)),
        }
    }
}

impl From<Atom> for Poly {
    fn from(atom: Atom) -> Poly {
        Poly([(vec![atom], BigInt::one())].into())
    }
}

impl From<Variable> for Poly {
    fn from(variable: Variable) -> Poly {
        Atom::Variable(variable).into()
    }
}

impl Poly {
    pub fn number(value: impl Into<BigInt>) -> Poly {
        Poly::default().offset(value)
    }

    pub fn choice(test: Poly, then: Poly, otherwise: Poly) -> Poly {
        match test.constant() {
            Some(value) if value.is_negative() => otherwise,
            None if then != otherwise => Atom::Choice(Rc::new([test, then, otherwise])).into(),
            _ => then,
        }
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (&[Atom], &BigInt)> {
        self.0.iter().map(|(factors, coefficient)| (&factors[..], coefficient))
    }

    fn add_term(&mut self, factors: Vec<Atom>, coefficient: BigInt) {
        let sum = self.0.remove(&factors).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.0.insert(factors, sum);
        }
    }

    fn map_coefficients(&self, change: impl Fn(&BigInt) -> BigInt) -> Poly {
        let changed = self.terms().map(|(factors, coefficient)| (factors.to_vec(), change(coefficient)));
        Poly(changed.filter(|(_, coefficient)| !coefficient.is_zero()).collect())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn constant(&self) -> Option<BigInt> {
        self.0.keys().all(Vec::is_empty).then(|| self.0.values().sum())
    }

    pub fn plus(&self, other: &Poly) -> Poly {
        let mut sum = self.clone();
        other.terms().for_each(|(factors, coefficient)| sum.add_term(factors.to_vec(), coefficient.clone()));
        sum
    }

    pub fn minus(&self, other: &Poly) -> Poly {
        self.plus(&other.negated())
    }

    pub fn offset(&self, amount: impl Into<BigInt>) -> Poly {
        let mut sum = self.clone();
        sum.add_term(Vec::new(), amount.into());
        sum
    }

    pub fn negated(&self) -> Poly {
        self.map_coefficients(|coefficient| -coefficient)
    }

    /// At least zero exactly where this one is not.
    pub fn complement(&self) -> Poly {
        self.negated().offset(-1)
    }

    pub fn scaled(&self, factor: &BigInt) -> Poly {
        self.map_coefficients(|coefficient| coefficient * factor)
    }

    pub fn times(&self, other: &Poly) -> Poly {
        let mut product = Poly::default();
        for (left, one) in self.terms() {
            for (right, another) in other.terms() {
                let mut factors = [left, right].concat();
                factors.sort();
                product.add_term(factors, one * another);
            }
        }
        product
    }

    /// The quotient by a positive number, rounded down. Whole multiples come out of the rounding.
    pub fn floor(&self, divisor: &BigInt) -> Poly {
        let whole = self.map_coefficients(|coefficient| coefficient.div_floor(divisor));
        let rest = self.map_coefficients(|coefficient| coefficient.mod_floor(divisor));
        if rest.constant().is_some() { whole } else { whole.plus(&Atom::Floor(Rc::new(rest), divisor.clone()).into()) }
    }

    /// The greatest common divisor of the coefficients.
    pub(super) fn content(&self) -> BigInt {
        self.0.values().fold(BigInt::zero(), |common, coefficient| common.gcd(coefficient))
    }

    /// Replaces atoms, at any depth and all at once.
    pub(super) fn rewrite(&self, replacement: &dyn Fn(&Atom) -> Option<Poly>) -> Poly {
        let rewritten = |atom: &Atom| {
            replacement(atom).unwrap_or_else(|| match atom {
                Atom::Variable(variable) => Poly::from(*variable),
                Atom::Floor(dividend, divisor) => dividend.rewrite(replacement).floor(divisor),
                Atom::Choice(operands) => {
                    let [test, then, otherwise] = operands.each_ref().map(|operand| operand.rewrite(replacement));
                    Poly::choice(test, then, otherwise)
                }
            })
        };
        self.terms().fold(Poly::default(), |sum, (factors, coefficient)| {
            let start = Poly::number(coefficient.clone());
            sum.plus(&factors.iter().fold(start, |product, atom| product.times(&rewritten(atom))))
        })
    }

    pub fn substitute(&self, value: &dyn Fn(Variable) -> Option<Poly>) -> Poly {
        self.rewrite(&|atom| if let Atom::Variable(variable) = atom { value(*variable) } else { None })
    }

    pub fn with(&self, variable: Variable, value: &Poly) -> Poly {
        self.substitute(&|found| (found == variable).then(|| value.clone()))
    }

    /// The same for the second of two instances.
    pub fn primed(&self) -> Poly {
        self.substitute(&|it| if let Variable::Index(index) = it { Some(Variable::Primed(index).into()) } else { None })
    }

    pub fn mentions(&self, test: &dyn Fn(Variable) -> bool) -> bool {
        self.0.keys().flatten().any(|atom| atom.mentions(test))
    }

    pub fn has_index(&self) -> bool {
        self.mentions(&|variable| !matches!(variable, Variable::Parameter(_)))
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        let mut found = BTreeSet::new();
        for atom in self.0.keys().flatten() {
            match atom {
                Atom::Variable(variable) => _ = found.insert(*variable),
                _ => found.extend(atom.operands().iter().flat_map(Poly::variables)),
            }
        }
        found
    }

    /// An innermost quotient or choice that depends on `variable`.
    pub(super) fn enclosure_of(&self, variable: Variable) -> Option<&Atom> {
        let mut compounds = self.0.keys().flatten().filter(|atom| !matches!(atom, Atom::Variable(_)));
        let outer = compounds.find(|atom| atom.mentions(&|it| it == variable))?;
        outer.operands().iter().find_map(|operand| operand.enclosure_of(variable)).or(Some(outer))
    }

    /// The coefficient of each power of `variable`, from the zeroth, leaving quotients and choices whole.
    pub(super) fn powers(&self, variable: Variable) -> Vec<Poly> {
        let mut powers = vec![Poly::default()];
        for (factors, coefficient) in self.terms() {
            let others: Vec<Atom> = factors.iter().filter(|it| **it != Atom::Variable(variable)).cloned().collect();
            let power = factors.len() - others.len();
            powers.resize(powers.len().max(power + 1), Poly::default());
            powers[power].add_term(others, coefficient.clone());
        }
        powers
    }

    /// The `a` of `a * variable + b`, if this has that form.
    pub fn slope(&self, variable: Variable) -> Option<Poly> {
        let powers = self.powers(variable);
        (powers.len() <= 2 && self.enclosure_of(variable).is_none()).then(|| powers.get(1).cloned().unwrap_or_default())
    }

    /// `q` and `r` of `(variable - root) * q + r`, if `variable` is multiplied by more than a number.
    pub(super) fn divided_at(&self, variable: Variable, root: &Poly) -> Option<(Poly, Poly)> {
        let (mut quotient, mut remainder) = (Poly::default(), Poly::default());
        for coefficient in self.powers(variable).iter().rev() {
            quotient = quotient.times(&variable.into()).plus(&remainder);
            remainder = remainder.times(root).plus(coefficient);
        }
        quotient.constant().is_none().then_some((quotient, remainder))
    }

    /// Roughly the length when written out.
    pub fn size(&self) -> usize {
        let of_atom = |atom: &Atom| 1 + atom.operands().iter().map(Poly::size).sum::<usize>();
        let of_term = |(factors, coefficient): (&[Atom], &BigInt)| {
            1 + coefficient.bits() as usize / 8 + factors.iter().map(of_atom).sum::<usize>()
        };
        self.terms().map(of_term).sum()
    }
}
