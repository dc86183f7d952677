//! The quick loop: runs what concerns one activity alone, up to the first instruction that does more.
//!
//! `execute` can run every one of these too, and is the reference. Whatever is unusual here, such as
//! an operand that throws or an access that has to be recorded, is left to it.

use super::calls::MOST_NESTED_CALLS;
use super::heap::{Object, Shape};
use super::witness::Transitions;
use super::{Activity, Machine, Static};
use crate::vm::analysis::{Facts, Form, Linear, Quick, result_register};
use crate::vm::bytecode::arithmetic::{self, canonical};
use crate::vm::bytecode::{Argument, BinaryOp, FunctionId, Native, Op, Primitive, Regs, Returned, Value};

/// Reading a whole value just after its tag and its number were written apart stalls the processor.
macro_rules! copy {
    ($from:expr => $to:expr) => {
        match $from {
            Value::Long(number) => $to = Value::Long(number),
            Value::Double(number) => $to = Value::Double(number),
            Value::Int(number) => $to = Value::Int(number),
            Value::Ref(id) => $to = Value::Ref(id),
            other => $to = other,
        }
    };
}

impl Activity {
    #[inline(always)]
    pub fn call(&mut self, facts: &Facts<'_>, function: FunctionId, args: Regs) {
        let (base, args) = (self.registers.len(), self.range(args));
        self.enter(facts, function, base);
        let (caller, callee) = self.registers.split_at_mut(base);
        for (parameter, argument) in callee.iter_mut().zip(&caller[args]) {
            copy!(*argument => *parameter);
        }
    }
}

