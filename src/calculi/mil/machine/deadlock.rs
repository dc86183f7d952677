//! Definition 1, as it can be met: lock `l` waits for lock `m` when the holder of `l`, run alone, never
//! lets go of `l` and keeps testing `m`, which another thread holds. A deadlock is a cycle of such waits.
//!
//! The run follows `l` through forks, which covers sleep-locks: a thread that fails a test, forks its
//! own retry and ends. It needs no processor, which covers threads in the pool.

use super::Machine;
use super::canonical::collect_garbage;
use super::rules::Effect;
use super::state::{Lock, State};
use crate::calculi::mil::cycle::find_cycle;
use petgraph::graph::{DiGraph, NodeIndex};
use std::sync::atomic::Ordering;

/// How far a thread is run alone before its fate counts as unknown.
pub const SOLO_STEPS: usize = 10_000;
/// How many more tuples it may keep alive on the way.
const SOLO_TUPLES: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct Waiting {
    pub thread: usize,
    pub holds: Lock,
    pub wants: Lock,
    /// The test that keeps failing.
    pub pc: u32,
    is_certain: bool,
}

impl Machine<'_> {
    /// A cycle of waits, if the state has one.
    pub(super) fn deadlock(&self, state: &State) -> Option<Vec<Waiting>> {
        state.threads.iter().filter(|thread| !thread.held.is_empty()).nth(1)?;
        let mut candidates: usize = state.threads.iter().map(|thread| thread.held.len()).sum();
        let mut waits = Vec::new();
        for (index, thread) in state.threads.iter().enumerate() {
            for &lock in &thread.held {
                if candidates < 2 {
                    return None;
                }
                let found = self.run_alone(state, index, lock);
                candidates -= usize::from(found.is_empty());
                waits.extend(found);
            }
        }
        if candidates < 2 {
            return None;
        }
        let certain = cycle(waits.iter().filter(|wait| wait.is_certain));
        if certain.is_none() && waits.iter().any(|wait| !wait.is_certain) && cycle(waits.iter()).is_some() {
            self.undecided.store(true, Ordering::Relaxed);
        }
        certain
    }

    /// What `holds` waits for. The loop is found by Brent's method, comparing states where blocks start.
    fn run_alone(&self, state: &State, thread: usize, holds: Lock) -> Vec<Waiting> {
        let mut solo = State {
            threads: vec![state.threads[thread].clone()],
            locks: state.locks.clone(),
            tuples: state.tuples.clone(),
            ..State::default()
        };
        let wait = |wants, pc, is_certain| Waiting { thread, holds, wants, pc, is_certain };
        let is_foreign = |lock: Lock| (lock as usize) < state.locks.len() && !state.threads[thread].holds(lock);
        let mut failed: Vec<Waiting> = Vec::new();
        let (mut landmark, mut loop_start, mut blocks_entered) = (None, 0, 0_usize);
        for _ in 0..SOLO_STEPS {
            let Ok(effect) = self.reduce(&solo, &solo.threads[0]) else { return Vec::new() };
            match effect {
                Effect::Unlock(lock) if lock == holds => return Vec::new(),
                Effect::Tsl1 { lock, .. } if is_foreign(lock) => {
                    failed.push(wait(lock, solo.threads[0].pc, true));
                }
                _ => {}
            }
            let enters_block = matches!(effect, Effect::Jump(_) | Effect::BranchT(_) | Effect::Schedule);
            self.perform(&mut solo, 0, effect);
            solo.threads.retain(|thread| thread.holds(holds));
            let [holder] = &mut solo.threads[..] else { return Vec::new() };
            if enters_block {
                self.live[holder.pc as usize].forget(holder);
                collect_garbage(&mut solo, state.locks.len());
                if landmark.as_ref() == Some(&solo) {
                    return failed.split_off(loop_start);
                } else if solo.tuples.len() > state.tuples.len() + SOLO_TUPLES {
                    break;
                }
                blocks_entered += 1;
                if blocks_entered.is_power_of_two() {
                    (landmark, loop_start) = (Some(solo.clone()), failed.len());
                }
            }
        }
        // A thread that runs will show its later tests in later states. One that may never run will not.
        if state.threads[thread].pooled && self.settings.processors.is_some() {
            let others = (0..state.locks.len() as Lock).filter(|&lock| is_foreign(lock));
            return others.map(|lock| wait(lock, state.threads[thread].pc, false)).collect();
        }
        failed.iter().map(|test| wait(test.wants, test.pc, false)).collect()
    }
}

fn cycle<'a>(waits: impl Iterator<Item = &'a Waiting>) -> Option<Vec<Waiting>> {
    let node = |lock: Lock| NodeIndex::new(lock as usize);
    let graph = DiGraph::<(), Waiting>::from_edges(waits.map(|wait| (node(wait.holds), node(wait.wants), *wait)));
    Some(find_cycle(&graph)?.into_iter().map(|edge| graph[edge]).collect())
}
