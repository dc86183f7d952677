//! Numbers to text and back.

use std::fmt::LowerExp;
use std::str::FromStr;

use super::decimal::Decimal;
use crate::vm::bytecode::Value;
use crate::vm::bytecode::arithmetic::as_integer;

/// A primitive or null as Java prints it.
pub fn to_text(value: Value) -> String {
    match value {
        Value::Boolean(value) => value.to_string(),
        Value::Char(unit) => String::from_utf16_lossy(&[unit]),
        Value::Float(value) => real_text(value, decimal_text),
        Value::Double(value) => real_text(value, decimal_text),
        _ => as_integer(value).map_or_else(|| "null".to_owned(), |number| number.to_string()),
    }
}

/// `magnitude` gets only finite numbers.
fn real_text<T: Into<f64> + Copy>(value: T, magnitude: impl Fn(T) -> String) -> String {
    let wide: f64 = value.into();
    let sign = if wide.is_sign_negative() { "-" } else { "" };
    if wide.is_nan() {
        "NaN".to_owned()
    } else if wide.is_infinite() {
        format!("{sign}Infinity")
    } else {
        format!("{sign}{}", magnitude(value))
    }
}

fn decimal_text(value: impl LowerExp) -> String {
    let decimal = Decimal::shortest(value);
    let written = |before: i32| decimal.written(before, (decimal.length() - before).max(1));
    match decimal.exponent {
        exponent @ -3..7 => written(exponent + 1),
        exponent => format!("{}E{exponent}", written(1)),
    }
}

/// As `toHexString` writes a real of a type whose normal numbers start at two to the `least_exponent`.
pub fn hex_text(value: f64, least_exponent: i32) -> String {
    real_text(value, |value| {
        let exponent = if value == 0.0 { 0 } else { libm::ilogb(value).max(least_exponent) };
        let digits = format!("{:014x}", libm::scalbn(value.abs(), 52 - exponent) as u64);
        format!("0x{}.{}p{exponent}", &digits[..1], &digits[1..digits.trim_end_matches('0').len().max(2)])
    })
}

/// A radix outside 2 to 36 means 10.
pub fn radix_text(number: i128, radix: i128) -> String {
    let radix = if (2..=36).contains(&radix) { radix as u128 } else { 10 };
    let quotients = std::iter::successors(Some(number.unsigned_abs()), |rest| Some(rest / radix).filter(|&n| n > 0));
    let digits = quotients.filter_map(|rest| char::from_digit((rest % radix) as u32, radix as u32));
    let reversed: Vec<char> = digits.chain((number < 0).then_some('-')).collect();
    reversed.into_iter().rev().collect()
}

/// Puts a comma between each `size` of the digits that `text` starts with.
pub fn grouped(text: &str, size: usize) -> String {
    let count = text.bytes().take_while(u8::is_ascii_digit).count();
    let mut result = String::new();
    for (index, letter) in text.chars().enumerate() {
        if (1..count).contains(&index) && (count - index).is_multiple_of(size) {
            result.push(',');
        }
        result.push(letter);
    }
    result
}

pub fn parse_integer(text: &str, radix: i128) -> Option<i128> {
    (2..=36).contains(&radix).then(|| i128::from_str_radix(text, radix as u32).ok())?
}

/// The decimal real that a trimmed `text` spells.
pub fn parse_real<T: FromStr>(text: &str) -> Option<T> {
    let is_word = matches!(text.strip_prefix(['+', '-']).unwrap_or(text), "NaN" | "Infinity");
    let text = if is_word { text } else { text.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(text) };
    if !is_word && text.contains(|letter: char| letter.is_alphabetic() && !matches!(letter, 'e' | 'E')) {
        return None;
    }
    text.parse().ok()
}
