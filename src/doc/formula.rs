//! Formulas and sentences as data, so that HTML, LaTeX and figures can each typeset them.

use super::Key;
use crate::notation::Notation;
use crate::theory::{Alphabet, Label, Letter, Symbol};

/// A line of mathematics. It may break after an operator, a relation or a comma.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula(pub Vec<Atom>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    /// Set in italic: the R of R_ij, δ, the q of q0. Capital Greek stays upright.
    Variable(char),
    /// Set upright: a number, or a word such as the state `even`. It may be any text of the author's.
    Upright(String),
    /// A symbol of the alphabet. It may be several characters long or look like an operator, so it
    /// must be typeset in a way that cannot be mistaken for one.
    Symbol(Symbol),
    /// The empty word, in the book's notation.
    Epsilon,
    /// The union of regexes, in the book's notation.
    Union,
    /// ∪, ∩, +, −: a medium space on each side.
    Operator(char),
    /// =, ∈, ←, and the colon of a set: a thick space on each side.
    Relation(char),
    /// Brackets, ∅, ′, *, …: no space.
    Sign(char),
    Comma,
    /// The space between words.
    Space,
    /// Between the stacked lines of an arrow's label.
    LineBreak,
    /// A subscript and a superscript on the previous atom. Either may be empty; when both are given
    /// they are stacked.
    Scripts {
        below: Formula,
        above: Formula,
    },
    Marked(Mark, Formula),
    /// Hovering over `body` highlights everything that has one of `keys`. With `link`, it is also a
    /// hyperlink to the first key.
    Pointer {
        keys: Vec<Key>,
        link: bool,
        body: Formula,
    },
}

/// How a part of a formula, table or figure stands out. Never by colour alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    Plain,
    /// Added, changed or seen for the first time in this step.
    New,
    /// What the text is about: a path being followed, the state about to be removed.
    Focus,
    /// Unreachable, dropped, or of less weight.
    Faint,
    /// Struck out in this step.
    Removed,
}

impl Mark {
    /// This mark if `holds`, and otherwise none.
    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::Plain }
    }
}

/// A sentence or two.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(pub Vec<TextPart>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TextPart {
    Words(String),
    Emphasis(String),
    Math(Formula),
}

impl Formula {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn then(mut self, next: impl Into<Self>) -> Self {
        self.0.extend(next.into().0);
        self
    }

    pub fn join(parts: impl IntoIterator<Item = impl Into<Self>>, between: Atom) -> Self {
        let mut atoms: Vec<Atom> = Vec::new();
        for (at, part) in parts.into_iter().enumerate() {
            atoms.extend((at > 0).then(|| between.clone()));
            atoms.extend(part.into().0);
        }
        Self(atoms)
    }

    pub fn list(parts: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::join(parts, Atom::Comma)
    }

    /// The first `most` of `parts`, and then `…` if there are more.
    pub fn at_most(most: usize, parts: impl IntoIterator<Item = impl Into<Self>>) -> Vec<Self> {
        let mut parts = parts.into_iter().map(Into::into);
        let mut shown: Vec<Self> = parts.by_ref().take(most).collect();
        shown.extend(parts.next().map(|_| Atom::Sign('…').into()));
        shown
    }

    /// `{a, b}`, or ∅. A set of more than `SHOWN_ROWS` members is truncated with `…`.
    pub fn set(members: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let shown = Self::at_most(crate::limits::SHOWN_ROWS, members);
        if shown.is_empty() {
            return Atom::Sign('∅').into();
        }
        Self::list(shown).between('{', '}')
    }

    pub fn between(self, open: char, close: char) -> Self {
        let atoms = [Atom::Sign(open)].into_iter().chain(self.0);
        Self(atoms.chain([Atom::Sign(close)]).collect())
    }

    pub fn marked(self, mark: Mark) -> Self {
        if mark == Mark::Plain {
            self
        } else {
            Atom::Marked(mark, self).into()
        }
    }

    pub fn pointing_at(self, keys: impl IntoIterator<Item = Key>) -> Self {
        Atom::Pointer {
            keys: keys.into_iter().collect(),
            link: false,
            body: self,
        }
        .into()
    }

    pub fn linked_to(self, key: Key) -> Self {
        Atom::Pointer {
            keys: vec![key],
            link: true,
            body: self,
        }
        .into()
    }

    pub fn label(alphabet: &Alphabet, label: Label) -> Self {
        label
            .map_or(Atom::Epsilon, |a| Atom::Symbol(alphabet.symbol(a).clone()))
            .into()
    }

