//! The typing rules of Figures 6 to 8, one function each. Whatever concerns the lock order is only
//! recorded here, as a [`Demand`], so that checking and inference share the rules.

use super::premises::{Premise, Premises};
use super::ty::{Code, Comparison, Context, Demand, Lock, Ty};
use crate::calculi::mil::syntax::{Atom, Block, Instruction, Op, Operand, Printer, Register, Slot, Type};
use crate::source::{Diagnostic, Span};
use std::sync::Arc;

pub const RULE_NAMES: &[&str] = &[
    "T-label",
    "T-reg",
    "T-int",
    "T-lock",
    "T-uninit",
    "T-valApp",
    "S-regFile",
    "T-done",
    "T-fork",
    "T-newLock",
    "T-tsl",
    "T-unlock",
    "T-critical",
    "T-malloc",
    "T-load",
    "T-store",
    "T-move",
    "T-arith",
    "T-branch",
    "T-jump",
];

pub type Checked<T = ()> = Result<T, Diagnostic>;

/// Types the instructions of one block in turn.
pub struct Checker<'p> {
    blocks: &'p [Block],
    block: &'p Block,
    premises: Premises,
    /// The locks of the `newLock`s to come, last first.
    unborn: Vec<Lock>,
    pub context: Context<'p>,
    pub demands: Vec<Demand<'p>>,
    /// Every rule applied so far.
    pub applied: Vec<&'static str>,
    /// The rule and the place of the current instruction.
    rule: &'static str,
    span: Span,
}

impl<'p> Checker<'p> {
    /// Starts at the head of `block`. `lock_in` says what each of its slots stands for.
    pub fn new(blocks: &'p [Block], block: &'p Block, premises: Premises, lock_in: impl Fn(Slot) -> Lock) -> Self {
        let mut locks: Vec<Lock> = (0..block.scope().count()).map(lock_in).collect();
        let mut unborn = locks.split_off(block.signature.binders.len());
        unborn.reverse();
        let entry = Code { signature: &block.signature, outer: 0, locks };
        let (registers, held) = (entry.registers().collect(), entry.requires(premises));
        let context = Context { locks: entry.locks, registers, held };
        let (demands, applied) = (Vec::new(), Vec::new());
        Checker { blocks, block, premises, unborn, context, demands, applied, rule: "", span: Span::default() }
    }

    pub fn run(&mut self, instructions: &'p [Instruction]) -> Checked {
        instructions.iter().try_for_each(|instruction| {
            self.span = instruction.span.0;
            match &instruction.op {
                Op::Done => self.t_done(),
                Op::Fork(target) => self.t_fork(target),
                Op::NewLock { to, .. } => self.t_new_lock(*to),
                Op::TestSetLock { to, lock } => self.t_tsl(*to, lock),
                Op::Unlock(lock) => self.t_unlock(lock),
                Op::Malloc { to, cells, guard } => self.t_malloc(*to, cells, self.context.locks[*guard]),
                Op::Load { to, tuple, cell } => self.t_load(*to, tuple, *cell),
                Op::Store { tuple, cell, value } => self.t_store(*tuple, *cell, value),
                Op::Move { to, value } => self.t_move(*to, value),
                Op::Arith { to, left, right } => self.t_arith(*to, *left, right),
                Op::Branch { left, right, target } => self.conditional(*left, right, target),
                Op::Jump(target) => self.t_jump(target),
            }
        })
    }

    fn t_done(&mut self) -> Checked {
        self.begin("T-done");
        let held = &self.context.held;
        self.premise(Premise::DoneReleased, held.is_empty(), || {
            format!("the thread ends while holding {}", self.set(held))
        })?;
        self.context.tests().try_for_each(|(_, lock)| self.test_kept(false, lock, "the thread ends"))
    }

    fn t_fork(&mut self, target: &'p Operand) -> Checked {
        self.begin("T-fork");
        let code = self.code(target)?;
        let handed = self.permission(&code)?;
        for &lock in &handed {
            self.premise(Premise::ForkHeld, self.context.holds(lock), || {
                format!("the new thread requires lock `{}`, which this one does not hold", self.name(lock))
            })?;
        }
        for (register, ty) in code.registers() {
            self.premise(Premise::ForkNoTest, !ty.is_lock_value(), || {
                format!("the result of a test cannot go to another thread, as r{register} would")
            })?;
        }
        self.s_reg_file(&code, Premise::ForkRegisters)?;
        if self.premises.has(Premise::ForkSplits) {
            self.context.held.retain(|lock| handed.binary_search(lock).is_err());
        }
        Ok(())
    }

