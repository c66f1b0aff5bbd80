//! The lesson on reversal.

use super::board::{Board, Lesson, state_series};
use super::gadget::links;
use super::induction::Function;
use super::{Item, Mark, math, text};
use crate::automata::induction::Induction;
use crate::automata::reverse::{Record, Turned};

pub fn explain(record: &Record, board: &Board<'_>) -> Lesson {
    let method = vec![Item::Display(math!(
        "`rev`(L) = {a_n … a_2 a_1 : a_1 a_2 … a_n ∈ L}"
    ))];
    let items = match record {
        Record::Machine(turned) => on_machine(turned, board),
        Record::Expression(induction) => on_expression(induction),
    };
    Lesson {
        title: text!("Reversal"),
        method,
        items,
    }
}

fn on_machine(turned: &Turned, board: &Board<'_>) -> Vec<Item> {
    let Turned {
        input,
        result,
        fresh,
        copy,
    } = turned;
    let caption = text!("The reversed machine. The new state and edges are marked.");
    vec![
        Item::Paragraph(text!(
            "A word is accepted along a path from the start to an accepting state. Walked \
             backwards, that path spells the word backwards. So turn every edge round."
        )),
        Item::Display(math!("p ∈ δ'(q,a) ⇔ q ∈ δ(p,a)")),
        Item::Paragraph(text!(
            "The walk may begin at any state that used to accept, so add a fresh start state @ \
             and @. It must end where the old machine started, so nothing accepts but @.",
            result.name(*fresh),
            links(result, [*fresh], copy.accepting(input)),
            state_series(result, result.accepting()),
        )),
        board.machine(result, "rev", caption, |diagram| {
            diagram.mark_states(Mark::New, |q| q == *fresh);
            diagram.mark_edges(Mark::New, |p, _| p == *fresh);
        }),
    ]
}

fn on_expression(induction: &Induction) -> Vec<Item> {
    let function = Function {
        name: math!("`rev`"),
        on_symbol: math!("a"),
        swaps: true,
    };
    let mut items = vec![Item::Paragraph(text!(
        "Read backwards, $xy$ is $y$ backwards and then $x$ backwards. So the factors of each \
         concatenation change places, and every other operator stays as it is."
    ))];
    items.extend(function.work(induction));
    items
}
