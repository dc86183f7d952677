//! Values, locations and exceptions in words.

use crate::source::{SourceMap, Span};
use crate::x10::bytecode::Value;
use crate::x10::machine::{Machine, ObjectId, Shape};
use crate::x10::natives;

const LONGEST_QUOTATION: usize = 80;

pub fn class_name<'a>(machine: &Machine<'a>, id: ObjectId) -> &'a str {
    let name = machine.code.program.classes[machine.heap[id].class.0 as usize].name.as_str();
    let before_arguments = name.find('[').unwrap_or(name.len());
    &name[name[..before_arguments].rfind('.').map_or(0, |dot| dot + 1)..]
}

pub fn shortened(text: &[u16]) -> String {
    let ellipsis = if text.len() > LONGEST_QUOTATION { "…" } else { "" };
    String::from_utf16_lossy(&text[..text.len().min(LONGEST_QUOTATION)]).trim_end_matches('\n').to_owned() + ellipsis
}

pub fn literal(machine: &Machine<'_>, value: Value) -> String {
    match (machine.text(value), value) {
        // Such as the owner of a lock.
        (Some([]), Value::Ref(_)) if machine.activities.iter().any(|activity| activity.token == value) => {
            "<an activity>".into()
        }
        (Some(text), _) => format!("\"{}\"", shortened(text)),
        (None, Value::Ref(id)) => format!("<{}>", class_name(machine, id)),
        (None, _) => natives::to_text(value),
    }
}

/// `written_as` is the access in the user's source, if it is there.
pub fn location_name(machine: &Machine<'_>, id: ObjectId, slot: usize, written_as: Option<&str>) -> String {
    let object = &machine.heap[id];
    if let Shape::Fields = object.shape {
        let field = &machine.code.program.classes[object.class.0 as usize].fields[slot].name;
        return if written_as.is_some() { field.clone() } else { format!("{}.{field}", class_name(machine, id)) };
    }
    let is_path = |name: &&str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_.$".contains(c));
    match written_as.and_then(|text| text.split('(').next()).filter(is_path) {
        Some(rail) => format!("{rail}({slot})"),
        None => format!("element {slot} of a {}", class_name(machine, id)),
    }
}

pub fn exception_name(machine: &Machine<'_>, id: ObjectId) -> String {
    let message = machine.heap[id].slots[usize::from(machine.code.program.exceptions.message_field)];
    match machine.text(message) {
        Some(text) if !text.is_empty() => format!("{}: {}", class_name(machine, id), shortened(text)),
        _ => class_name(machine, id).to_owned(),
    }
}

/// The `c` of `val c = ...` or `val c: Clock = ...` just before `span`.
pub fn assigned_variable(sources: &SourceMap, span: Span) -> Option<&str> {
    let target = sources.file(span.file).text[..span.start as usize].trim_end().strip_suffix('=')?.trim_end();
    let is_name_part = |c: char| c.is_alphanumeric() || c == '_';
    let before_type = target.trim_end_matches(|c| is_name_part(c) || c == '.').trim_end().strip_suffix(':');
    let target = before_type.map_or(target, str::trim_end);
    Some(&target[target.trim_end_matches(is_name_part).len()..]).filter(|name| !name.is_empty())
}
