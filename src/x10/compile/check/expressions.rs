//! The forms of expression.

use super::Checker;
use super::flow::gives_value;
use super::variables::Boundary;
use crate::source::Span;
use crate::vm::bytecode::{Primitive, Value};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Closure, Constant, Expr, ExprKind, Stmt, TypeTest};
use crate::x10::compile::types::{BOOLEAN, Type, fits, number, widens};
use crate::x10::compile::world::{Checked, error, is_constrained, require_known, unsupported};
use crate::x10::syntax::ast::{self, BinaryOperator, IntegerSuffix, Literal};
use std::rc::Rc;

impl<'a> Checker<'_, 'a> {
    pub fn value(&mut self, expr: &'a ast::Expr) -> Expr {
        let checked = self.effect_or_value(expr);
        self.require_value(checked)
    }

    pub fn values(&mut self, exprs: &'a [ast::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub fn value_as(&mut self, expr: &'a ast::Expr, ty: &Type) -> Expr {
        let value = self.value(expr);
        self.coerce(value, ty)
    }

    pub fn require_value(&mut self, expr: Expr) -> Expr {
        match expr.ty {
            Type::Void => self.or_unsupported(error(expr.span, "this has no value"), expr.span),
            // A guard such as `T == Long` lets a T be used as a Long.
            Type::Parameter(_) => {
                let bound = self.world.bounds.iter().find(|(sub, sup)| *sub == expr.ty && sup.primitive().is_some());
                Expr { ty: bound.map_or(&expr.ty, |(_, sup)| sup).clone(), ..expr }
            }
            _ => expr,
        }
    }

    /// An expression whose type may be `void`.
    pub fn effect_or_value(&mut self, expr: &'a ast::Expr) -> Expr {
        let checked = deeper(|| self.expression(expr)).and_then(|checked| match checked.ty.clone().limited() {
            Type::Unknown(feature) if !matches!(checked.ty, Type::Unknown(_)) => unsupported(feature),
            _ => Ok(checked),
        });
        self.or_unsupported(checked, expr.span)
    }

    /// An expression whose value is not used.
    pub fn effect(&mut self, expr: &'a ast::Expr) -> Stmt {
        let checked = match &expr.kind {
            ast::ExprKind::Step { operator, target, .. } => self.step(*operator, true, target, expr.span),
            _ => Ok(self.effect_or_value(expr)),
        };
        self.or_unsupported(checked, expr.span).into_statement()
    }

    fn expression(&mut self, expr: &'a ast::Expr) -> Checked<Expr> {
        use ast::ExprKind as Syntax;
        let span = expr.span;
        let type_test = |test| Ok(Expr::new(ExprKind::TypeTest(test), BOOLEAN, span));
        match &expr.kind {
            Syntax::Literal(literal) => self.literal(literal, span),
            Syntax::Name(_) | Syntax::Field { .. } => {
                let variable = self.place(expr)?;
                self.value_of(variable, span)
            }
            Syntax::Here => Ok(self.support("currentPlace", Vec::new(), span)),
            Syntax::SelfValue => match self.subject {
                Some(subject) => Ok(self.read(subject, span)),
                None => error(span, "`self` has a meaning only in a constraint"),
            },
            Syntax::This(path) => self.qualified_this(path, span),
            Syntax::Super(_) => error(span, "`super` must be followed by a member"),
            Syntax::Type(_) => error(span, "this is a type, not a value"),
            Syntax::Call { callee, type_arguments, arguments } => self.call(callee, type_arguments, arguments, span),
            Syntax::OperatorCall { target, name, type_arguments, arguments } => {
                self.operator_call(target.as_deref(), name, type_arguments, arguments, span)
            }
            Syntax::New(new) => self.new_object(new, span),
            Syntax::Rail(elements) => self.rail_literal(elements, span),
            Syntax::Prefix { operator, operand } => {
                let operand = self.value(operand);
                self.prefix(*operator, operand, span)
            }
            Syntax::Step { operator, is_prefix, target } => self.step(*operator, *is_prefix, target, span),
            Syntax::Binary { operator, left, right } => {
                if matches!(operator, BinaryOperator::Equal | BinaryOperator::NotEqual)
                    && let Some((left, right)) = self.compared_types(left, right)
                {
                    let down = type_test(TypeTest::Subtype(left.clone(), right.clone()))?;
                    let same = down.and(type_test(TypeTest::Subtype(right, left))?, span);
                    return Ok(if *operator == BinaryOperator::Equal { same } else { same.negated() });
                }
                let (left, right) = (self.value(left), self.value(right));
                self.binary(*operator, left, right, span)
            }
            Syntax::Assign { operator, target, value } => self.assign(*operator, target, value, span),
            Syntax::Conditional { condition, then, otherwise } => {
                Ok(self.conditional(condition, then, otherwise, span))
            }
            Syntax::Cast { operand, ty } => self.constrained_cast(operand, ty, span),
            Syntax::InstanceOf { operand, ty } => self.instance_of(operand, ty, span),
            Syntax::Closure(closure) => Ok(self.closure(closure, span)),
            Syntax::At { place, body, head } => {
                let place = self.value(place);
                let declared = (!gives_value(body)).then_some(Type::Void);
                Ok(self.at(place, declared, *head, |checker| checker.function_body(body, *head)))
            }
            Syntax::Collect { reducer, body, head } => self.collect(reducer, body, *head),
            Syntax::Subtype { sub, sup } => type_test(TypeTest::Subtype(self.known_type(sub)?, self.tested_type(sup)?)),
            // Only a constraint can deny a type its zero.
            Syntax::HasZero(ty) => self.tested_type(ty).map(|_| Expr::boolean(true, span)),
            Syntax::IsRef(ty) => type_test(TypeTest::IsRef(self.known_type(ty)?)),
        }
    }

    fn compared_types(&mut self, left: &'a ast::Expr, right: &'a ast::Expr) -> Option<(Type, Type)> {
        let mut as_type = |side: &'a ast::Expr| match &side.kind {
            ast::ExprKind::Name(name) if matches!(self.variable(name), Ok(None)) => {
                self.world.expression_as_type(&self.scope, side)
            }
            _ => None,
        };
        as_type(left)
            .and_then(|left| Some((left, as_type(right)?)))
            .or_else(|| self.world.compared_types(&self.scope, left, right))
    }

    fn tested_type(&mut self, syntax: &'a ast::Type) -> Checked<Type> {
        if is_constrained(syntax) {
            unsupported("a test between types that have constraints")
        } else {
            self.known_type(syntax)
        }
    }

    pub fn known_type(&mut self, syntax: &'a ast::Type) -> Checked<Type> {
        let ty = self.world.resolve_value_type(&self.scope, syntax);
        require_known([&ty]).map(|()| ty)
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> Checked<Expr> {
        let value = match *literal {
            Literal::Null => Value::Null,
            Literal::Boolean(value) => Value::Boolean(value),
            Literal::Float(value) => Value::Float(value),
            Literal::Double(value) => Value::Double(value),
            Literal::Char(value) => Value::Char(value),
            Literal::String(ref text) => return Ok(self.text(text.clone(), span)),
            Literal::Integer { value, suffix } => {
                let is_bit_pattern = self.world.sources.text(span).trim_start_matches(['-', '(', ' ']).starts_with('0');
                let is_narrow = fits(Primitive::Int, value) || (is_bit_pattern && fits(Primitive::UInt, value));
                let primitive = match suffix {
                    IntegerSuffix::None if self.is_legacy() && is_narrow => Primitive::Int,
                    IntegerSuffix::Unsigned if self.is_legacy() && fits(Primitive::UInt, value) => Primitive::UInt,
                    IntegerSuffix::None | IntegerSuffix::Long => Primitive::Long,
                    IntegerSuffix::Unsigned | IntegerSuffix::ULong => Primitive::ULong,
                    IntegerSuffix::Byte => Primitive::Byte,
                    IntegerSuffix::Short => Primitive::Short,
                    IntegerSuffix::Int => Primitive::Int,
                    IntegerSuffix::UByte => Primitive::UByte,
                    IntegerSuffix::UShort => Primitive::UShort,
                    IntegerSuffix::UInt => Primitive::UInt,
                };
                number(primitive, value)
            }
        };
        Ok(Expr::scalar(value, span))
    }

    pub fn text(&mut self, text: Vec<u16>, span: Span) -> Expr {
        Expr::new(ExprKind::Constant(Constant::Text(text)), self.world.string(), span)
    }

    fn rail_literal(&mut self, elements: &'a [ast::Expr], span: Span) -> Checked<Expr> {
        let elements = self.values(elements);
        require_known(elements.iter().map(|element| &element.ty))?;
        let joined = elements.iter().map(|it| it.ty.clone()).reduce(|one, other| self.world.join(&one, &other));
        let element = joined.filter(|ty| *ty != Type::Null).unwrap_or_else(|| self.world.any());
        let rail = Expr::new(ExprKind::Rail(elements), self.world.rail_of(element), span);
        Ok(if self.is_legacy() { self.as_old_array(rail) } else { rail })
    }

    fn conditional(
        &mut self,
        condition: &'a ast::Expr,
        then: &'a ast::Expr,
        otherwise: &'a ast::Expr,
        span: Span,
    ) -> Expr {
        let condition = self.value_as(condition, &BOOLEAN);
        let (then, otherwise) = (self.effect_or_value(then), self.effect_or_value(otherwise));
        let ty = match (&then.ty, &otherwise.ty) {
            (Type::Void, Type::Void) => return condition.choose(then, otherwise, Type::Void, span),
            (Type::Primitive(one), Type::Primitive(other)) if widens(*one, *other) => otherwise.ty.clone(),
            (Type::Primitive(one), Type::Primitive(other)) if widens(*other, *one) => then.ty.clone(),
            (one, other) => self.world.join(one, other),
        };
        let (then, otherwise) = (self.coerce(then, &ty), self.coerce(otherwise, &ty));
        condition.choose(then, otherwise, ty, span)
    }

    fn closure(&mut self, syntax: &'a ast::Closure, span: Span) -> Expr {
        let formals: Rc<[Type]> = syntax.formals.iter().map(|it| self.world.resolve_formal(&self.scope, it)).collect();
        let declared = syntax.result.as_ref().filter(|declared| !declared.is_bound);
        let declared = declared.map(|declared| self.world.resolve(&self.scope, &declared.ty));
        let declared = declared.or((!gives_value(&syntax.body)).then_some(Type::Void));
        let outer_bounds = self.world.bounds.len();
        let bounds = self.world.bounds_in(&self.scope, &syntax.guard);
        self.world.bounds.extend(bounds);
        let mut parameters = Vec::new();
        let (body, result) = self.nested_body(Boundary::Closure, declared, |checker| {
            checker.returns.syntax = syntax.result.as_ref();
            let mut statements = checker.parameters(&syntax.formals, &formals, &mut parameters);
            statements.extend(checker.entry_checks(&syntax.formals, &parameters, &syntax.guard));
            statements.push(checker.function_body(&syntax.body, span));
            Stmt::block(statements, span)
        });
        self.world.bounds.truncate(outer_bounds);
        self.check_bound(syntax.result.as_ref(), &result, span);
        Expr::new(
            ExprKind::Closure(Rc::new(Closure { parameters, body })),
            Type::Function(formals, Rc::new(result)),
            span,
        )
    }
}
