//! The keys of an `automaton` block, read into a machine.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arrow::{self, Arrow};
use super::{Kind, Node};
use crate::automata::{Alphabet, Automaton, State};
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, Span, nearest};
use crate::formats::draft::{Draft, no_such_state};
use crate::formats::label;
use crate::limits::{Limit, Limits};

/// The keys that describe a machine.
#[derive(Clone, Copy, Default)]
pub struct MachineKeys<'a> {
    /// Where to point when a key is missing.
    pub span: Span,
    pub alphabet: Option<&'a Node>,
    pub states: Option<&'a Node>,
    pub start: Option<&'a Node>,
    pub accept: Option<&'a Node>,
    pub transitions: Option<&'a Node>,
}

/// The value of `alphabet`.
pub fn alphabet(node: &Node) -> Result<Alphabet> {
    let symbols = distinct(node, "symbol")?;
    if let Some(empty) = symbols.iter().find(|symbol| symbol.as_str().is_empty()) {
        return Err(Diagnostic::error("the empty word is not a symbol")
            .at(empty.span())
            .hint("leave it out: an edge may read `ε` whatever the alphabet"));
    }
    Ok(Alphabet::new(symbols.iter().map(|symbol| symbol.as_str())))
}

pub fn machine(keys: MachineKeys<'_>, limits: &Limits, sink: &mut Sink) -> Option<Automaton> {
    let declared = sink.ok(keys.alphabet.map(alphabet).transpose())?;
    let written = Written::read(keys, sink)?;
    written.machine(declared.as_ref(), limits, sink)
}

/// The items of a list of names or symbols.
pub fn names<'a>(node: &'a Node, what: &str) -> Result<Vec<&'a Excerpt>> {
    match &node.kind {
        Kind::Map(entries) if entries.is_empty() => Ok(Vec::new()),
        Kind::Scalar(text) if !node.is_quoted() && looks_like_list(text.as_str()) => {
            let text = text.as_str();
            Err(
                Diagnostic::error(format!("expected one {what} or a list, but found `{text}`"))
                    .at(node.span)
                    .hint(format!(
                        "write `[{text}]` for a list, or `\"{text}\"` for one {what}"
                    )),
            )
        }
        _ => node.scalars(&format!("a {what}")),
    }
}

fn looks_like_list(text: &str) -> bool {
    text.contains(',')
        && text != ","
        && !(text.starts_with(['(', '⟨', '<']) && text.matches(['(', '⟨', '<']).count() == 1)
}

fn distinct<'a>(node: &'a Node, what: &str) -> Result<Vec<&'a Excerpt>> {
    let items = names(node, what)?;
    let mut seen = FxHashSet::default();
    match items.iter().find(|item| !seen.insert(item.as_str())) {
        Some(again) => Err(Diagnostic::error(format!(
            "the {what} `{}` is listed twice",
            again.as_str()
        ))
        .at(again.span())
        .hint("list it once")),
        None => Ok(items),
    }
}

/// A machine as names, with their places.
#[derive(Default)]
pub struct Written {
    pub span: Span,
    pub states: Option<Vec<Excerpt>>,
    pub start: Vec<Excerpt>,
    pub accept: Vec<Excerpt>,
    /// The states that have a row or an arrow out, as written.
    rows: Vec<Excerpt>,
    /// A cell with no target still names its symbols.
    cells: Vec<(Excerpt, Excerpt, Option<Excerpt>)>,
}

impl Written {
    pub fn read(keys: MachineKeys<'_>, sink: &mut Sink) -> Option<Self> {
        let before = sink.errors();
        let owned = |names: Vec<&Excerpt>| names.into_iter().cloned().collect::<Vec<_>>();
        let mut list = |node: Option<&Node>| sink.ok(names(node?, "state")).map(owned);
        let mut written = Self {
            span: keys.span,
            start: list(keys.start).unwrap_or_default(),
            accept: list(keys.accept).unwrap_or_default(),
            states: keys
                .states
                .and_then(|node| sink.ok(distinct(node, "state")))
                .map(owned),
            ..Self::default()
        };
        if let Some(transitions) = keys.transitions {
            written.read_transitions(transitions, sink);
        }
        if keys.accept.is_none() {
            let warning =
                Diagnostic::warning("this machine has no `accept`, so it accepts nothing");
            sink.push(
                warning
                    .at(keys.span)
                    .hint("list the accepting states, or write `accept: []`"),
            );
        }
        (sink.errors() == before).then_some(written)
    }

    fn read_transitions(&mut self, node: &Node, sink: &mut Sink) {
        for item in node.items() {
            match &item.kind {
                Kind::Map(rows) => {
                    for (from, row) in rows {
                        sink.ok(self.read_row(from, row));
                    }
                }
                _ => {
                    let text = sink.ok(item.scalar("an arrow such as `q0 -a-> q1`"));
                    for line in text.into_iter().flat_map(arrow::lines) {
                        self.add_arrows(sink.ok(arrow::arrows(&line)).unwrap_or_default());
                    }
                }
            }
        }
    }

