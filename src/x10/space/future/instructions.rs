//! What each instruction does to abstract values, and what it adds to a future.

use super::analysis::{Analysis, TooLong, Walk, bit};
use super::domain::{Abstract, Context, Exits, Nesting};
use super::{ANY_ELEMENT, ANY_OBJECT, Steady};
use crate::x10::bytecode::{BinaryOp, ClockOp, Op, Pc, Reg, Regs, StaticId, Value};
use crate::x10::code::result_register;
use crate::x10::machine::{Access, Location, Refinement, Static, Use};
use crate::x10::{Watching, natives};
use Abstract::{Any, Fresh, Known};

impl<'m, 'a> Analysis<'m, 'a> {
    /// Says whether control falls through to the next instruction.
    pub fn follow_instruction(
        &mut self,
        walk: &mut Walk<'m, 'a>,
        pc: Pc,
        context: &mut Context,
        registers: &mut [Abstract],
    ) -> Result<bool, TooLong> {
        let op = walk.body.lean[pc as usize];
        if self.may_throw(op, *context, registers) {
            walk.throw(pc, *context, registers);
        }
        let get = |register: Reg| registers[usize::from(register)];
        let range = |args: Regs| &registers[usize::from(args.first)..][..usize::from(args.count)];
        let exits = match op {
            Op::Call { function, args, .. } => Some(self.call(function, range(args), *context)?),
            Op::CallVirtual { selector, args, .. } => {
                let code = self.machine.code;
                let exact = match get(args.first) {
                    Known(receiver) => {
                        self.machine.class_of_value(receiver).and_then(|class| code.method(class, selector))
                    }
                    Fresh(class) => code.method(class, selector),
                    Any => None,
                };
                let mut all = Exits::default();
                for &function in if get(args.first) == Any { code.overrides(selector) } else { exact.as_slice() } {
                    let exits = self.call(function, range(args), *context)?;
                    exits.returns.into_iter().for_each(|(context, value)| all.add_return(context, value));
                    exits.throws.into_iter().for_each(|context| all.add_throw(context));
                }
                Some(all)
            }
            Op::GetStatic { id, .. } => Some(self.get_static(id, *context)?),
            Op::Spawn { function, args, clocks, .. } => {
                let listed = range(clocks).iter().fold(0, |all, &clock| all | self.clock_bit(clock));
                self.call(
                    function,
                    range(args),
                    Context { held: context.held & listed, nesting: Nesting::default(), ..*context },
                )?;
                None
            }
            _ => None,
        };
        if let Some(exits) = exits {
            walk.resume(pc, &exits, registers);
            return Ok(false);
        }
        match op {
            Op::Jump { target } if target == pc + 1 => return Ok(true),
            Op::Jump { target } => walk.go_to(target, *context, registers),
            Op::JumpIf { condition, expected, target } => {
                for (truth, next) in [(expected, target), (!expected, pc + 1)] {
                    if get(condition) != Known(Value::Boolean(!truth)) {
                        walk.go_to(next, *context, registers);
                    }
                }
            }
            Op::Return { src } => walk.exits.add_return(*context, src.map_or(Any, get)),
            Op::Throw { .. } | Op::Unsupported { .. } => {}
            Op::WhenTest { condition, retry }
                if get(condition) == Known(Value::Boolean(false)) && !walk.body.guard_assigns(retry, pc) => {}
            _ => {
                self.synchronise(walk, pc, op, context, registers);
                let steady = self.steady_read(op, registers);
                match steady {
                    Some(index) if context.is_in_guard && !self.is_racy(self.steady[index].location) => {
                        context.steady_reads |= 1 << index
                    }
                    _ => self.note_access(walk, pc, op, *context, registers),
                }
                if let Some(result) = result_register(&op) {
                    registers[usize::from(result)] = steady.map_or_else(
                        || self.evaluate(op, *context, registers),
                        |index| Known(self.steady[index].value),
                    );
                }
                if let Op::FinishJoin { offers: Some((offers, class)), .. } = op {
                    registers[usize::from(offers)] = Fresh(class);
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Exceptions of called functions aside.
    fn may_throw(&self, op: Op, context: Context, registers: &[Abstract]) -> bool {
        let get = |register: Reg| registers[usize::from(register)];
        let is_atomic = context.nesting.atomic_depth > 0;
        let is_held = |clock: Reg| self.clock_bit(get(clock)) & context.held != 0;
        match op {
            Op::Binary { op: BinaryOp::Div | BinaryOp::Rem, left: _, right, .. } => {
                !matches!(get(right), Known(divisor) if natives::binary(BinaryOp::Div, divisor, divisor).is_some())
            }
            Op::CallVirtual { args: Regs { first: src, .. }, .. }
            | Op::NullCheck { src }
            | Op::GetField { object: src, .. }
            | Op::SetField { object: src, .. }
            | Op::RailSize { rail: src, .. }
            | Op::TypeName { src, .. }
            | Op::FindIdentical { rail: src, .. }
            | Op::Clock { op: ClockOp::Registered, clock: src, .. } => get(src).may_be_null(),
            Op::GetElement { rail, index, .. } | Op::SetElement { rail, index, .. } => match (get(rail), get(index)) {
                (Known(Value::Ref(id)), Known(Value::Long(index))) => {
                    index as usize >= self.machine.heap[id].slots.len()
                }
                _ => true,
            },
            Op::Throw { .. } | Op::NewRail { .. } => true,
            Op::Spawn { clocks, .. } => is_atomic || !(clocks.first..clocks.first + clocks.count).all(is_held),
            Op::Clock { op: ClockOp::Make, .. } => false,
            Op::Clock { op: ClockOp::ResumeAll | ClockOp::AdvanceAll, .. } => is_atomic,
            Op::Clock { clock, .. } => is_atomic || !is_held(clock),
            Op::FinishEnter | Op::WhenEnter | Op::EnsureNotAtomic => is_atomic,
            _ => false,
        }
    }

    fn evaluate(&self, op: Op, context: Context, registers: &[Abstract]) -> Abstract {
        let machine = self.machine;
        let get = |register: Reg| registers[usize::from(register)];
        let known = |register: Reg| if let Known(value) = get(register) { Some(value) } else { None };
        let number = |register: Reg| known(register).filter(|value| value.primitive().is_some());
        let object = |register: Reg| known(register).and_then(crate::x10::machine::reference);
        let value = || match op {
            Op::Const { value, .. } => Some(value),
            Op::Unary { op, src, .. } => Some(natives::unary(op, number(src)?)),
            Op::Binary { op, left, right, .. } => natives::binary(op, number(left)?, number(right)?),
            Op::Convert { to, src, .. } => Some(natives::convert(to, number(src)?)),
            Op::Equal { left, right, .. } => Some(Value::Boolean(machine.are_equal(known(left)?, known(right)?))),
            Op::GetField { object: owner, field, .. } => {
                let (id, slot) = (object(owner)?, usize::from(field));
                // A constructor that is still running may yet write a private object's `val`.
                let is_final =
                    machine.heap[id].is_shared && slot < machine.heap[id].slots.len() && !machine.is_mutable(id, slot);
                is_final.then(|| machine.heap[id].slots[slot])
            }
            Op::RailSize { rail, .. } => Some(Value::Long(machine.heap[object(rail)?].slots.len() as i64)),
            Op::InstanceOf { src, class, .. } => {
                let actual =
                    if let Fresh(actual) = get(src) { Some(actual) } else { machine.class_of_value(known(src)?) };
                Some(Value::Boolean(actual.is_some_and(|actual| machine.code.is_subtype(actual, class))))
            }
            Op::Here { .. } => context.place.map(|place| Value::Long(place.into())),
            Op::PlaceCount { .. } => Some(Value::Long(machine.settings.places.into())),
            _ => None,
        };
        match op {
            Op::Move { src, .. } => get(src),
            Op::New { class, .. } | Op::NewRail { class, .. } => Fresh(class),
            Op::Clock { op: ClockOp::Make, .. } => Fresh(machine.code.program.clock_class),
            _ => value().map_or(Any, Abstract::of),
        }
    }

    fn steady_read(&self, op: Op, registers: &[Abstract]) -> Option<usize> {
        let get = |register: Reg| registers[usize::from(register)];
        let (owner, slot) = match op {
            Op::GetField { object, field, .. } => (object, field.into()),
            Op::GetElement { rail, index, .. } => (rail, element_slot(get(index))),
            _ => return None,
        };
        self.steady.iter().position(|Steady { location, .. }| {
            get(owner) == Known(Value::Ref(location.object)) && slot == location.slot
        })
    }

    fn is_racy(&self, location: Location) -> bool {
        self.machine.grain.has(self.machine.racy(location.object, location.index()))
    }

    fn clock_bit(&self, clock: Abstract) -> u64 {
        self.barriers[..self.clock_count].iter().position(|&held| clock == Known(Value::Ref(held))).map_or(0, bit)
    }

    fn note_unruly(&mut self, context: Context) {
        self.found.insert((context.passed, None));
    }

    fn synchronise(&mut self, walk: &Walk<'m, 'a>, pc: Pc, op: Op, context: &mut Context, registers: &[Abstract]) {
        let is_effect = matches!(
            op,
            Op::SetField { .. }
                | Op::SetElement { .. }
                | Op::Clock { .. }
                | Op::Offer { .. }
                | Op::SetExitCode { .. }
                | Op::ActivityToken { .. }
        );
        let is_watched = matches!(
            (op, &self.machine.settings.watching),
            (Op::Print { .. }, Watching::Output) | (Op::Statement, Watching::Lines(_))
        );
        let is_observed = matches!(op, Op::New { class, .. } if self.machine.code.is_observed(class));
        let is_choice =
            is_watched || matches!(op, Op::PrimitiveEnter | Op::SetExitCode { .. } | Op::FinishCatch { .. });
        if (is_effect || is_observed) && context.is_in_guard || is_choice && context.nesting.atomic_depth > 0 {
            self.note_unruly(*context);
        }
        if matches!(op, Op::WhenTest { .. } | Op::AtomicExit) {
            let read = self.steady.iter().enumerate().filter(|(index, _)| context.steady_reads >> index & 1 == 1);
            self.found.extend(read.map(|(_, steady)| (context.passed, Some(Access::plain(steady.location, false)))));
            context.steady_reads = 0;
        }
        let nesting = &mut context.nesting;
        match op {
            Op::AtomicEnter => nesting.atomic_depth += 1,
            Op::WhenEnter => (nesting.atomic_depth, context.is_in_guard) = (nesting.atomic_depth + 1, true),
            Op::WhenTest { retry, .. } if walk.body.whole[retry as usize] == Op::WhenEnter => {
                context.is_in_guard = false;
                if walk.body.guard_assigns(retry, pc) {
                    self.note_unruly(*context);
                }
            }
            Op::AtomicExit => {
                nesting.atomic_depth = nesting.atomic_depth.saturating_sub(1);
                context.is_in_guard &= nesting.atomic_depth > 0;
            }
            Op::FinishEnter | Op::CollectEnter => nesting.new_finishes += 1,
            Op::FinishJoin { .. } if nesting.new_finishes > 0 => nesting.new_finishes -= 1,
            Op::FinishJoin { .. } if nesting.old_finishes > 0 => {
                nesting.old_finishes -= 1;
                context.passed |= bit(self.clock_count + nesting.old_finishes as usize);
            }
            Op::Clock { op: ClockOp::AdvanceAll, .. } => context.advance(u64::MAX),
            Op::Clock { op: ClockOp::Advance, clock, .. } => {
                context.advance(self.clock_bit(registers[usize::from(clock)]))
            }
            Op::Clock { op: ClockOp::Drop, clock, .. } => {
                let clock = registers[usize::from(clock)];
                context.held &= if clock == Any { 0 } else { !self.clock_bit(clock) };
            }
            Op::SetPlace { src, is_return } => {
                if is_return && self.may_lose_clocks {
                    context.held = 0;
                }
                context.place = if let Known(Value::Long(place)) = registers[usize::from(src)] {
                    u32::try_from(place).ok()
                } else {
                    None
                };
            }
            _ => {}
        }
    }

    fn note_access(&mut self, walk: &Walk<'m, 'a>, pc: Pc, op: Op, context: Context, registers: &[Abstract]) {
        let machine = self.machine;
        let element = |index: Reg| element_slot(registers[usize::from(index)]);
        let (owner, slot, is_write) = match op {
            Op::GetField { object, field, .. } => (object, field.into(), false),
            Op::SetField { object, field, .. } => (object, field.into(), true),
            Op::GetElement { rail, index, .. } => (rail, element(index), false),
            Op::SetElement { rail, index, .. } => (rail, element(index), true),
            Op::Print { .. } if matches!(machine.settings.watching, Watching::Output) => {
                self.found.insert((context.passed, Some(Access::plain(Location::OUTPUT, true))));
                return;
            }
            Op::SetExitCode { .. } => {
                self.found.insert((context.passed, Some(Access::plain(Location::EXIT_CODE, true))));
                return;
            }
            _ => return,
        };
        let is_atomic = context.nesting.atomic_depth > 0;
        let is_field = slot < Location::FIRST_ELEMENT;
        let owner = registers[usize::from(owner)];
        let may_be_racy = machine.grain.refinements.iter().any(|refinement| match (*refinement, owner) {
            (_, Known(Value::Ref(id))) => *refinement == machine.racy(id, slot as usize),
            (Refinement::Racy { field, .. }, _) => field == is_field.then_some(slot as u16),
            _ => false,
        });
        if may_be_racy && is_atomic {
            self.note_unruly(context);
        }
        let location = match owner {
            Known(Value::Ref(id)) if machine.heap[id].is_shared => Location { object: id, slot },
            Any => Location { object: ANY_OBJECT, slot: if is_field { slot } else { ANY_ELEMENT } },
            _ => return,
        };
        let is_update = is_atomic && walk.body.is_update(pc);
        self.found.insert((
            context.passed,
            Some(if is_update { Access { location, kind: Use::Update } } else { Access::plain(location, is_write) }),
        ));
    }

    fn get_static(&mut self, id: StaticId, context: Context) -> Result<Exits, TooLong> {
        let machine = self.machine;
        let place = context.place.filter(|&place| place < machine.settings.places);
        if let Some(Static::Set(value)) = place.map(|place| machine.statics[machine.static_index(place, id)]) {
            return Ok(Exits { returns: vec![(context, Abstract::of(value))], throws: Vec::new() });
        }
        if context.nesting.atomic_depth > 0 && machine.grain.has(Refinement::ContendedStatic(id.0)) {
            self.note_unruly(context);
        }
        // Either this activity runs the initialiser, or another one has.
        let mut exits = self.call(machine.code.program.statics[id.0 as usize].initializer, &[], context)?;
        exits.returns.iter_mut().for_each(|(_, value)| *value = Any);
        exits.add_return(context, Any);
        exits.add_throw(context);
        Ok(exits)
    }
}

fn element_slot(index: Abstract) -> u32 {
    match index {
        Known(Value::Long(index @ 0..0x7fff_ffff)) => Location::FIRST_ELEMENT + index as u32,
        _ => ANY_ELEMENT,
    }
}
