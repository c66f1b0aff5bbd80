//! Partition refinement in the rounds that a class would work by hand.
//!
//! After round r, two states share a class when no word of length at most r tells them apart.
//! Plain rounds are quadratic on a chain, and Hopcroft's method is fast but has no rounds to
//! show. So each round here looks only at states with an edge into a part that has just left
//! the largest part of its class. A state leaves at most log n times, which is Hopcroft's bound.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxHasher;

use crate::automata::reach::Predecessors;
use crate::automata::{Automaton, State};

/// The class of each state. The numbers are dense, and mean nothing more.
pub type Classes = Vec<u32>;

/// Refines until nothing splits, showing `observe` each round's classes and their count.
pub fn refine(dfa: &Automaton, mut observe: impl FnMut(&[u32], usize)) -> (Classes, usize) {
    let mut partition = Partition::by_acceptance(dfa);
    let mut index: Option<Index> = None;
    loop {
        observe(&partition.class, partition.sizes.len());
        // While much is moving, a pass over every state in order beats chasing edges backwards.
        if index.is_none() && partition.moved.len() * 8 >= dfa.size() {
            partition.sweep();
        } else {
            index
                .get_or_insert_with(|| Index::new(dfa, &partition))
                .round(&mut partition);
        }
        if partition.moved.is_empty() {
            return (partition.class, partition.sizes.len());
        }
    }
}

struct Partition<'a> {
    table: &'a [State],
    width: usize,
    class: Classes,
    sizes: Vec<u32>,
    /// The states that the last round put outside the largest part of their class.
    moved: Vec<State>,
}

impl<'a> Partition<'a> {
    fn by_acceptance(dfa: &'a Automaton) -> Self {
        let accepting = dfa.accepting().count();
        let majority = accepting * 2 > dfa.size();
        let moved: Vec<State> = dfa
            .states()
            .filter(|&q| dfa.is_accepting(q) != majority)
            .collect();
        let sizes = [dfa.size() - moved.len(), moved.len()];
        Self {
            table: dfa.all_targets(),
            width: dfa.alphabet().len(),
            class: dfa
                .states()
                .map(|q| u32::from(dfa.is_accepting(q) != majority))
                .collect(),
            sizes: sizes
                .into_iter()
                .filter(|&size| size > 0)
                .map(|size| size as u32)
                .collect(),
            moved,
        }
    }

    /// The class that each symbol leads to.
    #[inline]
    fn signature(&self, q: State) -> impl Iterator<Item = u32> {
        self.table[q.index() * self.width..][..self.width]
            .iter()
            .map(|next| self.class[next.index()])
    }

    #[inline]
    fn alike(&self, p: State, q: State) -> bool {
        self.class[p.index()] == self.class[q.index()] && self.signature(p).eq(self.signature(q))
    }

    #[inline]
    fn hash(&self, q: State) -> u32 {
        let mut hasher = FxHasher::default();
        self.class[q.index()].hash(&mut hasher);
        self.signature(q).for_each(|class| class.hash(&mut hasher));
        hasher.finish() as u32
    }

    /// One round over every state.
    fn sweep(&mut self) {
        let states = (0..self.class.len()).map(State::new);
        let spread = |hash: u32| u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut parts: HashTable<(u32, State)> = HashTable::with_capacity(self.sizes.len());
        let mut class: Classes = Vec::with_capacity(self.class.len());
        let mut sizes: Vec<u32> = Vec::new();
        for q in states.clone() {
            let mut part = sizes.len() as u32;
            if self.sizes[self.class[q.index()] as usize] > 1 {
                let hash = self.hash(q);
                let same = |&(other, first): &(u32, State)| other == hash && self.alike(first, q);
                match parts.entry(spread(hash), same, |entry| spread(entry.0)) {
                    Entry::Occupied(entry) => part = class[entry.get().1.index()],
                    Entry::Vacant(entry) => _ = entry.insert((hash, q)),
                }
            }
            sizes.resize(sizes.len().max(part as usize + 1), 0);
            sizes[part as usize] += 1;
            class.push(part);
        }
        let mut largest: Vec<(u32, u32)> = vec![(0, 0); self.sizes.len()];
        for (&old, &new) in self.class.iter().zip(&class) {
            largest[old as usize] = largest[old as usize].max((sizes[new as usize], new));
        }
        self.moved = states
            .filter(|q| largest[self.class[q.index()] as usize].1 != class[q.index()])
            .collect();
        (self.class, self.sizes) = (class, sizes);
    }
}

