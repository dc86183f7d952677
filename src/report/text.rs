//! The report for people.

use super::document::Report;
use super::excerpt::Excerpt;
use super::proof::Proof;
use super::runs::Replay;
use super::schema::*;
use super::story::{self, Row};
use super::words::{PlaceNames, abridged, counted, listed, printable};
use crate::source::SourceMap;
use annotate_snippets::Level;
use annotate_snippets::renderer::{AnsiColor, Style};
use indexmap::IndexSet;
use textwrap::core::display_width;

const MAX_MESSAGES: usize = 20;
/// Groups of like waiters shown at one place, and in all.
const MAX_WAITS_AT_A_PLACE: usize = 6;
const MAX_WAITS: usize = 24;
const MAX_CYCLE: usize = 8;

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::BrightRed.on_default().bold();
const UNSURE: Style = AnsiColor::Yellow.on_default().bold();
const HEADING: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();

#[derive(Clone, Copy, Debug, Default)]
pub struct TextStyle {
    pub colour: bool,
    pub full_trace: bool,
    /// Only the verdict, and errors.
    pub quiet: bool,
}

/// Paragraphs, of which the last gives the verdict.
pub fn text(report: &Report, sources: &SourceMap, style: TextStyle) -> String {
    let mut page = Page { sources, style, paragraphs: Vec::new() };
    let explored = report.has_run();
    match &report.types {
        Some(Types { verdict: Typing::IllTyped, messages }) => {
            page.messages(if explored { Level::WARNING } else { Level::ERROR }, messages);
        }
        Some(Types { messages, .. }) if !explored => page.messages(Level::WARNING, messages),
        _ => {}
    }
    page.paragraphs.extend(report.proof.iter().flat_map(Proof::paragraphs));
    page.paragraphs.extend(report.order.iter().flat_map(|order| order.paragraphs(style.full_trace)));
    page.paragraphs.extend(report.outcomes.iter().flat_map(|outcomes| outcomes.paragraphs(style.full_trace)));
    for violation in &report.violations {
        page.violation(violation);
        page.trace(violation);
    }
    page.paragraphs.extend(report.coverage.iter().map(|coverage| coverage.paragraph(sources)));
    report.warnings.iter().for_each(|warning| page.messages(Level::WARNING, std::slice::from_ref(&warning.message)));
    if let Some(Stop { reason, message }) = report.stopped.as_ref().filter(|stop| stop.reason != StopReason::Runs) {
        let is_error = matches!(reason, StopReason::Unsupported | StopReason::InternalError);
        page.messages(if is_error { Level::ERROR } else { Level::WARNING }, std::slice::from_ref(message));
    }
    if let Some(proof) = &report.proof {
        page.proof_summary(report, proof);
    } else if explored {
        page.search_summary(report);
    } else if let Some(types) = &report.types {
        page.paragraphs.push(page.typing(types.verdict) + "\n");
    }
    if style.quiet {
        let verdict = page.paragraphs.pop().and_then(|last| Some(format!("{}\n", last.lines().last()?)));
        page.paragraphs =
            Vec::from_iter(verdict.filter(|_| explored || report.types.is_some() || report.proof.is_some()));
        let stop = report.stopped.as_ref().filter(|stop| stop.reason == StopReason::InternalError);
        stop.into_iter().for_each(|stop| page.messages(Level::ERROR, std::slice::from_ref(&stop.message)));
    }
    page.messages(Level::ERROR, &report.errors);
    page.paragraphs.join("\n")
}

struct Page<'a> {
    sources: &'a SourceMap,
    style: TextStyle,
    paragraphs: Vec<String>,
}

