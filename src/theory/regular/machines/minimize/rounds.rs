//! Partition refinement, in the same rounds that a student would work by hand.
//!
//! After round r, two states share a class when no word of length at most r distinguishes them.
//! Plain rounds are quadratic on a chain, and Hopcroft's algorithm is fast but has no rounds to
//! show. So when a class splits, all but its largest part count as *moved*, and the next round
//! needs to visit only the states with an edge to a moved state. A state moves at most log n times,
//! which gives Hopcroft's bound.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::theory::regular::automaton::intern::{BATCH, Interner, Rows};
use crate::theory::regular::automaton::reach::Predecessors;
use crate::theory::{Automaton, State};

/// The class of each state. The numbers are dense, but their order is arbitrary.
pub type Classes = Vec<u32>;

/// A round visits every state if at least one state in this many has just moved.
const SWEEP_RATIO: usize = 16;

/// Refines until no class splits. Calls `observe` with each round's classes and their count.
pub fn refine(dfa: &Automaton, mut observe: impl FnMut(&[u32], usize)) -> (Classes, usize) {
    let mut partition = Partition::by_acceptance(dfa);
    let sources: OnceCell<Predecessors> = OnceCell::new();
    let mut index: Option<Index> = None;
    let mut count = 0;
    while count < partition.sizes.len() {
        count = partition.sizes.len();
        observe(&partition.class, count);
        // When many states moved, a sequential pass is faster than following edges backwards.
        if count == dfa.size() {
            break;
        } else if partition.moved_states() * SWEEP_RATIO >= dfa.size() {
            partition.sweep();
            index = None;
        } else {
            let sources = sources.get_or_init(|| Predecessors::of(dfa));
            index
                .get_or_insert_with(|| Index::new(&partition))
                .round(&mut partition, sources);
        }
    }
    (partition.class, count)
}

struct Partition<'a> {
    table: &'a [State],
    width: usize,
    class: Classes,
    sizes: Vec<u32>,
    /// The classes that the last round split off: all but the largest part of each old class.
    moved: Vec<u32>,
}

impl<'a> Partition<'a> {
    fn by_acceptance(dfa: &'a Automaton) -> Self {
        let accepting = dfa.accepting().count();
        let majority = accepting * 2 > dfa.size();
        let minority = accepting.min(dfa.size() - accepting);
        let sizes = [dfa.size() - minority, minority].map(|size| size as u32);
        Self {
            table: dfa.all_targets(),
            width: dfa.alphabet().len(),
            class: dfa
                .states()
                .map(|q| u32::from(dfa.is_accepting(q) != majority))
                .collect(),
            sizes: sizes.into_iter().filter(|&size| size > 0).collect(),
            moved: if minority > 0 { vec![1] } else { Vec::new() },
        }
    }

    fn moved_states(&self) -> usize {
        self.moved
            .iter()
            .map(|&class| self.sizes[class as usize] as usize)
            .sum()
    }

    /// The class that each symbol leads to.
    #[inline]
    fn signature(&self, q: State) -> impl Iterator<Item = u32> {
        self.table[q.index() * self.width..][..self.width]
            .iter()
            .map(|next| self.class[next.index()])
    }

    /// Numbers the parts that the classes split into. Returns the part of each state, and the class
    /// that each part comes from.
    fn parts(&self) -> (Classes, Vec<u32>) {
        let size = self.class.len();
        let mut part_of: Classes = Vec::with_capacity(size);
        let mut parts: Interner<u32> = Interner::with_capacity(self.sizes.len() + self.moved.len());
        let mut batch: Rows<u32> = Rows::default();
        for first in (0..size).step_by(BATCH) {
            for q in first..size.min(first + BATCH) {
                batch.push(std::iter::once(self.class[q]).chain(self.signature(State::new(q))));
            }
            parts.intern_batch(&mut batch, |part| part_of.push(part as u32));
        }
        let parts = parts.into_rows();
        let origins = (0..parts.count()).map(|part| parts.get(part)[0]);
        (part_of, origins.collect())
    }

    /// The same, and much faster, if a signature fits one word at `bits` for each class.
    fn packed_parts(&self, bits: u32) -> (Classes, Vec<u32>) {
        const FREE: u64 = u64::MAX;
        // Most classes split in two at most, so the signatures of two parts are kept with the class.
        let mut first_two = vec![([FREE; 2], [0u32; 2]); self.sizes.len()];
        let mut others: FxHashMap<(u32, u64), u32> = FxHashMap::default();
        let mut origins: Vec<u32> = Vec::new();
        let mut part_of: Classes = Vec::with_capacity(self.class.len());
        for (q, &class) in self.class.iter().enumerate() {
            let signature = self.signature(State::new(q));
            let key = signature.fold(0, |key, next| key << bits | u64::from(next));
            let mut add = || {
                origins.push(class);
                origins.len() as u32 - 1
            };
            let (keys, parts) = &mut first_two[class as usize];
            let at = usize::from((keys[0] != key) & (keys[0] != FREE));
            if keys[at] == FREE {
                (keys[at], parts[at]) = (key, add());
            }
            part_of.push(match keys[at] == key {
                true => parts[at],
                false => *others.entry((class, key)).or_insert_with(add),
            });
        }
        (part_of, origins)
    }

