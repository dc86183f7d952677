//! Sources, class folders, jars and tests, and what can be wrong with them.

use crate::common::{Run, Scratch, command, kinds};
use crate::{explore, jdk_tool, program};
use serde_json::Value;

const JUNIT: &str = "/usr/share/java/junit4.jar";
const APP: &str = "package com.example;\npublic class App {\npublic static void main(String[] args) {\nassert lib.Sum.of(1, 2) == 4;\n}\n}\n";
const SUM: &str = "package lib;\npublic class Sum {\npublic static int of(int a, int b) {\nreturn a + b;\n}\n}\n";

fn project() -> Scratch {
    Scratch::with(&[("app/com/example/App.java", APP), ("other/lib/Sum.java", SUM)])
}

fn built_project() -> Scratch {
    let scratch = project();
    jdk_tool("javac", &scratch, &["-d", "classes", "app/com/example/App.java", "other/lib/Sum.java"]);
    jdk_tool("jar", &scratch, &["-cfe", "app.jar", "com.example.App", "-C", "classes", "com"]);
    jdk_tool("jar", &scratch, &["-cf", "lib.jar", "-C", "classes", "lib"]);
    scratch
}

#[track_caller]
fn refused(report: &Value, words: &str) {
    assert!(
        report["verdict"] == "invalid" && report["errors"].to_string().contains(words),
        "no `{words}` in {report:#}"
    );
}

#[test]
fn a_program_is_the_same_as_sources_classes_or_jars() {
    let scratch = built_project();
    let ways: [&[&str]; 6] = [
        &["app/com/example/App.java", "--source-path", "other"],
        &["app", "other"],
        &["app/com/example/App.java", "--class-path", "lib.jar"],
        &["classes"],
        &["classes/com/example/App.class"],
        &["app.jar", "--class-path", "lib.jar", "--main", "com.example.App"],
    ];
    for way in ways {
        let report = scratch.json(&[&["explore"], way].concat());
        let mark = &report["violations"][0]["marks"][0];
        assert_eq!((kinds(&report), &mark["line"]), (["assertion"].into(), &4.into()), "{way:?}: {report:#}");
    }
    let report = scratch.json(&["explore", "app.jar"]);
    assert!(
        report["stopped"]["message"].as_str().unwrap().contains("lib.Sum, which is not on the class path"),
        "{report:#}"
    );
}

#[test]
fn errors_of_javac_have_their_places() {
    let report = explore("", "int x = 1;\n\tx = missing;", &[]);
    refused(&report, "cannot find symbol");
    let place = &report["errors"][0];
    assert_eq!((&place["file"], &place["line"], &place["column"]), (&"Main.java".into(), &6.into(), &6.into()));
    refused(&project().json(&["explore", "app/com/example/App.java"]), "--source-path");
}

#[test]
fn a_define_sets_a_constant_and_keeps_the_lines() {
    let (members, main) =
        ("static final int N = 1\n+ 1; static final String WORD = \"a\";", "assert N != 7 || !WORD.equals(\"\\\"\");");
    assert_eq!(explore(members, main, &["-D", "N=7"])["verdict"], "verified");
    let report = explore(members, main, &["-D", "Main.N=7", "-D", "WORD=\""]);
    assert_eq!(report["violations"][0]["marks"][0]["line"], 6, "{report:#}");
    refused(&explore(members, main, &["-D", "M=1"]), "-D M");
    refused(&explore(members, main, &["-D", "N=many"]), "`many` is no int");
}

#[test]
fn standard_input_and_any_file_name_will_do() {
    let text = program("", "assert false;");
    let piped = Run::with_input(&mut command(["--format", "json", "explore", "-", "--lang", "java"]), text.as_bytes());
    assert_eq!(kinds(&piped.json()), ["assertion"].into());
    assert_eq!(kinds(&Scratch::with(&[("my bug.java", text)]).json(&["explore", "my bug.java"])), ["assertion"].into());
}

