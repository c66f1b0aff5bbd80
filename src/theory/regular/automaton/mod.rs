//! One type for DFAs, NFAs and ε-NFAs.
//!
//! A type for each would duplicate every table, figure and file format. The kind affects only
//! storage: [`Automaton::dfa`] keeps a dense table, and [`Automaton::new`] sorted rows of edges.
//! State ids are dense, from 0.
//!
//! `explore` and `assembly` build machines, `reach` and `walks` search them, `name` and `tuples`
//! name their states, and `intern` numbers the sets and signatures of the large constructions.

pub mod assembly;
pub mod explore;
pub mod intern;
pub mod name;
pub mod reach;
#[cfg(test)]
pub mod testing;
pub mod tuples;
pub mod walks;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::theory::{Alphabet, Label, Letter, Name, Names, Regex, primed};

/// A state's index in its machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(u32);

impl State {
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A finite automaton. Immutable, and cheap to clone.
#[derive(Clone, Debug)]
pub struct Automaton {
    alphabet: Alphabet,
    names: Names,
    start: Arc<Vec<State>>,
    accepting: Arc<Vec<bool>>,
    edges: Arc<Edges>,
    written: Option<Arc<Written>>,
}

/// The GNFA that a machine was written as. Its states are the first states of the machine, and the
/// others spell out its expressions.
#[derive(Debug)]
pub struct Written {
    /// The states, with an edge wherever the GNFA has one. What those edges read means nothing.
    pub outline: Automaton,
    pub labels: std::collections::BTreeMap<(State, State), Regex>,
}

#[derive(Debug)]
enum Edges {
    /// δ(q, a) is at `q * |Σ| + a`.
    Table(Vec<State>),
    /// The edges of q are at `rows[q]..rows[q + 1]`, sorted by label (ε first), then by target.
    Rows {
        rows: Vec<u32>,
        labels: Vec<u32>,
        targets: Vec<State>,
    },
}

fn encode(label: Label) -> u32 {
    label.map_or(0, |letter| letter.index() as u32 + 1)
}

impl Automaton {
    /// Any machine. Edges and start states may come in any order, and may repeat.
    pub fn new(
        alphabet: Alphabet,
        names: Names,
        mut start: Vec<State>,
        accepting: Vec<bool>,
        mut edges: Vec<(State, Label, State)>,
    ) -> Self {
        start.sort_unstable();
        start.dedup();
        edges.sort_unstable();
        edges.dedup();
        let mut rows = vec![0u32; accepting.len() + 1];
        for (from, _, _) in &edges {
            rows[from.index() + 1] += 1;
        }
        for q in 0..accepting.len() {
            rows[q + 1] += rows[q];
        }
        let labels = edges.iter().map(|edge| encode(edge.1)).collect();
        let targets = edges.iter().map(|edge| edge.2).collect();
        let edges = Arc::new(Edges::Rows {
            rows,
            labels,
            targets,
        });
        Self {
            alphabet,
            names,
            start: start.into(),
            accepting: Arc::new(accepting),
            edges,
            written: None,
        }
    }

    /// A complete DFA, from its table in row order.
    pub fn dfa(
        alphabet: Alphabet,
        names: Names,
        start: State,
        accepting: Vec<bool>,
        table: Vec<State>,
    ) -> Self {
        assert_eq!(table.len(), accepting.len() * alphabet.len());
        let edges = Arc::new(Edges::Table(table));
        Self {
            alphabet,
            names,
            start: vec![start].into(),
            accepting: Arc::new(accepting),
            edges,
            written: None,
        }
    }

    pub fn written_as(self, written: Written) -> Self {
        Self {
            written: Some(Arc::new(written)),
            ..self
        }
    }

    pub fn written(&self) -> Option<&Written> {
        self.written.as_deref()
    }

    /// The machine with the states that its author wrote.
    pub fn outline(&self) -> &Self {
        self.written().map_or(self, |written| &written.outline)
    }

    pub fn with_names(&self, names: Names) -> Self {
        Self {
            names,
            written: None,
            ..self.clone()
        }
    }

