//! What the figures of pushdown automata, Turing machines and transducers share: a state diagram
//! with the labels of parallel moves stacked, and a table in its place when it is too large.

use std::collections::BTreeMap;

use super::{FigureBuilder, notes};
use crate::doc::diagram::{Edge, Node, Style};
use crate::doc::{Atom, Diagram, Element, Figure, Formula, Key, Row, Table, Text, count, text};
use crate::limits::{SHOWN_ROWS, shown};
use crate::theory::control::{Control, Move};
use crate::theory::{State, Value};

/// The tag of the keys in such a diagram.
const TAG: &str = "m";

/// A machine, ready to be shown.
pub struct Depiction {
    pub value: Value,
    pub diagram: Diagram,
    pub table: Table,
    /// How many rows the whole table has.
    pub rows: usize,
    /// What the diagram does not show, such as how it accepts. It may be empty.
    pub remark: Text,
    pub description: Text,
}

pub fn state<A>(control: &Control<A>, q: State) -> Formula {
    control.name(q).into()
}

pub fn state_key(q: State) -> Key {
    Key::state(TAG, q)
}

pub fn edge_key(p: State, q: State) -> Key {
    Key::edge(TAG, p, q)
}

pub fn move_key<A>(each: &Move<A>) -> Key {
    edge_key(each.from, each.to)
}

/// Node i is state i.
pub fn diagram<A>(control: &Control<A>, label: impl Fn(&A) -> Formula) -> Diagram {
    let nodes = control.states().map(|q| Node {
        id: control.name(q).to_string(),
        label: state(control, q),
        start: q == control.start,
        accepting: control.is_accepting(q),
        key: Some(state_key(q)),
        state: Some(q),
        ..Node::default()
    });
    let mut arrows: BTreeMap<(State, State), Vec<Formula>> = BTreeMap::new();
    for each in &control.moves {
        arrows
            .entry((each.from, each.to))
            .or_default()
            .push(label(&each.action));
    }
    let edges = arrows.into_iter().map(|((p, q), lines)| Edge {
        from: p.index(),
        to: q.index(),
        label: Formula::join(lines, Atom::LineBreak),
        key: Some(edge_key(p, q)),
        ..Edge::default()
    });
    Diagram {
        style: Style::Generalised,
        nodes: nodes.collect(),
        edges: edges.collect(),
        ..Diagram::default()
    }
}

/// `noun` comes with its article.
pub fn describe<A>(control: &Control<A>, noun: &str) -> Text {
    let accepting: Vec<Formula> = control
        .accepting()
        .take(SHOWN_ROWS)
        .map(|q| state(control, q))
        .collect();
    let whole = text!(
        "State diagram of @ with @. Start: @.",
        noun,
        count(control.size(), "state"),
        state(control, control.start)
    );
    if accepting.is_empty() {
        whole
    } else {
        whole.then(text!(" Accepting: @.", Text::series(accepting)))
    }
}

/// A table with a row for each state, and a column for each of `heads`.
pub fn table<A>(
    control: &Control<A>,
    heads: Vec<Text>,
    cells: impl Fn(State, &[&Move<A>]) -> Vec<Text>,
) -> Table {
    let by_state = control.moves_by_state();
    let row = |q: State| {
        let moves: Vec<&Move<A>> = by_state[q.index()]
            .iter()
            .map(|&at| &control.moves[at])
            .collect();
        let cells = std::iter::once(state(control, q).into()).chain(cells(q, &moves));
        Row {
            start: q == control.start,
            accepting: control.is_accepting(q),
            ..Row::of(cells)
        }
    };
    let head = std::iter::once(text!("State")).chain(heads).collect();
    Table {
        head,
        rows: control.states().take(SHOWN_ROWS).map(row).collect(),
        header_columns: 1,
        ..Table::default()
    }
}

/// The entries of one cell of such a table, or a dash.
pub fn entries(each: impl Iterator<Item = Formula>) -> Text {
    let each: Vec<Formula> = each.take(SHOWN_ROWS).collect();
    if each.is_empty() {
        "–".into()
    } else {
        Formula::list(each).into()
    }
}

impl Depiction {
    /// The table, with a note if it is cut.
    pub fn tabled(self) -> Vec<Element> {
        std::iter::once(Element::Table(self.table))
            .chain(notes::cut_note(self.rows, "row"))
            .collect()
    }
}

impl FigureBuilder<'_> {
    pub fn depict(&self, machine: Depiction, caption: Text) -> Element {
        let caption = match (caption.is_empty(), machine.remark.is_empty()) {
            (false, false) => caption.then(" ").then(machine.remark.clone()),
            _ => caption.then(machine.remark.clone()),
        };
        let Diagram { nodes, edges, .. } = &machine.diagram;
        let is_short = |edge: &Edge| {
            edge.label
                .0
                .iter()
                .filter(|atom| **atom == Atom::LineBreak)
                .count()
                < shown::STACKED_MOVES
        };
        if !shown::is_drawable(
            nodes.len(),
            edges.iter().filter(|edge| edge.from != edge.to).count(),
        ) || !edges.iter().all(is_short)
        {
            let note = Element::Note(
                text!("This machine is too large to draw, so it is given as a table. ")
                    .then(caption),
            );
            const BYTES_PER_EDGE: usize = 200;
            let file =
                (edges.len() * BYTES_PER_EDGE <= shown::DOT_BYTES).then(|| Element::DotFile {
                    file: String::new(),
                    diagram: Box::new(machine.diagram.clone()),
                });
            return Element::group([vec![note], Vec::from_iter(file), machine.tabled()].concat());
        }
        let figure = self.figure(machine.diagram, caption, machine.description);
        Element::Figure(Box::new(Figure {
            value: Some(machine.value),
            table: Some(machine.table),
            ..figure
        }))
    }
}
