//! A message with the source lines that it points at.

use super::schema::{Hint, Label};
use super::words::{abridged, is_unprintable, printable, wrapped};
use crate::source::{SourceFile, SourceMap};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use indexmap::IndexMap;

/// The longest message shown; JSON has the whole of it.
const MAX_MESSAGE: usize = 2000;
const MAX_LABEL: usize = 300;
const HINT_COLUMNS: usize = 88;

pub struct Excerpt<'a> {
    pub level: Level<'a>,
    /// In brackets after the level.
    pub code: Option<&'a str>,
    pub title: &'a str,
    pub labels: &'a [Label],
    /// How many of the labels, from the first, are at fault. The others give context.
    pub primary: usize,
    pub notes: &'a [String],
    pub hints: &'a [Hint],
}

impl Excerpt<'_> {
    pub fn render(self, sources: &SourceMap, colour: bool) -> String {
        let title = self.level.primary_title(abridged(self.title, MAX_MESSAGE));
        let mut group = Group::with_title(match self.code {
            Some(code) => title.id(code),
            None => title,
        });
        let mut by_file: IndexMap<&str, Vec<(&Label, AnnotationKind)>> = IndexMap::new();
        for (index, label) in self.labels.iter().enumerate() {
            let kind = if index < self.primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            by_file.entry(&label.place.file).or_default().push((label, kind));
        }
        for (name, labels) in by_file {
            group = match sources.named(name) {
                Some(file) => group.element(snippet(file, &labels)),
                None => group.element(Origin::path(printable(name)).line(labels[0].0.place.line as usize)),
            };
        }
        let notes = self.notes.iter().map(|note| {
            Level::NOTE.message(note.lines().map(|line| abridged(line, MAX_MESSAGE)).collect::<Vec<_>>().join("\n"))
        });
        let hints =
            self.hints.iter().map(|hint| Level::HELP.message(wrapped(&hint.advice, HINT_COLUMNS, 12).join("\n")));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(notes.chain(hints))]) + "\n"
    }
}

/// Underlines only the first line of each place, since a statement can span pages.
fn snippet(file: &SourceFile, labels: &[(&Label, AnnotationKind)]) -> Snippet<'static, Annotation<'static>> {
    let lines = || labels.iter().map(|(label, _)| label.place.line);
    let first_line = lines().min().unwrap_or(1);
    let start = file.offset(first_line, 1);
    let end = file.offset(lines().max().unwrap_or(1), u32::MAX);
    let annotations = labels.iter().map(|(Label { text, place }, kind)| {
        let end_column = if place.end_line == place.line { place.end_column.max(place.column) } else { u32::MAX };
        let range = file.offset(place.line, place.column) - start..file.offset(place.line, end_column) - start;
        kind.span(range).label((!text.is_empty()).then(|| abridged(text, MAX_LABEL)))
    });
    Snippet::source(masked(&file.text[start..end]) + "\n")
        .path(printable(&file.name))
        .line_start(first_line as usize)
        .annotations(annotations.collect::<Vec<_>>())
}

/// Replaces each unprintable character by one of as many bytes, so that offsets still hold. The
/// renderer has pictures for those of ASCII.
fn masked(text: &str) -> String {
    let mask = |c: char| match c.len_utf8() {
        2 if is_unprintable(c) => '¿',
        3 if is_unprintable(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(mask).collect()
}
