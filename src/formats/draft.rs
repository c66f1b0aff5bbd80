//! A machine as a file describes it, before its alphabet is known. Every reader fills in a
//! [`Draft`], so that the checks of symbols and sizes are written once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::label::{self, Reads};
use super::{Overrides, expressions, symbol_lints};
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, Span};
use crate::limits::{Limit, Limits, fixed, too_large};
use crate::notation::Textbook;
use crate::theory::regular::regex::{self, Syntax};
use crate::theory::{
    Alphabet, Automaton, Label, Name, Names, Regex, Spelling, State, Symbol, epsilon,
};

#[derive(Default)]
pub struct Draft {
    /// The span for diagnostics about the machine as a whole.
    pub span: Span,
    /// The state names. Duplicates are allowed; [`Self::finish`] renames them.
    pub names: Vec<String>,
    /// Set by a reader that makes no duplicates, to save the search for them.
    pub has_distinct_names: bool,
    /// Other names that `start` and `accept` may use.
    pub aliases: Vec<(String, State)>,
    pub positions: Option<Vec<(f64, f64)>>,
    pub start: Vec<State>,
    pub accept: Vec<State>,
    pub alphabet: Option<Alphabet>,
    /// Symbols that the file names but no edge reads. They join an inferred alphabet.
    pub unused_symbols: Vec<Symbol>,
    /// The headings of a pasted table, which give an inferred alphabet its order.
    pub columns: Vec<Symbol>,
    /// The edges that carry an expression, as patterns.
    pub patterns: Vec<(State, Excerpt, State)>,
    textbook: Textbook,
    /// The first label in which Lewis's `e` was read as ε.
    lewis_e: Option<Span>,
    edges: Vec<Edge>,
}

struct Edge {
    from: State,
    reads: Reads,
    to: State,
    /// The span of the label.
    span: Span,
}

impl Draft {
    pub fn new(span: Span, textbook: Textbook) -> Self {
        Self {
            span,
            textbook,
            ..Self::default()
        }
    }

    /// What a comma-separated label reads. Set `alphabet` first.
    pub fn read_label(&mut self, text: &str, span: Span) -> Result<Vec<Reads>> {
        let spelling = Spelling::new(self.alphabet.as_ref(), self.textbook);
        let reads = label::parse_list(text, spelling).map_err(|error| error.at(span))?;
        if reads.contains(&Reads::Epsilon)
            && text.split(',').any(|item| item.trim() == "e")
            && spelling.is_epsilon("e")
        {
            self.lewis_e.get_or_insert(span);
        }
        Ok(reads)
    }

    pub fn add_state(&mut self, name: impl Into<String>) -> State {
        self.names.push(name.into());
        State::new(self.names.len() - 1)
    }

    pub fn reserve_edges(&mut self, count: usize) {
        self.edges.reserve(count);
    }

    pub fn add_edge(&mut self, from: State, reads: Reads, to: State, span: Span) {
        self.edges.push(Edge {
            from,
            reads,
            to,
            span,
        });
    }

    /// Checks the size limits. Readers call it as they go, since a short label can expand to many
    /// edges or states.
    pub fn check_size(&self, limits: &Limits) -> Result<()> {
        // A draft's edge takes several times the memory of a machine's, so it has a further limit.
        limits.check(Limit::States, self.names.len())?;
        limits.check(Limit::Transitions, self.edges.len())?;
        if self.edges.len() > fixed::WRITTEN_TRANSITIONS {
            return Err(too_large(
                fixed::WRITTEN_TRANSITIONS,
                "transitions written in one file",
            ));
        }
        Ok(())
    }

    /// Replaces the file's start and accepting states with the block's, where the block gives them.
    pub fn override_start_and_accept(
        &mut self,
        overrides: &Overrides,
        sink: &mut Sink,
    ) -> Option<()> {
        let mut states: FxHashMap<&str, Option<State>> = FxHashMap::default();
        for (at, name) in self.names.iter().enumerate() {
            states
                .entry(name)
                .and_modify(|state| *state = None)
                .or_insert(Some(State::new(at)));
        }
        for (alias, state) in &self.aliases {
            states.entry(alias).or_insert(Some(*state));
        }
        let before = sink.errors();
        let mut find = |name: &Excerpt| {
            let found = match states.get(name.as_str()) {
                Some(Some(state)) => Ok(*state),
                Some(None) => Err(Diagnostic::error(format!(
                    "several states are called `{}`",
                    name.as_str()
                ))
                .hint("give them different names in the file")),
                None => Err(no_such_state(name.as_str(), &self.names, sink)),
            };
            sink.ok(found.map_err(|error| error.at(name.span())))
        };
        for (names, target) in [
            (&overrides.start, &mut self.start),
            (&overrides.accept, &mut self.accept),
        ] {
            if let Some(names) = names {
                *target = names.iter().filter_map(&mut find).collect();
            }
        }
        (sink.errors() == before).then_some(())
    }