impl Page<'_> {
    fn paint(&self, style: Style, text: &str) -> String {
        if self.style.colour { format!("{style}{text}{style:#}") } else { text.to_string() }
    }

    fn messages(&mut self, level: Level, messages: &[Message]) {
        for Message { message, labels, notes, .. } in messages.iter().take(MAX_MESSAGES) {
            let excerpt =
                Excerpt { level: level.clone(), code: None, title: message, labels, primary: 1, notes, hints: &[] };
            self.paragraphs.push(excerpt.render(self.sources, self.style.colour));
        }
        if messages.len() > MAX_MESSAGES {
            self.paragraphs.push(format!("... and {} more\n", messages.len() - MAX_MESSAGES));
        }
    }

    fn violation(&mut self, violation: &Violation) {
        let (mut labels, mut notes) = (Vec::new(), Vec::new());
        let marks = violation.marks.iter().map(|mark| {
            let step = mark.step.map(|index| format!(" (step {})", index + 1)).unwrap_or_default();
            (mark.place.as_ref(), format!("{} {}{step}", mark.activity, mark.action))
        });
        let (waits, other_waiters) = wait_remarks(violation);
        for (place, text) in marks.chain(waits) {
            match place {
                Some(place) => labels.push(Label { text, place: place.clone() }),
                None => notes.push(text),
            }
        }
        if other_waiters > 0 {
            notes.push(format!("also waiting: {}", counted(other_waiters as u64, "other activity")));
        }
        notes.extend(cycle_in_words(&violation.cycle));
        notes.extend(violation.rule.iter().map(|rule| format!("rule: {rule}")));
        notes.extend(violation.notes.iter().cloned());
        let excerpt = Excerpt {
            level: Level::ERROR,
            code: Some(violation.kind.name()),
            title: &violation.message,
            labels: &labels,
            primary: labels.len(),
            notes: &notes,
            hints: &violation.hints,
        };
        self.paragraphs.push(excerpt.render(self.sources, self.style.colour));
    }

    fn trace(&mut self, violation: &Violation) {
        let trace = &violation.trace;
        if trace.is_empty() {
            return;
        }
        let rows = story::fold(violation, story::most_steps(self.style.full_trace), |_| true);
        let activity = |step: &Step| abridged(&step.activity, 60);
        let names = story::place_names(violation);
        let place = |step: &Step| step.place.as_ref().map(|place| names.of(place)).unwrap_or_default();
        let shown =
            || rows.iter().filter_map(|row| if let Row::Step(index) = row { Some(&trace[*index]) } else { None });
        let activity_width = shown().map(|step| display_width(&activity(step))).max().unwrap_or(0);
        let place_width = shown().map(|step| display_width(&place(step))).max().unwrap_or(0);
        let number_width = trace.len().to_string().len();

        let hint = if shown().count() < trace.len() { " (--full-trace shows all)" } else { "" };
        let length = counted(trace.len() as u64, "step");
        let mut lines = vec![format!("{}: {length}{}{hint}", self.paint(HEADING, "trace"), names.in_home())];
        for row in &rows {
            let index = match row {
                Row::Step(index) => *index,
                Row::Gap(steps) => {
                    let summary = printable(&story::gap_summary(&trace[steps.clone()]));
                    lines.push(self.paint(FAINT, &format!("  {:number_width$}  ... {summary}", "")));
                    continue;
                }
            };
            if violation.loop_start == Some(index) {
                lines.push(self.paint(BAD, "  from here the steps repeat for ever:"));
            }
            let step = &trace[index];
            let rule = step.rule.as_ref().map(|rule| format!("  [{}]", printable(rule))).unwrap_or_default();
            let line = format!(
                "{:>number_width$}  {}  {}  {}{rule}",
                index + 1,
                padded(activity(step), activity_width),
                padded(place(step), place_width),
                abridged(&step.action, 200)
            );
            let at_fault = violation.marks.iter().any(|mark| mark.step == Some(index));
            lines.push(if at_fault { self.paint(BAD, &format!("> {line}")) } else { format!("  {line}") });
        }
        self.paragraphs.push(lines.join("\n") + "\n");
    }

    fn typing(&self, verdict: Typing) -> String {
        match verdict {
            Typing::WellTyped => self.paint(GOOD, "well-typed"),
            Typing::IllTyped => self.paint(BAD, "ill-typed"),
            Typing::OutsideFragment => self.paint(UNSURE, "outside-fragment"),
        }
    }

    fn proof_summary(&mut self, report: &Report, proof: &Proof) {
        let (style, verdict) = match report.verdict {
            Verdict::Verified => (GOOD, "verified"),
            Verdict::Violation => (BAD, "violation"),
            Verdict::Unsupported => (UNSURE, "unsupported"),
            Verdict::Inconclusive | Verdict::Invalid => (UNSURE, "inconclusive"),
        };
        let conclusion = format!(
            "{}: {}",
            self.paint(style, verdict),
            printable(&proof.conclusion(report.verdict, report.violations.first()))
        );
        self.paragraphs.push(assuming(report).into_iter().chain([conclusion]).map(|line| line + "\n").collect());
    }

    fn search_summary(&mut self, report: &Report) {
        let mut lines = Vec::new();
        if let Some(Types { verdict, messages }) = &report.types {
            let reason = messages.first().filter(|_| *verdict == Typing::OutsideFragment).map(|reason| {
                let place = reason
                    .place
                    .as_ref()
                    .map(|place| format!("{}: ", PlaceNames::default().of(place)))
                    .unwrap_or_default();
                printable(&format!(" ({place}{})", reason.message))
            });
            lines.push(format!("types: {}{}", self.typing(*verdict), reason.unwrap_or_default()));
        }
        lines.extend(assuming(report));
        lines.extend(report.replay.iter().flat_map(Replay::news).map(|news| format!("replay: {news}")));
        let counts = match (&report.simulation, report.depth) {
            (Some(simulation), _) => format!(" ({})", simulation.counts()),
            (None, Some(_)) => {
                format!(" ({}, {})", counted(report.states, "state"), counted(report.transitions, "transition"))
            }
            (None, None) => String::new(),
        };
        let failed = report.stopped.as_ref().is_some_and(|stop| stop.reason == StopReason::InternalError);
        let covered = match report.depth.unwrap_or(0) {
            _ if failed => "the search failed".to_string(),
            _ if report.simulation.is_some() => "no violation in these schedules; `explore` tries them all".to_string(),
            0 => "no violation in the part explored".to_string(),
            depth => format!("no violation in the part explored, which is complete to depth {depth}"),
        };
        let kinds: IndexSet<&str> = report.violations.iter().map(|violation| violation.kind.name()).collect();
        let kinds = Vec::from_iter(kinds).join(", ");
        let (style, verdict, detail) = match report.verdict {
            Verdict::Verified => (GOOD, "verified", "no violation in any interleaving".to_string()),
            Verdict::Violation if report.violations.len() == 1 => (BAD, "violation", kinds),
            Verdict::Violation => (BAD, "violation", format!("{} found: {kinds}", report.violations.len())),
            Verdict::Inconclusive => (UNSURE, "inconclusive", covered),
            Verdict::Unsupported => (UNSURE, "unsupported", covered),
            Verdict::Invalid => (BAD, "invalid", "the search ran, but its output was not written".to_string()),
        };
        lines.push(format!("{}: {detail}{counts}", self.paint(style, verdict)));
        self.paragraphs.push(lines.join("\n") + "\n");
    }
}

