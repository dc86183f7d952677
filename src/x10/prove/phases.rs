//! Phase functions: how often a clock has advanced when an access runs.
//!
//! A clocked activity starts in its parent's phase, so the phase is the number of advances along
//! the chain of activities from the `clocked finish` down to the access.

use super::algebra::{Count, Formula, Fraction, Poly};
use super::kernel::{Located, Loop, Node, Step};
use crate::source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

/// The error says why there is no closed form.
type Counted<T = Count> = Result<T, Diagnostic>;

#[derive(Clone)]
pub struct Phase {
    /// The phase, or for an activity without the clock the earliest.
    pub first: Counted<Fraction>,
    pub last: Last,
}

#[derive(Clone)]
pub enum Last {
    /// The activity holds the clock, which cannot advance without it.
    Same,
    /// The phase in which an activity that holds the clock waits for this one.
    Joined(Counted<Fraction>),
    Unbounded,
}

impl Phase {
    fn latest(&self) -> Option<&Counted<Fraction>> {
        match &self.last {
            Last::Same => Some(&self.first),
            Last::Joined(last) => Some(last),
            Last::Unbounded => None,
        }
    }

    pub fn doubt(&self) -> Option<&Diagnostic> {
        self.first.as_ref().err().or(self.latest()?.as_ref().err())
    }

    /// Where the clock orders neither this nor the primed instance of `other` before the other.
    pub fn meets(&self, other: &Phase) -> Formula {
        let compared = |mine: Option<&Counted<Fraction>>, others: Option<&Counted<Fraction>>| {
            Some(mine?.as_ref().ok()?.comparable_with(&others?.as_ref().ok()?.map(Poly::primed)))
        };
        let (starts, ends) = (compared(Some(&self.first), other.latest()), compared(self.latest(), Some(&other.first)));
        if let (Last::Same, Last::Same, Some((mine, others))) = (&self.last, &other.last, &starts) {
            return Formula::equal(mine, others);
        }
        let starts_in_time = starts.map(|(mine, others)| Formula::at_most(&mine, &others));
        Formula::all(starts_in_time.into_iter().chain(ends.map(|(mine, others)| Formula::at_most(&others, &mine))))
    }
}

/// Remembers what it has counted for each node, whose context is always the same.
#[derive(Default)]
pub struct Counter {
    totals: FxHashMap<*const Node, Counted>,
    earlier_rounds: FxHashMap<*const Node, Counted>,
}

const TOO_INTRICATE: &str = "the advances cannot be counted in closed form";

fn too_intricate(span: Span) -> Diagnostic {
    Diagnostic::at(span, TOO_INTRICATE)
}

fn inside(step: Step, context: &[Poly]) -> Vec<Poly> {
    [context, &step.guard().facts()].concat()
}

impl Counter {
    /// On the clock of the `clocked finish` at this depth of the path.
    pub fn phase(&mut self, located: &Located, finish: usize) -> Phase {
        let Node::Finish { clock: governing, span, .. } = located.path[finish].node else {
            unreachable!("only a finish has a clock")
        };
        let add = |sum: Counted, more: Counted| sum?.plus(&more?).ok_or_else(|| too_intricate(*span));
        let closed = |count: Counted| {
            let simplified = count?.only_if(&Formula::TRUE, &located.domain.facts());
            simplified.map(|count| count.closed_form()).ok_or_else(|| too_intricate(*span))
        };
        let (mut context, mut elapsed, mut joined) = (Vec::new(), Ok(Count::default()), None);
        for (depth, &step) in located.path.iter().enumerate() {
            match step.node {
                _ if depth <= finish => {}
                Node::Sequence { parts, .. } => {
                    elapsed = parts[..step.part].iter().fold(elapsed, |sum, part| add(sum, self.total(part, &context)));
                }
                Node::Loop(rounds) => elapsed = add(elapsed, self.before_this_round(step, rounds, &context)),
                Node::Finish { .. } => joined = Some(add(elapsed.clone(), self.total(step.node, &context))),
                Node::Async { clock, .. } if clock != governing => {
                    let last = joined.map_or(Last::Unbounded, |end| Last::Joined(closed(end)));
                    return Phase { first: closed(elapsed), last };
                }
                Node::Async { .. } | Node::Branch { .. } | Node::Access(_) | Node::Advance => {}
            }
            context.extend(step.guard().facts());
        }
        Phase { first: closed(elapsed), last: Last::Same }
    }

    /// The advances of the activity that runs `node` to its end.
    fn total(&mut self, node: &Node, context: &[Poly]) -> Counted {
        if let Some(known) = self.totals.get(&std::ptr::from_ref(node)) {
            return known.clone();
        }
        let count = self.count(node, context);
        self.totals.insert(node, count.clone());
        count
    }

    fn of_part(&mut self, step: Step, context: &[Poly]) -> Counted {
        self.total(&step.node.parts()[step.part], &inside(step, context))
    }

    fn count(&mut self, node: &Node, context: &[Poly]) -> Counted {
        let step = |part| Step { node, part };
        match node {
            Node::Access(_) | Node::Async { .. } => Ok(Count::default()),
            Node::Advance => Ok(Count::one()),
            Node::Finish { body, .. } => self.total(body, context),
            Node::Sequence { parts, exit } => {
                let sum = parts.iter().try_fold(Count::default(), |sum, part| {
                    sum.plus(&self.total(part, context)?).ok_or_else(|| Diagnostic::new(TOO_INTRICATE))
                })?;
                match exit.filter(|_| !sum.is_zero()) {
                    Some(exit) => Err(Diagnostic::at(exit, "this jump makes the number of advances unknown")),
                    None => Ok(sum),
                }
            }
            Node::Branch { condition, span, .. } => {
                let (then, otherwise) = (self.of_part(step(0), context)?, self.of_part(step(1), context)?);
                if then == otherwise {
                    return Ok(then);
                }
                if !condition.is_exact() {
                    return Err(Diagnostic::at(
                        *span,
                        "the number of advances depends on a condition that is not affine",
                    ));
                }
                let sides = then.only_if(condition, context).zip(otherwise.only_if(&condition.negated(), context));
                sides.and_then(|(then, otherwise)| then.plus(&otherwise)).ok_or_else(|| too_intricate(*span))
            }
            Node::Loop(rounds) => {
                let each = self.of_part(step(0), context)?;
                match (&rounds.doubt, &rounds.first) {
                    _ if each.is_zero() => Ok(each),
                    (Some(doubt), _) => Err(doubt.clone()),
                    (None, first) => (each.only_if(&rounds.condition, context).zip(first.as_ref()))
                        .and_then(|(each, first)| each.sum(rounds.index, first, None, context))
                        .ok_or_else(|| too_intricate(rounds.span)),
                }
            }
        }
    }

    /// The earlier rounds were all run to their ends, however the loop goes on.
    fn before_this_round(&mut self, step: Step, rounds: &Loop, context: &[Poly]) -> Counted {
        if let Some(known) = self.earlier_rounds.get(&std::ptr::from_ref(step.node)) {
            return known.clone();
        }
        let each = self.of_part(step, context)?;
        let count = match &rounds.first {
            _ if each.is_zero() => Ok(each),
            Some(first) => each
                .sum(rounds.index, first, Some(&rounds.index.into()), &inside(step, context))
                .ok_or_else(|| too_intricate(rounds.span)),
            None => Err(rounds.doubt.clone().unwrap_or_else(|| too_intricate(rounds.span))),
        };
        self.earlier_rounds.insert(step.node, count.clone());
        count
    }
}
