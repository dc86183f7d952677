//! The reductions leave all that a search tells about a Java program as it is.

use super::batch::{Batch, in_batches};
use super::grammar::Grammar;
use crate::vm::Watching;
use crate::vm::bytecode::{Meeting, Op, ThreadOp};
use crate::x10::tests::behaviour::{Comparison, Reference};
use crate::x10::tests::campaign::Tally;
use crate::x10::tests::programs::Sample;
use std::collections::BTreeSet;
use std::sync::Mutex;
use strum::VariantNames;

/// Gives the names of the instructions for threads that no program has.
fn campaign(number: u64, wanted: u64, reference: Reference) -> (Tally, BTreeSet<&'static str>) {
    let missing = Mutex::new(ThreadOp::VARIANTS.iter().chain(Meeting::VARIANTS).copied().collect::<BTreeSet<_>>());
    // Where threads can be left behind, watching the output turns reductions off.
    let watching = |nth: usize| if nth.is_multiple_of(5) { Watching::Nothing } else { Watching::Output };
    let check = |mut batch: Batch| {
        batch.each(watching, |generated, script, watching| {
            for op in script.program.functions.iter().flat_map(|function| &function.code) {
                match *op {
                    Op::Thread { op, .. } => _ = missing.lock().unwrap().remove(<&str>::from(op)),
                    Op::Meet { role, .. } => _ = missing.lock().unwrap().remove(<&str>::from(role)),
                    _ => {}
                }
            }
            let comparison =
                Comparison { reference, others: &[], audit: generated.text.len().is_multiple_of(4), sabotage: None };
            let sample = Sample { text: generated.text.clone(), watching };
            comparison
                .agrees_on(&sample, script)
                .unwrap_or_else(|why| panic!("{}{:?}\n{why}", sample.text, sample.watching))
        })
    };
    let mut tally = Tally::default();
    in_batches(&Grammar::concurrent(), number, wanted, check, |agreed| {
        tally.set_aside += u64::from(agreed.is_none());
        agreed.map(|agreed| tally.add(agreed)).is_some()
    });
    println!("{tally}");
    (tally, missing.into_inner().unwrap())
}

#[test]
fn random_programs_agree_with_none() {
    let (tally, missing) = campaign(13, 300, Reference { reductions: "none", most_states: 1500, is_hasty: true });
    assert!(missing.is_empty(), "no program has {missing:?}");
    assert!(tally.run_once > 0 && tally.with_several_outcomes > 0 && tally.kinds.len() >= 5, "{tally}");
}

/// These include the programs with more threads, which `none` cannot finish.
#[test]
fn larger_programs_agree_with_merge() {
    let (tally, _) = campaign(14, 150, Reference { reductions: "merge", most_states: 4000, is_hasty: false });
    assert!(tally.run_once > 0, "{tally}");
}
