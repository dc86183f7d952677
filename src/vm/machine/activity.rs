//! Activities, and the table that keeps them in an order that does not depend on the schedule.

use super::clocks::Membership;
use super::collecting::Holding;
use super::event::Local;
use super::heap::{ObjectId, reference};
use super::races::Strand;
use super::time::Time;
use crate::vm::analysis::{Facts, Site};
use crate::vm::bytecode::{FunctionId, Op, Pc, Reg, Regs, Value, Variable, arithmetic};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

pub type ActivityId = u32;

const DEEPEST_CALL_STACK: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub function: FunctionId,
    /// In a caller, the instruction that made the call.
    pub pc: Pc,
    /// Where its registers start.
    pub base: u32,
}

/// An activity that stops does so before an instruction, which it runs again when it goes on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    #[default]
    Running,
    /// At a step whose order the search chooses.
    Poised,
    /// Out of fuel, or held back so that equal states meet first.
    Paused,
    /// In a `when`, until an atomic block ends.
    Sleeping,
    AwaitsStatic,
    AwaitsClock,
    AwaitsFinish,
    Done,
}

impl Status {
    pub const ALL: [Status; 8] = [
        Status::Running,
        Status::Poised,
        Status::Paused,
        Status::Sleeping,
        Status::AwaitsStatic,
        Status::AwaitsClock,
        Status::AwaitsFinish,
        Status::Done,
    ];

    /// Whether only a release, which tells it what the releaser knows, can get it going again.
    pub fn is_at_barrier(self) -> bool {
        matches!(self, Status::AwaitsClock | Status::AwaitsFinish)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Activity {
    pub status: Status,
    pub frames: SmallVec<[Frame; 2]>,
    pub registers: Vec<Value>,
    pub place: u32,
    /// The finish that waits for it; `None` for the one around `main`.
    pub governor: Option<ObjectId>,
    /// The finishes that it has entered and not left.
    pub finishes: SmallVec<[ObjectId; 2]>,
    pub clocks: SmallVec<[Membership; 2]>,
    /// The `at`s to another place that it is inside.
    pub remote_depth: u32,
    /// The `remote_depth` at which it first had to do with a clock.
    pub clock_table: Option<u32>,
    pub atomic_depth: u32,
    pub token: Value,
    pub thread: Value,
    pub is_daemon: bool,
    pub time: Time,
    /// Where its draws come from.
    pub lineage: u64,
    /// The static fields that it is initialising.
    pub initializing: Vec<u32>,
    /// The partial results that it folds its offers into.
    pub holdings: Vec<Holding>,
    pub strand: Strand,
    pub run: Run,
}

/// What an activity carries that is no part of a state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Run {
    pub id: ActivityId,
    /// How many activities the execution started before this one.
    pub ordinal: u32,
    /// The calls and loop iterations left before it pauses.
    pub fuel: i64,
    /// Whether others could act since it took the lock.
    pub is_block_split: bool,
    pub is_in_primitive: bool,
}

impl Activity {
    #[inline]
    pub fn frame(&self) -> &Frame {
        self.frames.last().expect("a live activity has a frame")
    }

    #[inline]
    pub fn frame_mut(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a live activity has a frame")
    }

    #[inline]
    pub fn get(&self, register: Reg) -> Value {
        self.registers[self.frame().base as usize + usize::from(register)]
    }

    #[inline]
    pub fn set(&mut self, register: Reg, value: Value) {
        let base = self.frame().base as usize;
        self.registers[base + usize::from(register)] = value;
    }

    #[inline]
    pub fn range(&self, registers: Regs) -> std::ops::Range<usize> {
        let first = self.frame().base as usize + usize::from(registers.first);
        first..first + usize::from(registers.count)
    }

    pub fn op(&self, facts: &Facts<'_>) -> Op {
        facts.body(self.frame().function).whole[self.frame().pc as usize]
    }

    /// Starts a frame whose arguments are the registers from `base` on.
    #[inline]
    pub fn enter(&mut self, facts: &Facts<'_>, function: FunctionId, base: usize) {
        let callee = &facts.program.functions[function.0 as usize];
        self.registers.resize(base + usize::from(callee.registers.max(callee.parameters)), Value::Null);
        self.frames.push(Frame { function, pc: 0, base: base as u32 });
    }

    #[inline]
    pub fn leave(&mut self) {
        self.registers.truncate(self.frame().base as usize);
        self.frames.pop();
    }

    /// Where it is in the user's code, if it is there at all.
    pub fn site(&self, facts: &Facts<'_>) -> Site {
        let frame = self.users_depth(facts).map_or(self.frame(), |depth| &self.frames[depth]);
        facts.site(frame.function, frame.pc)
    }

    pub fn users_depth(&self, facts: &Facts<'_>) -> Option<usize> {
        self.frames.iter().rposition(|frame| !facts.program.functions[frame.function.0 as usize].is_library)
    }

    /// The variables in scope at its site.
    pub fn locals(&self, facts: &Facts<'_>) -> Vec<(Local, Value)> {
        let Some(depth) = self.users_depth(facts) else { return Vec::new() };
        let Frame { function, pc, base } = self.frames[depth];
        let variables = facts.program.functions[function.0 as usize].variables.iter().enumerate();
        let value = |variable: &Variable| {
            let value = self.registers[base as usize + usize::from(variable.register)];
            variable.shown_as.map_or(value, |to| arithmetic::convert(to, value))
        };
        let in_scope = variables.filter(|(_, variable)| variable.scope.contains(&pc));
        in_scope.map(|(index, variable)| (Local { depth, function, index }, value(variable))).collect()
    }

