//! Loops. Those over ranges and rails count in registers; the others use an iterator.

use super::Checker;
use super::conversions::converted;
use super::statements::TargetKind;
use crate::source::Span;
use crate::vm::bytecode::{BinaryOp, Primitive, Value};
use crate::x10::compile::tree::{Expr, ExprKind, LocalRef, Stmt, StmtKind};
use crate::x10::compile::types::{BOOLEAN, LONG};
use crate::x10::compile::world::{Checked, error};
use crate::x10::syntax::ast::{self, MethodName};

impl<'a> Checker<'_, 'a> {
    pub fn plain_loop(
        &mut self,
        variable: Option<LocalRef>,
        condition: Option<&'a ast::Expr>,
        tests_first: bool,
        body: &'a ast::Stmt,
        update: &'a [ast::Expr],
    ) -> StmtKind {
        let condition = condition.map_or(Expr::boolean(true, body.head), |it| self.value_as(it, &BOOLEAN));
        let (label, body) = self.with_target(TargetKind::Loop, |checker| Box::new(checker.statement(body)));
        let update = update.iter().map(|update| self.effect(update)).collect();
        StmtKind::Loop { label, variable, condition, tests_first, body, update }
    }

    pub fn field_named(&mut self, object: Expr, name: &str) -> Expr {
        let (name, ty) = (ast::Ident { text: name.into(), span: object.span }, object.ty.clone());
        let value = match self.member(&ty, Some(object), &name, name.span) {
            Ok(Some(variable)) => self.value_of(variable, name.span),
            Ok(None) => Err(self.world.missing_member(&ty, &name.text, "field", name.span)),
            Err(problem) => Err(problem),
        };
        self.or_unsupported(value, name.span)
    }

    /// `for (index in domain)`. `body` is given the element.
    pub fn for_each(
        &mut self,
        index: Option<&'a ast::Formal>,
        domain: Expr,
        span: Span,
        body: impl FnOnce(&mut Self, Expr) -> Stmt,
    ) -> Stmt {
        let mut statements = Vec::new();
        let is_rail = self.world.rail_element(&domain.ty).is_some();
        let is_range = ["x10.lang.LongRange", "x10.lang.IntRange"].iter().any(|it| self.world.is_named(&domain.ty, it));
        let kind = if is_range {
            let (first, last) = self.bounds(domain, &mut statements);
            self.count(index, first, last, body, |_, counter| counter)
        } else if is_rail {
            let rail = self.stable(domain, &mut statements);
            let size = converted(self.field_named(rail.clone(), "size"), Primitive::Long);
            let [zero, one] = [0, 1].map(|value| Expr::scalar(Value::Long(value), span));
            let last = Expr::new(ExprKind::Binary(BinaryOp::Sub, Box::new(size), Box::new(one)), LONG, span);
            self.count(index, zero, last, body, |checker, counter| {
                let element = checker.apply(rail, &[], &[counter], span);
                checker.or_unsupported(element, span)
            })
        } else {
            let iterator = self.iterator(domain, span);
            let iterator = self.or_unsupported(iterator, span);
            let iterator = self.stable(iterator, &mut statements);
            let [condition, element] = ["hasNext", "next"].map(|name| {
                let call = self.call_named(iterator.clone(), name, &[], span);
                self.or_unsupported(call, span)
            });
            let condition = self.coerce(condition, &BOOLEAN);
            let (label, (variable, body)) = self.with_target(TargetKind::Loop, |it| it.round(index, element, body));
            StmtKind::Loop { label, variable, condition, tests_first: true, body: Box::new(body), update: Vec::new() }
        };
        statements.push(Stmt::new(kind, span));
        Stmt::block(statements, span)
    }

    fn iterator(&mut self, domain: Expr, span: Span) -> Checked<Expr> {
        let name = MethodName::Named("iterator".into());
        if self.world.find_methods(&domain.ty, &name).is_empty()
            && self.world.missing_overload(&domain.ty, &name, 0).is_none()
        {
            return error(domain.span, format!("cannot loop over a {}", self.world.show(&domain.ty)));
        }
        self.call_method(domain, &name, &[], &[], span)
    }

    fn bounds(&mut self, range: Expr, prelude: &mut Vec<Stmt>) -> (Expr, Expr) {
        if let ExprKind::New(new) = &range.kind
            && let Some([first, last]) = new.constructor.as_ref().map(|call| &call.arguments[..])
        {
            return (first.clone(), last.clone());
        }
        let range = self.stable(range, prelude);
        (self.field_named(range.clone(), "min"), self.field_named(range, "max"))
    }

    fn count(
        &mut self,
        index: Option<&'a ast::Formal>,
        first: Expr,
        last: Expr,
        body: impl FnOnce(&mut Self, Expr) -> Stmt,
        element: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> StmtKind {
        let span = index.map_or(first.span, |index| index.span);
        let counter = self.new_local("", first.ty.clone(), span);
        let element = element(self, self.read(counter, span));
        let (label, (_, mut body)) = self.with_target(TargetKind::Loop, |checker| checker.round(index, element, body));
        let mut index = counter;
        // A `val` that merely copies the counter becomes the counter.
        if let StmtKind::Block(statements) = &mut body.kind
            && let Some(StmtKind::Declare(local, Some(Expr { kind: ExprKind::Local(copied), .. }))) =
                statements.first().map(|it| &it.kind)
            && *copied == counter
            && !self.locals[local.0].is_var
        {
            index = *local;
            statements.remove(0);
        }
        StmtKind::Count { label, index, first: Box::new(first), last: Box::new(last), body: Box::new(body) }
    }

    /// Binds the element and runs the body. Also gives the local that best names the round.
    pub fn round(
        &mut self,
        index: Option<&'a ast::Formal>,
        mut element: Expr,
        body: impl FnOnce(&mut Self, Expr) -> Stmt,
    ) -> (Option<LocalRef>, Stmt) {
        let span = element.span;
        self.scoped(|checker| {
            let mut statements = Vec::new();
            match index {
                Some(index) => statements = checker.bind_formal(index, Some(element.clone())),
                None => _ = checker.temporary(element.clone(), &mut statements),
            }
            let declared = |it: &Stmt| if let StmtKind::Declare(local, _) = it.kind { Some(local) } else { None };
            let locals: Vec<LocalRef> = statements.iter().filter_map(declared).collect();
            element = checker.read(locals[0], span);
            statements.push(body(checker, element));
            (Some(locals[usize::from(locals.len() == 2)]), Stmt::block(statements, span))
        })
    }
}
