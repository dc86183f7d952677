//! The JVM's names of types. A *class name* is `java/lang/String`, or for an array its descriptor.

use crate::vm::bytecode::{Primitive, Value};

pub const OBJECT: &str = "java/lang/Object";
pub const STRING: &str = "java/lang/String";
pub const CLASS: &str = "java/lang/Class";
pub const THROWABLE: &str = "java/lang/Throwable";

pub struct PrimitiveType {
    pub descriptor: &'static str,
    pub keyword: &'static str,
    pub box_class: &'static str,
    pub primitive: Primitive,
}

const fn primitive(
    descriptor: &'static str,
    keyword: &'static str,
    box_class: &'static str,
    primitive: Primitive,
) -> PrimitiveType {
    PrimitiveType { descriptor, keyword, box_class, primitive }
}

pub static PRIMITIVES: [PrimitiveType; 8] = [
    primitive("Z", "boolean", "java/lang/Boolean", Primitive::Boolean),
    primitive("C", "char", "java/lang/Character", Primitive::Char),
    primitive("B", "byte", "java/lang/Byte", Primitive::Byte),
    primitive("S", "short", "java/lang/Short", Primitive::Short),
    primitive("I", "int", "java/lang/Integer", Primitive::Int),
    primitive("J", "long", "java/lang/Long", Primitive::Long),
    primitive("F", "float", "java/lang/Float", Primitive::Float),
    primitive("D", "double", "java/lang/Double", Primitive::Double),
];

pub fn as_primitive(descriptor: &str) -> Option<&'static PrimitiveType> {
    PRIMITIVES.iter().find(|it| it.descriptor == descriptor)
}

pub fn boxed_by(class: &str) -> Option<&'static PrimitiveType> {
    PRIMITIVES.iter().find(|it| it.box_class == class)
}

pub fn of_class(class: &str) -> String {
    if class.starts_with('[') { class.into() } else { format!("L{class};") }
}

/// `None` for a primitive type.
pub fn class_of(descriptor: &str) -> Option<&str> {
    if descriptor.starts_with('[') { Some(descriptor) } else { descriptor.strip_prefix('L')?.strip_suffix(';') }
}

/// As `Class.getName` gives it.
pub fn dotted(class: &str) -> String {
    class.replace('/', ".")
}

pub fn package(class: &str) -> &str {
    class.rsplit_once('/').map_or("", |(package, _)| package)
}

/// A field of a type below `int` holds an Int. So does an element, and one of type `boolean` too.
pub fn zero(descriptor: &str) -> Value {
    match descriptor {
        "Z" => Value::Boolean(false),
        "B" | "C" | "S" | "I" => Value::Int(0),
        "J" => Value::Long(0),
        "F" => Value::Float(0.0),
        "D" => Value::Double(0.0),
        _ => Value::Null,
    }
}

/// The descriptors of a method's parameters, and that of its result.
pub fn signature(descriptor: &str) -> (Vec<&str>, &str) {
    let (mut rest, mut parameters) = (descriptor.strip_prefix('(').unwrap_or_default(), Vec::new());
    while !rest.starts_with(')') {
        let element = rest.trim_start_matches('[');
        let length = if element.starts_with('L') { element.find(';').map_or(0, |end| end + 1) } else { 1 };
        let Some((first, others)) = rest.split_at_checked(rest.len() - element.len() + length.max(1)) else { break };
        parameters.push(first);
        rest = others;
    }
    (parameters, rest.strip_prefix(')').unwrap_or("V"))
}

/// Such as `int[]` or `Entry`, for a class name with dots or slashes.
pub fn in_source(class: &str) -> String {
    let Some(element) = class.strip_prefix('[') else {
        return class.rsplit(['/', '.']).next().unwrap_or_default().into();
    };
    of_type_in_source(element) + "[]"
}

pub fn of_type_in_source(descriptor: &str) -> String {
    as_primitive(descriptor)
        .map_or_else(|| in_source(class_of(descriptor).unwrap_or(descriptor)), |it| it.keyword.into())
}
