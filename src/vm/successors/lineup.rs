//! What follows from a state's activities alone. Neighbouring states have the same ones.

use super::moves::{Effect, Move, Moves, Outcome};
use crate::model::Kind;
use crate::search::Fault;
use crate::vm::analysis::Site;
use crate::vm::machine::{Access, Location, Status};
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
    /// Conflicting accesses at which two activities are poised.
    pub races: Vec<Fault>,
    spare_words: Vec<Vec<u32>>,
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
    /// The number and the index of the page of moves that it used last.
    pub page: Option<(u32, u32)>,
    /// The last move that was fitted into the lineup, and whether it did fit.
    fitted: Option<(Outcome, u32, bool)>,
    after: Vec<u32>,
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
        self.spare_words.extend(self.movers.drain(..).map(|mover| mover.after));
        let (mut position, mut poised, mut is_plain) = (0, 0, true);
        self.has_paused = false;
        for twins in ids.chunk_by(|a, b| a == b && setup.settings.reductions.symmetry) {
            let part = setup.store.activities.get(twins[0]);
            let (status, size) = (part.1.status, twins.len() as u32);
            let mover = (status == Status::Poised).then(|| {
                poised += size;
                let after = self.spare_words.pop().unwrap_or_default();
                self.movers.push(Mover {
                    class: self.classes.len(),
                    position,
                    found: Move::default(),
                    page: None,
                    fitted: None,
                    after,
                });
                self.movers.len() - 1
            });
            is_plain &= !part.1.holds_lock && (status == Status::Poised || status.is_at_barrier());
            self.waiters.extend(status.is_at_barrier().then_some(self.classes.len()));
            self.has_paused |= status == Status::Paused;
            self.classes.push(Class { id: twins[0], part, position, size, mover });
            position += size;
        }
        self.is_regular = is_plain && poised > 1;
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

    /// The activities after a mover's move, unless the move bears on the others.
    #[inline]
    pub fn after(&mut self, index: usize, moves: &Moves, setup: &Setup<'_>) -> Option<&[u32]> {
        let Mover { found, fitted, .. } = self.movers[index];
        let does_fit = match fitted {
            Some((outcome, effect, does_fit)) if (outcome, effect) == (found.outcome, found.effect) => does_fit,
            _ => self.fit(index, moves.effect(found), setup),
        };
        does_fit.then(|| self.movers[index].after.as_slice())
    }

    fn fit(&mut self, index: usize, effect: &Effect, setup: &Setup<'_>) -> bool {
        let Mover { class, position, found, fitted, after, .. } = &mut self.movers[index];
        let others = || {
            let classes = self.classes.iter().enumerate().filter(|(other, twins)| other != class || twins.size > 1);
            classes.map(|(_, twins)| &twins.part.1)
        };
        let is_touched = |record: &Access| {
            let first = effect.touched.partition_point(|access| access.location < record.location);
            effect.touched[first..].iter().take(2).any(|access| access.conflicts_with(*record))
        };
        let does_fit = effect.barriers.iter().all(|barrier| others().any(|other| other.holds_up.contains(barrier)))
            && effect.lost.iter().all(|root| others().any(|other| other.roots.binary_search(root).is_ok()))
            && !others().any(|other| other.records.iter().any(is_touched));
        *fitted = Some((found.outcome, found.effect, does_fit));
        if does_fit && found.outcome != Outcome::Disabled {
            self.ids.as_deref().unwrap_or_default().clone_into(after);
            after.remove(*position as usize);
            if let Outcome::Becomes(id) = found.outcome {
                let mut at = *position;
                if setup.settings.reductions.symmetry {
                    let new_rank = rank(setup.store.activities.get(id));
                    let next = self.classes.get(self.classes.partition_point(|twins| rank(twins.part) < new_rank));
                    at = next.map_or(after.len() as u32, |next| next.position - u32::from(next.position > *position));
                }
                after.insert(at as usize, id);
            }
        }
        does_fit
    }
}

fn fault(setup: &Setup<'_>, kind: Kind, sites: impl IntoIterator<Item = Site>) -> Fault {
    Fault::new(kind, sites.into_iter().map(|site| setup.facts.span(site)).collect())
}
