//! Symbols, alphabets and words.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// A symbol as the author typed it. It may be several characters long.
pub type Symbol = Arc<str>;

/// `stem`, with as many primes as it takes not to be taken.
pub fn primed(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = stem.to_owned();
    while is_taken(&name) {
        name.push('\'');
    }
    name
}

/// A symbol's index in its alphabet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(u32);

impl Letter {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an edge reads: a letter, or `None` for ε.
pub type Label = Option<Letter>;

pub type Word = Vec<Letter>;

/// Distinct symbols in column order. Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    symbols: Arc<[Symbol]>,
    letters: Arc<FxHashMap<Symbol, Letter>>,
}

impl Alphabet {
    /// Keeps the order given, and drops repeats.
    pub fn new(symbols: impl IntoIterator<Item = impl Into<Symbol>>) -> Self {
        let mut letters: FxHashMap<Symbol, Letter> = FxHashMap::default();
        let mut kept: Vec<Symbol> = Vec::new();
        for symbol in symbols {
            letters.entry(symbol.into()).or_insert_with_key(|symbol| {
                kept.push(symbol.clone());
                Letter::new(kept.len() - 1)
            });
        }
        Self {
            symbols: kept.into(),
            letters: Arc::new(letters),
        }
    }

    /// The order that symbols take when the author gives none.
    pub fn sorted(symbols: impl IntoIterator<Item = impl Into<Symbol>>) -> Self {
        let mut symbols: Vec<Symbol> = symbols.into_iter().map(Into::into).collect();
        symbols.sort();
        Self::new(symbols)
    }

    /// The symbols of both. If one alphabet includes the other, its order is kept. Otherwise two
    /// sorted alphabets give a sorted one, and unsorted ones keep the author's order, `self` first.
    pub fn union(&self, other: &Self) -> Self {
        let both = self.symbols.iter().chain(other.symbols.iter()).cloned();
        if self.includes(other) {
            self.clone()
        } else if other.includes(self) {
            other.clone()
        } else if self.symbols.is_sorted() && other.symbols.is_sorted() {
            Self::sorted(both)
        } else {
            Self::new(both)
        }
    }

    /// `stem`, with as many primes as it takes not to be one of the symbols.
    pub fn fresh_symbol(&self, stem: &str) -> Symbol {
        primed(stem, |name| self.letter(name).is_some()).into()
    }

    /// The same symbols, and then `symbol`.
    pub fn with(&self, symbol: Symbol) -> Self {
        Self::new(self.symbols.iter().cloned().chain([symbol]))
    }

    /// The first symbol of `other` that is not one of these.
    pub fn first_missing<'a>(&self, other: &'a Self) -> Option<&'a Symbol> {
        other
            .symbols
            .iter()
            .find(|symbol| self.letter(symbol).is_none())
    }

    pub fn includes(&self, other: &Self) -> bool {
        self.first_missing(other).is_none()
    }

    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub fn letters(&self) -> impl DoubleEndedIterator<Item = Letter> + Clone + use<> {
        (0..self.len()).map(Letter::new)
    }

    pub fn symbol(&self, letter: Letter) -> &Symbol {
        &self.symbols[letter.index()]
    }

    pub fn letter(&self, symbol: &str) -> Option<Letter> {
        self.letters.get(symbol).copied()
    }

    /// Whether words need spaces between their symbols.
    pub fn has_long_symbols(&self) -> bool {
        self.symbols
            .iter()
            .any(|symbol| symbol.chars().nth(1).is_some())
    }

    pub fn symbols_of(&self, word: &[Letter]) -> Vec<Symbol> {
        word.iter()
            .map(|&letter| self.symbol(letter).clone())
            .collect()
    }

    /// A word as an author would type it.
    pub fn spell(&self, word: &[Letter]) -> String {
        if word.is_empty() {
            return "ε".to_owned();
        }
        self.symbols_of(word)
            .join(if self.has_long_symbols() { " " } else { "" })
    }
}
