//! The bytes of a state's parts.

use crate::vm::bytecode::Value;
use crate::vm::machine::{Access, Location, Use};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// How an encoded value names an object.
#[derive(Clone, Copy)]
pub enum Name {
    Shared(u32),
    Private(u32),
}

#[derive(Default)]
pub struct Writer {
    pub bytes: Vec<u8>,
}

impl Writer {
    #[inline]
    pub fn number(&mut self, number: impl Into<u64>) {
        let mut rest = number.into();
        while rest >= 0x80 {
            self.bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.bytes.push(rest as u8);
    }

    pub fn count(&mut self, count: usize) {
        self.number(count as u64);
    }

    #[inline]
    pub fn value(&mut self, value: Value, name: impl FnOnce(u32) -> Name) {
        let (tag, bits) = match value {
            Value::Null => return self.bytes.push(0),
            Value::Boolean(truth) => return self.bytes.push(1 + u8::from(truth)),
            Value::Char(unit) => (3, unit.into()),
            Value::Byte(number) => (4, zigzag(number.into())),
            Value::Short(number) => (5, zigzag(number.into())),
            Value::Int(number) => (6, zigzag(number.into())),
            Value::Long(number) => (7, zigzag(number)),
            Value::UByte(number) => (8, number.into()),
            Value::UShort(number) => (9, number.into()),
            Value::UInt(number) => (10, number.into()),
            Value::ULong(number) => (11, number),
            // Round numbers end in zero bytes, which cost nothing once they come first.
            Value::Float(number) => (12, number.to_bits().swap_bytes().into()),
            Value::Double(number) => (13, number.to_bits().swap_bytes()),
            Value::Literal(index) => (14, index.into()),
            Value::Ref(id) => match name(id) {
                Name::Shared(number) => (15, number.into()),
                Name::Private(number) => (16, number.into()),
            },
        };
        self.bytes.push(tag);
        self.number(bits);
    }

    /// For what refers to no object.
    pub fn plain(&mut self, value: &impl Serialize) {
        self.bytes = postcard::to_extend(value, std::mem::take(&mut self.bytes)).expect("a vector takes any value");
    }

    pub fn accesses(&mut self, accesses: &[Access]) {
        self.count(accesses.len());
        for Access { location: Location { object, slot }, kind } in accesses {
            self.number(*object);
            self.number(u64::from(*slot) << 1 | u64::from(*kind != Use::Read));
        }
    }
}

fn zigzag(number: i64) -> u64 {
    (number << 1 ^ number >> 63) as u64
}

/// Reads what a [`Writer`] wrote.
pub struct Reader<'a>(pub &'a [u8]);

impl Reader<'_> {
    #[inline]
    pub fn wide(&mut self) -> u64 {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.0[0];
            self.0 = &self.0[1..];
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }

    #[inline]
    pub fn number(&mut self) -> u32 {
        self.wide() as u32
    }

    pub fn count(&mut self) -> usize {
        self.wide() as usize
    }

    pub fn flag(&mut self) -> bool {
        self.wide() != 0
    }

    /// Shared objects have their numbers as ids, and private ones follow `first_private`.
    #[inline]
    pub fn value(&mut self, first_private: u32) -> Value {
        let tag = self.wide();
        let bits = if tag > 2 { self.wide() } else { 0 };
        let signed = (bits >> 1) as i64 ^ -((bits & 1) as i64);
        match tag {
            0 => Value::Null,
            1 | 2 => Value::Boolean(tag == 2),
            3 => Value::Char(bits as u16),
            4 => Value::Byte(signed as i8),
            5 => Value::Short(signed as i16),
            6 => Value::Int(signed as i32),
            7 => Value::Long(signed),
            8 => Value::UByte(bits as u8),
            9 => Value::UShort(bits as u16),
            10 => Value::UInt(bits as u32),
            11 => Value::ULong(bits),
            12 => Value::Float(f32::from_bits((bits as u32).swap_bytes())),
            13 => Value::Double(f64::from_bits(bits.swap_bytes())),
            14 => Value::Literal(bits as u32),
            15 => Value::Ref(bits as u32),
            _ => Value::Ref(first_private + bits as u32),
        }
    }

    pub fn plain<T: DeserializeOwned>(&mut self) -> T {
        let (value, rest) = postcard::take_from_bytes(self.0).expect("a writer wrote it");
        self.0 = rest;
        value
    }

    pub fn access(&mut self) -> Access {
        let (object, packed) = (self.number(), self.wide());
        Access::plain(Location { object, slot: (packed >> 1) as u32 }, packed & 1 == 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_of_every_kind_come_back() {
        let values = [
            Value::Null,
            Value::Boolean(false),
            Value::Boolean(true),
            Value::Char(u16::MAX),
            Value::Byte(i8::MIN),
            Value::Short(i16::MIN),
            Value::Int(i32::MIN),
            Value::Long(i64::MIN),
            Value::Long(i64::MAX),
            Value::UByte(u8::MAX),
            Value::UShort(u16::MAX),
            Value::UInt(u32::MAX),
            Value::ULong(u64::MAX),
            Value::Float(-0.1),
            Value::Double(f64::MIN_POSITIVE),
            Value::Literal(300),
            Value::Ref(2),
            Value::Ref(1000),
        ];
        let mut writer = Writer::default();
        for value in values {
            writer.value(value, |id| if id < 5 { Name::Shared(id) } else { Name::Private(id - 5) });
        }
        let mut reader = Reader(&writer.bytes);
        assert_eq!(values.map(|_| reader.value(5)), values);
        assert!(reader.0.is_empty());
    }
}
