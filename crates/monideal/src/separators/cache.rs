//! The sums of the parts that are done, shared by all threads.

use std::hash::BuildHasher;
use std::sync::MutexGuard;

use crate::runtime::locks::Lock;
use rustc_hash::{FxBuildHasher, FxHashMap};

const SHELVES: usize = 32;
/// The table's slot and the allocator's share, for each sum.
const BYTES_PER_SUM: usize = 128;

struct Stored<V> {
    /// It is compared in full, so no sum is taken for that of another part.
    key: Box<[u64]>,
    value: V,
    ticks: u64,
    bytes: usize,
}

struct Shelf<V> {
    /// By the hash of their keys. Of two with one hash, the later stays.
    sums: FxHashMap<u64, Stored<V>>,
    bytes: usize,
}

pub(super) struct Cache<V> {
    shelves: Vec<Lock<Shelf<V>>>,
    room_of_shelf: usize,
}

impl<V: Clone> Cache<V> {
    pub(super) fn new(room: usize) -> Self {
        let shelves = (0..SHELVES).map(|_| Lock::new(Shelf { sums: FxHashMap::default(), bytes: 0 })).collect();
        Self { shelves, room_of_shelf: room / SHELVES }
    }

    fn shelf(&self, hash: u64) -> MutexGuard<'_, Shelf<V>> {
        self.shelves[(hash >> 40) as usize % SHELVES].lock()
    }

    pub(super) fn get(&self, key: &[u64]) -> Option<V> {
        let hash = FxBuildHasher.hash_one(key);
        self.shelf(hash).sums.get(&hash).filter(|stored| *stored.key == *key).map(|stored| stored.value.clone())
    }

    /// `ticks` is what it took to find, and `bytes` what the value holds.
    pub(super) fn put(&self, key: &[u64], value: V, ticks: u64, bytes: usize) {
        let (hash, bytes) = (FxBuildHasher.hash_one(key), bytes + size_of_val(key) + BYTES_PER_SUM);
        let (stored, mut shelf) = (Stored { key: key.into(), value, ticks, bytes }, self.shelf(hash));
        if shelf.sums.insert(hash, stored).is_none() {
            shelf.bytes += bytes;
        }
        if shelf.bytes > self.room_of_shelf {
            let mut efforts: Vec<u64> = shelf.sums.values().map(|stored| stored.ticks).collect();
            efforts.sort_unstable();
            shelf.sums.retain(|_, stored| stored.ticks > efforts[efforts.len() / 2]);
            shelf.bytes = shelf.sums.values().map(|stored| stored.bytes).sum();
        }
    }
}
