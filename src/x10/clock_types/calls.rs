//! The types of functions: for given arguments and held clocks, every way in which a call can end.

use super::Checker;
use super::body::Body;
use super::state::{CALLERS_LEVEL, Finish, Held, OUTER_LEVEL, Sharing, State};
use super::survey::runs_code_implicitly;
use super::ty::Ty;
use crate::source::Span;
use crate::vm::bytecode::{FunctionId, Pc, Reg, Regs, Selector};

/// Looking into a quiet function only tells what it returns and whether it throws. That is given up
/// after this much work, and sooner if no clock is held, as it then seldom matters.
const WORK_FOR_QUIET_CALLS: usize = 400_000;
const WORK_FOR_QUIET_CALLS_WITHOUT_CLOCKS: usize = 20_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    pub function: FunctionId,
    pub arguments: Vec<Ty>,
    pub held: Vec<Held>,
    pub is_atomic: bool,
    /// Whether it is part of what the language runs by itself, such as a serialiser.
    pub is_implicit: bool,
    /// For library code, the user's line at which it is reported.
    pub site: Span,
}

/// One way for a call to end.
#[derive(Clone)]
pub struct Exit {
    pub throws: bool,
    pub held: Vec<Held>,
    /// The result or the exception.
    pub value: Ty,
    /// What the call did to its caller's finish.
    pub finish: Finish,
}

/// Says whether `exit` was news.
pub fn add_exit(exits: &mut Vec<Exit>, exit: Exit) -> bool {
    match exits.iter_mut().find(|known| known.throws == exit.throws && known.held == exit.held) {
        Some(known) => known.value.cover(&exit.value) | known.finish.cover(exit.finish),
        None => {
            exits.push(exit);
            true
        }
    }
}

#[derive(Default)]
pub struct Summary {
    exits: Vec<Exit>,
    /// The last pass that looked at the function.
    pass: u32,
    is_open: bool,
    /// A recursive call has relied on the exits known so far.
    was_assumed: bool,
}

impl Checker<'_> {
    pub(super) fn type_entry(&mut self) {
        let function = self.program.entry;
        let (arguments, site) = (vec![Ty::NotNull], Span::default());
        let call = Call { function, arguments, held: Vec::new(), is_atomic: false, is_implicit: false, site };
        if !self.survey.is_quiet(function) {
            self.exits(call, None);
        }
    }

    /// Anything that a quiet function could do.
    fn any_exits(&self, function: FunctionId) -> Vec<Exit> {
        let finish = Finish { opened: None, may_fail: self.survey.spawns(function) };
        let exit = |throws, value| Exit { throws, held: Vec::new(), value, finish };
        vec![exit(false, Ty::Unknown), exit(true, Ty::NotNull)]
    }

    /// The least fixed point, once a pass has changed no summary that was assumed.
    fn exits(&mut self, call: Call, called_at: Option<Span>) -> Vec<Exit> {
        let is_quiet = self.survey.is_quiet(call.function);
        self.work += call.arguments.len() + call.held.len();
        if let Some(summary) = self.summaries.get_mut(&call) {
            if is_quiet && summary.is_open {
                return self.any_exits(call.function);
            } else if is_quiet || summary.pass == self.pass {
                summary.was_assumed |= summary.is_open;
                return summary.exits.clone();
            }
        }
        let summary = self.summaries.entry(call.clone()).or_default();
        (summary.pass, summary.is_open, summary.was_assumed) = (self.pass, true, false);
        let found = stacker::maybe_grow(256 << 10, 4 << 20, || Body::exits(self, &call, called_at));
        let summary = self.summaries.entry(call).or_default();
        summary.is_open = false;
        for exit in found {
            self.needs_another_pass |= add_exit(&mut summary.exits, exit) && summary.was_assumed;
        }
        summary.exits.clone()
    }
}

impl Body<'_, '_> {
    /// Types `function` for a call or a new activity. A quiet one is typed without the held clocks.
    pub fn exits_of(&mut self, mut call: Call, called_at: Option<Span>) -> Vec<Exit> {
        let checker = &mut *self.checker;
        let is_quiet = checker.survey.is_quiet(call.function);
        if is_quiet {
            let allowance =
                if call.held.is_empty() { WORK_FOR_QUIET_CALLS_WITHOUT_CLOCKS } else { WORK_FOR_QUIET_CALLS };
            let is_worth_it = checker.survey.makes_clocks && checker.work < allowance;
            if !is_worth_it && !call.arguments.iter().any(Ty::has_clock) {
                return checker.any_exits(call.function);
            }
            call.held.clear();
            call.is_implicit = false;
        }
        if is_quiet || !checker.program.functions[call.function.0 as usize].is_library {
            call.site = Span::default();
        }
        call.arguments.iter_mut().filter(|ty| **ty == Ty::NotZero).for_each(|ty| *ty = Ty::Unknown);
        checker.exits(call, called_at)
    }

