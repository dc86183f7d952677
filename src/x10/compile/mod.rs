//! Syntax trees to bytecode.
//!
//! `world` loads classes and answers questions about declarations, `check` turns a body into the
//! typed `tree`, and `lower` instantiates and translates whatever the entry point can reach.

mod check;
mod lower;
pub(super) mod tree;
pub(super) mod types;
pub(super) mod world;

use crate::source::{Diagnostic, FileId, SourceMap};
use crate::vm::bytecode::Program;
use types::MethodRef;
use world::World;

/// Finds source files on demand. The compiler itself opens no file.
pub trait SourceFinder {
    /// Adds to `sources` the file that should declare `class` in `package`, if there is one. The
    /// same file always gets the same id.
    fn find(&mut self, sources: &mut SourceMap, package: &[&str], class: &str) -> Result<Option<FileId>, Diagnostic>;

    /// Told the package of the first file before any `find`, since that fixes its package root.
    fn set_main_package(&mut self, package: &[&str]);
}

/// For a program that is one file.
pub struct NoOtherFiles;

impl SourceFinder for NoOtherFiles {
    fn find(&mut self, _: &mut SourceMap, _: &[&str], _: &str) -> Result<Option<FileId>, Diagnostic> {
        Ok(None)
    }

    fn set_main_package(&mut self, _: &[&str]) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// X10 2.4 to 2.6.
    Modern,
    /// X10 2.1 to 2.3, where plain integer literals and indices are Ints.
    Legacy,
}

impl Dialect {
    pub fn of_version(version: &str) -> Dialect {
        if matches!(version, "2.1" | "2.2" | "2.3") { Dialect::Legacy } else { Dialect::Modern }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The first holds `main`.
    pub files: Vec<FileId>,
    /// `-D NAME=VALUE`.
    pub defines: Vec<(String, String)>,
    /// `--main CLASS`.
    pub main_class: Option<String>,
    /// `--dialect`; without it the first file decides.
    pub dialect: Option<Dialect>,
    pub watching: crate::vm::Watching,
    /// Otherwise coverage is kept of assertions alone.
    pub counts_every_statement: bool,
}

pub fn compile(
    sources: &mut SourceMap,
    finder: &mut dyn SourceFinder,
    request: &Request,
) -> Result<Program, Vec<Diagnostic>> {
    with_typed_trees(sources, finder, request, |world, main| lower::lower(world, main, request))
}

/// Checks the program, and gives its declarations and its entry point to `consumer`.
pub(super) fn with_typed_trees<T>(
    sources: &mut SourceMap,
    finder: &mut dyn SourceFinder,
    request: &Request,
    consumer: impl FnOnce(&mut World, MethodRef) -> T,
) -> Result<T, Vec<Diagnostic>> {
    let units = boxcar::Vec::new();
    let mut world = World::new(sources, finder, &units, check::BODIES);
    match world.check_program(request) {
        Ok(main) => Ok(consumer(&mut world, main)),
        Err(errors)
            if request.dialect.is_none() && request.files.first().is_some_and(|&it| world.may_be_legacy(it)) =>
        {
            let as_legacy = Request { dialect: Some(Dialect::Legacy), ..request.clone() };
            with_typed_trees(sources, finder, &as_legacy, consumer)
                .map_err(|others| if others.len() < errors.len() { others } else { errors })
        }
        Err(errors) => Err(errors),
    }
}

/// Runs one level of a recursion whose depth the input decides.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, level)
}

#[cfg(test)]
mod tests;
