//! MIL behind the seam.

use super::{Program, Settings};
use crate::calculi::mil::{self, Machine, Premises, Typing};
use crate::model::TypeVerdict;
use crate::schedule::{Replayed, Sampling, Saved, Simulation, models};
use crate::search::{Budget, Options, Outcome};
use crate::source::{Diagnostic, FileId, SourceMap};

struct Parsed {
    program: mil::Program,
    settings: mil::Settings,
    audit: bool,
}

pub fn load(sources: &SourceMap, file: FileId, settings: &Settings) -> Result<Box<dyn Program>, Vec<Diagnostic>> {
    let program = mil::parse(file, &sources.file(file).text).map_err(|error| vec![error])?;
    if let Some((name, _)) = settings.defines.first() {
        return Err(vec![Diagnostic::new(format!("-D names `{name}`, but a MIL program has no constants"))]);
    }
    let Settings { rules, processors, reductions, audit, .. } = *settings;
    let settings = mil::Settings { rules, processors: processors.map(|count| count as usize), reductions };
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

impl Program for Parsed {
    fn types(&self, _sources: &SourceMap) -> TypeVerdict {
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

    fn annotate(&self, _sources: &SourceMap) -> Result<String, Vec<Diagnostic>> {
        Ok(self.typing().annotated()?.to_string())
    }
}
