//! Everything computed that a page shows.

use std::collections::BTreeMap;

use super::{Figure, Item, Text};
use crate::automata::Automaton;
use crate::diagnostic::{Result, Span};
use crate::eval::Evaluated;
use crate::source::{Page, Solutions};

#[derive(Debug, Default)]
pub struct Explained {
    /// For each of [`Page::blocks`]. Empty for one that shows nothing or is not in the page's body.
    pub blocks: Vec<Vec<Item>>,
    /// The computed values in the prose, by their spans.
    pub values: BTreeMap<Span, Text>,
}

/// Explains the blocks in the body of `page`, from which hidden solutions have been taken.
pub fn page(_page: &Page, _evaluated: &Evaluated, _solutions: Solutions) -> Explained {
    todo!()
}

/// One machine on its own, with its states at `positions` (in grid units) if they are given.
pub fn machine_figure(_machine: &Automaton, _positions: Option<&[(f64, f64)]>) -> Figure {
    todo!()
}
