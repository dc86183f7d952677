//! The rules for clocks, `async` and `finish`, with their messages.

use super::body::{Body, Next};
use super::calls::Call;
use super::state::{Finish, Held, OUTER_LEVEL, Sharing, State};
use super::ty::{Loss, Ty};
use crate::source::{Diagnostic, Span};
use crate::vm::bytecode::{ClockOp, FunctionId, Pc, Reg, Regs};

/// A loop or a recursion that keeps its clocks would otherwise be followed for ever.
const MOST_HELD_FROM_ONE_PLACE: usize = 4;

impl Body<'_, '_> {
    pub fn apply(&mut self, rule: &'static str, pc: Pc) {
        self.checker.uses.insert((rule, self.site(pc)));
    }

    pub fn outside(&mut self, pc: Pc, message: String, note: Option<&str>) {
        let notes = note.into_iter().map(String::from).collect();
        self.checker.give_up(Diagnostic { notes, ..Diagnostic::at(self.site(pc), message) });
    }

    /// Reports that `premise` does not hold, and says whether it is enforced.
    fn breaks(&mut self, premise: &'static str, mut error: Diagnostic, rule: &str) -> bool {
        if self.checker.without == Some(premise) {
            return false;
        }
        if let Some(call) = self.called_at.filter(|call| error.labels.iter().all(|(span, _)| span != call)) {
            error = error.label(call, "in this call");
        }
        let error = error.note(format!("{premise}: {rule}"));
        let known = self.checker.errors.entry((error.labels[0].0, premise)).or_insert_with(|| error.clone());
        if error.labels.len() < known.labels.len() {
            *known = error;
        }
        true
    }

    /// The position of the clock in `register`. It has none if the premise that it is held is dropped.
    fn held(&mut self, state: &mut State, pc: Pc, register: Reg, premise: &'static str) -> Option<Option<usize>> {
        self.dereference(state, pc, register)?;
        let (place, label) = match *state.get(register) {
            Ty::Held(position) => return Some(Some(position)),
            Ty::Lost(Loss::Dropped(place)) => (place, "the clock is dropped here"),
            Ty::Lost(Loss::NotGiven(place)) => (place, "this async does not register its activity on the clock"),
            _ => {
                let note = "clocks are followed through locals, parameters, results, closures and `val` fields, but \
                            not through rails, `var` or static fields, shared variables, or a choice between clocks";
                self.outside(pc, "the clock types cannot tell which clock this is".into(), Some(note));
                return None;
            }
        };
        let deed = match premise {
            "T-resume.held" => "resume",
            "T-advance.held" => "advance",
            "T-drop.held" => "drop",
            "T-phase.held" => "ask for the phase of",
            _ => "register a child on",
        };
        let error = Diagnostic::at(self.site(pc), format!("the activity may {deed} a clock that it does not hold"));
        let rule = "an activity holds the clocks that it made or was started with, until it drops them";
        (!self.breaks(premise, error.label(place, label), rule)).then_some(None)
    }

    /// The text does not show when implicit code runs, how often, or in which activity.
    fn refuse_in_implicit_code(&mut self, pc: Pc) {
        if self.is_implicit {
            let note = "that is a serialiser, a deserialising constructor, the initialiser of a transient field, \
                        a reducer, or the `toString` of a concatenation";
            self.outside(pc, "a clock is used by code that runs implicitly".into(), Some(note));
        }
    }

    /// Gives the type of the operation's result.
    pub fn clock_op(&mut self, state: &mut State, pc: Pc, op: ClockOp, clock: Reg) -> Option<Ty> {
        self.refuse_in_implicit_code(pc);
        match op {
            ClockOp::Make => return self.make(state, pc),
            ClockOp::Registered => {
                self.dereference(state, pc, clock)?;
                return Some(match state.get(clock) {
                    Ty::Held(_) => Ty::Truth(true),
                    Ty::Lost(_) => Ty::Truth(false),
                    _ => Ty::Unknown,
                });
            }
            ClockOp::Phase => {
                self.apply("T-phase", pc);
                self.held(state, pc, clock, "T-phase.held")?;
            }
            ClockOp::Resume => {
                self.apply("T-resume", pc);
                self.held(state, pc, clock, "T-resume.held")?;
                self.outside_atomic(state, pc)?;
            }
            ClockOp::ResumeAll if state.held.is_empty() => {}
            ClockOp::ResumeAll => self.outside_atomic(state, pc)?,
            ClockOp::AdvanceAll => {
                self.apply("T-advanceAll", pc);
                self.outside_atomic(state, pc)?;
            }
            ClockOp::Advance => self.advance(state, pc, clock)?,
            ClockOp::Drop => self.drop(state, pc, clock)?,
        }
        Some(Ty::Unknown)
    }

    fn make(&mut self, state: &mut State, pc: Pc) -> Option<Ty> {
        self.apply("T-make", pc);
        let made = self.site(pc);
        if state.held.iter().filter(|clock| clock.made == made).count() == MOST_HELD_FROM_ONE_PLACE {
            let message = format!("an activity may hold more than {MOST_HELD_FROM_ONE_PLACE} clocks made here at once");
            self.outside(pc, message, Some("a loop or a recursion should drop the clocks that it makes"));
            return None;
        }
        state.held.push(Held { made, origin: None, sharing: None });
        Some(Ty::Held(state.held.len() - 1))
    }

