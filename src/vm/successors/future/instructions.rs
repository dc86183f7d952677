//! Where each instruction leads on abstract values, and what it adds to a future.

use super::accesses::element_slot;
use super::analysis::{Analysis, TooLong, Walk, bit};
use super::domain::{Abstract, Context, Exits, Nesting};
use crate::vm::analysis::{Conduct, conduct, result_register};
use crate::vm::bytecode::{ClockOp, CollectOp, Field, Op, Pc, Reg, Regs, Selector, StaticId, ThreadOp, Value};
use crate::vm::machine::{Access, Location, Refinement, Static, Use};
use crate::vm::settings::Watching;
use Abstract::{Any, Fresh, Known};

const MOST_OVERRIDES_FOLLOWED: usize = 3;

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
        self.note_conduct(op, pc, context);
        let (before, may_throw) = (*context, self.may_throw(op, *context, registers));
        let next = self.apply(walk, pc, op, context, registers)?;
        if may_throw {
            walk.throw(pc, before.on_throw(*context), registers);
        }
        match next {
            Next::Elsewhere => return Ok(false),
            Next::Returns(exits) => {
                walk.resume(pc, &exits, registers);
                return Ok(false);
            }
            Next::FallsThrough(steady) => {
                if let Some(result) = result_register(&op) {
                    registers[usize::from(result)] = steady.map_or_else(|| self.evaluate(op, before, registers), Known);
                }
            }
        }
        if let Op::FinishJoin { offers: Some((offers, class)), .. } = op {
            registers[usize::from(offers)] = Fresh(class);
        }
        Ok(true)
    }

    /// What follows from the kind of instruction alone.
    fn note_conduct(&mut self, op: Op, pc: Pc, context: &mut Context) {
        let machine = self.machine;
        let is_ordered = |refinement: &Refinement| matches!(refinement, Refinement::OrderedOffers { .. });
        let is_choice = matches!(
            (op, &machine.settings.watching),
            (Op::Print { .. }, Watching::Output) | (Op::Statement, Watching::Lines(_))
        ) || matches!(op, Op::Collect { op: CollectOp::Offer, .. })
            && machine.grain.refinements.iter().any(is_ordered);
        let conduct = match conduct(&op) {
            _ if is_choice => Conduct::Orders,
            _ if matches!(op, Op::New { class, .. } if machine.facts.is_observed(class)) => Conduct::Writes,
            _ if matches!(op, Op::Jump { target } | Op::JumpIf { target, .. } if target <= pc) => Conduct::Shows,
            conduct => conduct,
        };
        // These have rules of their own for a guard.
        let is_weighed_later = matches!(
            op,
            Op::WhenTest { .. }
                | Op::AtomicEnter
                | Op::AtomicExit
                | Op::GetField { .. }
                | Op::GetElement { .. }
                | Op::GetStatic { .. }
        );
        if conduct >= Conduct::Shows && !is_weighed_later {
            self.count_steady_reads(context);
        }
        let is_effect_of_guard = conduct >= Conduct::Writes && context.is_in_guard && !is_weighed_later;
        if is_effect_of_guard || conduct == Conduct::Orders && context.nesting.atomic_depth > 0 {
            self.note_unruly(*context);
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn apply(
        &mut self,
        walk: &mut Walk<'m, 'a>,
        pc: Pc,
        op: Op,
        context: &mut Context,
        registers: &[Abstract],
    ) -> Result<Next, TooLong> {
        let get = |register: Reg| registers[usize::from(register)];
        let range = |args: Regs| &registers[usize::from(args.first)..][..usize::from(args.count)];
        let is_update = context.nesting.atomic_depth > 0 && walk.body.is_update(pc);
        if let (Op::GetField { object, .. } | Op::SetField { object, .. }, Some(&number)) =
            (op, walk.body.field_numbers.get(pc as usize))
            && get(object) == Any
        {
            if number != Field::UNSHARED {
                self.anywhere.add_field(number, matches!(op, Op::SetField { .. }));
            }
            return Ok(Next::FallsThrough(None));
        }
        let mut access = |this: &mut Self, owner: Reg, slot: u32, plain: Use| {
            let kind = if is_update { Use::Update } else { plain };
            Ok(Next::FallsThrough(this.access(get(owner), slot, kind, plain == Use::Write, context)))
        };
        match op {
            Op::GetField { object, field, .. } => return access(self, object, field.into(), Use::Read),
            Op::SetField { object, field, .. } => return access(self, object, field.into(), Use::Write),
            Op::GetElement { rail, index, .. } => return access(self, rail, element_slot(get(index)), Use::Read),
            Op::SetElement { rail, index, .. } => return access(self, rail, element_slot(get(index)), Use::Write),
            Op::Print { .. } if matches!(self.machine.settings.watching, Watching::Output) => {
                self.note(*context, Access::plain(Location::OUTPUT, true));
            }
            Op::SetExitCode { .. } => self.note(*context, Access::plain(Location::EXIT_CODE, true)),

            Op::Call { function, args, .. } => return self.call(function, range(args), *context).map(Next::Returns),
            Op::CallVirtual { selector, args, .. } => {
                return self.call_virtual(selector, range(args), *context).map(Next::Returns);
            }
            Op::GetStatic { id, .. } => return self.get_static(id, *context).map(Next::Returns),
            Op::Spawn { function, args, clocks, .. } => {
                let listed = range(clocks).iter().fold(0, |all, &clock| all | self.clock_bit(clock));
                let child =
                    Context { held: context.held & listed, nesting: Nesting::default(), is_in_child: true, ..*context };
                self.call(function, range(args), child)?;
            }

            Op::Jump { target } if target == pc + 1 => {}
            Op::Jump { target } => {
                walk.go_to(target, *context, registers);
                return Ok(Next::Elsewhere);
            }
            Op::JumpIf { condition, expected, target } => {
                for (truth, next) in [(expected, target), (!expected, pc + 1)] {
                    if get(condition) != Known(Value::Boolean(!truth)) {
                        walk.go_to(next, *context, registers);
                    }
                }
                return Ok(Next::Elsewhere);
            }
            Op::Return { src } => {
                walk.exits.add_return(*context, src.map_or(Any, get));
                return Ok(Next::Elsewhere);
            }
            Op::Throw { .. } | Op::Unsupported { .. } | Op::Thread { op: ThreadOp::Halt, .. } => {
                return Ok(Next::Elsewhere);
            }

            Op::AtomicEnter => context.nesting.atomic_depth += 1,
            Op::WhenEnter => {
                // Whether it sleeps or is woken depends on the order of any two blocks.
                if self.machine.grain.has(Refinement::Sleepers) {
                    self.note_unruly(*context);
                }
                (context.nesting.atomic_depth, context.is_in_guard) = (context.nesting.atomic_depth + 1, true);
            }
            Op::WhenTest { condition, retry } => {
                if walk.body.guard_assigns(retry, pc) {
                    self.note_unruly(*context);
                } else if get(condition) == Known(Value::Boolean(false)) {
                    return Ok(Next::Elsewhere);
                }
                self.count_steady_reads(context);
                context.is_in_guard &= walk.body.whole[retry as usize] != Op::WhenEnter;
            }
            Op::AtomicExit => {
                self.count_steady_reads(context);
                context.nesting.atomic_depth = context.nesting.atomic_depth.saturating_sub(1);
                context.is_in_guard &= context.nesting.atomic_depth > 0;
            }
            Op::FinishEnter | Op::CollectEnter { .. } => context.nesting.new_finishes += 1,
            Op::FinishJoin { .. } => self.join(context),
            Op::Clock { op, clock, .. } => self.clock_op(op, get(clock), context),
            Op::SetPlace { src, is_return } => {
                context.held &= if is_return && self.may_lose_clocks { 0 } else { u64::MAX };
                context.place = if let Known(Value::Long(place)) = get(src) { u32::try_from(place).ok() } else { None };
            }

            // These use no mutable location that another activity can reach, and change no context.
            Op::Const { .. }
            | Op::Move { .. }
            | Op::Unary { .. }
            | Op::Binary { .. }
            | Op::Convert { .. }
            | Op::Equal { .. }
            | Op::Native { .. }
            | Op::NullCheck { .. }
            | Op::New { .. }
            | Op::NewRail { .. }
            | Op::RailSize { .. }
            | Op::InstanceOf { .. }
            | Op::TypeName { .. }
            | Op::IdentityHash { .. }
            | Op::FindIdentical { .. }
            | Op::OpenRail { .. }
            | Op::Copied { .. }
            | Op::FinishPlace { .. }
            | Op::PrimitiveEnter
            | Op::PrimitiveExit
            | Op::EnsureNotAtomic
            | Op::ActivityToken { .. }
            | Op::Locking { .. }
            | Op::Thread { .. }
            | Op::Meet { .. }
            | Op::IsShared { .. }
            | Op::Here { .. }
            | Op::PlaceCount { .. }
            | Op::Print { .. }
            | Op::Statement
            | Op::Reach { .. }
            | Op::Sleep
            | Op::ReadTime { .. }
            | Op::Draw { .. }
            | Op::PassTime { .. }
            | Op::Assume { .. } => {}
            // Where the order of these matters they are choices that no reduced set takes.
            Op::SetStatic { .. } | Op::FinishCatch { .. } | Op::Collect { .. } => {}
        }
        Ok(Next::FallsThrough(None))
    }

    fn join(&self, Context { nesting, passed, .. }: &mut Context) {
        if nesting.new_finishes > 0 {
            nesting.new_finishes -= 1;
        } else if nesting.old_finishes > 0 {
            nesting.old_finishes -= 1;
            *passed |= bit(self.clock_count + nesting.old_finishes as usize);
        }
    }

    fn clock_op(&self, op: ClockOp, clock: Abstract, context: &mut Context) {
        match op {
            ClockOp::AdvanceAll => context.advance(u64::MAX),
            ClockOp::Advance => context.advance(self.clock_bit(clock)),
            ClockOp::Drop => context.held &= if clock == Any { 0 } else { !self.clock_bit(clock) },
            ClockOp::Make | ClockOp::Phase | ClockOp::Registered | ClockOp::Resume | ClockOp::ResumeAll => {}
        }
    }

    fn call_virtual(&mut self, selector: Selector, arguments: &[Abstract], context: Context) -> Result<Exits, TooLong> {
        let facts = self.machine.facts;
        let exact = match arguments[0] {
            Known(receiver) => self.machine.class_of_value(receiver).and_then(|class| facts.method(class, selector)),
            Fresh(class) => facts.method(class, selector),
            Any => None,
        };
        if arguments[0] == Any && facts.numbers_fields() && facts.overrides(selector).len() > MOST_OVERRIDES_FOLLOWED {
            return Ok(self.summarise(facts.overrides(selector), context));
        }
        let mut all = Exits::default();
        for &function in if arguments[0] == Any { facts.overrides(selector) } else { exact.as_slice() } {
            let exits = self.call(function, arguments, context)?;
            exits.returns.into_iter().for_each(|(context, value)| all.add_return(context, value));
            exits.throws.into_iter().for_each(|context| all.add_throw(context));
        }
        Ok(all)
    }

    fn get_static(&mut self, id: StaticId, mut context: Context) -> Result<Exits, TooLong> {
        let machine = self.machine;
        let place = context.place.filter(|&place| place < machine.settings.places);
        if let Some(Static::Set(value)) = place.map(|place| machine.statics[machine.static_index(place, id)]) {
            return Ok(Exits { returns: vec![(context, Abstract::of(value))], throws: Vec::new() });
        }
        self.count_steady_reads(&mut context);
        if context.nesting.atomic_depth > 0 && machine.grain.has(Refinement::ContendedStatic(id.0)) {
            self.note_unruly(context);
        }
        // Either this activity runs the initialiser, or another one has.
        let mut exits = self.call(machine.facts.program.statics[id.0 as usize].initializer, &[], context)?;
        exits.returns.iter_mut().for_each(|(_, value)| *value = Any);
        exits.add_return(context, Any);
        exits.add_throw(context);
        Ok(exits)
    }
}

enum Next {
    /// With the value of the steady location that it read.
    FallsThrough(Option<Value>),
    Returns(Exits),
    /// Wherever it goes has been noted.
    Elsewhere,
}
