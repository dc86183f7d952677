//! Runs bytecode.
//!
//! A *visible* step is a synchronisation or an access to a shared mutable location. Some visible
//! steps are *choices*, as the [`Grain`] decides: an activity stops before them, and the search
//! says who goes next. Everything else runs at once, until every activity has stopped.

mod access;
mod activity;
mod atomic;
mod calls;
mod chance;
mod clocks;
mod collecting;
mod copies;
mod event;
mod finish;
mod grain;
mod heap;
mod interpret;
mod knowledge;
mod offer_orders;
mod quick;
mod races;
mod reducers;
mod rounds;
mod stalls;
mod statics;
mod threads;
mod time;
mod timeouts;
mod values;
mod watching;
mod witness;

pub use access::{Access, Location, Seen, Use};
pub use activity::{Activities, Activity, ActivityId, Frame, Run, Status};
pub use clocks::{Clock, Membership, Stuck};
pub use collecting::Holding;
pub use event::{Event, Local, LogEntry, Phase};
pub use finish::Finish;
pub use grain::{Grain, Refinement};
pub use heap::{Heap, Object, ObjectId, Shape, reference};
pub use knowledge::{Epoch, Part};
pub use offer_orders::MOST_ORDERED_OFFERERS;
pub use races::{Races, Stamp};
pub use rounds::Rounds;
pub use statics::Static;
pub use threads::{Presence, may_end};
pub use time::Time;
pub use witness::Plan;

use super::analysis::{Facts, Site};
use super::bytecode::{FunctionId, Pc, Value};
use super::settings::Settings;
use crate::model::Kind;
use crate::search::{Budget, Fault, Obstacle};
use crate::source::Diagnostic;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// The calls and loop iterations that an activity of a small state gets in one step.
pub const LEAST_FUEL: i64 = 10_080;

pub struct Machine<'a> {
    pub facts: &'a Facts<'a>,
    pub settings: &'a Settings,
    pub grain: &'a Grain,
    pub heap: Heap,
    pub activities: Activities,
    /// For each place, one for each static field.
    pub statics: Vec<Static>,
    pub exit_code: i32,
    /// What was printed, if that is watched.
    pub output: Vec<u16>,
    /// The objects with an observed variable.
    pub observed: Vec<ObjectId>,
    pub races: Races,
    pub census: Census,
    pub step: Step,
    pub watch: Watch,
    pub witness: witness::Witness,
    /// The last runs first.
    ready: Vec<ActivityId>,
    since_poll: u32,
}

/// Counts that follow from the activities.
#[derive(Default)]
pub struct Census {
    /// The activities that are not at a barrier. While there is one, all that will ever happen is
    /// ordered after what it does now.
    pub agents: usize,
    /// Stands for activities that were left out of the machine.
    pub absent: usize,
    pub locked_places: Vec<u32>,
    pub sleepers: Vec<ActivityId>,
    pub static_waiters: Vec<ActivityId>,
    pub started: u32,
    most_at_once: usize,
}

/// What happened since the machine was last set up.
#[derive(Default)]
pub struct Step {
    /// Lets the running activity past one choice.
    has_permit: bool,
    began_with_choice: bool,
    guard: atomic::Guard,
    timing: timeouts::Timing,
    /// The chosen activity could not move.
    pub is_stalled: bool,
    /// A field or an element of a shared object refers to another object than before.
    pub has_relinked: bool,
    /// Something else changed that other activities' parts of the state depend on.
    pub is_structural: bool,
    /// The activity used a clock or a finish.
    pub has_synchronised: bool,
    /// An atomic block ended, which wakes those that sleep in a `when`.
    pub has_ended_block: bool,
    /// It added to a collecting finish, whose contents depend on the order even if its result does not.
    pub has_offered: bool,
    /// The clocks and finishes that an absent activity was taken to hold up.
    pub barriers: Vec<ObjectId>,
    pub visible_steps: u64,
    pub failures: Vec<Failure>,
    pub assumptions: BTreeSet<Assumption>,
}

