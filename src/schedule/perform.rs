//! Runs a schedule that need not fit the execution exactly.
//!
//! A turn that finds its activity blocked is made up for at that activity's next turn. When the
//! turns are over and nothing has failed, the activities run on one after the other.

use super::Schedule;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// So that a polling loop lets the others run.
const STEPS_OF_A_FREE_TURN: u64 = 256;
/// After its turns, an execution may run on for as long again, and for this many steps more.
const SPARE_STEPS: u64 = 100_000;
const MOST_WAYS: usize = 1 << 24;

/// An unreduced execution that is watched for one failure.
pub trait Stage {
    /// The most alternatives that one activity has at one step.
    const WAYS: u32 = 1;

    /// Takes the next step of an activity that was started, if it has one, and pays for the attempt.
    fn take(&mut self, ordinal: u32, way: u32, allowance: &mut Allowance) -> bool;

    /// How many activities were started, the first included.
    fn started(&self) -> u32;

    fn has_failed(&mut self, moment: Moment) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    /// Also before the first.
    AfterStep,
    AfterTurns,
    /// No activity can move.
    Standstill,
}

/// How much work is left, in units of about one cheap step.
#[derive(Clone, Copy, Debug)]
pub struct Allowance(pub u64);

impl Allowance {
    pub const ENDLESS: Allowance = Allowance(u64::MAX);

    /// Says whether any is left.
    pub fn pay(&mut self, work: u64) -> bool {
        self.0 = self.0.saturating_sub(work);
        self.0 > 0
    }
}

/// An activity by its place in the tree of spawns, which no reordering of steps changes.
pub(super) type Role = u32;

#[derive(Default)]
pub(super) struct Roles(FxHashMap<(Role, u32), Role>);

impl Roles {
    fn child(&mut self, parent: Role, nth: u32) -> Role {
        let fresh = self.0.len() as Role + 1;
        *self.0.entry((parent, nth)).or_insert(fresh)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Turn {
    pub actor: u32,
    pub steps: u64,
}

/// The way that an actor goes at its step of this number, unless that is the first way.
pub(super) type Ways = FxHashMap<(u32, u64), u32>;

pub(super) struct Script<'a> {
    pub turns: Vec<Turn>,
    pub ways: Cow<'a, Ways>,
    /// Otherwise its actors are ordinals.
    pub has_roles: bool,
    /// No failure is looked for before this many steps were taken.
    pub unwatched_steps: u64,
}

impl Script<'_> {
    /// `None` for a schedule that no execution of a useful length has.
    pub fn of<S: Stage>(schedule: &Schedule) -> Option<Script<'static>> {
        let (mut turns, mut ways, mut counts) = (Vec::new(), Ways::default(), FxHashMap::<u32, u64>::default());
        for &(choice, times) in schedule.runs() {
            let (actor, way, steps) = (choice / S::WAYS, choice % S::WAYS, u64::from(times));
            let count = counts.entry(actor).or_default();
            if way > 0 {
                (ways.len() + times as usize <= MOST_WAYS).then_some(())?;
                ways.extend((*count..*count + steps).map(|nth| ((actor, nth), way)));
            }
            *count += steps;
            turns.push(Turn { actor, steps });
        }
        Some(Script { turns, ways: Cow::Owned(ways), has_roles: false, unwatched_steps: 0 })
    }
}

/// An execution that failed.
#[derive(Default)]
pub(super) struct Performance {
    pub schedule: Schedule,
    /// These two are in terms of roles.
    pub turns: Vec<Turn>,
    pub ways: Ways,
    /// For each ordinal.
    pub roles: Vec<Role>,
}

/// A stage that has failed, and the schedule by which it did, which is as near to `schedule` as it can be.
pub fn follow<S: Stage>(stage: impl Fn() -> S, schedule: &Schedule) -> Option<(S, Schedule)> {
    // A schedule may pass one failure on its way to another, so the first try overlooks early ones.
    [schedule.steps(), 0].into_iter().find_map(|unwatched_steps| {
        let (mut stage, mut allowance) = (stage(), Allowance::ENDLESS);
        let script = Script { unwatched_steps, ..Script::of::<S>(schedule)? };
        let performance = perform(&mut stage, &script, &mut Roles::default(), &mut allowance)?;
        Some((stage, performance.schedule))
    })
}

