//! What is known of a value, in terms of the parameters and the indices of the loops.

use crate::vm::bytecode::{self, BinaryOp};
use crate::x10::compile::tree::{Body, Closure, LocalRef};
use crate::x10::prove::algebra::{Formula, Poly, Variable, implies};
use crate::x10::prove::kernel::{ClockId, Reference};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Larger values are forgotten, since each statement could double them.
const MAX_SIZE: usize = 256;
const MAX_TESTS: usize = 12;
const MAX_ALTERNATIVES: usize = 8;

pub type Locals = BTreeMap<LocalRef, Value>;

#[derive(Clone)]
pub enum Value {
    Opaque,
    Null,
    /// An Int or a Long that is affine in the indices.
    Number(Poly),
    Truth(Formula),
    /// This object, or else null.
    Object(Reference),
    /// One of two objects, the first if the condition holds.
    Either(Formula, Rc<[Value; 2]>),
    /// The index of a loop over an iteration space.
    Point(Rc<[Value]>),
    Closure(Rc<Function>),
    Clock(ClockId),
    /// Stands for a local variable that activities share, and that lives in this object.
    Shared(Reference),
}

pub struct Function {
    pub closure: Rc<Closure>,
    pub around: Rc<Body>,
    pub locals: Locals,
    /// The allocations whose objects it captures.
    pub sites: BTreeSet<usize>,
    pub is_library: bool,
}

impl Value {
    pub fn of_scalar(scalar: bytecode::Value) -> Value {
        match scalar {
            bytecode::Value::Null => Value::Null,
            bytecode::Value::Boolean(holds) => Value::Truth(Formula::truth(holds)),
            bytecode::Value::Int(number) => Value::Number(Poly::number(number)),
            bytecode::Value::Long(number) => Value::Number(Poly::number(number)),
            _ => Value::Opaque,
        }
    }

    pub fn of_number(number: Option<Poly>) -> Value {
        number.filter(|it| it.size() <= MAX_SIZE).map_or(Value::Opaque, Value::Number)
    }

    pub fn of_truth(formula: Formula) -> Value {
        if formula.tests() <= MAX_TESTS { Value::Truth(formula) } else { Value::Opaque }
    }

    pub fn number(&self) -> Option<&Poly> {
        if let Value::Number(number) = self { Some(number) } else { None }
    }

    pub fn truth(&self) -> Formula {
        if let Value::Truth(formula) = self { formula.clone() } else { Formula::Unknown }
    }

    /// The allocations of the objects that it is known to hold. Whatever is forgotten or put in a
    /// cell has been exposed before.
    pub fn sites(&self) -> BTreeSet<usize> {
        match self {
            Value::Object(object) => [object.site].into(),
            Value::Either(_, sides) => sides.iter().flat_map(Value::sites).collect(),
            Value::Closure(function) => function.sites.clone(),
            Value::Opaque | Value::Shared(_) => BTreeSet::new(),
            Value::Null | Value::Number(_) | Value::Truth(_) | Value::Point(_) | Value::Clock(_) => BTreeSet::new(),
        }
    }