/// What the machine's user wants to be told.
#[derive(Default)]
pub struct Watch {
    pub accesses: Option<access::Accesses>,
    /// Each time that an activity stops.
    pub stops: Option<Vec<Stopover>>,
    pub log: Option<Vec<LogEntry>>,
    pub logs_locals: bool,
    /// Only some schedules are taken, so there are never too many orders of offers.
    pub samples: bool,
    /// The machine runs on after a stalled choice, so a guard that initialises a static field has an effect.
    pub keeps_stalls: bool,
    /// Report races as events, and go on.
    pub observes_races: bool,
    /// Activities stop at every choice, even the last one alive, and a joiner never pauses.
    pub trial: Option<Variation>,
    pub rounds: Option<Rounds>,
    /// By their births, the threads of this round that its first activity has not joined.
    unjoined: rustc_hash::FxHashSet<u64>,
    pub stalls: Option<Box<stalls::Stalls>>,
    pub footsteps: Option<Footsteps>,
}

/// Every instruction that runs. The machine halts when there are too many.
pub struct Footsteps {
    pub taken: Vec<(FunctionId, Pc)>,
    pub most: usize,
}

/// Ways to run a step that must make no difference to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variation {
    Usual,
    /// A child runs before its parent goes on.
    ChildrenFirst,
    /// Those that an activity started or woke run in the opposite order.
    LastFirst,
    /// Dead registers hold this value.
    Junk(bool),
}

#[derive(Clone, Copy, Debug)]
pub struct Stopover {
    pub id: ActivityId,
    pub ordinal: u32,
    /// Of all activities so far. Absent if another activity has paused this one.
    pub visible_steps: Option<u64>,
}

/// An exception that reached the finish around `main`.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    pub kind: Kind,
    /// Without its `MultipleExceptions` wrappers.
    pub exception: ObjectId,
    pub site: Site,
    pub visible_steps: u64,
}

impl Failure {
    pub fn fault(&self, facts: &Facts<'_>) -> Fault {
        Fault::new(self.kind, vec![facts.span(self.site)])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Assumption {
    Literal(u32),
    IdentityHashes,
    OffersCommute,
    ReducerOnlyComputes,
    AnyCopyOfReducer,
    ClocksNeedNoLock,
    /// Known to be false, so a search that makes it is not complete.
    SomeOrdersOnly(Site),
    TimeOutsComeLast,
    HeldTime(Site),
    /// These only say what has happened in some execution. The last two have the site of an exception.
    Expired(Site),
    Kept(Site),
    Asked(Site),
}

/// Why the whole machine cannot go on.
#[derive(Clone, Debug)]
pub enum Halt {
    Race(Site, Refinement),
    Refine(Refinement),
    Obstacle(Obstacle),
    OutOfBudget,
    /// The witness cannot vouch for other schedules.
    Unproved,
}

/// Why an instruction did not lead to the next.
enum Stop {
    /// It called, returned, jumped or threw.
    Jumped,
    /// The activity has its new status.
    Yielded,
    Halted(Box<Halt>),
}

type Flow<T = ()> = Result<T, Stop>;

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Stop {
        Stop::Halted(Box::new(halt))
    }
}

impl<'a> Machine<'a> {
    pub fn new(facts: &'a Facts<'a>, settings: &'a Settings, grain: &'a Grain) -> Machine<'a> {
        Machine {
            facts,
            settings,
            grain,
            heap: Heap::default(),
            activities: Activities::default(),
            statics: vec![Static::Unset; settings.places as usize * facts.program.statics.len()],
            exit_code: 0,
            output: Vec::new(),
            observed: Vec::new(),
            races: Races::default(),
            census: Census::default(),
            step: Step::default(),
            watch: Watch::default(),
            witness: Default::default(),
            ready: Vec::new(),
            since_poll: 0,
        }
    }

