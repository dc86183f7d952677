//! The limits on time and memory, and the user's interrupt.

use super::{Limit, Monitor, Options};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Asking the system for the resident size costs a few system calls.
const MEMORY_CHECK_INTERVAL_MICROS: u64 = 2000;

/// Shared by all threads. Once spent, it stays spent.
#[derive(Debug)]
pub struct Budget {
    started: Instant,
    timeout: Option<Duration>,
    max_memory: Option<u64>,
    next_memory_check: AtomicU64,
    monitor: Arc<Monitor>,
    spent: OnceLock<Limit>,
}

impl Budget {
    pub fn new(options: &Options) -> Budget {
        Budget {
            started: Instant::now(),
            timeout: options.timeout,
            max_memory: options.max_memory,
            next_memory_check: AtomicU64::new(0),
            monitor: options.monitor.clone(),
            spent: OnceLock::new(),
        }
    }

    /// For repeating work that is known to end, such as rebuilding a trace.
    pub fn unlimited() -> Budget {
        Budget::new(&Options::default())
    }

    /// Looks at the clock and the memory, and says whether work has to stop.
    pub fn poll(&self) -> bool {
        let elapsed = self.started.elapsed();
        let micros = elapsed.as_micros() as u64;
        if self.monitor.interrupt.load(Relaxed) {
            self.spend(Limit::Interrupt);
        } else if self.timeout.is_some_and(|timeout| elapsed >= timeout) {
            self.spend(Limit::Time);
        } else if self.max_memory.is_some() && micros >= self.next_memory_check.load(Relaxed) {
            self.next_memory_check.store(micros + MEMORY_CHECK_INTERVAL_MICROS, Relaxed);
            self.reserve(0);
        }
        self.spent().is_some()
    }

    /// Says whether `bytes` more would fit. If not, the budget is spent.
    pub fn reserve(&self, bytes: u64) -> bool {
        let resident = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64);
        let fits = self.max_memory.is_none_or(|max| resident() + bytes <= max);
        if !fits {
            self.spend(Limit::Memory);
        }
        fits
    }

    pub fn spent(&self) -> Option<Limit> {
        self.spent.get().copied()
    }

    pub(super) fn spend(&self, limit: Limit) {
        self.spent.get_or_init(|| limit);
    }
}
