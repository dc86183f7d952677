//! From what a search or a type system found to a report.

use super::document::Report;
use super::schema::*;
use super::words::counted;
use super::{bearing, coverage};
use crate::model::{self, Counterexample, TypeVerdict};
use crate::search::{End, Limit, Options, Outcome};
use crate::source::{Diagnostic, SourceFile, SourceMap, Span};
use bytesize::ByteSize;
use petgraph::algo::{astar, kosaraju_scc};
use petgraph::graphmap::DiGraphMap;
use sha2::{Digest, Sha256};
use std::collections::{HashMap, HashSet};

impl Report {
    pub fn new(verdict: Verdict) -> Report {
        Report {
            schema: SCHEMA,
            version: env!("CARGO_PKG_VERSION").to_string(),
            verdict,
            states: 0,
            transitions: 0,
            depth: None,
            stopped: None,
            types: None,
            proof: None,
            assumptions: Vec::new(),
            violations: Vec::new(),
            warnings: Vec::new(),
            coverage: None,
            simulation: None,
            replay: None,
            errors: Vec::new(),
            program: None,
            model: None,
            sources: Vec::new(),
            outcomes: None,
            order: None,
            processes: Vec::new(),
        }
    }

    pub fn invalid(errors: &[Diagnostic], sources: &SourceMap) -> Report {
        Report { errors: messages(errors, sources), ..Report::new(Verdict::Invalid) }
    }

    pub fn of_check(types: &TypeVerdict, sources: &SourceMap) -> Report {
        let verdict = match types {
            TypeVerdict::WellTyped | TypeVerdict::Untyped => Verdict::Verified,
            TypeVerdict::IllTyped(_) => Verdict::Violation,
            TypeVerdict::OutsideFragment(_) => Verdict::Unsupported,
        };
        Report { types: Some(Types::of(types, sources)), ..Report::new(verdict) }
    }

    pub fn of_search(outcome: &Outcome, options: &Options, types: &TypeVerdict, sources: &SourceMap) -> Report {
        let ignored = options.ignore.iter().map(|kind| format!("{} is ignored", kind.name()));
        let coverage = outcome.coverage.as_ref().filter(|_| outcome.is_verified());
        Report {
            warnings: coverage.map(|coverage| coverage::warnings(coverage, sources)).unwrap_or_default(),
            states: outcome.states,
            transitions: outcome.transitions,
            depth: Some(outcome.depth),
            stopped: Stop::of(outcome, options, sources),
            types: (*types != TypeVerdict::Untyped).then(|| Types::of(types, sources)),
            assumptions: outcome.assumptions.iter().cloned().chain(ignored).collect(),
            violations: outcome.counterexamples.iter().map(|found| Violation::of(found, sources)).collect(),
            processes: outcome.processes.clone(),
            ..Report::new(Verdict::of(outcome))
        }
    }
}

impl Verdict {
    pub fn of(outcome: &Outcome) -> Verdict {
        match &outcome.end {
            _ if outcome.is_verified() => Verdict::Verified,
            _ if !outcome.counterexamples.is_empty() => Verdict::Violation,
            End::Unsupported => Verdict::Unsupported,
            _ => Verdict::Inconclusive,
        }
    }
}

impl Stop {
    pub fn internal(cause: &str) -> Stop {
        let notes = vec!["this is a fault in x10mc, and says nothing about the program".to_string()];
        let message = Message { message: format!("internal error: {cause}"), notes, ..Message::default() };
        Stop { reason: StopReason::InternalError, message }
    }

