//! The machine and its reductions, on scripts.

mod agreement;
pub mod behaviour;
pub mod campaign;
mod collecting;
mod futures;
mod leaps;
mod near_misses;
pub mod programs;
mod records;
mod scale;
mod schedules;
mod semantics;
mod traces;

use super::compile::{NoOtherFiles, Request, compile};
use crate::model::{Kind, Reductions};
use crate::search::{End, Options, Outcome};
use crate::source::SourceMap;
use crate::vm::bytecode::Program;
use crate::vm::{Settings, explore};
use std::collections::BTreeSet;

pub struct Script {
    pub sources: SourceMap,
    pub program: Program,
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

    fn audit(&self, options: &Options) -> Outcome {
        explore(&self.program, &self.sources, &Settings { audit: true, ..settings("all") }, options)
    }
}

pub fn settings(reductions: &str) -> Settings {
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

const PRELUDE: &str =
    "import x10.util.concurrent.*; class Box { var x:Long; var y:Long; var on:Boolean; } val o = new Box();\n";

/// That `text`, after the prelude, has just these kinds of violation under every reduction.
#[track_caller]
fn shows(expected: &[Kind], text: &str) {
    shows_with(expected, &every_violation(), text);
    let script = Script::new(&format!("{PRELUDE}{text}"));
    assert_eq!(script.audit(&every_violation()).end, End::Complete, "under the audit: {text}");
    // A search that goes on would refine a false race away.
    let first = script.explore("all", &Options { keep_going: false, ..every_violation() });
    assert_eq!(first.is_verified(), expected.is_empty(), "{:?}: {text}", first.end);
    assert!(kinds(&first).iter().all(|kind| expected.contains(kind)), "{:?}: {text}", kinds(&first));
}

#[track_caller]
fn shows_with(expected: &[Kind], options: &Options, text: &str) {
    let script = Script::new(&format!("{PRELUDE}{text}"));
    for reductions in ["none", "all", behaviour::EVERY_LEAP].into_iter().chain(Reductions::NAMES) {
        let outcome = script.explore(reductions, options);
        assert_eq!(kinds(&outcome), expected.iter().copied().collect(), "with {reductions}: {text}");
        assert!(matches!(outcome.end, End::Complete | End::Violation), "with {reductions}: {:?}", outcome.end);
    }
}
