//! Loops. Each gets an index that counts up by one, whatever its own variable does.

use super::statements::assigned;
use super::value::Value;
use super::{Extracted, Extractor, Jump};
use crate::source::{Diagnostic, Span};
use crate::x10::compile::tree::{self, Expr, ExprKind, Label, LocalRef, Stmt};
use crate::x10::prove::algebra::{Formula, Poly, Variable};
use crate::x10::prove::kernel::{Loop, Node};

/// The condition that holds in each round, and why it may hold in more.
type Extent = (Formula, Option<Diagnostic>);

impl Extractor<'_, '_> {
    pub fn counted_loop(
        &mut self,
        label: Label,
        local: LocalRef,
        bounds: [&Expr; 2],
        body: &Stmt,
        span: Span,
    ) -> Extracted<()> {
        let values = [self.value(bounds[0])?, self.value(bounds[1])?];
        let unknown = values.iter().zip(bounds).find(|(value, _)| value.number().is_none());
        let doubt = unknown.map(|(_, bound)| self.not_affine("the loop bound", bound.span));
        let index = self.new_index(self.frame.body.locals[local.0].name.clone());
        let condition = values[1].number().map_or(Formula::Unknown, |last| Formula::at_most(&index.into(), last));
        let changed = assigned([tree::Node::Stmt(body)]);
        self.rounds(label, (index, values[0].number().cloned()), &changed, span, |it| {
            it.declare(local, Some(Value::Number(index.into())));
            it.position.facts.extend(condition.facts());
            it.round(label, body)?;
            Ok((condition, doubt))
        })
    }

    pub fn plain_loop(
        &mut self,
        label: Label,
        test: &Expr,
        tests_first: bool,
        body: &Stmt,
        update: &[Stmt],
        span: Span,
    ) -> Extracted<()> {
        let elsewhere = assigned([tree::Node::Expr(test), tree::Node::Stmt(body)]);
        let updated = assigned(update.iter().map(tree::Node::Stmt));
        let changed = [&elsewhere[..], &updated].concat();
        let mut variable = None;
        if let Some(&local) = updated.iter().find(|local| !elsewhere.contains(local)) {
            let start = self.frame.locals.get(&local).and_then(Value::number).cloned();
            variable = start.zip(self.step(local, &changed, update)?).map(|(start, step)| (local, start, step));
        }
        let is_index = variable.as_ref().is_some_and(|(.., step)| *step == Poly::number(1));
        let name = variable.as_ref().map(|(local, ..)| self.frame.body.locals[local.0].name.clone());
        let index = self.new_index(name.map_or("round".into(), |name| if is_index { name } else { name + "_round" }));
        let first = variable.as_ref().filter(|_| is_index).map_or(Poly::default(), |(_, start, _)| start.clone());
        self.rounds(label, (index, Some(first.clone())), &changed, span, |it| {
            if let Some((local, start, step)) = variable {
                let value = start.plus(&step.times(&Poly::from(index).minus(&first)));
                it.frame.locals.insert(local, Value::of_number(Some(value)));
            }
            let mut condition = if tests_first { it.value(test)?.truth() } else { Formula::Unknown };
            if !it.nodes.is_empty() {
                // The test's own accesses happen once more, when it fails.
                let round = |it: &mut Self, side| if side == 0 { it.round(label, body) } else { Ok(()) };
                let tested = std::mem::replace(&mut condition, Formula::Unknown);
                it.ranges.limit(index, &tested.facts());
                let guard = Formula::all(tested.facts().into_iter().map(Formula::NonNegative));
                it.branch(&guard, test.span, &mut |it, side| round(it, side).map(|()| Value::Opaque))?;
            } else {
                it.position.facts.extend(condition.facts());
                it.round(label, body)?;
            }
            it.forget(&elsewhere);
            it.block(update, None)?;
            if !tests_first {
                it.value(test)?;
            }
            let doubt = (!condition.only_falls_with(index)).then(|| it.not_affine("the loop condition", test.span));
            Ok((condition, doubt))
        })
    }

    /// What the update adds to a local, if that is the same in every round.
    fn step(&mut self, local: LocalRef, changed: &[LocalRef], update: &[Stmt]) -> Extracted<Option<Poly>> {
        let has_other_effect = &mut |node| {
            use ExprKind::*;
            matches!(node, tree::Node::Expr(Expr { kind: Call(_) | Apply(_) | New(_) | Rail(_) | SetField(..), .. }))
        };
        if update.iter().any(|statement| tree::Node::Stmt(statement).any(has_other_effect)) {
            return Ok(None);
        }
        let (saved, stand_in) = (self.frame.locals.clone(), self.new_index(String::new()));
        let before = Poly::from(stand_in);
        // It stands for zero here, since overflow is judged when the update runs in the loop itself.
        self.ranges.start(stand_in, Some(Poly::default()));
        self.ranges.limit(stand_in, &[before.complement()]);
        self.forget(changed);
        self.frame.locals.insert(local, Value::Number(before.clone()));
        self.nested(|it| it.block(update, None))?;
        let after = std::mem::replace(&mut self.frame.locals, saved).remove(&local);
        Ok(after.as_ref().and_then(Value::number).map(|after| after.minus(&before)).filter(|step| !step.has_index()))
    }

    /// With a name that no parameter or enclosing index has.
    pub fn new_index(&mut self, name: String) -> Variable {
        let mut name = if name.is_empty() { "round".into() } else { name };
        while self.names.parameters.contains(&name) || self.position.indices.iter().any(|&it| self.names.of(it) == name)
        {
            name.push('_');
        }
        self.names.indices.push(name);
        Variable::Index(self.names.indices.len() - 1)
    }

    pub fn round(&mut self, label: Label, body: &Stmt) -> Extracted<()> {
        let next = Jump::Continue(label);
        self.target(next, |it| it.statement(body, Some(next))).map(drop)
    }

    /// Nothing is known of the `changed` locals, in a round or after the last.
    pub fn rounds(
        &mut self,
        label: Label,
        (index, first): (Variable, Option<Poly>),
        changed: &[LocalRef],
        span: Span,
        round: impl FnOnce(&mut Self) -> Extracted<Extent>,
    ) -> Extracted<()> {
        self.forget(changed);
        self.ranges.start(index, first.clone());
        self.target(Jump::Break(label), |it| {
            let (body, (condition, doubt)) = it.nested(|it| {
                it.position.indices.push(index);
                it.position.facts.extend(first.iter().map(|first| Poly::from(index).minus(first)));
                round(it)
            })?;
            it.ranges.limit(index, &condition.facts());
            if !body.is_empty() {
                it.nodes.push(Node::Loop(Box::new(Loop {
                    index,
                    first,
                    condition,
                    doubt,
                    span: it.users(span),
                    body,
                })));
            }
            Ok(())
        })?;
        self.forget(changed);
        Ok(())
    }
}
