//! The instructions of a register machine.
//!
//! The compiler closes every `finish`, atomic block and primitive block on every way out of it,
//! exceptions included. An instruction that fails calls one of `Program::raisers`, so the exception
//! comes out of that instruction.

use super::{ClassId, FunctionId, Native, Primitive, Selector, StaticId, Value};

pub type Reg = u16;
/// An index into a function's code.
pub type Pc = u32;

/// Consecutive registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Regs {
    pub first: Reg,
    pub count: u16,
}

/// Both operands have one primitive type, except that a shift's count is any integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    UnsignedShr,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate,
    /// Logical on a Boolean, bitwise on an integer.
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(strum::IntoStaticStr, strum::VariantNames))]
pub enum ClockOp {
    /// Enrols the caller on a new object of class `Program::clock_class`.
    Make,
    /// The clock's own phase for the caller, as an Int.
    Phase,
    Registered,
    Resume,
    /// Resumes and waits.
    Advance,
    Drop,
    /// Takes no clock.
    ResumeAll,
    /// Takes no clock.
    AdvanceAll,
}

/// What an activity asks of its innermost finish, if that collects. A *collector* is an object whose
/// first two fields are a reducer and its zero; each place has its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(strum::IntoStaticStr, strum::VariantNames))]
pub enum CollectOp {
    /// Announces the offer `src`, and gives the reducer, or null if the finish does not collect.
    Offer,
    /// Gives the partial result that the activity holds since its first `Offer`.
    Partial,
    /// Replaces that by `src`.
    SetPartial,
    /// Gives the collector to take along to the place `src`, or null.
    Collector,
    /// Makes `src` the collector of this place, unless it has one.
    SetCollector,
}

/// For a language whose activities stand for objects, their *threads*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(strum::IntoStaticStr, strum::VariantNames))]
pub enum ThreadOp {
    /// Gives the activity's thread.
    Current,
    /// The same, for the activity's last step.
    Ending,
    /// Makes `src` the activity's thread.
    Adopt,
    /// The program may end while the activity has not.
    BecomeDaemon,
    /// Waits for ever, and lets the program end.
    Halt,
    /// In a guard: whether its time-out expires. The Long `src` is the time left, which passes while the activity waits.
    Expires,
    /// The activity polls, so its next readings of the time give the same.
    HoldTime,
    /// The exception `src` is put aside, and is a warning unless some execution `Asks` for it.
    Keeps,
    Asks,
}

/// What a library's step means for a barrier whose parties are counted, or for a thread. That is the first operand, if
/// there is any. None changes what the step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(strum::IntoStaticStr, strum::VariantNames))]
pub enum Meeting {
    /// Up to an arrival or the end of the block, accesses only change the counts, or ask whether this arrival is the last.
    Counts,
    /// With the parties that join, and those that had not arrived before.
    Registers,
    Arrives,
    /// Up to `Advances`, the activity does what any last arrival would.
    Completes,
    Advances,
    /// The block's guard waits for an advance, or for the thread's end.
    Awaits,
    /// With whether there has been just one advance since the awaited phase.
    Passes,
    Ends,
    Joins,
    /// The function's result depends on the order of arrivals.
    RevealsOrder,
    /// No single execution vouches for this.
    NeedsSearch,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(test, derive(strum::IntoStaticStr, strum::VariantNames))]
pub enum Op {
    Const {
        dst: Reg,
        value: Value,
    },
    Move {
        dst: Reg,
        src: Reg,
    },
    Unary {
        op: UnaryOp,
        dst: Reg,
        src: Reg,
    },
    Binary {
        op: BinaryOp,
        dst: Reg,
        left: Reg,
        right: Reg,
    },
    Convert {
        to: Primitive,
        dst: Reg,
        src: Reg,
    },
    /// `==` on any two values: identity of objects, contents of structs.
    Equal {
        dst: Reg,
        left: Reg,
        right: Reg,
    },
    /// The arguments are primitives, strings or null.
    Native {
        dst: Reg,
        native: &'static Native,
        args: Regs,
    },

    Jump {
        target: Pc,
    },
    JumpIf {
        condition: Reg,
        expected: bool,
        target: Pc,
    },
    /// The arguments become the callee's first registers.
    Call {
        dst: Reg,
        function: FunctionId,
        args: Regs,
    },
    /// Dispatches on the class of the first argument, which may be a primitive or a string.
    CallVirtual {
        dst: Reg,
        selector: Selector,
        args: Regs,
    },
    /// The caller gets null from a function that returns nothing.
    Return {
        src: Option<Reg>,
    },
    Throw {
        src: Reg,
    },
    NullCheck {
        src: Reg,
    },

    /// An object whose fields have their `Field::zero`.
    New {
        dst: Reg,
        class: ClassId,
    },
    GetField {
        dst: Reg,
        object: Reg,
        field: u16,
    },
    SetField {
        object: Reg,
        field: u16,
        src: Reg,
    },
    /// `size` and the indices below are Longs or Ints.
    NewRail {
        dst: Reg,
        class: ClassId,
        size: Reg,
        fill: Reg,
    },
    RailSize {
        dst: Reg,
        rail: Reg,
    },
    GetElement {
        dst: Reg,
        rail: Reg,
        index: Reg,
    },
    SetElement {
        rail: Reg,
        index: Reg,
        src: Reg,
    },
    /// Whether `class` is among the `Class::supertypes` of the value's class. False for null.
    InstanceOf {
        dst: Reg,
        src: Reg,
        class: ClassId,
    },
    /// `Class::name` of the value's class.
    TypeName {
        dst: Reg,
        src: Reg,
    },
    /// An Int that is equal for values that are `==`.
    IdentityHash {
        dst: Reg,
        src: Reg,
    },
    /// The lowest index below `count` at which `rail`, which no other activity can reach, holds the
    /// very object `src`, or -1.
    FindIdentical {
        dst: Reg,
        rail: Reg,
        count: Reg,
        src: Reg,
    },
    /// The same rail, for a copier to read. Reading it does not count as looking at the order of exceptions.
    OpenRail {
        dst: Reg,
        rail: Reg,
    },
    /// Gives the copy of an exception, or of a rail of them, what the original has beside its slots.
    Copied {
        original: Reg,
        copy: Reg,
    },

