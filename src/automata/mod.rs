//! Symbols, regexes, machines, and one file for each construction.
//!
//! A construction returns a record of its work that holds its result. The record is filled by the
//! run that finds the result, and stops growing past what a page can show.

mod alphabet;
pub mod arithmetic;
pub mod assembly;
mod automaton;
pub mod explore;
pub mod guess;
pub mod induction;
mod intern;
pub mod language;
mod name;
pub mod random;
mod reach;
pub mod regex;
pub mod rng;
#[cfg(test)]
pub mod testing;
pub mod tuples;
mod value;
pub mod walks;

pub mod affix;
pub mod arden;
pub mod complement;
pub mod complete;
pub mod concat;
pub mod cycle;
pub mod derivatives;
pub mod distinguish;
pub mod eliminate;
pub mod glushkov;
pub mod half;
pub mod inverse_map;
pub mod kleene;
pub mod map;
pub mod minimize;
pub mod partial_derivatives;
pub mod product;
pub mod remove_epsilon;
pub mod rename;
pub mod reverse;
pub mod simplify;
pub mod star;
pub mod subset;
pub mod thompson;
pub mod trace;
pub mod trim;
pub mod words;

pub use alphabet::{Alphabet, Label, Letter, Symbol, Word, spells_epsilon};
pub use automaton::{Automaton, State};
pub use name::{Name, Names, Naming};
pub use regex::Regex;
pub use value::{Expression, Value};
