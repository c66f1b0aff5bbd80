//! A finite automaton as a figure, as a table and in words.

use std::sync::Arc;

use super::ranges;
use crate::doc::diagram::{Diagram, Placement};
use crate::doc::{
    Atom, Cell, Drawing, Element, Figure, Formula, Key, Mark, Row, Table, Text, count, text,
};
use crate::explain::FigureBuilder;
use crate::explain::notes::{cut_note, too_wide};
use crate::limits::{SHOWN_ROWS, shown};
use crate::theory::{Automaton, Label, Name, State};

pub fn can_draw(machine: &Automaton) -> bool {
    if !shown::is_drawable(machine.size(), 0) {
        return false;
    }
    let pairs: std::collections::BTreeSet<(State, State)> =
        machine.transitions().map(|(p, _, q)| (p, q)).collect();
    shown::is_drawable(machine.size(), pairs.iter().filter(|(p, q)| p != q).count())
}

impl FigureBuilder<'_> {
    /// A figure of `machine`, or its table and a note when it is too large. `decorate` marks the
    /// diagram, in which node i is state i and the keys are those of `tag`.
    pub fn machine(
        &self,
        machine: &Automaton,
        tag: &'static str,
        caption: Text,
        decorate: impl FnOnce(&mut Diagram),
    ) -> Element {
        self.try_machine(machine, tag, caption.clone(), decorate)
            .or_else(|| too_wide(machine.alphabet()))
            .unwrap_or_else(|| {
                let table = Table {
                    caption,
                    ..transition_table(machine, tag)
                };
                let mut elements = vec![too_large(machine), Element::Table(table)];
                elements.extend(cut_note(machine.size(), "state"));
                Element::group(elements)
            })
    }

    /// Like [`Self::machine`], for a step that has just shown the machine's table.
    pub fn tabled_machine(
        &self,
        machine: &Automaton,
        tag: &'static str,
        caption: Text,
        decorate: impl FnOnce(&mut Diagram),
    ) -> Element {
        match self.try_machine(machine, tag, caption, decorate) {
            Some(Element::Figure(figure)) => Element::Figure(Box::new(Figure {
                is_tabled: true,
                ..*figure
            })),
            _ => too_large(machine),
        }
    }

    /// A figure of `after`, which has the states of `before`, placed by [`Self::place_like`].
    pub fn changed(
        &self,
        [before, after]: [&Automaton; 2],
        tag: &'static str,
        caption: Text,
        decorate: impl FnOnce(&mut Diagram),
    ) -> Element {
        let mut element = self.machine(after, tag, caption, decorate);
        self.place_like(before, &mut element);
        element
    }

    /// Gives the states of a figure the places that they have in the figure of `before`, and says in
    /// its caption if anything is marked as new.
    pub fn place_like(&self, before: &Automaton, element: &mut Element) {
        let Element::Figure(figure) = element else {
            return;
        };
        let Drawing::Diagram(diagram) = &mut figure.drawing else {
            return;
        };
        if matches!(diagram.placement, Placement::Free) {
            diagram.placement = self.placement_of(before);
        }
        figure.keeps_states = true;
        if has_new_part(diagram) {
            figure.caption.0.extend(text!(" What is new is marked.").0);
        }
    }

    /// The placement that puts states where the figure of `machine` has them.
    pub fn placement_of(&self, machine: &Automaton) -> Placement {
        if let Some(diagram) = self.diagram_in_view(machine) {
            return Placement::SameAs(diagram.clone());
        }
        if let Some(written) = machine.written() {
            return self
                .gnfa_diagram(written)
                .map_or(Placement::Free, |diagram| {
                    Placement::SameAs(Arc::new(diagram))
                });
        }
        let Some(Element::Figure(figure)) = self.try_machine(machine, "m", Text::default(), |_| {})
        else {
            return Placement::Free;
        };
        match figure.drawing {
            Drawing::Diagram(diagram) => Placement::SameAs(Arc::new(diagram)),
            _ => Placement::Free,
        }
    }

    fn diagram_in_view(&self, machine: &Automaton) -> Option<&Arc<Diagram>> {
        let (value, diagram) = self.in_view.as_ref()?;
        value.as_finite()?.is_same(machine).then_some(diagram)
    }

    /// Like [`Self::machine`], but returns `None` if the machine is too large to draw.
    pub fn try_machine(
        &self,
        machine: &Automaton,
        tag: &'static str,
        caption: Text,
        decorate: impl FnOnce(&mut Diagram),
    ) -> Option<Element> {
        if !can_draw(machine) || too_wide(machine.alphabet()).is_some() {
            return None;
        }
        let mut diagram = Diagram::of(machine, tag);
        decorate(&mut diagram);
        if let Some(earlier) = self.diagram_in_view(machine)
            && matches!(earlier.placement, Placement::SameAs(_))
        {
            diagram.placement = earlier.placement.clone();
        }
        self.apply_layout(&mut diagram, Some(machine));
        let caption = match self
            .layout
            .hide_dead
            .then(|| hide_dead(&mut diagram, machine))
            .flatten()
        {
            Some(note) if caption.is_empty() => note,
            Some(note) => caption.then(" ").then(note),
            None => caption,
        };
        Some(Element::Figure(Box::new(Figure {
            table: Some(transition_table(machine, tag)),
            value: Some(machine.clone().into()),
            ..Figure::new(Drawing::Diagram(diagram), caption, describe(machine))
        })))
    }
}

