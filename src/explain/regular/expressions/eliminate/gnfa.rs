//! The GNFA between two rounds, as a figure and as a matrix.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Rounds, key};
use crate::doc::diagram::{Placement, Style};
use crate::doc::{
    Cell, Diagram, Drawing, Element, Figure, Formula, Mark, Table, Text, count, text,
};
use crate::explain::regular::automaton::{state_row, state_series};
use crate::explain::regular::regex::{Place, brief};
use crate::explain::{FigureBuilder, forms};
use crate::limits::shown;
use crate::theory::regular::expressions::eliminate::{Gnfa, Record, Round};
use crate::theory::{Automaton, Regex, State};

/// The largest GNFA, in states, whose matrix is shown beside its figure.
const MAX_MATRIX_STATES: usize = 6;

/// The largest whose matrix is shown when it has no figure, or is given on a worksheet.
const MAX_LONE_MATRIX_STATES: usize = 8;

/// Draws the GNFA after any number of the record's rounds.
pub struct GnfaViews<'a> {
    rounds: &'a Rounds<'a>,
    record: &'a Record,
    builder: &'a FigureBuilder<'a>,
    /// Every state and every edge that the page draws, so that its figures share one layout.
    whole: Option<Arc<Diagram>>,
}

impl<'a> GnfaViews<'a> {
    pub fn new(rounds: &'a Rounds<'a>, builder: &'a FigureBuilder<'a>) -> Self {
        let record = rounds.record;
        let whole = record.first.as_ref().and_then(|first| {
            let later = record
                .rounds
                .iter()
                .filter_map(|round| round.after.as_ref());
            let mut labels: BTreeMap<(State, State), &Regex> = BTreeMap::new();
            for (p, q, label) in [first].into_iter().chain(later).flat_map(Gnfa::edges) {
                labels.insert((p, q), label);
            }
            let mut whole = diagram(
                rounds,
                labels.into_iter().map(|((p, q), label)| (p, q, label)),
            );
            if !shown::is_drawable(whole.nodes.len(), whole.edges.len()) {
                return None;
            }
            builder.apply_layout(&mut whole, Some(&record.frame.machine));
            whole.retain(|node| node.state.is_some_and(|q| rounds.has(q)), |_| true);
            if matches!(whole.placement, Placement::Free) {
                whole.placement = builder.placement_of(&record.input);
            }
            Some(Arc::new(whole))
        });
        Self {
            rounds,
            record,
            builder,
            whole,
        }
    }

