//! The instruction loop.

use super::{Activity, Assumption, Event, Flow, Halt, Machine, Status, Stop, Variation, stop};
use crate::search::Budget;
use crate::vm::analysis::Form;
use crate::vm::bytecode::arithmetic;
use crate::vm::bytecode::{Op, Pc, Raise, Value};

/// Instructions other than plain arithmetic between two looks at the budget.
const INSTRUCTIONS_BETWEEN_POLLS: u32 = 4096;

impl Machine<'_> {
    /// Runs `activity` until it stops.
    pub(super) fn interpret(&mut self, activity: &mut Activity, budget: &Budget) -> Result<(), Halt> {
        let is_replay = self.watch.log.is_some();
        let form = match self.watch.trial {
            Some(Variation::Junk(junk)) => Form::Junk(junk),
            _ if self.settings.reductions.dead && !is_replay => Form::Lean,
            _ => Form::Whole,
        };
        // With junk the audit runs each step again, so it also holds the quick loop against `execute`.
        let may_be_quick = !matches!(form, Form::Junk(_)) && self.watch.footsteps.is_none();
        #[cfg(test)]
        let may_be_quick = may_be_quick && self.facts.executed.is_none();
        loop {
            // A permit is for the instruction at which the activity is poised.
            if may_be_quick && (is_replay || !self.step.has_permit) && !self.witness.is_following_values() {
                self.since_poll += self.run_quickly(activity, form, INSTRUCTIONS_BETWEEN_POLLS.into()) as u32;
            }
            if !may_be_quick && let Some(footsteps) = &mut self.watch.footsteps {
                footsteps.taken.push((activity.frame().function, activity.frame().pc));
                if footsteps.taken.len() > footsteps.most {
                    return Err(Halt::OutOfBudget);
                }
            }
            let code = self.facts.body(activity.frame().function).code(form);
            let flow = self
                .housekeeping(activity, budget)
                .and_then(|()| self.execute(activity, code[activity.frame().pc as usize], budget));
            self.step.has_permit &= is_replay;
            match flow {
                Ok(()) => activity.frame_mut().pc += 1,
                Err(Stop::Jumped) => {}
                Err(Stop::Yielded) => return Ok(()),
                Err(Stop::Halted(halt)) => return Err(*halt),
            }
        }
    }

    #[inline]
    fn housekeeping(&mut self, activity: &mut Activity, budget: &Budget) -> Flow {
        self.since_poll += 1;
        if self.since_poll >= INSTRUCTIONS_BETWEEN_POLLS {
            budget.note_work(std::mem::take(&mut self.since_poll).into());
            if budget.poll() {
                return Err(Halt::OutOfBudget.into());
            }
        }
        // Log entries name objects by id, so those must stay until they are read.
        if self.heap.is_crowded() && self.watch.log.as_ref().is_none_or(Vec::is_empty) {
            self.collect_garbage(Some(activity));
            self.since_poll = INSTRUCTIONS_BETWEEN_POLLS;
        }
        Ok(())
    }

    fn execute(&mut self, activity: &mut Activity, op: Op, budget: &Budget) -> Flow {
        #[cfg(test)]
        if let Some(executed) = &self.facts.executed {
            executed.mark(self.facts.site(activity.frame().function, activity.frame().pc).0 as usize);
        }
        if !activity.initializing.is_empty() {
            self.screen_initializer(activity, &op)?;
        }
        if self.witness.is_on {
            self.witness_instruction(activity, op)?;
        }
        let (dst, value) = match op {
            Op::Const { dst, value } => (dst, value),
            Op::Move { dst, src } => (dst, activity.get(src)),
            Op::Unary { op, dst, src } => (dst, arithmetic::unary(op, activity.get(src))),
            Op::Convert { to, dst, src } => (dst, arithmetic::convert(to, activity.get(src))),
            Op::Binary { op, dst, left, right } => {
                match arithmetic::binary(op, activity.get(left), activity.get(right)) {
                    Some(value) => (dst, value),
                    None => return self.raise(activity, Raise::DivideByZero, &[]),
                }
            }
            Op::Equal { dst, left, right } => {
                (dst, Value::Boolean(self.are_equal(activity.get(left), activity.get(right))))
            }
            Op::Native { dst, native, args } => (dst, self.call_native(activity, native, args)?),
            Op::Jump { target } => return jump(activity, target),
            Op::JumpIf { condition, expected, target } => {
                return if activity.get(condition) == Value::Boolean(expected) {
                    jump(activity, target)
                } else {
                    Ok(())
                };
            }
            Op::Call { function, args, .. } => return self.call(activity, function, args),
            Op::CallVirtual { selector, args, .. } => return self.call_virtual(activity, selector, args),
            Op::Return { src } => return self.return_from(activity, src.map_or(Value::Null, |src| activity.get(src))),
            Op::Throw { src } => return self.throw(activity, src),
            Op::NullCheck { src } => return self.class_of(activity, src).map(drop),
            Op::New { dst, class } => (dst, self.new_object(activity, class)),
            Op::GetField { dst, object, field } => {
                let object = self.object(activity, object)?;
                (dst, self.load(activity, object, field.into())?)
            }
            Op::SetField { object, field, src } => {
                let object = self.object(activity, object)?;
                return self.store(activity, object, field.into(), src);
            }
            Op::NewRail { dst, class, size, fill } => (dst, self.new_rail(activity, class, size, fill, budget)?),
            Op::RailSize { dst, rail } => {
                let rail = self.object(activity, rail)?;
                (dst, Value::Long(self.heap[rail].slots.len() as i64))
            }
            Op::GetElement { dst, rail, index } => {
                let (rail, index) = self.element(activity, rail, index)?;
                (dst, self.load(activity, rail, index)?)
            }
            Op::SetElement { rail, index, src } => {
                let (rail, index) = self.element(activity, rail, index)?;
                return self.store(activity, rail, index, src);
            }
            Op::InstanceOf { dst, src, class } => {
                let actual = self.class_of_value(activity.get(src));
                (dst, Value::Boolean(actual.is_some_and(|actual| self.facts.is_subtype(actual, class))))
            }
            Op::TypeName { dst, src } => {
                let class = self.class_of(activity, src)?;
                (dst, self.new_text(self.facts.program.classes[class.0 as usize].name.encode_utf16().collect()))
            }
            Op::IdentityHash { dst, src } => (dst, Value::Int(self.identity_hash(activity.get(src)))),
            Op::FindIdentical { dst, rail, count, src } => (dst, self.find_identical(activity, rail, count, src)?),
            Op::OpenRail { dst, rail } => (dst, self.open_rail(activity, rail)?),
            Op::Copied { original, copy } => return self.complete_copy(activity, original, copy),
            Op::GetStatic { dst, id } => (dst, self.get_static(activity, id)?),
            Op::SetStatic { id, src, has_failed } => return self.set_static(activity, id, src, has_failed),
            Op::Spawn { function, args, clocks, label, is_counted } => {
                return self.spawn(activity, function, args, clocks, label, is_counted);
            }
            Op::FinishEnter => return self.enter_finish(activity),
            Op::CollectEnter { collector, combine, is_primitive } => {
                return self.enter_collecting_finish(activity, collector, combine, is_primitive);
            }
            Op::FinishCatch { src } => return self.catch_in_finish(activity, src),
            Op::FinishPlace { dst } => {
                (dst, Value::Long(activity.governor.map_or(activity.place, |finish| self.finish(finish).place).into()))
            }
            Op::Collect { op, dst, src } => return self.collect_op(activity, op, dst, src),
            Op::FinishJoin { exceptions, offers } => {
                let thrown = self.join(activity, offers)?;
                activity.set(exceptions, thrown);
                return self.end_round(activity);
            }
            Op::Clock { op, dst, clock } => return self.clock_op(activity, op, dst, clock),
            Op::AtomicEnter => return self.enter_block(activity, false),
            Op::WhenEnter => return self.enter_block(activity, true),
            Op::WhenTest { condition, retry } => return self.test_guard(activity, condition, retry),
            Op::AtomicExit => return self.leave_block(activity),
            Op::PrimitiveEnter => return self.enter_primitive(activity),
            Op::PrimitiveExit => {
                activity.run.is_in_primitive = false;
                return self.end_round_of_threads(activity);
            }
            Op::Thread { op, dst, src } => return self.thread_op(activity, op, dst, src),
            Op::Meet { role, args } => {
                self.meet(activity, role, args);
                return Ok(());
            }
            Op::IsShared { dst, src } => (dst, Value::Boolean(self.is_shared(activity.get(src)))),
            Op::Locking { .. } => return Ok(()),
            Op::EnsureNotAtomic => return self.ensure_not_atomic(activity),
            Op::ActivityToken { dst } => (dst, self.token(activity)),
            Op::ReadTime { dst } => (dst, self.read_time(activity)?),
            Op::Draw { dst } => (dst, self.draw(activity)),
            Op::PassTime { src } => {
                self.pass_time(activity, src);
                return Ok(());
            }
            Op::Here { dst } => (dst, Value::Long(activity.place.into())),
            Op::PlaceCount { dst } => (dst, Value::Long(self.settings.places.into())),
            Op::SetPlace { src, is_return } => return self.set_place(activity, activity.get(src), is_return),
            Op::Print { src } => return self.print(activity, activity.get(src)),
            Op::Statement => return self.begin_statement(activity),
            Op::Reach { statement } => {
                self.facts.reached.mark(statement as usize);
                return Ok(());
            }
            Op::Sleep => {
                self.note(activity, || Event::Slept);
                return Ok(());
            }
            Op::SetExitCode { src } => return self.set_exit_code(activity, src),
            Op::Assume { text } => {
                self.step.assumptions.insert(Assumption::Literal(text));
                return Ok(());
            }
            Op::Unsupported { text } => {
                return Err(
                    self.unsupported(activity, String::from_utf16_lossy(&self.facts.program.literals[text as usize]))
                );
            }
        };
        activity.set(dst, value);
        Ok(())
    }

    fn set_place(&mut self, activity: &mut Activity, place: Value, is_return: bool) -> Flow {
        match place {
            Value::Long(place) if (0..self.settings.places.into()).contains(&place) => {
                if activity.place != place as u32 {
                    if is_return {
                        self.hand_in(activity, None)?;
                        self.lose_clocks_made_away(activity);
                    }
                    activity.place = place as u32;
                    activity.remote_depth =
                        if is_return { activity.remote_depth - 1 } else { activity.remote_depth + 1 };
                    self.note(activity, || Event::Moved(place as u32));
                }
                Ok(())
            }
            _ => Err(self.unsupported(activity, "moving to a place that does not exist".into())),
        }
    }
}

fn jump(activity: &mut Activity, target: Pc) -> Flow {
    if target <= activity.frame().pc {
        burn_fuel(activity)?;
    }
    activity.frame_mut().pc = target;
    Err(Stop::Jumped)
}

/// Pausing gives other activities their turn, and lets the search see that a loop repeats.
#[inline]
pub(super) fn burn_fuel(activity: &mut Activity) -> Flow {
    if activity.run.fuel <= 0 && !activity.run.is_in_primitive {
        return stop(activity, Status::Paused);
    }
    activity.run.fuel -= 1;
    Ok(())
}
