//! What a figure shows, with no word of how it is drawn.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Formula, Key, Mark, Table, Text};
use crate::automata::{Alphabet, Automaton, Label, Regex, State};
use crate::source::block::Direction;

#[derive(Clone, Debug)]
pub struct Figure {
    /// The stem of its files, such as `02-subset`: unique in its block, and set once the block is whole.
    pub file: String,
    /// It may be empty.
    pub caption: Text,
    /// For a reader who cannot see it.
    pub description: Text,
    pub drawing: Drawing,
    /// The machine, so that a reader can run words on it. [`Node::state`] points into it.
    pub machine: Option<Automaton>,
    /// Its transition table, kept within reach.
    pub table: Option<Table>,
    /// The figure just before its step shows the same machine. This one is then shown only while
    /// its stepper is being stepped, and has no files.
    pub repeats: bool,
}

impl Figure {
    pub fn new(drawing: Drawing, caption: Text, description: Text) -> Self {
        Self {
            file: String::new(),
            caption,
            description,
            drawing,
            machine: None,
            table: None,
            repeats: false,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Drawing {
    Diagram(Diagram),
    /// An author's own graph.
    Dot(crate::diagnostic::Excerpt),
}

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    /// At most one for each ordered pair of nodes.
    pub edges: Vec<Edge>,
    pub boxes: Vec<Cluster>,
    /// For a machine: so that its DOT file reads back whole.
    pub alphabet: Option<Alphabet>,
    pub direction: Direction,
    pub engine: Option<&'static str>,
    pub placement: Placement,
}

#[derive(Clone, Debug, Default)]
pub enum Placement {
    #[default]
    Free,
    /// Nodes by index, a row at a time. The rest go where they fit.
    Rows(Vec<Vec<usize>>),
    /// For each node, in grid units with y growing downwards. The rest go where they fit.
    Fixed(Vec<Option<(f64, f64)>>),
    /// Each node stands where the node with its id stands in another diagram, and the frame is
    /// that diagram's, so that nothing moves from one figure of a series to the next.
    Like(Arc<Diagram>),
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    /// Its name in the DOT file: unique in the diagram.
    pub id: String,
    pub label: Formula,
    pub start: bool,
    pub accepting: bool,
    pub mark: Mark,
    pub key: Option<Key>,
    pub state: Option<State>,
}

#[derive(Clone, Debug, Default)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Formula,
    /// What it reads, in [`Diagram::alphabet`]. Empty on the edge of a GNFA.
    pub reads: Vec<Label>,
    /// What the edge of a GNFA reads.
    pub pattern: Option<Regex>,
    pub mark: Mark,
    pub key: Option<Key>,
}

/// A labelled box round some nodes. Boxes do not overlap.
#[derive(Clone, Debug, Default)]
pub struct Cluster {
    pub label: Formula,
    pub nodes: Vec<usize>,
    pub key: Option<Key>,
}

impl Diagram {
    /// Node i is state i. Its parts get the keys [`Key::state`] and [`Key::edge`] for `tag`.
    pub fn of(machine: &Automaton, tag: &'static str) -> Self {
        let nodes = machine
            .states()
            .zip(machine.distinct_names())
            .map(|(q, id)| Node {
                id,
                label: Formula::state(machine, q),
                start: machine.is_start(q),
                accepting: machine.is_accepting(q),
                mark: Mark::Plain,
                key: Some(Key::state(tag, q)),
                state: Some(q),
            });
        let mut arrows: BTreeMap<(State, State), Vec<Label>> = BTreeMap::new();
        for (p, label, q) in machine.transitions() {
            arrows.entry((p, q)).or_default().push(label);
        }
        let edges = arrows.into_iter().map(|((p, q), reads)| Edge {
            from: p.index(),
            to: q.index(),
            label: arrow_label(machine.alphabet(), &reads),
            reads,
            pattern: None,
            mark: Mark::Plain,
            key: Some(Key::edge(tag, p, q)),
        });
        Self {
            nodes: nodes.collect(),
            edges: edges.collect(),
            alphabet: Some(machine.alphabet().clone()),
            ..Self::default()
        }
    }

    pub fn mark_states(&mut self, mark: Mark, chosen: impl Fn(State) -> bool) {
        for node in self
            .nodes
            .iter_mut()
            .filter(|node| node.state.is_some_and(&chosen))
        {
            node.mark = mark;
        }
    }

    pub fn mark_edges(&mut self, mark: Mark, chosen: impl Fn(State, State) -> bool) {
        for edge in &mut self.edges {
            let ends = self.nodes[edge.from].state.zip(self.nodes[edge.to].state);
            if ends.is_some_and(|(p, q)| chosen(p, q)) {
                edge.mark = mark;
            }
        }
    }

    /// Keeps only the chosen nodes, and the chosen edges between them.
    pub fn retain(&mut self, keep_node: impl Fn(&Node) -> bool, keep_edge: impl Fn(&Edge) -> bool) {
        let kept: Vec<usize> = (0..self.nodes.len())
            .filter(|&node| keep_node(&self.nodes[node]))
            .collect();
        let new = |old: usize| kept.binary_search(&old).ok();
        let renumber =
            |nodes: &mut Vec<usize>| *nodes = nodes.iter().filter_map(|&old| new(old)).collect();
        self.nodes.retain(&keep_node);
        let edges = self.edges.drain(..).filter(&keep_edge);
        self.edges = edges
            .filter_map(|edge| {
                Some(Edge {
                    from: new(edge.from)?,
                    to: new(edge.to)?,
                    ..edge
                })
            })
            .collect();
        self.boxes
            .iter_mut()
            .for_each(|cluster| renumber(&mut cluster.nodes));
        self.boxes.retain(|cluster| !cluster.nodes.is_empty());
        match &mut self.placement {
            Placement::Rows(rows) => {
                rows.iter_mut().for_each(renumber);
                rows.retain(|row| !row.is_empty());
            }
            Placement::Fixed(places) => *places = kept.iter().map(|&old| places[old]).collect(),
            Placement::Free | Placement::Like(_) => {}
        }
    }

    /// Marks these states, and the edges out of them, as faint.
    pub fn fade(&mut self, chosen: impl Fn(State) -> bool) {
        self.mark_states(Mark::Faint, &chosen);
        self.mark_edges(Mark::Faint, |p, _| chosen(p));
    }
}

/// The symbols of parallel edges as one label. Most of a large alphabet is written with Σ.
fn arrow_label(alphabet: &Alphabet, reads: &[Label]) -> Formula {
    const LISTED: usize = 4;
    let each = |labels: &[Label]| -> Vec<Formula> {
        labels
            .iter()
            .map(|&label| Formula::label(alphabet, label))
            .collect()
    };
    let (epsilon, letters) = reads.split_at(usize::from(reads.first() == Some(&None)));
    if letters.len() <= LISTED || (alphabet.len() - letters.len()) * 2 + 2 >= letters.len() {
        return Formula::list(each(reads));
    }
    let missing: Vec<Label> = alphabet
        .letters()
        .map(Some)
        .filter(|a| letters.binary_search(a).is_err())
        .collect();
    let sigma = match missing[..] {
        [] => super::math!("Σ"),
        _ => super::math!("Σ \\ @", Formula::set(each(&missing))),
    };
    Formula::list(each(epsilon).into_iter().chain([sigma]))
}