    fn gnfa(&self, done: usize) -> Option<&'a Gnfa> {
        let record = self.record;
        match done {
            _ if done == record.order.len() => Some(&record.last),
            0 => record.first.as_ref(),
            _ => record.rounds[done - 1].after.as_ref(),
        }
    }

    /// The figure and the matrix of the GNFA once `done` states have been removed. A `passing`
    /// figure is seen only while the reader steps through the rounds.
    pub fn after(&self, done: usize, passing: bool) -> Vec<Element> {
        let Some(gnfa) = self.gnfa(done) else {
            return Vec::new();
        };
        let states: Vec<State> = gnfa
            .states()
            .iter()
            .copied()
            .filter(|&q| self.rounds.has(q))
            .collect();
        let matrix = || self.matrix(gnfa, &states, &self.rounds.named, done);
        let most = if self.whole.is_some() {
            MAX_MATRIX_STATES
        } else {
            MAX_LONE_MATRIX_STATES
        };
        let is_tabled = states.len() <= most && !passing;
        let figure = self
            .figure(gnfa, &states, done, self.caption(done))
            .map(|figure| Figure {
                table: (!is_tabled).then(matrix),
                is_tabled,
                repeats: passing,
                ..figure
            });
        let figure = figure.map(|figure| Element::Figure(Box::new(figure)));
        let beside = is_tabled.then(|| Element::Table(matrix()));
        let mut elements: Vec<Element> = figure.into_iter().chain(beside).collect();
        if elements.len() > 1 {
            elements = vec![Element::Row(elements)];
        }
        elements.extend(self.form(gnfa, done));
        elements
    }

    /// The same GNFA with its useless states, for a round that the page skips.
    pub fn skipped(&self, done: usize) -> Element {
        let parts = self.gnfa(done).into_iter().flat_map(|gnfa| {
            let states: Vec<State> = gnfa.states().iter().copied().collect();
            let figure = self
                .figure(gnfa, &states, done, Text::default())
                .map(|mut figure| {
                    if let Drawing::Diagram(diagram) = &mut figure.drawing {
                        diagram.placement = self.builder.placement_of(&self.record.input);
                    }
                    Element::Figure(Box::new(figure))
                });
            figure.into_iter().chain(self.form(gnfa, done))
        });
        Element::omitted(parts.collect())
    }

    /// The matrix for a worksheet. It has every state, so it does not show which are useless.
    fn form(&self, gnfa: &Gnfa, done: usize) -> Option<Element> {
        let states: Vec<State> = gnfa.states().iter().copied().collect();
        (done > 0 && states.len() <= MAX_LONE_MATRIX_STATES).then(|| {
            forms::form(
                self.matrix(gnfa, &states, &self.record.frame.machine, done),
                1,
            )
        })
    }

    /// The last of the first `done` rounds that the page shows. `None` after a cut.
    fn last_round(&self, done: usize) -> Option<&'a Round> {
        let mut rounds = self.record.rounds.get(..done)?.iter();
        rounds.rfind(|round| self.rounds.has(round.incident.state))
    }

    fn mark(&self, done: usize, p: State, q: State) -> Mark {
        let mut updates = self
            .last_round(done)
            .into_iter()
            .flat_map(|round| &round.updates);
        Mark::New.when(updates.any(|update| (update.from, update.to) == (p, q)))
    }

    fn caption(&self, done: usize) -> Text {
        let (removed, left) = self.record.order.split_at(done);
        let stage = match removed.iter().rfind(|&&q| self.rounds.has(q)) {
            None => text!("The GNFA at the start"),
            Some(&q) => text!("After removing @", self.rounds.state(q)),
        };
        match left.first() {
            Some(&q) => text!("@; @ goes next.", stage, self.rounds.state(q)),
            None => stage.then("."),
        }
    }

    fn figure(&self, gnfa: &Gnfa, states: &[State], done: usize, caption: Text) -> Option<Figure> {
        let placement = Placement::SameAs(self.whole.clone()?);
        let mut diagram = Diagram {
            placement,
            ..diagram(self.rounds, gnfa.edges())
        };
        for edge in &mut diagram.edges {
            edge.mark = self.mark(done, State::new(edge.from), State::new(edge.to));
        }
        diagram.mark_states(Mark::Focus, |q| self.record.order.get(done) == Some(&q));
        diagram.retain(
            |node| node.state.is_some_and(|q| states.contains(&q)),
            |_| true,
        );
        let description = text!(
            "A generalised NFA with @: @. Its edges carry regular expressions.",
            count(states.len(), "state"),
            state_series(&self.rounds.named, states.iter().copied())
        );
        Some(self.builder.figure(diagram, caption, description))
    }

    /// The matrix of labels. It omits the column of a fresh start state and the row of a fresh
    /// accepting state, which have no edges.
    fn matrix(&self, gnfa: &Gnfa, states: &[State], named: &Automaton, done: usize) -> Table {
        let frame = &self.record.frame;
        let states = states.iter().copied();
        let columns = states
            .clone()
            .filter(|&q| !(frame.fresh_start && q == frame.start));
        let sources = states.filter(|&p| !(frame.fresh_accept && Some(p) == frame.accept));
        let rows = sources.map(|p| {
            let mut row = state_row(named, "row", p);
            row.cells
                .extend(columns.clone().map(|q| self.cell(gnfa, done, p, q)));
            row
        });
        let heads = columns.clone().map(|q| Formula::state(named, q).into());
        Table {
            head: [text!("$T$")].into_iter().chain(heads).collect(),
            rows: rows.collect(),
            header_columns: 1,
            ..Table::default()
        }
    }

    fn cell(&self, gnfa: &Gnfa, done: usize, p: State, q: State) -> Cell {
        let label = gnfa.label(p, q);
        Cell {
            key: Some(key(p, q)),
            mark: if label.is_empty() {
                Mark::Faint
            } else {
                self.mark(done, p, q)
            },
            ..brief(&label, Place::Term).into()
        }
    }
}

/// A diagram with all the states of the initial GNFA, and these edges.
fn diagram<'r>(
    rounds: &Rounds<'_>,
    edges: impl Iterator<Item = (State, State, &'r Regex)>,
) -> Diagram {
    let edges = edges.map(|(p, q, label)| crate::explain::regular::gnfa::edge("g", p, q, label));
    // The ids keep the input's names, by which the states find their places.
    let mut diagram = Diagram::of(&rounds.record.frame.machine, "g");
    for (node, q) in diagram.nodes.iter_mut().zip(rounds.named.states()) {
        node.label = rounds.state(q);
    }
    Diagram {
        style: Style::Generalised,
        edges: edges.collect(),
        ..diagram
    }
}