impl Machine<'_> {
    /// Burns at most `most_fuel`, and says how much.
    #[inline]
    pub(super) fn run_quickly(&mut self, activity: &mut Activity, form: Form, most_fuel: i64) -> i64 {
        let allowed = activity.run.fuel.clamp(0, most_fuel);
        let mut fuel = allowed;
        while self.run_common(activity, form, &mut fuel) {
            let op = self.facts.body(activity.frame().function).code(form)[activity.frame().pc as usize];
            if self.run_other(activity, op, &mut fuel).is_none() {
                break;
            }
        }
        activity.run.fuel -= allowed - fuel;
        allowed - fuel
    }

    /// Says whether it has stopped at an instruction that `run_other` may know.
    #[inline(never)]
    fn run_common(&mut self, activity: &mut Activity, form: Form, fuel_left: &mut i64) -> bool {
        let (frame, facts) = (*activity.frame(), self.facts);
        let mut quick = facts.quick_code(frame.function, form);
        let (mut code, mut at) = (quick.code.as_slice(), quick.starts[frame.pc as usize] as usize);
        if at >= code.len() {
            return false;
        }
        let transitions = self.witness.transitions(activity);
        let (objects, guard) = (self.heap.objects_mut(), &mut self.step.guard);
        let mut registers = &mut activity.registers[frame.base as usize..];
        let (mut fuel, mut accesses) = (*fuel_left, 0);

        macro_rules! register {
            ($index:expr) => {
                registers[usize::from($index)]
            };
        }
        macro_rules! arithmetic {
            ($op:ident, $dst:expr, $left:expr, $right:expr, $on_integers:ident, $on_reals:tt) => {
                match (&register!($left), &register!($right)) {
                    (&Value::Long(a), &Value::Long(b)) => register!($dst) = Value::Long(a.$on_integers(b)),
                    (&Value::Double(a), &Value::Double(b)) => register!($dst) = Value::Double(canonical(a $on_reals b)),
                    (&Value::Int(a), &Value::Int(b)) => register!($dst) = Value::Int(a.$on_integers(b)),
                    (&a, &b) => match any_binary(BinaryOp::$op, a, b) {
                        Some(value) => register!($dst) = value,
                        None => break false,
                    },
                }
            };
        }
        macro_rules! get_element {
            ($dst:expr, $rail:expr, $index:expr) => {{
                let (&Value::Ref(id), Some(index)) = (&register!($rail), index_in(&register!($index))) else {
                    break false;
                };
                let (object, slot) = (&mut objects[id as usize], index as usize);
                if !matches!(object.shape, Shape::Rail) || slot >= object.slots.len() {
                    break false;
                }
                if object.is_shared {
                    if !is_in_order(object, slot, false, transitions) {
                        break false;
                    }
                    accesses += 1;
                }
                copy!(object.slots[slot] => register!($dst));
            }};
        }
        macro_rules! jump_if {
            ($condition:expr, $to:expr, $is_back:expr) => {
                if $condition {
                    if $is_back {
                        if fuel == 0 {
                            break false;
                        }
                        fuel -= 1;
                    }
                    at = $to as usize;
                    continue;
                }
            };
        }

        let is_at_other = loop {
            match code[at] {
                Quick::Other => break true,
                Quick::Long { dst, value } => register!(dst) = Value::Long(value),
                Quick::Int { dst, value } => register!(dst) = Value::Int(value),
                Quick::Null { dst } => register!(dst) = Value::Null,
                Quick::RailSize { dst, rail } => {
                    let Value::Ref(id) = register!(rail) else { break false };
                    register!(dst) = Value::Long(objects[id as usize].slots.len() as i64);
                }
                Quick::BinaryInt { op, dst, left, right } => match (op, &register!(left)) {
                    (BinaryOp::Mul, &Value::Int(left)) => register!(dst) = Value::Int(left.wrapping_mul(right)),
                    (BinaryOp::And, &Value::Int(left)) => register!(dst) = Value::Int(left & right),
                    (_, &left) => match any_binary(op, left, Value::Int(right)) {
                        Some(value) => register!(dst) = value,
                        None => break false,
                    },
                },
                Quick::LinearInt(Linear { dst, scaled, factor, added, offset }) => {
                    let (&Value::Int(scaled), &Value::Int(added)) = (&register!(scaled), &register!(added)) else {
                        break false;
                    };
                    register!(dst) = Value::Int(scaled.wrapping_mul(factor).wrapping_add(added).wrapping_add(offset));
                    if let Quick::GetElement { dst, rail, index } = code[at + 1] {
                        at += 1;
                        get_element!(dst, rail, index)
                    }
                }
                Quick::Double { dst, value } => register!(dst) = Value::Double(value),
                Quick::Boolean { dst, value } => register!(dst) = Value::Boolean(value),
                Quick::Move { dst, src } => copy!(register!(src) => register!(dst)),
                Quick::Add { dst, left, right } => arithmetic!(Add, dst, left, right, wrapping_add, +),
                Quick::Sub { dst, left, right } => arithmetic!(Sub, dst, left, right, wrapping_sub, -),
                Quick::Mul { dst, left, right } => arithmetic!(Mul, dst, left, right, wrapping_mul, *),
                Quick::Binary { op, dst, left, right } => match binary(op, register!(left), register!(right)) {
                    Some(value) => register!(dst) = value,
                    None => break false,
                },
                Quick::AddLong { dst, left, right } => match register!(left) {
                    Value::Long(left) => register!(dst) = Value::Long(left.wrapping_add(right)),
                    _ => break false,
                },
                Quick::MulLong { dst, left, right } => match register!(left) {
                    Value::Long(left) => register!(dst) = Value::Long(left.wrapping_mul(right)),
                    _ => break false,
                },
                Quick::BinaryLong { op, dst, left, right } => match binary(op, register!(left), Value::Long(right)) {
                    Some(value) => register!(dst) = value,
                    None => break false,
                },
                Quick::Linear(Linear { dst, scaled, factor, added, offset }) => {
                    let (&Value::Long(scaled), &Value::Long(added)) = (&register!(scaled), &register!(added)) else {
                        break false;
                    };
                    register!(dst) =
                        Value::Long(scaled.wrapping_mul(factor.into()).wrapping_add(added).wrapping_add(offset.into()));
                    if let Quick::GetElement { dst, rail, index } = code[at + 1] {
                        at += 1;
                        get_element!(dst, rail, index)
                    }
                }
                Quick::Negate { dst, src } => match register!(src) {
                    Value::Long(number) => register!(dst) = Value::Long(number.wrapping_neg()),
                    Value::Double(number) => register!(dst) = Value::Double(canonical(-number)),
                    _ => break true,
                },
                Quick::Convert { to, dst, src } => match (to, &register!(src)) {
                    (Primitive::Long, &Value::Int(number)) => register!(dst) = Value::Long(number.into()),
                    (Primitive::Int, &Value::Long(number)) => register!(dst) = Value::Int(number as i32),
                    (Primitive::Double, &Value::Int(number)) => register!(dst) = Value::Double(number.into()),
                    (Primitive::Double, &Value::Long(number)) => register!(dst) = Value::Double(number as f64),
                    _ => break true,
                },
                Quick::OnDoubles { function, dst, first, last } => match (&register!(first), &register!(last)) {
                    (&Value::Double(a), &Value::Double(b)) => register!(dst) = Value::Double(canonical(function(a, b))),
                    _ => break true,
                },
                Quick::Call { function, args, .. } => {
                    if fuel == 0 || activity.frames.len() >= MOST_NESTED_CALLS {
                        break false;
                    }
                    fuel -= 1;
                    activity.frame_mut().pc = quick.pcs[at];
                    let base = activity.registers.len();
                    activity.call(facts, function, args);
                    quick = facts.quick_code(function, form);
                    (code, at, registers) = (&quick.code, 0, &mut activity.registers[base..]);
                    continue;
                }
                Quick::Return { src } => {
                    let [.., caller, callee] = activity.frames[..] else { break false };
                    let callers = facts.quick_code(caller.function, form);
                    let call = callers.starts[caller.pc as usize] as usize;
                    let Some(&Quick::Call { dst, .. }) = callers.code.get(call) else { break true };
                    let (below, own) = activity.registers.split_at_mut(callee.base as usize);
                    let result = &mut below[caller.base as usize + usize::from(dst)];
                    match src {
                        Some(src) => copy!(own[usize::from(src)] => *result),
                        None => *result = Value::Null,
                    }
                    activity.leave();
                    (quick, code, at, registers) =
                        (callers, &callers.code, call, &mut activity.registers[caller.base as usize..]);
                }
                Quick::AddInt { dst, left, right } => match register!(left) {
                    Value::Int(left) => register!(dst) = Value::Int(left.wrapping_add(right)),
                    _ => break false,
                },
                Quick::Equal { dst, left, right } => match are_equal(&register!(left), &register!(right)) {
                    Some(truth) => register!(dst) = Value::Boolean(truth),
                    None => break true,
                },
                Quick::Jump { to, is_back } => jump_if!(true, to, is_back),
                Quick::JumpIf { condition, expected, to, is_back } => {
                    jump_if!(matches!(register!(condition), Value::Boolean(truth) if truth == expected), to, is_back)
                }
                Quick::Branch { op, expected, orders, left, right, to, is_back } => {
                    let jumps = match (&register!(left), &register!(right), op) {
                        (&Value::Long(a), &Value::Long(b), _) => orders.has(a, b),
                        (&Value::Int(a), &Value::Int(b), _) => orders.has(a.into(), b.into()),
                        (&a, &b, Some(op)) => any_binary(op, a, b) == Some(Value::Boolean(expected)),
                        (a, b, None) => match are_equal(a, b) {
                            Some(truth) => truth == expected,
                            None => break true,
                        },
                    };
                    jump_if!(jumps, to, is_back)
                }
                Quick::BranchLong { orders, is_int, left, right, to, is_back } => match register!(left) {
                    Value::Long(left) if !is_int => jump_if!(orders.has(left, right.into()), to, is_back),
                    Value::Int(left) if is_int => jump_if!(orders.has(left.into(), right.into()), to, is_back),
                    _ => break false,
                },
                Quick::Count { counter, limit, to } => match (&register!(counter), &register!(limit)) {
                    (&Value::Long(count), &Value::Long(limit)) if fuel > 0 => {
                        register!(counter) = Value::Long(count.wrapping_add(1));
                        jump_if!(count < limit, to, true)
                    }
                    _ => break false,
                },
                Quick::NullCheck { src } if matches!(register!(src), Value::Null) => break false,
                Quick::NullCheck { .. } => {}
                Quick::GetField { dst, object, field } => {
                    let Value::Ref(id) = register!(object) else { break false };
                    let (object, slot) = (&mut objects[id as usize], usize::from(field));
                    if object.is_shared && facts.is_mutable(object.class, slot) {
                        if !is_in_order(object, slot, false, transitions) {
                            break false;
                        }
                        accesses += 1;
                    }
                    copy!(object.slots[slot] => register!(dst));
                }
                Quick::SetField { object, field, src } => {
                    let Value::Ref(id) = register!(object) else { break false };
                    let (object, slot) = (&mut objects[id as usize], usize::from(field));
                    if object.is_shared {
                        let is_plain = facts.is_mutable(object.class, slot) && !matches!(register!(src), Value::Ref(_));
                        if !is_plain || !is_in_order(object, slot, true, transitions) {
                            break false;
                        }
                        accesses += 1;
                    }
                    guard.note_write(object.birth);
                    copy!(register!(src) => object.slots[slot]);
                }
                Quick::GetElement { dst, rail, index } => get_element!(dst, rail, index),
                Quick::SetElement { rail, index, src } => {
                    let (&Value::Ref(id), Some(index)) = (&register!(rail), index_in(&register!(index))) else {
                        break false;
                    };
                    let (object, slot) = (&mut objects[id as usize], index as usize);
                    if !matches!(object.shape, Shape::Rail) || slot >= object.slots.len() {
                        break false;
                    }
                    if object.is_shared {
                        if matches!(register!(src), Value::Ref(_)) || !is_in_order(object, slot, true, transitions) {
                            break false;
                        }
                        accesses += 1;
                    }
                    guard.note_write(object.birth);
                    copy!(register!(src) => object.slots[slot]);
                }
            }
            at += 1;
        };
        activity.frame_mut().pc = quick.pcs[at];
        self.step.visible_steps += accesses;
        *fuel_left = fuel;
        is_at_other
    }

    /// Virtual calls, their returns, and the rarer instructions that only compute. `None` if `op` is left as it is.
    #[inline(always)]
    fn run_other(&mut self, activity: &mut Activity, op: Op, fuel: &mut i64) -> Option<()> {
        let (dst, value) = match op {
            Op::CallVirtual { selector, args, .. } if *fuel > 0 && activity.frames.len() < MOST_NESTED_CALLS => {
                let function = self.facts.method(self.class_of_value(activity.get(args.first))?, selector)?;
                *fuel -= 1;
                activity.call(self.facts, function, args);
                return Some(());
            }
            Op::Return { src } if activity.frames.len() > 1 => {
                let result = src.map_or(Value::Null, |src| activity.get(src));
                activity.leave();
                (result_register(&activity.op(self.facts)).expect("a call has a result"), result)
            }
            Op::Const { dst, value } => (dst, value),
            Op::Unary { op, dst, src } => (dst, arithmetic::unary(op, activity.get(src))),
            Op::Convert { to, dst, src } => (dst, arithmetic::convert(to, activity.get(src))),
            Op::Equal { dst, left, right } => {
                (dst, Value::Boolean(self.are_equal(activity.get(left), activity.get(right))))
            }
            Op::Native { dst, native, args } => (dst, on_numbers(native, &activity.registers[activity.range(args)])?),
            Op::InstanceOf { dst, src, class } => {
                let actual = self.class_of_value(activity.get(src));
                (dst, Value::Boolean(actual.is_some_and(|actual| self.facts.is_subtype(actual, class))))
            }
            Op::IsShared { dst, src } => (dst, Value::Boolean(self.is_shared(activity.get(src)))),
            Op::GetStatic { dst, id } if activity.initializing.is_empty() && self.watch.log.is_none() => {
                let Static::Set(value) = self.statics[self.static_index(activity.place, id)] else { return None };
                (dst, value)
            }
            Op::Reach { statement } => {
                self.facts.reached.mark(statement as usize);
                activity.frame_mut().pc += 1;
                return Some(());
            }
            _ => return None,
        };
        activity.set(dst, value);
        activity.frame_mut().pc += 1;
        Some(())
    }
}

