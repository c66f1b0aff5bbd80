//! The lesson on `complete`: the missing edges, and the dead state that they are sent to.

use crate::doc::{Element, Mark, text};
use crate::explain::regular::automaton;
use crate::explain::{FigureBuilder, Lesson};
use crate::theory::regular::machines::complete::Record;

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let title = text!("Completing the DFA");
    let (old, new) = (&record.input, &record.result);
    let Some(dead) = record.dead else {
        return Lesson::unchanged(
            title,
            text!("Every state already has an edge on every symbol, so nothing is added."),
        );
    };
    let lacking = old
        .states()
        .filter(|&q| old.edges(q).count() < old.alphabet().len());
    let elements = vec![
        Element::Paragraph(text!(
            "A word that needs a missing edge is rejected. A new state, @, says so outright: it takes every missing edge, \
             loops on every symbol, and does not accept. Here edges are missing from @.",
            new.name(dead),
            automaton::state_series(old, lacking)
        )),
        builder.changed([old, new], "m", text!("The complete DFA."), |diagram| {
            diagram.mark_states(Mark::New, |q| q == dead);
            diagram.mark_edges(Mark::New, |_, q| q == dead);
        }),
    ];
    Lesson {
        title,
        method: Vec::new(),
        elements,
    }
}
