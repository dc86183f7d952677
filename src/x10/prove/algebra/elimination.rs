//! Fourier-Motzkin elimination: a quick test that inequalities have no solution in the integers.
//!
//! Each product of variables counts as an unknown of its own, and too large a system counts as
//! satisfiable. Both can only lose refutations, so a refutation can be trusted.

use super::poly::{Atom, Poly, Variable};
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

const MAX_ROWS: usize = 1000;
/// A row with a larger entry is dropped, so that no product overflows.
const MAX_ENTRY: i128 = 1 << 62;

/// Whether `conclusion` is certainly at least zero wherever the facts all are.
pub fn implies<'p>(facts: impl IntoIterator<Item = &'p Poly>, conclusion: &Poly) -> bool {
    let denial = conclusion.complement();
    let mut facts: Vec<&Poly> = facts.into_iter().collect();
    facts.push(&denial);
    !may_be_satisfiable(facts)
}

/// False only if the facts cannot all be at least zero, given that the parameters are.
pub fn may_be_satisfiable<'p>(facts: impl IntoIterator<Item = &'p Poly>) -> bool {
    let mut facts: Vec<Poly> = facts.into_iter().cloned().collect();
    let mut columns: Vec<Vec<Atom>> = vec![Vec::new()];
    let mut next = 0;
    while let Some(fact) = facts.get(next).cloned() {
        next += 1;
        for (factors, _) in fact.terms() {
            if !columns.iter().any(|it| it == factors) {
                columns.push(factors.to_vec());
                facts.extend(what_is_known_of(factors));
            }
        }
    }
    let row = |fact: &Poly| {
        let mut row = vec![0; columns.len()];
        for (factors, coefficient) in fact.terms() {
            row[columns.iter().position(|it| it == factors)?] =
                coefficient.to_i128().filter(|it| (-MAX_ENTRY..MAX_ENTRY).contains(it))?;
        }
        Some(row)
    };
    !is_refuted(facts.iter().filter_map(row).collect())
}

fn what_is_known_of(factors: &[Atom]) -> Vec<Poly> {
    match factors {
        [atom @ Atom::Floor(dividend, divisor)] => {
            let remainder = dividend.minus(&Poly::from(atom.clone()).scaled(divisor));
            vec![remainder.complement().offset(divisor.clone()), remainder]
        }
        _ if factors.iter().all(|atom| matches!(atom, Atom::Variable(Variable::Parameter(_)))) => {
            vec![factors.iter().fold(Poly::number(1), |product, atom| product.times(&atom.clone().into()))]
        }
        _ => Vec::new(),
    }
}

/// A constant and then coefficients, whose sum is at least zero.
type Row = Vec<i128>;

fn is_refuted(mut rows: Vec<Row>) -> bool {
    loop {
        let Some(bounds) = tightest(rows) else { return true };
        let equation = bounds.iter().find_map(|(coefficients, &constant)| {
            let opposite: Row = coefficients.iter().map(|it| -it).collect();
            let column = coefficients.iter().position(|&it| it == 1)?;
            (bounds.get(&opposite) == Some(&-constant)).then(|| ([&[constant], &coefficients[..]].concat(), column + 1))
        });
        rows = bounds.into_iter().map(|(coefficients, constant)| [vec![constant], coefficients].concat()).collect();
        let smaller = match equation {
            Some((equation, column)) => {
                Some(rows.iter().filter_map(|row| combined(1, row, -row[column], &equation)).collect())
            }
            None => without_cheapest_column(&rows),
        };
        let Some(smaller) = smaller else { return false };
        rows = smaller;
    }
}

/// The strongest constant for each direction, rounded as integers allow. `None` for a contradiction.
fn tightest(rows: Vec<Row>) -> Option<BTreeMap<Row, i128>> {
    let mut bounds = BTreeMap::new();
    for row in rows {
        match row[1..].iter().fold(0, |common: i128, it| common.gcd(it)) {
            0 if row[0] < 0 => return None,
            0 => {}
            common => {
                let constant = row[0].div_euclid(common);
                let known = bounds.entry(row[1..].iter().map(|it| it / common).collect()).or_insert(constant);
                *known = constant.min(*known);
            }
        }
    }
    Some(bounds)
}

fn without_cheapest_column(rows: &[Row]) -> Option<Vec<Row>> {
    let with_sign = |column: usize, sign: i128| rows.iter().filter(move |row| row[column].signum() == sign);
    let pairs = |column: usize| with_sign(column, 1).count() * with_sign(column, -1).count();
    let used = (1..rows.first()?.len()).filter(|&column| rows.iter().any(|row| row[column] != 0));
    let column = used.min_by_key(|&column| pairs(column)).filter(|&column| rows.len() + pairs(column) <= MAX_ROWS)?;
    let mut smaller: Vec<Row> = with_sign(column, 0).cloned().collect();
    for lower in with_sign(column, 1) {
        smaller.extend(with_sign(column, -1).filter_map(|upper| combined(-upper[column], lower, lower[column], upper)));
    }
    Some(smaller)
}

/// `None` if an entry grows too large.
fn combined(times: i128, one: &Row, other_times: i128, other: &Row) -> Option<Row> {
    let entries = one.iter().zip(other).map(|(one, other)| times * one + other_times * other);
    entries.map(|entry| (entry.abs() < MAX_ENTRY).then_some(entry)).collect()
}
