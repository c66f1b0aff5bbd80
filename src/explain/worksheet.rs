//! What a student's edition shows in place of a step's work.

use super::item::{self, Section};
use super::{Cell, Item, Row, Table, Text};
use crate::eval::{Step, Work};

pub const ROOM: usize = 10;
const ROOM_TO_DRAW: usize = 6;
const ROOM_TO_CONCLUDE: usize = 2;

/// The step's title, and its tables emptied or room to write. Only a step that starts from the
/// question itself gets tables: the headers of any other would give away the step before it.
pub fn blank(section: &Section, step: &Step, starts_from_question: bool) -> Item {
    let mut items = if starts_from_question {
        tables(&section.items)
    } else {
        Vec::new()
    };
    let lines = match step.work {
        _ if items.is_empty() => ROOM,
        Work::Trace(_) | Work::Words(_) => ROOM_TO_CONCLUDE,
        _ => ROOM_TO_DRAW,
    };
    if items.len() == 2 {
        items = vec![Item::Row(items)];
    }
    items.push(Item::Room { lines });
    Item::Step(Section {
        title: section.title.clone(),
        implied: false,
        folded: false,
        items,
    })
}

/// The tables of this work that a student is to fill, emptied.
pub fn tables(work: &[Item]) -> Vec<Item> {
    let blank = |item: &Item| match item {
        Item::Table(table) => Some(Item::Table(emptied(table, table.given?))),
        _ => None,
    };
    item::flatten(work).into_iter().filter_map(blank).collect()
}

/// The question, then its blanks. Titles only tell the parts of an answer apart, so a single
/// part goes without, and its table stands beside the machine.
pub fn sheet(question: Vec<Item>, blanks: Vec<Item>) -> Vec<Item> {
    let [Item::Step(only)] = &blanks[..] else {
        return [question, blanks].concat();
    };
    let mut items = [&question[..], &only.items].concat();
    if let [Item::Figure(_), Item::Table(_), Item::Room { .. }] = items[..] {
        let pair = items.drain(..2).collect();
        items.insert(0, Item::Row(pair));
    }
    items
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
