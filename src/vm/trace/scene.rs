//! The end of a replay, as a language's vocabulary may inspect it.

use super::narrator::Narrator;
use crate::model::Finding;
use crate::vm::analysis::Site;
use crate::vm::bytecode::{Call, Objects, Participant, Scene, Value};
use crate::vm::machine::{Activity, Machine, Presence};

impl Objects for Machine<'_> {
    fn field(&self, object: Value, name: &str) -> Option<Value> {
        let Value::Ref(id) = object else { return None };
        let fields = &self.facts.program.classes[self.heap[id].class.0 as usize].fields;
        self.heap[id].slots.get(fields.iter().position(|field| field.name == name)?).copied()
    }
}

pub fn explain(machine: &Machine<'_>, narrator: &Narrator<'_, '_>, finding: &mut Finding) {
    let facts = machine.facts;
    let name_of =
        |function: crate::vm::bytecode::FunctionId| facts.program.functions[function.0 as usize].name.as_str();
    let line = |ordinal: u32, site: Site| narrator.line(narrator.span(ordinal, site));
    let mut participants: Vec<_> = (0..machine.census.started)
        .map(|ordinal| Participant {
            name: narrator.name(ordinal),
            thread: narrator.threads.object(machine, ordinal),
            ..Participant::default()
        })
        .collect();
    for activity in machine.activities.iter() {
        let ordinal = activity.run.ordinal;
        let next = activity.library_call(facts).map(|(function, receiver)| Call {
            caller: ordinal as usize,
            function: name_of(function),
            receiver,
            line: line(ordinal, activity.site(facts)),
            step: narrator.steps.len(),
        });
        let participant = &mut participants[ordinal as usize];
        (participant.is_alive, participant.thread, participant.next) = (true, activity.thread, next);
        participant.is_daemon = machine.presence(activity) == Presence::Daemon;
    }
    let calls = narrator.threads.calls.iter().map(|call| Call {
        caller: call.ordinal as usize,
        function: name_of(call.function),
        receiver: call.receiver.get(machine),
        line: line(call.ordinal, call.site),
        step: call.step,
    });
    machine.vocabulary().explain(&Scene { objects: machine, participants, calls: calls.collect() }, finding);
    add_call_stacks(machine, narrator, finding);
}

const MOST_STACKS: usize = 4;

fn add_call_stacks(machine: &Machine<'_>, narrator: &Narrator<'_, '_>, finding: &mut Finding) {
    let (facts, sources) = (machine.facts, narrator.setup.sources);
    let marked =
        finding.marks.iter().filter_map(|mark| Some((&mark.activity, narrator.stacks.get(&mark.step?)?.clone())));
    let waiting = finding.waits.iter().filter_map(|wait| {
        let is_it = |activity: &&Activity| narrator.name(activity.run.ordinal) == wait.activity;
        Some((&wait.activity, machine.activities.iter().find(is_it)?.call_stack(facts)))
    });
    let frame = |&site: &Site| {
        let span = facts.span(site);
        let file = sources.file(span.file).name.rsplit(['/', '\\']).next().unwrap_or_default();
        format!("{} ({file}:{})", facts.function_at(site).name, narrator.line(span))
    };
    let stacks = marked.chain(waiting.take(MOST_STACKS)).filter(|(_, stack)| stack.len() > 1);
    let notes: Vec<_> = stacks
        .map(|(name, stack)| {
            format!("{name} is in {}", stack.iter().map(frame).collect::<Vec<_>>().join(", called from "))
        })
        .collect();
    finding.notes.extend(notes);
}
