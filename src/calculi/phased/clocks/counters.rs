//! Section 6's representation: a clock is `⟨p, r, q⟩`, with the sizes of its sets, and a view is
//! `⟨p, b⟩`, with whether the activity has resumed. Its rules are written here on their own, and run in
//! step with the sets over every interleaving.

use crate::calculi::phased::Dialect;
use crate::calculi::phased::code::{Op, Value};
use crate::calculi::phased::machine::{Machine, Status};
use crate::calculi::phased::state::{Stage, State};
use crate::calculi::phased::term::Verb;
use crate::calculi::phased::tests::{config, load, random_text};
use crate::model::{Model, Reductions, Rules};
use proptest::prelude::*;
use std::collections::{BTreeMap, HashSet};

/// Mistakes can make a program's states infinite.
const MAX_STATES: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Clock {
    phase: u32,
    registered: usize,
    quiescent: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct View {
    phase: u32,
    has_resumed: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Counters {
    heap: Vec<Clock>,
    /// By activity and clock.
    views: BTreeMap<(usize, usize), View>,
}

#[derive(Debug, PartialEq)]
enum NoStep {
    Blocked,
    Error,
}

type Applied = Result<(), NoStep>;

impl Counters {
    fn r_make(&mut self, me: usize) -> Applied {
        self.views.insert((me, self.heap.len()), View { phase: 0, has_resumed: false });
        self.heap.push(Clock { registered: 1, ..Clock::default() });
        Ok(())
    }

    /// `lenders` are the parent and then the owners of the finishes around it.
    fn r_async(&mut self, lenders: &[usize], child: usize, clocks: impl Iterator<Item = Value>) -> Applied {
        for clock in clocks {
            let (clock, view) =
                lenders.iter().find_map(|&lender| self.view(lender, clock).ok()).ok_or(NoStep::Error)?;
            if self.views.insert((child, clock), view).is_none() {
                self.heap[clock].registered += 1;
                self.heap[clock].quiescent += usize::from(self.is_counted(clock, view));
            }
        }
        Ok(())
    }

    fn r_resume(&mut self, me: usize, clock: Value) -> Applied {
        let (clock, view) = self.view(me, clock)?;
        if self.is_counted(clock, view) {
            return Err(NoStep::Error);
        }
        self.heap[clock].quiescent += usize::from(!view.has_resumed);
        self.views.insert((me, clock), View { has_resumed: true, ..view });
        Ok(())
    }

    fn r_next(&mut self, me: usize) -> Applied {
        if self.views.range((me, 0)..(me + 1, 0)).any(|(_, view)| !view.has_resumed) {
            return Err(NoStep::Error);
        }
        for (&(_, clock), view) in self.views.range_mut((me, 0)..(me + 1, 0)) {
            let clock = &mut self.heap[clock];
            if clock.phase == view.phase {
                if clock.registered != clock.quiescent {
                    return Err(NoStep::Blocked);
                }
                (clock.phase, clock.quiescent) = (clock.phase + 1, 0);
            }
            *view = View { phase: view.phase + 1, has_resumed: false };
        }
        Ok(())
    }

    fn r_drop(&mut self, me: usize, clock: Value) -> Applied {
        let (clock, view) = self.view(me, clock)?;
        self.views.remove(&(me, clock));
        self.heap[clock].registered -= 1;
        self.heap[clock].quiescent -= usize::from(self.is_counted(clock, view));
        Ok(())
    }

    /// Whether the view's activity is part of `q`. One that resumed an earlier phase is not.
    fn is_counted(&self, clock: usize, view: View) -> bool {
        view.has_resumed && view.phase == self.heap[clock].phase
    }

    fn view(&self, me: usize, clock: Value) -> Result<(usize, View), NoStep> {
        let Value::Barrier(clock) = clock else { return Err(NoStep::Error) };
        self.views.get(&(me, clock as usize)).map(|&view| (clock as usize, view)).ok_or(NoStep::Error)
    }

    /// The step of `me`. Only its operation and operands come from `state`. `None` if it is not about clocks.
    fn step(&mut self, machine: &Machine, state: &State, me: usize) -> Option<Applied> {
        let activity = Some(&state.activities[me]).filter(|activity| activity.stage == Stage::Running)?;
        Some(match &machine.code[activity.at].op {
            Op::Make { .. } => self.r_make(me),
            Op::Use(Verb::Arrive, clock) => self.r_resume(me, activity.value(*clock)),
            Op::Use(Verb::Drop, clock) => self.r_drop(me, activity.value(*clock)),
            Op::Await => self.r_next(me),
            Op::Async { grants, .. } => {
                let owner = |&inner: &usize| state.activities[inner].owner.map(|owner| owner as usize);
                let lenders: Vec<_> = std::iter::successors(Some(me), owner).collect();
                self.r_async(&lenders, state.activities.len(), grants.iter().map(|grant| activity.value(grant.barrier)))
            }
            _ => return None,
        })
    }

    /// The counters that the sets of `state` stand for.
    fn of(state: &State) -> Counters {
        let mut counters = Counters::default();
        counters.heap.extend(state.barriers.iter().map(|clock| Clock { phase: clock.phase, ..Clock::default() }));
        for (me, activity) in state.activities.iter().enumerate() {
            for tie in &activity.ties {
                let clock = tie.barrier as usize;
                counters.heap[clock].registered += usize::from(tie.is_registered);
                counters.heap[clock].quiescent += usize::from(tie.is_arrived);
                counters.views.insert((me, clock), View { phase: tie.phase, has_resumed: state.has_arrived(tie) });
            }
        }
        counters
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn counters_and_sets_are_bisimilar(seed: u64) {
        let text = random_text(Dialect::Clocks, seed);
        let loaded = load(Dialect::Clocks, Rules::Repaired, &text);
        let machine = loaded.machine(Reductions::NONE);
        let (mut pending, mut seen) = (vec![(machine.initial(), Counters::default())], HashSet::new());
        while let Some((state, counters)) = pending.pop().filter(|_| seen.len() < MAX_STATES) {
            prop_assert_eq!(&counters, &Counters::of(&state), "{}", text);
            let mut canonical = state.clone();
            machine.canonicalize(&mut canonical);
            if !seen.insert(postcard::to_stdvec(&canonical).unwrap()) {
                continue;
            }
            let actions = machine.actions(&state);
            for me in 0..state.activities.len() {
                let mut after = counters.clone();
                let by_sets = match machine.status(&state, me) {
                    Status::Waits(_) => Err(NoStep::Blocked),
                    Status::Fails(..) => Err(NoStep::Error),
                    _ => Ok(()),
                };
                if let Some(by_counters) = after.step(&machine, &state, me) {
                    prop_assert_eq!(by_counters, by_sets, "{}", text);
                }
                let own = actions.iter().filter(|action| action.actor(&state) == me);
                pending.extend(own.map(|action| (machine.apply(&state, action), after.clone())));
            }
        }
    }
}
