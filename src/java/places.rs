//! Spans for instructions. A class file has only their lines, so the rest is found in the text.

use super::classes::Class;
use super::input::ClassPath;
use crate::source::{FileId, Files, SourceMap, Span};
use rustc_hash::FxHashMap;

/// No line of a class file has a higher number.
const LINES_OF_A_MISSING_SOURCE: usize = 1 << 16;

pub struct Places<'p> {
    class_path: &'p ClassPath,
    sources: &'p mut SourceMap,
    files: &'p mut Files,
    /// By their paths below a package root.
    found: FxHashMap<String, Option<FileId>>,
    blank: FxHashMap<String, FileId>,
}

/// What an instruction looks like in its line.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mention<'m> {
    pub word: &'m str,
    /// The pairs of brackets after it.
    pub indices: u8,
    pub is_write: bool,
}

impl<'p> Places<'p> {
    pub fn new(class_path: &'p ClassPath, sources: &'p mut SourceMap, files: &'p mut Files) -> Self {
        let found = class_path.named_sources().iter().map(|(path, file)| (path.clone(), Some(*file))).collect();
        Places { class_path, sources, files, found, blank: FxHashMap::default() }
    }

    pub fn source(&mut self, class: &Class<'_>) -> Option<FileId> {
        let Places { class_path, sources, files, found, .. } = self;
        *found
            .entry(class.source_path())
            .or_insert_with_key(|path| files.read(sources, &class_path.source_file(path)?).ok())
    }

    /// Without a source, a file of empty lines lets a report name the place all the same.
    pub fn file(&mut self, class: &Class<'_>) -> FileId {
        self.source(class).unwrap_or_else(|| {
            let blank = |path: &String| self.sources.add(path, "\n".repeat(LINES_OF_A_MISSING_SOURCE));
            *self.blank.entry(class.source_path()).or_insert_with_key(blank)
        })
    }

    /// Without the space around it.
    pub fn line(&self, file: FileId, line: u16) -> Span {
        let Some(whole) = self.sources.line_span(file, line.max(1).into()) else { return Span::new(file, 0, 0) };
        let text = self.sources.text(whole).trim_end();
        Span::new(file, whole.start as usize + text.len() - text.trim_start().len(), whole.start as usize + text.len())
    }

    pub fn is_only_braces(&self, line: Span) -> bool {
        let text = self.sources.text(line);
        !text.is_empty() && text.chars().all(|c| "{}); ".contains(c))
    }

    /// The nth such mention in `line`, or else all of that.
    pub fn within(&self, line: Span, mention: Mention<'_>, nth: usize) -> Span {
        let text = self.sources.text(line);
        let is_word_part = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
        let extent = |(start, word): (usize, &str)| {
            let mut end = start + word.len();
            if text[..start].ends_with(is_word_part) || text[end..].starts_with(is_word_part) {
                return None;
            }
            for _ in 0..mention.indices {
                end += brackets(&text[end..])?;
            }
            let after = text[end..].trim_start();
            let is_assigned = after.starts_with('=') && !after.starts_with("==");
            let is_updated = ["++", "--"].iter().any(|it| after.starts_with(it) || text[..start].ends_with(it))
                || ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", ">>>="]
                    .iter()
                    .any(|it| after.starts_with(it));
            (is_updated || is_assigned == mention.is_write).then_some(start..end)
        };
        let all: Vec<_> = text.match_indices(mention.word).filter_map(extent).collect();
        let start = line.start as usize;
        all.get(nth % all.len().max(1))
            .map_or(line, |found| Span::new(line.file, start + found.start, start + found.end))
    }
}

/// The length of the `[...]` at the start of `text`.
fn brackets(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth == 0
    };
    text.find(closes).filter(|&end| end > 1).map(|end| end + 1)
}
