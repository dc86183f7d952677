//! Threads' names, their calls of the library, and the order that barriers and joins give their steps.

use super::Narrator;
use crate::model::Link;
use crate::vm::analysis::Site;
use crate::vm::bytecode::{FunctionId, Meeting, Value};
use crate::vm::machine::{LogEntry, Machine, reference};
use crate::vm::names::{class_name, shortened};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Threads {
    pub calls: Vec<LibraryCall>,
    objects: FxHashMap<u32, Remembered>,
    /// By the births of their threads.
    ordinals: FxHashMap<u64, u32>,
    labels: FxHashMap<String, u32>,
    /// By their births, each with its name and its phase.
    barriers: FxHashMap<u64, (String, u32)>,
    /// By an ordinal and a barrier's birth, the phase at which it has arrived and not gone on.
    arrivals: FxHashMap<(u32, u64), u32>,
}

pub struct LibraryCall {
    pub ordinal: u32,
    pub function: FunctionId,
    pub receiver: Remembered,
    pub site: Site,
    pub step: usize,
}

/// A value, with its birth if it is an object, since ids are used again.
#[derive(Clone, Copy)]
pub struct Remembered(Value, Option<u64>);

impl Remembered {
    fn new(machine: &Machine<'_>, value: Value) -> Remembered {
        Remembered(value, reference(value).map(|id| machine.heap[id].birth))
    }

    pub fn get(self, machine: &Machine<'_>) -> Value {
        if Remembered::new(machine, self.0).1 == self.1 { self.0 } else { Value::Null }
    }
}

impl Threads {
    pub fn note_start(&mut self, machine: &Machine<'_>, ordinal: u32, thread: Value) {
        if let remembered @ Remembered(_, Some(birth)) = Remembered::new(machine, thread) {
            self.objects.insert(ordinal, remembered);
            self.ordinals.insert(birth, ordinal);
        }
    }

    pub fn object(&self, machine: &Machine<'_>, ordinal: u32) -> Value {
        self.objects.get(&ordinal).map_or(Value::Null, |thread| thread.get(machine))
    }
}

impl Narrator<'_, '_> {
    pub(super) fn name_thread(&mut self, machine: &Machine<'_>, label: &[u16]) -> String {
        let label = shortened(label);
        let count = self.threads.labels.entry(label.clone()).or_insert(0);
        let name = machine.vocabulary().thread_name(&label, std::mem::replace(count, *count + 1));
        self.namer.unique(if name == self.name(0) { format!("another {name}") } else { name })
    }

    pub(super) fn note_call(&mut self, machine: &Machine<'_>, entry: &LogEntry, call: Option<(FunctionId, Value)>) {
        if let Some((function, receiver)) = call.filter(|_| machine.facts.has_threads) {
            let (receiver, step) = (Remembered::new(machine, receiver), self.steps.len());
            self.threads.calls.push(LibraryCall { ordinal: entry.ordinal, function, receiver, site: entry.site, step });
        }
    }

    /// Adds to the step that is being told.
    pub(super) fn tell_meeting(&mut self, machine: &Machine<'_>, entry: &LogEntry, role: Meeting, barrier: Value) {
        let ordinal = entry.ordinal;
        let Some(id) = reference(barrier) else { return };
        let (birth, Threads { barriers, arrivals, ordinals, .. }) = (machine.heap[id].birth, &mut self.threads);
        let in_words = |name: &str, phase: u32| format!("{name}, phase {phase}");
        let link = match (role, barriers.get_mut(&birth)) {
            (Meeting::Arrives, _) => {
                let first = || (self.namer.unique(class_name(machine, id).into()), 0);
                let (name, phase) = barriers.entry(birth).or_insert_with(first);
                arrivals.insert((ordinal, birth), *phase);
                Some(Link::Arrives(in_words(name, *phase)))
            }
            (Meeting::Advances, Some((_, phase))) => {
                *phase += 1;
                None
            }
            (Meeting::Passes, Some((name, now))) => arrivals
                .remove(&(ordinal, birth))
                .filter(|phase| phase < now)
                .map(|phase| Link::Passes(in_words(name, phase))),
            (Meeting::Joins, _) => {
                ordinals.get(&birth).map(|&joined| Link::Joins(self.activities[joined as usize].0.clone()))
            }
            _ => None,
        };
        let words =
            machine.vocabulary().meeting(role, machine, barrier).filter(|_| role != Meeting::Passes || link.is_some());
        words.into_iter().for_each(|words| self.add_item(entry, words));
        self.steps.last_mut().into_iter().for_each(|step| step.links.extend(link.clone()));
    }
}