#[test]
fn one_test_runs_with_its_fixtures() {
    let test = "import org.junit.*; public class SumTest { int x;
        @Before public void prepare() { x = 1; }
        @After public void look() { Assert.assertEquals(1, x); }
        @Test public void keeps() { Assert.assertEquals(1, x); }
        @Test public void spoils() { x = 2; }
        @Test(expected = ArithmeticException.class) public void divides() { x /= x - 1; } }";
    let scratch = Scratch::with(&[("SumTest.java", test)]);
    let run = |method: &str| {
        scratch.json(&["explore", "SumTest.java", "--class-path", JUNIT, "--main", &format!("SumTest#{method}")])
    };
    assert_eq!([run("keeps")["verdict"].clone(), run("divides")["verdict"].clone()], ["verified"; 2]);
    assert_eq!(kinds(&run("spoils")), ["assertion"].into());
    refused(&run("absent"), "has no method absent");
}

#[test]
fn the_entry_must_be_clear() {
    let two = "class A { public static void main(String[] a) { } } class B { public static void main(String[] a) { assert false; } }";
    let scratch = Scratch::with(&[("Two.java", two), ("None.java", "class None { }")]);
    refused(&scratch.json(&["explore", "Two.java"]), "give --main with one of A, B");
    assert_eq!(kinds(&scratch.json(&["explore", "Two.java", "--main", "B"])), ["assertion"].into());
    refused(&scratch.json(&["explore", "None.java"]), "no class with a main method");
}

#[test]
fn damaged_files_get_an_error_and_never_a_panic() {
    let scratch = built_project();
    let (jar, class) = (scratch.read("app.jar"), scratch.read("classes/lib/Sum.class"));
    std::fs::write(scratch.path("app.jar"), &jar[..jar.len() / 2]).unwrap();
    refused(&scratch.json(&["explore", "app.jar"]), "it is no jar");

    // The code of `of` is iload_0, iload_1, iadd, ireturn.
    let code = class.windows(4).position(|bytes| bytes == [0x1a, 0x1b, 0x60, 0xac]).unwrap();
    let with = |at: usize, bytes: &[u8]| [&class[..at], bytes, &class[at + bytes.len()..]].concat();
    let loads_a_reference = with(code, &[0x2a, 0xbe, 0x00]);
    for damaged in [class[..class.len() / 2].to_vec(), with(0, b"text"), with(code, &[0x60]), loads_a_reference] {
        std::fs::write(scratch.path("classes/lib/Sum.class"), damaged).unwrap();
        let run = scratch.x10mc(&["--format", "json", "explore", "classes", "--main", "App"]);
        refused(&run.json(), "Sum.class");
        assert_eq!(run.stderr, "");
    }
}

#[test]
fn without_a_jdk_java_is_refused_and_x10_is_checked() {
    let without_jdk = |model: &str| {
        Run::of(command(["--format", "json", "explore", model]).env_remove("JAVA_HOME").env("PATH", "")).json()
    };
    refused(&without_jdk("models/java/PoolTooSmall.java"), "no JDK was found");
    assert_eq!(without_jdk("models/everyday/locked.x10")["verdict"], "verified");
    let wrong_home =
        Run::of(command(["--format", "json", "explore", "models/java/PoolTooSmall.java"]).env("JAVA_HOME", "models"));
    refused(&wrong_home.json(), "JAVA_HOME is models, which is no JDK");
}

#[test]
fn an_annotation_processor_does_not_run() {
    let processor = "@javax.annotation.processing.SupportedAnnotationTypes(\"*\") public class Loud extends javax.annotation.processing.AbstractProcessor {
        public boolean process(java.util.Set<? extends javax.lang.model.element.TypeElement> all, javax.annotation.processing.RoundEnvironment round) {
            throw new Error(\"it ran\"); } }";
    let service = "tools/META-INF/services/javax.annotation.processing.Processor";
    let scratch = Scratch::with(&[("Loud.java", processor), (service, "Loud"), ("Main.java", &program("", ""))]);
    jdk_tool("javac", &scratch, &["-d", "tools", "Loud.java"]);
    assert_eq!(scratch.json(&["explore", "Main.java", "--class-path", "tools"])["verdict"], "verified");
}
