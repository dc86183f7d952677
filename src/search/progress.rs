//! How far a search has come, apart from its states.

use super::resting::Resting;
use super::state_set::Key;
use super::{Fault, Obstacle};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64};

#[derive(Default, Serialize, Deserialize)]
pub struct Progress {
    /// How many blocks of the newest level have been expanded, with all their successors stored.
    pub blocks_done: usize,
    /// The transitions from those, and from earlier levels.
    pub transitions: u64,
    pub put_off: u64,
    pub resting: Resting,
    pub states: AtomicU64,
    /// Without a step to a level no deeper than its own, the graph has no cycle.
    pub has_step_back: AtomicBool,
    pub states_at_last_dive: u64,
    /// Of the newest level.
    pub news: News,
    pub targets: BTreeMap<Fault, Target>,
}

/// A state with the choice that shows a fault, unless that lies in the state itself.
pub type Sighting = (Key, Option<u32>);

/// What a level showed, apart from new states.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct News {
    pub faults: BTreeMap<Fault, Vec<Sighting>>,
    pub obstacle: Option<Obstacle>,
    pub is_too_coarse: bool,
}

impl News {
    pub fn add_obstacle(&mut self, obstacle: Obstacle) {
        if self.obstacle.as_ref().is_none_or(|known| obstacle.rank() < known.rank()) {
            self.obstacle = Some(obstacle);
        }
    }

    pub fn add(&mut self, News { faults, obstacle, is_too_coarse }: News) {
        self.is_too_coarse |= is_too_coarse;
        obstacle.into_iter().for_each(|obstacle| self.add_obstacle(obstacle));
        for (fault, states) in faults {
            self.faults.entry(fault).or_default().extend(states);
        }
    }
}

/// The states nearest to the initial one that show a fault.
#[derive(Clone, Serialize, Deserialize)]
pub struct Target {
    pub level: usize,
    pub states: Vec<Sighting>,
}
