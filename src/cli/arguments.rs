//! The commands and their options.

use super::cluster::ClusterArguments;
use super::crosscheck::CrosscheckArguments;
use super::language::Language;
use super::long_run::CheckpointArguments;
use super::order::{OrderArguments, OutcomesArguments};
use super::pictures::PictureArguments;
use super::prove::ProveArguments;
use super::replay::ReplayArguments;
use super::simulate::SimulateArguments;
use crate::calculi::Rules;
use crate::model::{Kind, Reductions};
use bytesize::ByteSize;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

const EXIT_CODES: &str = "Exit codes: 0 verified, 1 violation, 2 invalid, 3 inconclusive, 4 unsupported.";
/// Of places and of processors.
pub const COUNTS: RangeInclusive<i64> = 1..=4096;

#[derive(Debug, Parser)]
#[command(name = "x10mc", version, about, after_help = EXIT_CODES, max_term_width = 110)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,

    /// The form of the report on standard output
    #[arg(long, global = true, value_enum, default_value_t = Format::Text, display_order = 0)]
    pub format: Format,

    /// Print only the verdict and errors: no trace, notes or progress
    #[arg(long, short, global = true, display_order = 1)]
    pub quiet: bool,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Explore every interleaving: a proof for this input, or a counterexample
    #[command(after_help = format!("Example: x10mc explore jacobi.x10 -D N=100 --html trace.html\n\n{EXIT_CODES}"))]
    Explore(Box<ExploreArguments>),

    /// Try seeded random schedules, for a program too large to explore; never says `verified`
    #[command(after_help = "Example: x10mc simulate philosophers.x10 -D N=100 --runs 5000 --seed 7\n\n\
        Exit codes: 1 violation, 2 invalid, 3 none found, 4 unsupported.")]
    Simulate(Box<SimulateArguments>),

    /// Run the counterexamples of a saved JSON report again, and show them in any format
    #[command(after_help = "Example: x10mc replay report.json --html trace.html\n\n\
        Exit codes: 0 the program is now verified, 1 it still fails, 2 invalid, 3 inconclusive, 4 unsupported.")]
    Replay(Box<ReplayArguments>),

    /// Apply the static rules alone
    #[command(after_help = "Example: x10mc check --fix pipeline.clocks\n\n\
        Exit codes: 0 well typed, 1 ill typed, 2 invalid, 4 outside the typable fragment.")]
    Check(CheckArguments),

    /// List the distinct final results of an X10 program, each with a schedule
    #[command(after_help = format!("Example: x10mc outcomes sum.x10 --observe total\n\n{EXIT_CODES}"))]
    Outcomes(Box<OutcomesArguments>),

    /// Show the happens-before order, and what may happen in parallel
    #[command(after_help = format!("Example: x10mc hb stencil.x10 --parallel 7,9 --dot order.dot\n\n{EXIT_CODES}"))]
    Hb(Box<OrderArguments>),

    /// Test a type system against the explorer, on files or on generated programs
    #[command(
        after_help = "Example: x10mc crosscheck --lang clocks --rules published --random 1000 --witnesses out\n\n\
        Exit codes: 0 no well-typed program goes wrong, 1 one does, 2 invalid, 3 inconclusive."
    )]
    Crosscheck(CrosscheckArguments),

    /// Prove an X10 loop kernel free of data races for every value of its parameters
    #[command(after_help = format!("Example: x10mc prove jacobi.x10 --param N,T\n\n{EXIT_CODES}"))]
    Prove(Box<ProveArguments>),

    /// Print the script that completes commands and options in a shell
    #[command(after_help = "Example: x10mc completions bash > ~/.local/share/bash-completion/completions/x10mc")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },

    /// Print the manual page
    #[command(after_help = "Example: x10mc man > ~/.local/share/man/man1/x10mc.1")]
    Man,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Sarif,
}

/// Which program, and how to read it.
#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub struct InputArguments {
    /// The program, or `-` for standard input; for X10, then further files and folders of classes
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// The language [default: by the first file's extension]
    #[arg(long, value_enum)]
    pub lang: Option<Language>,

    /// Override a constant: an X10 `static val`, a script's top-level `val`, or a calculus parameter
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE", value_parser = define)]
    pub defines: Vec<(String, String)>,

    /// A package root in which to look for classes (X10); may be repeated
    #[arg(long, value_name = "DIR")]
    pub source_path: Vec<PathBuf>,

    /// The class whose `main` runs, where there are several (X10)
    #[arg(long, value_name = "CLASS")]
    pub main: Option<String>,

    /// The version of X10 that the program is written in [default: recognised from its text]
    #[arg(long, value_name = "VERSION", value_parser = ["2.1", "2.2", "2.3", "2.4", "2.5", "2.6"])]
    pub dialect: Option<String>,

    /// The reading of the paper's rules (calculi) [default: repaired]
    #[arg(long, value_parser = rules())]
    pub rules: Option<Rules>,
}

