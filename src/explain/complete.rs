//! The missing edges, and the dead state that takes them.

use super::board::{self, Board, Lesson};
use super::{Item, Mark, text};
use crate::automata::complete::Record;

pub fn explain(record: &Record, board: &Board<'_>) -> Lesson {
    let title = text!("Completing the DFA");
    let (old, new) = (&record.input, &record.result);
    let Some(dead) = record.dead else {
        return Lesson {
            title,
            method: Vec::new(),
            items: vec![Item::Paragraph(text!(
                "Every state already has an edge on every symbol, so nothing is added."
            ))],
        };
    };
    let lacking = old
        .states()
        .filter(|&q| old.edges(q).count() < old.alphabet().len());
    let items = vec![
        Item::Paragraph(text!(
            "A word that needs a missing edge is rejected. A new state, @, says so outright: it takes every missing edge, \
             never lets go, and does not accept. Here edges are missing from @.",
            new.name(dead),
            board::state_series(old, lacking)
        )),
        board.machine(
            new,
            "m",
            text!("The complete DFA. What was added is marked."),
            |diagram| {
                diagram.mark_states(Mark::New, |q| q == dead);
                diagram.mark_edges(Mark::New, |_, q| q == dead);
            },
        ),
    ];
    Lesson {
        title,
        method: Vec::new(),
        items,
    }
}