    fn t_new_lock(&mut self, to: Register) -> Checked {
        self.begin("T-newLock");
        let lock = self.unborn.pop().expect("every newLock has a slot");
        self.demands.push(Demand::NewLock(self.context.locks.len()));
        self.context.locks.push(lock);
        self.assign(to, Ty::lock(lock))
    }

    fn t_tsl(&mut self, to: Register, lock: &'p Operand) -> Checked {
        self.begin("T-tsl");
        let lock = self.lock(lock, Premise::TslLock)?;
        self.premise(Premise::TslNotHeld, !self.context.holds(lock), || {
            format!("lock `{}` is tested by the thread that holds it", self.name(lock))
        })?;
        let tested: Vec<Lock> = self.context.tests().map(|(_, tested)| tested).collect();
        self.premise(Premise::TslOrder, !tested.contains(&lock), || {
            format!("lock `{}` is tested again, though the last test may have taken it", self.name(lock))
        })?;
        self.acquire(&tested, lock, Premise::TslOrder);
        self.assign(to, Ty::Test(lock))
    }

    fn t_unlock(&mut self, lock: &'p Operand) -> Checked {
        self.begin("T-unlock");
        let lock = self.lock(lock, Premise::UnlockLock)?;
        self.held(lock, Premise::UnlockHeld, "unlocking")?;
        if self.premises.has(Premise::UnlockReleases) {
            self.context.held.retain(|&held| held != lock);
        }
        Ok(())
    }

    /// Chooses between T-critical and T-branch, which have one syntax.
    fn conditional(&mut self, left: Register, right: &'p Operand, target: &'p Operand) -> Checked {
        self.rule = "T-branch";
        let (ty, code) = (self.t_reg(left)?, self.code(target)?);
        let gained = || code.requires(self.premises).into_iter().find(|&lock| !self.context.holds(lock));
        let lock = match ty {
            _ if *right != Atom::Int(0).into() => None,
            Ty::Test(lock) | Ty::Spent(lock) => Some(lock),
            _ => gained(),
        };
        match lock {
            Some(lock) => self.t_critical(left, &ty, lock, &code),
            None => self.t_branch(left, &ty, right, &code),
        }
    }

    fn t_critical(&mut self, register: Register, ty: &Ty<'p>, lock: Lock, code: &Code<'p>) -> Checked {
        self.begin("T-critical");
        let is_test = self.fits(ty, &Ty::Test(lock));
        let premise = if matches!(ty, Ty::Spent(_)) { Premise::TestOnce } else { Premise::CriticalLockValue };
        self.premise(premise, is_test, || {
            format!(
                "entering lock `{}` takes the result of testing it, but r{register} is {}",
                self.name(lock),
                self.show(ty)
            )
        })?;
        for (_, ty) in &mut self.context.registers {
            if matches!(ty, Ty::Test(tested) if *tested == lock) {
                *ty = Ty::Spent(lock);
            }
        }
        self.acquire(&[], lock, Premise::CriticalOrder);
        let mut held = self.context.held.clone();
        held.insert(held.partition_point(|&other| other < lock), lock);
        self.enter(code, &held, Premise::CriticalPermission, Premise::CriticalRegisters)
    }

    fn t_malloc(&mut self, to: Register, cells: &'p [Type], guard: Lock) -> Checked {
        self.begin("T-malloc");
        let cells: Arc<[Ty]> = cells.iter().map(|cell| self.uninitialised(cell)).collect();
        cells.iter().try_for_each(|cell| self.data(cell, Premise::MallocData, "allocated"))?;
        self.held(guard, Premise::MallocHeld, "allocating this tuple")?;
        self.assign(to, Ty::Tuple(cells, guard))
    }

    fn t_load(&mut self, to: Register, tuple: &'p Operand, cell: usize) -> Checked {
        self.begin("T-load");
        let tuple = self.value(tuple)?;
        let (cells, guard) = self.tuple(tuple, cell)?;
        self.data(&cells[cell - 1], Premise::LoadData, "loaded")?;
        self.held(guard, Premise::LoadHeld, "loading from this tuple")?;
        self.assign(to, cells[cell - 1].clone())
    }