    /// Reads a static field of the current place. The first reader calls its initialiser and gets
    /// the result; other readers wait. With `Static::is_reentrant`, the one that runs the initialiser does not.
    GetStatic {
        dst: Reg,
        id: StaticId,
    },
    /// The last act of an initialiser: publishes the value, or the exception. After the second, the
    /// initialiser's caller reads the field again.
    SetStatic {
        id: StaticId,
        src: Reg,
        has_failed: bool,
    },

    /// Starts an activity at the current place, enrolled on `clocks`, which hold results of
    /// `ClockOp::Make`. `label` is a value to name it by in traces, such as the loop index; it does
    /// not keep that register alive.
    Spawn {
        function: FunctionId,
        args: Regs,
        clocks: Regs,
        label: Option<Reg>,
        /// Otherwise no finish waits for it.
        is_counted: bool,
    },
    FinishEnter,
    /// Hands an exception of the body to the innermost finish.
    FinishCatch {
        src: Reg,
    },
    /// The id of the place of the finish that waits for the activity, as a Long.
    FinishPlace {
        dst: Reg,
    },
    Collect {
        op: CollectOp,
        dst: Reg,
        src: Reg,
    },
    /// Like `FinishEnter`, for a finish that takes offers. `combine` takes the reducer and two values.
    CollectEnter {
        collector: Reg,
        combine: FunctionId,
        /// Whether the type of the offers is.
        is_primitive: bool,
    },
    /// Waits, then leaves the innermost finish. `exceptions` gets null or a
    /// `Program::exception_rail_class`. `offers` gets a rail of the given class that has, for the
    /// finish's place and then for each batch from another, the collector, a count, and so many partial results.
    FinishJoin {
        exceptions: Reg,
        offers: Option<(Reg, ClassId)>,
    },
    Clock {
        op: ClockOp,
        dst: Reg,
        clock: Reg,
    },

    /// Takes the place's re-entrant lock.
    AtomicEnter,
    /// `when (c) S` is `WhenEnter; c; WhenTest; S; AtomicExit`.
    WhenEnter,
    /// Goes on if the guard held. Otherwise lets go of the lock and starts again at `retry`, which
    /// is the `WhenEnter` or `PrimitiveEnter`.
    WhenTest {
        condition: Reg,
        retry: Pc,
    },
    AtomicExit,
    /// Starts one indivisible step of a library synchroniser. It takes no lock and wakes no `when`.
    /// A `WhenTest` may follow, after a guard without effects: then the step is enabled exactly
    /// while the guard holds. Primitive blocks do not nest or synchronise, and run no user code.
    PrimitiveEnter,
    PrimitiveExit,
    /// Says that the primitive block which follows takes `lock`, or lets go of it, and does nothing else.
    /// Taking waits exactly while another activity has taken it more often than let go.
    Locking {
        lock: Reg,
        takes: bool,
    },
    /// Raises `IllegalOperation` inside an atomic block. `Spawn`, `FinishEnter`, `WhenEnter` and
    /// the clock operations check this by themselves.
    EnsureNotAtomic,
    /// An object that stands for the running activity, such as the owner of a lock.
    ActivityToken {
        dst: Reg,
    },

    Thread {
        op: ThreadOp,
        dst: Reg,
        src: Reg,
    },
    Meet {
        role: Meeting,
        args: Regs,
    },
    /// Whether `src` is an object that another activity may be able to reach.
    IsShared {
        dst: Reg,
        src: Reg,
    },

    /// The id of the current place, as a Long.
    Here {
        dst: Reg,
    },
    /// Moves the activity. Copying values for `at` is ordinary code around this.
    SetPlace {
        src: Reg,
        is_return: bool,
    },
    PlaceCount {
        dst: Reg,
    },

    /// Writes a string, or `null`, to the console. Printed text is not state.
    Print {
        src: Reg,
    },
    /// A statement of the user's starts here. Only a program compiled for `hb` has these.
    Statement,
    /// The statement with this index in `Program::statements` is reached.
    Reach {
        statement: u32,
    },
    /// Does nothing but show in a trace.
    Sleep,
    /// The running activity's time in milliseconds, as a Long.
    ReadTime {
        dst: Reg,
    },
    /// A Long that looks random and follows from the running activity's own past, or 0 if there is none to be had.
    Draw {
        dst: Reg,
    },
    /// Lets as many milliseconds pass for the running activity as the Long `src` says.
    PassTime {
        src: Reg,
    },
    /// `src` is an Int.
    SetExitCode {
        src: Reg,
    },
    /// Lists the literal with this index among the run's assumptions.
    Assume {
        text: u32,
    },
    /// Ends the run as unsupported; the literal with this index names the feature.
    Unsupported {
        text: u32,
    },
}
