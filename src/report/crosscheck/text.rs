//! The result of a cross-check for people.

use super::schema::{CrosscheckReport, Refutation, RuleUses, Section, SourceCounts};
use crate::crosscheck::{Class, Counts, Example, Source};
use crate::report::schema::Verdict;
use crate::report::words::{counted, printable};
use indicatif::HumanCount;

const LABEL_WIDTH: usize = 36;
const COLUMN_WIDTH: usize = 15;
const RULES_PER_LINE: usize = 3;

const WAITING: &str = "  where an activity has to wait";
const UNTYPABLE: &str = "  that reach an untypable state";
const WAITING_SHARE: &str = "share of the safe ones that wait";

type Row = (&'static str, fn(&Counts) -> u64);

const ROWS: [Row; 12] = [
    ("programs", |counts| counts.programs),
    ("well typed and safe", |counts| counts.well_typed_safe),
    (WAITING, |counts| counts.synchronising),
    (UNTYPABLE, |counts| counts.preservation_failures),
    ("ill typed and unsafe", |counts| counts.ill_typed_unsafe),
    ("ill typed but safe (imprecision)", |counts| counts.ill_typed_safe),
    ("well typed but unsafe (unsoundness)", |counts| counts.well_typed_unsafe),
    ("  that deadlock", |counts| counts.progress_failures),
    ("outside the typable fragment", |counts| counts.outside_fragment),
    ("inconclusive", |counts| counts.inconclusive),
    ("  that are well typed", |counts| counts.well_typed_inconclusive),
    ("states", |counts| counts.states),
];

pub fn render(report: &CrosscheckReport) -> String {
    let mut paragraphs = Vec::new();
    for section in &report.languages {
        let without = report.without.as_ref().map(|premise| format!(", without {premise}")).unwrap_or_default();
        let rules = if section.has_rule_sets { format!(", {} rules", report.rules) } else { String::new() };
        paragraphs.push(vec![format!("== {}{rules}{without}", section.language)]);
        paragraphs.push(section.files.iter().map(|it| format!("{:<24}{}", class_name(it.class), it.file)).collect());
        paragraphs.push(table(report, section));
        paragraphs.push(rule_uses("Typing rules, by uses in programs:", &section.typing_rules));
        paragraphs.push(rule_uses("Reduction rules, by transitions:", &section.reduction_rules));
        paragraphs.push(examples("The smallest programs that are ill typed but safe:", &section.imprecise));
        paragraphs.push(examples("The smallest inconclusive programs:", &section.inconclusive));
        paragraphs.extend(report.violations.iter().filter(|it| it.language == section.language).map(witness));
    }
    paragraphs.push(conclusion(report));
    paragraphs.retain(|lines| !lines.is_empty());
    let join = |lines: &Vec<String>| lines.iter().map(|line| printable(line.trim_end()) + "\n").collect::<String>();
    paragraphs.iter().map(join).collect::<Vec<_>>().join("\n")
}

fn class_name(class: Class) -> &'static str {
    match class {
        Class::WellTypedSafe => "well typed, safe",
        Class::IllTypedUnsafe => "ill typed, unsafe",
        Class::IllTypedSafe => "ill typed but safe",
        Class::WellTypedUnsafe => "WELL TYPED BUT UNSAFE",
        Class::OutsideFragment => "outside the fragment",
        Class::Inconclusive => "inconclusive",
    }
}

fn table(report: &CrosscheckReport, section: &Section) -> Vec<String> {
    let line = |label: &str, cell: &dyn Fn(Source, &Counts) -> String| {
        let is_checked = section.not_checked.is_empty() || ![WAITING, UNTYPABLE, WAITING_SHARE].contains(&label);
        let text = |it: &SourceCounts| if is_checked { cell(it.source, &it.counts) } else { "not checked".into() };
        let cells = section.sources.iter().map(|it| format!("{:>COLUMN_WIDTH$}", text(it)));
        format!("{label:LABEL_WIDTH$}{}", cells.collect::<String>())
    };
    let heading = line("", &|source, _| match source {
        Source::Files => "files".into(),
        Source::Enumerated => format!("size <= {}", report.enumerate.unwrap_or(0)),
        Source::Random => format!(" seed {}", report.seed.unwrap_or(0)),
    });
    let rows = ROWS.iter().map(|(label, count)| line(label, &|_, counts| HumanCount(count(counts)).to_string()));
    let share = line(WAITING_SHARE, &|_, counts| match counts.well_typed_safe {
        0 => "-".into(),
        all => format!("{:.1}%", 100.0 * counts.synchronising as f64 / all as f64),
    });
    std::iter::once(heading).chain(rows).chain([share]).collect()
}

