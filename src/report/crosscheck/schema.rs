//! The result of a cross-check as JSON has it. Within one schema, fields are only added.

use crate::crosscheck::{Class, Counts, Example, Source, Summary};
use crate::model::Rules;
use crate::report::schema::{Message, SCHEMA, Stop, StopReason, Verdict, Violation};
use crate::search::Limit;
use serde::Serialize;

#[derive(Serialize)]
pub struct CrosscheckReport {
    schema: u32,
    version: &'static str,
    pub verdict: Verdict,
    pub rules: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub without: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub enumerate: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// Over all languages and sources.
    pub counts: Counts,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    pub languages: Vec<Section>,
    pub violations: Vec<Refutation>,
    pub errors: Vec<Message>,
}

#[derive(Serialize)]
pub struct Section {
    pub language: &'static str,
    /// Whether `--rules` applies to it.
    #[serde(skip)]
    pub has_rule_sets: bool,
    pub sources: Vec<SourceCounts>,
    pub files: Vec<FileClass>,
    pub imprecise: Vec<Example>,
    pub inconclusive: Vec<Example>,
    pub typing_rules: Vec<RuleUses>,
    pub reduction_rules: Vec<RuleUses>,
    premises: &'static [&'static str],
    /// What was not looked at, so that its count of 0 says nothing.
    pub not_checked: &'static [&'static str],
}

#[derive(Serialize)]
pub struct SourceCounts {
    pub source: Source,
    #[serde(flatten)]
    pub counts: Counts,
}

#[derive(Serialize)]
pub struct FileClass {
    pub file: String,
    pub class: Class,
}

#[derive(Serialize)]
pub struct RuleUses {
    pub rule: &'static str,
    pub uses: u64,
}

/// A witness with its trace.
#[derive(Serialize)]
pub struct Refutation {
    pub language: &'static str,
    pub property: &'static str,
    pub cause: String,
    /// How many programs had a flaw of this cause.
    pub programs: u64,
    pub size: usize,
    /// The file that the trace's places refer to.
    pub name: String,
    pub program: String,
    /// The files that `--witnesses` wrote.
    pub saved: Vec<String>,
    #[serde(flatten)]
    pub violation: Violation,
}

impl CrosscheckReport {
    pub fn new(rules: Rules, without: Option<String>, enumerate: Option<u8>, seed: Option<u64>) -> CrosscheckReport {
        CrosscheckReport {
            schema: SCHEMA,
            version: env!("CARGO_PKG_VERSION"),
            verdict: Verdict::Inconclusive,
            rules: rules.name(),
            without,
            enumerate,
            seed,
            counts: Counts::default(),
            stopped: None,
            languages: Vec::new(),
            violations: Vec::new(),
            errors: Vec::new(),
        }
    }

    pub fn add(&mut self, summary: Summary, has_rule_sets: bool) {
        let Summary { vocabulary, counts, files, witnesses, imprecise, inconclusive, rules, stopped } = summary;
        counts.iter().for_each(|(_, counts)| self.counts.merge(counts));
        self.stopped = self.stopped.take().or(stopped.map(stop));
        self.violations.extend(witnesses.into_iter().map(|witness| Refutation {
            language: vocabulary.language,
            property: witness.flaw.property.name(),
            violation: Violation::of(&witness.flaw.counterexample, &witness.sources),
            cause: witness.flaw.cause,
            programs: witness.programs,
            size: witness.size,
            name: witness.name,
            program: witness.text,
            saved: Vec::new(),
        }));
        let uses =
            |names: &[&'static str]| names.iter().map(|&rule| RuleUses { rule, uses: rules.get(rule) }).collect();
        self.languages.push(Section {
            language: vocabulary.language,
            has_rule_sets,
            sources: counts.into_iter().map(|(source, counts)| SourceCounts { source, counts }).collect(),
            files: files.into_iter().map(|(file, class)| FileClass { file, class }).collect(),
            imprecise,
            inconclusive,
            typing_rules: uses(vocabulary.typing_rules),
            reduction_rules: uses(vocabulary.reduction_rules),
            premises: vocabulary.premises,
            not_checked: if vocabulary.is_audited { &[] } else { &["preservation", "synchronising"] },
        });
    }

    /// The theorems speak of well-typed programs, so an ill-typed one may stay undecided.
    pub fn judge(&self) -> Verdict {
        if self.counts.well_typed_unsafe + self.counts.preservation_failures > 0 {
            Verdict::Violation
        } else if self.stopped.is_some() || self.counts.well_typed_inconclusive > 0 {
            Verdict::Inconclusive
        } else {
            Verdict::Verified
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report has only strings for keys") + "\n"
    }
}

fn stop(limit: Limit) -> Stop {
    let (reason, why) = match limit {
        Limit::States => (StopReason::MaxStates, "the run reached --max-states"),
        Limit::Memory => (StopReason::MaxMemory, "the run reached --max-memory"),
        Limit::Time => (StopReason::Timeout, "the run reached --timeout"),
        Limit::Interrupt => (StopReason::Interrupt, "the run was interrupted"),
        Limit::Peer => (StopReason::Peer, "another process was lost"),
        Limit::Model => (StopReason::ModelLimit, "the generator has no more distinct programs"),
    };
    Stop { reason, message: Message { message: why.into(), ..Message::default() } }
}
