//! Which states are dropped, and why.

use super::board::{self, Board, Lesson};
use super::{Item, Text, count, text};
use crate::automata::trim::Record;

pub fn explain(record: &Record, board: &Board<'_>) -> Lesson {
    let series = |states: &[crate::automata::State]| {
        board::state_series(&record.input, states.iter().copied())
    };
    let mut idea: Text = text!("A state matters only if some accepted word passes through it.");
    if !record.unreachable.is_empty() {
        idea = idea.then(text!(" No word reaches @.", series(&record.unreachable)));
    }
    if !record.dead.is_empty() {
        idea = idea.then(text!(
            " No accepting state can be reached from @.",
            series(&record.dead)
        ));
    }
    let items = match record.input.size() - record.result.size() {
        0 => vec![Item::Paragraph(
            idea.then(" Here there is nothing to drop."),
        )],
        dropped => vec![
            Item::Paragraph(idea.then(if dropped == 1 {
                " It goes, with its edges."
            } else {
                " They go, with their edges."
            })),
            board.machine(
                &record.result,
                "m",
                text!(
                    "The trimmed machine, with @.",
                    count(record.result.size(), "state")
                ),
                |_| {},
            ),
        ],
    };
    Lesson {
        title: text!("Trimming"),
        method: Vec::new(),
        items,
    }
}
