//! Objects, and the collection of garbage within a long step.

use super::clocks::Clock;
use super::finish::Finish;
use super::races::History;
use crate::vm::analysis::Site;
use crate::vm::bytecode::{ClassId, Value};

pub type ObjectId = u32;

/// Collecting a small heap is not worth its time.
const FEWEST_WORDS_BETWEEN_COLLECTIONS: usize = 1 << 20;
const WORDS_OF_A_HEADER: usize = 6;

#[derive(Debug, Default)]
pub struct Object {
    pub class: ClassId,
    /// The user's instruction that made it.
    pub site: Site,
    /// Whether more than one activity may have been able to reach it. What a shared object refers
    /// to is shared too.
    pub is_shared: bool,
    pub shape: Shape,
    /// Fields or elements. Those of a finish are its exceptions, then what it has collected.
    pub slots: Vec<Value>,
    /// For each slot, or empty.
    pub history: Vec<History>,
    /// What the witness knows of each slot, or empty.
    pub marks: Box<[u32]>,
    /// How many objects the machine had made before this one.
    pub birth: u64,
}

#[derive(Debug, Default)]
pub enum Shape {
    #[default]
    Fields,
    Rail,
    /// A rail of exceptions whose order of arrival was not explored.
    Bag,
    Text(Box<[u16]>),
    Clock(Box<Clock>),
    Finish(Box<Finish>),
}

impl Object {
    pub fn new(class: ClassId, site: Site, shape: Shape, slots: Vec<Value>) -> Object {
        Object { class, site, shape, slots, ..Object::default() }
    }

    pub fn references(&self) -> impl Iterator<Item = ObjectId> {
        self.slots.iter().filter_map(|value| reference(*value))
    }

    pub fn history_mut(&mut self, slot: usize) -> &mut History {
        if self.history.is_empty() {
            self.history.resize(self.slots.len(), History::default());
        }
        &mut self.history[slot]
    }

    pub fn mark_mut(&mut self, slot: usize) -> &mut u32 {
        if self.marks.is_empty() {
            self.marks = vec![0; self.slots.len()].into();
        }
        &mut self.marks[slot]
    }

    fn words(&self) -> usize {
        WORDS_OF_A_HEADER + if let Shape::Text(text) = &self.shape { text.len() / 8 } else { self.slots.len() }
    }
}

#[inline]
pub fn reference(value: Value) -> Option<ObjectId> {
    if let Value::Ref(id) = value { Some(id) } else { None }
}

#[derive(Default)]
pub struct Heap {
    objects: Vec<Object>,
    free: Vec<ObjectId>,
    pub births: u64,
    pub words_ever: u64,
    /// The first objects, which keep their ids and are never collected.
    pub pinned: u32,
    words_allocated: usize,
    words_surviving: usize,
}

impl Heap {
    pub fn clear(&mut self) {
        self.objects.clear();
        *self = Heap { objects: std::mem::take(&mut self.objects), ..Heap::default() };
    }

    /// One more than the highest id.
    pub fn extent(&self) -> usize {
        self.objects.len()
    }

    /// Those that may be alive.
    pub fn words(&self) -> usize {
        self.words_surviving + self.words_allocated
    }

    #[inline]
    pub fn objects_mut(&mut self) -> &mut [Object] {
        &mut self.objects
    }

    pub fn marks_mut(&mut self) -> impl Iterator<Item = &mut u32> {
        self.objects.iter_mut().flat_map(|object| &mut object.marks)
    }

    pub fn allocate(&mut self, mut object: Object) -> ObjectId {
        object.birth = self.births;
        self.births += 1;
        self.words_allocated += object.words();
        self.words_ever += object.words() as u64;
        match self.free.pop() {
            Some(id) => {
                self[id] = object;
                id
            }
            None => {
                self.objects.push(object);
                self.objects.len() as ObjectId - 1
            }
        }
    }

    /// Marks all that `value` reaches as shared.
    pub fn share(&mut self, value: Value) {
        let Some(first) = reference(value).filter(|&id| !self[id].is_shared) else { return };
        let mut pending = vec![first];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut self[id].is_shared, true) {
                pending.extend(self[id].references());
            }
        }
    }

    pub fn is_crowded(&self) -> bool {
        self.words_allocated > FEWEST_WORDS_BETWEEN_COLLECTIONS.max(self.words_surviving)
    }

    /// Which objects `roots` reach.
    pub fn reachable(&self, mut roots: Vec<ObjectId>) -> Vec<bool> {
        let mut is_reached = vec![false; self.objects.len()];
        while let Some(id) = roots.pop() {
            if !std::mem::replace(&mut is_reached[id as usize], true) {
                roots.extend(self[id].references());
            }
        }
        is_reached
    }

    pub fn collect(&mut self, mut roots: Vec<ObjectId>) {
        (self.words_allocated, self.words_surviving) = (0, roots.len());
        roots.extend(0..self.pinned);
        self.free.clear();
        for (id, is_reached) in (0..).zip(self.reachable(roots)) {
            if is_reached {
                self.words_surviving += self[id].words();
            } else {
                self[id] = Object::default();
                self.free.push(id);
            }
        }
    }
}

impl std::ops::Index<ObjectId> for Heap {
    type Output = Object;

    #[inline]
    fn index(&self, id: ObjectId) -> &Object {
        &self.objects[id as usize]
    }
}

impl std::ops::IndexMut<ObjectId> for Heap {
    #[inline]
    fn index_mut(&mut self, id: ObjectId) -> &mut Object {
        &mut self.objects[id as usize]
    }
}
