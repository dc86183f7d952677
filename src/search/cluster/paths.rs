//! Rebuilds a path whose states lie in several processes.
//!
//! Going back a level at a time, each process looks among its own states for a predecessor, and all
//! agree on the least by content. So only one state at a time is known to all.

use super::Lost;
use crate::search::engine::Engine;
use crate::search::portable::Table;
use crate::search::progress::Target;
use crate::search::state_set::{Key, keys};
use crate::search::workers::{Worker, lock};
use crate::search::{Budget, Fault, Path, Space};
use std::collections::BTreeMap;
use std::sync::Mutex;

/// A state's parts, and the choice to take from it.
type Link = (Vec<Vec<u8>>, Option<u32>);

impl<S: Space> Engine<'_, S> {
    /// All processes take part, and rank 0 gets the paths.
    pub fn paths_across_processes(&self, targets: BTreeMap<Fault, Target>) -> Result<Vec<(Fault, Path)>, Lost> {
        let mut paths = Vec::new();
        for (fault, Target { level, states }) in targets {
            let own = states.iter().map(|&state| {
                self.with_worker(|worker| (self.parts(worker, state), self.choice_showing(worker, state, &fault)))
            });
            let mut link = self.least_of_all(own.min())?;
            let mut choices = Vec::from_iter(link.1);
            for level in (0..level).rev() {
                link = self.least_of_all(self.predecessor(level, &link.0))?;
                choices.extend(link.1);
            }
            choices.reverse();
            paths.push((fault, Path { choices, loop_start: None }));
        }
        paths.retain(|_| self.is_first_process());
        Ok(paths)
    }

    fn least_of_all(&self, own: Option<Link>) -> Result<Link, Lost> {
        Ok(self.gather(own)?.into_iter().flatten().min().expect("some process has a state on the path"))
    }

    fn parts(&self, worker: &mut Worker<S>, state: Key) -> Vec<Vec<u8>> {
        let words = worker.packer.unpack(&self.forest, state).iter().enumerate();
        words.map(|(position, &word)| self.space.export(Table::at(position), word)).collect()
    }

    fn predecessor(&self, level: usize, parts: &[Vec<u8>]) -> Option<Link> {
        let words: Vec<u32> =
            parts.iter().enumerate().map(|(position, part)| self.space.import(Table::at(position), part)).collect();
        let wanted = self.with_worker(|worker| worker.packer.pack(&self.forest, 0, &words));
        let (budget, found) = (Budget::unlimited(), Mutex::new(Vec::new()));
        self.each_run(&self.levels[level], |worker, run| {
            for state in run.iter().flat_map(|&members| keys(members)) {
                self.expand_again(worker, state, &budget);
                if let Some(&(choice, _)) = worker.successors.iter().find(|(_, next)| *next == wanted) {
                    let link = (self.parts(worker, state), Some(choice));
                    lock(&found).push(link);
                }
            }
        });
        lock(&found).drain(..).min()
    }
}
