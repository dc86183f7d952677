//! Polynomials and formulas as text: in X10 for people, and in SMT-LIB for the solver.

use super::count::Fraction;
use super::formula::Formula;
use super::poly::{Atom, Poly, Variable};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::cmp::Reverse;

#[derive(Clone, Debug, Default)]
pub struct Names {
    pub parameters: Vec<String>,
    pub indices: Vec<String>,
}

impl Names {
    pub fn of(&self, variable: Variable) -> &str {
        match variable {
            Variable::Parameter(number) => &self.parameters[number],
            Variable::Index(number) | Variable::Primed(number) => &self.indices[number],
            Variable::Summed | Variable::Factor(_) => "",
        }
    }

    /// An X10 expression, but for `floorDiv`.
    pub fn x10(&self, fraction: &Fraction) -> String {
        let numerator = self.sum(fraction.numerator.terms());
        if fraction.denominator.is_one() { numerator } else { format!("({numerator})/{}", fraction.denominator) }
    }

    fn sum<'p>(&self, terms: impl Iterator<Item = (&'p [Atom], &'p BigInt)>) -> String {
        let mut terms: Vec<_> = terms.collect();
        terms.sort_by_key(|(factors, coefficient)| {
            (factors.is_empty(), coefficient.is_negative(), Reverse(factors.len()))
        });
        let mut text = String::new();
        for (factors, coefficient) in terms {
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let number = (factors.is_empty() || !coefficient.abs().is_one()).then(|| coefficient.abs().to_string());
            text += &number.into_iter().chain(factors.iter().map(|it| self.factor(it))).collect::<Vec<_>>().join("*");
        }
        if text.is_empty() { "0".into() } else { text }
    }

    fn factor(&self, atom: &Atom) -> String {
        match atom {
            Atom::Variable(variable) => self.of(*variable).into(),
            Atom::Floor(dividend, divisor) => format!("floorDiv({}, {divisor})", self.sum(dividend.terms())),
            Atom::Choice(operands) => {
                let [test, then, otherwise] = &**operands;
                let side = |value: &Poly| self.sum(value.terms().filter(|(_, coefficient)| coefficient.is_positive()));
                let (then, otherwise) = (self.sum(then.terms()), self.sum(otherwise.terms()));
                format!("({} >= {} ? {then} : {otherwise})", side(test), side(&test.negated()))
            }
        }
    }

    /// Indices of the first instance start with `u`, and those of the second with `v`.
    pub fn symbol(&self, variable: Variable) -> String {
        let name: String = self.of(variable).chars().filter(char::is_ascii_alphanumeric).collect();
        match variable {
            Variable::Parameter(number) => format!("p{number}_{name}"),
            Variable::Index(number) => format!("u{number}_{name}"),
            Variable::Primed(number) => format!("v{number}_{name}"),
            Variable::Factor(number) => format!("factor{number}"),
            Variable::Summed => unreachable!("a sum leaves no trace of its variable"),
        }
    }

    /// What depends on data is taken to hold.
    pub fn smt(&self, formula: &Formula) -> String {
        let each = |parts: &[Formula]| parts.iter().map(|part| self.smt(part)).collect();
        match formula {
            Formula::Unknown => "true".into(),
            Formula::NonNegative(value) => format!("(>= {} 0)", self.term(value)),
            Formula::Zero(value) => format!("(= {} 0)", self.term(value)),
            Formula::All(parts) => applied("and", each(parts), "true"),
            Formula::Any(parts) => applied("or", each(parts), "false"),
        }
    }

    fn term(&self, value: &Poly) -> String {
        let factor = |atom: &Atom| match atom {
            Atom::Variable(variable) => self.symbol(*variable),
            Atom::Floor(dividend, divisor) => format!("(div {} {divisor})", self.term(dividend)),
            Atom::Choice(operands) => {
                let [test, then, otherwise] = operands.each_ref().map(|operand| self.term(operand));
                format!("(ite (>= {test} 0) {then} {otherwise})")
            }
        };
        let product = |(factors, coefficient): (&[Atom], &BigInt)| {
            let number =
                if coefficient.is_negative() { format!("(- {})", -coefficient) } else { coefficient.to_string() };
            let number = Some(number).filter(|_| !coefficient.is_one());
            applied("*", number.into_iter().chain(factors.iter().map(factor)).collect(), "1")
        };
        applied("+", value.terms().map(product).collect(), "0")
    }
}

fn applied(operator: &str, mut operands: Vec<String>, neutral: &str) -> String {
    match operands.len() {
        0 => neutral.into(),
        1 => operands.swap_remove(0),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}
