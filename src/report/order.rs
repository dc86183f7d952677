//! The parts of a report that `outcomes` and `hb` add, and their text.

use super::schema::{Mark, Place, Step, Violation};
use super::words::{PlaceNames, abridged, counted, printable};
use crate::model::{Account, Counterexample};
use crate::order::{self, Manner, Touch};
use crate::search::Reading;
use crate::source::SourceMap;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};

const MOST_OUTCOMES_IN_TEXT: usize = 20;
const MOST_LINES_OF_AN_OUTCOME: usize = 20;
const MOST_ACTIONS_IN_TEXT: usize = 200;
const MOST_CONFLICTS_IN_TEXT: usize = 20;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcomes {
    pub outcomes: Vec<FinalResult>,
    /// Null if the search was cut short, if executions may fail, or if there is a `doubt`.
    pub determinate: Option<bool>,
    /// What the one outcome may hide.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doubt: Option<String>,
    /// Two accesses that the first outcome makes in this order and the second does not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<[Mark; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FinalResult {
    /// The printed text, or a line for each observed variable.
    pub output: String,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub observed: BTreeMap<String, String>,
    pub trace: Vec<Step>,
    pub schedule: Vec<(u32, u32)>,
    #[serde(default, skip_serializing_if = "Account::is_whole")]
    pub account: Account,
}

impl FinalResult {
    /// Results that would read the same are given exactly.
    pub fn of_all(results: &[(Vec<Reading>, Counterexample)], sources: &SourceMap) -> Vec<FinalResult> {
        let mut lookalikes = HashMap::<_, usize>::new();
        results.iter().for_each(|(result, _)| *lookalikes.entry(texts(result, false)).or_default() += 1);
        let tell = |(result, execution): &(Vec<Reading>, Counterexample)| {
            FinalResult::of(&texts(result, lookalikes[&texts(result, false)] > 1), execution, sources)
        };
        results.iter().map(tell).collect()
    }

    fn of(result: &[(&str, &str)], execution: &Counterexample, sources: &SourceMap) -> FinalResult {
        let Violation { trace, schedule, account, .. } = Violation::of(execution, sources);
        let line =
            |&(name, value): &(&str, &str)| if name.is_empty() { value.into() } else { format!("{name} = {value}\n") };
        let observed = result.iter().filter(|(name, _)| !name.is_empty());
        let observed = observed.map(|&(name, value)| (name.into(), value.into())).collect();
        FinalResult { output: result.iter().map(line).collect(), observed, trace, schedule, account }
    }
}

fn texts(result: &[Reading], is_exact: bool) -> Vec<(&str, &str)> {
    let shown = result
        .iter()
        .map(|Reading { name, text, exact, .. }| (name, if is_exact && !exact.is_empty() { exact } else { text }));
    shown.map(|(name, text)| (name.as_str(), text.as_str())).collect()
}

