//! The races that there would be without clocks.
//!
//! Two iteration vectors agree up to some position, and there one comes first. It happens before
//! the other unless it goes on with an `async` that no `finish` below that position encloses: this
//! is the incomplete lexicographic order. The innermost `clocked finish` above that position is
//! the only one whose clock can order the two.

use super::algebra::{Formula, Poly, Variable, implies};
use super::kernel::{Access, Located, Node, Step};

/// Instances of two accesses, the second primed, that touch one location in no order.
pub struct Conflict {
    /// The depth of the governing `clocked finish` in both paths.
    pub clock: Option<usize>,
    pub condition: Formula,
}

/// One for each clock that governs some of their instances. `one` is not later in the text.
pub fn conflicts(one: &Located, other: &Located) -> Vec<Conflict> {
    let unordered = if may_collide(one.access, other.access) { unordered(one, other) } else { Vec::new() };
    if unordered.is_empty() {
        return Vec::new();
    }
    let runs = |located: &Located| Formula::all([located.domain.clone(), located.access.in_range.clone()]);
    let both_run = Formula::all([runs(one), runs(other).primed()]);
    let facts = both_run.facts();
    let differences = differences(one.access, other.access).into_iter().flat_map(|it| delinearized(it, &facts));
    let collide =
        Formula::all([both_run].into_iter().chain(differences.map(|it| Formula::equal(&it, &Poly::default()))));
    let possible: Vec<Conflict> =
        unordered.into_iter().filter(|it| Formula::all([collide.clone(), it.condition.clone()]).may_hold()).collect();
    let merged = possible.chunk_by(|one, other| one.clock == other.clock).map(|alike| {
        let unordered = Formula::any(alike.iter().map(|it| it.condition.clone()));
        Conflict { clock: alike[0].clock, condition: Formula::all([collide.clone(), unordered]) }
    });
    merged.collect()
}

fn may_collide(one: &Access, other: &Access) -> bool {
    let may_alias = one.object.as_ref().zip(other.object.as_ref()).is_none_or(|(one, other)| one.site == other.site);
    may_alias && one.slot == other.slot && (one.is_write || other.is_write) && !(one.is_atomic && other.is_atomic)
}

/// What is zero when the two touch the same location.
fn differences(one: &Access, other: &Access) -> Vec<Poly> {
    let Some((first, second)) = one.object.as_ref().zip(other.object.as_ref()) else { return Vec::new() };
    let subscripts = one.subscripts.iter().zip(&other.subscripts).filter_map(|(u, v)| u.as_ref().zip(v.as_ref()));
    first.coordinates.iter().zip(&second.coordinates).chain(subscripts).map(|(u, v)| u.minus(&v.primed())).collect()
}

/// `width * rows + columns` is zero only if both parts are, provided that `|columns| < width`.
fn delinearized(difference: Poly, facts: &[Poly]) -> Vec<Poly> {
    let indices = difference.variables().into_iter().filter(|it| !matches!(it, Variable::Parameter(_)));
    let mut widths = indices.filter_map(|index| difference.slope(index)).flat_map(|it| [it.negated(), it]);
    let parts = widths.find_map(|width| {
        let parameter = width.variables().into_iter().find(|&it| width.slope(it) == Some(Poly::number(1)))?;
        let rows = difference.slope(parameter)?;
        let columns = difference.minus(&width.times(&rows));
        let is_narrow = [width.minus(&columns), width.plus(&columns)].iter().all(|it| implies(facts, &it.offset(-1)));
        is_narrow.then(|| vec![rows, columns])
    });
    parts.unwrap_or_else(|| vec![difference])
}

/// Whether the access at the end of this path may still run after the path's first statement has ended.
fn outlives(path: &[Step]) -> bool {
    let decides = |step: &Step| match step.node {
        Node::Async { .. } => Some(true),
        Node::Finish { .. } => Some(false),
        Node::Sequence { .. } | Node::Branch { .. } | Node::Loop(_) | Node::Access(_) | Node::Advance => None,
    };
    path.iter().find_map(decides).unwrap_or(false)
}

/// Each way for the two vectors to part that leaves them unordered, outermost first.
fn unordered(one: &Located, other: &Located) -> Vec<Conflict> {
    let (mut ways, mut agreement, mut clock) = (Vec::new(), Vec::new(), None);
    for (depth, (step, others)) in one.path.iter().zip(&other.path).enumerate() {
        let mut part_with = |earlier: &Located, difference: Formula| {
            if outlives(&earlier.path[depth + 1..]) {
                ways.push(Conflict { clock, condition: Formula::all(agreement.iter().cloned().chain([difference])) });
            }
        };
        match step.node {
            Node::Loop(rounds) => {
                let index = Poly::from(rounds.index);
                part_with(one, Formula::less(&index, &index.primed()));
                if !std::ptr::eq(one.access, other.access) {
                    part_with(other, Formula::less(&index.primed(), &index));
                }
                agreement.push(Formula::equal(&index, &index.primed()));
            }
            Node::Sequence { .. } if step.part != others.part => {
                part_with(one, Formula::TRUE);
                break;
            }
            Node::Branch { .. } if step.part != others.part => break,
            Node::Finish { clock: Some(_), .. } => clock = Some(depth),
            Node::Sequence { .. } | Node::Branch { .. } | Node::Finish { clock: None, .. } | Node::Async { .. } => {}
            Node::Access(_) | Node::Advance => unreachable!("a path leads through nodes that have parts"),
        }
    }
    ways
}