pub(super) fn perform<S: Stage>(
    stage: &mut S,
    script: &Script<'_>,
    roles: &mut Roles,
    allowance: &mut Allowance,
) -> Option<Performance> {
    let mut performer = Performer {
        stage,
        script,
        roles,
        allowance,
        players: vec![Player::default()],
        ordinals: FxHashMap::from_iter([(0, 0)]),
        performance: Performance::default(),
    };
    match performer.play() {
        Err(Over::Failed) => {
            let roles = performer.players.iter().map(|player| player.role).collect();
            Some(Performance { roles, ..performer.performance })
        }
        Err(Over::Spent) | Ok(()) => None,
    }
}

enum Over {
    Failed,
    Spent,
}

#[derive(Default)]
struct Player {
    role: Role,
    children: u32,
    steps: u64,
}

struct Performer<'a, S> {
    stage: &'a mut S,
    script: &'a Script<'a>,
    roles: &'a mut Roles,
    allowance: &'a mut Allowance,
    /// For each ordinal.
    players: Vec<Player>,
    /// For each actor that was started.
    ordinals: FxHashMap<u32, u32>,
    performance: Performance,
}

impl<S: Stage> Performer<'_, S> {
    fn play(&mut self) -> Result<(), Over> {
        self.look(Moment::AfterStep)?;
        let mut owed = FxHashMap::<u32, u64>::default();
        for &Turn { actor, steps } in &self.script.turns {
            let owed = owed.entry(actor).or_default();
            *owed += steps;
            if let Some(&ordinal) = self.ordinals.get(&actor) {
                *owed -= self.run(ordinal, *owed)?;
            }
        }
        self.look(Moment::AfterTurns)?;
        let latest = self.performance.schedule.runs().last().map_or(0, |(choice, _)| choice / S::WAYS);
        self.run(latest, STEPS_OF_A_FREE_TURN)?;
        let most_steps = 2 * self.performance.schedule.steps() + SPARE_STEPS;
        while self.free_round()? {
            (self.performance.schedule.steps() < most_steps).then_some(()).ok_or(Over::Spent)?;
        }
        self.look(Moment::Standstill)
    }

    /// Says whether anybody moved.
    fn free_round(&mut self) -> Result<bool, Over> {
        let (mut ordinal, mut steps) = (0, 0);
        while ordinal < self.stage.started() {
            steps += self.run(ordinal, STEPS_OF_A_FREE_TURN)?;
            ordinal += 1;
        }
        Ok(steps > 0)
    }

    /// Gives the number of steps that the activity could take.
    fn run(&mut self, ordinal: u32, steps: u64) -> Result<u64, Over> {
        for taken in 0..steps {
            let player = &self.players[ordinal as usize];
            let actor = if self.script.has_roles { player.role } else { ordinal };
            let way = if S::WAYS > 1 { self.script.ways.get(&(actor, player.steps)).copied().unwrap_or(0) } else { 0 };
            let has_moved = self.stage.take(ordinal, way, self.allowance);
            if self.allowance.0 == 0 {
                return Err(Over::Spent);
            } else if !has_moved {
                return Ok(taken);
            }
            self.record(ordinal, way);
            self.look(Moment::AfterStep)?;
        }
        Ok(steps)
    }

    fn record(&mut self, ordinal: u32, way: u32) {
        let Performance { schedule, turns, ways, roles: _ } = &mut self.performance;
        let player = &mut self.players[ordinal as usize];
        let role = player.role;
        schedule.push(ordinal * S::WAYS + way, 1);
        ways.extend((way > 0).then_some(((role, player.steps), way)));
        player.steps += 1;
        match turns.last_mut() {
            Some(turn) if turn.actor == role => turn.steps += 1,
            _ => turns.push(Turn { actor: role, steps: 1 }),
        }
        for child in self.players.len() as u32..self.stage.started() {
            let parent = &mut self.players[ordinal as usize];
            parent.children += 1;
            let role = self.roles.child(role, parent.children);
            self.ordinals.insert(if self.script.has_roles { role } else { child }, child);
            self.players.push(Player { role, ..Player::default() });
        }
    }

    fn look(&mut self, moment: Moment) -> Result<(), Over> {
        let is_watched =
            moment != Moment::AfterStep || self.performance.schedule.steps() >= self.script.unwatched_steps;
        if is_watched && self.stage.has_failed(moment) { Err(Over::Failed) } else { Ok(()) }
    }
}
