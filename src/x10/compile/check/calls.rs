//! What the parentheses after a name mean: a method, the application of a value, or a struct.

use super::Checker;
use super::variables::Qualifier;
use crate::source::{Diagnostic, Span};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Expr, ExprKind};
use crate::x10::compile::types::Type;
use crate::x10::compile::world::{
    Candidate, Checked, Meaning, Problem, TypeName, error, require_known, spell, unsupported,
};
use crate::x10::syntax::ast::{self, ClassKind, MethodName, PrefixOperator};

/// The arguments of a call, and its place.
#[derive(Clone, Copy)]
struct Site<'s> {
    types: &'s [Type],
    arguments: &'s [Expr],
    span: Span,
}

/// Tries the readings of a call in turn, and remembers why the likeliest failed.
#[derive(Default)]
struct Readings {
    found: Option<Expr>,
    problem: Option<Problem>,
}

impl Readings {
    fn attempt(&mut self, reading: impl FnOnce() -> Checked<Option<Expr>>) {
        // Past something that we cannot judge, a later reading would be a guess.
        if self.found.is_none() && !matches!(self.problem, Some(Problem::Unsupported(_))) {
            match reading() {
                Ok(found) => self.found = found,
                Err(problem @ Problem::Unsupported(_)) => self.problem = Some(problem),
                Err(problem) => _ = self.problem.get_or_insert(problem),
            }
        }
    }

    fn or_else(self, otherwise: impl FnOnce() -> Problem) -> Checked<Expr> {
        self.found.ok_or_else(|| self.problem.unwrap_or_else(otherwise))
    }
}

