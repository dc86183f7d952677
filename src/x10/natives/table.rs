//! The native functions by name. An instance method's receiver is its first argument.

use super::files::{self, Entry};
use super::{format, numerals, text};
use crate::vm::bytecode::arithmetic::{bits, canonical, convert, like};
use crate::vm::bytecode::{Arguments, Extreme, Native, Returned, Value};

type Function = fn(Arguments<'_>) -> Option<Returned>;

const fn total(name: &'static str, function: Function) -> Native {
    Native { name, is_total: true, picks: None, on_doubles: None, function }
}

const fn with_doubles(native: Native, on_doubles: fn(f64, f64) -> f64) -> Native {
    Native { on_doubles: Some(on_doubles), ..native }
}

const fn partial(name: &'static str, function: Function) -> Native {
    Native { name, is_total: false, picks: None, on_doubles: None, function }
}

fn give(result: impl Into<Returned>) -> Option<Returned> {
    Some(result.into())
}

/// A Float or a Double, as the first argument is.
fn real(args: Arguments<'_>, result: f64) -> Option<Returned> {
    give(convert(args.value(0)?.primitive()?, Value::Double(canonical(result))))
}

fn math(args: Arguments<'_>, function: fn(f64) -> f64) -> Option<Returned> {
    real(args, function(args.real(0)?))
}

fn math2(args: Arguments<'_>, function: fn(f64, f64) -> f64) -> Option<Returned> {
    real(args, function(args.real(0)?, args.real(1)?))
}

/// Halves go up, and the result passes through a Long, or for a Float through an Int.
fn round(args: Arguments<'_>) -> Option<Returned> {
    let value = args.real(0)?;
    let nearest = value.floor() + f64::from(value - value.floor() >= 0.5);
    real(args, if let Value::Float(_) = args.value(0)? { f64::from(nearest as i32) } else { nearest as i64 as f64 })
}

/// The function gets the bits and the width of the first argument.
fn count_bits(args: Arguments<'_>, count: fn(u64, u32) -> u32) -> Option<Returned> {
    let (bits, width) = bits(args.value(0)?)?;
    give(count(bits, width) as i32)
}

fn move_bits(args: Arguments<'_>, change: impl Fn(u64, u32) -> u64) -> Option<Returned> {
    let (bits, width) = bits(args.value(0)?)?;
    give(like(args.value(0)?, change(bits, width).into()))
}

fn rotate(args: Arguments<'_>, direction: i128) -> Option<Returned> {
    let distance = args.integer(1)? * direction;
    move_bits(args, |bits, width| {
        let wide = u128::from(bits) << distance.rem_euclid(width.into());
        (wide | wide >> width) as u64
    })
}

/// Beyond Latin-1, Rust's classes of characters are not those of X10's back ends.
fn char_class(args: Arguments<'_>, test: fn(char) -> bool) -> Option<Returned> {
    match u8::try_from(args.integer(0)?) {
        Ok(byte) => give(test(byte.into())),
        Err(_) => give(Returned::Unsupported("classifying a character beyond Latin-1".to_owned())),
    }
}

fn parse_real(args: Arguments<'_>) -> Option<Returned> {
    let text = args.string(0)?;
    if text.trim().trim_start_matches(['+', '-']).to_lowercase().starts_with("0x") && text.contains(['p', 'P']) {
        return give(Returned::Unsupported("parsing a hexadecimal floating-point number".to_owned()));
    }
    give(numerals::parse_real(&text, args.value(1)?))
}

fn long(number: usize) -> Value {
    Value::Long(number as i64)
}

pub static NATIVES: &[Native] = &[
    // Integers.
    total("radix_text", |args| give(numerals::radix_text(args.integer(0)?, args.integer(1)?))),
    total("parse_integer", |args| give(numerals::parse_integer(&args.string(0)?, args.integer(1)?, args.value(2)?))),
    total("signum", |args| give(args.integer(0)?.signum() as i32)),
    total("bit_count", |args| count_bits(args, |bits, _| bits.count_ones())),
    total("leading_zeros", |args| count_bits(args, |bits, width| bits.leading_zeros() + width - 64)),
    total("trailing_zeros", |args| count_bits(args, |bits, width| bits.trailing_zeros().min(width))),
    total("highest_bit", |args| move_bits(args, |bits, _| bits.checked_ilog2().map_or(0, |index| 1 << index))),
    total("lowest_bit", |args| move_bits(args, |bits, _| bits & bits.wrapping_neg())),
    total("reverse_bits", |args| move_bits(args, |bits, width| bits.reverse_bits() >> (64 - width))),
    total("reverse_bytes", |args| move_bits(args, |bits, width| bits.swap_bytes() >> (64 - width))),
    total("rotate_left", |args| rotate(args, 1)),
    total("rotate_right", |args| rotate(args, -1)),
    // Reals. `libm` gives the same bits on every machine.
    partial("parse_real", parse_real),
    total("hex_text", |args| give(numerals::hex_text(args.value(0)?)?)),
    total("to_bits", |args| match args.value(0)? {
        Value::Float(value) => give(value.to_bits() as i32),
        _ => give(Value::Long(args.real(0)?.to_bits() as i64)),
    }),
    total("from_bits", |args| match args.value(0)? {
        Value::Int(bits) => give(Value::Float(f32::from_bits(bits as u32))),
        _ => give(Value::Double(f64::from_bits(args.integer(0)? as u64))),
    }),
    total("next_after", |args| match (args.value(0)?, args.value(1)?) {
        (Value::Float(from), Value::Float(to)) => real(args, libm::nextafterf(from, to).into()),
        _ => math2(args, libm::nextafter),
    }),
    total("scalb", |args| real(args, libm::scalbn(args.real(0)?, args.integer(1)? as i32))),
    total("round", round),
    with_doubles(total("abs", |args| math(args, f64::abs)), |x, _| x.abs()),
    total("ceil", |args| math(args, f64::ceil)),
    total("floor", |args| math(args, f64::floor)),
    total("rint", |args| math(args, f64::round_ties_even)),
    with_doubles(total("sqrt", |args| math(args, f64::sqrt)), |x, _| x.sqrt()),
    total("cbrt", |args| math(args, libm::cbrt)),
    total("exp", |args| math(args, libm::exp)),
    total("expm1", |args| math(args, libm::expm1)),
    total("log", |args| math(args, libm::log)),
    total("log10", |args| math(args, libm::log10)),
    total("log1p", |args| math(args, libm::log1p)),
    total("sin", |args| math(args, libm::sin)),
    total("cos", |args| math(args, libm::cos)),
    total("tan", |args| math(args, libm::tan)),
    total("asin", |args| math(args, libm::asin)),
    total("acos", |args| math(args, libm::acos)),
    total("atan", |args| math(args, libm::atan)),
    total("sinh", |args| math(args, libm::sinh)),
    total("cosh", |args| math(args, libm::cosh)),
    total("tanh", |args| math(args, libm::tanh)),
    total("erf", |args| math(args, libm::erf)),
    total("erfc", |args| math(args, libm::erfc)),
    total("pow", |args| math2(args, libm::pow)),
    total("atan2", |args| math2(args, libm::atan2)),
    total("hypot", |args| math2(args, libm::hypot)),
    total("remainder", |args| math2(args, libm::remainder)),
    total("copy_sign", |args| math2(args, f64::copysign)),
    Native {
        picks: Some(Extreme::Greatest),
        ..with_doubles(total("max", |args| math2(args, libm::fmaximum)), libm::fmaximum)
    },
    Native {
        picks: Some(Extreme::Least),
        ..with_doubles(total("min", |args| math2(args, libm::fminimum)), libm::fminimum)
    },
    // Characters.
    partial("is_lower_case", |args| char_class(args, char::is_lowercase)),
    partial("is_upper_case", |args| char_class(args, char::is_uppercase)),
    partial("is_title_case", |args| char_class(args, |_| false)),
    partial("is_letter", |args| char_class(args, char::is_alphabetic)),
    partial("is_digit", |args| char_class(args, |unit| unit.is_ascii_digit())),
    partial("is_space", |args| char_class(args, |unit| matches!(unit, ' ' | '\u{a0}'))),
    partial("is_whitespace", |args| char_class(args, |unit| matches!(unit, '\t'..='\r' | '\x1c'..=' '))),
    total("char_to_lower", |args| give(Value::Char(text::change_case(args.integer(0)? as u16, char::to_lowercase)))),
    total("char_to_upper", |args| give(Value::Char(text::change_case(args.integer(0)? as u16, char::to_uppercase)))),
    // Strings.
    total("concat", |args| Some(Returned::Text([text::of(args.any(0)?), text::of(args.any(1)?)].concat()))),
    total("length", |args| give(args.text(0)?.len() as i32)),
    total("hash", |args| give(text::hash(args.text(0)?))),
    total("same_text", |args| give(args.text(0) == args.text(1))),
    total("char_at", |args| give(Value::Char(*args.text(0)?.get(args.index(1)?)?))),
    total("slice", |args| give(args.text(0)?.get(args.index(1)?..args.index(2)?)?)),
    total("compare", |args| give(text::compare(args.text(0)?, args.text(1)?, |unit| unit))),
    total("compare_folded", |args| give(text::compare(args.text(0)?, args.text(1)?, text::fold_case))),
    total("find", |args| give(text::find(args.text(0)?, args.text(1)?, args.integer(2)?))),
    total("find_last", |args| give(text::find_last(args.text(0)?, args.text(1)?, args.integer(2)?))),
    total("trim", |args| give(text::trim(args.text(0)?))),
    total("to_lower", |args| give(args.string(0)?.to_lowercase())),
    total("to_upper", |args| give(args.string(0)?.to_uppercase())),
    total("encode_utf8", |args| Some(Returned::Text(text::from_bytes(args.string(0)?.as_bytes())))),
    total("decode_utf8", |args| give(text::decode_utf8(args.text(0)?))),
    total("format_piece_end", |args| give(format::piece_end(args.text(0)?, args.index(1)?) as i32)),
    total("format_argument", |args| give(format::argument_number(args.text(0)?))),
    partial("format_piece", |args| give(format::formatted(args.text(0)?, args.any(1)?))),
    // Files, by path. The size of what is no file is -1.
    partial("is_directory", |args| files::inspect(args.string(0)?, |entry| Some(matches!(entry, Entry::Directory(_))))),
    partial("file_size", |args| {
        files::inspect(args.string(0)?, |entry| Some(entry.bytes().map_or(Value::Long(-1), |bytes| long(bytes.len()))))
    }),
    partial("file_part", |args| {
        files::inspect(args.string(0)?, |entry| {
            Some(Returned::Text(text::from_bytes(entry.bytes()?.get(args.index(1)?..args.index(2)?)?)))
        })
    }),
    partial("file_names", |args| files::inspect(args.string(0)?, Entry::listing)),
    partial("absolute_path", |args| give(files::absolute(&args.string(0)?))),
    partial("canonical_path", |args| give(files::canonical(&args.string(0)?))),
];
