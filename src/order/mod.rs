//! The happens-before order of an execution, in any language.
//!
//! It is the order of "Establishing safety of X10 programs": sequence, `async` and `finish`, with an
//! atomic block as one action. Phases add to it. Locks do not, so two atomic blocks are unordered
//! unless something else orders them.

mod models;

pub use models::{execution_of, side_by_side};

use crate::model::{Link, Step};
use crate::search::Budget;
use crate::source::Span;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// The order takes a bit for each pair of events.
pub const MOST_EVENTS: usize = 10_000;
const MOST_CONFLICTS: usize = 1000;

#[derive(Default)]
pub struct Execution {
    /// In an order in which they can happen.
    pub events: Vec<Event>,
    /// Every activity ran to its end.
    pub is_whole: bool,
    /// Something other than a conflict can make another execution take other steps.
    pub has_choices: bool,
}

pub struct Event {
    pub step: Step,
    /// Otherwise it only orders actions.
    pub is_action: bool,
    /// The statements that start in it, or go on after a call.
    pub statements: Vec<Span>,
    pub touches: Vec<Touch>,
}

/// An access to a shared location.
#[derive(Clone)]
pub struct Touch {
    pub location: (u64, usize),
    pub name: String,
    pub is_write: bool,
    pub manner: Manner,
    pub span: Span,
    /// Counts the touches of the execution.
    pub time: u64,
}

/// Of a conflict, that of its plainer side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Manner {
    Plain,
    Atomic,
    /// Printing, which nothing reads.
    Output,
}

impl Touch {
    fn conflicts_with(&self, other: &Touch) -> bool {
        self.location == other.location && (self.is_write || other.is_write)
    }
}

pub struct Conflict<'e> {
    pub events: [usize; 2],
    pub location: &'e str,
    pub manner: Manner,
}

pub struct Order<'e> {
    pub execution: &'e Execution,
    /// For each event, those that happen before it.
    before: Vec<FixedBitSet>,
}

impl<'e> Order<'e> {
    pub fn of(execution: &'e Execution) -> Order<'e> {
        let mut before = Vec::<FixedBitSet>::new();
        let mut latest = FxHashMap::<&str, usize>::default();
        let mut barriers = FxHashMap::<&str, FixedBitSet>::default();
        for (index, Event { step, .. }) in execution.events.iter().enumerate() {
            let mut known = FixedBitSet::with_capacity(execution.events.len());
            let joined =
                step.links.iter().filter_map(|link| if let Link::Joins(child) = link { Some(child) } else { None });
            for &earlier in joined.chain([&step.activity]).filter_map(|activity| latest.get(activity.as_str())) {
                known.union_with(&before[earlier]);
                known.insert(earlier);
            }
            for link in &step.links {
                match link {
                    Link::Spawns(child) => _ = latest.insert(child, index),
                    Link::Arrives(barrier) => barriers.entry(barrier).or_default().union_with(&known),
                    Link::Passes(barrier) => {
                        barriers.get(barrier.as_str()).into_iter().for_each(|arrived| known.union_with(arrived))
                    }
                    Link::Joins(_) => {}
                }
            }
            latest.insert(&step.activity, index);
            before.push(known);
        }
        Order { execution, before }
    }

    fn are_unordered(&self, a: usize, b: usize) -> bool {
        a != b && !self.before[a.max(b)].contains(a.min(b))
    }

    pub fn actions(&self) -> impl Iterator<Item = usize> {
        (0..self.before.len()).filter(|&index| self.execution.events[index].is_action)
    }

    /// The pairs of actions with none between them: the transitive reduction.
    pub fn edges(&self) -> Vec<[usize; 2]> {
        let actions: FixedBitSet = self.actions().collect();
        let mut edges = Vec::new();
        for later in actions.ones() {
            let mut left = &self.before[later] & &actions;
            while let Some(earlier) = left.maximum() {
                edges.push([earlier, later]);
                left.remove(earlier);
                left.difference_with(&self.before[earlier]);
            }
        }
        edges.sort_unstable();
        edges
    }

    /// The first unordered conflicts; those of printing come last.
    pub fn conflicts(&self) -> Vec<Conflict<'e>> {
        let mut by_location = indexmap::IndexMap::<_, Vec<(usize, &Touch)>>::new();
        for (index, event) in self.execution.events.iter().enumerate() {
            for touch in &event.touches {
                let touches = by_location.entry(touch.location).or_default();
                match touches.last_mut() {
                    Some((last, kept)) if *last == index => *kept = if touch.is_write { touch } else { *kept },
                    _ => touches.push((index, touch)),
                }
            }
        }
        by_location.sort_by_key(|_, touches| touches[0].1.manner == Manner::Output);
        let mut conflicts = Vec::new();
        for touches in by_location.values().filter(|touches| touches.len() > 1) {
            let (mut users, mut writers) = (FixedBitSet::new(), FixedBitSet::new());
            for &(later, second) in touches {
                let mut rivals = if second.is_write { users.clone() } else { writers.clone() };
                rivals.difference_with(&self.before[later]);
                for earlier in rivals.ones() {
                    let first = touches[touches.partition_point(|(event, _)| *event < earlier)].1;
                    let manner = first.manner.min(second.manner);
                    conflicts.push(Conflict { events: [earlier, later], location: &second.name, manner });
                    if conflicts.len() == MOST_CONFLICTS {
                        return conflicts;
                    }
                }
                users.grow_and_insert(later);
                if second.is_write {
                    writers.grow_and_insert(later);
                }
            }
        }
        conflicts
    }

