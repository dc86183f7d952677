//! Static types, without their constraints.

use crate::vm::bytecode::{Primitive, Value};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassRef(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MethodRef(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldRef(pub usize);

/// A type parameter of a class or method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ParameterRef(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Void,
    Null,
    Primitive(Primitive),
    /// The arguments stand for `Class::parameters`, those of enclosing declarations included.
    Class(ClassRef, Rc<[Type]>),
    Function(Rc<[Type]>, Rc<Type>),
    Parameter(ParameterRef),
    /// Names the feature that keeps us from knowing. Code that needs such a value is unsupported.
    Unknown(Rc<str>),
}

/// Definitions and inference can double a type at each step.
pub const MAX_TYPE_SIZE: usize = 1000;

pub const BOOLEAN: Type = Type::Primitive(Primitive::Boolean);
pub const INT: Type = Type::Primitive(Primitive::Int);
pub const LONG: Type = Type::Primitive(Primitive::Long);

impl Type {
    pub fn plain(class: ClassRef) -> Type {
        Type::Class(class, Rc::new([]))
    }

    pub fn primitive(&self) -> Option<Primitive> {
        match self {
            Type::Primitive(primitive) => Some(*primitive),
            _ => None,
        }
    }

    pub fn class(&self) -> Option<ClassRef> {
        match self {
            Type::Class(class, _) => Some(*class),
            _ => None,
        }
    }

    /// The types that this one is made of.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let (list, last): (&[Type], _) = match self {
            Type::Class(_, arguments) => (arguments, None),
            Type::Function(formals, result) => (formals, Some(&**result)),
            _ => (&[], None),
        };
        list.iter().chain(last)
    }

    /// The feature behind an unknown part.
    pub fn unknown(&self) -> Option<Rc<str>> {
        match self {
            Type::Unknown(feature) => Some(feature.clone()),
            _ => self.parts().find_map(Type::unknown),
        }
    }

    /// This type, or an unknown one if it is too large to work with.
    pub fn limited(self) -> Type {
        if self.size() > MAX_TYPE_SIZE { Type::Unknown("a type of this size".into()) } else { self }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().map(Type::size).sum::<usize>()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Substitution(Vec<(ParameterRef, Type)>);

impl Substitution {
    pub fn with(mut self, parameters: &[ParameterRef], arguments: &[Type]) -> Substitution {
        self.0.extend(parameters.iter().copied().zip(arguments.iter().cloned()));
        self
    }

    pub fn apply(&self, ty: &Type) -> Type {
        if self.0.is_empty() { ty.clone() } else { self.replace(ty).limited() }
    }

    fn replace(&self, ty: &Type) -> Type {
        let all = |types: &[Type]| types.iter().map(|ty| self.replace(ty)).collect();
        match ty {
            Type::Parameter(wanted) => self.0.iter().find(|(from, _)| from == wanted).map_or(ty, |(_, to)| to).clone(),
            Type::Class(class, arguments) if !arguments.is_empty() => Type::Class(*class, all(arguments)),
            Type::Function(formals, result) => Type::Function(all(formals), Rc::new(self.replace(result))),
            _ => ty.clone(),
        }
    }

    pub fn apply_all(&self, types: &[Type]) -> Rc<[Type]> {
        types.iter().map(|ty| self.apply(ty)).collect()
    }
}

/// In the order of `Primitive`, each with the name of its struct in `x10.lang`.
pub const PRIMITIVES: [(Primitive, &str); 12] = [
    (Primitive::Boolean, "Boolean"),
    (Primitive::Char, "Char"),
    (Primitive::Byte, "Byte"),
    (Primitive::Short, "Short"),
    (Primitive::Int, "Int"),
    (Primitive::Long, "Long"),
    (Primitive::UByte, "UByte"),
    (Primitive::UShort, "UShort"),
    (Primitive::UInt, "UInt"),
    (Primitive::ULong, "ULong"),
    (Primitive::Float, "Float"),
    (Primitive::Double, "Double"),
];

/// Understands the aliases too, such as `int` and `uint8`.
pub fn primitive_named(name: &str) -> Option<Primitive> {
    use Primitive::*;
    Some(match name {
        "Boolean" | "boolean" => Boolean,
        "Char" | "char" => Char,
        "Byte" | "byte" | "int8" => Byte,
        "Short" | "short" | "int16" => Short,
        "Int" | "int" | "int32" | "signed" => Int,
        "Long" | "long" | "int64" => Long,
        "UByte" | "ubyte" | "uint8" | "nat8" => UByte,
        "UShort" | "ushort" | "uint16" | "nat16" => UShort,
        "UInt" | "uint" | "uint32" | "nat32" | "unsigned" => UInt,
        "ULong" | "ulong" | "uint64" | "nat64" => ULong,
        "Float" | "float" => Float,
        "Double" | "double" => Double,
        _ => return None,
    })
}

/// The width in bits of an integer type, and whether it is signed.
pub fn integer_shape(primitive: Primitive) -> Option<(u32, bool)> {
    use Primitive::*;
    match primitive {
        Byte | UByte => Some((8, primitive == Byte)),
        Short | UShort => Some((16, primitive == Short)),
        Int | UInt => Some((32, primitive == Int)),
        Long | ULong => Some((64, primitive == Long)),
        Boolean | Char | Float | Double => None,
    }
}

pub fn is_numeric(primitive: Primitive) -> bool {
    !matches!(primitive, Primitive::Boolean | Primitive::Char)
}

/// Whether `from` converts to `to` without a cast.
pub fn widens(from: Primitive, to: Primitive) -> bool {
    match (integer_shape(from), integer_shape(to)) {
        _ if from == to => true,
        (Some((narrow, _)), Some((wide, _))) => narrow < wide,
        (Some(_), None) => is_numeric(to),
        _ => (from, to) == (Primitive::Float, Primitive::Double),
    }
}

/// `number` as a value of the given type, truncated if need be.
pub fn number(primitive: Primitive, number: i128) -> Value {
    match primitive {
        Primitive::Boolean => Value::Boolean(number != 0),
        Primitive::Char => Value::Char(number as u16),
        Primitive::Byte => Value::Byte(number as i8),
        Primitive::Short => Value::Short(number as i16),
        Primitive::Int => Value::Int(number as i32),
        Primitive::Long => Value::Long(number as i64),
        Primitive::UByte => Value::UByte(number as u8),
        Primitive::UShort => Value::UShort(number as u16),
        Primitive::UInt => Value::UInt(number as u32),
        Primitive::ULong => Value::ULong(number as u64),
        Primitive::Float => Value::Float(number as f32),
        Primitive::Double => Value::Double(number as f64),
    }
}

pub fn fits(primitive: Primitive, number: i128) -> bool {
    match integer_shape(primitive) {
        Some((bits, true)) => (-(1 << (bits - 1))..1 << (bits - 1)).contains(&number),
        Some((bits, false)) => (0..1 << bits).contains(&number),
        None => false,
    }
}
