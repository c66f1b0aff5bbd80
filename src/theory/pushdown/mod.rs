//! Pushdown automata, and the constructions on them.
//!
//! One type serves every textbook: a move pops a string and pushes a string, either of which may be
//! empty, and acceptance is by final state, by empty stack or by both. Stacks have their top at the
//! left. Questions about the language go through the machine's grammar, so they are exact even where
//! ε-moves can push for ever.

pub mod accept_by;
pub mod intersect;
#[cfg(test)]
mod tests;
pub mod to_grammar;
pub mod to_pda;
pub mod trace;

use super::control::{Control, Move};
use super::{Alphabet, Label, Letter, Word};

#[derive(Clone, Debug)]
pub struct Pda {
    pub control: Control<Action>,
    pub alphabet: Alphabet,
    /// The stack alphabet.
    pub symbols: Alphabet,
    /// What the stack holds at first.
    pub stack: Word,
    pub by: Acceptance,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    pub reads: Label,
    pub pops: Word,
    pub pushes: Word,
}

impl Action {
    /// A move that reads nothing.
    pub fn silent(pops: &[Letter], pushes: &[Letter]) -> Self {
        Self {
            reads: None,
            pops: pops.to_vec(),
            pushes: pushes.to_vec(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Acceptance {
    #[default]
    Final,
    Empty,
    Both,
}

impl Acceptance {
    pub const NAMED: [(&str, Self); 3] = [
        ("final", Self::Final),
        ("empty", Self::Empty),
        ("both", Self::Both),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

impl Pda {
    /// The same machine over an alphabet that includes its own.
    pub fn over(&self, alphabet: &Alphabet) -> Self {
        let mut pda = Self {
            alphabet: alphabet.clone(),
            ..self.clone()
        };
        for Move { action, .. } in &mut pda.control.moves {
            action.reads = action
                .reads
                .and_then(|a| alphabet.letter(self.alphabet.symbol(a)));
        }
        pda
    }

    /// Adds the first of `names` that is not a stack symbol yet, or else the last with primes.
    pub fn fresh_symbol(&mut self, names: &[&str]) -> Letter {
        let unused = names
            .iter()
            .find(|name| self.symbols.letter(name).is_none());
        let stem = unused.unwrap_or(&names[names.len() - 1]);
        self.symbols = self.symbols.with(self.symbols.fresh_symbol(stem));
        Letter::new(self.symbols.len() - 1)
    }

    /// Two moves that could both be made in some configuration.
    pub fn clash(&self) -> Option<[&Move<Action>; 2]> {
        self.control.clash(|a, b| {
            let same_input = a.reads.is_none() || b.reads.is_none() || a.reads == b.reads;
            same_input && (a.pops.starts_with(&b.pops) || b.pops.starts_with(&a.pops))
        })
    }

    /// A move as an author would type it.
    pub fn spell_move(&self, Move { from, action, to }: &Move<Action>) -> String {
        let reads = self.alphabet.spell(action.reads.as_slice());
        let (pops, pushes) = (
            self.symbols.spell(&action.pops),
            self.symbols.spell(&action.pushes),
        );
        format!(
            "{} -{reads}, {pops}/{pushes}-> {}",
            self.control.name(*from),
            self.control.name(*to)
        )
    }
}
