//! The reference here is the language report's wording, carried out on unbounded integers.

use proptest::prelude::*;

use super::table::NATIVES;
use super::{named, to_text};
use crate::vm::bytecode::arithmetic::as_integer;
use crate::vm::bytecode::arithmetic::{binary, convert, unary};
use crate::vm::bytecode::{Argument, Returned};
use crate::vm::bytecode::{BinaryOp, Primitive, UnaryOp, Value};

/// An integer type with its least value and its width.
#[derive(Clone, Copy, Debug)]
struct Range(Primitive, i128, u32);

const RANGES: [Range; 8] = [
    Range(Primitive::Byte, -(1 << 7), 8),
    Range(Primitive::Short, -(1 << 15), 16),
    Range(Primitive::Int, -(1 << 31), 32),
    Range(Primitive::Long, -(1 << 63), 64),
    Range(Primitive::UByte, 0, 8),
    Range(Primitive::UShort, 0, 16),
    Range(Primitive::UInt, 0, 32),
    Range(Primitive::ULong, 0, 64),
];

impl Range {
    fn wrap(self, number: i128) -> i128 {
        number.wrapping_sub(self.1).rem_euclid(1 << self.2) + self.1
    }

    fn value(self, number: i128) -> Value {
        let value = convert(self.0, Value::Long(number as i64));
        assert_eq!((value.primitive(), as_integer(value)), (Some(self.0), Some(self.wrap(number))));
        value
    }
}

fn ranges() -> impl Strategy<Value = Range> {
    prop::sample::select(&RANGES)
}

/// Often next to a power of two, where types end.
fn numbers() -> impl Strategy<Value = i128> {
    prop_oneof![
        any::<i64>().prop_map(i128::from),
        -3i128..4,
        (0..65, -2i128..3).prop_map(|(power, step)| (1i128 << power) + step)
    ]
}

