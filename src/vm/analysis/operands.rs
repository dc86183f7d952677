//! Which registers an instruction reads and writes, and where control goes next.

use crate::vm::bytecode::{ClockOp, CollectOp, Op, Pc, Reg, Regs, ThreadOp};

pub fn each(registers: Regs) -> impl Iterator<Item = Reg> {
    (0..registers.count).map(move |offset| registers.first + offset)
}

/// The register that `op` overwrites when it does not throw. `FinishJoin` may overwrite a second.
pub fn result_register(op: &Op) -> Option<Reg> {
    match *op {
        Op::Const { dst, .. }
        | Op::Move { dst, .. }
        | Op::Unary { dst, .. }
        | Op::Binary { dst, .. }
        | Op::Convert { dst, .. }
        | Op::Equal { dst, .. }
        | Op::Native { dst, .. }
        | Op::Call { dst, .. }
        | Op::CallVirtual { dst, .. }
        | Op::New { dst, .. }
        | Op::GetField { dst, .. }
        | Op::NewRail { dst, .. }
        | Op::RailSize { dst, .. }
        | Op::GetElement { dst, .. }
        | Op::InstanceOf { dst, .. }
        | Op::TypeName { dst, .. }
        | Op::IdentityHash { dst, .. }
        | Op::FindIdentical { dst, .. }
        | Op::GetStatic { dst, .. }
        | Op::OpenRail { dst, .. }
        | Op::FinishPlace { dst }
        | Op::Collect { op: CollectOp::Offer | CollectOp::Partial | CollectOp::Collector, dst, .. }
        | Op::FinishJoin { exceptions: dst, .. }
        | Op::Clock { op: ClockOp::Make | ClockOp::Phase | ClockOp::Registered, dst, .. }
        | Op::ActivityToken { dst }
        | Op::Thread { op: ThreadOp::Current | ThreadOp::Ending | ThreadOp::Expires, dst, .. }
        | Op::IsShared { dst, .. }
        | Op::ReadTime { dst }
        | Op::Draw { dst }
        | Op::Here { dst }
        | Op::PlaceCount { dst } => Some(dst),
        Op::Jump { .. }
        | Op::JumpIf { .. }
        | Op::Return { .. }
        | Op::Throw { .. }
        | Op::NullCheck { .. }
        | Op::SetField { .. }
        | Op::SetElement { .. }
        | Op::Copied { .. }
        | Op::SetStatic { .. }
        | Op::Spawn { .. }
        | Op::FinishEnter
        | Op::FinishCatch { .. }
        | Op::CollectEnter { .. }
        | Op::Collect { op: CollectOp::SetPartial | CollectOp::SetCollector, .. }
        | Op::Clock {
            op: ClockOp::Resume | ClockOp::Advance | ClockOp::Drop | ClockOp::ResumeAll | ClockOp::AdvanceAll,
            ..
        }
        | Op::AtomicEnter
        | Op::WhenEnter
        | Op::WhenTest { .. }
        | Op::AtomicExit
        | Op::PrimitiveEnter
        | Op::PrimitiveExit
        | Op::Locking { .. }
        | Op::Thread {
            op:
                ThreadOp::Adopt
                | ThreadOp::BecomeDaemon
                | ThreadOp::Halt
                | ThreadOp::HoldTime
                | ThreadOp::Keeps
                | ThreadOp::Asks,
            ..
        }
        | Op::Meet { .. }
        | Op::EnsureNotAtomic
        | Op::SetPlace { .. }
        | Op::Print { .. }
        | Op::Statement
        | Op::Reach { .. }
        | Op::Sleep
        | Op::PassTime { .. }
        | Op::SetExitCode { .. }
        | Op::Assume { .. }
        | Op::Unsupported { .. } => None,
    }
}

