//! What a narrator keeps beside the words: the changes that belong to each step, and the facts that
//! hints rest on.

use crate::model::{Change, Contact, Effects, Step};
use crate::vm::analysis::Site;
use crate::vm::bytecode::Value;
use crate::vm::machine::{Event, Local, LogEntry, Machine, Membership};
use crate::vm::names::{is_hidden, literal};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// An object's birth and one of its slots.
type Cell = (u64, usize);

#[derive(Default)]
pub struct Ledger {
    /// For each ordinal.
    accounts: Vec<Account>,
    /// For each cell that a guard has read, the last write to it outside an atomic block.
    guarded: FxHashMap<Cell, Option<PlainWrite>>,
}

#[derive(Default)]
struct Account {
    /// What has happened since the activity's last step in the trace.
    effects: Effects,
    contacts: IndexSet<Contact, FxBuildHasher>,
    /// That step, or the one that started it.
    last_step: Option<usize>,
    locals: FxHashMap<Local, (Value, String)>,
    is_in_guard: bool,
    /// By its latest guard, each with the number of the visible step.
    guard_reads: Vec<(Cell, u64)>,
}

#[derive(Clone)]
pub struct PlainWrite {
    pub ordinal: u32,
    pub site: Site,
    pub location: String,
    visible_step: u64,
}

/// One of the two accesses of a race.
pub struct RacingAccess {
    /// In the trace.
    pub step: usize,
    pub location: String,
    pub is_write: bool,
    pub is_element: bool,
    pub is_in_guard: bool,
    pub clocks: Vec<Membership>,
}

impl Ledger {
    fn account(&mut self, ordinal: u32) -> &mut Account {
        if self.accounts.len() <= ordinal as usize {
            self.accounts.resize_with(ordinal as usize + 1, Account::default);
        }
        &mut self.accounts[ordinal as usize]
    }

    /// `location` names what the entry accesses.
    pub fn enter(&mut self, machine: &Machine<'_>, entry: &LogEntry, location: impl Fn() -> String) {
        let account = self.account(entry.ordinal);
        account.enter_locals(machine, &entry.locals);
        account.contacts.extend(entry.event.contact(&machine.heap));
        let visible_step = machine.step.visible_steps;
        match entry.event {
            Event::EnteredBlock { is_when: true } => (account.is_in_guard, account.guard_reads) = (true, Vec::new()),
            Event::GuardHeld if machine.activities[entry.id].atomic_depth > 0 => account.is_in_guard = false,
            Event::GuardFailed => account.is_in_guard = false,
            Event::Accessed { object, slot, is_write: false, .. } if account.is_in_guard => {
                let cell = (machine.heap[object].birth, slot);
                account.guard_reads.push((cell, visible_step));
                self.guarded.entry(cell).or_default();
            }
            Event::Accessed { object, slot, is_write: true, value, before, .. }
                if !is_hidden(machine, object, slot) =>
            {
                let (was, value) = (Some(literal(machine, before)), literal(machine, value));
                account.effects.add_change(Change { name: location(), was, value });
                let last = self.guarded.get_mut(&(machine.heap[object].birth, slot));
                if let Some(last) = last.filter(|_| machine.activities[entry.id].atomic_depth == 0) {
                    *last = Some(PlainWrite {
                        ordinal: entry.ordinal,
                        site: entry.site,
                        location: location(),
                        visible_step,
                    });
                }
            }
            _ => {}
        }
    }

    pub fn add_contact(&mut self, ordinal: u32, contact: Contact) {
        self.account(ordinal).contacts.insert(contact);
    }

    pub fn note_start(&mut self, ordinal: u32, step: usize) {
        self.account(ordinal).last_step = Some(step);
    }

    /// Moves what has happened to the activity into the last step, which is its own.
    pub fn post(&mut self, ordinal: u32, steps: &mut [Step]) {
        let (account, index) = (self.account(ordinal), steps.len() - 1);
        steps[index].effects.add_later(std::mem::take(&mut account.effects));
        steps[index].contacts.get_or_insert_default().extend(account.contacts.drain(..));
        account.last_step = Some(index);
    }

    /// What an activity has touched after its last step can still bear on the failure.
    pub fn close(self, steps: &mut [Step]) {
        for Account { contacts, last_step, .. } in self.accounts {
            last_step.into_iter().for_each(|last| steps[last].contacts.get_or_insert_default().extend(&contacts));
        }
    }

    pub fn is_in_guard(&self, ordinal: u32) -> bool {
        self.accounts.get(ordinal as usize).is_some_and(|account| account.is_in_guard)
    }

    /// A write that changed what the activity's guard had read, and did not make it look again.
    pub fn unheard_write(&self, ordinal: u32) -> Option<&PlainWrite> {
        let mut reads = self.accounts.get(ordinal as usize)?.guard_reads.iter();
        reads.find_map(|(cell, read_at)| self.guarded[cell].as_ref().filter(|write| write.visible_step > *read_at))
    }
}

impl Account {
    /// Objects are left out: which one a variable refers to says little.
    fn enter_locals(&mut self, machine: &Machine<'_>, locals: &[(Local, Value)]) {
        for &(local, value) in locals {
            let is_plain = value.primitive().is_some() || machine.text(value).is_some();
            if is_plain && self.locals.get(&local).is_none_or(|(known, _)| *known != value) {
                let text = literal(machine, value);
                let name =
                    machine.facts.program.functions[local.function.0 as usize].variables[local.index].name.clone();
                let was = self.locals.insert(local, (value, text.clone())).map(|(_, was)| was);
                self.effects.add_change(Change { name, was, value: text });
            }
        }
    }
}
