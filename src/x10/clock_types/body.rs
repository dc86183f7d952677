//! Follows every path through one function, exceptions included.

use super::calls::{Call, Exit, add_exit};
use super::state::{Finish, Held, State};
use super::survey::{is_clock_error, is_subtype};
use super::ty::Ty;
use super::{Checker, MOST_WORK, TOO_MUCH_WORK};
use crate::source::{Diagnostic, Span};
use crate::vm::analysis::result_register;
use crate::vm::bytecode::{BinaryOp, Function, Op, Pc, Reg, StaticId, UnaryOp};
use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;
use std::collections::BTreeSet;

pub struct Body<'c, 'a> {
    pub checker: &'c mut Checker<'a>,
    function: &'a Function,
    /// Where library code is reported.
    library_site: Span,
    /// The call of the user's method that is running, if this activity made one.
    pub called_at: Option<Span>,
    pub is_implicit: bool,
    /// The instructions at which paths meet.
    joints: FixedBitSet,
    states: IndexMap<(Pc, Vec<Held>), State, FxBuildHasher>,
    /// Indices into `states`, in the order of the code.
    pending: BTreeSet<(Pc, usize)>,
    exits: Vec<Exit>,
}

/// `None` where a path does not go on to the next instruction.
pub type Next = Option<()>;

impl<'c, 'a> Body<'c, 'a> {
    pub fn exits(checker: &'c mut Checker<'a>, call: &Call, called_at: Option<Span>) -> Vec<Exit> {
        let function = &checker.program.functions[call.function.0 as usize];
        checker.work += function.code.len();
        let mut joints = FixedBitSet::with_capacity(function.code.len() + 1);
        for op in &function.code {
            if let Op::Jump { target } | Op::JumpIf { target, .. } = *op {
                joints.insert(target as usize);
            }
        }
        let mut registers = call.arguments.clone();
        registers.resize(usize::from(function.registers).max(registers.len()), Ty::Unknown);
        let (held, finishes, atomic_depth) = (call.held.clone(), vec![Finish::default()], call.is_atomic.into());
        let (states, pending, exits) = Default::default();
        let (library_site, is_implicit) = (call.site, call.is_implicit);
        let mut body = Body { checker, function, library_site, called_at, is_implicit, joints, states, pending, exits };
        body.follow(0, State { held, registers, finishes, atomic_depth, thrown_at: None });
        while let Some((pc, index)) = body.pending.pop_first() {
            body.follow(pc, body.states[index].clone());
        }
        body.exits
    }

    fn follow(&mut self, mut pc: Pc, mut state: State) {
        self.checker.work += state.registers.len();
        if self.checker.work > MOST_WORK {
            self.pending.clear();
            let site = Some(self.site(pc)).filter(|&site| site != Span::default());
            let labels = site.map(|site| (site, String::new())).into_iter().collect();
            return self.checker.give_up(Diagnostic { labels, ..Diagnostic::new(TOO_MUCH_WORK) });
        }
        while self.step(&mut state, pc).is_some() {
            self.checker.work += 1;
            pc += 1;
            if self.joints.contains(pc as usize) {
                return self.go_to(pc, state);
            }
        }
    }

    pub fn go_to(&mut self, pc: Pc, state: State) {
        self.checker.work += state.registers.len() + state.held.len();
        let entry = self.states.entry((pc, state.held.clone()));
        let index = entry.index();
        let is_new = match entry {
            Entry::Occupied(mut known) => known.get_mut().cover(&state),
            Entry::Vacant(room) => {
                room.insert(state);
                true
            }
        };
        if is_new {
            self.pending.insert((pc, index));
        }
    }

    pub fn site(&self, pc: Pc) -> Span {
        if self.function.is_library { self.library_site } else { self.function.spans[pc as usize] }
    }

    fn leave(&mut self, state: &State, throws: bool, value: Ty) {
        self.checker.work += self.exits.len();
        add_exit(&mut self.exits, Exit { throws, held: state.held.clone(), value, finish: state.finishes[0] });
    }

    /// T-throw: the handler, or else the caller, goes on with the clocks that are held here.
    pub fn throw(&mut self, state: &State, pc: Pc, exception: Ty, thrown_at: Span) {
        if self.checker.without == Some("T-throw.handler") {
            return;
        }
        self.checker.work += self.function.handlers.len();
        let Some(handler) = self.function.handlers.iter().find(|it| (it.start..it.end).contains(&pc)) else {
            return self.leave(state, true, exception);
        };
        let mut state = State { thrown_at: Some(thrown_at), ..state.clone() };
        state.set(handler.exception, exception);
        self.go_to(handler.target, state);
    }

