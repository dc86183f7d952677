//! Calls, returns and exceptions.

use super::interpret::burn_fuel;
use super::{Activity, Event, Flow, Machine, Stop};
use crate::vm::analysis::result_register;
use crate::vm::bytecode::{FunctionId, Raise, Reg, Regs, Selector, Value};

pub const MOST_NESTED_CALLS: usize = 100_000;

impl Machine<'_> {
    pub(super) fn call(&mut self, activity: &mut Activity, function: FunctionId, args: Regs) -> Flow {
        burn_fuel(activity)?;
        if activity.frames.len() >= MOST_NESTED_CALLS {
            return Err(self.bound(activity, format!("calls are nested more than {MOST_NESTED_CALLS} deep")));
        }
        activity.call(self.facts, function, args);
        Err(Stop::Jumped)
    }

    pub(super) fn call_virtual(&mut self, activity: &mut Activity, selector: Selector, args: Regs) -> Flow {
        let class = self.class_of(activity, args.first)?;
        match self.facts.method(class, selector) {
            Some(function) => self.call(activity, function, args),
            None => {
                let name = &self.facts.program.classes[class.0 as usize].name;
                Err(self.unsupported(activity, format!("calling this method on a {name}")))
            }
        }
    }

    /// Calls a function on behalf of the current instruction.
    pub(super) fn call_with<T>(
        &mut self,
        activity: &mut Activity,
        function: FunctionId,
        arguments: &[Value],
    ) -> Flow<T> {
        let base = activity.registers.len();
        activity.registers.extend(arguments);
        activity.enter(self.facts, function, base);
        Err(Stop::Jumped)
    }

    pub(super) fn raise<T>(&mut self, activity: &mut Activity, raise: Raise, arguments: &[Value]) -> Flow<T> {
        self.call_with(activity, self.facts.program.raisers[raise as usize], arguments)
    }

    pub(super) fn raise_about<T>(&mut self, activity: &mut Activity, raise: Raise, name: &str) -> Flow<T> {
        let name = self.new_text(name.encode_utf16().collect());
        self.raise(activity, raise, &[name])
    }

    pub(super) fn return_from(&mut self, activity: &mut Activity, result: Value) -> Flow {
        if activity.frames.len() == 1 {
            return self.end(activity, None);
        }
        activity.leave();
        if let Some(dst) = result_register(&activity.op(self.facts)) {
            activity.set(dst, result);
        }
        Ok(())
    }

    pub(super) fn throw(&mut self, activity: &mut Activity, src: Reg) -> Flow {
        let exception = self.object(activity, src)?;
        let catches =
            |(depth, frame): (usize, &super::Frame)| Some((depth, *self.facts.body(frame.function).handler(frame.pc)?));
        let Some((depth, handler)) = activity.frames.iter().enumerate().rev().find_map(catches) else {
            return self.end(activity, Some(exception));
        };
        self.note(activity, || Event::Threw(exception));
        activity.registers.truncate(activity.frame_registers(depth).end);
        activity.frames.truncate(depth + 1);
        activity.set(handler.exception, Value::Ref(exception));
        activity.frame_mut().pc = handler.target;
        Err(Stop::Jumped)
    }
}