/// The registers whose values matter to `op`, apart from arguments passed to a function. What is
/// printed and what labels an activity do not count.
pub fn inputs(op: &Op, mut read: impl FnMut(Reg)) {
    match *op {
        Op::Collect { op: CollectOp::Partial, .. }
        | Op::Thread {
            op: ThreadOp::Current | ThreadOp::Ending | ThreadOp::BecomeDaemon | ThreadOp::Halt | ThreadOp::HoldTime,
            ..
        } => {}
        Op::Move { src, .. }
        | Op::Unary { src, .. }
        | Op::Convert { src, .. }
        | Op::JumpIf { condition: src, .. }
        | Op::CallVirtual { args: Regs { first: src, .. }, .. }
        | Op::Throw { src }
        | Op::NullCheck { src }
        | Op::Locking { lock: src, .. }
        | Op::Thread { src, .. }
        | Op::IsShared { src, .. }
        | Op::GetField { object: src, .. }
        | Op::RailSize { rail: src, .. }
        | Op::InstanceOf { src, .. }
        | Op::TypeName { src, .. }
        | Op::IdentityHash { src, .. }
        | Op::FinishCatch { src }
        | Op::OpenRail { rail: src, .. }
        | Op::SetStatic { src, .. }
        | Op::CollectEnter { collector: src, .. }
        | Op::Collect { src, .. }
        | Op::WhenTest { condition: src, .. }
        | Op::SetPlace { src, .. }
        | Op::PassTime { src }
        | Op::SetExitCode { src } => read(src),
        Op::Binary { left, right, .. }
        | Op::Equal { left, right, .. }
        | Op::Copied { original: left, copy: right }
        | Op::SetField { object: left, src: right, .. }
        | Op::NewRail { size: left, fill: right, .. }
        | Op::GetElement { rail: left, index: right, .. } => [left, right].into_iter().for_each(read),
        Op::SetElement { rail, index, src } | Op::FindIdentical { rail, count: index, src, .. } => {
            [rail, index, src].into_iter().for_each(read);
        }
        Op::Native { args, .. } | Op::Meet { args, .. } | Op::Spawn { clocks: args, .. } => each(args).for_each(read),
        Op::Return { src } => src.into_iter().for_each(read),
        Op::Clock { op: ClockOp::Make | ClockOp::ResumeAll | ClockOp::AdvanceAll, .. } => {}
        Op::Clock { clock, .. } => read(clock),
        Op::Const { .. }
        | Op::Jump { .. }
        | Op::Call { .. }
        | Op::New { .. }
        | Op::GetStatic { .. }
        | Op::FinishEnter
        | Op::FinishPlace { .. }
        | Op::FinishJoin { .. }
        | Op::AtomicEnter
        | Op::WhenEnter
        | Op::AtomicExit
        | Op::PrimitiveEnter
        | Op::PrimitiveExit
        | Op::EnsureNotAtomic
        | Op::ActivityToken { .. }
        | Op::ReadTime { .. }
        | Op::Draw { .. }
        | Op::Here { .. }
        | Op::PlaceCount { .. }
        | Op::Print { .. }
        | Op::Statement
        | Op::Reach { .. }
        | Op::Sleep
        | Op::Assume { .. }
        | Op::Unsupported { .. } => {}
    }
}

/// Where control can go from `op` at `pc`, exceptions aside.
pub fn successors(op: &Op, pc: Pc) -> impl Iterator<Item = Pc> + use<> {
    let targets = match *op {
        Op::Jump { target } => [Some(target), None],
        Op::JumpIf { target, .. } | Op::WhenTest { retry: target, .. } => [Some(pc + 1), Some(target)],
        Op::Return { .. } | Op::Throw { .. } | Op::Unsupported { .. } => [None, None],
        Op::Const { .. }
        | Op::Move { .. }
        | Op::Unary { .. }
        | Op::Binary { .. }
        | Op::Convert { .. }
        | Op::Equal { .. }
        | Op::Native { .. }
        | Op::Call { .. }
        | Op::CallVirtual { .. }
        | Op::NullCheck { .. }
        | Op::New { .. }
        | Op::GetField { .. }
        | Op::SetField { .. }
        | Op::NewRail { .. }
        | Op::RailSize { .. }
        | Op::GetElement { .. }
        | Op::SetElement { .. }
        | Op::InstanceOf { .. }
        | Op::TypeName { .. }
        | Op::IdentityHash { .. }
        | Op::FindIdentical { .. }
        | Op::OpenRail { .. }
        | Op::Copied { .. }
        | Op::GetStatic { .. }
        | Op::SetStatic { .. }
        | Op::Spawn { .. }
        | Op::FinishEnter
        | Op::FinishCatch { .. }
        | Op::FinishPlace { .. }
        | Op::Collect { .. }
        | Op::CollectEnter { .. }
        | Op::FinishJoin { .. }
        | Op::Clock { .. }
        | Op::AtomicEnter
        | Op::WhenEnter
        | Op::AtomicExit
        | Op::PrimitiveEnter
        | Op::PrimitiveExit
        | Op::Locking { .. }
        | Op::Thread { .. }
        | Op::Meet { .. }
        | Op::IsShared { .. }
        | Op::EnsureNotAtomic
        | Op::ActivityToken { .. }
        | Op::ReadTime { .. }
        | Op::Draw { .. }
        | Op::Here { .. }
        | Op::SetPlace { .. }
        | Op::PlaceCount { .. }
        | Op::Print { .. }
        | Op::Statement
        | Op::Reach { .. }
        | Op::Sleep
        | Op::PassTime { .. }
        | Op::SetExitCode { .. }
        | Op::Assume { .. } => [Some(pc + 1), None],
    };
    targets.into_iter().flatten()
}
