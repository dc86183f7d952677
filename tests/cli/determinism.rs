//! The same input gives the same bytes, at every number of threads.

use crate::common::Scratch;

#[test]
fn reports_and_drawings_do_not_depend_on_the_threads() {
    let runs = [
        ("mix", "-D N=3 -D K=4"),
        ("mix_bug", "-D N=3 -D K=4"),
        ("philosophers", "-D N=3 --reduce none"),
        ("philosophers_bug", "-D N=5"),
        ("buffer_bug", "-D N=3 --keep-going"),
        ("counter_bug", "-D N=3 -D K=1 --keep-going"),
        ("jacobi_bug", "-D N=6"),
    ];
    for (name, options) in runs {
        let model = format!("{}/models/bench/{name}.x10", crate::common::PROJECT);
        let results = ["1", "2", "8", "8"].map(|threads| {
            let scratch = Scratch::with(&[("trace.dot", "")]);
            let common = ["explore", &model, "--threads", threads, "--dot", "trace.dot", "--graph", "states.dot"];
            let report = scratch.json(&common.into_iter().chain(options.split(' ')).collect::<Vec<_>>());
            (report, scratch.read("trace.dot"), scratch.read("states.dot"))
        });
        for result in &results[1..] {
            assert_eq!(result.0, results[0].0, "{name}");
            assert!(*result == results[0], "the drawings of {name} differ");
        }
    }
}
