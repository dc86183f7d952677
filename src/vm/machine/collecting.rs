//! Collecting finish, as any number of workers can do it.
//!
//! An activity folds its offers into a partial result. When it is done it *leaves* that, and in a
//! second step *retires* it. One whose first offer falls between the two takes it over, as if it ran
//! on the same worker; any other starts from the zero. So the schedule decides both the order and
//! the grouping. Where these steps are no choices, each activity is a worker of its own.

use super::heap::{ObjectId, reference};
use super::offer_orders::Tally;
use super::reducers::Law;
use super::{Activity, Assumption, Event, Flow, Machine};
use crate::vm::bytecode::{CollectOp, FunctionId, Reg, Value};
use serde::{Deserialize, Serialize};

const REDUCER: usize = 0;
const ZERO: usize = 1;

/// After its exceptions, the slots of the finish hold a collector for each station, and then the parts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Collection {
    /// The first is the finish's own place.
    stations: Vec<Station>,
    /// Each with its station.
    parts: Vec<(Stage, usize)>,
    /// The id of the function that applies the reducer, if the offers are primitives.
    probed: Option<u32>,
    pub tally: Tally,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Station {
    place: u32,
    held: u32,
    left: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Stage {
    Left,
    Retired,
    /// Its place had nothing else in hand, and so sent home all that was retired there.
    Sent,
}

#[derive(Clone, Copy, Debug)]
pub struct Holding {
    pub finish: ObjectId,
    /// The activity's `remote_depth`: each `at` runs on a worker of its own.
    pub depth: u32,
    /// `None` once it is left, and has yet to be retired.
    pub partial: Option<Value>,
}

impl Machine<'_> {
    /// The runtime does not check that this is outside any atomic block.
    pub(super) fn enter_collecting_finish(
        &mut self,
        activity: &mut Activity,
        collector: Reg,
        combine: FunctionId,
        is_primitive: bool,
    ) -> Flow {
        let id = self.object(activity, collector)?;
        let zero = is_primitive.then(|| self.heap[id].slots[ZERO]);
        let tally = Tally::new(self.law_of(combine, self.heap[id].slots[REDUCER], zero));
        let stations = vec![Station { place: activity.place, held: 0, left: 0 }];
        self.open_finish(
            activity,
            Some(Collection { stations, parts: Vec::new(), probed: is_primitive.then_some(combine.0), tally }),
            vec![Value::Ref(id)],
        );
        Ok(())
    }

    pub(super) fn collect_op(&mut self, activity: &mut Activity, op: CollectOp, dst: Reg, src: Reg) -> Flow {
        let Some(finish) = activity.innermost_finish().filter(|&finish| self.finish(finish).collection.is_some())
        else {
            activity.set(dst, Value::Null);
            return Ok(());
        };
        let (place, depth, value) = (activity.place, activity.remote_depth, activity.get(src));
        let held = activity.holdings.iter_mut().find(|holding| (holding.finish, holding.depth) == (finish, depth));
        let result = match (op, held) {
            (CollectOp::Offer, held) => {
                let is_first = held.is_none();
                self.offer(activity, finish, value, is_first)?
            }
            (CollectOp::Partial, held) => held.and_then(|held| held.partial).expect("an offer has begun"),
            (CollectOp::SetPartial, held) => {
                held.expect("an offer has begun").partial = Some(value);
                return Ok(());
            }
            (CollectOp::Collector, _) if value == Value::Long(place.into()) => Value::Null,
            (CollectOp::Collector, _) => Value::Ref(self.collector(finish, self.station(finish, place))),
            (CollectOp::SetCollector, _) => return self.receive_collector(activity, finish, src),
        };
        activity.set(dst, result);
        Ok(())
    }

    /// The law was judged from home's reducer and zero, and which collector comes first is no choice.
    fn receive_collector(&mut self, activity: &mut Activity, finish: ObjectId, src: Reg) -> Flow {
        let (id, place, station) = (self.object(activity, src)?, activity.place, self.station(finish, activity.place));
        let kept = self.collector(finish, station);
        let zeros = [id, kept].map(|collector| self.heap[collector].slots[ZERO]);
        let is_same_zero = self.are_interchangeable(zeros[0], zeros[1]);
        if !is_same_zero && zeros.iter().any(|zero| zero.primitive().is_some()) {
            return Err(self.unsupported(activity, "a reducer whose zero differs from one copy to another".into()));
        }
        let [home, copy] = [self.collector(finish, 0), id].map(|collector| self.heap[collector].slots[REDUCER]);
        if self
            .collection(finish)
            .probed
            .is_some_and(|combine| !self.has_same_law(FunctionId(combine), home, copy, zeros[0]))
        {
            return Err(self.unsupported(activity, "a reducer whose copy does another operation".into()));
        }
        let is_same_value = is_same_zero && self.are_interchangeable(copy, self.heap[kept].slots[REDUCER]);
        let is_interchangeable = is_same_value || self.collection(finish).tally.law.is_understood();
        let stations = &mut self.collection_mut(finish).stations;
        if stations[station].place != place {
            stations.push(Station { place, held: 0, left: 0 });
            self.step.has_offered = true;
            self.add_to_finish(finish, self.first_part(finish) - 1, Value::Ref(id));
        } else if station > 0 && !is_interchangeable {
            self.step.assumptions.insert(Assumption::AnyCopyOfReducer);
        }
        Ok(())
    }

    /// Gives the reducer.
    fn offer(&mut self, activity: &mut Activity, finish: ObjectId, value: Value, is_first: bool) -> Flow<Value> {
        if is_first {
            self.offer_gate(activity, finish)?;
        } else if self.heap[finish].is_shared {
            self.gate(activity, false)?;
        }
        self.step.has_offered = true;
        self.step.guard.note_write(0);
        let station = self.station(finish, activity.place);
        let collector = self.collector(finish, station);
        if is_first {
            let partial = self.take_left(finish, station).or(Some(self.heap[collector].slots[ZERO]));
            self.collection_mut(finish).stations[station].held += 1;
            activity.holdings.push(Holding { finish, depth: activity.remote_depth, partial });
        }
        self.count_offer(finish, value, is_first);
        self.note(activity, || Event::Offered(value));
        Ok(self.heap[collector].slots[REDUCER])
    }

    /// Leaves and retires the partial results that the activity has at its present depth, for `only`
    /// or for any finish. It can stop before each step, and goes on from there when called again.
    pub(super) fn hand_in(&mut self, activity: &mut Activity, only: Option<ObjectId>) -> Flow {
        let depth = activity.remote_depth;
        let is_due = |holding: &Holding| holding.depth == depth && only.is_none_or(|only| only == holding.finish);
        while let Some(index) = activity.holdings.iter().position(is_due) {
            let Holding { finish, partial, .. } = activity.holdings[index];
            self.offer_gate(activity, finish)?;
            self.step.has_offered = true;
            let station = self.station(finish, activity.place);
            if let Some(partial) = partial {
                let Station { held, left, .. } = &mut self.collection_mut(finish).stations[station];
                (*held, *left) = (*held - 1, *left + 1);
                self.add_part(finish, Stage::Left, station, partial);
                activity.holdings[index].partial = None;
            } else if let Some(partial) = self.take_left(finish, station) {
                let Station { held, left, .. } = self.collection(finish).stations[station];
                self.add_part(finish, if held + left == 0 { Stage::Sent } else { Stage::Retired }, station, partial);
            }
            // If no grouping matters, taking over keeps the finish small, and lets equal sums meet.
            // That holds at every grain, since a schedule counts the same steps at all of them.
            if partial.is_none() || self.collection(finish).tally.law == Law::Exact {
                activity.holdings.remove(index);
            }
        }
        Ok(())
    }

    /// What `Op::FinishJoin` hands over, given the slots after the exceptions.
    pub(super) fn batches(&self, finish: ObjectId, slots: &[Value]) -> Vec<Value> {
        let Collection { stations, parts, .. } = self.collection(finish);
        let batch = |station: usize, partials: Vec<Value>| {
            [slots[station], Value::Long(partials.len() as i64)].into_iter().chain(partials)
        };
        let (mut waiting, mut sent) = (vec![Vec::new(); stations.len()], Vec::new());
        for (&(stage, station), &partial) in parts.iter().zip(&slots[stations.len()..]) {
            waiting[station].push(partial);
            if station > 0 && stage != Stage::Retired {
                sent.extend(batch(station, std::mem::take(&mut waiting[station])));
            }
        }
        batch(0, waiting.swap_remove(0)).chain(sent).collect()
    }

    pub(super) fn collection(&self, finish: ObjectId) -> &Collection {
        self.finish(finish).collection.as_ref().expect("the finish collects")
    }

    pub(super) fn collection_mut(&mut self, finish: ObjectId) -> &mut Collection {
        self.finish_mut(finish).collection.as_mut().expect("the finish collects")
    }

    /// The finish's own stands in where the library has moved without bringing a collector.
    fn station(&self, finish: ObjectId, place: u32) -> usize {
        self.collection(finish).stations.iter().position(|station| station.place == place).unwrap_or(0)
    }

    fn collector(&self, finish: ObjectId, station: usize) -> ObjectId {
        reference(self.heap[finish].slots[self.finish(finish).exceptions + station]).expect("a collector is an object")
    }

    fn first_part(&self, finish: ObjectId) -> usize {
        self.finish(finish).exceptions + self.collection(finish).stations.len()
    }

    fn add_part(&mut self, finish: ObjectId, stage: Stage, station: usize, partial: Value) {
        self.collection_mut(finish).parts.push((stage, station));
        self.add_to_finish(finish, self.heap[finish].slots.len(), partial);
    }

    fn take_left(&mut self, finish: ObjectId, station: usize) -> Option<Value> {
        let (first, Collection { stations, parts, .. }) = (self.first_part(finish), self.collection_mut(finish));
        stations[station].left = stations[station].left.checked_sub(1)?;
        let index = parts.iter().rposition(|part| *part == (Stage::Left, station)).expect("it was counted");
        parts.remove(index);
        self.step.is_structural = true;
        Some(self.heap[finish].slots.remove(first + index))
    }
}
