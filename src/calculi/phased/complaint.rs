//! Type errors, as data and in words.

use super::code::{Code, NodeId, Op};
use super::term::Verb;
use crate::source::{Diagnostic, Span};

/// A singleton type: the node that makes the barrier or, past the nodes, a barrier of a state.
pub type Singleton = u32;

/// A premise that does not hold.
#[derive(Clone, Copy, Debug)]
pub struct Complaint {
    pub node: NodeId,
    pub premise: &'static str,
    pub problem: Problem,
    pub mend: Option<Mend>,
}

#[derive(Clone, Copy, Debug)]
pub enum Problem {
    NotABarrier,
    NotABound,
    /// With the `drop`, `async` or `finish` at which it was lost.
    NotHeld(Singleton, Option<NodeId>),
    /// With the first arrival.
    AlreadyArrived(Singleton, NodeId),
    NotArrived(Singleton),
    /// The complaint's node is the body that ends too early.
    StillHeld(Singleton),
    GrantedTwice(Singleton),
    FiniteBound(Singleton),
    TightenedBound(Singleton),
    /// With whether the body leaves it arrived at, if it leaves it held.
    LoopChanges(Singleton, Option<bool>),
    /// With whether both branches hold it.
    BranchEffects(Singleton, bool),
    BranchTypes,
}

/// An operation to insert. `binder` is the `let` of the variable to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mend {
    ArriveBefore {
        node: NodeId,
        binder: NodeId,
    },
    Append {
        node: NodeId,
        verb: Verb,
        binder: NodeId,
    },
    /// The barrier made at `site` never gets a name.
    DropAtOnce {
        site: NodeId,
    },
}

impl Complaint {
    /// The last step of a body stands for its end.
    pub fn span(&self, code: &Code) -> Span {
        let mut node = self.node;
        while matches!((self.problem, &code[node].op), (Problem::StillHeld(_), Op::Let { .. } | Op::Sequence(_))) {
            let mut children = code[node].op.children();
            let Some(last) = children.rfind(|&child| !code[child].is_implied || !code[child].op.children().is_empty())
            else {
                break;
            };
            node = last;
        }
        code[node].place.span
    }

    pub fn message(&self, code: &Code) -> String {
        let (noun, arrived) = (code.dialect.noun(), code.dialect.arrived());
        let name = |singleton| code.barrier_name(singleton);
        match self.problem {
            Problem::NotABarrier => format!("expected a {noun}"),
            Problem::NotABound => "a bound must be a number or `inf`".into(),
            Problem::NotHeld(it, _) => format!("this activity does not hold {}", name(it)),
            Problem::AlreadyArrived(it, _) => format!("this activity has already {arrived} {} in this phase", name(it)),
            Problem::NotArrived(it) => format!("this activity has not {arrived} {}", name(it)),
            Problem::StillHeld(it) => {
                let body = match self.premise {
                    "T-async.drops" => "the activity",
                    "T-finish.drops" => "the body of the finish",
                    "T-loop.invariant" => "the body of the loop",
                    _ => "the program",
                };
                format!("{body} ends without dropping {}", name(it))
            }
            Problem::GrantedTwice(it) => format!("{} is handed to the new activity twice", name(it)),
            Problem::FiniteBound(it) => format!("`advance` needs an infinite bound on {}", name(it)),
            Problem::TightenedBound(it) => format!("the bound on {} is infinite here, and must stay so", name(it)),
            Problem::LoopChanges(it, None) => format!("the loop drops {}, which it held on entry", name(it)),
            Problem::LoopChanges(it, Some(true)) => {
                format!("the loop has {arrived} {} at its end, but not on entry", name(it))
            }
            Problem::LoopChanges(it, Some(false)) => {
                format!("the loop has {arrived} {} on entry, but not at its end", name(it))
            }
            Problem::BranchEffects(it, true) => format!("only one branch ends having {arrived} {}", name(it)),
            Problem::BranchEffects(it, false) => format!("only one branch ends holding {}", name(it)),
            Problem::BranchTypes => "the branches have values of different types".into(),
        }
    }

    pub fn diagnostic(&self, code: &Code) -> Diagnostic {
        let noun = code.dialect.noun();
        let cause = match self.problem {
            Problem::NotHeld(_, Some(loss)) => Some(match code[loss].op {
                Op::Async { .. } => (loss, "this `async` does not register the activity with it".into()),
                Op::Finish { .. } => (loss, format!("the body of a `finish` starts with no {noun}s")),
                _ => (loss, "dropped here".into()),
            }),
            Problem::AlreadyArrived(_, first) => Some((first, "first here".into())),
            Problem::NotArrived(site) | Problem::StillHeld(site) => Some((site, format!("the {noun} is made here"))),
            _ => None,
        };
        let mut diagnostic = Diagnostic::at(self.span(code), self.message(code));
        diagnostic.labels.extend(cause.map(|(node, text)| (code[node].place.span, text)));
        if matches!(self.problem, Problem::TightenedBound(_)) {
            diagnostic = diagnostic.note("the new activity would wait from a phase that `advance` may have moved");
        }
        diagnostic = diagnostic.note(format!("this breaks {}", self.premise));
        let inserted = |verb, binder: NodeId| format!("`{} {}`", code.dialect.keyword(verb), code[binder].name);
        match self.mend {
            Some(Mend::ArriveBefore { binder, .. }) => {
                diagnostic.note(format!("`check --fix` inserts {}", inserted(Verb::Arrive, binder)))
            }
            Some(Mend::Append { verb, binder, .. }) => {
                diagnostic.note(format!("`check --fix` inserts {}", inserted(verb, binder)))
            }
            Some(Mend::DropAtOnce { .. }) => diagnostic.note("`check --fix` names it and drops it"),
            None => diagnostic,
        }
    }
}
