//! The old names beside the new.

use super::board::{self, Board, Lesson};
use super::{Formula, Item, Row, Table, text};
use crate::automata::rename::Record;
use crate::limits::SHOWN_ROWS;

pub fn explain(record: &Record, board: &Board<'_>) -> Lesson {
    let (old, new) = (&record.input, &record.result);
    let rows = old
        .states()
        .take(SHOWN_ROWS)
        .map(|q| Row::of([Formula::state(old, q), Formula::state(new, q)]));
    let table = Table {
        head: vec!["Old name".into(), "New name".into()],
        rows: rows.collect(),
        stubs: 1,
        ..Table::default()
    };
    let mut items = vec![
        Item::Paragraph(text!("Only the names change.")),
        Item::Row(vec![
            Item::Table(table),
            board.machine(new, "m", text!("The machine with its new names."), |_| {}),
        ]),
    ];
    items.extend(board::cut_note(old.size(), "name"));
    Lesson {
        title: text!("Renaming"),
        method: Vec::new(),
        items,
    }
}
