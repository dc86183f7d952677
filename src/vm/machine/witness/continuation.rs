//! The local state of an activity, in a form that is equal for activities that will do the same.

use crate::vm::analysis::{Body, result_register};
use crate::vm::bytecode::{BinaryOp, FunctionId, Op, Pc, Primitive, Reg, Value, arithmetic};
use crate::vm::machine::reducers::Law;
use crate::vm::machine::{Activity, Frame, Holding, Machine, Membership, ObjectId, Shape};
use smallvec::{SmallVec, smallvec};

/// Workers with more private data than this are not compared.
const MOST_WORDS: usize = 1024;
const LONGEST_RETURN: usize = 16;

/// Where the user's code enters a section, or goes on after the call that does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SectionSite(FunctionId, Pc);

/// Where a call goes on after the moves, jumps and arithmetic on its result that follow it. So the two
/// calls in `for (x = next() - 1; ...; x = next() - 1)` look the same.
struct Resumption {
    pc: Pc,
    /// The registers that have changed by then, in the order of the changes.
    changed: SmallVec<[(Reg, Source); 4]>,
}

/// Where the value of a register comes from.
#[derive(Clone, Copy)]
enum Source {
    /// As it is during the call.
    Register(Reg),
    Constant(Value),
    Result,
    /// The first operand of these is that of an earlier change, by its index.
    Converted(usize, Primitive),
    Combined(usize, BinaryOp, Value),
}

impl Resumption {
    fn of(body: &Body<'_>, call: Pc) -> Resumption {
        let changed = result_register(&body.whole[call as usize]).map(|dst| (dst, Source::Result));
        let mut resumption = Resumption { pc: call + 1, changed: changed.into_iter().collect() };
        for _ in 0..LONGEST_RETURN {
            let op = body.lean[resumption.pc as usize];
            if let Op::Jump { target } = op {
                resumption.pc = target;
                continue;
            }
            let Some(change) = result_register(&op).zip(resumption.source_of(op)) else { break };
            resumption.changed.push(change);
            resumption.pc += 1;
        }
        resumption
    }

    fn source_of(&self, op: Op) -> Option<Source> {
        match op {
            Op::Move { src, .. } => Some(self.source(src)),
            Op::Const { value, .. } => Some(Source::Constant(value)),
            Op::Convert { to, src, .. } => Some(Source::Converted(self.last_change(src)?, to)),
            Op::Binary { op: op @ (BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul), left, right, .. } => {
                let Source::Constant(constant) = self.source(right) else { return None };
                Some(Source::Combined(self.last_change(left)?, op, constant))
            }
            _ => None,
        }
    }

    fn last_change(&self, register: Reg) -> Option<usize> {
        self.changed.iter().rposition(|(dst, _)| *dst == register)
    }

    fn source(&self, register: Reg) -> Source {
        self.last_change(register).map_or(Source::Register(register), |index| self.changed[index].1)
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

    fn frames(&mut self, activity: &Activity, first: usize) {
        let Activity { frames, registers, .. } = activity;
        for (depth, &Frame { function, pc, .. }) in frames.iter().enumerate().skip(first) {
            let (body, values) = (self.machine.facts.body(function), &registers[activity.frame_registers(depth)]);
            self.words.push(function.0.into());
            if depth + 1 == frames.len() {
                self.registers(body, values, &Resumption { pc, changed: SmallVec::new() });
                break;
            }
            self.registers(body, values, &Resumption::of(body, pc));
            match body.handler(pc) {
                Some(handler) => {
                    let changed = smallvec![(handler.exception, Source::Result)];
                    self.registers(body, values, &Resumption { pc: handler.target, changed });
                }
                None => self.words.push(u64::MAX),
            }
        }
    }

    fn registers(&mut self, body: &Body<'_>, values: &[Value], resumption: &Resumption) {
        self.words.push(resumption.pc.into());
        for register in (0..values.len() as Reg).filter(|&register| body.is_live(resumption.pc, register)) {
            self.source(resumption.source(register), values, resumption);
        }
    }

    fn source(&mut self, source: Source, values: &[Value], resumption: &Resumption) {
        match source {
            Source::Register(register) => self.value(values[usize::from(register)]),
            Source::Constant(value) => self.value(value),
            Source::Result => self.words.push(u64::MAX),
            Source::Converted(operand, to) => {
                self.words.extend([u64::MAX - 1, to as u64]);
                self.source(resumption.changed[operand].1, values, resumption);
            }
            Source::Combined(operand, op, constant) => {
                self.words.extend([u64::MAX - 2, op as u64]);
                self.value(constant);
                self.source(resumption.changed[operand].1, values, resumption);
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

    /// Equal for the same activity where its frames from `first` on will do the same, if the heap has not changed.
    pub(super) fn live_registers(&self, activity: &Activity, first: usize) -> Vec<u64> {
        let mut words = Vec::new();
        let mut writer = Writer { machine: self, token: Value::Null, words: &mut words, private: SmallVec::new() };
        writer.frames(activity, first);
        let births: SmallVec<[u64; 4]> = writer.private.iter().map(|&id| self.heap[id].birth).collect();
        words.extend(births);
        words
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
            // A worker cannot ask for it.
            thread: _,
            is_daemon,
            time,
            lineage,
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
        words.extend([
            time.millis,
            time.sleeps.into(),
            time.has_waited.into(),
            time.held.into(),
            *lineage,
            (*is_daemon).into(),
        ]);
        let mut writer = Writer { machine: self, token: *token, words, private: SmallVec::new() };
        writer.value(governor.map_or(Value::Null, Value::Ref));
        finishes.iter().for_each(|&finish| writer.value(Value::Ref(finish)));
        for &Membership { clock, phase, has_resumed } in clocks {
            writer.value(Value::Ref(clock));
            writer.words.push(u64::from(phase) << 1 | u64::from(has_resumed));
        }
        writer.frames(activity, 0);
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
