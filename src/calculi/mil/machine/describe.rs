//! Steps and violations in words.

use super::deadlock::Waiting;
use super::rules::{Effect, Stuck};
use super::state::{Closure, Lock, LockName, State, Thread, ThreadName, Value};
use super::{Line, Machine};
use crate::calculi::mil::syntax::{Op, Printer};
use crate::model::{Finding, Kind, Link, Mark, Step, Wait};

pub(super) struct Words<'a, 'p> {
    pub machine: &'a Machine<'p>,
    /// Of the threads, in the order of their starts. Without one, a thread is named by its first block.
    pub names: &'a [String],
}

impl Words<'_, '_> {
    pub(super) fn step(&self, state: &State, thread: &Thread, effect: &Effect) -> Step {
        let lock = |lock: &Lock| self.lock_name(state, *lock);
        let releases = |lock: &Lock| state.locks[*lock as usize].name.0.releases;
        let mut links = Vec::new();
        let action = match effect {
            Effect::Schedule => "leaves the pool for a processor".to_owned(),
            Effect::Fork { target, permission } => {
                let child = self.named(ThreadName { serial: state.births.0.threads + 1, first_block: target.block });
                links.push(Link::Spawns(child));
                let handed: Vec<_> = permission.iter().map(lock).collect();
                let handing =
                    if handed.is_empty() { String::new() } else { format!(", handing over {}", handed.join(", ")) };
                format!("forks {}{handing}", self.closure(state, target))
            }
            Effect::NewLock { to, spelling } => {
                let serial = state.births.0.locks.get(*spelling as usize).map_or(1, |born| born + 1);
                format!("makes lock {} in r{to}", self.spelled(*spelling, serial))
            }
            Effect::Tsl0 { lock: taken, .. } => {
                if releases(taken) > 0 {
                    links.push(Link::Passes(format!("{}, release {}", lock(taken), releases(taken))));
                }
                format!("takes lock {}", lock(taken))
            }
            Effect::Tsl1 { lock: tested, .. } => format!("finds lock {} closed", lock(tested)),
            Effect::Unlock(freed) => {
                links.push(Link::Arrives(format!("{}, release {}", lock(freed), releases(freed) + 1)));
                format!("releases lock {}", lock(freed))
            }
            Effect::Malloc { to, tuple } => format!("allocates a tuple guarded by {} in r{to}", lock(&tuple.guard)),
            Effect::Load { to, value } => format!("loads {} into r{to}", self.value(state, value)),
            Effect::Store { index, value, .. } => format!("stores {} in cell {}", self.value(state, value), index + 1),
            Effect::Move { to, value } | Effect::Arith { to, sum: value } => {
                format!("sets r{to} to {}", self.value(state, value))
            }
            Effect::Jump(target) | Effect::BranchT(target) => format!("jumps to {}", self.closure(state, target)),
            Effect::BranchF => "does not jump".to_owned(),
        };
        let span = Some(self.machine.line(thread).instruction.span.0);
        Step { span, rule: Some(effect.rule().to_owned()), links, ..Step::new(self.thread_name(thread), action) }
    }

    pub(super) fn lock_error(&self, state: &State, thread: &Thread, stuck: Stuck) -> Finding {
        let Line { block, instruction, .. } = self.machine.line(thread);
        let (rule, verb) = match instruction.op {
            Op::Move { .. } => ("R-move", "applies"),
            Op::Arith { .. } => ("R-arith", "adds"),
            Op::Branch { .. } => ("R-branchT", "jumps to"),
            Op::Jump(_) => ("R-jump", "jumps to"),
            Op::Fork(_) => ("R-fork", "forks"),
            Op::Load { .. } => ("R-load", "loads from"),
            Op::Store { .. } => ("R-store", "stores to"),
            Op::TestSetLock { .. } => ("R-tsl1", "tests"),
            Op::Unlock(_) => ("R-unlock", "releases"),
            Op::Malloc { .. } | Op::NewLock { .. } | Op::Done => ("R-halt", "ends"),
        };
        let text = match (stuck, &instruction.op) {
            (Stuck::NotCode, _) => "uses a value that is not code as code".to_owned(),
            (Stuck::NotLock, _) => format!("{verb} a value that is not a lock"),
            (Stuck::NotTuple, _) => format!("{verb} a value that is not a tuple of data"),
            (Stuck::NotInteger, _) => format!("{verb} a value that is not an integer"),
            (Stuck::NoSuchCell { cells }, _) => format!("{verb} a cell beyond the end of a tuple of length {cells}"),
            (Stuck::Arity { block, given }, _) => {
                let block = &self.machine.program.blocks[block];
                format!("applies {} to {given} of its {} locks", block.name, block.signature.binders.len())
            }
            (Stuck::NotHeld(lock), Op::Unlock(_)) => {
                format!("{verb} lock {}, which it does not hold", self.lock_name(state, lock))
            }
            (Stuck::NotHeld(lock), Op::Fork(_)) => {
                format!("hands over lock {}, which it does not hold", self.lock_name(state, lock))
            }
            (Stuck::NotHeld(lock), _) => {
                format!("{verb} a tuple without holding its lock {}", self.lock_name(state, lock))
            }
            (Stuck::AlreadyHeld(lock), _) => {
                format!("{verb} lock {}, which it already holds", self.lock_name(state, lock))
            }
            (Stuck::EndsHolding(lock), _) => format!("{verb} while holding lock {}", self.lock_name(state, lock)),
        };
        let activity = self.thread_name(thread);
        let block = &self.machine.program.blocks[block];
        let mut scope = block.lock_names();
        scope.truncate(thread.scope.len());
        let code = Printer::new(&self.machine.program.blocks, scope).op(&instruction.op);
        Finding {
            rule: Some(rule.to_owned()),
            notes: vec![format!("no rule applies to `{code}` in block {}", block.name)],
            marks: vec![Mark {
                activity: activity.clone(),
                text: text.clone(),
                span: Some(instruction.span.0),
                step: None,
            }],
            ..Finding::new(Kind::LockError, format!("{activity} {text}"))
        }
    }

