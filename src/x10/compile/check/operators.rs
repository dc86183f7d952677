//! Prefix and binary operators, built in or user-defined.

use super::Checker;
use super::conversions::converted;
use super::overloads::Chosen;
use crate::source::Span;
use crate::vm::bytecode::{BinaryOp, Primitive, UnaryOp};
use crate::x10::compile::tree::{Expr, ExprKind};
use crate::x10::compile::types::{BOOLEAN, Type, integer_shape, is_numeric, widens};
use crate::x10::compile::world::{Checked, TypeName, error, require_known};
use crate::x10::syntax::ast::{BinaryOperator, MethodName, PrefixOperator};

/// The type to which both operands convert.
fn common(one: Primitive, other: Primitive) -> Option<Primitive> {
    if widens(one, other) { Some(other) } else { widens(other, one).then_some(one) }
}

fn instruction(operator: BinaryOperator) -> Option<BinaryOp> {
    Some(match operator {
        BinaryOperator::Add => BinaryOp::Add,
        BinaryOperator::Sub => BinaryOp::Sub,
        BinaryOperator::Mul => BinaryOp::Mul,
        BinaryOperator::Div => BinaryOp::Div,
        BinaryOperator::Rem => BinaryOp::Rem,
        BinaryOperator::And => BinaryOp::And,
        BinaryOperator::Or => BinaryOp::Or,
        BinaryOperator::Xor => BinaryOp::Xor,
        BinaryOperator::Shl => BinaryOp::Shl,
        BinaryOperator::Shr => BinaryOp::Shr,
        BinaryOperator::UnsignedShr => BinaryOp::UnsignedShr,
        BinaryOperator::Less => BinaryOp::Less,
        BinaryOperator::LessEqual => BinaryOp::LessEqual,
        BinaryOperator::Greater => BinaryOp::Greater,
        BinaryOperator::GreaterEqual => BinaryOp::GreaterEqual,
        _ => return None,
    })
}

/// A built-in operator on two primitives. Gives the operands back if there is none for them.
pub fn primitive_binary(operator: BinaryOperator, left: Expr, right: Expr, span: Span) -> Result<Expr, Box<[Expr; 2]>> {
    use {BinaryOp::*, Primitive::*};
    let plan = || {
        let (op, one, other) = (instruction(operator)?, left.ty.primitive()?, right.ty.primitive()?);
        let shapes = (integer_shape(one), integer_shape(other));
        let (operands, result) = match (op, one, other) {
            (Shl | Shr | UnsignedShr, ..) => return shapes.0.and(shapes.1).map(|_| (op, one, other, one)),
            (Sub, Char, Char) => (Int, Int),
            (Add | Sub, Char, offset) | (Add, offset, Char) if widens(offset, Int) => (Int, Char),
            (Add | Sub | Mul | Div | Rem, ..) => common(one, other).filter(|&it| is_numeric(it)).map(|it| (it, it))?,
            (And | Or | Xor, Boolean, Boolean) => (Boolean, Boolean),
            (And | Or | Xor, ..) => {
                let (is_signed, _) = (shapes.0?.1, shapes.1?);
                let common = common(one, other).unwrap_or(if is_signed { other } else { one });
                (common, common)
            }
            (Less | LessEqual | Greater | GreaterEqual, ..) => {
                (common(one, other).filter(|&it| it != Boolean)?, Boolean)
            }
        };
        Some((op, operands, operands, result))
    };
    let Some((op, one, other, result)) = plan() else { return Err(Box::new([left, right])) };
    let ty = if result == Boolean { BOOLEAN } else { Type::Primitive(one) };
    let kind = ExprKind::Binary(op, Box::new(converted(left, one)), Box::new(converted(right, other)));
    Ok(converted(Expr::new(kind, ty, span), result))
}

pub fn primitive_prefix(operator: PrefixOperator, operand: &Expr, span: Span) -> Option<Expr> {
    let primitive = operand.ty.primitive()?;
    let op = match operator {
        PrefixOperator::Plus if is_numeric(primitive) => return Some(operand.clone()),
        PrefixOperator::Minus if is_numeric(primitive) => UnaryOp::Negate,
        PrefixOperator::Not if primitive == Primitive::Boolean => UnaryOp::Not,
        PrefixOperator::Tilde if integer_shape(primitive).is_some() => UnaryOp::Not,
        _ => return None,
    };
    Some(Expr::new(ExprKind::Unary(op, Box::new(operand.clone())), operand.ty.clone(), span))
}

impl Checker<'_, '_> {
    pub fn prefix(&mut self, operator: PrefixOperator, operand: Expr, span: Span) -> Checked<Expr> {
        if let Some(value) = primitive_prefix(operator, &operand, span) {
            return Ok(value);
        }
        let (name, ty) = (MethodName::Prefix(operator), operand.ty.clone());
        if let Some(chosen) = self.operator_of(&ty, &name, &[], span)? {
            return self.invoke(chosen, Some(operand), &[], span);
        }
        let operands = [operand];
        if let Some(chosen) = self.operator_of(&ty, &name, &operands, span)? {
            return self.invoke(chosen, None, &operands, span);
        }
        match self.world.missing_overload(&ty, &name, 0).filter(|_| ty.primitive().is_none()) {
            Some(gap) => Err(gap),
            None => error(span, format!("{} has no prefix operator `{}`", self.world.show(&ty), operator.symbol())),
        }
    }

