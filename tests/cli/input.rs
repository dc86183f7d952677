//! Finding, reading and refusing sources.

use crate::common::{Scratch, explore};
use crate::first_error;
use serde_json::{Value, json};

fn explore_bytes(bytes: &[u8]) -> Value {
    Scratch::with(&[("a.x10", bytes)]).json(&["explore", "a.x10"])
}

#[test]
fn every_encoding_gives_the_same_report() {
    let clean = "// Größe\nval a = new Rail[Long](1);\nfinish { /* é */ async a(0) = 1; a(0) = 2; }\n";
    let expected = explore_bytes(clean.as_bytes());
    assert_eq!(expected["violations"][0]["kind"], "data-race");
    let windows = clean.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{windows}");
    let variants: [(&str, Vec<u8>); 8] = [
        ("CRLF", windows.clone().into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("unmarked UTF-16LE", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("unmarked UTF-16BE", clean.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Latin-1", clean.chars().map(|c| c as u8).collect()),
    ];
    for (name, bytes) in variants {
        assert_eq!(explore_bytes(&bytes), expected, "{name}");
    }
    let tabs = explore_bytes(clean.replace(' ', "\t").as_bytes());
    assert_eq!(tabs["violations"], expected["violations"]);
}

#[test]
fn a_syntax_or_name_error_has_its_file_line_and_column() {
    for (program, line, column) in [("val a = 1;\n\tval é = ;\n", 2, 10), ("val a = 1;\n\nval b = a + missing;", 3, 13)]
    {
        let scratch = Scratch::with(&[("a.x10", program)]);
        let error = &scratch.json(&["explore", "a.x10"])["errors"][0];
        assert_eq!((&error["file"], &error["line"], &error["column"]), (&json!("a.x10"), &json!(line), &json!(column)));
        let run = scratch.x10mc(&["explore", "a.x10"]);
        assert!(run.code == Some(2) && run.stderr.contains(&format!("--> a.x10:{line}:{column}\n")), "{run:#?}");
    }
}

#[test]
fn a_program_cut_anywhere_gets_a_report() {
    let program = "class A { /* é */ def f() = \"時\\n\"; }\nfinish async new A().f();\n";
    for (end, _) in program.char_indices() {
        let run = Scratch::with(&[("a.x10", &program[..end])]).x10mc(&["explore", "a.x10"]);
        assert!(matches!(run.code, Some(0 | 2)), "{}: {run:#?}", &program[..end]);
    }
}

#[test]
fn what_cannot_be_read_is_named_with_the_reason() {
    let scratch =
        Scratch::with(&[("ok.x10", &b"val x = 1;"[..]), ("binary.x10", b"\x7FELF\0\0\0\x01"), ("folder.x10/a", b"")]);
    let cases: [(&[&str], &str); 5] = [
        (&["absent.x10"], "cannot read absent.x10"),
        (&["ok.x10", "absent.x10"], "cannot read absent.x10"),
        (&["binary.x10"], "binary"),
        (&["folder.x10"], "it is a folder"),
        (&["ok.x10", "--source-path", "absent"], "absent is not a folder"),
    ];
    for (arguments, reason) in cases {
        let report = scratch.json(&[&["explore"], arguments].concat());
        assert!(first_error(&report).contains(reason), "{report:#}");
    }
}

#[test]
fn a_file_may_have_16_mib_and_no_more() {
    let mut program = "val x = 1;".to_string();
    program += &"\n".repeat((16 << 20) - program.len());
    assert_eq!(explore(&program, &[])["verdict"], "verified");
    assert!(first_error(&explore(&(program + " "), &[])).contains("16 MiB"));
}

fn class(package: &str, name: &str, value: u32) -> String {
    format!("package {package}; public class {name} {{ public static def value() = {value}; }}")
}

fn files_read(report: &Value) -> Vec<&str> {
    assert_eq!(report["verdict"], "verified", "{report:#}");
    let mut files: Vec<&str> =
        report["sources"].as_array().unwrap().iter().map(|file| file["file"].as_str().unwrap()).collect();
    files.sort();
    files
}

#[test]
fn classes_are_loaded_on_demand_from_every_kind_of_place() {
    let main = "package app.cli;
        import app.util.Rooted; import lib.OnPath; import extra.InFolder; import other.Named;
        public class Main {
            public static def main(args:Rail[String]) {
                assert Sibling.value() + Rooted.value() + OnPath.value() + InFolder.value() + Named.value() == 31;
            }
        }";
    let scratch = Scratch::with(&[
        ("src/app/cli/Main.x10", main.to_string()),
        ("src/app/cli/Sibling.x10", class("app.cli", "Sibling", 1)),
        ("src/app/cli/Unused.x10", "not X10 at all".to_string()),
        ("src/app/util/Rooted.x10", class("app.util", "Rooted", 2)),
        ("path/lib/OnPath.x10", class("lib", "OnPath", 4)),
        ("folder/deep/extra/InFolder.x10", class("extra", "InFolder", 8)),
        ("anywhere.x10", class("other", "Named", 16)),
    ]);
    let main = "src/app/cli/Main.x10";
    let report =
        scratch.json(&["explore", main, "folder", "anywhere.x10", "./anywhere.x10", main, "--source-path", "path"]);
    let expected = [
        "anywhere.x10",
        "folder/deep/extra/InFolder.x10",
        "path/lib/OnPath.x10",
        main,
        "src/app/cli/Sibling.x10",
        "src/app/util/Rooted.x10",
    ];
    assert_eq!(files_read(&report), expected);
    assert!(first_error(&scratch.json(&["explore", main, "folder", "anywhere.x10"])).contains("OnPath"));
}

#[test]
fn the_package_root_is_found_from_inside_the_package() {
    let main = "package app; import util.B; public class A { public static def main(Rail[String]) { assert B.value() == 2; } }";
    let scratch = Scratch::with(&[("app/A.x10", main.to_string()), ("util/B.x10", class("util", "B", 2))]);
    let mut command = crate::common::command(["explore", "A.x10", "--format", "json"]);
    let report = crate::common::Run::of(command.current_dir(scratch.path("app"))).json();
    assert_eq!(files_read(&report), ["../util/B.x10", "A.x10"]);
}
