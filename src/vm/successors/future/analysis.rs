//! Constant propagation through the frames of an activity and the functions that they call.

use super::domain::{Abstract, Context, Exits, Nesting};
use super::{ANY_ELEMENT, ANY_OBJECT, Future, Stage, Steady, signature};
use crate::vm::analysis::{Body, Summary, result_register};
use crate::vm::bytecode::{FunctionId, Pc, Reg, Value};
use crate::vm::machine::{Access, Activity, Machine, ObjectId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Beyond these, the future is taken to conflict with everything.
const MOST_INSTRUCTIONS: u32 = 200_000;
const MOST_NESTED_CALLS: usize = 100;
/// Where there are summaries, they stand for the calls beyond these.
const INSTRUCTIONS_BEFORE_SUMMARIES: u32 = 2000;
const NESTED_CALLS_BEFORE_SUMMARIES: usize = 8;

/// The analysis ran out of room.
pub struct TooLong;

pub struct Analysis<'m, 'a> {
    pub machine: &'m Machine<'a>,
    pub steady: &'m [Steady],
    pub thread: Value,
    /// The activity's clocks, then its finishes.
    pub barriers: Vec<ObjectId>,
    pub clock_count: usize,
    /// Whether the return from an `at` can take its present clocks from it.
    pub may_lose_clocks: bool,
    /// By the barriers passed. `None` stands for something unruly.
    pub found: FxHashSet<(u64, Option<Access>)>,
    /// What is accessed in objects that are not known, by the numbers of the fields.
    pub anywhere: Summary,
    instructions: u32,
    active: Vec<FunctionId>,
    calls: FxHashMap<(FunctionId, Context), Vec<Followed>>,
}

/// The arguments of a call, and its exits unless it is being followed now.
type Followed = (Vec<Abstract>, Option<Exits>);

/// The work on one call of one function.
pub struct Walk<'m, 'a> {
    pub body: &'m Body<'a>,
    pub exits: Exits,
    seen: FxHashMap<(Pc, Context), Vec<Abstract>>,
    pending: Vec<(Pc, Context)>,
}

impl<'m, 'a> Walk<'m, 'a> {
    fn new(body: &'m Body<'a>) -> Self {
        Walk { body, exits: Exits::default(), seen: FxHashMap::default(), pending: Vec::new() }
    }

    pub fn go_to(&mut self, pc: Pc, context: Context, registers: &[Abstract]) {
        let live = registers
            .iter()
            .zip(0..=Reg::MAX)
            .map(|(&value, at)| if self.body.is_live(pc, at) { value } else { Abstract::Any });
        let is_new = match self.seen.get_mut(&(pc, context)) {
            Some(known) => known.iter_mut().zip(live).fold(false, |is_new, (known, value)| known.widen(value) | is_new),
            None => self.seen.insert((pc, context), live.collect()).is_none(),
        };
        if is_new {
            self.pending.push((pc, context));
        }
    }

    pub fn throw(&mut self, pc: Pc, context: Context, registers: &mut [Abstract]) {
        match self.body.handler(pc).copied() {
            Some(handler) => {
                self.go_to_with(handler.target, context, registers, Some((handler.exception, Abstract::Any)))
            }
            None => self.exits.add_throw(context),
        }
    }

    /// Goes on from the call at `pc`.
    pub fn resume(&mut self, pc: Pc, exits: &Exits, registers: &mut [Abstract]) {
        let result = result_register(&self.body.whole[pc as usize]);
        for &(context, value) in &exits.returns {
            self.go_to_with(pc + 1, context, registers, result.map(|result| (result, value)));
        }
        exits.throws.iter().for_each(|&context| self.throw(pc, context, registers));
    }

    fn go_to_with(
        &mut self,
        pc: Pc,
        context: Context,
        registers: &mut [Abstract],
        assignment: Option<(Reg, Abstract)>,
    ) {
        let saved = assignment.map(|(at, value)| (at, std::mem::replace(&mut registers[usize::from(at)], value)));
        self.go_to(pc, context, registers);
        saved.into_iter().for_each(|(at, value)| registers[usize::from(at)] = value);
    }
}

pub fn analyse(machine: &Machine<'_>, activity: &Activity, steady: &[Steady]) -> Future {
    let clocks = activity.clocks.iter().map(|member| member.clock);
    let mut analysis = Analysis {
        machine,
        steady,
        thread: activity.thread,
        barriers: clocks.chain(activity.finishes.iter().copied()).collect(),
        clock_count: activity.clocks.len(),
        may_lose_clocks: activity.clock_table.is_some_and(|depth| depth > 0),
        found: FxHashSet::default(),
        anywhere: Summary::default(),
        instructions: 0,
        active: Vec::new(),
        calls: FxHashMap::default(),
    };
    let Ok(exits) = analysis.follow_frames(activity) else {
        return Future {
            stages: vec![Stage { is_unruly: true, ..Stage::default() }],
            can_end: false,
            signature: u64::MAX,
        };
    };
    analysis.note_accesses_anywhere();
    let mut found: Vec<_> = analysis.found.into_iter().collect();
    found.sort_unstable();
    let stage = |found: &[(u64, Option<Access>)]| {
        let passed = analysis.barriers.iter().enumerate().filter(|(index, _)| found[0].0 & bit(*index) != 0);
        let accesses: Vec<Access> = found.iter().filter_map(|(_, access)| *access).collect();
        Stage {
            barriers: passed.map(|(_, &barrier)| barrier).filter(|&barrier| barrier < machine.heap.pinned).collect(),
            has_wildcards: accesses
                .iter()
                .any(|access| access.location.object == ANY_OBJECT || access.location.slot == ANY_ELEMENT),
            accesses,
            is_unruly: found[0].1.is_none(),
        }
    };
    let stages: Vec<Stage> = found.chunk_by(|a, b| a.0 == b.0).map(stage).collect();
    let bits =
        |stage: &Stage| if stage.is_unruly || stage.has_wildcards { u64::MAX } else { signature(&stage.accesses) };
    Future {
        signature: stages.iter().fold(0, |all, stage| all | bits(stage)),
        stages,
        can_end: !exits.returns.is_empty(),
    }
}

/// Barriers beyond the 64th have no bit, and so never count as passed.
pub fn bit(index: usize) -> u64 {
    if index < 64 { 1 << index } else { 0 }
}

impl<'m, 'a> Analysis<'m, 'a> {
    fn follow_frames(&mut self, activity: &Activity) -> Result<Exits, TooLong> {
        let nesting = Nesting { old_finishes: activity.finishes.len() as u32, ..Nesting::default() };
        let mut context = Context { place: Some(activity.place), nesting, ..Context::default() };
        for (index, member) in activity.clocks.iter().enumerate() {
            context.held |= bit(index);
            context.behind |= if member.phase < self.machine.clock(member.clock).phase { bit(index) } else { 0 };
        }
        let mut exits = None;
        for (depth, frame) in activity.frames.iter().enumerate().rev() {
            let mut registers: Vec<_> =
                activity.registers[activity.frame_registers(depth)].iter().map(|&value| Abstract::of(value)).collect();
            let mut walk = Walk::new(self.machine.facts.body(frame.function));
            match &exits {
                None => walk.go_to(frame.pc, context, &registers),
                Some(exits) => walk.resume(frame.pc, exits, &mut registers),
            }
            exits = Some(self.finish_walk(walk)?);
        }
        Ok(exits.unwrap_or_default())
    }

    fn finish_walk(&mut self, mut walk: Walk<'m, 'a>) -> Result<Exits, TooLong> {
        while let Some((mut pc, mut context)) = walk.pending.pop() {
            let mut registers = walk.seen[&(pc, context)].clone();
            loop {
                self.instructions += 1;
                if self.instructions > MOST_INSTRUCTIONS {
                    return Err(TooLong);
                }
                if !self.follow_instruction(&mut walk, pc, &mut context, &mut registers)? {
                    break;
                }
                pc += 1;
            }
        }
        Ok(walk.exits)
    }

    pub fn call(&mut self, function: FunctionId, arguments: &[Abstract], caller: Context) -> Result<Exits, TooLong> {
        if self.machine.facts.copies_plain_exceptions(function) {
            return Ok(self.copy_plain_exception(caller));
        }
        let is_far =
            self.instructions > INSTRUCTIONS_BEFORE_SUMMARIES || self.active.len() >= NESTED_CALLS_BEFORE_SUMMARIES;
        if is_far && self.machine.facts.numbers_fields() {
            return Ok(self.summarise(&[function], caller));
        }
        let body = self.machine.facts.body(function);
        let mut context = Context {
            nesting: Nesting { atomic_depth: caller.nesting.atomic_depth.min(1), ..Nesting::default() },
            ..caller
        };
        // A recursive call is followed once, assuming nothing, and that stands for all deeper ones.
        let is_recursive = self.active.contains(&function);
        if is_recursive {
            (context.held, context.behind, context.place) = (0, 0, None);
            // It may never end, and what the deeper calls read is not known.
            context.steady_reads = if context.is_in_guard { u8::MAX } else { 0 };
            self.count_steady_reads(&mut context);
        }
        let keep =
            |(&value, at): (&Abstract, Reg)| if is_recursive || !body.is_live(0, at) { Abstract::Any } else { value };
        let arguments: Vec<_> = arguments.iter().zip(0..).map(keep).collect();
        let earlier = self.calls.entry((function, context)).or_default();
        let mut exits = match earlier.iter().find(|(known, _)| *known == arguments) {
            Some((_, Some(exits))) => exits.clone(),
            Some((_, None)) => Exits { returns: vec![(context, Abstract::Any)], throws: vec![context] },
            None => {
                let index = earlier.len();
                earlier.push((arguments.clone(), None));
                let exits = self.follow_call(function, arguments, context)?;
                self.calls.entry((function, context)).or_default()[index].1 = Some(exits.clone());
                exits
            }
        };
        let contexts = exits.returns.iter_mut().map(|(context, _)| context).chain(&mut exits.throws);
        contexts.for_each(|context| (context.nesting, context.is_in_guard) = (caller.nesting, caller.is_in_guard));
        Ok(exits)
    }

    fn follow_call(
        &mut self,
        function: FunctionId,
        mut registers: Vec<Abstract>,
        context: Context,
    ) -> Result<Exits, TooLong> {
        if self.active.len() >= MOST_NESTED_CALLS {
            return Err(TooLong);
        }
        let callee = &self.machine.facts.program.functions[function.0 as usize];
        registers.resize(callee.registers.max(callee.parameters).into(), Abstract::Known(Value::Null));
        let mut walk = Walk::new(self.machine.facts.body(function));
        walk.go_to(0, context, &registers);
        self.active.push(function);
        let exits = self.finish_walk(walk);
        self.active.pop();
        exits
    }
}
