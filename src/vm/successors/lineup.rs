//! What follows from a state's activities alone. Neighbouring states have the same ones.

use super::moves::{Effect, Move, Moves, Outcome};
use crate::model::Kind;
use crate::search::Fault;
use crate::vm::analysis::Site;
use crate::vm::machine::{Access, Location, Status, may_end};
use crate::vm::runner::Setup;
use crate::vm::state::{ActivitySummary, Part, rank};

#[derive(Default)]
pub struct Lineup<'a> {
    /// `None` before the first state.
    ids: Option<Vec<u32>>,
    pub classes: Vec<Class<'a>>,
    /// One for each class of poised activities.
    pub movers: Vec<Mover>,
    /// The classes that are at a barrier.
    pub waiters: Vec<usize>,
    /// Several activities are poised, and all others are at barriers, with the lock free.
    pub is_regular: bool,
    pub has_paused: bool,
    /// With activities left.
    pub may_end: bool,
    /// Conflicting accesses at which two activities are poised.
    pub races: Vec<Fault>,
    knows_groups: bool,
}

/// With symmetry, all the activities that have the same part; without, one activity.
pub struct Class<'a> {
    pub id: u32,
    pub part: &'a Part<ActivitySummary>,
    pub position: u32,
    pub size: u32,
    pub mover: Option<usize>,
}

pub struct Mover {
    pub class: usize,
    pub position: u32,
    /// Its move in the current state.
    pub found: Move,
    /// The last move that was fitted into the lineup, and how it did fit.
    fitted: Option<(Outcome, u32, Fit)>,
    /// The position of the activity that its new part goes before.
    before: u32,
}

/// How a move that was made alone fits in among the other activities.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Exactly,
    /// It leaves them alone, but the shared objects may get other numbers.
    Renumbers,
    Not,
}

impl<'a> Lineup<'a> {
    #[inline]
    pub fn is_for(&self, ids: &[u32]) -> bool {
        self.ids.as_ref().is_some_and(|known| known.iter().eq(ids))
    }

    pub fn renew(&mut self, setup: &'a Setup<'a>, ids: &[u32]) {
        ids.clone_into(self.ids.get_or_insert_default());
        self.classes.clear();
        self.waiters.clear();
        self.movers.clear();
        let (mut position, mut poised, mut is_plain) = (0, 0, true);
        (self.has_paused, self.knows_groups) = (false, false);
        for twins in ids.chunk_by(|a, b| a == b && setup.settings.reductions.symmetry) {
            let part = setup.store.activities.get(twins[0]);
            let (status, size) = (part.1.status, twins.len() as u32);
            let mover = (status == Status::Poised).then(|| {
                poised += size;
                self.movers.push(Mover {
                    class: self.classes.len(),
                    position,
                    found: Move::default(),
                    fitted: None,
                    before: position,
                });
                self.movers.len() - 1
            });
            is_plain &= !part.1.holds_lock && (status == Status::Poised || status.is_at_barrier());
            self.waiters.extend(status.is_at_barrier().then_some(self.classes.len()));
            self.has_paused |= status == Status::Paused;
            self.knows_groups |= !part.1.known_groups.is_empty();
            self.classes.push(Class { id: twins[0], part, position, size, mover });
            position += size;
        }
        self.is_regular = is_plain && poised > 1;
        self.may_end = !ids.is_empty() && may_end(self.classes.iter().map(|class| class.part.1.presence));
        self.find_races(setup);
    }

