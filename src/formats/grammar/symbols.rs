//! Cuts the right side of a rule into alternatives, and those into symbols.

use rustc_hash::FxHashSet;

use super::lines::{BARS, arrow_length};
use crate::diagnostic::{Diagnostic, Excerpt, Result};
use crate::theory::{Spelling, epsilon};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Terminal,
    /// A terminal in quotes or in `alphabet`, which was surely meant.
    Quoted,
}

pub struct Token {
    pub kind: Kind,
    pub text: Excerpt,
    /// Whether a space or the start of the alternative comes before it.
    pub begins_word: bool,
}

pub struct Alternative {
    pub text: Excerpt,
    pub tokens: Vec<Token>,
    /// `∅`, which stands for no alternative at all.
    pub is_nothing: bool,
}

pub struct Lexer<'a> {
    variables: FxHashSet<&'a str>,
    /// The lengths of the variables and of the listed terminals, longest first.
    lengths: Vec<usize>,
    spelling: Spelling<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(variables: impl Iterator<Item = &'a str>, spelling: Spelling<'a>) -> Self {
        let variables: FxHashSet<&str> = variables.collect();
        let listed = spelling
            .alphabet
            .iter()
            .flat_map(|alphabet| alphabet.symbols())
            .map(|symbol| symbol.len());
        let mut lengths: Vec<usize> = variables
            .iter()
            .map(|name| name.len())
            .chain(listed)
            .collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Self {
            variables,
            lengths,
            spelling,
        }
    }

    pub fn alternatives(&self, right: &Excerpt) -> Result<Vec<Alternative>> {
        let text = right.as_str();
        let (mut all, mut tokens, mut start, mut at) = (Vec::new(), Vec::new(), 0, 0);
        loop {
            let rest = text[at..].trim_start();
            let begins_word = at == start || rest.len() < text.len() - at;
            at = text.len() - rest.len();
            let bar = BARS.iter().find(|bar| rest.starts_with(**bar));
            if rest.is_empty() || bar.is_some() {
                let typed = right.slice(start..at).trim();
                let is_nothing = ["∅", "\\emptyset"].contains(&typed.as_str())
                    && !self.spelling.is_listed(typed.as_str());
                let tokens = std::mem::take(&mut tokens);
                all.push(Alternative {
                    text: typed,
                    tokens: if is_nothing { Vec::new() } else { tokens },
                    is_nothing,
                });
                let Some(bar) = bar else { return Ok(all) };
                (start, at) = (at + bar.len(), at + bar.len());
                continue;
            }
            let (length, token) = self
                .next(rest, begins_word)
                .map_err(|error| error.at(right.part(first_word(rest)).span()))?;
            tokens.extend(token.map(|(kind, symbol)| Token {
                kind,
                text: right.part(symbol),
                begins_word,
            }));
            at += length;
        }
    }

    /// The length of what `text` starts with, and the symbol that it is, unless it is ε.
    fn next<'t>(
        &self,
        text: &'t str,
        begins_word: bool,
    ) -> Result<(usize, Option<(Kind, &'t str)>)> {
        if let Some((length, inside)) = quoted(text, begins_word) {
            return Ok((
                length,
                Some((Kind::Quoted, inside)).filter(|_| !inside.is_empty()),
            ));
        }
        let word = first_word(text);
        if begins_word && !self.variables.contains(word) && self.spelling.is_epsilon(word) {
            return Ok((word.len(), None));
        }
        if let Some(length) =
            arrow_length(text).filter(|&length| !self.spelling.is_listed(&text[..length]))
        {
            return Err(Diagnostic::error("this rule has a second arrow")
                .hint("give each rule a line of its own")
                .hint(format!(
                    "if it is a terminal, write `\"{}\"`",
                    &text[..length]
                )));
        }
        // In `T E`, the variable comes before a listed terminal with a space in it.
        if self.variables.contains(word) && text[word.len()..].starts_with(' ') {
            return Ok((word.len(), Some((Kind::Variable, word))));
        }
        let known = self
            .lengths
            .iter()
            .filter_map(|&length| text.get(..length))
            .find_map(|name| match self.variables.contains(name) {
                true => Some((Kind::Variable, name)),
                false => self
                    .spelling
                    .is_listed(name)
                    .then_some((Kind::Quoted, name)),
            });
        if let Some((kind, name)) = known {
            return Ok((name.len(), Some((kind, name))));
        }
        let first = &text[..text.ceil_char_boundary(1)];
        let after = &text[first.len()..];
        let command = &after[..after.len()
            - after
                .trim_start_matches(|c: char| c.is_ascii_alphabetic())
                .len()];
        Ok(match first {
            "\\" if epsilon::is_name(command) => (1 + command.len(), None),
            "\\" if after.starts_with(['#', '$', '{', '}', '%', '&', '_']) => {
                (2, Some((Kind::Terminal, &after[..1])))
            }
            "\\" if command.len() > 1 && command != "emptyset" => return Err(Diagnostic::error(
                format!("`\\{command}` is not read in a rule"),
            )
            .hint(
                "type the symbol itself, and put one of several letters in quotes, as in `\"id\"`",
            )),
            _ if first.chars().all(epsilon::is_sign) => (first.len(), None),
            _ => (first.len(), Some((Kind::Terminal, first))),
        })
    }
}

/// The text up to a space or a bar. The search is short, so that a long rule is read in linear time.
fn first_word(text: &str) -> &str {
    let text = &text[..text.floor_char_boundary(40)];
    text.split(|c: char| c.is_whitespace() || c == '|')
        .next()
        .unwrap_or(text)
}

/// The length of the quoted terminal that `text` starts with, and the terminal. A quote that is not
/// closed within its word is a terminal itself, and `'` within a word is a prime.
fn quoted(text: &str, begins_word: bool) -> Option<(usize, &str)> {
    let (open, close) = [('"', '"'), ('“', '”'), ('\'', '\''), ('‘', '’')]
        .into_iter()
        .find(|(open, _)| text.starts_with(*open))?;
    let inside = &text[open.len_utf8()..];
    let length = inside[..inside.floor_char_boundary(200)].find(close)?;
    let symbol = &inside[..length];
    let is_one = symbol == " " || !symbol.starts_with(' ') && !symbol.ends_with(' ');
    let is_prime = open == '\'' && !begins_word && symbol.chars().all(char::is_alphanumeric);
    (is_one && !is_prime).then_some((open.len_utf8() + length + close.len_utf8(), symbol))
}
