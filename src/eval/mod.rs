//! Runs the blocks of a page and checks their claims.

mod steps;

pub use steps::Work;

use crate::automata::Value;
use crate::diagnostic::{Excerpt, Result, Sink};
use crate::limits::Limits;
use crate::source::Page;

pub struct Evaluated;

/// Runs every block, those in solutions too. `variant` is 0 but for the sheets of `--variants`,
/// which count from 1. With an error in `sink`, the result must not be shown.
pub fn page(_page: &Page, _limits: &Limits, _variant: u64, _sink: &mut Sink) -> Evaluated {
    todo!()
}

/// The JSON of `statebook eval`.
pub fn json(_page: &Page, _evaluated: &Evaluated) -> serde_json::Value {
    todo!()
}
