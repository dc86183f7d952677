//! The order of Figure 5, and the proof of a block's demands from its annotations.

use super::premises::{Premise, Premises};
use super::rules::Checked;
use super::ty::{Code, Demand, Lock};
use crate::calculi::mil::syntax::{Binder, Block, Slot};
use crate::source::{Diagnostic, Span};
use smallvec::SmallVec;
use std::collections::BTreeSet;

/// What the annotations of a block have stated so far.
pub struct Order<'p> {
    binders: Vec<&'p Binder>,
    above: Vec<SmallVec<[Slot; 4]>>,
    /// For each slot, the number of the last query that reached it.
    reached: Vec<usize>,
    queries: usize,
}

impl<'p> Order<'p> {
    /// Proves `demands`, which are those of `block` in order.
    pub fn prove(block: &'p Block, demands: &[Demand], premises: Premises) -> Checked<Order<'p>> {
        let binders: Vec<_> = block.scope().collect();
        let (above, reached) = (vec![SmallVec::new(); binders.len()], vec![0; binders.len()]);
        let mut order = Order { binders, above, reached, queries: 0 };
        (0..block.signature.binders.len()).for_each(|slot| order.assume(slot));
        demands.iter().try_for_each(|demand| order.meet(demand, premises))?;
        Ok(order)
    }

    pub fn is_less(&mut self, lesser: Slot, greater: Slot) -> bool {
        self.queries += 1;
        let mut queue: SmallVec<[Slot; 8]> = SmallVec::from_slice(&[lesser]);
        let mut next = 0;
        while let Some(&slot) = queue.get(next) {
            for &above in &self.above[slot] {
                if above == greater {
                    return true;
                } else if std::mem::replace(&mut self.reached[above], self.queries) != self.queries {
                    queue.push(above);
                }
            }
            next += 1;
        }
        false
    }

    fn assume(&mut self, slot: Slot) {
        self.binders[slot].pairs(slot).for_each(|(lesser, greater)| self.above[lesser].push(greater));
    }

    fn meet(&mut self, demand: &Demand, premises: Premises) -> Checked {
        match demand {
            &Demand::Acquire { lesser, greater, premise, span } => {
                self.goal(lesser, greater, span, "a thread takes locks in rising order", premise)
            }
            Demand::Apply { code, from, span } => {
                let checked = code.bounds(*from).filter(|&(lesser, greater)| premises.checks_bound(lesser, greater));
                checked.into_iter().try_for_each(|(lesser, greater)| {
                    let premise = if lesser < greater { Premise::ValAppLower } else { Premise::ValAppUpper };
                    let binder = &code.signature.binders[lesser.max(greater) - code.outer];
                    self.goal(
                        code.locks[lesser],
                        code.locks[greater],
                        *span,
                        "an argument lies within its bounds",
                        premise,
                    )
                    .map_err(|error| error.label(binder.span.0, "the bound is stated here"))
                })
            }
            Demand::Agree { sides, count, span } => agree(sides, *count, *span),
            &Demand::NewLock(slot) => {
                let binder = self.binders[slot];
                let premise = Premise::NewLockInterval;
                for bounds in binder.bounds.iter().filter(|_| premises.has(premise)) {
                    for (&lesser, &greater) in
                        bounds.lower.iter().flat_map(|l| bounds.upper.iter().map(move |g| (l, g)))
                    {
                        let why = "a new lock may not change the order of older ones";
                        self.goal(lesser, greater, binder.span.0, why, premise)?;
                    }
                }
                self.assume(slot);
                Ok(())
            }
        }
    }

    fn goal(&mut self, lesser: Slot, greater: Slot, span: Span, why: &str, premise: Premise) -> Checked {
        if self.is_less(lesser, greater) {
            return Ok(());
        }
        let (lesser, greater) = (&self.binders[lesser].name, &self.binders[greater].name);
        Err(Diagnostic::new(format!("the annotations do not give `{lesser} < {greater}`"))
            .label(span, format!("needed here, because {why}"))
            .note(super::broken(premise)))
    }
}

/// Whether two code types give their last `count` binders the same bounds.
pub fn agree(sides: &[Code; 2], count: usize, span: Span) -> Checked {
    let [found, wanted] = sides.each_ref().map(|code| {
        let pairs = code.bounds(code.locks.len() - count);
        pairs.map(|(lesser, greater)| (code.locks[lesser], code.locks[greater])).collect::<BTreeSet<(Lock, Lock)>>()
    });
    if found == wanted {
        return Ok(());
    }
    let place = |code: &Code| code.signature.binders[code.signature.binders.len() - count].span.0;
    Err(Diagnostic::at(span, "the code passed here has other bounds than are expected")
        .label(place(&sides[0]), "its own")
        .label(place(&sides[1]), "the expected ones"))
}
