//! Resolves and types one body.
//!
//! An expression that is wrong or that we cannot model becomes `ExprKind::Unsupported`, with an
//! unknown type that silences further complaints about it.

mod assignments;
mod calls;
mod concurrency;
mod constraints;
mod conversions;
mod creation;
mod defines;
mod expressions;
mod flow;
mod legacy;
mod loops;
mod natives;
mod operators;
mod overloads;
mod statements;
mod variables;

pub use operators::{primitive_binary, primitive_prefix};

use super::tree::{Body, Expr, ExprKind, Local, LocalRef, Node, Stmt, StmtKind};
use super::types::{ClassRef, FieldRef, MethodRef, Type};
use super::world::{BodyChecker, Checked, Scope, Source, World, error, unsupported};
use crate::source::Span;
use crate::vm::bytecode::BinaryOp;
use crate::x10::release::Release;
use crate::x10::syntax::ast;
use statements::Target;
use variables::{Boundary, Visible};

struct Checker<'w, 'a> {
    world: &'w mut World<'a>,
    method: MethodRef,
    class: ClassRef,
    scope: Scope<'a>,
    locals: Vec<Local>,
    this: Option<LocalRef>,
    visible: Vec<Visible<'a>>,
    /// Where the innermost block's locals start among the visible ones.
    block_start: usize,
    /// The constructs around the current point that limit the use of locals, outermost first.
    boundaries: Vec<Boundary>,
    targets: Vec<Target<'a>>,
    labels: usize,
    returns: Returns<'a>,
    /// What `offer` takes here, with its text if a method declares it.
    offers: Option<(Type, Option<&'a ast::Type>)>,
    /// `self`, inside a constraint.
    subject: Option<LocalRef>,
    /// The clocks of the async that is the whole body of the `at` being checked.
    early_clocks: Option<Vec<Expr>>,
}

/// The result of the innermost method, closure or `at` expression.
#[derive(Default)]
struct Returns<'a> {
    syntax: Option<&'a ast::Declared>,
    declared: Option<Type>,
    seen: Option<Type>,
    /// The number of boundaries around that body.
    depth: usize,
}

pub const BODIES: BodyChecker = BodyChecker { check: body, gives_value: flow::gives_value };

/// Checks a method, and settles its result type.
fn body(world: &mut World, method: MethodRef) -> Body {
    let (class, scope, span) = (world[method].owner, world[method].scope.clone(), world[method].span);
    let declared = world.declared_result(method);
    world[method].result = declared.clone();
    let mut checker = Checker {
        world,
        method,
        class,
        scope,
        locals: Vec::new(),
        this: None,
        visible: Vec::new(),
        block_start: 0,
        boundaries: Vec::new(),
        targets: Vec::new(),
        labels: 0,
        returns: Returns { declared, ..Returns::default() },
        offers: None,
        subject: None,
        early_clocks: None,
    };
    if !checker.world[method].is_static {
        checker.this = Some(checker.new_local("this", checker.world.self_type(class), span));
    }
    let mut parameters = Vec::from_iter(checker.this);
    let block = match checker.world[method].source {
        Source::Declared(syntax) => checker.declared_method(syntax, &mut parameters),
        Source::DefaultConstructor => checker.default_constructor(&mut parameters),
        Source::Initializer(field, value) => checker.initializer(field, value),
        Source::Bridge => checker.bridge(&mut parameters),
        Source::Script(statements) => Ok(checker.script(statements, &mut parameters)),
    };
    let block = checker.statement_or_unsupported(block, span);
    checker.world[method].result = Some(checker.returns.result());
    let body = Body { locals: checker.locals, parameters, block };
    if !world.is_library(class) {
        flow::check_assignments(world, &body);
    }
    body
}

impl Returns<'_> {
    fn result(&self) -> Type {
        self.declared.clone().or(self.seen.clone()).unwrap_or(Type::Void)
    }
}