    /// One round over every state.
    fn sweep(&mut self) {
        let bits = usize::BITS - self.sizes.len().leading_zeros();
        let (class, origins) = match self.width.saturating_mul(bits as usize) {
            ..64 => self.packed_parts(bits),
            _ => self.parts(),
        };
        let mut sizes: Vec<u32> = vec![0; origins.len()];
        class.iter().for_each(|&part| sizes[part as usize] += 1);
        let old = |part: u32| origins[part as usize] as usize;
        let mut largest: Vec<(u32, u32)> = vec![(0, 0); self.sizes.len()];
        for (part, &size) in (0..).zip(&sizes) {
            largest[old(part)] = largest[old(part)].max((size, part));
        }
        self.moved = (0..sizes.len() as u32)
            .filter(|&part| largest[old(part)].1 != part)
            .collect();
        (self.class, self.sizes) = (class, sizes);
    }
}

/// The bookkeeping that lets a round visit only the states that it can affect.
#[derive(Default)]
struct Index {
    /// The states, grouped by class. Those to visit are swapped to the front of their class.
    order: Vec<State>,
    /// For each state, its index in `order`.
    position: Vec<u32>,
    /// For each class, where it begins in `order`.
    first: Vec<u32>,
    /// For each class, how many of its states are to be visited.
    touched: Vec<u32>,
    /// The states that have just moved, the classes with a state to visit, and the ranges of `order`
    /// that become new classes. A chain has a round for each state, so these lists are reused.
    moved: Vec<State>,
    classes: Vec<usize>,
    leaving: Vec<Range<usize>>,
}

impl Index {
    fn new(partition: &Partition<'_>) -> Self {
        let ends = partition.sizes.iter().scan(0, |end, size| {
            *end += size;
            Some(*end)
        });
        let mut first: Vec<u32> = ends.collect();
        let mut order = vec![State::default(); partition.class.len()];
        let position = (0..partition.class.len()).map(State::new).map(|q| {
            let next = &mut first[partition.class[q.index()] as usize];
            *next -= 1;
            order[*next as usize] = q;
            *next
        });
        let position: Vec<u32> = position.collect();
        Self {
            order,
            position,
            touched: vec![0; first.len()],
            first,
            ..Self::default()
        }
    }

    fn round(&mut self, partition: &mut Partition<'_>, sources: &Predecessors) {
        // Split every class before renumbering, so that all signatures use the last round's
        // classes.
        self.touch(partition, sources);
        while let Some(class) = self.classes.pop() {
            self.split(class, partition);
        }
        partition.moved.clear();
        while let Some(part) = self.leaving.pop() {
            for &q in &self.order[part.clone()] {
                partition.class[q.index()] = partition.sizes.len() as u32;
            }
            partition.moved.push(partition.sizes.len() as u32);
            partition.sizes.push(part.len() as u32);
            self.first.push(part.start as u32);
            self.touched.push(0);
        }
    }

    /// Brings each state with an edge to a moved state to the front of its class, and lists those
    /// classes.
    fn touch(&mut self, partition: &Partition<'_>, sources: &Predecessors) {
        let members = |&class: &u32| {
            &self.order[self.first[class as usize] as usize..]
                [..partition.sizes[class as usize] as usize]
        };
        self.moved.clear();
        for class in &partition.moved {
            self.moved.extend_from_slice(members(class));
        }
        for &p in self.moved.iter().flat_map(|&q| sources.get(q)) {
            let class = partition.class[p.index()] as usize;
            let (from, to) = (
                self.position[p.index()],
                self.first[class] + self.touched[class],
            );
            if from >= to && partition.sizes[class] > 1 {
                self.classes
                    .extend((self.touched[class] == 0).then_some(class));
                self.touched[class] += 1;
                self.order.swap(from as usize, to as usize);
                self.position[self.order[from as usize].index()] = from;
                self.position[p.index()] = to;
            }
        }
    }

    /// Splits a class by signature. Its largest part keeps its number, and the rest are `leaving`.
    fn split(&mut self, class: usize, partition: &mut Partition<'_>) {
        let first = self.first[class] as usize;
        let end = first + partition.sizes[class] as usize;
        let touched = &mut self.order[first..][..std::mem::take(&mut self.touched[class]) as usize];
        touched.sort_unstable_by(|&p, &q| partition.signature(p).cmp(partition.signature(q)));
        for (at, q) in touched.iter().enumerate() {
            self.position[q.index()] = (first + at) as u32;
        }
        let mut largest = first + touched.len()..end;
        let mut start = first;
        for alike in touched.chunk_by(|&p, &q| partition.signature(p).eq(partition.signature(q))) {
            let mut part = start..start + alike.len();
            start = part.end;
            if part.len() > largest.len() {
                std::mem::swap(&mut part, &mut largest);
            }
            self.leaving.extend((!part.is_empty()).then_some(part));
        }
        self.first[class] = largest.start as u32;
        partition.sizes[class] = largest.len() as u32;
    }
}
