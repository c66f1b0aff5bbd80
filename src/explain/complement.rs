//! The lesson on complement.

use super::board::{Board, Lesson, state_series};
use super::{Item, Mark, math, text};
use crate::automata::complement::Record;

pub fn explain(Record { input, result }: &Record, board: &Board<'_>) -> Lesson {
    let caption = text!("The complement. States that now accept are marked.");
    let method = vec![
        Item::Paragraph(text!(
            "A complete DFA ends in exactly one state on each word. So to accept just the words \
             that it rejected, keep every edge and swap accepting with rejecting states."
        )),
        Item::Display(math!("¬L = Σ* \\ L ~`is accepted with`~ F' = Q \\ F")),
    ];
    let items = vec![
        Item::Paragraph(text!(
            "Accepting before: @. Accepting now: @.",
            state_series(input, input.accepting()),
            state_series(result, result.accepting()),
        )),
        board.machine(result, "not", caption, |diagram| {
            diagram.mark_states(Mark::New, |q| result.is_accepting(q));
        }),
    ];
    Lesson {
        title: text!("Complement"),
        method,
        items,
    }
}
