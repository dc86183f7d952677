//! The result of a finished execution.

use super::analysis::call_graph::with_callees;
use super::analysis::{Facts, Site};
use super::bytecode::{FunctionId, Op, Value};
use super::machine::{Machine, ObjectId, Shape, Static};
use super::names::class_name;
use super::settings::Watching;
use crate::search::{Reading, Sorted};
use std::cell::LazyCell;

/// The printed text under no name, or each observed variable under its own.
pub fn result_of(machine: &Machine<'_>) -> Vec<Reading> {
    match &machine.settings.watching {
        Watching::Variables(names) => names.iter().map(|name| variable(machine, name)).collect(),
        _ => {
            let exact = if is_unicode(&machine.output) { String::new() } else { quoted(&machine.output) };
            vec![Reading { text: String::from_utf16_lossy(&machine.output), exact, ..Reading::default() }]
        }
    }
}

/// The fields called `name` of the observed object `id`.
pub fn fields(machine: &Machine<'_>, id: ObjectId, name: &str) -> impl Iterator<Item = Reading> {
    let object = &machine.heap[id];
    let fields = machine.facts.program.classes[object.class.0 as usize].fields.iter().zip(&object.slots);
    fields.filter(move |(field, _)| field.name == name).map(|(_, value)| reading(machine, *value))
}

/// A name can stand for several variables. Those that `main` made come in that order. The order of
/// the others depends on the schedule, so their values are sorted.
fn variable(machine: &Machine<'_>, name: &str) -> Reading {
    let is_for_main = LazyCell::new(|| sites_of_main_alone(machine.facts));
    let (mut of_main, mut of_others) = (Vec::new(), Vec::new());
    for &id in &machine.observed {
        let is_of_main = machine.observed.len() == 1 || is_for_main(machine.heap[id].site);
        if is_of_main { &mut of_main } else { &mut of_others }.extend(fields(machine, id, name));
    }
    of_others.sort();
    let is_mixed = of_others.first() != of_others.last();
    let all = [statics(machine, name), of_main, of_others].concat();
    let list = |part: fn(&Reading) -> &str| match &all[..] {
        [] => "unset".into(),
        [only] => part(only).into(),
        _ => format!("{{{}}}", all.iter().map(part).collect::<Vec<_>>().join(", ")),
    };
    let sorted = all.iter().map(|one| one.sorted).fold(is_mixed.then_some(Sorted::Variables), Option::max);
    Reading { name: name.into(), text: list(|one| &one.text), exact: list(|one| &one.exact), sorted }
}

fn sites_of_main_alone(facts: &Facts<'_>) -> impl Fn(Site) -> bool {
    let functions = &facts.program.functions;
    let ops = functions.iter().flat_map(|function| &function.code);
    let bodies = ops.filter_map(|op| if let Op::Spawn { function, .. } = op { Some(*function) } else { None });
    let of_others = with_callees(facts, bodies);
    let firsts: Vec<Site> = (0..functions.len() as u32).map(|id| facts.site(FunctionId(id), 0)).collect();
    move |site| !of_others.contains(firsts.partition_point(|first| *first <= site) - 1)
}

/// Each says whose it is, unless that is plain: a field that was never read has no value.
fn statics(machine: &Machine<'_>, name: &str) -> Vec<Reading> {
    let declared = &machine.facts.program.statics;
    let has_namesakes = declared.iter().filter(|field| field.is_called(name)).count() > 1;
    let read = |(index, state): (usize, &Static)| {
        let (place, field) = (index / declared.len(), &declared[index % declared.len()]);
        let mut reading = match *state {
            _ if !field.is_called(name) => return None,
            Static::Unset | Static::Initializing => return None,
            Static::Set(value) => reading(machine, value),
            _ => Reading { text: "failed".into(), exact: "failed".into(), ..Reading::default() },
        };
        for part in [&mut reading.text, &mut reading.exact] {
            part.extend(has_namesakes.then(|| format!(" in {}", field.name)));
            part.extend((place > 0).then(|| format!(" at place {place}")));
        }
        Some(reading)
    };
    machine.statics.iter().enumerate().filter_map(read).collect()
}

fn reading(machine: &Machine<'_>, value: Value) -> Reading {
    let mut sorted = None;
    let [text, exact] = [false, true].map(|is_exact| {
        let mut printer = Printer { machine, is_exact, shown: Default::default(), text: String::new(), has_bag: false };
        printer.print(value);
        sorted = printer.has_bag.then_some(Sorted::Exceptions);
        printer.text
    });
    Reading { name: String::new(), text, exact, sorted }
}

/// Prints all that a value reaches. An object that was shown already appears as `#` and its number.
struct Printer<'m, 'a> {
    machine: &'m Machine<'a>,
    /// With the types of numbers, and classes that share a name told apart.
    is_exact: bool,
    shown: indexmap::IndexSet<ObjectId>,
    text: String,
    has_bag: bool,
}

impl Printer<'_, '_> {
    fn print(&mut self, value: Value) {
        match (self.machine.text(value), value) {
            (Some(text), _) => self.text += &quoted(text),
            (None, Value::Ref(id)) => stacker::maybe_grow(64 << 10, 1 << 20, || self.print_object(id)),
            (None, _) if self.is_exact => self.text += &format!("{value:?}"),
            (None, _) => self.text += &self.machine.vocabulary().literal(value),
        }
    }

    fn print_object(&mut self, id: ObjectId) {
        let (machine, object) = (self.machine, &self.machine.heap[id]);
        let class = &machine.facts.program.classes[object.class.0 as usize];
        if !class.is_struct
            && let (number, false) = self.shown.insert_full(id)
        {
            return self.text += &format!("#{}", number + 1);
        }
        let has_fields = matches!(object.shape, Shape::Fields);
        self.has_bag |= matches!(object.shape, Shape::Bag);
        if self.is_exact {
            self.text += &format!("{}@{}", class.name, object.class.0);
        } else if has_fields {
            self.text += class_name(machine, id);
        }
        self.text.push(if has_fields { '(' } else { '[' });
        for (slot, &value) in object.slots.iter().enumerate() {
            self.text += if slot > 0 { ", " } else { "" };
            self.text.extend(has_fields.then(|| format!("{}: ", class.fields[slot].name)));
            self.print(value);
        }
        self.text.push(if has_fields { ')' } else { ']' });
    }
}

fn is_unicode(text: &[u16]) -> bool {
    char::decode_utf16(text.iter().copied()).all(|decoded| decoded.is_ok())
}

/// Half a surrogate pair appears as an escape.
fn quoted(text: &[u16]) -> String {
    if let Ok(whole) = String::from_utf16(text) {
        return format!("{whole:?}");
    }
    let escaped = char::decode_utf16(text.iter().copied()).map(|decoded| match decoded {
        Ok(character) => character.escape_debug().to_string(),
        Err(half) => format!("\\u{{{:x}}}", half.unpaired_surrogate()),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