    pub fn with_accepting(&self, accepts: impl FnMut(State) -> bool) -> Self {
        Self {
            accepting: Arc::new(self.states().map(accepts).collect()),
            written: None,
            ..self.clone()
        }
    }

    /// The same machine over an alphabet that includes its own.
    pub fn over(&self, alphabet: &Alphabet) -> Self {
        if *alphabet == self.alphabet {
            return self.clone();
        }
        let moved = |a: Letter| {
            alphabet
                .letter(self.alphabet.symbol(a))
                .expect("a larger alphabet")
        };
        let edges = self
            .transitions()
            .map(|(p, label, q)| (p, label.map(moved), q))
            .collect();
        Self::new(
            alphabet.clone(),
            self.names.clone(),
            self.start.to_vec(),
            self.accepting.to_vec(),
            edges,
        )
    }

    /// The machine with only the states marked in `keep`, in the same order. They must include a
    /// start state.
    pub fn restricted(&self, keep: &[bool]) -> Self {
        let kept: Vec<State> = self.states().filter(|q| keep[q.index()]).collect();
        if kept.len() == self.size() {
            return self.clone();
        }
        let mut renumbered: Vec<Option<State>> = vec![None; self.size()];
        for (new, old) in kept.iter().enumerate() {
            renumbered[old.index()] = Some(State::new(new));
        }
        let new = |q: State| renumbered[q.index()];
        let edges = self
            .transitions()
            .filter_map(|(p, label, q)| Some((new(p)?, label, new(q)?)))
            .collect();
        let start = self.start.iter().filter_map(|&q| new(q)).collect();
        let accepting = kept.iter().map(|&q| self.is_accepting(q)).collect();
        let old = self.names.clone();
        let names = Names::lazy(move |q| old.get(kept[q.index()]));
        Self::new(self.alphabet.clone(), names, start, accepting, edges)
    }