enum Given {
    Value(Value),
    Text(&'static str),
}

fn call(name: &str, given: &[Given]) -> Returned {
    let texts: Vec<Vec<u16>> = given
        .iter()
        .map(|given| if let Given::Text(text) = given { text.encode_utf16().collect() } else { Vec::new() })
        .collect();
    let arguments = given.iter().zip(&texts).map(|(given, text)| match given {
        Given::Value(value) => Argument::Scalar(*value),
        Given::Text(_) => Argument::Text(text),
    });
    named(name).unwrap().call(&arguments.collect::<Vec<_>>())
}

fn text(text: &str) -> Returned {
    text.to_owned().into()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn integer_operators_wrap_around(range in ranges(), left in numbers(), right in numbers()) {
        let (a, b) = (range.wrap(left), range.wrap(right));
        let apply = |op| binary(op, range.value(a), range.value(b));
        for (op, exact) in [
            (BinaryOp::Add, Some(a + b)),
            (BinaryOp::Sub, Some(a - b)),
            (BinaryOp::Mul, Some(a.wrapping_mul(b))),
            (BinaryOp::Div, a.checked_div(b)),
            (BinaryOp::Rem, a.checked_rem(b)),
            (BinaryOp::And, Some(a & b)),
            (BinaryOp::Or, Some(a | b)),
            (BinaryOp::Xor, Some(a ^ b)),
        ] {
            prop_assert_eq!(apply(op), exact.map(|exact| range.value(exact)), "{:?}", op);
        }
        for (op, holds) in
            [(BinaryOp::Less, a < b), (BinaryOp::LessEqual, a <= b), (BinaryOp::Greater, a > b), (BinaryOp::GreaterEqual, a >= b)]
        {
            prop_assert_eq!(apply(op), Some(Value::Boolean(holds)));
        }
        prop_assert_eq!(unary(UnaryOp::Negate, range.value(a)), range.value(-a));
        prop_assert_eq!(unary(UnaryOp::Not, range.value(a)), range.value(-a - 1));
    }

    #[test]
    fn shifts_mask_their_count(range in ranges(), number in numbers(), count in -70i64..200) {
        let (a, factor) = (range.wrap(number), 1i128 << count.rem_euclid(range.2.into()));
        let apply = |op| binary(op, range.value(a), Value::Long(count)).unwrap();
        prop_assert_eq!(apply(BinaryOp::Shl), range.value(a.wrapping_mul(factor)));
        prop_assert_eq!(apply(BinaryOp::Shr), range.value(a.div_euclid(factor)));
        prop_assert_eq!(apply(BinaryOp::UnsignedShr), range.value(a.rem_euclid(1 << range.2.max(32)) / factor));
    }

    #[test]
    fn integers_convert_by_their_low_bits(from in ranges(), to in ranges(), number in numbers()) {
        prop_assert_eq!(convert(to.0, from.value(number)), to.value(from.wrap(number)));
        let spelled = from.wrap(number).to_string();
        prop_assert_eq!(convert(Primitive::Double, from.value(number)), Value::Double(spelled.parse().unwrap()));
        prop_assert_eq!(convert(Primitive::Float, from.value(number)), Value::Float(spelled.parse().unwrap()));
    }

    #[test]
    fn reals_convert_towards_zero_and_stop_at_the_ends(to in ranges(), whole in numbers(), scale in -2.0..2.0f64) {
        let real = whole as f64 * scale;
        let truncated: i128 = format!("{:.0}", real.trunc()).parse().unwrap();
        prop_assert_eq!(convert(to.0, Value::Double(real)), to.value(truncated.clamp(to.1, to.1 + (1 << to.2) - 1)));
    }

    #[test]
    fn numbers_survive_being_written(range in ranges(), number in numbers(), radix in 2..=36, real in any::<f64>()) {
        let (value, radix) = (range.value(number), Value::Int(radix));
        let Returned::Text(digits) = call("radix_text", &[Given::Value(value), Given::Value(radix)]) else { panic!() };
        let arguments = [Argument::Text(&digits), Argument::Scalar(radix), Argument::Scalar(range.value(0))];
        prop_assert_eq!(named("parse_integer").unwrap().call(&arguments), value.into());
        prop_assert_eq!(super::numerals::parse_real(&to_text(Value::Double(real)), Value::Double(0.0)), Some(Value::Double(real)));
    }

    #[test]
    fn no_native_panics(
        native in 0..NATIVES.len(),
        string in "%[-+ ,#(0-9$.l]{0,5}[a-gsuxX%é]?|.{0,4}",
        choices in prop::collection::vec((0..4, ranges(), numbers(), prop::num::f64::ANY), 0..4),
    ) {
        prop_assume!(!NATIVES[native].name.contains("file") && NATIVES[native].name != "is_directory");
        let units: Vec<u16> = string.encode_utf16().collect();
        let arguments: Vec<_> = choices.into_iter().map(|(kind, range, number, real)| match kind {
            0 => Argument::Scalar(range.value(number)),
            1 => Argument::Scalar(Value::Double(real)),
            _ => Argument::Text(&units),
        }).collect();
        let result = super::table::NATIVES[native].call(&arguments);
        prop_assert!(!matches!(result, Returned::Scalar(Value::Ref(_) | Value::Literal(_))));
    }
}

#[test]
fn the_reports_examples_of_conversions_hold() {
    for (from, to) in [
        (Value::Double(-54.321), Value::Int(-54)),
        (Value::Double(1e110), Value::Int(i32::MAX)),
        (Value::Double(f64::NAN), Value::Long(0)),
        (Value::Double(1e-100), Value::Float(0.0)),
        (Value::Double(1e100), Value::Float(f32::INFINITY)),
        (Value::Long(254), Value::Byte(-2)),
        (Value::Int(65), Value::Char(65)),
    ] {
        assert_eq!(convert(to.primitive().unwrap(), from), to);
    }
}

#[test]
fn real_operators_follow_ieee() {
    let apply = |op, left, right| to_text(binary(op, Value::Double(left), Value::Double(right)).unwrap());
    assert_eq!(apply(BinaryOp::Div, -1.0, 0.0), "-Infinity");
    assert_eq!(apply(BinaryOp::Div, 0.0, 0.0), "NaN");
    assert_eq!(apply(BinaryOp::Rem, -5.5, 2.0), "-1.5");
    assert_eq!(apply(BinaryOp::Add, 0.1, 0.2), "0.30000000000000004");
    assert_eq!(apply(BinaryOp::LessEqual, f64::NAN, f64::NAN), "false");
}

#[test]
fn reals_are_written_as_java_writes_them() {
    for (value, expected) in [
        (0.0, "0.0"),
        (-0.0, "-0.0"),
        (100.0, "100.0"),
        (0.001, "0.001"),
        (0.00099, "9.9E-4"),
        (9999999.5, "9999999.5"),
        (1e7, "1.0E7"),
    ] {
        assert_eq!(to_text(Value::Double(value)), expected);
    }
    assert_eq!(to_text(Value::Float(0.1)), "0.1");
}

#[test]
fn malformed_numbers_parse_to_null() {
    for digits in ["", " 1", "1.0", "128", "--1"] {
        let given = [Given::Text(digits), Given::Value(Value::Int(10)), Given::Value(Value::Byte(0))];
        assert_eq!(call("parse_integer", &given), Value::Null.into(), "{digits}");
    }
    let parse = |digits| call("parse_real", &[Given::Text(digits), Given::Value(Value::Double(0.0))]);
    assert_eq!(["inf", "nan", "1e", ""].map(parse), [(); 4].map(|()| Value::Null.into()));
    assert_eq!(parse(" -1.5e1d "), Value::Double(-15.0).into());
}

#[test]
fn printf_formats_as_java_does() {
    for (piece, value, expected) in [
        ("a%5d", Value::Long(-42), "a  -42"),
        ("%-5d", Value::Int(42), "42   "),
        ("%+06d", Value::Int(42), "+00042"),
        ("%,lld", Value::Long(-1234567), "-1,234,567"),
        ("%#X", Value::Byte(-1), "0XFF"),
        ("%f", Value::Double(0.0), "0.000000"),
        ("%.2f", Value::Double(0.125), "0.13"),
        ("%.2f", Value::Double(0.0004), "0.00"),
        ("%.2f", Value::Double(0.005), "0.01"),
        ("%.0f", Value::Double(99.5), "100"),
        ("%08.3f", Value::Float(-1.5), "-001.500"),
        ("%.2e", Value::Double(99960.0), "1.00e+05"),
        ("%g", Value::Double(0.0001), "0.000100000"),
        ("%.3g", Value::Double(1234.0), "1.23e+03"),
        ("%5.2s", Value::Null, "   nu"),
        ("%c", Value::Char(65), "A"),
        ("%b", Value::Boolean(false), "false"),
        ("1%%", Value::Null, "1%"),
    ] {
        assert_eq!(call("format_piece", &[Given::Text(piece), Given::Value(value)]), text(expected), "{piece}");
    }
    for piece in ["%d", "%q", "%", "%99999999f"] {
        let result = call("format_piece", &[Given::Text(piece), Given::Value(Value::Double(1.0))]);
        assert!(matches!(result, Returned::Unsupported(_)), "{piece}");
    }
}

#[test]
fn bits_are_counted_within_the_type() {
    let apply = |name, value| call(name, &[Given::Value(value), Given::Value(Value::Int(33))]);
    assert_eq!(apply("leading_zeros", Value::Int(1)), 31.into());
    assert_eq!(apply("trailing_zeros", Value::Int(0)), 32.into());
    assert_eq!(apply("bit_count", Value::Int(-1)), 32.into());
    assert_eq!(apply("highest_bit", Value::Int(-1)), i32::MIN.into());
    assert_eq!(apply("rotate_right", Value::Int(3)), (i32::MIN + 1).into());
    assert_eq!(apply("reverse_bits", Value::UByte(1)), Value::UByte(128).into());
}

#[test]
fn a_file_keeps_the_contents_it_was_first_seen_with() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path: &'static str = file.path().to_str().unwrap().to_owned().leak();
    let [start, end] = [4, 7].map(Value::Long);
    let second_line = || call("file_part", &[Given::Text(path), Given::Value(start), Given::Value(end)]);
    std::fs::write(path, "one\ntwo\n").unwrap();
    assert_eq!(second_line(), text("two"));
    std::fs::write(path, "changed").unwrap();
    assert_eq!(second_line(), text("two"));
}
