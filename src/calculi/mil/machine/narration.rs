//! What a minimised trace tells beyond the steps: registers, cells, who holds which lock, and advice.

use super::describe::Words;
use super::rules::Effect;
use super::state::{Lock, State, Thread, Value};
use super::{Action, Machine};
use crate::model::{Change, Contact, Effects, Finding, Hint, Kind, LockChange, Model, Step, Then};
use crate::schedule::models::{Birth, Concurrent};

const LOCKS: u64 = u64::MAX;

impl Concurrent for Machine<'_> {
    fn actor(&self, _: &State, action: &Action) -> Option<u32> {
        if let Action::Named(serial) = action { Some(serial - 1) } else { None }
    }

    fn started(&self, state: &State) -> u32 {
        state.births.0.threads
    }

    fn alive(&self, state: &State) -> usize {
        state.threads.len()
    }

    fn birth(&self, state: &State, action: &Action) -> Option<Birth<'_>> {
        let (index, Effect::Fork { target, .. }) = self.resolve(state, *action)? else { return None };
        let span = self.line(&state.threads[index]).instruction.span.0;
        Some(Birth { word: &self.program.blocks[target.block].name, span, index: None })
    }

    fn tell(&self, before: &State, action: &Action, after: &State, names: &[String]) -> Step {
        let Some((index, effect)) = self.resolve(before, *action) else { return self.describe(before, action) };
        let (words, old) = (Words { machine: self, names }, &before.threads[index]);
        let new = after.threads.iter().find(|thread| thread.name.0.serial == old.name.0.serial);
        let change = |name: String, was: &Value, value: &Value| Change {
            name,
            was: (*was != Value::Uninitialised).then(|| words.value(before, was)),
            value: words.value(after, value),
        };
        let holding = |lock: Lock| LockChange {
            lock: words.lock_name(after, lock),
            holder: after.threads.iter().find(|thread| thread.holds(lock)).map(|thread| words.thread_name(thread)),
        };
        let mut effects = Effects { then: new.is_none().then_some(Then::Ends), ..Effects::default() };
        for (register, value) in (0..).zip(new.iter().flat_map(|thread: &&Thread| &thread.registers)) {
            if value != old.register(register) {
                effects.add_change(change(format!("r{register}"), old.register(register), value));
            }
        }
        // A tuple is reached only through its lock, so the contacts with locks stand for all.
        let (locks, is_write) = match &effect {
            Effect::Store { tuple, index, value } => {
                let name = format!("cell {} of tuple {}", index + 1, tuple + 1);
                effects.add_change(change(name, &before.tuples[*tuple].cells[*index], value));
                (Vec::new(), false)
            }
            Effect::NewLock { .. } => (vec![before.locks.len() as Lock], true),
            Effect::Tsl0 { lock, .. } | Effect::Unlock(lock) => (vec![*lock], true),
            Effect::Fork { permission, .. } => (permission.to_vec(), true),
            Effect::Tsl1 { lock, .. } => (vec![*lock], false),
            _ => (Vec::new(), false),
        };
        effects.locks.extend(locks.iter().filter(|_| is_write).map(|&lock| holding(lock)));
        let contacts = locks.iter().map(|&lock| Contact { location: (LOCKS, lock as usize), is_write }).collect();
        Step { effects, contacts: Some(contacts), ..words.step(before, old, &effect) }
    }

    fn diagnose(&self, state: &State, names: &[String]) -> Vec<Finding> {
        let mut findings = self.findings_with_names(state, &self.actions(state), names);
        for deadlock in findings.iter_mut().filter(|finding| finding.kind == Kind::Deadlock) {
            deadlock.hints.push(Hint::opposite_lock_order());
        }
        findings
    }
}
