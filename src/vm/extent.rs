//! How much of a program runs, if its executions are short.

use super::analysis::Facts;
use super::machine::{Footsteps, Grain, Machine, Status};
use super::settings::Settings;
use crate::model::Extent;
use crate::search::Budget;
use rustc_hash::FxHashSet;

/// A program that runs longer has not just printed its usage.
const MOST_INSTRUCTIONS: usize = 20_000;
/// One that starts no activity may have set up its data, and then failed to find its input.
const MOST_INSTRUCTIONS_ALONE: usize = 3_000_000;

/// That of one execution, in which the activities take turns. `None` if it does not end soon.
pub fn extent(facts: &Facts<'_>, settings: &Settings, has_spawned: bool, budget: &Budget) -> Option<Extent> {
    let grain = Grain::FINEST;
    let mut machine = Machine::new(facts, settings, &grain);
    machine.boot();
    machine.watch.keeps_stalls = true;
    let most = if has_spawned { MOST_INSTRUCTIONS } else { MOST_INSTRUCTIONS_ALONE };
    machine.watch.footsteps = Some(Footsteps { taken: Vec::new(), most });
    while !machine.may_end() {
        let can_move = |status| matches!(status, Status::Running | Status::Poised | Status::Paused);
        let movers: Vec<_> = machine.activities.ids().filter(|&id| can_move(machine.activities[id].status)).collect();
        movers.first()?;
        movers.into_iter().try_for_each(|id| machine.single_step(id, budget)).ok()?;
    }
    let functions = &facts.program.functions;
    let taken = machine.watch.footsteps.take()?.taken;
    let ran = taken.into_iter().flat_map(|(function, pc)| {
        let starts = &functions[function.0 as usize].statements;
        starts[starts.partition_point(|(start, _)| *start < pc)..].iter().take_while(move |(start, _)| *start == pc)
    });
    let ran: Vec<_> = ran.map(|(_, span)| *span).collect();
    let all: FxHashSet<_> = functions.iter().flat_map(|it| &it.statements).map(|(_, span)| span).collect();
    Some(Extent { ran: FxHashSet::from_iter(&ran).len(), statements: all.len(), last: *ran.last()? })
}