impl<'a> Checker<'_, 'a> {
    fn is_library(&self) -> bool {
        self.world.is_library(self.class)
    }

    fn is_legacy(&self) -> bool {
        self.release().counts_in_ints()
    }

    fn release(&self) -> Release {
        self.world.file(self.scope.file()).release
    }

    fn or_unsupported(&mut self, expr: Checked<Expr>, span: Span) -> Expr {
        expr.unwrap_or_else(|problem| Expr::unsupported(self.world.report(problem), span))
    }

    fn statement_or_unsupported(&mut self, statement: Checked<Stmt>, span: Span) -> Stmt {
        statement.unwrap_or_else(|problem| Expr::unsupported(self.world.report(problem), span).into_statement())
    }

    fn declared_method(&mut self, syntax: &'a ast::Method, parameters: &mut Vec<LocalRef>) -> Checked<Stmt> {
        let formals = self.world.formals(self.method);
        let mut statements = self.parameters(&syntax.formals, &formals, parameters);
        self.returns.syntax = syntax.result.as_ref();
        self.offers = syntax.offers.as_ref().map(|ty| (self.world.resolve(&self.scope, ty), Some(ty)));
        let name = || format!("{}.{}", self.world[self.class].name, super::world::spell(&syntax.name));
        let is_native = syntax.modifiers.is_native || natives::is_replaced(&syntax.modifiers.annotations);
        let block = match &syntax.body {
            Some(block) if !is_native => block,
            _ => {
                let feature = format!("the {} method {}", if is_native { "native" } else { "abstract" }, name());
                self.returns.seen = Some(Type::Unknown(feature.as_str().into()));
                return unsupported(feature);
            }
        };
        statements.extend(self.native_fallback(&syntax.modifiers.annotations, syntax.name_span));
        statements.extend(self.entry_checks(
            &syntax.formals,
            &parameters[parameters.len() - formals.len()..],
            &syntax.guard,
        ));
        let body = if self.world[self.method].is_constructor() {
            self.constructor_body(block)
        } else {
            self.function_body(block, syntax.name_span)
        };
        statements.push(match syntax.modifiers.is_atomic {
            true => {
                Stmt::new(StmtKind::Atomic { is_primitive: false, guard: None, body: body.into() }, syntax.name_span)
            }
            false => body,
        });
        self.check_bound(syntax.result.as_ref(), &self.returns.result(), syntax.name_span);
        Ok(Stmt::block(statements, block.span))
    }

    /// Declares the parameters, and gives the statements that take them apart.
    fn parameters(&mut self, formals: &'a [ast::Formal], types: &[Type], parameters: &mut Vec<LocalRef>) -> Vec<Stmt> {
        let mut statements = Vec::new();
        for (formal, ty) in formals.iter().zip(types) {
            let local = self.declare_formal(formal, ty.clone(), true);
            parameters.push(local);
            statements.extend(self.components(formal, local));
        }
        statements
    }

    /// The body of a method, closure or `at` expression, whose last expression is returned.
    fn function_body(&mut self, block: &'a ast::Block, span: Span) -> Stmt {
        let body = self.scoped(|checker| {
            let mut statements = checker.statements(&block.statements);
            if let Some(result) = &block.result {
                let value = checker.effect_or_value(result);
                let is_void = value.ty == Type::Void && checker.returns.declared.is_none();
                statements.push(match is_void || checker.returns.declared == Some(Type::Void) {
                    true => value.into_statement(),
                    false => checker.return_value(value, result.span),
                });
            }
            Stmt::block(statements, block.span)
        });
        let result = self.returns.result();
        if !matches!(result, Type::Void | Type::Unknown(_)) && flow::can_complete(self.world, &body) {
            self.world.complain(span, format!("this can end without returning its {}", self.world.show(&result)));
        }
        body
    }

    fn return_value(&mut self, value: Expr, span: Span) -> Stmt {
        let value = match self.returns.declared.clone() {
            Some(ty) => {
                let value = self.coerce(value, &ty);
                self.constrained(value, self.returns.syntax.map(|declared| &declared.ty))
            }
            None => {
                let value = self.require_value(value);
                let seen = self.returns.seen.take().map_or(value.ty.clone(), |seen| self.world.join(&seen, &value.ty));
                if self.returns.depth == 0 {
                    // A recursive call further down takes this for the result.
                    self.world[self.method].result = Some(seen.clone());
                }
                self.returns.seen = Some(seen);
                value
            }
        };
        Stmt::new(StmtKind::Return(Some(value)), span)
    }

    /// Checks a closure or an `at` body, which has a result of its own.
    fn nested_body<T>(
        &mut self,
        boundary: Boundary,
        declared: Option<Type>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Type) {
        let inner = Returns { syntax: None, declared, seen: None, depth: self.boundaries.len() + 1 };
        let outer = std::mem::replace(&mut self.returns, inner);
        let body = self.within(boundary, check);
        (body, std::mem::replace(&mut self.returns, outer).result())
    }

    /// `<: T` only bounds an inferred type.
    fn check_bound(&mut self, declared: Option<&'a ast::Declared>, ty: &Type, span: Span) {
        let Some(declared) = declared.filter(|declared| declared.is_bound) else { return };
        let bound = self.world.resolve(&self.scope, &declared.ty);
        if !self.world.is_subtype(ty, &bound) && ty.unknown().or(bound.unknown()).is_none() {
            self.world.complain(span, format!("expected {}, found {}", self.world.show(&bound), self.world.show(ty)));
        }
    }

    fn initializer(&mut self, field: FieldRef, value: &'a ast::Expr) -> Checked<Stmt> {
        let checked = self.value(value);
        let checked = match self.returns.declared.clone() {
            Some(ty) => self.coerce(checked, &ty),
            None => checked,
        };
        let entry = &self.world[field];
        let checked = match entry.is_static || entry.initializer != Some(self.method) {
            true => checked,
            false => self.settable(entry.name, entry.span, checked),
        };
        let checked = if self.returns.declared.is_some() { self.constrained_by_field(checked, field) } else { checked };
        let statement = self.return_value(checked, value.span);
        self.check_bound(self.world[field].declared, &self.returns.result(), value.span);
        if self.world[field].is_script_local() {
            // If it is no constant after all, it is checked again as a statement of the script.
            self.world.retract_errors(value.span);
        }
        Ok(statement)
    }

    fn script(&mut self, statements: &'a [ast::Stmt], parameters: &mut Vec<LocalRef>) -> Stmt {
        let (ty, span) = (self.world.formals(self.method)[0].clone(), self.world[self.method].span);
        parameters.push(self.declare("args", ty, span, false, true));
        self.block_start = self.visible.len();
        // The hidden finish around `main` lets asyncs share the script's top-level variables.
        let mut checked = Vec::new();
        for statement in statements {
            match &statement.kind {
                _ if self.is_dropped(statement) => {}
                ast::StmtKind::Locals(locals) => {
                    let constants: Vec<_> = locals.iter().map(|local| self.script_constant(local)).collect();
                    let variables: Vec<_> =
                        locals.iter().zip(&constants).filter(|it| it.1.is_none()).map(|it| it.0).collect();
                    checked.extend(constants.into_iter().flatten().filter_map(|field| self.early_read(field)));
                    checked.extend(self.locals(statement, variables.into_iter()));
                }
                ast::StmtKind::Class(_) | ast::StmtKind::TypeDef(_) => self.statement_into(statement, &mut checked),
                _ => checked.push(self.within(Boundary::Finish, |checker| checker.statement(statement))),
            }
        }
        Stmt::block(checked, span)
    }

    fn script_constant(&mut self, local: &ast::Local) -> Option<FieldRef> {
        let name = local.formal.name.as_ref()?;
        let (field, _) = self.world.find_field(&self.world.self_type(self.class), &name.text)?;
        let is_constant = self.world[field].span == name.span && self.world.constant(field).is_some();
        (is_constant && !self.visible.iter().any(|visible| visible.name == name.text)).then_some(field)
    }

    /// With other values from `-D`, a constant that branches or divides may have work to do, or fail.
    /// That must happen where it is declared.
    fn early_read(&mut self, field: FieldRef) -> Option<Stmt> {
        let body = self.world.body(self.world[field].initializer?)?;
        let depends_on_values = Node::Stmt(&body.block).any(&mut |node| {
            let Node::Expr(Expr { kind, .. }) = node else { return false };
            matches!(kind, ExprKind::Conditional(..) | ExprKind::Binary(BinaryOp::Div | BinaryOp::Rem, ..))
        });
        let (ty, span) = (self.world.field_type(field), self.world[field].span);
        let read = Expr::new(ExprKind::Static(field), ty.clone(), span);
        depends_on_values.then(|| Stmt::block(vec![Stmt::declare(self.new_local("", ty, span), read)], span))
    }

    fn this(&self, span: Span) -> Checked<Expr> {
        match self.this {
            Some(this) => Ok(self.read(this, span)),
            None => error(span, "there is no `this` in a static member"),
        }
    }

    fn read(&self, local: LocalRef, span: Span) -> Expr {
        Expr::new(ExprKind::Local(local), self.locals[local.0].ty.clone(), span)
    }

    /// Calls a static method of `x10.compiler.Support`.
    fn support(&mut self, name: &str, arguments: Vec<Expr>, span: Span) -> Expr {
        let support = self.world.library_type("x10.compiler.Support");
        let call = self.call_static(&support, &ast::MethodName::Named(name.into()), &[], &arguments, span);
        self.or_unsupported(call, span)
    }
}