    /// T-call.
    pub fn call(&mut self, state: &State, pc: Pc, function: FunctionId, args: Regs, dst: Reg) {
        let (site, program) = (self.site(pc), self.checker.program);
        let callee = &program.functions[function.0 as usize];
        let seen_by_callee = |(position, clock): (usize, &Held)| {
            let level = |own| if own == state.level() { CALLERS_LEVEL } else { OUTER_LEVEL };
            let sharing = clock.sharing.map(|sharing| Sharing { level: level(sharing.level), ..sharing });
            Held { made: clock.made, origin: Some(position), sharing }
        };
        let call = Call {
            function,
            arguments: state.get_all(args).to_vec(),
            held: state.held.iter().enumerate().map(seen_by_callee).collect(),
            is_atomic: state.atomic_depth > 0,
            is_implicit: self.is_implicit || runs_code_implicitly(callee),
            site,
        };
        if !callee.is_library && !self.checker.survey.is_quiet(function) {
            self.apply("T-call", pc);
        }
        let is_users_call = !callee.is_library && site != Span::default();
        for exit in self.exits_of(call, if is_users_call { Some(site) } else { self.called_at }) {
            self.resume_after(state, pc, function, args, exit, dst);
        }
    }

    pub fn call_virtual(&mut self, state: &State, pc: Pc, selector: Selector, args: Regs, dst: Reg) {
        let checker = &*self.checker;
        let mut targets = checker.survey.overrides(selector).to_vec();
        if let Some(class) = state.get(args.first).class() {
            let methods = &checker.program.classes[class.0 as usize].methods;
            targets = methods.iter().filter(|(own, _)| *own == selector).map(|&(_, function)| function).collect();
        }
        self.checker.work += targets.len();
        if let [function] = targets[..] {
            return self.call(state, pc, function, args, dst);
        }
        // One quiet target stands for them all, if it starts activities whenever any does.
        let survey = &self.checker.survey;
        let (quiet, others): (Vec<_>, Vec<_>) = targets.into_iter().partition(|&it| survey.is_quiet(it));
        if let Some(function) = quiet.into_iter().max_by_key(|&it| survey.spawns(it)) {
            for exit in self.checker.any_exits(function) {
                self.resume_after(state, pc, function, args, exit, dst);
            }
        }
        others.into_iter().for_each(|function| self.call(state, pc, function, args, dst));
    }

    fn resume_after(&mut self, before: &State, pc: Pc, callee: FunctionId, args: Regs, exit: Exit, dst: Reg) {
        let mut state = before.clone();
        state.finish().cover(exit.finish);
        if !self.checker.survey.is_quiet(callee) {
            let seen_by_caller = |clock: &Held| {
                let old = clock.origin.map(|position| before.held[position]);
                let new_sharing = clock.sharing.map(|sharing| Sharing { level: before.level(), ..sharing });
                let sharing = old.and_then(|old| old.sharing).or(new_sharing);
                Held { made: clock.made, origin: old.and_then(|old| old.origin), sharing }
            };
            state.held = exit.held.iter().map(seen_by_caller).collect();
            // Clocks keep their order, so none has moved unless one was dropped.
            if exit.held.iter().filter(|clock| clock.origin.is_some()).count() < before.held.len() {
                state.move_clocks(|old| exit.held.iter().position(|it| it.origin == Some(old)), self.site(pc));
            }
        }
        if exit.throws {
            self.throw(&state, pc, exit.value, self.site(pc));
        } else {
            // The original is looked at only now, since copying it may have dropped clocks.
            let program = self.checker.program;
            let is_copy =
                program.functions[callee.0 as usize].copies.is_some() && state.get(args.first).class().is_some();
            state.set(dst, if is_copy { state.get(args.first).copied(program) } else { exit.value });
            self.go_to(pc + 1, state);
        }
    }
}
