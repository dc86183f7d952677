//! Figures 4 (reduction) and 5 (auxiliary functions), one function a rule, and R-advance from the
//! conclusion.
//!
//! R-activity and R-unfold only say where a step may happen. The state nested in a `finish` is the
//! set of activities with that owner; they start without ties, so no phaser crosses its border.

use super::differences;
use crate::calculi::phased::code::{Code, Granted, Op, Value};
use crate::calculi::phased::machine::{Hitch, Semantics, Status};
use crate::calculi::phased::state::{Activity, INFINITE, Stage, State, Tie};
use crate::calculi::phased::term::Verb;

pub struct Phasers;

impl Semantics for Phasers {
    fn status(&self, code: &Code, state: &State, me: usize) -> Status {
        let activity = &state.activities[me];
        let unarrived = || activity.views().find(|view| !view.is_arrived).map(|view| Hitch::NotArrived(view.barrier));
        match (activity.stage, &code[activity.at].op) {
            (Stage::Ended(_) | Stage::Collected, _) => {
                activity.views().next().map_or(Status::Halted, |view| Status::Waits(Hitch::StillHeld(view.barrier)))
            }
            (Stage::Joining, _) if state.governed(me).all(Activity::is_halted) => Status::Ready("R-join"),
            (Stage::Joining, _) => Status::Waits(Hitch::Finish),
            (_, Op::Make { bound }) if as_bound(activity.value(*bound)).is_none() => Status::Waits(Hitch::NotABound),
            (_, Op::Make { .. }) => Status::Ready("R-phaser"),
            (_, Op::Finish { .. }) => Status::Ready("R-finish"),
            (_, Op::Async { grants, .. }) => status_of_async(activity, grants),
            (_, Op::Use(verb, phaser)) => status_of_use(activity, *verb, activity.value(*phaser)),
            (_, Op::Skip) => unarrived().map_or(Status::Ready("R-skip"), |hitch| Status::Fails("R-skip", hitch)),
            (_, Op::Await) => {
                let blocked = || activity.views().find(|view| !unblocked(state, view));
                let hitch = unarrived().or_else(|| blocked().map(|view| Hitch::Members(view.barrier)));
                hitch.map_or(Status::Ready("R-await"), Status::Waits)
            }
            (_, other) => unreachable!("{other:?} is no operation on phasers"),
        }
    }

    fn reduce(&self, code: &Code, state: &mut State, me: usize) -> Option<Value> {
        let activity = &mut state.activities[me];
        match &code[activity.at].op {
            _ if activity.stage == Stage::Joining => r_join(state, me),
            Op::Make { bound } => {
                let bound = activity.value(*bound);
                return Some(r_phaser(state, me, bound));
            }
            Op::Finish { .. } => {
                r_finish(code, state, me);
                return None;
            }
            Op::Async { grants, .. } => r_async(code, state, me, grants),
            Op::Use(Verb::Arrive, phaser) => r_arrive(activity, activity.value(*phaser)),
            Op::Use(Verb::Drop, phaser) => r_drop(activity, activity.value(*phaser)),
            Op::Use(Verb::Advance, phaser) => r_advance(activity, activity.value(*phaser)),
            Op::Await => r_await(activity),
            Op::Skip => r_skip(activity),
            other => unreachable!("{other:?} is no operation on phasers"),
        }
        Some(Value::Unit)
    }

    /// A step changes only its own activity's views, and never lowers the phase of a phaser.
    fn is_independent(&self, _: &Code, _: &State, _: usize) -> bool {
        true
    }

    fn holds_up(&self, other: &Tie, waiter: &Tie) -> bool {
        holds_up(other, waiter)
    }

    fn check_heap(&self, state: &State) -> Result<(), String> {
        differences::check(state).map_err(String::from)
    }
}

fn status_of_use(activity: &Activity, verb: Verb, phaser: Value) -> Status {
    let rule = match verb {
        Verb::Arrive => "R-arrive",
        Verb::Drop => "R-drop",
        Verb::Advance => "R-advance",
    };
    let hitch = match (verb, activity.view(phaser)) {
        (_, None) => Hitch::NotHeld(phaser),
        (Verb::Arrive, Some(view)) if view.is_arrived => Hitch::AlreadyArrived(view.barrier),
        (Verb::Advance, Some(view)) if view.bound != INFINITE => Hitch::FiniteBound(view.barrier),
        (Verb::Advance, Some(view)) if !view.is_arrived => Hitch::NotArrived(view.barrier),
        _ => return Status::Ready(rule),
    };
    Status::Fails(rule, hitch)
}

fn status_of_async(activity: &Activity, grants: &[Granted]) -> Status {
    let phasers = grants.iter().map(|grant| activity.value(grant.barrier));
    if let Some(stranger) = phasers.clone().find(|&phaser| activity.view(phaser).is_none()) {
        return Status::Fails("R-async", Hitch::NotHeld(stranger));
    }
    match activity.views().find(|view| phasers.clone().filter(|&phaser| phaser == view.value()).count() > 1) {
        Some(view) => Status::Waits(Hitch::GrantedTwice(view.barrier)),
        None if grants.iter().all(|grant| as_bound(activity.value(grant.bound)).is_some()) => Status::Ready("R-async"),
        None => Status::Waits(Hitch::NotABound),
    }
}

fn r_phaser(state: &mut State, me: usize, bound: Value) -> Value {
    state.make(me, as_bound(bound).expect("the rule is enabled"))
}

fn r_drop(activity: &mut Activity, phaser: Value) {
    activity.ties.retain(|view| view.value() != phaser);
}

fn r_arrive(activity: &mut Activity, phaser: Value) {
    activity.view_mut(phaser).is_arrived = true;
}

/// Differs from R-skip only in its premise, `unblocked`.
fn r_await(activity: &mut Activity) {
    r_skip(activity);
}

fn r_skip(activity: &mut Activity) {
    activity.ties.iter_mut().for_each(commit);
}

fn r_advance(activity: &mut Activity, phaser: Value) {
    commit(activity.view_mut(phaser));
}

fn r_async(code: &Code, state: &mut State, me: usize, grants: &[Granted]) {
    let parent = &state.activities[me];
    let copy = |grant: &Granted| {
        Some(Tie { bound: as_bound(parent.value(grant.bound))?, ..*parent.view(parent.value(grant.barrier))? })
    };
    let views = grants.iter().filter_map(copy).collect();
    state.start(code, me, views);
}

fn r_finish(code: &Code, state: &mut State, me: usize) {
    state.start(code, me, Default::default());
}

fn r_join(state: &mut State, me: usize) {
    state.collect(me);
}

fn commit(view: &mut Tie) {
    (view.phase, view.is_arrived) = (view.phase + 1, false);
}

fn phase(view: &Tie) -> u32 {
    view.phase + u32::from(view.is_arrived)
}

/// `m > n - phase(P)`, where `phase(P)` is the least phase of a member.
fn unblocked(state: &State, view: &Tie) -> bool {
    !state.members(view.barrier).any(|(_, other)| holds_up(other, view))
}

fn holds_up(other: &Tie, waiter: &Tie) -> bool {
    waiter.phase.checked_sub(phase(other)).is_some_and(|lead| lead >= waiter.bound)
}

/// A loop counter below zero counts as zero.
fn as_bound(value: Value) -> Option<u32> {
    match value {
        Value::Number(number) => Some(number.clamp(0, i64::from(INFINITE - 1)) as u32),
        Value::Infinity => Some(INFINITE),
        Value::Unit | Value::Barrier(_) | Value::Forgotten => None,
    }
}
