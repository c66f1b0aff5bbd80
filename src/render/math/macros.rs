//! Macros, from `book.toml` and from `\newcommand` in a page.
//!
//! They are expanded here as text, and not by math-core, whose macros cannot use each other and
//! are fixed before the first formula is read.

use std::collections::BTreeMap;

use super::tex::{append, argument, optional, token, tokens, until};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{fixed, grouped};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Macro {
    parameters: usize,
    /// Makes the first argument optional.
    default: Option<String>,
    body: String,
}

/// Macros by their names, which have no backslash.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Macros(BTreeMap<String, Macro>);

impl Macros {
    /// From the names and bodies under `[math.macros]`. Each takes as many arguments as its body uses.
    pub fn new(definitions: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Self {
        let each = definitions.into_iter().map(|(name, body)| {
            let name = name.as_ref();
            let name = name.strip_prefix('\\').unwrap_or(name);
            (name.to_owned(), Macro::using(body.as_ref()))
        });
        Self(each.collect())
    }
}

impl Macro {
    fn using(body: &str) -> Self {
        let pairs = tokens(body).zip(tokens(body).skip(1));
        let used = pairs.filter_map(|(sign, digit)| digit.parse().ok().filter(|_| sign == "#"));
        Self {
            parameters: used.max().unwrap_or(0),
            default: None,
            body: body.to_owned(),
        }
    }

    /// Its arguments at the start of `tex`, and the text after them.
    fn arguments<'a>(&'a self, mut tex: &'a str) -> Option<(Vec<&'a str>, &'a str)> {
        let mut arguments = Vec::new();
        if let Some(default) = &self.default {
            let given;
            (given, tex) = optional(tex);
            arguments.push(given.unwrap_or(default));
        }
        while arguments.len() < self.parameters {
            let next;
            (next, tex) = argument(tex)?;
            arguments.push(next);
        }
        Some((arguments, tex))
    }

    fn substitute(&self, arguments: &[&str]) -> Result<String> {
        let mut out = String::new();
        let mut body = self.body.as_str();
        while let Some((first, rest)) = token(body) {
            let number = rest.get(..1).and_then(|digit| digit.parse::<usize>().ok());
            let given = number.and_then(|number| arguments.get(number.checked_sub(1)?));
            body = match given.filter(|_| first == "#") {
                Some(given) => {
                    append(&mut out, given);
                    &rest[1..]
                }
                None => {
                    append(&mut out, first);
                    rest
                }
            };
            check_length(out.len())?;
        }
        Ok(out)
    }
}

/// The macros in force at some point of a page.
pub struct Scope<'a> {
    book: &'a Macros,
    page: Macros,
    added_bytes: usize,
}

impl<'a> Scope<'a> {
    pub fn new(book: &'a Macros) -> Self {
        Self {
            book,
            page: Macros::default(),
            added_bytes: 0,
        }
    }

    /// Expands the macros of a formula, and keeps its definitions for the formulas after it.
    pub fn expand(&mut self, tex: &str) -> Result<String> {
        let mut out = String::new();
        let mut pending = tex.to_owned();
        for _ in 0..=fixed::MACRO_EXPANSIONS {
            match self.expand_first(&pending, &mut out)? {
                Some(rest) => pending = rest,
                None => return Ok(out),
            }
        }
        Err(past_limit(
            fixed::MACRO_EXPANSIONS,
            "macros expanded in one formula",
        ))
    }

