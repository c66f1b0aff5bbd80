//! ε-closures, taken millions of times over.

use super::sets::{Bitmap, Block, Sets};
use crate::automata::{Automaton, State};

/// A closure up to this size is stored. Storing larger ones could take quadratic room.
const STORED: usize = 64;

pub struct Closures<'a> {
    machine: &'a Automaton,
    /// For each state that an edge with a symbol enters, its closure; empty if it is not stored.
    stored: Sets,
    set: Bitmap,
    stack: Vec<State>,
}

impl<'a> Closures<'a> {
    pub fn new(machine: &'a Automaton) -> Self {
        let entered = machine
            .transitions()
            .filter_map(|(_, label, q)| label.map(|_| q));
        let entered = Bitmap::new(machine.size(), entered);
        let set = Bitmap::new(machine.size(), []);
        let mut closures = Self {
            machine,
            stored: Sets::default(),
            set,
            stack: Vec::new(),
        };
        let mut blocks: Vec<Block> = Vec::new();
        for q in machine.states() {
            let small = entered.contains(q) && closures.search(q, STORED);
            blocks.clear();
            closures.set.drain_into(&mut blocks);
            closures.stored.push(if small { &blocks } else { &[] });
        }
        closures
    }

    /// Puts E(`states`) in `out`, in place of what it held.
    #[inline]
    pub fn close(&mut self, states: &[State], out: &mut Vec<Block>) {
        for &q in states {
            match self.stored.get(q.index()) {
                [] => _ = self.search(q, usize::MAX),
                stored => stored.iter().for_each(|&block| self.set.add(block)),
            }
        }
        out.clear();
        self.set.drain_into(out);
    }

    /// Adds E(`from`) to the set, and says whether following `budget` edges was enough.
    fn search(&mut self, from: State, mut budget: usize) -> bool {
        self.stack.clear();
        self.stack.push(from);
        while let Some(q) = self.stack.pop() {
            if !self.set.contains(q) {
                self.set.insert(q);
                let next = self.machine.targets(q, None);
                let Some(left) = budget.checked_sub(next.len()) else {
                    return false;
                };
                budget = left;
                self.stack.extend(next);
            }
        }
        true
    }
}
