//! The local state of an activity, in a form that is equal for activities that will do the same.

use crate::vm::analysis::{Body, result_register};
use crate::vm::bytecode::{FunctionId, Op, Pc, Reg, Value, arithmetic};
use crate::vm::machine::reducers::Law;
use crate::vm::machine::{Activity, Frame, Holding, Machine, Membership, ObjectId, Shape};
use smallvec::SmallVec;

/// Workers with more private data than this are not compared.
const MOST_WORDS: usize = 1024;
const LONGEST_RETURN: usize = 8;

/// Where the user's code enters a section, or goes on after the call that does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SectionSite(FunctionId, Pc);

/// Where a call goes on after the moves and jumps that follow it. So the two calls in
/// `for (x = next(); ...; x = next())` look the same.
struct Resumption {
    pc: Pc,
    /// The registers that have changed by then, each with the one that it copies, or `None` for the result.
    moved: SmallVec<[(Reg, Option<Reg>); 2]>,
}

impl Resumption {
    fn of(body: &Body<'_>, call: Pc) -> Resumption {
        let moved = result_register(&body.whole[call as usize]).map(|dst| (dst, None)).into_iter().collect();
        let mut resumption = Resumption { pc: call + 1, moved };
        for _ in 0..LONGEST_RETURN {
            resumption.pc = match body.lean[resumption.pc as usize] {
                Op::Jump { target } => target,
                Op::Move { dst, src } => {
                    resumption.moved.push((dst, resumption.source(src)));
                    resumption.pc + 1
                }
                _ => break,
            };
        }
        resumption
    }

    fn source(&self, register: Reg) -> Option<Reg> {
        self.moved.iter().rfind(|(dst, _)| *dst == register).map_or(Some(register), |(_, source)| *source)
    }
}

struct Writer<'w, 'm, 'a> {
    machine: &'m Machine<'a>,
    /// It only names the owner of a lock, and the activity holds none.
    token: Value,
    words: &'w mut Vec<u64>,
    private: SmallVec<[ObjectId; 4]>,
}

impl Writer<'_, '_, '_> {
    fn value(&mut self, value: Value) {
        let heap = &self.machine.heap;
        let pair = match value {
            Value::Null => [0, 0],
            _ if value == self.token => [1, 0],
            Value::Boolean(truth) => [2, truth.into()],
            Value::Literal(index) => [3, index.into()],
            Value::Ref(id)
                if heap[id].is_shared || matches!(heap[id].shape, Shape::Clock(_) | Shape::Finish(_) | Shape::Bag) =>
            {
                [4, heap[id].birth]
            }
            Value::Ref(id) => {
                self.private.extend((!self.private.contains(&id)).then_some(id));
                [5, self.private.iter().take_while(|&&other| other != id).count() as u64]
            }
            _ => {
                let real = arithmetic::as_real(value).map(f64::to_bits);
                let bits = real.or(arithmetic::as_integer(value).map(|number| number as u64));
                [6 + value.primitive().map_or(0, |ty| ty as u64), bits.unwrap_or_default()]
            }
        };
        self.words.extend(pair);
    }

    /// `source` is `None` for the register that gets the result of a call.
    fn registers(&mut self, body: &Body<'_>, pc: Pc, values: &[Value], source: impl Fn(Reg) -> Option<Reg>) {
        self.words.push(pc.into());
        for register in (0..values.len() as Reg).filter(|&register| body.is_live(pc, register)) {
            match source(register) {
                Some(source) => self.value(values[usize::from(source)]),
                None => self.words.push(u64::MAX),
            }
        }
    }
}

impl Machine<'_> {
    pub(super) fn section_site(&self, activity: &Activity) -> SectionSite {
        let depth = activity.users_depth(self.facts).unwrap_or(activity.frames.len() - 1);
        let Frame { function, pc, .. } = activity.frames[depth];
        let is_top = depth + 1 == activity.frames.len();
        SectionSite(function, if is_top { pc } else { Resumption::of(self.facts.body(function), pc).pc })
    }

    /// For an activity that holds no mutex. `None` if it is too large, or has more to it than can be compared.
    pub(super) fn write_continuation(&self, activity: &Activity, words: &mut Vec<u64>) -> Option<()> {
        let Activity {
            status: _,
            frames,
            registers,
            place,
            governor,
            finishes,
            clocks,
            remote_depth,
            clock_table,
            atomic_depth: _,
            token,
            initializing,
            holdings,
            strand: _,
            run: _,
        } = activity;
        // An exact reducer gives the same however the offers are shared out.
        let is_exact = |holding: &Holding| self.collection(holding.finish).tally.law == Law::Exact;
        if !initializing.is_empty() || !holdings.iter().all(is_exact) || registers.len() > MOST_WORDS {
            return None;
        }
        words.clear();
        let table = clock_table.map_or(0, |depth| depth + 1);
        words.extend(
            [*place, *remote_depth, table, frames.len() as u32, finishes.len() as u32, clocks.len() as u32]
                .map(u64::from),
        );
        let mut writer = Writer { machine: self, token: *token, words, private: SmallVec::new() };
        writer.value(governor.map_or(Value::Null, Value::Ref));
        finishes.iter().for_each(|&finish| writer.value(Value::Ref(finish)));
        for &Membership { clock, phase, has_resumed } in clocks {
            writer.value(Value::Ref(clock));
            writer.words.push(u64::from(phase) << 1 | u64::from(has_resumed));
        }
        for (depth, &Frame { function, pc, .. }) in frames.iter().enumerate() {
            let (body, values) = (self.facts.body(function), &registers[activity.frame_registers(depth)]);
            writer.words.push(function.0.into());
            if depth + 1 == frames.len() {
                writer.registers(body, pc, values, Some);
                break;
            }
            let resumption = Resumption::of(body, pc);
            writer.registers(body, resumption.pc, values, |register| resumption.source(register));
            match body.handler(pc) {
                Some(handler) => {
                    writer.registers(body, handler.target, values, |it| (it != handler.exception).then_some(it))
                }
                None => writer.words.push(u64::MAX),
            }
        }
        let mut written = 0;
        while let Some(object) = writer.private.get(written).map(|&id| &self.heap[id]) {
            let text = self.text(Value::Ref(writer.private[written])).unwrap_or_default();
            if writer.words.len() + object.slots.len() + text.len() > MOST_WORDS {
                return None;
            }
            writer.words.extend([
                object.class.0.into(),
                object.site.0.into(),
                object.slots.len() as u64,
                text.len() as u64,
            ]);
            writer.words.extend(text.iter().map(|&unit| u64::from(unit)));
            object.slots.iter().for_each(|&value| writer.value(value));
            written += 1;
        }
        Some(())
    }
}
