//! The reduction rules of Figures 3 and 4. Each rule checks its premises and says what changes.

use super::Machine;
use super::state::{Closure, Lock, LockCell, LockName, Locks, State, Thread, ThreadName, Tuple, Value};
use crate::calculi::mil::syntax::{Atom, Incidental, Op, Operand, Register};
use crate::model::Rules;

pub const RULE_NAMES: &[&str] = &[
    "R-halt",
    "R-schedule",
    "R-fork",
    "R-newLock",
    "R-tsl0",
    "R-tsl1",
    "R-unlock",
    "R-malloc",
    "R-load",
    "R-store",
    "R-jump",
    "R-move",
    "R-arith",
    "R-branchT",
    "R-branchF",
];

/// A step of one thread. There is one variant for each rule but R-halt.
#[derive(Debug)]
pub enum Effect {
    Schedule,
    Fork { target: Closure, permission: Locks },
    NewLock { to: Register, spelling: u32 },
    Tsl0 { to: Register, lock: Lock },
    Tsl1 { to: Register, lock: Lock },
    Unlock(Lock),
    Malloc { to: Register, tuple: Tuple },
    Load { to: Register, value: Value },
    Store { tuple: usize, index: usize, value: Value },
    Jump(Closure),
    Move { to: Register, value: Value },
    Arith { to: Register, sum: Value },
    BranchT(Closure),
    BranchF,
}

/// The premise that a stuck instruction misses.
#[derive(Clone, Copy, Debug)]
pub enum Stuck {
    NotCode,
    Arity { block: usize, given: usize },
    NotLock,
    NotTuple,
    NotInteger,
    NoSuchCell { cells: usize },
    NotHeld(Lock),
    AlreadyHeld(Lock),
    EndsHolding(Lock),
}

type Reduct = Result<Effect, Stuck>;

impl Effect {
    pub fn rule(&self) -> &'static str {
        match self {
            Effect::Schedule => "R-schedule",
            Effect::Fork { .. } => "R-fork",
            Effect::NewLock { .. } => "R-newLock",
            Effect::Tsl0 { .. } => "R-tsl0",
            Effect::Tsl1 { .. } => "R-tsl1",
            Effect::Unlock(_) => "R-unlock",
            Effect::Malloc { .. } => "R-malloc",
            Effect::Load { .. } => "R-load",
            Effect::Store { .. } => "R-store",
            Effect::Jump(_) => "R-jump",
            Effect::Move { .. } => "R-move",
            Effect::Arith { .. } => "R-arith",
            Effect::BranchT(_) => "R-branchT",
            Effect::BranchF => "R-branchF",
        }
    }
}

/// One thread in a state.
struct Processor<'a> {
    machine: &'a Machine<'a>,
    state: &'a State,
    thread: &'a Thread,
}

