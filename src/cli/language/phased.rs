//! Clocks and phasers behind the seam.

use super::{Program, Settings};
use crate::calculi::phased::{Dialect, Loaded};
use crate::model::{Reductions, TypeVerdict};
use crate::order::{Execution, Lines};
use crate::search::{Options, Outcome};
use crate::source::{Diagnostic, FileId, SourceMap, Span};

struct Phased {
    loaded: Loaded,
    reductions: Reductions,
}

pub fn load(
    dialect: Dialect,
    sources: &SourceMap,
    file: FileId,
    settings: &Settings,
) -> Result<Box<dyn Program>, Vec<Diagnostic>> {
    let loaded = Loaded::new(dialect, settings.rules, file, &sources.file(file).text, &settings.defines)?;
    Ok(Box::new(Phased { loaded, reductions: settings.reductions }))
}

impl Program for Phased {
    fn types(&self, _: &SourceMap) -> TypeVerdict {
        self.loaded.types()
    }

    fn explore(&self, _: &SourceMap, options: &Options) -> Outcome {
        self.loaded.explore(self.reductions, options)
    }

    fn execution(&self, _: &SourceMap, _: Option<&[(u32, u32)]>) -> Execution {
        self.loaded.execution()
    }

    fn statements(&self) -> Vec<Span> {
        self.loaded.opaque_steps()
    }

    fn side_by_side(&self, _: &SourceMap, lines: Lines, options: &Options) -> Outcome {
        self.loaded.side_by_side(self.reductions, lines, options)
    }

    fn fix(&self, _: &SourceMap) -> Result<String, Vec<Diagnostic>> {
        self.loaded.fix()
    }

    fn annotate(&self, _: &SourceMap) -> Result<String, Vec<Diagnostic>> {
        Ok(self.loaded.annotate())
    }
}