    fn t_store(&mut self, register: Register, cell: usize, value: &'p Operand) -> Checked {
        self.begin("T-store");
        let tuple = self.t_reg(register)?;
        let (cells, guard) = self.tuple(tuple, cell)?;
        let mut cells = cells.to_vec();
        let (found, wanted) = (self.value(value)?, cells[cell - 1].initialised().clone());
        self.data(&wanted, Premise::StoreData, "stored")?;
        self.expect(&found, &wanted, Premise::StoreType, || format!("the value for cell {cell}"))?;
        self.held(guard, Premise::StoreHeld, "storing to this tuple")?;
        cells[cell - 1] = wanted;
        self.assign(register, Ty::Tuple(cells.into(), guard))
    }

    fn t_move(&mut self, to: Register, value: &'p Operand) -> Checked {
        self.begin("T-move");
        let ty = self.value(value)?;
        self.assign(to, ty)
    }

    fn t_arith(&mut self, to: Register, left: Register, right: &'p Operand) -> Checked {
        self.begin("T-arith");
        let ty = self.t_reg(left)?;
        self.integers(left, &ty, right, Premise::ArithInt)?;
        self.assign(to, Ty::Int)
    }

    fn t_branch(&mut self, left: Register, ty: &Ty<'p>, right: &'p Operand, code: &Code<'p>) -> Checked {
        self.begin("T-branch");
        self.integers(left, ty, right, Premise::BranchInt)?;
        self.enter(code, &self.context.held.clone(), Premise::BranchPermission, Premise::BranchRegisters)
    }

    fn t_jump(&mut self, target: &'p Operand) -> Checked {
        self.begin("T-jump");
        let code = self.code(target)?;
        self.enter(&code, &self.context.held.clone(), Premise::JumpPermission, Premise::JumpRegisters)
    }

    fn value(&mut self, operand: &'p Operand) -> Checked<Ty<'p>> {
        let ty = match &operand.atom {
            Atom::Label(block) => self.t_label(*block),
            Atom::Register(register) => self.t_reg(*register)?,
            Atom::Int(0 | 1) if !self.premises.has(Premise::LiteralInt) => self.t_lock(),
            Atom::Int(_) => self.t_int(),
            Atom::Uninitialised(ty) => self.t_uninit(ty),
        };
        if operand.arguments.is_empty() { Ok(ty) } else { self.t_val_app(ty, &operand.arguments) }
    }

    fn t_label(&mut self, block: usize) -> Ty<'p> {
        self.applied.push("T-label");
        Ty::Code(Arc::new(Code { signature: &self.blocks[block].signature, outer: 0, locks: Vec::new() }))
    }