impl Mark {
    pub fn of_touch((activity, touch): (&str, &Touch), sources: &SourceMap) -> Mark {
        let action = match (touch.manner, touch.is_write) {
            (Manner::Atomic, true) => format!("writes {} atomically", touch.name),
            (Manner::Atomic, false) => format!("reads {} atomically", touch.name),
            (_, true) => format!("writes {}", touch.name),
            (_, false) => format!("reads {}", touch.name),
        };
        Mark { activity: activity.into(), place: Some(Place::of(touch.span, sources)), action, step: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Order {
    pub actions: Vec<Step>,
    /// Indices of actions, the earlier first, with no action between them.
    pub edges: Vec<[usize; 2]>,
    pub conflicts: Vec<Conflict>,
    /// Whether the execution ran to its end.
    pub whole: bool,
    /// Whether every execution has these actions in this order.
    pub fixed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parallel: Option<Parallel>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conflict {
    pub actions: [usize; 2],
    pub location: String,
    pub kind: Manner,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parallel {
    pub lines: [u32; 2],
    /// Null if the exploration ended before it could tell.
    pub answer: Option<bool>,
    pub by: Method,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Order,
    Exploration,
}

impl Order {
    pub fn of(order: &order::Order<'_>, parallel: Option<Parallel>, sources: &SourceMap) -> Order {
        let numbers: HashMap<usize, usize> = order.actions().zip(0..).collect();
        let renumber = |events: [usize; 2]| events.map(|event| numbers[&event]);
        let action = |event: usize| {
            let step = &order.execution.events[event].step;
            let place = step.span.map(|span| Place::of(span, sources));
            Step { activity: step.activity.clone(), place, action: step.action.clone(), ..Step::default() }
        };
        let conflict = |found: order::Conflict<'_>| Conflict {
            actions: renumber(found.events),
            location: found.location.into(),
            kind: found.manner,
        };
        Order {
            actions: order.actions().map(action).collect(),
            edges: order.edges().into_iter().map(renumber).collect(),
            conflicts: order.conflicts().into_iter().map(conflict).collect(),
            whole: order.execution.is_whole,
            fixed: order.is_the_only_one(),
            parallel,
        }
    }

    pub(super) fn paragraphs(&self, shows_all: bool) -> Vec<String> {
        let most = |limit: usize| if shows_all { usize::MAX } else { limit };
        let mut after = vec![Vec::new(); self.actions.len()];
        self.edges.iter().for_each(|&[earlier, later]| after[later].push((earlier + 1).to_string()));
        let shown = &self.actions[..self.actions.len().min(most(MOST_ACTIONS_IN_TEXT))];
        let width =
            |text: &dyn Fn(&Step) -> String| shown.iter().map(|action| text(action).chars().count()).max().unwrap_or(0);
        let (activity, place) =
            (|action: &Step| abridged(&action.activity, 60), |action: &Step| place_of(&action.place));
        let (activities, places, texts) = (width(&activity), width(&place), width(&|action| printable(&action.action)));
        let row = |(index, action): (usize, &Step)| {
            let after = if after[index].is_empty() {
                String::new()
            } else {
                format!("after {}", abridged(&after[index].join(" "), 60))
            };
            let row = format!(
                "{:>5}  {:activities$}  {:places$}  {:texts$}  {after}",
                index + 1,
                activity(action),
                place(action),
                printable(&action.action)
            );
            row.trim_end().to_owned()
        };
        let extent = match (self.fixed, self.whole) {
            (true, _) => "the same in every execution",
            (_, true) => "of one execution; in others, control flow may differ",
            _ => "of the start of one execution, which is too long or does not end",
        };
        let heading = format!("happens-before: {}, {extent}", counted(self.actions.len() as u64, "action"));
        let mut paragraphs = vec![listing(heading, self.actions.len(), shown.iter().enumerate().map(row))];

        let conflict = |Conflict { actions: [a, b], location, kind }: &Conflict| {
            let how = if *kind == Manner::Atomic { ", both atomic" } else { "" };
            format!("  {} and {} on {}{how}", a + 1, b + 1, printable(location))
        };
        let heading = format!("unordered conflicts: {}", if self.conflicts.is_empty() { "none" } else { "" });
        paragraphs.push(listing(
            heading.trim_end().into(),
            self.conflicts.len(),
            self.conflicts.iter().take(most(MOST_CONFLICTS_IN_TEXT)).map(conflict),
        ));
        paragraphs.extend(self.parallel.iter().map(|Parallel { lines: [a, b], answer, by }| {
            let answer = match answer {
                Some(true) => "may happen in parallel",
                Some(false) => "never happen in parallel",
                None => "were not seen in parallel before a limit was reached",
            };
            let by = if *by == Method::Order {
                "by the order"
            } else {
                "by exploring, since control flow may depend on the schedule"
            };
            format!("lines {a} and {b} {answer} ({by})\n")
        }));
        paragraphs
    }
}

impl Outcomes {
    pub(super) fn paragraphs(&self, shows_all: bool) -> Vec<String> {
        let most = |limit: usize| if shows_all { usize::MAX } else { limit };
        let outcome = |(number, FinalResult { output, trace, account, .. }): (usize, &FinalResult)| {
            let mut turns: Vec<&str> = trace.iter().map(|step| step.activity.as_str()).collect();
            turns.dedup();
            let lines =
                output.lines().take(most(MOST_LINES_OF_AN_OUTCOME)).map(|line| format!("  | {}", printable(line)));
            let heading = format!("outcome {number}{}", if output.is_empty() { ": nothing is printed" } else { "" });
            let schedule = match account {
                Account::Whole | Account::Unminimised => abridged(&turns.join(", "), most(400)),
                Account::ScheduleOnly | Account::PlaceOnly => "not told, since a limit was reached".into(),
            };
            listing(heading, output.lines().count(), lines) + &format!("  schedule: {schedule}\n")
        };
        let mut paragraphs: Vec<_> = (1..).zip(&self.outcomes).take(most(MOST_OUTCOMES_IN_TEXT)).map(outcome).collect();
        let count = counted(self.outcomes.len() as u64, "outcome");
        let hint = if paragraphs.len() < self.outcomes.len() { " (--full-trace shows all)" } else { "" };
        let mut summary = match self.determinate {
            Some(true) => "determinate: every execution has this outcome\n".to_owned(),
            Some(false) if self.outcomes.len() < 2 => {
                format!("not determinate: {count}, and some executions never end\n")
            }
            Some(false) => format!("not determinate: {count}{hint}\n"),
            None => format!("{count}; whether the program is determinate is open\n"),
        };
        summary.extend(self.doubt.iter().map(|doubt| format!("  {}\n", printable(doubt))));
        if let Some([first, second]) = &self.difference {
            let access =
                |mark: &Mark| printable(&format!("{} {} ({})", mark.activity, mark.action, place_of(&mark.place)));
            summary += &format!(
                "  in outcome 1, {}\n  before {};\n  in outcome 2 it does not\n",
                access(first),
                access(second)
            );
        }
        paragraphs.push(summary);
        paragraphs
    }
}

fn place_of(place: &Option<Place>) -> String {
    place.as_ref().map(|place| PlaceNames::default().of(place)).unwrap_or_default()
}

fn listing(heading: String, total: usize, rows: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = std::iter::once(heading).chain(rows).collect();
    if lines.len() <= total {
        lines.push(format!("  ... and {} more (--full-trace shows all)", total + 1 - lines.len()));
    }
    lines.join("\n") + "\n"
}
