//! A program reduced to its loops, activities, advances and accesses to memory.
//!
//! Every execution of the program follows the tree, though it may skip parts: an exception or a
//! jump removes accesses, and changes nothing about those that remain.

use super::algebra::{Formula, Names, Poly, Variable};
use crate::source::{Diagnostic, Span};
use crate::x10::compile::types::FieldRef;
use std::collections::BTreeSet;

pub struct Kernel {
    pub root: Node,
    pub names: Names,
    /// `None` if no number that the kernel relies on can overflow.
    pub headroom: Option<Headroom>,
    /// What the library and the compiler take for granted in this program.
    pub assumptions: BTreeSet<String>,
}

/// No number that the kernel relies on overflows while each parameter is at most `10 ^ exponent`.
#[derive(Clone, Copy)]
pub struct Headroom {
    pub exponent: u32,
    /// The same limit applies to the loops and arrays whose lengths are not known.
    pub has_unknown_lengths: bool,
}

pub enum Node {
    Access(Box<Access>),
    /// Of every clock that the activity holds.
    Advance,
    /// `exit` is a jump that may leave it early.
    Sequence {
        parts: Vec<Node>,
        exit: Option<Span>,
    },
    Branch {
        condition: Formula,
        span: Span,
        sides: Box<[Node; 2]>,
    },
    Loop(Box<Loop>),
    /// `clock` is that of the `clocked finish` on which it registers.
    Async {
        clock: Option<ClockId>,
        body: Box<Node>,
    },
    Finish {
        clock: Option<ClockId>,
        span: Span,
        body: Box<Node>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClockId(pub usize);

/// The index counts up by one from `first`, and the condition holds in every round.
pub struct Loop {
    pub index: Variable,
    pub first: Option<Poly>,
    pub condition: Formula,
    /// Why these two do not say exactly which rounds there are.
    pub doubt: Option<Diagnostic>,
    pub span: Span,
    pub body: Node,
}

pub struct Access {
    pub is_write: bool,
    pub is_atomic: bool,
    /// `None` if it could be any.
    pub object: Option<Reference>,
    pub slot: Slot,
    /// `None` for one that is not affine.
    pub subscripts: Vec<Option<Poly>>,
    /// Elsewhere the access throws instead.
    pub in_range: Formula,
    /// Why the location is not known exactly.
    pub doubt: Option<Diagnostic>,
    pub span: Span,
    pub statement: Span,
}

/// The object that an allocation makes when the loops around it have these indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub site: usize,
    pub coordinates: Vec<Poly>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Elements,
    Field(FieldRef),
    /// The value of a local variable that activities share.
    Variable,
}

impl Node {
    pub fn sequence(mut parts: Vec<Node>) -> Node {
        if parts.len() == 1 { parts.swap_remove(0) } else { Node::Sequence { parts, exit: None } }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Node::Sequence { parts, .. } if parts.is_empty())
    }

    pub fn parts(&self) -> &[Node] {
        match self {
            Node::Access(_) | Node::Advance => &[],
            Node::Sequence { parts, .. } => parts,
            Node::Branch { sides, .. } => &sides[..],
            Node::Loop(rounds) => std::slice::from_ref(&rounds.body),
            Node::Async { body, .. } | Node::Finish { body, .. } => std::slice::from_ref(body),
        }
    }
}

/// One step on the way down the tree.
#[derive(Clone, Copy)]
pub struct Step<'k> {
    pub node: &'k Node,
    pub part: usize,
}

impl<'k> Step<'k> {
    /// What holds whenever control takes this step.
    pub fn guard(self) -> Formula {
        match self.node {
            Node::Branch { condition, .. } if self.part == 0 => condition.clone(),
            Node::Branch { condition, .. } => condition.negated(),
            Node::Loop(rounds) => {
                let has_begun = rounds.first.iter().map(|first| Formula::at_most(first, &rounds.index.into()));
                Formula::all(has_begun.chain([rounds.condition.clone()]))
            }
            Node::Access(_) | Node::Advance | Node::Sequence { .. } | Node::Async { .. } | Node::Finish { .. } => {
                Formula::TRUE
            }
        }
    }

    pub fn as_loop(self) -> Option<&'k Loop> {
        if let Node::Loop(rounds) = self.node { Some(rounds) } else { None }
    }
}

/// An access with the way to it, which is its iteration vector.
pub struct Located<'k> {
    pub access: &'k Access,
    pub path: Vec<Step<'k>>,
    /// The values of the indices for which it may run.
    pub domain: Formula,
}

impl Located<'_> {
    pub fn indices(&self) -> impl Iterator<Item = Variable> {
        self.path.iter().filter_map(|step| step.as_loop()).map(|rounds| rounds.index)
    }
}

impl Kernel {
    /// In the order of the text.
    pub fn accesses(&self) -> Vec<Located<'_>> {
        let (mut found, mut pending) = (Vec::new(), vec![(&self.root, Vec::<Step>::new())]);
        while let Some((node, path)) = pending.pop() {
            for (part, inner) in node.parts().iter().enumerate().rev() {
                pending.push((inner, [&path[..], &[Step { node, part }]].concat()));
            }
            if let Node::Access(access) = node {
                found.push(Located { access, domain: Formula::all(path.iter().map(|step| step.guard())), path });
            }
        }
        found
    }
}
