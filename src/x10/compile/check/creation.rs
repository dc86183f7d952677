//! `new`, constructors, and local and anonymous classes.

use super::{Checker, flow};
use crate::source::Span;
use crate::x10::compile::tree::{Call, Expr, ExprKind, LocalRef, New, Stmt, StmtKind};
use crate::x10::compile::types::{ClassRef, FieldRef, Type};
use crate::x10::compile::world::{Capture, Checked, Entry, Meaning, TypeName, error, require_known, unsupported};
use crate::x10::release::Release;
use crate::x10::syntax::ast::{self, ClassKind, MethodName};
use rustc_hash::FxHashSet;

impl<'a> Checker<'_, 'a> {
    pub fn new_object(&mut self, syntax: &'a ast::New, span: Span) -> Checked<Expr> {
        let outer = syntax.outer.as_ref().map(|outer| self.value(outer));
        let arguments = self.values(&syntax.arguments);
        let (name, types) = match &syntax.class.kind {
            ast::TypeKind::Named { path, type_arguments, .. } => {
                let name = match &outer {
                    None => self.world.find_types(&self.scope, path, type_arguments.len(), 0)?.swap_remove(0),
                    Some(outer) => self.inner_class(&outer.ty, &path[path.len() - 1], type_arguments.len())?,
                };
                (name, self.world.resolve_all(&self.scope, type_arguments))
            }
            _ => (TypeName::Alias(self.world.resolve(&self.scope, &syntax.class)), Vec::new()),
        };
        let Some(members) = &syntax.body else {
            let object = self.construct(&name, &types, outer, &arguments, span)?;
            return Ok(
                self.constrained(object, Some(&syntax.class).filter(|_| matches!(name, TypeName::Definition(..))))
            );
        };

        let (mut parent, is_open) = self.created_type(&name, &types, outer.as_ref(), span)?;
        let (mut hidden, mut constructor) = (Vec::new(), None);
        match parent.class().filter(|&class| self.world[class].kind != ClassKind::Interface) {
            Some(class) if self.world[class].is_final() => {
                return error(syntax.class.span, format!("`{}` is final", self.world.show(&parent)));
            }
            Some(class) => {
                let call = self.constructor_call(&parent, is_open, &[], &arguments, span)?;
                parent = call.owner.clone();
                (hidden, constructor) = (self.hidden_values(class, outer, span)?, Some(call));
            }
            None if is_open || !arguments.is_empty() => {
                return error(span, "an anonymous class of an interface takes its type arguments and no others");
            }
            None => {}
        }
        let methods = self.world.method_count();
        let class = self.world.declare_anonymous_class(parent, members, syntax.class.span, &self.scope);
        let last = syntax.arguments.last().map_or(syntax.class.span, |argument| argument.span);
        self.capture(class, Span { start: last.end, ..span }, methods);
        hidden.extend(self.hidden_values(class, None, span)?);
        Ok(Expr::new(ExprKind::New(Box::new(New { hidden, constructor })), self.world.self_type(class), span))
    }

    fn inner_class(&mut self, outer: &Type, name: &ast::Ident, types: usize) -> Checked<TypeName<'a>> {
        let outer = Meaning::Types(vec![TypeName::Alias(outer.clone())]);
        match self.world.meaning_within(&self.scope, outer, name)? {
            Meaning::Types(names) => Ok(self.world.best_fit(names, types, 0)),
            package => Err(self.not_a_value(package, name.span)),
        }
    }

    /// The type after `new`, and whether its own type arguments are left to inference.
    fn created_type(
        &mut self,
        name: &TypeName<'a>,
        types: &[Type],
        outer: Option<&Expr>,
        span: Span,
    ) -> Checked<(Type, bool)> {
        let ty = match *name {
            TypeName::Class(class) => {
                let entry = &self.world[class];
                let (inherited, own) = entry.parameters.split_at(entry.inherited_parameters);
                let (count, enclosing) = (inherited.len(), entry.enclosing);
                let own: Vec<Type> = own.iter().copied().map(Type::Parameter).collect();
                let is_open = types.is_empty() && !own.is_empty();
                // X10 2.1.0 overlooked the type arguments of a class that has no parameters.
                let types = if own.is_empty() && self.release() == Release::OLDEST { &[] } else { types };
                let from_outer = outer.zip(enclosing).and_then(|(outer, it)| self.world.as_instance_of(&outer.ty, it));
                if is_open || (from_outer.is_some() && types.len() == own.len()) {
                    let mut arguments = match from_outer {
                        Some(outer) => outer.parts().take(count).cloned().collect(),
                        None => self.world.inherited_arguments(&self.scope, class)?,
                    };
                    arguments.extend(if is_open { own } else { types.to_vec() });
                    return Ok((Type::Class(class, arguments.into()), is_open));
                }
                self.world.instantiate(&self.scope, name, types.to_vec(), span)?
            }
            _ => self.world.instantiate(&self.scope, name, types.to_vec(), span)?,
        };
        if let Type::Unknown(feature) = ty { unsupported(feature) } else { Ok((ty, false)) }
    }

    pub fn construct(
        &mut self,
        name: &TypeName<'a>,
        types: &[Type],
        outer: Option<Expr>,
        arguments: &[Expr],
        span: Span,
    ) -> Checked<Expr> {
        let (mut ty, is_open) = self.created_type(name, types, outer.as_ref(), span)?;
        if self.is_legacy() && ty == self.world.any() {
            // The old `new Object()`.
            ty = self.world.library_type("x10.lang.Empty");
        }
        let Some(class) = ty.class().filter(|&class| !self.world[class].is_abstract()) else {
            return error(span, format!("`{}` cannot be instantiated", self.world.show(&ty)));
        };
        let factories = self.world.constructors(&ty);
        if factories.iter().filter_map(|it| it.method()).any(|method| self.world[method].is_static) {
            let types: Vec<Type> = ty.parts().filter(|_| !is_open).cloned().collect();
            return match self.choose(&factories, &types, arguments, span)? {
                Some(chosen) => self.invoke(chosen, None, arguments, span),
                None => Err(self.mismatch(&ty, &MethodName::Constructor, &factories, arguments, span)),
            };
        }
        let call = self.constructor_call(&ty, is_open, &[], arguments, span)?;
        let (ty, hidden) = (call.owner.clone(), self.hidden_values(class, outer, span)?);
        Ok(Expr::new(ExprKind::New(Box::new(New { hidden, constructor: Some(call) })), ty, span))
    }

    fn constructor_call(
        &mut self,
        ty: &Type,
        is_open: bool,
        types: &[Type],
        arguments: &[Expr],
        span: Span,
    ) -> Checked<Call> {
        let candidates = self.world.own_methods(ty, &MethodName::Constructor);
        let mut candidates = self.visible(candidates);
        if let Some(class) = ty.class().filter(|_| is_open).map(|class| &self.world[class]) {
            for candidate in &mut candidates {
                candidate.type_parameters.extend(&class.parameters[class.inherited_parameters..]);
            }
        }
        let chosen = self.choose(&candidates, types, arguments, span)?;
        match chosen.and_then(|chosen| Some((chosen.candidate.method()?, chosen))) {
            Some((method, chosen)) => self.bind(&chosen, method, arguments, span),
            None => Err(self.mismatch(ty, &MethodName::Constructor, &candidates, arguments, span)),
        }
    }

    /// The enclosing instance and the captured values that a new instance of `class` gets here.
    fn hidden_values(&mut self, class: ClassRef, outer: Option<Expr>, span: Span) -> Checked<Vec<(FieldRef, Expr)>> {
        let mut values = Vec::new();
        if let Some((field, wanted)) = self.world[class].outer.zip(self.world[class].enclosing) {
            let mut instances = outer.into_iter().chain(self.enclosing(span).into_iter().filter_map(|(_, it)| it));
            let Some(instance) = instances.find(|it| self.world.as_instance_of(&it.ty, wanted).is_some()) else {
                let (inner, outer) = (&self.world[class].simple_name, &self.world[wanted].simple_name);
                return error(span, format!("`{inner}` is not static, so making one needs an instance of `{outer}`"));
            };
            values.push((field, instance));
        }
        // Within the class itself, it is too early to tell which captures are used.
        let is_within = self.scope.classes().any(|around| around == class);
        for capture in self.world[class].captures.clone() {
            if let Some(field) = capture.field.filter(|_| capture.is_used || is_within) {
                values.push((field, self.captured_value(capture, span)?));
            }
        }
        Ok(values)
    }

    fn captured_value(&mut self, wanted: Capture, span: Span) -> Checked<Expr> {
        if let Some(visible) = self.visible.iter().find(|it| self.locals[it.local.0].span == wanted.declaration) {
            return Ok(self.read(visible.local, span));
        }
        for (class, instance) in self.enclosing(span) {
            let mut captures = self.world[class].captures.iter_mut();
            if let Some(capture) = captures.find(|it| it.declaration == wanted.declaration)
                && let Some((field, instance)) = capture.field.zip(instance)
            {
                capture.is_used |= wanted.is_used;
                return Ok(Expr::new(ExprKind::Field(Box::new(instance), field), self.world.field_type(field), span));
            }
        }
        unsupported(format!("a local class that captures {} being made out of that variable's reach", wanted.name))
    }

    pub fn local_class(&mut self, syntax: &'a ast::Class) {
        let methods = self.world.method_count();
        let (class, scope) = self.world.declare_local_class(syntax, &self.scope);
        self.capture(class, syntax.span, methods);
        self.scope = scope;
    }

    /// Gives a class a hidden field for each `val` in scope that it may name, or that a local class
    /// which it names has captured. Then checks its bodies, the methods after `earlier_methods`,
    /// which shows the fields that it really uses.
    fn capture(&mut self, class: ClassRef, text: Span, earlier_methods: usize) {
        let words = unqualified_words(self.world.sources.text(text));
        let mut needed = FxHashSet::default();
        for entry in self.scope.entries() {
            if let Entry::Name(name, TypeName::Class(other)) = entry
                && words.contains(*name)
            {
                needed.extend(self.world[*other].captures.iter().map(|capture| capture.declaration));
            }
        }
        let mut seen = FxHashSet::default();
        let mut captured = self.visible.clone();
        captured.reverse();
        captured.retain(|it| {
            (seen.insert(it.name) && words.contains(it.name)) | needed.contains(&self.locals[it.local.0].span)
        });
        for visible in captured.into_iter().rev() {
            let local = &self.locals[visible.local.0];
            let field = (!local.is_var).then(|| self.world.add_hidden_field(class, visible.name, local.ty.clone()));
            self.world[class].captures.push(Capture {
                name: visible.name,
                declaration: local.span,
                field,
                is_used: false,
            });
        }
        for method in self.world.methods_since(earlier_methods) {
            self.world.body(method);
        }
    }

    pub fn default_constructor(&mut self, parameters: &mut Vec<LocalRef>) -> Checked<Stmt> {
        let span = self.world[self.method].span;
        let mut values = Vec::new();
        for field in self.world.properties(self.class) {
            let ty = self.world.field_type(field);
            parameters.push(self.new_local(self.world[field].name, ty, span));
            values.push(self.read(parameters[parameters.len() - 1], span));
        }
        let body =
            Stmt::block(vec![self.super_call(None, &[], &[], span)?, self.assign_properties(values, span)?], span);
        self.check_all_set(&body, span);
        Ok(body)
    }

    /// Field initialisers run after the superclass's constructor and after `property(...)`.
    pub fn constructor_body(&mut self, block: &'a ast::Block) -> Stmt {
        let span = self.world[self.method].span;
        let (first, rest, is_super) = match block.statements.split_first() {
            Some((
                ast::Stmt {
                    kind: ast::StmtKind::ConstructorCall { is_super, outer, type_arguments, arguments },
                    span,
                    ..
                },
                rest,
            )) => {
                let outer = outer.as_ref().map(|outer| self.value(outer));
                let types = self.world.resolve_all(&self.scope, type_arguments);
                let arguments = self.values(arguments);
                let call = match is_super {
                    true => self.super_call(outer, &types, &arguments, *span),
                    false => self.chained_call(&self.world.self_type(self.class), &types, &arguments, *span),
                };
                (call, rest, *is_super)
            }
            _ => (self.super_call(None, &[], &[], span), &block.statements[..], true),
        };
        let mut statements = vec![self.statement_or_unsupported(first, span)];
        let has_properties = !self.world.properties(self.class).is_empty();
        if is_super && !has_properties {
            statements.push(Stmt::new(StmtKind::InitializeFields(self.class), span));
        }
        statements.extend(self.statements(rest));
        statements.extend(block.result.as_ref().map(|result| self.effect(result)));
        let body = Stmt::block(statements, block.span);
        if is_super {
            self.check_all_set(&body, span);
        }
        body
    }

    fn check_all_set(&mut self, constructor: &Stmt, span: Span) {
        for field in self.world[self.class].fields.clone() {
            let entry = &self.world[field];
            let needs_value = !entry.is_var && !entry.is_static && !entry.is_hidden() && entry.initializer.is_none();
            if needs_value && !entry.is_transient() && !flow::may_set(constructor, field) {
                let how = if entry.is_property() { ", with `property(...)`" } else { "" };
                return self.world.complain(span, format!("the constructor must give `{}` a value{how}", entry.name));
            }
        }
    }

    fn super_call(&mut self, outer: Option<Expr>, types: &[Type], arguments: &[Expr], span: Span) -> Checked<Stmt> {
        let Some(parent) = self.world.superclass(&self.world.self_type(self.class)) else {
            return if arguments.is_empty() {
                Ok(Stmt::block(Vec::new(), span))
            } else {
                error(span, "there is no superclass")
            };
        };
        let Some(class) = parent.class() else {
            return require_known([&parent]).map(|()| Stmt::block(Vec::new(), span));
        };
        // The object under construction is never its own enclosing instance.
        let wanted = self.world[class].enclosing;
        let mut around = self.enclosing(span).into_iter().skip(1).filter_map(|(_, instance)| instance);
        let outer = outer.or_else(|| {
            around.find(|it| wanted.is_some_and(|wanted| self.world.as_instance_of(&it.ty, wanted).is_some()))
        });
        let mut statements = Vec::new();
        for (field, value) in self.hidden_values(class, outer, span)? {
            statements.push(self.initialize(field, value, span)?);
        }
        statements.push(self.chained_call(&parent, types, arguments, span)?);
        Ok(Stmt::block(statements, span))
    }

    fn chained_call(&mut self, ty: &Type, types: &[Type], arguments: &[Expr], span: Span) -> Checked<Stmt> {
        let mut call = self.constructor_call(ty, false, types, arguments, span)?;
        if call.method == self.method {
            return error(span, "this constructor calls itself");
        }
        call.arguments.insert(0, self.this(span)?);
        Ok(Expr::new(ExprKind::Call(Box::new(call)), Type::Void, span).into_statement())
    }

    fn initialize(&mut self, field: FieldRef, value: Expr, span: Span) -> Checked<Stmt> {
        let ty = value.ty.clone();
        Ok(Expr::new(ExprKind::SetField(Box::new(self.this(span)?), field, Box::new(value)), ty, span).into_statement())
    }

    pub fn assign_properties(&mut self, values: Vec<Expr>, span: Span) -> Checked<Stmt> {
        let properties = self.world.properties(self.class);
        if !self.world[self.method].is_constructor() || !self.boundaries.is_empty() {
            return error(span, "`property(...)` belongs directly in a constructor");
        }
        if properties.len() != values.len() {
            return error(span, format!("the class has {} properties, not {}", properties.len(), values.len()));
        }
        let mut statements = Vec::new();
        for (field, value) in properties.into_iter().zip(values) {
            let ty = self.world.field_type(field);
            let value = self.coerce(value, &ty);
            let value = self.constrained_by_field(value, field);
            statements.push(self.initialize(field, value, span)?);
        }
        if !statements.is_empty() || self.world[self.method].syntax().is_none() {
            statements.push(Stmt::new(StmtKind::InitializeFields(self.class), span));
        }
        Ok(Stmt::block(statements, span))
    }
}

/// The words of a piece of source text, less those that follow a single dot.
fn unqualified_words(text: &str) -> FxHashSet<String> {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_' || it == '$';
    let mut words = FxHashSet::default();
    let mut before = "";
    let mut end = 0;
    for piece in text.split_inclusive(|it| !is_letter(it)) {
        if !before.ends_with('.') || before.ends_with("..") {
            words.insert(piece.trim_end_matches(|it| !is_letter(it)).to_string());
        }
        end += piece.len();
        before = &text[..end];
    }
    // A name in backquotes may hold any character.
    words.extend(text.split('`').skip(1).map(String::from));
    words
}
