//! The lesson on turning a Moore machine into a Mealy machine.

use super::machine::{depiction, output};
use crate::doc::{Element, Text, math, text};
use crate::explain::{FigureBuilder, Lesson};
use crate::theory::transducer::to_mealy::Record;

pub fn explain(Record { input, result }: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let title = text!("From Moore to Mealy");
    let Some(outputs) = &input.moore else {
        return Lesson::unchanged(
            title,
            text!("This is a Mealy machine already, so nothing changes."),
        );
    };
    let method = vec![
        Element::Paragraph(text!(
            "Print each state’s output on the way in, on every arrow that enters it:"
        )),
        Element::Display(math!("λ'(q,a) = λ(δ(q,a))")),
    ];
    let mut elements = vec![builder.depict(depiction(result), Text::default())];
    if let first @ Some(_) = &outputs[input.control.start.index()] {
        elements.push(Element::Paragraph(text!("The Moore machine prints @ before it reads anything. A Mealy machine cannot, so that first output is lost; the rest are the same.", output(first))));
    }
    Lesson {
        title,
        method,
        elements,
    }
}
