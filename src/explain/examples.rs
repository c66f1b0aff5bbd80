//! Helpers for showing example words, yes-or-no cells and horizontal tables.

use crate::doc::{Atom, Cell, Element, Formula, Mark, Row, Table, Text, text};
use crate::limits::{grouped, shown};
use crate::theory::{Alphabet, Letter, Word};

/// A word, truncated with `…` if it is long.
pub fn word(alphabet: &Alphabet, word: &[Letter]) -> Formula {
    match word
        .get(..shown::WORD_SYMBOLS)
        .filter(|_| word.len() > shown::WORD_SYMBOLS)
    {
        Some(beginning) => Formula::word(alphabet, beginning).then(Atom::Sign('…')),
        None => Formula::word(alphabet, word),
    }
}

/// Two words concatenated. The one at index `marked` is highlighted, to show where they meet.
pub fn joined(alphabet: &Alphabet, words: [&Word; 2], marked: usize) -> Formula {
    let part = |side: usize| {
        let mark = Mark::Focus.when(side == marked);
        word(alphabet, words[side]).marked(mark)
    };
    match words.map(Word::is_empty) {
        [true, true] => Atom::Epsilon.into(),
        [false, true] => part(0),
        [true, false] => part(1),
        _ if alphabet.has_long_symbols() => part(0).then(Atom::Space).then(part(1)),
        _ => part(0).then(part(1)),
    }
}

pub fn yes_or_no(holds: bool) -> Text {
    if holds { text!("yes") } else { text!("no") }
}

/// A cell with a highlighted "yes" or a plain "no".
pub fn verdict(holds: bool) -> Cell {
    Cell {
        mark: Mark::Focus.when(holds),
        ..yes_or_no(holds).into()
    }
}

/// A column of a [`horizontal_tables`] table.
pub struct Column {
    pub head: Text,
    pub cells: Vec<Cell>,
}

/// Splits `columns`, each `width` characters wide, into as many tables as it takes to fit the page.
/// Each table starts with the column `labels`.
pub fn horizontal_tables(labels: &Column, columns: &[Column], width: usize) -> Vec<Element> {
    const LINE: usize = 64;
    const GAP: usize = 2;
    let tables = columns.len().div_ceil((LINE / (width + GAP)).max(1));
    let table = |columns: &[Column]| {
        let all = || std::iter::once(labels).chain(columns);
        let row = |at: usize| Row::of(all().map(|column| column.cells[at].clone()));
        Element::Table(Table {
            head: all().map(|column| column.head.clone()).collect(),
            rows: (0..labels.cells.len()).map(row).collect(),
            header_columns: 1,
            given: Some(1),
            ..Table::default()
        })
    };
    columns
        .chunks(columns.len().div_ceil(tables))
        .map(table)
        .collect()
}

/// How many words there are of each length from 0.
pub fn counts_by_length(counts: &[impl ToString]) -> Vec<Element> {
    let numbers: Vec<String> = counts
        .iter()
        .map(|count| grouped(count.to_string(), ','))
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
    horizontal_tables(&labels, &columns, width)
}
