//! The paper's proof of undecidability: a program that races exactly at the roots of a polynomial.

use crate::{prove, race_sizes};
use serde_json::{Value, json};

/// A positive coefficient and the powers of x and y.
type Term = (u32, u32, u32);

/// Runs `body` `variable ^ power` times, in the triangular loops of the power's differences.
fn repeated(variable: &str, power: u32, body: &str) -> String {
    let difference = |order: u32| {
        let mut values: Vec<i64> = (0..=i64::from(order)).map(|at| at.pow(power)).collect();
        while values.len() > 1 {
            values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        }
        values[0]
    };
    (0..=power).rev().fold(String::new(), |inner, order| {
        let bound = if order == 0 { variable.into() } else { format!("{variable}{}", order - 1) };
        let index = format!("{variable}{order}");
        let deeper = if order < power { format!("for ({index} in 0..({bound}-1)) {{ {inner} }}") } else { inner };
        format!("for ({variable}times in 1..{}) {{ {body} }} {deeper}", difference(order))
    })
}

fn advances(terms: &[Term]) -> String {
    let nest = |&(coefficient, of_x, of_y): &Term| {
        repeated("x", of_x, &repeated("y", of_y, &format!("for (c in 1..{coefficient}) Clock.advanceAll();")))
    };
    terms.iter().map(nest).collect()
}

fn race_where_equal(left: &[Term], right: &[Term], options: &[&str]) -> Value {
    let program = format!(
        "val x = 0; val y = 0; val u = new Rail[Long](1);
        clocked finish {{
            clocked async {{ {} u(0) = 1; }}
            clocked async {{ {} val seen = u(0); }}
        }}",
        advances(left),
        advances(right)
    );
    prove(&program, &[&["--param", "x,y"], options].concat())
}

#[test]
fn a_root_gives_a_race_there() {
    let report = race_where_equal(&[(1, 2, 0)], &[(49, 0, 2), (15, 0, 0)], &[]);
    assert_eq!(race_sizes(&report), &json!({"x": 8, "y": 1}));
    assert_eq!(report["proof"]["phases"][0]["first"], "x*x");
    assert_eq!(report["proof"]["phases"][1]["first"], "49*y*y + 15");
    assert_eq!(report["proof"]["candidates"][0]["parameters"], json!({"x": 8, "y": 1}));

    // Beyond the small sizes, so only the solver can have found it.
    let report = race_where_equal(&[(1, 2, 0), (1, 1, 1), (1, 0, 2)], &[(133, 0, 0)], &[]);
    assert_eq!(race_sizes(&report), &json!({"x": 1, "y": 11}));
}

#[test]
fn no_root_gives_no_violation() {
    assert_eq!(race_where_equal(&[(1, 2, 0), (1, 0, 2)], &[(3, 0, 0)], &[])["verdict"], "verified");
    // No square is 2 modulo 3, which the solver need not see.
    let report = race_where_equal(&[(1, 2, 0)], &[(3, 0, 2), (2, 0, 0)], &["--query-timeout", "1"]);
    assert!(report["verdict"] == "verified" || report["stopped"]["reason"] == "solver", "{report:#}");
}
