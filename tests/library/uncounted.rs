//! Activities that no finish waits for.

use crate::waiting::shows;

#[track_caller]
fn gives(kind: &str, script: &str) {
    shows(kind, &format!("import x10.compiler.Uncounted; val x = new Cell[Long](0); {script}"), &[]);
}

#[test]
fn a_finish_waits_neither_for_one_nor_for_its_children() {
    gives("data-race", "finish { @Uncounted async x() = 1; } x() = 2;");
    gives("data-race", "finish async { @Uncounted async async x() = 1; } x() = 2;");
    gives("assertion", "finish { @Uncounted async atomic x() = 1; } atomic assert x() == 1;");
    gives("assertion", "finish { @Uncounted async atomic x() = 1; } atomic assert x() == 0;");
    gives("", "finish { @Uncounted async when (x() == 1) { } } atomic x() = 1;");
}

#[test]
fn one_outlasts_later_rounds() {
    let rounds = "for (i in 1..3) finish async atomic x() += 1;";
    let late = "finish async { @Uncounted async atomic assert x() != 2; }";
    gives("assertion", &format!("{late} {rounds}"));
}

#[test]
fn one_has_finishes_of_its_own_and_goes_to_other_places() {
    let script = "val home = GlobalRef(x);
        at (Place(1)) @Uncounted async { finish at (home) async home()() = 1; at (home) atomic done(home); }";
    let done = "def done(ref:GlobalRef[Cell[Long]]) { ref()() += 1; }";
    gives("", &format!("{done} {script}"));
}

#[test]
fn its_exceptions_reach_no_handler_and_its_waits_must_end() {
    gives("uncaught-exception", "try { finish { @Uncounted async throw new Error(); } } catch (Exception) { }");
    gives("deadlock", "@Uncounted async when (x() == 1) { }");
}

#[test]
fn a_submitted_job_is_watched() {
    let submit = "val job = x10.xrx.Runtime.submit(() => { async x() = 1; });";
    gives("", &format!("{submit} job.await(); assert x() == 1;"));
    gives("data-race", &format!("{submit} x() = 2;"));
}
