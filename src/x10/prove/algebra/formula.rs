//! Conditions on polynomials.

use super::elimination::may_be_satisfiable;
use super::poly::{Poly, Variable};
use num_traits::Signed;
use std::collections::BTreeSet;

/// Beyond this many, a formula is not split into cases.
const MAX_CASES: usize = 64;

/// Negations are pushed into the leaves, so taking `Unknown` for true can only add solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// A test that depends on data.
    Unknown,
    NonNegative(Poly),
    Zero(Poly),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub const TRUE: Formula = Formula::All(Vec::new());
    pub const FALSE: Formula = Formula::Any(Vec::new());

    pub fn truth(holds: bool) -> Formula {
        if holds { Formula::TRUE } else { Formula::FALSE }
    }

    fn non_negative(value: Poly) -> Formula {
        value.constant().map_or(Formula::NonNegative(value), |value| Formula::truth(!value.is_negative()))
    }

    pub fn at_most(left: &Poly, right: &Poly) -> Formula {
        Formula::non_negative(right.minus(left))
    }

    pub fn less(left: &Poly, right: &Poly) -> Formula {
        Formula::at_most(&left.offset(1), right)
    }

    pub fn equal(left: &Poly, right: &Poly) -> Formula {
        let difference = left.minus(right);
        if difference.constant().is_some() { Formula::truth(difference.is_zero()) } else { Formula::Zero(difference) }
    }

    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let flat = parts.into_iter().flat_map(|part| if let Formula::All(inner) = part { inner } else { vec![part] });
        Formula::joined(flat.collect(), Formula::FALSE, Formula::All)
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let flat = parts.into_iter().flat_map(|part| if let Formula::Any(inner) = part { inner } else { vec![part] });
        Formula::joined(flat.collect(), Formula::TRUE, Formula::Any)
    }

    fn joined(mut parts: Vec<Formula>, decisive: Formula, join: fn(Vec<Formula>) -> Formula) -> Formula {
        match parts.len() {
            _ if parts.contains(&decisive) => decisive,
            1 => parts.swap_remove(0),
            _ => join(parts),
        }
    }

    pub fn negated(&self) -> Formula {
        match self {
            Formula::Unknown => Formula::Unknown,
            Formula::NonNegative(value) => Formula::NonNegative(value.complement()),
            Formula::Zero(value) => Formula::any([value.offset(-1), value.complement()].map(Formula::NonNegative)),
            Formula::All(parts) => Formula::any(parts.iter().map(Formula::negated)),
            Formula::Any(parts) => Formula::all(parts.iter().map(Formula::negated)),
        }
    }

    pub fn primed(&self) -> Formula {
        match self {
            Formula::Unknown => Formula::Unknown,
            Formula::NonNegative(value) => Formula::NonNegative(value.primed()),
            Formula::Zero(value) => Formula::Zero(value.primed()),
            Formula::All(parts) => Formula::All(parts.iter().map(Formula::primed).collect()),
            Formula::Any(parts) => Formula::Any(parts.iter().map(Formula::primed).collect()),
        }
    }

    /// With the same solutions, but `f(k') - f(k)` written as a product of new variables for `k' - k`
    /// and the quotient. Z3 decides in milliseconds in this form what it may never decide expanded.
    pub fn factored(self) -> Formula {
        let variables = self.variables();
        let Formula::All(mut parts) = self else { return self };
        let mut definitions = Vec::new();
        for part in &mut parts {
            let (Formula::NonNegative(value) | Formula::Zero(value)) = part else { continue };
            let mut products = Poly::default();
            for &variable in &variables {
                if let Variable::Index(number) = variable
                    && let (primed, index) = (Variable::Primed(number), Poly::from(variable))
                    && let Some((quotient, remainder)) = value.divided_at(primed, &index)
                {
                    let [one, other] = [Poly::from(primed).minus(&index), quotient].map(|factor| {
                        let name = Poly::from(Variable::Factor(definitions.len()));
                        definitions.push(Formula::equal(&name, &factor));
                        name
                    });
                    (*value, products) = (remainder, products.plus(&one.times(&other)));
                }
            }
            *value = value.plus(&products);
        }
        Formula::all(parts.into_iter().chain(definitions))
    }

    /// The polynomial of each test, or `None` for an unknown one.
    fn leaves(&self) -> Vec<Option<&Poly>> {
        match self {
            Formula::Unknown => vec![None],
            Formula::NonNegative(value) | Formula::Zero(value) => vec![Some(value)],
            Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(Formula::leaves).collect(),
        }
    }

    pub fn is_exact(&self) -> bool {
        self.leaves().iter().all(Option::is_some)
    }

    pub fn tests(&self) -> usize {
        self.leaves().len()
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        self.leaves().into_iter().flatten().flat_map(Poly::variables).collect()
    }

    /// Whether, once false, it stays false as `variable` grows.
    pub fn only_falls_with(&self, variable: Variable) -> bool {
        match self {
            Formula::Unknown => false,
            Formula::NonNegative(value) => {
                value.slope(variable).and_then(|slope| slope.constant()).is_some_and(|slope| !slope.is_positive())
            }
            Formula::Zero(value) => !value.mentions(&|it| it == variable),
            Formula::All(parts) | Formula::Any(parts) => parts.iter().all(|part| part.only_falls_with(variable)),
        }
    }

    /// Polynomials that are at least zero wherever this holds.
    pub fn facts(&self) -> Vec<Poly> {
        match self {
            Formula::Unknown | Formula::Any(_) => Vec::new(),
            Formula::NonNegative(value) => vec![value.clone()],
            Formula::Zero(value) => vec![value.clone(), value.negated()],
            Formula::All(parts) => parts.iter().flat_map(Formula::facts).collect(),
        }
    }

    /// Sets of facts of which one holds wherever this does. If it is exact, so are they, and disjoint.
    pub(super) fn cases(&self) -> Option<Vec<Vec<Poly>>> {
        let limited = |cases: Vec<Vec<Poly>>| (cases.len() <= MAX_CASES).then_some(cases);
        let both = |left: &[Vec<Poly>], right: &[Vec<Poly>]| {
            limited(left.iter().flat_map(|one| right.iter().map(move |other| [&one[..], other].concat())).collect())
        };
        match self {
            Formula::All(parts) => parts.iter().try_fold(vec![Vec::new()], |cases, part| both(&cases, &part.cases()?)),
            Formula::Any(parts) => parts.iter().rev().try_fold(Vec::new(), |later, part| {
                let otherwise = if later.is_empty() { later } else { both(&part.negated().cases()?, &later)? };
                limited([part.cases()?, otherwise].concat())
            }),
            _ => Some(vec![self.facts()]),
        }
    }

    /// False only if it certainly has no solution.
    pub fn may_hold(&self) -> bool {
        self.cases().unwrap_or_else(|| vec![self.facts()]).iter().any(may_be_satisfiable)
    }

    /// `then` where this holds and `otherwise` elsewhere, if this is exact.
    pub fn choose(&self, then: &Poly, otherwise: &Poly) -> Option<Poly> {
        match self {
            Formula::Unknown => None,
            Formula::NonNegative(test) => Some(Poly::choice(test.clone(), then.clone(), otherwise.clone())),
            Formula::Zero(_) => self.negated().choose(otherwise, then),
            Formula::All(parts) => parts.iter().rev().try_fold(then.clone(), |it, part| part.choose(&it, otherwise)),
            Formula::Any(parts) => parts.iter().rev().try_fold(otherwise.clone(), |it, part| part.choose(then, &it)),
        }
    }
}
