//! The smallest sizes at which a satisfiable query has a solution.

use super::algebra::{Formula, Names, Poly, Variable};
use super::solver::{Answer, Query, Solver};

/// A formula, and the best solution so far.
pub struct Search {
    pub formula: Formula,
    /// The parameters come first.
    pub wanted: Vec<Variable>,
    pub values: Vec<i64>,
}

/// Makes the sum of the parameters least, and then each in turn. All searches bisect together, so
/// that a round needs one process. A query without an answer counts as having no solution.
pub fn minimize(searches: &mut [Search], names: &Names, solver: &Solver) {
    let count = names.parameters.len();
    let objectives = std::iter::once(0..count).chain((1..count).map(|next| next - 1..next));
    for objective in objectives {
        let sum = objective.clone().fold(Poly::default(), |sum, it| sum.plus(&Variable::Parameter(it).into()));
        let value = |search: &Search| search.values[objective.clone()].iter().map(|&it| i128::from(it)).sum::<i128>();
        let bounded = |search: &Search, most: i128| {
            Formula::all([search.formula.clone(), Formula::at_most(&sum, &Poly::number(most))])
        };
        let mut least = vec![0; searches.len()];
        loop {
            // Small sizes are by far the likeliest.
            let probe = |at: usize| i128::midpoint(least[at], value(&searches[at]) - 1).min(2 * least[at] + 8);
            let open = (0..searches.len()).filter(|&at| least[at] < value(&searches[at]));
            let probes: Vec<(usize, i128)> = open.map(|at| (at, probe(at))).collect();
            if probes.is_empty() {
                break;
            }
            let query =
                |&(at, most): &(usize, i128)| Query::new(&bounded(&searches[at], most), &searches[at].wanted, names);
            for (&(at, most), answer) in probes.iter().zip(solver.ask(&probes.iter().map(query).collect::<Vec<_>>())) {
                if let Answer::Satisfiable(values) = answer {
                    searches[at].values = values;
                }
                if value(&searches[at]) > most {
                    least[at] = most + 1;
                }
            }
        }
        for search in searches.iter_mut() {
            search.formula = bounded(search, value(search));
        }
    }
}
