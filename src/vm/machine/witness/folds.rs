//! Follows each value that a section loads, to learn whether the access commutes with others.
//!
//! A load is *pending* while registers depend on it. If all that became of it is a store of the value
//! combined with another, under a mutex held since the load, it is a fold. Any other use makes it a
//! plain read, and the store a plain write. So the spelling does not matter, nor the calls in between.

use super::mutexes::{Mutex, Mutexes};
use super::retries::Attempt;
use super::shadow::{Fold, Kind, Manner};
use super::terms::{Term, Test, is_ordinary};
use super::{Moment, Slot};
use crate::vm::analysis::{Conduct, conduct, inputs, result_register};
use crate::vm::bytecode::{Op, Reg, Value, arithmetic};
use crate::vm::machine::reducers::Law;
use crate::vm::machine::{Activity, Epoch, Flow, Machine, ObjectId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Following values is slow, and one that outlives its section for long is going to be used.
const MOST_INSTRUCTIONS_AFTER_A_SECTION: u32 = 32;
const MOST_PENDING_LOADS: usize = 8;

#[derive(Default)]
pub struct Pending {
    loads: Vec<Load>,
    instructions_outside: u32,
    /// For each location that holds a sum of reals, by its object's birth, whether the sum can round.
    sums: FxHashMap<(u64, usize), Law>,
    /// A conflict now is that of an access in the last section.
    pub is_resolving: bool,
    /// A load was used in a way that an attempt might explain.
    pub may_retry: bool,
}

pub(super) struct Load {
    pub slot: Slot,
    pub old: Value,
    /// Of the last time that it was made.
    epoch: Epoch,
    /// That of the block which made it.
    block: Option<Mutex>,
    /// Those held ever since.
    pub mutexes: Mutexes,
    /// By the index among all the activity's registers.
    pub terms: SmallVec<[(u32, Term); 3]>,
    pub stage: Stage,
    /// While nothing since has had an effect.
    pub attempt: Option<Box<Attempt>>,
}

pub(super) enum Stage {
    Loaded,
    /// A guard has waited for the value, which stands for the read unless the value is used again.
    Awaited,
    /// The instruction that is about to run stores it.
    Storing(Fold, Value, Moment),
    Stored(Fold, Value, Moment),
    /// So many more instructions complete a fold that branches.
    Branching(Fold, u32, Moment),
}

impl Load {
    /// Whether nobody can have written the location since.
    pub fn is_fresh(&self) -> bool {
        self.mutexes != Mutexes::NONE
    }

    pub fn is_in_its_block(&self, places: u32) -> bool {
        self.block.is_some() && self.mutexes.of_block(places) == self.block
    }

    /// A wait may find a value of another type under another schedule, and NaN does not.
    fn equals_itself(&self) -> bool {
        matches!(self.stage, Stage::Loaded) && arithmetic::as_integer(self.old).is_some()
    }

    pub fn term(&self, index: u32) -> Option<Term> {
        self.terms.iter().find(|(at, _)| *at == index).map(|(_, term)| *term)
    }

    pub fn forget(&mut self, index: u32) {
        self.terms.retain(|(at, _)| *at != index);
    }
}

impl Pending {
    pub fn is_empty(&self) -> bool {
        self.loads.is_empty()
    }

    pub fn objects(&self) -> impl Iterator<Item = ObjectId> {
        self.loads.iter().map(|load| load.slot.0)
    }

    pub fn note_release(&mut self, mutex: Mutex) {
        for load in self.loads.iter_mut().filter(|load| matches!(load.stage, Stage::Loaded | Stage::Awaited)) {
            load.mutexes = load.mutexes.without(mutex);
        }
    }
}

fn index(activity: &Activity, register: Reg) -> u32 {
    activity.frame().base + u32::from(register)
}

impl Machine<'_> {
    /// At a load in a section. Says whether it is now pending.
    pub(super) fn begin_fold(&mut self, activity: &mut Activity, slot: Slot) -> bool {
        let old = self.heap[slot.0].slots[slot.1];
        let may_matter = self.may_signal()
            || self.settings.reductions.retries && activity.run.is_in_primitive
            || self.settings.reductions.folds && old.primitive().is_some();
        let (Some(dst), true) = (result_register(&activity.op(self.facts)), may_matter) else { return false };
        if self.witness.folds.loads.len() >= MOST_PENDING_LOADS {
            return false;
        }
        let (mutexes, attempt) = (self.witness.held.innermost(), self.begin_attempt(activity));
        let (epoch, block) = (self.races.current_epoch(&mut activity.strand), mutexes.of_block(self.settings.places));
        let pending = &mut self.witness.folds;
        let terms = SmallVec::from_slice(&[(index(activity, dst), Term::Old)]);
        pending.loads.push(Load { slot, old, epoch, block, mutexes, terms, stage: Stage::Loaded, attempt });
        pending.instructions_outside = 0;
        true
    }

    /// At an access. Says whether it is part of a pending load.
    pub(super) fn continue_fold(&mut self, activity: &mut Activity, slot: Slot, is_write: bool) -> Flow<bool> {
        let loads = &mut self.witness.folds.loads;
        let Some(at) = loads.iter().position(|load| load.slot == slot) else { return Ok(false) };
        let load = &mut loads[at];
        if !is_write && matches!(load.stage, Stage::Loaded) {
            load.epoch = self.races.current_epoch(&mut activity.strand);
        }
        match (&load.stage, result_register(&activity.op(self.facts))) {
            (Stage::Branching(..), _) if is_write => self.witness.held.note_write(),
            (Stage::Branching(..), _) => {}
            (Stage::Storing(fold, constant, moment), _) if is_write => {
                load.stage = Stage::Stored(*fold, *constant, moment.clone());
            }
            (Stage::Loaded, Some(dst)) if load.is_fresh() => load.terms.push((index(activity, dst), Term::Old)),
            (Stage::Loaded, Some(dst)) => {
                let mut load = loads.remove(at);
                self.witness.folds.may_retry = true;
                if !self.confirm_load(activity, &mut load)? {
                    return self.cut_short(activity, load).map(|()| false);
                }
                load.terms.push((index(activity, dst), Term::Old));
                self.witness.folds.loads.push(load);
            }
            _ => {
                let load = loads.remove(at);
                self.cut_short(activity, load)?;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Takes the pending loads through the instruction that is about to run.
    #[inline]
    pub(super) fn follow_values(&mut self, activity: &mut Activity) -> Flow {
        if self.witness.folds.is_empty() { Ok(()) } else { self.follow_pending(activity) }
    }

    fn follow_pending(&mut self, activity: &mut Activity) -> Flow {
        let (frame, facts) = (*activity.frame(), self.facts);
        let body = facts.body(frame.function);
        let op = body.lean[frame.pc as usize];
        // The instruction must not pause and then be followed a second time.
        let may_pause = matches!(op, Op::Call { .. } | Op::CallVirtual { .. })
            || matches!(op, Op::Jump { target } | Op::JumpIf { target, .. } if target <= frame.pc);
        if may_pause && activity.run.fuel <= 0 && !activity.run.is_in_primitive {
            if self.witness.folds.loads.iter().any(|load| matches!(load.stage, Stage::Branching(..))) {
                activity.run.fuel = 1;
            } else if !matches!(op, Op::JumpIf { .. }) {
                // A branch that is not taken does not pause. The first time leaves nothing of it to follow.
                return Ok(());
            }
        }
        if self.witness.plan.follows_retries {
            let mut loads = std::mem::take(&mut self.witness.folds.loads);
            loads.iter_mut().for_each(|load| _ = load.attempt.take_if(|it| !it.goes_on_through(self, activity, op)));
            self.witness.folds.loads = loads;
        }
        let is_live = |at: u32| at < frame.base || body.is_live(frame.pc, (at - frame.base) as Reg);
        self.retain_loads(activity, |load| {
            load.terms.retain(|(at, _)| is_live(*at));
            match &mut load.stage {
                Stage::Branching(_, left @ 1.., _) => {
                    *left -= 1;
                    Fate::Stays
                }
                _ if load.terms.is_empty() => Fate::IsDone,
                _ => Fate::Stays,
            }
        })?;
        let pending = &mut self.witness.folds;
        pending.instructions_outside += u32::from(self.witness.held.is_empty());
        if pending.instructions_outside > MOST_INSTRUCTIONS_AFTER_A_SECTION {
            return self.abandon_folds(activity);
        }
        match op {
            Op::JumpIf { condition, .. } | Op::WhenTest { condition, .. } => self.follow_branch(activity, condition),
            Op::SetField { src, .. } | Op::SetElement { src, .. } => self.follow_store(activity, op, src),
            Op::Call { args, .. } | Op::CallVirtual { args, .. } => {
                let (from, to) = (index(activity, args.first), activity.registers.len() as u32);
                let is_virtual = matches!(op, Op::CallVirtual { .. });
                self.retain_loads(activity, |load| {
                    if is_virtual && load.term(from).is_some() {
                        return Fate::Escapes;
                    }
                    let passed = load.terms.iter().filter(|(at, _)| (from..from + u32::from(args.count)).contains(at));
                    let passed: SmallVec<[_; 3]> = passed.map(|&(at, term)| (at - from + to, term)).collect();
                    let outlives = |at: u32| at < frame.base || body.is_live_across(frame.pc, (at - frame.base) as Reg);
                    load.terms.retain(|(at, _)| outlives(*at));
                    load.terms.extend(passed);
                    Fate::Stays
                })
            }
            Op::Return { src } => {
                let caller = activity.frames.len().checked_sub(2).map(|depth| activity.frames[depth]);
                let Some(caller) = caller else { return self.abandon_folds(activity) };
                let dst = result_register(&facts.body(caller.function).whole[caller.pc as usize]);
                let (src, dst) = (src.map(|src| index(activity, src)), dst.map(|dst| caller.base + u32::from(dst)));
                self.retain_loads(activity, |load| {
                    let returned = src.and_then(|src| load.term(src));
                    load.terms.retain(|(at, _)| *at < frame.base && Some(*at) != dst);
                    load.terms.extend(dst.zip(returned));
                    Fate::Stays
                })
            }
            Op::Throw { .. } | Op::Print { .. } => self.abandon_folds(activity),
            _ => self.follow_operands(activity, op),
        }
    }

    fn follow_operands(&mut self, activity: &mut Activity, op: Op) -> Flow {
        let (frame, mut operands) = (*activity.frame(), SmallVec::<[(Reg, Value); 3]>::new());
        inputs(&op, |register| operands.push((register, activity.get(register))));
        let get = |register: Reg| operands.iter().find(|(at, _)| *at == register).map_or(Value::Null, |it| it.1);
        let (body, dst) = (self.facts.body(frame.function), result_register(&op));
        // If it throws, the handler sees what the register held before.
        let keeps_dst = conduct(&op) != Conduct::Computes
            && dst.zip(body.handler(frame.pc)).is_some_and(|(dst, handler)| body.is_live(handler.target, dst));
        let dst = dst.map(|dst| frame.base + u32::from(dst));
        self.retain_loads(activity, |load| {
            let term_of =
                |&(register, _): &(Reg, Value)| Some((register, load.term(frame.base + u32::from(register))?));
            let result = match operands.iter().filter_map(term_of).collect::<SmallVec<[_; 3]>>()[..] {
                [] => None,
                [(_, Term::Old), (_, Term::Old)] if matches!(op, Op::Equal { .. }) && load.equals_itself() => None,
                [(register, term)] if let Some(result) = term.through(op, register, get) => Some(result),
                _ => return Fate::Escapes,
            };
            if keeps_dst && dst.is_some_and(|dst| load.term(dst).is_some()) {
                return Fate::Escapes;
            }
            dst.into_iter().for_each(|dst| load.forget(dst));
            load.terms.extend(dst.zip(result));
            Fate::Stays
        })
    }

    fn follow_store(&mut self, activity: &mut Activity, op: Op, src: Reg) -> Flow {
        let (target, src) = (self.accessed_slot(activity, op), index(activity, src));
        let mut address = SmallVec::<[u32; 3]>::new();
        inputs(&op, |register| address.push(index(activity, register)));
        address.pop();
        let (mut moment, may_fold) = (Some(self.moment(activity)), self.settings.reductions.folds);
        self.retain_loads(activity, |load| match load.term(src) {
            _ if address.iter().any(|&at| load.term(at).is_some()) => Fate::Escapes,
            None => Fate::Stays,
            Some(Term::Folded(fold, constant))
                if may_fold && Some(load.slot) == target && matches!(load.stage, Stage::Loaded) && load.is_fresh() =>
            {
                load.stage = Stage::Storing(fold, constant, moment.take().expect("a slot has one pending load"));
                Fate::Stays
            }
            Some(_) => Fate::Escapes,
        })
    }

    /// At most one load decides a branch as a fold or a wait. For it, all others are constants.
    fn follow_branch(&mut self, activity: &mut Activity, condition: Reg) -> Flow {
        let at = index(activity, condition);
        let loads = &self.witness.folds.loads;
        let is_open = |load: &Load| matches!(load.stage, Stage::Loaded) && (load.is_fresh() || load.attempt.is_some());
        let test_of = |(nth, load): (usize, &Load)| Some((nth, load.term(at).filter(|_| is_open(load))?.as_test()?));
        let mut tests: SmallVec<[(usize, Test); 2]> = loads.iter().enumerate().filter_map(test_of).collect();
        // Of two locations in a guard, the one to wait for is not the activity's own.
        tests.sort_by_key(|&(nth, _)| self.seems_own(activity, loads[nth].slot));
        for (nth, test) in tests {
            let load = &self.witness.folds.loads[nth];
            if let Some(branching) = self.branching_fold(activity, load, condition, test) {
                let load = self.single_out(activity, nth, &branching.reads)?;
                let mutexes = load.attempt.as_ref().filter(|_| !load.is_fresh()).map_or(load.mutexes, |it| it.mutexes);
                let stage = Stage::Branching(branching.fold, branching.instructions, self.moment(activity));
                self.witness.folds.loads.push(Load { stage, mutexes, terms: SmallVec::new(), attempt: None, ..load });
                return Ok(());
            }
            let Some(block) = load.block else { continue };
            let is_in_block = load.is_in_its_block(self.settings.places);
            let guard = self.awaited_test(activity, load, condition, test).map(|wanted| (wanted, SmallVec::new()));
            let is_poll = guard.is_none();
            if let Some((wanted, reads)) = guard.or_else(|| self.polled_test(activity, load, condition, test)) {
                let mut load = self.single_out(activity, nth, &reads)?;
                if self.await_signal(activity, load.slot, (block, is_in_block), wanted)? {
                    load.forget(at);
                    self.witness.folds.loads.push(Load { stage: Stage::Awaited, attempt: None, ..load });
                } else if is_poll {
                    self.note_poll();
                }
                return Ok(());
            }
        }
        let is_used = |load: &Load| load.term(at).is_some();
        let pending = &mut self.witness.folds;
        pending.may_retry |= pending.loads.iter().any(|load| is_used(load) && matches!(load.stage, Stage::Loaded));
        self.retain_loads(activity, |load| if is_used(load) { Fate::Escapes } else { Fate::Stays })
    }

    /// Takes a load out, and marks what it now takes for constants.
    fn single_out(&mut self, activity: &mut Activity, nth: usize, reads: &[Slot]) -> Flow<Load> {
        let load = self.witness.folds.loads.remove(nth);
        self.abandon_folds(activity)?;
        reads.iter().try_for_each(|&slot| self.mark_read(activity, slot))?;
        Ok(load)
    }

    /// A guess: it has written the location last, or goes on to write a field with that index.
    fn seems_own(&self, activity: &Activity, slot: Slot) -> bool {
        let frame = activity.frame();
        let rest = &self.facts.body(frame.function).whole[frame.pc as usize..];
        let mut rest_of_block = rest.iter().take_while(|op| !matches!(op, Op::AtomicExit));
        self.has_written_last(activity, slot)
            || rest_of_block.any(|op| matches!(*op, Op::SetField { field, .. } if usize::from(field) == slot.1))
    }

    fn retain_loads(&mut self, activity: &mut Activity, mut fate: impl FnMut(&mut Load) -> Fate) -> Flow {
        let mut nth = 0;
        while let Some(load) = self.witness.folds.loads.get_mut(nth) {
            match fate(load) {
                Fate::Stays => nth += 1,
                fate => {
                    let load = self.witness.folds.loads.remove(nth);
                    self.resolve(activity, load, fate == Fate::Escapes)?;
                }
            }
        }
        Ok(())
    }

    /// Stands before whatever changes what the activity knows, or who knows of it.
    pub(super) fn abandon_folds(&mut self, activity: &mut Activity) -> Flow {
        let frame = *activity.frame();
        let body = self.facts.body(frame.function);
        let is_live = |&(at, _): &(u32, Term)| at < frame.base || body.is_live(frame.pc, (at - frame.base) as Reg);
        self.retain_loads(activity, |load| if load.terms.iter().any(is_live) { Fate::Escapes } else { Fate::IsDone })
    }

    fn cut_short(&mut self, activity: &mut Activity, load: Load) -> Flow {
        let has_escaped = !load.terms.is_empty();
        self.resolve(activity, load, has_escaped)
    }

    fn resolve(&mut self, activity: &mut Activity, load: Load, has_escaped: bool) -> Flow {
        let Load { slot, old, epoch, mutexes, stage, .. } = load;
        self.witness.folds.is_resolving = true;
        let new = self.heap[slot.0].slots[slot.1];
        match stage {
            Stage::Awaited if !has_escaped => {}
            Stage::Loaded | Stage::Awaited | Stage::Storing(..) => {
                _ = self.mark(activity, slot, epoch, Manner::READ)?
            }
            Stage::Branching(_, 1.., _) => return super::unproved(),
            Stage::Branching(fold, 0, moment) => {
                self.mark_change(activity, slot, moment, Manner { kind: Kind::Fold(fold), mutexes }, [old, new])?;
                // An arm that writes nothing here may write under another schedule.
                if self.witness.plan.follows_retries && self.witness.held.is_empty() {
                    activity.strand.close();
                }
            }
            Stage::Stored(fold, constant, moment) => {
                let commutes = !has_escaped && self.commutes(slot, fold, old, constant);
                let kind = if commutes { Kind::Fold(fold) } else { Kind::Write };
                self.mark_change(activity, slot, moment, Manner { kind, mutexes }, [old, new])?;
            }
        }
        self.witness.folds.is_resolving = false;
        Ok(())
    }

    /// On reals, a sum commutes while no order of it can round.
    fn commutes(&mut self, slot: Slot, fold: Fold, old: Value, operand: Value) -> bool {
        if fold != Fold::Add || arithmetic::as_real(old).is_none() {
            return is_ordinary(old);
        }
        let key = (self.heap[slot.0].birth, slot.1);
        let goes_on = self.witness.shadow.kind(self.last_mark(slot)) == Kind::Fold(Fold::Add);
        let so_far = self.witness.folds.sums.get(&key).copied().filter(|_| goes_on);
        let law = self.law_after(so_far.unwrap_or_else(|| self.law_after(Law::EMPTY_SUM, old)), operand);
        self.witness.folds.sums.insert(key, law);
        matches!(law, Law::ExactSum { .. })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Stays,
    /// No register depends on it any more.
    IsDone,
    Escapes,
}