    fn operator_of(&mut self, ty: &Type, name: &MethodName, arguments: &[Expr], span: Span) -> Checked<Option<Chosen>> {
        let candidates = self.world.find_methods(ty, name);
        self.choose(&candidates, &[], arguments, span)
    }

    pub fn binary(&mut self, operator: BinaryOperator, left: Expr, right: Expr, span: Span) -> Checked<Expr> {
        let is_logical = left.ty == BOOLEAN && (right.ty == BOOLEAN || matches!(right.ty, Type::Unknown(_)));
        match operator {
            BinaryOperator::Equal => return self.equality(left, right, span),
            BinaryOperator::NotEqual => return Ok(self.equality(left, right, span)?.negated()),
            BinaryOperator::AndAlso if is_logical => return Ok(left.and(right, span)),
            BinaryOperator::OrElse if is_logical => return Ok(left.or(right, span)),
            _ => {}
        }
        let (left, right) = self.old_operands(operator, left, right);
        let operands = match primitive_binary(operator, left, right, span) {
            Ok(value) => return Ok(value),
            Err(operands) => *operands,
        };
        let types = [operands[0].ty.clone(), operands[1].ty.clone()];
        if let (BinaryOperator::Range, [Type::Primitive(one), Type::Primitive(other)]) = (operator, &types) {
            for (bound, class) in [(Primitive::Int, "x10.lang.IntRange"), (Primitive::Long, "x10.lang.LongRange")] {
                let widest = if self.release().has_only_regions() { Primitive::Long } else { bound };
                if widens(*one, widest) && widens(*other, widest) {
                    let range = TypeName::Class(self.world.library_class(class));
                    let range = self.construct(&range, &[], None, &operands.map(|it| converted(it, bound)), span)?;
                    return if self.release().has_only_regions() { self.as_region(range) } else { Ok(range) };
                }
            }
        }
        let string = self.world.string();
        let is_concatenation = operator == BinaryOperator::Add && types.contains(&string);
        let has_own = |ty: &Type| ty.primitive().is_none() && *ty != string;
        if types.iter().any(has_own) || !is_concatenation && types.contains(&string) {
            require_known(types.iter().filter(|ty| matches!(ty, Type::Unknown(_))))?;
            if let Some(value) = self.user_binary(operator, &operands, is_concatenation, span)? {
                return Ok(value);
            }
        }
        if is_concatenation {
            let [left, right] = operands;
            return Ok(Expr::new(ExprKind::Concat(Box::new(left), Box::new(right)), string, span));
        }
        require_known(&types)?;
        for (ty, name) in types.iter().zip([MethodName::Binary(operator), MethodName::InverseBinary(operator)]) {
            for (name, count) in [(name, 1), (MethodName::Binary(operator), 2)].iter().filter(|_| has_own(ty)) {
                self.world.missing_overload(ty, name, *count).map_or(Ok(()), Err)?;
            }
        }
        self.cannot(span, &format!("there is no `{}` for", operator.symbol()), &types[0], "and", &types[1])
    }

    /// Tries `left op (right)`, `(left) op this`, and the static operators of both classes.
    fn user_binary(
        &mut self,
        operator: BinaryOperator,
        operands: &[Expr; 2],
        is_concatenation: bool,
        span: Span,
    ) -> Checked<Option<Expr>> {
        let [left, right] = operands;
        let (direct, inverse) = (MethodName::Binary(operator), MethodName::InverseBinary(operator));
        let forms = [
            (left, &direct, Some(left), &operands[1..]),
            (right, &inverse, Some(right), &operands[..1]),
            (left, &direct, None, &operands[..]),
            (right, &direct, None, &operands[..]),
        ];
        let mut found = Vec::new();
        for (owner, name, receiver, arguments) in forms {
            if owner.ty.primitive().is_none() {
                found.extend(
                    self.operator_of(&owner.ty, name, arguments, span)?.map(|it| (it, name, receiver, arguments)),
                );
            }
        }
        match found.into_iter().min_by_key(|(chosen, ..)| chosen.distance) {
            Some((chosen, name, ..)) if *name == inverse => {
                let mut prelude = Vec::new();
                let first = self.stable(left.clone(), &mut prelude);
                Ok(Some(self.invoke(chosen, Some(right.clone()), &[first], span)?.after(prelude)))
            }
            Some((chosen, _, receiver, arguments)) => self.invoke(chosen, receiver.cloned(), arguments, span).map(Some),
            None if is_concatenation || left.ty == right.ty || self.distance(left, &right.ty).is_none() => Ok(None),
            None => match self.operator_of(&right.ty, &direct, &operands[1..], span)? {
                Some(chosen) => {
                    let receiver = self.coerce(left.clone(), &right.ty);
                    self.invoke(chosen, Some(receiver), &operands[1..], span).map(Some)
                }
                None => Ok(None),
            },
        }
    }

    pub fn equality(&mut self, left: Expr, right: Expr, span: Span) -> Checked<Expr> {
        let (one, other) = (left.ty.clone(), right.ty.clone());
        if let Some(both) = one.primitive().zip(other.primitive()).and_then(|(one, other)| common(one, other)) {
            return Ok(converted(left, both).equals(converted(right, both), span));
        }
        if one.primitive().is_some() && self.distance(&right, &one).is_some() && other.primitive().is_some() {
            let right = self.coerce(right, &one);
            return Ok(left.equals(right, span));
        }
        if one == Type::Null || other == Type::Null || self.world.may_overlap(&one, &other) {
            return Ok(left.equals(right, span));
        }
        self.cannot(span, "cannot compare", &one, "with", &other)
    }
}
