//! The lesson on turning a Mealy machine into a Moore machine.

use super::machine::depiction;
use crate::doc::{Element, Text, count, math, text};
use crate::explain::control::state;
use crate::explain::{FigureBuilder, Lesson};
use crate::theory::transducer::to_moore::Record;

pub fn explain(Record { result }: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let title = text!("From Mealy to Moore");
    let method = vec![
        Element::Paragraph(text!(
            "A state can have only one output, so split it by the outputs with which it is entered. The pair $(q,b)$ acts as $q$, and prints $b$:"
        )),
        Element::Display(math!("δ'((q,b),a) = (δ(q,a),λ(q,a))")),
    ];
    let sentence = text!(
        "The start @ prints nothing, since nothing has been read, so both machines print the same. From it the moves lead to @ in all.",
        state(&result.control, result.control.start),
        count(result.control.size(), "state")
    );
    Lesson {
        title,
        method,
        elements: vec![
            Element::Paragraph(sentence),
            builder.depict(depiction(result), Text::default()),
        ],
    }
}
