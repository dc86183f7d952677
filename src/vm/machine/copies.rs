//! What the copy of an exception keeps that is in none of its fields.

use super::heap::Shape;
use super::{Activity, Event, Flow, Machine};
use crate::vm::bytecode::{Reg, Value};

impl Machine<'_> {
    /// Nobody writes a bag, so a private rail with its contents stands for it. That is only done if
    /// copying an exception can neither fail nor run the user's code, which would show the order.
    pub(super) fn open_rail(&mut self, activity: &mut Activity, rail: Reg) -> Flow<Value> {
        let id = self.object(activity, rail)?;
        if !matches!(self.heap[id].shape, Shape::Bag) || !self.facts.has_plain_exceptions {
            return Ok(Value::Ref(id));
        }
        Ok(Value::Ref(self.allocate(activity, self.heap[id].class, Shape::Rail, self.heap[id].slots.clone())))
    }

    /// A failure is reported where the original was made, and the copy of a bag is a bag.
    pub(super) fn complete_copy(&mut self, activity: &mut Activity, original: Reg, copy: Reg) -> Flow {
        let (original, copy) = (self.object(activity, original)?, self.object(activity, copy)?);
        match self.heap[original].shape {
            Shape::Bag => self.heap[copy].shape = Shape::Bag,
            Shape::Fields => {
                self.heap[copy].site = self.heap[original].site;
                self.note(activity, || Event::Copied { original, copy });
            }
            Shape::Rail | Shape::Text(_) | Shape::Clock(_) | Shape::Finish(_) => {}
        }
        Ok(())
    }
}
