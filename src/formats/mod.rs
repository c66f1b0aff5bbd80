//! Machines and expressions in JFLAP, DOT and YAML files.

mod draft;
mod label;
pub mod yaml;

use crate::automata::{Alphabet, Automaton, Value};
use crate::diagnostic::{Excerpt, Sink, SourceFile};
use crate::limits::Limits;

/// What a block says beside `file:`. The spans are in the block's page.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub alphabet: Option<Alphabet>,
    pub start: Option<Vec<Excerpt>>,
    pub accept: Option<Vec<Excerpt>>,
    /// Read JFLAP's labels as JFLAP does, not as their author meant them.
    pub literal: bool,
}

pub struct Imported {
    pub value: Value,
    /// Where the author put each state, in state order: points, with y growing downwards.
    pub positions: Option<Vec<(f64, f64)>>,
}

/// Reads a file in any of the formats. Faults in the file are located in it; faults in
/// `overrides` are left for the caller to locate.
pub fn read(
    _file: &SourceFile,
    _overrides: &Overrides,
    _limits: &Limits,
    _sink: &mut Sink,
) -> Option<Imported> {
    todo!()
}
