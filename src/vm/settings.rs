//! What a user decides about a run of the machine.

use super::analysis::Facts;
use crate::model::Reductions;
use crate::order::Lines;

/// How a compiled program is run.
#[derive(Clone, Debug)]
pub struct Settings {
    pub places: u32,
    pub arguments: Vec<String>,
    pub reductions: Reductions,
    /// Test each claim of the reductions as the search relies on it.
    pub audit: bool,
    pub watching: Watching,
}

impl Settings {
    /// Where threads can be left behind, a result depends on how far each has got, so no step is independent of the end.
    pub(super) fn suited_to(&self, facts: &Facts<'_>) -> Settings {
        if !self.watching.has_results() || !facts.may_leave_threads {
            return self.clone();
        }
        let merge = self.reductions.merge || self.reductions.por || self.reductions.once;
        Settings { reductions: Reductions { merge, por: false, ..self.reductions.without_leaps() }, ..self.clone() }
    }
}

/// What is of interest beside violations.
#[derive(Clone, Debug, Default)]
pub enum Watching {
    #[default]
    Nothing,
    /// The printed text of each execution.
    Output,
    /// The final values of the variables with these names.
    Variables(Vec<String>),
    /// Where statements start.
    Statements,
    /// Whether two activities are ever about to start a statement on each of two lines.
    Lines(Lines),
}

impl Watching {
    pub(super) fn has_results(&self) -> bool {
        matches!(self, Watching::Output | Watching::Variables(_))
    }

    pub fn variables(&self) -> &[String] {
        if let Watching::Variables(names) = self { names } else { &[] }
    }
}