    pub fn word(alphabet: &Alphabet, word: &[Letter]) -> Self {
        let symbols = word
            .iter()
            .map(|&a| Atom::Symbol(alphabet.symbol(a).clone()));
        match word {
            [] => Atom::Epsilon.into(),
            _ if alphabet.has_long_symbols() => Self::join(symbols, Atom::Space),
            _ => Self(symbols.collect()),
        }
    }

    /// As plain text, for descriptions and tests: `R_12^0 = 1+ε`, `{q0,q1}`.
    pub fn plain(&self, notation: &Notation) -> String {
        let mut out = String::new();
        for (at, atom) in self.0.iter().enumerate() {
            match atom {
                Atom::Sign('′') => out.push('\''),
                Atom::Variable(c) | Atom::Sign(c) => out.push(*c),
                Atom::Upright(text) => out.push_str(text),
                Atom::Symbol(symbol) => out.push_str(symbol),
                Atom::Epsilon => out.push_str(&notation.epsilon),
                Atom::Union => out.push_str(&notation.union),
                Atom::Operator(c) | Atom::Relation(c) => out.extend([' ', *c, ' ']),
                Atom::Comma => out.push(','),
                Atom::Space => out.push(' '),
                Atom::LineBreak => out.push('\n'),
                Atom::Marked(_, body) | Atom::Pointer { body, .. } => {
                    out.push_str(&body.plain(notation))
                }
                Atom::Scripts { below, above } => {
                    let (below, above) = (below.plain(notation), above.plain(notation));
                    let is_name = above.is_empty()
                        && at > 0
                        && below.bytes().all(|byte| byte.is_ascii_digit());
                    if !below.is_empty() && !is_name {
                        out.push('_');
                    }
                    out.push_str(&below);
                    if !above.is_empty() && above != "*" {
                        out.push('^');
                    }
                    out.push_str(&above);
                }
            }
        }
        out
    }
}

impl From<Atom> for Formula {
    fn from(atom: Atom) -> Self {
        Self(vec![atom])
    }
}

impl From<&Symbol> for Formula {
    fn from(symbol: &Symbol) -> Self {
        Atom::Symbol(symbol.clone()).into()
    }
}

impl Text {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn then(mut self, next: impl Into<Self>) -> Self {
        self.0.extend(next.into().0);
        self
    }

    pub fn join(parts: impl IntoIterator<Item = Self>, between: &str) -> Self {
        let joined = parts
            .into_iter()
            .reduce(|all, next| all.then(between).then(next));
        joined.unwrap_or_default()
    }

    /// Like [`Self::series`], but a long one ends in "and 5 others".
    pub fn short_series<T>(
        items: impl IntoIterator<Item = T>,
        name: impl Fn(T) -> Formula,
    ) -> Self {
        const LISTED: usize = 12;
        let mut items = items.into_iter();
        let first = items.by_ref().take(LISTED);
        let mut listed: Vec<Self> = first.map(|item| name(item).into()).collect();
        let others = items.count();
        listed.extend((others > 0).then(|| count(others, "other").into()));
        Self::series(listed)
    }

    /// "a", "a and b", "a, b and c".
    pub fn series(parts: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let parts: Vec<Self> = parts.into_iter().map(Into::into).collect();
        let last = parts.len().saturating_sub(1);
        parts
            .into_iter()
            .enumerate()
            .fold(Self::default(), |text, (at, part)| match at {
                0 => part,
                _ if at == last => text.then(" and ").then(part),
                _ => text.then(", ").then(part),
            })
    }

    pub fn plain(&self, notation: &Notation) -> String {
        let each = self.0.iter().map(|part| match part {
            TextPart::Words(words) | TextPart::Emphasis(words) => words.clone(),
            TextPart::Math(formula) => formula.plain(notation),
        });
        each.collect()
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<String> for Text {
    fn from(words: String) -> Self {
        Self(vec![TextPart::Words(words)])
    }
}

impl From<Formula> for Text {
    fn from(formula: Formula) -> Self {
        Self(vec![TextPart::Math(formula)])
    }
}

/// "1 state", "1,024 states".
pub fn count(number: usize, noun: &str) -> String {
    let ending = match (number, noun.ends_with('s')) {
        (1, _) => "",
        (_, true) => "es",
        (_, false) => "s",
    };
    format!("{} {noun}{ending}", crate::limits::grouped(number, ','))
}
