//! What `prove` adds to a report, and that part as text.

use super::schema::{Place, Verdict, Violation};
use super::words::{PlaceNames, abridged, counted, listed, printable};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Proof {
    pub parameters: Vec<String>,
    pub phases: Vec<Phase>,
    pub candidates: Vec<Candidate>,
}

/// The phases in which a statement can run, as expressions in its iterators and the parameters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Phase {
    #[serde(flatten)]
    pub place: Place,
    /// The `clocked finish`.
    pub clock: Place,
    pub iterators: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last: Option<String>,
}

/// Two accesses that would race if there were no clocks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Candidate {
    pub kind: Conflict,
    pub fate: Fate,
    pub accesses: [Access; 2],
    /// The governing `clocked finish`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clock: Option<Place>,
    /// The smallest sizes at which its query is satisfiable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parameters: Option<BTreeMap<String, i64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Conflict {
    ReadWrite,
    WriteWrite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fate {
    Disproved,
    Satisfiable,
    /// The trace shows it.
    Confirmed,
    Undecided,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Access {
    #[serde(flatten)]
    pub place: Place,
    pub text: String,
    pub writes: bool,
    pub vector: Vec<String>,
    /// The iterators in the solver's solution, outermost first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instance: Option<Vec<(String, i64)>>,
}

/// Such as `N=2, T=1`.
pub fn valuation<'v>(values: impl IntoIterator<Item = (&'v String, &'v i64)>) -> String {
    values.into_iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(", ")
}

fn at_sizes(sizes: Option<&BTreeMap<String, i64>>) -> String {
    sizes.filter(|sizes| !sizes.is_empty()).map_or(String::new(), |sizes| format!(" at {}", valuation(sizes)))
}

/// A heading over rows whose columns line up.
fn table(heading: &str, rows: Vec<Vec<String>>) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let mut text = format!("{}\n", printable(heading));
    for row in &rows {
        let cells: String = row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        text = text + &printable(cells.trim_end()) + "\n";
    }
    text
}

impl Phase {
    fn row(&self, names: PlaceNames) -> Vec<String> {
        let phase = match (&self.first, &self.last) {
            (Some(first), Some(last)) if first == last => first.clone(),
            (Some(first), Some(last)) => format!("from {first} to {last}"),
            (Some(first), None) => format!("{first} or later"),
            (None, _) => "unknown".into(),
        };
        vec![names.of(&self.place), format!("({})", self.iterators.join(", ")), phase]
    }
}

impl Access {
    fn cell(&self, names: PlaceNames) -> String {
        let (verb, text) = (if self.writes { "write" } else { "read" }, abridged(&self.text, 40));
        let instance = self.instance.as_ref().filter(|instance| !instance.is_empty());
        let values = instance.map(|it| format!(" [{}]", valuation(it.iter().map(|(name, value)| (name, value)))));
        format!("{verb} {text} at {}{}", names.of(&self.place), values.unwrap_or_default())
    }
}

impl Candidate {
    fn row(&self, number: usize, names: PlaceNames) -> Vec<String> {
        let fate = match self.fate {
            Fate::Disproved => "disproved",
            Fate::Satisfiable => "satisfiable",
            Fate::Confirmed => "confirmed",
            Fate::Undecided => "undecided",
        };
        let [one, other] = self.accesses.each_ref().map(|access| access.cell(names));
        vec![number.to_string(), one, other, fate.to_string() + &at_sizes(self.parameters.as_ref())]
    }
}

impl Proof {
    pub(super) fn paragraphs(&self) -> Vec<String> {
        let clocks: indexmap::IndexSet<&Place> = self.phases.iter().map(|phase| &phase.clock).collect();
        let first_access = self.candidates.first().map(|candidate| &candidate.accesses[0].place);
        let names = PlaceNames::starting_at(clocks.first().copied().or(first_access));
        let of_clock = |clock: &Place| {
            let rows = self.phases.iter().filter(|phase| phase.clock == *clock).map(|phase| phase.row(names));
            table(&format!("phases of the clock at {}:", names.of(clock)), rows.collect())
        };
        let rows: Vec<_> =
            self.candidates.iter().zip(1..).map(|(candidate, number)| candidate.row(number, names)).collect();
        let candidates = (!rows.is_empty()).then(|| table("races if there were no clocks:", rows));
        clocks.into_iter().map(of_clock).chain(candidates).collect()
    }

    /// What follows the verdict on the last line.
    pub(super) fn conclusion(&self, verdict: Verdict, race: Option<&Violation>) -> String {
        let disproved = self.candidates.iter().filter(|candidate| candidate.fate == Fate::Disproved).count();
        let tally = format!("{disproved} of {} disproved", counted(self.candidates.len() as u64, "candidate"));
        let names: Vec<&str> = self.parameters.iter().map(String::as_str).collect();
        match (verdict, race) {
            (_, Some(race)) => format!("data-race{} ({tally})", at_sizes(race.parameters.as_ref())),
            (Verdict::Verified, _) if names.is_empty() => format!("no data race with these constants ({tally})"),
            (Verdict::Verified, _) => format!("no data race for any {} ({tally})", listed(&names)),
            _ if self.candidates.is_empty() => "nothing was proved".into(),
            _ => format!("no proof, and no race was found ({tally})"),
        }
    }
}
