//! Java's words for the steps of a trace.

use super::{hints, natives};
use crate::model::{Finding, Hint, Mistake};
use crate::vm::bytecode::{Diagnosis, Meeting, Objects, Phrases, Scene, Value, Vocabulary};

#[derive(Debug)]
pub struct JavaVocabulary;

/// Java has no instructions for blocks, finishes or clocks, so most of these are never said.
static PHRASES: Phrases = Phrases {
    spawn: "start",
    block: "synchronized",
    guarded_block: "wait",
    runs_block: "runs a synchronized block",
    passes_guard: "stops waiting",
    leaves_block: "leaves the synchronized block",
    awaits_guard: "waits to be notified",
    awaits_lock: "waits for a monitor",
    reaches_join: "calls join",
    awaits_children: "waits in join",
    joins: "returns from join",
    finish_holds_exception: "a future holds an exception",
    clock: "phaser",
    resumes: "arrives at",
    drops: "deregisters from",
    advances_to: "advances to",
    awaits_phase: "waits for an advance",
    a_rail: "an array",
    sets_shared_constant: "setting a final field of an object that is already shared",
    has_places: false,
};

impl Vocabulary for JavaVocabulary {
    fn phrases(&self) -> &'static Phrases {
        &PHRASES
    }

    fn literal(&self, value: Value) -> String {
        natives::to_text(value)
    }

    fn short_name<'n>(&self, class: &'n str) -> &'n str {
        const ARRAYS: [(&str, &str); 8] = [
            ("[Z", "boolean[]"),
            ("[C", "char[]"),
            ("[B", "byte[]"),
            ("[S", "short[]"),
            ("[I", "int[]"),
            ("[J", "long[]"),
            ("[F", "float[]"),
            ("[D", "double[]"),
        ];
        if class.starts_with('[') {
            return ARRAYS.iter().find(|(name, _)| *name == class).map_or("reference array", |(_, shown)| shown);
        }
        let in_package = class.rsplit('.').next().unwrap_or(class);
        let is_named = |name: &&str| name.starts_with(|c: char| !c.is_ascii_digit());
        in_package.rsplit('$').next().filter(is_named).unwrap_or(in_package)
    }

    fn element(&self, access: &str, index: usize) -> Option<String> {
        let mut depth = 0;
        let opens = |c: char| {
            depth += i32::from(c == ']') - i32::from(c == '[');
            depth == 0
        };
        let array = &access[..access.rfind(opens).filter(|_| access.ends_with(']'))?];
        let name = array.split('[').next()?;
        name.chars().all(|c| c.is_alphanumeric() || "_$".contains(c)).then(|| format!("{array}[{index}]"))
    }

    fn assigned_variable<'t>(&self, _: &'t str) -> Option<&'t str> {
        None
    }

    fn hint(&self, diagnosis: Diagnosis<'_>) -> Option<Hint> {
        let Diagnosis::Sleep { activity, line } = diagnosis else { return None };
        let advice = format!(
            "{activity} sleeps on line {line}, but sleeping orders nothing: the others may be slower still. To wait for \
             them, use `join`, a latch or a barrier."
        );
        Some(Hint::new(Mistake::ReliesOnSleep, advice))
    }

    fn step_in(&self, function: Option<&str>) -> String {
        match function {
            None => "uses a volatile field".into(),
            Some(phrase) if phrase.contains(' ') && !phrase.starts_with("new ") => phrase.into(),
            Some(name) => format!("calls {name}"),
        }
    }

    fn thread_name(&self, label: &str, earlier: u32) -> String {
        match label {
            "" => "(unnamed)".into(),
            "Thread-" => format!("{label}{earlier}"),
            _ if label.ends_with('-') => format!("{label}{}", earlier + 1),
            _ => label.into(),
        }
    }

    fn meeting(&self, role: Meeting, objects: &dyn Objects, barrier: Value) -> Option<String> {
        let (parties, unarrived) = hints::counts(objects, barrier)?;
        Some(match role {
            Meeting::Registers => format!("now {parties} part{}", if parties == 1 { "y" } else { "ies" }),
            // A barrier that has been tripped lacks all its parties again.
            Meeting::Arrives if unarrived == 0 || objects.field(barrier, "waiting") == Some(Value::Int(0)) => {
                "arrives last".into()
            }
            Meeting::Arrives => format!("arrives, {unarrived} of {parties} to come"),
            Meeting::Advances => "ends the phase".into(),
            Meeting::Passes => "goes on".into(),
            _ => return None,
        })
    }

    fn explain(&self, scene: &Scene<'_>, finding: &mut Finding) {
        hints::explain(scene, finding);
    }
}
