//! The lesson on `remove-epsilon`: the closures, the new table, and the machine with its added
//! edges marked.

use crate::doc::{Cell, Diagram, Element, Formula, Frame, Key, Mark, Row, Table, Text, math, text};
use crate::explain::regular::automaton;
use crate::explain::regular::ranges::{self, Column};
use crate::explain::{FigureBuilder, Lesson, notes};
use crate::limits::SHOWN_ROWS;
use crate::theory::regular::machines::remove_epsilon::{self, Closure, Record};
use crate::theory::{Automaton, State};

const OLD: &str = "e";
const NEW: &str = "n";

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let title = text!("Removing ε-edges");
    let (old, new) = (&record.input, &record.result);
    if !old.has_epsilon() {
        return Lesson::unchanged(
            title,
            text!("The machine has no ε-edges, so it stays as it is."),
        );
    }
    let mut work: Vec<Element> = builder
        .try_machine(old, OLD, text!("The ε-NFA."), |_| {})
        .into_iter()
        .collect();
    work.push(Element::Paragraph(text!(
        "First find the closure of each state, and then where each symbol leads."
    )));
    work.push(Element::Row(
        [closures(record), table(record)].map(Element::Table).into(),
    ));
    work.extend(notes::cut_note(old.size(), "row"));
    work.push(Element::Paragraph(ends(record)));
    let caption = text!("The machine without ε-edges.");
    let mut figure = builder.tabled_machine(new, NEW, caption, |diagram| mark_added(diagram, old));
    builder.place_like(old, &mut figure);
    work.push(figure);
    let frames = old
        .states()
        .zip(&record.rows)
        .map(|(p, row)| frame(record, p, row))
        .collect();
    Lesson {
        title,
        method: rule(record.closure),
        elements: vec![Element::stepper(work, frames)],
    }
}

fn rule(closure: Closure) -> Vec<Element> {
    let (path, right) = match closure {
        Closure::Both => (
            text!("any ε-edges, one $a$, and any ε-edges again"),
            math!("E(δ(E(p),a))"),
        ),
        Closure::Before => (text!("any ε-edges and then one $a$"), math!("δ(E(p),a)")),
        Closure::After => (text!("one $a$ and then any ε-edges"), math!("E(δ(p,a))")),
    };
    vec![
        Element::Paragraph(text!(
            "The *closure* $E(p)$ is the set of states that $p$ reaches by ε-edges alone, $p$ itself included. Each new edge is a shortcut for a path of @.",
            path
        )),
        Element::Display(math!("δ'(p,a) = @", right)),
    ]
}

fn set(machine: &Automaton, states: &[State]) -> Formula {
    automaton::state_set(machine, OLD, states)
}

fn closures(record: &Record) -> Table {
    let old = &record.input;
    let rows = old.states().zip(&record.rows).map(|(p, row)| {
        Row::of([Formula::state(old, p), set(old, &row.closure)]).keyed(Key::state("row", p))
    });
    Table {
        head: vec![text!("State $p$"), text!("$E(p)$")],
        rows: rows.collect(),
        header_columns: 1,
        given: Some(1),
        ..Table::default()
    }
}

fn table(record: &Record) -> Table {
    let (new, columns) = (&record.result, ranges::columns(&record.input));
    let rows = new.states().zip(&record.rows).map(|(p, found)| {
        let mut row = automaton::state_row(new, "row", p);
        row.cells
            .extend(columns.iter().map(|column| cell(record, p, found, column)));
        row
    });
    let heads = columns
        .iter()
        .map(|column| text!("$δ'(p,@)$", column.argument()));
    Table {
        head: std::iter::once(text!("State $p$")).chain(heads).collect(),
        rows: rows.collect(),
        header_columns: 1,
        given: Some(1),
        ..Table::default()
    }
}

fn cell(record: &Record, p: State, row: &remove_epsilon::Row, column: &Column) -> Cell {
    let a = column.letter;
    let (old, moves) = (&record.input, &row.moves[a.index()]);
    let work = match record.closure {
        _ if moves.is_empty() => Text::default(),
        Closure::Before => text!("$δ(@,@)$", set(old, &row.closure), column.argument()),
        Closure::Both | Closure::After => text!("$E(@)$", set(old, moves)),
    };
    Cell {
        work,
        ..set(old, record.result.targets(p, Some(a))).into()
    }
}

/// What becomes of the start and accepting states.
fn ends(record: &Record) -> Text {
    let (old, new) = (&record.input, &record.result);
    let gained: Vec<State> = new.accepting().filter(|&q| !old.is_accepting(q)).collect();
    let names = automaton::state_series(new, gained.iter().copied());
    match (record.closure, gained.is_empty()) {
        (Closure::After, _) => text!(
            "No new edge stands for the ε-edges before the first symbol, so the machine starts in all of $E(@) = @$. The accepting states stay as they were.",
            set(old, old.start()),
            set(old, new.start())
        ),
        (Closure::Both, true) => text!("The accepting states stay as they were."),
        (Closure::Both, false) => text!(
            "From @, ε-edges alone lead to acceptance. So @ must now accept, for the sake of the empty word.",
            names,
            names
        ),
        (Closure::Before, true) => {
            text!("A state accepts if its closure holds an accepting state. Here that adds none.")
        }
        (Closure::Before, false) => text!(
            "A state accepts if its closure holds an accepting state. That adds @.",
            names
        ),
    }
}

fn mark_added(diagram: &mut Diagram, old: &Automaton) {
    automaton::mark_transitions(diagram, |p, label, q| !old.targets(p, label).contains(&q));
    for (q, node) in old.states().zip(&mut diagram.nodes) {
        if node.accepting != old.is_accepting(q) || node.start != old.is_start(q) {
            node.mark = Mark::New;
        }
    }
}

fn frame(record: &Record, p: State, row: &remove_epsilon::Row) -> Frame {
    let (old, new) = (&record.input, &record.result);
    let arrows: Vec<Key> = new
        .edges(p)
        .take(SHOWN_ROWS)
        .map(|(_, q)| Key::edge(NEW, p, q))
        .collect();
    let closure = row
        .closure
        .iter()
        .take(SHOWN_ROWS)
        .map(|&q| Key::state(OLD, q));
    let moves = ranges::columns(old).into_iter().map(|column| {
        text!(
            "$δ'(@,@) = @$",
            new.name(p),
            column.argument(),
            set(old, new.targets(p, Some(column.letter)))
        )
    });
    let known = text!("$E(@) = @$", old.name(p), set(old, &row.closure));
    Frame {
        caption: Text::series(std::iter::once(known).chain(moves)).then("."),
        light: closure
            .chain(arrows.clone())
            .chain([Key::state("row", p), Key::state(NEW, p)])
            .collect(),
        reveal: arrows,
        remove: Vec::new(),
    }
}
