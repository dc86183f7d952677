//! Numbers to text and back.

use std::fmt::LowerExp;

use crate::vm::bytecode::Value;
use crate::vm::bytecode::arithmetic::{as_integer, like};

/// A primitive or null as X10 prints it.
pub fn to_text(value: Value) -> String {
    match value {
        Value::Boolean(value) => value.to_string(),
        Value::Char(unit) => String::from_utf16_lossy(&[unit]),
        Value::Float(value) => real_text(value),
        Value::Double(value) => real_text(value),
        _ => as_integer(value).map_or_else(|| "null".to_owned(), |number| number.to_string()),
    }
}

/// The magnitude of a finite number as `d.ddd` times ten to the `exponent`.
pub struct Decimal {
    /// ASCII; the fewest that identify the number.
    digits: Vec<u8>,
    pub exponent: i32,
}

impl Decimal {
    pub fn of(value: impl LowerExp) -> Decimal {
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        Decimal {
            digits: mantissa.bytes().filter(u8::is_ascii_digit).collect(),
            exponent: exponent.parse().unwrap_or(0),
        }
    }

    /// Keeps `count` digits, rounding a half up.
    pub fn rounded(mut self, count: i32) -> Decimal {
        let kept = usize::try_from(count).ok();
        let rounds_up = kept.and_then(|kept| self.digits.get(kept)).is_some_and(|&digit| digit >= b'5');
        self.digits.truncate(kept.unwrap_or(0));
        if rounds_up {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(digit) => *digit += 1,
                None => return Decimal { digits: vec![b'1'], exponent: self.exponent + 1 },
            }
        }
        self
    }

    /// With `before` digits before the point, which may be fewer than one, and `after` behind it.
    pub fn written(&self, before: i32, after: i32) -> String {
        let digit = |index: i32| {
            usize::try_from(index).ok().and_then(|index| self.digits.get(index)).map_or('0', |&d| d.into())
        };
        let mut text: String = (before.min(1) - 1..before).map(digit).collect();
        text.extend((after > 0).then_some('.'));
        text.extend((before..before + after).map(digit));
        text
    }
}

pub fn non_finite_text(value: f64) -> Option<&'static str> {
    (!value.is_finite()).then_some(if value.is_nan() {
        "NaN"
    } else if value < 0.0 {
        "-Infinity"
    } else {
        "Infinity"
    })
}

fn real_text(value: impl LowerExp + Into<f64> + Copy) -> String {
    if let Some(text) = non_finite_text(value.into()) {
        return text.to_owned();
    }
    let sign = if value.into().is_sign_negative() { "-" } else { "" };
    let decimal = Decimal::of(value);
    let written = |before: i32| decimal.written(before, (decimal.digits.len() as i32 - before).max(1));
    match decimal.exponent {
        exponent @ -3..7 => format!("{sign}{}", written(exponent + 1)),
        exponent => format!("{sign}{}E{exponent}", written(1)),
    }
}

/// A Float or a Double as Java's `toHexString` writes it.
pub fn hex_text(value: Value) -> Option<String> {
    let (real, least_exponent) = match value {
        Value::Float(real) => (f64::from(real), f32::MIN_EXP - 1),
        Value::Double(real) => (real, f64::MIN_EXP - 1),
        _ => return None,
    };
    if let Some(text) = non_finite_text(real) {
        return Some(text.to_owned());
    }
    let sign = if real.is_sign_negative() { "-" } else { "" };
    let exponent = if real == 0.0 { 0 } else { libm::ilogb(real).max(least_exponent) };
    let digits = format!("{:014x}", libm::scalbn(real.abs(), 52 - exponent) as u64);
    let fraction = &digits[1..digits.trim_end_matches('0').len().max(2)];
    Some(format!("{sign}0x{}.{fraction}p{exponent}", &digits[..1]))
}

/// A radix outside 2 to 36 means 10.
pub fn radix_text(number: i128, radix: i128) -> String {
    let radix = if (2..=36).contains(&radix) { radix as u32 } else { 10 };
    let quotients = std::iter::successors(Some(number.unsigned_abs()), |rest| {
        Some(rest / u128::from(radix)).filter(|&rest| rest > 0)
    });
    let digits = quotients.filter_map(|rest| char::from_digit((rest % u128::from(radix)) as u32, radix));
    let reversed: Vec<char> = digits.chain((number < 0).then_some('-')).collect();
    reversed.into_iter().rev().collect()
}

/// The integer that `text` spells, if the type of `model` holds it.
pub fn parse_integer(text: &str, radix: i128, model: Value) -> Option<Value> {
    let number = (2..=36).contains(&radix).then(|| i128::from_str_radix(text, radix as u32).ok())??;
    Some(like(model, number)).filter(|&value| as_integer(value) == Some(number))
}

/// The decimal real that `text` spells, in the type of `model`.
pub fn parse_real(text: &str, model: Value) -> Option<Value> {
    let text = text.trim_matches(|blank| blank <= ' ');
    let is_word = matches!(text.strip_prefix(['+', '-']).unwrap_or(text), "NaN" | "Infinity");
    let text = if is_word { text } else { text.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(text) };
    if !is_word && text.contains(|letter: char| letter.is_alphabetic() && !matches!(letter, 'e' | 'E')) {
        return None;
    }
    match model {
        Value::Float(_) => text.parse().ok().map(Value::Float),
        _ => text.parse().ok().map(Value::Double),
    }
}