    pub fn clear(&mut self) {
        let Machine {
            facts: _,
            settings: _,
            grain: _,
            heap,
            activities,
            statics,
            exit_code,
            output,
            observed,
            races,
            census,
            step,
            watch,
            witness,
            ready,
            since_poll: _,
        } = self;
        heap.clear();
        activities.clear();
        statics.fill(Static::Unset);
        output.clear();
        observed.clear();
        ready.clear();
        witness.stop();
        (*exit_code, *races, *census, *step, *watch) = Default::default();
    }

    /// Sets up `main`, paused before its first instruction.
    pub fn boot(&mut self) {
        self.clear();
        let program = self.facts.program;
        let arguments =
            self.settings.arguments.iter().map(|text| self.new_text(text.encode_utf16().collect())).collect();
        let rail =
            self.heap.allocate(Object::new(program.argument_rail_class, Site::default(), Shape::Rail, arguments));
        let mut main = Activity { status: Status::Paused, registers: vec![Value::Ref(rail)], ..Activity::default() };
        main.lineage = if self.facts.may_draw(program.entry) { chance::FIRST_LINEAGE } else { chance::NO_LINEAGE };
        main.enter(self.facts, program.entry, 0);
        self.activities.push(main);
        (self.census.agents, self.census.started) = (1, 1);
    }

    /// Takes the step at which `id` is poised, and runs it until it stops. Others stay where they are.
    pub fn choose(&mut self, id: ActivityId, budget: &Budget) -> Result<(), Halt> {
        (self.step.has_permit, self.step.began_with_choice) = (true, true);
        self.run_or_expire(id, budget)
    }

    pub fn resume_paused(&mut self) {
        let paused = self.activities.ids().filter(|&id| self.activities[id].status == Status::Paused);
        self.ready.extend(paused);
        self.ready.reverse();
    }

    /// Runs until every activity has stopped.
    pub fn run_ready(&mut self, budget: &Budget) -> Result<(), Halt> {
        while let Some(id) = self.next_ready() {
            self.run(id, budget)?;
        }
        Ok(())
    }

    /// Takes from the queue the activity that has to `run` next.
    pub fn next_ready(&mut self) -> Option<ActivityId> {
        self.ready.pop()
    }

    /// Runs `id` through at most one visible step of the finest grain, and on to its next.
    pub fn single_step(&mut self, id: ActivityId, budget: &Budget) -> Result<(), Halt> {
        self.step.has_permit = true;
        self.activities[id].run.fuel = LEAST_FUEL;
        let result = self.run_or_expire(id, budget);
        self.ready.clear();
        result
    }

    /// After single steps, runs those that were started, woken or paused on to their next visible steps.
    pub fn catch_up(&mut self, budget: &Budget) -> Result<(), Halt> {
        self.step.has_permit = false;
        self.ready = self
            .activities
            .ids()
            .filter(|&id| matches!(self.activities[id].status, Status::Running | Status::Paused))
            .collect();
        self.ready.iter().for_each(|&id| self.activities[id].run.fuel = LEAST_FUEL);
        self.run_ready(budget)
    }

    /// What is wrong, if no activity can move.
    pub fn final_fault(&self) -> Option<Fault> {
        if self.may_end() {
            return (self.exit_code != 0).then(|| Fault::new(Kind::ExitCode, Vec::new()));
        }
        let places = self.activities.iter().map(|activity| self.facts.span(activity.site(self.facts)));
        Some(Fault::new(Kind::Deadlock, places.collect()))
    }