/// What it takes to visit only the states that a round can affect.
struct Index {
    sources: Predecessors,
    /// The states, class by class. Those to look at are swapped to the front of their class.
    order: Vec<State>,
    place: Vec<u32>,
    first: Vec<u32>,
    touched: Vec<u32>,
}

impl Index {
    fn new(dfa: &Automaton, partition: &Partition<'_>) -> Self {
        let ends = partition.sizes.iter().scan(0, |end, size| {
            *end += size;
            Some(*end)
        });
        let mut first: Vec<u32> = ends.collect();
        let mut order = vec![State::default(); dfa.size()];
        let place = dfa.states().map(|q| {
            let next = &mut first[partition.class[q.index()] as usize];
            *next -= 1;
            order[*next as usize] = q;
            *next
        });
        let place: Vec<u32> = place.collect();
        Self {
            sources: Predecessors::of(dfa),
            order,
            place,
            touched: vec![0; first.len()],
            first,
        }
    }

    fn round(&mut self, partition: &mut Partition<'_>) {
        // Every class is cut before any state is renumbered, so that all see the last round's classes.
        let mut leaving: Vec<Range<usize>> = Vec::new();
        for class in self.touch(partition) {
            self.cut(class, partition, &mut leaving);
        }
        partition.moved.clear();
        for part in leaving {
            for &q in &self.order[part.clone()] {
                partition.class[q.index()] = partition.sizes.len() as u32;
                partition.moved.push(q);
            }
            partition.sizes.push(part.len() as u32);
            self.first.push(part.start as u32);
            self.touched.push(0);
        }
    }

    /// Brings each state with an edge to a moved state to the front of its class, and lists those classes.
    fn touch(&mut self, partition: &Partition<'_>) -> Vec<usize> {
        let mut classes: Vec<usize> = Vec::new();
        for &p in partition.moved.iter().flat_map(|&q| self.sources.get(q)) {
            let class = partition.class[p.index()] as usize;
            let (from, to) = (
                self.place[p.index()],
                self.first[class] + self.touched[class],
            );
            if from >= to && partition.sizes[class] > 1 {
                classes.extend((self.touched[class] == 0).then_some(class));
                self.touched[class] += 1;
                self.order.swap(from as usize, to as usize);
                self.place[self.order[from as usize].index()] = from;
                self.place[p.index()] = to;
            }
        }
        classes
    }

    /// Splits a class by signature. Its largest part keeps its number, and the rest are `leaving`.
    fn cut(
        &mut self,
        class: usize,
        partition: &mut Partition<'_>,
        leaving: &mut Vec<Range<usize>>,
    ) {
        let first = self.first[class] as usize;
        let end = first + partition.sizes[class] as usize;
        let touched = &mut self.order[first..][..std::mem::take(&mut self.touched[class]) as usize];
        touched.sort_unstable_by(|&p, &q| partition.signature(p).cmp(partition.signature(q)));
        for (at, q) in touched.iter().enumerate() {
            self.place[q.index()] = (first + at) as u32;
        }
        let mut largest = first + touched.len()..end;
        let mut start = first;
        for alike in touched.chunk_by(|&p, &q| partition.alike(p, q)) {
            let mut part = start..start + alike.len();
            start = part.end;
            if part.len() > largest.len() {
                std::mem::swap(&mut part, &mut largest);
            }
            leaving.extend((!part.is_empty()).then_some(part));
        }
        self.first[class] = largest.start as u32;
        partition.sizes[class] = largest.len() as u32;
    }
}
