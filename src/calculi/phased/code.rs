//! A program without names or sugar. Each node knows what follows it, so the rest of an activity's
//! expression is one index, and substitution is a vector of values.

use super::Dialect;
use super::term::{Name, Operator, Place, Verb};
use crate::model::Statement;
use serde::{Deserialize, Serialize};
use std::ops::{BitOr, Index, Range};

pub type NodeId = u32;

/// The number of variables bound outside a variable.
pub type Slot = u32;

#[derive(Clone, Debug)]
pub struct Code {
    pub dialect: Dialect,
    /// A node comes before its children.
    pub nodes: Vec<Node>,
    /// Parameters that were given no value, and the one that they took.
    pub assumed: Vec<(String, i64)>,
}

pub const ROOT: NodeId = 0;

impl Index<NodeId> for Code {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub op: Op,
    pub then: Then,
    /// The root is its own.
    pub parent: NodeId,
    /// The number of variables in scope.
    pub depth: Slot,
    /// The variables in scope that this node or its children read.
    pub reads: Slots,
    /// The variable of a `let` or a `for`, the variable that a new barrier is bound to, or the name
    /// of an opaque step. Empty if the source has none.
    pub name: Name,
    pub place: Place,
    /// The node stands for no text of its own.
    pub is_implied: bool,
}

#[derive(Clone, Debug, Default)]
pub enum Op {
    Value(Operand),
    Let {
        bound: NodeId,
        body: NodeId,
    },
    Sequence(Range<NodeId>),
    Make {
        bound: Operand,
    },
    Use(Verb, Operand),
    Await,
    Skip,
    Async {
        grants: Vec<Granted>,
        body: NodeId,
    },
    Finish {
        body: NodeId,
    },
    #[default]
    Call,
    /// A `for` has a start, and keeps its counter in the first free slot. Without a condition, the
    /// choice is free.
    Loop {
        start: Option<Sum>,
        condition: Option<Sum>,
        body: NodeId,
    },
    If {
        condition: Option<Sum>,
        then: NodeId,
        otherwise: NodeId,
    },
}

impl Op {
    pub fn children(&self) -> Range<NodeId> {
        match *self {
            Op::Sequence(ref items) => items.clone(),
            Op::Let { bound: first, body: last } | Op::If { then: first, otherwise: last, .. } => first..last + 1,
            Op::Async { body, .. } | Op::Finish { body } | Op::Loop { body, .. } => body..body + 1,
            Op::Value(_) | Op::Make { .. } | Op::Use(..) | Op::Await | Op::Skip | Op::Call => 0..0,
        }
    }
}

/// What happens to a node's value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Then {
    /// It is bound to the last variable in the scope of this node, which runs next.
    Bind(NodeId),
    /// It is discarded, and this node runs next.
    Run(NodeId),
    /// It is discarded, and this loop goes round again.
    Repeat(NodeId),
    /// It is the value of the activity.
    #[default]
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Constant(Value),
    Variable(Slot),
}

impl Operand {
    pub fn reads(self) -> Slots {
        match self {
            Operand::Constant(_) => Slots::default(),
            Operand::Variable(slot) => Slots::of(slot),
        }
    }
}

/// A clock counts as a phaser whose bounds are all zero.
pub const ZERO: Operand = Operand::Constant(Value::Number(0));

#[derive(Clone, Copy, Debug)]
pub struct Granted {
    pub barrier: Operand,
    pub bound: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Value {
    Unit,
    Number(i64),
    Infinity,
    /// A clock or phaser, by its index in the state.
    Barrier(u32),
    /// A clock or phaser that nobody holds, and that the state has forgotten.
    Forgotten,
}

/// A formula over constants and loop counters.
#[derive(Clone, Debug)]
pub enum Sum {
    Number(i64),
    Counter(Slot),
    Binary(Operator, Box<Sum>, Box<Sum>),
}

impl Sum {
    pub fn reads(&self) -> Slots {
        match self {
            Sum::Number(_) => Slots::default(),
            Sum::Counter(slot) => Slots::of(*slot),
            Sum::Binary(_, left, right) => left.reads() | right.reads(),
        }
    }

    pub fn evaluate(&self, variables: &[Value]) -> i64 {
        match self {
            Sum::Number(number) => *number,
            Sum::Counter(slot) => match variables[*slot as usize] {
                Value::Number(number) => number,
                other => unreachable!("a loop counter holds {other:?}"),
            },
            Sum::Binary(operator, left, right) => operator.apply(left.evaluate(variables), right.evaluate(variables)),
        }
    }
}

/// A set of slots that errs on the large side: it holds every slot from 64 up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slots(u64);

impl Slots {
    pub fn of(slot: Slot) -> Slots {
        Slots(1u64.checked_shl(slot).unwrap_or(0))
    }

    pub fn contains(self, slot: Slot) -> bool {
        slot >= u64::BITS || self.0 & Slots::of(slot).0 != 0
    }

    pub fn below(self, depth: Slot) -> Slots {
        Slots(self.0 & Slots::of(depth).0.wrapping_sub(1))
    }
}

impl BitOr for Slots {
    type Output = Slots;

    fn bitor(self, other: Slots) -> Slots {
        Slots(self.0 | other.0)
    }
}

impl FromIterator<Slots> for Slots {
    fn from_iter<I: IntoIterator<Item = Slots>>(sets: I) -> Slots {
        sets.into_iter().fold(Slots::default(), Slots::bitor)
    }
}

impl Code {
    /// For each node, the variables that an activity about to run it may still read.
    pub fn live_variables(&self) -> Vec<Slots> {
        let mut live = vec![Slots::default(); self.nodes.len()];
        self.flow(ROOT, &mut live);
        live
    }

    /// Visits a node after whatever follows it.
    fn flow(&self, id: NodeId, live: &mut [Slots]) {
        let node = &self[id];
        let after = match node.then {
            Then::Bind(next) => live[next as usize].below(self[next].depth - 1),
            Then::Run(next) | Then::Repeat(next) => live[next as usize],
            Then::End => Slots::default(),
        };
        let is_counted = matches!(node.op, Op::Loop { start: Some(_), .. });
        let counter = if is_counted { Slots::of(node.depth) } else { Slots::default() };
        live[id as usize] = node.reads | after | counter;
        self[id].op.children().rev().for_each(|child| self.flow(child, live));
    }

    /// Whether `id` or a node below it passes `test`.
    pub fn contains(&self, id: NodeId, test: &impl Fn(NodeId) -> bool) -> bool {
        test(id) || self[id].op.children().any(|child| self.contains(child, test))
    }

    /// The nodes that stand for a step in the text, by their numbers.
    pub fn statements(&self) -> impl Iterator<Item = (usize, Statement)> {
        let is_statement = |node: &Node| match node.op {
            Op::Value(_) | Op::Let { .. } | Op::Sequence(_) => false,
            Op::Await => true,
            _ => !node.is_implied,
        };
        let nodes = self.nodes.iter().enumerate().filter(move |(_, node)| is_statement(node));
        nodes.map(|(number, node)| (number, Statement { span: node.place.span, is_assertion: false }))
    }

    /// `clock x`, for the barrier that the node `site` makes.
    pub fn barrier_name(&self, site: NodeId) -> String {
        let node = &self[site];
        match &*node.name {
            "" if node.is_implied => "the implicit clock".into(),
            "" => format!("an unnamed {}", self.dialect.noun()),
            name => format!("{} `{name}`", self.dialect.noun()),
        }
    }
}
