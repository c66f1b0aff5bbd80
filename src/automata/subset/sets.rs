//! Sets of states, packed so that a million of them are small and quick to compare.
//!
//! A set is the non-empty 32-state blocks of its bitmap. A whole bitmap is too large for a long
//! chain, and a list of states too slow for a dense set; this serves both.

use std::hash::BuildHasher;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxBuildHasher;

use crate::automata::State;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Block(u64);

impl Block {
    fn new(index: usize, bits: u32) -> Self {
        Self((index as u64) << 32 | u64::from(bits))
    }

    fn index(self) -> usize {
        (self.0 >> 32) as usize
    }

    fn bits(self) -> u32 {
        self.0 as u32
    }

    pub fn states(self) -> impl Iterator<Item = State> {
        let mut bits = self.bits();
        std::iter::from_fn(move || {
            let bit = (bits != 0).then(|| bits.trailing_zeros())?;
            bits &= bits - 1;
            Some(State::new(self.index() * 32 + bit as usize))
        })
    }
}

/// A set being put together. Emptying it costs only as much as it holds.
pub struct Bitmap {
    words: Vec<u32>,
    used: Vec<usize>,
}

impl Bitmap {
    pub fn new(size: usize, states: impl IntoIterator<Item = State>) -> Self {
        let mut bitmap = Self {
            words: vec![0; size.div_ceil(32)],
            used: Vec::new(),
        };
        states.into_iter().for_each(|q| bitmap.insert(q));
        bitmap
    }

    #[inline]
    pub fn contains(&self, q: State) -> bool {
        self.words[q.index() / 32] >> (q.index() % 32) & 1 == 1
    }

    #[inline]
    pub fn insert(&mut self, q: State) {
        self.add(Block::new(q.index() / 32, 1 << (q.index() % 32)));
    }

    #[inline]
    pub fn add(&mut self, block: Block) {
        let word = &mut self.words[block.index()];
        if *word == 0 {
            self.used.push(block.index());
        }
        *word |= block.bits();
    }

    /// The part of `block` that is in this set.
    #[inline]
    pub fn within(&self, block: Block) -> Block {
        Block::new(block.index(), block.bits() & self.words[block.index()])
    }

    pub fn meets(&self, set: &[Block]) -> bool {
        set.iter().any(|&block| self.within(block).bits() != 0)
    }

    /// Moves the set to the end of `out`.
    #[inline]
    pub fn drain_into(&mut self, out: &mut Vec<Block>) {
        self.used.sort_unstable();
        out.extend(
            self.used
                .drain(..)
                .map(|index| Block::new(index, std::mem::take(&mut self.words[index]))),
        );
    }
}

/// Sets laid end to end.
#[derive(Debug)]
pub struct Sets {
    blocks: Vec<Block>,
    bounds: Vec<u32>,
}

impl Default for Sets {
    fn default() -> Self {
        Self {
            blocks: Vec::new(),
            bounds: vec![0],
        }
    }
}

impl Sets {
    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The room that they take, in blocks.
    pub fn volume(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[Block] {
        &self.blocks[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    pub fn members(&self, index: usize) -> impl Iterator<Item = State> {
        self.get(index).iter().flat_map(|block| block.states())
    }

    pub fn push(&mut self, set: &[Block]) {
        self.blocks.extend_from_slice(set);
        self.bounds.push(self.blocks.len() as u32);
    }
}

/// Numbers each distinct set in the order first seen.
#[derive(Default)]
pub struct Interner {
    pub sets: Sets,
    /// Each entry keeps its hash, so that growing the table reads no set.
    table: HashTable<(u32, State)>,
}

impl Interner {
    #[inline]
    pub fn intern(&mut self, set: &[Block]) -> State {
        let hash = FxBuildHasher.hash_one(set) as u32;
        let spread = |hash: u32| u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let same = |&(other, q): &(u32, State)| other == hash && self.sets.get(q.index()) == set;
        match self
            .table
            .entry(spread(hash), same, |entry| spread(entry.0))
        {
            Entry::Occupied(entry) => entry.get().1,
            Entry::Vacant(entry) => {
                let q = State::new(self.sets.count());
                entry.insert((hash, q));
                self.sets.push(set);
                q
            }
        }
    }
}
