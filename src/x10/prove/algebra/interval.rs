//! Interval arithmetic: bounds on a polynomial, from bounds on its variables.

use super::poly::{Atom, Poly, Variable};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

#[derive(Clone, Debug)]
pub struct Interval {
    pub least: BigInt,
    pub most: BigInt,
}

impl Interval {
    pub fn point(value: BigInt) -> Interval {
        Interval { least: value.clone(), most: value }
    }

    /// The values of a signed integer of this width.
    pub fn signed(bits: u32) -> Interval {
        let half = BigInt::one() << (bits - 1);
        Interval { least: -&half, most: half - 1 }
    }

    pub fn contains(&self, other: &Interval) -> bool {
        self.least <= other.least && other.most <= self.most
    }

    fn hull(self, other: Interval) -> Interval {
        Interval { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    pub fn times(&self, other: &Interval) -> Interval {
        let by = |factor: &BigInt| Interval::point(&self.least * factor).hull(Interval::point(&self.most * factor));
        by(&other.least).hull(by(&other.most))
    }

    /// Holds every value of `poly`, and perhaps more.
    pub fn of(poly: &Poly, variable: &dyn Fn(Variable) -> Interval) -> Interval {
        let of_atom = |atom: &Atom| match atom {
            Atom::Variable(it) => variable(*it),
            Atom::Floor(dividend, divisor) => {
                let Interval { least, most } = Interval::of(dividend, variable);
                Interval { least: least.div_floor(divisor), most: most.div_floor(divisor) }
            }
            Atom::Choice(operands) => Interval::of(&operands[1], variable).hull(Interval::of(&operands[2], variable)),
        };
        poly.terms().fold(Interval::point(BigInt::default()), |sum, (factors, coefficient)| {
            let term = factors.iter().fold(Interval::point(coefficient.clone()), |it, atom| it.times(&of_atom(atom)));
            Interval { least: sum.least + term.least, most: sum.most + term.most }
        })
    }
}
