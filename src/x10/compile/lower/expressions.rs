//! Expressions. A destination register is written last, so it may be a variable that is also read.

use super::classes::zero_scalar;
use super::emitter::{Emitter, Frame, Mark, Slot};
use crate::source::Span;
use crate::vm::bytecode::{Op, Reg, Regs, UnaryOp, Value};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Constant, Expr, ExprKind, LocalRef, Node, TypeTest};
use crate::x10::compile::types::{FieldRef, MethodRef, Substitution, Type, is_numeric};
use crate::x10::natives;

impl Emitter<'_, '_, '_> {
    pub fn evaluate(&mut self, expr: &Expr, dst: Reg) {
        self.produce(expr, Some(dst));
    }

    pub fn effect(&mut self, expr: &Expr) {
        self.produce(expr, None);
    }

    /// A new register with the value.
    pub fn fresh(&mut self, expr: &Expr) -> Reg {
        let dst = self.register();
        self.evaluate(expr, dst);
        dst
    }

    /// A register with the value, which may be that of a local.
    pub fn operand(&mut self, expr: &Expr) -> Reg {
        match expr.kind {
            ExprKind::Local(local) => self.read_local(local, expr.span),
            _ => self.fresh(expr),
        }
    }

    pub fn read_local(&mut self, local: LocalRef, span: Span) -> Reg {
        match self.slot(local) {
            Slot::Register(register) => register,
            Slot::Cell(object) => {
                let dst = self.register();
                self.emit(Op::GetField { dst, object, field: 0 }, span);
                dst
            }
        }
    }

    /// Like `operand` for each in turn, except that a local is copied if a later one assigns it.
    pub fn operands(&mut self, exprs: &[&Expr]) -> Vec<Reg> {
        let each = |(index, expr): (usize, &&Expr)| {
            let is_assigned = |local: LocalRef| {
                let assigns = &mut |node| matches!(node, Node::Expr(Expr { kind: ExprKind::SetLocal(it, _), .. }) if *it == local);
                exprs[index + 1..].iter().any(|later| Node::Expr(later).any(assigns))
            };
            match expr.kind {
                ExprKind::Local(local) if self.frame.body.locals[local.0].is_var && is_assigned(local) => {
                    self.fresh(expr)
                }
                _ => self.operand(expr),
            }
        };
        exprs.iter().enumerate().map(each).collect()
    }

    /// The values in consecutive registers.
    pub fn arguments(&mut self, exprs: &[Expr]) -> Regs {
        let registers: Vec<Reg> = match exprs {
            [only] => vec![self.operand(only)],
            _ => exprs.iter().map(|expr| self.fresh(expr)).collect(),
        };
        Regs { first: registers.first().copied().unwrap_or(0), count: registers.len() as u16 }
    }

    /// The contents of some registers in consecutive ones.
    pub fn gather(&mut self, registers: &[Reg], span: Span) -> Regs {
        let mut first = registers.first().copied().unwrap_or(0);
        if !registers.windows(2).all(|pair| pair[0].wrapping_add(1) == pair[1]) {
            let copies: Vec<Reg> = registers.iter().map(|_| self.register()).collect();
            copies.iter().zip(registers).for_each(|(&dst, &src)| self.copy_register(dst, src, span));
            first = copies[0];
        }
        Regs { first, count: registers.len() as u16 }
    }

    fn produce(&mut self, expr: &Expr, dst: Option<Reg>) {
        deeper(|| self.scoped(|emitter| emitter.produce_optional(expr, dst)));
    }

    /// The forms that are cheaper when nobody wants their value.
    fn produce_optional(&mut self, expr: &Expr, dst: Option<Reg>) {
        let span = expr.span;
        let result = match &expr.kind {
            ExprKind::Local(local) => self.read_local(*local, span),
            ExprKind::SetLocal(local, value) => match self.slot(*local) {
                Slot::Register(register) => {
                    self.evaluate(value, register);
                    register
                }
                Slot::Cell(object) => {
                    let src = self.operand(value);
                    self.emit(Op::SetField { object, field: 0, src }, span);
                    src
                }
            },
            ExprKind::SetField(object, field, value) => {
                let (operands, field) = (self.operands(&[object, value]), self.field(*field));
                self.emit(Op::SetField { object: operands[0], field, src: operands[1] }, span);
                operands[1]
            }
            ExprKind::Sequence(statements, value) => {
                statements.iter().for_each(|statement| self.part_of_statement(statement));
                return self.produce(value, dst);
            }
            ExprKind::Conditional(condition, then, otherwise) => {
                return self.either(
                    condition,
                    |it| it.produce(then, dst),
                    Some(|it: &mut Self| it.produce(otherwise, dst)),
                );
            }
            ExprKind::Call(call) => return self.call(call, dst, span),
            _ => {
                let dst = dst.unwrap_or_else(|| self.register());
                return self.produce_value(expr, dst);
            }
        };
        dst.into_iter().for_each(|dst| self.copy_register(dst, result, span));
    }

    fn produce_value(&mut self, expr: &Expr, dst: Reg) {
        let span = expr.span;
        if let Some(constant) = self.linker.world.fold(expr) {
            let value = match constant {
                Constant::Scalar(value) => value,
                Constant::Text(text) => Value::Literal(self.linker.literal(text)),
            };
            return self.emit(Op::Const { dst, value }, span);
        }
        let op = match &expr.kind {
            ExprKind::Field(object, field) => {
                let (object, owner) = (self.operand(object), self.linker.world[*field].owner);
                match self.linker.world[owner].name == "x10.lang.Rail" && self.linker.world.is_library(owner) {
                    true => Op::RailSize { dst, rail: object },
                    false => Op::GetField { dst, object, field: self.field(*field) },
                }
            }
            ExprKind::Static(field) => return self.static_field(*field, dst, span),
            ExprKind::Unary(op, operand) => Op::Unary { op: *op, dst, src: self.operand(operand) },
            ExprKind::Binary(op, left, right) => {
                let operands = self.operands(&[left, right]);
                Op::Binary { op: *op, dst, left: operands[0], right: operands[1] }
            }
            ExprKind::Equal(left, right) => {
                let operands = self.operands(&[left, right]);
                Op::Equal { dst, left: operands[0], right: operands[1] }
            }
            ExprKind::Convert(operand) => match (self.operand(operand), expr.ty.primitive()) {
                (src, Some(to)) => Op::Convert { to, dst, src },
                (src, None) => Op::Move { dst, src },
            },
            ExprKind::Concat(left, right) => {
                let first = self.printable(left);
                self.printable(right);
                let native = natives::named("concat").expect("the natives include concat");
                Op::Native { dst, native, args: Regs { first, count: 2 } }
            }
            ExprKind::InstanceOf(operand, ty) => {
                let (src, ty) = (self.operand(operand), self.concrete(ty));
                Op::InstanceOf { dst, src, class: self.linker.tested_class(&ty) }
            }
            ExprKind::TypeTest(test) => Op::Const { dst, value: Value::Boolean(self.type_test(test)) },
            ExprKind::Cast(operand) => return self.cast(operand, &self.concrete(&expr.ty), dst, span),
            ExprKind::Rail(elements) => return self.rail_literal(elements, &self.concrete(&expr.ty), dst, span),
            ExprKind::Apply(operands) => return self.apply(operands, dst, span),
            ExprKind::New(new) => return self.new_object(new, &self.concrete(&expr.ty), dst, span),
            ExprKind::Closure(closure) => return self.closure(closure, self.concrete(&expr.ty), dst, span),
            ExprKind::At(place, body) => return self.at(place, body, &self.concrete(&expr.ty), dst, span),
            ExprKind::Collect(reducer, body) => return self.collect(reducer, body, self.concrete(&expr.ty), dst, span),
            ExprKind::Unsupported(feature) => return self.unsupported(feature, span),
            ExprKind::Constant(_)
            | ExprKind::Local(_)
            | ExprKind::SetLocal(..)
            | ExprKind::SetField(..)
            | ExprKind::Sequence(..)
            | ExprKind::Conditional(..)
            | ExprKind::Call(_) => unreachable!("these are folded, or translated by `produce_optional`"),
        };
        self.emit(op, span);
    }

    /// A new register with a primitive, a string or null that prints as the value does.
    fn printable(&mut self, expr: &Expr) -> Reg {
        let (value, ty) = (self.fresh(expr), self.concrete(&expr.ty));
        if !matches!(ty, Type::Primitive(_) | Type::Null) && ty != self.linker.world.string() {
            self.call_helper(("Support", "text", &[ty]), &[value], value, expr.span);
        }
        value
    }

    fn static_field(&mut self, field: FieldRef, dst: Reg, span: Span) {
        let entry = &self.linker.world[field];
        match entry.initializer.filter(|_| entry.has_annotation("Inline") && self.linker.world.is_library(entry.owner))
        {
            Some(initializer) => {
                let first = self.function.spans.len();
                self.inline_initializer(initializer, Substitution::default(), None, dst);
                self.function.spans[first..].fill(span);
            }
            None => {
                let id = self.linker.static_id(field);
                self.emit(Op::GetStatic { dst, id }, span);
            }
        }
    }

    pub fn inline_initializer(&mut self, method: MethodRef, substitution: Substitution, this: Option<Reg>, dst: Reg) {
        let body = self.linker.body(method);
        let slots = body.parameters.iter().copied().zip(this.map(Slot::Register)).collect();
        let outer = std::mem::replace(&mut self.frame, Frame { body: body.clone(), substitution, slots });
        let loop_variable = self.loop_variable.take();
        match body.value() {
            Some(value) => self.evaluate(value, dst),
            None => self.statement(&body.block),
        }
        (self.frame, self.loop_variable) = (outer, loop_variable);
    }

    fn type_test(&mut self, test: &TypeTest) -> bool {
        match test {
            TypeTest::Subtype(sub, sup) => self.linker.world.is_subtype(&self.concrete(sub), &self.concrete(sup)),
            TypeTest::IsRef(ty) => self.linker.world.is_reference(&self.concrete(ty)),
        }
    }

    fn cast(&mut self, operand: &Expr, to: &Type, dst: Reg, span: Span) {
        if self.linker.world.is_subtype(&self.concrete(&operand.ty), to) {
            return self.evaluate(operand, dst);
        }
        // X10 converts between numbers even where only instantiation shows them to be numbers.
        if let [Some(_), Some(to)] =
            [&self.concrete(&operand.ty), to].map(|it| it.primitive().filter(|&it| is_numeric(it)))
        {
            let src = self.operand(operand);
            return self.emit(Op::Convert { to, dst, src }, span);
        }
        let (src, test, done) = (self.operand(operand), self.register(), self.mark());
        let class = self.linker.tested_class(to);
        self.emit(Op::InstanceOf { dst: test, src, class }, span);
        self.jump_if(test, true, done, span);
        if self.linker.world.is_reference(to) {
            self.jump_if_null(src, true, done, span);
        }
        let wanted = self.text(&self.linker.world.spell(to, true), span);
        self.call_helper(("Support", "castFailed", &[]), &[wanted], test, span);
        self.emit(Op::Throw { src: test }, span);
        self.place(done);
        self.copy_register(dst, src, span);
    }

    fn rail_literal(&mut self, elements: &[Expr], ty: &Type, dst: Reg, span: Span) {
        let (rail, class) = (self.register(), self.linker.live_class(ty));
        let size = self.constant(Value::Long(elements.len() as i64), span);
        let fill = self.constant(ty.parts().next().map_or(Value::Null, zero_scalar), span);
        self.emit(Op::NewRail { dst: rail, class, size, fill }, span);
        for (index, element) in elements.iter().enumerate() {
            self.scoped(|emitter| {
                let (src, index) = (emitter.operand(element), emitter.constant(Value::Long(index as i64), span));
                emitter.emit(Op::SetElement { rail, index, src }, element.span);
            });
        }
        self.copy_register(dst, rail, span);
    }

    pub fn known_truth(&mut self, condition: &Expr) -> Option<bool> {
        match &condition.kind {
            ExprKind::TypeTest(test) => Some(self.type_test(test)),
            _ => self.linker.world.fold_scalar(condition).map(|value| value == Value::Boolean(true)),
        }
    }

    /// Jumps if the condition comes out as `expected`, and else goes on.
    pub fn branch(&mut self, condition: &Expr, expected: bool, target: Mark) {
        let span = condition.span;
        deeper(|| match (self.known_truth(condition), &condition.kind) {
            (Some(truth), _) if truth == expected => self.jump(target, span),
            (Some(_), _) => {}
            (None, ExprKind::Unary(UnaryOp::Not, operand)) => self.branch(operand, !expected, target),
            (None, ExprKind::Conditional(test, then, otherwise)) => {
                // `&&` and `||` have a constant arm, which sends the test straight to its outcome.
                let (outcome, truth, rest) = match (self.known_truth(then), self.known_truth(otherwise)) {
                    (Some(truth), _) => (true, truth, otherwise),
                    (_, Some(truth)) => (false, truth, then),
                    _ => {
                        let otherwise = |it: &mut Self| it.branch(otherwise, expected, target);
                        return self.either(test, |it| it.branch(then, expected, target), Some(otherwise));
                    }
                };
                let end = self.mark();
                self.branch(test, outcome, if truth == expected { target } else { end });
                self.branch(rest, expected, target);
                self.place(end);
            }
            _ => self.scoped(|emitter| {
                let value = emitter.operand(condition);
                emitter.jump_if(value, expected, target, span);
            }),
        });
    }
}
