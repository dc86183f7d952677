//! Exact symbolic arithmetic over the integers.

mod count;
mod elimination;
mod formula;
mod notation;
mod poly;

pub use count::{Count, Fraction};
pub use elimination::implies;
pub use formula::Formula;
pub use notation::Names;
pub use poly::{Poly, Variable};
