//! A set as tokens, with the ASCII, TeX and raised spellings of each sign made one.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Excerpt, Result};
use crate::theory::regular::regex::closing_slash;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Char(char),
    Keyword(&'static str),
    /// A symbol in quotes or after a backslash, which is never a sign or a variable.
    Quoted(String),
    /// The text between the slashes of `/…/`.
    Regex(Range<usize>),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
}

const KEYWORDS: [&str; 15] = [
    "and", "or", "not", "is", "are", "even", "odd", "prime", "mod", "in", "for", "some", "where",
    "with", "of",
];

const SPELLINGS: &[(&str, &str)] = &[
    (">=", "≥"),
    ("<=", "≤"),
    ("!=", "≠"),
    ("<>", "≠"),
    ("==", "="),
    ("⩾", "≥"),
    ("⩽", "≤"),
    ("−", "-"),
    ("∣", "|"),
    ("∗", "*"),
    ("×", "·"),
    ("⋅", "·"),
    ("∊", "∈"),
    ("∑", "Σ"),
    ("\\{", "{"),
    ("\\}", "}"),
    ("\\#", "#"),
    ("\\,", ""),
    ("\\;", ""),
    ("\\ ", ""),
    ("\\!", ""),
    ("\\not\\in", "∉"),
    ("\\not=", "≠"),
    ("\\mathbb{N}", "ℕ"),
];

const COMMANDS: &[(&str, &str)] = &[
    ("ge", "≥"),
    ("geq", "≥"),
    ("geqslant", "≥"),
    ("le", "≤"),
    ("leq", "≤"),
    ("leqslant", "≤"),
    ("ne", "≠"),
    ("neq", "≠"),
    ("lt", "<"),
    ("gt", ">"),
    ("in", "∈"),
    ("notin", "∉"),
    ("mid", ":"),
    ("colon", ":"),
    ("cdot", "·"),
    ("times", "·"),
    ("cup", "∪"),
    ("equiv", "≡"),
    ("Sigma", "Σ"),
    ("epsilon", "ε"),
    ("varepsilon", "ε"),
    ("lambda", "λ"),
    ("ast", "*"),
    ("vert", "|"),
    ("lvert", "|"),
    ("rvert", "|"),
    ("left", ""),
    ("right", ""),
    ("quad", ""),
    ("land", "∧"),
    ("wedge", "∧"),
    ("lor", "∨"),
    ("vee", "∨"),
    ("neg", "¬"),
    ("lnot", "¬"),
    ("bmod", "%"),
    ("mod", "%"),
    ("N", "ℕ"),
];

/// TeX commands that only choose a typeface for their argument.
const FONTS: [&str; 6] = ["text", "textrm", "mathrm", "mathtt", "texttt", "mathcal"];

const RAISED: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱʲᵏˡᵐᵖᴿ", "0123456789+-nijklmpR");

fn lowered(c: char) -> Option<char> {
    RAISED
        .0
        .chars()
        .zip(RAISED.1.chars())
        .find(|(raised, _)| *raised == c)
        .map(|(_, plain)| plain)
}

pub fn leading_letters(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_ascii_alphabetic());
    &text[..end.unwrap_or(text.len())]
}

