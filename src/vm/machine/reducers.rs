//! Whether the order and the grouping of a finish's offers can change its result.
//!
//! A reducer is *understood* if it is one operation on its two operands, or picks one of them by
//! comparing the two, or is a function of two truth values. A few probes show all of such a function.

use super::Machine;
use super::heap::reference;
use crate::vm::bytecode::{BinaryOp, Extreme, FunctionId, Native, Op, Reg, Regs, UnaryOp, Value, arithmetic};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

const MOST_PROBED_INSTRUCTIONS: u32 = 200;

/// For the offers so far. It does not depend on their order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Law {
    /// No order matters.
    Exact,
    /// Every real offered is a multiple of `unit`, and `magnitude` is the sum of their sizes. While
    /// that fits the mantissa, no partial sum rounds.
    ExactSum {
        unit: f64,
        magnitude: f64,
    },
    /// The least or the greatest of reals, none of them NaN or a negative zero.
    ExactExtreme,
    Unknown {
        calculates: bool,
    },
    /// It calculates with reals or with offered strings, where the order is known to matter.
    Sensitive {
        is_understood: bool,
    },
}

impl Law {
    pub const EMPTY_SUM: Law = Law::ExactSum { unit: f64::INFINITY, magnitude: 0.0 };

    pub fn is_understood(self) -> bool {
        !matches!(self, Law::Unknown { .. } | Law::Sensitive { is_understood: false })
    }
}

/// What a run of the reducer did, beside comparing and moving its operands.
#[derive(Default)]
struct Probe {
    instructions: u32,
    /// Each with its operands.
    operations: Vec<(BinaryOp, [Value; 2])>,
    has_compared: bool,
}

