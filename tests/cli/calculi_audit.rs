//! `explore --audit` on the models of the calculi.

use crate::common::{PROJECT, json};
use walkdir::WalkDir;

#[test]
fn the_audit_finds_no_breach_and_changes_no_report() {
    let folders = ["clocks", "phasers", "mil"].map(|name| WalkDir::new(format!("{PROJECT}/models/{name}")));
    let files: Vec<_> = folders.into_iter().flatten().map(Result::unwrap).filter(|it| it.path().is_file()).collect();
    assert!(files.len() > 20);
    for file in files {
        for rules in ["repaired", "published"] {
            let arguments = ["explore", file.path().to_str().unwrap(), "--keep-going", "--rules", rules];
            let (plain, audited) = (json(&arguments), json(&[&arguments[..], &["--audit"]].concat()));
            for field in ["verdict", "states", "transitions", "violations", "coverage"] {
                assert_eq!(plain[field], audited[field], "{field} of {arguments:?}");
            }
        }
    }
}
