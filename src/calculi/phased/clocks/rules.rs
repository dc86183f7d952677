//! Figures 3 (reduction), 5 (errors) and 9 (well-formedness), one function a rule.
//!
//! R-let and R-activity only say where a step may happen, and E-act-set where an error may lie; they
//! are the machine's loop over all activities. docs/clocks.md explains the repairs.

use crate::calculi::phased::code::{Code, Granted, Op, Value};
use crate::calculi::phased::machine::{Hitch, Semantics, Status};
use crate::calculi::phased::state::{Activity, Stage, State, Tie};
use crate::calculi::phased::term::Verb;
use crate::model::Rules;

#[derive(Clone, Copy)]
pub struct Clocks(pub Rules);

impl Semantics for Clocks {
    fn status(&self, code: &Code, state: &State, me: usize) -> Status {
        let activity = &state.activities[me];
        let unless = |error: Option<Status>, rule| error.unwrap_or(Status::Ready(rule));
        match (activity.stage, &code[activity.at].op) {
            (Stage::Ended(_) | Stage::Collected, _) => e_act(activity).unwrap_or(Status::Halted),
            (Stage::Joining, _) if state.governed(me).all(Activity::is_halted) => Status::Ready("R-join"),
            (Stage::Joining, _) => Status::Waits(Hitch::Finish),
            (_, Op::Make { .. }) => Status::Ready("R-make"),
            (_, Op::Finish { .. }) => Status::Ready("R-finish"),
            (_, Op::Async { grants, .. }) => unless(self.e_async(state, me, grants), "R-async"),
            (_, Op::Use(Verb::Arrive, clock)) => unless(e_resume(state, activity, activity.value(*clock)), "R-resume"),
            (_, Op::Use(Verb::Drop, clock)) => unless(e_drop(state, activity, activity.value(*clock)), "R-drop"),
            (_, Op::Await) => {
                let is_blocked = |view: &&Tie| !is_complete(state, view) && !has_moved_on(state, view);
                let wait = || activity.views().find(is_blocked).map(|view| Status::Waits(Hitch::Members(view.barrier)));
                unless(e_next2(state, activity).or_else(|| e_next1(state, activity)).or_else(wait), "R-next")
            }
            (_, other) => unreachable!("{other:?} is no operation on clocks"),
        }
    }

    fn reduce(&self, code: &Code, state: &mut State, me: usize) -> Option<Value> {
        let activity = &state.activities[me];
        match &code[activity.at].op {
            _ if activity.stage == Stage::Joining => return Some(self.r_join(state, me)),
            Op::Make { .. } => return Some(r_make(state, me)),
            Op::Finish { .. } => {
                self.r_finish(code, state, me);
                return None;
            }
            Op::Async { grants, .. } => self.r_async(code, state, me, grants),
            Op::Use(Verb::Arrive, clock) => r_resume(state, me, activity.value(*clock)),
            Op::Use(Verb::Drop, clock) => r_drop(state, me, activity.value(*clock)),
            Op::Await => r_next(state, me),
            other => unreachable!("{other:?} is no operation on clocks"),
        }
        Some(Value::Unit)
    }

    /// Moving a clock on empties its `Q`, which turns a second `resume` from an error into nothing.
    /// So it must wait its turn unless every member is at a `next`. The published R-async reads the
    /// global phase, which makes order matter everywhere.
    fn is_independent(&self, code: &Code, state: &State, me: usize) -> bool {
        let is_at_next = |member: &Activity| member.stage == Stage::Running && matches!(code[member.at].op, Op::Await);
        let hides_nothing =
            |view: &Tie| has_moved_on(state, view) || state.members(view.barrier).all(|(member, _)| is_at_next(member));
        let activity = &state.activities[me];
        self.0 == Rules::Repaired && (!is_at_next(activity) || activity.views().all(hides_nothing))
    }

    fn holds_up(&self, other: &Tie, _: &Tie) -> bool {
        other.is_registered != other.is_arrived
    }

    fn check_heap(&self, state: &State) -> Result<(), String> {
        let mut ties = state.activities.iter().flat_map(|activity| &activity.ties);
        ties.try_for_each(|tie| wf_act_set(state, tie).and(wf_heap(tie))).map_err(String::from)
    }
}

impl Clocks {
    fn r_async(self, code: &Code, state: &mut State, me: usize, grants: &[Granted]) {
        let clocks = grants.iter().map(|grant| state.activities[me].value(grant.barrier));
        let inherit = |parent: &Tie| match self.0 {
            Rules::Repaired => *parent,
            Rules::Published => Tie { phase: state.barrier(parent).phase, is_registered: true, ..*parent },
        };
        let ties = clocks.filter_map(|clock| self.view_to_inherit(state, me, clock)).map(inherit).collect();
        state.start(code, me, ties);
    }

    fn r_finish(self, code: &Code, state: &mut State, me: usize) {
        let lent = state.activities[me].views().filter(|_| self.0 == Rules::Published);
        let ties = lent.map(|view| Tie { is_registered: false, is_arrived: false, ..*view }).collect();
        state.start(code, me, ties);
    }

    fn r_join(self, state: &mut State, me: usize) -> Value {
        if self.0 == Rules::Published {
            let owner = &mut state.activities[me];
            owner.ties.iter_mut().for_each(|tie| (tie.has_view, tie.phase) = (false, 0));
            forget_empty_ties(owner);
        }
        state.collect(me)
    }

