//! A program with what the machine and the reductions need to know about its instructions.

pub mod call_graph;
mod conduct;
mod liveness;
mod operands;
mod quick;
mod summaries;
mod updates;

use super::bytecode::{
    BinaryOp, Class, ClassId, ClockOp, Field, Function, FunctionId, Handler, Op, Pc, Program, Reg, Selector, ThreadOp,
    Value,
};
use super::settings::Watching;
use crate::model::Reached;
use crate::source::Span;
use call_graph::with_callees;
pub use conduct::{Conduct, conduct};
use fixedbitset::FixedBitSet;
use liveness::Liveness;
pub use operands::{inputs, result_register};
use quick::QuickCode;
pub use quick::{Linear, Quick};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;
pub use summaries::Summary;

/// An instruction of the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Site(pub u32);

pub struct Facts<'a> {
    pub program: &'a Program,
    pub bodies: Vec<Body<'a>>,
    /// Without a reader, a clock's phase number is not part of the state.
    pub reads_phases: bool,
    pub reads_time: bool,
    /// By their ids, the functions that may draw, or start an activity that does.
    drawing: FixedBitSet,
    pub counts_sleeps: bool,
    pub has_clocks: bool,
    pub has_threads: bool,
    /// It has daemons, or can halt.
    pub may_leave_threads: bool,
    pub has_timeouts: bool,
    /// The sites at which a time-out may expire at any time. `None` stands for all.
    pub impatient: FxHashSet<Option<Site>>,
    /// Other than those of locks.
    pub has_guards: bool,
    /// Every exception is copied field by field, and reaches nothing mutable but rails of exceptions.
    pub has_plain_exceptions: bool,
    /// By `Program::statements`. Every machine runs real executions, so all of them mark it.
    pub reached: Reached,
    /// By `Site`, for the test that the random programs run every instruction.
    #[cfg(test)]
    pub executed: Option<Reached>,
    overrides: FxHashMap<Selector, Vec<FunctionId>>,
    summaries: OnceLock<Vec<Summary>>,
    /// The fields that a guard reads, by index, and `None` for elements.
    guard_slots: FxHashSet<Option<u16>>,
    /// For each class.
    observed: Vec<bool>,
}

/// Which of a function's instructions run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Whole,
    Lean,
    /// Like `Lean`, except that each skipped instruction gives this truth value as its result.
    Junk(bool),
}

pub struct Body<'a> {
    first_site: u32,
    pub whole: &'a [Op],
    pub field_numbers: &'a [u16],
    /// With a jump to the next instruction in place of each whose result is never used.
    pub lean: Vec<Op>,
    junk: [OnceLock<Vec<Op>>; 2],
    /// For `whole` and for `lean`.
    quick: [OnceLock<QuickCode>; 2],
    calculates: OnceLock<bool>,
    handlers: &'a [Handler],
    liveness: Liveness,
    updates: FixedBitSet,
}

impl<'a> Facts<'a> {
    pub fn new(program: &'a Program, watching: &Watching) -> Facts<'a> {
        let mut overrides = FxHashMap::<_, Vec<_>>::default();
        for &(selector, function) in program.classes.iter().flat_map(|class| &class.methods) {
            overrides.entry(selector).or_default().push(function);
        }
        for functions in overrides.values_mut() {
            functions.sort();
            functions.dedup();
        }
        let mut next_site = 0;
        let analysed =
            program.functions.iter().zip(liveness::analyse(program, &overrides, matches!(watching, Watching::Output)));
        let bodies = analysed.map(|(function, liveness)| {
            let first_site = next_site;
            next_site += function.code.len() as u32;
            let lean = liveness.without_dead_code(&function.code);
            let updates = updates::find(function, &lean, &liveness);
            let (whole, (junk, quick, calculates)) = (&function.code, Default::default());
            Body {
                field_numbers: &function.field_numbers,
                first_site,
                whole,
                lean,
                junk,
                quick,
                calculates,
                handlers: &function.handlers,
                liveness,
                updates,
            }
        });
        let ops = || program.functions.iter().flat_map(|function| &function.code);
        let reads_phases = ops().any(|op| matches!(op, Op::Clock { op: ClockOp::Phase, .. }));
        let is_observed = |class: &Class| {
            !class.is_struct && class.fields.iter().any(|field| watching.variables().contains(&field.name))
        };
        let observed: Vec<bool> = program.classes.iter().map(is_observed).collect();
        let reached = Reached::new(program.statements.len());
        let has_any = |wanted: &[ThreadOp]| ops().any(|op| matches!(op, Op::Thread { op, .. } if wanted.contains(op)));
        let mut facts = Facts {
            has_threads: has_any(&[ThreadOp::Adopt]),
            may_leave_threads: has_any(&[ThreadOp::BecomeDaemon, ThreadOp::Halt]),
            has_timeouts: has_any(&[ThreadOp::Expires, ThreadOp::HoldTime]),
            impatient: FxHashSet::default(),
            program,
            drawing: FixedBitSet::new(),
            bodies: bodies.collect(),
            reads_time: ops().any(|op| matches!(op, Op::ReadTime { .. })),
            counts_sleeps: ops().any(|op| matches!(op, Op::PassTime { .. })),
            reads_phases,
            has_guards: program.functions.iter().any(has_guard),
            has_clocks: ops().any(|op| matches!(op, Op::Clock { op: ClockOp::Make, .. })),
            reached,
            #[cfg(test)]
            executed: None,
            overrides,
            summaries: OnceLock::new(),
            guard_slots: guard_slots(program),
            has_plain_exceptions: has_plain_exceptions(program, &observed),
            observed,
        };
        if ops().any(|op| matches!(op, Op::Draw { .. })) {
            facts.drawing = call_graph::drawing(&facts);
        }
        facts
    }

    pub fn is_impatient(&self, site: Site) -> bool {
        self.impatient.contains(&Some(site)) || self.impatient.contains(&None)
    }

    pub fn numbers_fields(&self) -> bool {
        !self.program.functions[self.program.entry.0 as usize].field_numbers.is_empty()
    }

    /// Only if the program `numbers_fields`.
    pub fn summary(&self, function: FunctionId) -> &Summary {
        &self.summaries.get_or_init(|| summaries::summaries(self))[function.0 as usize]
    }

    pub fn draws(&self) -> bool {
        !self.drawing.is_empty()
    }

    pub fn may_draw(&self, function: FunctionId) -> bool {
        self.drawing.contains(function.0 as usize)
    }

    #[inline]
    pub fn body(&self, function: FunctionId) -> &Body<'a> {
        &self.bodies[function.0 as usize]
    }