    fn t_reg(&mut self, register: Register) -> Checked<Ty<'p>> {
        self.applied.push("T-reg");
        self.context.register(register).cloned().ok_or_else(|| {
            self.error(format!("r{register} has no type here"))
                .note("a block may read only the registers that its type lists or that it has written")
        })
    }

    fn t_int(&mut self) -> Ty<'p> {
        self.applied.push("T-int");
        Ty::Int
    }

    fn t_lock(&mut self) -> Ty<'p> {
        self.applied.push("T-lock");
        Ty::Literal(self.applied.len())
    }

    fn t_uninit(&mut self, ty: &'p Type) -> Ty<'p> {
        self.applied.push("T-uninit");
        self.uninitialised(ty)
    }

    fn t_val_app(&mut self, ty: Ty<'p>, arguments: &[Slot]) -> Checked<Ty<'p>> {
        self.applied.extend(arguments.iter().map(|_| "T-valApp"));
        let mut code = match ty {
            Ty::Code(code) if code.missing() >= arguments.len() => code,
            _ => return Err(self.error(format!("too many locks are given to {}", self.show(&ty)))),
        };
        let from = code.locks.len();
        Arc::make_mut(&mut code).locks.extend(arguments.iter().map(|&slot| self.context.locks[slot]));
        self.demands.push(Demand::Apply { code: code.clone(), from, span: self.span });
        Ok(Ty::Code(code))
    }

    fn s_reg_file(&mut self, code: &Code<'p>, premise: Premise) -> Checked {
        self.applied.push("S-regFile");
        code.registers().try_for_each(|(register, wanted)| match self.context.register(register).cloned() {
            Some(found) => self.expect(&found, &wanted, premise, || format!("r{register}")),
            None => self.premise(premise, false, || {
                format!("r{register} must be {}, but has no type here", self.show(&wanted))
            }),
        })
    }
}

/// Premises that several rules have.
impl<'p> Checker<'p> {
    /// Control may pass to `code`, holding `held`.
    fn enter(&mut self, code: &Code<'p>, held: &[Lock], permission: Premise, registers: Premise) -> Checked {
        let requires = self.permission(code)?;
        self.premise(permission, requires == held, || {
            format!("the target requires {}, but the thread would hold {}", self.set(&requires), self.set(held))
        })?;
        self.s_reg_file(code, registers)?;
        let written = code.signature.registers.iter();
        let mut passed: Vec<Lock> = written
            .filter_map(|(_, ty)| if let Type::LockValue(slot) = ty { Some(code.locks[*slot]) } else { None })
            .collect();
        passed.sort_unstable();
        self.distinct(&passed, "two results of testing")?;
        self.context
            .tests()
            .try_for_each(|(_, lock)| self.test_kept(passed.contains(&lock), lock, "the jump forgets it"))
    }

    fn permission(&self, code: &Code) -> Checked<Vec<Lock>> {
        let requires = code.requires(self.premises);
        self.distinct(&requires, "two permissions for").map(|()| requires)
    }

    fn distinct(&self, sorted: &[Lock], what: &str) -> Checked {
        sorted.windows(2).try_for_each(|pair| {
            self.premise(Premise::DistinctLocks, pair[0] != pair[1], || {
                format!("the target would take {what} lock `{}`", self.name(pair[0]))
            })
        })
    }

    fn test_kept(&self, is_kept: bool, lock: Lock, fate: &str) -> Checked {
        self.premise(Premise::TestKept, is_kept, || {
            format!(
                "the test of lock `{}` may have taken it, but {fate} before a branch on the result",
                self.name(lock)
            )
        })
    }

    /// `greater` is above the permission and `tested`.
    fn acquire(&mut self, tested: &[Lock], greater: Lock, premise: Premise) {
        if self.premises.has(premise) {
            let (span, lesser) = (self.span, self.context.held.iter().chain(tested));
            self.demands.extend(lesser.map(|&lesser| Demand::Acquire { lesser, greater, premise, span }));
        }
    }

    fn assign(&mut self, to: Register, ty: Ty<'p>) -> Checked {
        let registers = &mut self.context.registers;
        match registers.binary_search_by_key(&to, |(register, _)| *register) {
            Err(index) => registers.insert(index, (to, ty)),
            Ok(index) => {
                if let Ty::Test(lock) = std::mem::replace(&mut registers[index].1, ty) {
                    let is_kept = self.context.tests().any(|(_, other)| other == lock);
                    return self.test_kept(is_kept, lock, "its register is overwritten");
                }
            }
        }
        Ok(())
    }

    fn held(&self, lock: Lock, premise: Premise, deed: &str) -> Checked {
        self.premise(premise, self.context.holds(lock), || {
            format!("{deed} takes lock `{}`, but the thread holds {}", self.name(lock), self.set(&self.context.held))
        })
    }

    fn data(&self, ty: &Ty, premise: Premise, deed: &str) -> Checked {
        self.premise(premise, !ty.is_lock_value(), || format!("a lock value cannot be {deed}"))
    }

    fn integers(&mut self, left: Register, ty: &Ty<'p>, right: &'p Operand, premise: Premise) -> Checked {
        self.expect(ty, &Ty::Int, premise, || format!("r{left}"))?;
        let ty = self.value(right)?;
        self.expect(&ty, &Ty::Int, premise, || "the right operand".to_owned())
    }

    fn lock(&mut self, operand: &'p Operand, premise: Premise) -> Checked<Lock> {
        let ty = self.value(operand)?;
        let complaint = || format!("expected a lock, found {}", self.show(&ty));
        let Ty::Tuple(_, guard) = ty else { return Err(self.error(complaint())) };
        self.premise(premise, ty.is_lock(), complaint).map(|()| guard)
    }

    fn tuple(&self, ty: Ty<'p>, cell: usize) -> Checked<(Arc<[Ty<'p>]>, Lock)> {
        match ty {
            Ty::Tuple(cells, guard) if cell <= cells.len() => Ok((cells, guard)),
            _ => Err(self.error(format!("expected a tuple with a cell {cell}, found {}", self.show(&ty)))),
        }
    }

    fn code(&mut self, operand: &'p Operand) -> Checked<Arc<Code<'p>>> {
        match self.value(operand)? {
            Ty::Code(code) if code.missing() == 0 => Ok(code),
            ty @ Ty::Code(_) => {
                Err(self.error(format!("too few locks are given: the target is still {}", self.show(&ty))))
            }
            ty => Err(self.error(format!("expected code, found {}", self.show(&ty)))),
        }
    }

    /// Meaningless data is as good as an integer, but is no address.
    fn uninitialised(&self, written: &'p Type) -> Ty<'p> {
        let ty = Ty::of(written, &self.context.locks);
        if matches!(ty, Ty::Int) || !self.premises.has(Premise::Initialised) { ty } else { Ty::Blank(Arc::new(ty)) }
    }

    fn expect(&mut self, found: &Ty<'p>, wanted: &Ty<'p>, premise: Premise, what: impl Fn() -> String) -> Checked {
        let fits = self.fits(found, wanted);
        let is_reuse = matches!((found, wanted), (Ty::Spent(spent), Ty::Test(lock)) if spent == lock);
        let premise = if is_reuse && self.premises.has(premise) { Premise::TestOnce } else { premise };
        self.premise(premise, fits, || format!("{} must be {}, but is {}", what(), self.show(wanted), self.show(found)))
    }

    fn fits(&mut self, found: &Ty<'p>, wanted: &Ty<'p>) -> bool {
        match (found, wanted) {
            (Ty::Literal(number), Ty::Int | Ty::Test(_)) => {
                let copies =
                    self.context.registers.iter_mut().filter(|(_, ty)| matches!(ty, Ty::Literal(n) if n == number));
                copies.for_each(|(_, ty)| *ty = wanted.clone());
                true
            }
            (Ty::Spent(spent), Ty::Test(lock)) => spent == lock && !self.premises.has(Premise::TestOnce),
            _ => {
                Comparison { premises: self.premises, demands: &mut self.demands, span: self.span }.equal(found, wanted)
            }
        }
    }
}

/// Messages.
impl<'p> Checker<'p> {
    fn begin(&mut self, rule: &'static str) {
        self.rule = rule;
        self.applied.push(rule);
    }

    fn premise(&self, premise: Premise, is_met: bool, complaint: impl FnOnce() -> String) -> Checked {
        if is_met || !self.premises.has(premise) {
            return Ok(());
        }
        Err(Diagnostic::at(self.span, complaint()).note(super::broken(premise)))
    }

    fn error(&self, message: String) -> Diagnostic {
        Diagnostic::at(self.span, message).note(format!("rule {} does not apply", self.rule))
    }

    fn name(&self, lock: Lock) -> &'p str {
        let mut scope = self.block.scope().zip(&self.context.locks);
        scope.find(|(_, other)| **other == lock).map_or("_", |(binder, _)| &binder.name)
    }

    fn set(&self, locks: &[Lock]) -> String {
        format!("{{{}}}", locks.iter().map(|&lock| self.name(lock)).collect::<Vec<_>>().join(","))
    }

    fn show(&self, ty: &Ty) -> String {
        match ty {
            Ty::Spent(lock) => format!("a result of testing `{}` that was already branched on", self.name(*lock)),
            Ty::Blank(ty) => format!("an uninitialised `{}`", self.spell(ty)),
            _ => format!("`{}`", self.spell(ty)),
        }
    }

    fn spell(&self, ty: &Ty) -> String {
        match ty {
            Ty::Int | Ty::Literal(_) => "int".to_owned(),
            Ty::Test(lock) | Ty::Spent(lock) => self.name(*lock).to_owned(),
            Ty::Blank(ty) => format!("?{}", self.spell(ty)),
            Ty::Tuple(cells, guard) => {
                format!(
                    "<{}>^{}",
                    cells.iter().map(|cell| self.spell(cell)).collect::<Vec<_>>().join(","),
                    self.name(*guard)
                )
            }
            Ty::Code(code) => {
                let scope = code.locks.iter().map(|&lock| self.name(lock)).collect();
                Printer::new(self.blocks, scope).signature(code.signature, code.locks.len() - code.outer)
            }
        }
    }
}
