//! Java programs, checked as a user would. These tests need a JDK, and JUnit 4 where Debian puts it.

#[path = "../common/mod.rs"]
pub mod common;

mod commands;
mod explanations;
mod input;
mod one_run;
mod programs;
mod verdicts;

use common::Scratch;
use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;

/// The report on a class `Main` with these members. `main` is the body of its main method.
fn explore(members: &str, main: &str, options: &[&str]) -> Value {
    Scratch::with(&[("Main.java", program(members, main))]).json(&[&["explore", "Main.java"], options].concat())
}

fn program(members: &str, main: &str) -> String {
    let imports = "import java.util.*; import java.util.concurrent.*; import java.util.concurrent.atomic.*;";
    format!(
        "{imports}\npublic class Main {{\n{members}\npublic static void main(String[] args) throws Exception {{\n{main}\n}}\n}}\n"
    )
}

/// Runs a tool of the JDK that x10mc finds.
fn jdk_tool(name: &str, scratch: &Scratch, arguments: &[&str]) {
    let tool = std::env::var_os("JAVA_HOME").map_or(name.into(), |home| PathBuf::from(home).join("bin").join(name));
    let run = common::Run::of(Command::new(tool).args(arguments).current_dir(scratch.path("")));
    assert_eq!(run.code, Some(0), "{run:#?}");
}
