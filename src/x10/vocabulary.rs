//! X10's words for the steps of a trace, and its advice on common mistakes.

use super::natives::to_text;
use crate::model::{Hint, Mistake};
use crate::vm::bytecode::{Diagnosis, LineAccess, Phrases, Value, Vocabulary};

#[derive(Debug)]
pub struct X10Vocabulary;

static PHRASES: Phrases = Phrases {
    spawn: "async",
    block: "atomic",
    guarded_block: "when",
    runs_block: "runs an atomic block",
    passes_guard: "passes a when",
    leaves_block: "leaves the atomic block",
    awaits_guard: "waits for an atomic block to make this guard true",
    awaits_lock: "waits for the lock of its place",
    reaches_join: "waits at the end of the finish",
    awaits_children: "waits for the activities of this finish",
    joins: "leaves the finish",
    finish_holds_exception: "a finish that never ends holds an exception",
    clock: "clock",
    resumes: "resumes",
    drops: "drops",
    advances_to: "advances to",
    awaits_phase: "waits in an advance",
    a_rail: "a rail",
    sets_shared_constant: "setting a `val` field of an object that is already shared",
    has_places: true,
};

impl Vocabulary for X10Vocabulary {
    fn phrases(&self) -> &'static Phrases {
        &PHRASES
    }

    fn literal(&self, value: Value) -> String {
        to_text(value)
    }

    fn short_name<'n>(&self, class: &'n str) -> &'n str {
        let before_arguments = class.find('[').unwrap_or(class.len());
        &class[class[..before_arguments].rfind('.').map_or(0, |dot| dot + 1)..]
    }

    fn element(&self, access: &str, index: usize) -> Option<String> {
        let is_path = |name: &&str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_.$".contains(c));
        access.split('(').next().filter(is_path).map(|rail| format!("{rail}({index})"))
    }

    /// The `c` of `val c = ` or `val c: Clock = `.
    fn assigned_variable<'t>(&self, before: &'t str) -> Option<&'t str> {
        let target = before.trim_end().strip_suffix('=')?.trim_end();
        let is_name_part = |c: char| c.is_alphanumeric() || c == '_';
        let before_type = target.trim_end_matches(|c| is_name_part(c) || c == '.').trim_end().strip_suffix(':');
        let target = before_type.map_or(target, str::trim_end);
        Some(&target[target.trim_end_matches(is_name_part).len()..]).filter(|name| !name.is_empty())
    }

    fn hint(&self, diagnosis: Diagnosis<'_>) -> Option<Hint> {
        let (mistake, advice) = match diagnosis {
            Diagnosis::ClockHeldAtFinish { holder, clock, child } => {
                let remedy = "Drop the clock before the end of the finish, or write `clocked finish`, which does so.";
                return Some(Hint::clock_held_at_finish(holder, clock, child, remedy));
            }
            Diagnosis::OppositeClockOrder([(one, clock), (other, other_clock)]) => (
                Mistake::OppositeClockOrder,
                format!(
                    "{one} advances {clock} first, and {other} advances {other_clock} first, so each holds up the clock \
                     that another waits for. Advance the clocks in the same order everywhere, or all at once with \
                     `Clock.advanceAll()`."
                ),
            ),
            Diagnosis::PlainWriteToGuard { writer, location, line, waiter } => (
                Mistake::PlainWriteToGuard,
                format!(
                    "{writer} writes {location} on line {line} outside an atomic block, and the `when` of {waiter} looks \
                     again only after one ends. Put the write inside `atomic`."
                ),
            ),
            Diagnosis::EarlyResume { activity, clock, access } => (
                Mistake::EarlyResume,
                format!(
                    "{activity} has already resumed {clock} at {}, so the other members need not wait for it. Resume \
                     after that access.",
                    in_words(access)
                ),
            ),
            Diagnosis::RaceInPhase { clock, phase, accesses: [one, other] } => (
                Mistake::MissingAdvance,
                format!(
                    "Both accesses fall in phase {phase} of {clock}, and only an advance orders its members. Put one \
                     between {} and {}.",
                    in_words(one),
                    in_words(other)
                ),
            ),
            Diagnosis::ClockUse { message, .. } if !message.contains("does not hold") => return None,
            Diagnosis::ClockUse { activity, .. } => (
                Mistake::UnregisteredClock,
                format!(
                    "{activity} is not registered on that clock. Only the activity that makes a clock, and those that its \
                     members start with `async clocked(...)`, may use it, and only until they drop it."
                ),
            ),
            Diagnosis::Sleep { activity, line } => (
                Mistake::ReliesOnSleep,
                format!(
                    "{activity} sleeps on line {line}, but sleeping orders nothing: the others may be slower still. To \
                     wait for them, use `finish`, a clock or `when`."
                ),
            ),
        };
        Some(Hint::new(mistake, advice))
    }
}

fn in_words(LineAccess { is_write, line }: LineAccess) -> String {
    format!("the {} on line {line}", if is_write { "write" } else { "read" })
}