fn assuming(report: &Report) -> Option<String> {
    (!report.assumptions.is_empty()).then(|| format!("assuming: {}", printable(&report.assumptions.join("; "))))
}

fn padded(text: String, width: usize) -> String {
    let padding = " ".repeat(width - display_width(&text));
    text + &padding
}

/// A remark for each group of like waiters that is shown, and the number of waiters that are not.
fn wait_remarks(violation: &Violation) -> (Vec<(Option<&Place>, String)>, usize) {
    let mut groups = story::like_waiters(violation);
    let cycle: IndexSet<&String> = violation.cycle.iter().collect();
    groups.sort_by_cached_key(|group| !group.iter().any(|wait| cycle.contains(&wait.activity)));
    let mut remarks: Vec<(Option<&Place>, String)> = Vec::new();
    let mut left_out = 0;
    for group in groups {
        let Wait { activity, place, reason, .. } = group[0];
        let at_this_place = remarks.iter().filter(|(other, _)| *other == place.as_ref()).count();
        if at_this_place == MAX_WAITS_AT_A_PLACE || remarks.len() == MAX_WAITS {
            left_out += group.len();
            continue;
        }
        let names: Vec<&str> = group.iter().map(|wait| wait.activity.as_str()).collect();
        let who = if names.len() == 1 { activity.clone() } else { format!("each of {}", listed(&names)) };
        let blockers: IndexSet<&str> = group.iter().flat_map(|wait| &wait.blockers).map(String::as_str).collect();
        // A model may name only some of many blockers, so they are not counted.
        let blockers = match &Vec::from_iter(blockers)[..] {
            [first, second, _, _, ..] => listed(&[first, second, "others"]),
            few => listed(few),
        };
        let blocked = if blockers.is_empty() { blockers } else { format!(", held up by {blockers}") };
        remarks.push((place.as_ref(), format!("{who} {reason}{blocked}")));
    }
    (remarks, left_out)
}

fn cycle_in_words(cycle: &[String]) -> Option<String> {
    let first = cycle.first()?;
    let mut names: Vec<String> = cycle.iter().take(MAX_CYCLE).cloned().collect();
    if cycle.len() > MAX_CYCLE {
        names.push(format!("({})", counted((cycle.len() - MAX_CYCLE) as u64, "other")));
    }
    Some(format!("each waits for the next: {} -> {first}", names.join(" -> ")))
}
