//! Questions that take more than one search or execution to answer, in any language.

pub mod determinacy;
pub mod parallel;
pub mod replay;
