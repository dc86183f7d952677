//! Exact symbolic arithmetic over the integers.

mod count;
mod elimination;
mod formula;
mod interval;
mod notation;
mod poly;

pub use count::{Count, Fraction};
pub use elimination::implies;
pub use formula::Formula;
pub use interval::Interval;
pub use notation::Names;
pub use poly::{Poly, Variable};
