//! The files that show a counterexample.

use super::{Context, output, refusal};
use crate::report::{Message, Report, Verdict, dot, html, svg};
use crate::source::Diagnostic;
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct PictureArguments {
    /// Write a page that steps through the counterexamples, and needs no other file or network
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Draw the first counterexample
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,

    /// Draw the first counterexample for Graphviz
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,

    /// Show every step of a trace, as JSON always does, also those that have no bearing on the failure
    #[arg(long)]
    full_trace: bool,
}

impl PictureArguments {
    /// Refuses, before a long search, what could not be written after it.
    pub fn check(&self, other: Option<&PathBuf>, context: &Context) -> Result<(), Vec<Diagnostic>> {
        let targets: Vec<_> = [&self.html, &self.svg, &self.dot].into_iter().flatten().chain(other).collect();
        output::check_targets(&targets, &context.files).map_err(|error| vec![error])
    }

    /// Refuses to write over the report that is being replayed.
    pub fn spare(&self, report: &Path) -> Result<(), Vec<Diagnostic>> {
        let is_report = |path: &&PathBuf| {
            path.canonicalize().is_ok_and(|path| report.canonicalize().is_ok_and(|report| path == report))
        };
        match [&self.html, &self.svg, &self.dot].into_iter().flatten().find(is_report) {
            Some(path) => Err(refusal(format!("cannot write {}: it is the report to replay", path.display()))),
            None => Ok(()),
        }
    }

    /// Writes the files, prints the report, and gives the verdict to exit with.
    pub fn publish(&self, mut report: Report, context: &mut Context) -> Verdict {
        let write = |path: &Option<PathBuf>, draw: &dyn Fn() -> Option<String>| {
            path.as_ref().map_or(Ok(()), |path| write_drawing(path, draw(), "counterexample", context))
        };
        let first = report.violations.first();
        let written = [
            write(&self.html, &|| html::page(&report, &context.sources)),
            write(&self.svg, &|| Some(svg::counterexample(first?, self.full_trace))),
            write(&self.dot, &|| Some(dot::counterexample(first?, self.full_trace))),
        ];
        written.into_iter().for_each(|written| note_failure(written, &mut report, context));
        context.console.full_trace = self.full_trace;
        context.console.report(&report, &context.sources)
    }
}

pub fn write_drawing(path: &Path, drawing: Option<String>, subject: &str, context: &Context) -> Result<(), Diagnostic> {
    match drawing {
        Some(text) => output::write_whole(path, &text)?,
        None => context.console.note(&format!("no {subject}, so {} was not written", path.display())),
    }
    Ok(())
}

/// The report keeps what was found, but the command has failed.
pub fn note_failure(written: Result<(), Diagnostic>, report: &mut Report, context: &Context) {
    if let Err(error) = written {
        report.verdict = Verdict::Invalid;
        report.errors.push(Message::of(&error, &context.sources));
    }
}
