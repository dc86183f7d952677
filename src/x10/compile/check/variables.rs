//! Locals, fields and the names that reach them.

use super::Checker;
use super::conversions::converted;
use crate::source::{Diagnostic, Span};
use crate::vm::bytecode::{Primitive, Value};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Expr, ExprKind, Local, LocalRef, Stmt};
use crate::x10::compile::types::{ClassRef, FieldRef, LONG, Type, integer_shape};
use crate::x10::compile::world::{Checked, MAX_NAMES, Meaning, Problem, TypeName, error, require_known, unsupported};
use crate::x10::syntax::ast::{self, MethodName};

#[derive(Clone, Copy)]
pub struct Visible<'a> {
    pub name: &'a str,
    pub local: LocalRef,
    pub declared: Option<&'a ast::Type>,
    /// Whether it is a `val` that is initialised with `here`.
    pub is_here: bool,
    /// The number of boundaries around its declaration.
    pub depth: usize,
    /// Whether it has its value from the start.
    is_initialized: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boundary {
    Async,
    Finish,
    Closure,
    /// If its place is known to be what `here` was somewhere, the number of boundaries around that.
    At(Option<usize>),
}

/// Identifies the place inside these boundaries, by the `at` that first went there.
fn place_of(mut boundaries: &[Boundary]) -> Option<usize> {
    loop {
        let last = boundaries.iter().rposition(|boundary| matches!(boundary, Boundary::At(_)))?;
        let Boundary::At(Some(depth)) = boundaries[last] else { return Some(last) };
        boundaries = &boundaries[..depth];
    }
}

/// What a name or a field selection stands for.
pub enum Variable<'a> {
    Local(Visible<'a>),
    Field(Expr, FieldRef, Type),
    Static(FieldRef),
    /// A value that cannot be assigned, such as a property method named without parentheses.
    Computed(Expr),
}

/// What stands before a dot.
pub enum Qualifier<'a> {
    Value(Expr),
    /// `this`, typed as its superclass.
    Super(Expr),
    Name(Meaning<'a>),
}

