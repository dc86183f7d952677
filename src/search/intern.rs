//! Dense ids for values, shared by all threads. Values are compared whole, never by hash alone.

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

/// Few enough to make a tiny search cheap, and enough for many cores.
pub(super) const SHARDS: usize = 64;

/// `K` is cloned once, so it should be small or shared. `V` is what is derived from a value.
pub struct Interner<K, V = (), H = FxBuildHasher> {
    ids: DashMap<K, u32, H>,
    entries: boxcar::Vec<(K, V)>,
}

impl<K: Hash + Eq + Clone, V, H: BuildHasher + Clone + Default> Default for Interner<K, V, H> {
    fn default() -> Self {
        Interner { ids: DashMap::with_hasher_and_shard_amount(H::default(), SHARDS), entries: boxcar::Vec::new() }
    }
}

impl<K: Hash + Eq + Clone, V, H: BuildHasher + Clone> Interner<K, V, H> {
    /// `create` makes the stored key, which must equal `key`, and what is derived from it.
    pub fn intern<Q: Hash + Eq + ?Sized>(&self, key: &Q, create: impl FnOnce() -> (K, V)) -> u32
    where
        K: Borrow<Q>,
    {
        if let Some(id) = self.ids.get(key) {
            return *id;
        }
        let entry = create();
        *self.ids.entry(entry.0.clone()).or_insert_with(|| {
            let id = self.entries.push(entry);
            assert!(id < i32::MAX as usize, "more than 2^31 distinct parts of states");
            id as u32
        })
    }

    /// Exact while no thread is interning.
    pub fn count(&self) -> u32 {
        self.entries.count() as u32
    }

    #[inline]
    pub fn get(&self, id: u32) -> &(K, V) {
        &self.entries[id as usize]
    }
}

impl<T: Hash + Eq> Interner<Arc<T>> {
    pub fn intern_owned(&self, value: T) -> u32 {
        if let Some(id) = self.ids.get(&value) {
            return *id;
        }
        let value = Arc::new(value);
        self.intern(&value, || (value.clone(), ()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::hash::{BuildHasherDefault, Hasher};

    #[derive(Default)]
    struct EightBits(u8);

    impl Hasher for EightBits {
        fn write(&mut self, bytes: &[u8]) {
            self.0 = bytes.iter().fold(self.0, |sum, byte| sum.wrapping_add(*byte));
        }

        fn finish(&self) -> u64 {
            self.0.into()
        }
    }

    #[test]
    fn colliding_hashes_do_not_merge_values() {
        let interner = Interner::<u32, (), BuildHasherDefault<EightBits>>::default();
        for _ in 0..2 {
            for value in 0..5000 {
                assert_eq!(interner.intern(&value, || (value, ())), value);
            }
        }
    }
}
