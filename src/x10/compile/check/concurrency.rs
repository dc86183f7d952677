//! `async`, `finish`, `at`, `atomic`, `when` and their relatives.

use super::Checker;
use super::variables::Boundary;
use crate::source::{Diagnostic, Span};
use crate::x10::compile::tree::{Expr, ExprKind, Stmt, StmtKind};
use crate::x10::compile::types::{BOOLEAN, Type};
use crate::x10::compile::world::{Checked, annotation, error, require_known, unsupported};
use crate::x10::release::Releases;
use crate::x10::syntax::ast::{self, MethodName};
use std::rc::Rc;

/// The name of the hidden clock of a `clocked finish`, which no program can spell by accident.
const IMPLICIT_CLOCK: &str = "clocked finish";

impl<'a> Checker<'_, 'a> {
    pub fn concurrent_statement(&mut self, statement: &'a ast::Stmt) -> Checked<Stmt> {
        use ast::StmtKind as Syntax;
        let span = statement.head;
        let is_primitive = self.is_library() && annotation(&statement.annotations, "Primitive").is_some();
        let kind = match &statement.kind {
            Syntax::Async { is_clocked, clocks, body } => {
                let clocks = match self.early_clocks.take() {
                    Some(clocks) => clocks,
                    None if *is_clocked => vec![self.implicit_clock(span)],
                    None => self.clocks(clocks),
                };
                if annotation(&statement.annotations, "Uncounted").is_some() {
                    return self.spawn_uncounted(clocks, body, span);
                }
                return Ok(self.spawn(clocks, span, |checker| checker.statement(body)));
            }
            Syntax::Finish { is_clocked, body } => self.within(Boundary::Finish, |checker| {
                let handle = is_clocked.then(|| checker.world.library_type("x10.compiler.ClockHandle"));
                let clock = handle.map(|handle| checker.declare(IMPLICIT_CLOCK, handle, span, false, true));
                let mut body = checker.statement(body);
                // The runtime's special finishes go wrong on other activities than those they are made for.
                if annotation(&statement.annotations, "Pragma").is_some() {
                    let assumption = checker.assume("a finish with a @Pragma keeps to that pattern", span);
                    body = Stmt::block(vec![checker.statement_or_unsupported(assumption, span), body], statement.span);
                }
                StmtKind::Finish { clock, body: Box::new(body) }
            }),
            Syntax::At { place, body } => StmtKind::Expr(self.at_statement(place, body, span)),
            Syntax::AtEach { index, domain, clocks, body } => {
                return Ok(self.at_each(index.as_deref(), domain, clocks, body, span));
            }
            Syntax::Atomic(body) => {
                StmtKind::Atomic { is_primitive, guard: None, body: Box::new(self.statement(body)) }
            }
            Syntax::When { condition, body } => {
                let guard = Some(self.value_as(condition, &BOOLEAN));
                StmtKind::Atomic { is_primitive, guard, body: Box::new(self.statement(body)) }
            }
            Syntax::Offer(value) => match self.offers.clone() {
                Some((ty, syntax)) => {
                    let value = self.value_as(value, &ty);
                    // The type picks the reducer's method.
                    StmtKind::Offer(Expr::new(ExprKind::Cast(Box::new(self.constrained(value, syntax))), ty, span))
                }
                None => return error(span, "`offer` needs a collecting finish around it, or a method that `offers`"),
            },
            kind => {
                if self.is_legacy() {
                    self.world.doubt(span, Releases::matching("2.1"));
                }
                let name = if *kind == Syntax::Next { "advanceAll" } else { "resumeAll" };
                let clock = self.world.library_type("x10.lang.Clock");
                StmtKind::Expr(self.call_static(&clock, &MethodName::Named(name.into()), &[], &[], span)?)
            }
        };
        Ok(Stmt::new(kind, span))
    }

    fn implicit_clock(&mut self, span: Span) -> Expr {
        let clock = match self.visible.iter().rfind(|visible| visible.name == IMPLICIT_CLOCK) {
            Some(visible) => Ok(self.read(visible.local, span)),
            None => Err(Diagnostic::at(span, "this `clocked async` is not inside a `clocked finish`")
                .note("to use a clock of your own, write `async clocked(c)`")
                .into()),
        };
        self.or_unsupported(clock, span)
    }

    fn clocks(&mut self, clocks: &'a [ast::Expr]) -> Vec<Expr> {
        let handle_of = |clock| {
            let ty = self.world.library_type("x10.lang.Clock");
            let clock = self.value_as(clock, &ty);
            match self.world.find_field(&ty, "handle") {
                Some((field, _)) => {
                    let span = clock.span;
                    Expr::new(ExprKind::Field(Box::new(clock), field), self.world.field_type(field), span)
                }
                None => clock,
            }
        };
        clocks.iter().map(handle_of).collect()
    }

    fn spawn(&mut self, clocks: Vec<Expr>, span: Span, body: impl FnOnce(&mut Self) -> Stmt) -> Stmt {
        let body = Rc::new(self.within(Boundary::Async, body));
        Stmt::new(StmtKind::Async { clocks, body, is_counted: true }, span)
    }

    fn spawn_uncounted(&mut self, clocks: Vec<Expr>, body: &'a ast::Stmt, span: Span) -> Checked<Stmt> {
        let body = self.within(Boundary::Async, |checker| checker.statement(body));
        if !clocks.is_empty() {
            return unsupported("an @Uncounted async with clocks");
        }
        let assumption =
            self.assume("uncounted activities run to their end, even after the rest of the program", span)?;
        let body = Rc::new(Stmt::block(vec![assumption, body], span));
        Ok(Stmt::new(StmtKind::Async { clocks, body, is_counted: false }, span))
    }

    /// `at (p) async clocked(c)` is one operation, which evaluates `c` before it leaves.
    fn at_statement(&mut self, place: &'a ast::Expr, body: &'a ast::Stmt, span: Span) -> Expr {
        let (mut place, mut prelude) = (self.value(place), Vec::new());
        let only = match &body.kind {
            ast::StmtKind::Block(block) if block.statements.len() == 1 => &block.statements[0],
            _ => body,
        };
        if let ast::StmtKind::Async { clocks, .. } = &only.kind {
            let handles = self.clocks(clocks);
            if !handles.iter().all(|handle| self.is_in_val(handle)) {
                if !self.is_here(&place) {
                    place = self.stable(place, &mut prelude);
                }
                self.early_clocks = Some(handles.into_iter().map(|it| self.stable(it, &mut prelude)).collect());
            }
        }
        let at = self.at(place, Some(Type::Void), span, |checker| checker.statement(body));
        self.early_clocks = None;
        at.after(prelude)
    }

    /// Whether this is the handle of a clock in a local `val`, which is the same at any place.
    fn is_in_val(&self, handle: &Expr) -> bool {
        let ExprKind::Field(clock, _) = &handle.kind else { return false };
        matches!(clock.kind, ExprKind::Local(local) if !self.locals[local.0].is_var)
    }

    pub fn at(
        &mut self,
        mut place: Expr,
        result: Option<Type>,
        span: Span,
        body: impl FnOnce(&mut Self) -> Stmt,
    ) -> Expr {
        let known_as_here = match place.kind {
            ExprKind::Local(local) => self.visible.iter().find(|it| it.local == local && it.is_here).map(|it| it.depth),
            _ => self.is_here(&place).then_some(self.boundaries.len()),
        };
        if self.world.is_named(&place.ty, "x10.lang.GlobalRef") {
            place = self.field_named(place, "home");
        }
        let ty = self.world.library_type("x10.lang.Place");
        let place = self.coerce(place, &ty);
        let id = self.support("destination", vec![place], span);
        let (body, result) = self.nested_body(Boundary::At(known_as_here), result, body);
        Expr::new(ExprKind::At(Box::new(id), Box::new(body)), result, span)
    }

    pub fn is_here(&self, place: &Expr) -> bool {
        self.world.sources.text(place.span) == "here"
    }

    /// Starts one activity at each place, which starts one for each point there.
    fn at_each(
        &mut self,
        index: Option<&'a ast::Formal>,
        domain: &'a ast::Expr,
        clocks: &'a [ast::Expr],
        body: &'a ast::Stmt,
        span: Span,
    ) -> Stmt {
        let mut statements = Vec::new();
        let mut domain = self.value(domain);
        if self.world.find_field(&domain.ty, "dist").is_some()
            && !self.world.is_named(&domain.ty, "x10.regionarray.Dist")
        {
            domain = self.field_named(domain, "dist");
        }
        let is_dist = self.world.find_methods(&domain.ty, &MethodName::Named("localIndices".into())).is_empty();
        let domain = self.stable(domain, &mut statements);
        let clocks: Vec<Expr> = self.clocks(clocks).into_iter().map(|it| self.stable(it, &mut statements)).collect();
        let places = self.call_named(domain.clone(), if is_dist { "places" } else { "placeGroup" }, &[], span);
        let places = self.or_unsupported(places, span);
        let spawn_at = |checker: &mut Self, place: Expr, body: &mut dyn FnMut(&mut Self) -> Stmt| {
            checker.at(place, Some(Type::Void), span, |it| it.spawn(clocks.clone(), span, body)).into_statement()
        };
        let mut at_one_place = |checker: &mut Self| {
            let here = checker.support("currentPlace", Vec::new(), span);
            let points = match is_dist {
                true => checker.call_named(domain.clone(), "restriction", std::slice::from_ref(&here), span),
                false => checker.call_named(domain.clone(), "localIndices", &[], span),
            };
            let points = checker.or_unsupported(points, span);
            checker.for_each(index, points, span, |checker, _| match is_dist {
                // Over a distribution, X10 copies the captured values again for every point.
                true => spawn_at(checker, here, &mut |checker| checker.statement(body)),
                false => checker.spawn(clocks.clone(), span, |checker| checker.statement(body)),
            })
        };
        statements
            .push(self.for_each(None, places, span, |checker, place| spawn_at(checker, place, &mut at_one_place)));
        Stmt::block(statements, span)
    }

    pub fn collect(&mut self, reducer: &'a ast::Expr, body: &'a ast::Block, span: Span) -> Checked<Expr> {
        let reducer = self.value(reducer);
        let reducible = self.world.library_class("x10.lang.Reducible");
        let ty = match self.world.as_instance_of(&reducer.ty, reducible).and_then(|it| it.parts().next().cloned()) {
            Some(ty) => ty,
            None => {
                require_known(&self.world.supertypes(&reducer.ty))?;
                return error(reducer.span, format!("expected a Reducible, found {}", self.world.show(&reducer.ty)));
            }
        };
        let outer = self.offers.replace((ty.clone(), None));
        let body = self.within(Boundary::Finish, |checker| checker.block(body));
        self.offers = outer;
        Ok(Expr::new(ExprKind::Collect(Box::new(reducer), Box::new(body)), ty, span))
    }
}
