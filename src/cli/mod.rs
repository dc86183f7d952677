//! The command line: arguments, files, the terminal and exit codes.

mod arguments;
mod check;
mod cluster;
mod commands;
mod console;
mod crosscheck;
mod explore;
mod input;
mod library;
mod long_run;
mod manual;
mod memory;
mod order;
mod output;
mod pictures;
mod prove;
mod replay;
mod simulate;
mod watch;

use crate::report::{Report, Stop, Verdict};
use crate::source::{Diagnostic, Files, SourceMap};
use arguments::Format;
use clap::Parser;
use commands::{Command, CommandLine};
use console::Console;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::sync::OnceLock;

/// What a command works with.
struct Context {
    sources: SourceMap,
    files: Files,
    console: Console,
}

/// A command prints its own result. What it refuses is printed for it, as `invalid`.
type CommandResult = Result<Verdict, Vec<Diagnostic>>;

/// Runs the command given in the process's arguments.
pub fn run() -> ExitCode {
    let verdict = match CommandLine::try_parse() {
        Ok(CommandLine { command, format, quiet }) => guarded(Console::new(format, quiet), |context| match &command {
            Command::Explore(arguments) => explore::run(arguments, context),
            Command::Outcomes(arguments) => order::outcomes(arguments, context),
            Command::Hb(arguments) => order::happens_before(arguments, context),
            Command::Check(arguments) => check::run(arguments, context),
            Command::Crosscheck(arguments) => crosscheck::run(arguments, context),
            Command::Prove(arguments) => prove::run(arguments, context),
            Command::Simulate(arguments) => simulate::run(arguments, context),
            Command::Replay(arguments) => replay::run(arguments, context),
            Command::Library(arguments) => library::run(arguments, context),
            Command::Completions { shell } => manual::completions(*shell, context),
            Command::Man => manual::man(context),
        }),
        Err(error) => match arguments::format_asked_for(std::env::args_os()) {
            Some(format) if format != Format::Text && error.use_stderr() => {
                guarded(Console::new(format, false), |_| Err(vec![usage_error(&error)]))
            }
            _ => error.exit(),
        },
    };
    ExitCode::from(verdict.exit_code())
}

fn usage_error(error: &clap::Error) -> Diagnostic {
    let text = error.to_string();
    let mut paragraphs = text.trim_start_matches("error: ").split("\n\n").map(str::trim);
    let message = Diagnostic::new(paragraphs.next().unwrap_or_default());
    paragraphs.fold(message, Diagnostic::note)
}

fn refusal(message: impl Into<String>) -> Vec<Diagnostic> {
    vec![Diagnostic::new(message)]
}

/// The first panic of any thread, with its place in our code.
static FIRST_PANIC: OnceLock<String> = OnceLock::new();

/// Runs a command so that it always ends in a report, even if it panics.
fn guarded(console: Console, command: impl FnOnce(&mut Context) -> CommandResult) -> Verdict {
    panic::set_hook(Box::new(|panic| {
        // That is how timely says that a peer is lost, which is no fault of ours.
        if !std::thread::current().name().is_some_and(|name| name.starts_with(crate::search::THREAD_PREFIX)) {
            FIRST_PANIC.get_or_init(|| panic.to_string().replace('\n', " "));
        }
    }));
    let mut context = Context { sources: SourceMap::default(), files: Files::default(), console };
    let result = catch_panic(|| {
        command(&mut context).unwrap_or_else(|errors| {
            context.console.report(&Report::invalid(&errors, &context.sources), &context.sources)
        })
    });
    result.unwrap_or_else(|report| context.console.report(&report, &context.sources))
}

fn catch_panic(work: impl FnOnce() -> Verdict) -> Result<Verdict, Box<Report>> {
    // The limits on nesting must hold whatever stack the system gave the main thread.
    const STACK_BYTES: usize = 64 << 20;
    panic::catch_unwind(AssertUnwindSafe(|| stacker::grow(STACK_BYTES, work))).map_err(|_| {
        let cause = FIRST_PANIC.get().map_or("a panic", String::as_str);
        Box::new(Report { stopped: Some(Stop::internal(cause)), ..Report::new(Verdict::Inconclusive) })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::StopReason;

    #[test]
    fn a_panic_is_an_internal_error() {
        let report = catch_panic(|| panic!("on purpose")).unwrap_err();
        assert_eq!(report.verdict, Verdict::Inconclusive);
        assert_eq!(report.stopped.map(|stop| stop.reason), Some(StopReason::InternalError));
    }
}