    fn e_async(self, state: &State, me: usize, grants: &[Granted]) -> Option<Status> {
        let mut clocks = grants.iter().map(|grant| state.activities[me].value(grant.barrier));
        let hitch = clocks.find_map(|clock| usable(state, self.view_to_inherit(state, me, clock), clock).err())?;
        Some(Status::Fails("E-async", hitch))
    }

    /// The activity's own view. When repaired, failing that, the nearest enclosing owner's.
    fn view_to_inherit(self, state: &State, me: usize, clock: Value) -> Option<&Tie> {
        let owner = |activity: &&Activity| {
            activity.owner.filter(|_| self.0 == Rules::Repaired).map(|owner| &state.activities[owner as usize])
        };
        std::iter::successors(Some(&state.activities[me]), owner).find_map(|activity| activity.view(clock))
    }
}

fn r_make(state: &mut State, me: usize) -> Value {
    state.make(me, 0)
}

fn r_resume(state: &mut State, me: usize, clock: Value) {
    let view = state.activities[me].view_mut(clock);
    view.is_arrived = view.phase == state.barriers[view.barrier as usize].phase;
}

fn r_next(state: &mut State, me: usize) {
    for position in 0..state.activities[me].ties.len() {
        let view = state.activities[me].ties[position];
        if view.has_view && is_complete(state, &view) {
            state.barriers[view.barrier as usize].phase += 1;
            empty_quiescent_set(state, view.barrier);
        }
    }
    state.activities[me].ties.iter_mut().filter(|tie| tie.has_view).for_each(|view| view.phase += 1);
}

fn r_drop(state: &mut State, me: usize, clock: Value) {
    let view = *state.activities[me].view_mut(clock);
    state.activities[me].ties.retain(|tie| *tie != view);
    if view.is_registered && !state.members(view.barrier).any(|(_, tie)| tie.is_registered) {
        state.barriers[view.barrier as usize].is_freed = true;
        empty_quiescent_set(state, view.barrier);
        state.activities.iter_mut().for_each(forget_empty_ties);
    }
}

fn e_resume(state: &State, activity: &Activity, clock: Value) -> Option<Status> {
    match usable(state, activity.view(clock), clock) {
        Err(hitch) => Some(Status::Fails("E-resume", hitch)),
        Ok(view) => view.is_arrived.then_some(Status::Fails("E-resume", Hitch::AlreadyArrived(view.barrier))),
    }
}

fn e_drop(state: &State, activity: &Activity, clock: Value) -> Option<Status> {
    usable(state, activity.view(clock), clock).err().map(|hitch| Status::Fails("E-drop", hitch))
}

fn e_next1(state: &State, activity: &Activity) -> Option<Status> {
    let view = activity.views().find(|view| view.phase == state.barrier(view).phase && !view.is_arrived)?;
    Some(Status::Fails("E-next1", Hitch::NotArrived(view.barrier)))
}

fn e_next2(state: &State, activity: &Activity) -> Option<Status> {
    let view = activity.views().find(|view| state.barrier(view).is_freed)?;
    Some(Status::Fails("E-next2", Hitch::Freed(view.barrier)))
}

fn e_act(activity: &Activity) -> Option<Status> {
    activity.views().next().map(|view| Status::Fails("E-act", Hitch::StillHeld(view.barrier)))
}

fn wf_act_set(state: &State, tie: &Tie) -> Result<(), &'static str> {
    let is_sound = !tie.has_view || (tie.is_registered && !state.barrier(tie).is_freed);
    is_sound.then_some(()).ok_or("an activity has a view of a clock that it is not registered with (WF-act-set)")
}

fn wf_heap(tie: &Tie) -> Result<(), &'static str> {
    let is_sound = (!tie.is_arrived || tie.is_registered) && (!tie.is_registered || tie.has_view);
    is_sound.then_some(()).ok_or("a clock's sets name an activity that does not hold it (WF-heap)")
}

/// `c ∈ dom V` and `c ∈ dom H`
fn usable<'a>(state: &State, view: Option<&'a Tie>, clock: Value) -> Result<&'a Tie, Hitch> {
    let view = view.ok_or(Hitch::NotHeld(clock))?;
    if state.barrier(view).is_freed { Err(Hitch::Freed(view.barrier)) } else { Ok(view) }
}

/// The set `C1` of R-next: the clock is in the view's phase, and `R = Q`.
fn is_complete(state: &State, view: &Tie) -> bool {
    let mut members = state.members(view.barrier);
    view.phase == state.barrier(view).phase && members.all(|(_, tie)| tie.is_registered == tie.is_arrived)
}

/// The set `C2` of R-next.
fn has_moved_on(state: &State, view: &Tie) -> bool {
    view.phase + 1 == state.barrier(view).phase
}

fn empty_quiescent_set(state: &mut State, clock: u32) {
    let ties = state.activities.iter_mut().flat_map(|activity| &mut activity.ties);
    ties.filter(|tie| tie.barrier == clock).for_each(|tie| tie.is_arrived = false);
}

fn forget_empty_ties(activity: &mut Activity) {
    activity.ties.retain(|tie| tie.has_view || tie.is_registered || tie.is_arrived);
}
