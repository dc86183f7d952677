//! What is known about the value of a register.

use crate::source::Span;
use crate::vm::bytecode::{Class, ClassId, Program, Value};
use std::rc::Rc;

/// The most parts of an object's type. This keeps the number of types finite.
const LARGEST_WITH_CLOCKS: usize = 64;
const LARGEST_WITHOUT_CLOCKS: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Ty {
    #[default]
    Unknown,
    Null,
    NotNull,
    Truth(bool),
    /// A number that can be divided by.
    NotZero,
    /// The place that an `at` returns to, and whether the activity may have left it without clocks.
    Home {
        was_unclocked: bool,
    },
    /// The singleton type of a clock that the activity holds, by its position among those.
    Held(usize),
    /// A clock that the activity does not hold, and so never will.
    Lost(Loss),
    Object(Rc<Object>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Loss {
    Dropped(Span),
    /// The `async` that started the activity did not list it.
    NotGiven(Span),
}

/// An object of exactly this class, with some of the fields that never change. A `Clock` is such an
/// object around the machine's clock, and so is a closure around what it captures.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Object {
    pub class: ClassId,
    fields: Vec<(u16, Ty)>,
}

impl Ty {
    pub fn of_constant(value: Value) -> Ty {
        match value {
            Value::Null => Ty::Null,
            Value::Boolean(truth) => Ty::Truth(truth),
            Value::Literal(_) => Ty::NotNull,
            Value::Int(0) | Value::Long(0) => Ty::Unknown,
            Value::Int(_) | Value::Long(_) | Value::Float(_) | Value::Double(_) => Ty::NotZero,
            _ => Ty::Unknown,
        }
    }

    pub fn object(class: ClassId) -> Ty {
        Ty::Object(Rc::new(Object { class, fields: Vec::new() }))
    }

    pub fn is_reference(&self) -> bool {
        matches!(self, Ty::NotNull | Ty::Held(_) | Ty::Lost(_) | Ty::Object(_))
    }

    pub fn class(&self) -> Option<ClassId> {
        if let Ty::Object(object) = self { Some(object.class) } else { None }
    }

    fn fields(&self) -> &[(u16, Ty)] {
        if let Ty::Object(object) = self { &object.fields } else { &[] }
    }

    pub fn has_clock(&self) -> bool {
        matches!(self, Ty::Held(_) | Ty::Lost(_)) || self.fields().iter().any(|(_, field)| field.has_clock())
    }

    fn size(&self) -> usize {
        1 + self.fields().iter().map(|(_, field)| field.size()).sum::<usize>()
    }

    pub fn field(&self, index: u16) -> Ty {
        self.fields().iter().find(|(own, _)| *own == index).map_or(Ty::Unknown, |(_, field)| field.clone())
    }

    /// Other registers that hold the object do not learn of the field, which only loses precision.
    pub fn initialize(&mut self, index: u16, value: Ty, classes: &[Class]) {
        let largest = if value.has_clock() { LARGEST_WITH_CLOCKS } else { LARGEST_WITHOUT_CLOCKS };
        let fits = self.size() + value.size() <= largest;
        let Ty::Object(object) = self else { return };
        if classes[object.class.0 as usize].fields.get(usize::from(index)).is_some_and(|field| !field.is_mutable) {
            let fields = &mut Rc::make_mut(object).fields;
            fields.retain(|(own, _)| *own != index);
            if fits && value.is_reference() {
                fields.insert(fields.partition_point(|(own, _)| *own < index), (index, value));
            }
        }
    }

    fn map_fields(&self, change: impl Fn(u16, &Ty) -> Ty) -> Ty {
        let Ty::Object(object) = self else { return self.clone() };
        let fields = object.fields.iter().map(|(index, field)| (*index, change(*index, field)));
        let fields = fields.filter(|(_, field)| field.is_reference()).collect();
        Ty::Object(Rc::new(Object { class: object.class, fields }))
    }

    /// With `new` for each held clock.
    pub fn renamed(&self, new: &impl Fn(usize) -> Ty) -> Ty {
        match self {
            Ty::Held(position) => new(*position),
            _ if self.has_clock() => self.map_fields(|_, field| field.renamed(new)),
            _ => self.clone(),
        }
    }

    /// The type of the copy that `at` makes.
    pub fn copied(&self, program: &Program) -> Ty {
        match self.class() {
            Some(class) if !program.classes[class.0 as usize].is_copied_by_field => Ty::NotNull,
            _ => self.map_fields(|_, field| field.copied(program)),
        }
    }

    fn common(&self, other: &Ty) -> Ty {
        match (self, other) {
            _ if self == other => self.clone(),
            (Ty::Lost(_), Ty::Lost(_)) => self.clone(),
            (Ty::Home { .. }, Ty::Home { .. }) => Ty::Home { was_unclocked: true },
            (Ty::Object(one), Ty::Object(two)) if one.class == two.class => {
                self.map_fields(|index, field| field.common(&other.field(index)))
            }
            _ if self.is_reference() && other.is_reference() => Ty::NotNull,
            _ => Ty::Unknown,
        }
    }

    /// Widens this type to cover `other`, and says whether that changed it.
    pub fn cover(&mut self, other: &Ty) -> bool {
        if *self == Ty::Unknown || self == other {
            return false;
        }
        let common = self.common(other);
        std::mem::replace(self, common) != *self
    }
}
