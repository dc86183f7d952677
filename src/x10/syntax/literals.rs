//! Scanning numbers, characters and strings. Each scanner also gives the length that it read.

use std::ops::Range;

use super::ast::{IntegerSuffix, Literal};
use super::lexer::is_word_byte;

/// A malformed token; the range is relative to its start.
pub struct Fault {
    pub range: Range<usize>,
    pub message: String,
}

fn fault<T>(range: Range<usize>, message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault { range, message: message.into() })
}

fn skip_while(text: &str, from: usize, accepts: impl Fn(u8) -> bool) -> usize {
    from + text.as_bytes()[from..].iter().take_while(|&&byte| accepts(byte)).count()
}

fn skip_digits(text: &str, from: usize) -> usize {
    skip_while(text, from, |byte| byte.is_ascii_digit() || byte == b'_')
}

fn skip_exponent(text: &str, from: usize) -> usize {
    match text.as_bytes()[from..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => skip_digits(text, from + 2),
        _ => from,
    }
}

/// The suffix that starts at `from`, and its end.
fn suffix(text: &str, from: usize) -> (&str, usize) {
    let end = skip_while(text, from, is_word_byte);
    (&text[from..end], end)
}

pub fn number(text: &str) -> Result<(Literal, usize), Fault> {
    let bytes = text.as_bytes();
    match bytes {
        [b'0', b'x' | b'X', ..] => {
            return integer(text, 2..skip_while(text, 2, |byte| byte.is_ascii_hexdigit() || byte == b'_'), 16);
        }
        [b'0', b'b' | b'B', ..] => return integer(text, 2..skip_digits(text, 2), 2),
        _ => {}
    }
    let whole = skip_digits(text, 0);
    // The dot of `1..n` or `1.toString()` is no decimal point.
    let has_point = match bytes[whole..] {
        [b'.', b'0'..=b'9', ..] => true,
        [b'.', b'.' | b'`', ..] => false,
        [b'.', ..] => {
            skip_exponent(text, whole + 1) > whole + 1
                || matches!(suffix(text, whole + 1).0, "" | "f" | "F" | "d" | "D")
        }
        _ => false,
    };
    let end = skip_exponent(text, if has_point { skip_digits(text, whole + 1) } else { whole });
    let (letters, length) = suffix(text, end);
    let digits = || text[..end].replace('_', "");
    let literal = match letters {
        "f" | "F" => digits().parse().ok().filter(|value: &f32| value.is_finite()).map(Literal::Float),
        "d" | "D" => digits().parse().ok().filter(|value: &f64| value.is_finite()).map(Literal::Double),
        _ if end == whole => return integer(text, 0..whole, if bytes[0] == b'0' { 8 } else { 10 }),
        "" => digits().parse().ok().filter(|value: &f64| value.is_finite()).map(Literal::Double),
        _ => return fault(end..length, format!("`{letters}` is not a suffix of floating-point numbers")),
    };
    literal.map_or_else(|| fault(0..length, "this number is too large for its type"), |literal| Ok((literal, length)))
}

fn integer(text: &str, digits: Range<usize>, radix: u32) -> Result<(Literal, usize), Fault> {
    let (letters, length) = suffix(text, digits.end);
    let suffix = match letters.to_ascii_lowercase().as_str() {
        "" => IntegerSuffix::None,
        "u" => IntegerSuffix::Unsigned,
        "y" => IntegerSuffix::Byte,
        "s" => IntegerSuffix::Short,
        "n" => IntegerSuffix::Int,
        "l" => IntegerSuffix::Long,
        "uy" | "yu" => IntegerSuffix::UByte,
        "us" | "su" => IntegerSuffix::UShort,
        "un" | "nu" => IntegerSuffix::UInt,
        "ul" | "lu" => IntegerSuffix::ULong,
        _ => return fault(digits.end..length, format!("`{letters}` is not a suffix of integers")),
    };
    let digits = text[digits].replace('_', "");
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return fault(0..length, format!("this is not a number in base {radix}"));
    }
    match u64::from_str_radix(&digits, radix) {
        Ok(value) => Ok((Literal::Integer { value: value.into(), suffix }, length)),
        Err(_) => fault(0..length, "this number does not fit in 64 bits"),
    }
}

/// The name of the type that `suffix` stands for, its width, and whether it is signed.
pub fn integer_type(suffix: IntegerSuffix) -> (&'static str, u32, bool) {
    match suffix {
        IntegerSuffix::Byte => ("Byte", 8, true),
        IntegerSuffix::Short => ("Short", 16, true),
        IntegerSuffix::Int => ("Int", 32, true),
        IntegerSuffix::Long | IntegerSuffix::None => ("Long", 64, true),
        IntegerSuffix::UByte => ("UByte", 8, false),
        IntegerSuffix::UShort => ("UShort", 16, false),
        IntegerSuffix::UInt => ("UInt", 32, false),
        IntegerSuffix::ULong | IntegerSuffix::Unsigned => ("ULong", 64, false),
    }
}

pub fn string(text: &str) -> Result<(Literal, usize), Fault> {
    quoted(text, "string").map(|(units, length)| (Literal::String(units), length))
}

pub fn character(text: &str) -> Result<(Literal, usize), Fault> {
    let (units, length) = quoted(text, "character")?;
    match units[..] {
        [unit] => Ok((Literal::Char(unit), length)),
        _ => fault(0..length, "a character literal holds exactly one UTF-16 unit; a string needs double quotes"),
    }
}

/// The UTF-16 text between the quote that `text` starts with and the next one. It may span lines.
pub fn quoted(text: &str, what: &str) -> Result<(Vec<u16>, usize), Fault> {
    let quote = char::from(text.as_bytes()[0]);
    let mut units = Vec::new();
    let mut at = 1;
    while let Some(next) = text[at..].chars().next() {
        if next == quote {
            return Ok((units, at + 1));
        } else if next == '\\' {
            let Some((unit, length)) = escape(&text[at + 1..], quote) else {
                return fault(at..at + 1, "unknown escape sequence; a backslash is written `\\\\`");
            };
            units.push(unit);
            at += 1 + length;
        } else {
            units.extend_from_slice(next.encode_utf16(&mut [0; 2]));
            at += next.len_utf8();
        }
    }
    fault(0..1, format!("this {what} is never closed"))
}

/// `text` follows a backslash.
fn escape(text: &str, quote: char) -> Option<(u16, usize)> {
    let first = *text.as_bytes().first()?;
    let simple = match first {
        b'b' => 8,
        b't' => b'\t',
        b'n' => b'\n',
        b'f' => 12,
        b'r' => b'\r',
        b'"' | b'\'' | b'\\' => first,
        b'`' if quote == '`' => first,
        b'u' => {
            let digits = text.get(1..5).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
            return Some((u16::from_str_radix(digits, 16).ok()?, 5));
        }
        b'0'..=b'7' => {
            let longest = if first <= b'3' { 3 } else { 2 };
            let length = text.bytes().take(longest).take_while(|byte| (b'0'..=b'7').contains(byte)).count();
            return Some((u16::from_str_radix(&text[..length], 8).ok()?, length));
        }
        _ => return None,
    };
    Some((simple.into(), 1))
}
