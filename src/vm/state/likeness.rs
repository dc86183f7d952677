//! A machine as bytes that are equal for machines that behave alike. The audit compares these.
//!
//! Unlike a state, a likeness keeps the activities in a given order and leaves out how the machine
//! came to be: where objects were made, which were ever shared, and in what order exceptions came.

use super::codec::{Name, Writer};
use crate::vm::bytecode::Value;
use crate::vm::machine::{Activity, ActivityId, Holding, Machine, Membership, Object, ObjectId, Shape, Static};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Keeps the cost of `Detail::Records` in proportion to the heap.
const MOST_AGENTS_ASKED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Values,
    /// Also the accesses that would be a race if an activity made them now.
    Records,
}

/// Clears the dead registers.
pub fn likeness(machine: &mut Machine<'_>, order: &[ActivityId], detail: Detail) -> Vec<u8> {
    order.iter().for_each(|&id| machine.activities[id].fill_dead_registers(machine.facts, Value::Null));
    let activities = order.iter().map(|&id| &machine.activities[id]);
    let agents = activities.clone().filter(|activity| detail == Detail::Records && !activity.status.is_at_barrier());
    let mut sketch = Sketch {
        machine,
        agents: agents.take(MOST_AGENTS_ASKED).collect(),
        writer: Writer::default(),
        named: IndexSet::default(),
        written: 0,
        bags: vec![machine.observed.iter().map(|&id| Value::Ref(id)).collect()],
    };
    sketch.writer.number(machine.exit_code as u32);
    sketch.text(&machine.output);
    for field in &machine.statics {
        match *field {
            Static::Unset => sketch.writer.number(0u8),
            Static::Initializing => sketch.writer.number(1u8),
            Static::Failed(value) | Static::Set(value) => {
                sketch.writer.number(if let Static::Failed(_) = field { 2u8 } else { 3 });
                sketch.value(value);
            }
        }
    }
    activities.for_each(|activity| sketch.activity(activity));
    sketch.named_objects();
    for bag in std::mem::take(&mut sketch.bags) {
        let mut members: Vec<_> = bag.into_iter().map(|member| sketch.apart(member)).collect();
        members.sort_unstable();
        sketch.writer.count(members.len());
        sketch.writer.bytes.extend(members.concat());
    }
    sketch.writer.bytes
}

struct Sketch<'m, 'a> {
    machine: &'m Machine<'a>,
    agents: Vec<&'m Activity>,
    writer: Writer,
    named: IndexSet<ObjectId, FxBuildHasher>,
    written: usize,
    /// Values whose order does not count. They come last, so that they name no object before its time.
    bags: Vec<Vec<Value>>,
}

impl Sketch<'_, '_> {
    fn value(&mut self, value: Value) {
        self.writer.value(value, |id| Name::Shared(self.named.insert_full(id).0 as u32));
    }

    fn values(&mut self, values: &[Value]) {
        self.writer.count(values.len());
        values.iter().for_each(|&value| self.value(value));
    }

    fn text(&mut self, text: &[u16]) {
        self.writer.count(text.len());
        text.iter().for_each(|&unit| self.writer.number(unit));
    }

    /// The bytes of `value`, as if it came next. Nothing of it is kept.
    fn apart(&mut self, value: Value) -> Vec<u8> {
        let (bytes, named) = (self.writer.bytes.len(), self.named.len());
        self.value(value);
        self.named_objects();
        self.named.truncate(named);
        self.written = named;
        self.writer.bytes.split_off(bytes)
    }

    fn activity(&mut self, activity: &Activity) {
        let Activity {
            status,
            frames,
            registers,
            place,
            governor,
            finishes,
            clocks,
            remote_depth,
            clock_table,
            atomic_depth,
            token,
            thread,
            is_daemon,
            time,
            lineage,
            initializing,
            holdings,
            strand: _,
            run: _,
        } = activity;
        self.values(&[*thread, Value::Boolean(*is_daemon)]);
        let counts = [frames.len(), initializing.len(), finishes.len(), clocks.len()].map(|count| count as u32);
        let scalars = [*status as u32, *place, *remote_depth, clock_table.map_or(0, |depth| depth + 1), *atomic_depth];
        let places = frames.iter().flat_map(|frame| [frame.function.0, frame.pc]);
        for word in counts.into_iter().chain(scalars).chain(places).chain(initializing.iter().copied()) {
            self.writer.number(word);
        }
        self.writer.plain(&(time, lineage));
        self.values(registers);
        self.values(&[*token, governor.map_or(Value::Null, Value::Ref)]);
        finishes.iter().for_each(|&finish| self.value(Value::Ref(finish)));
        self.writer.count(holdings.len());
        for &Holding { finish, depth, partial } in holdings {
            self.values(&[Value::Ref(finish), Value::UInt(depth)]);
            self.values(partial.as_slice());
        }
        // Only its members can tell anything about a clock.
        for &Membership { clock, phase, has_resumed } in clocks {
            self.value(Value::Ref(clock));
            let (clock, shown) = (self.machine.clock(clock), if self.machine.facts.reads_phases { phase } else { 0 });
            for word in [shown, clock.phase - phase, has_resumed.into(), clock.stuck as u32] {
                self.writer.number(word);
            }
        }
    }

    fn named_objects(&mut self) {
        while let Some(&id) = self.named.get_index(self.written) {
            self.written += 1;
            self.object(&self.machine.heap[id]);
        }
    }

    fn object(&mut self, object: &Object) {
        let Object { class, site: _, is_shared: _, shape, slots, history, marks: _, birth: _ } = object;
        self.writer.number(class.0);
        let unordered = match shape {
            Shape::Fields | Shape::Rail | Shape::Clock(_) => 0,
            Shape::Bag => slots.len(),
            Shape::Finish(finish) => {
                self.writer.plain(&(finish.place, &finish.collection, finish.time));
                finish.exceptions
            }
            Shape::Text(text) => return self.text(text),
        };
        self.bags.extend((unordered > 0).then(|| slots[..unordered].to_vec()));
        self.values(&slots[unordered..]);
        for (slot, history) in history.iter().enumerate() {
            for (nth, agent) in self.agents.iter().enumerate() {
                let races = [false, true].map(|is_write| self.machine.races.rival(history, &agent.strand, is_write));
                if let Some(weakest) = races.iter().position(Option::is_some) {
                    [slot, nth, weakest].into_iter().for_each(|word| self.writer.count(word));
                }
            }
        }
    }
}