    fn of(outcome: &Outcome, options: &Options, sources: &SourceMap) -> Option<Stop> {
        let reached = |limit: Option<String>, option: &str| {
            let limit = limit.map_or("a limit".to_string(), |limit| format!("the limit of {limit}"));
            let mut why = outcome.advice.clone().unwrap_or_else(|| Diagnostic::new(""));
            why.message = format!("the search reached {limit}");
            why.notes.insert(0, format!("{option} sets it"));
            why
        };
        let obstacle = |otherwise: &str| outcome.obstacle.clone().unwrap_or_else(|| Diagnostic::new(otherwise));
        let (reason, why) = match &outcome.end {
            End::Complete => return None,
            End::Violation if !outcome.counterexamples.is_empty() => return None,
            End::Violation => return Some(Stop::internal("a violation came without a trace")),
            End::Failed(cause) => return Some(Stop::internal(cause)),
            End::Unsupported => (StopReason::Unsupported, obstacle("the program uses a feature that is not modelled")),
            End::Limit(Limit::Model) => (StopReason::ModelLimit, obstacle("the program exceeds a bound of the model")),
            End::Limit(Limit::Peer) => {
                (StopReason::Peer, obstacle("another process of the search ended or fell silent"))
            }
            End::Limit(Limit::Interrupt) => (StopReason::Interrupt, Diagnostic::new("the search was interrupted")),
            End::Limit(Limit::States) => {
                (StopReason::MaxStates, reached(options.max_states.map(|most| counted(most, "state")), "--max-states"))
            }
            End::Limit(Limit::Memory) => {
                // In the units that the user is likely to have written.
                let size =
                    |bytes| if bytes % 1000 == 0 { ByteSize(bytes).display().si() } else { ByteSize(bytes).display() };
                let limit = options.max_memory.map(|bytes| format!("{} of memory", size(bytes)));
                (StopReason::MaxMemory, reached(limit, "--max-memory"))
            }
            End::Limit(Limit::Time) => {
                let limit = options.timeout.map(|time| format!("{} s", time.as_secs_f64()));
                (StopReason::Timeout, reached(limit, "--timeout"))
            }
        };
        Some(Stop { reason, message: Message::of(&why, sources) })
    }
}

impl Types {
    fn of(types: &TypeVerdict, sources: &SourceMap) -> Types {
        let (verdict, reasons) = match types {
            TypeVerdict::WellTyped | TypeVerdict::Untyped => (Typing::WellTyped, &[][..]),
            TypeVerdict::IllTyped(errors) => (Typing::IllTyped, &errors[..]),
            TypeVerdict::OutsideFragment(reason) => (Typing::OutsideFragment, std::slice::from_ref(reason)),
        };
        Types { verdict, messages: messages(reasons, sources) }
    }
}

fn messages(diagnostics: &[Diagnostic], sources: &SourceMap) -> Vec<Message> {
    diagnostics.iter().map(|diagnostic| Message::of(diagnostic, sources)).collect()
}

impl Message {
    pub fn of(diagnostic: &Diagnostic, sources: &SourceMap) -> Message {
        let label = |(span, text): &(Span, String)| Label { text: text.clone(), place: Place::of(*span, sources) };
        let labels: Vec<Label> = diagnostic.labels.iter().map(label).collect();
        Message {
            message: diagnostic.message.clone(),
            place: labels.first().map(|label| label.place.clone()),
            labels,
            notes: diagnostic.notes.clone(),
        }
    }
}

impl Place {
    pub fn of(span: Span, sources: &SourceMap) -> Place {
        let (line, column) = sources.line_and_column(span);
        let (end_line, end_column) = sources.line_and_column(Span { start: span.end, ..span });
        Place { file: sources.file(span.file).name.clone(), line, column, end_line, end_column }
    }
}

impl Source {
    pub fn of(file: &SourceFile) -> Source {
        Source { file: file.name.clone(), sha256: Source::digest(&file.text) }
    }

