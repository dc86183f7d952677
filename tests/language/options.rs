//! `-D`, `--main`, `--dialect`, and programs that strain the compiler.

use crate::common::{Scratch, explore};
use serde_json::Value;

fn first_error(report: &Value) -> &str {
    report["errors"][0]["message"].as_str().unwrap_or_else(|| panic!("no error in {report}"))
}

fn is_legacy(report: &Value) -> bool {
    report["assumptions"].as_array().unwrap().iter().any(|it| it.as_str().unwrap().contains("X10 2.1 to 2.3"))
}

#[test]
fn defines_override_constants_and_those_derived_from_them() {
    let script =
        r#"val N = 2; val M = N * N; val S = "a"; val B:Byte = 1y; def m() = M; assert m() == 9 && S.equals("x y");"#;
    assert_eq!(explore(script, &[])["verdict"], "violation");
    assert_eq!(explore(script, &["-D", "N=3", "-D", "S=x y", "-D", "B=-128"])["verdict"], "verified");
    for (define, message) in [("K=1", "no constant `K`"), ("N=1.5", "not a value of type Long"), ("B=128", "type Byte")]
    {
        assert!(first_error(&explore(script, &["-D", define])).contains(message), "{define}");
    }
    assert!(first_error(&explore("var N:Long = args.size;", &["-D", "N=2"])).contains("no constant"));
}

#[test]
fn a_define_that_fits_two_classes_must_name_one() {
    let program = "class B { static val N = 1; }
        class A { static val N = 1; public static def main(Rail[String]) { assert N == 1 && B.N == 5; } }";
    assert!(first_error(&explore(program, &["-D", "N=5"])).contains("B.N, A.N"));
    assert_eq!(explore(program, &["-D", "B.N=5"])["verdict"], "verified");
}

#[test]
fn main_is_chosen_by_the_file_name_or_the_option() {
    let class =
        |name, holds| format!("class {name} {{ public static def main(Rail[String]) {{ assert {holds}; }} }}\n");
    let text = class("Good", true) + &class("Bad", false);
    let scratch = Scratch::with(&[("Good.x10", &text), ("both.x10", &text), ("none.x10", &"class C {}".into())]);
    assert_eq!(scratch.json(&["explore", "Good.x10"])["verdict"], "verified");
    assert_eq!(scratch.json(&["explore", "Good.x10", "--main", "Bad"])["verdict"], "violation");
    assert!(first_error(&scratch.json(&["explore", "both.x10"])).contains("several classes"));
    assert!(first_error(&scratch.json(&["explore", "both.x10", "--main", "Ugly"])).contains("no class of that name"));
    assert!(first_error(&scratch.json(&["explore", "none.x10"])).contains("no `main`"));
}

#[test]
fn the_dialect_is_recognised_and_can_be_overridden() {
    let program = |list: &str, rest: &str| {
        format!("class A {{ public static def main({list}[String]) {{ assert 2147483647 + 1 < 0; {rest} }} }}")
    };
    let cases = [
        (program("Array", ""), &[][..], true),
        (program("Rail", ""), &[], false),
        (program("Rail", ""), &["--dialect", "2.2"], true),
        (program("Rail", "next;"), &[], false),
        (program("Rail", "val i:Int = 1;"), &[], true),
        (program("Rail", "val a = new Array[Int](3);"), &[], true),
    ];
    for (text, options, is_old) in cases {
        let report = explore(&text, options);
        assert_eq!((is_legacy(&report), report["verdict"] == "verified"), (is_old, is_old), "{text}");
    }
    assert_eq!(explore(&program("Array", ""), &["--dialect", "2.6"])["verdict"], "invalid");
}

#[test]
fn programs_that_strain_the_compiler_get_an_answer() {
    let repeat = |count: usize, line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
    let cases = [
        (repeat(1000, &|i| format!("def f{i}() = f{}();", i + 1)) + "def f1000() = 1; assert f0() == 1;", "verified"),
        (
            repeat(1000, &|i| format!("static val c{i} = c{} + 1;", i + 1))
                + "static val c1000 = 0; assert c0 == 1000;",
            "verified",
        ),
        (format!("var x:Long = 1; assert x{} == 900;", " + x".repeat(899)), "verified"),
        (format!("def f(x:Long) = x; assert {}1{} == 1;", "f(".repeat(200), ")".repeat(200)), "verified"),
        (format!("var x:Long = 0; {}{}", "try { x++; } finally { ".repeat(40), "}".repeat(40)), "unsupported"),
        (repeat(10_001, &|i| format!("var v{i}:Long = 0;")), "invalid"),
        (repeat(500, &|i| format!("class C{i} extends C{} {{ }}", i + 1)) + "class C500 { } assert true;", "invalid"),
        (
            repeat(60, &|i| format!("type T{} = x10.util.Pair[T{i}, T{i}];", i + 1)) + "type T0 = Long; var t:T60;",
            "invalid",
        ),
        (
            repeat(60, &|i| format!("val p{} = x10.util.Pair(p{i}, p{i});", i + 1)).replacen(
                "val",
                "var p0:Long = 0; val",
                1,
            ),
            "unsupported",
        ),
        (
            repeat(60, &|i| format!("static val s{} = s{i} + s{i};", i + 1))
                + r#"static val s0 = "s"; assert s3.length() == 8n;"#,
            "verified",
        ),
    ];
    for (text, verdict) in cases {
        assert_eq!(explore(&text, &[])["verdict"], verdict, "{}", &text[..80]);
    }
}
