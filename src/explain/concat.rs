//! The lesson on the concatenation of two machines.

use super::board::{Board, Lesson};
use super::gadget::{enclose, links};
use super::{Item, Mark, math, text};
use crate::automata::concat::{Record, Renaming};

pub fn explain(record: &Record, board: &Board<'_>) -> Lesson {
    let (result, [first, second], [left, right]) =
        (&record.result, &record.operands, record.copies);
    let method = vec![Item::Display(math!(
        "L_1 · L_2 = {xy : x ∈ L_1 ~`and`~ y ∈ L_2}"
    ))];
    let mut items = vec![Item::Paragraph(text!(
        "The machine cannot see where $x$ ends, so it guesses: whenever $M_1$ accepts, it may \
             cross to the start of $M_2$. That adds @. It starts where $M_1$ does, and accepts \
             only where $M_2$ does.",
        links(result, left.accepting(first), right.start(second)),
    ))];
    items.extend(renaming_note(record.renaming));
    let caption = text!("The concatenation. The new edges are marked.");
    items.push(board.machine(result, "cat", caption, |diagram| {
        enclose(diagram, left, math!("M_1"));
        enclose(diagram, right, math!("M_2"));
        diagram.mark_edges(Mark::New, |p, q| left.contains(p) && right.contains(q));
    }));
    Lesson {
        title: text!("Concatenation"),
        method,
        items,
    }
}

fn renaming_note(renaming: Renaming) -> Option<Item> {
    let remedy = match renaming {
        Renaming::Needless => return None,
        Renaming::Primes(_) => text!("the states of $M_2$ are primed"),
        Renaming::Tags => text!("each state is paired with the number of its machine"),
    };
    Some(Item::Note(text!(
        "The two machines share a state's name, so @.",
        remedy
    )))
}
