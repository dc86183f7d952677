//! The premises that can be dropped. The published system is the repaired one without the repairs.

use crate::model::Rules;

macro_rules! premises {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Premise { $($variant),* }

        const NAMES: &[&str] = &[$($name),*];
    };
}

premises! {
    ValAppLower "T-valApp.lower",
    ValAppUpper "T-valApp.upper",
    DoneReleased "T-done.released",
    ForkHeld "T-fork.held",
    ForkSplits "T-fork.splits",
    ForkRegisters "T-fork.registers",
    TslLock "T-tsl.lock",
    TslNotHeld "T-tsl.not-held",
    UnlockLock "T-unlock.lock",
    UnlockHeld "T-unlock.held",
    UnlockReleases "T-unlock.releases",
    CriticalLockValue "T-critical.lock-value",
    CriticalPermission "T-critical.permission",
    CriticalRegisters "T-critical.registers",
    CriticalOrder "T-critical.order",
    MallocData "T-malloc.data",
    MallocHeld "T-malloc.held",
    LoadData "T-load.data",
    LoadHeld "T-load.held",
    StoreType "T-store.type",
    StoreData "T-store.data",
    StoreHeld "T-store.held",
    ArithInt "T-arith.int",
    BranchInt "T-branch.int",
    BranchPermission "T-branch.permission",
    BranchRegisters "T-branch.registers",
    JumpPermission "T-jump.permission",
    JumpRegisters "T-jump.registers",
    // The repairs, from here on.
    LiteralInt "T-lock.no-literal",
    TestOnce "T-critical.once",
    TestKept "T-tsl.kept",
    TslOrder "T-tsl.order",
    ForkNoTest "T-fork.no-test",
    NewLockInterval "T-newLock.interval",
    DistinctLocks "T-valApp.distinct",
    Initialised "T-uninit.int",
}

const FIRST_REPAIR: Premise = Premise::LiteralInt;

impl Premise {
    pub fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    pub fn is_repair(self) -> bool {
        self as usize >= FIRST_REPAIR as usize
    }
}

/// The premises in force, one bit each.
#[derive(Clone, Copy, Debug)]
pub struct Premises(u64);

impl Premises {
    pub fn of(rules: Rules) -> Premises {
        Premises((1 << Premises::names(rules).len()) - 1)
    }

    pub fn names(rules: Rules) -> &'static [&'static str] {
        match rules {
            Rules::Repaired => NAMES,
            Rules::Published => &NAMES[..FIRST_REPAIR as usize],
        }
    }

    pub fn without(self, name: &str) -> Premises {
        Premises(self.0 & !NAMES.iter().position(|&known| known == name).map_or(0, |index| 1 << index))
    }

    pub fn has(self, premise: Premise) -> bool {
        self.0 >> premise as usize & 1 == 1
    }

    /// Whether T-valApp checks the bound `lesser < greater`, given as slots of the signature.
    pub fn checks_bound(self, lesser: usize, greater: usize) -> bool {
        self.has(if lesser < greater { Premise::ValAppLower } else { Premise::ValAppUpper })
    }
}
