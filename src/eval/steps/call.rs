//! What a step is given: its options, and its input in the form that it asks for.

use crate::automata::{Alphabet, Automaton, Expression, Naming, State, Value, Word};
use crate::diagnostic::{Diagnostic, Excerpt, Result};
use crate::formats::yaml::Node;
use crate::limits::Limits;
use crate::source::Textbook;

/// A step reads all of its options first: one that it never asks for is reported as unknown.
/// An error with no span is placed at the step.
pub struct Call<'a> {
    pub limits: &'a Limits,
    pub textbook: Textbook,
}

impl<'a> Call<'a> {
    pub fn option(&mut self, _key: &'static str) -> Option<&'a Node> {
        todo!()
    }

    /// The option `key`, which may also stand bare after the step's name, as in `trace: [010, 11]`.
    pub fn main_option(&mut self, _key: &'static str) -> Option<&'a Node> {
        todo!()
    }

    /// Every option but `detail`, for a step whose keys are the author's, as in `map: {a: 01}`.
    pub fn entries(&mut self) -> Result<Vec<&'a (Excerpt, Node)>> {
        todo!()
    }

    pub fn choice<T: Copy>(
        &mut self,
        _key: &'static str,
        _choices: &[(&str, T)],
    ) -> Result<Option<T>> {
        todo!()
    }

    /// False when it is not given.
    pub fn flag(&mut self, _key: &'static str) -> Result<bool> {
        todo!()
    }

    /// The option `names`.
    pub fn naming(&mut self) -> Result<Naming> {
        todo!()
    }

    pub fn warn(&mut self, _warning: Diagnostic) {
        todo!()
    }

    /// The input as it is.
    pub fn value(&self) -> &Value {
        todo!()
    }

    /// The input as an expression. This and the next four insert implied steps as needed.
    pub fn expression(&mut self) -> Result<Expression> {
        todo!()
    }

    pub fn machine(&mut self) -> Result<Automaton> {
        todo!()
    }

    pub fn epsilon_free(&mut self) -> Result<Automaton> {
        todo!()
    }

    /// A DFA, which may be partial.
    pub fn dfa(&mut self) -> Result<Automaton> {
        todo!()
    }

    pub fn complete_dfa(&mut self) -> Result<Automaton> {
        todo!()
    }

    /// Both operands of a binary operator, over the union of their alphabets, each put in shape by
    /// `prepare`, such as [`Self::complete_dfa`].
    pub fn operands(
        &mut self,
        _prepare: fn(&mut Self) -> Result<Automaton>,
    ) -> Result<[Automaton; 2]> {
        todo!()
    }

    /// A word as an author types it. A symbol outside `alphabet` is an error.
    pub fn word(&self, _text: &Excerpt, _alphabet: &Alphabet) -> Result<Word> {
        todo!()
    }

    /// The state that an author names.
    pub fn state(&self, _text: &Excerpt, _machine: &Automaton) -> Result<State> {
        todo!()
    }
}
