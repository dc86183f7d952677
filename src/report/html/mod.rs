//! The counterexamples as one page that needs nothing else. The page builds itself from the report,
//! and puts the user's text into text nodes alone.

use super::document::Report;
use super::schema::{ModelOptions, Violation};
use super::story;
use super::words::{in_markup, printable};
use crate::source::SourceMap;
use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// Each after those that it imports.
const MODULES: [&str; 8] = [
    include_str!("dom.js"),
    include_str!("rows.js"),
    include_str!("story.js"),
    include_str!("source.js"),
    include_str!("timeline.js"),
    include_str!("panels.js"),
    include_str!("failure.js"),
    include_str!("main.js"),
];

/// `report.d.ts` describes it for the page.
#[derive(Serialize)]
struct Data<'a> {
    version: &'a str,
    /// Those without which the source would mislead.
    options: Vec<String>,
    assumptions: &'a [String],
    news: Vec<String>,
    violations: Vec<Case<'a>>,
    /// Pairs of a name and a text.
    files: Vec<(&'a str, &'a str)>,
}

#[derive(Serialize)]
struct Case<'a> {
    #[serde(flatten)]
    violation: &'a Violation,
    culprits: Vec<&'a str>,
}

/// `None` without a violation.
pub fn page(report: &Report, sources: &SourceMap) -> Option<String> {
    let first = report.violations.first()?;
    let names: IndexSet<&str> =
        report.violations.iter().flat_map(story::places).map(|place| place.file.as_str()).collect();
    let files: IndexMap<&str, &str> =
        names.into_iter().filter_map(|name| Some((name, sources.named(name)?.text.as_str()))).collect();
    let case = |violation| Case { violation, culprits: story::culprits(violation).into_iter().collect() };
    let data = Data {
        version: &report.version,
        options: report.model.iter().flat_map(options).collect(),
        assumptions: &report.assumptions,
        news: report.replay.iter().flat_map(|replay| replay.news()).collect(),
        violations: report.violations.iter().map(case).collect(),
        files: files.into_iter().collect(),
    };
    // Without a `<`, nothing in a script element can end it or open a comment.
    let data = serde_json::to_string(&data).expect("the data have only strings for keys").replace('<', "\\u003c");
    let title = format!("{}{}", first.kind.name(), story::place_names(first).in_home());
    let script = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    let script = script.collect::<Vec<_>>().join("\n");
    Some(filled(TEMPLATE, [&in_markup(&printable(&title)), STYLE, &data, &script]))
}

fn options(model: &ModelOptions) -> impl Iterator<Item = String> {
    let defines = model.defines.iter().map(|(name, value)| format!("-D {name}={value}"));
    let rules = model.rules.iter().map(|rules| format!("--rules {rules}"));
    let processors = model.processors.map(|count| format!("--processors {count}"));
    let arguments = (!model.arguments.is_empty()).then(|| format!("-- {}", model.arguments.join(" ")));
    defines.chain(rules).chain(processors).chain(arguments)
}

/// In one pass, so that no filling is searched for gaps itself.
fn filled(template: &str, fillings: [&str; 4]) -> String {
    template
        .split("/*gap*/")
        .zip(fillings.into_iter().chain([""]))
        .flat_map(|(text, filling)| [text, filling])
        .collect()
}
