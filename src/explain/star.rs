//! The lesson on the star of a machine.

use super::board::{Board, Lesson};
use super::gadget::{enclose, links};
use super::{Item, Mark, math, text};
use crate::automata::star::Record;

pub fn explain(record: &Record, board: &Board<'_>) -> Lesson {
    let Record {
        input,
        result,
        fresh,
        copy,
    } = record;
    let caption = text!("The star. The new state and edges are marked.");
    let figure = board.machine(result, "star", caption, |diagram| {
        let restarts = |q| copy.start(input).any(|start| start == q);
        enclose(diagram, *copy, math!("M"));
        diagram.mark_states(Mark::New, |q| q == *fresh);
        diagram.mark_edges(Mark::New, |p, q| result.is_accepting(p) && restarts(q));
    });
    let method = vec![Item::Display(math!(
        "L* = {x_1 x_2 … x_n : n ≥ 0 ~`and each`~ x_i ∈ L}"
    ))];
    let items = vec![
        Item::Paragraph(text!(
            "Whenever $M$ accepts, one piece may be over, so let it start again: that adds @.",
            links(result, copy.accepting(input), copy.start(input)),
        )),
        Item::Paragraph(text!(
            "For $n = 0$, add a fresh start state @ that accepts, and @. Making the old start \
             accept would not do: $M$ might come back to it in the middle of a piece.",
            result.name(*fresh),
            links(result, [*fresh], copy.start(input)),
        )),
        figure,
    ];
    Lesson {
        title: text!("Star"),
        method,
        items,
    }
}
