//! The options of `prove`.

use crate::cli::arguments::{InputArguments, seconds};
use crate::cli::pictures::PictureArguments;
use clap::{Args, value_parser};
use std::path::PathBuf;
use std::time::Duration;

#[derive(Debug, Args)]
pub struct ProveArguments {
    /// The Long or Int constants that stand for every value from 0 up
    #[arg(long = "param", value_name = "NAME,...", value_delimiter = ',')]
    pub parameters: Vec<String>,

    /// The SMT solver, with any arguments; it is given the name of an SMT-LIB file
    #[arg(long, value_name = "COMMAND", default_value = "z3")]
    pub solver: String,

    /// Keep the query of each candidate, as DIR/candidate-N.smt2
    #[arg(long, value_name = "DIR")]
    pub emit_smt: Option<PathBuf>,

    /// Give up after this long in all
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,

    /// The time for each query, for the sizes that the solver suggests, and for the small sizes
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    pub query_timeout: Duration,

    /// The most states of each search for a race
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = value_parser!(u64).range(1..))]
    pub max_states: u64,

    #[command(flatten)]
    pub input: InputArguments,
    #[command(flatten)]
    pub pictures: PictureArguments,
}
