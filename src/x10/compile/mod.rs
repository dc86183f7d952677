//! Syntax trees to bytecode.
//!
//! `world` loads classes and answers questions about declarations, `check` turns a body into the
//! typed `tree`, and `lower` instantiates and translates whatever the entry point can reach.

mod check;
mod lower;
mod request;
mod stack;
pub(super) mod tree;
pub(super) mod types;
pub(super) mod world;

pub use request::{NoOtherFiles, Request, SourceFinder};

use crate::source::{Diagnostic, SourceMap};
use crate::vm::bytecode::Program;
use crate::x10::release::Release;
use types::MethodRef;
use world::World;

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
            if request.releases.is_empty() && request.files.first().is_some_and(|&it| world.may_be_legacy(it)) =>
        {
            let as_legacy = Request { releases: vec![Release::LAST_WITH_INTS], ..request.clone() };
            with_typed_trees(sources, finder, &as_legacy, consumer)
                .map_err(|others| if others.len() < errors.len() { others } else { errors })
        }
        Err(errors) => Err(errors),
    }
}

#[cfg(test)]
mod tests;
