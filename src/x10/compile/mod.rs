//! Syntax trees to bytecode.
//!
//! `world` loads classes and answers questions about declarations, `check` turns a body into the
//! typed `tree`, and `lower` instantiates and translates whatever the entry point can reach.

mod check;
mod dialect;
mod lower;
mod request;
mod stack;
pub(super) mod tree;
pub(super) mod types;
pub(super) mod world;

pub use request::{NoOtherFiles, Request, SourceFinder, Surroundings};

use crate::frontend::LibraryMember;
use crate::source::{Diagnostic, SourceMap};
use crate::vm::bytecode::Program;
use crate::x10::release::Release;
use dialect::{Choice, Search};
use types::MethodRef;
use world::{Overrides, Units, World};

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
    let (units, mut search) = (Units::default(), Search::new(request.releases));
    let (mut release, mut overrides) = (search.first(), Overrides::default());
    loop {
        let mut world = World::new(sources, finder, &units, check::BODIES, release);
        world.overrides = overrides.clone();
        match search.judge(world.read(request, search.error_budget())) {
            Choice::Try(other) => release = other,
            Choice::Refuse(best) => return world.refuse(*best, request).map(|main| consumer(&mut world, main)),
            Choice::Keep => {
                world.apply_defines(request)?;
                if world.overrides.len() == overrides.len() {
                    return world.entry_point(request).map(|main| consumer(&mut world, main));
                }
                // The values of locals are part of bodies, which have to be checked again.
                overrides = world.overrides;
            }
        }
    }
}

/// The public members of a release's library, and whether we model each.
pub fn census(release: Release) -> Vec<LibraryMember> {
    World::new(&mut SourceMap::default(), &mut NoOtherFiles, &Units::default(), check::BODIES, release).census()
}

#[cfg(test)]
mod tests;