#[inline(always)]
fn index_in(value: &Value) -> Option<i64> {
    match *value {
        Value::Long(index) => Some(index),
        Value::Int(index) => Some(index.into()),
        _ => None,
    }
}

#[inline(always)]
fn is_in_order(object: &mut Object, slot: usize, is_write: bool, transitions: Option<Transitions<'_>>) -> bool {
    match (object.marks.get_mut(slot), transitions) {
        (Some(mark), Some(transitions)) => transitions.follow(mark, is_write),
        _ => false,
    }
}

/// `None` for two objects, which may be structs.
#[inline(always)]
fn are_equal(left: &Value, right: &Value) -> Option<bool> {
    match (left, right) {
        (Value::Long(left), Value::Long(right)) => Some(left == right),
        (Value::Ref(_), Value::Ref(_)) => None,
        _ => Some(left == right),
    }
}

#[inline(always)]
fn binary(op: BinaryOp, left: Value, right: Value) -> Option<Value> {
    match (op, left, right) {
        (BinaryOp::Less, Value::Long(a), Value::Long(b)) => Some(Value::Boolean(a < b)),
        (BinaryOp::And, Value::Long(a), Value::Long(b)) => Some(Value::Long(a & b)),
        (BinaryOp::Div, Value::Long(a), Value::Long(b @ 1..)) => Some(Value::Long(a / b)),
        (BinaryOp::Rem, Value::Long(a), Value::Long(b @ 1..)) => Some(Value::Long(a % b)),
        (BinaryOp::Div, Value::Double(a), Value::Double(b)) => Some(Value::Double(canonical(a / b))),
        _ => any_binary(op, left, right),
    }
}

#[inline(never)]
fn any_binary(op: BinaryOp, left: Value, right: Value) -> Option<Value> {
    arithmetic::binary(op, left, right)
}

/// A native function from one or two numbers to a number.
#[inline(always)]
fn on_numbers(native: &Native, arguments: &[Value]) -> Option<Value> {
    let scalar = |value: Value| value.primitive().map(|_| Argument::Scalar(value));
    let returned = match *arguments {
        [only] => native.call(&[scalar(only)?]),
        [first, second] => native.call(&[scalar(first)?, scalar(second)?]),
        _ => return None,
    };
    if let Returned::Scalar(value) = returned { Some(value) } else { None }
}
