//! `printf`, one piece at a time. A piece is plain text and at most one specifier after it.
//!
//! Specifiers mean what they do in Java; `%i`, `%u` and the sizes `l` and `ll` come from C.

use super::numerals::{Decimal, non_finite_text};
use super::text;
use crate::vm::bytecode::Value;
use crate::vm::bytecode::arithmetic::{as_integer, as_real, bits};
use crate::vm::bytecode::{Argument, Returned};

const PERCENT: u16 = b'%' as u16;
const MAX_WIDTH: usize = 10_000;

/// The end of the piece of `format` that starts at `from`.
pub fn piece_end(format: &[u16], from: usize) -> usize {
    let is_inner = |unit: u16| u8::try_from(unit).is_ok_and(|byte| b"0123456789$-+ ,#(.l".contains(&byte));
    let percent = (from..format.len()).find(|&index| format[index] == PERCENT);
    let conversion = percent.and_then(|percent| (percent + 1..format.len()).find(|&index| !is_inner(format[index])));
    conversion.map_or(format.len(), |index| index + 1)
}

/// The plain text of a piece, and its specifier with the `%`.
fn split(piece: &[u16]) -> (&[u16], String) {
    let (plain, specifier) = piece.split_at(piece.iter().position(|&unit| unit == PERCENT).unwrap_or(piece.len()));
    (plain, String::from_utf16_lossy(specifier))
}

/// Which argument a piece takes: `%2$d` the second, and so on; 0 for the next one, -1 for none.
pub fn argument_number(piece: &[u16]) -> i32 {
    match Specifier::parse(&split(piece).1) {
        Some(specifier) if !matches!(specifier.conversion, '%' | 'n') => {
            specifier.argument.map_or(0, |number| number as i32)
        }
        _ => -1,
    }
}

pub fn formatted(piece: &[u16], argument: Argument<'_>) -> Returned {
    let (plain, specifier) = split(piece);
    if specifier.is_empty() {
        return plain.into();
    }
    match Specifier::parse(&specifier).and_then(|specifier| specifier.apply(argument)) {
        Some(text) => Returned::Text([plain, &text].concat()),
        None => {
            let kind = match argument {
                Argument::Scalar(value) => {
                    value.primitive().map_or(String::new(), |kind| format!(" for a value of type {kind:?}"))
                }
                Argument::Text(_) => " for a string or an object".to_owned(),
            };
            Returned::Unsupported(format!("the format `{specifier}`{kind}"))
        }
    }
}

/// `%[argument$][flags][width][.precision]conversion`
struct Specifier<'a> {
    argument: Option<usize>,
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    conversion: char,
}

impl Specifier<'_> {
    fn parse(text: &str) -> Option<Specifier<'_>> {
        let number = |digits: &str| digits.parse().ok().filter(|&number| number <= MAX_WIDTH);
        let mut rest = text.strip_prefix('%')?.chars();
        let conversion = rest.next_back()?;
        let rest = rest.as_str().trim_end_matches('l');
        let (argument, rest) = match rest.split_once('$') {
            Some((digits, rest)) => (Some(number(digits).filter(|&number| number > 0)?), rest),
            None => (None, rest),
        };
        let (rest, precision) = match rest.split_once('.') {
            Some((rest, digits)) => (rest, Some(number(digits)?)),
            None => (rest, None),
        };
        let digits = rest.trim_start_matches(['-', '+', ' ', ',', '#', '0']);
        let width = if digits.is_empty() { 0 } else { number(digits)? };
        Some(Specifier { argument, flags: &rest[..rest.len() - digits.len()], width, precision, conversion })
    }

    fn apply(&self, argument: Argument<'_>) -> Option<Vec<u16>> {
        let word = |word: &str| word.encode_utf16().collect();
        let mut body: Vec<u16> = match (self.conversion.to_ascii_lowercase(), argument) {
            ('%', _) => word("%"),
            ('n', _) => word("\n"),
            ('b', Argument::Scalar(Value::Null | Value::Boolean(false))) => word("false"),
            ('b', _) => word("true"),
            ('s', _) | ('c', Argument::Scalar(Value::Char(_))) => {
                text::of(argument).iter().copied().take(self.precision.unwrap_or(usize::MAX)).collect()
            }
            ('c', Argument::Scalar(value)) => word(&char::from_u32(as_integer(value)?.try_into().ok()?)?.to_string()),
            ('d' | 'i' | 'u' | 'x' | 'o', Argument::Scalar(value)) => word(&self.integer(value)?),
            ('f' | 'e' | 'g', Argument::Scalar(value)) => word(&self.real(as_real(value)?)),
            _ => return None,
        };
        if self.conversion.is_ascii_uppercase() {
            body = String::from_utf16_lossy(&body).to_uppercase().encode_utf16().collect();
        }
        let padding = vec![u16::from(b' '); self.width.saturating_sub(body.len())];
        Some(if self.flags.contains('-') { [body, padding] } else { [padding, body] }.concat())
    }

    fn integer(&self, value: Value) -> Option<String> {
        if self.precision.is_some() || matches!(value, Value::Char(_)) {
            return None;
        }
        let (number, pattern) = (as_integer(value)?, bits(value)?.0);
        let radix_prefix = |prefix| if self.flags.contains('#') { prefix } else { "" };
        Some(match self.conversion {
            'x' | 'X' => self.zero_padded(radix_prefix("0x"), &format!("{pattern:x}")),
            'o' => self.zero_padded(radix_prefix("0"), &format!("{pattern:o}")),
            'u' => self.signed(false, pattern.to_string()),
            _ => self.signed(number < 0, number.unsigned_abs().to_string()),
        })
    }

    fn real(&self, value: f64) -> String {
        if let Some(text) = non_finite_text(value) {
            return text.to_owned();
        }
        let precision = self.precision.unwrap_or(6) as i32;
        let decimal = Decimal::of(value);
        let conversion = self.conversion.to_ascii_lowercase();
        let significant = match conversion {
            'f' => decimal.exponent + 1 + precision,
            'e' => precision + 1,
            _ => precision.max(1),
        };
        let decimal = decimal.rounded(significant);
        let exponent = decimal.exponent;
        let digits = match conversion {
            'f' => decimal.written(exponent + 1, precision),
            'g' if (-4..significant).contains(&exponent) => decimal.written(exponent + 1, significant - exponent - 1),
            _ => format!("{}e{exponent:+03}", decimal.written(1, significant - 1)),
        };
        self.signed(value.is_sign_negative(), digits)
    }

    fn signed(&self, is_negative: bool, mut digits: String) -> String {
        if self.flags.contains(',') {
            let whole = digits.bytes().take_while(u8::is_ascii_digit).count();
            (1..whole).rev().skip(2).step_by(3).for_each(|index| digits.insert(index, ','));
        }
        let sign = if is_negative { Some("-") } else { ["+", " "].into_iter().find(|flag| self.flags.contains(flag)) };
        self.zero_padded(sign.unwrap_or(""), &digits)
    }

    fn zero_padded(&self, prefix: &str, digits: &str) -> String {
        let width = if self.flags.contains('0') && !self.flags.contains('-') {
            self.width.saturating_sub(prefix.len())
        } else {
            0
        };
        format!("{prefix}{digits:0>width$}")
    }
}
