//! To be written.

use super::board::{Board, Lesson};
use crate::automata::cycle::Record;

pub fn explain(_record: &Record, _board: &Board<'_>) -> Lesson {
    todo!()
}
