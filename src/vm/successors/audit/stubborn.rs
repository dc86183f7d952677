//! The claims of `por`. The activities outside the chosen set go on a few detours while it stands
//! still; then each of its steps is run before the detour and after it.

use super::trial::{Name, Trial, Went};
use super::{Expanded, Upheld};
use crate::vm::machine::{Access, Location, Use, Variation};
use crate::vm::state::rank;
use crate::vm::successors::moves::Outcome;
use crate::vm::successors::stubborn::Claims;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;

const FUTURE: &str = "por: an activity accesses nothing but what its future predicts";
const FOOTPRINT: &str = "por: nothing outside the chosen set conflicts with a step in it";
const ENABLED: &str = "por: nothing outside the chosen set enables or disables a step in it";
const COMMUTES: &str = "por: a chosen step gives the same before the others' steps as after them";
const HIDES: &str = "por: taking a chosen step first hides no race, endless loop or unsupported feature";

const MOST_FIRST_STEPS: usize = 4;
const MOST_MEMBERS: usize = 4;
const LONGEST_DETOUR: usize = 24;
/// The chance that a detour goes on with the same activity, which takes it deep into that one's future.
const PERSISTENCE: f64 = 0.7;

struct Detour {
    /// The position of the activity that starts it.
    first: u32,
    /// Without those that found their activity blocked.
    steps: Vec<Name>,
    end: Went,
}

impl Expanded<'_, '_> {
    pub(super) fn audit_set(&self, claims: &Claims<'_>) -> Upheld {
        let Expanded { lineup, setup, .. } = self;
        // By contents, since the ids of parts differ from run to run.
        let parts: Vec<_> = lineup.classes.iter().map(|class| rank(class.part).0).collect();
        let seed = FxBuildHasher.hash_one((parts, setup.store.shared_bytes(self.state[0])));
        let mut random = ChaCha8Rng::seed_from_u64(seed);

        let mut still = FxHashSet::<Name>::default();
        for class in self.taken.iter().map(|&mover| lineup.movers[mover].class) {
            let twins = if claims.is_still[class] { lineup.classes[class].size } else { 1 };
            still.extend((0..twins).map(|twin| Name::from(lineup.classes[class].position + twin)));
        }
        let last_twins = lineup.movers.iter().map(|mover| mover.position + lineup.classes[mover.class].size - 1);
        let mut outsiders: Vec<u32> = last_twins.filter(|&position| !still.contains(&position.into())).collect();
        outsiders.shuffle(&mut random);
        for &first in outsiders.iter().take(MOST_FIRST_STEPS) {
            for longest in [1, LONGEST_DETOUR] {
                let detour = self.detour(first, longest, &still, claims, &mut random)?;
                for &member in self.taken.sample(&mut random, MOST_MEMBERS) {
                    self.run_both_orders(member, &detour)?;
                }
            }
        }
        Ok(())
    }

    fn detour(
        &self,
        first: u32,
        longest: usize,
        still: &FxHashSet<Name>,
        claims: &Claims<'_>,
        random: &mut ChaCha8Rng,
    ) -> Result<Detour, crate::source::Diagnostic> {
        let mut trial = Trial::new(self, Variation::Usual);
        let (mut steps, mut name) = (Vec::new(), first.into());
        for _ in 0..longest {
            let went = trial.take(name);
            self.check_accesses(&trial, went, claims)?;
            steps.extend((went != Went::Nowhere).then_some(name));
            if !matches!(went, Went::Through | Went::Nowhere) {
                return Ok(Detour { first, steps, end: went });
            }
            let free: Vec<Name> = trial.poised().map(|poised| poised.0).filter(|name| !still.contains(name)).collect();
            if went == Went::Nowhere || !free.contains(&name) || !random.random_bool(PERSISTENCE) {
                let Some(&other) = free.choose(random) else { break };
                name = other;
            }
        }
        Ok(Detour { first, steps, end: Went::Through })
    }

    fn check_accesses(&self, trial: &Trial<'_, '_>, went: Went, claims: &Claims<'_>) -> Upheld {
        let lineup = self.lineup;
        for &(origin, access) in trial.accesses.iter().filter(|it| it.1.location.object != Location::NEW_OBJECT) {
            let future = claims.futures[lineup.classes.partition_point(|class| class.position <= origin) - 1];
            let rival = Access { kind: if access.kind == Use::Read { Use::Write } else { Use::Read }, ..access };
            self.require(future.conflicts(&[rival], claims.barriers), FUTURE, &[origin])?;
            // A guard may read what keeps it false.
            for mover in self.taken.iter().map(|&mover| &lineup.movers[mover]).filter(|_| went == Went::Through) {
                let mut footprint = claims.moves.effect(mover.found).footprint.iter().flatten();
                self.require(!footprint.any(|own| own.conflicts_with(access)), FOOTPRINT, &[mover.position, origin])?;
            }
        }
        Ok(())
    }

    fn run_both_orders(&self, member: usize, detour: &Detour) -> Upheld {
        let mover = &self.lineup.movers[member];
        let (own, both) = ([Name::from(mover.position)], [mover.position, detour.first]);
        let run = |first: &[Name], then: &[Name]| {
            let mut trial = Trial::new(self, Variation::Usual);
            let went = first.iter().chain(then).map(|&name| trial.take(name)).find(|went| *went != Went::Through);
            (trial, went.unwrap_or(Went::Through))
        };
        if mover.found.outcome == Outcome::Disabled {
            let is_enabled = detour.end == Went::Through && run(&detour.steps, &own).1 == Went::Through;
            return self.require(!is_enabled, ENABLED, &both);
        }
        let (mut early, went) = run(&own, &detour.steps);
        match (went, detour.end) {
            // The search meets that too, and ends or starts again.
            (Went::Wrong | Went::OnLooping | Went::Beyond, _) | (_, Went::Beyond) => Ok(()),
            (Went::Through | Went::Nowhere, Went::Wrong | Went::OnLooping) => self.require(false, HIDES, &both),
            (Went::Nowhere, Went::Through | Went::Nowhere) => self.require(false, COMMUTES, &both),
            (Went::Through, Went::Through | Went::Nowhere) => match run(&detour.steps, &own) {
                (mut late, Went::Through) => self.require(early.agrees_with(&mut late), COMMUTES, &both),
                (_, Went::Nowhere) => self.require(false, ENABLED, &both),
                (_, Went::Wrong) => self.require(false, HIDES, &both),
                (_, Went::OnLooping | Went::Beyond) => Ok(()),
            },
        }
    }
}