    /// Whether every execution has these events in this order. Without an unordered conflict, every
    /// read sees the same write in all of them.
    pub fn is_the_only_one(&self) -> bool {
        self.execution.is_whole
            && !self.execution.has_choices
            && self.conflicts().iter().all(|conflict| conflict.manner == Manner::Output)
    }

    /// Whether an action on one line and an action on the other are unordered.
    pub fn has_unordered(&self, lines: Lines) -> bool {
        let [first, second] = [0, 1].map(|which| {
            let runs_it =
                |&event: &usize| self.execution.events[event].statements.iter().any(|&span| lines.has(which, span));
            self.actions().filter(runs_it).collect::<Vec<_>>()
        });
        first.iter().any(|&a| second.iter().any(|&b| self.are_unordered(a, b)))
    }
}

/// The first two conflicting accesses of `one` that `other` does not make in that order, each with
/// its activity.
pub fn first_difference<'e>(
    one: &'e Execution,
    other: &Execution,
    budget: &Budget,
) -> Option<[(&'e str, &'e Touch); 2]> {
    let times_in_other: FxHashMap<_, _> =
        touches_in_time(other).into_iter().map(|(id, touch)| (id, touch.time)).collect();
    let mut earlier = FxHashMap::<_, Vec<_>>::default();
    for (id, touch) in touches_in_time(one).into_iter().take_while(|_| !budget.poll()) {
        let rivals = earlier.entry(touch.location).or_default();
        if let Some(time) = times_in_other.get(&id) {
            let is_overtaken = |(rival_id, rival): &&(TouchId<'e>, &Touch)| {
                rival_id.0 != id.0
                    && rival.conflicts_with(touch)
                    && times_in_other.get(rival_id).is_none_or(|then| then > time)
            };
            if let Some(&(rival_id, rival)) = rivals.iter().rev().find(is_overtaken) {
                return Some([(rival_id.0, rival), (id.0, touch)]);
            }
        }
        rivals.push((id, touch));
    }
    None
}

/// An activity, and how many touches it made before.
type TouchId<'e> = (&'e str, usize);

fn touches_in_time(execution: &Execution) -> Vec<(TouchId<'_>, &Touch)> {
    let mut made = FxHashMap::<&str, usize>::default();
    let mut touches = Vec::new();
    for event in &execution.events {
        let count = made.entry(&event.step.activity).or_default();
        touches.extend(
            event
                .touches
                .iter()
                .map(|touch| ((event.step.activity.as_str(), std::mem::replace(count, *count + 1)), touch)),
        );
    }
    touches.sort_by_key(|(_, touch)| touch.time);
    touches
}

/// Two lines of a file, as the spans that they cover.
#[derive(Clone, Copy, Debug)]
pub struct Lines(pub [Span; 2]);

impl Lines {
    pub fn has(&self, which: usize, span: Span) -> bool {
        let line = self.0[which];
        line.file == span.file && (line.start..line.end).contains(&span.start)
    }
}
