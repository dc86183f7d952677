//! Standard output and standard error.

use super::arguments::Format;
use crate::report::{Report, TextStyle, Verdict, printable, sarif, text};
use crate::source::SourceMap;
use anstream::{AutoStream, ColorChoice};
use std::io::{self, IsTerminal, Write};

pub struct Console {
    pub format: Format,
    pub quiet: bool,
    pub full_trace: bool,
    /// Standard output is kept for a program's text, so the report goes to standard error.
    pub prints_program: bool,
}

impl Console {
    pub fn new(format: Format, quiet: bool) -> Console {
        Console { format, quiet, full_trace: false, prints_program: false }
    }

    /// Prints `report` and returns the verdict to exit with.
    pub fn report(&self, report: &Report, sources: &SourceMap) -> Verdict {
        match self.format {
            Format::Json => return self.print(&report.to_json(), report.verdict),
            Format::Sarif => return self.print(&sarif(report, self.full_trace), report.verdict),
            Format::Text => {}
        }
        let render = |choice| {
            text(
                report,
                sources,
                TextStyle { colour: choice != ColorChoice::Never, full_trace: self.full_trace, quiet: self.quiet },
            )
        };
        if report.verdict != Verdict::Invalid && !self.prints_program {
            return self.print(&render(AutoStream::choice(&io::stdout())), report.verdict);
        }
        complain(&render(AutoStream::choice(&io::stderr())));
        match &report.program {
            Some(program) if io::stdout().is_terminal() => {
                let lines: Vec<String> =
                    program.split('\n').map(|line| printable(&line.replace('\t', "    "))).collect();
                self.print(&lines.join("\n"), report.verdict)
            }
            Some(program) => self.print(program, report.verdict),
            None => report.verdict,
        }
    }

    /// Writes to standard output, and returns `verdict` unless that failed. A reader that has seen
    /// enough and closed the pipe is no failure.
    pub fn print(&self, text: &str, verdict: Verdict) -> Verdict {
        let mut output = io::stdout().lock();
        match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                complain(&format!("error: cannot write to standard output: {error}\n"));
                Verdict::Invalid
            }
            _ => verdict,
        }
    }

    /// A remark beside the report, on standard error.
    pub fn note(&self, text: &str) {
        if !self.quiet {
            complain(&format!("note: {}\n", printable(text)));
        }
    }
}

fn complain(text: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = io::stderr().write_all(text.as_bytes());
}