pub fn lex(text: &Excerpt) -> Result<Vec<Token>> {
    let whole = text.as_str().trim_end();
    let in_dollars = whole.len() > 1 && whole.starts_with('$') && whole.ends_with('$');
    let mut lexer = Lexer {
        text,
        at: usize::from(in_dollars),
        end: whole.len() - usize::from(in_dollars),
        tokens: Vec::new(),
        font_end: None,
    };
    while let Some(c) = lexer.rest().chars().next() {
        lexer.token(c)?;
    }
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    text: &'a Excerpt,
    at: usize,
    end: usize,
    tokens: Vec<Token>,
    /// Where the argument of a command such as `\text` closes.
    font_end: Option<usize>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text.as_str()[self.at..self.end]
    }

    fn push(&mut self, kinds: impl IntoIterator<Item = Kind>, length: usize) {
        let range = self.at..self.at + length;
        self.tokens.extend(kinds.into_iter().map(|kind| Token {
            kind,
            range: range.clone(),
        }));
        self.at += length;
    }

    fn signs(&mut self, signs: &str, length: usize) {
        let kind = |c: char| match c {
            '∧' => Kind::Keyword("and"),
            '∨' => Kind::Keyword("or"),
            '¬' => Kind::Keyword("not"),
            _ => Kind::Char(c),
        };
        self.push(signs.chars().map(kind), length);
    }

    fn error(&self, length: usize, message: String, hint: &str) -> Diagnostic {
        Diagnostic::error(message)
            .at(self.text.span_of(self.at..self.at + length))
            .hint(hint)
    }

    fn token(&mut self, c: char) -> Result<()> {
        let rest = self.rest();
        let after_in = matches!(
            self.tokens.last().map(|token| &token.kind),
            Some(Kind::Char('∈' | '∉') | Kind::Keyword("in"))
        );
        if let Some((typed, sign)) = SPELLINGS.iter().find(|(typed, _)| rest.starts_with(typed)) {
            self.signs(sign, typed.len());
        } else if c.is_whitespace() || self.font_end == Some(self.at) {
            self.at += c.len_utf8();
        } else if c == '\\' {
            self.command()?;
        } else if c == '"' {
            let length = rest[1..].find('"').filter(|&length| length > 0);
            let length = length.ok_or_else(|| {
                self.error(
                    1,
                    "this quote holds no symbol".to_owned(),
                    "write a long symbol as `\"if\"`",
                )
            })?;
            self.push([Kind::Quoted(rest[1..=length].to_owned())], length + 2);
        } else if c == '/' && after_in {
            let length = closing_slash(&rest[1..]);
            let length = length.ok_or_else(|| {
                self.error(
                    1,
                    "this regex has no closing `/`".to_owned(),
                    "write `w ∈ /a*b*/`",
                )
            })?;
            self.push([Kind::Regex(self.at + 1..self.at + 1 + length)], length + 2);
        } else if lowered(c).is_some() {
            let raised: String = rest.chars().map_while(lowered).collect();
            let length = rest.chars().take(raised.len()).map(char::len_utf8).sum();
            self.signs(
                &if raised.len() == 1 {
                    format!("^{raised}")
                } else {
                    format!("^{{{raised}}}")
                },
                length,
            );
        } else {
            let word = leading_letters(rest);
            let is_in_word = self.text.as_str()[..self.at]
                .ends_with(|c: char| c.is_ascii_alphabetic() || c == '^');
            match KEYWORDS
                .into_iter()
                .find(|keyword| *keyword == word && !is_in_word)
            {
                Some(keyword) => self.push([Kind::Keyword(keyword)], keyword.len()),
                None => self.signs(c.encode_utf8(&mut [0; 4]), c.len_utf8()),
            }
        }
        Ok(())
    }

    fn command(&mut self) -> Result<()> {
        let rest = &self.rest()[1..];
        let name = leading_letters(rest);
        let argument = rest[name.len()..]
            .strip_prefix('{')
            .and_then(|after| after.find('}'));
        match (
            COMMANDS.iter().find(|(known, _)| *known == name),
            rest.chars().next(),
            argument,
        ) {
            (Some((_, sign)), ..) => self.signs(sign, name.len() + 1),
            (_, _, Some(length)) if FONTS.contains(&name) => {
                self.at += name.len() + 2;
                self.font_end = Some(self.at + length);
            }
            (_, Some(c), _) if name.is_empty() => {
                self.push([Kind::Quoted(c.to_string())], c.len_utf8() + 1)
            }
            _ => {
                let message = format!("`\\{name}` is not read in a set");
                return Err(self.error(
                    name.len() + 1,
                    message,
                    "write the sign itself, or a word such as `and`, `or` or `mod`",
                ));
            }
        }
        Ok(())
    }
}
