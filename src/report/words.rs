//! Small pieces of wording that the renderers share.

use super::schema::Place;
use indicatif::HumanCount;
use std::path::Path;

/// Whether a character would steer a terminal, reorder the text around it, or be invalid in XML.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// `text` on one line, with each unprintable character written as its escape.
pub fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { line.extend(c.escape_default()) } else { line.push(c) }
    }
    line
}

/// The printable start of `text`, of about `most` characters.
pub fn abridged(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => printable(&text[..end]) + "...",
        None => printable(text),
    }
}

/// Such as `1 state` and `1,200 states`.
pub fn counted(count: u64, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{} {stem}ies", HumanCount(count)),
        (_, None) => format!("{} {noun}s", HumanCount(count)),
    }
}

/// Such as `a, b and c`, or `a, b and 98 others`.
pub fn listed(names: &[&str]) -> String {
    match names {
        [] => String::new(),
        [only] => only.to_string(),
        [first @ .., last] if first.len() < 4 => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {}", names[..2].join(", "), counted(names.len() as u64 - 2, "other")),
    }
}

/// Names places briefly: `line 12` in the file where a story starts, and `Other.x10:12` elsewhere.
#[derive(Clone, Copy, Debug, Default)]
pub struct PlaceNames<'a> {
    home: Option<&'a str>,
}

impl<'a> PlaceNames<'a> {
    pub fn starting_at(first: Option<&'a Place>) -> PlaceNames<'a> {
        PlaceNames { home: first.map(|place| place.file.as_str()) }
    }

    /// Such as ` in jacobi.x10`, for a heading.
    pub fn in_home(self) -> String {
        self.home.map(|home| format!(" in {}", printable(file_name(home)))).unwrap_or_default()
    }

    pub fn of(self, Place { file, line, .. }: &Place) -> String {
        if self.home == Some(file) { format!("line {line}") } else { format!("{}:{line}", printable(file_name(file))) }
    }
}

fn file_name(path: &str) -> &str {
    Path::new(path).file_name().and_then(|name| name.to_str()).unwrap_or(path)
}

/// `text`, made printable, in at most `most` lines of `width` columns.
pub fn wrapped(text: &str, width: usize, most: usize) -> Vec<String> {
    let text = abridged(text, 2 * width * most);
    let options = textwrap::Options::new(width).word_splitter(textwrap::WordSplitter::NoHyphenation);
    let mut lines: Vec<String> = textwrap::wrap(&text, options).into_iter().map(String::from).collect();
    if lines.len() > most {
        lines.truncate(most);
        lines[most - 1].push('…');
    }
    lines
}

/// `text` as the content of an element of XML or HTML.
pub fn in_markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