    /// The machine may throw here.
    fn may_raise(&mut self, state: &State, pc: Pc) {
        self.throw(state, pc, Ty::NotNull, self.site(pc));
    }

    pub fn dereference(&mut self, state: &mut State, pc: Pc, register: Reg) -> Next {
        if !state.get(register).is_reference() {
            self.may_raise(state, pc);
        }
        match state.get(register) {
            Ty::Null => return None,
            Ty::Unknown => state.set(register, Ty::NotNull),
            _ => {}
        }
        Some(())
    }

    /// What is not allowed in an atomic block throws there, and does nothing else.
    pub fn outside_atomic(&mut self, state: &State, pc: Pc) -> Next {
        if state.atomic_depth > 0 {
            self.may_raise(state, pc);
            return None;
        }
        Some(())
    }

    fn step(&mut self, state: &mut State, pc: Pc) -> Next {
        let op = &self.function.code[pc as usize];
        let result = match *op {
            Op::Jump { target } => {
                self.go_to(target, state.clone());
                return None;
            }
            Op::JumpIf { condition, expected, target } => {
                if *state.get(condition) != Ty::Truth(!expected) {
                    self.go_to(target, state.clone());
                }
                return (*state.get(condition) != Ty::Truth(expected)).then_some(());
            }
            Op::Call { dst, function, args } => {
                self.call(state, pc, function, args, dst);
                return None;
            }
            Op::CallVirtual { dst, selector, args } => {
                self.dereference(state, pc, args.first)?;
                self.call_virtual(state, pc, selector, args, dst);
                return None;
            }
            Op::Return { src } => {
                self.leave(state, false, src.map_or(Ty::Null, |src| state.get(src).clone()));
                return None;
            }
            Op::Throw { src } => {
                self.dereference(state, pc, src)?;
                self.apply("T-throw", pc);
                self.throw(state, pc, state.get(src).clone(), state.thrown_at.unwrap_or(self.site(pc)));
                return None;
            }
            Op::Unsupported { text } if self.checker.program.pure_features.contains(&text) => {
                self.may_raise(state, pc);
                // Any of them may be the one that gets the value.
                state.registers.fill(Ty::Unknown);
                return Some(());
            }
            Op::Unsupported { text } => {
                let feature = String::from_utf16_lossy(&self.checker.program.literals[text as usize]);
                self.outside(pc, format!("the program may reach something that is not modelled: {feature}"), None);
                return None;
            }
            Op::Clock { op, clock, .. } => self.clock_op(state, pc, op, clock)?,
            Op::Spawn { function, args, clocks, .. } => return self.spawn(state, pc, function, args, clocks),
            Op::FinishJoin { offers, .. } => {
                offers.into_iter().for_each(|(rail, _)| state.set(rail, Ty::NotNull));
                if self.join(state, pc).may_fail { Ty::Unknown } else { Ty::Null }
            }
            _ => self.result(state, pc, op)?,
        };
        result_register(op).into_iter().for_each(|dst| state.set(dst, result.clone()));
        Some(())
    }

