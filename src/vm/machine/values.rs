//! Making, comparing and classifying values.

use super::heap::{Object, ObjectId, Shape};
use super::{Activity, Assumption, Flow, Halt, Machine};
use crate::search::Budget;
use crate::vm::analysis::Site;
use crate::vm::bytecode::{Argument, ClassId, Native, Phrases, Raise, Reg, Regs, Returned, Value, Vocabulary};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::hash::BuildHasher;

/// Of a rail or a string.
pub const MOST_ELEMENTS: usize = 1 << 26;
/// Smaller rails are left to the periodic look at the memory.
const ELEMENTS_OF_A_LARGE_RAIL: usize = 1 << 16;
/// A large rail is held by the machine, its history and the encoded state.
const BYTES_OF_AN_ELEMENT: u64 = 32;

impl Machine<'_> {
    pub fn vocabulary(&self) -> &'static dyn Vocabulary {
        self.facts.program.vocabulary
    }

    pub fn phrases(&self) -> &'static Phrases {
        self.vocabulary().phrases()
    }

    pub fn text(&self, value: Value) -> Option<&[u16]> {
        match value {
            Value::Literal(index) => Some(&self.facts.program.literals[index as usize]),
            Value::Ref(id) => match &self.heap[id].shape {
                Shape::Text(text) => Some(text),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline]
    pub fn class_of_value(&self, value: Value) -> Option<ClassId> {
        let program = self.facts.program;
        match value {
            Value::Ref(id) => Some(self.heap[id].class),
            Value::Literal(_) => Some(program.string_class),
            _ => value.primitive().map(|primitive| program.primitive_classes[primitive as usize]),
        }
    }

    pub(super) fn class_of(&mut self, activity: &mut Activity, register: Reg) -> Flow<ClassId> {
        match self.class_of_value(activity.get(register)) {
            Some(class) => Ok(class),
            None => self.raise(activity, Raise::NullPointer, &[]),
        }
    }

    #[inline]
    pub(super) fn object(&mut self, activity: &mut Activity, register: Reg) -> Flow<ObjectId> {
        match activity.get(register) {
            Value::Ref(id) => Ok(id),
            Value::Null => self.raise(activity, Raise::NullPointer, &[]),
            other => panic!("the compiler let {other:?} stand for an object"),
        }
    }

    #[inline]
    pub(super) fn element(&mut self, activity: &mut Activity, rail: Reg, index: Reg) -> Flow<(ObjectId, usize)> {
        let rail = self.object(activity, rail)?;
        let (index, size) = (long(activity.get(index)), self.heap[rail].slots.len() as i64);
        if !(0..size).contains(&index) {
            return self.raise(activity, Raise::OutOfBounds, &[Value::Long(index), Value::Long(size)]);
        }
        Ok((rail, index as usize))
    }

    pub(super) fn new_text(&mut self, text: Vec<u16>) -> Value {
        let object =
            Object::new(self.facts.program.string_class, Site::default(), Shape::Text(text.into()), Vec::new());
        Value::Ref(self.heap.allocate(object))
    }

    pub(super) fn allocate(
        &mut self,
        activity: &Activity,
        class: ClassId,
        shape: Shape,
        slots: Vec<Value>,
    ) -> ObjectId {
        self.heap.allocate(Object::new(class, activity.site(self.facts), shape, slots))
    }

    pub(super) fn new_object(&mut self, activity: &Activity, class: ClassId) -> Value {
        let zeros = self.facts.program.classes[class.0 as usize].fields.iter().map(|field| field.zero).collect();
        let object = self.allocate(activity, class, Shape::Fields, zeros);
        if self.facts.program.classes[class.0 as usize].is_anonymous {
            self.heap[object].site = Site::default();
        }
        self.observe(object);
        Value::Ref(object)
    }

    pub(super) fn new_rail(
        &mut self,
        activity: &mut Activity,
        class: ClassId,
        size: Reg,
        fill: Reg,
        budget: &Budget,
    ) -> Flow<Value> {
        let Ok(size) = usize::try_from(long(activity.get(size))) else {
            return self.raise(activity, Raise::NegativeSize, &[activity.get(size)]);
        };
        if size > MOST_ELEMENTS {
            return Err(self.bound(
                activity,
                format!("{} of {size} elements; the most is {MOST_ELEMENTS}", self.phrases().a_rail),
            ));
        }
        if size > ELEMENTS_OF_A_LARGE_RAIL && !budget.reserve(size as u64 * BYTES_OF_AN_ELEMENT) {
            return Err(Halt::OutOfBudget.into());
        }
        Ok(Value::Ref(self.allocate(activity, class, Shape::Rail, vec![activity.get(fill); size])))
    }

    pub fn is_shared(&self, value: Value) -> bool {
        matches!(value, Value::Ref(id) if self.heap[id].is_shared)
    }

    pub(super) fn token(&mut self, activity: &mut Activity) -> Value {
        if activity.token == Value::Null {
            activity.token = self.new_text(Vec::new());
        }
        activity.token
    }

    pub(super) fn call_native(&mut self, activity: &Activity, native: &Native, args: Regs) -> Flow<Value> {
        let argument = |&value: &Value| self.text(value).map_or(Argument::Scalar(value), Argument::Text);
        let returned =
            native.call(&activity.registers[activity.range(args)].iter().map(argument).collect::<SmallVec<[_; 4]>>());
        match returned {
            Returned::Scalar(value) => Ok(value),
            Returned::Text(text) if text.len() <= MOST_ELEMENTS => Ok(self.new_text(text)),
            Returned::Text(_) => Err(self.bound(activity, format!("a string of more than {MOST_ELEMENTS} characters"))),
            Returned::Unsupported(feature) => Err(self.unsupported(activity, feature)),
        }
    }

    pub(super) fn find_identical(&mut self, activity: &mut Activity, rail: Reg, count: Reg, src: Reg) -> Flow<Value> {
        let (rail, wanted) = (self.object(activity, rail)?, activity.get(src));
        let found =
            self.heap[rail].slots.iter().take(long(activity.get(count)) as usize).position(|slot| *slot == wanted);
        Ok(Value::Long(found.map_or(-1, |index| index as i64)))
    }

    #[inline]
    pub fn are_equal(&self, left: Value, right: Value) -> bool {
        match (left, right) {
            (Value::Ref(a), Value::Ref(_)) if self.is_struct(a) => self.are_alike(left, right, |a, b| a == b),
            _ => left == right,
        }
    }

    /// Whether no program can tell the two apart. `==` takes zero and negative zero for the same.
    pub(super) fn are_interchangeable(&self, left: Value, right: Value) -> bool {
        self.are_alike(left, right, |left, right| match (left, right) {
            (Value::Float(a), Value::Float(b)) => a.to_bits() == b.to_bits(),
            (Value::Double(a), Value::Double(b)) => a.to_bits() == b.to_bits(),
            _ => left == right,
        })
    }

    fn is_struct(&self, id: ObjectId) -> bool {
        self.facts.program.classes[self.heap[id].class.0 as usize].is_struct
    }

    /// Without recursion, since structs can nest to any depth through `Any`.
    fn are_alike(&self, left: Value, right: Value, is_same: impl Fn(Value, Value) -> bool) -> bool {
        let mut pending = SmallVec::<[_; 8]>::from_slice(&[(left, right)]);
        while let Some(pair) = pending.pop() {
            match pair {
                (Value::Ref(a), Value::Ref(b)) if self.is_struct(a) && self.heap[a].class == self.heap[b].class => {
                    pending.extend(self.heap[a].slots.iter().copied().zip(self.heap[b].slots.iter().copied()));
                }
                (a, b) if !is_same(a, b) => return false,
                _ => {}
            }
        }
        true
    }

    /// Addresses are no part of a state, so an object hashes by where it was made.
    pub(super) fn identity_hash(&mut self, value: Value) -> i32 {
        self.step.assumptions.insert(Assumption::IdentityHashes);
        let shallow = |value: &Value| match *value {
            Value::Ref(id) if self.is_struct(id) => FxBuildHasher.hash_one(self.heap[id].class),
            Value::Ref(id) => FxBuildHasher.hash_one((self.heap[id].class, self.heap[id].site)),
            Value::Literal(index) => index.into(),
            // Zero and negative zero are `==`.
            Value::Float(0.0) | Value::Double(0.0) => 0,
            _ => FxBuildHasher.hash_one(self.vocabulary().literal(*value)),
        };
        let hash = match value {
            Value::Ref(id) if self.is_struct(id) => {
                FxBuildHasher.hash_one(self.heap[id].slots.iter().map(shallow).collect::<Vec<_>>())
            }
            _ => shallow(&value),
        };
        (hash >> 33) as i32
    }
}

#[inline]
fn long(value: Value) -> i64 {
    value.index().unwrap_or_else(|| panic!("the compiler let {value:?} stand for an index"))
}
