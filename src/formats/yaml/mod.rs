//! YAML with spans, and machines written in it.

mod tree;

pub use tree::{Kind, Node};

use crate::automata::Automaton;
use crate::diagnostic::{Excerpt, Result, Sink, Span};
use crate::limits::Limits;

/// Reads the body of a block, or a whole file.
pub fn parse(_text: &Excerpt) -> Result<Node> {
    todo!()
}

/// The keys that describe a machine.
#[derive(Clone, Copy, Default)]
pub struct MachineKeys<'a> {
    /// Where to point when a key is missing.
    pub span: Span,
    pub alphabet: Option<&'a Node>,
    pub states: Option<&'a Node>,
    pub start: Option<&'a Node>,
    pub accept: Option<&'a Node>,
    pub transitions: Option<&'a Node>,
}

pub fn machine(_keys: MachineKeys<'_>, _limits: &Limits, _sink: &mut Sink) -> Option<Automaton> {
    todo!()
}
