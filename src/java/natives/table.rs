//! The native functions by name. An instance method's receiver is its first argument, and a `char` is an Int.

use super::{decimal, numerals, reals, text};
use crate::vm::bytecode::arithmetic::{bits, canonical, convert, like};
use crate::vm::bytecode::{Arguments, Extreme, Native, Returned, Value};

/// The most units that one call makes out of few.
const LONGEST_REPETITION: usize = 1 << 26;

type Function = fn(Arguments<'_>) -> Option<Returned>;

const fn total(name: &'static str, function: Function) -> Native {
    Native { name, is_total: true, picks: None, on_doubles: None, function }
}

const fn partial(name: &'static str, function: Function) -> Native {
    Native { is_total: false, ..total(name, function) }
}

const fn picking(extreme: Extreme, native: Native) -> Native {
    Native { picks: Some(extreme), ..native }
}

/// A function of one or two reals. `libm` gives the same bits on every machine.
macro_rules! math {
    ($name:literal, $function:path) => {
        Native {
            on_doubles: Some(|x, _| canonical($function(x))),
            ..total($name, |args| real(args, $function(args.real(0)?)))
        }
    };
    ($name:literal, $function:path, 2) => {
        Native {
            on_doubles: Some(|x, y| canonical($function(x, y))),
            ..total($name, |args| real(args, $function(args.real(0)?, args.real(1)?)))
        }
    };
}

fn give(result: impl Into<Returned>) -> Option<Returned> {
    Some(result.into())
}

fn units(text: Vec<u16>) -> Option<Returned> {
    Some(Returned::Text(text))
}

/// A Float or a Double, as the first argument is.
fn real(args: Arguments<'_>, result: f64) -> Option<Returned> {
    give(convert(args.value(0)?.primitive()?, Value::Double(canonical(result))))
}

/// An Int or a Long, as the first argument is.
fn integer(args: Arguments<'_>, result: i128) -> Option<Returned> {
    give(like(args.value(0)?, result))
}

/// The function gets the bits and the width of the first argument.
fn count_bits(args: Arguments<'_>, count: fn(u64, u32) -> u32) -> Option<Returned> {
    let (bits, width) = bits(args.value(0)?)?;
    give(count(bits, width) as i32)
}

/// Takes a text, a radix, a width in bits, and whether the type is signed.
fn is_integer(args: Arguments<'_>) -> Option<Returned> {
    let (text, width) = (args.string(0)?, args.index(2)?);
    if text.contains(|letter: char| letter.is_numeric() && !letter.is_ascii()) {
        return give(Returned::Unsupported("parsing digits beyond ASCII".to_owned()));
    }
    let is_signed = args.value(3)? == Value::Boolean(true);
    let range = if is_signed { -1 << (width - 1)..1 << (width - 1) } else { 0..1 << width };
    give(numerals::parse_integer(&text, args.integer(1)?).is_some_and(|number| range.contains(&number)))
}

fn is_real(args: Arguments<'_>) -> Option<Returned> {
    let text = args.string(0)?;
    if text.trim_start_matches(['+', '-']).to_lowercase().starts_with("0x") && text.contains(['p', 'P']) {
        return give(Returned::Unsupported("parsing a hexadecimal floating-point number".to_owned()));
    }
    give(numerals::parse_real::<f64>(&text).is_some())
}

fn repeat(args: Arguments<'_>) -> Option<Returned> {
    let (text, count) = (args.text(0)?, args.index(1)?);
    if text.len().saturating_mul(count) > LONGEST_REPETITION {
        return give(Returned::Unsupported("repeating a string to so great a length".to_owned()));
    }
    units(text.repeat(count))
}

pub static NATIVES: &[Native] = &[
    // Integers.
    picking(Extreme::Greatest, total("max_integer", |args| integer(args, args.integer(0)?.max(args.integer(1)?)))),
    picking(Extreme::Least, total("min_integer", |args| integer(args, args.integer(0)?.min(args.integer(1)?)))),
    total("abs_integer", |args| integer(args, args.integer(0)?.abs())),
    total("bit_count", |args| count_bits(args, |bits, _| bits.count_ones())),
    total("leading_zeros", |args| count_bits(args, |bits, width| bits.leading_zeros() + width - 64)),
    total("trailing_zeros", |args| count_bits(args, |bits, width| bits.trailing_zeros().min(width))),
    total("radix_text", |args| give(numerals::radix_text(args.integer(0)?, args.integer(1)?))),
    total("unsigned_text", |args| give(numerals::radix_text(bits(args.value(0)?)?.0.into(), args.integer(1)?))),
    partial("is_integer", is_integer),
    total("parse_integer", |args| {
        give(Value::Long(numerals::parse_integer(&args.string(0)?, args.integer(1)?)? as i64))
    }),
    // Reals.
    partial("is_real", is_real),
    total("parse_float", |args| give(Value::Float(numerals::parse_real(&args.string(0)?)?))),
    total("parse_double", |args| give(Value::Double(numerals::parse_real(&args.string(0)?)?))),
    total("hex_text", |args| give(numerals::hex_text(args.real(0)?, args.integer(1)? as i32))),
    total("format_real", |args| {
        give(decimal::formatted(args.real(0)?, args.integer(1)? as u8, args.integer(2)? as i32))
    }),
    total("fixed_half_even", |args| give(decimal::fixed_half_even(args.real(0)?, args.index(1)?))),
    total("scientific_half_even", |args| give(decimal::scientific_half_even(args.real(0)?, args.index(1)?))),
    total("grouped", |args| give(numerals::grouped(&args.string(0)?, args.index(1)?))),
    total("to_bits", |args| match args.value(0)? {
        Value::Float(value) => give(value.to_bits() as i32),
        _ => give(Value::Long(args.real(0)?.to_bits() as i64)),
    }),
    total("from_bits", |args| match args.value(0)? {
        Value::Int(bits) => give(Value::Float(f32::from_bits(bits as u32))),
        _ => give(Value::Double(f64::from_bits(args.integer(0)? as u64))),
    }),
    total("round", |args| match args.value(0)? {
        Value::Float(value) => give(reals::round(value.into()) as i32),
        _ => give(Value::Long(reals::round(args.real(0)?) as i64)),
    }),
    total("fma", |args| match (args.value(0)?, args.value(1)?, args.value(2)?) {
        (Value::Float(x), Value::Float(y), Value::Float(z)) => real(args, libm::fmaf(x, y, z).into()),
        _ => real(args, libm::fma(args.real(0)?, args.real(1)?, args.real(2)?)),
    }),
    total("scalb", |args| real(args, libm::scalbn(args.real(0)?, args.integer(1)? as i32))),
    math!("abs", f64::abs),
    math!("ceil", f64::ceil),
    math!("floor", f64::floor),
    math!("rint", f64::round_ties_even),
    math!("sqrt", f64::sqrt),
    math!("cbrt", libm::cbrt),
    math!("exp", libm::exp),
    math!("expm1", libm::expm1),
    math!("log", libm::log),
    math!("log10", libm::log10),
    math!("log1p", libm::log1p),
    math!("sin", libm::sin),
    math!("cos", libm::cos),
    math!("tan", libm::tan),
    math!("asin", libm::asin),
    math!("acos", libm::acos),
    math!("atan", libm::atan),
    math!("sinh", libm::sinh),
    math!("cosh", libm::cosh),
    math!("tanh", libm::tanh),
    math!("pow", reals::pow, 2),
    math!("atan2", libm::atan2, 2),
    math!("hypot", libm::hypot, 2),
    math!("remainder", libm::remainder, 2),
    picking(Extreme::Greatest, math!("max", reals::max, 2)),
    picking(Extreme::Least, math!("min", reals::min, 2)),
    // Strings.
    total("concat", |args| units([text::of(args.any(0)?), text::of(args.any(1)?)].concat())),
    total("append_unit", |args| units([args.text(0)?, &[args.integer(1)? as u16]].concat())),
    total("length", |args| give(args.text(0)?.len() as i32)),
    total("hash", |args| give(text::hash(args.text(0)?))),
    total("same_text", |args| give(args.text(0) == args.text(1))),
    total("char_at", |args| give(i32::from(*args.text(0)?.get(args.index(1)?)?))),
    total("slice", |args| give(args.text(0)?.get(args.index(1)?..args.index(2)?)?)),
    total("compare", |args| give(text::compare(args.text(0)?, args.text(1)?, |unit| unit))),
    total("compare_folded", |args| give(text::compare(args.text(0)?, args.text(1)?, text::fold_case))),
    total("find", |args| give(text::find(args.text(0)?, args.text(1)?, args.integer(2)?))),
    total("find_last", |args| give(text::find_last(args.text(0)?, args.text(1)?, args.integer(2)?))),
    total("has_at", |args| give(text::has_at(args.text(0)?, args.text(1)?, args.integer(2)?))),
    total("trim", |args| give(text::trim(args.text(0)?))),
    total("replace", |args| units(text::replace(args.text(0)?, args.text(1)?, args.text(2)?))),
    total("reverse", |args| units(text::reverse(args.text(0)?))),
    total("pad", |args| units(text::pad(args.text(0)?, args.integer(1)?))),
    partial("repeat", repeat),
    total("to_lower", |args| units(text::change(args.text(0)?, str::to_lowercase))),
    total("to_upper", |args| units(text::change(args.text(0)?, str::to_uppercase))),
    total("encode_utf8", |args| units(text::encode_utf8(args.text(0)?))),
    total("decode_utf8", |args| give(text::decode_utf8(args.text(0)?))),
];
