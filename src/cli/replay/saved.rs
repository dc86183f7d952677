//! Reads a saved report, and finds the program that it is about.

use crate::cli::arguments::{self, InputArguments, ModelArguments, Timeouts};
use crate::languages;
use crate::model::Rules;
use crate::report::{ModelOptions, Report, SCHEMA, Source};
use crate::source::{Diagnostic, STANDARD_INPUT};
use crate::vm::Watching;
use clap::ValueEnum;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const MAX_REPORT_GIB: u64 = 2;

pub struct SavedReport {
    pub report: Report,
    pub model: ModelOptions,
    path: PathBuf,
}

impl SavedReport {
    pub fn read(path: &Path) -> Result<SavedReport, Diagnostic> {
        let refusal = |why: String| Diagnostic::new(format!("cannot replay {}: {why}", path.display()));
        let text = read_text(path).map_err(|why| refusal(why.to_string()))?;
        let not_ours = |why: serde_json::Error| {
            refusal(format!("it is no report of x10mc: {why}")).note("`x10mc explore --format json` prints one")
        };
        #[derive(serde::Deserialize)]
        struct Header {
            schema: u32,
        }
        let Header { schema } = serde_json::from_str(&text).map_err(not_ours)?;
        if schema != SCHEMA {
            return Err(refusal(format!("it has schema {schema}, and this x10mc reads schema {SCHEMA}")));
        }
        let report: Report = serde_json::from_str(&text).map_err(not_ours)?;
        match report.model.clone() {
            Some(model) if !report.violations.is_empty() => Ok(SavedReport { report, model, path: path.to_owned() }),
            _ => {
                Err(refusal("it holds no counterexample".into())
                    .note("to check the program again, run `x10mc explore`"))
            }
        }
    }

    /// The options of the saved run. `paths`, if there are any, replace its own.
    pub fn arguments(
        &self,
        paths: &[PathBuf],
        source_path: &[PathBuf],
    ) -> Result<(InputArguments, ModelArguments), Diagnostic> {
        let model = &self.model;
        let bad = |field: &str| {
            Diagnostic::new(format!("cannot replay {}: its `model.{field}` is not valid", self.path.display()))
        };
        let count = |count: Option<u32>, field| match count {
            Some(count) if !arguments::COUNTS.contains(&count.into()) => Err(bad(field)),
            count => Ok(count),
        };
        let saved_paths = |saved: &[String], given: &[PathBuf]| match given {
            [] => saved.iter().map(|path| self.locate(Path::new(path))).collect(),
            given => given.to_vec(),
        };
        let first = model.paths.first().ok_or_else(|| bad("paths"))?;
        if paths.is_empty() && first == STANDARD_INPUT {
            let message = format!("cannot replay {}: its program came from standard input", self.path.display());
            return Err(Diagnostic::new(message).note("name the program's file after the report"));
        }
        let input = InputArguments {
            paths: saved_paths(&model.paths, paths),
            lang: Some(languages::named(&model.language).ok_or_else(|| bad("language"))?),
            defines: model.defines.clone().into_iter().collect(),
            source_path: saved_paths(&model.source_path, source_path),
            class_path: saved_paths(&model.class_path, &[]),
            main: model.main.clone(),
            dialect: model.dialect.clone(),
            ifdef: model.ifdef.clone(),
            rules: model.rules.as_deref().map(|name| Rules::named(name).ok_or_else(|| bad("rules"))).transpose()?,
        };
        let settings = ModelArguments {
            places: count(model.places, "places")?,
            processors: count(model.processors, "processors")?,
            reduce: Some(arguments::reductions(&model.reduce.join(",")).map_err(|_| bad("reduce"))?),
            arguments: model.arguments.clone(),
            stdin: model.stdin.as_ref().map(|path| self.locate(Path::new(path))),
            seed: model.seed,
            timeouts: model
                .timeouts
                .as_deref()
                .map(|when| Timeouts::from_str(when, false).map_err(|_| bad("timeouts")))
                .transpose()?,
            spurious_wakeups: model.spurious_wakeups,
        };
        Ok((input, settings))
    }

    /// A report and its program often travel together, away from the folder that it was made in.
    fn locate(&self, saved: &Path) -> PathBuf {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let beside = [Some(folder.join(saved)), saved.file_name().map(|name| folder.join(name))];
        std::iter::once(saved.to_owned())
            .chain(beside.into_iter().flatten())
            .find(|path| path.exists())
            .unwrap_or_else(|| saved.to_owned())
    }

    /// What `outcomes` watches adds steps to its schedules.
    pub fn watching(&self) -> Watching {
        match self.report.outcomes.as_ref().map(|outcomes| outcomes.outcomes.first()) {
            None => Watching::Nothing,
            Some(Some(first)) if !first.observed.is_empty() => {
                Watching::Variables(first.observed.keys().cloned().collect())
            }
            Some(_) => Watching::Output,
        }
    }

    /// The files among `now` with a text that was not saved, or else the saved ones that are not read any more.
    pub fn changed_sources(&self, now: &[Source]) -> Vec<String> {
        let only_in = |these: &[Source], those: &[Source]| -> Vec<String> {
            let lone = these.iter().filter(|source| those.iter().all(|other| other.sha256 != source.sha256));
            lone.map(|source| source.file.clone()).collect()
        };
        let new = only_in(now, &self.report.sources);
        if new.is_empty() { only_in(&self.report.sources, now) } else { new }
    }
}

/// A shell on Windows saves what a command prints as UTF-16, or with a mark.
fn read_text(path: &Path) -> io::Result<String> {
    let reader: Box<dyn Read> =
        if path == Path::new(STANDARD_INPUT) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let (mut bytes, limit) = (Vec::new(), MAX_REPORT_GIB << 30);
    if reader.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(io::Error::other(format!("it is larger than the limit of {MAX_REPORT_GIB} GiB")));
    }
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}
