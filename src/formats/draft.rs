//! A machine as a file describes it, before its alphabet is known.

use rustc_hash::FxHashSet;

use super::label::{self, Reads};
use crate::automata::{Alphabet, Automaton, Label, Name, Names, State, Symbol};
use crate::diagnostic::{Diagnostic, Result, Sink, Span};
use crate::limits::{Limit, Limits};

#[derive(Default)]
pub struct Draft {
    pub names: Vec<String>,
    pub start: Vec<State>,
    pub accept: Vec<State>,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    pub from: State,
    pub reads: Reads,
    pub to: State,
    /// The label.
    pub span: Span,
}

impl Draft {
    pub fn add_state(&mut self, name: impl Into<String>) -> State {
        self.names.push(name.into());
        State::new(self.names.len() - 1)
    }

    pub fn add_edge(&mut self, from: State, reads: Reads, to: State, span: Span) {
        self.edges.push(Edge {
            from,
            reads,
            to,
            span,
        });
    }

    /// Each symbol, where it is first used.
    pub fn symbols(&self) -> Vec<(&Symbol, Span)> {
        let mut seen = FxHashSet::default();
        let first_uses = self.edges.iter().filter_map(|edge| match &edge.reads {
            Reads::Symbol(symbol) if seen.insert(symbol) => Some((symbol, edge.span)),
            _ => None,
        });
        first_uses.collect()
    }

    /// Warns of each long symbol that looks like several symbols.
    pub fn question_long_symbols(&self, sink: &mut Sink) {
        let symbols = self.symbols();
        let used: FxHashSet<&str> = symbols.iter().map(|(symbol, _)| &***symbol).collect();
        for (symbol, span) in symbols {
            if let Some(meant) = several_symbols(symbol, &used) {
                let warning = Diagnostic::warning(format!("`{symbol}` is read as one symbol"))
                    .at(span)
                    .hint(format!("for a choice of symbols write `{meant}`; to read one after another, add a state between them"))
                    .hint("if it is one symbol, list it in `alphabet`");
                sink.push(warning);
            }
        }
    }

    /// The symbols on the edges and in `others`, sorted.
    pub fn used_alphabet(&self, others: impl IntoIterator<Item = Reads>) -> Alphabet {
        let others = others.into_iter().filter_map(|reads| match reads {
            Reads::Symbol(symbol) => Some(symbol),
            Reads::Epsilon | Reads::Any => None,
        });
        let used = self.symbols().into_iter().map(|(symbol, _)| symbol.clone());
        Alphabet::sorted(used.chain(others))
    }

    /// The machine. All faults but the last go to `sink`.
    pub fn finish(
        self,
        alphabet: &Alphabet,
        limits: &Limits,
        sink: &mut Sink,
    ) -> Result<Automaton> {
        let mut faults = self.faults(alphabet);
        if let Some(last) = faults.pop() {
            sink.extend(faults);
            return Err(last);
        }
        let everything = self
            .edges
            .iter()
            .filter(|edge| edge.reads == Reads::Any)
            .count();
        let count = everything.saturating_mul(alphabet.len()) + (self.edges.len() - everything);
        limits.check(Limit::States, self.names.len())?;
        limits.check(Limit::Transitions, count)?;
        let mut edges: Vec<(State, Label, State)> = Vec::with_capacity(count);
        for Edge {
            from, reads, to, ..
        } in self.edges
        {
            match reads {
                Reads::Epsilon => edges.push((from, None, to)),
                Reads::Symbol(symbol) => edges.push((from, alphabet.letter(&symbol), to)),
                Reads::Any => edges.extend(alphabet.letters().map(|a| (from, Some(a), to))),
            }
        }
        let mut accepting = vec![false; self.names.len()];
        for q in self.accept {
            accepting[q.index()] = true;
        }
        let names = Names::list(self.names.into_iter().map(Name::atom).collect());
        Ok(Automaton::new(
            alphabet.clone(),
            names,
            self.start,
            accepting,
            edges,
        ))
    }

    fn faults(&self, alphabet: &Alphabet) -> Vec<Diagnostic> {
        let mut faults: Vec<Diagnostic> = Vec::new();
        for (symbol, span) in self.symbols() {
            if alphabet.letter(symbol).is_none() {
                faults.push(not_in_alphabet(symbol, alphabet).at(span));
            }
        }
        let everything = self.edges.iter().find(|edge| edge.reads == Reads::Any);
        if let Some(edge) = everything.filter(|_| alphabet.is_empty()) {
            let error = Diagnostic::error("`Σ` means every symbol, but this machine has none");
            faults.push(
                error
                    .at(edge.span)
                    .hint("list them, as in `alphabet: [0, 1]`"),
            );
        }
        faults
    }
}

pub fn not_in_alphabet(symbol: &str, alphabet: &Alphabet) -> Diagnostic {
    const LISTED: usize = 30;
    let listed = alphabet.symbols()[..alphabet.len().min(LISTED)].join("`, `");
    let more = if alphabet.len() > LISTED { ", …" } else { "" };
    Diagnostic::error(format!("the symbol `{symbol}` is not in the alphabet")).hint(
        match listed.as_str() {
            "" => "add it to `alphabet`".to_owned(),
            _ => format!("add it to `alphabet`, which has `{listed}`{more}"),
        },
    )
}

/// The comma list that a symbol such as `ab`, `a|b` or `0-3` may have been meant as.
fn several_symbols(symbol: &str, used: &FxHashSet<&str>) -> Option<String> {
    if let Some(range) = label::range(symbol) {
        return Some(format!("{},…,{}", range.start(), range.end()));
    }
    let is_short = |part: &&str| part.chars().count() == 1;
    let parts: Vec<&str> = symbol
        .split([' ', '|', '+', ';'])
        .filter(|part| !part.is_empty())
        .collect();
    if parts.len() > 1
        && parts
            .iter()
            .all(|part| is_short(part) || used.contains(part))
    {
        return Some(parts.join(","));
    }
    let characters: Vec<&str> = symbol.split_inclusive(|_| true).collect();
    (characters.len() > 1 && characters.iter().all(|c| used.contains(c)))
        .then(|| characters.join(","))
}

/// The error for a name that is no state's. Looking for the nearest is slow, so only the first few get one.
pub fn no_such_state<'a>(
    name: &str,
    states: impl IntoIterator<Item = &'a String>,
    sink: &Sink,
) -> Diagnostic {
    const HELPED: usize = 50;
    if sink.as_slice().len() < HELPED {
        crate::diagnostic::unknown("state", name, states)
    } else {
        Diagnostic::error(format!("there is no state `{name}`"))
    }
}