    /// Its places in the user's code, the innermost first.
    pub fn call_stack(&self, facts: &Facts<'_>) -> Vec<Site> {
        let is_shown = |frame: &&Frame| {
            let function = &facts.program.functions[frame.function.0 as usize];
            !function.is_library && !function.is_plumbing
        };
        let frames = self.frames.iter().rev().filter(is_shown).take(DEEPEST_CALL_STACK);
        frames.map(|frame| facts.site(frame.function, frame.pc)).collect()
    }

    /// The function of the library that it is in on the user's behalf, and its first argument.
    pub fn library_call(&self, facts: &Facts<'_>) -> Option<(FunctionId, Value)> {
        let function = |frame: &Frame| &facts.program.functions[frame.function.0 as usize];
        let in_library = self.frames.iter().rev().take_while(|frame| function(frame).is_library);
        let frame = in_library.filter(|frame| !function(frame).is_plumbing).last()?;
        let first = (function(frame).parameters > 0).then(|| self.registers[frame.base as usize]);
        Some((frame.function, first.unwrap_or_default()))
    }

    pub fn innermost_finish(&self) -> Option<ObjectId> {
        self.finishes.last().copied().or(self.governor)
    }

    pub fn frame_registers(&self, depth: usize) -> std::ops::Range<usize> {
        self.frames[depth].base as usize
            ..self.frames.get(depth + 1).map_or(self.registers.len(), |next| next.base as usize)
    }

    pub fn fill_dead_registers(&mut self, facts: &Facts<'_>, filler: Value) {
        for depth in 0..self.frames.len() {
            let Frame { function, pc, .. } = self.frames[depth];
            let (body, is_top, range) =
                (facts.body(function), depth + 1 == self.frames.len(), self.frame_registers(depth));
            for (value, register) in self.registers[range].iter_mut().zip(0..=Reg::MAX) {
                if *value != filler
                    && !if is_top { body.is_live(pc, register) } else { body.is_live_across(pc, register) }
                {
                    *value = filler;
                }
            }
        }
    }

    pub fn roots(&self) -> impl Iterator<Item = ObjectId> {
        let partials = self.holdings.iter().flat_map(|holding| &holding.partial);
        let values = self
            .registers
            .iter()
            .chain([&self.token, &self.thread])
            .chain(partials)
            .filter_map(|value| reference(*value));
        let clocks = self.clocks.iter().map(|membership| membership.clock);
        values.chain(self.governor).chain(self.finishes.iter().copied()).chain(clocks)
    }
}

#[derive(Clone, Copy)]
struct Neighbours {
    before: Option<ActivityId>,
    after: Option<ActivityId>,
}

/// A child stands just before its parent, so the order is that of the tree of spawns.
#[derive(Default)]
pub struct Activities {
    table: Vec<Activity>,
    neighbours: Vec<Neighbours>,
    first: Option<ActivityId>,
    free: Vec<ActivityId>,
}

impl Activities {
    pub fn clear(&mut self) {
        self.table.clear();
        self.neighbours.clear();
        self.free.clear();
        self.first = None;
    }

    pub fn count(&self) -> usize {
        self.table.len() - self.free.len()
    }

    /// Adds an activity at the end of a table from which none was removed.
    pub fn push(&mut self, activity: Activity) -> ActivityId {
        let before = (self.table.len() as ActivityId).checked_sub(1);
        self.insert(activity, Neighbours { before, after: None })
    }

    pub fn insert_before(&mut self, parent: ActivityId, child: Activity) -> ActivityId {
        self.insert(child, Neighbours { before: self.neighbours[parent as usize].before, after: Some(parent) })
    }

    fn insert(&mut self, activity: Activity, neighbours: Neighbours) -> ActivityId {
        let id = match self.free.pop() {
            Some(id) => {
                (self.table[id as usize], self.neighbours[id as usize]) = (activity, neighbours);
                id
            }
            None => {
                self.table.push(activity);
                self.neighbours.push(neighbours);
                self.table.len() as ActivityId - 1
            }
        };
        self[id].run.id = id;
        self.link(neighbours.before, Some(id));
        self.link(Some(id), neighbours.after);
        id
    }

    pub fn remove(&mut self, id: ActivityId) {
        let Neighbours { before, after } = self.neighbours[id as usize];
        self.link(before, after);
        self.free.push(id);
    }

    fn link(&mut self, before: Option<ActivityId>, after: Option<ActivityId>) {
        match before {
            Some(before) => self.neighbours[before as usize].after = after,
            None => self.first = after,
        }
        if let Some(after) = after {
            self.neighbours[after as usize].before = before;
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = ActivityId> {
        std::iter::successors(self.first, |&id| self.neighbours[id as usize].after)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Activity> {
        self.ids().map(|id| &self[id])
    }
}

impl std::ops::Index<ActivityId> for Activities {
    type Output = Activity;

    fn index(&self, id: ActivityId) -> &Activity {
        &self.table[id as usize]
    }
}

impl std::ops::IndexMut<ActivityId> for Activities {
    fn index_mut(&mut self, id: ActivityId) -> &mut Activity {
        &mut self.table[id as usize]
    }
}
