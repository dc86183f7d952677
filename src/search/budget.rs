//! The limits on time and memory, and the user's interrupt.

use super::{Limit, Monitor, Options};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Asking the system for the resident size costs a few system calls.
const MEMORY_CHECK_INTERVAL_MICROS: u64 = 2000;
const ROUNDS_BETWEEN_POLLS: usize = 16;
/// A stage of overtime gets this fraction of a limit, and at least by the following.
const OVERTIME_DIVISOR: u32 = 20;
const LEAST_STAGE_TIME: Duration = Duration::from_secs(1);
const LEAST_EXTRA_BYTES: u64 = 16 << 20;
/// What a step of a trace costs on its way into a report, about.
const BYTES_OF_A_REPORTED_STEP: u64 = 1500;
const TIME_OF_A_REPORTED_STEP: Duration = Duration::from_micros(5);

/// Shared by all threads. Once spent, it stays spent.
#[derive(Debug)]
pub struct Budget {
    started: Instant,
    timeout: Option<Duration>,
    max_memory: Option<u64>,
    max_states: Option<u64>,
    next_memory_check: AtomicU64,
    monitor: Arc<Monitor>,
    spent: OnceLock<Limit>,
    /// How many overtimes come before this budget's end: none for that of a search.
    stage: u32,
    stage_time: Duration,
    /// When any overtime first noticed the interrupt.
    interrupted_at: Arc<OnceLock<Duration>>,
    overtime: OnceLock<Box<Budget>>,
    reported_steps: AtomicU64,
}

impl Budget {
    pub fn new(options: &Options) -> Budget {
        Budget {
            started: Instant::now(),
            timeout: options.timeout,
            max_memory: options.max_memory,
            max_states: options.max_states,
            next_memory_check: AtomicU64::new(0),
            monitor: options.monitor.clone(),
            spent: OnceLock::new(),
            stage: 0,
            stage_time: (options.timeout.unwrap_or_default() / OVERTIME_DIVISOR).max(LEAST_STAGE_TIME),
            interrupted_at: Arc::default(),
            overtime: OnceLock::new(),
            reported_steps: AtomicU64::new(0),
        }
    }

    #[cfg(test)]
    pub fn unlimited() -> Budget {
        Budget::new(&Options::default())
    }

    /// For telling what was found within this budget. That has two stages, this and its own overtime,
    /// and each gets some time even at the timeout. If there is enough, the second ends at the timeout.
    pub fn overtime(&self) -> &Budget {
        let extended = |max: u64| {
            max.max(resident_bytes()).saturating_add((max / u64::from(OVERTIME_DIVISOR)).max(LEAST_EXTRA_BYTES))
        };
        let deadline = |limit: Duration| match self.stage {
            0 => limit.saturating_sub(self.stage_time).max(self.elapsed() + self.stage_time),
            _ => limit.saturating_add(self.stage_time),
        };
        self.overtime.get_or_init(|| {
            Box::new(Budget {
                timeout: self.timeout.map(deadline),
                max_memory: self.max_memory.map(extended),
                next_memory_check: AtomicU64::new(0),
                monitor: self.monitor.clone(),
                spent: OnceLock::new(),
                stage: self.stage + 1,
                interrupted_at: self.interrupted_at.clone(),
                overtime: OnceLock::new(),
                reported_steps: AtomicU64::new(0),
                ..*self
            })
        })
    }

    /// Looks at the clock and the memory, and says whether work has to stop.
    pub fn poll(&self) -> bool {
        let elapsed = self.elapsed();
        let micros = elapsed.as_micros() as u64;
        if self.monitor.interrupt.load(Relaxed) && self.must_heed_interrupt(elapsed) {
            self.spend(Limit::Interrupt);
        } else if self.timeout.is_some_and(|limit| elapsed >= limit) {
            self.spend(Limit::Time);
        } else if self.max_memory.is_some() && micros >= self.next_memory_check.load(Relaxed) {
            self.next_memory_check.store(micros + MEMORY_CHECK_INTERVAL_MICROS, Relaxed);
            self.reserve(0);
        }
        self.spent().is_some()
    }

    /// For a loop whose rounds can be too cheap to poll in each.
    #[inline]
    pub fn poll_in_round(&self, round: usize) -> bool {
        round % ROUNDS_BETWEEN_POLLS == ROUNDS_BETWEEN_POLLS - 1 && self.poll()
    }

    /// For a long transition, which stands for so many states. If they are too many, the budget is spent.
    pub fn counts_as_too_many_states(&self, states: u64) -> bool {
        let are_too_many = self.stage == 0 && self.max_states.is_some_and(|max| states > max);
        if are_too_many {
            self.spend(Limit::States);
        }
        are_too_many
    }

    /// Counts calls and rounds of loops, which show progress within one transition.
    pub fn note_work(&self, work: u64) {
        self.monitor.work.fetch_add(work, Relaxed);
    }

    /// Says whether `bytes` more would fit. If not, the budget is spent.
    pub fn reserve(&self, bytes: u64) -> bool {
        let fits = self.max_memory.is_none_or(|max| resident_bytes() + bytes <= max);
        if !fits {
            self.spend(Limit::Memory);
        }
        fits
    }

    /// Writing the report cannot be cut short, so each trace has to leave room for that. Says whether
    /// one more of so many steps does. If not, the budget is spent.
    pub fn reserve_report(&self, steps: usize) -> bool {
        let steps = self.reported_steps.fetch_add(steps as u64, Relaxed) + steps as u64;
        if self.time_left().is_some_and(|left| left < TIME_OF_A_REPORTED_STEP.mul_f64(steps as f64)) {
            self.spend(Limit::Time);
        }
        self.reserve(steps * BYTES_OF_A_REPORTED_STEP) && self.spent().is_none()
    }

    pub fn max_memory(&self) -> Option<u64> {
        self.max_memory
    }

    pub fn time_left(&self) -> Option<Duration> {
        Some(self.timeout?.saturating_sub(self.elapsed()))
    }

    pub fn spent(&self) -> Option<Limit> {
        self.spent.get().copied()
    }

    pub(super) fn spend(&self, limit: Limit) {
        self.spent.get_or_init(|| limit);
    }

    fn must_heed_interrupt(&self, elapsed: Duration) -> bool {
        self.stage == 0 || elapsed >= *self.interrupted_at.get_or_init(|| elapsed) + LEAST_STAGE_TIME * self.stage
    }

    fn elapsed(&self) -> Duration {
        #[cfg(test)]
        if let Some(tick) = self.monitor.tick {
            return tick * self.monitor.ticks.fetch_add(1, Relaxed) as u32;
        }
        self.started.elapsed()
    }
}

fn resident_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64)
}
