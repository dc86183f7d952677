//! Which lines may happen in parallel, by every execution of a program whose loops and calls are
//! unrolled. No step is merged or left out.

use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The instructions of each activity. The first is `main`, which holds the program's one clock.
pub type Plan = Vec<Vec<Instruction>>;

#[derive(Clone, Debug)]
pub enum Instruction {
    /// A statement on this line starts, or goes on after a call.
    Run(u32),
    Set(usize, u8),
    /// Adds one, modulo 3.
    Bump(usize),
    /// Skips so many instructions unless the variable has the value.
    SkipUnless(usize, u8, usize),
    MaySkip(usize),
    /// With a guard: that a variable differs from a value.
    Enter(Option<(usize, u8)>),
    Exit,
    /// With its bound, if it is registered on the clock.
    Spawn(usize, Option<u8>),
    Join(std::ops::Range<usize>),
    Register(u8),
    Arrive,
    Await,
    SkipPhase,
    Drop,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Member {
    phase: u8,
    has_arrived: bool,
    bound: u8,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Activity {
    /// `None` before its start.
    next: Option<usize>,
    depth: u8,
    member: Option<Member>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    activities: Vec<Activity>,
    variables: [u8; 2],
}

/// A bit for each line.
type LineSet = u128;

struct Oracle<'p> {
    plan: &'p Plan,
    most_states: usize,
    /// For each activity of a state, the lines that it is about to run.
    imminent: FxHashMap<State, Vec<LineSet>>,
    pairs: BTreeSet<[u32; 2]>,
}

/// Each pair in both orders. `None` beyond `most_states`.
pub fn parallel_lines(plan: &Plan, most_states: usize) -> Option<BTreeSet<[u32; 2]>> {
    let mut start = State { activities: vec![Activity::default(); plan.len()], variables: [0; 2] };
    start.activities[0].next = Some(0);
    let mut oracle = Oracle { plan, most_states, imminent: FxHashMap::default(), pairs: BTreeSet::new() };
    oracle.visit(start)?;
    Some(oracle.pairs)
}

impl Oracle<'_> {
    fn instruction(&self, state: &State, who: usize) -> Option<&Instruction> {
        self.plan[who].get(state.activities[who].next?)
    }

    /// An activity is about to run its next statement, and all that the block which it is at or in
    /// goes on to run in some execution.
    fn visit(&mut self, state: State) -> Option<Vec<LineSet>> {
        if let Some(known) = self.imminent.get(&state) {
            return Some(known.clone());
        }
        (self.imminent.len() < self.most_states).then_some(())?;
        let everybody = 0..self.plan.len();
        let line_of =
            |who| if let Some(&Instruction::Run(line)) = self.instruction(&state, who) { Some(line) } else { None };
        let next_lines: Vec<Option<u32>> = everybody.clone().map(line_of).collect();
        let mut imminent: Vec<LineSet> = next_lines.iter().map(|line| line.map_or(0, |line| 1 << line)).collect();
        for mover in everybody.clone() {
            for after in self.steps(&state, mover) {
                let is_in_block = after.activities[mover].depth > 0;
                let later = self.visit(after)?;
                for who in everybody.clone() {
                    let has_started = state.activities[who].next.is_some();
                    imminent[who] |= if has_started && (who != mover || is_in_block) { later[who] } else { 0 };
                }
            }
        }
        for (who, line) in next_lines.iter().enumerate().filter_map(|(who, line)| Some((who, (*line)?))) {
            let others = everybody.clone().filter(|&other| other != who).fold(0, |all, other| all | imminent[other]);
            let partners = (0..LineSet::BITS).filter(|partner| others >> partner & 1 == 1);
            self.pairs.extend(partners.flat_map(|partner| [[line, partner], [partner, line]]));
        }
        self.imminent.insert(state, imminent.clone());
        Some(imminent)
    }

    fn steps(&self, state: &State, who: usize) -> Vec<State> {
        let Some(instruction) = self.instruction(state, who).filter(|it| self.is_enabled(state, who, it)) else {
            return Vec::new();
        };
        let mut after = state.clone();
        let State { activities, variables } = &mut after;
        let me = &mut activities[who];
        let mut skips = vec![0];
        match *instruction {
            Instruction::Run(_) | Instruction::Join(_) => {}
            Instruction::Set(variable, value) => variables[variable] = value,
            Instruction::Bump(variable) => variables[variable] = (variables[variable] + 1) % 3,
            Instruction::SkipUnless(variable, value, count) => {
                skips[0] = if variables[variable] == value { 0 } else { count }
            }
            Instruction::MaySkip(count) => skips.push(count),
            Instruction::Enter(_) => me.depth += 1,
            Instruction::Exit => me.depth -= 1,
            Instruction::Spawn(child, bound) => {
                let member = bound.zip(me.member).map(|(bound, parent)| Member { bound, ..parent });
                activities[child] = Activity { next: Some(0), depth: 0, member };
            }
            Instruction::Register(bound) => me.member = Some(Member { phase: 0, has_arrived: false, bound }),
            Instruction::Arrive => me.member.iter_mut().for_each(|member| member.has_arrived = true),
            Instruction::Await | Instruction::SkipPhase => {
                me.member = me.member.map(|member| Member { phase: member.phase + 1, has_arrived: false, ..member })
            }
            Instruction::Drop => me.member = None,
        }
        let go_on = |skip: usize| {
            let mut after = after.clone();
            after.activities[who].next = state.activities[who].next.map(|next| next + 1 + skip);
            after
        };
        skips.into_iter().map(go_on).collect()
    }

    fn is_enabled(&self, state: &State, who: usize, instruction: &Instruction) -> bool {
        let State { activities, variables } = state;
        match instruction {
            Instruction::Enter(guard) => {
                (activities[who].depth > 0 || activities.iter().all(|other| other.depth == 0))
                    && guard.is_none_or(|(variable, value)| variables[variable] != value)
            }
            Instruction::Join(children) => children.clone().all(|child| self.instruction(state, child).is_none()),
            Instruction::Await => activities[who].member.is_none_or(|me| {
                let mut members = activities.iter().filter_map(|other| other.member);
                members.all(|other| other.phase + u8::from(other.has_arrived) + me.bound > me.phase)
            }),
            _ => true,
        }
    }
}
