//! On a toy machine, with no language involved.

use super::*;
use crate::search::{Budget, Options};

/// Activity 0 starts the others. Each of those adds one to a counter `ROUNDS` times, by a read and a write.
#[derive(Clone)]
struct Counter {
    workers: u32,
    value: u32,
    /// For each ordinal, the steps taken and the value read.
    activities: Vec<(u32, u32)>,
}

const ROUNDS: u32 = 5;

impl Counter {
    fn new(workers: u32) -> Counter {
        Counter { workers, value: 0, activities: vec![(0, 0)] }
    }

    fn can_move(&self, ordinal: u32) -> bool {
        self.activities[ordinal as usize].0 < if ordinal == 0 { self.workers } else { 2 * ROUNDS }
    }

    fn advance(&mut self, ordinal: u32) -> bool {
        if !self.can_move(ordinal) {
            return false;
        }
        let (steps, read) = &mut self.activities[ordinal as usize];
        *steps += 1;
        match (ordinal, *steps % 2) {
            (0, _) => self.activities.push((0, 0)),
            (_, 1) => *read = self.value,
            _ => self.value = *read + 1,
        }
        true
    }

    fn has_lost_an_update(&self) -> bool {
        self.value < self.workers * ROUNDS
    }
}

impl Stage for Counter {
    fn take(&mut self, ordinal: u32, _: u32, allowance: &mut Allowance) -> bool {
        allowance.pay(1);
        self.advance(ordinal)
    }

    fn started(&self) -> u32 {
        self.activities.len() as u32
    }

    fn has_failed(&mut self, moment: Moment) -> bool {
        moment == Moment::Standstill && self.has_lost_an_update()
    }
}

impl Walk for Counter {
    fn offer(&mut self, offer: impl FnMut(u32)) {
        (0..self.started()).filter(|&ordinal| self.can_move(ordinal)).for_each(offer);
    }

    fn step(&mut self, ordinal: u32, _: bool) -> Stride {
        if self.advance(ordinal) { Stride::Took(1) } else { Stride::Blocked }
    }

    fn fails_at_standstill(&mut self) -> bool {
        self.has_lost_an_update()
    }
}

fn round_robin(workers: u32) -> Schedule {
    let turns = (0..2 * ROUNDS).flat_map(|_| 1..=workers).map(|ordinal| (ordinal, 1));
    Schedule::of(&[(0, workers)].into_iter().chain(turns).collect::<Vec<_>>())
}

#[test]
fn a_lost_update_is_left_with_one_interruption() {
    for workers in [2, 3, 8] {
        let minimised = minimise(|| Counter::new(workers), &round_robin(workers)).unwrap().schedule;
        assert_eq!(minimised.runs().len() as u32, 1 + workers + 1, "{minimised:?}");
        assert_eq!(follow(|| Counter::new(workers), &minimised).unwrap().1, minimised);
    }
}

#[test]
fn a_schedule_that_does_not_fail_is_neither_followed_nor_minimised() {
    let serial = Schedule::of(&[(0, 2), (1, 10), (2, 10)]);
    assert!(follow(|| Counter::new(2), &serial).is_none());
    assert!(minimise(|| Counter::new(2), &serial).is_none());
}

#[test]
fn a_schedule_that_does_not_fit_is_adapted() {
    let (_, followed) =
        follow(|| Counter::new(2), &Schedule::of(&[(1, 1), (7, 3), (0, 9), (1, 0), (2, 1), (1, 1)])).unwrap();
    assert_eq!(followed.runs(), [(0, 2), (2, 1), (1, 10), (2, 9)]);
}

#[test]
fn a_schedule_splits_inside_a_run() {
    let (first, rest) = Schedule::of(&[(0, 2), (1, 3), (0, 1)]).split_at(4);
    assert_eq!((first.runs(), rest.runs()), (&[(0, 2), (1, 2)][..], &[(1, 1), (0, 1)][..]));
}

/// The runs made, and whether the last has failed.
fn sampled(workers: u32, sampling: Sampling, threads: usize) -> (u64, bool) {
    let options = Options { threads: Some(threads), ..Options::default() };
    let mut has_failed = false;
    let sampled = sample(|| Counter::new(workers), None, sampling, &options, &Budget::unlimited());
    let simulation = sampled.conclude(|counter, _| {
        has_failed = counter.has_lost_an_update();
        Some(())
    });
    (simulation.unwrap().tally.runs, has_failed)
}

#[test]
fn one_priority_change_finds_what_none_cannot() {
    // Three runs, since the fourth is a restless one.
    let failures =
        |depth| (0..100).filter(|&seed| sampled(2, Sampling { seed, runs: 3, depth, max_steps: 100 }, 1).1).count();
    assert_eq!(failures(1), 0);
    assert!(failures(2) >= 20, "{}", failures(2));
}

#[test]
fn the_threads_do_not_change_the_run_that_fails() {
    for seed in 0..10 {
        let sampling = Sampling { seed, runs: 100, depth: 2, max_steps: 100 };
        assert_eq!(sampled(2, sampling, 4), (sampled(2, sampling, 1).0, true));
    }
}
