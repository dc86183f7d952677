//! Race freedom for every size, after "Checking Race Freedom of Clocked X10 Programs".
//!
//! `extract` reduces the typed tree to a `kernel`. `candidates` finds the races that there would be
//! without clocks, `phases` counts the advances before each access, and the `solver` is asked
//! whether two such accesses can share a phase. Whatever is not known is left unconstrained, so an
//! unsatisfiable query is a proof, while a satisfiable one is only a suspicion, which
//! `confirm` hands to the explorer.

mod algebra;
mod analysis;
mod attempt;
mod candidates;
mod confirm;
mod describe;
mod extract;
mod kernel;
mod phases;
mod solver;
mod witness;

pub use attempt::load;
