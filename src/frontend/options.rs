//! What a user says about how a program is read and run.

use crate::model::{Reductions, Rules};
use crate::vm::Watching;
use std::path::PathBuf;

/// The options that decide what a program means. A language takes those that apply to it; the
/// others were refused earlier.
#[derive(Clone, Debug)]
pub struct LoadOptions {
    /// The first is the program's own.
    pub paths: Vec<PathBuf>,
    pub source_path: Vec<PathBuf>,
    pub class_path: Vec<PathBuf>,
    pub defines: Vec<(String, String)>,
    pub main_class: Option<String>,
    /// A version of X10.
    pub dialect: Option<String>,
    /// Those that `@Ifdef` finds defined.
    pub defined_names: Vec<String>,
    pub arguments: Vec<String>,
    pub standard_input: Option<PathBuf>,
    /// For what the program leaves to chance.
    pub seed: u64,
    pub places: u32,
    pub processors: Option<u32>,
    /// A time-out may expire at any time.
    pub has_eager_timeouts: bool,
    pub has_spurious_wakeups: bool,
    pub rules: Rules,
    pub reductions: Reductions,
    /// Test each claim of the reductions as the search relies on it.
    pub audit: bool,
    pub watching: Watching,
    /// For `--coverage`.
    pub counts_every_statement: bool,
}

#[cfg(test)]
impl LoadOptions {
    /// As without options on the command line, and without a program.
    pub fn plain() -> LoadOptions {
        LoadOptions {
            paths: Vec::new(),
            source_path: Vec::new(),
            class_path: Vec::new(),
            defines: Vec::new(),
            main_class: None,
            dialect: None,
            defined_names: Vec::new(),
            arguments: Vec::new(),
            standard_input: None,
            seed: 0,
            places: 2,
            processors: None,
            has_eager_timeouts: false,
            has_spurious_wakeups: false,
            rules: Rules::Repaired,
            reductions: Reductions::ALL,
            audit: false,
            watching: Watching::Nothing,
            counts_every_statement: false,
        }
    }
}

/// The options that only some languages have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Particular {
    FurtherPaths,
    SourcePath,
    ClassPath,
    Timeouts,
    SpuriousWakeups,
    Main,
    Dialect,
    Ifdef,
    Arguments,
    StandardInput,
    Seed,
    Places,
    Processors,
    Rules,
}

impl Particular {
    pub fn name(self) -> &'static str {
        match self {
            Particular::FurtherPaths => "a second path",
            Particular::SourcePath => "--source-path",
            Particular::ClassPath => "--class-path",
            Particular::Timeouts => "--timeouts",
            Particular::SpuriousWakeups => "--spurious-wakeups",
            Particular::Main => "--main",
            Particular::Dialect => "--dialect",
            Particular::Ifdef => "--ifdef",
            Particular::Arguments => "an argument after `--`",
            Particular::StandardInput => "--stdin",
            Particular::Seed => "--seed",
            Particular::Places => "--places",
            Particular::Processors => "--processors",
            Particular::Rules => "--rules",
        }
    }
}

/// What selects the type system and the semantics of a cross-check.
#[derive(Clone, Copy)]
pub struct CrosscheckOptions<'a> {
    pub rules: Rules,
    /// A premise to drop.
    pub without: Option<&'static str>,
    pub processors: Option<usize>,
    pub source_path: &'a [PathBuf],
}
