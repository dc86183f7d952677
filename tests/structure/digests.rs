//! Which changes cost a checkpoint its states, and which part the processes of a cluster.

use crate::PROJECT;
use crate::digest::{APART_FROM_STATES, CHOOSING_THE_MODEL, CRATES_APART_FROM_STATES, of_package};
use std::fs;
use std::path::Path;

fn lock() -> String {
    fs::read_to_string(Path::new(PROJECT).join("Cargo.lock")).unwrap()
}

/// Whether writing the file changes the whole digest, and that of states.
fn changes(path: &str, text: &str) -> (bool, bool) {
    let package = tempfile::tempdir().unwrap();
    let write = |path: &str, text: &str| {
        let path = package.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        of_package(package.path())
    };
    fs::write(package.path().join("Cargo.lock"), lock()).unwrap();
    let (before, after) = (write("src/vm/mod.rs", "old").unwrap(), write(path, text).unwrap());
    (before.whole != after.whole, before.states != after.states)
}

fn upgrading(name: &str) -> (bool, bool) {
    let entry = format!("name = \"{name}\"\nversion = \"");
    assert!(lock().contains(&entry), "{name} is not in Cargo.lock");
    changes("Cargo.lock", &lock().replace(&entry, &format!("{entry}9")))
}

#[test]
fn whatever_is_not_listed_affects_states() {
    let paths = ["src/vm/mod.rs", "src/java/mod.rs", "src/reports.rs", "src/x10/index.txt", "src/cli/input.rs"];
    for path in paths {
        assert_eq!(changes(path, "new"), (true, true), "{path}");
    }
    for name in ["postcard", "cobs", "serde", "serde_derive", "rustc-hash", "smallvec", "libm"] {
        assert_eq!(upgrading(name), (true, true), "{name}");
    }
}

#[test]
fn what_is_listed_parts_a_cluster_but_keeps_states() {
    for path in ["src/report/text.rs", "src/cli/manual.rs", "src/x10/tests/mod.rs", "src/search/tests.rs"] {
        assert_eq!(changes(path, "new"), (true, false), "{path}");
    }
    for name in ["clap", "clap_builder"] {
        assert_eq!(upgrading(name), (true, false), "{name}");
    }
}

#[test]
fn our_own_version_is_in_neither_digest() {
    assert_eq!(upgrading("x10mc"), (false, false));
}

#[test]
fn the_lists_name_what_exists() {
    for path in APART_FROM_STATES.iter().chain(&CHOOSING_THE_MODEL) {
        assert!(Path::new(PROJECT).join(path).exists(), "{path}");
    }
    for name in CRATES_APART_FROM_STATES {
        assert!(lock().contains(&format!("name = \"{name}\"")), "{name}");
    }
}
