//! What a program gets from outside: the time, the seed and its standard input.

use super::Linker;
use super::emitter::Emitter;
use crate::source::Span;
use crate::vm::bytecode::{BinaryOp, Op, Reg, Value};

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
    /// Stands in the caller's own code, where the machine can see whether the reading is only printed.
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
    }
}
