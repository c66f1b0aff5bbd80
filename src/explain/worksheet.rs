//! What a student's edition shows in place of a step's work.

use super::item::{self, Section};
use super::{Cell, Item, Row, Table, Text};

pub const ROOM: usize = 10;
const ROOM_TO_DRAW: usize = 7;

/// The step's title, and its tables emptied or room to write. Only a step that starts from the
/// question itself gets tables: the headers of any other would give away the step before it.
pub fn blank(section: &Section, starts_from_question: bool) -> Item {
    let asked = item::flatten(&section.items)
        .into_iter()
        .filter_map(|item| match item {
            Item::Table(table) if starts_from_question => {
                Some(Item::Table(emptied(table, table.given?)))
            }
            _ => None,
        });
    let mut items: Vec<Item> = asked.collect();
    items.push(Item::Room {
        lines: if items.is_empty() { ROOM } else { ROOM_TO_DRAW },
    });
    Item::Step(Section {
        title: section.title.clone(),
        implied: false,
        folded: false,
        items,
    })
}

fn emptied(table: &Table, given: usize) -> Table {
    let cell = |(column, cell): (usize, &Cell)| {
        if column < given {
            cell.value.clone()
        } else {
            Text::default()
        }
    };
    let rows = table
        .rows
        .iter()
        .map(|row| Row::of(row.cells.iter().enumerate().map(cell)));
    Table {
        caption: Text::default(),
        head: table.head.clone(),
        rows: rows.collect(),
        stubs: table.stubs.min(given),
        grid: true,
        given: Some(given),
    }
}
