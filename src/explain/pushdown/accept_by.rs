//! The lesson on changing how a PDA accepts.

use super::machine::{acceptance, depiction_with_new, stack};
use crate::doc::{Element, Text, text};
use crate::explain::control::state;
use crate::explain::{FigureBuilder, Lesson};
use crate::theory::pushdown::Acceptance;
use crate::theory::pushdown::accept_by::Record;

pub fn explain(
    Record {
        input,
        bottom,
        last,
        result,
    }: &Record,
    builder: &FigureBuilder<'_>,
) -> Lesson {
    let title = text!("Accepting by @", acceptance(result.by));
    let (Some((bottom, is_new)), Some(last)) = (*bottom, *last) else {
        let why = text!(
            "The machine accepts by @ already, so nothing changes.",
            acceptance(result.by)
        );
        return Lesson::unchanged(title, why);
    };
    let method = vec![Element::Paragraph(match input.by {
        Acceptance::Final => text!(
            "From an accepting state, let the machine empty its stack. A mark at the bottom keeps the stack from becoming empty in any other way."
        ),
        Acceptance::Empty | Acceptance::Both => text!(
            "Put a mark under the stack. It comes to the top exactly when the old stack is empty, so a move can test for that."
        ),
    })];
    let (mark, last) = (stack(result, &[bottom]), state(&result.control, last));
    let marking = match is_new {
        false => text!(
            "Every move that pops @ puts it back, so it serves as the mark.",
            mark
        ),
        true if input.stack.is_empty() => text!("The stack now starts as the mark @.", mark),
        true => text!(
            "The stack now starts as the mark @, and a new start state @ pushes @ onto it.",
            mark,
            state(&result.control, result.control.start),
            stack(input, &input.stack)
        ),
    };
    let ending = match (input.by, result.by) {
        (Acceptance::Final, _) => text!(
            "Each state that accepted may go to @, which pops everything.",
            last
        ),
        (Acceptance::Empty, _) => text!(
            "Each old state may pop the mark and go to @, the only accepting state.",
            last
        ),
        (_, Acceptance::Final) => text!(
            "Each state that accepted may pop the mark and go to @, now the only one.",
            last
        ),
        _ => text!(
            "Each state that accepted may pop the mark and go to @.",
            last
        ),
    };
    let figure = builder.depict(
        depiction_with_new(
            result,
            builder.textbook,
            input.control.size(),
            input.control.moves.len(),
        ),
        Text::default(),
    );
    Lesson {
        title,
        method,
        elements: vec![Element::Paragraph(marking.then(" ").then(ending)), figure],
    }
}
