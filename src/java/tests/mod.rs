//! Generated programs, against the real JVM and against the search without reductions.

mod agreement;
mod batch;
mod grammar;
mod real_jvm;
