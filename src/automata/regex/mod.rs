//! Regular expressions: their structure, their notation and their laws.

mod node;

pub use node::{Kind, Regex};

use super::arithmetic::Bindings;
use super::{Alphabet, Automaton, Expression};
use crate::diagnostic::{Excerpt, Result};
use crate::limits::Limits;

/// What decides how a pattern is read.
#[derive(Clone, Copy)]
pub struct Syntax<'a> {
    /// The block's `alphabet`. A symbol outside it is an error.
    pub declared: Option<&'a Alphabet>,
    /// Further symbols that Σ stands for: in a claim, those of the machine that it is about.
    pub ambient: Option<&'a Alphabet>,
    /// Whether a lone `e` is the empty word, as under `lewis`.
    pub e_is_epsilon: bool,
    pub bindings: &'a Bindings,
    pub limits: &'a Limits,
}

pub fn parse(_pattern: &Excerpt, _syntax: Syntax<'_>) -> Result<Expression> {
    todo!()
}

/// The `pattern` of the JSON.
impl std::fmt::Display for Regex {
    fn fmt(&self, _f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        todo!()
    }
}

impl Expression {
    /// Some small machine for the language, with no work recorded: for claims.
    pub fn to_machine(&self, _limits: &Limits) -> Result<Automaton> {
        todo!()
    }
}