impl Machine<'_> {
    pub(super) fn r_halt(&self, state: &State) -> bool {
        state.threads.is_empty() && !state.halted
    }

    /// Whether a thread can be taken from the pool.
    pub(super) fn r_schedule(&self, state: &State) -> bool {
        self.settings.processors.is_none_or(|all| state.threads.iter().filter(|thread| !thread.pooled).count() < all)
    }

    /// The next step of `thread`, given a processor.
    pub(super) fn reduce(&self, state: &State, thread: &Thread) -> Reduct {
        if thread.pooled {
            return Ok(Effect::Schedule);
        }
        let processor = Processor { machine: self, state, thread };
        let line = self.line(thread);
        match &line.instruction.op {
            Op::Fork(target) => processor.r_fork(target),
            Op::NewLock { to, .. } => processor.r_new_lock(*to, line.spelling),
            Op::TestSetLock { to, lock } => {
                let lock = processor.lock(lock)?;
                if state.locks[lock as usize].closed {
                    processor.r_tsl1(*to, lock)
                } else {
                    processor.r_tsl0(*to, lock)
                }
            }
            Op::Unlock(lock) => processor.r_unlock(lock),
            Op::Malloc { to, cells, guard } => processor.r_malloc(*to, cells.len(), thread.scope[*guard]),
            Op::Load { to, tuple, cell } => processor.r_load(*to, tuple, *cell),
            Op::Store { tuple, cell, value } => processor.r_store(*tuple, *cell, value),
            Op::Jump(target) => processor.r_jump(target),
            Op::Move { to, value } => processor.r_move(*to, value),
            Op::Arith { to, left, right } => processor.r_arith(*to, *left, right),
            Op::Branch { left, right, target } if *thread.register(*left) == processor.evaluate(right)? => {
                processor.r_branch_t(target)
            }
            Op::Branch { .. } => processor.r_branch_f(),
            Op::Done => Err(Stuck::EndsHolding(thread.held[0])),
        }
    }

    /// Makes the change that a rule asks for. A forked thread becomes the last.
    pub(super) fn perform(&self, state: &mut State, index: usize, effect: Effect) {
        let State { threads, locks, tuples, halted: _, births: Incidental(births) } = state;
        let thread = &mut threads[index];
        thread.pc += u32::from(!thread.pooled);
        match effect {
            Effect::Schedule => thread.pooled = false,
            Effect::Fork { target, permission } => {
                thread.held.retain(|lock| permission.binary_search(lock).is_err());
                births.threads += 1;
                let child = Thread {
                    pc: self.entries[target.block],
                    pooled: true,
                    scope: target.arguments,
                    held: permission,
                    registers: thread.registers.clone(),
                    name: Incidental(ThreadName { serial: births.threads, first_block: target.block }),
                };
                threads.push(child);
            }
            Effect::NewLock { to, spelling } => {
                let lock = locks.len() as Lock;
                births.locks.resize(births.locks.len().max(spelling as usize + 1), 0);
                births.locks[spelling as usize] += 1;
                let name = LockName { spelling, serial: births.locks[spelling as usize], releases: 0 };
                locks.push(LockCell { closed: false, name: Incidental(name) });
                thread.scope.push(lock);
                thread.set(to, Value::Lock(lock));
            }
            Effect::Tsl0 { to, lock } => {
                locks[lock as usize].closed = true;
                thread.held.insert(thread.held.partition_point(|&held| held < lock), lock);
                thread.set(to, Value::Int(0));
            }
            Effect::Tsl1 { to, .. } => thread.set(to, Value::Int(1)),
            Effect::Unlock(lock) => {
                locks[lock as usize].closed = false;
                locks[lock as usize].name.0.releases += 1;
                thread.held.retain(|held| *held != lock);
            }
            Effect::Malloc { to, tuple } => {
                thread.set(to, Value::Tuple(tuples.len() as u32));
                tuples.push(tuple);
            }
            Effect::Store { tuple, index, value } => tuples[tuple].cells[index] = value,
            Effect::Load { to, value } | Effect::Move { to, value } | Effect::Arith { to, sum: value } => {
                thread.set(to, value);
            }
            Effect::Jump(target) | Effect::BranchT(target) => {
                thread.pc = self.entries[target.block];
                thread.scope = target.arguments;
            }
            Effect::BranchF => {}
        }
        self.retire(state, index);
    }

    /// A processor at `done` is idle, so its thread is gone without a step.
    pub(super) fn retire(&self, state: &mut State, index: usize) {
        let thread = &state.threads[index];
        let may_end = thread.held.is_empty() || self.settings.rules == Rules::Published;
        if !thread.pooled && may_end && matches!(self.line(thread).instruction.op, Op::Done) {
            state.threads.remove(index);
        }
    }
}

