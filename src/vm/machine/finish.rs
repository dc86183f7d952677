//! The start and end of activities, and the finishes that wait for them.

use super::collecting::Collection;
use super::heap::{ObjectId, Shape, reference};
use super::knowledge::{Epoch, Pool};
use super::{Activity, ActivityId, Event, Failure, Flow, Machine, Refinement, Run, Status, Time, Variation, stop};
use crate::model::Kind;
use crate::vm::bytecode::{ClassId, FunctionId, Reg, Regs, Value};
use std::mem::take;

pub const MOST_ACTIVITIES: usize = 1_000_000;
/// What a round of a loop that spawns costs at most, as a rule.
const FUEL_OF_A_SPAWN: i64 = 4;

#[derive(Debug, Default)]
pub struct Finish {
    pub place: u32,
    /// Present if it takes offers.
    pub collection: Option<Collection>,
    /// How many of the object's slots are exceptions.
    pub exceptions: usize,
    /// The latest at which one of its activities has ended.
    pub time: Time,
    pub children: u32,
    pub waiter: Option<ActivityId>,
    /// What happens before the finish ends.
    pub pool: Pool,
    pub spare_epochs: Vec<Epoch>,
}

impl Machine<'_> {
    pub fn finish(&self, id: ObjectId) -> &Finish {
        let Shape::Finish(finish) = &self.heap[id].shape else { panic!("not a finish") };
        finish
    }

    pub fn finish_mut(&mut self, id: ObjectId) -> &mut Finish {
        let Shape::Finish(finish) = &mut self.heap[id].shape else { panic!("not a finish") };
        finish
    }

    pub(super) fn note_barrier(&mut self, id: ObjectId) {
        if self.census.absent > 0 && id < self.heap.pinned {
            self.step.barriers.push(id);
        }
    }

    pub(super) fn spawn(
        &mut self,
        parent: &mut Activity,
        function: FunctionId,
        args: Regs,
        clocks: Regs,
        label: Option<Reg>,
        is_counted: bool,
    ) -> Flow {
        self.ensure_not_atomic(parent)?;
        if self.activities.count() >= MOST_ACTIVITIES {
            return Err(self.bound(parent, format!("more than {MOST_ACTIVITIES} activities at once")));
        }
        self.gate(parent, false)?;
        self.step.is_structural = true;
        let clocks = self.enrol_child(parent, clocks)?;
        self.facts.reached.mark_spawn();
        let governor = parent.innermost_finish().filter(|_| is_counted);
        if let Some(finish) = governor {
            self.heap.share(Value::Ref(finish));
            let Finish { children, collection, .. } = self.finish_mut(finish);
            *children += 1;
            collection.iter_mut().for_each(|collection| collection.tally.count_child());
        }
        let ordinal = self.census.started;
        self.census.started += 1;
        self.census.agents += 1;

        // A child starts with less fuel than its parent, so a chain of spawns pauses too.
        let run = Run { ordinal, fuel: parent.run.fuel - 1, ..Run::default() };
        let status = if run.fuel < 0 && self.watch.log.is_none() { Status::Paused } else { Status::Running };
        let mut child = Activity {
            status,
            place: parent.place,
            governor,
            clock_table: (!clocks.is_empty()).then_some(0),
            clocks,
            time: parent.time,
            lineage: self.lineage_of_child(parent, function),
            strand: parent.strand.fork(),
            run,
            ..Activity::default()
        };
        child.registers.reserve_exact(self.facts.program.functions[function.0 as usize].registers.into());
        child.registers.extend(&parent.registers[parent.range(args)]);
        for (parameter, &argument) in (0..).zip(&child.registers) {
            // A dead argument may have been cleared, and what is shared must not depend on that.
            if self.facts.body(function).is_live(0, parameter) {
                self.heap.share(argument);
            }
        }
        let thread = child.registers.first().copied().filter(|_| self.facts.has_threads).unwrap_or_default();
        child.enter(self.facts, function, 0);
        let id = self.activities.insert_before(parent.run.id, child);
        self.witness.forget_signals(id);
        self.note_spawn_in_round(parent, is_counted, thread);
        let clocks =
            self.watch.log.is_some().then(|| self.activities[id].clocks.iter().map(|member| member.clock).collect());
        self.note(parent, || Event::Spawned {
            id,
            ordinal,
            label: label.map(|label| parent.get(label)),
            thread,
            clocks: clocks.unwrap_or_default(),
        });
        if status == Status::Running {
            self.ready.push(id);
        } else {
            self.note_stop(self.activities[id].run, None);
        }
        // Pausing half way through a loop of spawns would interleave the rest with every child.
        if self.activities.count() > self.census.most_at_once {
            self.census.most_at_once = self.activities.count();
            parent.run.fuel += FUEL_OF_A_SPAWN;
        }
        if self.watch.trial == Some(Variation::ChildrenFirst) {
            parent.frame_mut().pc += 1;
            self.ready.push(parent.run.id);
            return stop(parent, Status::Running);
        }
        Ok(())
    }

    /// Hands over the exception, drops the clocks and tells the finish, in the runtime's order.
    pub(super) fn end(&mut self, activity: &mut Activity, exception: Option<ObjectId>) -> Flow {
        let finish = activity.governor;
        if !activity.holdings.is_empty() {
            // Nothing but the finish may wait for a partial result, or its place in the order would be fixed.
            while exception.is_none() && !activity.clocks.is_empty() {
                self.drop_clock(activity, 0)?;
            }
            self.hand_in(activity, None)?;
        }
        self.gate(activity, exception.is_some() && self.orders_exceptions())?;
        let exception = exception.map(|exception| self.unwrapped(exception));
        match (exception, finish) {
            (Some(exception), Some(finish)) => self.hand_over(finish, exception),
            (Some(exception), None) => self.fail(exception),
            (None, _) => {}
        }
        let left: Vec<_> = take(&mut activity.clocks).into_iter().map(|member| self.leave(activity, member)).collect();
        self.note(activity, || Event::Ended { exception, finish, left });
        self.step.has_synchronised = true;
        self.note_end_in_round(activity);
        if let Some(id) = finish {
            self.note_barrier(id);
            let finish = self.finish_mut(id);
            activity.strand.release(&mut finish.pool);
            activity.strand.retire(&mut finish.spare_epochs);
            finish.time.catch_up(activity.time);
            finish.children -= 1;
            if let Some(waiter) = finish.waiter.take_if(|_| finish.children == 0) {
                self.wake_joiner(waiter);
            }
        }
        stop(activity, Status::Done)
    }

    /// Many interleavings end in the same state. If only the joiner is left to act, the step ends
    /// here, so that what follows the finish runs once for each state and not once for each step.
    fn wake_joiner(&mut self, waiter: ActivityId) {
        if self.step.began_with_choice && self.is_alone() && self.watch.trial.is_none() {
            self.census.agents += 1;
            self.activities[waiter].status = Status::Paused;
            self.note_stop(self.activities[waiter].run, None);
        } else {
            self.wake(waiter);
        }
    }

    fn unwrapped(&self, exception: ObjectId) -> ObjectId {
        let (layout, object) = (self.facts.program.exceptions, &self.heap[exception]);
        let cause = reference(object.slots[usize::from(layout.cause_field)]);
        cause.filter(|_| self.facts.is_subtype(object.class, layout.wrapped)).unwrap_or(exception)
    }

    fn orders_exceptions(&self) -> bool {
        self.grain.merges && self.grain.has(Refinement::OrderedExceptions)
    }

    fn hand_over(&mut self, finish: ObjectId, exception: ObjectId) {
        let count = self.finish(finish).exceptions;
        self.finish_mut(finish).exceptions += 1;
        self.add_to_finish(finish, count, Value::Ref(exception));
    }

    pub(super) fn add_to_finish(&mut self, finish: ObjectId, slot: usize, value: Value) {
        self.heap[finish].slots.insert(slot, value);
        self.step.guard.note_write(self.heap[finish].birth);
        if self.heap[finish].is_shared {
            self.heap.share(value);
            self.step.is_structural = true;
        }
    }

    /// The exceptions inside the `MultipleExceptions` wrappers of `exception`.
    pub fn causes(&self, exception: ObjectId) -> Vec<ObjectId> {
        let layout = self.facts.program.exceptions;
        let mut seen = indexmap::IndexSet::<ObjectId>::from_iter([exception]);
        let mut causes = Vec::new();
        let mut next = 0;
        while let Some(&id) = seen.get_index(next) {
            next += 1;
            let is_wrapper = self.facts.is_subtype(self.heap[id].class, layout.multiple);
            match is_wrapper.then(|| self.heap[id].slots[usize::from(layout.exceptions_field)]).and_then(reference) {
                Some(rail) => seen.extend(self.heap[rail].references()),
                None => causes.push(id),
            }
        }
        if causes.is_empty() { vec![exception] } else { causes }
    }

    fn fail(&mut self, exception: ObjectId) {
        let layout = self.facts.program.exceptions;
        for cause in self.causes(exception) {
            let is_a = |class: ClassId| self.facts.is_subtype(self.heap[cause].class, class);
            let kind = match () {
                () if is_a(layout.assertion_error) => Kind::Assertion,
                () if is_a(layout.clock_use) => Kind::ClockError,
                () => Kind::UncaughtException,
            };
            let (site, visible_steps) = (self.heap[cause].site, self.step.visible_steps);
            self.step.failures.push(Failure { kind, exception: cause, site, visible_steps });
        }
    }

    pub(super) fn enter_finish(&mut self, activity: &mut Activity) -> Flow {
        self.ensure_not_atomic(activity)?;
        self.open_finish(activity, None, Vec::new());
        Ok(())
    }

    pub(super) fn open_finish(&mut self, activity: &mut Activity, collection: Option<Collection>, slots: Vec<Value>) {
        let state = Shape::Finish(Box::new(Finish { place: activity.place, collection, ..Finish::default() }));
        let finish = self.allocate(activity, self.facts.program.clock_class, state, slots);
        activity.finishes.push(finish);
    }

    pub(super) fn catch_in_finish(&mut self, activity: &mut Activity, src: Reg) -> Flow {
        let exception = self.object(activity, src)?;
        let finish = *activity.finishes.last().expect("the body of a finish is inside it");
        if self.heap[finish].is_shared {
            self.gate(activity, self.orders_exceptions())?;
        }
        self.hand_over(finish, exception);
        Ok(())
    }

    /// Returns the rail of exceptions, or null.
    pub(super) fn join(&mut self, activity: &mut Activity, offers: Option<(Reg, ClassId)>) -> Flow<Value> {
        let id = *activity.finishes.last().expect("the end of a finish is inside it");
        let had_children = self.heap[id].is_shared;
        self.hand_in(activity, Some(id))?;
        if had_children {
            self.gate(activity, false)?;
            self.step.has_synchronised = true;
            activity.strand.release(&mut self.finish_mut(id).pool);
            if self.finish(id).children > 0 {
                self.note_barrier(id);
                self.note(activity, || Event::AwaitsFinish);
                self.finish_mut(id).waiter = Some(activity.run.id);
                activity.strand.knowledge = Default::default();
                return stop(activity, Status::AwaitsFinish);
            }
            let Finish { pool, spare_epochs, time, .. } = self.finish_mut(id);
            activity.time.catch_up(*time);
            activity.strand.inherit(spare_epochs);
            let pool = take(pool);
            activity.strand.knowledge = self.races.tables.seal(pool);
        }
        self.account_for_orders(activity, id, offers.map(|(offers, _)| offers))?;
        activity.finishes.pop();
        let count = self.finish(id).exceptions;
        self.note(activity, || Event::Joined { finish: id });
        let mut exceptions = take(&mut self.heap[id].slots);
        let offered = exceptions.split_off(count);
        if let Some((dst, class)) = offers {
            let rail = self.allocate(activity, class, Shape::Rail, self.batches(id, &offered));
            activity.set(dst, Value::Ref(rail));
        }
        if exceptions.is_empty() {
            return Ok(Value::Null);
        }
        let shape = if count > 1 && !self.grain.has(Refinement::OrderedExceptions) { Shape::Bag } else { Shape::Rail };
        Ok(Value::Ref(self.allocate(activity, self.facts.program.exception_rail_class, shape, exceptions)))
    }
}
