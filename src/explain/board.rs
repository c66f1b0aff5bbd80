//! The board that a step is written on: machines as figures and tables, as the block asks.

use super::diagram::{Diagram, Drawing, Figure};
use super::{Cell, Formula, Item, Key, Row, Table, Text, count, layout, text};
use crate::automata::{Alphabet, Automaton, Label, State};
use crate::limits::SHOWN_ROWS;
use crate::source::block::Layout;

/// What a construction's explanation gives.
pub struct Lesson {
    pub title: Text,
    /// The idea and its rule, whatever the input. `detail: work` leaves them out.
    pub method: Vec<Item>,
    /// The work on this input, ending with the result.
    pub items: Vec<Item>,
}

pub struct Board<'a> {
    pub layout: &'a Layout,
}

/// Whether a drawing of this size can be read, and laid out in good time.
pub fn drawable(states: usize, arrows: usize) -> bool {
    let sparse = arrows * 2 <= states * 3;
    let legible = arrows <= (3 * states + 16).min(120);
    legible && states <= 40 || sparse && states <= 300
}

pub fn can_draw(machine: &Automaton) -> bool {
    if !drawable(machine.size(), 0) {
        return false;
    }
    let pairs: std::collections::BTreeSet<(State, State)> =
        machine.transitions().map(|(p, _, q)| (p, q)).collect();
    drawable(machine.size(), pairs.iter().filter(|(p, q)| p != q).count())
}

impl Board<'_> {
    /// A figure of `machine`, or its table and a note when it is too large. `decorate` marks the
    /// diagram, in which node i is state i and the keys are those of `tag`.
    pub fn machine(
        &self,
        machine: &Automaton,
        tag: &'static str,
        caption: Text,
        decorate: impl FnOnce(&mut Diagram),
    ) -> Item {
        self.drawn(machine, tag, caption.clone(), decorate)
            .or_else(|| too_wide(machine.alphabet()))
            .unwrap_or_else(|| {
                let mut items = vec![
                    too_large(machine),
                    Item::Table(Table {
                        caption,
                        ..transition_table(machine, tag)
                    }),
                ];
                items.extend(cut_note(machine.size(), "state"));
                Item::group(items)
            })
    }

    /// The same, with nothing when it is too large: for a step that shows the table anyway.
    pub fn drawn(
        &self,
        machine: &Automaton,
        tag: &'static str,
        caption: Text,
        decorate: impl FnOnce(&mut Diagram),
    ) -> Option<Item> {
        if !can_draw(machine) || too_wide(machine.alphabet()).is_some() {
            return None;
        }
        let mut diagram = Diagram::of(machine, tag);
        decorate(&mut diagram);
        layout::apply(self.layout, &mut diagram, Some(machine));
        let caption = match self
            .layout
            .hide_dead
            .then(|| layout::hide_dead(&mut diagram, machine))
            .flatten()
        {
            Some(note) if caption.is_empty() => note,
            Some(note) => caption.then(" ").then(note),
            None => caption,
        };
        Some(Item::Figure(Box::new(Figure {
            table: Some(transition_table(machine, tag)),
            machine: Some(machine.clone()),
            ..Figure::new(Drawing::Diagram(diagram), caption, describe(machine))
        })))
    }

    /// A figure of any diagram, such as a GNFA, under the block's `layout`.
    pub fn figure(&self, mut diagram: Diagram, caption: Text, description: Text) -> Figure {
        layout::apply(self.layout, &mut diagram, None);
        Figure::new(Drawing::Diagram(diagram), caption, description)
    }
}

/// The note that stands for anything with a column for each symbol, if there are too many.
pub fn too_wide(alphabet: &Alphabet) -> Option<Item> {
    const MOST_SYMBOLS: usize = 256;
    (alphabet.len() > MOST_SYMBOLS).then(|| {
        Item::Note(text!(
            "With @, this is too wide to show.",
            count(alphabet.len(), "symbol")
        ))
    })
}

pub fn too_large(machine: &Automaton) -> Item {
    Item::Note(text!(
        "With @, this machine is too large to draw, so it is given as a table.",
        count(machine.size(), "state")
    ))
}