    /// Copies `tex` to `out` up to its first macro. Returns the rest with that macro replaced, or
    /// `None` if there is no macro.
    fn expand_first(&mut self, mut tex: &str, out: &mut String) -> Result<Option<String>> {
        while let Some((first, rest)) = token(tex) {
            tex = rest;
            let name = first.strip_prefix('\\').unwrap_or_default();
            if let Some(called) = self.get(name) {
                let (arguments, rest) = called
                    .arguments(rest)
                    .ok_or_else(|| too_few(name, called))?;
                let mut replaced = called.substitute(&arguments)?;
                append(&mut replaced, rest);
                check_length(replaced.len())?;
                self.spend(
                    called
                        .body
                        .len()
                        .max(replaced.len().saturating_sub(tex.len())),
                )?;
                return Ok(Some(replaced));
            } else if let Some(read) = definition_reader(name) {
                tex = self.define(name, rest, read)?;
            } else if !first.starts_with('%') {
                append(out, first);
                check_length(out.len())?;
            }
        }
        Ok(None)
    }

    fn get(&self, name: &str) -> Option<&Macro> {
        let name = Some(name).filter(|name| !name.is_empty())?;
        self.page.0.get(name).or_else(|| self.book.0.get(name))
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.added_bytes += bytes;
        match self.added_bytes > fixed::MACRO_BYTES {
            true => Err(past_limit(
                fixed::MACRO_BYTES,
                "bytes of macros expanded in one page",
            )),
            false => Ok(()),
        }
    }

    fn define<'t>(&mut self, command: &str, tex: &'t str, read: Reader) -> Result<&'t str> {
        let parsed = argument(tex.strip_prefix('*').unwrap_or(tex))
            .and_then(|(name, rest)| name.trim().strip_prefix('\\').zip(read(rest)));
        let (name, (defined, rest)) = parsed.ok_or_else(|| {
            Diagnostic::error(format!("this `\\{command}` is not complete"))
                .hint("write it as `\\newcommand{\\name}[1]{… #1 …}`")
        })?;
        if command != "providecommand" || self.get(name).is_none() {
            self.page.0.insert(name.to_owned(), defined);
        }
        Ok(rest)
    }
}

/// Reads what follows the name in a definition.
type Reader = fn(&str) -> Option<(Macro, &str)>;

fn definition_reader(command: &str) -> Option<Reader> {
    match command {
        "newcommand" | "renewcommand" | "providecommand" => Some(read_newcommand),
        "def" | "gdef" => Some(read_def),
        "DeclareMathOperator" => Some(read_operator),
        _ => None,
    }
}

fn read_newcommand(tex: &str) -> Option<(Macro, &str)> {
    let (parameters, tex) = optional(tex);
    let (default, tex) = optional(tex);
    let (body, rest) = argument(tex)?;
    let defined = Macro {
        parameters: parameters.map_or(Some(0), |count| count.trim().parse().ok())?,
        default: default.map(str::to_owned),
        body: body.to_owned(),
    };
    Some((defined, rest))
}

fn read_def(tex: &str) -> Option<(Macro, &str)> {
    let (parameters, tex) = until(tex, "{")?;
    let (body, rest) = until(tex, "}")?;
    let is_plain = parameters
        .chars()
        .all(|c| matches!(c, '#' | ' ' | '1'..='9'));
    let defined = Macro {
        body: body.to_owned(),
        ..Macro::using(parameters)
    };
    is_plain.then_some((defined, rest))
}

fn read_operator(tex: &str) -> Option<(Macro, &str)> {
    let (name, rest) = argument(tex)?;
    Some((Macro::using(&format!("\\operatorname{{{name}}}")), rest))
}

fn check_length(bytes: usize) -> Result<()> {
    match bytes > fixed::FORMULA_BYTES {
        true => Err(past_limit(fixed::FORMULA_BYTES, "bytes in one formula")),
        false => Ok(()),
    }
}

fn past_limit(limit: usize, counted: &str) -> Diagnostic {
    let limit = grouped(limit, ',');
    Diagnostic::error(format!(
        "this formula goes past the limit of {limit} {counted}"
    ))
    .hint("look for a macro that uses itself, or split the formula")
}

fn too_few(name: &str, called: &Macro) -> Diagnostic {
    let arguments = crate::doc::count(called.parameters, "argument");
    Diagnostic::error(format!("`\\{name}` takes {arguments}"))
        .hint("put each one in braces after it")
}
