//! What holds for every language behind the seam.

mod limits;
mod parallel;

use super::{Language, Program, Settings};
use crate::calculi::Rules;
use crate::source::{FileId, Files, SourceMap};
use crate::vm::Watching;
use std::path::PathBuf;

fn load(language: Language, text: &str, reductions: &str, watching: Watching) -> (Box<dyn Program>, SourceMap, FileId) {
    let (mut sources, path) = (SourceMap::default(), PathBuf::from(crate::source::STANDARD_INPUT));
    let file = sources.add("program", text);
    let mut files = Files::holding(&path, file);
    let settings = Settings {
        paths: vec![path],
        source_path: Vec::new(),
        defines: Vec::new(),
        main_class: None,
        dialect: None,
        arguments: Vec::new(),
        places: 2,
        processors: None,
        rules: Rules::Repaired,
        reductions: reductions.parse().unwrap(),
        watching,
        counts_every_statement: false,
        audit: false,
    };
    let program = language.load(&mut sources, &mut files, file, &settings);
    (program.unwrap_or_else(|errors| panic!("{errors:?}\n{text}")), sources, file)
}
