//! What the copy of an exception keeps that is in none of its fields, and whether copies are alike.

use super::heap::Shape;
use super::{Activity, Event, Flow, Machine};
use crate::x10::bytecode::{Reg, Value};
use crate::x10::natives::as_real;
use rustc_hash::{FxHashMap, FxHashSet};

impl Machine<'_> {
    /// Whether `copy`, which has just been made, reaches the same constants as `other` and nothing that can
    /// change. What was not copied, such as the object of a `GlobalRef`, must be the very same.
    pub(super) fn are_alike(&self, copy: Value, other: Value) -> bool {
        let (mut pending, mut pairs, mut taken) = (vec![(copy, other)], FxHashMap::default(), FxHashSet::default());
        while let Some((one, other)) = pending.pop() {
            match (one, other) {
                _ if self.text(one) != self.text(other) => return false,
                (Value::Ref(a), Value::Ref(b)) if a == b || pairs.get(&a) == Some(&b) => {}
                (Value::Ref(a), Value::Ref(b)) => {
                    let is_new_pair = pairs.insert(a, b).is_none() && taken.insert(b);
                    let can_change = (0..self.heap[a].slots.len()).any(|slot| self.is_mutable(a, slot));
                    if self.heap[a].is_shared || !is_new_pair || can_change {
                        return false;
                    }
                    let (a, b) = (&self.heap[a], &self.heap[b]);
                    if (a.class, a.slots.len()) != (b.class, b.slots.len()) {
                        return false;
                    }
                    pending.extend(a.slots.iter().copied().zip(b.slots.iter().copied()));
                }
                (Value::Double(a), Value::Double(b)) if a.to_bits() == b.to_bits() => {}
                (Value::Float(a), Value::Float(b)) if a.to_bits() == b.to_bits() => {}
                _ if one == other && as_real(one).is_none() => {}
                _ => return false,
            }
        }
        true
    }

    /// Nobody writes a bag, so a private rail with its contents stands for it. That is only done if
    /// copying an exception can neither fail nor run the user's code, which would show the order.
    pub(super) fn open_rail(&mut self, activity: &mut Activity, rail: Reg) -> Flow<Value> {
        let id = self.object(activity, rail)?;
        if !matches!(self.heap[id].shape, Shape::Bag) || !self.code.has_plain_exceptions {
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
