//! What each instruction can do beyond its own registers. The reductions ask here.
//!
//! No match has a wildcard, so a new instruction does not compile until it has been placed. If in
//! doubt, it is `Conduct::Orders`, which is independent of nothing.

use crate::vm::bytecode::{BinaryOp, ClockOp, CollectOp, Op};

/// Each can do all that those before it can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conduct {
    /// It computes its result from its operands, and cannot fail.
    Computes,
    /// It branches, calls, throws or makes an object.
    Steers,
    /// It can end the run or show in its report, but not in its state.
    Shows,
    /// It reads memory, or has a static field initialised.
    Reads,
    /// It changes an object.
    Writes,
    /// What it does depends on which activity runs it, and can last: on its clocks, locks or finishes.
    Synchronises,
    /// It is a choice even inside an atomic block.
    Orders,
}

pub fn conduct(op: &Op) -> Conduct {
    match *op {
        Op::Binary { op: BinaryOp::Div | BinaryOp::Rem, .. } => Conduct::Steers,
        Op::Native { native, .. } if !native.is_total => Conduct::Shows,
        Op::Const { .. }
        | Op::Move { .. }
        | Op::Unary { .. }
        | Op::Binary { .. }
        | Op::Convert { .. }
        | Op::Equal { .. }
        | Op::Native { .. }
        | Op::InstanceOf { .. }
        | Op::Here { .. }
        | Op::PlaceCount { .. } => Conduct::Computes,
        Op::Jump { .. }
        | Op::JumpIf { .. }
        | Op::Call { .. }
        | Op::CallVirtual { .. }
        | Op::Return { .. }
        | Op::Throw { .. }
        | Op::NullCheck { .. }
        | Op::New { .. }
        | Op::RailSize { .. }
        | Op::IsShared { .. }
        | Op::TypeName { .. } => Conduct::Steers,
        // `outcomes` makes a `Print` a choice, and `hb` a `Statement`.
        Op::NewRail { .. }
        | Op::IdentityHash { .. }
        | Op::Print { .. }
        | Op::Statement
        | Op::Reach { .. }
        | Op::Sleep
        | Op::Assume { .. }
        | Op::Unsupported { .. } => Conduct::Shows,
        Op::GetField { .. }
        | Op::GetElement { .. }
        | Op::FindIdentical { .. }
        | Op::OpenRail { .. }
        | Op::GetStatic { .. }
        | Op::SetStatic { .. } => Conduct::Reads,
        Op::SetField { .. } | Op::SetElement { .. } | Op::Copied { .. } => Conduct::Writes,
        Op::Spawn { .. }
        | Op::FinishEnter
        | Op::FinishPlace { .. }
        | Op::CollectEnter { .. }
        | Op::FinishJoin { .. }
        | Op::Clock {
            op:
                ClockOp::Make
                | ClockOp::Phase
                | ClockOp::Registered
                | ClockOp::Resume
                | ClockOp::Advance
                | ClockOp::Drop
                | ClockOp::ResumeAll
                | ClockOp::AdvanceAll,
            ..
        }
        | Op::Collect {
            op:
                CollectOp::Offer
                | CollectOp::Partial
                | CollectOp::SetPartial
                | CollectOp::Collector
                | CollectOp::SetCollector,
            ..
        }
        | Op::AtomicEnter
        | Op::WhenEnter
        | Op::WhenTest { .. }
        | Op::AtomicExit
        | Op::PrimitiveExit
        | Op::EnsureNotAtomic
        | Op::ActivityToken { .. }
        | Op::ReadTime { .. }
        | Op::Draw { .. }
        | Op::PassTime { .. }
        | Op::Locking { .. }
        | Op::Thread { .. }
        | Op::Meet { .. }
        | Op::SetPlace { .. } => Conduct::Synchronises,
        Op::PrimitiveEnter | Op::FinishCatch { .. } | Op::SetExitCode { .. } => Conduct::Orders,
    }
}

pub fn is_pure(op: &Op) -> bool {
    conduct(op) == Conduct::Computes
}