/// Marks the transitions that are new. On an arrow that also has old ones, only the new symbols are
/// marked.
pub fn mark_transitions(diagram: &mut Diagram, is_new: impl Fn(State, Label, State) -> bool) {
    let Some(alphabet) = &diagram.alphabet else {
        return;
    };
    for edge in &mut diagram.edges {
        let (p, q) = (State::new(edge.from), State::new(edge.to));

        let added = edge
            .reads
            .iter()
            .filter(|&&label| is_new(p, label, q))
            .count();
        if added == edge.reads.len() {
            edge.mark = Mark::New;
        } else if added > 0 {
            let alike = edge
                .reads
                .chunk_by(|&a, &b| is_new(p, a, q) == is_new(p, b, q));
            edge.label = Formula::list(alike.map(|reads| {
                let mark = Mark::New.when(is_new(p, reads[0], q));
                super::diagram::arrow_label(alphabet, reads).marked(mark)
            }));
        }
    }
}

/// The note in place of a figure, and the machine's DOT file.
fn too_large(machine: &Automaton) -> Element {
    let note = Element::Note(text!(
        "With @, this machine is too large to draw, so it is given as a table.",
        count(machine.size(), "state")
    ));
    Element::group([note].into_iter().chain(dot_file(machine)).collect())
}

/// The DOT file of a machine that is not laid out, unless even that would be too large.
fn dot_file(machine: &Automaton) -> Option<Element> {
    const LINE_BYTES: usize = 40;
    let lines = machine.size() + machine.transition_count();
    let sample = machine
        .states()
        .step_by(machine.size().div_ceil(SHOWN_ROWS));
    let longest = || {
        sample
            .map(|q| machine.name(q).to_string().len())
            .max()
            .unwrap_or(0)
    };
    let fits = lines * LINE_BYTES <= shown::DOT_BYTES
        && lines * (LINE_BYTES + 2 * longest()) <= shown::DOT_BYTES;
    fits.then(|| Element::DotFile {
        file: String::new(),
        diagram: Box::new(Diagram::of(machine, "m")),
    })
}

fn has_new_part(diagram: &Diagram) -> bool {
    let is_new = |atom: &Atom| matches!(atom, Atom::Marked(Mark::New, _));
    diagram.nodes.iter().any(|node| node.mark == Mark::New)
        || (diagram.edges.iter())
            .any(|edge| edge.mark == Mark::New || edge.label.0.iter().any(is_new))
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
        Formula::set(ranges::items(machine.alphabet().symbols())),
        state_series(machine, machine.start().iter().copied()),
        state_series(machine, machine.accepting()),
    )
}

/// "p, q and r", or "none". A long list is cut, with the count.
pub fn state_series(machine: &Automaton, states: impl IntoIterator<Item = State>) -> Text {
    let series = Text::short_series(states, |q| Formula::state(machine, q));
    if series.is_empty() {
        "none".into()
    } else {
        series
    }
}

/// A set of states that, on hover, highlights them in the diagram made with `tag`.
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

/// The first rows of the transition table. Its columns are [`ranges::columns`], and then ε.
pub fn transition_table(machine: &Automaton, tag: &'static str) -> Table {
    let deterministic = machine.is_deterministic();
    let (labels, heads): (Vec<Label>, Vec<Text>) = ranges::columns(machine)
        .into_iter()
        .map(|column| (Some(column.letter), column.head.into()))
        .chain(
            machine
                .has_epsilon()
                .then(|| (None, Formula::from(Atom::Epsilon).into())),
        )
        .unzip();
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

    Table {
        head: std::iter::once(text!("State")).chain(heads).collect(),
        rows: rows.collect(),
        header_columns: 1,
        ..Table::default()
    }
}

/// What each letter or number stands for, when a step has replaced its compound names.
pub fn legend(machine: &Automaton) -> Option<Element> {
    let entry = |q: State| {
        Some(crate::doc::math!(
            "@ = @",
            machine.name(q),
            machine.names().legend(q)?
        ))
    };
    // A label that stands for another label explains nothing.
    let is_label = |q| matches!(machine.names().legend(q), Some(Name::Relabelled { .. }));
    if machine.states().take(SHOWN_ROWS).all(is_label) {
        return None;
    }
    let entries: Vec<Formula> = machine
        .states()
        .take(SHOWN_ROWS)
        .map(entry)
        .collect::<Option<_>>()?;
    Some(Element::Note(text!(
        "The states are named @.",
        Text::series(entries)
    )))
}

/// Removes the dead states, other than start states, and returns a sentence for the caption.
pub fn hide_dead(diagram: &mut Diagram, machine: &Automaton) -> Option<Text> {
    let live = machine.live();
    let hidden = |q: State| !live[q.index()] && !machine.is_start(q);
    diagram.retain(|node| !node.state.is_some_and(hidden), |_| true);
    let names = state_series(machine, machine.states().filter(|&q| hidden(q)));
    match machine.states().filter(|&q| hidden(q)).count() {
        0 => None,
        1 if machine.is_complete_dfa() => Some(text!(
            "The dead state, @, is not drawn: every missing edge leads to it.",
            names
        )),
        1 => Some(text!("The dead state, @, is not drawn.", names)),
        _ => Some(text!("The dead states, @, are not drawn.", names)),
    }
}