fn rule_uses(title: &str, rules: &[RuleUses]) -> Vec<String> {
    let cell = |it: &RuleUses| format!("  {:<14}{:>14}  ", it.rule, HumanCount(it.uses).to_string());
    titled(title, rules.chunks(RULES_PER_LINE).map(|rules| rules.iter().map(cell).collect()))
}

fn examples(title: &str, examples: &[Example]) -> Vec<String> {
    let lines =
        |it: &Example| std::iter::once(format!("  - {}", it.reason)).chain(indented(&it.program)).collect::<Vec<_>>();
    titled(title, examples.iter().flat_map(lines))
}

fn witness(witness: &Refutation) -> Vec<String> {
    let Refutation { property, cause, programs, violation, .. } = witness;
    let mut lines =
        vec![format!("Witness against {property}, cause {cause}, shrunk from {}:", counted(*programs, "program"))];
    lines.extend(witness.program.lines().zip(1..).map(|(line, number)| format!("  {number:>3} | {line}")));
    for step in &violation.trace {
        let line = step.place.as_ref().map(|place| format!(" (line {})", place.line)).unwrap_or_default();
        lines.push(format!("  {:<12}{} {}{line}", step.rule.as_deref().unwrap_or(""), step.activity, step.action));
    }
    lines.push(format!("  {:<11} {}", violation.rule.as_deref().unwrap_or(violation.kind.name()), violation.message));
    lines.extend(violation.waits.iter().map(|wait| format!("  {:<12}{} {}", "", wait.activity, wait.reason)));
    lines.extend(witness.saved.iter().map(|path| format!("  saved as {path}")));
    lines
}

fn conclusion(report: &CrosscheckReport) -> Vec<String> {
    let counts = &report.counts;
    let well_typed = |count| counted(count, "well-typed program");
    let unaudited: Vec<_> = report.languages.iter().filter(|it| !it.not_checked.is_empty()).collect();
    let sources = unaudited.iter().flat_map(|section| &section.sources);
    let unaudited_programs: u64 = sources.map(|it| it.counts.well_typed_safe).sum();
    let last = match report.judge() {
        Verdict::Violation if unaudited.len() == report.languages.len() => {
            format!("violation: {} went wrong", well_typed(counts.well_typed_unsafe))
        }
        Verdict::Verified if !unaudited.is_empty() => format!(
            "verified: safety and progress hold for {}; preservation was checked for {} of them",
            well_typed(counts.well_typed_safe),
            HumanCount(counts.well_typed_safe - unaudited_programs)
        ),
        Verdict::Violation => format!(
            "violation: {} went wrong, and {} more reached an untypable state",
            well_typed(counts.well_typed_unsafe),
            HumanCount(counts.preservation_failures)
        ),
        Verdict::Verified => {
            format!("verified: safety, progress and preservation hold for {}", well_typed(counts.well_typed_safe))
        }
        _ => format!(
            "inconclusive: nothing went wrong in {}; {} more could not be explored to the end",
            well_typed(counts.well_typed_safe),
            HumanCount(counts.well_typed_inconclusive)
        ),
    };
    report.stopped.iter().map(|stop| format!("stopped early: {}", stop.message.message)).chain([last]).collect()
}

fn indented(program: &str) -> impl Iterator<Item = String> {
    program.lines().map(|line| format!("      {line}"))
}

fn titled(title: &str, lines: impl Iterator<Item = String>) -> Vec<String> {
    let lines: Vec<_> = lines.collect();
    if lines.is_empty() { lines } else { std::iter::once(title.into()).chain(lines).collect() }
}
