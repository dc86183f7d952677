//! What a program gets from outside: the time, the seed and its standard input.

use super::Linker;
use super::emitter::Emitter;
use super::influence::Influence;
use super::routines::{Instance, Routine};
use crate::source::Span;
use crate::vm::Watching;
use crate::vm::bytecode::{BinaryOp, Function, Op, Reg, Value};
use crate::x10::compile::types::MethodRef;
use crate::x10::compile::world::{Method, spell};

const ASSUMPTION: &str = "time passes in one way: with each reading, and by at least what was slept";

impl Linker<'_, '_> {
    pub fn seed(&self) -> Value {
        Value::Long(self.surroundings.seed as i64)
    }

    /// The path of the file, or null.
    pub fn standard_input(&mut self) -> Value {
        let path = self.surroundings.standard_input.as_ref().map(|path| path.encode_utf16().collect());
        path.map_or(Value::Null, |path| Value::Literal(self.literal(path)))
    }

    /// A reading that can only be printed is 0, so timers leave no mark in the states, however often they run.
    /// Only one that seeds a generator keeps its fraction of a millisecond, which tells activities apart.
    pub fn fix_idle_readings(&mut self, main: MethodRef) {
        let ids = self.functions.iter().filter_map(|(routine, &id)| match routine {
            Routine::Method(Instance { method, .. }) => Some((&self.world[*method], id)),
            _ => None,
        });
        let is_worker_id = |method: &Method| self.world.is_library(method.owner) && spell(method.name) == "workerId";
        let worker_id = { ids }.find(|(method, _)| is_worker_id(method)).map(|(_, id)| id);
        let fixed = |op: &Op| match *op {
            Op::ReadTime { dst } | Op::Draw { dst } => Some(Op::Const { dst, value: Value::Long(0) }),
            Op::Call { dst, function, .. } if Some(function) == worker_id => {
                Some(Op::Const { dst, value: Value::Int(0) })
            }
            _ => None,
        };
        let shows_values = matches!(self.watching, Watching::Output | Watching::Variables(_));
        if !self.program.functions.iter().flat_map(|it| &it.code).any(|op| fixed(op).is_some()) {
            return;
        }
        let influences = self.influences(main);
        for Function { code, spans, .. } in &mut self.program.functions {
            for (op, span) in code.iter_mut().zip(spans) {
                let is_idle = match (influences.get(span), *op) {
                    (None | Some(Influence::Seeds), _) => false,
                    (Some(_), Op::Draw { .. }) => true,
                    (Some(influence), _) => *influence == Influence::None && !shows_values,
                };
                *op = fixed(op).filter(|_| is_idle).unwrap_or(*op);
            }
        }
    }

    /// Where nobody reads the time, activities that differ only in how long they sleep stay alike.
    pub fn drop_unread_time(&mut self) {
        let functions = &mut self.program.functions;
        if functions.iter().flat_map(|function| &function.code).any(|op| matches!(op, Op::ReadTime { .. })) {
            return;
        }
        for (next, op) in functions.iter_mut().flat_map(|function| (1..).zip(&mut function.code)) {
            if let Op::PassTime { .. } = op {
                *op = Op::Jump { target: next };
            }
        }
    }
}

impl Emitter<'_, '_, '_> {
    /// The clock starts at the seed, since programs seed their generators from it.
    pub fn read_time(&mut self, units_in_a_millisecond: i64, dst: Reg, span: Span) {
        let text = self.linker.literal(ASSUMPTION.encode_utf16().collect());
        let start = i64::from(self.linker.surroundings.seed as u32);
        self.emit(Op::Assume { text }, span);
        self.emit(Op::ReadTime { dst }, span);
        for (op, operand) in [(BinaryOp::Add, start), (BinaryOp::Mul, units_in_a_millisecond)] {
            self.scoped(|emitter| {
                let right = emitter.register();
                emitter.emit(Op::Const { dst: right, value: Value::Long(operand) }, span);
                emitter.emit(Op::Binary { op, dst, left: dst, right }, span);
            });
        }
        if units_in_a_millisecond > 1 {
            self.add_fraction(dst, span);
        }
    }

    /// Less than a millisecond, so that activities which seed their generators from one time get different ones.
    /// It is taken off, so that an interval which starts here is no shorter.
    fn add_fraction(&mut self, dst: Reg, span: Span) {
        self.scoped(|emitter| {
            let (drawn, mask) = (emitter.register(), emitter.constant(Value::Long((1 << 19) - 1), span));
            emitter.emit(Op::Draw { dst: drawn }, span);
            emitter.emit(Op::Binary { op: BinaryOp::And, dst: drawn, left: drawn, right: mask }, span);
            emitter.emit(Op::Binary { op: BinaryOp::Sub, dst, left: dst, right: drawn }, span);
        });
    }
}