impl<'a> Checker<'_, 'a> {
    pub fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let (outer_start, scope) = (std::mem::replace(&mut self.block_start, self.visible.len()), self.scope.clone());
        let result = check(self);
        self.visible.truncate(self.block_start);
        (self.block_start, self.scope) = (outer_start, scope);
        result
    }

    pub fn within<T>(&mut self, boundary: Boundary, check: impl FnOnce(&mut Self) -> T) -> T {
        self.boundaries.push(boundary);
        let result = self.scoped(check);
        self.boundaries.pop();
        result
    }

    /// A local that no name reaches.
    pub fn new_local(&mut self, name: &str, ty: Type, span: Span) -> LocalRef {
        self.locals.push(Local { name: name.into(), ty, is_var: false, is_shared: false, is_uncopied: false, span });
        LocalRef(self.locals.len() - 1)
    }

    pub fn declare(&mut self, name: &'a str, ty: Type, span: Span, is_var: bool, is_initialized: bool) -> LocalRef {
        let local = self.new_local(name, ty, span);
        self.locals[local.0].is_var = is_var;
        self.visible.push(Visible {
            name,
            local,
            declared: None,
            is_here: false,
            depth: self.boundaries.len(),
            is_initialized,
        });
        local
    }

    pub fn declare_formal(&mut self, formal: &'a ast::Formal, ty: Type, is_initialized: bool) -> LocalRef {
        let Some(name) = &formal.name else { return self.new_local("", ty, formal.span) };
        if self.visible.len() >= MAX_NAMES {
            self.world
                .complain(self.world[self.method].span, format!("more than {MAX_NAMES} locals are in scope here"));
            return self.new_local("", ty, formal.span);
        }
        if self.visible[self.block_start..].iter().any(|it| it.name == name.text) {
            self.world.complain(name.span, format!("`{}` is declared twice", name.text));
        }
        let (index, local) =
            (self.visible.len(), self.declare(&name.text, ty, name.span, formal.is_var, is_initialized));
        self.visible[index].declared = formal.declared.as_ref().map(|declared| &declared.ty);
        local
    }

    /// Declares the `i` and `j` of `p[i,j]`.
    pub fn components(&mut self, formal: &'a ast::Formal, whole: LocalRef) -> Vec<Stmt> {
        let mut statements = Vec::new();
        for (index, name) in formal.components.iter().enumerate() {
            let whole = self.read(whole, name.span);
            let value = match whole.ty.primitive().and_then(integer_shape) {
                Some(_) if formal.components.len() == 1 => Ok(whole),
                _ => self.apply(whole, &[], &[Expr::scalar(Value::Long(index as i64), name.span)], name.span),
            };
            let mut value = self.or_unsupported(value, name.span);
            if self.is_legacy() && value.ty == LONG {
                value = converted(value, Primitive::Int);
            }
            let local = self.declare(&name.text, value.ty.clone(), name.span, formal.is_var, true);
            statements.push(Stmt::declare(local, value));
        }
        statements
    }

    pub fn temporary(&mut self, value: Expr, prelude: &mut Vec<Stmt>) -> LocalRef {
        let local = self.new_local("", value.ty.clone(), value.span);
        prelude.push(Stmt::declare(local, value));
        local
    }

    /// An expression that gives the present value of `value` however often and late it runs.
    pub fn stable(&mut self, value: Expr, prelude: &mut Vec<Stmt>) -> Expr {
        match value.kind {
            ExprKind::Constant(_) => value,
            ExprKind::Local(local) if !self.locals[local.0].is_var => value,
            _ => {
                let span = value.span;
                let local = self.temporary(value, prelude);
                self.read(local, span)
            }
        }
    }

    /// Enforces the rules about reaching a local from a closure, an async or an `at`.
    pub fn reach(&mut self, visible: Visible, is_write: bool, span: Span) -> Checked<LocalRef> {
        let keeps_vars = self.release().has_only_regions();
        let (local, name) = (&mut self.locals[visible.local.0], visible.name);
        let crossed = &self.boundaries[visible.depth..];
        let declaration = local.span;
        let refuse = |message: String, note: &str| {
            Err(Diagnostic::at(span, message).label(declaration, "declared here").note(note).into())
        };
        if is_write && !local.is_var && visible.is_initialized {
            return refuse(format!("`{name}` is a `val` and cannot be assigned"), "declare it with `var`");
        }
        if !is_write && !local.is_var {
            return Ok(visible.local);
        }
        if crossed.contains(&Boundary::Closure) {
            let action = if local.is_var { "capture the `var`" } else { "initialise" };
            return refuse(format!("a closure cannot {action} `{name}`"), "copy it to a `val`, or keep it in a `Cell`");
        }
        let outermost = crossed.iter().find(|it| matches!(it, Boundary::Async | Boundary::Finish));
        if outermost == Some(&Boundary::Async) {
            let note = "put a `finish` around the async inside the variable's scope, or copy it to a `val`";
            return refuse(format!("this async may outlive the variable `{name}` that it uses"), note);
        }
        let is_in_at = crossed.iter().any(|it| matches!(it, Boundary::At(_)));
        local.is_uncopied |= is_in_at && keeps_vars && local.is_var;
        if (is_write && is_in_at && !local.is_uncopied)
            || place_of(&self.boundaries) != place_of(&self.boundaries[..visible.depth])
        {
            let action = if is_write { "assign" } else { "read the `var`" };
            let note = "`at` works on copies: use a `val`, the value of an `at` expression, or a `GlobalRef`";
            return refuse(format!("the body of an `at` cannot {action} `{name}`"), note);
        }
        local.is_shared |= crossed.contains(&Boundary::Async);
        Ok(visible.local)
    }

    /// The classes around this point, innermost first, each with its instance if there is one.
    pub fn enclosing(&self, span: Span) -> Vec<(ClassRef, Option<Expr>)> {
        let mut instance = self.this(span).ok().filter(|_| self.scope.class() == Some(self.class));
        let step = |class: ClassRef| {
            let outer = instance.clone().zip(self.world[class].outer).and_then(|(inner, field)| {
                Some(Expr::new(ExprKind::Field(Box::new(inner), field), self.world[field].ty.clone()?, span))
            });
            (class, std::mem::replace(&mut instance, outer))
        };
        self.scope.classes().map(step).collect()
    }

    /// `this` or `C.this`.
    pub fn qualified_this(&mut self, path: &[ast::Ident], span: Span) -> Checked<Expr> {
        let Some(last) = path.last() else { return self.this(span) };
        match self.enclosing(span).into_iter().find(|(class, _)| self.world[*class].simple_name == last.text) {
            Some((_, Some(instance))) => Ok(instance),
            _ => error(span, format!("there is no enclosing instance of `{}` here", last.text)),
        }
    }

    pub fn can_see(&self, owner: ClassRef, modifiers: Option<&ast::Modifiers>) -> bool {
        let outermost = |class: ClassRef| self.world[class].scope.classes().last();
        modifiers.is_none_or(|it| !it.is_private) || self.is_library() || outermost(owner) == outermost(self.class)
    }

    pub fn variable(&mut self, name: &ast::Ident) -> Checked<Option<Variable<'a>>> {
        if let Some(visible) = self.visible.iter().rfind(|visible| visible.name == name.text) {
            return Ok(Some(Variable::Local(*visible)));
        }
        if let Some(subject) = self.subject.map(|subject| self.read(subject, name.span))
            && let Some(found) = self.member(&subject.ty.clone(), Some(subject), name, name.span)?
        {
            return Ok(Some(found));
        }
        for (class, instance) in self.enclosing(name.span) {
            if let Some(found) = self.member(&self.world.self_type(class), instance.clone(), name, name.span)? {
                return Ok(Some(found));
            }
            let Some(capture) = self.world[class].captures.iter_mut().rfind(|it| it.name == name.text) else {
                continue;
            };
            capture.is_used = true;
            return match (capture.field, instance) {
                (Some(field), Some(instance)) => {
                    Ok(Some(Variable::Field(instance, field, self.world.field_type(field))))
                }
                _ => error(name.span, format!("a local class can only capture a `val`, not `{}`", name.text)),
            };
        }
        Ok(None)
    }

    /// A visible field or property method of `ty`.
    pub fn member(
        &mut self,
        ty: &Type,
        instance: Option<Expr>,
        name: &ast::Ident,
        span: Span,
    ) -> Checked<Option<Variable<'a>>> {
        let found = self.world.find_field(ty, &name.text);
        let Some((field, owner)) =
            found.filter(|(it, _)| self.can_see(self.world[*it].owner, self.world[*it].modifiers))
        else {
            let method = MethodName::Named(name.text.clone());
            let mut methods = self.world.find_methods(ty, &method);
            methods.retain(|it| it.formals.is_empty());
            let is_property = methods.iter().filter_map(|it| it.method()).any(|it| {
                // Our library may compute what X10's keeps in a field.
                let is_computed = self.world.is_library(self.world[it].owner) && self.world.is_real_field(it);
                is_computed || self.world[it].has(|it| it.is_property)
            });
            return match instance.filter(|_| is_property) {
                Some(instance) => Ok(Some(Variable::Computed(self.call_method(instance, &method, &[], &[], span)?))),
                None => Ok(None),
            };
        };
        if self.world[field].is_script_local() && self.world.constant(field).is_none() {
            let message = format!("`{}` is a variable of the script's statements, and is not in scope here", name.text);
            let note = "methods and classes see a script's constants and its `static val`s; pass others as arguments";
            return Err(Diagnostic::at(span, message).label(self.world[field].span, "declared here").note(note).into());
        }
        match instance {
            Some(instance) if self.world[field].is_static && instance.has_effects() => {
                let value = self.value_of(Variable::Static(field), span)?;
                Ok(Some(Variable::Computed(value.after(vec![instance.into_statement()]))))
            }
            _ if self.world[field].is_static => Ok(Some(Variable::Static(field))),
            Some(_) if self.world[self.world[field].owner].kind == ast::ClassKind::Interface => {
                unsupported("a property declared in the header of an interface")
            }
            Some(instance) => {
                let declared = self.world.field_type(field);
                Ok(Some(Variable::Field(instance, field, self.world.substitution(&owner).apply(&declared))))
            }
            None => error(span, format!("`{}` belongs to an instance, and there is none here", name.text)),
        }
    }

    pub fn value_of(&mut self, variable: Variable, span: Span) -> Checked<Expr> {
        let value = match variable {
            Variable::Local(visible) => return self.reach(visible, false, span).map(|local| self.read(local, span)),
            Variable::Computed(value) => return Ok(value),
            Variable::Static(field) => {
                let value = Expr::new(ExprKind::Static(field), self.world.field_type(field), span);
                self.in_dialect(value, self.world[field].owner, self.world[field].name, 0)
            }
            Variable::Field(object, field, ty) => {
                let value = Expr::new(ExprKind::Field(Box::new(object), field), ty, span);
                self.in_dialect(value, self.world[field].owner, self.world[field].name, 0)
            }
        };
        Ok(value)
    }

    pub fn qualifier(&mut self, expr: &'a ast::Expr) -> Checked<Qualifier<'a>> {
        match &expr.kind {
            ast::ExprKind::Name(name) => match self.variable(name)? {
                Some(variable) => self.value_of(variable, expr.span).map(Qualifier::Value),
                None => self.world.meaning(&self.scope, name, None).map(Qualifier::Name),
            },
            ast::ExprKind::Field { target, name } => {
                let target = deeper(|| self.qualifier(target))?;
                match self.select(target, name, expr.span)? {
                    Ok(variable) => self.value_of(variable, expr.span).map(Qualifier::Value),
                    Err(meaning) => Ok(Qualifier::Name(meaning)),
                }
            }
            ast::ExprKind::Super(path) => {
                let this = self.qualified_this(path, expr.span)?;
                let ty = self.world.superclass(&this.ty).unwrap_or_else(|| self.world.any());
                Ok(Qualifier::Super(Expr { ty, ..this }))
            }
            ast::ExprKind::Type(ty) => {
                let alias = TypeName::Alias(self.world.resolve(&self.scope, ty));
                Ok(Qualifier::Name(Meaning::Types(vec![alias])))
            }
            _ => Ok(Qualifier::Value(self.value(expr))),
        }
    }

    /// `target.name`, as a variable or else as the name of a type or package.
    pub fn select(
        &mut self,
        target: Qualifier<'a>,
        name: &ast::Ident,
        span: Span,
    ) -> Checked<Result<Variable<'a>, Meaning<'a>>> {
        let (ty, instance) = match target {
            Qualifier::Value(value) | Qualifier::Super(value) => (value.ty.clone(), Some(value)),
            Qualifier::Name(package @ Meaning::Package(_)) => {
                return self.world.meaning_within(&self.scope, package, name).map(Err);
            }
            Qualifier::Name(Meaning::Types(names)) => {
                let ty = self.world.qualifier_type(&self.scope, names.clone(), span)?;
                if self.world.find_field(&ty, &name.text).is_none()
                    && let Ok(nested) = self.world.meaning_within(&self.scope, Meaning::Types(names), name)
                {
                    return Ok(Err(nested));
                }
                (ty, None)
            }
        };
        if let Type::Unknown(feature) = ty {
            return unsupported(feature);
        }
        match self.member(&ty, instance, name, span)? {
            Some(variable) => {
                self.world.date_member(&ty, &name.text, name.span);
                Ok(Ok(variable))
            }
            None => match self.world.find_field(&ty, &name.text) {
                Some((field, owner)) if !self.world.is_library(self.world[field].owner) => {
                    error(name.span, format!("`{}` is private to `{}`", name.text, self.world.show(&owner)))
                }
                _ => Err(self.world.missing_member(&ty, &name.text, "field", name.span)),
            },
        }
    }

    /// The variable that a name or a field selection stands for.
    pub fn place(&mut self, expr: &'a ast::Expr) -> Checked<Variable<'a>> {
        let found = match &expr.kind {
            ast::ExprKind::Name(name) => self.variable(name)?.ok_or(Meaning::Package(name.text.clone())),
            ast::ExprKind::Field { target, name } => {
                let target = self.qualifier(target)?;
                self.select(target, name, expr.span)?
            }
            _ => return error(expr.span, "this is not a variable"),
        };
        found.map_err(|meaning| self.not_a_value(meaning, expr.span))
    }

    /// Why a name that was wanted as a value, or as the class before a dot, is neither.
    pub fn not_a_value(&mut self, meaning: Meaning, span: Span) -> Problem {
        let Meaning::Package(path) = meaning else {
            return Diagnostic::at(span, "this is a type, not a value").into();
        };
        let first = path.split('.').next().unwrap_or_default();
        if matches!(first, "x10" | "java") {
            if self.world.is_unknown_to_us(&self.scope, &path) {
                return Problem::Unsupported(path.into());
            }
            let class = path.split_inclusive('.').scan(false, |is_past, part| {
                (!std::mem::replace(is_past, part.starts_with(char::is_uppercase))).then_some(part)
            });
            let class = class.collect::<String>().trim_end_matches('.').to_owned();
            return self.world.absent_class(
                &self.scope,
                &class,
                Diagnostic::at(span, format!("cannot find `{class}`")),
            );
        }
        let span = Span { end: span.end.min(span.start + first.len() as u32), ..span };
        self.unknown_name(first, span)
    }

    pub fn unknown_name(&mut self, name: &str, span: Span) -> Problem {
        let subject = self.subject.map(|subject| self.locals[subject.0].ty.clone());
        let around: Vec<Type> = self.scope.classes().map(|class| self.world.self_type(class)).chain(subject).collect();
        for key in [name.into(), format!(".{name}")] {
            if let Some(gap) = around.iter().find_map(|ty| self.world.library_gap(ty, &key)) {
                return gap;
            }
        }
        if let Err(problem) = require_known(&around) {
            return problem;
        }
        match self.world.foreign_import(&self.scope).filter(|_| name.starts_with(char::is_uppercase)) {
            Some(package) => Problem::Unsupported(format!("{name}, which may come from {package}").into()),
            None => {
                let error = Diagnostic::at(span, format!("cannot find `{name}`"));
                match around.iter().find(|ty| !self.world.releases_with(ty, name).is_empty()) {
                    Some(ty) => self.world.dated_member(error, ty, name),
                    None => self.world.absent_class(&self.scope, name, error),
                }
            }
        }
    }
}
