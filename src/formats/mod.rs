//! Reads and writes machines and expressions in JFLAP, DOT and YAML files.
//!
//! Each reader ([`jflap`], [`dot`], [`yaml`]) gives a [`Draft`] or an expression, and [`label`]
//! holds the edge-label syntax that they share. [`grammar`] and [`machines`] do the same for the other
//! kinds of value. [`symbol_lints`] warns of labels that were probably
//! meant otherwise. The keys that a block has beside `file:`
//! ([`Overrides`]) are then applied here, in the same way for all three. DOT is written by `draw`,
//! not here.

pub mod dot;
mod draft;
mod expressions;
mod grammar;
mod jflap;
mod label;
mod machines;
mod symbol_lints;
#[cfg(test)]
mod tests;
pub mod yaml;

pub use grammar::read_rules;
pub use jflap::{lint_jff, write_jff};
pub use machines::turing::BLANKS;
pub use yaml::write_yaml;

use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, SourceFile, unknown};
use crate::limits::Limits;
use crate::notation::Textbook;
use crate::schema::BlockKind;
use crate::theory::grammar::analysis::drop_ruleless;
use crate::theory::pushdown::Acceptance;
use crate::theory::{Alphabet, Automaton, Expression, Grammar, Value};
use draft::Draft;

/// The keys beside `file:` in a block, which override the file. Their spans are in the block's
/// page.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub alphabet: Option<Alphabet>,
    pub start: Option<Vec<Excerpt>>,
    pub accept: Option<Vec<Excerpt>>,
    /// Read JFLAP's labels as JFLAP does, not as their author meant them.
    pub literal: bool,
    /// That of the page or the book, since it decides whether `e` is ε.
    pub textbook: Textbook,
    /// How a PDA accepts, which a JFLAP file does not say.
    pub by: Option<Acceptance>,
    /// The kind of the block, for a YAML file whose keys do not tell.
    pub fence: Option<BlockKind>,
}

pub struct Imported {
    pub value: Value,
    /// Where the author put each state, in state order: points, with y growing downwards.
    pub positions: Option<Vec<(f64, f64)>>,
}

/// What a file holds.
enum Content {
    Machine(Box<Draft>),
    Expression(Expression),
    /// A grammar that may still have variables with no rule.
    Grammar(Grammar),
    /// The states of another kind of machine, with no edges, and what makes the machine of them.
    States(Box<Draft>, Complete),
    /// Any other kind of value, with the overrides applied.
    Other(Imported),
}

type Complete = Box<dyn FnOnce(&Automaton, &Limits, &mut Sink) -> Option<Value>>;

type Reader = fn(&Excerpt, &Overrides, &Limits, &mut Sink) -> Option<Content>;

fn reader_by_extension(path: &str) -> Option<Reader> {
    match path.rsplit_once('.')?.1.to_lowercase().as_str() {
        _ if is_jflap_file(path) => Some(jflap::read),
        "dot" | "gv" => Some(dot::read),
        "yaml" | "yml" => Some(yaml::read),
        _ => None,
    }
}

pub fn is_jflap_file(path: &str) -> bool {
    let ending = path
        .rsplit_once('.')
        .map(|(_, ending)| ending.to_lowercase());
    matches!(ending.as_deref(), Some("jff" | "jflap"))
}

pub fn is_machine_file(path: &str) -> bool {
    reader_by_extension(path).is_some()
}

fn reader(file: &SourceFile) -> Result<Reader> {
    let text = file.text();
    match reader_by_extension(file.path()) {
        _ if text.trim().is_empty() => {
            Err(Diagnostic::error("this file is empty").hint("save the machine in it"))
        }
        Some(reader) => Ok(reader),
        None if text.trim_start().starts_with('<') && text.contains("<structure") => {
            Ok(jflap::read)
        }
        None if text.lines().any(|line| line.starts_with("digraph")) => Ok(dot::read),
        None => Err(
            Diagnostic::error("this is not a kind of file that holds a machine")
                .hint("name a JFLAP (.jff, .jflap), DOT (.dot, .gv) or YAML (.yaml, .yml) file"),
        ),
    }
}

