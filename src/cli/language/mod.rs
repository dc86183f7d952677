//! The seam between the commands and the languages.

mod finder;
mod mil;
mod phased;
#[cfg(test)]
mod tests;
pub mod x10;

use crate::calculi::Rules;
use crate::calculi::phased::{Dialect, is_expression};
use crate::model::{Reductions, TypeVerdict};
use crate::order::{Execution, Lines};
use crate::schedule::{Replayed, Sampling, Saved, Simulation};
use crate::search::{Budget, Options, Outcome};
use crate::source::Span;
use crate::source::{Diagnostic, FileId, Files, STANDARD_INPUT, SourceMap};
use crate::vm::Watching;
use clap::ValueEnum;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Language {
    X10,
    Clocks,
    Phasers,
    Mil,
}

/// The options that decide what a program means. A language takes those that apply to it; the
/// others were refused earlier.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The first is the program's own.
    pub paths: Vec<PathBuf>,
    pub source_path: Vec<PathBuf>,
    pub defines: Vec<(String, String)>,
    pub main_class: Option<String>,
    /// A version of X10.
    pub dialect: Option<String>,
    pub arguments: Vec<String>,
    pub places: u32,
    pub processors: Option<u32>,
    pub rules: Rules,
    pub reductions: Reductions,
    /// Test each claim of the reductions as the search relies on it.
    pub audit: bool,
    pub watching: Watching,
    /// For `--coverage`.
    pub counts_every_statement: bool,
}

/// A program without syntax or name errors.
pub trait Program {
    fn types(&self, sources: &SourceMap) -> TypeVerdict;

    fn explore(&self, sources: &SourceMap, options: &Options) -> Outcome;

    fn simulate(&self, sources: &SourceMap, sampling: Sampling, options: &Options) -> Simulation;

    fn replay(&self, sources: &SourceMap, saved: &Saved, budget: &Budget) -> Replayed;

    /// The execution with this schedule, or any one.
    fn execution(&self, _sources: &SourceMap, _schedule: Option<&[(u32, u32)]>, _budget: &Budget) -> Execution {
        unreachable!("`Language::accepts` refuses hb and outcomes for this language")
    }

    /// Whether each activity's observed variables end alike in all executions, if that can be told.
    fn has_fixed_owners(&self, _sources: &SourceMap, _budget: &Budget) -> Option<bool> {
        unreachable!("`Language::accepts` refuses outcomes for this language")
    }

    /// Where the actions of `hb` start.
    fn statements(&self) -> Vec<Span> {
        unreachable!("`Language::accepts` refuses hb for this language")
    }

    /// Ends at a violation exactly if two activities can be about to run one of the lines each.
    fn side_by_side(&self, _sources: &SourceMap, _lines: Lines, _options: &Options) -> Outcome {
        unreachable!("`Language::accepts` refuses hb for this language")
    }

    /// The text of a well-typed repair, or the type errors that cannot be repaired.
    fn fix(&self, _sources: &SourceMap) -> Result<String, Vec<Diagnostic>> {
        unreachable!("`Language::accepts` refuses --fix for this language")
    }

    /// The text with what was inferred, or the type errors that prevent it.
    fn annotate(&self, _sources: &SourceMap) -> Result<String, Vec<Diagnostic>> {
        unreachable!("`Language::accepts` refuses --annotate for this language")
    }
}

impl Language {
    /// The name for `--lang`, which is also the extension of its files.
    pub fn name(self) -> &'static str {
        match self {
            Language::X10 => "x10",
            Language::Clocks => "clocks",
            Language::Phasers => "phasers",
            Language::Mil => "mil",
        }
    }

    /// The language of `file`, read from `path`. Standard input counts as a `.x10` file.
    pub fn detect(path: &Path, sources: &SourceMap, file: FileId) -> Result<Language, Diagnostic> {
        let extension = if path == Path::new(STANDARD_INPUT) { Some("x10".as_ref()) } else { path.extension() };
        match extension.and_then(|extension| Language::from_str(extension.to_str()?, true).ok()) {
            Some(Language::X10) if is_clocks_expression(sources, file) => Ok(Language::Clocks),
            Some(language) => Ok(language),
            None => Err(Diagnostic::new(format!("cannot tell the language of {}", path.display()))
                .note("end its name in .x10, .clocks, .phasers or .mil, or give --lang")),
        }
    }

    /// Whether an option that only some languages have applies to this one.
    pub fn accepts(self, option: Particular) -> bool {
        use Particular::*;
        match option {
            FurtherPaths | SourcePath | Main | Dialect | Arguments | Places => self == Language::X10,
            Rules | Annotate => self != Language::X10,
            Fix => matches!(self, Language::Clocks | Language::Phasers),
            Outcomes => self == Language::X10,
            Order => self != Language::Mil,
            Processors => self == Language::Mil,
        }
    }

    /// The names that `--reduce` takes beside `all` and `none`.
    pub fn reductions(self) -> &'static [&'static str] {
        match self {
            Language::X10 => &Reductions::NAMES,
            Language::Clocks | Language::Phasers | Language::Mil => &["merge", "por", "symmetry", "dead", "compress"],
        }
    }

    pub fn load(
        self,
        sources: &mut SourceMap,
        files: &mut Files,
        file: FileId,
        settings: &Settings,
    ) -> Result<Box<dyn Program>, Vec<Diagnostic>> {
        match self {
            Language::X10 => x10::load(sources, files, file, settings),
            Language::Clocks => phased::load(Dialect::Clocks, sources, file, settings),
            Language::Phasers => phased::load(Dialect::Phasers, sources, file, settings),
            Language::Mil => mil::load(sources, file, settings),
        }
    }
}

/// The options that only some languages have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Particular {
    FurtherPaths,
    SourcePath,
    Main,
    Dialect,
    Arguments,
    Places,
    Processors,
    Rules,
    Fix,
    Annotate,
    Outcomes,
    Order,
}

impl Particular {
    pub fn name(self) -> &'static str {
        match self {
            Particular::FurtherPaths => "a second path",
            Particular::SourcePath => "--source-path",
            Particular::Main => "--main",
            Particular::Dialect => "--dialect",
            Particular::Arguments => "an argument after `--`",
            Particular::Places => "--places",
            Particular::Processors => "--processors",
            Particular::Rules => "--rules",
            Particular::Outcomes => "`outcomes`",
            Particular::Order => "`hb`",
            Particular::Fix => "--fix",
            Particular::Annotate => "--annotate",
        }
    }
}

/// Whether a `.x10` file holds an expression of the clocks calculus instead of X10.
fn is_clocks_expression(sources: &SourceMap, file: FileId) -> bool {
    is_expression(Dialect::Clocks, file, &sources.file(file).text)
}
