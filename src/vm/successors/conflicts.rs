//! Whether the future of an activity conflicts with a move. Most answers hold in every state with
//! that activity, that effect and the same skeleton, and are remembered.

use super::cache::Cache;
use super::future::Future;
use super::lineup::{Class, Lineup};
use super::memo::Memo;
use super::moves::{Move, Moves};
use crate::search::Budget;
use crate::vm::machine::ObjectId;
use crate::vm::runner::Runner;
use rustc_hash::FxHashMap;

/// By their index in the cache. `None` if it depends on the barriers that are held up.
const ANSWERS: [Option<bool>; 3] = [Some(false), Some(true), None];

/// The state that a set is chosen for.
pub struct Scene<'s, 'a> {
    pub lineup: &'s Lineup<'a>,
    pub moves: &'s Moves,
    pub runner: &'s mut Runner<'a>,
    pub state: &'s [u32],
    pub skeleton: u32,
    pub budget: &'s Budget,
    /// Whether the runner's machine holds the state.
    pub is_thawed: bool,
}

impl Scene<'_, '_> {
    fn analyse(&mut self, class: &Class<'_>, assuming: Option<Move>) -> Future {
        if !std::mem::replace(&mut self.is_thawed, true) {
            self.runner.thaw(self.state);
        }
        let steady = assuming.map(|found| self.moves.effect(found).steady.as_slice());
        let machine = &self.runner.machine;
        Future::of(machine, &machine.activities[class.position], steady.unwrap_or_default())
    }
}

pub struct Futures {
    /// This thread's copy of the memo's ids, which it reads without a lock.
    ids: FxHashMap<(u32, u32, Option<u32>), u32>,
    answers: Cache,
    /// For each class of the lineup, the id of the one that assumes nothing.
    current: Vec<Option<u32>>,
    /// Their signatures; all ones until they are known.
    pub signatures: Vec<u64>,
}

impl Futures {
    pub fn new(memo: &Memo) -> Futures {
        let (ids, current, signatures) = Default::default();
        Futures { ids, answers: memo.conflicts.clone(), current, signatures }
    }

    /// For another lineup or skeleton.
    pub fn reset(&mut self, classes: usize) {
        self.current.clear();
        self.current.resize(classes, None);
        self.signatures.clear();
        self.signatures.resize(classes, u64::MAX);
    }

    fn find(&mut self, class: usize, assuming: Option<Move>, scene: &mut Scene<'_, '_>) -> u32 {
        let (class, memo) = (&scene.lineup.classes[class], &scene.moves.memo);
        let key = (class.id, scene.skeleton, assuming.map(|found| found.effect));
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let id = memo.futures.intern(&key, || (key, scene.analyse(class, assuming)));
        memo.note_growth();
        self.ids.insert(key, id);
        id
    }

    #[inline]
    pub fn id_of(&mut self, class: usize, scene: &mut Scene<'_, '_>) -> u32 {
        self.current[class].unwrap_or_else(|| {
            let id = self.find(class, None, scene);
            (self.current[class], self.signatures[class]) = (Some(id), scene.moves.memo.futures.get(id).1.signature);
            id
        })
    }

    pub fn of<'s>(&mut self, class: usize, scene: &mut Scene<'s, '_>) -> &'s Future {
        &scene.moves.memo.futures.get(self.id_of(class, scene)).1
    }

    /// Whether `class` can interfere with a move that stands still, without passing `barriers`.
    #[inline]
    pub fn conflicts(
        &mut self,
        class: usize,
        (found, bits): (Move, u64),
        barriers: &[ObjectId],
        scene: &mut Scene<'_, '_>,
    ) -> bool {
        let ids = [self.id_of(class, scene), found.effect];
        if self.signatures[class] & bits == 0 {
            return false;
        }
        let answer = self.answers.get(ids).unwrap_or_else(|| self.find_answer(ids, class, found, scene));
        ANSWERS[answer as usize].unwrap_or_else(|| self.conflicts_before(barriers, class, found, scene))
    }

    #[cold]
    fn find_answer(&mut self, ids: [u32; 2], class: usize, found: Move, scene: &mut Scene<'_, '_>) -> u64 {
        let effect = scene.moves.effect(found);
        let footprint = effect.footprint.as_deref().unwrap_or_default();
        let mut answer = self.of(class, scene).conflicts_regardless(footprint);
        if answer == Some(true) && !effect.steady.is_empty() {
            answer = scene.analyse(&scene.lineup.classes[class], Some(found)).conflicts_regardless(footprint);
        }
        let index = ANSWERS.iter().position(|known| *known == answer).expect("all are listed") as u64;
        self.answers.insert(ids, index);
        index
    }

    fn conflicts_before(
        &mut self,
        barriers: &[ObjectId],
        class: usize,
        found: Move,
        scene: &mut Scene<'_, '_>,
    ) -> bool {
        let effect = scene.moves.effect(found);
        let footprint = effect.footprint.as_deref().unwrap_or_default();
        self.of(class, scene).conflicts(footprint, barriers)
            && (effect.steady.is_empty() || {
                let id = self.find(class, Some(found), scene);
                scene.moves.memo.futures.get(id).1.conflicts(footprint, barriers)
            })
    }
}
