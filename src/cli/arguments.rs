//! The options that several commands have, and the forms of their values.

use crate::frontend::Language;
use crate::languages;
use crate::model::{Kind, Reductions, Rules};
use bytesize::ByteSize;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, value_parser};
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

/// Of places and of processors.
pub const COUNTS: RangeInclusive<i64> = 1..=4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Sarif,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Timeouts {
    /// Only when nothing else can go on
    Last,
    /// At any time
    Any,
}

impl ValueEnum for &'static Language {
    fn value_variants<'a>() -> &'a [Self] {
        languages::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name))
    }
}

/// Which program, and how to read it.
#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub struct InputArguments {
    /// The program, or `-` for standard input; then further files and folders of classes (X10, Java)
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// The language [default: by the first file's extension]
    #[arg(long, value_enum)]
    pub lang: Option<&'static Language>,

    /// Override a constant: an X10 variable with a constant initial value, a static final of Java, or a calculus parameter
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE", value_parser = define)]
    pub defines: Vec<(String, String)>,

    /// A package root in which to look for classes (X10, Java); may be repeated
    #[arg(long, value_name = "DIR")]
    pub source_path: Vec<PathBuf>,

    /// Jars and folders of compiled classes, separated as for `java` (Java); may be repeated
    #[arg(long, visible_alias = "classpath", value_name = "PATHS")]
    pub class_path: Vec<PathBuf>,

    /// The class whose `main` runs, where there are several (X10, Java), or a test as Class#method (Java)
    #[arg(long, value_name = "CLASS")]
    pub main: Option<String>,

    /// The release of X10 that the program is written for, as 2.4 or 2.4.3 [default: recognised from its text]
    #[arg(long, value_name = "VERSION")]
    pub dialect: Option<String>,

    /// Define a name for `@Ifdef` and `@Ifndef` (X10); may be repeated
    #[arg(long, value_name = "NAME")]
    pub ifdef: Vec<String>,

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

    /// The program's standard input (X10, Java)
    #[arg(long, value_name = "FILE")]
    pub stdin: Option<PathBuf>,

    /// The seed of each `new Random()` and of the time (X10, Java), and of the schedules of `simulate` [default: 0]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,

    /// The number of processors (MIL, Java) [default: one for every thread in MIL, 2 in Java]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(COUNTS))]
    pub processors: Option<u32>,

    /// When a wait's time-out may expire (Java) [default: last]
    #[arg(long, value_enum, value_name = "WHEN")]
    pub timeouts: Option<Timeouts>,

    /// Let `wait`, `await` of a condition and `park` return for no reason (Java)
    #[arg(long)]
    pub spurious_wakeups: bool,

    /// The reductions: all, none, or a list of merge, por, symmetry, dead, compress, cache [default: all]
    #[arg(long, value_name = "LIST", value_parser = reductions)]
    pub reduce: Option<ReduceArgument>,

    /// Arguments for the program's `main` (X10, Java)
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
    PossibleValuesParser::new(Rules::ALL.map(Rules::name)).try_map(|name| Rules::named(&name).ok_or("no such rules"))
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
