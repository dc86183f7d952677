//! Strings, in UTF-16.

use std::borrow::Cow;

use super::numerals::to_text;
use crate::vm::bytecode::{Argument, Value};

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

/// The lower case of the upper case, where each is one unit.
pub fn fold_case(unit: u16) -> u16 {
    let Some(letter) = char::from_u32(unit.into()) else { return unit };
    let mut upper = letter.to_uppercase();
    let upper = if upper.len() == 1 { upper.next().unwrap_or(letter) } else { letter };
    upper.to_lowercase().next().and_then(|lower| u16::try_from(lower).ok()).unwrap_or(unit)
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

pub fn has_at(text: &[u16], part: &[u16], index: i128) -> bool {
    usize::try_from(index).ok().and_then(|index| text.get(index..)).is_some_and(|rest| rest.starts_with(part))
}

pub fn trim(text: &[u16]) -> &[u16] {
    let is_visible = |unit: &u16| *unit > u16::from(b' ');
    let end = text.iter().rposition(is_visible).map_or(0, |last| last + 1);
    &text[text.iter().position(is_visible).unwrap_or(0)..end]
}

/// An empty `old` is found around every unit.
pub fn replace(mut text: &[u16], old: &[u16], new: &[u16]) -> Vec<u16> {
    let mut result = Vec::new();
    loop {
        if let Some(rest) = text.strip_prefix(old) {
            result.extend(new);
            text = rest;
            if !old.is_empty() {
                continue;
            }
        }
        let Some((&unit, rest)) = text.split_first() else { return result };
        result.push(unit);
        text = rest;
    }
}

/// Surrogate pairs stay in order.
pub fn reverse(text: &[u16]) -> Vec<u16> {
    let is_pair = |high: &u16, low: &u16| high >> 10 == 0x36 && low >> 10 == 0x37;
    text.chunk_by(is_pair).rev().flatten().copied().collect()
}

/// Blanks up to `width` go before the text, or behind it if that is negative.
pub fn pad(text: &[u16], width: i128) -> Vec<u16> {
    let blanks = vec![u16::from(b' '); (width.unsigned_abs() as usize).saturating_sub(text.len())];
    if width < 0 { [text, &blanks].concat() } else { [&blanks, text].concat() }
}

/// Changes the stretches between lone surrogates, which stay.
pub fn change(text: &[u16], change: fn(&str) -> String) -> Vec<u16> {
    let (mut result, mut stretch) = (Vec::new(), String::new());
    for letter in char::decode_utf16(text.iter().copied()) {
        match letter {
            Ok(letter) => stretch.push(letter),
            Err(lone) => {
                result.extend(change(&std::mem::take(&mut stretch)).encode_utf16());
                result.push(lone.unpaired_surrogate());
            }
        }
    }
    result.extend(change(&stretch).encode_utf16());
    result
}

/// One unit for each byte.
pub fn encode_utf8(text: &[u16]) -> Vec<u16> {
    let letters: String = char::decode_utf16(text.iter().copied()).map(|letter| letter.unwrap_or('?')).collect();
    letters.bytes().map(u16::from).collect()
}

/// The text that the low bytes of `units` spell.
pub fn decode_utf8(units: &[u16]) -> String {
    String::from_utf8_lossy(&units.iter().map(|&unit| unit as u8).collect::<Vec<_>>()).into_owned()
}