    fn alternatives(&self) -> usize {
        match self {
            Value::Null | Value::Object(_) => 1,
            Value::Either(_, sides) => sides.iter().map(Value::alternatives).sum(),
            _ => MAX_ALTERNATIVES,
        }
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn merged(condition: &Formula, then: Value, otherwise: Value) -> Value {
        match (&then, &otherwise) {
            (Value::Number(one), Value::Number(other)) if one == other => then,
            (Value::Truth(one), Value::Truth(other)) if one == other => then,
            (Value::Object(one), Value::Object(other)) if one == other => then,
            (Value::Either(_, one), Value::Either(_, other)) if Rc::ptr_eq(one, other) => then,
            (Value::Point(one), Value::Point(other)) if Rc::ptr_eq(one, other) => then,
            (Value::Closure(one), Value::Closure(other)) if Rc::ptr_eq(one, other) => then,
            (Value::Clock(one), Value::Clock(other)) if one == other => then,
            (Value::Shared(one), Value::Shared(other)) if one == other => then,
            (Value::Number(one), Value::Number(other)) => Value::of_number(condition.choose(one, other)),
            (Value::Truth(Formula::All(none)), _) if none.is_empty() => {
                Value::of_truth(Formula::any([condition.clone(), otherwise.truth()]))
            }
            (Value::Truth(_), _) | (_, Value::Truth(_)) => {
                let sides = [[condition.clone(), then.truth()], [condition.negated(), otherwise.truth()]];
                Value::of_truth(Formula::any(sides.map(Formula::all)))
            }
            _ if then.alternatives() + otherwise.alternatives() <= MAX_ALTERNATIVES => {
                Value::Either(condition.clone(), Rc::new([then, otherwise]))
            }
            _ => Value::Opaque,
        }
    }

    /// With values for all the indices in it. Only numbers and objects survive this.
    pub fn instantiated(&self, indices: &BTreeMap<Variable, Poly>) -> Value {
        let instance = |poly: &Poly| {
            let is_open = poly.mentions(&|it| !matches!(it, Variable::Parameter(_)) && !indices.contains_key(&it));
            (!is_open).then(|| poly.substitute(&|it| indices.get(&it).cloned())).filter(|it| it.size() <= MAX_SIZE)
        };
        match self {
            Value::Number(number) => Value::of_number(instance(number)),
            Value::Object(Reference { site, coordinates }) => match coordinates.iter().map(instance).collect() {
                Some(coordinates) => Value::Object(Reference { site: *site, coordinates }),
                None => Value::Opaque,
            },
            _ => Value::Opaque,
        }
    }
}

/// An operation on two Ints or Longs, where the facts hold and nothing overflows.
pub fn arithmetic(op: BinaryOp, left: &Poly, right: &Poly, facts: &[Poly]) -> Value {
    // Larger shifts differ between Int and Long.
    let power = || right.constant()?.to_u8().filter(|&bits| bits < 32).map(|bits| BigInt::one() << bits);
    Value::of_number(match op {
        BinaryOp::Less => return Value::Truth(Formula::less(left, right)),
        BinaryOp::LessEqual => return Value::Truth(Formula::at_most(left, right)),
        BinaryOp::Greater => return Value::Truth(Formula::less(right, left)),
        BinaryOp::GreaterEqual => return Value::Truth(Formula::at_most(right, left)),
        BinaryOp::Add => Some(left.plus(right)),
        BinaryOp::Sub => Some(left.minus(right)),
        BinaryOp::Mul => (!left.has_index() || !right.has_index()).then(|| left.times(right)),
        BinaryOp::Div => quotient(left, right, facts),
        BinaryOp::Rem => quotient(left, right, facts).map(|quotient| left.minus(&quotient.times(right))),
        BinaryOp::Shl => power().map(|power| left.scaled(&power)),
        BinaryOp::Shr => power().map(|power| left.floor(&power)),
        BinaryOp::And => {
            let modulus = right.offset(1).constant().filter(|it| it.to_u64().is_some_and(u64::is_power_of_two));
            modulus.map(|modulus| left.minus(&left.floor(&modulus).scaled(&modulus)))
        }
        BinaryOp::Or | BinaryOp::Xor | BinaryOp::UnsignedShr => None,
    })
}

/// Rounded towards zero, as X10 does.
fn quotient(dividend: &Poly, divisor: &Poly, facts: &[Poly]) -> Option<Poly> {
    let divisor = divisor.constant().filter(|it| !it.is_zero())?;
    let down = dividend.floor(&divisor.abs());
    let truncated = match implies(facts, dividend) {
        true => down,
        false => Poly::choice(dividend.clone(), down, dividend.negated().floor(&divisor.abs()).negated()),
    };
    Some(truncated.scaled(&divisor.signum()))
}