/// The note under a table that shows only the first of `total` rows.
pub fn cut_note(total: usize, noun: &str) -> Option<Item> {
    (total > SHOWN_ROWS).then(|| only_the_first(SHOWN_ROWS, total, noun))
}

pub fn only_the_first(shown: usize, total: usize, noun: &str) -> Item {
    Item::Note(text!(
        "Only the first @ of @ are shown.",
        shown,
        count(total, noun)
    ))
}

/// "DFA", "NFA" or "ε-NFA".
pub fn kind(machine: &Automaton) -> Text {
    match (machine.is_deterministic(), machine.has_epsilon()) {
        (true, _) => text!("DFA"),
        (_, true) => text!("ε-NFA"),
        _ => text!("NFA"),
    }
}

pub fn describe(machine: &Automaton) -> Text {
    text!(
        "State diagram of @ @ with @ over @. Start: @. Accepting: @.",
        if machine.is_deterministic() {
            "a"
        } else {
            "an"
        },
        kind(machine),
        count(machine.size(), "state"),
        Formula::set(machine.alphabet().symbols()),
        state_series(machine, machine.start().iter().copied()),
        state_series(machine, machine.accepting()),
    )
}

/// "p, q and r", or "none". A long list is cut, with the count.
pub fn state_series(machine: &Automaton, states: impl IntoIterator<Item = State>) -> Text {
    const LISTED: usize = 12;
    let mut states = states.into_iter();
    let mut parts: Vec<Text> = states
        .by_ref()
        .take(LISTED)
        .map(|q| Formula::state(machine, q).into())
        .collect();
    match states.count() {
        0 if parts.is_empty() => parts.push("none".into()),
        0 => {}
        more => parts.push(count(more, "other").into()),
    }
    Text::series(parts)
}

/// A set of states that points at them in the diagram made with `tag`.
pub fn state_set(machine: &Automaton, tag: &'static str, states: &[State]) -> Formula {
    let keys = states.iter().take(SHOWN_ROWS).map(|&q| Key::state(tag, q));
    Formula::states(machine, states.iter().copied()).pointing_at(keys)
}

/// The row of state `q`, with the state's key and its name as the only cell so far.
pub fn state_row(machine: &Automaton, tag: &'static str, q: State) -> Row {
    Row {
        start: machine.is_start(q),
        accepting: machine.is_accepting(q),
        ..Row::of([Formula::state(machine, q)]).keyed(Key::state(tag, q))
    }
}

/// The first rows of the transition table.
pub fn transition_table(machine: &Automaton, tag: &'static str) -> Table {
    let deterministic = machine.is_deterministic();
    let labels: Vec<Label> = machine
        .alphabet()
        .letters()
        .map(Some)
        .chain(machine.has_epsilon().then_some(None))
        .collect();
    let cell = |q: State, label: Label| -> Cell {
        match machine.targets(q, label) {
            [] if deterministic => "–".into(),
            [target] if deterministic => Formula::state(machine, *target).into(),
            targets => Formula::states(machine, targets.iter().copied()).into(),
        }
    };
    let rows = machine.states().take(SHOWN_ROWS).map(|q| {
        let mut row = state_row(machine, tag, q);
        row.cells.extend(labels.iter().map(|&label| cell(q, label)));
        row
    });
    let columns = labels
        .iter()
        .map(|&label| Formula::label(machine.alphabet(), label).into());
    Table {
        head: std::iter::once(text!("State")).chain(columns).collect(),
        rows: rows.collect(),
        stubs: 1,
        ..Table::default()
    }
}

/// What each letter or number stands for, when a step has replaced its compound names.
pub fn legend(machine: &Automaton) -> Option<Item> {
    let entry = |q: State| {
        Some(super::math!(
            "@ = @",
            machine.name(q),
            machine.names().legend(q)?
        ))
    };
    let entries: Vec<Formula> = machine
        .states()
        .take(SHOWN_ROWS)
        .map(entry)
        .collect::<Option<_>>()?;
    Some(Item::Note(text!(
        "The states are named @.",
        Text::series(entries)
    )))
}
