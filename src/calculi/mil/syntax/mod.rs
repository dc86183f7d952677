//! The abstract syntax of Figure 2, with every name resolved.

mod lexer;
mod parser;
mod printer;
mod slots;

pub use parser::parse;
pub use printer::Printer;
pub use slots::MentionsLocks;

use crate::source::Span;

/// Registers are `r0` to `r63`, so that a set of them is one word.
pub const REGISTERS: u8 = 64;

pub type Register = u8;

/// A lock name, as its position in the scope: the binders of the block, then its `newLock`s so far,
/// then the binders of the code types around the occurrence.
pub type Slot = usize;

/// Data that serves messages only, and so takes no part in comparisons.
#[derive(Clone, Copy, Debug, Default)]
pub struct Incidental<T>(pub T);

impl<T> PartialEq for Incidental<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub blocks: Vec<Block>,
    /// The block that the first thread runs.
    pub main: usize,
    pub binder_count: usize,
    /// Whether every binder has its bounds.
    pub is_annotated: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub name: String,
    pub signature: Signature,
    /// The last instruction, and no other, is `jump` or `done`.
    pub body: Vec<Instruction>,
}

/// `forall[binders].(registers) requires {requires}`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Signature {
    pub binders: Vec<Binder>,
    /// In the order of the registers.
    pub registers: Vec<(Register, Type)>,
    pub requires: Vec<Slot>,
}

/// Introduces a lock name, in `forall` or `newLock`.
#[derive(Clone, Debug, PartialEq)]
pub struct Binder {
    pub name: String,
    pub bounds: Option<Bounds>,
    /// Unique in the program; given by [`Program::new`].
    pub id: usize,
    pub span: Incidental<Span>,
}

/// The locks that must be less, and those that must be greater, than the one introduced.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bounds {
    pub lower: Vec<Slot>,
    pub upper: Vec<Slot>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    /// What `testSetLock` returns.
    LockValue(Slot),
    /// Cells, and the lock that guards them.
    Tuple(Vec<Type>, Slot),
    Code(Signature),
}

/// `atom[arguments]`
#[derive(Clone, Debug, PartialEq)]
pub struct Operand {
    pub atom: Atom,
    pub arguments: Vec<Slot>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    Register(Register),
    Int(i64),
    Label(usize),
    Uninitialised(Box<Type>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub op: Op,
    pub span: Incidental<Span>,
}

/// Cells count from 1, as in the paper.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Move { to: Register, value: Operand },
    Arith { to: Register, left: Register, right: Operand },
    Branch { left: Register, right: Operand, target: Operand },
    Fork(Operand),
    Malloc { to: Register, cells: Vec<Type>, guard: Slot },
    Load { to: Register, tuple: Operand, cell: usize },
    Store { tuple: Register, cell: usize, value: Operand },
    NewLock { binder: Binder, to: Register },
    TestSetLock { to: Register, lock: Operand },
    Unlock(Operand),
    Jump(Operand),
    Done,
}

impl Program {
    pub fn new(mut blocks: Vec<Block>, main: usize) -> Program {
        let (mut count, mut is_annotated) = (0, true);
        for block in &mut blocks {
            block.for_each_binder(&mut |binder, _| {
                binder.id = count;
                count += 1;
                is_annotated &= binder.bounds.is_some();
            });
        }
        Program { blocks, main, binder_count: count, is_annotated }
    }

    /// The same program with other bounds.
    pub fn with_bounds(&self, mut bounds: impl FnMut(&Binder) -> Option<Bounds>) -> Program {
        let mut blocks = self.blocks.clone();
        blocks.iter_mut().for_each(|block| block.for_each_binder(&mut |binder, _| binder.bounds = bounds(binder)));
        Program::new(blocks, self.main)
    }
}

impl Block {
    /// The binders of the block's slots, in order.
    pub fn scope(&self) -> impl Iterator<Item = &Binder> {
        let created = self.body.iter().filter_map(|instruction| match &instruction.op {
            Op::NewLock { binder, .. } => Some(binder),
            _ => None,
        });
        self.signature.binders.iter().chain(created)
    }

    pub fn lock_names(&self) -> Vec<&str> {
        self.scope().map(|binder| binder.name.as_str()).collect()
    }
}

impl Binder {
    pub fn new(name: impl Into<String>, bounds: Option<Bounds>) -> Binder {
        Binder { name: name.into(), bounds, id: 0, span: Incidental::default() }
    }

    /// The (lesser, greater) pairs that the bounds state, for a binder in `slot`.
    pub fn pairs(&self, slot: Slot) -> impl Iterator<Item = (Slot, Slot)> {
        self.bounds.iter().flat_map(move |Bounds { lower, upper }| {
            lower.iter().map(move |&lesser| (lesser, slot)).chain(upper.iter().map(move |&greater| (slot, greater)))
        })
    }
}

impl Type {
    /// `<l>^l`, the type of the address of a lock.
    pub fn lock(slot: Slot) -> Type {
        Type::Tuple(vec![Type::LockValue(slot)], slot)
    }
}

impl Operand {
    pub fn label(&self) -> Option<usize> {
        if let Atom::Label(block) = self.atom { Some(block) } else { None }
    }
}

impl From<Atom> for Operand {
    fn from(atom: Atom) -> Operand {
        Operand { atom, arguments: Vec::new() }
    }
}

impl From<Op> for Instruction {
    fn from(op: Op) -> Instruction {
        Instruction { op, span: Incidental::default() }
    }
}

/// The operands of an instruction, borrowed as the instruction is.
macro_rules! operands {
    ($op:expr) => {
        match $op {
            Op::Branch { right, target, .. } => [Some(right), Some(target)],
            Op::Move { value: only, .. }
            | Op::Arith { right: only, .. }
            | Op::Load { tuple: only, .. }
            | Op::Store { value: only, .. }
            | Op::TestSetLock { lock: only, .. }
            | Op::Fork(only)
            | Op::Unlock(only)
            | Op::Jump(only) => [Some(only), None],
            Op::Malloc { .. } | Op::NewLock { .. } | Op::Done => [None, None],
        }
        .into_iter()
        .flatten()
    };
}

impl Op {
    pub fn ends_block(&self) -> bool {
        matches!(self, Op::Jump(_) | Op::Done)
    }

    /// The code that the instruction may jump to or fork.
    pub fn target(&self) -> Option<&Operand> {
        match self {
            Op::Branch { target, .. } | Op::Fork(target) | Op::Jump(target) => Some(target),
            _ => None,
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        operands!(self)
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Operand> {
        operands!(self)
    }
}
