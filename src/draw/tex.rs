//! Formulas and authors' text as TeX that pdflatex takes, with `amsmath`, `amssymb` and T1 fonts.

use crate::explain::Formula;
use crate::source::Notation;

/// For math mode, without the dollars.
pub fn formula(_formula: &Formula, _notation: &Notation) -> String {
    todo!()
}

/// Any text, for text mode.
pub fn text(_text: &str) -> String {
    todo!()
}
