//! The lessons on regular languages, at the same paths as their constructions in `theory`.
//!
//! `automaton`, `diagram`, `gnfa`, `ranges` and `regex` are shared by the lessons: they turn machines
//! and expressions into figures, tables and formulas.

pub mod automaton;
pub mod closure;
mod diagram;
pub mod expressions;
pub mod gnfa;
pub mod languages;
pub mod machines;
pub mod ranges;
pub mod regex;
