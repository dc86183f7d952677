//! Which collecting finishes have the order of their offers explored, and what is said of the others.

use super::heap::ObjectId;
use super::reducers::Law;
use super::{Activity, Assumption, Flow, Halt, Machine, Refinement};
use crate::vm::bytecode::{Reg, Value};
use serde::{Deserialize, Serialize};

/// The orders and groupings of these take over a million states, and one more would take twenty times that.
pub const MOST_ORDERED_OFFERERS: u8 = 6;
/// A reducer that is not understood is checked in all orders where that is cheap, and trusted elsewhere.
const MOST_CHECKED_OFFERERS: u8 = 4;
const MOST_CHECKED_OFFERS: u8 = 16;
const MOST_WORDS_OF_A_CHECK: u64 = 10_000;

/// Every count stops at a bound, so that a finish that never ends has few states.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Tally {
    pub law: Law,
    children: u8,
    offerers: u8,
    offers: u8,
    has_skipped_orders: bool,
}

impl Tally {
    pub fn new(law: Law) -> Tally {
        Tally { law, children: 0, offerers: 0, offers: 0, has_skipped_orders: false }
    }

    pub fn count_child(&mut self) {
        self.children = self.children.saturating_add((self.law != Law::Exact).into());
    }
}

impl Machine<'_> {
    /// Stands before each step that takes, leaves or retires a partial result.
    pub(super) fn offer_gate(&mut self, activity: &mut Activity, finish: ObjectId) -> Flow {
        if !self.heap[finish].is_shared {
            return Ok(());
        }
        let (site, Tally { law, children, .. }) = (self.heap[finish].site, self.collection(finish).tally);
        let covering =
            Refinement::OrderedOffers { site, children }..=Refinement::OrderedOffers { site, children: u8::MAX };
        let orders = law != Law::Exact && self.grain.refinements.range(covering).next().is_some();
        self.gate(activity, orders)?;
        self.collection_mut(finish).tally.has_skipped_orders |= self.grain.merges && !orders && law != Law::Exact;
        Ok(())
    }

    pub(super) fn count_offer(&mut self, finish: ObjectId, value: Value, is_first: bool) {
        let mut tally = self.collection(finish).tally;
        if self.grain.merges && tally.law != Law::Exact {
            tally.law = self.law_after(tally.law, value);
            tally.offerers = (tally.offerers + u8::from(is_first)).min(MOST_ORDERED_OFFERERS + 1);
            tally.offers = (tally.offers + 1).min(MOST_CHECKED_OFFERS + 1);
            self.collection_mut(finish).tally = tally;
            // The finish may never end. If it does and its orders are explored, the next search forgets this.
            if tally.has_skipped_orders && tally.offerers > 1 && !tally.law.is_understood() {
                self.step.assumptions.insert(Assumption::ReducerOnlyComputes);
            }
        }
    }

    /// At the end of a finish, decides what to do about the orders of offers that were not taken.
    pub(super) fn account_for_orders(&mut self, activity: &Activity, finish: ObjectId, result: Option<Reg>) -> Flow {
        let tally = self.finish(finish).collection.as_ref().map(|collection| collection.tally);
        let Some(Tally { law, children, offerers: offerers @ 2.., offers, has_skipped_orders: true }) = tally else {
            return Ok(());
        };
        let (frame, site) = (activity.frame(), self.heap[finish].site);
        let is_live = result.is_some_and(|result| self.facts.body(frame.function).is_collected_live(frame.pc, result));
        let are_few = offerers <= MOST_ORDERED_OFFERERS || self.watch.samples;
        let is_cheap = offerers <= MOST_CHECKED_OFFERERS
            && offers <= MOST_CHECKED_OFFERS
            // A leap has allocated more than the steps that the search would take.
&& (self.heap.words_ever <= MOST_WORDS_OF_A_CHECK || self.witness.is_on);
        let assumption = match law {
            Law::Exact | Law::ExactSum { .. } | Law::ExactExtreme => return Ok(()),
            Law::Sensitive { is_understood: true } if !is_live => return Ok(()),
            Law::Sensitive { .. } if is_live => (!are_few).then_some(Assumption::SomeOrdersOnly(site)),
            Law::Sensitive { .. } => (!is_cheap).then_some(Assumption::ReducerOnlyComputes),
            Law::Unknown { .. } => (!is_cheap).then_some(Assumption::OffersCommute),
        };
        self.step.assumptions.insert(assumption.ok_or(Halt::Refine(Refinement::OrderedOffers { site, children }))?);
        Ok(())
    }
}
