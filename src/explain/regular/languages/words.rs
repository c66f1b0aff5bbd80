//! The lesson on `words`: the first words of a language, and how many it has of each length.

use crate::doc::{Atom, Element, Formula, count, math, text};
use crate::explain::Lesson;
use crate::explain::examples::{counts_by_length, word};
use crate::theory::regular::languages::words::Record;

pub fn explain(record: &Record) -> Lesson {
    let mut elements = listing(record);
    // The words of a whole list can be counted by eye.
    if record.more {
        elements.push(Element::Method(vec![Element::Paragraph(text!(
            "In a DFA each word has its own path. So the words of each length are counted by \
             counting the paths of that length from the start to an accepting state."
        ))]));
    }
    if !record.first.is_empty() {
        elements.extend(counts_by_length(&record.counts));
    }
    Lesson {
        title: text!("The words of the language"),
        method: Vec::new(),
        elements,
    }
}

fn listing(record: &Record) -> Vec<Element> {
    let lead = match (record.first.len(), record.more) {
        (0, _) => return vec![Element::Paragraph(text!("No word is accepted: $L = ∅$."))],
        (_, true) => text!("Shortest first, and then in alphabet order, the language begins:"),
        (all, false) => text!("The language has just @:", count(all, "word")),
    };
    let words = record
        .first
        .iter()
        .map(|each| word(record.machine.alphabet(), each));
    let listed = Formula::list(words.chain(record.more.then(|| Atom::Sign('…').into())));
    vec![
        Element::Paragraph(lead),
        Element::Display(math!("L = {@}", listed)),
    ]
}
