//! The sources of programs.

use super::super::{generate, printer::print};
use super::*;
use proptest::prelude::*;
use std::collections::HashSet;
use std::ops::ControlFlow;

fn enumerated(dialect: Dialect, size: usize) -> Vec<String> {
    let mut texts = Vec::new();
    _ = Phased::new(dialect, Rules::Repaired, None).enumerate(size, &mut |program| {
        assert_eq!(program.body.size(), size);
        texts.push(print(dialect, &program));
        ControlFlow::Continue(())
    });
    texts
}

/// The number of programs, from the grammar's recurrence.
fn expected_count(dialect: Dialect, size: usize, depth: usize) -> usize {
    let terms = |size: usize| match size {
        1 => dialect.pick(3, 5) + 3 * depth,
        _ => {
            let binding =
                |bound| expected_count(dialect, bound, depth) * expected_count(dialect, size - 1 - bound, depth + 1);
            let wrappers = dialect.pick(2usize, 3).pow(depth as u32) + 1;
            wrappers * expected_count(dialect, size - 1, depth) + (1..size - 1).map(binding).sum::<usize>()
        }
    };
    terms(size) + (1..size).map(|head| terms(head) * expected_count(dialect, size - head, depth)).sum::<usize>()
}

#[test]
fn enumeration_gives_each_closed_program_once() {
    for dialect in DIALECTS {
        for size in 1..=4 {
            let texts = enumerated(dialect, size);
            assert_eq!(texts.len(), expected_count(dialect, size, 0));
            assert_eq!(texts.iter().collect::<HashSet<_>>().len(), texts.len());
            texts.iter().for_each(|text| drop(load(dialect, Rules::Repaired, text)));
        }
    }
    assert!(enumerated(Dialect::Clocks, 4).contains(&"let x = makeClock in\nasync x (drop x)\n".into()));
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn the_generator_follows_the_typing_rules(seed: u64) {
        for dialect in DIALECTS {
            let text = print(dialect, &generate::well_typed(dialect, &mut Random::seed_from_u64(seed)).into());
            prop_assert_eq!(broken_premises(&load(dialect, Rules::Repaired, &text)), [""; 0], "{}", text);
        }
    }
}
