//! Loops over the points of a box, which become one loop for each axis.

use super::heap::Location;
use super::statements::assigned;
use super::value::Value;
use super::{Extracted, Extractor};
use crate::source::Span;
use crate::x10::compile::tree::{self, Expr, ExprKind, Label, LocalRef, Stmt, StmtKind};
use crate::x10::compile::types::ClassRef;
use crate::x10::prove::algebra::{Formula, Poly};
use crate::x10::prove::kernel::Slot;

/// No jump leaves an inner axis alone.
const NO_LABEL: Label = Label(usize::MAX);

struct Axis {
    name: String,
    first: Option<Poly>,
    last: Option<Poly>,
}

/// What all the axes of one loop share.
struct Scan<'s, V> {
    label: Label,
    changed: &'s [LocalRef],
    span: Span,
    visit: V,
}

impl Extractor<'_, '_> {
    /// Visits the subscripts of an array with these sizes.
    pub fn for_each_element(
        &mut self,
        extents: &[Value],
        span: Span,
        visit: impl Fn(&mut Self, &[Value]) -> Extracted<()>,
    ) -> Extracted<()> {
        let axis = |extent: &Value| Axis {
            name: "point".into(),
            first: Some(Poly::default()),
            last: extent.number().map(|extent| extent.offset(-1)),
        };
        let axes: Vec<Axis> = extents.iter().map(axis).collect();
        self.scan(&axes, Vec::new(), &Scan { label: NO_LABEL, changed: &[], span, visit })
    }

    /// Runs a block if it is what the compiler makes of `for (p in space)`, for a dense iteration
    /// space: a hidden iterator, and a loop whose body starts by taking a point from it.
    pub fn loop_over_space(&mut self, block: &[Stmt]) -> Extracted<bool> {
        let [start, Stmt { kind: StmtKind::Loop { label, body, .. }, span }] = block else { return Ok(false) };
        let StmtKind::Block(statements) = &body.kind else { return Ok(false) };
        let Some(((iterator, space), (point, source))) = called_on(start).zip(statements.first().and_then(called_on))
        else {
            return Ok(false);
        };
        let is_hidden = matches!(source.kind, ExprKind::Local(it) if it == iterator)
            && self.frame.body.locals[iterator.0].name.is_empty();
        let is_dense = |class: &ClassRef| self.library_name(*class).starts_with("x10.array.DenseIterationSpace_");
        let Some(class) = space.ty.class().filter(|class| is_hidden && is_dense(class)) else { return Ok(false) };

        let (space, mut corners) = (self.value(space)?, Vec::new());
        for prefix in ["min", "max"] {
            let fields = self.world[class].fields.iter().filter(|&&field| self.world[field].name.starts_with(prefix));
            for field in fields.copied().collect::<Vec<_>>() {
                corners.push(self.read(&Location::scalar(&space, Slot::Field(field), *span))?.number().cloned());
            }
        }
        let (rank, rest) = (corners.len() / 2, Stmt::block(statements[1..].to_vec(), body.span));
        let axis = |at: usize| {
            let component = statements.get(at + 1).and_then(called_on).map(|(local, _)| local);
            let name = self.frame.body.locals[component.unwrap_or(point).0].name.clone();
            Axis { name, first: corners[at].clone(), last: corners[rank + at].clone() }
        };
        let axes: Vec<Axis> = (0..rank).map(axis).collect();
        let visit = |it: &mut Self, coordinates: &[Value]| {
            it.declare(point, Some(Value::Point(coordinates.into())));
            it.round(*label, &rest)
        };
        let changed = assigned([tree::Node::Stmt(body)]);
        self.scan(&axes, Vec::new(), &Scan { label: *label, changed: &changed, span: *span, visit }).map(|()| true)
    }

    /// `point` holds the coordinates on the outer axes.
    fn scan<V>(&mut self, axes: &[Axis], mut point: Vec<Value>, scan: &Scan<V>) -> Extracted<()>
    where
        V: Fn(&mut Self, &[Value]) -> Extracted<()>,
    {
        let Some(Axis { name, first, last }) = axes.get(point.len()) else { return (scan.visit)(self, &point) };
        let (index, label) = (self.new_index(name.clone()), if point.is_empty() { scan.label } else { NO_LABEL });
        let condition = last.as_ref().map_or(Formula::Unknown, |last| Formula::at_most(&index.into(), last));
        let doubt = (first.is_none() || last.is_none()).then(|| self.not_affine("a bound in", scan.span));
        point.push(Value::Number(index.into()));
        self.rounds(label, (index, first.clone()), scan.changed, scan.span, |it| {
            it.scan(axes, point, scan).map(|()| (condition, doubt))
        })
    }
}

/// The local and the receiver of `val local = receiver.method(...)`.
fn called_on(statement: &Stmt) -> Option<(LocalRef, &Expr)> {
    let StmtKind::Declare(local, Some(Expr { kind: ExprKind::Call(call), .. })) = &statement.kind else { return None };
    Some((*local, call.arguments.first()?))
}