    pub fn no_start(&self) -> Diagnostic {
        let first = self.names.first().map_or("q0", String::as_str);
        Diagnostic::error("this machine has no start state")
            .at(self.span)
            .hint(format!("name one, as in `start: {first}`"))
    }

    /// Each symbol on an edge, with the span of its first use.
    fn symbols(&self) -> Vec<(&Symbol, Span)> {
        let mut seen = FxHashSet::default();
        let first_uses = self.edges.iter().filter_map(|edge| match &edge.reads {
            Reads::Symbol(symbol) if seen.insert(symbol) => Some((symbol, edge.span)),
            _ => None,
        });
        first_uses.collect()
    }

    /// Builds the machine over `alphabet`, or over the symbols that it uses if none was declared.
    pub fn finish(self, limits: &Limits, sink: &mut Sink) -> Option<Automaton> {
        let alphabet = self.alphabet.clone().unwrap_or_else(|| {
            let symbols = self.symbols();
            sink.extend(symbol_lints::lint(&symbols, self.lewis_e));
            let used = symbols.into_iter().map(|(symbol, _)| symbol);
            let mut sorted = Alphabet::sorted(used.chain(&self.unused_symbols).cloned());
            // A pattern that fails here is reported when it is read over the whole alphabet.
            let parsed = self.patterns.iter().filter_map(|(_, pattern, _)| {
                regex::parse(pattern, self.syntax(None, limits)).ok()
            });
            let more: Vec<Symbol> = parsed
                .flat_map(|parsed| parsed.alphabet.symbols().to_vec())
                .collect();
            if !more.is_empty() {
                sorted = Alphabet::sorted(sorted.symbols().iter().cloned().chain(more));
            }
            Alphabet::new(self.columns.iter().chain(sorted.symbols()).cloned())
        });
        let errors = self.alphabet_errors(&alphabet);
        if !errors.is_empty() {
            sink.extend(errors);
            return None;
        }
        let edges = sink.ok(self
            .edges_over(&alphabet, limits)
            .map_err(|error| error.at(self.span)))?;
        let further = self.expressions(&alphabet, limits, sink)?;
        let mut accepting = vec![false; self.names.len()];
        for q in self.accept {
            accepting[q.index()] = true;
        }
        let names = match self.has_distinct_names {
            true => self.names,
            false => disambiguate(self.names),
        };
        let names = Names::list(names.into_iter().map(Name::atom).collect());
        let plain = Automaton::new(alphabet, names, self.start, accepting, edges);
        if further.is_empty() {
            return Some(plain);
        }
        sink.ok(expressions::add_to(&plain, &further, limits).map_err(|error| error.at(self.span)))
    }

