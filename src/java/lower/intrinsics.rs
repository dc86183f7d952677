//! The methods of `x10mc.Machine`.

use super::stack::Kind;
use super::{Flow, Lowering, Stop, unsupported};
use crate::java::descriptor::{self, PRIMITIVES};
use crate::java::link::{Marker, Routine, Type};
use crate::vm::Watching;
use crate::vm::bytecode::{Meeting, Op, Regs, ThreadOp, Value};

const DEFAULT_PROCESSORS: u32 = 2;

fn meeting(name: &str) -> Option<Meeting> {
    Some(match name {
        "counts" => Meeting::Counts,
        "registers" => Meeting::Registers,
        "arrives" => Meeting::Arrives,
        "completes" => Meeting::Completes,
        "advances" => Meeting::Advances,
        "awaits" => Meeting::Awaits,
        "passes" => Meeting::Passes,
        "ends" => Meeting::Ends,
        "joins" => Meeting::Joins,
        "revealsOrder" => Meeting::RevealsOrder,
        "needsSearch" => Meeting::NeedsSearch,
        _ => return None,
    })
}

fn thread_op(name: &str) -> Option<ThreadOp> {
    Some(match name {
        "currentThread" => ThreadOp::Current,
        "endingThread" => ThreadOp::Ending,
        "adopt" => ThreadOp::Adopt,
        "becomeDaemon" => ThreadOp::BecomeDaemon,
        "halt" => ThreadOp::Halt,
        "expires" => ThreadOp::Expires,
        "holdTime" => ThreadOp::HoldTime,
        "keeps" => ThreadOp::Keeps,
        "asks" => ThreadOp::Asks,
        _ => return None,
    })
}

impl Lowering<'_, '_, '_, '_> {
    fn pop_literal(&mut self) -> Flow<u32> {
        let Some(Value::Literal(literal)) = self.constant(0)? else {
            return Err(Stop::Malformed("a text is no constant"));
        };
        self.drop_entries(1);
        Ok(literal)
    }

    pub(super) fn primitive_class(&mut self) -> Flow {
        let literal = self.pop_literal()?;
        let keyword = self.linker.text_of(literal);
        self.push_mirror(PRIMITIVES.iter().find(|it| it.keyword == keyword).map_or("V", |it| it.descriptor))
    }

    /// What the options or the linker decide.
    fn setting(&mut self, name: &str) -> Flow<Option<Value>> {
        let options = self.linker.options;
        Ok(Some(match name {
            "isUsed" => {
                let literal = self.pop_literal()?;
                let feature = self.linker.text_of(literal);
                let is_used = self.linker.features.contains(&feature);
                self.linker.asked_features.insert(feature);
                Value::Boolean(is_used)
            }
            "processors" => {
                let count = options.processors.unwrap_or(DEFAULT_PROCESSORS);
                let text = format!("{count} processor{} (--processors)", if count == 1 { "" } else { "s" });
                let text = self.linker.literal(text.encode_utf16().collect());
                self.out.emit(Op::Assume { text });
                Value::Int(count as i32)
            }
            "seed" => Value::Long(options.seed as i64),
            "input" => match options.standard_input.as_ref().map(std::fs::read) {
                Some(Ok(bytes)) => {
                    Value::Literal(self.linker.literal(String::from_utf8_lossy(&bytes).encode_utf16().collect()))
                }
                Some(Err(why)) => return unsupported(format!("the file of --stdin ({why})")),
                None => Value::Null,
            },
            "watchesOutput" => Value::Boolean(matches!(options.watching, Watching::Output)),
            "hasEagerTimeouts" => Value::Boolean(options.has_eager_timeouts),
            "hasSpuriousWakeups" => Value::Boolean(options.has_spurious_wakeups),
            _ => return Ok(None),
        }))
    }

    pub(super) fn intrinsic(&mut self, name: &str, descriptor: &str) -> Flow {
        let (parameters, result) = descriptor::signature(descriptor);
        if let Some(value) = self.setting(name)? {
            self.push_constant(value);
            return Ok(());
        }
        match name {
            "use" => {
                let literal = self.pop_literal()?;
                self.linker.used_features.insert(self.linker.text_of(literal));
                return Ok(());
            }
            "assume" | "standIn" => {
                let text = self.pop_literal()?;
                self.linker.program.stand_ins.extend((name == "standIn").then_some(text));
                self.out.emit(Op::Assume { text });
                return Ok(());
            }
            "unsupported" => {
                let text = self.pop_literal()?;
                self.out.emit(Op::Unsupported { text });
                return Err(Stop::Ends);
            }
            "lacksFields" => return self.is_instance(Type::Marker(Marker::LacksFields)),
            "cached" => {
                let Some(of) = descriptor::as_primitive(parameters[0]) else {
                    return Err(Stop::Malformed("only a primitive has a box"));
                };
                self.linker.instantiate_cached(of)?;
                return self.convert_to(Kind::of(of.descriptor), of.primitive, Kind::Reference);
            }
            _ => {}
        }
        let args = self.pop_arguments(&parameters.into_iter().map(Kind::of).collect::<Vec<_>>())?;
        let (src, dst) = (args.first, self.scratch(0)?);
        let of_threads =
            meeting(name).map(|role| Op::Meet { role, args }).or(thread_op(name).map(|op| Op::Thread { op, dst, src }));
        let op = match name {
            "enter" => {
                let start = self.out.label_here();
                self.body.steps.insert(self.out.offset, start);
                Op::PrimitiveEnter
            }
            "when" => {
                let start = self.body.steps.range(..self.out.offset).next_back();
                Op::WhenTest { condition: src, retry: *start.ok_or(Stop::Malformed("a guard is in no step"))?.1 }
            }
            "exit" => Op::PrimitiveExit,
            "takesLock" | "leavesLock" => Op::Locking { lock: src, takes: name == "takesLock" },
            "isShared" => Op::IsShared { dst, src },
            "spawn" => {
                let live = self.linker.classes.method("java/lang/Thread", "live", "(Ljava/lang/Thread;)V")?;
                let (function, args) = (self.linker.method(&live), Regs { first: src, count: 1 });
                Op::Spawn { function, args, clocks: Regs::default(), label: Some(src + 1), is_counted: false }
            }
            "runProgram" => Op::Call { dst, function: self.linker.function(Routine::Main), args },
            "setExitCode" => Op::SetExitCode { src },
            "readTime" => Op::ReadTime { dst },
            "passTime" => Op::PassTime { src },
            "sleep" => Op::Sleep,
            "draw" => Op::Draw { dst },
            "print" => Op::Print { src },
            "identityHash" => Op::IdentityHash { dst, src },
            _ => of_threads.ok_or(Stop::Malformed("the machine has no such instruction"))?,
        };
        self.produce(Kind::of(result), |_| op)?;
        self.drop_entries(usize::from(result == "V"));
        Ok(())
    }
}
