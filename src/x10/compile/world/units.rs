//! The syntax trees of a program, which all its readings share.

use crate::source::{Diagnostic, FileId, SourceMap};
use crate::x10::release::Release;
use crate::x10::syntax::{self, ast};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

type Parsed = Result<ast::Unit, Diagnostic>;

#[derive(Default)]
pub struct Units {
    trees: boxcar::Vec<Parsed>,
    indices: RefCell<FxHashMap<(FileId, Release), usize>>,
    library_files: RefCell<FxHashMap<String, FileId>>,
}

impl Units {
    /// A file that has a literal such as `1n` is read by today's grammar, whatever the release.
    pub fn parse(&self, sources: &SourceMap, file: FileId, release: Release) -> &Parsed {
        let by = |grammar: Release| {
            let parse = || self.trees.push(syntax::parse_as(file, &sources.file(file).text, grammar));
            &self.trees[*self.indices.borrow_mut().entry((file, grammar)).or_insert_with(parse)]
        };
        let newest = by(Release::NEWEST);
        if newest.as_ref().is_ok_and(|unit| unit.new_syntax.is_some()) { newest } else { by(release.grammar()) }
    }

    pub fn library_file(&self, sources: &mut SourceMap, qualified: &str, text: &str) -> FileId {
        let add = || sources.add(format!("<library>/{}.x10", qualified.replace('.', "/")), text);
        *self.library_files.borrow_mut().entry(qualified.into()).or_insert_with(add)
    }
}