/// Reads a file in any of the formats. Diagnostics about the file are located in it; those about
/// `overrides` are left for the caller to locate.
pub fn read(
    file: &SourceFile,
    overrides: &Overrides,
    limits: &Limits,
    sink: &mut Sink,
) -> Option<Imported> {
    let mut file_sink = Sink::default();
    let content = file_sink.ok(reader(file)).and_then(|read| {
        read(
            &Excerpt::new(file.text(), 0),
            overrides,
            limits,
            &mut file_sink,
        )
    });
    let imported = match content {
        Some(Content::Machine(mut draft)) => draft
            .override_start_and_accept(overrides, sink)
            .and_then(|()| machine(*draft, overrides, limits, &mut file_sink)),
        Some(Content::Expression(read)) => reject_start_and_accept(overrides, sink)
            .and_then(|()| file_sink.ok(expression(read, overrides))),
        Some(Content::Grammar(read)) => sink.ok(grammar_from_start(read, overrides)),
        Some(Content::States(mut draft, complete)) => draft
            .override_start_and_accept(overrides, sink)
            .and_then(|()| {
                let Imported { value, positions } =
                    machine(*draft, overrides, limits, &mut file_sink)?;
                let value = complete(value.as_finite()?, limits, &mut file_sink)?;
                Some(Imported { value, positions })
            }),
        Some(Content::Other(imported)) => Some(imported),
        None => None,
    };
    let is_valid = !file_sink.has_errors();
    sink.extend(file_sink.locate(file));
    imported.filter(|_| is_valid)
}

fn machine(
    mut draft: Draft,
    overrides: &Overrides,
    limits: &Limits,
    sink: &mut Sink,
) -> Option<Imported> {
    if draft.start.is_empty() {
        sink.push(
            draft
                .no_start()
                .hint("that key can stand beside `file:` in the block, as can `accept:`"),
        );
        return None;
    }
    draft.alphabet = overrides.alphabet.clone().or(draft.alphabet);
    let positions = draft.positions.take();
    let value = draft.finish(limits, sink)?.into();
    Some(Imported { value, positions })
}

fn grammar_from_start(mut read: Grammar, overrides: &Overrides) -> Result<Imported> {
    let starts = overrides.start.as_deref().unwrap_or_default();
    if let Some(extra) = overrides
        .accept
        .iter()
        .flatten()
        .chain(starts.get(1))
        .next()
    {
        let error = Diagnostic::error(
            "the file holds a grammar, which has one start variable and no states",
        );
        return Err(error.at(extra.span()).hint("remove this"));
    }
    if let Some(name) = starts.first() {
        let start = read
            .variables()
            .find(|&variable| read.name(variable) == name.as_str());
        let names = read.variables().map(|variable| read.name(variable));
        let start =
            start.ok_or_else(|| unknown("variable", name.as_str(), names).at(name.span()))?;
        read.set_start(start);
    }
    drop_ruleless(&mut read);
    Ok(Imported {
        value: read.into(),
        positions: None,
    })
}

fn reject_start_and_accept(overrides: &Overrides, sink: &mut Sink) -> Option<()> {
    let Some(state) = overrides
        .start
        .iter()
        .chain(&overrides.accept)
        .flatten()
        .next()
    else {
        return Some(());
    };
    let error = Diagnostic::error("the file holds an expression, which has no states");
    sink.ok(Err(error
        .at(state.span())
        .hint("remove `start` and `accept`")))
}

fn expression(mut read: Expression, overrides: &Overrides) -> Result<Imported> {
    if let Some(alphabet) = &overrides.alphabet {
        if let Some(symbol) = alphabet.first_missing(&read.alphabet) {
            return Err(draft::not_in_alphabet(symbol, alphabet));
        }
        read.alphabet = alphabet.clone();
    }
    Ok(Imported {
        value: read.into(),
        positions: None,
    })
}
