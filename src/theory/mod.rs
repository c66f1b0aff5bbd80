//! The mathematics: alphabets, machines, expressions and the constructions on them.
//!
//! Each family of languages has a folder, and each construction a file. A construction returns a
//! `Record` of its work, which holds its input and its result. The record is filled by the run that
//! finds the result, so the two cannot disagree, and it stops growing at what a page can show.
//! Nothing here knows of files, YAML or HTML.

mod alphabet;
pub mod arithmetic;
pub mod control;
pub mod epsilon;
pub mod grammar;
pub mod pushdown;
pub mod recognizer;
pub mod regular;
pub mod rng;
pub mod set;
pub mod transducer;
pub mod turing;
mod value;
pub mod word;

use alphabet::primed;
pub use alphabet::{Alphabet, Label, Letter, Symbol, Word};
pub use epsilon::Spelling;
pub use grammar::Grammar;
pub use pushdown::Pda;
pub use recognizer::Recognizer;
pub use regular::automaton::name::{Name, Names, Naming};
pub use regular::automaton::{Automaton, State};
pub use regular::regex::{Expression, Regex};
pub use set::Set;
pub use transducer::Transducer;
pub use turing::Turing;
pub use value::{Value, ValueKind};