    /// Whether both are clones of one machine. This compares pointers, not structure.
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.edges, &other.edges)
            && Arc::ptr_eq(&self.accepting, &other.accepting)
            && self.names.is_same(&other.names)
    }

    /// Like [`Self::is_same`], but ignores the state names.
    pub fn is_renaming_of(&self, other: &Self) -> bool {
        self.with_names(other.names.clone()).is_same(other)
    }

    /// Whether the two have the same states and edges, number for number, whatever their names.
    pub fn has_same_graph(&self, other: &Self) -> bool {
        (self.size(), self.start(), self.alphabet())
            == (other.size(), other.start(), other.alphabet())
            && self.accepting().eq(other.accepting())
            && self.transitions().eq(other.transitions())
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    pub fn size(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<> {
        (0..self.size()).map(State::new)
    }

    /// The start states, in state order. There is at least one, except in the reversed machines of
    /// Brzozowski's minimisation when the language is empty.
    pub fn start(&self) -> &[State] {
        &self.start
    }

    pub fn is_start(&self, q: State) -> bool {
        self.start.binary_search(&q).is_ok()
    }

    #[inline]
    pub fn is_accepting(&self, q: State) -> bool {
        self.accepting[q.index()]
    }

    pub fn accepting(&self) -> impl Iterator<Item = State> + Clone {
        self.states().filter(|&q| self.is_accepting(q))
    }

    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn name(&self, q: State) -> Name {
        self.names.get(q)
    }

    /// Looks up a state by its full, abbreviated or printed name. In a set or a tuple, a space may follow
    /// each comma, and `∅` means `{}`.
    pub fn state_named(&self, typed: &str) -> Option<State> {
        let squeezed = typed.replace(", ", ",").replace('∅', "{}");
        let find = |text: &str, spell: fn(Name) -> Name| {
            self.states()
                .find(|&q| spell(self.name(q)).to_string() == text)
        };
        find(typed, |name| name)
            .or_else(|| find(&squeezed, |name| name.shortened()))
            .or_else(|| find(&squeezed, |name| name))
            .or_else(|| find(&squeezed, |name| name.printed()))
    }

    /// Every name as text, with primes added where two states would otherwise share one.
    pub fn distinct_names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.states().map(|q| self.name(q).to_string()).collect();
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        let repeats: Vec<usize> = (0..names.len())
            .filter(|&q| !seen.insert(&names[q]))
            .collect();
        if repeats.is_empty() {
            return names;
        }
        let mut taken: FxHashSet<String> = names.iter().cloned().collect();
        for q in repeats {
            while !taken.insert(names[q].clone()) {
                names[q].push('\'');
            }
        }
        names
    }

    /// `stem`, with as many primes added as it takes to be unused.
    pub fn fresh_name(&self, stem: &str) -> Name {
        let atoms = self.states().filter_map(|q| match self.name(q) {
            Name::Atom(text) if text.starts_with(stem) => Some(text),
            _ => None,
        });
        let taken: FxHashSet<Arc<str>> = atoms.collect();
        Name::atom(primed(stem, |name| taken.contains(name)))
    }

    /// The states that one edge with this label leads to, in state order.
    #[inline]
    pub fn targets(&self, q: State, label: Label) -> &[State] {
        match (&*self.edges, label) {
            (Edges::Table(_), None) => &[],
            (Edges::Table(table), Some(a)) => {
                std::slice::from_ref(&table[q.index() * self.alphabet.len() + a.index()])
            }
            (
                Edges::Rows {
                    rows,
                    labels,
                    targets,
                },
                _,
            ) => {
                let first = rows[q.index()] as usize;
                let row = &labels[first..rows[q.index() + 1] as usize];
                let code = encode(label);
                let from = first + row.partition_point(|&other| other < code);
                &targets[from..first + row.partition_point(|&other| other <= code)]
            }
        }
    }

    /// δ(q, a) of a DFA, where it is defined.
    #[inline]
    pub fn step(&self, q: State, a: Letter) -> Option<State> {
        self.targets(q, Some(a)).first().copied()
    }

    /// The edges out of `q`: ε first, then in alphabet order.
    #[inline]
    pub fn edges(&self, q: State) -> impl Iterator<Item = (Label, State)> + Clone {
        let q = q.index();
        let (labels, targets): (&[u32], &[State]) = match &*self.edges {
            Edges::Table(table) => (
                &[],
                &table[q * self.alphabet.len()..][..self.alphabet.len()],
            ),
            Edges::Rows {
                rows,
                labels,
                targets,
            } => {
                let row = rows[q] as usize..rows[q + 1] as usize;
                (&labels[row.clone()], &targets[row])
            }
        };
        targets.iter().enumerate().map(move |(at, &target)| {
            let index = labels
                .get(at)
                .map_or(Some(at), |&code| (code as usize).checked_sub(1));
            (index.map(Letter::new), target)
        })
    }

    pub fn transitions(&self) -> impl Iterator<Item = (State, Label, State)> + Clone {
        self.states()
            .flat_map(|p| self.edges(p).map(move |(label, q)| (p, label, q)))
    }

    /// The target of every edge, in the order of [`Self::transitions`]. For a complete DFA this is
    /// its table.
    pub fn all_targets(&self) -> &[State] {
        match &*self.edges {
            Edges::Table(targets) | Edges::Rows { targets, .. } => targets,
        }
    }

    pub fn transition_count(&self) -> usize {
        self.all_targets().len()
    }

    pub fn has_epsilon(&self) -> bool {
        matches!(&*self.edges, Edges::Rows { labels, .. } if labels.contains(&0))
    }

    /// Whether there is one start state, no ε-edge, and at most one edge for each state and symbol.
    pub fn is_deterministic(&self) -> bool {
        let no_choice = match &*self.edges {
            Edges::Table(_) => true,
            Edges::Rows { rows, labels, .. } => rows
                .windows(2)
                .all(|row| labels[row[0] as usize..row[1] as usize].is_sorted_by(|a, b| a < b)),
        };
        self.start.len() == 1 && no_choice && !self.has_epsilon()
    }

    pub fn is_complete_dfa(&self) -> bool {
        self.transition_count() == self.size() * self.alphabet.len() && self.is_deterministic()
    }
}
