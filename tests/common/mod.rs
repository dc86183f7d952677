//! Runs the built `x10mc` as a user would. Include it with
//! `#[path = "../common/mod.rs"] pub mod common;`.

use serde_json::Value;
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use tempfile::TempDir;

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// The verdicts, in the order of their exit codes.
pub const VERDICTS: [&str; 5] = ["verified", "violation", "invalid", "inconclusive", "unsupported"];

/// `x10mc` in the project's folder, free of the caller's colour settings.
pub fn command<A: AsRef<OsStr>>(arguments: impl IntoIterator<Item = A>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_x10mc"));
    command.args(arguments).current_dir(PROJECT).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
    command
}

pub fn x10mc(arguments: &[&str]) -> Run {
    Run::of(&mut command(arguments))
}

/// The JSON report of a command, such as `json(&["explore", "models/bench/mix.x10"])`.
pub fn json(arguments: &[&str]) -> Value {
    x10mc(&[&["--format", "json"], arguments].concat()).json()
}

/// The JSON report of exploring `program`, an X10 program or script unless `options` has `--lang`.
pub fn explore(program: &str, options: &[&str]) -> Value {
    Run::with_input(&mut command([&["--format", "json", "explore", "-"], options].concat()), program.as_bytes()).json()
}

/// The kinds of a report's violations.
pub fn kinds(report: &Value) -> BTreeSet<&str> {
    let violations = report["violations"].as_array().expect("a report has violations");
    violations.iter().map(|violation| violation["kind"].as_str().expect("a violation has a kind")).collect()
}

/// The SVG that Graphviz makes of `dot`, which must not cause even a warning.
pub fn graphviz(dot: &[u8]) -> String {
    let run = Run::with_input(Command::new("dot").arg("-Tsvg"), dot);
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""), "Graphviz objects");
    run.stdout
}

/// A finished process.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    /// Absent if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        Run::with_input(command, b"")
    }

    pub fn with_input(command: &mut Command, input: &[u8]) -> Run {
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = started.unwrap_or_else(|error| panic!("cannot run {command:?} (see `make test`): {error}"));
        let mut stdin = child.stdin.take().expect("standard input is a pipe");
        std::thread::scope(|scope| {
            // A process may refuse its input without reading all of it.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().expect("the process ends").into()
        })
    }

    /// The one object on standard output, whose verdict must match the exit code.
    pub fn json(&self) -> Value {
        let report: Value = serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:#?}"));
        let verdict = self.code.and_then(|code| VERDICTS.get(code as usize).copied());
        assert_eq!(report["verdict"].as_str(), verdict, "{self:#?}");
        assert_ne!(report["stopped"]["reason"], "internal-error", "{}", report["stopped"]["message"]);
        report
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
        Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

/// A temporary folder to run `x10mc` in.
pub struct Scratch(TempDir);

impl Scratch {
    /// With these files, given by their relative paths and contents.
    pub fn with<C: AsRef<[u8]>>(files: &[(&str, C)]) -> Scratch {
        let scratch = Scratch::empty();
        for (name, content) in files {
            let path = scratch.path(name);
            fs::create_dir_all(path.parent().unwrap_or(Path::new(""))).expect("the folder can be made");
            fs::write(path, content).expect("the file can be written");
        }
        scratch
    }

    pub fn empty() -> Scratch {
        Scratch(TempDir::new().expect("there is a place for temporary files"))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("cannot read {name}: {error}"))
    }

    pub fn x10mc(&self, arguments: &[&str]) -> Run {
        Run::of(command(arguments).current_dir(self.0.path()))
    }

    pub fn json(&self, arguments: &[&str]) -> Value {
        self.x10mc(&[&["--format", "json"], arguments].concat()).json()
    }
}
