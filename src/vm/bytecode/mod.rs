//! A compiled program. Generics are instantiated, so nothing here has type parameters.

pub mod arithmetic;
mod native;
mod op;
mod value;
mod vocabulary;

pub use native::{Argument, Arguments, Extreme, Native, Returned};
pub use op::{BinaryOp, ClockOp, CollectOp, Meeting, Op, Pc, Reg, Regs, ThreadOp, UnaryOp};
pub use value::{Primitive, Value};
pub use vocabulary::{Call, Diagnosis, LineAccess, Objects, Participant, Phrases, Scene, Vocabulary};

use crate::model::Statement;
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StaticId(pub u32);

/// Stands for a method and all that override it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Selector(pub u32);

/// The same sources and request always give the same program, ids included.
#[derive(Clone, Debug)]
pub struct Program {
    pub vocabulary: &'static dyn Vocabulary,
    pub functions: Vec<Function>,
    pub classes: Vec<Class>,
    pub statics: Vec<Static>,
    /// Distinct strings, in UTF-16.
    pub literals: Vec<Vec<u16>>,
    /// Takes the program's arguments, an `argument_rail_class`.
    pub entry: FunctionId,
    /// Indexed by `Raise`. Each takes two arguments and throws.
    pub raisers: [FunctionId; Raise::COUNT],
    /// Indexed by `Primitive`.
    pub primitive_classes: [ClassId; 12],
    pub string_class: ClassId,
    /// The machine's part of a `Clock`: no fields, and never copied by `at`.
    pub clock_class: ClassId,
    pub argument_rail_class: ClassId,
    pub exception_rail_class: ClassId,
    pub exceptions: ExceptionLayout,
    /// The literals of those `Op::Unsupported` that only stand for computing a value.
    pub pure_features: Vec<u32>,
    /// The literals of those `Op::Assume` that fix an answer which may change in the real world.
    pub stand_ins: Vec<u32>,
    /// The milliseconds that a wait is taken to last, if not as long as any sleep can.
    pub wait_millis: Option<u64>,
    /// What the compiler took for granted, such as the dialect.
    pub assumptions: Vec<String>,
    /// The constants that a user could set to less, with their values.
    pub sizes: Vec<(String, i128)>,
    /// The user's assertions, or all statements, whether or not any code stands for them.
    pub statements: Vec<Statement>,
}

impl Program {
    /// For a compiler to fill.
    pub fn empty(vocabulary: &'static dyn Vocabulary) -> Program {
        Program {
            vocabulary,
            functions: Default::default(),
            classes: Default::default(),
            statics: Default::default(),
            literals: Default::default(),
            entry: Default::default(),
            raisers: Default::default(),
            primitive_classes: Default::default(),
            string_class: Default::default(),
            clock_class: Default::default(),
            argument_rail_class: Default::default(),
            exception_rail_class: Default::default(),
            exceptions: Default::default(),
            pure_features: Default::default(),
            stand_ins: Default::default(),
            wait_millis: None,
            assumptions: Default::default(),
            sizes: Default::default(),
            statements: Default::default(),
        }
    }
}

/// The exceptions that instructions throw, with the arguments of their raisers; others are null.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Raise {
    NullPointer,
    DivideByZero,
    /// The index and the size.
    OutOfBounds,
    /// The size.
    NegativeSize,
    /// The name of the operation, as a string.
    ClockUse,
    IllegalOperation,
    /// The exception that the initialiser left.
    InitializerFailed,
}

impl Raise {
    pub const COUNT: usize = 7;
}

/// What the machine needs to classify and describe an uncaught exception.
#[derive(Clone, Copy, Debug, Default)]
pub struct ExceptionLayout {
    pub assertion_error: ClassId,
    pub clock_use: ClassId,
    pub multiple: ClassId,
    /// An activity that ends with one of these hands over its cause.
    pub wrapped: ClassId,
    pub cause_field: u16,
    /// The field of every throwable that holds its message or null.
    pub message_field: u16,
    /// The field of a `MultipleExceptions` that holds its rail.
    pub exceptions_field: u16,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    pub parameters: u16,
    /// Registers beyond the parameters start as null.
    pub registers: u16,
    pub code: Vec<Op>,
    /// One for each instruction. That of an access is the whole expression, such as `a(i)`; that of
    /// a statement is its head, such as `finish` or `when (c)`.
    pub spans: Vec<Span>,
    /// Empty, or for each instruction the `Field::number` of what it accesses. A program has them throughout or not at all.
    pub field_numbers: Vec<u16>,
    /// Where each of the user's statements starts, in the order of the code.
    pub statements: Vec<(Pc, Span)>,
    /// The first that covers an instruction catches everything it throws.
    pub handlers: Vec<Handler>,
    /// Library code is reported at the user's line that called it.
    pub is_library: bool,
    /// A step of the library is named after the outermost of its functions that is not this.
    pub is_plumbing: bool,
    /// It returns the copy that `at` makes of its first argument, an object of this class.
    pub copies: Option<ClassId>,
    /// The user's parameters and locals that are kept in registers.
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub register: Reg,
    /// The instructions at which it has a value.
    pub scope: std::ops::Range<Pc>,
    /// Its type, if the register holds it as another.
    pub shown_as: Option<Primitive>,
}

#[derive(Clone, Copy, Debug)]
pub struct Handler {
    pub start: Pc,
    /// Exclusive.
    pub end: Pc,
    pub target: Pc,
    pub exception: Reg,
}

/// Also stands for an interface, a function type, a closure, or the cell of a captured variable.
#[derive(Clone, Debug, Default)]
pub struct Class {
    pub name: String,
    /// Inherited fields come first.
    pub fields: Vec<Field>,
    pub is_struct: bool,
    /// Its objects do not remember where they were made, so that more states are equal.
    pub is_anonymous: bool,
    /// For a rail of primitives.
    pub element: Option<Primitive>,
    /// False too if it has no instances.
    pub is_exception: bool,
    /// Each field of a copy made by `at` holds what the original's does, or a copy of that.
    pub is_copied_by_field: bool,
    /// Sorted; includes the class itself.
    pub supertypes: Vec<ClassId>,
    /// Sorted by selector.
    pub methods: Vec<(Selector, FunctionId)>,
}

#[derive(Clone, Debug, Default)]
pub struct Field {
    pub name: String,
    /// False only if every write precedes the object's becoming reachable by another activity, as
    /// with a `val`. Such a field cannot race.
    pub is_mutable: bool,
    pub zero: Value,
    /// It is the library's own business, so a trace shows it only in a race.
    pub is_hidden: bool,
    /// The same in all classes that have it, and in no other field.
    pub number: u16,
}

impl Field {
    /// In place of a number, for an access of an object that no other activity can reach yet.
    pub const UNSHARED: u16 = u16::MAX;
}

#[derive(Clone, Debug, Default)]
pub struct Static {
    pub name: String,
    /// Takes no arguments, runs `SetStatic` on every way out, and returns the value or throws.
    pub initializer: FunctionId,
    /// One field for all places. Its initialiser must touch nothing shared.
    pub is_global: bool,
    /// The initialiser has the value in its first register from the start, and its activity can read that.
    pub is_reentrant: bool,
}

impl Static {
    /// With or without its class.
    pub fn is_called(&self, name: &str) -> bool {
        self.name.strip_suffix(name).is_some_and(|class| class.is_empty() || class.ends_with('.'))
    }
}
