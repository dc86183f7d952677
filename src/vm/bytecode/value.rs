//! The contents of a register, a field or an element.

/// Primitives carry their type, so `Any` and generics need no boxing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Null,
    Boolean(bool),
    Char(u16),
    Byte(i8),
    Short(i16),
    Int(i32),
    Long(i64),
    UByte(u8),
    UShort(u16),
    UInt(u32),
    ULong(u64),
    Float(f32),
    Double(f64),
    /// An index into `Program::literals`. Computed strings are objects.
    Literal(u32),
    /// An object of the running machine; never part of a program.
    Ref(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Primitive {
    Boolean,
    Char,
    Byte,
    Short,
    Int,
    Long,
    UByte,
    UShort,
    UInt,
    ULong,
    Float,
    Double,
}

impl Value {
    /// As the index or the size of a rail.
    #[inline(always)]
    pub fn index(self) -> Option<i64> {
        match self {
            Value::Long(index) => Some(index),
            Value::Int(index) => Some(index.into()),
            _ => None,
        }
    }

    pub fn primitive(self) -> Option<Primitive> {
        Some(match self {
            Value::Boolean(_) => Primitive::Boolean,
            Value::Char(_) => Primitive::Char,
            Value::Byte(_) => Primitive::Byte,
            Value::Short(_) => Primitive::Short,
            Value::Int(_) => Primitive::Int,
            Value::Long(_) => Primitive::Long,
            Value::UByte(_) => Primitive::UByte,
            Value::UShort(_) => Primitive::UShort,
            Value::UInt(_) => Primitive::UInt,
            Value::ULong(_) => Primitive::ULong,
            Value::Float(_) => Primitive::Float,
            Value::Double(_) => Primitive::Double,
            Value::Null | Value::Literal(_) | Value::Ref(_) => return None,
        })
    }
}
