//! The result of a finished execution.

use super::names::class_name;
use crate::x10::Watching;
use crate::x10::bytecode::Value;
use crate::x10::machine::{Machine, ObjectId, Shape, Static};
use crate::x10::natives;

/// The printed text under no name, or each observed variable under its own.
pub fn result_of(machine: &Machine<'_>) -> Vec<(String, String)> {
    match &machine.settings.watching {
        Watching::Variables(names) => names.iter().map(|name| (name.clone(), variable(machine, name))).collect(),
        _ => vec![(String::new(), String::from_utf16_lossy(&machine.output))],
    }
}

/// A name that stands for several variables, such as a field of several objects, gives their values
/// in sorted order.
fn variable(machine: &Machine<'_>, name: &str) -> String {
    let program = machine.code.program;
    let fields = machine.observed.iter().flat_map(|&id| {
        let fields = program.classes[machine.heap[id].class.0 as usize].fields.iter().zip(&machine.heap[id].slots);
        fields.filter(|(field, _)| field.name == name).map(|(_, value)| *value)
    });
    let statics = machine.statics.iter().zip(program.statics.iter().cycle()).filter_map(|(state, field)| match state {
        Static::Set(value) if field.is_called(name) => Some(*value),
        _ => None,
    });
    let mut values: Vec<_> = fields.chain(statics).map(|value| contents(machine, value, &mut Vec::new())).collect();
    values.sort();
    match values.len() {
        0 => "unset".into(),
        1 => values.remove(0),
        _ => format!("{{{}}}", values.join(", ")),
    }
}

/// All that `value` reaches. An object that was shown already appears as `#` and its number.
fn contents(machine: &Machine<'_>, value: Value, shown: &mut Vec<ObjectId>) -> String {
    let id = match (machine.text(value), value) {
        (Some(text), _) => return format!("{:?}", String::from_utf16_lossy(text)),
        (None, Value::Ref(id)) => id,
        (None, _) => return natives::to_text(value),
    };
    let (object, class) = (&machine.heap[id], &machine.code.program.classes[machine.heap[id].class.0 as usize]);
    match shown.iter().position(|&earlier| earlier == id) {
        Some(number) => return format!("#{}", number + 1),
        None if !class.is_struct => shown.push(id),
        None => {}
    }
    let mut inner = |value: &Value| stacker::maybe_grow(64 << 10, 1 << 20, || contents(machine, *value, shown));
    match object.shape {
        Shape::Fields => {
            let fields: Vec<_> = class
                .fields
                .iter()
                .zip(&object.slots)
                .map(|(field, value)| format!("{}: {}", field.name, inner(value)))
                .collect();
            format!("{}({})", class_name(machine, id), fields.join(", "))
        }
        _ => format!("[{}]", object.slots.iter().map(inner).collect::<Vec<_>>().join(", ")),
    }
}