    pub fn digest(bytes: impl AsRef<[u8]>) -> String {
        Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

impl Violation {
    pub fn of(counterexample: &Counterexample, sources: &SourceMap) -> Violation {
        let Counterexample { finding, trace, loop_start, schedule, lead_in, account } = counterexample;
        // A long trace visits few places, many times each.
        let mut known = HashMap::new();
        let mut place =
            |span: Option<Span>| span.map(|span| known.entry(span).or_insert_with(|| Place::of(span, sources)).clone());
        let marks = finding.marks.iter().map(|mark| Mark {
            activity: mark.activity.clone(),
            place: place(mark.span),
            action: mark.text.clone(),
            step: mark.step,
        });
        let marks = marks.collect();
        let waits = finding.waits.iter().map(|wait| Wait {
            activity: wait.activity.clone(),
            place: place(wait.span),
            reason: wait.reason.clone(),
            blockers: wait.blockers.clone(),
        });
        let waits: Vec<Wait> = waits.collect();
        let steps = trace.iter().map(|step| Step {
            activity: step.activity.clone(),
            place: place(step.span),
            action: step.action.clone(),
            rule: step.rule.clone(),
            links: step.links.iter().map(Link::of).collect(),
            effects: step.effects.clone(),
            aside: false,
        });
        let mut violation = Violation {
            kind: finding.kind,
            message: finding.message.clone(),
            rule: finding.rule.clone(),
            parameters: None,
            marks,
            cycle: wait_cycle(&waits),
            waits,
            notes: finding.notes.iter().cloned().chain(account.note().map(str::to_owned)).collect(),
            hints: Vec::new(),
            trace: steps.collect(),
            loop_start: *loop_start,
            schedule: schedule.clone(),
            lead_in: *lead_in,
            account: *account,
        };
        bearing::set_aside(&mut violation, trace);
        let mut mistakes = HashSet::new();
        let hints = finding.hints.iter().filter(|hint| hint.step.is_none_or(|step| !violation.trace[step].aside));
        let hints = hints.filter(|hint| mistakes.insert(hint.mistake));
        violation.hints = hints.map(|hint| Hint { mistake: hint.mistake, advice: hint.advice.clone() }).collect();
        violation
    }
}

impl Link {
    fn of(link: &model::Link) -> Link {
        match link.clone() {
            model::Link::Spawns(activity) => Link::Spawns(activity),
            model::Link::Joins(activity) => Link::Joins(activity),
            model::Link::Arrives(barrier) => Link::Arrives(barrier),
            model::Link::Passes(barrier) => Link::Passes(barrier),
        }
    }
}

/// A shortest cycle through the first waiting activity that is on any; empty if there is none.
fn wait_cycle(waits: &[Wait]) -> Vec<String> {
    let graph: DiGraphMap<&str, ()> = waits
        .iter()
        .flat_map(|wait| wait.blockers.iter().map(|blocker| (wait.activity.as_str(), blocker.as_str())))
        .collect();
    // Not Tarjan's algorithm, which recurses once for each activity of a long chain.
    let components = kosaraju_scc(&graph);
    let acyclic = components.iter().filter(|members| members.len() == 1).map(|members| members[0]);
    let acyclic: HashSet<&str> = acyclic.filter(|&alone| !graph.contains_edge(alone, alone)).collect();
    let on_cycle = |activity: &&str| graph.contains_node(activity) && !acyclic.contains(activity);
    let Some(first) = waits.iter().map(|wait| wait.activity.as_str()).find(on_cycle) else { return Vec::new() };
    let path = astar(&graph, first, |last| graph.contains_edge(last, first), |_| 1, |_| 0);
    path.into_iter().flat_map(|(_, path)| path).map(str::to_string).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cycle(edges: &[(&str, &[&str])]) -> Vec<String> {
        let wait = |(activity, blockers): &(&str, &[&str])| Wait {
            activity: activity.to_string(),
            place: None,
            reason: String::new(),
            blockers: blockers.iter().map(|name| name.to_string()).collect(),
        };
        wait_cycle(&edges.iter().map(wait).collect::<Vec<_>>())
    }

    #[test]
    fn the_cycle_is_short_and_leaves_out_those_that_only_wait_for_it() {
        assert_eq!(cycle(&[("main", &["a"]), ("a", &["b", "c"]), ("b", &["c"]), ("c", &["a"])]), ["a", "c"]);
        assert_eq!(cycle(&[("main", &["a"]), ("a", &["a"])]), ["a"]);
        assert_eq!(cycle(&[("main", &["a"]), ("a", &[]), ("b", &[])]), [""; 0]);
    }
}
