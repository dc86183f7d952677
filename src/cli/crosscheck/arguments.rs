//! The options of `x10mc crosscheck`.

use crate::cli::arguments::{rules, seconds, size};
use crate::frontend::Language;
use crate::model::Rules;
use clap::{ArgGroup, Args, value_parser};
use std::path::PathBuf;
use std::time::Duration;

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("programs").args(["paths", "enumerate", "random"]).required(true).multiple(true)))]
pub struct CrosscheckArguments {
    /// Programs, folders of them, or `-` for standard input
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Every program up to this size, once up to renaming
    #[arg(long, value_name = "SIZE", value_parser = value_parser!(u8).range(1..=64))]
    pub enumerate: Option<u8>,

    /// This many distinct random programs: well-typed ones and near misses
    #[arg(long, value_name = "COUNT", value_parser = value_parser!(u64).range(1..))]
    pub random: Option<u64>,

    /// The seed of the random programs
    #[arg(long, value_name = "S", default_value_t = 0, requires = "random")]
    pub seed: u64,

    /// The language [default: each file's own, and every language for generated programs]
    #[arg(long, value_enum)]
    pub lang: Option<&'static Language>,

    /// The reading of the papers' rules [default: repaired]
    #[arg(long, value_parser = rules())]
    pub rules: Option<Rules>,

    /// Drop one premise of a typing rule, such as T-async.drops; an unknown name lists them all
    #[arg(long, value_name = "RULE")]
    pub without: Option<String>,

    /// The number of processors (MIL) [default: one for every thread]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=4096))]
    pub processors: Option<u32>,

    /// A package root in which to look for classes (X10); may be repeated
    #[arg(long, value_name = "DIR")]
    pub source_path: Vec<PathBuf>,

    /// Save each witness in this folder as a source file, with its trace for Graphviz
    #[arg(long, value_name = "DIR")]
    pub witnesses: Option<PathBuf>,

    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,

    /// Count a program as inconclusive beyond this many states
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = value_parser!(u64).range(1..))]
    pub max_states: u64,

    /// Give up beyond this much memory, such as 500M or 4GiB [default: half of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<u64>,

    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}
