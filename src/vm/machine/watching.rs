//! What `outcomes` and `hb` add to a state or a step.

use super::{Access, Activity, Event, Flow, Location, Machine, Use};
use crate::vm::bytecode::Value;
use crate::vm::settings::Watching;

impl Machine<'_> {
    pub(super) fn print(&mut self, activity: &mut Activity, value: Value) -> Flow {
        if let Watching::Output = self.settings.watching {
            self.gate(activity, true)?;
            let text = self.text(value).map_or_else(|| "null".encode_utf16().collect(), <[u16]>::to_vec);
            self.output.extend(text);
            self.step.guard.note_write(0);
            self.watch_access(Access::plain(Location::OUTPUT, true), true, Value::Null);
        }
        self.note(activity, || Event::Printed(value));
        Ok(())
    }

    /// Keeps a new object to the end if it has an observed variable.
    pub(super) fn observe(&mut self, object: u32) {
        if self.facts.is_observed(self.heap[object].class) {
            self.heap.share(Value::Ref(object));
            self.observed.push(object);
            self.step.is_structural = true;
            self.step.guard.note_write(0);
        }
    }

    pub(super) fn begin_statement(&mut self, activity: &mut Activity) -> Flow {
        if self.probe(activity).is_some() {
            self.gate(activity, true)?;
        }
        self.note(activity, || Event::Statement);
        Ok(())
    }

    /// A statement on a watched line counts as an access that conflicts with those of the other line
    /// alone, so that finding both about to run is finding a race.
    pub(super) fn probe(&self, activity: &Activity) -> Option<Access> {
        let Watching::Lines(lines) = &self.settings.watching else { return None };
        let span = self.facts.span(activity.site(self.facts));
        let kind = match (lines.has(0, span), lines.has(1, span)) {
            (true, true) => Use::Write,
            (true, false) => Use::Read,
            (false, true) => Use::Update,
            (false, false) => return None,
        };
        Some(Access { location: Location::PROBE, kind })
    }
}
