//! Which release a program is read as. Each program in `releases` starts with `// READ AS: release`
//! and must be verified, or with `// UNSUPPORTED: feature`.

use crate::common::explore;
use serde_json::Value;

fn release(report: &Value) -> &str {
    let mut assumptions = report["assumptions"].as_array().into_iter().flatten().filter_map(Value::as_str);
    assumptions.find_map(|it| it.strip_prefix("the program is X10 ")?.get(..5)).unwrap_or("2.6.2")
}

#[test]
fn each_program_is_read_as_its_release() {
    crate::check_folder("releases", |case| match (&case.marked("READ AS")[..], &case.marked("UNSUPPORTED")[..]) {
        ([(_, wanted)], []) => case.report["verdict"] == "verified" && release(&case.report) == *wanted,
        ([], [(_, feature)]) => case.report["stopped"]["message"].as_str().is_some_and(|it| it.contains(feature)),
        _ => false,
    });
}

#[test]
fn a_name_of_another_release_is_refused_with_that_release() {
    let report = explore("val n = Runtime.NTHREADS;", &["--dialect", "2.6"]);
    assert_eq!(report["verdict"], "invalid");
    assert!(report["errors"].to_string().contains("is in X10 2.0 to 2.5.1, but not in 2.6.2"), "{report}");
}

#[test]
fn ifdef_defines_a_name_that_the_program_tests() {
    let script = r#"var n:Long = 0; @Ifdef("A") { n += 1; } @Ifndef("A") { n += 2; } assert n == 1;"#;
    assert_eq!(explore(script, &[])["verdict"], "violation");
    let report = explore(script, &["--ifdef", "A"]);
    assert_eq!((&report["verdict"], &report["model"]["ifdef"][0]), (&"verified".into(), &"A".into()));
    assert_eq!(explore(script, &["--ifdef", "B"])["verdict"], "invalid");
}

#[test]
fn a_define_sets_a_local_or_an_instance_field() {
    let program = "class A { val size = 1; def f() { val n = 1; return n; }
        public static def main(Rail[String]) { var n:Long = 1; assert n == 5 && new A().f() == 1 && new A().size == 7; } }";
    assert_eq!(explore(program, &["-D", "A.main.n=5", "-D", "size=7L"])["verdict"], "verified");
    assert!(explore(program, &["-D", "n=5"])["errors"].to_string().contains("A.f.n, A.main.n"));
}

#[test]
fn the_advice_at_a_limit_names_a_large_local() {
    let program = "class A { public static def main(Rail[String]) {
        val rounds = 50; var x:Long = 1; finish for (i in 1..rounds) async atomic x = 2 * x + i; } }";
    assert!(explore(program, &["--max-states", "20"])["stopped"].to_string().contains("it has A.main.rounds=50"));
}