    #[inline]
    pub fn quick_code(&self, function: FunctionId, form: Form) -> &QuickCode {
        let (body, is_lean) = (self.body(function), form == Form::Lean);
        body.quick[usize::from(is_lean)].get_or_init(|| {
            let code = if is_lean { &body.lean } else { body.whole };
            QuickCode::new(&self.program.functions[function.0 as usize], code, is_lean.then_some(&body.liveness))
        })
    }

    pub fn site(&self, function: FunctionId, pc: Pc) -> Site {
        Site(self.body(function).first_site + pc)
    }

    fn locate(&self, site: Site) -> (usize, usize) {
        let function = self.bodies.partition_point(|body| body.first_site <= site.0) - 1;
        (function, (site.0 - self.bodies[function].first_site) as usize)
    }

    pub fn span(&self, site: Site) -> Span {
        let (function, pc) = self.locate(site);
        self.program.functions[function].spans[pc]
    }

    pub fn is_join(&self, site: Site) -> bool {
        let (function, pc) = self.locate(site);
        matches!(self.program.functions[function].code[pc], Op::FinishJoin { .. })
    }

    pub fn is_library(&self, site: Site) -> bool {
        self.function_at(site).is_library
    }

    pub fn function_at(&self, site: Site) -> &'a Function {
        &self.program.functions[self.locate(site).0]
    }

    #[inline]
    pub fn method(&self, class: ClassId, selector: Selector) -> Option<FunctionId> {
        let methods = &self.program.classes[class.0 as usize].methods;
        methods.binary_search_by_key(&selector, |method| method.0).ok().map(|at| methods[at].1)
    }

    /// Every function that a call of `selector` can reach.
    pub fn overrides(&self, selector: Selector) -> &[FunctionId] {
        self.overrides.get(&selector).map_or(&[], Vec::as_slice)
    }

    /// Whether a call of `function` may do arithmetic, or make text.
    pub fn calculates(&self, function: FunctionId) -> bool {
        *self.body(function).calculates.get_or_init(|| {
            use BinaryOp::{Add, Div, Mul, Rem, Sub};
            let reached = with_callees(self, std::iter::once(function));
            let mut ops = reached.ones().flat_map(|function| self.bodies[function].whole);
            ops.any(|op| matches!(op, Op::Binary { op: Add | Sub | Mul | Div | Rem, .. } | Op::Native { .. }))
        })
    }

    pub fn copies_plain_exceptions(&self, function: FunctionId) -> bool {
        let copied = self.program.functions[function.0 as usize].copies;
        self.has_plain_exceptions && copied.is_some_and(|class| self.program.classes[class.0 as usize].is_exception)
    }

    pub fn may_be_in_guard(&self, field: Option<u16>) -> bool {
        self.guard_slots.contains(&field)
    }

    pub fn is_subtype(&self, class: ClassId, supertype: ClassId) -> bool {
        self.program.classes[class.0 as usize].supertypes.binary_search(&supertype).is_ok()
    }

    #[inline]
    pub fn is_observed(&self, class: ClassId) -> bool {
        self.observed[class.0 as usize]
    }

    /// An observed object is shared before its constructor runs, so even its `val`s can change.
    #[inline]
    pub fn is_mutable(&self, class: ClassId, field: usize) -> bool {
        self.program.classes[class.0 as usize].fields[field].is_mutable || self.is_observed(class)
    }
}