    /// Runs `id` until it stops.
    pub fn run(&mut self, id: ActivityId, budget: &Budget) -> Result<(), Halt> {
        let mut activity = std::mem::take(&mut self.activities[id]);
        let already_ready = self.ready.len();
        activity.status = Status::Running;
        let result = self.interpret(&mut activity, budget);
        // Those that it started or woke run next, in order: depth first keeps few activities alive.
        if self.watch.trial != Some(Variation::LastFirst) {
            self.ready[already_ready..].reverse();
        }
        self.note_stop(activity.run, Some(self.step.visible_steps));
        activity.run.is_block_split = activity.atomic_depth > 0;
        // Only a block that others can hold up, or a guard with an effect, can tell whether clocks take its lock.
        let can_tell = activity.run.is_block_split || activity.status == Status::Sleeping;
        if can_tell && self.facts.has_clocks && self.watch.log.is_none() {
            self.step.assumptions.insert(Assumption::ClocksNeedNoLock);
        }
        if activity.status.is_at_barrier() || activity.status == Status::Done {
            self.census.agents -= 1;
        }
        match activity.status {
            Status::Done => self.activities.remove(id),
            _ => self.activities[id] = activity,
        }
        result
    }

    fn note_stop(&mut self, Run { id, ordinal, .. }: Run, visible_steps: Option<u64>) {
        if let Some(stops) = &mut self.watch.stops {
            stops.push(Stopover { id, ordinal, visible_steps });
        }
    }

    fn wake(&mut self, id: ActivityId) {
        let was = std::mem::replace(&mut self.activities[id].status, Status::Running);
        self.census.agents += usize::from(was.is_at_barrier());
        self.ready.push(id);
    }

    fn is_alone(&self) -> bool {
        self.census.agents + self.census.absent == 1 && !self.witness.has_queues()
    }

    /// Stands before every visible step. `orders` says whether its order among other activities'
    /// steps can matter in a program without races.
    #[inline]
    fn gate(&mut self, activity: &mut Activity, orders: bool) -> Flow {
        if activity.run.is_in_primitive {
            return Ok(());
        }
        let has_company = self.activities.count() + self.census.absent > 1
            || self.watch.trial.is_some()
            // The end of the program may cut a daemon short, which only a result can show.
            || activity.is_daemon && self.settings.watching.has_results();
        if orders {
            self.refuse_uncontended_initializer(activity)?;
        }
        if self.witness.is_on {
            if orders {
                self.witness_choice(activity)?;
            }
        } else if (!self.grain.merges || orders && has_company) && !std::mem::take(&mut self.step.has_permit) {
            return stop(activity, Status::Poised);
        } else if orders {
            self.races.settle(&mut activity.strand);
        }
        self.step.visible_steps += 1;
        Ok(())
    }

    #[inline]
    fn note(&mut self, activity: &Activity, event: impl FnOnce() -> Event) {
        if let Some(log) = &mut self.watch.log {
            log.push(LogEntry {
                id: activity.run.id,
                ordinal: activity.run.ordinal,
                site: activity.site(self.facts),
                is_atomic: activity.atomic_depth > 0 || activity.run.is_in_primitive,
                event: event(),
                locals: if self.watch.logs_locals { activity.locals(self.facts) } else { Vec::new() },
                stack: if self.watch.logs_locals && self.facts.has_threads {
                    activity.call_stack(self.facts)
                } else {
                    Vec::new()
                },
            });
        }
    }

    fn bound(&self, activity: &Activity, message: String) -> Stop {
        Halt::Obstacle(Obstacle::Bound(Diagnostic::at(self.facts.span(activity.site(self.facts)), message))).into()
    }

    fn unsupported(&self, activity: &Activity, feature: String) -> Stop {
        Halt::Obstacle(Obstacle::Unsupported(Diagnostic::at(self.facts.span(activity.site(self.facts)), feature)))
            .into()
    }

    /// `running` is the activity that is out of the table, if any.
    pub fn collect_garbage(&mut self, running: Option<&Activity>) {
        let activities = self.activities.iter().chain(running).flat_map(Activity::roots);
        let exceptions = self.step.failures.iter().map(|failure| failure.exception);
        self.heap
            .collect(activities.chain(self.static_roots()).chain(exceptions).chain(self.witness.roots()).collect());
    }
}

fn stop<T>(activity: &mut Activity, status: Status) -> Flow<T> {
    activity.status = status;
    Err(Stop::Yielded)
}
