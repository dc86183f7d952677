//! The programs under `programs`, against the `expect:` and `options:` lines at their tops.

use crate::common::{PROJECT, Run, Scratch, command, kinds};
use rayon::prelude::*;
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Suite {
    jdk: PathBuf,
    folder: PathBuf,
    classes: Scratch,
    programs: Vec<Program>,
}

struct Program {
    class: String,
    expected: String,
    options: Vec<String>,
}

/// The oldest and the newest that x10mc takes, of those installed.
fn jdks() -> Vec<PathBuf> {
    let installed = std::fs::read_dir("/usr/lib/jvm").into_iter().flatten().flatten().map(|entry| entry.path());
    let release = |home: PathBuf| {
        let text = std::fs::read_to_string(home.join("release")).ok().filter(|_| home.join("bin/javac").exists())?;
        let version = text.lines().find_map(|line| line.strip_prefix("JAVA_VERSION=\""))?;
        Some((version.split(['.', '"', '-']).next()?.parse::<u32>().ok().filter(|&it| it >= 17)?, home))
    };
    let all: std::collections::BTreeMap<_, _> =
        installed.chain(std::env::var_os("JAVA_HOME").map(PathBuf::from)).filter_map(release).collect();
    let ends: BTreeSet<_> = all.first_key_value().into_iter().chain(all.last_key_value()).collect();
    assert!(!ends.is_empty(), "set JAVA_HOME, or see `make test`");
    ends.into_iter().map(|(_, home)| home.clone()).collect()
}

impl Suite {
    /// One run of javac compiles them all.
    fn of(name: &str, jdk: PathBuf) -> Suite {
        let (folder, classes) = (Path::new(PROJECT).join("tests/java/programs").join(name), Scratch::empty());
        let paths: BTreeSet<_> = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        let paths: Vec<_> = paths.into_iter().filter(|path| path.extension().is_some_and(|it| it == "java")).collect();
        let mut javac = Command::new(jdk.join("bin/javac"));
        let compiled = Run::of(javac.args(["-g", "-encoding", "UTF-8", "-d"]).arg(classes.path("")).args(&paths));
        assert_eq!(compiled.code, Some(0), "{}", compiled.stderr);
        let read = |path: &PathBuf| {
            let text = std::fs::read_to_string(path).unwrap();
            let line = |key: &str| text.lines().find_map(|line| line.strip_prefix(key)).unwrap_or_default();
            let options = line("// options: ").split_whitespace().map(String::from).collect();
            Program {
                class: path.file_stem().unwrap().to_str().unwrap().into(),
                expected: line("// expect: ").into(),
                options,
            }
        };
        Suite { jdk, folder, classes, programs: paths.iter().map(read).collect() }
    }

    fn report(&self, program: &Program, verb: &str, options: &[&str]) -> Value {
        let mut x10mc = command(["--format", "json", verb, "--threads", "1", "--main", &program.class]);
        x10mc.arg(self.classes.path("")).arg("--source-path").arg(&self.folder).args(options).args(&program.options);
        let report = Run::of(x10mc.env("JAVA_HOME", &self.jdk)).json();
        let found = if report["verdict"] == "violation" {
            kinds(&report)
        } else {
            [report["verdict"].as_str().unwrap()].into()
        };
        assert!(
            found.contains(&*program.expected),
            "{} {options:?} on {:?}: {found:?} {}",
            program.class,
            self.jdk,
            report["stopped"]
        );
        report
    }
}

#[test]
fn plain_programs_print_what_java_prints() {
    for suite in jdks().into_iter().map(|jdk| Suite::of("plain", jdk)) {
        suite.programs.par_iter().for_each(|program| {
            if program.expected != "verified" {
                return drop(suite.report(program, "explore", &[]));
            }
            let mut java = Command::new(suite.jdk.join("bin/java"));
            java.args([
                "-ea",
                "-Dfile.encoding=UTF-8",
                "-Dstdout.encoding=UTF-8",
                "-Duser.language=en",
                "-Duser.country=US",
                "-Duser.timezone=UTC",
            ]);
            let real = Run::of(java.arg("-cp").arg(suite.classes.path("")).arg(&program.class));
            let report = suite.report(program, "outcomes", &[]);
            assert_eq!(report["outcomes"][0]["output"], real.stdout, "{} on {:?}", program.class, suite.jdk);
        });
    }
}

#[test]
fn concurrent_programs_get_their_verdicts_with_and_without_reductions() {
    for (nth, suite) in jdks().into_iter().map(|jdk| Suite::of("concurrent", jdk)).enumerate() {
        suite.programs.par_iter().for_each(|program| {
            suite.report(program, "explore", if nth == 0 { &["--audit"] } else { &[] });
            if nth == 0 {
                suite.report(program, "explore", &["--reduce", "none"]);
            }
        });
    }
}
