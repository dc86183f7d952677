//! Clocks and phasers as the commands see them.

use super::Dialect;
use super::calculus::Phased;
use super::program::{Loaded, is_expression};
use crate::frontend::{Annotatable, Checkable, Fixable, Guest, Language, Loading, Ordered, Particular};
use crate::model::{Reductions, TypeVerdict};
use crate::order::{Execution, Lines};
use crate::schedule::{Replayed, Sampling, Saved, Simulation};
use crate::search::{Budget, Options, Outcome};
use crate::source::{Diagnostic, SourceMap, Span};

pub static CLOCKS: Language = Language {
    guest: Some(Guest { host: "x10", recognises: |file, text| is_expression(Dialect::Clocks, file, text) }),
    ..language::<Clocks>("clocks")
};

pub static PHASERS: Language = language::<Phasers>("phasers");

/// A dialect as a type, since a loader is a plain function and captures nothing.
trait Paper {
    const DIALECT: Dialect;
}

struct Clocks;
struct Phasers;

impl Paper for Clocks {
    const DIALECT: Dialect = Dialect::Clocks;
}

impl Paper for Phasers {
    const DIALECT: Dialect = Dialect::Phasers;
}

const fn language<P: Paper>(name: &'static str) -> Language {
    Language {
        options: &[Particular::Rules],
        order: Some(|loading| Ok(load(P::DIALECT, loading)?)),
        fix: Some(|loading| Ok(load(P::DIALECT, loading)?)),
        annotate: Some(|loading| Ok(load(P::DIALECT, loading)?)),
        crosscheck: Some(|options| Box::new(Phased::new(P::DIALECT, options.rules, options.without))),
        ..Language::new(name, &Reductions::NAMES_FOR_MODELS, |loading| Ok(load(P::DIALECT, loading)?))
    }
}

struct Configured {
    loaded: Loaded,
    reductions: Reductions,
    audit: bool,
}

fn load(
    dialect: Dialect,
    Loading { sources, file, options, .. }: Loading<'_>,
) -> Result<Box<Configured>, Vec<Diagnostic>> {
    let loaded = Loaded::new(dialect, options.rules, file, &sources.file(file).text, &options.defines)?;
    Ok(Box::new(Configured { loaded, reductions: options.reductions, audit: options.audit }))
}

impl Checkable for Configured {
    fn types(&self) -> TypeVerdict {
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
}

impl Ordered for Configured {
    fn any_execution(&self, _: &SourceMap, budget: &Budget) -> Execution {
        self.loaded.execution(budget)
    }

    fn statements(&self) -> Vec<Span> {
        self.loaded.opaque_steps()
    }

    fn side_by_side(&self, _: &SourceMap, lines: Lines, options: &Options) -> Outcome {
        self.loaded.side_by_side(self.reductions, lines, options)
    }
}

impl Fixable for Configured {
    fn fix(&self) -> Result<String, Vec<Diagnostic>> {
        self.loaded.fix()
    }
}

impl Annotatable for Configured {
    fn annotate(&self) -> Result<String, Vec<Diagnostic>> {
        Ok(self.loaded.annotate())
    }
}