    /// The effect and the result of an instruction that neither jumps nor concerns a clock.
    fn result(&mut self, state: &mut State, pc: Pc, op: &Op) -> Option<Ty> {
        let program = self.checker.program;
        match *op {
            Op::Const { value, .. } => return Some(Ty::of_constant(value)),
            Op::Move { src, .. } => return Some(state.get(src).clone()),
            Op::Unary { op, src, .. } => {
                if let (UnaryOp::Not, Ty::Truth(truth)) = (op, state.get(src)) {
                    return Some(Ty::Truth(!truth));
                }
            }
            Op::Binary { op, right, .. } => {
                if matches!(op, BinaryOp::Div | BinaryOp::Rem) && *state.get(right) != Ty::NotZero {
                    self.may_raise(state, pc);
                }
            }
            Op::Equal { left, right, .. } => match (state.get(left), state.get(right)) {
                (Ty::Null, other) | (other, Ty::Null) if *other != Ty::Unknown => {
                    return Some(Ty::Truth(*other == Ty::Null));
                }
                _ => {}
            },
            Op::InstanceOf { src, class, .. } => {
                let is_instance = state.get(src).class().map(|own| is_subtype(program, own, class));
                return Some(is_instance.map_or(Ty::Unknown, Ty::Truth));
            }
            Op::New { class, .. } => {
                if !self.function.is_library && is_clock_error(program, class) {
                    self.outside(pc, "the program makes a ClockUseException of its own".into(), None);
                }
                return Some(Ty::object(class));
            }
            Op::GetField { object, field, .. } => {
                self.dereference(state, pc, object)?;
                return Some(state.get(object).field(field));
            }
            Op::SetField { object, field, src } => {
                self.dereference(state, pc, object)?;
                let value = state.get(src).clone();
                state.registers[usize::from(object)].initialize(field, value, &program.classes);
            }
            Op::NullCheck { src }
            | Op::RailSize { rail: src, .. }
            | Op::TypeName { src, .. }
            | Op::FindIdentical { rail: src, .. } => self.dereference(state, pc, src)?,
            Op::NewRail { .. } => {
                self.may_raise(state, pc);
                return Some(Ty::NotNull);
            }
            Op::GetElement { .. } | Op::SetElement { .. } => self.may_raise(state, pc),
            Op::GetStatic { id, .. } => self.read_static(state, pc, id),
            Op::FinishEnter | Op::CollectEnter { .. } => {
                if *op == Op::FinishEnter {
                    self.outside_atomic(state, pc)?;
                }
                state.finishes.push(Finish::default());
            }
            Op::FinishCatch { .. } => state.finish().may_fail = true,
            Op::AtomicEnter => state.atomic_depth += 1,
            Op::WhenEnter => {
                self.outside_atomic(state, pc)?;
                state.atomic_depth += 1;
            }
            Op::AtomicExit => state.atomic_depth -= 1,
            Op::EnsureNotAtomic => self.outside_atomic(state, pc)?,
            Op::Here { .. } => return Some(Ty::Home { was_unclocked: state.held.is_empty() }),
            Op::SetPlace { src, .. } => {
                if *state.get(src) == (Ty::Home { was_unclocked: true }) && !state.held.is_empty() {
                    let message = "an activity without clocks may come back from this `at` with one";
                    self.outside(pc, message.into(), Some("X10's runtime can lose such a clock without dropping it"));
                }
            }
            Op::WhenTest { .. } => {
                let what = if self.function.is_library { "this call into the library" } else { "`when`" };
                self.outside(pc, format!("{what} waits for a condition, which clock types do not follow"), None);
            }
            Op::Convert { .. }
            | Op::Native { .. }
            | Op::IdentityHash { .. }
            | Op::SetStatic { .. }
            | Op::Collect { .. }
            | Op::FinishPlace { .. }
            | Op::OpenRail { .. }
            | Op::Copied { .. }
            | Op::PrimitiveEnter
            | Op::PrimitiveExit
            | Op::ActivityToken { .. }
            | Op::Locking { .. }
            | Op::Thread { .. }
            | Op::Meet { .. }
            | Op::IsShared { .. }
            | Op::PlaceCount { .. }
            | Op::Print { .. }
            | Op::Statement
            | Op::Reach { .. }
            | Op::Sleep
            | Op::ReadTime { .. }
            | Op::Draw { .. }
            | Op::PassTime { .. }
            | Op::SetExitCode { .. }
            | Op::Assume { .. } => {}
            Op::Jump { .. }
            | Op::JumpIf { .. }
            | Op::Call { .. }
            | Op::CallVirtual { .. }
            | Op::Return { .. }
            | Op::Throw { .. }
            | Op::Unsupported { .. }
            | Op::Clock { .. }
            | Op::Spawn { .. }
            | Op::FinishJoin { .. } => unreachable!("`step` types these"),
        }
        Some(Ty::Unknown)
    }

    /// Whoever reads a static field may have to run its initialiser, or wait for another who does.
    fn read_static(&mut self, state: &mut State, pc: Pc, id: StaticId) {
        let field = &self.checker.program.statics[id.0 as usize];
        if let Some(hazard) = self.checker.survey.hazard(id) {
            let note = "the first reader of a static field runs its initialiser, and other readers wait";
            self.outside(pc, format!("the initialiser of {} {hazard}", field.name), Some(note));
        }
        state.finish().may_fail |= self.checker.survey.spawns(field.initializer);
        self.may_raise(state, pc);
    }
}
