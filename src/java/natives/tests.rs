use super::{decimal, named, numerals, reals, table, text, to_text};
use crate::vm::bytecode::{Argument, Returned, Value};

fn units(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

fn call(name: &str, values: &[Value]) -> Returned {
    named(name).unwrap().call(&values.iter().map(|&value| Argument::Scalar(value)).collect::<Vec<_>>())
}

#[test]
fn names_are_unique() {
    assert!(table::NATIVES.iter().all(|native| std::ptr::eq(named(native.name).unwrap(), native)));
}

#[test]
fn reals_are_written_as_java_does() {
    let cases =
        [(0.0, "0.0"), (-0.0, "-0.0"), (100.0, "100.0"), (0.001, "0.001"), (1e7, "1.0E7"), (5e-324, "4.9E-324")];
    for (value, expected) in cases {
        assert_eq!(to_text(Value::Double(value)), expected);
    }
    assert_eq!(to_text(Value::Float(0.1)), "0.1");
    assert_eq!(numerals::hex_text(-3.0, -1022), "-0x1.8p1");
}

#[test]
fn formats_round_the_shortest_digits_up_and_patterns_the_exact_value_to_even() {
    assert_eq!(decimal::formatted(0.15, b'f', 1), "0.2");
    assert_eq!(decimal::formatted(0.004, b'f', 1), "0.0");
    assert_eq!(decimal::formatted(999.96, b'e', 3), "1.000e+03");
    assert_eq!(decimal::formatted(0.0, b'g', 6), "0.00000");
    assert_eq!(decimal::formatted(1234567.0, b'g', 6), "1.23457e+06");
    assert_eq!(decimal::fixed_half_even(0.15, 1), "0.1");
    assert_eq!(decimal::fixed_half_even(2.5, 0), "2");
    assert_eq!(decimal::scientific_half_even(-1250.0, 1), "1.2e+03");
    assert_eq!(numerals::grouped("1234567.1234", 3), "1,234,567.1234");
}

#[test]
fn concatenation_takes_any_primitive_and_null() {
    assert_eq!(call("concat", &[Value::Char(65), Value::Null]), Returned::Text(units("Anull")));
}

#[test]
fn integers_keep_their_type() {
    assert_eq!(call("max_integer", &[Value::Long(-1), Value::Long(2)]), Value::Long(2).into());
    assert_eq!(call("abs_integer", &[Value::Int(i32::MIN)]), i32::MIN.into());
    assert_eq!(call("unsigned_text", &[Value::Int(-1), Value::Int(16)]), Returned::Text(units("ffffffff")));
}

#[test]
fn special_reals_follow_java() {
    assert!(reals::pow(1.0, f64::INFINITY).is_nan());
    assert!(reals::max(1.0, f64::NAN).is_nan());
    assert!(reals::min(0.0, -0.0).is_sign_negative());
    assert_eq!(call("round", &[Value::Double(0.49999999999999994)]), Value::Long(0).into());
}

#[test]
fn texts_are_rearranged() {
    assert_eq!(text::replace(&units("aaa"), &units("aa"), &units("b")), units("ba"));
    assert_eq!(text::replace(&units("ab"), &[], &units("-")), units("-a-b-"));
    assert_eq!(text::reverse(&units("a\u{1f600}b")), units("b\u{1f600}a"));
}
