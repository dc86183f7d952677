//! What a minimised trace tells beyond the steps: variables, members, and advice.

use super::code::{Code, NodeId, Op, ROOT, Slot, Value};
use super::describe::Words;
use super::machine::{Action, Hitch, Machine, Status};
use super::state::{Activity, Stage, State, Tie};
use super::{Dialect, describe};
use crate::model::{Change, ClockChange, Contact, Effects, Finding, Hint, Mistake, Model, Standing, Step, Then};
use crate::schedule::models::{Birth, Concurrent};

/// A report keeps one for each mistake.
const MOST_HINTS: usize = 64;

impl Concurrent for Machine<'_> {
    fn actor(&self, _: &State, action: &Action) -> Option<u32> {
        Some(action.name)
    }

    fn started(&self, state: &State) -> u32 {
        state.next_name()
    }

    fn alive(&self, state: &State) -> usize {
        state.activities.len()
    }

    fn birth(&self, state: &State, action: &Action) -> Option<Birth<'_>> {
        let activity = &state.activities[action.actor(state)];
        let word = match self.code[activity.at].op {
            _ if activity.stage != Stage::Running => return None,
            Op::Async { .. } => "async",
            Op::Finish { .. } => "finish",
            _ => return None,
        };
        let is_counter = |(_, binder): &(Value, NodeId)| matches!(self.code[*binder].op, Op::Loop { .. });
        let counter = variables(self.code, activity).into_iter().rfind(is_counter);
        let index = counter.and_then(|(value, _)| if let Value::Number(index) = value { Some(index) } else { None });
        Some(Birth { word, span: self.code[activity.at].place.span, index })
    }

    fn tell(&self, before: &State, action: &Action, after: &State, names: &[String]) -> Step {
        let me = action.actor(before);
        let (old, new) = (&before.activities[me], &after.activities[me]);
        let words = Words { code: self.code, state: after, activity: new, names };
        let mut effects = Effects { then: then(self.status(after, me)), ..Effects::default() };
        changed_variables(&words, old).for_each(|change| effects.add_change(change));

        let children = after.activities[before.activities.len()..].iter().map(|child| (None, child));
        let mut contacts = Vec::new();
        for (old, new) in [(Some(old), new)].into_iter().chain(children) {
            let mut barriers: Vec<u32> =
                old.into_iter().chain([new]).flat_map(Activity::views).map(|tie| tie.barrier).collect();
            barriers.sort_unstable();
            barriers.dedup();
            for barrier in barriers {
                let standing = standing(after, new, barrier);
                let is_write = old.and_then(|old| self::standing(before, old, barrier)) != standing;
                contacts.push(Contact { location: (barrier.into(), 0), is_write });
                effects.clocks.extend(is_write.then(|| ClockChange {
                    clock: words.value(Value::Barrier(barrier)),
                    phase: phase(after, barrier),
                    member: words.name(new.name),
                    standing,
                }));
            }
        }
        Step { effects, contacts: Some(contacts), ..describe::step(self, before, action, names) }
    }

    fn diagnose(&self, state: &State, names: &[String]) -> Vec<Finding> {
        let mut findings = self.findings_with_names(state, &self.actions(state), names);
        for finding in &mut findings {
            let is_at_fault = |me: &usize| {
                let name = &names[state.activities[*me].name as usize];
                finding.marks.iter().all(|mark| mark.activity == *name)
            };
            finding.hints = (0..state.activities.len())
                .filter(is_at_fault)
                .filter_map(|me| hint(self, state, me, names))
                .take(MOST_HINTS)
                .collect();
        }
        findings
    }
}

fn then(status: Status) -> Option<Then> {
    match status {
        Status::Waits(_) => Some(Then::Waits),
        Status::Halted => Some(Then::Ends),
        Status::Ready(_) | Status::Chooses(_) | Status::Fails(..) => None,
    }
}

/// The values in scope, outermost first, each with the `let` or `for` that binds it.
fn variables(code: &Code, activity: &Activity) -> Vec<(Value, NodeId)> {
    let is_counted = |id: NodeId| matches!(code[id].op, Op::Loop { start: Some(_), .. });
    let mut binders = Vec::from_iter(is_counted(activity.at).then_some(activity.at));
    let mut inner = activity.at;
    while inner != ROOT {
        let outer = code[inner].parent;
        let binds = is_counted(outer) || matches!(code[outer].op, Op::Let { body, .. } if body == inner);
        binders.extend(binds.then_some(outer));
        inner = outer;
    }
    activity.variables.iter().copied().zip(binders.into_iter().rev()).collect()
}

fn changed_variables<'a>(words: &'a Words<'_>, old: &Activity) -> impl Iterator<Item = Change> + 'a {
    let before = variables(words.code, old);
    let change = move |(slot, (value, binder)): (Slot, (Value, NodeId))| {
        let was = before.get(slot as usize).filter(|(_, same)| *same == binder).map(|&(was, _)| words.value(was));
        Change { name: words.code[binder].name.to_string(), was, value: words.value(value) }
    };
    (0..).zip(variables(words.code, words.activity)).map(change).filter(|change| !change.name.is_empty())
}

fn standing(state: &State, activity: &Activity, barrier: u32) -> Option<Standing> {
    let view = activity.view(Value::Barrier(barrier))?;
    Some(Standing { phase: view.phase, resumed: state.has_arrived(view) })
}

/// The first phase that some member is not done with.
fn phase(state: &State, barrier: u32) -> u32 {
    let owed = |(_, tie): (_, &Tie)| tie.has_view.then(|| tie.phase + u32::from(state.has_arrived(tie)));
    state.members(barrier).filter_map(owed).min().unwrap_or(state.barriers[barrier as usize].phase)
}

fn hint(machine: &Machine<'_>, state: &State, me: usize, names: &[String]) -> Option<Hint> {
    let (activity, dialect) = (&state.activities[me], machine.code.dialect);
    let words = Words { code: machine.code, state, activity, names };
    let (name, named) = (words.name(activity.name), |barrier| words.value(Value::Barrier(barrier)));
    let (Status::Waits(hitch) | Status::Fails(_, hitch)) = machine.status(state, me) else { return None };
    match hitch {
        Hitch::Members(barrier) => {
            let own = activity.tie(barrier)?;
            let mut owners = std::iter::successors(activity.owner, |&owner| state.activities[owner as usize].owner)
                .map(|owner| &state.activities[owner as usize]);
            let holds_up =
                |owner: &&Activity| owner.tie(barrier).is_some_and(|tie| machine.semantics.holds_up(tie, own));
            let holder = words.name(owners.find(holds_up)?.name);
            let remedy = "Start that activity outside the finish, or make the clock inside it.";
            Some(Hint::clock_held_at_finish(&holder, &named(barrier), &name, remedy))
        }
        Hitch::StillHeld(barrier) => {
            let advice = format!(
                "{name} must drop {} before it ends. `x10mc check --fix` adds what is missing.",
                named(barrier)
            );
            Some(Hint::new(Mistake::MissingDrop, advice))
        }
        Hitch::NotArrived(barrier) => {
            let verb = if dialect == Dialect::Clocks { "resume" } else { "arrive at" };
            let advice =
                format!("{name} must {verb} {} first. `x10mc check --fix` adds what is missing.", named(barrier));
            Some(Hint::new(Mistake::MissingResume, advice))
        }
        _ => None,
    }
}
