//! Numbers the names of states: first those listed in `states`, and then the others as they are met.

use super::raw::RawMachine;
use crate::theory::State;
use crate::theory::regular::automaton::intern::{BATCH, Interner, Rows};

pub struct Numbering {
    names: Interner<u8>,
    /// The state of each of [`RawMachine::mentions`].
    pub mentioned: Vec<State>,
}

impl Numbering {
    pub fn of(raw: &RawMachine) -> Self {
        let listed = raw.states.as_deref().unwrap_or_default();
        let mut names = Interner::with_capacity(listed.len());
        let (mut batch, mut mentioned) = (Rows::default(), Vec::new());
        let mut number = |batch: &mut Rows<u8>| {
            names.intern_batch(batch, |number| mentioned.push(State::new(number)));
        };
        for name in listed.iter().chain(raw.mentions()) {
            batch.push(name.as_str().bytes());
            if batch.count() == BATCH {
                number(&mut batch);
            }
        }
        number(&mut batch);
        mentioned.drain(..listed.len());
        Self { names, mentioned }
    }

    pub fn count(&self) -> usize {
        self.names.rows().count()
    }

    pub fn get(&self, name: &str) -> Option<State> {
        self.names.find(name.as_bytes()).map(State::new)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.get(name).is_some()
    }
}
