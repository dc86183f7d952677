//! Constraints on types. None is proved; they are evaluated in casts and `instanceof`, and where
//! X10 checks at run time what it cannot prove: on parameters, guards and initialised locals.

use super::Checker;
use crate::source::Span;
use crate::x10::bytecode::Value;
use crate::x10::compile::deeper;
use crate::x10::compile::tree::{Expr, ExprKind, LocalRef, Node, Stmt};
use crate::x10::compile::types::{BOOLEAN, Type};
use crate::x10::compile::world::{Checked, TypeName, World, require_known, unsupported};
use crate::x10::syntax::ast::{self, BinaryOperator, TypeKind};

impl<'a> Checker<'_, 'a> {
    pub fn constrained_cast(&mut self, operand: &'a ast::Expr, syntax: &'a ast::Type, span: Span) -> Checked<Expr> {
        let (operand, ty) = (self.value(operand), self.known_type(syntax));
        let value = Expr { span, ..self.cast(Expr { span, ..operand }, &ty?)? };
        let subject = self.new_local("", value.ty.clone(), span);
        let Some(condition) = self.condition(syntax, subject)? else { return Ok(value) };
        let wanted = self.quote(syntax.span);
        let check = self.throw_unless(condition, "constraintFailed", vec![wanted], span);
        Ok(self.read(subject, span).after(vec![Stmt::declare(subject, value), check]))
    }

    pub fn instance_of(&mut self, operand: &'a ast::Expr, syntax: &'a ast::Type, span: Span) -> Checked<Expr> {
        let (operand, ty) = (self.value(operand), self.known_type(syntax)?);
        let test = |value| Expr::new(ExprKind::InstanceOf(Box::new(value), ty.clone()), BOOLEAN, span);
        let subject = self.new_local("", ty.clone(), span);
        let Some(condition) = self.condition(syntax, subject)? else { return Ok(test(operand)) };
        let mut prelude = Vec::new();
        let value = self.stable(operand, &mut prelude);
        let cast = Expr::new(ExprKind::Cast(Box::new(value.clone())), ty.clone(), span);
        Ok(test(value).and(condition.after(vec![Stmt::declare(subject, cast)]), span).after(prelude))
    }

    /// The run-time checks of the constraints on some variables, and of a guard. One that we cannot
    /// evaluate is left out and listed among the assumptions.
    pub fn entry_checks(
        &mut self,
        formals: &'a [ast::Formal],
        locals: &[LocalRef],
        guard: &'a [ast::Expr],
    ) -> Vec<Stmt> {
        let mut checks = Vec::new();
        if self.is_library() {
            return checks;
        }
        for (formal, &local) in formals.iter().zip(locals) {
            if let Some(declared) = &formal.declared {
                checks.extend(self.entry_check(declared.ty.span, |checker| checker.condition(&declared.ty, local)));
            }
        }
        for condition in guard {
            checks.extend(self.entry_check(condition.span, |checker| Ok(Some(checker.value_as(condition, &BOOLEAN)))));
        }
        checks
    }

    fn entry_check(&mut self, span: Span, condition: impl FnOnce(&mut Self) -> Checked<Option<Expr>>) -> Option<Stmt> {
        let is_unsupported = &mut |node| matches!(node, Node::Expr(Expr { kind: ExprKind::Unsupported(_), .. }));
        let condition = condition(self).transpose()?;
        match condition.as_ref().ok().filter(|condition| !Node::Expr(condition).any(is_unsupported)) {
            Some(condition) => {
                let wanted = self.quote(span);
                Some(self.throw_unless(condition.clone(), "checkFailed", vec![wanted], span))
            }
            None => {
                self.world.retract_errors(span);
                let assumption = format!("the constraint {} holds", self.world.sources.text(span));
                let text = self.text(assumption.encode_utf16().collect(), span);
                let machine = self.world.library_type("x10.compiler.Machine");
                self.call_static(&machine, &ast::MethodName::Named("assume".into()), &[], &[text], span)
                    .ok()
                    .map(Expr::into_statement)
            }
        }
    }

    fn quote(&mut self, span: Span) -> Expr {
        self.text(self.world.sources.text(span).encode_utf16().collect(), span)
    }

    /// What a type's constraints and value arguments say of `subject`, if anything.
    fn condition(&mut self, syntax: &'a ast::Type, subject: LocalRef) -> Checked<Option<Expr>> {
        let TypeKind::Named { path, type_arguments, arguments, constraint } = &syntax.kind else { return Ok(None) };
        let (ty, span) = (self.locals[subject.0].ty.clone(), syntax.span);
        if ty.unknown().is_some() {
            return Ok(None);
        }
        let mut conditions = Vec::new();
        match (self.world.find_type(&self.scope, path, type_arguments.len(), arguments.len())?, &arguments[..]) {
            (TypeName::Definition(definition, around), _) if definition.formals.len() == arguments.len() => {
                let types = self.world.resolve_all(&self.scope, type_arguments);
                let values = self.values(arguments);
                let outer_visible = std::mem::take(&mut self.visible);
                let outer_scope =
                    std::mem::replace(&mut self.scope, World::definition_scope(definition, &around, types));
                if outer_scope.class() == self.scope.class() {
                    self.visible = outer_visible.clone();
                }
                let mut prelude = Vec::new();
                for (formal, value) in definition.formals.iter().zip(values) {
                    let ty = self.world.resolve_formal(&self.scope, formal);
                    let value = self.coerce(value, &ty);
                    prelude.push(Stmt::declare(self.declare_formal(formal, ty, true), value));
                }
                let condition = deeper(|| self.condition(&definition.body, subject));
                (self.visible, self.scope) = (outer_visible, outer_scope);
                conditions.extend(condition?.map(|condition| condition.after(prelude)));
            }
            (_, []) => {}
            (_, [value]) if ty.primitive().is_some() || ty == self.world.any() || ty == self.world.string() => {
                let value = self.value(value);
                conditions.push(self.equality(self.read(subject, span), value, span)?);
            }
            _ => return unsupported(format!("the type definition {}", self.world.sources.text(span))),
        }
        let outer = self.subject.replace(subject);
        let mut pending: Vec<&'a ast::Expr> = constraint.iter().rev().collect();
        while let Some(conjunct) = pending.pop() {
            match &conjunct.kind {
                ast::ExprKind::Binary { operator: BinaryOperator::AndAlso, left, right } => {
                    pending.extend([&**right, left])
                }
                _ => conditions.push(self.conjunct(conjunct, subject, &ty)),
            }
        }
        self.subject = outer;
        require_known(conditions.iter().map(|condition| &condition.ty))?;
        Ok(conditions.into_iter().reduce(|all, next| all.and(next, span)))
    }

    /// Null meets every demand on the properties of `self`, though not one on `self` itself.
    fn conjunct(&mut self, syntax: &'a ast::Expr, subject: LocalRef, ty: &Type) -> Expr {
        let condition = self.value_as(syntax, &BOOLEAN);
        let is_about_self = matches!(&syntax.kind, ast::ExprKind::Binary { left, right, .. }
            if left.kind == ast::ExprKind::SelfValue || right.kind == ast::ExprKind::SelfValue);
        if is_about_self
            || condition.ty != BOOLEAN
            || !(self.world.is_reference(ty) || matches!(ty, Type::Parameter(_)))
        {
            return condition;
        }
        let span = syntax.span;
        self.read(subject, span).equals(Expr::scalar(Value::Null, span), span).or(condition, span)
    }
}
