//! Accesses, printed text and the blocks around them, several to a step.

use super::{Narrator, Open};
use crate::model::Then;
use crate::vm::bytecode::Value;
use crate::vm::machine::{Event, LogEntry, Machine, Shape};
use crate::vm::names::{is_hidden, literal, location_name};
use crate::vm::runner::Setup;
use crate::vm::trace::ledger::RacingAccess;

const MOST_ITEMS_OF_A_STEP: usize = 5;
const MOST_READS_OF_A_BLOCK: usize = 2;
/// After this many steps in a row that only access or print, the rest go into the last of them.
const MOST_MINOR_STEPS: usize = 6;

impl Narrator<'_, '_> {
    pub(super) fn open_block(&mut self, entry: &LogEntry, action: String) {
        self.writers_seen.remove(&entry.ordinal);
        self.add_step(entry.ordinal, entry.site, action, Vec::new());
        self.open = Some(Open { ordinal: entry.ordinal, is_block: true, items: 0, steps_in_a_row: 0 });
    }

    /// No event marks its end.
    fn close_step_of_library(&mut self, machine: &Machine<'_>, entry: &LogEntry) {
        self.open.take_if(|open| open.is_block && !entry.is_atomic && machine.facts.has_threads);
    }

    pub(super) fn tell_false_guard(&mut self, entry: &LogEntry) {
        let action = "finds the guard false";
        match (self.open.take_if(|open| open.ordinal == entry.ordinal && open.is_block), self.steps.last_mut()) {
            (Some(_), Some(step)) => step.action = step.action.replacen(self.phrases.passes_guard, action, 1),
            _ => _ = self.add_step(entry.ordinal, entry.site, action.into(), Vec::new()),
        }
        self.steps.last_mut().into_iter().for_each(|step| step.effects.then = Some(Then::Waits));
    }

    pub(super) fn tell_print(&mut self, machine: &Machine<'_>, entry: &LogEntry, value: Value) {
        let text = literal(machine, value);
        self.close_step_of_library(machine, entry);
        if text != "\"\"" {
            self.add_item(entry, format!("prints {text}"));
        }
    }

    pub(super) fn tell_access(&mut self, machine: &Machine<'_>, entry: &LogEntry) {
        let Event::Accessed { object, slot, is_write, value, is_alone, .. } = entry.event else { return };
        let cell = (machine.heap[object].birth, slot);
        if is_write && entry.is_atomic {
            self.last_writers.insert(cell, entry.ordinal);
        } else if entry.is_atomic {
            self.writers_seen.entry(entry.ordinal).or_default().extend(self.last_writers.get(&cell));
        }
        let is_marked = self.marked.contains(&machine.step.visible_steps);
        if !is_marked && is_hidden(machine, object, slot) {
            return;
        }
        self.close_step_of_library(machine, entry);
        let is_in_block = self.open.as_ref().is_some_and(|open| open.ordinal == entry.ordinal && open.is_block);
        // In a long block, the room is kept for the writes.
        let is_crowded_out =
            is_in_block && !is_write && self.open.as_ref().is_some_and(|open| open.items >= MOST_READS_OF_A_BLOCK);
        let location = accessed_location(self.setup, machine, entry);
        let action = format!("{} {location} = {}", if is_write { "writes" } else { "reads" }, literal(machine, value));
        if is_marked {
            let step = self.add_step(entry.ordinal, entry.site, action, Vec::new());
            self.stacks.insert(step, entry.stack.clone());
            self.racing.push(RacingAccess {
                step,
                location,
                is_write,
                is_element: !matches!(machine.heap[object].shape, Shape::Fields),
                is_in_guard: self.ledger.is_in_guard(entry.ordinal),
                clocks: machine.activities[entry.id].clocks.to_vec(),
            });
        } else if is_alone && !is_in_block {
            self.untold_reads.extend((!is_write).then_some((entry.ordinal, entry.site, action)));
            self.untold_reads.drain(..self.untold_reads.len().saturating_sub(MOST_ITEMS_OF_A_STEP));
        } else if !is_crowded_out {
            self.add_item(entry, action);
        }
    }

    /// Adds something minor, to the last step if that is the same block or line.
    pub(super) fn add_item(&mut self, entry: &LogEntry, item: String) {
        let line = self.line(self.span(entry.ordinal, entry.site));
        let is_same_line = self.steps.last().and_then(|step| step.span).is_some_and(|span| self.line(span) == line);
        match (self.open.as_mut().filter(|open| open.ordinal == entry.ordinal), self.steps.last_mut()) {
            (Some(open), Some(step)) if open.is_block || is_same_line || open.steps_in_a_row >= MOST_MINOR_STEPS => {
                open.items += 1;
                match open.items {
                    1 => step.action += &format!(": {item}"),
                    2..=MOST_ITEMS_OF_A_STEP => step.action += &format!(", {item}"),
                    items if items == MOST_ITEMS_OF_A_STEP + 1 => step.action += ", and more",
                    _ => {}
                }
                self.ledger.post(entry.ordinal, &mut self.steps);
            }
            (open, _) => {
                let steps_in_a_row = open.map_or(0, |open| open.steps_in_a_row) + 1;
                self.add_step(entry.ordinal, entry.site, item, Vec::new());
                self.open = Some(Open { ordinal: entry.ordinal, is_block: false, items: 1, steps_in_a_row });
            }
        }
    }
}

pub(super) fn accessed_location(setup: &Setup<'_>, machine: &Machine<'_>, entry: &LogEntry) -> String {
    let Event::Accessed { object, slot, is_in_library, .. } = entry.event else { return String::new() };
    let written_as = (!is_in_library).then(|| setup.sources.text(setup.facts.span(entry.site)));
    location_name(machine, object, slot, written_as)
}
