//! Rebuilds a path whose states lie in several processes.
//!
//! Going back a level at a time, each process looks among its own states for a predecessor, and all
//! agree on the least by content. So only one state at a time is known to all.

use super::Lost;
use crate::search::engine::Engine;
use crate::search::locking::lock;
use crate::search::paths::{Located, nearest_first};
use crate::search::portable::Table;
use crate::search::progress::Target;
use crate::search::state_set::Key;
use crate::search::workers::{Worker, keys_within};
use crate::search::{Fault, PackedModel, Path};
use std::collections::BTreeMap;
use std::sync::Mutex;

/// A state's parts, and the choice to take from it.
type Link = (Vec<Vec<u8>>, Option<u32>);

impl<S: PackedModel> Engine<'_, S> {
    /// All processes take part, and rank 0 gets the paths.
    pub fn paths_across_processes(&self, targets: BTreeMap<Fault, Target>) -> Result<Vec<Located>, Lost> {
        let mut paths = Vec::new();
        for (fault, target) in nearest_first(targets) {
            paths.push((fault, self.path_across_processes(&target)?));
        }
        paths.retain(|_| self.is_first_process());
        Ok(paths)
    }

    fn path_across_processes(&self, Target { level, states }: &Target) -> Result<Option<Path>, Lost> {
        let states = states.iter().take_while(|_| !self.budget.overtime().poll());
        let mut own =
            states.map(|&(state, choice)| (self.with_worker(|worker| self.parts(worker, state)), choice)).min();
        let (mut earlier_levels, mut choices) = ((0..*level).rev(), Vec::new());
        while let Some((parts, choice)) = self.least_of_all(own)? {
            choices.extend(choice);
            let Some(level) = earlier_levels.next() else {
                choices.reverse();
                return Ok(Some(Path { choices, loop_start: None }));
            };
            own = self.predecessor(level, &parts);
        }
        Ok(None)
    }

    /// `None` for all processes once a limit has stopped any.
    fn least_of_all(&self, own: Option<Link>) -> Result<Option<Link>, Lost> {
        let all = self.gather((own, self.budget.overtime().poll()))?;
        let is_cut_short = all.iter().any(|(_, is_spent)| *is_spent);
        let least = all.into_iter().filter_map(|(link, _)| link).min();
        Ok((!is_cut_short).then(|| least.expect("some process has a state on the path")))
    }

    fn parts(&self, worker: &mut Worker<S>, state: Key) -> Vec<Vec<u8>> {
        let words = worker.packer.unpack(&self.forest, state).iter().enumerate();
        words.map(|(position, &word)| self.model.export(Table::at(position), word)).collect()
    }

    fn predecessor(&self, level: usize, parts: &[Vec<u8>]) -> Option<Link> {
        let words: Vec<u32> =
            parts.iter().enumerate().map(|(position, part)| self.model.import(Table::at(position), part)).collect();
        let wanted = self.with_worker(|worker| worker.packer.pack(&self.forest, 0, &words));
        let (budget, found) = (self.budget.overtime(), Mutex::new(Vec::new()));
        self.each_run(&self.levels.to_vec(level), |worker, run| {
            for state in keys_within(run, budget) {
                self.expand_again(worker, state, budget);
                if let Some(&(choice, _)) = worker.successors.iter().find(|(_, next)| *next == wanted) {
                    let link = (self.parts(worker, state), Some(choice));
                    lock(&found).push(link);
                }
            }
        });
        lock(&found).drain(..).min()
    }
}