    fn advance(&mut self, state: &mut State, pc: Pc, clock: Reg) -> Next {
        self.apply("T-advance", pc);
        let position = self.held(state, pc, clock, "T-advance.held")?;
        self.outside_atomic(state, pc)?;
        let mut shared = state.held.iter().enumerate().filter(|(_, clock)| clock.sharing.is_some());
        if position.is_some_and(|position| state.held[position].sharing.is_some())
            && let Some((_, other)) = shared.find(|&(other, _)| Some(other) != position)
        {
            let error = Diagnostic::at(self.site(pc), "the activity waits for one clock while it may hold up another")
                .label(other.made, "the other clock is made here")
                .note("Clock.advanceAll() resumes every clock before it waits for any");
            self.breaks("T-advance.alone", error, "advance() needs its clock to be the only one shared with others");
        }
        Some(())
    }

    fn drop(&mut self, state: &mut State, pc: Pc, clock: Reg) -> Next {
        self.apply("T-drop", pc);
        let Some(position) = self.held(state, pc, clock, "T-drop.held")? else { return Some(()) };
        let site = self.site(pc);
        if state.atomic_depth > 0 {
            let error = Diagnostic::at(site, "a clock may be dropped inside an atomic block");
            let rule = "there the drop throws and leaves the clock with a member that never arrives";
            if self.breaks("T-drop.atomic", error, rule) {
                return None;
            }
        }
        state.held.remove(position);
        state.move_clocks(|old| (old != position).then(|| old - usize::from(old > position)), site);
        self.outside_atomic(state, pc)
    }

    /// T-async. The child drops whatever it still holds when it ends.
    pub fn spawn(&mut self, state: &mut State, pc: Pc, function: FunctionId, args: Regs, clocks: Regs) -> Next {
        self.apply("T-async", pc);
        self.outside_atomic(state, pc)?;
        let (site, level) = (self.site(pc), state.level());
        let mut given = Vec::new();
        for register in clocks.first..clocks.first + clocks.count {
            self.refuse_in_implicit_code(pc);
            let Some(position) = self.held(state, pc, register, "T-async.held")? else { continue };
            if given.contains(&position) {
                let error = Diagnostic::at(site, "this async lists one clock twice")
                    .label(state.held[position].made, "the clock is made here");
                self.breaks("T-async.distinct", error, "each entry counts as a member, but only one of them arrives");
            } else {
                given.push(position);
            }
        }
        for &position in &given {
            if state.held[position].sharing.get_or_insert(Sharing { level, at: site }).level < level {
                state.finish().opened.get_or_insert(site);
            }
        }
        let seen_by_child =
            |old| given.iter().position(|&it| it == old).map_or(Ty::Lost(Loss::NotGiven(site)), Ty::Held);
        let arguments = state.get_all(args).iter().map(|ty| ty.renamed(&seen_by_child)).collect();
        let sharing = Some(Sharing { level: OUTER_LEVEL, at: site });
        let held = given.iter().map(|&it| Held { made: state.held[it].made, origin: None, sharing }).collect();
        let exits = self.exits_of(Call { function, arguments, held, is_atomic: false, is_implicit: false, site }, None);
        state.finish().may_fail |= exits.iter().any(|exit| exit.throws || exit.finish.may_fail);
        Some(())
    }

    /// T-finish. Gives the finish that has ended.
    pub fn join(&mut self, state: &mut State, pc: Pc) -> Finish {
        self.apply("T-finish", pc);
        let (level, finish) = (state.level(), *state.finish());
        state.finishes.pop();
        let site = self.site(pc);
        let complaint = |message: &str, clock: &Held, (child, role): (Span, &str)| {
            let error = Diagnostic::at(site, message).label(clock.made, "the clock is made here").label(child, role);
            match state.thrown_at {
                Some(place) => error.label(place, "if this throws, the clock is still held"),
                None => error,
            }
        };
        for clock in &state.held {
            match (clock.sharing, finish.opened) {
                (Some(sharing), _) if sharing.level == level => {
                    let message = "the activity may wait at this finish while it holds a clock of a child";
                    let error = complaint(message, clock, (sharing.at, "this child may wait for the clock"))
                        .note("use `clocked finish`, or drop the clock in a `finally` inside the finish");
                    self.breaks("T-finish.dropped", error, "a clock given to a child is dropped before the wait");
                }
                (Some(_), Some(opened)) => {
                    let message = "the activity may wait at this finish while it holds up a clock";
                    let role = "this child shares a clock with activities outside the finish";
                    let rule = "if a child shares a clock with the outside, the waiter holds no shared clock";
                    self.breaks("T-finish.closed", complaint(message, clock, (opened, role)), rule);
                }
                _ => {}
            }
        }
        state.held.iter_mut().for_each(|clock| _ = clock.sharing.take_if(|sharing| sharing.level == level));
        finish
    }
}
