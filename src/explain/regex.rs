//! A regex as a formula.

use super::Formula;
use crate::automata::Regex;

impl From<&Regex> for Formula {
    fn from(_regex: &Regex) -> Self {
        todo!()
    }
}
