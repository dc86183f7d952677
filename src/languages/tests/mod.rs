//! What holds for every language.

mod limits;
mod parallel;

use crate::calculi::{CLOCKS, MIL, PHASERS};
use crate::frontend::{self, Checkable, LoadOptions, Loader, Loading};
use crate::source::{FileId, Files, SourceMap};
use crate::vm::Watching;
use crate::x10::X10;
use std::path::PathBuf;

/// The languages that these tests can write programs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Language {
    X10,
    Clocks,
    Phasers,
    Mil,
}

impl Language {
    fn frontend(self) -> &'static frontend::Language {
        match self {
            Language::X10 => &X10,
            Language::Clocks => &CLOCKS,
            Language::Phasers => &PHASERS,
            Language::Mil => &MIL,
        }
    }
}

fn load(
    language: Language,
    text: &str,
    reductions: &str,
    watching: Watching,
) -> (Box<dyn Checkable>, SourceMap, FileId) {
    load_with(language.frontend().load, text, reductions, watching)
}

fn load_with<P: ?Sized>(
    loader: Loader<P>,
    text: &str,
    reductions: &str,
    watching: Watching,
) -> (Box<P>, SourceMap, FileId) {
    let (mut sources, path) = (SourceMap::default(), PathBuf::from(crate::source::STANDARD_INPUT));
    let file = sources.add("program", text);
    let mut files = Files::holding(&path, file);
    let options =
        LoadOptions { paths: vec![path], reductions: reductions.parse().unwrap(), watching, ..LoadOptions::plain() };
    let program = loader(Loading { sources: &mut sources, files: &mut files, file, options: &options });
    (program.unwrap_or_else(|errors| panic!("{errors:?}\n{text}")), sources, file)
}
