//! Holds the table of folders in docs/architecture.md against the code. Files of tests are exempt.

use crate::PROJECT;
use crate::imports::paths_in;
use std::fs;
use std::path::Path;
use walkdir::WalkDir;

const FILES: &[&str] = &["std::fs", "tempfile", "walkdir"];
const TERMINAL: &[&str] = &[
    "anstream",
    "clap",
    "ctrlc",
    "indicatif::ProgressBar",
    "std::io::stdout",
    "std::io::stderr",
    "io::stdout",
    "io::stderr",
    "print!",
    "println!",
    "eprint!",
    "eprintln!",
];

struct Row {
    /// As a module, such as `crate::vm`.
    folder: String,
    banned: Vec<String>,
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(PROJECT).join(path)).unwrap()
}

fn is_within(path: &str, module: &str) -> bool {
    path.strip_prefix(module).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

fn module_of(cell: &str) -> String {
    let folder = cell.trim_matches('`');
    assert!(cell != folder && Path::new(PROJECT).join("src").join(folder).is_dir(), "{cell} is no folder");
    format!("crate::{}", folder.replace('/', "::"))
}

/// The folders of the languages in the list.
fn languages() -> Vec<String> {
    let list = read("src/languages/mod.rs");
    let line = list.split("pub static ALL").nth(1).and_then(|rest| rest.split(';').next()).expect("there is a list");
    paths_in(line, "crate").iter().map(|path| format!("crate::{}", path.split("::").next().unwrap())).collect()
}

fn rows() -> Vec<Row> {
    let page = read("docs/architecture.md");
    let table = page.lines().skip_while(|line| !line.ends_with("| Must not know |")).skip(2);
    let row = |line: &str| {
        let cells: Vec<_> = line.trim_matches('|').split('|').map(str::trim).collect();
        let folder = module_of(cells[0]);
        let banned = cells[2].split(", ").flat_map(|entry| match entry {
            "any language" => languages(),
            "other languages" => languages().into_iter().filter(|language| *language != folder).collect(),
            "files" => FILES.iter().map(ToString::to_string).collect(),
            "the terminal" => TERMINAL.iter().map(ToString::to_string).collect(),
            _ => vec![module_of(entry)],
        });
        Row { banned: banned.collect(), folder }
    };
    table.take_while(|line| line.starts_with('|')).map(row).collect()
}

/// The paths that `text` must not name as the file `file` under `src`.
fn breaches(rows: &[Row], file: &str, text: &str) -> Vec<String> {
    let module = format!("crate::{}", file.trim_end_matches(".rs").trim_end_matches("/mod").replace('/', "::"));
    let own: Vec<_> = (0..rows.len()).filter(|&row| is_within(&module, &rows[row].folder)).collect();
    assert!(!own.is_empty(), "the table has no row for {file}");
    let is_breach = |path: &String| {
        let target = rows.iter().position(|row| is_within(path, &row.folder));
        // What the crate's root re-exports would hide its folder.
        let runs_up = path.starts_with("crate::") && target.is_none_or(|target| target > own[0]);
        runs_up || own.iter().flat_map(|&row| &rows[row].banned).any(|banned| is_within(path, banned))
    };
    paths_in(text, &module).into_iter().filter(is_breach).collect()
}

#[test]
fn no_folder_knows_what_it_must_not() {
    let (rows, root, mut found) = (rows(), Path::new(PROJECT).join("src"), Vec::new());
    for entry in WalkDir::new(&root) {
        let path = entry.unwrap().into_path();
        let file = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
        let is_test = file.contains("/tests/") || file.ends_with("/tests.rs");
        if file.ends_with(".rs") && !is_test && !["lib.rs", "main.rs"].contains(&file.as_str()) {
            let paths = breaches(&rows, &file, &fs::read_to_string(&path).unwrap());
            found.extend(paths.iter().map(|path| format!("src/{file} names {path}")));
        }
    }
    assert!(found.is_empty(), "against docs/architecture.md:\n{}", found.join("\n"));
}

#[test]
fn a_planted_import_is_found() {
    let rows = rows();
    for (file, planted, expected) in [
        ("vm/mod.rs", "use crate::x10::X10;", "crate::x10::X10"),
        ("vm/mod.rs", "use crate::{model::Kind, calculi::{self as c}};", "crate::calculi"),
        ("vm/state/mod.rs", "use super::super::x10::*;", "crate::x10::*"),
        ("vm/state/mod.rs", "use crate::vm::trace;", "crate::vm::trace"),
        ("vm/mod.rs", "mod inner { use super::super::report; }", "crate::report"),
        ("vm/mod.rs", "use crate::run_command_line;", "crate::run_command_line"),
        ("report/mod.rs", "fn f() { g(crate::vm::explore) }", "crate::vm::explore"),
        ("x10/mod.rs", "use crate::calculi::MIL;", "crate::calculi::MIL"),
        ("cli/mod.rs", "use crate::x10::X10;", "crate::x10::X10"),
        ("calculi/mod.rs", "use std::{fmt, fs};", "std::fs"),
        ("search/mod.rs", "fn f() { println!() }", "println!"),
    ] {
        assert_eq!(breaches(&rows, file, &(read(&format!("src/{file}")) + planted)), [expected], "{planted}");
    }
}

#[test]
fn comments_and_strings_import_nothing() {
    let text = "/// [`crate::x10`]\nconst A: &str = \"crate::x10\"; // crate::x10";
    assert!(breaches(&rows(), "vm/mod.rs", text).is_empty());
}
