//! The first words of a language, and the table of their numbers.

use super::board::{Board, Lesson};
use super::examples::{Column, across, word};
use super::{Formula, Item, Token, count, math, text};
use crate::automata::words::Record;
use crate::limits::grouped;

pub fn explain(record: &Record, _board: &Board<'_>) -> Lesson {
    let mut items = listing(record);
    if !record.first.is_empty() {
        items.push(Item::Paragraph(text!(
            "In a DFA each word has its own path. So the words of each length are counted by \
             counting the paths of that length from the start to an accepting state."
        )));
        items.extend(counts(record));
    }
    Lesson {
        title: text!("The words of the language"),
        method: Vec::new(),
        items,
    }
}

fn listing(record: &Record) -> Vec<Item> {
    let lead = match (record.first.len(), record.more) {
        (0, _) => return vec![Item::Paragraph(text!("No word is accepted: $L = ∅$."))],
        (_, true) => text!("Shortest first, and then in alphabet order, the language begins:"),
        (all, false) => text!("The language has just @:", count(all, "word")),
    };
    let words = record
        .first
        .iter()
        .map(|each| word(record.machine.alphabet(), each));
    let listed = Formula::list(words.chain(record.more.then(|| Token::Sign('…').into())));
    vec![
        Item::Paragraph(lead),
        Item::Display(math!("L = {@}", listed)),
    ]
}

fn counts(record: &Record) -> Vec<Item> {
    let numbers: Vec<String> = record
        .counts
        .iter()
        .map(|count| grouped(count, ','))
        .collect();
    let width = numbers.iter().map(String::len).fold(2, usize::max);
    let column = |(length, number): (usize, String)| Column {
        head: length.to_string().into(),
        cells: vec![number.into()],
    };
    let columns: Vec<Column> = numbers.into_iter().enumerate().map(column).collect();
    let labels = Column {
        head: text!("Length"),
        cells: vec!["Words".into()],
    };
    across(&labels, &columns, width)
}