impl Machine<'_> {
    /// `zero` is given if every offer has its primitive type.
    pub(super) fn law_of(&self, combine: FunctionId, reducer: Value, zero: Option<Value>) -> Law {
        zero.and_then(|zero| self.understood_law(combine, reducer, zero))
            .unwrap_or_else(|| Law::Unknown { calculates: self.facts.calculates(combine) })
    }

    /// Whether the law of `reducer`, if it is understood, also holds for a mixture of it and `copy`.
    pub(super) fn has_same_law(&self, combine: FunctionId, reducer: Value, copy: Value, zero: Value) -> bool {
        let (Some(law), Some(ty)) = (self.understood_law(combine, reducer, zero), zero.primitive()) else {
            return true;
        };
        let [low, high] = match zero {
            Value::Boolean(_) => [false, true].map(Value::Boolean),
            _ => [3, 6].map(|number| arithmetic::convert(ty, Value::Long(number))),
        };
        let results = |reducer: Value| {
            [high, low].map(|left| self.follow(combine, vec![reducer, left, high], &mut Probe::default()))
        };
        self.understood_law(combine, copy, zero) == Some(law) && results(reducer) == results(copy)
    }

    /// The zero is folded in once for each partial result, so it must be neutral, or the operation idempotent.
    fn understood_law(&self, combine: FunctionId, reducer: Value, zero: Value) -> Option<Law> {
        let run = |left: Value, right: Value| {
            let mut probe = Probe::default();
            Some((self.follow(combine, vec![reducer, left, right], &mut probe)?, probe))
        };
        if let Value::Boolean(zero) = zero {
            let at = |left, right| Some(run(Value::Boolean(left), Value::Boolean(right))?.0 == Value::Boolean(true));
            return match [at(false, false)?, at(false, true)?, at(true, false)?, at(true, true)?] {
                [false, false, false, true] | [false, true, true, true] => Some(Law::Exact),
                [false, true, true, false] if !zero => Some(Law::Exact),
                _ => None,
            };
        }
        let (ty, is_real) = (zero.primitive()?, is_real(zero));
        let number = |number: i64| arithmetic::convert(ty, Value::Long(number));
        let (low, high) = (number(3), number(6));
        let (result, probe) = run(low, high)?;
        match probe.operations[..] {
            [] => {
                let others = [run(high, low)?, run(low, low)?];
                let picks = others[0].0 == result && others.iter().all(|(_, probe)| probe.operations.is_empty());
                let is_extreme = picks && [low, high].contains(&result) && others[1].0 == low;
                is_extreme.then(|| if is_real { self.law_after(Law::ExactExtreme, zero) } else { Law::Exact })
            }
            [(op, operands)] if !probe.has_compared && (operands == [low, high] || operands == [high, low]) => {
                let is_neutral = |neutral: i64| zero == number(neutral) && !is_odd_real(zero);
                match (op, is_real) {
                    _ if arithmetic::binary(op, operands[0], operands[1]) != Some(result) => None,
                    (BinaryOp::Add, true) if is_neutral(0) => Some(Law::EMPTY_SUM),
                    (_, true) => Some(Law::Sensitive { is_understood: true }),
                    (BinaryOp::Add | BinaryOp::Xor, false) if is_neutral(0) => Some(Law::Exact),
                    (BinaryOp::Mul, false) if is_neutral(1) => Some(Law::Exact),
                    (BinaryOp::And | BinaryOp::Or, false) => Some(Law::Exact),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// `None` if the function does anything that the probes might not show in full.
    fn follow(&self, function: FunctionId, mut registers: Vec<Value>, probe: &mut Probe) -> Option<Value> {
        let callee = &self.facts.program.functions[function.0 as usize];
        registers.resize(callee.registers.max(callee.parameters).into(), Value::Null);
        let mut pc = 0;
        while probe.instructions < MOST_PROBED_INSTRUCTIONS {
            probe.instructions += 1;
            let get = |register: Reg| registers[usize::from(register)];
            let range = |args: Regs| registers[usize::from(args.first)..][..usize::from(args.count)].to_vec();
            pc += 1;
            let (dst, value) = match callee.code[pc as usize - 1] {
                Op::Return { src } => return src.map(get),
                Op::Jump { target } => {
                    pc = target;
                    continue;
                }
                Op::JumpIf { condition, expected, target } => {
                    pc = if get(condition) == Value::Boolean(expected) { target } else { pc };
                    continue;
                }
                Op::Reach { .. } | Op::Statement => continue,
                Op::NullCheck { src } if get(src) != Value::Null => continue,
                Op::Const { dst, value: value @ Value::Boolean(_) } => (dst, value),
                Op::Move { dst, src } => (dst, get(src)),
                Op::Unary { op: UnaryOp::Not, dst, src } => (dst, Value::Boolean(!truth(get(src))?)),
                Op::Binary { op, dst, left, right } => {
                    let result = arithmetic::binary(op, get(left), get(right))?;
                    match truth(result) {
                        Some(_) => probe.has_compared = true,
                        None => probe.operations.push((op, [get(left), get(right)])),
                    }
                    (dst, result)
                }
                Op::Equal { dst, left, right } => {
                    probe.has_compared = true;
                    (dst, Value::Boolean(self.are_equal(get(left), get(right))))
                }
                Op::Native { dst, native: &Native { picks: Some(extreme), .. }, args } => {
                    let [left, right] = range(args)[..] else { return None };
                    let is_less = truth(arithmetic::binary(BinaryOp::Less, left, right)?)?;
                    probe.has_compared = true;
                    (dst, if is_less == (extreme == Extreme::Least) { left } else { right })
                }
                // Only the way to a closure or another reducer.
                Op::GetField { dst, object, field } => {
                    let (id, slot) = (reference(get(object))?, usize::from(field));
                    (dst, Value::Ref(reference(self.heap[id].slots[slot]).filter(|_| !self.is_mutable(id, slot))?))
                }
                Op::Call { dst, function, args } => (dst, self.follow(function, range(args), probe)?),
                Op::CallVirtual { dst, selector, args } => {
                    let function = self.facts.method(self.heap[reference(get(args.first))?].class, selector)?;
                    (dst, self.follow(function, range(args), probe)?)
                }
                _ => return None,
            };
            registers[usize::from(dst)] = value;
        }
        None
    }

    pub(super) fn law_after(&self, law: Law, offered: Value) -> Law {
        const SENSITIVE: Law = Law::Sensitive { is_understood: true };
        match (law, arithmetic::as_real(offered)) {
            (Law::ExactSum { unit, magnitude }, Some(real)) => {
                let digits = if let Value::Float(_) = offered { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
                let largest = if let Value::Float(_) = offered { f32::MAX.into() } else { f64::MAX };
                let (unit, magnitude) = (unit.min(lowest_bit(real)), magnitude + real.abs());
                let fits = magnitude < (unit * (1u64 << digits) as f64).min(largest);
                if fits { Law::ExactSum { unit, magnitude } } else { SENSITIVE }
            }
            (Law::ExactExtreme, Some(_)) if !is_odd_real(offered) => law,
            (Law::ExactSum { .. } | Law::ExactExtreme, _) => SENSITIVE,
            (Law::Unknown { calculates: true }, _) if self.text(offered).is_some() || self.reaches_real(offered) => {
                Law::Sensitive { is_understood: false }
            }
            (Law::Exact | Law::Unknown { .. } | Law::Sensitive { .. }, _) => law,
        }
    }

    fn reaches_real(&self, value: Value) -> bool {
        let (mut pending, mut seen) = (vec![value], FxHashSet::default());
        while let Some(value) = pending.pop() {
            if is_real(value) {
                return true;
            }
            pending.extend(reference(value).filter(|&id| seen.insert(id)).iter().flat_map(|&id| &self.heap[id].slots));
        }
        false
    }
}

fn truth(value: Value) -> Option<bool> {
    if let Value::Boolean(truth) = value { Some(truth) } else { None }
}

fn is_real(value: Value) -> bool {
    matches!(value, Value::Float(_) | Value::Double(_))
}

/// Comparisons cannot place these.
fn is_odd_real(value: Value) -> bool {
    is_real(value)
        && arithmetic::as_real(value).is_some_and(|real| real.is_nan() || real == 0.0 && real.is_sign_negative())
}

/// The greatest power of two that divides `real`.
fn lowest_bit(real: f64) -> f64 {
    let (mantissa, exponent, _) = num_traits::Float::integer_decode(real);
    if real == 0.0 { f64::INFINITY } else { libm::ldexp(1.0, i32::from(exponent) + mantissa.trailing_zeros() as i32) }
}
