//! Collecting finish, as X10's workers do it.
//!
//! At its first offer at a place, an activity takes over a partial result that an earlier one has
//! left there, or else starts from the zero. It folds its own offers in, and leaves the partial
//! result to the finish when it ends. So the schedule decides both the order and the grouping.
//! Taking and leaving are choices only where that may matter.

use super::heap::{ObjectId, reference};
use super::reducers::Law;
use super::{Activity, Assumption, Event, Flow, Halt, Machine, Refinement};
use crate::x10::bytecode::{CollectOp, FunctionId, Reg, Value};
use serde::{Deserialize, Serialize};

/// The orders and groupings of these take over a million states, and each one more multiplies that by ten.
pub const MOST_ORDERED_OFFERERS: u8 = 8;
/// A reducer that is not understood is checked in all orders where that is cheap, and trusted elsewhere.
const MOST_CHECKED_OFFERERS: u8 = 5;
const MOST_CHECKED_OFFERS: u8 = 16;
const MOST_WORDS_OF_A_CHECK: u64 = 10_000;

const REDUCER: usize = 0;
const ZERO: usize = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Collection {
    /// With the place, for each slot of the finish after its exceptions.
    pub roles: Vec<(Role, u32)>,
    pub law: Law,
    /// These two count up to just beyond their limits.
    offerers: u8,
    offers: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Collector,
    Partial,
}

#[derive(Clone, Copy, Debug)]
pub struct Holding {
    pub finish: ObjectId,
    pub place: u32,
    pub partial: Value,
    /// It may refer to objects of an earlier activity.
    pub is_inherited: bool,
}