impl<'a> Checker<'_, 'a> {
    pub fn call(
        &mut self,
        callee: &'a ast::Expr,
        type_arguments: &'a [ast::Type],
        arguments: &'a [ast::Expr],
        span: Span,
    ) -> Checked<Expr> {
        let types = self.world.resolve_all(&self.scope, type_arguments);
        let arguments = self.values(arguments);
        let site = Site { types: &types, arguments: &arguments, span };
        // In `(o.f)(x)` the parentheses make `f` a field.
        let (before, after) = self.world.sources.file(span.file).text.split_at(callee.span.end as usize);
        let is_bare = !before.ends_with(')') && !after.trim_start().starts_with(')');
        match &callee.kind {
            ast::ExprKind::Name(name) if is_bare => self.unqualified_call(name, site),
            ast::ExprKind::Field { target, name } if is_bare => {
                let target = deeper(|| self.qualifier(target))?;
                self.qualified_call(target, name, callee.span, site)
            }
            _ => {
                let function = self.value(callee);
                self.apply(function, &types, &arguments, span)
            }
        }
    }

    fn method_named(&self, name: &ast::Ident) -> MethodName {
        let is_operator = name.text == "apply" && self.release().names_its_operators();
        if is_operator { MethodName::Apply } else { MethodName::Named(name.text.clone()) }
    }

    fn unqualified_call(&mut self, name: &ast::Ident, site: Site) -> Checked<Expr> {
        let method = self.method_named(name);
        let as_variable = |checker: &mut Self| match checker.variable(name)? {
            Some(variable) => {
                let function = checker.value_of(variable, name.span)?;
                checker.apply_or_read(function, site).map(Some)
            }
            None => Ok(None),
        };
        let mut readings = Readings::default();
        if self.visible.iter().any(|visible| visible.name == name.text) {
            readings.attempt(|| as_variable(self));
        }
        self.call_enclosing(&mut readings, &method, site);
        readings.attempt(|| as_variable(self));
        readings.attempt(|| match self.world.meaning(&self.scope, name, Some((site.types.len(), 0)))? {
            Meaning::Types(names) => self.call_type(names, site).map(Some),
            Meaning::Package(_) => Ok(None),
        });
        readings.or_else(|| self.unknown_name(&name.text, name.span))
    }

    /// Tries the methods of the constraint's `self` and of the classes around this point.
    fn call_enclosing(&mut self, readings: &mut Readings, name: &MethodName, site: Site) {
        let subject = self.subject.map(|subject| self.read(subject, site.span)).map(|it| (it.ty.clone(), Some(it)));
        let around = self.enclosing(site.span).into_iter().map(|(class, it)| (self.world.self_type(class), it));
        for (ty, instance) in subject.into_iter().chain(around).collect::<Vec<_>>() {
            readings.attempt(|| self.call_if_declared(&ty, instance, name, site));
        }
    }

    fn qualified_call(&mut self, target: Qualifier<'a>, name: &ast::Ident, callee: Span, site: Site) -> Checked<Expr> {
        let method = self.method_named(name);
        if let Qualifier::Name(package @ Meaning::Package(_)) = target {
            return match self.world.meaning_within(&self.scope, package, name)? {
                Meaning::Types(names) => self.call_type(names, site),
                package => Err(self.not_a_value(package, callee)),
            };
        }
        let (ty, instance, is_super) = self.receiver(target, callee)?;
        let mut readings = Readings::default();
        readings.attempt(|| self.call_if_declared(&ty, instance.clone(), &method, site));
        // The name that the compiler gives a conversion can be called too.
        if let ("operator_as" | "implicit_operator_as", None, [value]) = (name.text.as_str(), &instance, site.arguments)
        {
            readings.attempt(|| self.cast(value.clone(), &ty).map(Some));
        }
        if is_super && let Some(call) = readings.found.take() {
            return self.without_dispatch(call);
        }
        readings.attempt(|| match self.member(&ty, instance.clone(), name, callee)? {
            Some(variable) => {
                let function = self.value_of(variable, callee)?;
                self.apply_or_read(function, site).map(Some)
            }
            None => Ok(None),
        });
        readings.attempt(|| {
            let outer = Meaning::Types(vec![TypeName::Alias(ty.clone())]);
            match self.world.meaning_within(&self.scope, outer, name) {
                Ok(Meaning::Types(names)) if instance.is_none() => self.call_type(names, site).map(Some),
                _ => Ok(None),
            }
        });
        if let (true, [value, indices @ ..]) =
            (name.text == "set" && self.release().names_its_operators(), site.arguments)
        {
            let mut prelude = Vec::new();
            let instance = instance.map(|it| self.stable(it, &mut prelude));
            let arguments: Vec<_> = indices.iter().cloned().chain([self.stable(value.clone(), &mut prelude)]).collect();
            let site = Site { arguments: &arguments, ..site };
            if readings.found.is_none() {
                readings.found =
                    self.call_if_declared(&ty, instance, &MethodName::Set, site)?.map(|it| it.after(prelude));
            }
        } else if readings.found.is_some() {
            self.world.date_member(&ty, &spell(&method), name.span);
        }
        readings.or_else(|| match self.world.library_gap(&ty, &format!(".{}", name.text)) {
            Some(gap) => gap,
            None => self.no_method(&ty, &method, Site { span: name.span, ..site }),
        })
    }

    /// The type in which to look for a member, its instance, and whether that is `super`.
    fn receiver(&mut self, target: Qualifier<'a>, span: Span) -> Checked<(Type, Option<Expr>, bool)> {
        let receiver = match target {
            Qualifier::Value(value) => (value.ty.clone(), Some(value), false),
            Qualifier::Super(value) => (value.ty.clone(), Some(value), true),
            Qualifier::Name(Meaning::Types(names)) => {
                (self.world.qualifier_type(&self.scope, names, span)?, None, false)
            }
            Qualifier::Name(package) => return Err(self.not_a_value(package, span)),
        };
        if let Type::Unknown(feature) = receiver.0 { unsupported(feature) } else { Ok(receiver) }
    }

    fn without_dispatch(&mut self, mut value: Expr) -> Checked<Expr> {
        if let ExprKind::Call(call) = &mut value.kind {
            call.is_virtual = false;
            let method = &self.world[call.method];
            if method.is_abstract() && !self.world.is_library(method.owner) {
                return error(value.span, format!("`{}` is abstract in the superclass", spell(method.name)));
            }
        }
        Ok(value)
    }

    /// A property may be read as `p()`.
    fn apply_or_read(&mut self, value: Expr, site: Site) -> Checked<Expr> {
        let read = self.as_in_library(&value);
        let is_property = matches!(read.kind, ExprKind::Field(_, field) if self.world[field].is_property() || self.world.is_library(self.world[field].owner));
        let is_applicable =
            self.world.find_methods(&value.ty, &MethodName::Apply).iter().any(|it| it.formals.is_empty());
        if is_property && site.arguments.is_empty() && !is_applicable {
            return Ok(Expr { span: site.span, ..value });
        }
        self.apply(value, site.types, site.arguments, site.span)
    }

    /// `S(x)` builds a struct or calls a static `operator this`.
    fn call_type(&mut self, names: Vec<TypeName<'a>>, site: Site) -> Checked<Expr> {
        let name = self.world.best_fit(names.clone(), site.types.len(), 0);
        let ty = match name {
            TypeName::Class(class) => self.world.self_type(class),
            _ => self.world.instantiate(&self.scope, &name, site.types.to_vec(), site.span)?,
        };
        require_known([&ty])?;
        let mut readings = Readings::default();
        if ty.class().is_some_and(|class| self.world[class].kind == ClassKind::Struct) {
            readings.attempt(|| self.construct(&name, site.types, None, site.arguments, site.span).map(Some));
        }
        readings.attempt(|| self.call_if_declared(&ty, None, &MethodName::Apply, site));
        let message = format!("`{}` is not a struct, so making one needs `new`", self.world.show(&ty));
        readings.or_else(|| Diagnostic::at(site.span, message).into())
    }

    pub fn visible(&self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        candidates.retain(|candidate| {
            let method = candidate.method().map(|method| &self.world[method]);
            method.is_none_or(|method| self.can_see(method.owner, method.syntax().map(|it| &it.modifiers)))
        });
        candidates
    }

    /// `None` if the type has no visible method of this name.
    fn call_if_declared(
        &mut self,
        ty: &Type,
        receiver: Option<Expr>,
        name: &MethodName,
        site: Site,
    ) -> Checked<Option<Expr>> {
        let candidates = self.world.find_methods(ty, name);
        let candidates = self.visible(candidates);
        if candidates.is_empty() {
            return Ok(None);
        }
        match self.choose(&candidates, site.types, site.arguments, site.span)? {
            Some(chosen) => self.invoke(chosen, receiver, site.arguments, site.span).map(Some),
            None => Err(self.mismatch(ty, name, &candidates, site.arguments, site.span)),
        }
    }

    fn no_method(&mut self, ty: &Type, name: &MethodName, site: Site) -> Problem {
        let hidden = self.world.find_methods(ty, name).into_iter().filter_map(|it| it.method()).next();
        match hidden.map(|method| self.world[method].owner).filter(|&owner| !self.world.is_library(owner)) {
            Some(owner) => {
                let message = format!("`{}` is private to `{}`", spell(name), self.world[owner].simple_name);
                Diagnostic::at(site.span, message).into()
            }
            None => self.mismatch(ty, name, &[], site.arguments, site.span),
        }
    }

    fn call_on(&mut self, ty: &Type, receiver: Option<Expr>, name: &MethodName, site: Site) -> Checked<Expr> {
        self.call_if_declared(ty, receiver, name, site)?.ok_or_else(|| self.no_method(ty, name, site))
    }

    pub fn call_static(
        &mut self,
        ty: &Type,
        name: &MethodName,
        types: &[Type],
        arguments: &[Expr],
        span: Span,
    ) -> Checked<Expr> {
        self.call_on(ty, None, name, Site { types, arguments, span })
    }

    pub fn call_method(
        &mut self,
        receiver: Expr,
        name: &MethodName,
        types: &[Type],
        arguments: &[Expr],
        span: Span,
    ) -> Checked<Expr> {
        self.call_on(&receiver.ty.clone(), Some(receiver), name, Site { types, arguments, span })
    }

    pub fn call_named(&mut self, receiver: Expr, name: &str, arguments: &[Expr], span: Span) -> Checked<Expr> {
        self.call_method(receiver, &MethodName::Named(name.into()), &[], arguments, span)
    }

    pub fn apply(&mut self, function: Expr, types: &[Type], arguments: &[Expr], span: Span) -> Checked<Expr> {
        self.call_method(function, &MethodName::Apply, types, arguments, span)
    }

    /// An operator called by its name, or a user-defined statement.
    pub fn operator_call(
        &mut self,
        target: Option<&'a ast::Expr>,
        name: &MethodName,
        type_arguments: &'a [ast::Type],
        arguments: &'a [ast::Expr],
        span: Span,
    ) -> Checked<Expr> {
        let types = self.world.resolve_all(&self.scope, type_arguments);
        let arguments = self.values(arguments);
        let site = Site { types: &types, arguments: &arguments, span };
        let prefix =
            if let MethodName::Binary(operator) = name { PrefixOperator::from_symbol(operator.symbol()) } else { None };
        let names: Vec<MethodName> = [name.clone()].into_iter().chain(prefix.map(MethodName::Prefix)).collect();
        let mut readings = Readings::default();
        let Some(target) = target else {
            names.iter().for_each(|name| self.call_enclosing(&mut readings, name, site));
            return readings.or_else(|| self.unknown_name(&spell(name), span));
        };
        let target = self.qualifier(target)?;
        let (ty, instance, is_super) = self.receiver(target, span)?;
        if let (MethodName::ExplicitConversion | MethodName::ImplicitConversion, [value]) = (name, &arguments[..]) {
            let to = types.first().unwrap_or(&ty);
            let chosen = self.world.find_methods(&ty, name).iter().find_map(|it| self.converter(it, value, to));
            return match chosen {
                Some(chosen) => self.invoke(chosen, None, &arguments, span),
                None => self.cast(value.clone(), to),
            };
        }
        for name in &names {
            readings.attempt(|| {
                let operands: Vec<Expr> = instance.iter().chain(&arguments).cloned().collect();
                match (name, &operands[..], ty.primitive()) {
                    (MethodName::Binary(it), [left, right], Some(_)) => {
                        self.binary(*it, left.clone(), right.clone(), span).map(Some)
                    }
                    (MethodName::Prefix(it), [operand], Some(_)) => self.prefix(*it, operand.clone(), span).map(Some),
                    (.., Some(_)) => Ok(None),
                    _ => self.call_if_declared(&ty, instance.clone(), name, site),
                }
            });
        }
        let call = readings.or_else(|| self.no_method(&ty, name, site))?;
        if is_super { self.without_dispatch(call) } else { Ok(call) }
    }
}
