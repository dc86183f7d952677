//! The functions on reals in which Java differs from C.

use crate::vm::bytecode::arithmetic::canonical;

/// NaN wins, and -0.0 is less than 0.0.
pub fn max(left: f64, right: f64) -> f64 {
    if left.is_nan() || right.is_nan() { f64::NAN } else { std::cmp::max_by(left, right, f64::total_cmp) }
}

pub fn min(left: f64, right: f64) -> f64 {
    if left.is_nan() || right.is_nan() { f64::NAN } else { std::cmp::min_by(left, right, f64::total_cmp) }
}

pub fn pow(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { canonical(libm::pow(base, exponent)) }
}

/// Halves go up.
pub fn round(value: f64) -> f64 {
    value.floor() + f64::from(value - value.floor() >= 0.5)
}
