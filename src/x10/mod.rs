//! X10: source text is parsed, typed and compiled to bytecode, which a machine runs.

pub mod bytecode;
pub mod compile;
mod library;
mod machine;
mod natives;
pub mod syntax;

use crate::model::Reductions;
use crate::search::{Options, Outcome};
use crate::source::SourceMap;

/// How a compiled program is run.
#[derive(Clone, Debug)]
pub struct Settings {
    pub places: u32,
    pub arguments: Vec<String>,
    pub reductions: Reductions,
}

pub fn explore(
    _program: &bytecode::Program,
    _sources: &SourceMap,
    _settings: &Settings,
    _options: &Options,
) -> Outcome {
    unimplemented!()
}
