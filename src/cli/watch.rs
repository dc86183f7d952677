//! Watching a search from outside: Ctrl-C and the progress line.

use super::console::Console;
use crate::report::counted;
use crate::search::Monitor;
use bytesize::ByteSize;
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// The first Ctrl-C asks the search to stop and report. A later one ends the process.
pub fn interrupt_on_ctrl_c(monitor: &Arc<Monitor>) {
    // Tools such as `timeout` signal both the process and its group, which must count as once.
    const SAME_REQUEST: Duration = Duration::from_secs(1);
    const KILLED_BY_SIGINT: i32 = 130;
    let monitor = Arc::clone(monitor);
    let mut first = None;
    // Without a handler Ctrl-C ends the process, which is no reason to refuse the search.
    let _ = ctrlc::set_handler(move || {
        monitor.interrupt.store(true, Relaxed);
        if first.get_or_insert_with(Instant::now).elapsed() > SAME_REQUEST {
            std::process::exit(KILLED_BY_SIGINT);
        }
    });
}

/// Runs `search`, with a line of progress while standard error is a terminal.
pub fn with_progress<T>(monitor: &Monitor, console: &Console, search: impl FnOnce() -> T) -> T {
    const REFRESH: Duration = Duration::from_millis(200);
    let line = ProgressBar::new_spinner();
    if line.is_hidden() || console.quiet {
        return search();
    }
    line.set_style(ProgressStyle::with_template("{elapsed_precise} {wide_msg}").expect("the template is valid"));
    thread::scope(|scope| {
        // Dropped when the search returns or panics, which ends the other thread.
        let (_searching, search_over) = mpsc::channel::<()>();
        scope.spawn(move || {
            while search_over.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
                line.set_message(progress(monitor, line.elapsed()));
            }
            line.finish_and_clear();
        });
        search()
    })
}

fn progress(monitor: &Monitor, elapsed: Duration) -> String {
    const WORK_OF_A_LONG_STEP: u64 = 10_000;
    let (states, runs) = (monitor.states.load(Relaxed), monitor.runs.load(Relaxed));
    if runs > 0 {
        return format!("{}, {}", counted(runs, "run"), counted(monitor.transitions.load(Relaxed), "step"));
    }
    let rate = HumanCount((states as f64 / elapsed.as_secs_f64()) as u64);
    let memory = memory_stats::memory_stats().map(|usage| format!(", {}", ByteSize(usage.physical_mem as u64)));
    // One long execution makes no states.
    let work = monitor.work.load(Relaxed);
    if work / WORK_OF_A_LONG_STEP > states {
        return format!(
            "{}, {}{}",
            counted(states, "state"),
            format_args!("{} calls and loop rounds", HumanCount(work)),
            memory.unwrap_or_default()
        );
    }
    format!(
        "{} ({rate}/s), {}, depth {}{}",
        counted(states, "state"),
        counted(monitor.transitions.load(Relaxed), "transition"),
        monitor.depth.load(Relaxed),
        memory.unwrap_or_default()
    )
}
