//! Interns slices, numbering them in the order first seen. Used for subsets, signatures and
//! the names of states.
//!
//! With a million rows, nearly all the time goes on cache misses, three for each lookup: the slot,
//! the row's bounds and its items. So rows are interned in batches, and each of the three reads is
//! first made for the whole batch, which lets the processor overlap them. A library hash table does
//! not expose its slots for such prefetching.

use std::hash::{BuildHasher, Hash};
use std::hint::black_box;

use rustc_hash::FxBuildHasher;

/// The approximate number of rows in a batch: few enough that prefetched data stays in the cache.
pub const BATCH: usize = 256;

/// Variable-length rows, stored end to end in one vector.
#[derive(Debug)]
pub struct Rows<T> {
    items: Vec<T>,
    bounds: Vec<u32>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            bounds: vec![0],
        }
    }
}

impl<T> Rows<T> {
    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The total length of all rows.
    pub fn total_len(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn get(&self, row: usize) -> &[T] {
        &self.items[self.bounds[row] as usize..self.bounds[row + 1] as usize]
    }

    #[inline]
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.bounds.push(self.items.len() as u32);
    }

    pub fn clear(&mut self) {
        self.items.clear();
        self.bounds.truncate(1);
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    hash: u32,
    /// The row's index plus one, or 0 in a free slot.
    row: u32,
}

pub struct Interner<T> {
    rows: Rows<T>,
    /// An open-addressing table, indexed by the high bits of the hash so that rehashing writes
    /// sequentially.
    slots: Vec<Slot>,
    hashes: Vec<u32>,
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn with_capacity(count: usize) -> Self {
        Self {
            rows: Rows::default(),
            slots: vec![Slot::default(); slots_for(count)],
            hashes: Vec::new(),
        }
    }

    pub fn rows(&self) -> &Rows<T> {
        &self.rows
    }

    pub fn into_rows(self) -> Rows<T> {
        self.rows
    }

    pub fn find(&self, row: &[T]) -> Option<usize> {
        (self.slots[self.slot_of(hash(row), row)].row as usize).checked_sub(1)
    }

    /// Interns each row of `batch` in order, calls `found` with its index, and clears the batch.
    pub fn intern_batch(&mut self, batch: &mut Rows<T>, mut found: impl FnMut(usize)) {
        const CACHED_SLOTS: usize = 1 << 14;
        self.reserve(self.rows.count() + batch.count());
        self.hashes.clear();
        self.hashes
            .extend((0..batch.count()).map(|row| hash(batch.get(row))));
        if self.slots.len() > CACHED_SLOTS {
            self.prefetch();
        }
        for row in 0..batch.count() {
            found(self.find_or_add(self.hashes[row], batch.get(row)));
        }
        batch.clear();
    }

    fn prefetch(&self) {
        let slot = |&hash: &u32| self.slots[self.home_slot(hash)];
        // On a hash mismatch, read row 0, which is already cached. That is cheaper than a branch.
        let likely =
            |hash: &u32| slot(hash).row.saturating_sub(1) * u32::from(slot(hash).hash == *hash);
        let start = |hash: &u32| self.rows.bounds[likely(hash) as usize];
        black_box(self.hashes.iter().fold(0, |sum, hash| sum ^ slot(hash).row));
        black_box(self.hashes.iter().fold(0, |sum, hash| sum ^ start(hash)));
        for hash in &self.hashes {
            black_box(self.rows.items.get(start(hash) as usize).copied());
        }
    }

    #[inline]
    fn home_slot(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Linear probing: the first slot from `hash`'s home slot that is free or that `matches`.
    #[inline]
    fn probe(&self, hash: u32, matches: impl Fn(Slot) -> bool) -> usize {
        let mut at = self.home_slot(hash);
        while self.slots[at].row != 0 && !matches(self.slots[at]) {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    #[inline]
    fn slot_of(&self, hash: u32, row: &[T]) -> usize {
        self.probe(hash, |slot| {
            slot.hash == hash && self.rows.get(slot.row as usize - 1).iter().eq(row)
        })
    }

    #[inline]
    fn find_or_add(&mut self, hash: u32, row: &[T]) -> usize {
        let at = self.slot_of(hash, row);
        if self.slots[at].row == 0 {
            self.rows.push(row.iter().copied());
            self.slots[at] = Slot {
                hash,
                row: self.rows.count() as u32,
            };
        }
        self.slots[at].row as usize - 1
    }

    fn reserve(&mut self, count: usize) {
        if slots_for(count) <= self.slots.len() {
            return;
        }
        let old = std::mem::replace(&mut self.slots, vec![Slot::default(); slots_for(count)]);
        for slot in old.into_iter().filter(|slot| slot.row != 0) {
            let at = self.probe(slot.hash, |_| false);
            self.slots[at] = slot;
        }
    }
}

#[inline]
fn hash<T: Hash>(row: &[T]) -> u32 {
    let hash = FxBuildHasher.hash_one(row);
    (hash.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

fn slots_for(count: usize) -> usize {
    (count + count / 2 + 1).next_power_of_two()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::theory::rng::Rng;

    #[test]
    fn equal_rows_share_a_number_and_new_ones_take_the_next() {
        let (mut rng, mut interner, mut batch) =
            (Rng::new(1), Interner::with_capacity(0), Rows::default());
        let mut numbers = BTreeMap::new();
        for _ in 0..400 {
            let mut expected = Vec::new();
            for _ in 0..rng.below(2 * BATCH) {
                let row: Vec<usize> = (0..rng.below(4)).map(|_| rng.below(40)).collect();
                let next = numbers.len();
                expected.push(*numbers.entry(row.clone()).or_insert(next));
                batch.push(row);
            }
            let mut found = Vec::new();
            interner.intern_batch(&mut batch, |number| found.push(number));
            assert_eq!(found, expected);
        }
        assert!(numbers.len() > 1 << 14);
        assert_eq!(interner.find(&[40]), None);
        assert!(
            numbers
                .iter()
                .all(|(row, &number)| interner.rows().get(number) == row
                    && interner.find(row) == Some(number))
        );
    }
}
