//! Values, locations and exceptions in words.

use super::bytecode::Value;
use super::machine::{Machine, ObjectId, Shape};

const LONGEST_QUOTATION: usize = 80;

pub fn class_name<'a>(machine: &Machine<'a>, id: ObjectId) -> &'a str {
    machine.vocabulary().short_name(&machine.facts.program.classes[machine.heap[id].class.0 as usize].name)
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
        (None, _) => machine.vocabulary().literal(value),
    }
}

/// `written_as` is the access in the user's source, if it is there.
pub fn location_name(machine: &Machine<'_>, id: ObjectId, slot: usize, written_as: Option<&str>) -> String {
    let object = &machine.heap[id];
    if let Shape::Fields = object.shape {
        let field = &machine.facts.program.classes[object.class.0 as usize].fields[slot].name;
        return if written_as.is_some() { field.clone() } else { format!("{}.{field}", class_name(machine, id)) };
    }
    let named = written_as.and_then(|access| machine.vocabulary().element(access, slot));
    let class = class_name(machine, id);
    let article = if class.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
    named.unwrap_or_else(|| format!("element {slot} of {article} {class}"))
}

pub fn is_hidden(machine: &Machine<'_>, id: ObjectId, slot: usize) -> bool {
    let object = &machine.heap[id];
    matches!(object.shape, Shape::Fields)
        && machine.facts.program.classes[object.class.0 as usize].fields[slot].is_hidden
}

pub fn exception_name(machine: &Machine<'_>, id: ObjectId) -> String {
    let message = machine.heap[id].slots[usize::from(machine.facts.program.exceptions.message_field)];
    match machine.text(message) {
        Some(text) if !text.is_empty() => format!("{}: {}", class_name(machine, id), shortened(text)),
        _ => class_name(machine, id).to_owned(),
    }
}
