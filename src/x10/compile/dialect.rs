//! Works out which release a program was written for, by reading it as one after another.
//!
//! The newest release that the program fits is taken. A name that one reading lacks says which releases
//! are worth trying; any other error rules out the releases that have the same rules.

use crate::source::{Diagnostic, Span};
use crate::x10::release::{Release, Releases};
use indexmap::IndexMap;

/// What a reading showed of the program's age.
#[derive(Default)]
pub struct Evidence {
    /// The errors at these places are about names that these other releases had.
    pub dates: Vec<(Span, Releases)>,
    /// What was accepted at these places, only these other releases had.
    pub doubts: IndexMap<Span, Releases>,
    /// A Long was taken for an Int, which no release did.
    pub narrows: bool,
    pub has_syntax_error: bool,
    pub is_script: bool,
    /// Of the first file, `main` takes an `Array`.
    pub has_old_main: bool,
    /// The first file has a form such as `next;`.
    pub has_old_syntax: bool,
    /// The first file has a literal such as `1n`.
    pub starts_new: bool,
    /// Some file has.
    pub has_new_syntax: bool,
}

/// One release's view of the program.
pub struct Reading {
    pub release: Release,
    pub errors: Vec<Diagnostic>,
    pub evidence: Evidence,
}

pub enum Choice {
    /// The last reading stands.
    Keep,
    Try(Release),
    /// No reading is free of errors, and this one fits best.
    Refuse(Box<Reading>),
}

pub struct Search {
    untried: Releases,
    is_given: bool,
    /// Whether the program has shown a sign of X10 2.3 or earlier.
    looks_old: bool,
    best: Option<Reading>,
}

impl Reading {
    /// Less is better.
    fn misfit(&self) -> (bool, usize, usize) {
        let reached = self.errors.first().and_then(|error| error.labels.first()).map_or(0, |(span, _)| span.start);
        match self.evidence.has_syntax_error {
            true => (true, (u32::MAX - reached) as usize, 0),
            false => (false, self.errors.len(), if self.errors.is_empty() { self.evidence.doubts.len() } else { 0 }),
        }
    }

    /// The errors about names of other releases, each with those releases.
    pub fn dated_errors(&self) -> impl Iterator<Item = (&Diagnostic, Releases)> {
        self.errors.iter().filter_map(|error| {
            let (place, _) = error.labels.first()?;
            self.evidence.dates.iter().find(|(span, _)| span == place).map(|(_, releases)| (error, *releases))
        })
    }
}

impl Search {
    /// `given` is what `--dialect` allows.
    pub fn new(given: Option<Releases>) -> Search {
        Search { untried: given.unwrap_or(Releases::ALL), is_given: given.is_some(), looks_old: false, best: None }
    }

    pub fn first(&self) -> Release {
        self.untried.newest().unwrap_or(Release::NEWEST)
    }

    /// A reading with more errors than this cannot win, so it need not be finished.
    pub fn error_budget(&self) -> usize {
        self.best.as_ref().filter(|it| !it.evidence.has_syntax_error).map_or(usize::MAX, |best| best.errors.len())
    }

    pub fn judge(&mut self, reading: Reading) -> Choice {
        let (release, evidence) = (reading.release, &reading.evidence);
        let with_ints = Releases::up_to(Release::LAST_WITH_INTS);
        if self.best.as_ref().is_some_and(|best| best.release == release) {
            return Choice::Keep;
        }
        self.untried = self.untried - release.into();
        if !self.is_given && evidence.has_old_main && !evidence.starts_new && !release.counts_in_ints() {
            (self.untried, self.looks_old) = (self.untried & with_ints, true);
            return Choice::Try(self.first());
        }
        let dates = reading.dated_errors().fold(Releases::ALL, |all, (_, releases)| all & releases);
        let doubts = evidence.doubts.values().fold(Releases::ALL, |all, releases| all & *releases);
        self.looks_old |=
            evidence.has_old_syntax || reading.dated_errors().any(|(_, releases)| (releases - with_ints).is_empty());
        let may_be_old = self.is_given
            || (!evidence.starts_new && (self.looks_old || !(evidence.is_script || evidence.has_new_syntax)));
        let is_doubtful = reading.errors.is_empty() && evidence.narrows && !self.looks_old && !self.is_given;
        let counts = !release.counts_in_ints() || (may_be_old && !is_doubtful);
        if !may_be_old {
            self.untried = self.untried - with_ints;
        }

        if !reading.errors.is_empty() || !counts {
            let is_dated = dates != Releases::ALL && (self.untried & dates).newest().is_some();
            self.untried = if is_dated { self.untried & dates } else { self.untried - release.alike() };
            if evidence.is_script && !is_dated && !self.is_given {
                // Scripts are ours, so only a sign makes one old.
                self.untried = if self.looks_old { self.untried & with_ints } else { Releases::NONE };
            }
        } else {
            // What compiles keeps its kind of integer.
            let kind = if release.counts_in_ints() { with_ints } else { Releases::ALL - with_ints };
            let is_settled = evidence.doubts.is_empty() || evidence.is_script;
            self.untried = if is_settled { Releases::NONE } else { self.untried & kind & doubts };
        }
        let next = (self.untried & doubts).newest().or(self.untried.newest());
        if counts && self.best.as_ref().is_none_or(|best| reading.misfit() < best.misfit()) {
            self.best = Some(reading);
        }
        match (next, self.best.take_if(|best| next.is_none() && !best.errors.is_empty())) {
            (Some(next), _) => Choice::Try(next),
            (None, Some(best)) => Choice::Refuse(Box::new(best)),
            (None, None) => match self.best.as_ref().map(|best| best.release) {
                Some(best) if best != release => Choice::Try(best),
                _ => Choice::Keep,
            },
        }
    }
}