impl Machine<'_> {
    /// The runtime does not check that this is outside any atomic block.
    pub(super) fn enter_collecting_finish(
        &mut self,
        activity: &mut Activity,
        collector: Reg,
        combine: FunctionId,
    ) -> Flow {
        let id = self.object(activity, collector)?;
        let law = self.law_of(combine, self.heap[id].slots[REDUCER], self.heap[id].slots[ZERO]);
        let collection = Collection { roles: vec![(Role::Collector, activity.place)], law, offerers: 0, offers: 0 };
        self.open_finish(activity, Some(collection), vec![Value::Ref(id)]);
        Ok(())
    }

    pub(super) fn collect_op(&mut self, activity: &mut Activity, op: CollectOp, dst: Reg, src: Reg) -> Flow {
        let Some(finish) = activity.innermost_finish().filter(|&finish| self.finish(finish).collection.is_some())
        else {
            activity.set(dst, Value::Null);
            return Ok(());
        };
        let (place, value) = (activity.place, activity.get(src));
        let held = activity.holdings.iter().position(|holding| (holding.finish, holding.place) == (finish, place));
        let result = match op {
            CollectOp::Offer => self.offer(activity, finish, value, held.is_none())?,
            CollectOp::Partial => activity.holdings[held.expect("an offer has begun")].partial,
            CollectOp::SetPartial => {
                activity.holdings[held.expect("an offer has begun")].partial = value;
                return Ok(());
            }
            CollectOp::Collector if value == Value::Long(place.into()) => Value::Null,
            CollectOp::Collector => Value::Ref(self.collector(finish, place)),
            CollectOp::SetCollector => {
                if self.slot_of(finish, Role::Collector, place).is_none() {
                    self.shelve(finish, Role::Collector, place, value);
                }
                return Ok(());
            }
        };
        activity.set(dst, result);
        Ok(())
    }

    /// Gives the reducer.
    fn offer(&mut self, activity: &mut Activity, finish: ObjectId, value: Value, is_first: bool) -> Flow<Value> {
        if self.heap[finish].is_shared {
            self.gate(activity, is_first && self.orders_offers(finish))?;
        }
        self.step.has_offered = true;
        self.step.guard.note_write(0);
        let (place, collector) = (activity.place, self.collector(finish, activity.place));
        if is_first {
            let left = self.slot_of(finish, Role::Partial, place).map(|slot| self.unshelve(finish, slot));
            let is_inherited = left.and_then(reference).is_some();
            let partial = left.unwrap_or(self.heap[collector].slots[ZERO]);
            activity.holdings.push(Holding { finish, place, partial, is_inherited });
        }
        if !self.grain.has(self.offers_of(finish)) {
            let law = self.law_after(self.collection(finish).law, value);
            let Collection { law: known, offerers, offers, .. } = self.collection_mut(finish);
            *known = law;
            if law != Law::Exact {
                *offerers = (*offerers + u8::from(is_first)).min(MOST_ORDERED_OFFERERS + 1);
                *offers = (*offers + 1).min(MOST_CHECKED_OFFERS + 1);
            }
        }
        self.note(activity, || Event::Offered(value));
        Ok(self.heap[collector].slots[REDUCER])
    }

    /// Whether leaving its partial results to `finish` is a choice.
    pub(super) fn orders_return(&self, activity: &Activity, finish: ObjectId) -> bool {
        activity.holdings.iter().any(|holding| holding.finish == finish) && self.orders_offers(finish)
    }

    pub(super) fn return_partials(&mut self, activity: &mut Activity, finish: ObjectId) {
        for Holding { place, partial, .. } in activity.holdings.extract_if(.., |holding| holding.finish == finish) {
            self.shelve(finish, Role::Partial, place, partial);
        }
    }

    /// Handing on a partial result orders the accesses of its objects, which only a choice records.
    pub(super) fn order_inherited_offers(&self, activity: &Activity) -> Flow {
        match activity
            .holdings
            .iter()
            .find(|holding| holding.is_inherited && !self.grain.has(self.offers_of(holding.finish)))
        {
            Some(holding) => Err(Halt::Refine(self.offers_of(holding.finish)).into()),
            None => Ok(()),
        }
    }

    /// At the end of a finish, decides what to do about the orders of offers that were not taken.
    pub(super) fn account_for_orders(&mut self, activity: &Activity, finish: ObjectId, result: Option<Reg>) -> Flow {
        let Some(Collection { law, offerers: offerers @ 2.., offers, .. }) = self.finish(finish).collection else {
            return Ok(());
        };
        let frame = activity.frame();
        let is_live = result.is_some_and(|result| self.code.body(frame.function).is_collected_live(frame.pc, result));
        let are_few = offerers <= MOST_ORDERED_OFFERERS || self.watch.samples;
        let is_cheap = offerers <= MOST_CHECKED_OFFERERS
            && offers <= MOST_CHECKED_OFFERS
            && self.heap.words_ever <= MOST_WORDS_OF_A_CHECK;
        let assumption = match law {
            Law::Exact | Law::ExactSum { .. } | Law::ExactExtreme => return Ok(()),
            Law::Sensitive { is_understood: true } if !is_live => return Ok(()),
            Law::Sensitive { .. } if is_live => {
                (!are_few).then_some(Assumption::SomeOrdersOnly(self.heap[finish].site))
            }
            Law::Sensitive { .. } => (!is_cheap).then_some(Assumption::ReducerOnlyComputes),
            Law::Unknown { .. } => (!is_cheap).then_some(Assumption::OffersCommute),
        };
        self.step.assumptions.insert(assumption.ok_or(Halt::Refine(self.offers_of(finish)))?);
        Ok(())
    }

    /// What `Op::FinishJoin` hands over, given the slots after the exceptions.
    pub(super) fn by_place(&self, finish: ObjectId, slots: &[Value]) -> Vec<Value> {
        let shelved = || self.collection(finish).roles.iter().zip(slots);
        let mut places = indexmap::IndexMap::from([(self.finish(finish).place, Vec::new())]);
        for (&(_, place), &partial) in shelved().filter(|((role, _), _)| *role == Role::Partial) {
            places.entry(place).or_default().push(partial);
        }
        let group = |(place, partials): (u32, Vec<Value>)| {
            let collector = shelved().find(|it| *it.0 == (Role::Collector, place)).map_or(slots[0], |it| *it.1);
            [collector, Value::Long(partials.len() as i64)].into_iter().chain(partials)
        };
        places.into_iter().flat_map(group).collect()
    }

    fn offers_of(&self, finish: ObjectId) -> Refinement {
        Refinement::OrderedOffers(self.heap[finish].site)
    }

    fn orders_offers(&self, finish: ObjectId) -> bool {
        self.grain.merges && self.grain.has(self.offers_of(finish))
    }

    fn collection(&self, finish: ObjectId) -> &Collection {
        self.finish(finish).collection.as_ref().expect("the finish collects")
    }

    fn collection_mut(&mut self, finish: ObjectId) -> &mut Collection {
        self.finish_mut(finish).collection.as_mut().expect("the finish collects")
    }

    fn slot_of(&self, finish: ObjectId, role: Role, place: u32) -> Option<usize> {
        let nth = self.collection(finish).roles.iter().position(|known| *known == (role, place))?;
        Some(self.finish(finish).exceptions + nth)
    }

    /// That of the finish's own place stands in where the library has moved without bringing one.
    fn collector(&self, finish: ObjectId, place: u32) -> ObjectId {
        let slot = self.slot_of(finish, Role::Collector, place).unwrap_or(self.finish(finish).exceptions);
        reference(self.heap[finish].slots[slot]).expect("a collector is an object")
    }

    fn shelve(&mut self, finish: ObjectId, role: Role, place: u32, value: Value) {
        self.step.has_offered = true;
        self.collection_mut(finish).roles.push((role, place));
        self.add_to_finish(finish, self.heap[finish].slots.len(), value);
    }

    fn unshelve(&mut self, finish: ObjectId, slot: usize) -> Value {
        let nth = slot - self.finish(finish).exceptions;
        self.collection_mut(finish).roles.remove(nth);
        self.step.is_structural = true;
        self.heap[finish].slots.remove(slot)
    }
}
