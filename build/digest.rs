//! The digests of a build. A file or a crate counts as defining states unless it is listed here.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// These start searches and read their outcomes, but neither make nor store a state.
pub const APART_FROM_STATES: [&str; 6] =
    ["src/cli", "src/crosscheck", "src/inquiry", "src/report", "src/x10/clock_types", "src/x10/prove"];

/// Within those, what turns a command line into the model that a checkpoint is about.
pub const CHOOSING_THE_MODEL: [&str; 4] =
    ["src/cli/arguments.rs", "src/cli/explore.rs", "src/cli/input.rs", "src/cli/long_run.rs"];

/// For the terminal, reports and tests, whoever depends on them. What only they need is left out with them.
pub const CRATES_APART_FROM_STATES: [&str; 12] = [
    "annotate-snippets",
    "anstream",
    "clap",
    "clap_complete",
    "clap_mangen",
    "ctrlc",
    "graphviz-rust",
    "indicatif",
    "proptest",
    "strum",
    "sysinfo",
    "textwrap",
];

const OWN_NAME: &str = "x10mc";

pub struct Digests {
    /// Of every source and crate, for the processes of a cluster.
    pub whole: u64,
    /// Of those that can affect states, for checkpoints.
    pub states: u64,
}

pub fn of_package(root: &Path) -> io::Result<Digests> {
    let (mut whole, mut states) = (DefaultHasher::new(), DefaultHasher::new());
    for path in files_under(root, Path::new("src"))? {
        let names: Vec<_> = path.iter().map(|name| name.to_string_lossy()).collect();
        let file = (names, fs::read(root.join(&path))?);
        file.hash(&mut whole);
        if can_affect_states(&path) {
            file.hash(&mut states);
        }
    }
    let lock = fs::read_to_string(root.join("Cargo.lock"))?;
    crates_used(&lock, &[])?.hash(&mut whole);
    crates_used(&lock, &CRATES_APART_FROM_STATES)?.hash(&mut states);
    Ok(Digests { whole: whole.finish(), states: states.finish() })
}

fn can_affect_states(path: &Path) -> bool {
    let is_under = |listed: &[&str]| listed.iter().any(|prefix| path.starts_with(prefix));
    let is_test = path.iter().any(|name| name == "tests" || name == "tests.rs");
    is_under(&CHOOSING_THE_MODEL) || !(is_test || is_under(&APART_FROM_STATES))
}

/// Sorted, and relative to `root`.
fn files_under(root: &Path, path: &Path) -> io::Result<BTreeSet<PathBuf>> {
    if !root.join(path).is_dir() {
        return Ok([path.to_owned()].into());
    }
    let mut files = BTreeSet::new();
    for entry in fs::read_dir(root.join(path))? {
        files.append(&mut files_under(root, &path.join(entry?.file_name()))?);
    }
    Ok(files)
}

/// The name, version and origin of each crate that we depend on other than through `left_out`.
fn crates_used<'l>(lock: &'l str, left_out: &[&str]) -> io::Result<BTreeSet<[Option<&'l str>; 3]>> {
    let entries_of = |name: &'l str| lock.split("[[package]]").filter(move |entry| field(entry, "name") == Some(name));
    let own = entries_of(OWN_NAME).next().ok_or_else(|| io::Error::other("Cargo.lock does not list x10mc"))?;
    let mut pending: Vec<_> = dependencies(own).collect();
    let mut used = BTreeSet::new();
    while let Some(name) = pending.pop() {
        for entry in entries_of(name).filter(|_| !left_out.contains(&name)) {
            if used.insert(["name", "version", "source"].map(|key| field(entry, key))) {
                pending.extend(dependencies(entry));
            }
        }
    }
    Ok(used)
}

fn field<'l>(entry: &'l str, key: &str) -> Option<&'l str> {
    entry.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = \"")?.strip_suffix('"'))
}

/// Without their versions, so that every locked version of a name counts.
fn dependencies(entry: &str) -> impl Iterator<Item = &str> {
    entry.lines().filter_map(|line| line.trim_start().strip_prefix('"')?.split(['"', ' ']).next())
}
