//! Crosses in one transition, a *leap*, a stretch of the program that does the same under every schedule.
//!
//! From a state with one activity, a single execution runs beside the machine's witness. It counts up
//! to the end of the program, or else up to the last point with one activity that the witness vouches for.

mod repetition;
mod run;
mod survey;
mod wander;

pub use run::Until;
pub use survey::{Leap, Survey, Surveyed, fault_among, survey};
pub use wander::{EVEN_WANDERS, Reach, wander};

/// The choice of a leap. Those above it are random schedules, which have themselves as seeds.
pub const LEAP: u32 = u32::MAX - 1024;
/// The choice that ends a program with activities left.
pub const ENDING: u32 = LEAP - 1;
