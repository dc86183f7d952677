//! Constraints on types. None is proved; they are evaluated in casts and `instanceof`, and where
//! X10 checks at run time what it cannot prove: on guards and on every declared type.

use super::Checker;
use super::conversions::Distance;
use crate::source::Span;
use crate::vm::bytecode::Value;
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Expr, ExprKind, LocalRef, Node, Stmt};
use crate::x10::compile::types::{BOOLEAN, FieldRef, Type};
use crate::x10::compile::world::{Checked, Entry, Scope, TypeName, World, require_known, unsupported};
use crate::x10::syntax::ast::{self, BinaryOperator, TypeKind};

/// Whether the condition is `self == literal`, and the value is another literal.
fn contradicts(condition: &Expr, subject: LocalRef, value: &Expr) -> bool {
    let ExprKind::Equal(left, right) = &condition.kind else { return false };
    matches!((&left.kind, &right.kind, &value.kind),
        (ExprKind::Local(local), ExprKind::Constant(wanted), ExprKind::Constant(found)) if *local == subject && wanted != found)
}

impl<'a> Checker<'_, 'a> {
    pub fn constrained_cast(&mut self, operand: &'a ast::Expr, syntax: &'a ast::Type, span: Span) -> Checked<Expr> {
        let (mut operand, ty) = (self.value(operand), self.known_type(syntax)?);
        if let Some(tested) = self.world.stricter_test(&ty, syntax).filter(|_| !self.world.is_exact(&operand.ty)) {
            operand = Expr::new(ExprKind::Cast(Box::new(operand)), tested, span);
        }
        let value = Expr { span, ..self.cast(Expr { span, ..operand }, &ty)? };
        let subject = self.new_local("", value.ty.clone(), span);
        let Some(condition) = self.condition(syntax, subject)? else { return Ok(value) };
        let wanted = self.quote(syntax.span);
        let check = self.throw_unless(condition, "castFailed", vec![wanted], span);
        Ok(self.read(subject, span).after(vec![Stmt::declare(subject, value), check]))
    }

    pub fn instance_of(&mut self, operand: &'a ast::Expr, syntax: &'a ast::Type, span: Span) -> Checked<Expr> {
        let (operand, ty) = (self.value(operand), self.known_type(syntax)?);
        if operand.ty != Type::Null && !self.world.may_overlap(&operand.ty, &ty) {
            return self.cannot(span, "a value of type", &operand.ty, "is never an instance of", &ty);
        }
        let tested = self.world.stricter_test(&ty, syntax).unwrap_or_else(|| ty.clone());
        let test = |value| Expr::new(ExprKind::InstanceOf(Box::new(value), tested.clone()), BOOLEAN, span);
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

    /// A value that is checked against the constraints of a declared type.
    pub fn constrained(&mut self, value: Expr, declared: Option<&'a ast::Type>) -> Expr {
        let Some(declared) = declared.filter(|_| !self.is_library() && value.ty.unknown().is_none()) else {
            return value;
        };
        let ty = if value.ty == Type::Null { self.world.resolve(&self.scope, declared) } else { value.ty.clone() };
        let (subject, span) = (self.new_local("", ty, value.span), value.span);
        let mut is_contradicted = false;
        let check = self.entry_check(declared.span, |checker| {
            let condition = checker.condition(declared, subject)?;
            is_contradicted = condition.as_ref().is_some_and(|condition| contradicts(condition, subject, &value));
            Ok(condition)
        });
        if is_contradicted {
            let [wanted, found] = [declared.span, span].map(|span| self.world.sources.text(span));
            self.world.complain(span, format!("expected {wanted}, found {found}"));
        }
        match check {
            Some(check) => self.read(subject, span).after(vec![Stmt::declare(subject, value), check]),
            None => value,
        }
    }

    /// A field's constraint may speak of an object that is not complete yet, or of type parameters
    /// that are not in scope. Those are not evaluated.
    pub fn constrained_by_field(&mut self, value: Expr, field: FieldRef) -> Expr {
        let (owner, declared) = (self.world[field].owner, self.world[field].declared.map(|declared| &declared.ty));
        if self.world.is_library(owner) || (owner != self.class && !self.world[owner].parameters.is_empty()) {
            return value;
        }
        let this = self.this.take();
        let value =
            self.elsewhere(self.world[owner].scope.clone(), false, |checker| checker.constrained(value, declared));
        self.this = this;
        value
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
                self.assume(&assumption, span).ok()
            }
        }
    }

    /// A statement that lists `assumption` in the report of a run that reaches it.
    pub fn assume(&mut self, assumption: &str, span: Span) -> Checked<Stmt> {
        let text = self.text(assumption.encode_utf16().collect(), span);
        let machine = self.world.library_type("x10.compiler.Machine");
        Ok(self.call_static(&machine, &ast::MethodName::Named("assume".into()), &[], &[text], span)?.into_statement())
    }

    fn quote(&mut self, span: Span) -> Expr {
        self.text(self.world.sources.text(span).encode_utf16().collect(), span)
    }

    /// What a type's constraints and value arguments say of `subject`, if anything.
    pub fn condition(&mut self, syntax: &'a ast::Type, subject: LocalRef) -> Checked<Option<Expr>> {
        let TypeKind::Named { path, type_arguments, arguments, constraint, .. } = &syntax.kind else { return Ok(None) };
        let (ty, span) = (self.locals[subject.0].ty.clone(), syntax.span);
        if ty.unknown().is_some() {
            return Ok(None);
        }
        // X10 compared such regions as terms. Evaluated again, they would be other objects.
        if arguments.iter().any(|it| matches!(it.kind, ast::ExprKind::Binary { operator: BinaryOperator::Range, .. })) {
            return unsupported(format!("the constraint in {}", self.world.sources.text(span)));
        }
        let mut conditions = Vec::new();
        let names = self.world.find_types(&self.scope, path, type_arguments.len(), arguments.len())?;
        let (types, values) = (self.world.resolve_all(&self.scope, type_arguments), self.values(arguments));
        match (self.definition_for(&names, &types, &values), &values[..]) {
            (Some((definition, scope)), _) => {
                conditions.extend(self.defined_condition(definition, scope, values, subject)?)
            }
            (None, []) => {}
            (None, [value]) if ty.primitive().is_some() || ty == self.world.any() || ty == self.world.string() => {
                conditions.push(self.equality(self.read(subject, span), value.clone(), span)?);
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

    /// The definition that takes these values, and the scope of its body.
    fn definition_for(
        &mut self,
        names: &[TypeName<'a>],
        types: &[Type],
        values: &[Expr],
    ) -> Option<(&'a ast::TypeDef, Scope<'a>)> {
        let fitting = names.iter().filter_map(|name| {
            let TypeName::Definition(definition, around) = name else { return None };
            let scope = World::definition_scope(definition, around, types.to_vec());
            let mut distance = Distance::Subtype;
            for (formal, value) in definition.formals.iter().zip(values) {
                let ty = self.world.resolve_formal(&scope, formal);
                distance = distance.max(self.distance(value, &ty)?);
            }
            (definition.formals.len() == values.len()).then_some((distance, *definition, scope))
        });
        fitting.min_by_key(|(distance, ..)| *distance).map(|(_, definition, scope)| (definition, scope))
    }

    fn defined_condition(
        &mut self,
        definition: &'a ast::TypeDef,
        scope: Scope<'a>,
        values: Vec<Expr>,
        subject: LocalRef,
    ) -> Checked<Option<Expr>> {
        let is_this =
            |entry: &Entry| matches!(entry, Entry::Name(_, TypeName::Definition(it, _)) if it.span == definition.span);
        let sees_locals = self.scope.entries().any(is_this);
        self.elsewhere(scope, sees_locals, |checker| {
            let mut prelude = Vec::new();
            for (formal, value) in definition.formals.iter().zip(values) {
                let ty = checker.world.resolve_formal(&checker.scope, formal);
                let value = checker.coerce(value, &ty);
                prelude.push(Stmt::declare(checker.declare_formal(formal, ty, true), value));
            }
            Ok(deeper(|| checker.condition(&definition.body, subject))?.map(|condition| condition.after(prelude)))
        })
    }

    /// Checks a constraint that is written in another scope.
    fn elsewhere<T>(&mut self, scope: Scope<'a>, sees_locals: bool, check: impl FnOnce(&mut Self) -> T) -> T {
        let visible = if sees_locals { self.visible.clone() } else { Vec::new() };
        let outer = (std::mem::replace(&mut self.visible, visible), std::mem::replace(&mut self.scope, scope));
        let result = self.scoped(check);
        (self.visible, self.scope) = outer;
        result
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
