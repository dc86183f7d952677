//! Clocks and phasers behind the seam.

use super::{Program, Settings};
use crate::calculi::phased::{Dialect, Loaded};
use crate::model::{Reductions, TypeVerdict};
use crate::order::{Execution, Lines};
use crate::schedule::{Replayed, Sampling, Saved, Simulation};
use crate::search::{Budget, Options, Outcome};
use crate::source::{Diagnostic, FileId, SourceMap, Span};

struct Phased {
    loaded: Loaded,
    reductions: Reductions,
    audit: bool,
}

pub fn load(
    dialect: Dialect,
    sources: &SourceMap,
    file: FileId,
    settings: &Settings,
) -> Result<Box<dyn Program>, Vec<Diagnostic>> {
    let loaded = Loaded::new(dialect, settings.rules, file, &sources.file(file).text, &settings.defines)?;
    Ok(Box::new(Phased { loaded, reductions: settings.reductions, audit: settings.audit }))
}

impl Program for Phased {
    fn types(&self, _: &SourceMap) -> TypeVerdict {
        self.loaded.types()
    }

    fn explore(&self, sources: &SourceMap, options: &Options) -> Outcome {
        let budget = Budget::new(options);
        let search = if self.audit { Loaded::audit } else { Loaded::explore };
        let mut outcome = search(&self.loaded, self.reductions, options);
        self.loaded.polish(self.reductions, sources, &mut outcome, &budget);
        outcome
    }

    fn simulate(&self, sources: &SourceMap, sampling: Sampling, options: &Options) -> Simulation {
        self.loaded.simulate(self.reductions, sources, sampling, options)
    }

    fn replay(&self, sources: &SourceMap, saved: &Saved, budget: &Budget) -> Replayed {
        self.loaded.replay(self.reductions, sources, saved, budget)
    }

    fn execution(&self, _: &SourceMap, _: Option<&[(u32, u32)]>, budget: &Budget) -> Execution {
        self.loaded.execution(budget)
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
