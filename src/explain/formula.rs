//! Formulas and sentences as data, which HTML, LaTeX and figures each set in their own way.

use super::Key;
use crate::automata::{Alphabet, Automaton, Label, Letter, Name, State, Symbol};
use crate::source::Notation;

/// A line of mathematics. It may break after an operator, a relation or a comma.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula(pub Vec<Token>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// Set in italic: the R of R_ij, δ, the q of q0. Capital Greek stays upright.
    Variable(char),
    /// Set upright: a number, or a word such as the state `even`. It may be any text of the author's.
    Upright(String),
    /// A symbol of the alphabet. It may be long, or look like an operator, and must not pass for one.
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
    /// Scripts on the token before. Either may be empty; when both are given they stand one above the other.
    Scripts {
        below: Formula,
        above: Formula,
    },
    Marked(Mark, Formula),
    /// Pointing at it lights what carries these keys. With `link`, it also leads to the first.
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
}

/// A sentence or two.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(pub Vec<Run>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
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

    pub fn join(parts: impl IntoIterator<Item = impl Into<Self>>, between: Token) -> Self {
        let mut tokens: Vec<Token> = Vec::new();
        for (at, part) in parts.into_iter().enumerate() {
            tokens.extend((at > 0).then(|| between.clone()));
            tokens.extend(part.into().0);
        }
        Self(tokens)
    }

    pub fn list(parts: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::join(parts, Token::Comma)
    }

    /// `{a, b}`, or ∅. A very large set is cut.
    pub fn set(members: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let mut members = members.into_iter().map(Into::into);
        let mut shown: Vec<Self> = members.by_ref().take(crate::limits::SHOWN_ROWS).collect();
        if shown.is_empty() {
            return Token::Sign('∅').into();
        }
        shown.extend(members.next().map(|_| Token::Sign('…').into()));
        Self::list(shown).between('{', '}')
    }

    pub fn between(self, open: char, close: char) -> Self {
        Self::from(Token::Sign(open))
            .then(self)
            .then(Token::Sign(close))
    }

    pub fn marked(self, mark: Mark) -> Self {
        if mark == Mark::Plain {
            self
        } else {
            Token::Marked(mark, self).into()
        }
    }

    pub fn pointing_at(self, keys: impl IntoIterator<Item = Key>) -> Self {
        Token::Pointer {
            keys: keys.into_iter().collect(),
            link: false,
            body: self,
        }
        .into()
    }

    pub fn linked_to(self, key: Key) -> Self {
        Token::Pointer {
            keys: vec![key],
            link: true,
            body: self,
        }
        .into()
    }

    pub fn state(machine: &Automaton, q: State) -> Self {
        (&machine.name(q)).into()
    }

    pub fn states(machine: &Automaton, states: impl IntoIterator<Item = State>) -> Self {
        Self::set(states.into_iter().map(|q| Self::state(machine, q)))
    }

    pub fn label(alphabet: &Alphabet, label: Label) -> Self {
        label
            .map_or(Token::Epsilon, |a| {
                Token::Symbol(alphabet.symbol(a).clone())
            })
            .into()
    }

    pub fn word(alphabet: &Alphabet, word: &[Letter]) -> Self {
        let symbols = word
            .iter()
            .map(|&a| Token::Symbol(alphabet.symbol(a).clone()));
        match word {
            [] => Token::Epsilon.into(),
            _ if alphabet.has_long_symbols() => Self::join(symbols, Token::Space),
            _ => Self(symbols.collect()),
        }
    }

    /// A name as typed, set as a textbook would: `q12` as q₁₂, `s'` with a prime, `even` upright.
    pub fn name(text: &str) -> Self {
        let stem = text.trim_end_matches('\'');
        let primes = vec![Token::Sign('′'); text.len() - stem.len()];
        let mut chars = stem.chars();
        let Some(letter) = chars
            .next()
            .filter(|c| c.is_ascii_alphabetic() || ('α'..='ω').contains(c))
        else {
            return Self::from(Token::Upright(stem.to_owned())).then(Self(primes));
        };
        let rest = chars.as_str();
        let mut tokens = vec![Token::Variable(letter)];
        if !rest.bytes().all(|byte| byte.is_ascii_digit()) {
            tokens = vec![Token::Upright(stem.to_owned())];
        } else if !rest.is_empty() {
            tokens.push(Token::Scripts {
                below: Token::Upright(rest.to_owned()).into(),
                above: Self::default(),
            });
        }
        Self(tokens).then(Self(primes))
    }

    /// As plain text, for descriptions and tests: `R_12^0 = 1+ε`, `{q0,q1}`.
    pub fn plain(&self, notation: &Notation) -> String {
        let mut out = String::new();
        for (at, token) in self.0.iter().enumerate() {
            match token {
                Token::Sign('′') => out.push('\''),
                Token::Variable(c) | Token::Sign(c) => out.push(*c),
                Token::Upright(text) => out.push_str(text),
                Token::Symbol(symbol) => out.push_str(symbol),
                Token::Epsilon => out.push_str(&notation.epsilon),
                Token::Union => out.push_str(&notation.union),
                Token::Operator(c) | Token::Relation(c) => out.extend([' ', *c, ' ']),
                Token::Comma => out.push(','),
                Token::Space => out.push(' '),
                Token::Marked(_, body) | Token::Pointer { body, .. } => {
                    out.push_str(&body.plain(notation))
                }
                Token::Scripts { below, above } => {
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

impl From<Token> for Formula {
    fn from(token: Token) -> Self {
        Self(vec![token])
    }
}

impl From<&Symbol> for Formula {
    fn from(symbol: &Symbol) -> Self {
        Token::Symbol(symbol.clone()).into()
    }
}

impl From<&Name> for Formula {
    fn from(name: &Name) -> Self {
        match name {
            Name::Atom(text) => Self::name(text),
            Name::Set(members) => Self::set(members),
            Name::Tuple(parts) => Self::list(parts).between('(', ')'),
            Name::Regex(regex) => regex.into(),
            Name::Abbreviated { short, .. } => (&**short).into(),
        }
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
        let each = self.0.iter().map(|run| match run {
            Run::Words(words) | Run::Emphasis(words) => words.clone(),
            Run::Math(formula) => formula.plain(notation),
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
        Self(vec![Run::Words(words)])
    }
}

impl From<Formula> for Text {
    fn from(formula: Formula) -> Self {
        Self(vec![Run::Math(formula)])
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
