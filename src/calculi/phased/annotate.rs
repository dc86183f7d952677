//! `--annotate`: each line with the typing assumptions that hold after it, as in the clocks paper.

use super::Dialect;
use super::code::{Code, Op};
use super::complaint::Singleton;
use super::typing::{Derivation, Held, Snapshot, Type};

/// Longer lines do not push the other lines' annotations to the right.
const MAX_COLUMN: usize = 60;

pub fn annotate(code: &Code, text: &str, derivation: Derivation) -> String {
    let mut snapshots = derivation.snapshots.unwrap_or_default();
    snapshots.sort_by_key(|snapshot| snapshot.offset);
    let mut errors: Vec<_> = derivation.complaints.iter().map(|it| (it.span(code).start, it.message(code))).collect();
    errors.sort_by_key(|(offset, _)| *offset);
    let mut sites: Vec<_> = (0..code.nodes.len() as u32).filter(|&id| matches!(code[id].op, Op::Make { .. })).collect();
    sites.sort_by_key(|&site| code[site].place.span.start);
    let notation = Notation { code, sites };

    let widths = text.lines().map(|line| line.trim_end().chars().count());
    let column = widths.filter(|&width| width <= MAX_COLUMN).max().unwrap_or(0);
    let (mut snapshots, mut errors) = (snapshots.iter().peekable(), errors.iter().peekable());
    let (mut annotated, mut end) = (String::new(), 0);
    for line in text.split_inclusive('\n') {
        end += line.len() as u32;
        let last = std::iter::from_fn(|| {
            snapshots.next_if(|snapshot| snapshot.offset < end + u32::from(!line.ends_with('\n')))
        })
        .last();
        let wrong = std::iter::from_fn(|| errors.next_if(|(offset, _)| *offset < end));
        let wrong = wrong.map(|(_, message)| format!("error: {message}"));
        let remarks: Vec<_> = last.map(|snapshot| notation.assumptions(snapshot)).into_iter().chain(wrong).collect();
        let line = line.trim_end();
        annotated += &if remarks.is_empty() {
            format!("{line}\n")
        } else {
            format!("{line:column$}  // {}\n", remarks.join(" "))
        };
    }
    annotated
}

struct Notation<'a> {
    code: &'a Code,
    /// The nodes that make barriers, in the order of the text.
    sites: Vec<Singleton>,
}

impl Notation<'_> {
    /// `Γ,R,Q` for clocks, and `Γ,Φ` for phasers.
    fn assumptions(&self, Snapshot { bindings, held, .. }: &Snapshot) -> String {
        let name = |binder| &self.code[binder].name;
        let visible = bindings.iter().enumerate().filter(|(slot, binding)| {
            let is_hidden = bindings[slot + 1..].iter().any(|inner| name(inner.binder) == name(binding.binder));
            !is_hidden && !name(binding.binder).is_empty()
        });
        let context = set(visible.map(|(_, it)| format!("{}:{}", name(it.binder), self.of_type(it.of_type))));
        let singleton = |held: &Held| self.singleton(held.singleton);
        match self.code.dialect {
            Dialect::Clocks => {
                let resumed = held.iter().filter(|held| held.arrived.is_some());
                format!("{context},{},{}", set(held.iter().map(singleton)), set(resumed.map(singleton)))
            }
            Dialect::Phasers => {
                let entry = |held: &Held| {
                    let status = if held.arrived.is_some() { "ar" } else { "un" };
                    format!("{}:{status}{}", singleton(held), if held.is_infinite { " inf" } else { "" })
                };
                format!("{context},{}", set(held.iter().map(entry)))
            }
        }
    }

    fn of_type(&self, of_type: Type) -> String {
        match (of_type, self.code.dialect) {
            (Type::Unit, _) => "unit".into(),
            (Type::Nat, _) => "nat".into(),
            (Type::Infinite, _) => "inf".into(),
            (Type::Barrier(site), Dialect::Clocks) => format!("clock({})", self.singleton(site)),
            (Type::Barrier(site), Dialect::Phasers) => self.singleton(site),
        }
    }

    fn singleton(&self, site: Singleton) -> String {
        match self.sites.iter().position(|&known| known == site) {
            Some(position) if self.sites.len() > 1 => format!("α{}", position + 1),
            _ => "α".into(),
        }
    }
}

fn set(elements: impl Iterator<Item = String>) -> String {
    let elements: Vec<_> = elements.collect();
    if elements.is_empty() { "∅".into() } else { format!("{{{}}}", elements.join(",")) }
}