    pub(super) fn deadlock_finding(&self, state: &State, cycle: &[Waiting]) -> Finding {
        let name = |waiting: &Waiting| self.thread_name(&state.threads[waiting.thread]);
        let waits = cycle.iter().zip(cycle.iter().cycle().skip(1)).map(|(waiting, next)| {
            let (holds, wants) = (self.lock_name(state, waiting.holds), self.lock_name(state, waiting.wants));
            let place = if state.threads[waiting.thread].pooled { "is in the pool, " } else { "" };
            Wait {
                activity: name(waiting),
                reason: format!("{place}holds {holds} and keeps testing {wants}"),
                span: Some(self.machine.lines[waiting.pc as usize].instruction.span.0),
                blockers: vec![name(next)],
            }
        });
        let locks: Vec<_> =
            cycle.iter().chain(&cycle[..1]).map(|waiting| self.lock_name(state, waiting.holds)).collect();
        Finding {
            rule: Some("Definition 1".to_owned()),
            waits: waits.collect(),
            ..Finding::new(
                Kind::Deadlock,
                format!("the holder of each lock waits for the next: {}", locks.join(" -> ")),
            )
        }
    }

    pub(super) fn thread_name(&self, thread: &Thread) -> String {
        match thread.name.0.serial {
            0 => self.machine.program.blocks[self.machine.line(thread).block].name.clone(),
            _ => self.named(thread.name.0),
        }
    }

    fn named(&self, ThreadName { serial, first_block }: ThreadName) -> String {
        let block = &self.machine.program.blocks[first_block].name;
        match self.names.get(serial as usize - 1) {
            Some(name) => name.clone(),
            None if serial == 1 => block.clone(),
            None => format!("{block}#{}", serial - 1),
        }
    }

    pub(super) fn lock_name(&self, state: &State, lock: Lock) -> String {
        match state.locks[lock as usize].name.0 {
            LockName { serial: 0, .. } => format!("#{lock}"),
            LockName { spelling, serial, .. } => self.spelled(spelling, serial),
        }
    }

    fn spelled(&self, spelling: u32, serial: u32) -> String {
        let name = self.machine.spellings[spelling as usize];
        if serial == 1 { name.to_owned() } else { format!("{name}#{serial}") }
    }

    fn closure(&self, state: &State, closure: &Closure) -> String {
        let name = &self.machine.program.blocks[closure.block].name;
        let arguments: Vec<_> = closure.arguments.iter().map(|&lock| self.lock_name(state, lock)).collect();
        if arguments.is_empty() { name.clone() } else { format!("{name}[{}]", arguments.join(",")) }
    }

    pub(super) fn value(&self, state: &State, value: &Value) -> String {
        match value {
            Value::Uninitialised => "an uninitialised value".to_owned(),
            Value::Int(number) => number.to_string(),
            Value::Lock(lock) => format!("lock {}", self.lock_name(state, *lock)),
            Value::Tuple(tuple) => {
                format!("a tuple guarded by {}", self.lock_name(state, state.tuples[*tuple as usize].guard))
            }
            Value::Code(closure) => self.closure(state, closure),
        }
    }
}
