//! Machine states. Processors are alike, so a state lists its threads and says which are in the pool.

use crate::calculi::mil::syntax::{Incidental, Register};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// An index into [`State::locks`]: both the address of a lock and its singleton type.
pub type Lock = u32;
pub type Locks = SmallVec<[Lock; 4]>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct State {
    pub threads: Vec<Thread>,
    pub locks: Vec<LockCell>,
    pub tuples: Vec<Tuple>,
    pub halted: bool,
    #[serde(skip)]
    pub births: Incidental<Births>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Thread {
    /// The index of the next instruction among all of the program's.
    pub pc: u32,
    pub pooled: bool,
    /// The lock in each slot of the block, in place of the paper's substitutions.
    pub scope: Locks,
    /// The permission, sorted.
    pub held: Locks,
    /// Those beyond the end are uninitialised.
    pub registers: Vec<Value>,
    #[serde(skip)]
    pub name: Incidental<ThreadName>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LockCell {
    pub closed: bool,
    #[serde(skip)]
    pub name: Incidental<LockName>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tuple {
    pub guard: Lock,
    pub cells: Vec<Value>,
}

/// Lock values are the integers 0 and 1: the paper keeps them apart for typing only.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Value {
    #[default]
    Uninitialised,
    Int(i64),
    Lock(Lock),
    Tuple(u32),
    Code(Box<Closure>),
}

/// A label applied to locks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Closure {
    pub block: usize,
    pub arguments: Locks,
}

/// What an execution has created so far, from which names are drawn.
#[derive(Clone, Debug, Default)]
pub struct Births {
    pub threads: u32,
    /// How many locks each name in the source has been given to.
    pub locks: SmallVec<[u32; 4]>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ThreadName {
    /// Counts from 1. It is 0 in a state that was read back from the store.
    pub serial: u32,
    pub first_block: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct LockName {
    /// Which name the source gives it.
    pub spelling: u32,
    /// Counts the locks of that spelling from 1. It is 0 in a state that was read back from the store.
    pub serial: u32,
    pub releases: u32,
}

impl Thread {
    pub fn register(&self, register: Register) -> &Value {
        self.registers.get(usize::from(register)).unwrap_or(&Value::Uninitialised)
    }

    pub fn set(&mut self, register: Register, value: Value) {
        let register = usize::from(register);
        if self.registers.len() <= register {
            self.registers.resize(register + 1, Value::Uninitialised);
        }
        self.registers[register] = value;
    }

    pub fn holds(&self, lock: Lock) -> bool {
        self.held.binary_search(&lock).is_ok()
    }
}
