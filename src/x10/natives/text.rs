//! Strings and characters, in UTF-16.

use std::borrow::Cow;

use super::numerals::to_text;
use crate::vm::bytecode::Argument;
use crate::vm::bytecode::Value;

/// What `"" + argument` is.
pub fn of(argument: Argument<'_>) -> Cow<'_, [u16]> {
    match argument {
        Argument::Text(text) => text.into(),
        Argument::Scalar(Value::Char(unit)) => vec![unit].into(),
        Argument::Scalar(value) => to_text(value).encode_utf16().collect(),
    }
}

pub fn hash(text: &[u16]) -> i32 {
    text.iter().fold(0, |hash: i32, &unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

/// The difference of the first units that differ, or else of the lengths.
pub fn compare(left: &[u16], right: &[u16], fold: impl Fn(u16) -> u16) -> i32 {
    let mut differences = left.iter().zip(right).map(|(&left, &right)| i32::from(fold(left)) - i32::from(fold(right)));
    differences.find(|&difference| difference != 0).unwrap_or(left.len() as i32 - right.len() as i32)
}

/// The first index from `from` on at which `part` starts, or -1.
pub fn find(text: &[u16], part: &[u16], from: i128) -> i32 {
    let from = from.clamp(0, text.len() as i128) as usize;
    (from..=text.len()).find(|&index| text[index..].starts_with(part)).map_or(-1, |index| index as i32)
}

/// The last index up to `from` at which `part` starts, or -1.
pub fn find_last(text: &[u16], part: &[u16], from: i128) -> i32 {
    let end = (from + 1).clamp(0, text.len() as i128 + 1) as usize;
    (0..end).rfind(|&index| text[index..].starts_with(part)).map_or(-1, |index| index as i32)
}

pub fn trim(text: &[u16]) -> &[u16] {
    let is_visible = |unit: &u16| *unit > u16::from(b' ');
    let end = text.iter().rposition(is_visible).map_or(0, |last| last + 1);
    &text[text.iter().position(is_visible).unwrap_or(0)..end]
}

/// A Char in another case, or itself if that is not one Char.
pub fn change_case<I: ExactSizeIterator<Item = char>>(unit: u16, change: impl Fn(char) -> I) -> u16 {
    let changed = char::from_u32(unit.into()).map(change).filter(|letters| letters.len() == 1);
    changed.and_then(|mut letters| u16::try_from(letters.next()?).ok()).unwrap_or(unit)
}

pub fn fold_case(unit: u16) -> u16 {
    change_case(change_case(unit, char::to_uppercase), char::to_lowercase)
}

/// Bytes as a string that has one unit for each.
pub fn from_bytes(bytes: &[u8]) -> Vec<u16> {
    bytes.iter().map(|&byte| byte.into()).collect()
}

/// The text that the low bytes of `units` spell in UTF-8.
pub fn decode_utf8(units: &[u16]) -> String {
    String::from_utf8_lossy(&units.iter().map(|&unit| unit as u8).collect::<Vec<_>>()).into_owned()
}
