//! What arrays, regions and distributions did otherwise in older releases.

use crate::common::{explore, json};

#[test]
fn each_script_holds_in_the_release_that_it_is_named_for() {
    for release in ["2.1.0", "2.3.1", "2.4.2"] {
        let script = format!("tests/library/releases/arrays_{}.x10", release.replace('.', "_"));
        let report = json(&["explore", &script, "tests/library/Expect.x10", "--dialect", release, "--timeout", "60"]);
        assert_eq!(report["verdict"], "verified", "{release}\n{report:#}");
    }
}

#[test]
fn block_block_distributions_that_a_release_got_wrong_are_unsupported() {
    for (release, region, verdict) in [
        ("2.1.2", "(0..3) * (0..1)", "verified"),
        ("2.1.2", "(0..4) * (0..1)", "unsupported"),
        ("2.2.2", "(0..4) * (0..1)", "verified"),
        ("2.2.2", "(1..4) * (0..1)", "unsupported"),
        ("2.2.3", "(1..4) * (0..1)", "verified"),
    ] {
        let script = format!("assert Dist.makeBlockBlock({region}, 0, 1)(3, 0) == Place(1);");
        assert_eq!(explore(&script, &["--dialect", release])["verdict"], verdict, "{release}: {region}");
    }
}