    fn add_arrows(&mut self, arrows: Vec<Arrow>) {
        for Arrow { from, label, to } in arrows {
            self.rows.push(from.clone());
            self.cells.push((from, label, Some(to)));
        }
    }

    fn read_row(&mut self, from: &Excerpt, row: &Node) -> Result<()> {
        self.rows.push(from.clone());
        let cells = match &row.kind {
            Kind::Missing | Kind::Map(_) => row.entries("a row")?,
            Kind::List(items) if items.is_empty() => &[],
            _ => {
                return Err(Diagnostic::error(format!(
                    "the row of `{}` is not a table of symbols",
                    from.as_str()
                ))
                .at(row.span)
                .hint("give each symbol its targets, as in `{0: q1, 1: [q0, q1]}`"));
            }
        };
        for (label, targets) in cells {
            if targets.kind == Kind::Missing {
                return Err(
                    Diagnostic::error(format!("`{}` leads nowhere", label.as_str()))
                        .at(label.span())
                        .hint("name the state that it leads to, or write `[]` for no move"),
                );
            }
            let targets = names(targets, "state")?;
            let nowhere = targets.is_empty().then_some(None);
            let targets = targets.into_iter().cloned().map(Some).chain(nowhere);
            self.cells
                .extend(targets.map(|to| (from.clone(), label.clone(), to)));
        }
        Ok(())
    }

    /// Every use of a state's name, in the order that numbers the states.
    fn mentions(&self) -> impl Iterator<Item = &Excerpt> {
        let targets = self.cells.iter().filter_map(|cell| cell.2.as_ref());
        self.start
            .iter()
            .chain(&self.rows)
            .chain(targets)
            .chain(&self.accept)
    }

    pub fn machine(
        &self,
        declared: Option<&Alphabet>,
        limits: &Limits,
        sink: &mut Sink,
    ) -> Option<Automaton> {
        let before = sink.errors();
        let mut draft = Draft::default();
        let states = self.number_states(&mut draft, sink);
        let state = |name: &Excerpt| states.get(name.as_str()).copied();
        draft.start = self.start.iter().filter_map(state).collect();
        draft.accept = self.accept.iter().filter_map(state).collect();
        let mut unused: Vec<label::Reads> = Vec::new();
        for (from, label, to) in &self.cells {
            let reads =
                label::list(label.as_str(), declared).map_err(|error| error.at(label.span()));
            for reads in sink.ok(reads).unwrap_or_default() {
                match state(from).zip(to.as_ref().and_then(state)) {
                    Some((from, to)) => draft.add_edge(from, reads, to, label.span()),
                    None => unused.push(reads),
                }
            }
            let count = limits.check(Limit::Transitions, draft.edges.len());
            sink.ok(count.map_err(|error| error.at(label.span())))?;
        }
        if self.start.is_empty() {
            let first = draft.names.first().map_or("q0", String::as_str);
            let error = Diagnostic::error("this machine has no start state");
            sink.push(
                error
                    .at(self.span)
                    .hint(format!("name one, as in `start: {first}`")),
            );
        }
        let alphabet = declared.cloned().unwrap_or_else(|| {
            draft.question_long_symbols(sink);
            draft.used_alphabet(unused)
        });
        let machine = draft.finish(&alphabet, limits, sink);
        let machine = sink.ok(machine.map_err(|error| error.at(self.span)))?;
        (sink.errors() == before).then_some(machine)
    }

    fn number_states(&self, draft: &mut Draft, sink: &mut Sink) -> FxHashMap<&str, State> {
        let mut states: FxHashMap<&str, State> = FxHashMap::default();
        for name in self.states.iter().flatten() {
            states.insert(name.as_str(), draft.add_state(name.as_str()));
        }
        for name in self.mentions() {
            if states.contains_key(name.as_str()) {
                continue;
            }
            if self.states.is_some() {
                sink.push(no_such_state(name.as_str(), &draft.names, sink).at(name.span()));
            } else {
                states.insert(name.as_str(), draft.add_state(name.as_str()));
            }
        }
        if self.states.is_none() {
            self.question_loose_states(sink);
        }
        states
    }

    /// Warns of a start or accepting state that the transitions never mention: it is likely a slip.
    fn question_loose_states(&self, sink: &mut Sink) {
        const WARNED: usize = 10;
        let targets = self.cells.iter().filter_map(|cell| cell.2.as_ref());
        let connected: Vec<&str> = self
            .rows
            .iter()
            .chain(targets)
            .map(Excerpt::as_str)
            .collect();
        let known: FxHashSet<&str> = connected.iter().copied().collect();
        let ends = self.start.iter().chain(&self.accept);
        let loose = ends.filter(|name| !known.is_empty() && !known.contains(name.as_str()));
        for name in loose.take(WARNED) {
            let text = name.as_str();
            let mut warning =
                Diagnostic::warning(format!("the state `{text}` is in no transition"));
            if let Some(near) = nearest(text, &connected) {
                warning = warning.hint(format!("did you mean `{near}`?"));
            }
            sink.push(
                warning
                    .at(name.span())
                    .hint("if it is meant to stand alone, list it in `states`"),
            );
        }
    }
}
