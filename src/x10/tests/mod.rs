//! The machine and its reductions, on scripts.

mod agreement;
mod behaviour;
mod campaign;
mod programs;
mod scale;
mod schedules;
mod semantics;
mod traces;

use super::bytecode::Program;
use super::compile::{NoOtherFiles, Request, compile};
use super::{Settings, explore};
use crate::model::Kind;
use crate::search::{Options, Outcome};
use crate::source::SourceMap;
use std::collections::BTreeSet;

struct Script {
    sources: SourceMap,
    program: Program,
}

impl Script {
    fn new(text: &str) -> Script {
        Script::compiled(text, Request::default())
    }

    fn compiled(text: &str, request: Request) -> Script {
        let mut sources = SourceMap::default();
        let request = Request { files: vec![sources.add("script.x10", text)], ..request };
        let program =
            compile(&mut sources, &mut NoOtherFiles, &request).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"));
        Script { sources, program }
    }

    fn explore(&self, reductions: &str, options: &Options) -> Outcome {
        explore(&self.program, &self.sources, &settings(reductions), options)
    }
}

fn settings(reductions: &str) -> Settings {
    Settings {
        places: 2,
        arguments: Vec::new(),
        reductions: reductions.parse().unwrap(),
        audit: false,
        watching: Default::default(),
    }
}

fn every_violation() -> Options {
    Options { keep_going: true, threads: Some(1), ..Options::default() }
}

fn kinds(outcome: &Outcome) -> BTreeSet<Kind> {
    outcome.counterexamples.iter().map(|found| found.finding.kind).collect()
}
