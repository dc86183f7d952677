//! Sequential statements.

use super::Checker;
use super::variables::Boundary;
use crate::model::Statement;
use crate::source::Span;
use crate::vm::bytecode::Primitive;
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Expr, Label, Stmt, StmtKind};
use crate::x10::compile::types::{BOOLEAN, Type, integer_shape};
use crate::x10::compile::world::{Checked, Entry, TypeName, annotation, error, unsupported};
use crate::x10::natives::to_text;
use crate::x10::syntax::ast;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Something that `break` or `continue` can name.
pub struct Target<'a> {
    kind: TargetKind<'a>,
    label: Label,
    /// The number of boundaries around it.
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TargetKind<'a> {
    Loop,
    Switch,
    Named { name: &'a str, is_loop: bool },
}

fn is_loop(statement: &ast::Stmt) -> bool {
    use ast::StmtKind::*;
    match &statement.kind {
        Labeled { body, .. } => is_loop(body),
        kind => matches!(kind, While { .. } | DoWhile { .. } | For { .. } | ForIn { .. }),
    }
}

impl<'a> Checker<'_, 'a> {
    pub fn statements(&mut self, statements: &'a [ast::Stmt]) -> Vec<Stmt> {
        let mut checked = Vec::new();
        statements.iter().for_each(|statement| self.statement_into(statement, &mut checked));
        checked
    }

    /// Declarations stay in scope afterwards.
    pub fn statement_into(&mut self, statement: &'a ast::Stmt, checked: &mut Vec<Stmt>) {
        match &statement.kind {
            _ if self.is_dropped(statement) => {}
            ast::StmtKind::Locals(locals) => checked.extend(self.locals(statement, locals.iter())),
            ast::StmtKind::Class(class) => self.local_class(class),
            ast::StmtKind::TypeDef(syntax) => {
                let definition = TypeName::Definition(syntax, self.scope.clone());
                self.scope = self.scope.with(Entry::Name(&syntax.name.text, definition));
            }
            _ => checked.push(self.statement(statement)),
        }
    }

    /// Whether `@Ifdef` or its like takes a statement out of the program.
    pub fn is_dropped(&mut self, statement: &ast::Stmt) -> bool {
        let annotations: &[ast::Annotation] = match &statement.kind {
            ast::StmtKind::Locals(locals) => &locals[0].formal.annotations,
            ast::StmtKind::Class(class) => &class.modifiers.annotations,
            _ => &statement.annotations,
        };
        !self.world.exists(self.scope.file(), annotations)
    }

    pub fn statement(&mut self, statement: &'a ast::Stmt) -> Stmt {
        if self.is_dropped(statement) {
            return Stmt::block(Vec::new(), statement.head);
        }
        let checked = deeper(|| self.scoped(|checker| checker.try_statement(statement)));
        let checked = self.statement_or_unsupported(checked, statement.head);
        use ast::StmtKind::*;
        if !matches!(statement.kind, Empty | Block(_) | Labeled { .. } | Locals(_) | Class(_) | TypeDef(_)) {
            self.enter_for_coverage(statement, &checked);
        }
        match self.native_fallback(&statement.annotations, statement.head) {
            Some(assumption) => Stmt::block(vec![assumption, checked], statement.span),
            None => checked,
        }
    }

    /// `assert false` is meant never to run, so it does not count as an assertion.
    fn enter_for_coverage(&mut self, syntax: &ast::Stmt, checked: &Stmt) {
        let never = ast::ExprKind::Literal(ast::Literal::Boolean(false));
        let is_assertion = matches!(&syntax.kind, ast::StmtKind::Assert { condition, .. } if condition.kind != never);
        if !self.is_library() {
            self.world.statements.insert(checked.span, Statement { span: syntax.head, is_assertion });
        }
    }

    pub fn block(&mut self, block: &'a ast::Block) -> Stmt {
        Stmt::block(self.scoped(|checker| checker.statements(&block.statements)), block.span)
    }

    fn try_statement(&mut self, statement: &'a ast::Stmt) -> Checked<Stmt> {
        use ast::StmtKind as Syntax;
        let span = statement.head;
        if super::natives::is_replaced(&statement.annotations) {
            return unsupported("a statement marked @Native");
        }
        if annotation(&statement.annotations, "Immediate").is_some() {
            return unsupported("a statement marked @Immediate");
        }
        let kind = match &statement.kind {
            Syntax::Empty => StmtKind::Block(Vec::new()),
            Syntax::Block(block) => return Ok(self.block(block)),
            Syntax::Expr(expr) => return Ok(self.effect(expr)),
            Syntax::Locals(_) | Syntax::Class(_) | Syntax::TypeDef(_) => {
                StmtKind::Block(self.statements(std::slice::from_ref(statement)))
            }
            Syntax::ConstructorCall { .. } => return error(span, "this call must come first in a constructor"),
            Syntax::AssignProperties(values) => {
                let values = self.values(values);
                return self.assign_properties(values, span);
            }
            Syntax::Assert { condition, message } => {
                let condition = self.value_as(condition, &BOOLEAN);
                let message = message.iter().map(|message| self.value(message)).collect();
                return Ok(self.throw_unless(condition, "assertionFailed", message, span));
            }
            Syntax::If { condition, then, otherwise } => StmtKind::If(
                self.value_as(condition, &BOOLEAN),
                Box::new(self.statement(then)),
                otherwise.as_ref().map(|otherwise| Box::new(self.statement(otherwise))),
            ),
            Syntax::Switch { subject, cases } => self.switch(subject, cases, span)?,
            Syntax::While { condition, body } => self.plain_loop(None, Some(condition), true, body, &[]),
            Syntax::DoWhile { body, condition } => self.plain_loop(None, Some(condition), false, body, &[]),
            Syntax::For { init, condition, update, body } => {
                let mut statements = self.statements(init);
                let declared = |it: &Stmt| if let StmtKind::Declare(local, _) = it.kind { Some(local) } else { None };
                let variable = statements.iter().find_map(declared);
                statements.push(Stmt::new(self.plain_loop(variable, condition.as_ref(), true, body, update), span));
                StmtKind::Block(statements)
            }
            Syntax::ForIn { index, domain, body } => {
                let domain = self.domain(index.as_deref(), domain);
                return Ok(self.for_each(index.as_deref(), domain, span, |checker, _| checker.statement(body)));
            }
            Syntax::Labeled { label, body } => {
                let kind = TargetKind::Named { name: &label.text, is_loop: is_loop(body) };
                let (label, body) = self.with_target(kind, |checker| checker.statement(body));
                StmtKind::Labeled(label, Box::new(body))
            }
            Syntax::Break(name) => StmtKind::Break(self.target(name.as_ref(), false, span)?),
            Syntax::Continue(name) => StmtKind::Continue(self.target(name.as_ref(), true, span)?),
            Syntax::Return(value) => return self.return_statement(value.as_ref(), span),
            Syntax::Throw(exception) => {
                let throwable = self.world.throwable();
                StmtKind::Throw(self.value_as(exception, &throwable))
            }
            Syntax::Try { body, catches, finally } => self.try_catch(body, catches, finally.as_ref()),
            _ => return self.concurrent_statement(statement),
        };
        Ok(Stmt::new(kind, span))
    }

    /// Throws what a method of `Support` makes of the arguments, unless the condition holds.
    pub fn throw_unless(&mut self, condition: Expr, maker: &str, arguments: Vec<Expr>, span: Span) -> Stmt {
        let throw = Stmt::new(StmtKind::Throw(self.support(maker, arguments, span)), span);
        Stmt::new(StmtKind::If(condition.negated(), Box::new(throw), None), span)
    }

    /// Some of those that `statement` declares.
    pub fn locals(&mut self, statement: &ast::Stmt, locals: impl Iterator<Item = &'a ast::Local>) -> Vec<Stmt> {
        let checked: Vec<Stmt> = locals.flat_map(|local| self.local(local)).collect();
        if let Some(first) = checked.iter().find(|it| matches!(it.kind, StmtKind::Declare(_, Some(_)))) {
            self.enter_for_coverage(statement, first);
        }
        checked
    }

    pub fn local(&mut self, syntax: &'a ast::Local) -> Vec<Stmt> {
        let value = syntax.initializer.as_ref().map(|value| self.value(value));
        self.bind_formal(&syntax.formal, value)
    }

    /// Declares a local or a loop index, and its components.
    pub fn bind_formal(&mut self, formal: &'a ast::Formal, value: Option<Expr>) -> Vec<Stmt> {
        let ty = match (&formal.declared, &value) {
            (Some(declared), _) => {
                let ty = self.world.resolve_value_type(&self.scope, &declared.ty);
                let own = value.as_ref().map(|value| value.ty.clone());
                own.filter(|own| declared.is_bound && self.world.is_subtype(own, &ty)).unwrap_or(ty)
            }
            (None, Some(value)) if formal.is_var && value.ty == Type::Null => self.world.any(),
            (None, Some(value)) => value.ty.clone(),
            (None, None) => self.world.type_or_unknown(error(formal.span, "this variable needs a type or a value")),
        };
        let mut value = value.map(|value| self.coerce(value, &ty));
        if let Some(name) = &formal.name {
            value = value.map(|value| self.settable(&name.text, name.span, value));
        }
        let (has_value, is_here) = (value.is_some(), value.as_ref().is_some_and(|value| self.is_here(value)));
        let value = value.map(|value| self.constrained(value, formal.declared.as_ref().map(|declared| &declared.ty)));
        let local = self.declare_formal(formal, ty, has_value);
        if let Some(visible) = self.visible.last_mut().filter(|visible| visible.local == local) {
            visible.is_here = is_here && !formal.is_var;
        }
        let mut statements = vec![Stmt::new(StmtKind::Declare(local, value), formal.span)];
        statements.extend(self.components(formal, local));
        statements
    }

    pub fn with_target<T>(&mut self, kind: TargetKind<'a>, check: impl FnOnce(&mut Self) -> T) -> (Label, T) {
        let label = Label(self.labels);
        self.labels += 1;
        self.targets.push(Target { kind, label, depth: self.boundaries.len() });
        let result = check(self);
        self.targets.pop();
        (label, result)
    }

    fn target(&self, name: Option<&ast::Ident>, is_continue: bool, span: Span) -> Checked<Label> {
        let keyword = if is_continue { "continue" } else { "break" };
        let found = self.targets.iter().rposition(|target| match (target.kind, name) {
            (TargetKind::Named { name: own, is_loop }, Some(name)) => own == name.text && (is_loop || !is_continue),
            (TargetKind::Loop, None) => true,
            (TargetKind::Switch, None) => !is_continue,
            _ => false,
        });
        let inner = found.map_or(&[][..], |found| &self.targets[found..]);
        let Some(target) = inner.iter().find(|target| !is_continue || target.kind == TargetKind::Loop) else {
            return match name {
                Some(name) => error(name.span, format!("there is no label `{}` to {keyword} here", name.text)),
                None => error(span, format!("there is no loop to {keyword} here")),
            };
        };
        match self.boundaries[target.depth..].iter().rfind(|it| **it != Boundary::Finish) {
            None => Ok(target.label),
            Some(Boundary::Async) => error(span, format!("`{keyword}` cannot leave an async")),
            Some(Boundary::Closure) => error(span, format!("`{keyword}` cannot leave a closure")),
            Some(_) => error(span, format!("`{keyword}` cannot leave an `at`")),
        }
    }

    fn return_statement(&mut self, value: Option<&'a ast::Expr>, span: Span) -> Checked<Stmt> {
        let value = value.map(|value| self.effect_or_value(value));
        if self.boundaries[self.returns.depth..].contains(&Boundary::Async) {
            return error(span, "`return` cannot leave an async");
        }
        match (value, self.returns.result()) {
            (Some(value), _) if self.returns.declared == Some(Type::Void) => match value.ty {
                Type::Unknown(_) => Ok(value.into_statement()),
                _ => error(value.span, "no value can be returned here"),
            },
            (Some(value), _) => Ok(self.return_value(value, span)),
            (None, Type::Void) if self.returns.declared.is_some() => Ok(Stmt::new(StmtKind::Return(None), span)),
            (None, Type::Unknown(feature)) => unsupported(feature),
            (None, _) => error(span, "this must return a value"),
        }
    }

    fn switch(&mut self, subject: &'a ast::Expr, cases: &'a [ast::Case], span: Span) -> Checked<StmtKind> {
        let mut statements = Vec::new();
        let subject = self.value(subject);
        let is_discrete = subject.ty.primitive().is_some_and(|it| it == Primitive::Char || integer_shape(it).is_some());
        if !is_discrete && subject.ty.unknown().is_none() {
            self.world.complain(subject.span, format!("cannot switch on a {}", self.world.show(&subject.ty)));
        }
        let subject = self.stable(subject, &mut statements);
        let mut seen = FxHashSet::default();
        let (label, cases) = self.with_target(TargetKind::Switch, |checker| {
            let check_case = |case: &'a ast::Case| {
                let value = case.value.as_ref().map(|value| checker.value(value));
                let key =
                    value.as_ref().map_or(Some(None), |value| checker.world.fold_scalar(value).map(to_text).map(Some));
                if key.is_some_and(|key| !seen.insert(key)) {
                    checker.world.complain(case.head, "this case comes twice");
                }
                let test = value.map(|value| {
                    let test = checker.equality(subject.clone(), value, case.head);
                    checker.or_unsupported(test, case.head)
                });
                // A local of one case is in scope in those after it, so all are declared up front.
                let mut body = checker.statements(&case.statements);
                for statement in &mut body {
                    if let StmtKind::Declare(local, value) = &mut statement.kind {
                        statements.push(Stmt::new(StmtKind::Declare(*local, None), statement.span));
                        let assigned = value.take().map(|value| value.stored_in(*local).into_statement());
                        *statement = Stmt::block(Vec::from_iter(assigned), statement.span);
                    }
                }
                (test, Stmt::block(body, case.head))
            };
            cases.iter().map(check_case).collect()
        });
        statements.push(Stmt::new(StmtKind::Switch { label, cases }, span));
        Ok(StmtKind::Block(statements))
    }

    fn try_catch(
        &mut self,
        body: &'a ast::Block,
        catches: &'a [ast::Catch],
        finally: Option<&'a ast::Block>,
    ) -> StmtKind {
        let body = Box::new(self.block(body));
        let throwable = self.world.throwable();
        let check_catch = |catch: &'a ast::Catch| {
            self.scoped(|checker| {
                let ty = checker.world.resolve_formal(&checker.scope, &catch.formal);
                if !checker.world.may_overlap(&ty, &throwable) {
                    checker
                        .world
                        .complain(catch.formal.span, format!("a {} cannot be thrown", checker.world.show(&ty)));
                }
                let (caught, body) = (checker.declare_formal(&catch.formal, ty, true), checker.block(&catch.body));
                let declared = catch.formal.declared.as_ref().map(|declared| &declared.ty);
                // Catching without the test could hide an exception that should have gone on.
                if declared.is_some_and(|declared| !matches!(checker.condition(declared, caught), Ok(None))) {
                    let refusal = Expr::unsupported("a constraint on a `catch` clause".into(), catch.formal.span);
                    return (caught, Stmt::block(vec![refusal.into_statement(), body], catch.body.span));
                }
                (caught, body)
            })
        };
        let catches = catches.iter().map(check_catch).collect();
        StmtKind::Try { body, catches, finally: finally.map(|finally| Rc::new(self.block(finally))) }
    }
}