impl Body<'_> {
    /// Breaks the reduction that relies on `is_update`, to show that the tests notice.
    #[cfg(test)]
    pub fn take_every_access_for_an_update(&mut self) {
        self.updates.insert_range(..);
    }

    #[inline]
    pub fn code(&self, form: Form) -> &[Op] {
        match form {
            Form::Whole => self.whole,
            Form::Lean => &self.lean,
            Form::Junk(junk) => self.with_junk(junk),
        }
    }

    fn with_junk(&self, junk: bool) -> &[Op] {
        let spoil = |(whole, lean): (&Op, &Op)| match (lean, result_register(whole)) {
            (Op::Jump { .. }, Some(dst)) => Op::Const { dst, value: Value::Boolean(junk) },
            _ => *lean,
        };
        self.junk[usize::from(junk)].get_or_init(|| self.whole.iter().zip(&self.lean).map(spoil).collect())
    }

    /// Breaks `dead`, to show that the audit notices.
    #[cfg(test)]
    pub fn skip_every_comparison(&mut self) {
        for (next, op) in (1..).zip(&mut self.lean).filter(|(_, op)| matches!(op, Op::Equal { .. })) {
            *op = Op::Jump { target: next };
        }
    }

    pub fn handler(&self, pc: Pc) -> Option<&Handler> {
        handler_of(self.handlers, pc)
    }

    /// Whether `register` can still affect anything but printed text when `pc` is about to run.
    pub fn is_live(&self, pc: Pc, register: Reg) -> bool {
        self.liveness.before(pc, register)
    }

    /// The same, while the function called at `pc` runs.
    pub fn is_live_across(&self, pc: Pc, register: Reg) -> bool {
        let op = &self.whole[pc as usize];
        let after_return = result_register(op) != Some(register) && self.liveness.before(pc + 1, register);
        after_return
            || self
                .handler(pc)
                .is_some_and(|handler| handler.exception != register && self.is_live(handler.target, register))
    }

    /// Whether the access at `pc` is half of an `x += e` whose old and new values go nowhere else.
    pub fn is_update(&self, pc: Pc) -> bool {
        self.updates.contains(pc as usize)
    }

    /// Whether the result of the collecting finish that is joined at `pc` can affect anything but
    /// printed text. The first call that is passed `offers` computes it.
    pub fn is_collected_live(&self, pc: Pc, offers: Reg) -> bool {
        let is_live = |(at, op): (Pc, &Op)| match *op {
            Op::Call { dst, args, .. } if args.first == offers => Some(self.is_live(at + 1, dst)),
            _ => None,
        };
        (0..).zip(self.whole).skip(pc as usize).find_map(is_live).unwrap_or(true)
    }

    /// Whether the guard from `retry` to `test` assigns a variable that outlives it.
    pub fn guard_assigns(&self, retry: Pc, test: Pc) -> bool {
        let guard = self.whole.get(retry as usize..test as usize);
        guard.is_none_or(|ops| ops.iter().filter_map(result_register).any(|register| self.is_live(retry, register)))
    }
}

fn has_guard(function: &Function) -> bool {
    let is_of_lock = |enter: Pc| matches!(function.code[..enter as usize], [.., Op::Locking { .. }]);
    function.code.iter().any(|op| matches!(*op, Op::WhenTest { retry, .. } if !is_of_lock(retry)))
}

fn handler_of(handlers: &[Handler], pc: Pc) -> Option<&Handler> {
    handlers.iter().find(|handler| (handler.start..handler.end).contains(&pc))
}

/// All must be, since any exception can be the cause of another.
fn has_plain_exceptions(program: &Program, observed: &[bool]) -> bool {
    let layout = program.exceptions;
    let is_plain = |(class, is_observed): (&Class, &bool)| {
        let is_multiple = class.supertypes.contains(&layout.multiple);
        let is_plain_field = |(index, field): (u16, &Field)| {
            let is_of_library = [layout.message_field, layout.cause_field].contains(&index)
                || is_multiple && index == layout.exceptions_field;
            !field.is_mutable && (is_of_library || field.zero != Value::Null)
        };
        class.is_copied_by_field && !is_observed && (0..).zip(&class.fields).all(is_plain_field)
    };
    program.classes.iter().zip(observed).filter(|(class, _)| class.is_exception).all(is_plain)
}

/// Looks one call deep. Missing a slot only costs a reduction.
fn guard_slots(program: &Program) -> FxHashSet<Option<u16>> {
    let guards = program.functions.iter().flat_map(|function| {
        function.code.iter().enumerate().filter_map(|(test, op)| match *op {
            Op::WhenTest { retry, .. } if function.code[retry as usize] == Op::WhenEnter => {
                function.code.get(retry as usize..test)
            }
            _ => None,
        })
    });
    let with_callees = guards.flatten().flat_map(|op| match op {
        Op::Call { function, .. } => program.functions[function.0 as usize].code.as_slice(),
        _ => std::slice::from_ref(op),
    });
    let slot = |op: &Op| match *op {
        Op::GetField { field, .. } => Some(Some(field)),
        Op::GetElement { .. } => Some(None),
        _ => None,
    };
    with_callees.filter_map(slot).collect()
}
