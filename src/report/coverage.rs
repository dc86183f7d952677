//! What no execution got to: the list of `--coverage`, and the warnings of a verified run.

use super::schema::{Message, Place, Warning, WarningKind};
use super::words::{abridged, counted, printable};
use crate::model;
use crate::source::{Diagnostic, SourceMap};
use serde::{Deserialize, Serialize};

const MOST_ASSERTIONS_SHOWN: usize = 5;
const FEW_STATEMENTS: usize = 30;
const LEAST_STATEMENTS_MISSED: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coverage {
    pub statements: u64,
    /// Whether every schedule was covered, so that no execution can get to these statements.
    pub complete: bool,
    pub unreached: Vec<Place>,
}

impl Coverage {
    pub fn of(coverage: &model::Coverage, complete: bool, sources: &SourceMap) -> Coverage {
        let unreached = coverage.statements.iter().filter(|(_, is_reached)| !is_reached);
        let unreached = unreached.map(|(statement, _)| Place::of(statement.span, sources)).collect();
        Coverage { statements: coverage.statements.len() as u64, complete, unreached }
    }

    pub(super) fn paragraph(&self, sources: &SourceMap) -> String {
        let reached = self.statements - self.unreached.len() as u64;
        let rest = match (self.unreached.is_empty(), self.complete) {
            (true, _) => "",
            (false, true) => "; no schedule reaches these:",
            (false, false) => " in the part explored; these were not:",
        };
        let places: Vec<String> = self
            .unreached
            .iter()
            .map(|place| format!("{}:{}:{}", printable(&place.file), place.line, place.column))
            .collect();
        let width = places.iter().map(|place| place.chars().count()).max().unwrap_or(0);
        let line = |(name, place): (&String, &Place)| {
            let text = sources.named(&place.file).map_or("", |file| {
                let end = if place.end_line == place.line { place.end_column } else { u32::MAX };
                &file.text[file.offset(place.line, place.column)..file.offset(place.line, end)]
            });
            format!("  {name:width$}  {}\n", abridged(text, 80))
        };
        let heading = format!("coverage: {reached} of {} reached{rest}\n", counted(self.statements, "statement"));
        std::iter::once(heading).chain(places.iter().zip(&self.unreached).map(line)).collect()
    }
}

/// Why a proof may say less than it seems to.
pub fn warnings(coverage: &model::Coverage, sources: &SourceMap) -> Vec<Warning> {
    let warning = |kind, diagnostic| Warning { kind, message: Message::of(&diagnostic, sources) };
    let idle = coverage.statements.iter().filter(|(statement, is_reached)| statement.is_assertion && !is_reached);
    let idle: Vec<_> = idle.map(|(statement, _)| statement.span).collect();
    let mut warnings = Vec::new();
    if !idle.is_empty() {
        let message = match idle.len() {
            1 => "this assertion never ran, so nothing is known about it".into(),
            count => format!("{} never ran, so nothing is known about them", counted(count as u64, "assertion")),
        };
        let shown = idle.iter().take(MOST_ASSERTIONS_SHOWN);
        let diagnostic = shown.fold(Diagnostic::new(message), |diagnostic, &span| diagnostic.label(span, ""));
        warnings.push(warning(
            WarningKind::AssertionNeverRan,
            diagnostic.note("--coverage lists all that no schedule reaches"),
        ));
    }
    for &span in &coverage.unasked {
        let diagnostic = Diagnostic::at(span, "a future keeps this exception, and nobody asks for its result");
        warnings.push(warning(WarningKind::ExceptionNeverSeen, diagnostic.note("`get` or `join` would throw it")));
    }
    if !coverage.has_spawned {
        warnings.push(warning(
            WarningKind::NoActivitySpawned,
            Diagnostic::new("no activity was spawned, so nothing ran in parallel"),
        ));
    }
    if let Some(extent) = coverage.extent.filter(|extent| is_slight(extent, coverage.has_spawned)) {
        let message =
            format!("an execution runs only {} of the program's {} statements", extent.ran, extent.statements);
        let diagnostic = Diagnostic::new(message).label(extent.last, "this is the last");
        warnings.push(warning(
            WarningKind::LittleRan,
            diagnostic.note("the program may lack its arguments, which go after `--`, or its input files"),
        ));
    }
    warnings
}

/// The more statements have run, the smaller their share has to be: a large program leaves much unused.
fn is_slight(&model::Extent { ran, statements, .. }: &model::Extent, has_spawned: bool) -> bool {
    let times = match (ran <= FEW_STATEMENTS, has_spawned) {
        (true, false) => 2,
        (true, true) | (false, false) => 4,
        (false, true) => 10,
    };
    ran * times <= statements && statements - ran >= LEAST_STATEMENTS_MISSED
}