    fn syntax<'a>(&'a self, ambient: Option<&'a Alphabet>, limits: &'a Limits) -> Syntax<'a> {
        Syntax {
            declared: self.alphabet.as_ref(),
            ambient,
            textbook: self.textbook,
            ..Syntax::plain(limits)
        }
    }

    fn expressions(
        &self,
        alphabet: &Alphabet,
        limits: &Limits,
        sink: &mut Sink,
    ) -> Option<Vec<(State, Regex, State)>> {
        let syntax = self.syntax(Some(alphabet), limits);
        let each = self.patterns.iter().map(|(from, pattern, to)| {
            let parsed = sink.ok(regex::parse(pattern, syntax))?;
            if let Some(symbol) = alphabet.first_missing(&parsed.alphabet) {
                return sink.ok(Err(not_in_alphabet(symbol, alphabet).at(pattern.span())));
            }
            sink.extend(regex::lint(pattern, syntax));
            Some((*from, parsed.regex, *to))
        });
        each.collect()
    }

    fn edges_over(
        &self,
        alphabet: &Alphabet,
        limits: &Limits,
    ) -> Result<Vec<(State, Label, State)>> {
        let any_edges = self
            .edges
            .iter()
            .filter(|edge| edge.reads == Reads::Any)
            .count();
        let count = any_edges.saturating_mul(alphabet.len()) + (self.edges.len() - any_edges);
        limits.check(Limit::States, self.names.len())?;
        limits.check(Limit::Transitions, count)?;
        let mut edges = Vec::with_capacity(count);
        for &Edge {
            from,
            ref reads,
            to,
            ..
        } in &self.edges
        {
            match reads {
                Reads::Epsilon => edges.push((from, None, to)),
                Reads::Symbol(symbol) => edges.push((from, alphabet.letter(symbol), to)),
                Reads::Any => edges.extend(alphabet.letters().map(|a| (from, Some(a), to))),
            }
        }
        Ok(edges)
    }

    fn alphabet_errors(&self, alphabet: &Alphabet) -> Vec<Diagnostic> {
        // An inferred alphabet has every symbol.
        let used = self.alphabet.iter().flat_map(|_| self.symbols());
        let unknown = used
            .filter(|(symbol, _)| alphabet.letter(symbol).is_none())
            .take(fixed::MACHINE_DIAGNOSTICS);
        let mut errors: Vec<Diagnostic> = unknown
            .map(|(symbol, span)| {
                let error = not_in_alphabet(symbol, alphabet).at(span);
                symbol_lints::as_expression(symbol)
                    .into_iter()
                    .fold(error, Diagnostic::hint)
            })
            .collect();
        let any_edge = self.edges.iter().find(|edge| edge.reads == Reads::Any);
        if let Some(edge) = any_edge.filter(|_| alphabet.is_empty()) {
            let error = Diagnostic::error("`Σ` means every symbol, but this machine has none");
            errors.push(
                error
                    .at(edge.span)
                    .hint("list them, as in `alphabet: [0, 1]`"),
            );
        }
        errors
    }
}

/// Makes names distinct: the first two repeats of a name get primes, and later ones a number.
fn disambiguate(mut names: Vec<String>) -> Vec<String> {
    if names.iter().collect::<FxHashSet<_>>().len() == names.len() {
        return names;
    }
    let mut taken: FxHashSet<String> = names.iter().cloned().collect();
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    for name in &mut names {
        let count = uses.entry(name.clone()).or_default();
        let stem = name.clone();
        while *count > 0 && !taken.insert(name.clone()) {
            *name = match *count {
                1 | 2 => format!("{stem}{}", "'".repeat(*count)),
                _ => format!("{stem}_{count}"),
            };
            *count += usize::from(taken.contains(name));
        }
        *count += 1;
    }
    names
}

/// Like [`Sink::ok`], but drops the error once `sink` is at its cap, since every transition may
/// have the same one. `sink` must hold only this machine's diagnostics.
pub fn ok_capped<T>(sink: &mut Sink, result: Result<T>) -> Option<T> {
    if sink.as_slice().len() < fixed::MACHINE_DIAGNOSTICS {
        sink.ok(result)
    } else {
        result.ok()
    }
}

pub fn accepts_nothing(span: Span) -> Diagnostic {
    Diagnostic::warning("no state is marked as accepting, so this machine accepts nothing")
        .at(span)
        .hint("list the accepting states under `accept:` in the block, or write `accept: []`")
}

pub fn not_in_alphabet(symbol: &str, alphabet: &Alphabet) -> Diagnostic {
    const MAX_LISTED: usize = 30;
    let listed = alphabet.symbols()[..alphabet.len().min(MAX_LISTED)].join("`, `");
    let more = if alphabet.len() > MAX_LISTED {
        ", …"
    } else {
        ""
    };
    Diagnostic::error(format!("the symbol `{symbol}` is not in the alphabet")).hint(
        match listed.as_str() {
            "" => "add it to `alphabet`".to_owned(),
            _ if epsilon::is_lookalike(symbol, false) => {
                format!("{}; or add it to `alphabet`", epsilon::HOW_TO_WRITE)
            }
            _ => format!("add it to `alphabet`, which has `{listed}`{more}"),
        },
    )
}

/// The error for an unknown state name. Finding a similar name is slow, so only the first few
/// errors suggest one.
pub fn no_such_state<'a>(
    name: &str,
    states: impl IntoIterator<Item = &'a String>,
    sink: &Sink,
) -> Diagnostic {
    const MAX_SUGGESTIONS: usize = 20;
    if sink.as_slice().len() < MAX_SUGGESTIONS {
        crate::diagnostic::unknown("state", name, states)
    } else {
        Diagnostic::error(format!("there is no state `{name}`"))
    }
}