impl Processor<'_> {
    fn r_fork(&self, target: &Operand) -> Reduct {
        let target = self.code(target)?;
        let requires = &self.machine.program.blocks[target.block].signature.requires;
        let mut permission =
            requires.iter().map(|&slot| self.held(target.arguments[slot])).collect::<Result<Locks, _>>()?;
        permission.sort_unstable();
        permission.dedup();
        Ok(Effect::Fork { target, permission })
    }

    fn r_new_lock(&self, to: Register, spelling: u32) -> Reduct {
        Ok(Effect::NewLock { to, spelling })
    }

    fn r_tsl0(&self, to: Register, lock: Lock) -> Reduct {
        Ok(Effect::Tsl0 { to, lock })
    }

    fn r_tsl1(&self, to: Register, lock: Lock) -> Reduct {
        if self.thread.holds(lock) { Err(Stuck::AlreadyHeld(lock)) } else { Ok(Effect::Tsl1 { to, lock }) }
    }

    fn r_unlock(&self, lock: &Operand) -> Reduct {
        self.held(self.lock(lock)?).map(Effect::Unlock)
    }

    fn r_malloc(&self, to: Register, cells: usize, guard: Lock) -> Reduct {
        Ok(Effect::Malloc { to, tuple: Tuple { guard, cells: vec![Value::Uninitialised; cells] } })
    }

    fn r_load(&self, to: Register, tuple: &Operand, cell: usize) -> Reduct {
        let tuple = self.accessible(&self.evaluate(tuple)?, cell)?;
        Ok(Effect::Load { to, value: self.state.tuples[tuple].cells[cell - 1].clone() })
    }

    fn r_store(&self, tuple: Register, cell: usize, value: &Operand) -> Reduct {
        let tuple = self.accessible(self.thread.register(tuple), cell)?;
        Ok(Effect::Store { tuple, index: cell - 1, value: self.evaluate(value)? })
    }

    fn r_jump(&self, target: &Operand) -> Reduct {
        self.code(target).map(Effect::Jump)
    }

    fn r_move(&self, to: Register, value: &Operand) -> Reduct {
        Ok(Effect::Move { to, value: self.evaluate(value)? })
    }

    fn r_arith(&self, to: Register, left: Register, right: &Operand) -> Reduct {
        let sum = match (self.thread.register(left), self.evaluate(right)?) {
            (Value::Int(left), Value::Int(right)) => Value::Int(left.wrapping_add(right)),
            (Value::Int(_) | Value::Uninitialised, Value::Int(_) | Value::Uninitialised) => Value::Uninitialised,
            _ => return Err(Stuck::NotInteger),
        };
        Ok(Effect::Arith { to, sum })
    }

    fn r_branch_t(&self, target: &Operand) -> Reduct {
        self.code(target).map(Effect::BranchT)
    }

    fn r_branch_f(&self) -> Reduct {
        Ok(Effect::BranchF)
    }

    /// The paper's evaluation function. Applying meaningless data gives meaningless data.
    fn evaluate(&self, operand: &Operand) -> Result<Value, Stuck> {
        let value = match &operand.atom {
            Atom::Register(register) => self.thread.register(*register).clone(),
            Atom::Int(number) => Value::Int(*number),
            Atom::Label(block) => Value::Code(Box::new(Closure { block: *block, arguments: Locks::new() })),
            Atom::Uninitialised(_) => Value::Uninitialised,
        };
        match value {
            _ if operand.arguments.is_empty() => Ok(value),
            Value::Uninitialised => Ok(value),
            Value::Code(mut closure) => {
                closure.arguments.extend(operand.arguments.iter().map(|&slot| self.thread.scope[slot]));
                if closure.arguments.len() > self.arity(&closure) {
                    return Err(Stuck::Arity { block: closure.block, given: closure.arguments.len() });
                }
                Ok(Value::Code(closure))
            }
            _ => Err(Stuck::NotCode),
        }
    }

    fn arity(&self, closure: &Closure) -> usize {
        self.machine.program.blocks[closure.block].signature.binders.len()
    }

    fn code(&self, operand: &Operand) -> Result<Closure, Stuck> {
        match self.evaluate(operand)? {
            Value::Code(closure) if closure.arguments.len() == self.arity(&closure) => Ok(*closure),
            Value::Code(closure) => Err(Stuck::Arity { block: closure.block, given: closure.arguments.len() }),
            _ => Err(Stuck::NotCode),
        }
    }

    fn lock(&self, operand: &Operand) -> Result<Lock, Stuck> {
        match self.evaluate(operand)? {
            Value::Lock(lock) => Ok(lock),
            _ => Err(Stuck::NotLock),
        }
    }

    fn held(&self, lock: Lock) -> Result<Lock, Stuck> {
        if self.thread.holds(lock) { Ok(lock) } else { Err(Stuck::NotHeld(lock)) }
    }

    /// The tuple at `address`, if it has `cell` and the thread holds its guard.
    fn accessible(&self, address: &Value, cell: usize) -> Result<usize, Stuck> {
        let &Value::Tuple(index) = address else { return Err(Stuck::NotTuple) };
        let Tuple { guard, cells } = &self.state.tuples[index as usize];
        if cell > cells.len() {
            return Err(Stuck::NoSuchCell { cells: cells.len() });
        }
        self.held(*guard).map(|_| index as usize)
    }
}
