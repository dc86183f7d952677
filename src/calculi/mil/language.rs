//! MIL as the commands see it.

use super::experiments::Mil;
use super::machine::{Machine, Settings};
use super::syntax::{Program, parse};
use super::types::{Premises, Typing};
use crate::frontend::{Annotatable, Checkable, Language, LoadOptions, Loading, Particular};
use crate::model::{Reductions, TypeVerdict};
use crate::schedule::{Replayed, Sampling, Saved, Simulation, models};
use crate::search::{Budget, Options, Outcome};
use crate::source::{Diagnostic, SourceMap};

pub static MIL: Language = Language {
    options: &[Particular::Rules, Particular::Processors],
    annotate: Some(|loading| Ok(load(loading)?)),
    crosscheck: Some(|options| Box::new(Mil::new(options.rules, options.without, options.processors))),
    ..Language::new("mil", &Reductions::NAMES_FOR_MODELS, |loading| Ok(load(loading)?))
};

struct Parsed {
    program: Program,
    settings: Settings,
    audit: bool,
}

fn load(Loading { sources, file, options, .. }: Loading<'_>) -> Result<Box<Parsed>, Vec<Diagnostic>> {
    let program = parse(file, &sources.file(file).text).map_err(|error| vec![error])?;
    if let Some((name, _)) = options.defines.first() {
        return Err(vec![Diagnostic::new(format!("-D names `{name}`, but a MIL program has no constants"))]);
    }
    let LoadOptions { rules, processors, reductions, audit, .. } = *options;
    let settings = Settings { rules, processors: processors.map(|count| count as usize), reductions };
    Ok(Box::new(Parsed { program, settings, audit }))
}

impl Parsed {
    fn machine(&self) -> Machine<'_> {
        Machine::new(&self.program, self.settings)
    }

    fn typing(&self) -> Typing<'_> {
        Typing::new(&self.program, Premises::of(self.settings.rules))
    }
}

impl Checkable for Parsed {
    fn types(&self) -> TypeVerdict {
        self.typing().verdict()
    }

    fn explore(&self, sources: &SourceMap, options: &Options) -> Outcome {
        let (machine, budget) = (self.machine(), Budget::new(options));
        let mut outcome = if self.audit { machine.audit(options) } else { machine.explore(options) };
        outcome.coverage = Some(machine.coverage());
        models::polish(&machine, sources, &mut outcome, &budget);
        outcome
    }

    fn simulate(&self, sources: &SourceMap, sampling: Sampling, options: &Options) -> Simulation {
        let machine = self.machine();
        let mut simulation = models::simulate(&machine, sources, sampling, options);
        simulation.outcome.coverage = Some(machine.coverage());
        simulation
    }

    fn replay(&self, sources: &SourceMap, saved: &Saved, budget: &Budget) -> Replayed {
        Replayed { found: models::replay(&self.machine(), sources, saved, budget), assumptions: Vec::new() }
    }
}

impl Annotatable for Parsed {
    fn annotate(&self) -> Result<String, Vec<Diagnostic>> {
        Ok(self.typing().annotated()?.to_string())
    }
}