/// What the program runs on, and with.
#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Model")]
pub struct ModelArguments {
    /// The number of places (X10) [default: 2]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(COUNTS))]
    pub places: Option<u32>,

    /// The number of processors (MIL) [default: one for every thread]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(COUNTS))]
    pub processors: Option<u32>,

    /// The reductions: all, none, or a list of merge, por, symmetry, dead, compress, cache [default: all]
    #[arg(long, value_name = "LIST", value_parser = reductions)]
    pub reduce: Option<ReduceArgument>,

    /// Arguments for the program's `main` (X10)
    #[arg(last = true, value_name = "ARGUMENT")]
    pub arguments: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct ReduceArgument {
    pub names: Vec<String>,
    pub chosen: Reductions,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArguments {
    /// Go on after a violation, and report every distinct one
    #[arg(long)]
    pub keep_going: bool,

    /// Give up beyond this many states
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub max_states: Option<u64>,

    #[command(flatten)]
    pub run: RunArguments,
}

/// What a search and a simulation have in common.
#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub struct RunArguments {
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,

    /// Kinds of violation not to report
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', value_parser = kind())]
    pub ignore: Vec<Kind>,

    /// Give up beyond this much memory, such as 500M or 4GiB [default: half of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<u64>,

    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    #[command(flatten)]
    pub pictures: PictureArguments,

    /// List the statements that no schedule reaches
    #[arg(long)]
    pub coverage: bool,

    /// Draw the state graph for Graphviz
    #[arg(long, value_name = "FILE")]
    pub graph: Option<PathBuf>,

    /// The most states that --graph draws
    #[arg(long, value_name = "N", default_value_t = 1000, requires = "graph", value_parser = value_parser!(u32).range(1..))]
    pub graph_states: u32,
}

#[derive(Debug, Args)]
pub struct ExploreArguments {
    #[command(flatten)]
    pub input: InputArguments,
    #[command(flatten)]
    pub model: ModelArguments,
    #[command(flatten)]
    pub search: SearchArguments,
    #[command(flatten)]
    pub output: OutputArguments,
    #[command(flatten)]
    pub checkpoints: CheckpointArguments,
    #[command(flatten)]
    pub cluster: ClusterArguments,
}

#[derive(Debug, Args)]
pub struct CheckArguments {
    /// Print the program with the missing resume, arrive and drop operations (clocks, phasers)
    #[arg(long, conflicts_with = "annotate")]
    pub fix: bool,

    /// Print the program with its inferred types or lock order (calculi)
    #[arg(long)]
    pub annotate: bool,

    #[command(flatten)]
    pub input: InputArguments,
}

/// The format that a command line asks for, although it did not parse.
pub fn format_asked_for(arguments: impl Iterator<Item = OsString>) -> Option<Format> {
    let ours: Vec<String> = arguments.map(|it| it.to_string_lossy().into_owned()).take_while(|it| it != "--").collect();
    let joined = ours.iter().filter_map(|argument| argument.strip_prefix("--format="));
    let apart = ours.windows(2).filter(|pair| pair[0] == "--format").map(|pair| pair[1].as_str());
    joined.chain(apart).find_map(|name| Format::from_str(name, false).ok())
}

fn define(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((name, value)) if !name.trim().is_empty() => Ok((name.trim().to_string(), value.to_string())),
        _ => Err("write NAME=VALUE, such as N=8"),
    }
}

pub fn rules() -> impl TypedValueParser<Value = Rules> {
    PossibleValuesParser::new(["repaired", "published"]).try_map(|name| rules_named(&name).ok_or("no such rules"))
}

pub fn rules_named(name: &str) -> Option<Rules> {
    [("repaired", Rules::Repaired), ("published", Rules::Published)].into_iter().find(|it| it.0 == name).map(|it| it.1)
}

fn kind() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::ALL.map(Kind::name))
        .try_map(|name| Kind::ALL.into_iter().find(|kind| kind.name() == name).ok_or("no such kind"))
}

pub fn reductions(list: &str) -> Result<ReduceArgument, String> {
    Ok(ReduceArgument { chosen: list.parse()?, names: list.split(',').map(|name| name.trim().to_string()).collect() })
}

pub fn size(text: &str) -> Result<u64, &'static str> {
    let bytes = text.parse::<ByteSize>().ok().map(|size| size.as_u64());
    bytes.filter(|&bytes| bytes > 0).ok_or("write a size above zero, such as 500M or 4GiB")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    // The upper bound keeps the deadline within what a clock can hold.
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0 && seconds <= 1e9);
    seconds.map(Duration::from_secs_f64).ok_or("write a number of seconds above 0 and up to 1e9, such as 60 or 0.5")
}