    fn find_races(&mut self, setup: &Setup<'_>) {
        self.races.clear();
        let mut pending: Vec<(Access, Site)> = Vec::new();
        for Class { part: (_, summary), size, .. } in &self.classes {
            if let Some(access) = summary.pending_access {
                pending.extend(std::iter::repeat_n((access, summary.site), (*size).min(2) as usize));
            }
        }
        pending.sort_unstable();
        for rivals in pending.chunk_by(|a, b| a.0.location == b.0.location) {
            let kinds: Vec<_> = rivals.chunk_by(|a, b| a == b).collect();
            for (nth, first) in kinds.iter().enumerate() {
                let others = kinds[nth + 1..].iter().map(|second| second[0]).chain(first.get(1).copied());
                let racing = others.filter(|second| first[0].0.conflicts_with(second.0));
                let races = racing.map(|second| fault(setup, Kind::DataRace, [first[0].1, second.1]));
                let is_probe = first[0].0.location == Location::PROBE;
                self.races
                    .extend(races.map(|race| if is_probe { Fault::result(Vec::new(), race.places) } else { race }));
            }
        }
    }

    /// What is wrong with a state in which nothing can move.
    pub fn final_fault(&self, setup: &Setup<'_>, shared: u32) -> Option<Fault> {
        if self.classes.is_empty() {
            return (setup.store.shared.get(shared).1.exit_code != 0).then(|| fault(setup, Kind::ExitCode, []));
        }
        Some(fault(setup, Kind::Deadlock, self.classes.iter().map(|class| class.part.1.site)))
    }

    #[inline]
    pub fn fit(&mut self, index: usize, moves: &Moves, setup: &Setup<'_>) -> Fit {
        let Mover { found, fitted, .. } = self.movers[index];
        match fitted {
            Some((outcome, effect, fit)) if (outcome, effect) == (found.outcome, found.effect) => fit,
            _ => self.fit_anew(index, moves.effect(found), setup),
        }
    }

    /// Appends the activities after a move that fits exactly.
    #[inline]
    pub fn write_after(&self, index: usize, words: &mut Vec<u32>) {
        let Mover { position, found, before, .. } = self.movers[index];
        let (start, position, before) = (words.len(), position as usize, before as usize);
        words.extend_from_slice(self.ids.as_deref().unwrap_or_default());
        let Outcome::Becomes(id) = found.outcome else {
            words.remove(start + position);
            return;
        };
        let after = &mut words[start..];
        if before > position {
            after.copy_within(position + 1..before, position);
            after[before - 1] = id;
        } else {
            after.copy_within(before..position, before + 1);
            after[before] = id;
        }
    }

    fn fit_anew(&mut self, index: usize, effect: &Effect, setup: &Setup<'_>) -> Fit {
        let Mover { class, found, fitted, before, .. } = &mut self.movers[index];
        let others = || {
            let classes = self.classes.iter().enumerate().filter(|(other, twins)| other != class || twins.size > 1);
            classes.map(|(_, twins)| &twins.part.1)
        };
        let is_touched = |record: &Access| {
            let first = effect.touched.partition_point(|access| access.location < record.location);
            effect.touched[first..].iter().take(2).any(|access| access.conflicts_with(*record))
        };
        let is_apart = effect.barriers.iter().all(|barrier| others().any(|other| other.holds_up.contains(barrier)))
            && !others().any(|other| other.records.iter().any(is_touched));
        let keeps_numbers = found.outcome != Outcome::Renumbers
            && effect.lost.iter().all(|root| others().any(|other| other.roots.binary_search(root).is_ok()));
        let fit = match is_apart {
            true if keeps_numbers => Fit::Exactly,
            true if !self.knows_groups => Fit::Renumbers,
            _ => Fit::Not,
        };
        *fitted = Some((found.outcome, found.effect, fit));
        if let Outcome::Becomes(id) = found.outcome
            && setup.settings.reductions.symmetry
        {
            let new_rank = rank(setup.store.activities.get(id));
            let next = self.classes.get(self.classes.partition_point(|twins| rank(twins.part) < new_rank));
            *before = next.map_or(self.ids.as_ref().map_or(0, Vec::len) as u32, |next| next.position);
        }
        fit
    }
}

fn fault(setup: &Setup<'_>, kind: Kind, sites: impl IntoIterator<Item = Site>) -> Fault {
    Fault::new(kind, sites.into_iter().map(|site| setup.facts.span(site)).collect())
}
